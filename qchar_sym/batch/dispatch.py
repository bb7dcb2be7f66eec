"""Spread tasks over an executor, and tell the faults of a line from those of the environment."""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError, Executor, Future, wait
from contextlib import ExitStack, suppress
from contextvars import ContextVar
from itertools import islice
from typing import Any

from qchar_sym.batch.jobs import Record, Settings, Task, compute, death, probe
from qchar_sym.batch.resuming import Entry
from qchar_sym.batch.workers import Worker, pool
from qchar_sym.errors import excerpt
from qchar_sym.resources.progress import remark

_ATTEMPTS = 3
_CHUNKS_AHEAD, _LINES_AHEAD = 512, 4_096  # a slow line holds back the writing of no more
_CHUNK_SECONDS, _LONGEST_CHUNK = 0.05, 64
_POLL_SECONDS = 0.5
PATIENCE_SECONDS = 3.0  # then the user is told what the batch waits for

# The command sets this, so that remarks and the errors in its records name flags.
WORDING: ContextVar[Callable[[str], str]] = ContextVar("wording", default=str)

_Chunk = list[Entry]


class Stopped(Exception):
    """The environment failed, and no line is to blame."""


class Dispatcher:
    """Works on the given executor, or else on a pool of its own."""

    def __init__(self, settings: Settings, given: Executor | None, processes: int) -> None:
        self._settings = settings
        self._given = given
        self._processes = processes
        self._own = ExitStack()
        self._workers: list[Worker] = []
        self._executor: Executor | None = None
        self._submitted: deque[tuple[_Chunk, Future[Any] | None]] = deque()
        self._chunk_size = 1
        self._last_remark = ""

    def results(self, entries: Iterator[Entry]) -> Generator[tuple[Entry, Record], None, None]:
        """Yield each entry with the values that it was missing, in order.

        If the batch is stopped while it waits, the lines that are finished further on come first.
        """
        try:
            yield from self._in_order(entries)
        except GeneratorExit:
            raise
        except BaseException:
            for chunk, future in list(self._submitted):
                if _has_succeeded(future):
                    yield from _paired(chunk, future.result()[0] if future else [])
            raise
        finally:
            # Our own pool is ended instead.
            for _, future in self._submitted if self._given and self._is_connected() else ():
                if future is not None:
                    future.cancel()
            self._own.close()

    def _in_order(self, entries: Iterator[Entry]) -> Iterator[tuple[Entry, Record]]:
        submitted, lines = self._submitted, 0
        while True:
            has_room = len(submitted) < _CHUNKS_AHEAD and lines < _LINES_AHEAD
            if has_room and (chunk := list(islice(entries, self._chunk_size))):
                submitted.append((chunk, self._submit(chunk)))
                lines += len(chunk)
            elif submitted:
                chunk, future = submitted.popleft()
                lines -= len(chunk)
                yield from self._finished(chunk, future)
            else:
                return

    def _finished(
        self, chunk: _Chunk, future: Future[Any] | None
    ) -> Iterator[tuple[Entry, Record]]:
        values = self._values(chunk, future) if _tasks(chunk) else []
        if values is not None:
            yield from _paired(chunk, values)
            return
        # A worker of Dask died. A line is to blame only if that happens again when it runs alone.
        for entry in chunk:
            alone = self._values([entry], self._submit([entry])) if entry.missing else [{}]
            yield entry, alone[0] if alone else death()

    def _values(self, chunk: _Chunk, future: Future[Any] | None) -> list[Record] | None:
        """Return the records of a chunk, or None if it killed a process that otherwise works."""
        for _ in range(_ATTEMPTS):
            try:
                values, seconds = self._result(future, chunk)
            except (Stopped, CancelledError) as error:
                raise Stopped(str(error) or "the executor shut down") from None
            except Exception as error:
                if type(error).__name__ == "KilledWorker":
                    self._start()
                    return None
                fault, future = error, self._submit(chunk)
            else:
                fitting = _CHUNK_SECONDS * len(values) / max(seconds, 1e-6)
                self._chunk_size = max(1, min(int(fitting), 2 * self._chunk_size, _LONGEST_CHUNK))
                return list(values)
        raise Stopped(f"the executor failed with {excerpt(fault, 300)}")

    def _submit(self, chunk: _Chunk) -> Future[Any] | None:
        if not (tasks := _tasks(chunk)):
            return None
        executor = self._executor or self._start()
        try:
            return executor.submit(compute, self._settings, tasks)
        except Exception as error:  # it is dealt with in its turn
            failed: Future[Any] = Future()
            failed.set_exception(error)
            return failed

    def _start(self) -> Executor:
        """Get an executor that has been seen to work."""
        try:
            self._executor = self._given or self._own.enter_context(
                pool(self._processes, self._workers)
            )
            self._result(self._executor.submit(probe, self._settings), [])
        except Exception as error:
            remedy = "; the scheduler and all workers need the same version of qchar_sym"
            raise Stopped(
                f"the workers fail on a trivial task, with {excerpt(error, 300)}"
                + (f"{remedy} as this program" if self._given else "")
            ) from None
        return self._executor

    def _result(self, future: Future[Any] | None, chunk: _Chunk) -> Any:
        assert future is not None
        due = time.monotonic() + PATIENCE_SECONDS
        while not (future.done() or wait([future], _POLL_SECONDS).done):
            if not self._is_connected():
                raise Stopped("the connection to the scheduler is lost")
            if time.monotonic() > due:
                due = time.monotonic() + PATIENCE_SECONDS
                if (cause := self._cause_of_wait(chunk)) and cause != self._last_remark:
                    self._last_remark = cause
                    remark(cause)
        return future.result()

    def _cause_of_wait(self, chunk: _Chunk) -> str | None:
        client = getattr(self._given, "_client", None)
        with suppress(OSError):  # a scheduler that has gone is noticed at the next poll
            if client is not None and not client.nthreads():
                return "waiting for workers, since the Dask cluster has none"
        in_hand = [worker.item for worker in self._workers]
        jobs = [task.job for task in _tasks(chunk)]
        lines = {task.job.line for task in in_hand if isinstance(task, Task)}
        jobs = [job for job in jobs if job.line in lines] or jobs
        if not jobs:
            return None
        if len(jobs) == 1:
            cause = f"waiting for line {jobs[0].line}, {excerpt(jobs[0].text)}"
        else:
            cause = f"waiting for one of the lines {jobs[0].line} to {jobs[-1].line}"
        if self._settings.time_limit is None:
            cause += WORDING.get()("; a limit such as time_limit=60 gives up on such a line")
        return cause

    def _is_connected(self) -> bool:
        """A future of Dask's never ends if the scheduler goes while its result is fetched."""
        return getattr(getattr(self._given, "_client", None), "status", "running") == "running"


def _paired(chunk: _Chunk, values: list[Record]) -> Iterator[tuple[Entry, Record]]:
    found = iter(values)
    return ((entry, next(found) if entry.missing else {}) for entry in chunk)


def _tasks(chunk: _Chunk) -> list[Task]:
    return [Task(entry.job, entry.missing) for entry in chunk if entry.missing]


def _has_succeeded(future: Future[Any] | None) -> bool:
    """Return whether a chunk has its results. None stands for one with nothing to compute."""
    return future is None or (future.done() and not future.cancelled() and not future.exception())
