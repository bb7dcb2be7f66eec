"""Read multisegments and Grassmannian tableaux, as people write them.

Multisegments: ``[4,5]+[2,4]``, ``[1,2],[2,3,4],[3]``, ``2[1,2]+[3,3]`` and ``[-1/2,1/2]``.
Tableaux: a list of rows, or one column as ``<2 3 6 7>``, ``ab[2,3,6,7]`` or ``[2,3,6,7]``.
"""

import json
import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from typing import Any

from qchar_sym.errors import ParameterWarning, QCharError, excerpt, warn_at_caller
from qchar_sym.limits import MAX_Q_EXPONENT, as_integer, check_degree, check_limit, long_integers
from qchar_sym.reading.equation_labels import EQUATION_NUMBER, WIDE_GAP

_MAX_ENTRY = MAX_Q_EXPONENT // 4
_SIGNS = str.maketrans("\u2212\u2044\u27e8\u27e9\u3008\u3009", "-/<><>")
_SQUARE = str.maketrans("({})", "[[]]")
_TEX = [
    (r"\\[dt]?frac\s*(?:\{(-?\d+)\}|(\d))\s*(?:\{2\}|2)", r"\1\2/2"),
    (r"\\(?:left|right|[,;! ])|[$~]", " "),
    (r"\\(?:q?quad|eqno)", "  "),
    (r"\\langle", "<"),
    (r"\\rangle", ">"),
    (r"\\(?:cdot|times)", "*"),
    (r"\\(?=[{}])", ""),
]
# A number needs a sign before it, or it could be the exponent of the last segment.
_SEGMENT = re.compile(r"(?:([0-9]{1,18})\s*\*?\s*)?\[([^\[\]]*)\]\s*([+,]|(?=\[|$))\s*")
_NUMBER = re.compile(r"[-+]?[0-9]{1,99}(?:/[1-9][0-9]{0,99}|\.[0-9]{1,99})?")
# The number of an equation, with what sets it off from the segments.
_MARGINS = [
    re.compile(rf"\A(?P<number>{EQUATION_NUMBER.pattern})(?P<gap>\s*+,?\s*+)(?=[0-9\[({{])"),
    re.compile(rf"(?<=[\])}}])(?P<gap>\s*+[,.]?\s*+)(?P<number>{EQUATION_NUMBER.pattern})\Z"),
]
_HALF_OPEN = re.compile(r"\[[^\[\](){}]*+\)|\([^\[\](){}]*+\]")
_COLUMN = re.compile(r"<([0-9\s,]+)>|(?:ab\s*)?\[([0-9\s,]+)\]")

_SEGMENTS = "a multisegment is a list of segments, such as [(1, 2), (3, 3)] or '2[1,2]+[3]'"
_ROWS = "a tableau is a list of lists of integers, such as [[1, 2], [3, 4]], or one column"


def read_segments(value: Any) -> list[tuple[int, int]]:
    """The two ends of each segment, doubled, so that half-integers are integers."""
    lists = _segments_in(value) if isinstance(value, str) else _lists(value, _SEGMENTS)
    check_degree(len(lists))
    return list(map(_ends, lists))


def read_tableau(value: Any, height: int) -> list[list[int]]:
    """Return the rows. `height` is the number that there should be."""
    if isinstance(value, str):
        value = _tableau_in(value)
    if (column := _flat(value)) is not None:
        if len(column) != height:
            raise QCharError(
                f"a Plücker coordinate of A{height - 1} has {height} entries, and "
                f"{excerpt(column)} has {len(column)}; use the type A(k-1) for Gr(k,n)"
            )
        value = [[entry] for entry in column]
    name = "an entry of a tableau"
    rows = _lists(value, _ROWS)
    return [[check_limit(as_integer(x, name), _MAX_ENTRY, name) for x in row] for row in rows]


def _plain(text: str) -> str:
    """Return the text without TeX and typography."""
    # Normalising would join the 1 and the 1/2 of a mixed number.
    if re.search(r"[0-9]\s*(?:\u00bd|\\[dt]?frac)", text):
        raise QCharError(f"write a half-integer as one fraction, such as 3/2, in {excerpt(text)}")
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    for pattern, replacement in _TEX:
        text = re.sub(pattern, replacement, text)
    return text.strip().rstrip(",.").strip()


