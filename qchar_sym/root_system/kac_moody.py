"""Any symmetrizable Cartan matrix, for its quantum affinization."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import fmpq, fmpq_mat, fmpz_mat

from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import as_integer, check_limit
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.cartan import IntegerMatrix, Symmetrizable, check_entries
from qchar_sym.root_system.chevalley import Nodes
from qchar_sym.root_system.spelling import affine_type, matrix_in, says_affine

_LARGEST_ENTRY = 100  # of the symmetric form


@dataclass(frozen=True)
class KacMoody(Symmetrizable):
    """The matrix with these rows. It has no heights, period or Weyl group of a finite type."""

    rows: IntegerMatrix

    @cached_property
    def matrix(self) -> IntegerMatrix:
        return self.rows

    @cached_property
    def form(self) -> IntegerMatrix:
        pairs = zip(self.symmetrizer, self.rows, strict=True)
        return tuple(tuple(r * entry for entry in row) for r, row in pairs)

    @cached_property
    def finite_nodes(self) -> set[int]:
        """The nodes of the parts of finite type, where the form is positive definite."""

        def is_positive(nodes: tuple[int, ...]) -> bool:
            return bool(fmpz_mat([[self.form[i][j] for j in nodes] for i in nodes]).det() > 0)

        parts = set(self.component_of.values())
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

    cartan: KacMoody  # type: ignore[assignment]  # a pass needs no more than this has
    title: str
    first: int

    has_category_o = False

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
            title = title if affine.order > 1 else f"{title}^(1)"
            first, rows = 0, Nodes(affine).matrix
    check_entries(rows, "")
    cartan = KacMoody(rows)
    _check_form(cartan.form)
    return Affinized(cartan, title, first)


def _check_form(form: IntegerMatrix) -> None:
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
