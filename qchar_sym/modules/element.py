"""Elements of the Grothendieck ring: what a character says."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from numbers import Integral
from typing import TYPE_CHECKING, Any, ClassVar

import sympy

from qchar_sym.engine.laurent import at_one
from qchar_sym.engine.monomial import is_dominant
from qchar_sym.engine.routes import table
from qchar_sym.engine.routes.sizes import weights_of
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.interface.framed import FramedCharacter, Truncation
from qchar_sym.interface.justifying import asks, to_its_depth
from qchar_sym.interface.module import ModuleOrSum
from qchar_sym.limits import MAX_TERMS, check_terms, read_depth
from qchar_sym.plotting.weights import draw_weights
from qchar_sym.reading.arguments import read_monomial
from qchar_sym.reading.characters import weights_in
from qchar_sym.results import (
    CompositionFactors,
    Decomposition,
    DominantMonomials,
    FactorsToDepth,
    StandardExpansion,
    WeightMultiplicities,
)
from qchar_sym.root_system import weyl
from qchar_sym.symbolic.parameter_checks import check_unrelated, refuse_plain_integers
from qchar_sym.vocabulary.variables import formal_character
from qchar_sym.vocabulary.weights import read_weight

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from qchar_sym.modules.sums import VirtualModule  # noqa: F401 (it names the base)


class RingElement(ModuleOrSum["VirtualModule"]):
    r"""An element of the Grothendieck ring: a module, or an integer combination of modules.

    Such an element is known by its q-character, and these methods say what that character says.
    Each computes only what its answer needs. A result that rests on a conjecture issues a
    `~qchar_sym.ConjectureWarning`. One that rests on a deduction of this project issues none, so
    ask `justify` before you publish it. Any method raises `~qchar_sym.TooLargeError` if the memory
    budget runs out.

    Examples
    --------
    >>> L = QuantumAffineAlgebra("A2").simple_module
    >>> L("1_0").dimension(), (L("1_0") + 2 * L("1_0 1_2")).dimension()
    (3, 15)
    """

    _framed: FramedCharacter[Any]

    _instead_of: ClassVar[dict[str, str]] = {
        **ModuleOrSum._instead_of,  # noqa: SLF001
        "restrict": "U.restrict(V, nodes)",
        "screening": "U.screening(i, V)",
    }

    @asks(table.CHARACTER, to_its_depth)
    def q_character(
        self,
        method: str = "auto",
        *,
        depth: int | None = None,
        truncate: Truncation = None,
        max_terms: int | None = MAX_TERMS,
    ) -> sympy.Expr:
        r"""Return the q-character.

        A module is a sum of generalised eigenspaces of the commutative loop Cartan subalgebra,
        and each eigenvalue is named by a monomial in the :math:`Y_{i,a}^{\pm 1}`. The
        *q-character* is the sum of these monomials, each times the dimension of its eigenspace.

        Parameters
        ----------
        method : str
            The default is the Kazhdan-Lusztig algorithm. ``"cluster"`` is Hernandez and Leclerc's
            algorithm, for modules that are reachable by mutation. ``"construction"`` builds the
            top of the module itself from the defining relations, which is slower and rests on no
            conjecture. ``"fm"`` and ``"traceback"`` run the Frenkel-Mukhin algorithm, plain or
            repaired, and check it against the default.
            In a product or a sum, the method is applied to each simple module.
            :ref:`methods` lists all the names.
        depth : int, optional
            Keep only the monomials that are the highest one times at most so many :math:`A^{-1}`.
            In a sum, the depth is counted from the highest of its modules. A small depth is quick
            for any module, since the default then builds only its top. Nothing in the result says
            that it was cut.
        truncate : int or sequence of int, optional
            An integer :math:`K`, or one for each node. Only the monomials in the
            :math:`Y_{i,q^k}` with :math:`k \le K` are kept, and the others are never computed.
        max_terms : int or None
            The most terms to build, or None for no limit.

        Returns
        -------
        sympy.Expr
            A plain SymPy sum, multiplied out.

        Raises
        ------
        FrenkelMukhinError
            If the Frenkel-Mukhin algorithm is asked for, and fails or is wrong.
        QCharError
            If `truncate` would cut the highest monomial, or ``"cluster"`` is asked for and the
            module is not found to be reachable.
        TooLargeError
            If there are more than `max_terms` terms.

        See Also
        --------
        terms : The same terms one at a time, without building the sum.

        References
        ----------
        The q-character is defined in [FR]_, and its truncation in [HL]_.

        Examples
        --------
        >>> V = QuantumAffineAlgebra("A2").simple_module("1_0")
        >>> V.q_character()
        Y_1(1) + 1/Y_2(q**3) + Y_2(q)/Y_1(q**2)
        >>> V.q_character(truncate=2)
        Y_1(1) + Y_2(q)/Y_1(q**2)
        >>> len(QuantumAffineAlgebra("E8").fundamental_module(4).q_character(depth=3).args)
        10
        """
        if isinstance(method, Integral):
            raise QCharError(
                f"this argument is the method; for a depth, write depth={excerpt(method)}"
            )
        return self._framed.expression_to(depth, truncate, max_terms, method)

    @asks(table.CHARACTER, to_its_depth)
    def terms(
        self, *, depth: int | None = None, truncate: Truncation = None
    ) -> Iterator[tuple[sympy.Expr, int]]:
        """Stream the terms of the q-character, highest first, without holding them all.

        Parameters
        ----------
        depth, truncate : optional
            The last depth and the last exponent of q to keep, as in `q_character`.

        Returns
        -------
        iterator of tuple
            The pairs (monomial, coefficient).

        Examples
        --------
        >>> next(QuantumAffineAlgebra("E8").fundamental_module(4).terms())
        (Y_4(1), 1)
        """
        terms = self._framed.terms_to(depth, truncate, None)
        return self._framed.frame.items((monomial, at_one(value)) for monomial, value in terms)

    @asks(table.CHARACTER)
    def coefficient(self, m: Any) -> int:
        """Return the coefficient of one monomial in the q-character, computing only those above it.

        Parameters
        ----------
        m : sympy.Expr or str
            A monomial, which may have inverses.

        Returns
        -------
        int
            The coefficient, which is 0 if the monomial does not occur.

        Raises
        ------
        QCharError
            If `m` is not a monomial.

        Examples
        --------
        >>> QuantumAffineAlgebra("D4").simple_module("2_0").coefficient("2_2 2_4^-1")
        2
        """
        frame = self._framed.frame.copy()
        monomial = read_monomial(self._framed.ring.affine, frame, m)
        if len(frame.classes) > len(self._framed.frame.classes):
            refuse_plain_integers(frame, monomial)
        check_unrelated(frame, chain(monomial, *self._framed.character.tops), warn=False)
        return int(self._framed.warned_character().coefficient(monomial))

    @asks(table.CHARACTER)
    def number_of_monomials(self) -> int:
        """Count the distinct monomials of the q-character. This visits each of them.

        Returns
        -------
        int

        Examples
        --------
        >>> QuantumAffineAlgebra("E6").fundamental_module(4).number_of_monomials()
        2925
        """
        return int(self._framed.warned_character().number_of_monomials())

    @asks(table.CHARACTER, to_its_depth)
    def dominant_monomials(
        self, method: str = "auto", *, depth: int | None = None
    ) -> DominantMonomials:
        """Return the dominant monomials, those without inverses. They determine the character.

        Parameters
        ----------
        method : str
            The algorithm, as in `q_character`.
        depth : int, optional
            The last depth to keep, as in `q_character`.

        Returns
        -------
        DominantMonomials
            A dictionary of the coefficient of each dominant monomial, highest first.

        References
        ----------
        [FM]_ proves that a q-character is determined by its dominant monomials.

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").simple_module("1_0^2 2_3").dominant_monomials()
        {Y_1(1)**2*Y_2(q**3): 1, Y_1(1): 1}
        """
        framed = self._framed
        if framed.question_to(depth, MAX_TERMS):
            terms = framed.terms_to(depth, None, MAX_TERMS, method)
            return DominantMonomials(framed.frame.items(x for x in terms if is_dominant(x[0])))
        return DominantMonomials(framed.named(framed.warned_character(method).dominant))

    @asks(table.DIMENSION)
    def dimension(self, method: str = "auto") -> int:
        """Return the dimension, which is the sum of the coefficients of the q-character.

        Parameters
        ----------
        method : str
            By default the dimension comes from relations between modules, such as the Q-system,
            and no monomials are listed. For an imaginary module that may rest on a deduction, as
            `justify` says. ``"kazhdan-lusztig"`` takes only the relations which that algorithm
            finds, and needs no deduction. ``"cluster"`` takes only those of cluster mutation. It
            is the quickest for large imaginary modules, but may rest on a conjecture. With
            ``"character"`` the monomials are counted, which is far slower and serves as a check.
            :ref:`methods` lists all the names.

        Returns
        -------
        int

        Warns
        -----
        ConjectureWarning
            With ``"cluster"``, if the module has a wild component in its smallest seed.

        Examples
        --------
        >>> QuantumAffineAlgebra("E8").fundamental_module(4).dimension()
        26994988264
        >>> QuantumAffineAlgebra("C3").simple_module("1_4 2_1 3_-2").dimension("character")
        896
        """
        return self._framed.ask(table.DIMENSION, method)

    @asks(table.DECOMPOSITION)
    def decompose(self, method: str = "auto") -> Decomposition:
        r"""Return the irreducible components of the restriction to :math:`U_q(\mathfrak g)`.

        In a twisted type, the restriction is to the algebra of ``U.root_system``. For
        :math:`A_{2n}^{(2)}` that is :math:`C_n` by default, whereas the blocks of an R-matrix are
        always for :math:`B_n`. Both results print which it is.

        Parameters
        ----------
        method : str
            With ``"character"`` the weights of the monomials are counted. Otherwise the module is
            written in Kirillov-Reshetikhin modules, by the relations that `dimension` describes,
            and the fermionic formula decomposes those.
            :ref:`methods` lists all the names.

        Returns
        -------
        Decomposition
            A dictionary of the multiplicity of each highest weight, highest first.

        Raises
        ------
        TooLargeError
            If an estimate shows that there are too many components to find.

        Examples
        --------
        >>> QuantumAffineAlgebra("G2").fundamental_module(2).decompose()
        {(0, 1): 1, (0, 0): 1}
        """
        components = self._framed.ask(table.DECOMPOSITION, method)
        return Decomposition(components, self._framed.ring.affine)

    @asks(table.DECOMPOSITION)
    def weight_multiplicity(self, weight: Any, method: str = "auto") -> int:
        """Return the dimension of one weight space, without listing the other weights.

        Parameters
        ----------
        weight : sequence of int or sympy.Expr
            The weight, such as ``(1, 0, -1)`` or ``omega_1 - omega_3``. It need not be dominant.
        method : str
            The route to the decomposition, as in `decompose`.

        Returns
        -------
        int
            The multiplicity, which is 0 if the weight does not occur.

        Raises
        ------
        QCharError
            If `weight` does not have one integer for each node.

        Examples
        --------
        >>> V = QuantumAffineAlgebra("C3").simple_module("1_4 2_1 3_-2")
        >>> V.weight_multiplicity((0, 0, 0)), V.weight_multiplicity((1, 0, 0))
        (40, 0)
        """
        classical = self._framed.ring.affine.classical
        dominant, _ = classical.to_dominant(read_weight(classical, weight))
        components = self._framed.ask(table.DECOMPOSITION, method)
        return weights_of(self._framed.ring, components, dominant).get(dominant, 0)

    @asks(table.DOMINANT_WEIGHTS, to_its_depth)
    def weight_multiplicities(
        self, method: str = "auto", *, depth: int | None = None, max_terms: int | None = MAX_TERMS
    ) -> WeightMultiplicities:
        r"""Return all weights of the :math:`U_q(\mathfrak g)`-module, with their multiplicities.

        Parameters
        ----------
        method : str
            The algorithm, as in `decompose`.
        depth : int, optional
            Keep only the weights of the monomials down to this depth, as in `q_character`.
        max_terms : int or None
            The most weights to list, or None for no limit.

        Returns
        -------
        WeightMultiplicities
            A dictionary of the multiplicity of each weight, highest first.

        Raises
        ------
        TooLargeError
            If there are more than `max_terms` weights.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").simple_module("1_0^2").weight_multiplicities()
        {(2,): 1, (0,): 2, (-2,): 1}
        """
        framed, classical = self._framed, self._framed.ring.affine.classical
        if framed.question_to(depth, max_terms):
            terms = framed.terms_to(depth, None, max_terms, method)
            return WeightMultiplicities(weights_in(framed.ring.affine, terms))
        tops = weights_in(framed.ring.affine, ((top, 1) for top in framed.character.tops))
        weyl.check_number_of_weights(classical, list(tops), max_terms)
        dominant = self._framed.ask(table.DOMINANT_WEIGHTS, method)
        count = sum(weyl.orbit_size(classical, weight) for weight in dominant)
        check_terms(count, max_terms)
        self._framed.ring.engine.reserve(terms=count)
        weights = weyl.highest_first(classical, weyl.all_weights(classical, dominant))
        return WeightMultiplicities(weights)

    @asks(table.DOMINANT_WEIGHTS, to_its_depth)
    def character(
        self, method: str = "auto", *, depth: int | None = None, max_terms: int | None = MAX_TERMS
    ) -> sympy.Expr:
        r"""Return the ordinary character, in which :math:`e^{\omega_i}` replaces :math:`Y_{i,a}`.

        Parameters
        ----------
        method : str
            The algorithm, as in `decompose`.
        depth : int, optional
            The last depth to keep, as in `q_character`.
        max_terms : int or None
            The most terms to build, or None for no limit.

        Returns
        -------
        sympy.Expr
            A sum of exponentials of the symbols ``U.omega``.

        Raises
        ------
        TooLargeError
            If there are more than `max_terms` weights.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").simple_module("1_0^2").character()
        exp(2*omega_1) + 2 + exp(-2*omega_1)
        """
        return formal_character(
            self.weight_multiplicities(method, depth=depth, max_terms=max_terms)
        )

    @asks(table.COMPOSITION_FACTORS)
    def composition_factors(
        self, method: str = "auto", *, depth: int | None = None
    ) -> CompositionFactors:
        """Return the simple modules in a composition series, with their multiplicities.

        No whole character is computed, so the module may be far too large to write down.

        Parameters
        ----------
        method : str
            With ``"character"`` the factors come from dominant monomials. With ``"cluster"`` they
            come from a seed in which the product is small, and may rest on a conjecture. By default
            the two take turns without that conjecture, and `justify` says which one answered.
            :ref:`methods` lists all the names.
        depth : int, optional
            Keep only the factors whose highest monomials lie down to this depth. If that leaves
            any out, the result says so when it is printed.

        Returns
        -------
        CompositionFactors
            A dictionary of the multiplicity of each highest monomial, highest first.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A1")
        >>> (U.simple_module("1_0") * U.simple_module("1_2")).composition_factors()
        {Y_1(1)*Y_1(q**2): 1, 1: 1}
        """
        framed, last = self._framed, read_depth(depth)
        factors = framed.ask(table.COMPOSITION_FACTORS, method)
        kept = dict(framed.down_to(last, factors.items()))
        if len(kept) < len(factors):
            return FactorsToDepth(framed.named(kept), last)
        return CompositionFactors(framed.named(factors))

    @asks(table.STANDARD_EXPANSION)
    def standard_expansion(self) -> StandardExpansion:
        r"""Return the module as a polynomial in the fundamental modules.

        The standard module :math:`E(m)` is the product of the fundamental modules in :math:`m`.
        There are unique integers with :math:`[V] = \sum_m c_m [E(m)]`.

        Returns
        -------
        StandardExpansion
            A dictionary of the non-zero :math:`c_m`, by the monomial :math:`m`, highest first.

        See Also
        --------
        qchar_sym.QuantumAffineAlgebra.kazhdan_lusztig : The inverse change of basis.

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").simple_module("1_0 1_2").standard_expansion()
        {Y_1(1)*Y_1(q**2): 1, Y_2(q): -1}
        """
        return StandardExpansion(self._framed.named(self._framed.ask(table.STANDARD_EXPANSION)))

    @asks(table.DOMINANT_WEIGHTS)
    def plot_weights(self, ax: Axes | None = None, *, nodes: Sequence[int] = (1, 2)) -> Axes:
        """Draw the weights, each labelled with its multiplicity.

        In rank above 2, the weights lie in layers parallel to the plane of two simple roots, and
        each layer gets a panel of its own. Of more than 12 layers, the top ones are drawn.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default a new figure gets the size that the labels need.
        nodes : pair of int
            The nodes of the two simple roots that span the plane.

        Returns
        -------
        matplotlib.axes.Axes

        Raises
        ------
        QCharError
            Unless `nodes` are two different nodes, or without the extra ``plot``.
        TooLargeError
            If there are too many weights to read.

        Examples
        --------
        >>> ax = QuantumAffineAlgebra("C3").fundamental_module(2).plot_weights(nodes=(2, 3))
        """
        classical = self._framed.ring.affine.classical
        if not (weights := self.weight_multiplicities()):
            raise QCharError("this element has no weights, so there is nothing to draw")
        return draw_weights(classical, weights, next(iter(weights)), nodes, ax)
