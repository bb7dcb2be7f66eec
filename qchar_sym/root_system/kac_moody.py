"""Any symmetrizable Cartan matrix, for its quantum affinization.

With (alpha_i, alpha_j) = r_i C_ij, a neighbour j divides A_{i,a} by the q_j-string of length -C_ji
with the centre a. In a finite type that is the paper's formula, since C_ji < -1 only where r_j = 1.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm
from typing import Any

from flint import fmpq, fmpq_mat, fmpz_mat

from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import as_integer, check_limit
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.cartan import Cartan, Matrix, check_entries
from qchar_sym.root_system.chevalley import Nodes
from qchar_sym.root_system.spelling import affine_type, matrix_in, says_affine

_LARGEST_ENTRY = 100  # of the symmetric form


@dataclass(frozen=True)
class KacMoody(Cartan):
    """Only the matrix, the r_i and the A have a meaning here: no height, period or parity."""

    rows: Matrix

    @cached_property
    def matrix(self) -> Matrix:
        return self.rows

    @cached_property
    def components(self) -> list[dict[int, Fraction]]:
        """The nodes of each part of the diagram, with the ratios of their r_i."""
        found: list[dict[int, Fraction]] = []
        for first in (i for i in range(self.rank) if not any(i in part for part in found)):
            found.append(lengths := {first: Fraction(1)})
            for i in (queue := [first]):
                for j in (j for j in self.neighbours[i] if j not in lengths):
                    lengths[j] = lengths[i] * self.rows[i][j] / self.rows[j][i]
                    queue.append(j)
        return found

    @cached_property
    def component_of(self) -> dict[int, tuple[int, ...]]:
        """For each node, the nodes of its part of the diagram, in order."""
        return {i: nodes for nodes in map(tuple, map(sorted, self.components)) for i in nodes}

    @cached_property
    def symmetrizer(self) -> tuple[int, ...]:
        found: dict[int, int] = {}
        for lengths in self.components:
            above, below = zip(*(x.as_integer_ratio() for x in lengths.values()), strict=True)
            found |= {i: int(x * lcm(*below) / gcd(*above)) for i, x in lengths.items()}
        return tuple(found[i] for i in range(self.rank))

    @cached_property
    def form(self) -> Matrix:
        pairs = zip(self.symmetrizer, self.rows, strict=True)
        return tuple(tuple(r * entry for entry in row) for r, row in pairs)

    @cached_property
    def a_factors(self) -> tuple[tuple[tuple[int, int, int], ...], ...]:
        def factors(i: int, r: int) -> list[tuple[int, int, int]]:
            strings = ((j, self.rows[j][i]) for j in self.neighbours[i])
            below = [
                (j, self.symmetrizer[j] * s, -1) for j, c in strings for s in range(c + 1, -c, 2)
            ]
            return sorted([(i, -r, 1), (i, r, 1), *below])

        return tuple(tuple(factors(i, r)) for i, r in enumerate(self.symmetrizer))

    @cached_property
    def finite_nodes(self) -> set[int]:
        """The nodes of the parts of finite type, where the form is positive definite."""

        def is_positive(nodes: list[int]) -> bool:
            return bool(fmpz_mat([[self.form[i][j] for j in nodes] for i in nodes]).det() > 0)

        parts = map(list, self.components)
        finite = (x for x in parts if all(is_positive(x[:n]) for n in range(len(x), 0, -1)))
        return {i for part in finite for i in part}

    @cached_property
    def has_outermost_factors(self) -> bool:
        """Whether the two Y_i in each A_i lie further out than all of its other factors."""
        r = self.symmetrizer
        return all(
            -self.form[i][j] < r[i] + r[j] for i in range(self.rank) for j in self.neighbours[i]
        )


@dataclass(frozen=True)
class Affinized(AffineType):
    """The user's nodes count from `first`. The `title` is a name, or empty for a matrix."""

    cartan: KacMoody
    title: str
    first: int

    @property
    def name(self) -> str:
        return f"the affinization of {self.title or excerpt(self.spelling, 60)}"

    @property
    def spelling(self) -> str | list[list[int]]:
        return self.title or list(map(list, self.cartan.rows))

    def index(self, node: object) -> int:
        if not 0 <= (index := as_integer(node, "a node") - self.first) < self.cartan.rank:
            raise QCharError(
                f"{self.name} has no node {excerpt(node)}; its nodes are {self.first} to "
                f"{self.first + self.cartan.rank - 1}"
            )
        return index


def affinized(spelling: Any) -> Affinized:
    """Read the name of a finite or an affine type, or a matrix."""
    title, first, rows = "", 1, matrix_in(spelling)
    if rows is None:
        affine = affine_type(spelling)
        title, rows = affine.name, affine.cartan.matrix
        if affine.order > 1 or says_affine(spelling):
            title, first, rows = title + "^(1)" * (affine.order == 1), 0, Nodes(affine).matrix
    check_entries(rows, "")
    cartan = KacMoody("", tuple(range(len(rows))), rows)
    _check_form(cartan.form)
    return Affinized(cartan, title, first)


def _check_form(form: Matrix) -> None:
    if form != tuple(zip(*form, strict=True)):
        raise QCharError(
            "the Cartan matrix is not symmetrizable: there are no positive r_i with "
            "r_i C_ij = r_j C_ji"
        )
    check_limit(max(abs(b) for row in form for b in row), _LARGEST_ENTRY, "an entry r_i C_ij")
    # A determinant that is not 0 at one value of q is not 0.
    values = ([[q**b - q**-b for b in row] for row in form] for q in map(fmpq, (2, 1_009)))
    if not any(fmpq_mat(rows).det() for rows in values):
        raise QCharError(
            "the matrix of the q**b - q**-b, for b = r_i C_ij, is not invertible, so q-characters "
            "cannot tell the nodes apart; that is so for A1^(1), whose toroidal algebra has other "
            "relations"
        )
