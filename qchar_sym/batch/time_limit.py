"""Do some work in a helper process that ends itself when its time is up.

FLINT holds the interpreter's lock and heeds no signal, so only the end of a process stops it. An
alarm with no handler ends one, and needs no such lock. Windows has none, so it gets the watchdog of
`faulthandler`, which can crash while it reads a running stack. The helper is started by
`subprocess`, which a worker of Dask may use although it is a daemon.
"""

import faulthandler
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from qchar_sym.batch.pools import outcome_of, silence_standard_output

Value = TypeVar("Value")

_IDLE_SECONDS = 30  # then a helper leaves, since a worker of Dask outlives the batch
_LATE_STATUS = 1 if sys.platform == "win32" else -signal.SIGALRM
_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"

_own = threading.local()  # each thread keeps its helper, with all that it has cached


class OutOfTime(Exception):
    """The work took longer than its limit."""


def within(seconds: float, work: Callable[[], Value]) -> Value:
    """The result of `work`, which must pickle. A process that dies gives `BrokenExecutor`."""
    request, start = (seconds, pickle.dumps(work)), time.monotonic()
    # A helper is put back only after its answer, so no later work can read a stale one.
    helper = vars(_own).pop("helper", None)
    if helper is None or helper.owner != os.getpid() or not helper.takes(request):
        helper = _Helper()
        if not helper.takes(request):
            raise OSError(f"{sys.executable} cannot start a process that imports qchar_sym")
    try:
        value: Value
        value, error = pickle.load(helper.process.stdout)
    except (EOFError, pickle.UnpicklingError):
        is_late = time.monotonic() - start >= seconds
        if helper.process.wait() == _LATE_STATUS and is_late:
            raise OutOfTime from None
        raise BrokenExecutor from None
    _own.helper = helper
    if error is not None:
        raise error
    return value


class _Helper:
    def __init__(self) -> None:
        self.process: Any = subprocess.Popen(
            [sys.executable, "-c", _PROGRAM, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self.owner = os.getpid()  # a fork must not share it
        weakref.finalize(self, _end, self.process)

    def takes(self, request: tuple[float, bytes]) -> bool:
        """Whether it is still there, and has started on the work. Its import is not timed."""
        try:
            pickle.dump(request, self.process.stdin)
            self.process.stdin.flush()
            return bool(pickle.load(self.process.stdout))
        except (EOFError, OSError):
            return False


def _end(process: Any) -> None:
    with suppress(OSError), process:
        process.kill()


def serve() -> None:
    """The helper's program. It leaves Ctrl-C to the batch, and exits when its input closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "wb")
    silence_standard_output()
    requests: SimpleQueue[tuple[float, bytes]] = SimpleQueue()

    def listen() -> None:
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        os._exit(0)

    def reply(value: object) -> None:
        pickle.dump(value, replies)
        replies.flush()

    threading.Thread(target=listen, daemon=True).start()
    while True:
        try:
            seconds, work = requests.get(timeout=_IDLE_SECONDS)
        except Empty:
            os._exit(0)
        reply(True)
        with _ending_after(seconds):
            outcome = outcome_of(work)
        reply(outcome)


@contextmanager
def _ending_after(seconds: float) -> Iterator[None]:
    if sys.platform == "win32":
        faulthandler.dump_traceback_later(seconds, exit=True)
        yield
        faulthandler.cancel_dump_traceback_later()
    else:
        # The parent may have ignored or blocked the signal, and a child inherits both.
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM])
        signal.setitimer(signal.ITIMER_REAL, seconds)
        yield
        signal.setitimer(signal.ITIMER_REAL, 0)
