"""The factors of a simple module that its smallest seed shows, without any polynomial.

Each component of the support gives one factor. Its g-vector is g on the component. At each other
vertex j, it is the least exponent that leaves no negative power of z_j in z^g F(y). The powers of
the z that are left over are real prime factors. That such a g-vector belongs to a simple module is
not argued, so it is checked: the monomial must be dominant, and have the f of the component.

Where the entries B[k]_j of the component have one sign, that least exponent comes from the term 1
or the term y^f. Otherwise it is found by trial: z_j divides a module exactly if the g-vector with
one z_j less belongs to a dominant monomial, whose module has the same f.

The module of a Kronecker component is prime. If that of a wild component is M (x) N, then g on the
component splits into two vectors that are not 0 and pass the test of `signs`. If no split passes,
it is prime. All of this is a deduction.

In type D4, Y(2, 0) Y(2, 4) Y(3, 5) has one component, and one variable that is left over:

>>> from qchar_sym.engine.smallest.seed import smallest_seed
>>> ring = QuantumAffineAlgebra("D4")._ring
>>> seed = smallest_seed(ring, ((1, 0, 1), (1, 4, 1), (2, 5, 1)))
>>> [constituent.highest for constituent in constituents(ring, seed)]
[((1, 0, 1), (1, 4, 1)), ((2, 5, 1),)]
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from qchar_sym.engine.cluster.mutation import exponents
from qchar_sym.engine.cluster.window import Exponents
from qchar_sym.engine.monomial import Monomial, divide, is_dominant, power, product_of
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.smallest.polynomials import Component, components_of
from qchar_sym.engine.smallest.seed import SmallSeed
from qchar_sym.engine.smallest.signs import passing_splits
from qchar_sym.errors import InternalError


class Constituent(NamedTuple):
    """A factor, with its multiplicity. One without a component is a variable of the seed."""

    highest: Monomial
    multiplicity: int
    component: Component | None


def constituents(ring: Ring, seed: SmallSeed) -> list[Constituent]:
    (module,) = seed.modules
    left, found = Counter(module.g), []
    for component in components_of(seed.columns, module):
        g = component.g | _least_exponents(ring, seed, component)
        if _f_of(ring, seed, g) != component.f:
            raise InternalError("a component of a smallest seed gives no module with its f-vector")
        found.append(Constituent(seed.monomial(ring.engine, g), 1, component))
        left.subtract(g)
    found += [
        Constituent(seed.monomial(ring.engine, {j: 1}), n, None) for j, n in left.items() if n
    ]
    whole = product_of(
        power(constituent.highest, constituent.multiplicity) for constituent in found
    )
    are_modules = min(left.values()) >= 0 and all(
        is_dominant(constituent.highest) for constituent in found
    )
    if not are_modules or whole != seed.monomial(ring.engine, module.g):
        raise InternalError("the factors in a smallest seed do not multiply to the module")
    return found


def possible_splits(
    ring: Ring, seed: SmallSeed, constituent: Constituent
) -> Iterator[tuple[Monomial, Monomial]]:
    """Each pair of modules whose product the test by signs cannot tell from a wild constituent."""
    if (component := constituent.component) is None or not component.is_wild:
        return
    for g in passing_splits(ring.engine.effort, component.columns, component.g):
        if (factor := _without_variables(ring, seed, component, g)) is not None:
            rest = divide(constituent.highest, factor)
            if is_dominant(rest):
                yield factor, rest


def _least_exponents(ring: Ring, seed: SmallSeed, component: Component) -> Exponents:
    """Return the g-vector of the module of a component, at the vertices outside it."""
    top = exponents(component.columns, component.f)
    entries = [entry for column in component.columns.values() for entry in column.items()]
    rising = {j for j, b in entries if b > 0}
    falling = {j for j, b in entries if b < 0 and j not in component.columns}
    g = component.g | {
        j: seed.modules[0].g.get(j, 0) if j in rising else -top.get(j, 0) for j in falling
    }
    for j in falling & rising:
        while g[j] > max(0, -top.get(j, 0)) and _f_of(ring, seed, g | {j: g[j] - 1}) == component.f:
            g[j] -= 1
    return {j: g[j] for j in falling if g[j]}


def _without_variables(
    ring: Ring, seed: SmallSeed, component: Component, g: Exponents
) -> Monomial | None:
    """Return the module that has this g on the component, and no variable outside it as a factor.

    None if its f does not fit below that of the component, as the f of a factor must.
    """
    outside = {j: n for j, n in seed.modules[0].g.items() if j not in seed.columns}
    f = _f_of(ring, seed, g | outside)
    if f is None or any(n > component.f.get(k, 0) for k, n in f.items()):
        return None
    return seed.monomial(
        ring.engine, g | _least_exponents(ring, seed, component._replace(g=g, f=f))
    )


def _f_of(ring: Ring, seed: SmallSeed, g: Exponents) -> Exponents | None:
    """Return the f-vector of the simple module with this g-vector, or None if there is none."""
    highest = seed.monomial(ring.engine, g)
    return seed.degrees(ring.engine, highest).f if is_dominant(highest) else None
