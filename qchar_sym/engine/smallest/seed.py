"""A seed in which the f-vectors of some modules are small.

The *support* is the set of vertices at which some f is positive, and a *component* is a connected
part of the quiver on it. `cluster.mutation` has the notation, and the rules that carry a vector
from the first seed of the window to this one and back.

In type D4, Y(2, 0) Y(2, 4) has one component, with a double arrow and f = (1, 1):

>>> seed = smallest_seed(QuantumAffineAlgebra("D4")._ring, ((1, 0, 1), (1, 4, 1)))
>>> seed.modules[0].f, seed.columns[1, 2][1, 4]
({(1, 4): 1, (1, 2): 1}, -2)
"""

from collections.abc import Sequence
from typing import NamedTuple

from qchar_sym.engine.cluster.first_f_vector import first_degrees
from qchar_sym.engine.cluster.mutation import Degrees, Mutation, Variables, g_before, walk
from qchar_sym.engine.cluster.proofs import prove
from qchar_sym.engine.cluster.search import descend
from qchar_sym.engine.cluster.window import Exponents, Vertex, Window
from qchar_sym.engine.monomial import Monomial, product_of
from qchar_sym.engine.passes import Engine
from qchar_sym.engine.ring import Ring

Columns = dict[Vertex, Exponents]

_PATIENCE, _LITTLE_PATIENCE = 15, 1  # as `descend` counts it
_KEPT_SEEDS = 50  # for the next question on the same module


class SmallSeed(NamedTuple):
    """The mutations from a first seed, with the columns of the support and the modules."""

    window: Window
    path: list[Mutation]
    columns: Columns
    modules: list[Degrees]

    def read(self, powers: Exponents) -> Monomial:
        return Variables(self.window.cartan, [self.window]).product(powers)

    def monomial(self, engine: Engine, g: Exponents) -> Monomial:
        engine.effort.spend(100 + len(self.path) // 2)
        return self.read(g_before(g, self.path))

    def degrees(self, engine: Engine, highest: Monomial) -> Degrees:
        engine.effort.spend(2 * len(self.path))
        return first_degrees(self.window, highest, engine.effort).after(self.path)

    def descended(self, engine: Engine, module: Degrees) -> "SmallSeed":
        """A small seed of a module whose support lies in this one. Many are asked for at a time."""
        start = self._replace(modules=[module])
        return start.after(engine, descend(self.columns, [module], engine, _LITTLE_PATIENCE))

    def after(self, engine: Engine, mutations: Sequence[Vertex]) -> "SmallSeed":
        engine.effort.spend((15 + 2 * len(self.modules)) * len(mutations))
        columns = self.columns.copy()
        path = list(walk(columns.__getitem__, mutations, columns))
        modules = [module.after(path) for module in self.modules]
        support = sorted({vertex for module in modules for vertex in module.f})
        return SmallSeed(self.window, self.path + path, {k: columns[k] for k in support}, modules)


def smallest_seed(ring: Ring, *modules: Monomial) -> SmallSeed:
    """Find the seed of some modules whose highest monomials multiply to one block."""
    known: dict[tuple[Monomial, ...], SmallSeed] = ring.memo("smallest seeds", _KEPT_SEEDS)
    if modules not in known:
        engine, window = ring.engine, Window.around(ring.cartan, product_of(modules))
        first = [first_degrees(window, highest, engine.effort) for highest in modules]
        seed = SmallSeed(window, [], {k: window.column(k) for m in first for k in m.f}, first)
        # The search for a verdict has far more patience, so its mutations are a good start.
        if len(modules) == 1 and (proof := prove(ring, modules[0])):
            seed = seed.after(engine, proof.mutations)
        known[modules] = seed.after(engine, descend(seed.columns, seed.modules, engine, _PATIENCE))
    return known[modules]
