"""Twisted types, each seen as its untwisted parent of type A, D or E with the nodes folded."""

from dataclasses import dataclass
from functools import cached_property

from qchar_sym.errors import QCharError
from qchar_sym.limits import MAX_RANK, check_limit
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.cartan import Cartan, Weight, of_type

TWISTED_TYPES = "A_N^(2) (N>=2), D_N^(2) (N>=3), E6^(2) and D4^(3)"


@dataclass(frozen=True)
class TwistedType(AffineType):
    """X_N^(r). A user's node is an orbit of the parent's nodes; it is *fixed* if that is one node.

    The nodes are numbered as in Kac's book. A_2n^(2) restricts to C_n, or with `to_b` to B_n.
    """

    twist: int
    to_b: bool = False

    has_category_o = False

    @property
    def order(self) -> int:
        return self.twist

    @property
    def name(self) -> str:
        return f"{self.cartan.name}^({self.twist})"

    @property
    def spelling(self) -> str:
        return f"{self.name}*" if self.to_b else self.name

    @cached_property
    def orbits(self) -> tuple[tuple[int, ...], ...]:
        """The parent's nodes, in the order in which the automorphism moves them."""
        size = self.cartan.rank
        if self.twist == 3:
            return (0, 2, 3), (1,)
        if self.cartan.letter == "E":
            return (0, 5), (2, 4), (3,), (1,)
        if self.cartan.letter == "D":
            return *((i,) for i in range(size - 2)), (size - 2, size - 1)
        return tuple(tuple(sorted({i, size - 1 - i})) for i in range((size + 1) // 2))

    @property
    def subalgebra(self) -> str:
        letter = {"A": "B" if self.to_b else "C", "D": "B", "E": "F"}[self.cartan.letter]
        return f"{'G' if self.twist == 3 else letter}{len(self.orbits)}"

    @cached_property
    def classical(self) -> Cartan:
        if self.subalgebra == "F4":
            return Cartan("F", (3, 2, 1, 0))
        rank = len(self.orbits)
        return of_type(self.subalgebra[0] if rank > 1 else "A", rank)

    def power(self, node: int) -> int:
        return self.twist // len(self.orbits[node])

    def fold(self, weight: Weight) -> Weight:
        return self.of_exponents(tuple([sum([weight[j] for j in orbit]) for orbit in self.orbits]))

    def of_exponents(self, exponents: Weight) -> Weight:
        return (*exponents[:-1], 2 * exponents[-1]) if self.to_b else exponents

    def ceilings(self, exponents: list[int]) -> tuple[int, ...]:
        nodes = (self.places[j][0] for j in range(self.cartan.rank))
        return tuple(exponents[i] // self.power(i) for i in nodes)


def twisted_type(letter: str, size: int, twist: int, to_b: bool = False) -> TwistedType:
    check_limit(size, MAX_RANK, "the rank")
    least = {"A": 2, "D": 3}.get(letter, MAX_RANK + 1)
    if not ((twist == 2 and size >= least) or (letter, size, twist) in (("E", 6, 2), ("D", 4, 3))):
        raise QCharError(
            f"there is no type {letter}{size}^({twist}); the twisted types are {TWISTED_TYPES}"
        )
    if to_b and (letter != "A" or size % 2):
        raise QCharError(
            f"only A_2n^(2) has a second subalgebra, and {letter}{size}^({twist}) has not"
        )
    return TwistedType(of_type(letter, size), twist, to_b)
