"""Records as JSON Lines or as CSV, to write and to read back."""

import codecs
import csv
import io
import json
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import IO, Any, Protocol

from flint import fmpz

from qchar_sym.batch.jobs import Record
from qchar_sym.batch.report import SURVEY_FIELDS
from qchar_sym.batch.tables import DELIMITERS, next_row
from qchar_sym.errors import excerpt
from qchar_sym.limits import long_integers

FORMATS = ("jsonl", "csv")
AS_FOUND = "cells as found"  # the key of an old CSV row, whose added columns are copied from it

COMPUTED = "computed_fields"  # in CSV, the results in a row that a batch has written

_HEAD = ("line", "input", "type", "notation", "highest")
_TAIL = ("subalgebra", "justification", "conjectural", "warnings", "error", "error_type", COMPUTED)
_OWN = (*_HEAD, *SURVEY_FIELDS, *_TAIL)
_AS_JSON = {"line", "conjectural", "warnings", *SURVEY_FIELDS}
_CARRIED = "input: "  # sets off a carried heading that is one of ours
_ADDED = "added: "  # and an added heading that a new column needs
# A spreadsheet runs a cell that starts like a formula, and keeps only 15 digits of a number.
_UNSAFE = re.compile(
    r"(?![-+]?\d{1,15}(?:\.\d+)?\Z)(?:\s*[-+=@\uff0b\uff0d\uff1d\uff20]|['\t\r]|\s*\d{16,}\s*\Z)"
)
_LINE_ENDS = (b"\n", b"\r")
_NEXT_RECORD = re.compile(rb'[\r\n]"?\d+"?[,;\t]')
_NO_HEADER = "it is not a CSV header with the columns line, input and type"


class Foreign(Exception):
    """Why some part of an old output is no record of this batch."""


class Reader(Protocol):
    def split(self, stream: IO[bytes]) -> Iterator[tuple[bytes, bool]]:
        """Each piece of a file, and whether it is a record. A last one that is cut is left out."""

    def decode(self, data: bytes) -> Record: ...


class Writer(Protocol):
    header: bytes

    def encode(self, record: Record) -> bytes: ...


class JsonLines:
    header = b""

    def encode(self, record: Record) -> bytes:
        return _dumps(record).encode() + b"\n"

    def split(self, stream: IO[bytes]) -> Iterator[tuple[bytes, bool]]:
        for line in _lines(stream):
            text = line.removeprefix(codecs.BOM_UTF8).strip()
            if line.endswith(_LINE_ENDS) or _is_json(text):
                yield line, bool(text)
            elif not b'{"line": '.startswith(text[:9]):
                raise Foreign("it is not a record in JSON")

    def decode(self, data: bytes) -> Record:
        if not isinstance(record := _loads(data), dict):
            raise Foreign("it is not a record in JSON")
        return record


class CsvReader:
    """Reads what `CsvWriter` wrote, also after a spreadsheet has saved it again."""

    def __init__(self) -> None:
        self.names: list[str] = []  # the header, as it was found
        self.own: dict[str, int] = {}  # the place of each column that a batch has written
        self._delimiter = ","

    def split(self, stream: IO[bytes]) -> Iterator[tuple[bytes, bool]]:
        held: list[bytes] = []
        quotes = 0
        for line in _lines(stream):
            held.append(line)
            quotes += line.count(b'"')
            if quotes % 2 == 0 and line.endswith(_LINE_ENDS):
                data, held = b"".join(held), []
                if self.names:
                    yield data, bool(data.strip(b' "\r\n' + self._delimiter.encode()))
                else:
                    self._read_header(data)
                    yield data, False
        if held and self._is_whole(b"".join(held)):
            yield b"".join(held), True

    def decode(self, data: bytes) -> Record:
        cells = self._cells(data)
        if any(cells[len(self.names) :]):
            raise Foreign("it has more cells than the header")
        cells += [""] * (len(self.names) - len(cells))
        record: Record = {AS_FOUND: cells, "cells": {}}
        typed_in = self.typed_in(record)
        for place, name in enumerate(self.names):
            cell = cells[place].removeprefix("'")
            if self.own.get(name) != place:
                record["cells"].setdefault(name.removeprefix("'").removeprefix(_CARRIED), cell)
            elif (cell or name == "input") and name != COMPUTED and name not in typed_in:
                record[name] = _value(name, cell)
        return record

    def typed_in(self, record: Record) -> dict[str, str]:
        """Return the cells of a row that stand where results do, and that no batch has written."""
        if COMPUTED not in self.own or AS_FOUND not in record:
            return {}
        cells = record[AS_FOUND]
        fields = set(self.own).intersection(SURVEY_FIELDS) - set(cells[self.own[COMPUTED]].split())
        return {name: cell for name in sorted(fields) if (cell := cells[self.own[name]])}

    def disown(self, records: Iterable[Record]) -> None:
        """Leave to the user each column that has a field's heading, and only cells of theirs."""
        typed, computed = set[str](), set[str]()
        for record in records:
            typed.update(self.typed_in(record))
            computed.update(record)
        for name in typed - computed:
            del self.own[name]

    def _read_header(self, data: bytes) -> None:
        for delimiter in DELIMITERS:
            self._delimiter = delimiter
            if {"line", "input", "type"} <= set(names := self._cells(data)):
                self.names, self.own = names, _own_columns(names)
                return
        raise Foreign(_NO_HEADER)

    def _is_whole(self, end: bytes) -> bool:
        """Whether an unfinished last row only lacks its line end, and was not cut by a stop."""
        if not self.names:
            if not b"line,input,".startswith(end.removeprefix(codecs.BOM_UTF8)[:11]):
                raise Foreign(_NO_HEADER)
            return False
        if _NEXT_RECORD.search(end):
            raise Foreign("it has a quotation mark that is never closed")
        try:
            cells = self._cells(end)
        except Foreign:  # such as half of a letter in UTF-8
            return False
        if len(cells) != len(self.names):
            return False
        return self.names[-1] != COMPUTED or not self.typed_in({AS_FOUND: cells})

    def _cells(self, row: bytes) -> list[str]:
        try:
            text = row.decode("utf-8-sig")
            return next_row(csv.reader([text], delimiter=self._delimiter)) or []
        except UnicodeError:
            raise Foreign("it is not in UTF-8, so save the file as CSV in UTF-8") from None
        except csv.Error as error:
            raise Foreign(f"it is not valid CSV ({error})") from None


