"""Worker processes, for the local pool of a batch and for its time limit.

A thread owns a worker, and sends it a function, a list of items and a limit in seconds. The worker
replies once when it starts, and then once for each item. So the thread knows which item is in hand,
and a worker that dies, even in the middle of a reply, harms no other.

FLINT holds the interpreter's lock and heeds no signal, so only the end of a process stops it. An
alarm with no handler ends one, and needs no such lock. Windows has none, so it gets the watchdog of
`faulthandler`, which can crash while it reads a running stack. `multiprocessing` starts no worker,
since it would import the user's script again, and refuses a daemon such as a worker of Dask.
"""

import faulthandler
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import IO, Any

_IDLE_SECONDS = 30  # then a worker leaves, since a thread of Dask outlives the batch
_LATE_STATUS = 1 if sys.platform == "win32" else -signal.SIGALRM
_PROGRAM = f"""import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"""
_GONE = (EOFError, OSError, ValueError, pickle.UnpicklingError)  # the other end of a pipe

_own = threading.local()


class OutOfTime(Exception):
    """The work on one item took longer than its limit."""


class Worker:
    """One process at a time, with all that it has cached. A new one replaces one that has ended."""

    def __init__(self, may_fork: bool = False) -> None:
        self.item: Any = None  # the one in hand
        self.owner = os.getpid()  # a fork must neither share the process nor end it
        self._lock, self._is_closed = threading.Lock(), False
        self._process: Any = _Forked() if may_fork else _spawned()

    def map(
        self, function: Callable[[Any], Any], items: Sequence[Any], seconds: float | None = None
    ) -> Iterator[Any]:
        """Yield each result. A process that dies raises `BrokenExecutor`, or else `OutOfTime`."""
        request = pickle.dumps((function, items, seconds))
        if not self._takes(request):
            self._restart()
            if not self._takes(request):
                raise OSError(f"{sys.executable} cannot start a process that imports qchar_sym")
        try:
            for self.item in items:
                try:
                    value, error = pickle.load(self._process.stdout)
                except _GONE:
                    is_late = self._process.wait() == _LATE_STATUS and seconds is not None
                    raise (OutOfTime if is_late else BrokenExecutor) from None
                if error is not None:
                    raise error
                yield value
        except BaseException:
            self._end()  # or later work could read a stale reply
            raise
        finally:
            self.item = None

    def close(self) -> None:
        """End the process at once and for good. Any thread may do so."""
        with self._lock:
            self._is_closed = True
            self._process.kill()

    def __del__(self) -> None:
        if self.owner == os.getpid() and hasattr(self, "_process"):
            self._end()

    def _takes(self, request: bytes) -> bool:
        """Return whether the process is still there, and has started on the work."""
        with suppress(*_GONE):
            _send(self._process.stdin, request)
            return bool(pickle.load(self._process.stdout))
        return False

    def _restart(self) -> None:
        self._end()
        with self._lock:
            if self._is_closed:
                raise CancelledError
            self._process = _spawned()

    def _end(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                pipe.close()


def worker_of_thread(*, is_needed: bool) -> Worker | None:
    """Return the worker of this thread. One outside a `pool` gets its own when it needs one."""
    worker: Worker | None = getattr(_own, "of_pool", None)
    if worker is None and is_needed:
        if not hasattr(_own, "worker") or _own.worker.owner != os.getpid():
            _own.worker = Worker()
        return _own.worker  # type: ignore[no-any-return]
    return worker


@contextmanager
def pool(processes: int, workers: list[Worker]) -> Iterator[Executor]:
    """Run threads with a worker each, which join `workers`. All end at once with the batch."""
    method = multiprocessing.get_start_method(allow_none=True)
    # The fork of a threaded process inherits locks that nobody will release.
    may_fork = (method or multiprocessing.get_all_start_methods()[0]) == "fork"
    may_fork &= threading.active_count() == 1
    unowned: list[Worker] = []

    def adopt() -> None:
        _own.of_pool = unowned.pop()

    threads = ThreadPoolExecutor(processes, initializer=adopt)  # none starts before the forks
    try:
        workers.extend(Worker(may_fork) for _ in range(processes))
        unowned += workers
        yield threads
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.close()
        threads.shutdown()
        workers.clear()


def _spawned() -> Any:
    # Without -P, a file such as signal.py in the user's folder would hide Python's own.
    command = [sys.executable, "-P", "-c", _PROGRAM, *sys.path]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


class _Forked:
    """A process like that of `_spawned`, made by a fork, which saves the time of the import."""

    def __init__(self) -> None:
        requests, replies = os.pipe(), os.pipe()
        self._status: int | None = None
        self._pid = os.fork()
        if not self._pid:
            try:
                os.close(requests[1])
                os.close(replies[0])
                serve(requests[0], replies[1])
            finally:
                os._exit(1)
        os.close(requests[0])
        os.close(replies[1])
        self.stdin, self.stdout = os.fdopen(requests[1], "wb"), os.fdopen(replies[0], "rb")

    def kill(self) -> None:
        if self._status is None:
            with suppress(ProcessLookupError):
                os.kill(self._pid, signal.SIGKILL)

    def wait(self) -> int:
        if self._status is None:
            try:
                self._status = os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])
            except ChildProcessError:  # the program ignores SIGCHLD, so the status is lost
                self._status = 0
        return self._status


def serve(source: int = 0, target: int = 1) -> None:
    """Run a worker. It leaves Ctrl-C to the batch, and exits when its input closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    replies, requests = os.fdopen(os.dup(target), "wb"), SimpleQueue[bytes]()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # FLINT prints there when it aborts

    def listen(stream: IO[bytes]) -> None:
        with suppress(*_GONE):
            while True:
                requests.put(pickle.load(stream))
        os._exit(0)

    threading.Thread(target=listen, args=[os.fdopen(source, "rb")], daemon=True).start()
    with suppress(Empty, BrokenPipeError):
        while request := requests.get(timeout=_IDLE_SECONDS):
            _send(replies, True)
            try:
                function, items, seconds = pickle.loads(request)
                for item in items:
                    _set_alarm(seconds)
                    value = function(item)
                    _set_alarm(None)
                    _send(replies, (value, None))
            except Exception as error:
                _set_alarm(None)
                _send(replies, (None, error))
    os._exit(0)


def _send(pipe: IO[bytes], value: object) -> None:
    pipe.write(pickle.dumps(value))
    pipe.flush()


def _set_alarm(seconds: float | None) -> None:
    """End this process after so many seconds. None cancels that."""
    if sys.platform == "win32":
        faulthandler.cancel_dump_traceback_later()
        if seconds:
            faulthandler.dump_traceback_later(seconds, exit=True, file=1)
        return
    if seconds:  # the parent may have ignored or blocked the signal, and a child inherits both
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM])
    signal.setitimer(signal.ITIMER_REAL, seconds or 0)
