"""The Grothendieck ring: what can be said of any expression in the Y, expanded or not."""

from itertools import chain
from typing import Any, cast

import sympy

from qchar_sym.algebra.expressions import (
    METHODS_OF_AN_EXPRESSION,
    TakesExpressions,
    in_words,
    warn_if_highest,
)
from qchar_sym.algebra.reduction import check_invariant
from qchar_sym.engine.monomial import (
    ONE,
    AnyTerms,
    DeformedTerms,
    Terms,
    has_t,
    highest_first,
    is_dominant,
)
from qchar_sym.engine.ring import factoring
from qchar_sym.engine.ring.membership import Obstruction, factors_by_comparing, obstruction
from qchar_sym.engine.ring.ordinary import invariant_factors
from qchar_sym.engine.routes.coverage import of_simples
from qchar_sym.engine.routes.question import Answer
from qchar_sym.engine.series.families import Y, part_in
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.grounds import catalogue
from qchar_sym.interface.algebra import within_budget
from qchar_sym.interface.framed import Truncation
from qchar_sym.interface.justifying import rests_on
from qchar_sym.limits import check_choice
from qchar_sym.modules.shifting import shift, shifter
from qchar_sym.reading.arguments import read_ceilings, read_deformed
from qchar_sym.reading.characters import has_exponential, read_with_weights, weight_of_exponential
from qchar_sym.results import CompositionFactors, DominantMonomials, QuantumFactors
from qchar_sym.root_system.affine import AffineType
from qchar_sym.series.sums import KnownBySeries
from qchar_sym.symbolic.folding import FractionalPowerError
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbolic.parameter_checks import check_unrelated
from qchar_sym.vocabulary.variables import formal_character
from qchar_sym.workarounds.evaluation import evaluated

_STEPS_FOR_A_HINT = 1_000_000


