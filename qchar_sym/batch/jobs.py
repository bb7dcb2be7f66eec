"""The lines of a batch, and the work that one line stands for."""

import os
import re
import sys
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import sympy

from qchar_sym.algebra import QuantumAffineAlgebra
from qchar_sym.errors import QCharError, TooLargeError, excerpt
from qchar_sym.modules.report import DEFAULT_FIELDS, Report
from qchar_sym.root_system.affine import AffineType
from qchar_sym.storage.decoding import text_lines
from qchar_sym.text.printing import latex

MAX_LINE = 200_000
_COMMENT = re.compile(r"(?<!\\)[#%]")
_INVISIBLE = "\ufeff\u200b\x1a"  # a byte-order mark, a zero-width space, DOS's end of file

Record = dict[str, Any]


class Job(NamedTuple):
    line: int
    text: str


class Settings(NamedTuple):
    """All that a worker needs to know beside the line."""

    affine: AffineType
    engine: str
    memory_limit: int
    max_terms: int | None

    def record(self, job: Job) -> Record:
        return {"line": job.line, "input": job.text, "type": self.affine.spelling}

    def failure(self, job: Job, error: BaseException) -> Record:
        return {**self.record(job), "error": str(error), "error_type": type(error).__name__}


def read_jobs(source: Any) -> list[Job]:
    """The monomials of a file ("-" is standard input) or of an iterable, with their numbers."""
    if not isinstance(source, str | os.PathLike):
        if not isinstance(source, Iterable):
            raise QCharError(f"monomials is a file or a list of monomials, not {excerpt(source)}")
        return list(_jobs(latex(m) if isinstance(m, sympy.Expr) else str(m) for m in source))
    if source == "-":
        return list(_jobs(text_lines(sys.stdin.buffer, MAX_LINE)))
    try:
        with Path(source).expanduser().open("rb") as stream:
            return list(_jobs(text_lines(stream, MAX_LINE)))
    except OSError as error:
        raise QCharError(f"cannot read {str(source)!r}: {error.strerror}") from None


def compute(settings: Settings, job: Job) -> Record:
    try:
        if len(job.text) > MAX_LINE:
            raise TooLargeError(f"the line is longer than the limit of {MAX_LINE:,} characters")
        if "\ufffd" in job.text:
            raise QCharError("the line has bytes that are not Unicode; save the file as UTF-8")
        module = _algebra(settings).simple_module(job.text)
        head = settings.record(job)
        return {**head, **Report(module, settings.max_terms).answer(DEFAULT_FIELDS).value, **head}
    except QCharError as error:
        return settings.failure(job, error)


@lru_cache(maxsize=2)
def _algebra(settings: Settings) -> QuantumAffineAlgebra:
    """One for each worker, so that its lines share the solved characters."""
    affine, engine, memory_limit, _ = settings
    return QuantumAffineAlgebra(
        affine.spelling, engine=engine, memory_limit=memory_limit, progress=False
    )


def _jobs(lines: Iterable[str]) -> Iterator[Job]:
    for number, line in enumerate(lines, 1):
        text = _COMMENT.split(line, maxsplit=1)[0]
        # An overlong line stays overlong, so that what is left of it is never computed.
        if text := text if len(text) > MAX_LINE else text.strip().strip(_INVISIBLE).strip():
            yield Job(number, text)
