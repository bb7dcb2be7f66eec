"""Cartan data as integers. Every convention on nodes and roots is fixed here.

Nodes follow Bourbaki, and below the public classes they count from 0.
C_ij = 2(alpha_i, alpha_j)/(alpha_i, alpha_i), so column j is alpha_j in the fundamental weights.
(alpha_i, alpha_i) = 2 r_i with r_i = 1 on short roots, and q_i = q^{r_i}.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from math import lcm
from operator import mul
from typing import Any

from flint import fmpz_mat

from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import MAX_RANK, as_integer, check_limit

Weight = tuple[int, ...]
IntegerMatrix = tuple[tuple[int, ...], ...]

KNOWN_TYPES = "A_n (n>=1), B_n, C_n (n>=2), D_n (n>=3), E6, E7, E8, F4 and G2"
_RANKS = {
    "A": range(1, MAX_RANK + 1),
    "B": range(2, MAX_RANK + 1),
    "C": range(2, MAX_RANK + 1),
    "D": range(3, MAX_RANK + 1),
    "E": range(6, 9),
    "F": range(4, 5),
    "G": range(2, 3),
}


class Symmetrizable:
    """What any symmetrizable Cartan matrix has, whether or not it is of finite type."""

    @cached_property
    def matrix(self) -> IntegerMatrix:
        raise NotImplementedError

    @cached_property
    def rank(self) -> int:
        return len(self.matrix)

    @cached_property
    def neighbours(self) -> tuple[tuple[int, ...], ...]:
        return _neighbours(self.matrix)

    @cached_property
    def simple_roots(self) -> tuple[Weight, ...]:
        return tuple(zip(*self.matrix, strict=True))

    @cached_property
    def component_of(self) -> dict[int, tuple[int, ...]]:
        """For each node, the nodes of its part of the diagram, in order."""
        found: dict[int, tuple[int, ...]] = {}
        for first in (i for i in range(self.rank) if i not in found):
            nodes = [first, *(j for _, j in _spanning_edges(self.neighbours, first))]
            found |= dict.fromkeys(nodes, tuple(sorted(nodes)))
        return found

    @cached_property
    def symmetrizer(self) -> tuple[int, ...]:
        """The least positive integers r_i with r_i C_ij = r_j C_ji."""
        found: dict[int, int] = {}
        for first, *_ in set(self.component_of.values()):
            ratios = {first: Fraction(1)}
            for i, j in _spanning_edges(self.neighbours, first):
                ratios[j] = ratios[i] * self.matrix[i][j] / self.matrix[j][i]
            unit = lcm(*(ratio.denominator for ratio in ratios.values()))
            found |= {i: int(ratio * unit) for i, ratio in ratios.items()}
        return tuple(found[i] for i in range(self.rank))

    @cached_property
    def a_factors(self) -> tuple[tuple[tuple[int, int, int], ...], ...]:
        """For each i, the (j, k, e) with A_{i,a} = prod Y_{j,aq^k}^e.

        A neighbour j divides it by the q_j-string of length -C_ji with the centre a. In a finite
        type that is the paper's formula, since C_ji < -1 only where r_j = 1.
        """
        found, r = [], self.symmetrizer
        for i in range(self.rank):
            factors = [(i, -r[i], 1), (i, r[i], 1)]
            for j in self.neighbours[i]:
                length = -self.matrix[j][i]
                factors += [(j, r[j] * s, -1) for s in range(1 - length, length, 2)]
            found.append(tuple(sorted(factors)))
        return tuple(found)


@dataclass(frozen=True)
class Cartan(Symmetrizable):
    """A Cartan matrix of finite type; Bourbaki's node b is its node ``numbering[b]``."""

    letter: str
    numbering: tuple[int, ...]

    @cached_property
    def transposed(self) -> "Cartan":
        """The dual root system, with the same nodes."""
        return self if self.letter in "ADE" else of_matrix(self.simple_roots)

    @property
    def name(self) -> str:
        return f"{self.letter}{self.rank}"

    @property
    def is_renumbered(self) -> bool:
        return self.numbering != tuple(range(self.rank))

    @cached_property
    def matrix(self) -> IntegerMatrix:
        rank = len(self.numbering)
        rows = [[2 if i == j else 0 for j in range(rank)] for i in range(rank)]
        for short, long, lines in _bonds(self.letter, rank):
            i, j = self.numbering[short], self.numbering[long]
            rows[i][j], rows[j][i] = -lines, -1
        return tuple(map(tuple, rows))

    @cached_property
    def parity(self) -> tuple[int, ...]:
        """No A holds two Y_{i,q^k} that differ in (k + parity[i]) mod 2."""
        parities = [0] * self.rank
        for i, j in _spanning_edges(self.neighbours):
            parities[j] = (parities[i] + self.symmetrizer[i] + self.matrix[j][i] + 1) % 2
        return tuple(parities)

    @cached_property
    def inverse(self) -> tuple[IntegerMatrix, int]:
        """The inverse matrix, as numerators and their denominator."""
        inverse: Any = fmpz_mat([list(row) for row in self.matrix]).inv()
        numerators, denominator = inverse.numer_denom()
        return tuple(tuple(map(int, row)) for row in numerators.tolist()), int(denominator)

    @cached_property
    def heights(self) -> tuple[int, ...]:
        """Twice the height of each fundamental weight, which is an integer."""
        numerators, denominator = self.inverse
        return tuple(2 * sum(column) // denominator for column in zip(*numerators, strict=True))

    @cached_property
    def period(self) -> int:
        """The largest r_i times the dual Coxeter number: the shift of a dual module."""
        longest = max(self.symmetrizer)
        highest_root, _ = self.to_dominant(self.simple_roots[self.symmetrizer.index(longest)])
        coordinates = self.root_coordinates(highest_root)
        return longest + sum(c * r for c, r in zip(coordinates, self.symmetrizer, strict=True))

    @cached_property
    def star(self) -> tuple[int, ...]:
        """The involution i -> i* given by -w_0."""
        image, _ = self.to_dominant([-1 - i for i in range(self.rank)])
        return tuple(value - 1 for value in image)

    def height(self, weight: Sequence[int]) -> int:
        """Twice the height: subtracting a simple root lowers it by 2."""
        return sum(map(mul, weight, self.heights))

    def fundamental_weight(self, node: int, multiple: int = 1) -> Weight:
        return tuple(multiple if i == node else 0 for i in range(self.rank))

    def root_coordinates(self, weight: Sequence[int]) -> tuple[int, ...]:
        """Return the coordinates in the simple roots, rounded down."""
        numerators, denominator = self.inverse
        support = [(j, w) for j, w in enumerate(weight) if w]
        return tuple(sum(row[j] * w for j, w in support) // denominator for row in numerators)

    def reflect(self, weight: Weight, i: int) -> Weight:
        image = list(weight)
        image[i] = -weight[i]
        for j in self.neighbours[i]:
            image[j] -= weight[i] * self.matrix[j][i]
        return tuple(image)

    def to_dominant(self, weight: Sequence[int]) -> tuple[Weight, int]:
        """Return the dominant weight of the same orbit, and the sign of a way there."""
        image, sign = list(weight), 1
        matrix, neighbours = self.matrix, self.neighbours
        negative = [i for i, value in enumerate(image) if value < 0]
        while negative:
            i = negative.pop()
            value = image[i]
            if value < 0:
                image[i], sign = -value, -sign
                for j in neighbours[i]:
                    image[j] -= value * matrix[j][i]
                    if image[j] < 0:
                        negative.append(j)
        return tuple(image), sign

    def index(self, node: object, name: str | None = None) -> int:
        """Turn a user's node, which counts from 1, into an index."""
        number = as_integer(node, "a node")
        if not 1 <= number <= self.rank:
            raise QCharError(
                f"{name or self.name} has no node {excerpt(number)}; its nodes are 1 to {self.rank}"
            )
        return number - 1

    def weight(self, given: Any, *, dominant: bool = False) -> Weight:
        """Check a user's weight."""
        try:
            coordinates = tuple(as_integer(value, "a coordinate of a weight") for value in given)
        except TypeError:
            coordinates = ()
        is_ordered = not isinstance(given, Mapping | set)
        if len(coordinates) != self.rank or not is_ordered or (dominant and min(coordinates) < 0):
            kind, sign = ("dominant ", "non-negative ") if dominant else ("", "")
            raise QCharError(
                f"{excerpt(given)} is not a {kind}weight of {self.name}; give a tuple of "
                f"{self.rank} {sign}coordinates in the fundamental weights"
            )
        return coordinates


@lru_cache(maxsize=64)
def of_type(letter: str, rank: int) -> Cartan:
    """Return the Cartan data of a named type."""
    check_limit(rank, MAX_RANK, "the rank")
    if rank not in _RANKS.get(letter, ()):
        raise QCharError(f"there is no type {letter}{rank}; the types are {KNOWN_TYPES}")
    return Cartan(letter, tuple(range(rank)))


def of_matrix(matrix: IntegerMatrix) -> Cartan:
    """Recognise a Cartan matrix of finite type, in any order of its nodes."""
    rank = len(matrix)
    candidates = [of_type(letter, rank) for letter, ranks in _RANKS.items() if rank in ranks]
    for standard in candidates:
        if standard.matrix == matrix:
            return standard
    _check_axioms(matrix)
    for standard in candidates:
        for numbering in _embeddings(standard, matrix):
            if (cartan := Cartan(standard.letter, numbering)).matrix == matrix:
                return cartan
    raise QCharError(
        "the Cartan matrix is not of finite type; give the matrix of the simple Lie algebra g, "
        f"without the affine node: one of {KNOWN_TYPES}. QuantumAffinization takes any other "
        "symmetrizable matrix"
    )


def _bonds(letter: str, rank: int) -> list[tuple[int, int, int]]:
    """Return the Dynkin diagram as (shorter end, longer end, number of lines)."""
    bonds = [(i, i + 1, 1) for i in range(rank - 1)]
    last = rank - 1
    match letter:
        case "B":
            bonds[-1] = (last, last - 1, 2)
        case "C":
            bonds[-1] = (last - 1, last, 2)
        case "D":
            bonds[-1] = (last - 2, last, 1)
        case "E":
            bonds[:2] = [(0, 2, 1), (1, 3, 1)]
        case "F":
            bonds[1] = (2, 1, 2)
        case "G":
            bonds[0] = (0, 1, 3)
    return bonds


def _neighbours(matrix: IntegerMatrix) -> tuple[tuple[int, ...], ...]:
    return tuple(tuple(j for j, entry in enumerate(row) if entry < 0) for row in matrix)


def _spanning_edges(neighbours: Sequence[Sequence[int]], first: int = 0) -> list[tuple[int, int]]:
    """Return the edges (known node, new node) of a search from the first node."""
    edges, reached = [], [first]
    for i in reached:
        for j in neighbours[i]:
            if j not in reached:
                reached.append(j)
                edges.append((i, j))
    return edges


def check_entries(matrix: IntegerMatrix, kind: str) -> None:
    for i, row in enumerate(matrix):
        for j, entry in enumerate(row):
            if entry != 2 if i == j else entry > 0 or (entry == 0) != (matrix[j][i] == 0):
                raise QCharError(
                    f"entry ({i + 1}, {j + 1}) is {excerpt(entry)}, so this is not a Cartan matrix"
                    f"{kind}: C_ii is 2, and C_ij and C_ji are both negative or both 0"
                )


def _check_axioms(matrix: IntegerMatrix) -> None:
    check_entries(matrix, " of finite type")
    if len(_spanning_edges(_neighbours(matrix))) < len(matrix) - 1:
        raise QCharError(
            "the Dynkin diagram is not connected, so g is not simple; take each component alone"
        )


def _embeddings(standard: Cartan, matrix: IntegerMatrix) -> Iterator[tuple[int, ...]]:
    """Yield the ways to lay a standard diagram on the diagram of `matrix`, keeping valencies."""
    neighbours = _neighbours(matrix)
    edges = _spanning_edges(standard.neighbours)

    def fits(node: int, image: int) -> bool:
        return len(neighbours[image]) == len(standard.neighbours[node])

    partial = [{0: image} for image in reversed(range(standard.rank)) if fits(0, image)]
    while partial:
        images = partial.pop()
        if len(images) == standard.rank:
            yield tuple(images[node] for node in range(standard.rank))
            continue
        known, new = edges[len(images) - 1]
        partial += [
            {**images, new: image}
            for image in reversed(neighbours[images[known]])
            if fits(new, image) and image not in images.values()
        ]
