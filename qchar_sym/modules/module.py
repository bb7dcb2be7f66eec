"""A tensor product of simple modules."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, cast, overload

import sympy

from qchar_sym.chains import SpinChain
from qchar_sym.diagrams import Diagram
from qchar_sym.engine import graph, type_a
from qchar_sym.engine.laurent import at_one, number_of_powers
from qchar_sym.engine.monomial import ONE, Monomial, Terms, degree, dual, highest_first, lowest_of
from qchar_sym.engine.monomial import depth as depth_below
from qchar_sym.engine.operations.braids import extremal_monomials
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes import table
from qchar_sym.engine.routes.question import Question
from qchar_sym.errors import QCharError, TooLargeError
from qchar_sym.graphs import MAX_DRAWN, MAX_EXPORTED, MonomialGraph
from qchar_sym.grounds import Justification
from qchar_sym.interface.framed import FramedCharacter, Truncation
from qchar_sym.interface.justifying import Call, asks, of_itself
from qchar_sym.limits import MAX_TERMS, as_integer, check_degree, read_flag
from qchar_sym.matrices.representation import Representation
from qchar_sym.mixins.renaming import released_as
from qchar_sym.modules.certificate import Certificate
from qchar_sym.modules.equality import fingerprint, warn_if_misleading
from qchar_sym.modules.pairs import InPairs
from qchar_sym.modules.sums import VirtualModule
from qchar_sym.reading.arguments import read_duals
from qchar_sym.resources.memory import SYMPY_OVERHEAD
from qchar_sym.results import (
    DrinfeldPolynomials,
    ExtremalMonomials,
    GradedDecomposition,
    PrimeFactors,
    tex_tensor,
)
from qchar_sym.root_system import weyl
from qchar_sym.symbolic import drinfeld
from qchar_sym.symbolic.frame import Frame

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from qchar_sym.modules.simple import SimpleModule


def _in_order(question: Question[Any], V: Module, call: Call) -> Any:
    """Justify a question whose answer depends on the order of the factors."""
    V._ordered_factors()  # noqa: SLF001
    return of_itself(question, V, call)


def _untwisted(question: Any, V: Module, call: Call) -> Any:
    V._framed.ring.affine.refuse_twist("the (q,t)-character")
    return of_itself(question, V, call)


def _of_certificate(question: Question[Any], V: Module, call: Call) -> Justification:
    grounds = V._framed.simple_top(call.name).grounds
    if V._framed.answer(question).value is None:
        raise QCharError("the search finds no certificate, so there is nothing to justify")
    return V._framed.justify(question, besides=grounds)


class Module(InPairs):
    r"""A tensor product of simple modules, as ``V * W`` and ``V ** n`` give it.

    ``V + W``, ``V - W`` and ``n * V`` give a `VirtualModule`. Between two modules, ``==`` compares
    how they are written: the same simple factors in the same order. To ask whether two modules
    have the same composition factors, write ``V - W == 0``. If one of them is simple, that holds
    exactly when they are isomorphic. Where the two questions have different answers, ``==`` issues
    an `~qchar_sym.EqualityWarning`.

    Examples
    --------
    >>> L = QuantumAffineAlgebra("A1").simple_module
    >>> L("1_0") * L("1_2") ** 2
    L(Y_1(1)) * L(Y_1(q**2))**2 of A1
    >>> L("1_0") * L("1_4") - L("1_0 1_4") == 0
    True
    """

    def __init__(self, ring: Ring, frame: Frame, factors: Sequence[Monomial]) -> None:
        self._framed = FramedCharacter(Character(ring, factors), frame)

    @property
    def lowest_monomial(self) -> sympy.Expr:
        """The monomial of the lowest weight vector, which has only inverses.

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").simple_module("1_0").lowest_monomial
        1/Y_2(q**3)
        """
        framed = self._framed
        return framed.frame.monomial(lowest_of(framed.ring.cartan, framed.top))

    @asks(table.CHARACTER, _untwisted)
    def qt_character(
        self,
        *,
        depth: int | None = None,
        truncate: Truncation = None,
        max_terms: int | None = MAX_TERMS,
    ) -> sympy.Expr:
        r"""Return the (q,t)-character, a deformation that gives the q-character at :math:`t = 1`.

        Its coefficients are Laurent polynomials in :math:`t`. That of the highest monomial is 1,
        and those of a simple module are invariant under :math:`t \mapsto t^{-1}`. It is defined in
        [Nak]_ and [Her]_. That of a tensor product is the ``qt_product``
        of its factors in their order, divided by the power of :math:`t` at its highest monomial.

        Parameters
        ----------
        depth, truncate : optional
            The last depth and the last exponent of q to keep, as for the q-character.
        max_terms : int or None
            The most terms to build, or None for no limit.

        Returns
        -------
        sympy.Expr
            A sum in the Y and t, multiplied out.

        Raises
        ------
        QCharError
            In a twisted type.
        TooLargeError
            If there are more than `max_terms` terms.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A1")
        >>> U.simple_module("1_0^2").qt_character().coeff(Y(1, 1) / Y(1, q**2))
        t + 1/t
        >>> U.standard_module("1_0 1_2").qt_character(truncate=2)
        t + Y_1(1)*Y_1(q**2)
        >>> (U.simple_module("1_2") * U.simple_module("1_0")).qt_character(truncate=2)
        Y_1(1)*Y_1(q**2) + 1/t
        """
        return self._framed.expression(truncate, max_terms, deformed=True, depth=depth)

    @asks(table.EXTREMAL_MONOMIALS)
    def extremal_monomials(self, *, max_terms: int | None = MAX_TERMS) -> ExtremalMonomials:
        """Return the monomial of each weight in the Weyl orbit of the highest weight.

        Each of these *extremal* weights has one monomial, with the coefficient 1. It comes from the
        highest monomial by ``braid_action``, so no character is needed.

        Parameters
        ----------
        max_terms : int or None
            The most monomials to list, or None for no limit.

        Returns
        -------
        ExtremalMonomials
            A dictionary of the monomial of each weight, highest first.

        Raises
        ------
        TooLargeError
            If the orbit has more than `max_terms` weights.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").simple_module("1_0 1_2").extremal_monomials()
        {(2,): Y_1(1)*Y_1(q**2), (-2,): 1/(Y_1(q**2)*Y_1(q**4))}
        """
        framed, affine = self._framed, self._framed.ring.affine
        size = weyl.check_orbit(affine.classical, self.highest_weight, max_terms)
        framed.ring.engine.reserve(terms=SYMPY_OVERHEAD * size, length=8 * len(framed.top))
        found = extremal_monomials(affine, framed.top)
        order = weyl.highest_first(affine.classical, dict.fromkeys(found, 1))
        return ExtremalMonomials(
            (w, m) for m, w in framed.frame.items((found[w], w) for w in order)
        )

    def drinfeld_polynomials(self, u: sympy.Symbol) -> DrinfeldPolynomials:
        """Return the Drinfeld polynomials, with a factor :math:`1 - au` for each :math:`Y_{i,a}`.

        Parameters
        ----------
        u : sympy.Symbol
            The variable of the polynomials.

        Returns
        -------
        DrinfeldPolynomials
            A tuple of the polynomial :math:`P_i(u)` of each node.

        Raises
        ------
        QCharError
            If `u` is not a symbol, or occurs in a spectral parameter.

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").simple_module("1_2 2_-1").drinfeld_polynomials(Symbol("u"))
        (-q**2*u + 1, 1 - u/q)
        """
        framed = self._framed
        found = drinfeld.to_polynomials(framed.ring.affine, framed.frame, framed.top, u)
        return DrinfeldPolynomials(found)

    @asks(table.GRADED_DECOMPOSITION)
    def graded_decomposition(self) -> GradedDecomposition:
        r"""Return the decomposition with the grading of the fermionic formula.

        This is defined for Kirillov-Reshetikhin modules and their tensor products, which include
        the standard modules. The highest component has degree 0, and setting :math:`t = 1` gives
        `~RingElement.decompose`. The spectral parameters play no part.

        Returns
        -------
        GradedDecomposition
            A dictionary of the multiplicity of each highest weight, as a polynomial in :math:`t`.

        Raises
        ------
        QCharError
            For any other module, and in a twisted type.

        Examples
        --------
        >>> QuantumAffineAlgebra("D4").kr_module(2, 2).graded_decomposition()
        {(0, 2, 0, 0): 1, (0, 1, 0, 0): t, (0, 0, 0, 0): t**2}
        """
        frame, graded = self._framed.frame, self._framed.ask(table.GRADED_DECOMPOSITION)
        size = sum(map(number_of_powers, graded.values()))
        self._framed.ring.engine.reserve(terms=SYMPY_OVERHEAD * size)
        return GradedDecomposition({w: frame.expression([(ONE, p)]) for w, p in graded.items()})

    @asks(table.CHARACTER)
    def is_special(self) -> bool:
        """Return whether the highest monomial is the only dominant monomial of the q-character.

        The Frenkel-Mukhin algorithm is proved for such *special* modules.

        Returns
        -------
        bool

        Examples
        --------
        >>> QuantumAffineAlgebra("C3").simple_module("1_4 2_1 3_-2").is_special()
        False
        """
        return len(self._framed.warned_character().dominant) == 1

    @asks(table.CHARACTER)
    def is_thin(self) -> bool:
        """Return whether every monomial of the q-character has the coefficient 1.

        Returns
        -------
        bool

        Examples
        --------
        >>> QuantumAffineAlgebra("B3").kr_module(2, 3).is_thin()
        True
        """
        return self._framed.warned_character().is_thin()

    @asks(table.SIMPLE)
    def is_simple(self, method: str = "auto") -> bool:
        """Return whether the module has exactly one composition factor.

        Parameters
        ----------
        method : str
            By default, each pair of factors is tested by cluster mutation first. If one of a pair
            is not reachable, that test is a deduction, as `~RingElement.justify` says. With
            ``"character"``, the dominant monomials are compared with those of a simple module.
            :ref:`methods` lists all the names.

        Returns
        -------
        bool

        See Also
        --------
        d_invariant : How far a product of two modules is from being simple.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("E8")
        >>> (U.simple_module("4_0") * U.simple_module("4_2")).is_simple()
        False
        """
        return self._framed.ask(table.SIMPLE, method)

    @asks(table.REAL)
    def is_real(self, method: str = "auto") -> bool:
        r"""Return whether the tensor square of the module is simple.

        A simple module with this property is called *real*, and any other *imaginary*. All
        Kirillov-Reshetikhin modules are real.

        Parameters
        ----------
        method : str
            By default, cluster mutation is tried first. The answer False then rests on a deduction
            and not on a quoted theorem, as `~RingElement.justify` says. With ``"character"``, the
            dominant monomials of the square are computed, which is far slower.
            :ref:`methods` lists all the names.

        Returns
        -------
        bool

        Warns
        -----
        ConjectureWarning
            In types F4 and G2, if the module is neither reachable nor small enough to be built.

        References
        ----------
        [KKOP]_ proves that cluster monomials are real.

        Examples
        --------
        >>> QuantumAffineAlgebra("D4").simple_module("2_0 2_4").is_real()
        False
        """
        return self._framed.ask(table.REAL, method)

    @asks(table.PRIME)
    def is_prime(self, method: str = "auto") -> bool:
        """Return whether the module is neither trivial nor a product of two non-trivial modules.

        Parameters
        ----------
        method : str
            With ``"character"``, each way to split the highest monomial is tested on dominant
            monomials. With ``"cluster"``, the factors are read from a seed. For an imaginary module
            that is a deduction, and in rare cases rests on a conjecture. The default never uses
            that conjecture, and takes the deduction only if characters are not quick.
            :ref:`methods` lists all the names.

        Returns
        -------
        bool

        Examples
        --------
        >>> QuantumAffineAlgebra("C3").simple_module("1_4 2_1 3_-2").is_prime()
        True
        """
        return self._framed.ask(table.PRIME, method)

    @asks(table.PRIME_FACTORS)
    def prime_factors(self, method: str = "auto") -> PrimeFactors:
        """Return prime simple modules whose tensor product is this module.

        Parameters
        ----------
        method : str
            The route to take, as in `is_prime`.

        Returns
        -------
        PrimeFactors
            A dictionary of the multiplicity of each prime factor, by its highest monomial.

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").simple_module("1_0^2 1_2").prime_factors()
        {Y_1(1)*Y_1(q**2): 1, Y_1(1): 1}
        """
        primes = self._framed.ask(table.PRIME_FACTORS, method)
        return PrimeFactors(self._framed.named(highest_first(self._framed.ring.cartan, primes)))

    @asks(table.CERTIFICATE, _of_certificate)
    def certificate(self) -> Certificate | None:
        """Return the mutations that show a simple module to be real or imaginary.

        Returns
        -------
        Certificate or None
            The evidence, or None if the search finds none, which proves nothing.

        Raises
        ------
        QCharError
            If the module is not simple.

        Examples
        --------
        >>> certificate = QuantumAffineAlgebra("A2").simple_module("1_0 2_3").certificate()
        >>> certificate.real, certificate.mutations, certificate.verify()
        (True, [(1, q**2)], True)
        """
        framed, top = self._framed, self._simple_top("certificate")
        proofs = framed.ask(table.CERTIFICATE)
        return None if proofs is None else Certificate(framed.ring, framed.frame, top, proofs)

    @asks(table.REPRESENTATION, _in_order)
    def representation(self, q: Any = None, *, orthonormal: bool = False) -> Representation:
        """Return the module itself, as the matrices of the generators of the algebra.

        A simple module is built from the defining relations, with no use of the theory of
        characters. A tensor product gets its matrices from the coproduct, in the order in which it
        is written, and so does a simple module with unrelated spectral parameters.

        Parameters
        ----------
        q : number or sympy.Expr, optional
            An exact value for q, which is neither 0 nor a root of unity. By default q is a symbol.
            A rational value is several times as fast.
        orthonormal : bool
            Whether to use the :ref:`orthonormal basis <orthonormal>` of a Kirillov-Reshetikhin
            module, or of a tensor product of such modules. Its entries hold square roots.

        Returns
        -------
        Representation

        Raises
        ------
        QCharError
            For a standard module, a value of q that is not allowed, or `orthonormal` with any
            other module.
        TooLargeError
            If the dimension shows that the matrices would not fit into the memory budget.

        Examples
        --------
        >>> rho = QuantumAffineAlgebra("C2").simple_module("1_0").representation()
        >>> rho.e(2).todok(), rho.verify()
        ({(1, 2): 1}, True)
        """
        framed, factors = self._framed, self._ordered_factors()
        orthonormal = read_flag("orthonormal", orthonormal)
        return Representation(framed.ring, framed.frame, factors, self, q, orthonormal)

    def spin_chain(self, length: Any = 1, q: Any = None, twist: Any = None) -> SpinChain:
        r"""Return the spin chain whose sites are the factors of this module, repeated.

        A chain has transfer matrices and Bethe equations, and if its sites are equal, a
        Hamiltonian. For unequal or shifted sites, take a product such as ``V * shift(W, a)``.

        Parameters
        ----------
        length : int or sympy.Expr
            How often the factors are repeated. The Bethe ansatz also takes a symbol.
        q : number or sympy.Expr, optional
            Any value but 0, by default the symbol. At a float or a root of unity, each result is
            the value of the generic one.
        twist : sequence, optional
            A non-zero symbol or number :math:`t_i` for each node. The default, with every
            :math:`t_i = 1`, is the periodic chain.

        Returns
        -------
        SpinChain

        Raises
        ------
        QCharError
            If the twist does not have one value for each node, and for a standard module.

        Examples
        --------
        >>> chain = QuantumAffineAlgebra("G2").fundamental_module(1).spin_chain(3)
        >>> chain.hamiltonian(weight=(0, 0)).shape
        (31, 31)
        """
        framed = self._framed
        return SpinChain(framed.ring, framed.frame, self._ordered_factors(), length, q, twist)

    @asks(table.HEAD, _in_order)
    def head(self) -> SimpleModule | VirtualModule:
        """Return the head of this tensor product, which is its largest semisimple quotient.

        The head is simple for two factors of which one is real. It is simple for a longer product
        if its spectral parameters decrease, or more generally if its factors form a
        :ref:`normal sequence <head-status>`. Most of these answers are deductions, as
        ``justify("head")`` says. Any other head comes from the matrices of the product, up to the
        dimension 50,000. That can take half a minute.

        Returns
        -------
        SimpleModule or VirtualModule
            The simple module, or the sum of the simple summands if there are several.

        Raises
        ------
        QCharError
            If no rule applies and the product is large, and for a standard module.

        Warns
        -----
        ConjectureWarning
            If the matrices were built at one rational q, and a summand was found only there.

        See Also
        --------
        socle : The submodule at the other end.

        Examples
        --------
        >>> L = QuantumAffineAlgebra("A2").simple_module
        >>> (L("1_2") * L("1_0")).head(), (L("1_0") * L("1_2")).head()
        (L(Y_1(1)*Y_1(q**2)) of A2, L(Y_2(q)) of A2)
        >>> (L("1_2") * L("1_0") * L("1_2")).head()
        L(Y_1(1)*Y_1(q**2)**2) + L(Y_1(q**2)*Y_2(q)) of A2
        """
        return self._semisimple(table.HEAD)

    @asks(table.SOCLE, _in_order)
    def socle(self) -> SimpleModule | VirtualModule:
        """Return the socle of this tensor product, which is its largest semisimple submodule.

        It is the `head` of the product in the opposite order.

        Returns
        -------
        SimpleModule or VirtualModule
            The simple module, or the sum of the simple summands if there are several.

        Raises
        ------
        QCharError
            If no rule applies and the product is large, and for a standard module.

        Examples
        --------
        >>> L = QuantumAffineAlgebra("A2").simple_module
        >>> (L("1_2") * L("1_0")).socle()
        L(Y_2(q)) of A2
        """
        return self._semisimple(table.SOCLE)

    def dual(self, side: str = "right", times: int = 1) -> Module:
        """Return the right or the left dual module.

        The highest monomial of the right dual is the inverse of the lowest monomial of the module.

        Parameters
        ----------
        side : {"right", "left"}
            Which of the two duals to take. Each undoes the other.
        times : int
            How often to take it. A negative number takes the other dual.

        Returns
        -------
        Module

        Examples
        --------
        >>> V = QuantumAffineAlgebra("A2").simple_module("1_0")
        >>> V.dual(), V.dual("left")
        (L(Y_2(q**3)) of A2, L(Y_2(q**(-3))) of A2)
        >>> V.dual(times=2)
        L(Y_1(q**6)) of A2
        """
        ring = self._framed.ring
        count = read_duals(ring.affine, side, times, [self._framed.top])
        factors = [dual(ring.cartan, m, count) for m in self._framed.factors]
        return type(self)(ring, self._framed.frame, factors[::-1] if count % 2 else factors)

    def multisegment(self) -> list[tuple[Any, Any]]:
        """Return the multisegment of the highest monomial, in type A.

        The segment :math:`[a, b]` stands for :math:`Y_{b-a+1,\\,q^{a+b-1}}`.

        Returns
        -------
        list of tuple
            The segments ``(a, b)`` in increasing order, with repeats. Their ends are integers, or
            SymPy's half-integers where :math:`Y_{i,q^k}` has an odd :math:`i + k`.

        Raises
        ------
        QCharError
            In another type, or unless every spectral parameter is a power of :math:`q`.

        See Also
        --------
        qchar_sym.QuantumAffineAlgebra.from_multisegment : The way back.

        Examples
        --------
        >>> QuantumAffineAlgebra("A3").simple_module("1_1 2_4").multisegment()
        [(1, 1), (2, 3)]
        """
        cartan = self._framed.ring.affine.of_type_a("a multisegment")
        doubled = type_a.to_multisegment(cartan, self._simple_top("multisegment"))
        return [
            (sympy.Rational(a, 2), sympy.Rational(b, 2)) if a % 2 else (a // 2, b // 2)
            for a, b in doubled
        ]

    def zelevinsky_dual(self) -> Module:
        """Return the image under Zelevinsky's involution, in type A. It is not the dual module.

        The involution is an automorphism of the ring of multisegments. It keeps the points of a
        multisegment, and exchanges the segment :math:`[a, b]` with :math:`[a] + \\dots + [b]`. A
        product goes to the product of the images in the reverse order. So it commutes with
        composition factors, once the rank is as large as the longest segment that occurs in them.

        Returns
        -------
        Module

        Raises
        ------
        QCharError
            In another type, or if the image has a segment that is longer than the rank. The message
            says which rank is needed.

        References
        ----------
        The algorithm is that of [MW]_.

        Examples
        --------
        >>> V = QuantumAffineAlgebra("A3").from_multisegment("[1,3]+[2,4]")
        >>> V.zelevinsky_dual().multisegment()
        [(1, 2), (2, 3), (3, 4)]
        """
        cartan = self._framed.ring.affine.of_type_a("the Zelevinsky dual")
        factors = type_a.zelevinsky_duals(cartan, self._framed.factors[::-1])
        check_degree(sum(map(degree, factors)))
        return self._with_factors(factors)

    def grassmannian_tableau(self) -> list[list[int]]:
        """Return the rectangular semistandard tableau of the highest monomial, in type A.

        Returns
        -------
        list of list of int
            The rows. The tableau holds no column of consecutive numbers, which would stand for 1.

        Raises
        ------
        QCharError
            In another type, or unless every factor is a :math:`Y_{i,q^k}` with :math:`i + k` even
            and :math:`k < i`. The message says which shift to take.

        See Also
        --------
        qchar_sym.QuantumAffineAlgebra.from_grassmannian_tableau : The way back, with the rule.

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").simple_module("1_-5 1_-3 2_-2 2_0").grassmannian_tableau()
        [[1, 2], [3, 4], [5, 6]]
        """
        cartan = self._framed.ring.affine.of_type_a("a Grassmannian tableau")
        return type_a.to_tableau(cartan, self._simple_top("grassmannian_tableau"))

    @asks(table.CHARACTER)
    @released_as(max_depth="depth")
    def graph(self, *, depth: int | None = None, diagram: Diagram | None = None) -> MonomialGraph:
        r"""Return the graph of the q-character, whose arrows multiply by one :math:`A_{i,a}^{-1}`.

        Parameters
        ----------
        depth : int, optional
            Keep only the monomials that are at most this many arrows below the highest one.
        diagram : Diagram, optional
            A diagram with the same highest monomial, whose tableaux then label the monomials.

        Returns
        -------
        MonomialGraph

        Raises
        ------
        QCharError
            If `diagram` has another highest monomial.
        TooLargeError
            If there are more than 100,000 monomials.

        Examples
        --------
        >>> len(QuantumAffineAlgebra("A2").simple_module("1_2 2_-1").graph().arrows)
        10
        """
        return self._graph(depth, diagram, MAX_EXPORTED)

    @asks(table.CHARACTER)
    @released_as(max_depth="depth")
    def plot_graph(
        self,
        ax: Axes | None = None,
        *,
        depth: int | None = None,
        diagram: Diagram | None = None,
        labels: str = "latex",
    ) -> Axes:
        """Draw the graph of the q-character, with the dominant monomials shaded.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default a new figure gets the size that the labels need.
        depth : int, optional
            The last depth to draw, as in `graph`.
        diagram : Diagram, optional
            A diagram whose tableaux are drawn in place of the monomials.
        labels : {"latex", "shorthand"}
            Whether a variable is written :math:`Y_{1,q^4}`, or :math:`1_4` to save room.

        Returns
        -------
        matplotlib.axes.Axes

        Raises
        ------
        TooLargeError
            If the graph is too large to read. The message gives a depth that can be read.

        Examples
        --------
        >>> ax = QuantumAffineAlgebra("E8").fundamental_module(4).plot_graph(depth=2)
        """
        return self._graph(depth, diagram, MAX_DRAWN).plot(ax, labels=labels)

    @overload
    def __mul__(self, other: Module) -> Module: ...
    @overload
    def __mul__(self, other: object) -> Module | VirtualModule: ...
    def __mul__(self, other: object) -> Module | VirtualModule:
        if not isinstance(other, Module):
            return self._times(other)
        frame, theirs = self._framed.joint_frame(other._framed, other._framed.factors)
        return self._product(frame, [*self._framed.factors, *theirs])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Module):
            return NotImplemented
        mine, theirs = self._framed, other._framed
        if mine.ring.affine != theirs.ring.affine or self.highest_weight != other.highest_weight:
            return False
        if mine.powers() == theirs.powers():
            return True
        warn_if_misleading(mine, theirs)
        return False

    def __hash__(self) -> int:
        return fingerprint(self._framed.ring, {self._framed.top: 1})

    def _tex(self) -> str:
        return tex_tensor(self._framed.powers())

    def _product(self, frame: Frame, factors: Sequence[Monomial]) -> Module:
        check_degree(sum(map(degree, factors)))
        return Module(self._framed.ring, frame, [m for m in factors if m])

    def _with_factors(self, factors: Sequence[Monomial]) -> Module:
        return type(self)(self._framed.ring, self._framed.frame, factors)

    def _ordered_factors(self) -> tuple[Monomial, ...]:
        """Return the simple factors, for a question whose answer depends on their order."""
        return self._framed.factors

    def _semisimple(self, question: Question[Terms]) -> SimpleModule | VirtualModule:
        self._ordered_factors()
        framed, summands = self._framed, self._framed.ask(question)
        if sum(summands.values()) == 1:
            return cast("SimpleModule", self.algebra._module_of(framed.frame, *summands))
        return VirtualModule(framed.ring, framed.frame, summands, framed.answer(question).grounds)

    def _graph(self, depth: int | None, diagram: Diagram | None, limit: int) -> MonomialGraph:
        cartan, top = self._framed.ring.cartan, self._framed.top
        last = None if depth is None else as_integer(depth, "depth", 0)
        terms = {}
        for monomial, coefficient in self._framed.warned_character().terms():
            level = depth_below(cartan, top, monomial)
            if last is not None and level > last:
                break
            terms[monomial] = at_one(coefficient)
            if len(terms) > MAX_EXPORTED:
                raise TooLargeError(
                    f"the graph has more than {MAX_EXPORTED:,} monomials, which is too large to "
                    f"build; cut it with depth={level - 1}"
                )
            if len(terms) > limit:  # enough for the picture to say how much of it can be read
                break
        return MonomialGraph(
            cartan, self._framed.frame, graph.of_character(cartan, top, terms), diagram
        )
