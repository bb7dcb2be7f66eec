"""What the character of a module says: its terms, its weights and its pictures."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import sympy

from qchar_sym.diagrams import Diagram
from qchar_sym.engine import graph
from qchar_sym.engine.laurent import at_one
from qchar_sym.engine.monomial import depth, weight
from qchar_sym.engine.ring.character import Character
from qchar_sym.graphs import MAX_DRAWN, MAX_EXPORTED, MonomialGraph, check_graph_size
from qchar_sym.limits import MAX_TERMS, as_integer
from qchar_sym.modules.core import Core, Truncation
from qchar_sym.plotting.weights import draw_weights
from qchar_sym.results import Decomposition
from qchar_sym.root_system.cartan import Weight
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbols.typeset import Typeset
from qchar_sym.symbols.variables import formal_character
from qchar_sym.text.reading import read_monomial, refuse_plain_integers

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class RingElement(Typeset):
    """An element of the Grothendieck ring: anything that has a q-character."""

    def __init__(self, character: Character, frame: Frame) -> None:
        self.core = Core(character, frame, self.__repr__)

    def q_character(
        self, *, truncate: Truncation = None, max_terms: int | None = MAX_TERMS
    ) -> sympy.Expr:
        """The q-character, as a plain SymPy sum.

        Parameters
        ----------
        truncate
            An integer K, or one for each node: keep the monomials in the Y_{i,q^k} with k <= K,
            as Hernandez and Leclerc do. The rest is never computed.
        max_terms
            The most terms to build; None for no limit.

        Examples
        --------
        >>> V = QuantumAffineAlgebra("A2").simple_module("1_0")
        >>> V.q_character()
        Y_1(1) + 1/Y_2(q**3) + Y_2(q)/Y_1(q**2)
        >>> V.q_character(truncate=2)
        Y_1(1) + Y_2(q)/Y_1(q**2)

        Raises
        ------
        QCharError
            If `truncate` cuts the highest monomial; `TooLargeError` past `max_terms`.
        """
        return self.core.expression(False, truncate, max_terms)

    def terms(self, *, truncate: Truncation = None) -> Iterator[tuple[sympy.Expr, int]]:
        """Stream the pairs (monomial, coefficient), highest first, holding a few depths at a time.

        >>> next(QuantumAffineAlgebra("E8").fundamental_module(4).terms())
        (Y_4(1), 1)
        """
        terms = self.core.checked().terms(self.core.ceilings(truncate))
        return self.core.frame.items((monomial, at_one(value)) for monomial, value in terms)

    def coefficient(self, m: Any) -> int:
        """The coefficient of a monomial; a `QCharError` if `m` is no monomial.

        >>> QuantumAffineAlgebra("D4").simple_module("2_0").coefficient("2_2 2_4^-1")
        2
        """
        frame = self.core.frame.copy()
        monomial = read_monomial(self.core.ring.affine, frame, m)
        if len(frame.classes) > len(self.core.frame.classes):
            refuse_plain_integers(frame, [k for _, k, _ in monomial])
        return self.core.checked().coefficient(monomial)

    def number_of_monomials(self) -> int:
        """The number of distinct monomials, counted without keeping them.

        >>> QuantumAffineAlgebra("E6").fundamental_module(4).number_of_monomials()
        2925
        """
        return self.core.checked().number_of_monomials()

    def dominant_monomials(self) -> dict[sympy.Expr, int]:
        """The dominant monomials with their coefficients; they determine the character.

        >>> QuantumAffineAlgebra("A2").simple_module("1_0^2 2_3").dominant_monomials()
        {Y_1(1)**2*Y_2(q**3): 1, Y_1(1): 1}
        """
        return dict(self.core.frame.items(self.core.checked().dominant.items()))

    def is_special(self) -> bool:
        """Whether the highest monomial is the only dominant one.

        >>> QuantumAffineAlgebra("C3").simple_module("1_4 2_1 3_-2").is_special()
        False
        """
        return len(self.core.checked().dominant) == 1

    def is_thin(self) -> bool:
        """Whether every coefficient is 1.

        >>> QuantumAffineAlgebra("B3").kr_module(2, 3).is_thin()
        True
        """
        return self.core.checked().is_thin()

    def dimension(self) -> int:
        """The dimension, exact at any size.

        >>> QuantumAffineAlgebra("A1").simple_module("1_0^80").dimension() == 2**80
        True
        """
        return int(self.core.ask("dimension"))

    def weight_multiplicities(self, *, max_terms: int | None = MAX_TERMS) -> dict[Weight, int]:
        """The weights with their multiplicities; a `TooLargeError` past `max_terms` weights.

        >>> QuantumAffineAlgebra("A1").simple_module("1_0^2").weight_multiplicities()
        {(2,): 1, (0,): 2, (-2,): 1}
        """
        return self.core.checked().weight_multiplicities(max_terms)

    def character(self, *, max_terms: int | None = MAX_TERMS) -> sympy.Expr:
        """The U_q(g)-character, by Y_i -> exp(omega_i); a `TooLargeError` past `max_terms`.

        >>> QuantumAffineAlgebra("A1").simple_module("1_0^2").character()
        exp(2*omega_1) + 2 + exp(-2*omega_1)
        """
        return formal_character(self.weight_multiplicities(max_terms=max_terms))

    def decompose(self) -> Decomposition:
        """The irreducible U_q(g)-modules, as {highest weight: multiplicity}.

        >>> QuantumAffineAlgebra("G2").fundamental_module(2).decompose()
        {(0, 1): 1, (0, 0): 1}
        """
        return Decomposition(self.core.ask("decomposition"))

    def graph(
        self, *, max_depth: int | None = None, diagram: Diagram | None = None
    ) -> MonomialGraph:
        """The monomials down to `max_depth` with their arrows, and their tableaux on `diagram`.

        >>> len(QuantumAffineAlgebra("A2").simple_module("1_2 2_-1").graph().arrows)
        10

        Raises
        ------
        QCharError
            If `diagram` has another highest monomial; `TooLargeError` past 100,000 monomials.
        """
        return self._graph(max_depth, diagram, MAX_EXPORTED)

    def plot_graph(
        self,
        ax: Axes | None = None,
        *,
        max_depth: int | None = None,
        diagram: Diagram | None = None,
    ) -> Axes:
        """Draw `graph`; a `TooLargeError` if it is too large to read.

        >>> ax = QuantumAffineAlgebra("E8").fundamental_module(4).plot_graph(max_depth=2)
        """
        return self._graph(max_depth, diagram, MAX_DRAWN).plot(ax)

    def plot_weights(self, ax: Axes | None = None, *, nodes: Sequence[int] = (1, 2)) -> Axes:
        """Draw the weights with their multiplicities, in the plane of two simple roots.

        >>> ax = QuantumAffineAlgebra("C3").fundamental_module(2).plot_weights(nodes=(2, 3))

        Raises
        ------
        QCharError
            Unless `nodes` are two different nodes; `TooLargeError` if it is too large to read.
        """
        cartan = self.core.ring.cartan
        highest = weight(cartan, self.core.character.top)
        return draw_weights(cartan, self.weight_multiplicities(), highest, nodes, ax)

    def _graph(self, max_depth: int | None, diagram: Diagram | None, limit: int) -> MonomialGraph:
        cartan, top = self.core.ring.cartan, self.core.character.top
        last = None if max_depth is None else as_integer(max_depth, "max_depth", 0)
        terms = {}
        for monomial, coefficient in self.core.checked().terms():
            level = depth(cartan, top, monomial)
            if last is not None and level > last:
                break
            terms[monomial] = at_one(coefficient)
            check_graph_size(len(terms), limit, level)
        return MonomialGraph(
            cartan, self.core.frame, graph.of_character(cartan, top, terms), diagram
        )
