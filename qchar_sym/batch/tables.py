"""Tell a table from a plain list, and find its header and its column of modules.

The data begin at the first row whose cell in the column of modules looks like a module or has no
letters. Of the rows above it, the header is the first that reaches furthest to the right; if none
reaches past the first column, it is the last. Every row under the header is data or a comment.
"""

import csv
import re
import threading
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from qchar_sym.errors import QCharError, excerpt

COMMENT = re.compile(r"(?<!\\)[#%]")
INVISIBLE = "\ufeff\u200b\x1a"  # a byte-order mark, a zero-width space, DOS's end of file

Row = tuple[int, list[str]]  # the line on which it starts, and its cells

DELIMITERS = "\t;,"
_LONG_CELL = 10**9
_field_limit = threading.Lock()
_DECLARATION = re.compile(r"sep=(.)")  # Excel's own first line
# Commas that belong to a formula: TeX's spaces, Y2,0 from a PDF file, and all inside brackets.
_NOT_DELIMITING = re.compile(r'"[^"]*"|\\[,;]|[YZ]_?[-\d\s]{1,20},(?=-?\d+(?![\d_]))')
_QUOTED_CELL = re.compile(r'(?<![^\n\t;,])"(?:[^"]|"")*+"')  # it may run over several lines
_BRACKETED = re.compile(r"[\[({][^\[\](){}]*[\])}]")
_FACTOR = re.compile(
    r"\d[}\s]*(?:\^\S{1,8})?_\s*[-\u2212\u2013{\d]|[YZ][}\s]*[_\[({^\d]|Subscript\[|[\[({]\s*[\[(]\s*-?\d"
)
# A whole line with one multisegment or Plücker coordinate, whose commas separate no cells.
_OF_TYPE_A = re.compile(r"(?:\d*\[[-\d\s,/.]*\][\s+,]*)+|(?:ab)?[<\u27e8\[][\d\s,]*[>\u27e9\]]")
_PROSE = re.compile(r"(?<![\\A-Za-z{])(?!Subscript|sqrt|exp|log|sin|cos|tan|chi)[A-Za-z]{3}")


class Layout(NamedTuple):
    """The header stands on `line`, which is 0 if there is none, and `column` holds the modules."""

    line: int
    header: list[str]
    column: int
    width: int  # of the header, or else of most rows

    def role(self, line: int, cells: Sequence[str]) -> str | None:
        """Return what a row is, if it is not data."""
        if is_comment(cells):
            return "a comment"
        if line > self.line:
            return None
        return "the header" if line == self.line else "a title"

    def others(self, cells: Sequence[str]) -> dict[str, str]:
        """Return the other cells of a row, each under a heading of its own."""
        found: dict[str, str] = {}
        for place, (heading, cell) in enumerate(zip_longest(self.header, cells, fillvalue="")):
            if place != self.column and (heading or cell):
                found[heading if heading and heading not in found else self._name(place)] = cell
        return found

    def _name(self, place: int) -> str:
        name = f"column {place + 1}"
        while name in self.header:
            name += " (no heading)"
        return name


def trimmed(text: str) -> str:
    return text.strip().strip(INVISIBLE).strip()


def names_module(cell: str) -> bool:
    """Return whether a cell has the look of a monomial or of a nested list, right or wrong."""
    text = COMMENT.split(cell, maxsplit=1)[0][:1_000]
    return bool(_FACTOR.search(text)) and not _PROSE.search(text)


def is_comment(cells: Sequence[str]) -> bool:
    """A row with a module is data even if its label, such as #12, looks like a comment."""
    first, *others = cells
    is_marked = first.startswith(("#", "%", "sep=")) and (len(first) > 1 or not any(others))
    return is_marked and not any(cell == "1" or names_module(cell) for cell in others)


def delimiter_of(sample: Sequence[str]) -> str | None:
    """Return the mark that separates cells in most lines, if there is one."""
    if sample and (declared := _DECLARATION.fullmatch(sample[0].strip(" " + INVISIBLE))):
        return declared[1]
    unquoted = _QUOTED_CELL.sub("x", "\n".join(sample)).split("\n")
    lines = [line for line in map(_skeleton, unquoted) if line.strip()]
    counts = {
        mark: sum(mark in line for line in lines)
        for mark in DELIMITERS
        # One mark at the end of a line is punctuation, and tabs at its start are indentation.
        if any(mark in line.strip().removesuffix(mark) for line in lines)
    }
    best = max(counts, key=counts.__getitem__, default=None)
    return best if best and 2 * counts[best] > len(lines) else None


def tabs_join_factors(sample: Sequence[str]) -> bool:
    """Whether lines with tabs, as a table, would have no header and several columns of modules."""
    lines = (COMMENT.split(line, maxsplit=1)[0] for line in sample)
    data = [(0, line.split("\t")) for line in lines if trimmed(line)]
    return bool(data) and any(map(names_module, data[0][1])) and len(_columns_of_modules(data)) > 1


def next_row(reader: Iterator[list[str]]) -> list[str] | None:
    """The next row, however long its cells. The csv module has one limit for the whole program."""
    with _field_limit:
        limit = csv.field_size_limit(_LONG_CELL)
        try:
            return next(reader, None)
        finally:
            csv.field_size_limit(limit)


