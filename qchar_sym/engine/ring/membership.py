"""Whether a Laurent polynomial is in the image of chi_q, or is a truncation of such an element."""

from collections.abc import Iterator, Sequence
from functools import partial
from heapq import heapify, heappop, heappush, merge
from itertools import groupby
from typing import NamedTuple

from qchar_sym.engine.laurent import at_one
from qchar_sym.engine.monomial import (
    Monomial,
    Terms,
    height,
    highest_first,
    is_dominant,
    is_i_dominant,
    order_key,
    terms_at_one,
)
from qchar_sym.engine.ring.character import is_within
from qchar_sym.engine.ring.combination import Combination
from qchar_sym.engine.ring.products import Ring
from qchar_sym.engine.sl2 import sl2_expansion
from qchar_sym.root_system.cartan import Cartan


class Obstruction(NamedTuple):
    """A monomial, and the coefficient that the higher monomials demand for it."""

    monomial: Monomial
    coefficient: int
    node: int | None = None  # the one whose expansions demand it


def obstruction(cartan: Cartan, terms: Terms) -> Obstruction | None:
    """The highest monomial that shows `terms` to be no q-character.

    It is one exactly if, for each node i, it is a combination of i-expansions of i-dominant
    monomials.
    """
    nodes = sorted({i for monomial in terms for i, _, _ in monomial})
    parts = (part for node in nodes for part in sl2_components(cartan, terms, node))
    found = (part for part in parts if isinstance(part, Obstruction))
    return max(found, key=lambda witness: height(cartan, witness.monomial), default=None)


def truncated_factors(ring: Ring, terms: Terms, ceilings: Sequence[int]) -> Terms | Obstruction:
    """The simple modules whose truncated characters add up to `terms`, or why there are none."""

    def kept(part: Terms) -> Terms:
        return {m: n for m, n in part.items() if is_dominant(m) and is_within(m, ceilings)}

    key = partial(order_key, ring.cartan)

    _, multiples = ring.kazhdan_lusztig.peel(
        kept(terms), lambda n: n, lambda m: kept(ring.simple(m))
    )
    factors = terms_at_one(multiples)
    right = ((key(m), at_one(n)) for m, n in Combination(ring, factors, ()).terms(ceilings))
    given = ((key(m), 0) for m in highest_first(ring.cartan, terms))
    for (_, monomial), group in groupby(merge(right, given), key=lambda pair: pair[0]):
        if (coefficient := sum(n for _, n in group)) != terms.get(monomial, 0):
            return Obstruction(monomial, coefficient)
    return factors


def sl2_components(cartan: Cartan, terms: Terms, node: int) -> Iterator[Terms | Obstruction]:
    """Peel off i-expansions from the top, until a monomial cannot be accounted for."""
    left = {m: c for m, c in terms.items() if any(i == node for i, _, _ in m)}
    queue = [order_key(cartan, monomial) for monomial in left]
    heapify(queue)
    while queue:
        _, monomial = heappop(queue)
        if not (multiple := left[monomial]):
            continue
        if not is_i_dominant(monomial, node):
            yield Obstruction(monomial, terms.get(monomial, 0) - multiple, node)
            return
        yield (expansion := sl2_expansion(cartan, monomial, node))
        for lower, coefficient in expansion.items():
            if lower not in left:
                heappush(queue, order_key(cartan, lower))
            left[lower] = left.get(lower, 0) - multiple * coefficient
