"""The value of a matrix of rational functions at numbers, in FLINT's complex balls.

A *ball* is a number with a bound on its error. The precision is doubled until every ball is small
beside the largest entry, so that no cancellation near q = 1 goes unnoticed.

A step of the work may have a pole where the result has none, as happens at roots of unity. Then q
is moved by a tiny amount. The result itself has a pole within rounding of q if an entry is large,
and shrinks by half when q moves by a little more than rounding could have moved it.
"""

import threading
from cmath import isfinite
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

from flint import acb, arb, ctx, fmpq

from qchar_sym.engine.fields.elements import Quadratic
from qchar_sym.engine.fields.sparse import Matrix, Scalar, entries
from qchar_sym.errors import EntryPoleError, QCharError
from qchar_sym.root_system.affine import AffineType

Numbers = dict[tuple[int, int], complex]  # by row and column, without the entries 0

_NEAR_THE_AXIS = 2.0**-44
_TINY_MOVE, _MOVE = 2.0**-90, 2.0**-40
_ACCURACY = 2.0**-60  # beside the largest entry
_LARGE = 1e5  # beside the entry 1 at the top vector
_FIRST_BITS, _MOST_BITS = 256, 2**16


_precision_lock = threading.RLock()


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """All arithmetic with balls needs this. FLINT has one precision, for users and all threads."""
    with _precision_lock, ctx.workprec(bits):
        yield


class Balls:
    """The arithmetic of balls in place of the field of q, so that a matrix is multiplied out."""

    def __init__(self, affine: AffineType, q: acb) -> None:
        self.q, self.one, self.zero = q, acb(1), acb(0)
        self.theta = acb(-1, arb(3).sqrt()) / 2 if affine.order == 3 else square_root(q)
        self._power = cache(q.__pow__)

    def number(self, value: int | fmpq) -> Scalar:
        return acb(arb(value))

    def power(self, exponent: int) -> Scalar:
        return self._power(exponent)

    def lifted(self, element: Scalar) -> Scalar:
        if isinstance(element, fmpq):
            return self.number(element)
        if isinstance(element, Quadratic):
            first = self.lifted(element.a)
            return first + self.lifted(element.b) * self.theta if element.b else first
        return element.numerator(self.q) / element.denominator(self.q)


def rounding_of(bits: int) -> arb:
    """Return the relative error that a short sum of powers of floats with so many bits may have."""
    return arb(2) ** (min(7, bits // 5) - bits)


def square_root(x: acb) -> acb:
    """Return the principal root. Within rounding of the negative axis, it is that of the axis."""
    is_on_the_cut = x.real < 0 and not abs(x.imag) > _NEAR_THE_AXIS * abs(x)
    return acb(0, 1) * (-x).sqrt() if is_on_the_cut else x.sqrt()


def numbers_of(matrix_at: Callable[[float], Matrix], bits_of_q: int) -> Numbers:
    """Round a matrix of balls, which `matrix_at(x)` gives at FLINT's precision and q (1 + x)."""
    found = _accurate(matrix_at, 0.0)
    if max(map(abs, found.values())) > _LARGE:
        moved = _accurate(matrix_at, max(_MOVE, 4 * float(rounding_of(bits_of_q))))
        noise = max(1.0, 1e-10 * max(map(abs, found.values())))
        for place in sorted(found):
            if abs(found[place]) > 2 * abs(moved.get(place, 0)) + noise:
                raise EntryPoleError(place)
    return found


def _accurate(matrix_at: Callable[[float], Matrix], move: float) -> Numbers:
    bits = _FIRST_BITS
    while bits <= _MOST_BITS:
        with working_precision(bits):
            balls = {(i, j): x for i, j, x in entries(matrix_at(move))}
            if not all(x.is_finite() for x in balls.values()):
                move, bits = move or _TINY_MOVE, 2 * bits
            elif (found := _rounded(balls, move > 0)) is not None:
                return found
        bits *= 2
    raise QCharError(f"the entries are still uncertain with {_MOST_BITS:,} bits; use exact values")


def _rounded(balls: dict[tuple[int, int], acb], is_moved: bool) -> Numbers | None:
    """Round the balls, unless they are wide. A part that may be 0 without the move becomes 0."""
    values = {place: (complex(x), float(x.rad())) for place, x in balls.items()}
    for place, (value, _) in values.items():
        if not isfinite(value) and balls[place].rel_accuracy_bits() > 1:
            raise QCharError(f"the entry {place} is too large for a float; use exact values")
    allowed = _ACCURACY * max(abs(value) for value, _ in values.values())
    if not all(radius < allowed for _, radius in values.values()):
        return None
    found = {}
    for place, (x, radius) in values.items():
        least = allowed if is_moved else radius
        if number := complex(*(part if abs(part) > least else 0 for part in (x.real, x.imag))):
            found[place] = number + 0  # which turns -0.0 into 0.0
    return found
