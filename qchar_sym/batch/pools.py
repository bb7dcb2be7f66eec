"""Local worker processes, started in a way that is safe here, and ended with the batch."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from multiprocessing.context import SpawnContext, SpawnProcess
from queue import SimpleQueue
from types import ModuleType
from typing import Any

_main_lock = threading.Lock()
_noted: list[tuple[Any, int]] = []  # in a worker: the table of lines in hand, and its place there


def note_line(line: int) -> None:
    """In a worker of a `Pool`, tell the parent which line it works on."""
    for table, place in _noted:
        table[place] = line


class InThisProcess(Executor):
    """For a daemon process, which may have no children."""

    def submit(
        self, function: Callable[..., Any], /, *arguments: Any, **options: Any
    ) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(function(*arguments, **options))
        return future


class Pool(Executor):
    """Hands each task to an idle worker, and waits for the answer in a thread.

    In a `ProcessPoolExecutor` all workers answer through one pipe, and one that dies in the middle
    of its answer leaves the reader waiting for ever. Here each has a pipe of its own, which then
    closes.
    """

    def __init__(self, pipes: list[Any], threads: Executor, lines: Any) -> None:
        self.lines = lines  # in shared memory, so that a worker inside FLINT need not answer
        self._threads = threads
        self._idle: SimpleQueue[Any] = SimpleQueue()
        for pipe in pipes:
            self._idle.put(pipe)

    def submit(
        self, function: Callable[..., Any], /, *arguments: Any, **options: Any
    ) -> Future[Any]:
        return self._threads.submit(self._call, partial(function, *arguments, **options))

    def _call(self, work: Callable[[], Any]) -> Any:
        pipe = self._idle.get()
        try:
            pipe.send(work)
            value, error = pipe.recv()
        except (EOFError, OSError):
            raise BrokenExecutor("a worker process died") from None
        finally:
            self._idle.put(pipe)
        if error is not None:
            raise error
        return value


@contextmanager
def pool(processes: int) -> Iterator[Executor]:
    """Processes that end at once with the batch, even in the middle of a long line."""
    if multiprocessing.current_process().daemon:
        yield InThisProcess()
        return
    context, workers = _context(), []
    with ExitStack() as open_pipes:
        watched, held = map(open_pipes.enter_context, context.Pipe(duplex=False))
        pipes, threads = [], ThreadPoolExecutor(processes)  # no thread starts before the forks
        lines = context.RawArray("q", processes)
        try:
            for place in range(processes):
                ours, theirs = map(open_pipes.enter_context, context.Pipe())
                arguments = theirs, watched, held, lines, place
                worker = context.Process(target=_serve, args=arguments, daemon=True)
                worker.start()
                workers.append(worker)
                pipes.append(ours)
                theirs.close()
            yield Pool(pipes, threads, lines)
        finally:
            threads.shutdown(wait=False, cancel_futures=True)
            for worker in workers:
                worker.kill()  # a call of FLINT heeds nothing else
            for worker in workers:
                worker.join()
            threads.shutdown()


class _WithoutScript(SpawnProcess):
    """A script that counts on forking has no guard for its main part, so it must not run again."""

    def start(self) -> None:
        with _main_lock:  # or a second thread would take the stand-in for the script
            script, stand_in = sys.modules["__main__"], ModuleType("__main__")
            vars(stand_in).update(vars(script), __spec__=None, __file__=None)
            sys.modules["__main__"] = stand_in
            try:
                super().start()
            finally:
                sys.modules["__main__"] = script


class _InPlaceOfFork(SpawnContext):
    Process = _WithoutScript


def _context() -> Any:
    """The fork of a threaded process inherits locks that nobody will release."""
    chosen = multiprocessing.get_start_method(allow_none=True)
    method = chosen or multiprocessing.get_all_start_methods()[0]
    if method == "fork" and threading.active_count() > 1:
        return _InPlaceOfFork()
    return multiprocessing.get_context(method)


def _serve(pipe: Any, watched: Any, held: Any, lines: Any, place: int) -> None:
    """In a worker: leave Ctrl-C to the parent, and exit when its end of `watched` closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    held.close()
    silence_standard_output()
    _noted[:] = [(lines, place)]

    def wait() -> None:
        with suppress(EOFError, OSError):
            watched.recv()
        os._exit(0)

    threading.Thread(target=wait, daemon=True).start()
    with suppress(EOFError, OSError):  # the parent has gone
        while request := pipe.recv_bytes():
            pipe.send(outcome_of(request))


def silence_standard_output() -> None:
    """FLINT prints there when it aborts, from C, and it may be carrying replies or records."""
    with open(os.devnull, "wb") as nothing:
        os.dup2(nothing.fileno(), 1)


def outcome_of(request: bytes) -> tuple[Any, Exception | None]:
    """The value of a pickled function of no arguments, or else its error."""
    try:
        return pickle.loads(request)(), None
    except Exception as error:
        return None, error
