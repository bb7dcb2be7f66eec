"""The work that the lines of a batch stand for. This is what runs in a worker."""

import sys
import threading
import time
from collections.abc import Collection, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any, NamedTuple

from qchar_sym.algebra import QuantumAffineAlgebra
from qchar_sym.batch.report import Report, may_deduce
from qchar_sym.batch.workers import OutOfTime, Worker, worker_of_thread
from qchar_sym.engine.cluster.proofs import is_reachable
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.routes.sizes import is_small
from qchar_sym.errors import QCharError, TooLargeError, collected_warnings
from qchar_sym.modules import SimpleModule
from qchar_sym.resources.machine import default_memory_limit
from qchar_sym.root_system.affine import AffineType

MAX_LINE = 200_000
NOTATIONS = {
    "monomial": QuantumAffineAlgebra.simple_module,
    "tableau": QuantumAffineAlgebra.from_grassmannian_tableau,
    "multisegment": QuantumAffineAlgebra.from_multisegment,
}

Record = dict[str, Any]


class Job(NamedTuple):
    line: int
    text: str
    value: Any = None  # what was given, if that was not text
    cells: dict[str, str] | None = None  # the rest of a row of a table
    fault: str | None = None  # why the line cannot be read at all
    doubt: str | None = None  # why it may have been misread


class Task(NamedTuple):
    job: Job
    fields: tuple[str, ...]


class Settings(NamedTuple):
    """All that a worker needs to know beside the line."""

    affine: AffineType
    notation: str
    engine: str
    max_terms: int | None
    memory_limit: int | None  # for one line; None leaves it to the worker
    sharers: int = 1  # how many lines then run at once on its machine
    time_limit: float | None = None  # for one line, in seconds
    method: str = "auto"

    def head(self, job: Job) -> Record:
        """Return the keys that say what a record is about."""
        head = {"line": job.line, "input": job.text, "type": self.affine.spelling}
        return head if self.notation == "monomial" else {**head, "notation": self.notation}

    def module(self, job: Job) -> SimpleModule:
        if job.fault:
            raise QCharError(job.fault)
        if len(job.text) > MAX_LINE:
            raise TooLargeError(f"the line is longer than the limit of {MAX_LINE:,} characters")
        if "\ufffd" in job.text:
            raise QCharError(
                "the line has bytes that are not Unicode; save the file as UTF-8, or name its code "
                "page, as in encoding='cp1252'"
            )
        algebra = _algebra(self, threading.get_ident())
        return NOTATIONS[self.notation](algebra, job.text if job.value is None else job.value)


def failure(error: BaseException) -> Record:
    return {"error": str(error), "error_type": type(error).__name__}


def death() -> Record:
    return failure(QCharError("the process died on this line"))


def compute(settings: Settings, tasks: Sequence[Task]) -> tuple[list[Record], float]:
    """Return the values for each task, and the seconds that they took."""
    start = time.perf_counter()
    if worker := worker_of_thread(is_needed=settings.time_limit is not None):
        found = _values_apart(worker, settings, tasks)
    else:
        found = [_values(settings, task) for task in tasks]
    return found, time.perf_counter() - start


def probe(settings: Settings) -> bool:
    """Do a task that fails only if the worker is unfit for any line."""
    if worker := worker_of_thread(is_needed=False):
        return all(worker.map(_trivial_task, [settings]))
    return _trivial_task(settings)


def _trivial_task(settings: Settings) -> bool:
    return _algebra(settings, threading.get_ident()).fundamental_module(1).is_real()


def _values_apart(worker: Worker, settings: Settings, tasks: Sequence[Task]) -> list[Record]:
    """A line is to blame for the death of a process only if it kills a new one too."""
    # The process would not know its share of a Dask worker's memory.
    budget = _budget(settings, threading.get_ident())
    work, suspect = partial(_values, settings._replace(memory_limit=budget)), None
    found: list[Record] = []
    while len(found) < len(tasks):
        try:
            for values in worker.map(work, tasks[len(found) :], settings.time_limit):
                found.append(values)
        except OutOfTime:
            limit = f"time_limit={settings.time_limit:g}; raise time_limit"
            found.append(failure(TooLargeError(f"the line took more seconds than {limit}")))
        except BrokenExecutor:
            if suspect == len(found):
                found.append(death())
            else:
                suspect = len(found)
    return found


def _values(settings: Settings, task: Task) -> Record:
    try:
        with collected_warnings() as remarks:
            module = _without_history(settings.module(task.job), task.fields)
            of_character = "auto" if settings.method == "cluster" else settings.method
            report = Report(module, settings.max_terms, settings.method, of_character)
            values = report.answer(task.fields).value
    except (ImportError, OSError):  # the machine's fault, which no record may blame on the line
        raise
    except MemoryError:
        return failure(TooLargeError("the system had no more memory for this line"))
    except Exception as error:
        return failure(error)
    del values["type"]
    if task.job.doubt:
        remarks.insert(0, task.job.doubt)
    return {**values, "warnings": remarks} if remarks else values


def _without_history(module: SimpleModule, fields: Collection[str]) -> SimpleModule:
    """The module on a ring of its own, if what earlier lines have solved could change its grounds.

    A deduction is taken only where a proved route is slow, and a cache makes that route quicker.
    """
    ring, character = module._framed.ring, module._framed.character
    if not may_deduce(fields) or is_small(character) or is_reachable(ring, character.top):
        return module
    return SimpleModule(Ring(ring.engine, ring.affine), module._framed.frame, character.factors)


@lru_cache(maxsize=64)
def _algebra(settings: Settings, thread: int) -> QuantumAffineAlgebra:
    """Keep one for each thread of a worker, so that its lines share what was solved."""
    budget = _budget(settings, thread)
    return QuantumAffineAlgebra(
        settings.affine, engine=settings.engine, memory_limit=budget, progress=False
    )


@lru_cache(maxsize=64)
def _budget(settings: Settings, _thread: int) -> int:
    """Read the memory budget once, since one that varied would give each line a new algebra."""
    limits = [settings.memory_limit, _share_of_dask_worker()]
    return max(1, min(filter(None, limits), default=default_memory_limit() // settings.sharers))


def _share_of_dask_worker() -> int | None:
    if distributed := sys.modules.get("distributed"):
        with suppress(ValueError):  # this is no worker
            worker = distributed.get_worker()
            limit = worker.memory_manager.memory_limit
            return int(
                (limit * 3 // 4 if limit else default_memory_limit()) // worker.state.nthreads
            )
    return None
