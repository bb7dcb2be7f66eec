"""A module as a tensor product of simple modules that are each built at the origin.

Multiplying all spectral parameters of a module by c multiplies x_{i,r} by c^r, e_0 by c and f_0 by
1/c. So each *piece* is built with its first parameter at 1, and has a multiplier. A simple module
is one piece, unless it has parameters that are unrelated or very far apart. It is then the product
of its pieces, in any order.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import sympy

from qchar_sym.engine.monomial import (
    Factor,
    Monomial,
    at_origin,
    highest_position,
    is_kr,
    lowest_position,
)
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import MAX_DEGREE, check_limit
from qchar_sym.root_system.affine import AffineType
from qchar_sym.symbolic.frame import Frame
from qchar_sym.workarounds.evaluation import evaluated
from qchar_sym.workarounds.vanishing import vanishes

# A gap of k between two parameters puts polynomials of degree k into the entries.
WIDEST_GAP = 500


class Piece(NamedTuple):
    highest: Monomial  # at the origin
    offset: int  # the position that it came from
    multiplier: sympy.Expr  # the spectral parameter there, at the value of q


@evaluated
def pieces_of(
    affine: AffineType, frame: Frame, factors: Sequence[Monomial], q: sympy.Expr
) -> list[Piece]:
    """Return the pieces of each simple factor, in order. The trivial module is one piece."""
    found = []
    for highest in factors:
        parts = [_piece(frame, part, q) for part in _parts(affine, highest)]
        for first, second in combinations(parts, 2) if q != frame.q else ():
            _check_apart(affine, frame, first, second, q)
        found += parts
    return found or [Piece((), 0, sympy.S.One)]


def check_orthonormal(affine: AffineType, pieces: Sequence[Piece], module: object) -> None:
    if not all(is_kr(affine.cartan, piece.highest) for piece in pieces):
        raise QCharError(
            f"orthonormal=True is for Kirillov-Reshetikhin modules and their tensor products, and "
            f"{excerpt(module, 200)} is not written as one. Any other simple module may have no "
            "invariant symmetric form, or one that is not positive. If its prime_factors() are "
            "Kirillov-Reshetikhin modules, take their product instead"
        )


@evaluated
def have_one_centre(affine: AffineType, pieces: Sequence[Piece], q: sympy.Expr) -> bool:
    """Return whether the strings of some KR modules have the same geometric mean, up to a sign."""
    turns = {affine.places[top[0][0]][1] * 2 % affine.order for top, _, _ in pieces if top}
    squares = {c**2 * q ** highest_position(top) for top, _, c in pieces if top}
    return len(turns) <= 1 and len(squares) <= 1


@evaluated
def ratios_of(pieces: Sequence[Piece]) -> list[sympy.Expr]:
    """Return each multiplier over the first. An R-matrix depends on no more."""
    return [piece.multiplier / pieces[0].multiplier for piece in pieces]


@evaluated
def at_value(symbol: sympy.Expr, value: sympy.Expr, q: sympy.Expr) -> sympy.Expr:
    """Return an expression with the value in place of the symbol q."""
    for power in value.atoms(sympy.Pow) if symbol.is_Symbol and not q.is_Symbol else ():
        if power.exp.is_Integer and power.base.has(symbol):
            check_limit(power.exp.p, MAX_DEGREE, "at a value of q, an exponent of q")
    return value.subs(symbol, q)


def _parts(affine: AffineType, highest: Monomial) -> list[Monomial]:
    parts: list[list[Factor]] = []
    for factor in sorted(highest, key=lambda factor: factor[1]):
        if not parts or factor[1] - parts[-1][-1][1] > max(WIDEST_GAP, affine.cartan.period):
            parts.append([])
        parts[-1].append(factor)
    return [tuple(sorted(part)) for part in parts]


def _piece(frame: Frame, part: Monomial, q: sympy.Expr) -> Piece:
    offset = lowest_position(part)
    return Piece(at_origin(part), offset, at_value(frame.q, frame.parameter(offset), q))


def _check_apart(
    affine: AffineType, frame: Frame, first: Piece, second: Piece, q: sympy.Expr
) -> None:
    """Parameters that are unrelated for generic q may interact at one value, as 1 and 4 do at 2."""
    ratio, period = second.multiplier / first.multiplier, affine.cartan.period
    if ratio.free_symbols - q.free_symbols:
        return
    lowest, highest = -highest_position(second.highest), highest_position(first.highest)
    for k in range(lowest - period, highest + period + 1):
        if vanishes((ratio / q**k) ** affine.order - 1) is not False:
            a, b = (excerpt(frame.parameter(piece.offset)) for piece in (first, second))
            raise QCharError(
                f"the spectral parameters {a} and {b} are unrelated for generic q, but not at "
                f"q = {excerpt(q)}, where the matrices might not be those of a simple module; "
                "write their ratio with a power of q, or take another value of q"
            )
