"""The denominator of an R-matrix as papers print it: zeros in order, and conjugate ones joined.

A denominator is a plain SymPy product, so it is known by its shape alone.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import sympy
from sympy.core.function import AppliedUndef

from qchar_sym.errors import QCharError, excerpt
from qchar_sym.vocabulary.parameters import is_q, polar, split_parameter, turned
from qchar_sym.workarounds.evaluation import evaluated

_Bracket = tuple[list[sympy.Expr], int]  # its terms by falling powers of z, and its exponent


class Denominator(NamedTuple):
    z: sympy.Symbol
    factors: list[_Bracket]


@evaluated
def as_denominator(value: object) -> Denominator | None:
    """Read a product of factors z - c q^k. With another name than z, it needs several, and a q."""
    if not isinstance(value, sympy.Add | sympy.Mul | sympy.Pow):
        return None
    powers = [x.args if x.is_Pow else (x, sympy.S.One) for x in sympy.Mul.make_args(value)]
    if not all(
        base.is_Add and len(base.args) == 2 and n.is_Integer and n > 0 for base, n in powers
    ):
        return None
    shared = set.intersection(*(set(base.args) for base, _ in powers))
    names = {x.name: x for x in shared if x.is_Symbol and not is_q(x)}
    has_others = len(powers) > 1 and len(names) == 1 and any(map(is_q, value.free_symbols))
    z = next(iter(names.values())) if has_others else names.get("z")
    if z is None or value.has(AppliedUndef, sympy.Float) or any((x - z).has(z) for x, _ in powers):
        return None
    try:
        return Denominator(z, list(_factors(z, [(z - base, int(n)) for base, n in powers])))
    except QCharError:  # a zero is no spectral parameter
        return None


def _factors(z: sympy.Symbol, zeros: list[tuple[sympy.Expr, int]]) -> Iterator[_Bracket]:
    circles: dict[tuple[bool, str, int, sympy.Expr], Counter[Fraction]] = defaultdict(Counter)
    for zero, n in zeros:
        constant, k, _ = split_parameter(zero)
        size, turn = polar(constant)
        circles[size != 1, excerpt(size, 1_000), k, size * zero / constant][turn] += n
    for key in sorted(circles, key=lambda key: key[:3]):
        yield from _joined(z, key[3], circles[key])


def _joined(z: sympy.Symbol, size: sympy.Expr, turns: Counter[Fraction]) -> Iterator[_Bracket]:
    """The zeros are `size` times roots of unity."""

    def taken(*conjugates: Fraction) -> int:
        n = min(turns[turn % 1] for turn in conjugates)
        turns.subtract({turn % 1: n for turn in conjugates})
        return n

    for order in (3, 2):
        for turn in sorted(turns):
            if n := taken(*(turn + Fraction(s, order) for s in range(order))):
                yield [z**order, -turned(size**order, turn * order)], n
    for turn in (Fraction(0), Fraction(1, 2)):
        if n := taken(turn + Fraction(1, 3), turn + Fraction(2, 3)):
            yield [z**2, turned(size, turn) * z, size**2], n
    yield from (([z, -turned(size, turn)], n) for turn, n in sorted(turns.items()) if n)
