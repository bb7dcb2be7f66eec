"""The methods of an algebra that concern the variables Psi."""

from typing import Any

import sympy

from qchar_sym.algebra.expressions import TakesExpressions
from qchar_sym.engine.monomial import Terms, add_term
from qchar_sym.engine.series.families import OMEGA, PSI, braided, in_psi
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.interface.algebra import within_budget
from qchar_sym.limits import MAX_DEGREE, as_integer, check_limit, listed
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

    @within_budget
    @released_as(monomial="m")
    def braid_action(self, word: Any, m: Any) -> sympy.Expr:
        r"""Apply a word in Chari's operators :math:`T_i` to a monomial.

        The operator :math:`T_i` multiplies :math:`Y_{i,a}` by :math:`A_{i,aq_i}^{-1}`, fixes the
        variables of the other nodes, and reflects weights. These operators obey the braid
        relations. For a reduced word of :math:`w`, they take a highest monomial of the weight
        :math:`\lambda` to the *extremal* monomial of the weight :math:`w\lambda`.

        Parameters
        ----------
        word : sequence of int
            The entry ``i`` stands for :math:`T_i`, and ``-i`` for its inverse. The last entry
            acts first.
        m : sympy.Expr or str
            A Laurent monomial, as in `category_o_module`. Its :math:`Y` stay :math:`Y`, and its
            :math:`\Psi` stay :math:`\Psi`.

        Returns
        -------
        sympy.Expr

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A2")
        >>> U.braid_action([2, 1], Y(1, 1)), U.braid_action([-1], Psi(1, q**2))
        (1/Y_2(q**3), Psi_2(q)/Psi_1(1))
        """
        frame, affine = self._frame_for_psi("the braid action"), self._ring.affine
        if (given := listed(word, MAX_DEGREE)) is None:
            raise QCharError(f"a word is a list of nodes, such as [1, -2], not {excerpt(word)}")
        steps = [as_integer(x, "an entry of a word") for x in given]
        check_limit(len(steps), MAX_DEGREE, "the length of the word")
        found = read_monomial(affine, frame, m, with_psi=True)
        for step in reversed(steps):
            found = braided(affine.cartan, affine.index(abs(step)), 1 if step > 0 else -1, found)
            check_limit(len(found), MAX_DEGREE, "the number of factors of the image")
        return frame.monomial(found)

    def _frame_for_psi(self, subject: str) -> Frame:
        if not (affine := self._ring.affine).has_category_o:
            raise QCharError(
                f"{subject} belongs to category O, which is not built for the twisted type "
                f"{affine.name}; it is for untwisted types, such as {affine.cartan.name}"
            )
        return Frame()
