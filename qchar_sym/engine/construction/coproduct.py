"""The Chevalley generators on a tensor product, by the coproduct

    e -> e (x) 1 + K (x) e,        f -> f (x) K^-1 + 1 (x) f,        K -> K (x) K.

So e acts on each factor in turn, with K on all factors to its left, and f with K^-1 on all factors
to its right. The basis is in Kronecker's order: the pair (a, b) has the number a * dim W + b.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from operator import add
from typing import TypeVar

from qchar_sym.engine.construction.generators import RAISING, Generators
from qchar_sym.engine.fields.sparse import Matrix, entries

Value = TypeVar("Value")


def on_product(
    values: Iterable[Sequence[Value]], join: Callable[[Value, Value], Value]
) -> list[Value]:
    """Return a value for each basis vector of a product, from those for each factor."""
    found, *others = values
    for own in others:
        found = [join(before, last) for before in found for last in own]
    return list(found)


def exponents_of_k(factors: Sequence[Generators], node: int) -> list[int]:
    """The power of q by which K_i acts on each basis vector of a product."""
    return on_product([[0], *([k[node] for k in factor.exponents] for factor in factors)], add)


def coproduct_term(factors: Sequence[Generators], place: int, sign: int, node: int) -> Matrix:
    """The term of e_i or f_i that acts on the factor at `place`. No two terms share an entry."""
    acting = factors[place]
    matrix, size = acting.chevalley(sign, node), len(acting.basis)
    if len(factors) == 1:
        return matrix
    left, right = exponents_of_k(factors[:place], node), exponents_of_k(factors[place + 1 :], node)
    found: Matrix = {}
    for row, column, value in entries(matrix):
        times_power = cache(lambda exponent, value=value: value * acting.field.power(exponent))
        for a, before in enumerate(left):
            for b, after in enumerate(right):
                image = found.setdefault((a * size + column) * len(right) + b, {})
                entry = times_power(before if sign == RAISING else -after)
                image[(a * size + row) * len(right) + b] = entry
    return found