class CsvWriter:
    """Nested values are JSON. A cell that a spreadsheet would change gets an apostrophe first.

    After our own columns come those carried from the input, and then, just as they were, those
    that the user added to the `old` output. Among these are its columns with the headings
    `foreign`, although the input has such headings too.
    """

    def __init__(
        self,
        keys: Collection[str],
        headings: Sequence[str],
        old: CsvReader,
        foreign: Collection[str],
        *,
        marked: bool,
    ) -> None:
        self._keys = [key for key in _OWN if key in keys]
        self._headings = list(headings)
        carried = {
            _safe(_CARRIED + h if h in _OWN or h.startswith(_CARRIED) else h): h for h in headings
        }
        ours = {
            old.names.index(n) for n, h in carried.items() if n in old.names and h not in foreign
        }
        ours |= set(old.own.values())
        self._added = {place: name for place, name in enumerate(old.names) if place not in ours}
        taken = {*self._keys, *carried} - {old.names[place] for place in ours}
        self.renamed = {name: _ADDED + name for name in self._added.values() if name in taken}
        names = [*self._keys, *carried, *(self.renamed.get(n, n) for n in self._added.values())]
        # Excel takes a file without this mark for the local code page.
        is_marked = marked or not "".join(names).isascii()
        self.header = (codecs.BOM_UTF8 if is_marked else b"") + _row(names)

    def encode(self, record: Record) -> bytes:
        computed = " ".join(field for field in SURVEY_FIELDS if field in record)
        own = [computed if key == COMPUTED else record.get(key, "") for key in self._keys]
        cells = [record.get("cells", {}).get(name, "") for name in self._headings]
        texts = [_safe(value if isinstance(value, str) else _dumps(value)) for value in own + cells]
        return _row(texts + self.added_cells(record))

    def added_cells(self, record: Record) -> list[str]:
        return [record[AS_FOUND][place] if AS_FOUND in record else "" for place in self._added]


def added_keys(record: Record) -> list[str]:
    """List the keys of what the user has added: cells as found, or further keys in JSON."""
    return [key for key in record if key not in _OWN and key != "cells"]


def _own_columns(names: Sequence[str]) -> dict[str, int]:
    """A user's column may have one of our headings, so its place counts too.

    We write the results between `highest` and `conjectural`, and each column beside the last one.
    Of two columns there with one heading, neither can be trusted.
    """
    own, last = {}, names.index("input")
    for name in (name for name in (*_HEAD, *_TAIL) if name in names):
        places = (place for place, other in enumerate(names) if other == name)
        own[name] = last = min((abs(place - last), place) for place in places)[1]
    first, end = sorted([own.get("highest", 0), own.get("conjectural", len(names))])
    for place in range(first + 1, end):
        if names[place] in SURVEY_FIELDS and names[first:end].count(names[place]) == 1:
            own[names[place]] = place
    return own


def _lines(stream: IO[bytes]) -> Iterator[bytes]:
    """The lines with their ends. A spreadsheet's "CSV (Macintosh)" ends them with CR alone."""
    for chunk in stream:
        yield from chunk.splitlines(keepends=True)


def _is_json(text: bytes) -> bool:
    """Return whether a last line is whole, and only lacks its line end."""
    try:
        return isinstance(_loads(text), dict)
    except Foreign:
        return False


def _value(name: str, cell: str) -> Any:
    if name not in _AS_JSON and not (name == "type" and cell.startswith("[")):
        return cell
    try:
        return _loads(cell.lower() if cell.lower() in ("true", "false") else cell)
    except Foreign:
        raise Foreign(
            f"its cell under {name!r} is {excerpt(cell)}, which no batch writes"
        ) from None


def _safe(cell: str) -> str:
    return "'" + cell if _UNSAFE.match(cell) else cell


def _row(cells: Sequence[str]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerow(cells)
    return text.getvalue().encode(errors="replace")


def _dumps(value: Any) -> str:
    try:
        return json.dumps(value)
    except ValueError:
        with long_integers():
            return json.dumps(value)


def _loads(text: str | bytes) -> Any:
    try:
        return json.loads(
            text, parse_int=lambda digits: int(digits if len(digits) < 600 else fmpz(digits))
        )
    except (ValueError, RecursionError):
        raise Foreign("it is not a record in JSON") from None
