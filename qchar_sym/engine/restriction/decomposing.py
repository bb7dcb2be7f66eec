"""Decompose a product of polynomials in KR modules.

The fermionic formula decomposes each term. A KR module X with few weights is *light*: multiplying
by it costs less than carrying it through that formula. The rule of Brauer and Klimyk does so,

    V(lambda) X = sum over the weights mu of X of sign(w) V(w(lambda + mu + rho) - rho),

where w makes lambda + mu + rho dominant, and a term on a wall is 0. Horner's scheme
a + X (b + X (c + ...)) takes out the light modules, one at a time.

A module of a twisted type gets its decomposition from that of its untwisted parent.
Folding the character folds its weights: the coordinate at a twisted node is the sum of the parent's
coordinates over that orbit. So Freudenthal's formula lists the parent's weights, these are folded,
and the rule of Brauer and Klimyk splits the result for the twisted type's own Lie algebra.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache

from qchar_sym.engine.monomial import ONE, Terms, degree, divide
from qchar_sym.engine.restriction.expansion import multiply_within_budget
from qchar_sym.engine.restriction.fermionic import fermionic
from qchar_sym.engine.ring import Ring
from qchar_sym.errors import InternalError
from qchar_sym.limits import MAX_FOLDED_WEIGHTS, check_limit
from qchar_sym.root_system import weyl
from qchar_sym.root_system.cartan import Weight
from qchar_sym.root_system.decomposition import tensor
from qchar_sym.root_system.multiplicities import dominant_multiplicities
from qchar_sym.root_system.weyl import Watcher

Components = dict[Weight, int]

_MOST_WEIGHTS = 250_000


def decompose(ring: Ring, polynomials: Sequence[Terms], breadth: int) -> Components:
    """Decompose a product of polynomials in KR modules, with about `breadth` components."""
    with ring.engine.watched("decomposition") as watch:
        horner = _Horner(ring, min(_MOST_WEIGHTS, breadth**2 // 4), watch)
        base, operators = {ONE: 1}, []
        for polynomial in polynomials:
            if len(polynomials) > 1 and horner.is_light(polynomial):
                operators.append(polynomial)
            else:
                base = multiply_within_budget(ring, base, polynomial)
        components = horner.apply(base, None)
        for polynomial in sorted(operators, key=lambda p: -max(map(degree, p))):
            components = horner.apply(polynomial, components)
    if min(components.values()) < 0:
        raise InternalError("a component has a negative multiplicity")
    return components


class _Horner:
    """Horner's scheme, for which a KR module with at most `most_weights` weights is light."""

    def __init__(self, ring: Ring, most_weights: int, watch: Watcher) -> None:
        self._engine = ring.engine
        self._cartan = ring.cartan
        self._most = most_weights
        self._watch = watch
        self._size = cache(self._count_weights)
        self._weights = cache(self._find_weights)

    def is_light(self, polynomial: Terms) -> bool:
        return all(self._size(a, k) <= self._most for m in polynomial for a, k, _ in m)

    def apply(self, polynomial: Terms, operand: Components | None) -> Components:
        """Return the polynomial times `operand`, if all of it is light; or by itself, for None."""
        total: Counter[Weight] = Counter()
        while light := self._lightest(polynomial, 1 if operand is None else 0):
            by_power: dict[int, Terms] = {}
            for m, coefficient in polynomial.items():
                e = next((e for a, k, e in m if (a, k) == light), 0)
                if operand is None and e == degree(m):
                    e -= 1  # the fermionic formula takes one factor for next to nothing
                by_power.setdefault(max(e, 0), {})[divide(m, ((*light, e),)) if e > 0 else m] = (
                    coefficient
                )
            partial: Counter[Weight] = Counter()
            for e in range(max(by_power), 0, -1):
                partial.update(self.apply(by_power[e], operand) if e in by_power else {})
                partial = Counter(self._times(partial, light))
            total.update(partial)
            polynomial = by_power.get(0, {})
        if operand is None:
            total.update(fermionic(self._engine, polynomial))
        elif polynomial:
            total.update({weight: polynomial[ONE] * n for weight, n in operand.items()})
        return weyl.highest_first(self._cartan, total)

    def _times(self, components: Components, light: tuple[int, int]) -> Components:
        """Multiply by the KR module (node, length), with the rule of Brauer and Klimyk."""
        weights = self._weights(*light)
        self._engine.effort.spend(len(components) * len(weights) // 2)
        return tensor(self._cartan, components, weights, self._watch)

    def _lightest(self, polynomial: Terms, spared: int) -> tuple[int, int] | None:
        """Terms of degree up to `spared` need no more taken out."""
        factors = {(a, k) for m in polynomial if degree(m) > spared for a, k, _ in m}
        size, lightest = min(((self._size(*f), f) for f in factors), default=(0, None))
        return lightest if size <= self._most else None

    def _count_weights(self, node: int, length: int) -> int:
        """Return the number of weights of a KR module, counted only until it is too many."""
        highest = self._cartan.fundamental_weight(node, length)
        return weyl.number_of_weights(self._cartan, [highest], self._most)

    def _find_weights(self, node: int, length: int) -> Components:
        components = fermionic(self._engine, {((node, length, 1),): 1})
        return weyl.all_weights(self._cartan, dominant_multiplicities(self._cartan, components))


def check_foldable(ring: Ring, highest: Weight) -> None:
    """Refuse a highest weight of the parent that has too many weights below it to list."""
    with ring.engine.watched("counting weights") as watch:
        count = weyl.number_of_weights(ring.cartan, [highest], MAX_FOLDED_WEIGHTS, watch)
    name = "dimension() can still be asked, but the number of weights to fold for a decomposition"
    check_limit(count, MAX_FOLDED_WEIGHTS, name)


def folded(ring: Ring, components: Components) -> Components:
    """The parent's components do not fold to components, but its weights fold to weights."""
    affine = ring.affine
    weights: Counter[Weight] = Counter()
    with ring.engine.watched("folding") as watch:
        for dominant, count in dominant_multiplicities(
            ring.cartan, components, None, watch
        ).items():
            ring.engine.effort.spend(10 * weyl.orbit_size(ring.cartan, dominant))
            for weight, _ in weyl.orbit(ring.cartan, dominant):
                weights[affine.fold(weight)] += count
            watch(3 * len(weights))
        found = tensor(affine.classical, {(0,) * affine.classical.rank: 1}, weights, watch)
    if min(found.values()) < 0:
        raise InternalError("a folded component has a negative multiplicity")
    return found
