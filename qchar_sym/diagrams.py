"""Skew diagrams and their tableaux, as users hold them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from typing import Any, NamedTuple

import sympy

from qchar_sym.engine.monomial import (
    Monomial,
    Terms,
    highest_first,
    is_dominant,
    shifted,
    shifted_terms,
)
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import MAX_TERMS, as_integer, check_terms, long_integers
from qchar_sym.mixins.by_value import ByValue
from qchar_sym.mixins.typeset import Typeset
from qchar_sym.printing.grids import tex_grid, text_grid
from qchar_sym.printing.styles import Style, Written
from qchar_sym.reading.arguments import read_monomial
from qchar_sym.symbolic.frame import Frame
from qchar_sym.tableaux import rules
from qchar_sym.tableaux.boxes import Alphabet
from qchar_sym.tableaux.jacobi_trudi import jacobi_trudi
from qchar_sym.tableaux.shape import Filling, Shape


class PlacedShape(NamedTuple):
    """A shape, placed at a spectral parameter of an algebra."""

    ring: Ring
    frame: Frame
    shape: Shape
    start: int
    alphabet: Alphabet

    def monomial(self, filling: Filling) -> Monomial:
        return shifted(self.alphabet.monomial(filling), self.start)

    def determinant(self, max_terms: int | None) -> Terms:
        with self.ring.engine.budget():
            terms = jacobi_trudi(self.ring, self.alphabet, self.shape, max_terms)
            return shifted_terms(terms, self.start)

    def top(self) -> Monomial:
        filling = {(i, j): i - self.shape.columns[j][0] + 1 for i, j in self.shape.cells}
        if max(filling.values(), default=0) <= self.alphabet.n:
            return self.monomial(filling)
        for monomial in highest_first(self.ring.cartan, self.determinant(MAX_TERMS)):
            return monomial
        raise QCharError(f"the determinant of {self.name(str)} is 0, as a column is too long")

    def fillings(self, monomials: Collection[Monomial]) -> dict[Monomial, list[Filling]]:
        """Return the tableaux of each of the monomials."""
        found: dict[Monomial, list[Filling]] = {monomial: [] for monomial in monomials}
        for filling in rules.tableaux(self.alphabet, self.shape):
            found.get(self.monomial(filling), []).append(filling)
        return found

    @long_integers()
    def name(self, write: Callable[[sympy.Expr], str]) -> str:
        corner = write(self.frame.parameter(self.start))
        return f"Diagram {self.shape} of {self.ring.cartan.name} at {corner}"


class Diagram(ByValue, Written):
    """A skew Young diagram in type A, B, C or D, with a spectral parameter for its corner.

    Examples
    --------
    >>> QuantumAffineAlgebra("C2").diagram((2, 2, 1), (1,))
    Diagram (2, 2, 1)/(1) of C2 at 1
    """

    def __init__(self, ring: Ring, frame: Frame, shape: Shape, start: int) -> None:
        self._ring = ring
        self._frame = frame
        self._shape = shape
        self._start = start
        self._alphabet = Alphabet(ring.cartan)

    @property
    def _identity(self) -> tuple[object, ...]:
        return self._ring.cartan, self._shape, self._frame.parameter(self._start)

    @property
    def _placed(self) -> PlacedShape:
        return PlacedShape(self._ring, self._frame, self._shape, self._start, self._alphabet)

    @property
    def highest_monomial(self) -> sympy.Expr:
        """The highest monomial of the Jacobi-Trudi determinant.

        Raises
        ------
        QCharError
            If the determinant is 0, because a column is too long.

        Examples
        --------
        >>> QuantumAffineAlgebra("C3").diagram((3, 2, 1)).highest_monomial
        Y_1(q**4)*Y_2(q)*Y_3(q**(-2))
        """
        return self._frame.monomial(self._placed.top())

    def jacobi_trudi(self, *, max_terms: int | None = MAX_TERMS) -> sympy.Expr:
        """Return the Jacobi-Trudi determinant of the diagram.

        Its entries are q-characters of Kirillov-Reshetikhin modules at node 1. So it lies in the
        ring of characters, but it is not always the character of a simple module.

        Parameters
        ----------
        max_terms : int or None
            The most terms to build, or None for no limit.

        Returns
        -------
        sympy.Expr

        Raises
        ------
        TooLargeError
            If there are more than `max_terms` terms.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("C2")
        >>> len(U.composition_factors(U.diagram((2, 2, 1), (1,)).jacobi_trudi()))
        3
        """
        with self._ring.engine.budget():
            return self._frame.expression(self._placed.determinant(max_terms).items())

    def tableaux(self) -> Iterator[Tableau]:
        """Generate the tableaux: the fillings of the diagram that keep the rules of the type.

        Returns
        -------
        iterator of Tableau

        Raises
        ------
        QCharError
            In types C and D, for a shape on which the extra rule can be wrong.

        Examples
        --------
        >>> next(QuantumAffineAlgebra("A2").diagram((2, 1)).tableaux()).rows
        ((1, 1), (2,))
        """
        return (Tableau(self, filling) for filling in rules.tableaux(self._alphabet, self._shape))

    def tableaux_sum(self, *, max_terms: int | None = MAX_TERMS) -> sympy.Expr:
        """Return the sum of the monomials of all tableaux, which should equal `jacobi_trudi`.

        Parameters
        ----------
        max_terms : int or None
            The most terms to build, or None for no limit.

        Returns
        -------
        sympy.Expr

        Raises
        ------
        QCharError
            In types C and D, for a shape on which the extra rule can be wrong.
        TooLargeError
            If there are more than `max_terms` terms.

        Examples
        --------
        >>> D = QuantumAffineAlgebra("B2").diagram((2, 1))
        >>> D.tableaux_sum() == D.jacobi_trudi()
        True
        """
        terms: Counter[Monomial] = Counter()
        for monomial in map(self._placed.monomial, rules.tableaux(self._alphabet, self._shape)):
            if not terms and is_dominant(monomial):  # the Weyl dimension warns early
                Character(self._ring, [monomial]).check_size(max_terms)
            terms[monomial] += 1
            check_terms(len(terms), max_terms)
            self._ring.engine.reserve(terms=5 * len(terms), length=len(monomial))
        return self._frame.expression(terms.items())

    def tableau(self, rows: Any) -> Tableau:
        """Return a filling of the diagram, whether or not it keeps the rules.

        Parameters
        ----------
        rows : sequence of sequences of int
            The letters of each row. A letter with a bar is written as a negative number.

        Returns
        -------
        Tableau

        Raises
        ------
        QCharError
            If the rows have the wrong lengths, or a letter does not exist in this type.

        Examples
        --------
        >>> D = QuantumAffineAlgebra("C3").diagram((3, 2, 1))
        >>> D.tableau([[1, 1, 1], [2, 2], [-1]]).monomial
        Y_2(1/q)*Y_2(q)
        """
        lengths = [stop - start for start, stop in self._shape.spans]
        try:
            given = [list(row) for row in rows]
        except TypeError:
            given = None
        if given is None or [len(row) for row in given] != lengths:
            raise QCharError(
                f"{excerpt(rows)} does not fill the shape {self._shape}; give a list of rows of "
                f"the lengths {excerpt(lengths)}"
            )
        letters = [as_integer(letter, "a letter") for row in given for letter in row]
        for letter in letters:
            if letter not in self._alphabet.order:
                raise QCharError(
                    f"{self._ring.cartan.name} has no letter {excerpt(letter)}; its letters are "
                    f"{excerpt(self._alphabet.letters)}, where -c is c with a bar"
                )
        return Tableau(self, dict(zip(self._shape.cells, letters, strict=True)))

    def tableaux_of(self, m: Any) -> list[Tableau]:
        """Return the tableaux that give one monomial.

        Parameters
        ----------
        m : sympy.Expr or str
            The monomial.

        Returns
        -------
        list of Tableau

        Raises
        ------
        QCharError
            In types C and D, for a shape on which the extra rule can be wrong.

        Examples
        --------
        >>> [T.rows for T in QuantumAffineAlgebra("C2").diagram((2, 2)).tableaux_of("2_1 2_5^-1")]
        [((2, 2), (-2, -2)), ((-2, 2), (-2, 2))]
        """
        monomial = read_monomial(self._ring.affine, self._frame.copy(), m)
        return [Tableau(self, filling) for filling in self._placed.fillings([monomial])[monomial]]

    def _text(self, style: Style) -> str:
        return self._placed.name(style.parameter)

    def _tex(self) -> str:
        return tex_grid(dict.fromkeys(self._shape.cells))

    def _notebook_tex(self) -> str:
        return tex_grid(dict.fromkeys(self._shape.cells), for_notebook=True)


class Move(NamedTuple):
    """Multiplying by A_{node,parameter}^-1 changes one letter and gives this tableau."""

    node: int
    parameter: sympy.Expr
    tableau: Tableau


class Tableau(ByValue, Typeset):
    """A filling of a diagram. It prints as a grid, with its bars.

    Examples
    --------
    >>> QuantumAffineAlgebra("C2").diagram((2, 1)).tableau([[1, 2], [-1]])
    +---+---+
    | 1 | 2 |
    +---+---+
    | 1̅ |
    +---+
    """

    def __init__(self, diagram: Diagram, filling: Filling) -> None:
        self._diagram = diagram
        self._filling = filling

    @property
    def _identity(self) -> tuple[object, ...]:
        return self._diagram, frozenset(self._filling.items())

    @property
    def rows(self) -> tuple[tuple[int, ...], ...]:
        """The letters, row by row. A letter with a bar is negative.

        Examples
        --------
        >>> next(QuantumAffineAlgebra("A2").diagram((2, 2), (1,)).tableaux()).rows
        ((1,), (1, 2))
        """
        return self._diagram._placed.shape.rows(self._filling)

    @property
    def monomial(self) -> sympy.Expr:
        """The monomial of the tableau, which is the product of one monomial for each box.

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").diagram((1,)).tableau([[2]]).monomial
        Y_2(q)/Y_1(q**2)
        """
        return self._diagram._placed.frame.monomial(self._diagram._placed.monomial(self._filling))

    def broken_rule(self) -> str | None:
        """Return the first rule of tableaux that this filling breaks.

        Returns
        -------
        str or None
            The rule and its place, or None if the filling is a tableau.

        Raises
        ------
        QCharError
            In types C and D, for a shape on which the extra rule can be wrong.

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").diagram((2,)).tableau([[2, 1]]).broken_rule()
        'the row rule, in row 1 and column 2'
        """
        return rules.broken_rule(
            self._diagram._placed.alphabet, self._diagram._placed.shape, self._filling
        )

    def moves(self) -> list[Move]:
        """Return the tableaux that differ in one letter, and by one factor :math:`A_{i,a}^{-1}`.

        Returns
        -------
        list of tuple
            The named tuples (node, parameter, tableau), for the :math:`i` and :math:`a`.

        Examples
        --------
        >>> T = QuantumAffineAlgebra("A2").diagram((2, 1)).tableau([[1, 1], [2]])
        >>> [(i, a, moved.rows) for i, a, moved in T.moves()]
        [(1, q**3, ((1, 2), (2,))), (2, 1, ((1, 1), (3,)))]
        """
        diagram = self._diagram._placed
        return [
            Move(i + 1, diagram.frame.parameter(diagram.start + k), Tableau(self._diagram, filling))
            for i, k, filling in rules.moves(diagram.alphabet, diagram.shape, self._filling)
        ]

    def __repr__(self) -> str:
        return text_grid(self._filling)

    def _tex(self) -> str:
        return tex_grid(self._filling)

    def _notebook_tex(self) -> str:
        return tex_grid(self._filling, for_notebook=True)
