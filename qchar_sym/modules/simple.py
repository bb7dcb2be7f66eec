"""Simple and standard modules: those that have a (q,t)-character."""

from collections.abc import Sequence
from typing import Any

import sympy

from qchar_sym.engine.monomial import Monomial, product_of
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.routes import table
from qchar_sym.errors import QCharError
from qchar_sym.interface.framed import Truncation
from qchar_sym.interface.justifying import Call, asks, of_itself
from qchar_sym.limits import MAX_TERMS
from qchar_sym.modules.module import Module
from qchar_sym.printing.expressions import tex_expression
from qchar_sym.printing.shorthand import shorthand
from qchar_sym.printing.styles import Style
from qchar_sym.symbolic.frame import Frame


def _untwisted(question: Any, V: Module, call: Call) -> Any:
    V._framed.ring.affine.refuse_twist("the (q,t)-character")
    return of_itself(question, V, call)


class _DeformableModule(Module):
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
        [Nak]_ and [Her]_.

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
        """
        return self._framed.expression(truncate, max_terms, deformed=True, depth=depth)


class SimpleModule(_DeformableModule):
    """The simple module L(m) of a highest monomial m. It has all methods of `Module`.

    Examples
    --------
    >>> QuantumAffineAlgebra("A2").simple_module("1_2 2_-1")
    L(Y_1(q**2)*Y_2(1/q)) of A2
    """

    def __init__(self, ring: Ring, frame: Frame, factors: Sequence[Monomial]) -> None:
        super().__init__(ring, frame, factors)
        self._framed.deformation = ring.kazhdan_lusztig.simple


class StandardModule(_DeformableModule):
    """The product E(m) of the fundamental modules in m. It has all methods of `Module`.

    Examples
    --------
    >>> QuantumAffineAlgebra("A2").standard_module("1_2 2_-1")
    E(Y_1(q**2)*Y_2(1/q)) of A2
    """

    def __init__(self, ring: Ring, frame: Frame, factors: Sequence[Monomial]) -> None:
        by_position = sorted(product_of(factors), key=lambda factor: factor[1])
        super().__init__(ring, frame, [((i, k, 1),) for i, k, e in by_position for _ in range(e)])
        self._framed.deformation = ring.kazhdan_lusztig.standard

    def _with_factors(self, factors: Sequence[Monomial]) -> Module:
        """Return the product of some simple modules, which need not be fundamental."""
        return Module(self._framed.ring, self._framed.frame, factors)

    def _ordered_factors(self) -> tuple[Monomial, ...]:
        factors = self._framed.factors
        named = [f'L("{shorthand(self._framed.frame, m)}")' for m in factors[:-7:-1] or [()]]
        rest = " * ..." if len(factors) > len(named) else ""
        raise QCharError(
            f"{self!r} is kept only as a class in the Grothendieck ring, which has no order of the "
            "factors; write the product, where L is U.simple_module. The usual standard module has "
            f"decreasing parameters: {' * '.join(named)}{rest}"
        )

    def _text(self, style: Style) -> str:
        return f"E({style.expression(self.highest_monomial)}) of {self._framed.ring.affine.name}"

    def _tex(self) -> str:
        return f"E({tex_expression(self.highest_monomial)})"
