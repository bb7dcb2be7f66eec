"""The head of a product that no rule covers, from its maps onto simple modules.

A composition factor L occurs dim Hom(product, L) times in the head. Over Q(q) that count is the
answer, but its equations swell. A larger product is built at one rational q, which gives bounds.

- From above. A basis of the generic maps can be chosen to stay independent at that q. So each L
  occurs in the generic head at most as often as it does there.
- From below. If X maps onto L and Y onto M, then X (x) Y maps onto the head of L (x) M. So each way
  to put brackets into the product gives a summand of its head, by the rule for two factors.

The head is not 0, so an upper bound with one summand is the head. So is one that the lower bound
meets. Otherwise it is a conjecture that the chosen q is like the generic one.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from itertools import product

from flint import fmpq

from qchar_sym.engine.cluster.proofs import prime_factors
from qchar_sym.engine.fields.field import Field
from qchar_sym.engine.intertwiners.maps import Tensor, blocks_of_maps
from qchar_sym.engine.monomial import ONE, Monomial, Terms, at_origin, lowest_position, product_of
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes import heads
from qchar_sym.engine.routes.building import LARGEST_PRODUCT, generators_of, is_small
from qchar_sym.engine.routes.coverage import of_folding
from qchar_sym.engine.routes.question import Answer, Question, grounds_of
from qchar_sym.errors import InternalError, QCharError, TooLargeError
from qchar_sym.grounds import catalogue
from qchar_sym.root_system.chevalley import Nodes

# The most highest vectors of one weight. The time grows far more with them than with the dimension.
_MOST_OVER_Q, _MOST_AT_A_VALUE = 15, 50
_LARGEST_AT_A_VALUE = 50_000  # the dimension


def if_small(factors: Question[Terms], part: Character) -> Answer[Terms] | None:
    """Count the maps over Q(q), unless the product is too large for that."""
    counted = _counted(factors, part, Field(part.ring.affine), LARGEST_PRODUCT, _MOST_OVER_Q)
    return counted and Answer(counted.value, (catalogue.MAPS, *counted.grounds))


def at_rational_q(factors: Question[Terms], part: Character) -> Answer[Terms]:
    """Count the maps at one value of q, and say how surely they give the generic head."""
    affine = part.ring.affine
    value = 4 if Nodes(affine).has_special_node else 2  # A_2n^(2) needs the square root of q
    field = Field(affine, fmpq(value))
    counted = _counted(factors, part, field, _LARGEST_AT_A_VALUE, _MOST_AT_A_VALUE)
    if counted is None:
        raise QCharError(
            "the head or the socle of this product is not known: the rule needs a normal "
            "sequence, in which all factors but the first or the last are known to be real; even "
            "the head of a product of two imaginary modules need not be simple. The product is too "
            "large to build its matrices unasked; composition_factors() gives the simple modules "
            "in it, and homomorphisms of representation(q=2) tells which lie in the head or the "
            "socle"
        )
    upper, grounds = counted.value, (catalogue.MAPS_AT_A_VALUE, *counted.grounds)
    if sum(upper.values()) == 1:
        return Answer(upper, grounds)
    lower = simple_quotients(part.ring, part.factors)
    if not lower.keys() <= upper.keys():
        raise InternalError("a simple quotient of a product is not in its head")
    if upper == dict.fromkeys(lower, 1):
        return Answer(upper, grounds + grounds_of(lower.values()))
    return Answer(upper, (catalogue.GENERIC_VALUE, *grounds))


def simple_quotients(ring: Ring, factors: Sequence[Monomial]) -> dict[Monomial, Answer[Monomial]]:
    """Return the summands of the head of a product that some way to put brackets shows."""

    @cache
    def head_of(left: Monomial, right: Monomial) -> Answer[Terms] | None:
        if not (left and right):
            return Answer({left or right: 1}, ())
        pair = Character(ring, [left, right])
        with suppress(TooLargeError):
            return heads.if_cyclic(pair) or heads.if_normal(heads.pair_by_mutation, pair)
        return None

    @cache
    def between(start: int, end: int) -> dict[Monomial, Answer[Monomial]]:
        if end - start == 1:
            return {factors[start]: Answer(factors[start], ())}
        found: dict[Monomial, Answer[Monomial]] = {}
        for cut in range(start + 1, end):
            for left, right in product(between(start, cut).values(), between(cut, end).values()):
                if head := head_of(left.value, right.value):
                    (top,) = head.value
                    found.setdefault(top, Answer(top, grounds_of([left, right, head])))
        return found

    return between(0, len(factors))


def _counted(
    factors: Question[Terms], part: Character, field: Field, dimension: int, vectors: int
) -> Answer[Terms] | None:
    """Count the maps onto each factor. None past a dimension, or so many highest vectors."""
    ring, start = part.ring, lowest_position(product_of(part.factors))
    primes: list[Monomial] = []

    def built(modules: Sequence[Monomial]) -> Tensor:
        """Build from prime factors, whose spaces are far smaller than those of their product."""
        pieces = [p for m in modules for p in prime_factors(ring, m).elements()] or [ONE]
        shifts = [field.power(lowest_position(m) - start if m else 0) for m in pieces]
        primes.extend(pieces)
        return Tensor(generators_of(ring, field, list(map(at_origin, pieces))), field, shifts)

    if not is_small(ring, part.factors, dimension):
        return None
    whole = built(part.factors)
    if max(whole.over_q.sizes.values()) > vectors:
        return None
    candidates, grounds = factors.answer(part)
    head = {m: n for m in candidates if (n := len(blocks_of_maps(whole, built([m]))))}
    if not head or any(n > candidates[m] for m, n in head.items()):
        raise InternalError("the maps from a product do not fit its composition factors")
    return Answer(head, (*grounds, catalogue.CLUSTER_MONOMIALS, *of_folding(ring, primes)))
