"""The type of an algebra as users see it, apart from the Cartan data that the engine runs on."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from qchar_sym.errors import QCharError
from qchar_sym.root_system.cartan import Cartan, Weight


@dataclass(frozen=True)
class AffineType:
    """An untwisted type, whose nodes and weights are the engine's own."""

    cartan: Cartan

    first = 1  # the user's number of the first node
    has_category_o = True

    @property
    def classical(self) -> Cartan:
        """The Lie algebra that modules are restricted to. Its nodes are the user's."""
        return self.cartan

    @property
    def order(self) -> int:
        """The r of X_N^(r)."""
        return 1

    @cached_property
    def orbits(self) -> tuple[tuple[int, ...], ...]:
        """The engine's nodes that make up each of the user's."""
        return tuple((i,) for i in range(self.cartan.rank))

    @cached_property
    def places(self) -> dict[int, tuple[int, int]]:
        """For each of the engine's nodes, its orbit and its place in it."""
        return {j: (i, s) for i, orbit in enumerate(self.orbits) for s, j in enumerate(orbit)}

    @property
    def name(self) -> str:
        return self.cartan.name

    @property
    def subalgebra(self) -> str:
        """The name of `classical`."""
        return self.classical.name

    @property
    def spelling(self) -> str | list[list[int]]:
        """The name, or the matrix if the name would lose the order of the nodes."""
        return list(map(list, self.cartan.matrix)) if self.cartan.is_renumbered else self.name

    def index(self, node: object) -> int:
        """Turn a user's node, which counts from 1, into an index."""
        return self.classical.index(node, self.name)

    def above(self, nodes: Iterable[int]) -> frozenset[int]:
        """Return the engine's nodes that make up some of the user's."""
        return frozenset(j for i in nodes for j in self.orbits[i])

    def fold(self, weight: Weight) -> Weight:
        """Return the user's weight for one of the engine."""
        return weight

    def of_exponents(self, exponents: Weight) -> Weight:
        """Return the weight of a monomial with this total exponent at each of the user's nodes."""
        return exponents

    def power(self, node: int) -> int:
        """Return the d for which a shift by c multiplies the parameters at a user's node by c^d."""
        return 1

    def ceilings(self, exponents: list[int]) -> tuple[int, ...]:
        """Return the engine's last position at each node, for the user's last exponents of q."""
        return tuple(exponents)

    def of_type_a(self, subject: str) -> Cartan:
        if self.cartan.letter != "A" or self.order > 1:
            raise QCharError(f"{subject} names a module of untwisted type A, not of {self.name}")
        return self.cartan

    def refuse_twist(self, subject: str) -> None:
        """What has no checked twisted meaning must never be answered for the parent."""
        if self.order > 1:
            raise QCharError(
                f"{subject} is not available in the twisted type {self.name}, where it has no "
                f"checked meaning; it is for untwisted types, such as {self.cartan.name}"
            )
