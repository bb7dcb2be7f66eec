"""The records that an earlier run left in the output, and the line that each belongs to.

A record belongs to the line with its input. Where several have the same input, they are told apart
by their carried cells, and then by their order or their line numbers. Whatever is paired beyond
that is a *guess*. That is good enough for a result, which depends on the input alone, and not for a
note that the user has added.
"""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping
from math import inf
from typing import IO

from qchar_sym.batch.formats import Foreign, Reader
from qchar_sym.batch.jobs import Job, Record, Settings
from qchar_sym.errors import QCharError, excerpt

_ONLY_PRINTED = re.compile(r"\\left\(|\\right\)| q\^\{0\}")


class OldRecords:
    """The records of an earlier run, numbered in the order of their file and read when needed."""

    def __init__(self, name: str, stream: IO[bytes], reader: Reader, settings: Settings) -> None:
        self._name = name
        self._stream = stream
        self._reader = reader
        self._starts, self._lengths, self._lines = array("q"), array("q"), array("q")
        self.by_input: dict[str, list[int]] = {}
        self.size = 0  # of the file, without a last record that was cut
        line = 1
        stream.seek(0)
        try:
            for data, is_record in reader.split(stream):
                if is_record:
                    text = _checked_input(reader.decode(data), settings)
                    self.by_input.setdefault(text, []).append(len(self))
                    self._starts.append(self.size)
                    self._lengths.append(len(data))
                    self._lines.append(line)
                self.size += len(data)
                line += data.count(b"\n")
        except Foreign as cause:
            raise QCharError(
                f"line {line} of {name!r} does not belong to this batch, since {cause}; mend that "
                "line, or choose another output file"
            ) from None
        stream.seek(self.size)
        self.is_cut = bool(stream.read().strip())

    def __len__(self) -> int:
        return len(self._starts)

    def __getitem__(self, number: int) -> Record:
        self._stream.seek(self._starts[number])
        return self._reader.decode(self._stream.read(self._lengths[number]))

    def place(self, number: int) -> str:
        return f"line {self._lines[number]} of {self._name!r}"


def _checked_input(record: Record, settings: Settings) -> str:
    text = record.get("input")
    if not isinstance(text, str) or not ("highest" in record or "error" in record):
        raise Foreign("it holds neither a result nor an error")
    if not isinstance(record.get("cells", {}), dict):
        raise Foreign("its cells have no headings")
    if record.get("type") != settings.affine.spelling:
        raise Foreign(f"it is for the type {excerpt(record.get('type'))}")
    if "highest" in record and record.get("notation", "monomial") != settings.notation:
        raise Foreign(f"it is for the notation {excerpt(record.get('notation', 'monomial'))}")
    return text


class Pairing:
    """Which old record belongs to each line, in `numbers`. The three sets hold such numbers."""

    def __init__(self, jobs: Iterable[Job], old_records: OldRecords) -> None:
        self._old_records = old_records
        self.numbers: dict[int, int] = {}
        self.guessed: set[int] = set()
        self.mended: set[int] = set()  # errors, whose line now has another input
        self.dropped: set[int] = set()
        by_input = defaultdict(list)
        for job in jobs if old_records else ():
            by_input[job.text].append(job)
        respelled = {_plain(text): text for text in old_records.by_input if text not in by_input}
        for text, lines in by_input.items():
            numbers = old_records.by_input.get(text, [])
            if respelled and all(job.value is not None for job in lines):
                old = respelled.pop(_plain(text), None)
                numbers = numbers if old is None else numbers + old_records.by_input[old]
            self._pair_alike(lines, numbers)
        self._place_the_rest(by_input)

    def _pair_alike(self, jobs: list[Job], numbers: list[int]) -> None:
        """Return the lines and the records of one input."""
        if len(jobs) == len(numbers) == 1:
            self.numbers[jobs[0].line] = numbers[0]
            return
        records = {number: self._old_records[number] for number in numbers}
        numbers = sorted(numbers, key=lambda number: _line_of(records[number]))
        # A column that agrees nowhere is new, or is the user's own, and so tells nothing.
        given = {item for job in jobs for item in (job.cells or {}).items()}
        old = (item for record in records.values() for item in record.get("cells", {}).items())
        headings = {heading for heading, cell in old if cell and (heading, str(cell)) in given}

        def label(cells: Mapping[str, str] | None) -> tuple[str, ...]:
            return tuple(str((cells or {}).get(heading, "")) for heading in headings)

        groups: dict[object, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for job in jobs:
            groups[label(job.cells)][0].append(job.line)
        for number in numbers:
            groups[label(records[number].get("cells"))][1].append(number)
        for lines, alike in groups.values():
            in_place = {int(n): i for i in alike if (n := _line_of(records[i])) != inf}
            if len(lines) == len(alike):
                self.numbers.update(zip(lines, alike, strict=True))
            elif len(in_place) == len(alike) and in_place.keys() <= set(lines):
                self.numbers.update(in_place)
        taken = {self.numbers.get(job.line) for job in jobs}
        open_lines = [job.line for job in jobs if job.line not in self.numbers]
        guesses = dict(zip(open_lines, (n for n in numbers if n not in taken), strict=False))
        self.numbers.update(guesses)
        self.guessed.update(guesses.values())

    def _place_the_rest(self, by_input: Mapping[str, list[Job]]) -> None:
        """An error goes to the new line in its place, which is taken to mend it.

        A result must find its input, unless it only repeats another.
        """
        new_lines = {job.line for jobs in by_input.values() for job in jobs} - self.numbers.keys()
        for number in sorted(set(range(len(self._old_records))) - set(self.numbers.values())):
            record = self._old_records[number]
            if "highest" in record and record["input"] not in by_input:
                raise QCharError(
                    f"{self._old_records.place(number)} does not belong to this input: it holds "
                    f"the result for {excerpt(record['input'])}, which was line "
                    f"{excerpt(record.get('line'))} and is gone. Restore that line, delete its "
                    "record, or choose another output file"
                )
            if "highest" not in record and (line := _line_of(record)) in new_lines:
                new_lines.remove(int(line))
                self.numbers[int(line)] = number
                self.mended.add(number)
            else:
                self.dropped.add(number)


def _line_of(record: Record) -> float:
    """The line that it was written for. A spreadsheet may have made a float of it, or lost it."""
    line = record.get("line")
    return line if isinstance(line, int | float) and line % 1 == 0 else inf


def _plain(tex: str) -> str:
    """The first release did not always print q^{0} in the LaTeX of a SymPy input."""
    return _ONLY_PRINTED.sub("", tex).replace("q^{0}", "1")
