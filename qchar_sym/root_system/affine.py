"""The type of an algebra as users see it, apart from the Cartan data that the engine runs on."""

from dataclasses import dataclass

from qchar_sym.root_system.cartan import Cartan, Weight


@dataclass(frozen=True)
class AffineType:
    """An untwisted type, whose nodes and weights are the engine's own."""

    cartan: Cartan

    @property
    def classical(self) -> Cartan:
        """The Lie algebra that modules are restricted to. Its nodes are the user's."""
        return self.cartan

    @property
    def name(self) -> str:
        return self.cartan.name

    @property
    def spelling(self) -> str | list[list[int]]:
        """The name, or the matrix if the name would lose the order of the nodes."""
        return list(map(list, self.cartan.matrix)) if self.cartan.is_renumbered else self.name

    def index(self, node: object) -> int:
        """Turn a user's node, which counts from 1, into an index."""
        return self.classical.index(node, self.name)

    def fold(self, weight: Weight) -> Weight:
        """The user's weight for one of the engine."""
        return weight


Nodes = AffineType | Cartan