class GrothendieckRing(TakesExpressions):
    """The ring of q-characters, as a subring of the Laurent polynomials in the variables Y.

    Its methods take an element of the ring in any form: a SymPy expression, text or a module.
    """

    @rests_on()
    def dominant_monomials(self, expr: Any, method: str = "auto") -> DominantMonomials:
        """Return the monomials of an expression that have no inverses.

        Parameters
        ----------
        expr : sympy.Expr, str or module
            A Laurent polynomial in the Y. Its coefficients may hold ``t`` and ``sqrt(t)``.
        method : str
            For a module, the route to take, as in its own ``dominant_monomials``.

        Returns
        -------
        dict
            The coefficient of each dominant monomial, highest first.

        Raises
        ------
        QCharError
            If an algorithm is named for an expression, whose monomials are only read.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").dominant_monomials("(1_0 + 1_2^-1)(1_2 + 1_4^-1)")
        {Y_1(1)*Y_1(q**2): 1, 1: 1}
        """
        if self._owns(expr):
            return DominantMonomials(expr.dominant_monomials(method))
        if not isinstance(method, str) or method != "auto":
            raise QCharError(
                f"the monomials of an expression are only read, so the method {excerpt(method)} "
                "does not apply; for the module of a highest monomial m, pass simple_module(m)"
            )
        frame, terms = self._read_with_t(expr)
        warn_if_highest(terms, "dominant_monomials")
        dominant = {m: coefficient for m, coefficient in terms.items() if is_dominant(m)}
        return DominantMonomials(self._named(frame, dominant, has_t(terms)))

    @rests_on(catalogue.SCREENING)
    def is_q_character(self, expr: Any, *, truncate: Truncation = None) -> bool:
        r"""Return whether an expression is an integer combination of q-characters.

        Parameters
        ----------
        expr : sympy.Expr, str or module
            A Laurent polynomial in the Y.
        truncate : int or sequence of int, optional
            An integer :math:`K`, or one for each node. The question is then whether the expression
            is the part of such a combination in the :math:`Y_{i,q^k}` with :math:`k \le K`.

        Returns
        -------
        bool

        See Also
        --------
        composition_factors : For a wrong formula, its error says which coefficient to change.

        References
        ----------
        The test is the description of the ring, node by node, that [FM]_ proves.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A1")
        >>> U.is_q_character("1_0 + 1_2^-1"), U.is_q_character("1_0 + 1_4^-1")
        (True, False)
        >>> QuantumAffineAlgebra("A2").is_q_character("1_-3 + 1_-1^-1 2_-2", truncate=-1)
        True
        """
        ceilings = read_ceilings(self._ring.affine, truncate)
        if self._owns(expr):
            return True
        try:
            _, terms = self._read(expr)
        except FractionalPowerError:  # the neighbours of that variable cannot be in the expression
            return False
        if ceilings is None:
            return obstruction(self._ring.cartan, terms) is None
        return not isinstance(factors_by_comparing(self._ring, terms, ceilings), Obstruction)

    @rests_on()
    def composition_factors(
        self, expr: Any, method: str = "auto", *, truncate: Truncation = None
    ) -> CompositionFactors:
        """Write an element of the ring as an integer combination of simple q-characters.

        An expression with ``t`` or ``sqrt(t)`` is written in the simple (q,t)-characters instead,
        and its coefficients are then Laurent polynomials in ``sqrt(t)``.

        Parameters
        ----------
        expr : sympy.Expr, str or module
            A Laurent polynomial in the Y, perhaps with t.
        method : str
            For a module, the route to take, as in its own ``composition_factors``.
        truncate : int or sequence of int, optional
            The last exponent of q that was kept, if the expression is a truncated character.

        Returns
        -------
        CompositionFactors
            A dictionary of the coefficient of each simple module, by its highest monomial.

        Raises
        ------
        QCharError
            If the expression is not in the ring. The message names the highest monomial whose
            coefficient is wrong, and the coefficient that the higher ones demand.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").composition_factors("(1_0 + 1_2^-1)(1_2 + 1_4^-1) - 3")
        {Y_1(1)*Y_1(q**2): 1, 1: -2}
        >>> U = QuantumAffineAlgebra("B2")
        >>> U.composition_factors(U.qt_product(U.simple_module("1_0"), U.simple_module("2_5")))
        {Y_1(1)*Y_2(q**5): 1/sqrt(t), Y_2(q): sqrt(t)}
        """
        ring, ceilings = self._ring, read_ceilings(self._ring.affine, truncate)
        if self._owns(expr):
            if ceilings is None:
                return CompositionFactors(expr.composition_factors(method))
            expr = expr.q_character(method, truncate=truncate)
        else:
            check_choice("method", method, METHODS_OF_AN_EXPRESSION)
        frame, terms = self._read_with_t(expr)
        with_t = has_t(terms)
        found: AnyTerms | Obstruction
        if ceilings is not None or with_t:
            found = factors_by_comparing(ring, terms, ceilings)
        else:
            plain = cast(Terms, terms)
            dominant = {m: n for m, n in plain.items() if is_dominant(m)}
            found = obstruction(ring.cartan, plain) or ring.composition_factors(dominant)
        if isinstance(found, Obstruction):
            kind = "(q,t)-character" if with_t else "q-character"
            what = "in the quantum Grothendieck ring" if with_t else "in the image of chi_q"
            hint = "" if ceilings else self._hint(frame, terms)
            raise QCharError(
                f"the expression is not {f'a truncated {kind}' if ceilings else what}: "
                + in_words(frame, terms, found)
                + hint
            )
        Answer(found, of_simples(ring, found)).warn_and_get("this list of composition factors")
        named = self._named(frame, found, with_t)
        return QuantumFactors(named) if with_t else CompositionFactors(named)

    @rests_on()
    @evaluated
    @within_budget
    def factor(self, expr: Any) -> sympy.Expr:
        """Factor an expression into irreducible Laurent polynomials.

        A factor is determined only up to a monomial. Where some choice makes it a q-character, that
        choice is taken. This is much faster than ``sympy.factor``. An ordinary character is split
        only as far as its factors stay invariant under the Weyl group.

        Parameters
        ----------
        expr : sympy.Expr, str or module
            A Laurent polynomial in the Y, or an ordinary character in the ``exp(omega_i)``.

        Returns
        -------
        sympy.Expr
            A product that is not multiplied out. As with ``sympy.factor``, a copy or a pickle of an
            integer times one sum is multiplied out, since SymPy has no lasting form for that.

        Raises
        ------
        QCharError
            If an ordinary character is not invariant under the Weyl group.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A1")
        >>> U.factor(U.q_character("1_0 1_4"))
        (Y_1(1) + 1/Y_1(q**2))*(Y_1(q**4) + 1/Y_1(q**6))
        >>> U.factor(U.character(U.q_character("1_0 1_4")))
        (exp(omega_1) + exp(-omega_1))**2
        """
        affine, frame = self._ring.affine, self._frame()
        terms = read_with_weights(affine, frame, expr.q_character() if self._owns(expr) else expr)
        if any(map(has_exponential, terms)):
            content, product = _factored_character(affine, terms, expr)
        else:
            warn_if_highest(terms, "prime_factors")
            content, unit, parts = factoring.factor(affine.cartan, terms)
            sums = (frame.expression(part.items()) ** count for part, count in parts)
            product = sympy.Mul(frame.monomial(unit), *sums)
        if product.is_Add and content != 1:  # SymPy would multiply this one out
            return sympy.Mul(content, product, evaluate=False)
        return content * product

    @within_budget
    def shift(self, expr: Any, a: Any) -> Any:
        r"""Apply the automorphism of the ring that shifts spectral parameters by `a`.

        In an untwisted type this is `qchar_sym.shift`. In a twisted type of order :math:`r`, the
        parameters at a fixed node are multiplied by :math:`a^r`.

        Parameters
        ----------
        expr : sympy.Expr, str or module
            What to shift.
        a : sympy.Expr or str
            The factor, such as ``q**2`` or a symbol.

        Returns
        -------
        sympy.Expr or module
            A module for a module, and otherwise an expression, multiplied out.

        Examples
        --------
        >>> QuantumAffineAlgebra("A3^(2)").shift("1_0 2_2", -q)
        Y_1(-q)*Y_2(q**4)
        """
        if isinstance(expr, KnownBySeries) or self._owns(expr):
            return shift(expr, a)
        old = self._frame()
        terms = read_deformed(self._ring.affine, old, expr, self._ring.affine.has_category_o)
        frame, moved = shifter(self._ring.affine, old, a)
        return frame.expression_in_halves({moved(m): value for m, value in terms.items()})

    def _read_with_t(self, expr: Any) -> tuple[Frame, DeformedTerms]:
        frame, terms = self._in_halves(expr)
        check_unrelated(frame, chain.from_iterable(terms))
        return frame, terms

    def _named(self, frame: Frame, terms: AnyTerms, with_t: bool) -> dict[sympy.Expr, Any]:
        """Return a table of some terms in SymPy, highest first."""
        ordered = highest_first(self._ring.cartan, terms).items()
        return {
            m: frame.expression_in_halves({ONE: value}) if with_t else value
            for m, value in frame.items(ordered)
        }

    def _hint(self, frame: Frame, terms: AnyTerms) -> str:
        """Suggest a truncation, if that would make the expression right."""
        ring = self._ring
        last = max(frame.coordinates(i, k)[2] for monomial in terms for i, k, _ in monomial)
        ceilings = ring.affine.ceilings([last] * ring.affine.classical.rank)
        found = ring.engine.effort.attempt(
            _STEPS_FOR_A_HINT, lambda: factors_by_comparing(ring, terms, ceilings)
        )
        if found is None or isinstance(found, Obstruction):
            return ""
        return f"; it is right as a truncated character, which truncate={last} says"


def _factored_character(affine: AffineType, terms: Terms, given: Any) -> tuple[int, sympy.Expr]:
    """Return the content of an ordinary character, and the product of its other factors."""
    if any(part_in(Y, m) for m in terms):
        raise QCharError(
            "the expression has both variables Y and exponentials of weights; factor it before "
            "the reduction, or finish that by subs(U.reduction)"
        )
    weights = {weight_of_exponential(affine, m): n for m, n in terms.items()}
    check_invariant(affine.classical, weights)
    content, factors = invariant_factors(affine.classical, weights)
    sums = (formal_character(factor) ** count for factor, count in factors)
    symbols = given.free_symbols if isinstance(given, sympy.Expr) else ()
    return content, sympy.Mul(*sums).xreplace({sympy.Symbol(x.name): x for x in symbols})
