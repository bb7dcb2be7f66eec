"""The first seed of a window of positions, after Hernandez and Leclerc (arXiv:1303.0744).

A *window* holds the pairs (i, k) of one sublattice with first <= k <= last. They are its
*vertices*. The simple modules in these Y(i, k) span a subring of the Grothendieck ring. Dropping
every monomial with a position past `last`, which is called *truncation*, embeds that subring in
the Laurent polynomials in these Y(i, k).

The *variable* at a vertex is the KR module that runs from there as far right as it can,

    z(i, k) = L( Y(i, k) Y(i, k + 2 r_i) Y(i, k + 4 r_i) ... ).

Truncated, its character is its highest monomial alone. So Y(i, k) = z(i, k) / z(i, k + 2 r_i),
where a z past the window is 1, and every monomial in the Y is one in the z. Its exponents there
are its *g-vector*. The g-vector of a simple module is that of its highest monomial.

A vertex is *frozen* if k - 2 r_i < first, and *mutable* otherwise. The exchange matrix B has a
column B[i, k] for each mutable vertex, which is the g-vector of A(i, k - r_i)^-1. On the mutable
vertices B is skew-symmetric, in every type.

In type A2, take m = Y(1, 0) Y(2, 3). Then m = z(1, 0) z(2, 3) / z(1, 2), and
A(1, 1)^-1 = Y(2, 1) / (Y(1, 0) Y(1, 2)) = z(2, 1) / (z(1, 0) z(2, 3)). With nodes from 0:

>>> from qchar_sym.root_system.cartan import of_type
>>> m = ((0, 0, 1), (1, 3, 1))
>>> window = Window.around(of_type("A", 2), m)
>>> window.vertices()
[(0, 0), (1, 1), (0, 2), (1, 3)]
>>> window.g_vector(m)
{(0, 0): 1, (0, 2): -1, (1, 3): 1}
>>> window.column((0, 2))
{(0, 0): -1, (1, 1): 1, (1, 3): -1}
"""

from collections.abc import Iterator
from typing import NamedTuple

from qchar_sym.engine.monomial import Factor, Monomial, Variable, kr_monomial
from qchar_sym.root_system.cartan import Cartan

Vertex = Variable
Exponents = dict[Vertex, int]


class Window(NamedTuple):
    """A window and its first seed. Nothing is stored for a vertex, so it may be very large."""

    cartan: Cartan
    first: int
    last: int
    lattice: int  # the value of (k + parity[i]) mod 2

    @classmethod
    def around(cls, cartan: Cartan, block: Monomial) -> "Window":
        positions = [k for _, k, _ in block]
        lattice = (positions[0] + cartan.parity[block[0][0]]) % 2
        return cls(cartan, min(positions), max(positions), lattice)

    def holds(self, vertex: Vertex) -> bool:
        i, k = vertex
        inside = 0 <= i < self.cartan.rank and self.first <= k <= self.last
        return inside and (k + self.cartan.parity[i]) % 2 == self.lattice

    def vertices(self) -> list[Vertex]:
        pairs = ((i, k) for k in range(self.first, self.last + 1) for i in range(self.cartan.rank))
        return list(filter(self.holds, pairs))

    def is_mutable(self, vertex: Vertex) -> bool:
        return vertex[1] - 2 * self.cartan.symmetrizer[vertex[0]] >= self.first

    def length(self, vertex: Vertex) -> int:
        """Return the number of factors Y of the variable at a vertex."""
        return (self.last - vertex[1]) // (2 * self.cartan.symmetrizer[vertex[0]]) + 1

    def variable(self, vertex: Vertex) -> Monomial:
        return kr_monomial(self.cartan, vertex[0], self.length(vertex), vertex[1])

    def g_vector(self, monomial: Monomial | list[Factor]) -> Exponents:
        """Return the exponents of a monomial in the z, by Y(i, k) = z(i, k) / z(i, k + 2 r_i)."""
        g: Exponents = {}
        r = self.cartan.symmetrizer
        for i, k, e in monomial:
            g[i, k] = g.get((i, k), 0) + e
            if (following := k + 2 * r[i]) <= self.last:
                g[i, following] = g.get((i, following), 0) - e
        return {vertex: value for vertex, value in g.items() if value}

    def column(self, vertex: Vertex) -> Exponents:
        """Return the column of the exchange matrix: the g-vector of A(i, k - r_i)^-1."""
        i, k = vertex
        centre = k - self.cartan.symmetrizer[i]
        return self.g_vector([(j, centre + step, -e) for j, step, e in self.cartan.a_factors[i]])

    def retreat(self, end: int) -> Iterator[Vertex]:
        """The mutations that turn the first seed into one that contains a narrower first seed.

        The narrower window stops at `end`. For each position k past `end`, from the right, T-system
        relations move the modules that end at k one step to the left, the shortest first. The one
        that starts at the left edge cannot move. Afterwards `moved` finds the narrower seed.
        """
        for k in range(self.last, end, -1):
            for i, r in enumerate(self.cartan.symmetrizer):
                if self.holds((i, k)):
                    right = k + 2 * r * (self.length((i, k)) - 1)
                    for start in range(right, right - k + self.first + 2 * r - 1, -2 * r):
                        yield i, start

    def moved(self, vertex: Vertex, end: int) -> Vertex:
        """Return where a vertex of the window that stops at `end` is found after `retreat`."""
        i, k = vertex
        rounds = self.length(vertex) - self._replace(last=end).length(vertex)
        return i, k + 2 * self.cartan.symmetrizer[i] * rounds
