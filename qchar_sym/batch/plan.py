"""A first reading of a batch and of its old output, before anything is computed or written.

A rerun never destroys or reassigns a cell that it did not write. Wherever it cannot be sure of
that, it first keeps a copy of the old output, and says why.
"""

import io
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

from qchar_sym.batch.formats import (
    AS_FOUND,
    COMPUTED,
    CsvReader,
    CsvWriter,
    JsonLines,
    Writer,
    added_keys,
)
from qchar_sym.batch.jobs import Record, Settings
from qchar_sym.batch.journal import Output
from qchar_sym.batch.pairing import OldRecords, Pairing
from qchar_sym.batch.resuming import Entry, may_hold_verdict
from qchar_sym.batch.sources import Jobs
from qchar_sym.errors import advise, excerpt, warn_at_caller

_NAMED_LINES = 20
_ALWAYS = ("line", "input", "type", "highest", "justification", "conjectural")
_VERDICTS = ("real", "prime", "prime_factors")
_IF_NEEDED = ("warnings", "error", "error_type")  # a table has these columns even so


class _OldCells:
    """By heading, how the cells of the old records compare with those of the input."""

    def __init__(self) -> None:
        self.agreeing: set[str] = set()
        self.differing: dict[str, list[tuple[int, str]]] = defaultdict(list)

    def compare(self, number: int, record: Record, given: dict[str, str]) -> None:
        for heading, cell in record.get("cells", {}).items():
            if cell and cell == given.get(heading):
                self.agreeing.add(heading)
            elif cell:
                self.differing[heading].append((number, cell))


class Plan:
    """How many `lines` there are, how many of them are `tasks`, and the `writer` of the output."""

    def __init__(
        self,
        settings: Settings,
        fields: tuple[str, ...],
        jobs: Jobs,
        file: Output | None,
        format: str,
    ) -> None:
        self.settings = settings
        self._fields = fields
        self._jobs = jobs
        self._is_table, self._columns = format == "csv", CsvReader()
        name, before = (str(file.path), file.before) if file else ("-", io.BytesIO())
        reader = self._columns if self._is_table else JsonLines()
        self.old_records = OldRecords(name, before, reader, settings)
        records = map(self.old_records.__getitem__, range(len(self.old_records)))
        if COMPUTED in self._columns.own:
            self._columns.disown(records)
        else:
            self._doubt_verdicts(name, records)
        self._pairing = Pairing(jobs(), self.old_records)
        self.lines = self.tasks = 0
        self._risks: list[str] = []
        table = self._survey()
        self.writer: Writer = table if self._is_table else JsonLines()
        self._check_notes(table)
        if file and self._risks:
            if (more := len(self._risks) - _NAMED_LINES) > 0:
                self._risks[_NAMED_LINES:] = [f"and {more:,} more"]
            advise(
                f"a copy of the old output is kept as {str(file.keep_copy())!r}, since this run "
                f"may change what you wrote there: {'; '.join(self._risks)}"
            )

    def entries(self) -> Iterator[Entry]:
        """Yield each line with its earlier record, from the start."""
        for job in self._jobs():
            number = self._pairing.numbers.get(job.line)
            old = {} if number is None else self.old_records[number]
            for key in added_keys(old) if number in self._pairing.guessed else ():
                del old[key]
            yield Entry.of(self.settings, self._fields, job, number, old)

    def _doubt_verdicts(self, name: str, records: Iterable[Record]) -> None:
        """Up to version 0.4, only the grounds show whose a verdict is, and all have the same."""
        own = self._columns.own
        if "real" in own and not may_hold_verdict(records):
            del own["real"]
        verdicts = [field for field in _VERDICTS if field in own]
        if len(verdicts) > 1 and set(verdicts).intersection(self._fields):
            advise(
                f"{name!r} is from version 0.4 or earlier, and does not say which cells a survey "
                f"wrote, so its columns {' and '.join(map(repr, verdicts))} are taken for results; "
                "if you added one of them yourself, rename it and run again"
            )

    def _survey(self) -> CsvWriter:
        """Count the lines, warn of doubtful ones, and find the columns that a table needs."""
        keys = {*_ALWAYS, *_IF_NEEDED, *self._fields, *self._columns.own}
        if not self._columns.names:  # a table from an earlier release keeps its columns
            keys.add(COMPUTED)
        if self.settings.notation != "monomial":
            keys.add("notation")
        if self.settings.affine.order > 1:
            keys.add("subalgebra")
        headings: dict[str, str] = {}
        doubts: dict[str, list[int]] = defaultdict(list)
        is_ascii, old_cells = True, _OldCells()
        for entry in self.entries():
            job, cells = entry.job, entry.job.cells or {}
            self.lines += 1
            if entry.missing:
                self.tasks += 1
            if job.doubt:
                doubts[job.doubt].append(job.line)
            headings.update(cells)
            texts = [job.text, *chain(*cells.items()), *entry.old.get(AS_FOUND, ())]
            is_ascii &= "".join(texts).isascii()
            if entry.number is not None:
                old_cells.compare(entry.number, entry.old, cells)
                if typed_in := [*entry.typed_in, *self._columns.typed_in(entry.old).values()]:
                    self._note_risk(entry.number, "is written anew, and it held", typed_in)
        for doubt, lines in doubts.items():
            warn_at_caller(f"on {_named(lines)}, {doubt}", UserWarning)
        foreign = self._check_cells(old_cells)
        return CsvWriter(keys, list(headings), self._columns, foreign, marked=not is_ascii)

    def _check_cells(self, old: _OldCells) -> set[str]:
        """Note the old cells that the input overwrites, and return the headings of those it spares.

        In a table, a column that agrees with the input nowhere is the user's own, and is spared.
        """
        foreign = set()
        for heading, cells in old.differing.items():
            if self._is_table and heading not in old.agreeing:
                foreign.add(heading)
                continue
            for number, cell in cells:
                self._note_risk(number, f"gets the input's {excerpt(heading)} in place of", cell)
        return foreign

    def _check_notes(self, table: CsvWriter) -> None:
        """Note what the user has added, wherever it does not simply stay as it is."""
        fates = [
            (self._pairing.dropped, "is dropped, as its input is gone, and you had added"),
            (self._pairing.guessed, "fits no one line with its input, so it loses what you added,"),
            (self._pairing.mended, "goes to the new input on its line, with what you added,"),
        ]
        for numbers, fate in fates:
            for number in sorted(numbers):
                if notes := _notes(table, self.old_records[number]):
                    self._note_risk(number, fate, notes)
        for old, new in table.renamed.items() if self._is_table else ():
            self._risks.append(
                f"the column {excerpt(old)} is taken for yours, and is now {excerpt(new)}"
            )
        if self.old_records.is_cut:  # by a stop, or by a slip in editing: the two look alike
            self._risks.append("its unfinished last line is dropped")

    def _note_risk(self, number: int, fate: str, cells: object) -> None:
        self._risks.append(f"{self.old_records.place(number)} {fate} {excerpt(cells, 200)}")


def _notes(table: CsvWriter, record: Record) -> list[object]:
    if AS_FOUND in record:
        return list(filter(None, table.added_cells(record)))
    return [record[key] for key in added_keys(record)]


def _named(lines: list[int]) -> str:
    text = ", ".join(map(str, lines[:_NAMED_LINES]))
    if len(lines) > _NAMED_LINES:
        return f"lines {text} and {len(lines) - _NAMED_LINES:,} more"
    return f"lines {text}" if len(lines) > 1 else f"line {text}"
