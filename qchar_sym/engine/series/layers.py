"""The terms of a character down to a depth, which is their number of factors A^-1.

The dominant terms down to a depth fix all terms down to that depth, and the pass gives them. It
uses only the sl2 of each node, so it serves a quantum affinization too. A vector of a simple module
that is not the highest comes from one a depth above. So the dominant monomials of the next depth
are among the m / A, for the m of this depth. The construction finds their coefficients, from the
spaces above them alone. If one is not 0, the pass starts anew with it.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple, cast

from qchar_sym.engine.construction.dominant import coefficients_of
from qchar_sym.engine.construction.spaces import Model, Packing
from qchar_sym.engine.monomial import (
    ONE,
    Monomial,
    Terms,
    add_term,
    collect,
    counts_below,
    is_dominant,
    lowering,
    multiply,
)
from qchar_sym.engine.passes import Engine
from qchar_sym.engine.passes.bounds import Bounds
from qchar_sym.limits import check_terms
from qchar_sym.resources.collector import collector_paused
from qchar_sym.resources.memory import bytes_of_terms, reserve
from qchar_sym.resources.progress import Progress
from qchar_sym.root_system.cartan import Cartan

Layers = list[Terms]  # by depth, from 0 to the last that is not empty

_MOST_TO_PACK = 2_000  # factors in one integer, whose room grows with the square of their number


class Limits(NamedTuple):
    depth: int  # the last one
    max_terms: int | None


def by_pass(engine: Engine, top: Monomial, dominant: Terms, limits: Limits) -> Iterator[Terms]:
    held, bounds = 0, Bounds(depth=limits.depth)
    for _, layer in engine.layers(top, dominant, bounds, max_terms=limits.max_terms):
        if layer:
            engine.reserve(held := held + bytes_of_terms(len(layer), len(layer[0][0])))
            yield cast(Terms, dict(layer))


def by_pass_and_construction(engine: Engine, top: Monomial, model: Model, limits: Limits) -> Layers:
    dominant, settled = {top: 1}, 0  # they are all known down to this depth
    while True:
        layers = []
        for layer in by_pass(engine, top, dominant.copy(), limits):
            layers.append(layer)
            if settled < len(layers) <= limits.depth:
                settled += 1
                targets = sorted(_dominant_below(engine.cartan, layer))
                if targets and (found := coefficients_of(engine, model, top, targets)):
                    dominant |= found
                    break
        else:
            return layers


def _dominant_below(cartan: Cartan, layer: Terms) -> set[Monomial]:
    """To stay dominant, a monomial must hold both Y_i of the A_i that divides it."""
    found, most = set(), max(map(len, cartan.a_factors)) - 2
    for monomial in layer:
        if len([e for _, _, e in monomial if e < 0]) <= most:
            held = {(i, k) for i, k, e in monomial if e > 0}
            for i, k in held:
                if (i, k + 2 * (r := cartan.symmetrizer[i])) in held:
                    found.add(multiply(monomial, lowering(cartan, [(i, k + r, 1)])))
    return set(filter(is_dominant, found))


@collector_paused()
def normalized(cartan: Cartan, top: Monomial, layers: Iterable[Terms]) -> Layers:
    """Write each monomial as the list of its factors A^-1, with the exponents (i, k, v > 0).

    An inverse in a monomial usually shows an A^-1 that leads to it from the layer above.
    """
    packing = Packing()
    code = cache(lambda factor: factor[2] * packing[factor[:2]])

    @cache
    def step(i: int, k: int) -> tuple[int, Monomial]:
        vertex = ((i, k - cartan.symmetrizer[i], 1),)
        return sum(map(code, lowering(cartan, vertex))), vertex

    is_packed = len(top) <= _MOST_TO_PACK
    found: Layers = []
    above: dict[int, Monomial] = {}
    for layer in layers:
        here: dict[int, Monomial] = {}
        for monomial in layer:
            own = sum(map(code, monomial)) if is_packed else len(here)
            for i, k, e in monomial if is_packed else ():
                if e < 0 and (parent := above.get(own - step(i, k)[0])) is not None:
                    here[own] = multiply(parent, step(i, k)[1])
                    break
            else:
                here[own] = collect((*x, v) for x, v in counts_below(cartan, top, monomial).items())
        found.append(dict(zip(here.values(), layer.values(), strict=True)))
        reserve(bytes_of_terms(2 * sum(map(len, found)), len(found)))
        above = here
    return found


@collector_paused()
def product_of_layers(engine: Engine, factors: Iterable[Layers], limits: Limits) -> Layers:
    total, *others = [*factors] or [[{ONE: 1}]]
    with Progress("product", " factors", len(others), engine.progress) as bar:
        for number, other in enumerate(others):
            found: Layers = [{} for _ in range(min(limits.depth + 1, len(total) + len(other) - 1))]
            for n, layer in enumerate(total):
                for first, a in layer.items():
                    for target, terms in zip(found[n:], other, strict=False):
                        for second, b in terms.items():
                            add_term(target, multiply(first, second), a * b)
                    check_terms(count := sum(map(len, found)), limits.max_terms)
                    engine.reserve(terms=count, length=len(first) + len(found))
                    bar.reach(number)
            total = found
    return total


def add_layers(total: Layers, multiple: int, start: int, layers: Iterable[Terms]) -> None:
    """Add a multiple of some layers in place, with the first one at the depth `start`."""
    for depth, layer in enumerate(layers, start):
        total += [{} for _ in range(len(total), depth + 1)]
        for monomial, n in layer.items():
            add_term(total[depth], monomial, multiple * n)
