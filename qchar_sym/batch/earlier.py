"""The records that an earlier run left in the output."""

from array import array
from typing import IO

from qchar_sym.batch.formats import Foreign, Reader
from qchar_sym.batch.jobs import Record, Settings
from qchar_sym.errors import QCharError, excerpt


class EarlierRecords:
    """They are numbered in the order of the file, and read from it when they are needed."""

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
            for data, is_record in reader.pieces(stream):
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
