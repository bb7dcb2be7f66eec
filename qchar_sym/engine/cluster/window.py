"""The first seed of a window of positions, and the g-vector and f-vector of a module in it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from qchar_sym.engine.monomial import Factor, Monomial, Variable, a_exponents, collect, kr_monomial
from qchar_sym.errors import InternalError
from qchar_sym.resources.effort import Effort
from qchar_sym.root_system.cartan import Cartan

Vertex = Variable
Vector = dict[Vertex, int]


class Window(NamedTuple):
    """The pairs (i, k) with first <= k <= last on one sublattice. Nothing is stored for them.

    The variable z(i, k) is the KR module that starts at (i, k) and runs as far right as it can.
    """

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
        return (self.last - vertex[1]) // (2 * self.cartan.symmetrizer[vertex[0]]) + 1

    def variable(self, vertex: Vertex) -> Monomial:
        return kr_monomial(self.cartan, vertex[0], self.length(vertex), vertex[1])

    def g_vector(self, monomial: Monomial | list[Factor]) -> Vector:
        """The exponents of a monomial in the z, by Y(i, k) = z(i, k) / z(i, k + 2 r_i)."""
        g: Vector = {}
        r = self.cartan.symmetrizer
        for i, k, e in monomial:
            g[i, k] = g.get((i, k), 0) + e
            if (following := k + 2 * r[i]) <= self.last:
                g[i, following] = g.get((i, following), 0) - e
        return {vertex: value for vertex, value in g.items() if value}

    def column(self, vertex: Vertex) -> Vector:
        """The column of the exchange matrix: the g-vector of A(i, k - r_i)^-1."""
        i, k = vertex
        centre = k - self.cartan.symmetrizer[i]
        return self.g_vector([(j, centre + step, -e) for j, step, e in self.cartan.a_factors[i]])

    def f_vector(self, highest: Monomial, effort: Effort) -> Vector:
        """The power of each A(i, k - r_i)^-1 in the lowest monomial of the truncated character."""
        counts = a_exponents(self.cartan, highest, self._lowest(highest, effort))
        if counts is None:
            raise InternalError("the lowest monomial of a truncation is not below the highest")
        return {(i, k + self.cartan.symmetrizer[i]): n for (i, k), n in counts.items()}

    def retreat(self, end: int) -> Iterator[Vertex]:
        """The T-system mutations after which the window that stops at `end` is part of the seed.

        Its vertex (i, k) is then found at `moved` of it.
        """
        for k in range(self.last, end, -1):
            for i, r in enumerate(self.cartan.symmetrizer):
                if self.holds((i, k)):
                    right = k + 2 * r * (self.length((i, k)) - 1)
                    for start in range(right, right - k + self.first + 2 * r - 1, -2 * r):
                        yield i, start

    def moved(self, vertex: Vertex, end: int) -> Vertex:
        i, k = vertex
        rounds = self.length(vertex) - self._replace(last=end).length(vertex)
        return i, k + 2 * self.cartan.symmetrizer[i] * rounds

    def _lowest(self, highest: Monomial, effort: Effort) -> Monomial:
        """Carry the highest monomial from the mirror seed to this one, by T-system relations.

        The variables on the way are KR modules, known by their node and their two ends. A relation
        moves one of them a step to the right, and only those that occur are visited.
        """
        r = self.cartan.symmetrizer
        rows: dict[Vertex, dict[int, int]] = defaultdict(dict)  # by (next end, node), then start
        queue: list[Vertex] = []

        def put(i: int, start: int, end: int, exponent: int) -> None:
            if start <= end:
                if (key := (end + 2 * r[i], i)) not in rows:
                    heappush(queue, key)
                rows[key][start] = rows[key].get(start, 0) + exponent

        for i, k, e in highest:
            start = self.first + (k - self.first) % (2 * r[i])
            put(i, start, k, e)
            put(i, start, k - 2 * r[i], -e)
        while queue and queue[0][0] <= self.last:
            end, i = key = heappop(queue)
            row, step = rows.pop(key), 2 * r[i]
            effort.spend(5 * len(row))
            heapify(starts := list(row))
            while starts:
                exponent = row[start := heappop(starts)]
                if exponent:
                    put(i, start + step, end, -exponent)
                if exponent > 0:
                    for string in self._remainder(i, start + r[i], end - r[i]):
                        put(*string, exponent)
                elif exponent < 0:
                    put(i, start, end, exponent)
                    if start + step < end:
                        if start + step not in row:
                            heappush(starts, start + step)
                        row[start + step] = row.get(start + step, 0) + exponent
        exponents: Counter[Vertex] = Counter()
        for (stop, i), row in rows.items():
            for start, exponent in row.items():
                for k in range(start, stop, 2 * r[i]) if exponent else ():
                    exponents[i, k] += exponent
        return collect((i, k, e) for (i, k), e in exponents.items())

    def _remainder(self, i: int, left: int, right: int) -> Iterator[tuple[int, int, int]]:
        """The strings (node, start, end) in the denominator of A(i, left) ... A(i, right)."""
        r = self.cartan.symmetrizer
        for j in self.cartan.neighbours[i]:
            if r[j] <= r[i]:
                overhang = r[i] - r[j]
                yield j, left - overhang, right + overhang
            else:
                for start in range(left, min(left + 2 * r[j], right + 1), 2):
                    yield j, start, right - (right - start) % (2 * r[j])
