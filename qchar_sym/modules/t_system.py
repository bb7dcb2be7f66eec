"""The T-system of Kirillov-Reshetikhin modules."""

from collections import Counter
from collections.abc import Callable

import sympy

from qchar_sym.engine.monomial import Monomial, kr_monomial, lowering, product_of
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.sl2 import q_strings
from qchar_sym.mixins.by_value import ByValue
from qchar_sym.modules.module import Module
from qchar_sym.printing.expressions import tex_parameter
from qchar_sym.printing.styles import Style, Written
from qchar_sym.symbolic.frame import Frame


class TSystem(ByValue, Written):
    """A relation [left] = [right] + [remainder] between products of Kirillov-Reshetikhin modules.

    Attributes
    ----------
    left : Module
        The product of :math:`W(i, k, a)` and :math:`W(i, k, aq_i^2)`.
    right : Module
        The product of :math:`W(i, k+1, a)` and :math:`W(i, k-1, aq_i^2)`.
    remainder : Module
        A simple product of modules at the neighbouring nodes.

    Examples
    --------
    >>> relation = QuantumAffineAlgebra("A2").t_system(1, 2)
    >>> relation
    [W(1, 2, 1)] [W(1, 2, q**2)] = [W(1, 3, 1)] [W(1, 1, q**2)] + [W(2, 2, q)]
    >>> relation.remainder
    L(Y_2(q)*Y_2(q**3)) of A2
    """

    def __init__(self, ring: Ring, frame: Frame, node: int, length: int, start: int) -> None:
        cartan = ring.cartan
        r = cartan.symmetrizer[node]

        def pair(difference: int) -> list[Monomial]:
            return [
                kr_monomial(cartan, node, length + difference, start),
                kr_monomial(cartan, node, length - difference, start + 2 * r),
            ]

        descent = lowering(cartan, [(node, start + (2 * j + 1) * r, 1) for j in range(length)])
        self._frame = frame
        self.left = Module(ring, frame, pair(0))
        self.right = Module(ring, frame, [highest for highest in pair(1) if highest])
        self.remainder = Module(ring, frame, q_strings(cartan, product_of([*pair(0), descent])))

    def verify(self) -> bool:
        """Check the relation by computing the dominant monomials of its three terms.

        That is a complete check, since the dominant monomials determine a q-character.

        Returns
        -------
        bool
            Whether the two sides are equal.

        Examples
        --------
        >>> QuantumAffineAlgebra("G2").t_system(2, 2).verify()
        True
        """
        left, right, remainder = (
            Counter(side._framed.warned_character().dominant) for side in self._sides()
        )
        return left == right + remainder

    def _text(self, style: Style) -> str:
        return self._written("[W({i}, {k}, {a})]", style.parameter)

    def _tex(self) -> str:
        return self._written("[W^{{({i})}}_{{{k},{a}}}]", tex_parameter)

    @property
    def _identity(self) -> tuple[object, ...]:
        return self.left._framed.ring.affine, *self.left._framed.powers()

    def _sides(self) -> tuple[Module, Module, Module]:
        return self.left, self.right, self.remainder

    def _written(self, pattern: str, write: Callable[[sympy.Expr], str]) -> str:
        def one(string: Monomial) -> str:
            node, start, _ = string[0]
            i, a = self._frame.variable(node, start)
            return pattern.format(i=i, k=len(string), a=write(a))

        sides = (" ".join(map(one, side._framed.factors)) or "1" for side in self._sides())
        return "{} = {} + {}".format(*sides)
