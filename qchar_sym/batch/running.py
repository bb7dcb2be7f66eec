"""Run a batch: read its lines, compute what its output lacks, and write the records in order."""

import multiprocessing
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, closing, contextmanager
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

from qchar_sym.algebra import QuantumAffineAlgebra
from qchar_sym.batch import sources
from qchar_sym.batch.dispatch import WORDING, Dispatcher, Stopped
from qchar_sym.batch.formats import FORMATS
from qchar_sym.batch.jobs import NOTATIONS, Record, Settings
from qchar_sym.batch.journal import Journal, Output, claimed
from qchar_sym.batch.plan import Plan
from qchar_sym.batch.report import METHODS, SURVEY_FIELDS, read_fields
from qchar_sym.batch.resuming import Entry
from qchar_sym.errors import QCharError, excerpt, warn_at_caller
from qchar_sym.limits import as_integer, check_choice, check_terms
from qchar_sym.resources.machine import cores, default_memory_limit
from qchar_sym.resources.progress import Progress
from qchar_sym.storage.user_files import as_path

MAX_BATCH_TERMS = 10_000_000
_FOR_EVER = 10**8  # seconds, which is three years
_Put = Callable[[bytes, int | None], None]  # a record, and the number of the one that it replaces


class BatchResult(NamedTuple):
    """What the output of a batch holds.

    Attributes
    ----------
    records : int
        The number of records.
    errors : int
        How many of them are errors.
    resumed : int
        How many of them were there before, and stayed as they were.

    Examples
    --------
    >>> run_batch(QuantumAffineAlgebra("A1"), ["1_0", "2_0"], "survey.jsonl").errors
    1
    """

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
    fields: str | Iterable[str] | None = None,
    notation: str = "monomial",
    column: str | int | None = None,
    encoding: str | None = None,
    format: str = "jsonl",
    time_limit: float | None = None,
    method: str = "auto",
) -> BatchResult:
    """Survey many simple modules in parallel, and write one record for each.

    A line that is malformed or too large gets a record with an ``error``, and the rest go on. To
    resume, or to get what is missing after a change, make the same call again.

    Parameters
    ----------
    U : QuantumAffineAlgebra
        The algebra of the modules.
    monomials : path or iterable
        The modules: a list of them, or a file with one on each line or in a column of a CSV or TSV
        table. The name ``"-"`` is standard input.
    output : path
        The file to write, or ``"-"`` for standard output.
    executor : concurrent.futures.Executor, optional
        Where to compute, such as the result of a Dask client's ``get_executor()``.
    workers : int, optional
        Without an executor, the number of local processes. The default is one for each core.
    max_terms : int or None
        The most monomials to count for the field ``monomials``, or None for no limit.
    fields : iterable of str, optional
        What to compute. The default is ``dimension``, ``monomials``, ``dominant`` and
        ``decomposition``; the others are ``real``, ``prime``, ``prime_factors`` and ``graded``.
    notation : {"monomial", "tableau", "multisegment"}
        How the modules are written. The last two are for type A.
    column : str or int, optional
        The heading or the number, from 1, of the column of modules, if several could be meant.
    encoding : str, optional
        The code page of a file that is not in Unicode.
    format : {"jsonl", "csv"}
        Whether to write JSON Lines or CSV.
    time_limit : float, optional
        The most seconds for one line. A line that takes longer gets a record with an ``error``.
    method : str
        The algorithm for each field that it applies to, as :ref:`methods` says. With ``"cluster"``
        the character keeps the default, and a record may rest on a conjecture.

    Returns
    -------
    BatchResult
        The numbers of records, of errors among them, and of records that were there before.

    Raises
    ------
    QCharError
        If a file cannot be read or written, `output` holds something else, or the workers fail for
        a reason other than a line. Nothing is recorded for such a fault.

    Examples
    --------
    >>> run_batch(QuantumAffineAlgebra("A2"), ["1_0 2_3", "3_0"], "survey.jsonl", fields=["real"])
    BatchResult(records=2, errors=1, resumed=0)
    """
    settings, wanted = (
        _settings(U, notation, max_terms, time_limit, method),
        read_fields(fields, SURVEY_FIELDS),
    )
    check_choice("format", format, FORMATS)
    processes = _processes(executor, workers)
    path = None if isinstance(output, str) and output == "-" else as_path(output)
    with _faults_of_writing(path), ExitStack() as stack:
        jobs = stack.enter_context(sources.opened(monomials, column, encoding))
        file = None if path is None else stack.enter_context(claimed(path))
        plan = Plan(settings, wanted, jobs, file, format)
        dispatcher = _dispatcher(settings, executor, max(1, min(processes, plan.tasks)))
        put = stack.enter_context(_destination(file, plan))
        results = stack.enter_context(closing(dispatcher.results(plan.entries())))
        with Progress("batch", " lines", plan.lines, U._ring.engine.progress) as progress:
            return _write_records(plan, results, put, progress)