def _without_margins(text: str) -> str:
    """A number in round brackets at either end may be that of an equation, or a segment."""
    for margin in _MARGINS:
        if (match := margin.search(text)) is None:
            continue
        number, gap, rest = excerpt(match["number"]), match["gap"], margin.sub("", text)
        is_wide = bool(WIDE_GAP.search(gap))
        stands_out = "[" in rest or ("+" in rest and "," not in gap)
        if stands_out and (is_wide or gap.strip(",") == gap != ""):
            text = rest
            if not is_wide:
                doubt = (
                    "is dropped as the number of an equation; if it is a segment, join it with +"
                )
                warn_at_caller(f"{number} {doubt}", ParameterWarning)
        elif stands_out or is_wide:
            doubt = "is read as a segment; if it is the number of an equation, leave it out"
            warn_at_caller(f"{number} {doubt}, and otherwise join it with +", ParameterWarning)
    return text


def _segments_in(given: str) -> list[list[Any]]:
    text = _without_margins(_plain(given))
    if half_open := _HALF_OPEN.search(text):
        warn_at_caller(
            f"the brackets of {excerpt(half_open[0])} do not match, and it is read as a segment "
            "that holds both of these ends; if it is half open, or gives a length, write its first "
            "and its last point in square brackets",
            ParameterWarning,
        )
    text = text.translate(_SQUARE)
    inner = text[1:-1].strip() if text[:1] + text[-1:] == "[]" else None
    if inner is not None and (not inner or re.match(r"[0-9]*[\s*]*\[", inner)):
        text = inner  # the brackets around them all
    found: list[list[Any]] = []
    place = 0
    while place < len(text):
        match = _SEGMENT.match(text, place)
        if match is None or (match[3] == "+" and match.end() == len(text)):
            raise QCharError(f"{_SEGMENTS}, and {excerpt(text[place:])} is no segment")
        entries = re.sub(r"-\s+", "-", match[2]).strip().removesuffix(",").split(",")
        count, place = int(match[1] or 1), match.end()
        check_degree(len(found) + count)
        found += [[entry.strip() for entry in entries]] * count
    return found


def _ends(entries: list[Any]) -> tuple[int, int]:
    """A segment is given by its two ends, or by all of its points."""
    points = list(map(_doubled, entries))
    rest = ", ..." if len(points) > 12 else ""
    shown = f"[{', '.join(str(Fraction(x, 2)) for x in points[:12])}{rest}]"
    if len(points) != 2 and (not points or any(b != a + 2 for a, b in pairwise(points))):
        raise QCharError(
            f"a segment is its two ends, or all of its points in increasing order, unlike {shown}"
        )
    if points[0] > points[-1] or (points[-1] - points[0]) % 2:
        raise QCharError(f"a segment [a, b] has a <= b, and b - a is an integer, unlike {shown}")
    return points[0], points[-1]


def _doubled(entry: Any) -> int:
    """The rationals of Python, SymPy and SageMath all print alike, so they are read as text."""
    with long_integers():
        text = str(entry)
    if not _NUMBER.fullmatch(text) or (twice := 2 * Fraction(text)).denominator != 1:
        raise QCharError(f"a segment holds integers or half-integers, not {excerpt(entry)}")
    check_limit(int(twice) // 2, _MAX_ENTRY, "an end of a segment")
    return int(twice)


def _tableau_in(given: str) -> Any:
    text = _plain(given).translate(_SQUARE)
    if match := _COLUMN.fullmatch(text):
        entries = re.findall(r"[0-9]+", match[1] or match[2])
        if match[1] and len(entries) == 1:  # as in <2367>
            entries = list(entries[0])
        return [int(entry.lstrip("0")[:19] or 0) for entry in entries]
    if len(_COLUMN.findall(text)) > 1 and ("<" in text or "ab" in text):
        raise QCharError(
            "several Plücker coordinates could be a tensor product or one tableau; multiply their "
            "modules, or give the rows of the tableau"
        )
    with suppress(ValueError, RecursionError):
        return json.loads(re.sub(r",\s*\]", "]", text))
    return given


def _flat(value: Any) -> list[Any] | None:
    """Return the entries of a list that holds numbers alone."""
    entries = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(entries, list | tuple | range) and entries:
        return None if any(hasattr(x, "__iter__") for x in entries) else list(entries)
    return None


def _lists(value: Any, rule: str) -> list[list[Any]]:
    try:
        rows = value.tolist() if hasattr(value, "tolist") else list(value)
        if any(isinstance(part, str | Mapping | set) for part in (value, *rows)):
            raise TypeError
        return [list(row) for row in rows]
    except TypeError:
        raise QCharError(f"{rule}, not {excerpt(value)}") from None