def rows(lines: Iterable[str], delimiter: str, merged: set[int]) -> Iterator[Row]:
    """The rows that are not blank. `merged` gets the line of each that seems to be several."""
    held: list[str] = []

    def source() -> Iterator[str]:
        for line in lines:
            held.append(line)
            yield line + "\n"

    reader, start = csv.reader(source(), delimiter=delimiter, skipinitialspace=True, strict=True), 1
    try:
        while (cells := next_row(reader)) is not None:
            kept = list(map(trimmed, _rejoined(cells) if delimiter == "," else cells))
            if len(held) > 1 and sum(_looks_like_a_row(line, delimiter) for line in held) > 1:
                merged.add(start)
            held.clear()
            if any(kept):
                yield start, kept
            start = reader.line_num + 1
    except csv.Error as error:
        raise QCharError(
            f"the row that starts on line {start} is not valid CSV ({error}); check its quotes"
        ) from None


def layout_of(sample: Sequence[Row], column: str | int | None) -> Layout:
    """Find the header and the column of modules from some rows. `column` is the user's choice."""
    above, data = _split(sample, lambda cells: any(map(names_module, cells)))
    if isinstance(column, str) and (named := _by_heading(above, column)):
        return named
    width, (_, names) = max((len(cells) for _, cells in sample), default=0), _header(above)
    place = _guessed(data, names) if column is None else _numbered(column, width, names)
    above, _ = _split(sample, lambda cells: any(map(starts_data, cells[place : place + 1])))
    line, header = _header(above)
    ((usual, _),) = Counter(len(cells) for _, cells in sample).most_common(1)
    return Layout(line, header, place, len(header) or usual)


def starts_data(cell: str) -> bool:
    """Return whether a cell is no heading. A 0 is one: pandas so heads a column without a name."""
    text = trimmed(COMMENT.split(cell, maxsplit=1)[0])
    has_no_letters = text not in ("", "0") and not any(map(str.isalpha, text))
    return names_module(text) or has_no_letters or bool(_OF_TYPE_A.fullmatch(text[:1_000]))


def _split(
    sample: Sequence[Row], is_data: Callable[[list[str]], bool]
) -> tuple[Sequence[Row], Sequence[Row]]:
    """Return the rows above the first that is data, and the rest."""
    first = next((n for n, (_, cells) in enumerate(sample) if is_data(cells)), len(sample))
    return sample[:first], sample[first:]


def _by_heading(above: Sequence[Row], heading: str) -> Layout | None:
    for line, cells in reversed(above):
        folded = [cell.casefold() for cell in cells]
        if folded.count(wanted := heading.strip().casefold()) == 1:
            return Layout(line, cells, folded.index(wanted), len(cells))
    return None


def _header(above: Sequence[Row]) -> Row:
    def reach(row: Row) -> int:
        return max(place for place, cell in enumerate(row[1]) if cell)

    if not above:
        return 0, []
    widest = max(above, key=reach)
    return widest if reach(widest) else above[-1]


def _numbered(column: str | int, width: int, header: list[str]) -> int:
    if str(column).isdecimal() and len(str(column)) < 9 and 1 <= int(column) <= width:
        return int(column) - 1
    headings = f", or one of the headings {excerpt(header, 200)}" if header else ""
    raise QCharError(
        f"the table has no single column {excerpt(column)}; give a number from 1 to {width}"
        + headings
    )


def _columns_of_modules(data: Sequence[Row]) -> list[int]:
    """Find the columns in which at least half of the filled cells look like modules."""
    columns = zip_longest(*(cells for _, cells in data), fillvalue="")
    filled = ([cell for cell in column if cell] for column in columns)
    return [
        n for n, cells in enumerate(filled) if 2 * sum(map(names_module, cells)) >= len(cells) > 0
    ]


def _guessed(data: Sequence[Row], header: list[str]) -> int:
    found = _columns_of_modules(data)
    if len(found) == 1:
        return found[0]
    names = [header[n] if n < len(header) and header[n] else n + 1 for n in found]
    what = f"the columns {excerpt(names, 200)} all hold" if found else "no column seems to hold"
    raise QCharError(
        f"the input is a table, in which {what} modules; name the one to take, by its heading "
        f"or its number, as in column={excerpt(names[0] if names else 1)}"
    )


def _looks_like_a_row(line: str, delimiter: str) -> bool:
    """Return whether a line by itself has cells, with a module or a ditto mark among them."""
    cells = list(map(trimmed, line.split(delimiter)))
    return len(cells) > 1 and ('"' in cells or any(map(names_module, cells)))


def _skeleton(line: str) -> str:
    """Return the line without its comment, and without the marks that cannot separate cells."""
    line = _NOT_DELIMITING.sub("x", line[:2_000])
    line = re.split(r"(?:^|\s)[#%](?!\d)", line, maxsplit=1)[0]
    if _OF_TYPE_A.fullmatch(line.strip()):
        return "x"
    while (shorter := _BRACKETED.sub("x", line)) != line:
        line = shorter
    return line


def _rejoined(cells: list[str]) -> Iterator[str]:
    """Mend a formula such as Y_{1,0} that was typed into a table without quotes."""
    held, depth = [], 0
    for cell in cells:
        held.append(cell)
        if depth or names_module(cell):
            depth += sum(map(cell.count, "([{")) - sum(map(cell.count, ")]}"))
        if depth <= 0:
            yield ",".join(held)
            held, depth = [], 0
    yield from held