@contextmanager
def _faults_of_writing(path: Path | None) -> Iterator[None]:
    """The input and the workers name their own faults, so any that is left is the output's."""
    try:
        yield
    except BrokenPipeError:  # the reader of standard output has all that it wants
        raise
    except OSError as error:
        name = "standard output" if path is None else repr(str(path))
        raise QCharError(
            f"cannot write to {name}, or a temporary file for it: {error.strerror or error}; what "
            "was written is kept, so mend that and run the batch again"
        ) from None


def _settings(
    U: Any, notation: str, max_terms: int | None, time_limit: Any, method: str
) -> Settings:
    if not isinstance(U, QuantumAffineAlgebra):
        raise QCharError(f"the first argument is a QuantumAffineAlgebra, not {excerpt(U)}")
    check_terms(0, max_terms)
    check_choice("notation", notation, tuple(NOTATIONS))
    check_choice("method", method, METHODS)
    if notation != "monomial":
        U._ring.affine.of_type_a(f"a {notation}")
    wants_kernel, budget, _ = U._ring.engine.choices
    # A worker on another machine may lack the kernel, hence "auto".
    engine = "auto" if wants_kernel else "python"
    return Settings(
        U._ring.affine, notation, engine, max_terms, budget, 1, _seconds(time_limit), method
    )


def _seconds(time_limit: Any) -> float | None:
    if time_limit is None:
        return None
    if (
        isinstance(time_limit, bool)
        or not isinstance(time_limit, Real)
        or not float(time_limit) > 0
    ):
        raise QCharError(f"time_limit is a positive number of seconds, not {excerpt(time_limit)}")
    return seconds if (seconds := float(time_limit)) < _FOR_EVER else None


def _dispatcher(settings: Settings, executor: Executor | None, processes: int) -> Dispatcher:
    """Lines that run at once on one machine share its memory."""
    if executor is not None:
        return Dispatcher(settings._replace(sharers=processes), executor, processes)
    budget = settings.memory_limit or default_memory_limit()
    return Dispatcher(settings._replace(memory_limit=max(1, budget // processes)), None, processes)


@contextmanager
def _destination(file: Output | None, plan: Plan) -> Iterator[_Put]:
    """Where the records go, after their header. A file is left in order however the batch ends."""
    journal = None if file is None else Journal(file, plan.writer, plan.old_records)
    put = _print if journal is None else journal.put
    try:
        if plan.writer.header:
            put(plan.writer.header, None)
        yield put
        if journal is not None:
            journal.finish()
    finally:
        if journal is not None:
            journal.publish()


def _write_records(
    plan: Plan, results: Iterable[tuple[Entry, Record]], put: _Put, progress: Progress
) -> BatchResult:
    records = errors = resumed = 0
    try:
        for entry, values in results:
            if "error" in values:
                values["error"] = WORDING.get()(values["error"])
            record = entry.merged(plan.settings, values)
            if entry.missing and (changes := entry.changes(record)):
                warn_at_caller(
                    f"the result of line {entry.job.line} changes: {changes}", UserWarning
                )
            put(plan.writer.encode(record), entry.number)
            records += 1
            if "error" in record:
                errors += 1
            if not entry.missing or (
                "error" in record and record["error"] == entry.old.get("error")
            ):
                resumed += 1
            progress.reach(records)
    except Stopped as stop:
        raise QCharError(
            f"the batch stopped after {records} of {plan.lines} lines, since {stop}; run it again "
            "to resume"
        ) from None
    return BatchResult(records, errors, resumed)


def _processes(executor: Executor | None, workers: int | None) -> int:
    """Return how many lines can run at once on this machine."""
    if executor is not None:
        if not hasattr(executor, "submit"):
            raise QCharError(f"executor is a concurrent.futures.Executor, not {excerpt(executor)}")
        if workers is not None:
            raise QCharError(
                "workers is for local processes; leave it out when there is an executor"
            )
        return int(getattr(executor, "_max_workers", 1))
    if workers is None:  # a daemon process is one of many workers itself
        return 1 if multiprocessing.current_process().daemon else cores()
    return as_integer(workers, "workers", 1)


def _print(data: bytes, _: int | None) -> None:
    """Write to standard output, which in a notebook takes only text."""
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
    else:
        sys.stdout.write(data.decode())
    sys.stdout.flush()
