"""The many ways to name a Cartan type."""

import re
import unicodedata
from typing import Any

from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import MAX_RANK, as_integer, check_limit
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.cartan import KNOWN_TYPES, Cartan, IntegerMatrix, of_matrix, of_type
from qchar_sym.root_system.twisted import TWISTED_TYPES, twisted_type

_DECORATION = re.compile(r"\\(mathfrak|mathrm|widehat|hat)|[\s\ufeff\u200b${}]")
_DYNKIN = re.compile(r"([A-Z])_?(\d+)(?:\^?\((\d)\)|\^(\d))?(\^?\*)?")
_TWIST_FIRST = re.compile(r"([A-Z])(\^\(\d\))_?(\d+)")
_LIST = re.compile(r"\[['\"]?([A-Z]+)['\"]?,(\d+)(?:,(\d))?\](\^\*)?")
_TWIST_ONE = re.compile(r"\(1\)|\^1|,\d+,1\]")
_SAGE_TRIALITY = "['G',2,1]^*RELABELLEDBY0:0,1:2,2:1"
_CLASSICAL = re.compile(r"(SL|SU|SO|SP)_?(?:(\d+)|\((\d+)\))")
_MATRIX = re.compile(r"\[\[-?\d{1,9}(,-?\d{1,9}|\],\[-?\d{1,9})*\]\]")


def affine_type(spelling: Any, subalgebra: object = None) -> AffineType:
    """Read a name, a list such as ``["C", 3]``, a foreign Cartan type, or a Cartan matrix."""
    found = _read(spelling)
    affine = AffineType(found) if isinstance(found, Cartan) else found
    if not isinstance(subalgebra, str | None):
        raise QCharError(f"subalgebra is a name such as 'B', not {excerpt(subalgebra)}")
    if subalgebra is None or subalgebra in (affine.subalgebra[0], affine.subalgebra):
        return affine
    rank = affine.classical.rank
    if affine.order == 2 and affine.cartan.name == f"A{2 * rank}":
        if subalgebra in ("B", "C", f"B{rank}", f"C{rank}"):
            return twisted_type("A", 2 * rank, 2, subalgebra[0] == "B")
        raise QCharError(
            f"the subalgebra of {affine.name} is 'C' or 'B', not {excerpt(subalgebra)}"
        )
    raise QCharError(
        f"{affine.name} restricts to {affine.subalgebra} alone, not to {excerpt(subalgebra)}; only "
        "the types A_2n^(2) have a choice of subalgebra"
    )


def cartan_data(spelling: Any) -> Cartan:
    """Read the name or the matrix of a Lie algebra, which has no twist."""
    affine = affine_type(spelling)
    if affine.order > 1:
        raise QCharError(
            f"{affine.name} is a twisted type, and a root system has no twist; the root_system of "
            f"QuantumAffineAlgebra({affine.name!r}) is that of its subalgebra {affine.subalgebra}"
        )
    return affine.cartan


def matrix_in(spelling: Any) -> IntegerMatrix | None:
    """Read a square matrix of integers, which may be text. Return None for the name of a type."""
    if isinstance(spelling, str):
        text = _plain_text(spelling)
        if not _MATRIX.fullmatch(text):
            return None
        return _square([list(map(int, row.split(","))) for row in text[2:-2].split("],[")])
    is_list = isinstance(spelling, list | tuple) and spelling and isinstance(spelling[0], str)
    is_sympy = type(spelling).__module__.startswith("sympy.liealgebras")
    is_sage = hasattr(spelling, "is_affine") and not hasattr(spelling, "nrows")
    is_name = is_list or is_sympy or is_sage or isinstance(spelling, Cartan | AffineType)
    return None if is_name else _square(spelling)


def _read(spelling: Any) -> Cartan | AffineType:
    if (matrix := matrix_in(spelling)) is not None:
        return of_matrix(matrix)
    if isinstance(spelling, Cartan | AffineType):
        return spelling
    if isinstance(spelling, str):
        return _from_text(spelling)
    if type(spelling).__module__.startswith("sympy.liealgebras"):
        # By name only: SymPy's matrices are transposed, and its types all compare equal.
        named = getattr(spelling, "cartan_type", spelling)
        return of_type(named.series, int(named.n))
    if hasattr(spelling, "is_affine"):
        return _from_text(repr(spelling))  # SageMath prints ['C', 3, 1]
    if len(spelling) not in (2, 3):
        raise _unknown(spelling)
    rank = check_limit(as_integer(spelling[1], "the rank"), MAX_RANK, "the rank")
    twist = as_integer(spelling[2], "the twist") if len(spelling) == 3 else 1
    return _named(spelling, spelling[0].strip().upper(), rank, check_limit(twist, 9, "a twist"))


