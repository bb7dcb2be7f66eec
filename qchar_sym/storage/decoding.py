"""Read text files as people save them: any Unicode encoding, any line ends."""

import codecs
import io
from collections.abc import Iterator
from typing import Any

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def text_lines(stream: Any, longest: int, encoding: str | None = None) -> Iterator[str]:
    """The lines of a buffered binary stream; one past `longest` is cut just after that length.

    A byte that is not text becomes U+FFFD, which no grammar here accepts, so nothing is guessed.
    """
    text = io.TextIOWrapper(
        stream, encoding or unicode_encoding(stream.peek(200)[:200]), errors="replace"
    )
    try:
        while line := text.readline(longest + 1):
            rest = line
            while rest and not rest.endswith("\n"):
                rest = text.readline(longest)
            yield line.removesuffix("\n")
    finally:
        if not stream.closed:
            text.detach()  # the stream is the caller's to close


def unicode_encoding(start: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[::2].count(0), start[1::2].count(0)
    if 4 * max(even, odd) > len(start):  # UTF-16 without its mark
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8-sig"
