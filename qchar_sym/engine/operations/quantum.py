"""The product of the quantum Grothendieck ring, after Nakajima and Hernandez.

By `division`, any monomial is an endless product m = prod A^-v(m). With the form beta of
`ring.kazhdan_lusztig`, put

    N(m1, m2) = beta(v(m1), m2) - beta(v(m2), m1),        m1 * m2 = t^(N(m1, m2)/2) m1 m2.

Both sums are finite, and N is additive in each argument. Variables of different classes commute.
The twisted product of `ring.kazhdan_lusztig` is this one, over the power of t of the two tops.

In type A2, these are the N(Y(1, 0), Y(1, k)) for k = 0, 2, ..., 12:

>>> from qchar_sym.root_system.cartan import of_type
>>> [commutator(of_type("A", 2), ((0, 0, 1),), ((0, k, 1),)) for k in range(0, 13, 2)]
[0, -1, -1, 2, -1, -1, 2]
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache

from qchar_sym.engine.laurent import from_powers, number_of_powers, powers, t_power
from qchar_sym.engine.monomial import (
    ONE,
    AnyTerms,
    DeformedTerms,
    Factor,
    Monomial,
    add_term,
    multiply,
    multiply_terms,
    split_position,
)
from qchar_sym.engine.operations.division import endless_exponent
from qchar_sym.engine.passes import Engine
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.ring import Product, cover, dominant_pairs
from qchar_sym.limits import MAX_DEGREE, MAX_PRODUCT_PAIRS, check_limit
from qchar_sym.resources.collector import collector_paused
from qchar_sym.resources.progress import Progress
from qchar_sym.root_system.cartan import Cartan


def commutator(cartan: Cartan, left: Monomial, right: Monomial) -> int:
    """Return N(left, right), for which left * right = t^N right * left."""
    return sum(
        [e * f * _of_variables(cartan, i, j, b - a) for i, a, e in left for j, b, f in right]
    )


@lru_cache(maxsize=100_000)
def _of_variables(cartan: Cartan, i: int, j: int, distance: int) -> int:
    """Return N(Y(i, 0), Y(j, distance))."""

    def beta(first: int, second: int, k: int) -> int:
        """Return beta(v(Y(first, 0)), Y(second, k))."""
        r = cartan.symmetrizer[second]
        above, below = (endless_exponent(cartan, first, second, k + s) for s in (r, -r))
        return above - below

    are_related = split_position(distance)[0] == 0
    return beta(i, j, distance) - beta(j, i, -distance) if are_related else 0


@collector_paused()
def product(engine: Engine, left: AnyTerms, right: AnyTerms) -> DeformedTerms:
    """Return left * right. All coefficients are polynomials in the square root of t."""
    sizes = [sum(map(number_of_powers, terms.values())) for terms in (left, right)]
    check_limit(sizes[0] * sizes[1], MAX_PRODUCT_PAIRS, "the number of terms to multiply out")
    partners = [(m, powers(value).items()) for m, value in right.items()]
    factors = list(set().union(*right))

    @cache
    def row(factor: Factor) -> list[int]:
        return [commutator(engine.cartan, (factor,), (other,)) for other in factors]

    found: dict[Monomial, dict[int, int]] = defaultdict(dict)
    with Progress("product", " terms", len(left), engine.progress) as bar:
        for done, (first, value) in enumerate(left.items(), 1):
            columns = zip([0] * len(factors), *map(row, first), strict=True)
            with_factor = dict(zip(factors, map(sum, columns), strict=True)).__getitem__
            own = powers(value).items()
            for second, theirs in partners:
                halves, total = sum(map(with_factor, second)), found[multiply(first, second)]
                for j, a in own:
                    for k, b in theirs:
                        total[halves + j + k] = total.get(halves + j + k, 0) + a * b
            engine.reserve(terms=3 * len(found) + len(factors), length=2 * len(first))
            bar.reach(done)
    largest = max((abs(k) for total in found.values() for k in total), default=0)
    check_limit(largest // 2, MAX_DEGREE, "an exponent of t")
    return {m: value for m, total in found.items() if (value := from_powers(total))}


def dominant_part(ring: Ring, factors: Sequence[Monomial]) -> DeformedTerms:
    """Return the dominant terms of a product of simple (q,t)-characters, in their order.

    It is scaled so that its highest monomial has the coefficient 1, and then has whole powers of t.
    """
    found: DeformedTerms = {ONE: 1}
    for part in ring.split(factors):
        terms = _of_part(ring, part)
        ring.engine.reserve(terms=len(found) * len(terms), length=sum(map(len, factors)))
        found = multiply_terms(found, terms)
    return found


def _of_part(ring: Ring, part: Product) -> DeformedTerms:
    """Take one factor at a time, and of each side only the terms above a dominant monomial."""
    cartan, simple, (top, *others) = ring.cartan, ring.kazhdan_lusztig.simple, part
    found = simple(top)
    for highest in others:
        both, of_tops = multiply(top, highest), commutator(cartan, top, highest)
        right = ring.terms_above(both, highest, simple(highest), None, deformed=True)
        left = ring.terms_above(both, top, found, cover(right), deformed=True)
        top, found = both, {}
        for first, second, m in dominant_pairs(left, right):
            twist = t_power((commutator(cartan, first, second) - of_tops) // 2)
            add_term(found, m, left[first] * right[second] * twist)
    return found
