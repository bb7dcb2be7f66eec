"""The invariants Lambda and Lambda^infinity of Kashiwara, Kim, Oh and Park (arXiv:1910.08307).

They are defined by the universal R-matrix of two simple modules. With D the right dual,

    Lambda(V, W)          = sum (-1)^k d(V, D^k W) over k >= 0, minus the same over k < 0,
    Lambda^infinity(V, W) = sum (-1)^k d(V, D^k W) over all k.

Each D moves a module by one period, so two blocks interact for only a few k. The second invariant
is additive in both highest monomials. So it needs d for fundamental modules alone, and since it is
the same for W and D^2 W, for only a few of those.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import product

from qchar_sym.engine.monomial import (
    Monomial,
    blocks,
    dual,
    highest_position,
    lowest_position,
    split_position,
)
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes.coverage import of_folding
from qchar_sym.engine.routes.question import Answer, grounds_of
from qchar_sym.engine.routes.verdicts import d_by_blocks
from qchar_sym.grounds import catalogue


def lambda_by_duals(pair: Character) -> Answer[int]:
    ring, (left, right) = pair.ring, pair.factors
    terms = [
        (1 if k >= 0 else -1, found)
        for both in product(blocks(ring.cartan, left), blocks(ring.cartan, right))
        for k, found in _alternating_d(ring, *both)
    ]
    return _total(pair, terms)


def lambda_infinity(pair: Character) -> Answer[int]:
    ring, (left, right) = pair.ring, pair.factors
    counts = Counter[tuple[int, int, int]]()
    for (i, a, e), (j, b, f) in product(left, right):
        if split_position(a)[0] == split_position(b)[0]:
            counts[i, j, (b - a) % (2 * ring.cartan.period)] += e * f
    terms = [
        (count, found)
        for (i, j, distance), count in counts.items()
        for _, found in _alternating_d(ring, ((i, 0, 1),), ((j, distance, 1),))
    ]
    return _total(pair, terms)


def _alternating_d(
    ring: Ring, left: Monomial, right: Monomial
) -> Iterator[tuple[int, Answer[int]]]:
    """Yield k and (-1)^k d(left, D^k right), wherever two blocks are at most a period apart."""
    period = ring.cartan.period
    if split_position(left[0][1])[0] == split_position(right[0][1])[0]:
        first = (lowest_position(left) - highest_position(right)) // period - 1
        last = (highest_position(left) - lowest_position(right)) // period + 1
        for k in range(first, last + 1):
            d, grounds = d_by_blocks(Character(ring, [left, dual(ring.cartan, right, k)]))
            yield k, Answer(-d if k % 2 else d, grounds)


def _total(pair: Character, terms: list[tuple[int, Answer[int]]]) -> Answer[int]:
    grounds = catalogue.LAMBDA, *grounds_of(found for _, found in terms)
    total = sum(multiple * found.value for multiple, found in terms)
    return Answer(total, grounds + of_folding(pair.ring, pair.factors))
