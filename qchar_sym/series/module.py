"""A product of simple modules that may be infinite, known by its series."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qchar_sym.engine.monomial import Monomial
from qchar_sym.engine.ring import Ring
from qchar_sym.interface.framed import powers_of
from qchar_sym.interface.module import HighestWeightModule
from qchar_sym.series.framed import FramedSeries
from qchar_sym.series.sums import CategoryOSum, KnownBySeries, check_length
from qchar_sym.symbolic.frame import Frame


class CategoryOModule(HighestWeightModule[CategoryOSum], KnownBySeries):
    r"""A simple module of category :math:`\mathcal O` or of a quantum affinization, or a product.

    Such a module is usually infinite, and its characters are series. The *depth* of a term is its
    number of factors :math:`A^{-1}`, and each method gives the terms down to a depth that you name.
    A finite module needs none. The results are plain SymPy sums, so **nothing in a sum says that it
    was cut.**

    ``V * W`` and ``V ** n`` give the *fusion product*, whose series is the product of the series.
    ``V + W``, ``V - W`` and ``n * V`` give a `CategoryOSum`. The other operand may be a finite
    module of the same algebra. As for those, ``==`` compares the simple factors in their order.

    Examples
    --------
    >>> U = QuantumAffineAlgebra("A1")
    >>> U.prefundamental_module(1, q, -1) * U.category_o_module(Psi(1, q**3))
    L(1/Psi_1(q)) * L(Psi_1(q**3)) of A1
    """

    def __init__(self, ring: Ring, frame: Frame, factors: Sequence[Monomial]) -> None:
        self._framed: FramedSeries = FramedSeries(
            ring, frame, {tuple(filter(None, factors)): 1}, ()
        )

    def is_finite(self) -> bool:
        r"""Return whether the module has a finite dimension.

        A simple module of category :math:`\mathcal O` has one exactly if its monomial can be
        written as a product of the :math:`Y` and the :math:`\Psi`, without inverses [Her6]_.

        Returns
        -------
        bool

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A1")
        >>> [U.category_o_module(Psi(1, 1) / Psi(1, q**k)).is_finite() for k in (4, -4)]
        [True, False]
        """
        return self._framed.is_finite()

    def __mul__(self, other: object) -> Any:
        if not isinstance(other, HighestWeightModule) or not (theirs := self._beside(other)):
            return self._times(other)
        return self._product(theirs.frame, self._framed.factors + theirs.factors)

    def __rmul__(self, other: object) -> Any:
        if not isinstance(other, HighestWeightModule) or not (theirs := self._beside(other)):
            return self._times(other)
        return self._product(theirs.frame, theirs.factors + self._framed.factors)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, CategoryOModule):
            return NotImplemented
        mine, theirs = (powers_of(V._framed.frame, V._framed.factors) for V in (self, other))
        return bool(self.algebra == other.algebra and mine == theirs)

    __hash__ = KnownBySeries.__hash__

    def _product(self, frame: Frame, factors: Sequence[Monomial]) -> CategoryOModule:
        check_length(factors)
        return CategoryOModule(self._framed.ring, frame, factors)
