"""Simple and standard modules, which are named by one monomial."""

from collections.abc import Sequence

from qchar_sym.engine.monomial import Monomial, product_of
from qchar_sym.engine.ring import Ring
from qchar_sym.errors import QCharError
from qchar_sym.modules.module import Module
from qchar_sym.printing.expressions import tex_expression
from qchar_sym.printing.shorthand import shorthand
from qchar_sym.printing.styles import Style
from qchar_sym.symbolic.frame import Frame


class SimpleModule(Module):
    """The simple module L(m) of a highest monomial m. It has all methods of `Module`.

    Examples
    --------
    >>> QuantumAffineAlgebra("A2").simple_module("1_2 2_-1")
    L(Y_1(q**2)*Y_2(1/q)) of A2
    """


class StandardModule(Module):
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
