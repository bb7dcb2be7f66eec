"""The methods of an algebra that concern the variables Psi."""

from typing import Any

import sympy

from qchar_sym.algebra.expressions import TakesExpressions
from qchar_sym.engine.monomial import Terms, add_term
from qchar_sym.engine.series.families import OMEGA, PSI, in_psi
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.interface.algebra import within_budget
from qchar_sym.limits import MAX_DEGREE, as_integer, check_limit
from qchar_sym.mixins.renaming import released_as
from qchar_sym.reading.arguments import read_monomial, read_start, read_terms
from qchar_sym.series import CategoryOModule
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbolic.parameter_checks import check_unrelated, refuse_plain_integers

_SIGNS = {"+": 1, "-": -1}


class CategoryO(TakesExpressions):
    """The part of an algebra that builds category O, which it has in the untwisted types."""

    @within_budget
    @released_as(monomial="m")
    def category_o_module(self, m: Any) -> CategoryOModule:
        r"""Return the simple module of category :math:`\mathcal O` with any highest monomial.

        The variable :math:`\Psi_{i,a}` stands for the eigenvalue :math:`1 - au` of the Cartan
        current of the node :math:`i`. Each Laurent monomial in these names one simple module of a
        *shifted* quantum affine algebra [Her6]_. That is not the module of the Borel subalgebra,
        as :doc:`/series` explains.

        Parameters
        ----------
        m : sympy.Expr or str
            A Laurent monomial in the :math:`\Psi`, the :math:`Y` and the :math:`A`, perhaps times
            the exponential of a weight. As everywhere, the shorthand ``1_0`` stands for a Y.

        Returns
        -------
        CategoryOModule

        Raises
        ------
        QCharError
            In a twisted type, or if `m` is none.

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").category_o_module(r"\Psi_{1,a}^{-1} \Psi_{2,aq}")
        L(Psi_2(a*q)/Psi_1(a)) of A2
        """
        frame = self._frame_for_psi("a module of category O")
        given = read_monomial(self._ring.affine, frame, m, with_psi=True)
        check_limit(sum(abs(e) for _, _, e in given), 3 * MAX_DEGREE, "the degree of the monomial")
        variables = tuple(factor for factor in given if factor[0] < OMEGA)
        refuse_plain_integers(frame, variables)
        check_unrelated(frame, variables)
        return CategoryOModule(self._ring, frame, [in_psi(self._ring.cartan, given)])

    def prefundamental_module(self, i: int, a: Any, sign: int | str) -> CategoryOModule:
        r"""Return the prefundamental module :math:`L(\Psi_{i,a}^{\pm 1})`.

        The positive one has the dimension 1, and the negative one is infinite.

        Parameters
        ----------
        i : int
            A node.
        a : sympy.Expr or str
            The spectral parameter.
        sign : {1, -1, "+", "-"}
            The exponent of :math:`\Psi_{i,a}`.

        Returns
        -------
        CategoryOModule

        Examples
        --------
        >>> QuantumAffineAlgebra("G2").prefundamental_module(2, q, -1)
        L(1/Psi_2(q)) of G2
        """
        frame = self._frame_for_psi("a prefundamental module")
        exponent = _SIGNS.get(sign, 0) if isinstance(sign, str) else as_integer(sign, "the sign")
        if abs(exponent) != 1:
            raise QCharError(f"the sign is 1, -1, '+' or '-', not {excerpt(sign)}")
        node, position = read_start(self._ring.affine, frame, i, a)
        return CategoryOModule(self._ring, frame, [((PSI + node, position, exponent),)])

    @within_budget
    @released_as(expression="expr")
    def to_psi(self, expr: Any) -> sympy.Expr:
        r"""Replace each :math:`Y_{i,a}` by :math:`e^{\omega_i} \Psi_{i,a/q_i} / \Psi_{i,aq_i}`.

        For the q-character of a finite module, the result is its *Baxter relation*: it is the class
        of that module, if each :math:`\Psi` is read as that of its positive prefundamental module.

        Parameters
        ----------
        expr : sympy.Expr, str or module
            A Laurent polynomial in the :math:`Y`, the :math:`A` and the :math:`\Psi`. A finite
            module stands for its q-character.

        Returns
        -------
        sympy.Expr
            The expression, multiplied out.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").to_psi(Y(1, q))
        Psi_1(1)*exp(omega_1)/Psi_1(q**2)
        """
        frame, found = self._frame_for_psi("the variable Psi"), Terms()
        given = expr.q_character() if self._owns(expr) else expr
        for m, n in read_terms(self._ring.affine, frame, given, with_psi=True).items():
            add_term(found, in_psi(self._ring.cartan, m), n)
        return frame.expression(found.items())

    def _frame_for_psi(self, subject: str) -> Frame:
        if not (affine := self._ring.affine).has_category_o:
            raise QCharError(
                f"{subject} belongs to category O, which is not built for the twisted type "
                f"{affine.name}; it is for untwisted types, such as {affine.cartan.name}"
            )
        return Frame()
