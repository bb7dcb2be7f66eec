"""The jobs of a batch, from a list, a file or standard input. They can be read again and again."""

import codecs
import os
import re
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from itertools import islice
from typing import IO, Any

import sympy

from qchar_sym.batch import tables
from qchar_sym.batch.jobs import MAX_LINE, Job
from qchar_sym.errors import QCharError, excerpt, warn_at_caller
from qchar_sym.limits import MAX_TEXT_LENGTH, is_iterable
from qchar_sym.printing.expressions import tex_expression
from qchar_sym.resources.progress import remark
from qchar_sym.storage.user_files import as_path, text_lines, unicode_encoding

Jobs = Callable[[], Iterator[Job]]

_SAMPLE = 1_000  # the lines that decide the layout of a file
_NO_HEADER = tables.Layout(line=0, header=[], column=0, width=1)
_TOO_WIDE = (
    "the row has more cells than the table has columns, so a part of its module may have been "
    "taken for another cell; put quotes around a cell that holds a comma"
)
_MERGED = (
    "a quoted cell runs on over what looks like another row, which then gets no record; if its "
    "quotation marks are ditto marks, write those cells out"
)
_QUOTED = re.compile(r'"((?:[^"]|"")*+)",?')


@contextmanager
def opened(source: Any, column: str | int | None, encoding: str | None) -> Iterator[Jobs]:
    if not isinstance(source, str | os.PathLike):
        if hasattr(source, "columns"):  # a loop over a data frame gives its headings
            raise QCharError(
                "monomials is a whole data frame; pass its column of modules, as in "
                "frame['module'], or save it as CSV to carry the other cells along"
            )
        if not is_iterable(source):
            raise QCharError(f"monomials is a file or a list of monomials, not {excerpt(source)}")
        if column is not None or encoding is not None:
            raise QCharError("column and encoding describe a file; leave them out for a list")
        jobs = [job for line, item in enumerate(source, 1) if (job := _of_item(line, item))]
        yield lambda: iter(jobs)
        return
    # A copy can be read twice even if it came from a pipe, and an editor cannot change it.
    with tempfile.TemporaryFile() as copy:
        try:
            with ExitStack() as stack:
                if source != "-":
                    shutil.copyfileobj(stack.enter_context(as_path(source).open("rb")), copy)
                elif hasattr(sys.stdin, "buffer"):
                    shutil.copyfileobj(sys.stdin.buffer, copy)
                else:
                    copy.write(sys.stdin.read().encode())
        except OSError as error:
            raise QCharError(f"cannot read {str(source)!r}: {error.strerror}") from None
        yield _of_file(copy, os.path.splitext(source)[1].lower(), column, encoding)


def _of_item(line: int, item: Any) -> Job | None:
    if isinstance(item, sympy.Expr) and not item.is_Matrix:
        return Job(line, tex_expression(item), item)
    data = item.tolist() if hasattr(item, "tolist") else item
    if isinstance(data, list | tuple | Mapping):
        return Job(line, str(data), data)
    return _of_text(line, str(item))


def _of_text(line: int, text: str) -> Job | None:
    text = tables.COMMENT.split(text, maxsplit=1)[0]
    # An overlong line stays overlong, so that what is left of it is never computed.
    text = text[: MAX_LINE + 1] if len(text) > MAX_LINE else tables.trimmed(text)
    return Job(line, text) if text else None


def _of_row(layout: tables.Layout, line: int, cells: list[str]) -> Job:
    text = cells[layout.column] if layout.column < len(cells) else ""
    job = _of_text(line, text) or Job(line, "", fault="the cell of the module is empty")
    if any(cells[layout.width :]):
        job = job._replace(doubt=_TOO_WIDE)
    return job._replace(cells=layout.others(cells) or None)


def _of_file(
    stream: IO[bytes], suffix: str, column: str | int | None, encoding: str | None
) -> Jobs:
    def lines(longest: int = MAX_LINE) -> Iterator[str]:
        stream.seek(0)
        return text_lines(stream, longest, encoding)

    stream.seek(0)
    start = stream.read(200)
    _check_text(start, encoding)
    sample = list(islice(lines(), _SAMPLE))
    delimiter = tables.delimiter_of(sample)
    is_sheet = suffix in (".csv", ".tsv") or column is not None
    if delimiter == "\t" and not is_sheet and tables.tabs_join_factors(sample):
        delimiter = None
    is_sheet |= bool(delimiter) or any(line.startswith('"') for line in sample)
    is_unmarked = unicode_encoding(start) == "utf-8-sig" and not start.startswith(codecs.BOM_UTF8)
    if is_sheet and encoding is None and is_unmarked:
        encoding = _code_page(lines())

    merged: set[int] = set()

    def rows() -> Iterator[tables.Row]:
        return (
            tables.rows(lines(MAX_TEXT_LENGTH), delimiter, merged)
            if delimiter
            else _lone_cells(lines())
        )

    layout = _layout(rows(), delimiter, column) if is_sheet else _NO_HEADER
    for line, cells in rows() if is_sheet else ():
        if role := layout.role(line, cells):
            remark(f"line {line} is read as {role}: {excerpt(', '.join(filter(None, cells)))}")

    def jobs() -> Iterator[Job]:
        for line, cells in rows():
            if layout.role(line, cells) is None:
                job = _of_row(layout, line, cells)
                job = job._replace(doubt=_MERGED) if line in merged else job
                yield _with_tab(job, suffix) if "\t" in job.text and not delimiter else job

    return jobs


def _with_tab(job: Job, suffix: str) -> Job:
    remedy = "put a space between factors, or name the column of a table, as in column=1"
    if suffix == ".tsv":
        return job._replace(fault=f"a tab could separate two cells or two factors; {remedy}")
    return job._replace(doubt=f"a tab is read as a space between two factors; {remedy}")


def _layout(
    rows: Iterable[tables.Row], delimiter: str | None, column: str | int | None
) -> tables.Layout:
    head = list(islice((row for row in rows if not tables.is_comment(row[1])), _SAMPLE))
    if head and (delimiter or column is not None):
        return tables.layout_of(head, column)
    if any(tables.starts_data(cell) for _, (cell,) in head):
        return tables.layout_of(head, 1)
    return _NO_HEADER


def _check_text(start: bytes, encoding: str | None) -> None:
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise QCharError("the input is a workbook, which is not text; save its sheet as CSV")
    if encoding is not None:
        try:
            b"x".decode(encoding, "replace")
        except (LookupError, TypeError):
            raise QCharError(f"there is no encoding {excerpt(encoding)}; try 'cp1252'") from None


def _code_page(lines: Iterable[str]) -> str | None:
    """Guess the code page of a table, with a warning. None stands for UTF-8."""
    foreign = Counter(
        c == "\ufffd" for line in lines if not line.isascii() for c in line if c > "~"
    )
    if not foreign[True]:
        return None
    encoding = "cp1252" if foreign[True] > foreign[False] else None
    warn_at_caller(
        f"the table is not valid UTF-8, and it is read as {encoding or 'UTF-8 with stray bytes'}; "
        "if its text comes out wrong, name its code page, as in encoding='cp1251'",
        UnicodeWarning,
    )
    return encoding


def _lone_cells(lines: Iterable[str]) -> Iterator[tables.Row]:
    """A plain list is a table of one column, whose commas separate nothing."""
    for number, line in enumerate(lines, 1):
        quoted = _QUOTED.fullmatch(tables.trimmed(line))
        cell = quoted[1].replace('""', '"') if quoted else line
        if shown := tables.trimmed(cell):
            yield number, [cell if len(cell) > MAX_LINE else shown]