def _plain_text(original: str) -> str:
    if len(original) > 10 * MAX_RANK**2:
        raise _unknown(original)
    text = re.sub("([\u2070-\u207f\xb9\xb2\xb3]+)", r"^\1", original)  # superscripts
    return _DECORATION.sub("", unicodedata.normalize("NFKC", text)).upper()


def says_affine(spelling: Any) -> bool:
    """Return whether the name of a type has the twist 1 or a hat, which `affine_type` ignores."""
    if hasattr(spelling, "is_affine"):
        return bool(spelling.is_affine())
    if not isinstance(spelling, str):
        return isinstance(spelling, list | tuple) and len(spelling) == 3
    return "hat" in spelling or bool(_TWIST_ONE.search(_plain_text(spelling)))


def _from_text(original: str) -> Cartan | AffineType:
    text = _plain_text(original)
    if match := _TWIST_FIRST.fullmatch(text):
        text = match[1] + match[3] + match[2]
    if match := _DYNKIN.fullmatch(text):
        twist = match[3] or match[4] or "1"
        if not match[5] or twist != "1":
            return _named(original, match[1], _number(match[2]), int(twist), bool(match[5]))
    if (match := _LIST.fullmatch(text)) and (match[3] or not match[4]):
        return _named(original, match[1], _number(match[2]), int(match[3] or 1), bool(match[4]))
    if text == _SAGE_TRIALITY:
        return twisted_type("D", 4, 3)
    if match := _CLASSICAL.fullmatch(text):
        return _classical(match[1], _number(match[2] or match[3]))
    raise _unknown(original)


def _classical(family: str, size: int) -> Cartan:
    """Return the type of sl, su, so or sp, by the size of its matrices."""
    if family in ("SL", "SU"):
        return of_type("A", size - 1)
    if family == "SO":
        return of_type("B" if size % 2 else "D", size // 2)
    if size % 2:
        raise QCharError(f"there is no algebra sp{size}; C_n is sp(2n), so C3 is sp6")
    return of_type("C", size // 2)


def _number(digits: str) -> int:
    return int(digits.lstrip("0")[:12] or 0)  # twelve digits are past every limit already


def _named(
    spelling: object, letter: str, rank: int, twist: int, dual: bool = False
) -> Cartan | AffineType:
    """SageMath calls A_2n^(2) BC_n, and each other twisted type the dual of an untwisted one."""
    if letter == "BC" and twist == 2:
        letter, rank = "A", 2 * rank
    if len(letter) != 1:
        raise _unknown(spelling)
    if twist != 1:
        return twisted_type(letter, rank, twist, dual)
    if not dual:
        return of_type(letter, rank)
    if letter in "BC":
        return twisted_type(*(("A", 2 * rank - 1) if letter == "B" else ("D", rank + 1)), 2)
    if (letter, rank) == ("F", 4):
        return twisted_type("E", 6, 2)
    raise QCharError(
        f"the nodes of the twisted type {excerpt(spelling)} are not in Kac's order; name it as one "
        f"of {TWISTED_TYPES}"
    )


def _square(matrix: Any) -> IntegerMatrix:
    try:
        rows = matrix.tolist() if hasattr(matrix, "tolist") else list(matrix)
        check_limit(len(rows), MAX_RANK, "the rank")
        rows = [list(row) for row in rows]
    except TypeError:
        raise _unknown(matrix) from None
    if not rows or any(len(row) != len(rows) for row in rows):
        raise QCharError(f"a Cartan matrix is square and not empty, unlike {excerpt(matrix)}")
    name = "an entry of a Cartan matrix"
    return tuple(tuple(as_integer(entry, name) for entry in row) for row in rows)


def _unknown(spelling: object) -> QCharError:
    return QCharError(
        f"unknown type {excerpt(spelling)}; give a Cartan matrix, or a name such as 'C3' among "
        f"{KNOWN_TYPES}, or a twisted one among {TWISTED_TYPES}"
    )
