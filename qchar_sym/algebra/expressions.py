"""How the methods of an algebra take an expression: as SymPy, as text or as a module."""

from itertools import chain
from typing import Any, cast

from qchar_sym.engine.monomial import ONE, AnyTerms, DeformedTerms, Terms, has_t, is_dominant
from qchar_sym.engine.ring.membership import Obstruction
from qchar_sym.errors import ParameterWarning, QCharError, excerpt, warn_at_caller
from qchar_sym.interface.algebra import Algebra, within_budget
from qchar_sym.interface.justifying import Justifiable
from qchar_sym.limits import MAX_TERMS
from qchar_sym.modules import RingElement, SimpleModule
from qchar_sym.reading.arguments import read_deformed, read_terms
from qchar_sym.series.sums import KnownBySeries
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbolic.parameter_checks import check_unrelated

METHODS_OF_AN_EXPRESSION = ("auto", "character")  # which are the same


class TakesExpressions(Algebra[SimpleModule], Justifiable):
    """The base of each part of a quantum affine algebra."""

    def _owns(self, expr: Any) -> bool:
        """Return whether the input is a module or a sum. One of another algebra is an error."""
        if isinstance(expr, KnownBySeries):
            raise QCharError(
                f"{expr!r} is known by its series, and has no place in the ring of finite modules; "
                "use its own methods, such as q_character(depth)"
            )
        if isinstance(expr, RingElement) and expr._framed.ring.affine != self._ring.affine:
            raise QCharError(f"{expr!r} is not a module of {self!r}; ask its own algebra")
        return isinstance(expr, RingElement)

    @within_budget
    def _read(self, expr: Any) -> tuple[Frame, Terms]:
        frame = self._frame()
        terms = read_terms(self._ring.affine, frame, expr)
        check_unrelated(frame, chain.from_iterable(terms))
        return frame, terms

    @within_budget
    def _terms_of(self, expr: Any) -> tuple[Frame, Terms]:
        """Return the terms of an expression, or those of the q-character of a module."""
        if not self._owns(expr):
            return self._read(expr)
        return expr._framed.frame, dict(expr._framed.stream(None, MAX_TERMS, ordered=False))

    @within_budget
    def _in_halves(self, expr: Any, with_psi: bool = False) -> tuple[Frame, DeformedTerms]:
        """Return the same, with coefficients that may be polynomials in the square root of t."""
        if self._owns(expr):
            return cast("tuple[Frame, DeformedTerms]", self._terms_of(expr))
        affine, frame = self._ring.affine, self._frame()
        terms = read_deformed(affine, frame, expr, with_psi and affine.has_category_o)
        if affine.order > 1 and has_t(terms):
            affine.refuse_twist("an expression with t")
        return frame, terms


def in_words(frame: Frame, terms: AnyTerms, fault: Obstruction) -> str:
    """Say which coefficient is wrong. One with t is a polynomial in its square root."""
    where = "" if fault.node is None else f" at node {frame.coordinates(fault.node, 0)[0]}"
    right, given = (
        excerpt(frame.expression_in_halves({ONE: value}))
        for value in (fault.coefficient, terms.get(fault.monomial, 0))
    )
    return (
        f"by the expansions of higher monomials{where}, {frame.monomial(fault.monomial)} should "
        f"have the coefficient {right}, not {given}"
    )


def warn_if_highest(terms: AnyTerms, method: str) -> None:
    """Elsewhere a highest monomial names its module, and here it is one term."""
    if list(terms.values()) == [1] and all(m and is_dominant(m) for m in terms):
        warn_at_caller(
            "the expression is one monomial, and the result is that of this term alone; for the "
            f"module of a highest monomial m, use simple_module(m).{method}()",
            ParameterWarning,
        )
