"""Local worker processes, started in a way that is safe here, and ended with the batch."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.context import BaseContext, SpawnContext, SpawnProcess
from types import ModuleType
from typing import Any


class InThisProcess(Executor):
    """For a daemon process, which may have no children."""

    def submit(
        self, function: Callable[..., Any], /, *arguments: Any, **options: Any
    ) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(function(*arguments, **options))
        return future


@contextmanager
def pool(processes: int) -> Iterator[Executor]:
    """Processes that end at once with the batch, even in the middle of a long line."""
    if multiprocessing.current_process().daemon:
        yield InThisProcess()
        return
    context = _context()
    watched, held = context.Pipe(duplex=False)
    executor = ProcessPoolExecutor(processes, context, initializer=_watch, initargs=(watched, held))
    try:
        yield executor
    finally:
        held.close()
        executor.shutdown()
        watched.close()


class _WithoutScript(SpawnProcess):
    """A script that counts on forking has no guard for its main part, so it must not run again."""

    def start(self) -> None:
        script, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        try:
            super().start()
        finally:
            sys.modules["__main__"] = script


class _InPlaceOfFork(SpawnContext):
    Process = _WithoutScript


def _context() -> BaseContext:
    """The fork of a threaded process inherits locks that nobody will release."""
    chosen = multiprocessing.get_start_method(allow_none=True)
    method = chosen or multiprocessing.get_all_start_methods()[0]
    if method == "fork" and threading.active_count() > 1:
        return _InPlaceOfFork()
    return multiprocessing.get_context(method)


def _watch(watched: Any, held: Any) -> None:
    """In a worker: leave Ctrl-C to the parent, and exit when its end of the pipe closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    held.close()

    def wait() -> None:
        with suppress(EOFError, OSError):
            watched.recv()
        os._exit(0)

    threading.Thread(target=wait, daemon=True).start()
