"""The operations that papers perform on q-characters."""

from typing import Any

from qchar_sym.algebra.expressions import TakesExpressions
from qchar_sym.engine.operations.screening import screening
from qchar_sym.grounds import catalogue
from qchar_sym.interface.algebra import within_budget
from qchar_sym.interface.justifying import rests_on
from qchar_sym.results import Screening


class Operations(TakesExpressions):
    """The part of an algebra that screens, restricts, braids and multiplies expressions."""

    @rests_on(catalogue.SCREENING)
    @within_budget
    def screening(self, i: int, expr: Any) -> Screening:
        r"""Apply the screening operator :math:`S_i`, which kills every q-character.

        It obeys Leibniz's rule, sends :math:`Y_{i,a}` to :math:`Y_{i,a} S_{i,a}`, and kills the
        variables of the other nodes. The symbols satisfy
        :math:`S_{i,aq_i^2} = A_{i,aq_i} S_{i,a}`, and the result is written in the lowest one of
        each :math:`q_i`-string that occurs. An expression is an integer combination of q-characters
        exactly if every :math:`S_i` gives 0.

        Parameters
        ----------
        i : int
            A node.
        expr : sympy.Expr, str or module
            A Laurent polynomial in the Y. A module stands for its q-character.

        Returns
        -------
        Screening
            A dictionary of the coefficient of :math:`S_{i,a}`, by :math:`a`. It is empty for 0.

        Raises
        ------
        QCharError
            If there is no such node, or if the expression holds t.

        References
        ----------
        [FR]_ defines the operators, and [FM]_ finds their kernel. For twisted types, see [Her2]_.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A1")
        >>> U.screening(1, Y(1, 1) + 1 / Y(1, q**2))
        {}
        >>> U.screening(1, Y(1, 1) + 2 / Y(1, q**2))
        {1: -Y_1(1)}
        """
        affine = self._ring.affine
        index, (frame, terms) = affine.index(i), self._terms_of(expr)
        found = {
            frame.variable(j, k)[1]: frame.expression(coefficient.items())
            for j in affine.orbits[index]
            for k, coefficient in screening(affine.cartan, j, terms).items()
        }
        return Screening(found, index + 1)
