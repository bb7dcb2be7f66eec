"""Spread the lines of a batch over an executor, and write their records in order."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, ProcessPoolExecutor
from contextlib import closing, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any, NamedTuple

from qchar_sym.algebra import QuantumAffineAlgebra
from qchar_sym.batch.jobs import Job, Record, Settings, compute, read_jobs
from qchar_sym.batch.journal import Journal, resumed
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import as_integer, check_terms
from qchar_sym.resources.progress import Progress

MAX_BATCH_TERMS = 10_000_000
_ATTEMPTS = 3
_AHEAD = 512  # lines in flight; a slow line holds back the writing of this many at most


class BatchResult(NamedTuple):
    """The records in the output, how many of them are errors, and how many were there before."""

    records: int
    errors: int
    resumed: int


def run_batch(
    U: QuantumAffineAlgebra,
    monomials: Any,
    output: str | os.PathLike[str],
    *,
    executor: Executor | None = None,
    workers: int | None = None,
    max_terms: int | None = MAX_BATCH_TERMS,
) -> BatchResult:
    """Write one JSON record for each highest monomial; run it again to resume.

    A bad or oversized monomial gives a record with an ``error``, and the rest go on.

    Parameters
    ----------
    monomials
        The name of a file with one monomial a line, or a list of monomials.
    output
        The name of the JSON Lines file. For either file, ``"-"`` is the standard stream.
    executor
        Any ``concurrent.futures`` executor, such as a Dask client's ``get_executor()``.
    workers
        Without an executor, the number of local processes; by default one for each core.
    max_terms
        A module with more monomials is an error; None for no limit.

    Examples
    --------
    >>> run_batch(QuantumAffineAlgebra("A2"), ["1_0 2_3", "3_0"], "survey.jsonl")
    BatchResult(records=2, errors=1, resumed=0)

    Raises
    ------
    QCharError
        If a file cannot be opened, `output` holds something else, or the executor shuts down.
    """
    if not isinstance(U, QuantumAffineAlgebra):
        raise QCharError(f"the first argument is a QuantumAffineAlgebra, not {excerpt(U)}")
    if executor is not None and workers is not None:
        raise QCharError("workers is for local processes; leave it out when there is an executor")
    check_terms(0, max_terms)
    processes = as_integer(_cores() if workers is None else workers, "workers", 1)
    jobs, engine = read_jobs(monomials), U.core.engine
    # A worker on another machine may lack the kernel, hence "auto".
    settings = Settings(
        U.core.affine,
        "auto" if engine.compiled else "python",
        max(1, engine.memory_limit // processes),
        max_terms,
    )
    opened = (
        nullcontext(Journal(sys.stdout.buffer))
        if output == "-"
        else resumed(Path(output).expanduser(), settings, jobs)
    )
    with opened as journal, Progress("batch", " lines", len(jobs), engine.progress) as progress:
        before = journal.done
        left = deque(jobs[before:])
        records = (
            _locally(processes, settings, left)
            if executor is None
            else _on(executor, settings, left)
        )
        try:
            with closing(records):
                for record in records:
                    journal.append(record)
                    progress.reach(journal.done)
        except (BrokenExecutor, CancelledError):
            raise QCharError(
                f"the executor stopped after {journal.done} records; run the batch again to resume"
            ) from None
        return BatchResult(journal.done, journal.errors, before)


def _on(
    executor: Executor, settings: Settings, left: deque[Job], *, own: bool = False
) -> Generator[Record, None, None]:
    """The records in order. A job leaves `left` only once its record is given."""
    futures: deque[Future[Record]] = deque()
    try:
        while left:
            while len(futures) < min(_AHEAD, len(left)):
                futures.append(executor.submit(compute, settings, left[len(futures)]))
            yield _result(executor, settings, left[0], futures[0])
            futures.popleft()
            left.popleft()
    finally:
        if not own:  # our own pool is ended instead, and it cannot end with cancelled work
            for future in futures:
                future.cancel()


def _result(executor: Executor, settings: Settings, job: Job, future: Future[Record]) -> Record:
    """A fault of the line is already a record. Any other may be a lost worker, so it is retried."""
    for attempt in range(1, _ATTEMPTS + 1):
        try:
            return future.result()
        except (BrokenExecutor, CancelledError):
            raise
        except Exception as error:
            fault = error
            if attempt < _ATTEMPTS:
                future = executor.submit(compute, settings, job)
    if isinstance(fault, OSError):  # the connection's fault: stop, so that a new run resumes here
        raise BrokenExecutor from fault
    return settings.failure(job, fault)


def _locally(processes: int, settings: Settings, left: deque[Job]) -> Generator[Record, None, None]:
    """When a process dies, the first open line runs alone, to see whether it is the cause."""
    while left:
        with suppress(BrokenExecutor), _pool(min(processes, len(left))) as pool:
            yield from _on(pool, settings, left, own=True)
        if left:
            job = left.popleft()
            try:
                with _pool(1) as pool:
                    yield from _on(pool, settings, deque([job]), own=True)
            except BrokenExecutor:
                yield settings.failure(job, QCharError("the process died on this line"))


@contextmanager
def _pool(processes: int) -> Iterator[Executor]:
    """Processes that end at once with the batch, even in the middle of a long line."""
    watched, held = multiprocessing.Pipe(duplex=False)
    pool = ProcessPoolExecutor(processes, initializer=_watch, initargs=(watched, held))
    try:
        yield pool
    finally:
        held.close()
        pool.shutdown()
        watched.close()


def _watch(watched: Any, held: Any) -> None:
    """In a worker: leave Ctrl-C to the parent, and exit when its end of the pipe closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    held.close()

    def wait() -> None:
        with suppress(EOFError, OSError):
            watched.recv()
        os._exit(0)

    threading.Thread(target=wait, daemon=True).start()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
