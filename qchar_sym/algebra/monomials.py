"""Take a monomial apart, and go between the Y and the A."""

from itertools import chain
from typing import Any

import sympy

from qchar_sym.algebra.expressions import TakesExpressions
from qchar_sym.engine import monomial
from qchar_sym.engine.monomial import DeformedTerms, Monomial, add_term, split_position
from qchar_sym.engine.operations.division import in_a
from qchar_sym.engine.series import families
from qchar_sym.engine.series.products import in_y
from qchar_sym.errors import ParameterWarning, QCharError, excerpt, warn_at_caller
from qchar_sym.interface.algebra import within_budget
from qchar_sym.interface.justifying import rests_on
from qchar_sym.modules import Module
from qchar_sym.reading.arguments import read_nodes, read_parameter
from qchar_sym.resources.collector import collector_paused
from qchar_sym.results import MonomialExponents
from qchar_sym.root_system.cartan import Weight
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbolic.parameter_checks import check_unrelated, refuse_plain_integers


class Monomials(TakesExpressions):
    """The part of an algebra that looks at one monomial at a time."""

    @rests_on()
    def exponents(self, m: Any, a: Any = None) -> MonomialExponents:
        """Return the exponent :math:`u_{i,k}` of each variable :math:`Y_{i,aq^k}` of a monomial.

        Parameters
        ----------
        m : sympy.Expr, str or module
            A monomial, which may have inverses. It may be a term of a character, whose coefficient
            is then passed over. A module stands for its highest monomial.
        a : sympy.Expr or str, optional
            The spectral parameter from which :math:`k` counts, by default 1.

        Returns
        -------
        MonomialExponents
            The dictionary ``{(i, k): exponent}``. For ``a = 1``, `monomial` reads it back.

        Warns
        -----
        ParameterWarning
            If `a` is not given, and a factor is left out since its parameter is no power of q.

        Examples
        --------
        >>> U, a = QuantumAffineAlgebra("A2"), Symbol("a")
        >>> U.exponents(Y(1, q**4) / Y(2, 1) ** 2)
        {(1, 4): 1, (2, 0): -2}
        >>> U.exponents(Y(1, a * q**4) * Y(2, q), a)
        {(1, 4): 1}
        """
        frame, factors = self._one_term(m)
        plain = Frame()  # in a twisted type, it tells a from -a
        for symbol in frame.adopted:
            plain.adopt(symbol)
        start = plain.position(sympy.S.One if a is None else read_parameter(plain, a))
        found, others = {}, []
        for j, position, e in factors:
            i, constant, exponent = frame.coordinates(j, position)
            number, k = split_position(plain.position(constant) + exponent - start)
            if number == 0:
                found[i, k] = e
            else:
                others.append(constant)
        if others and a is None:
            warn_at_caller(
                "the factors whose parameters are no powers of q are left out; "
                f"exponents(m, {excerpt(others[0])}) gives some of them, and exponents(m, 1) gives "
                "these without a warning",
                ParameterWarning,
            )
        return MonomialExponents(sorted(found.items()))

    @rests_on()
    def weight(self, m: Any) -> Weight:
        r"""Return the weight of a monomial; that of :math:`Y_{i,a}` is :math:`\omega_i`.

        Parameters
        ----------
        m : sympy.Expr, str or module
            A monomial or a term, as in `exponents`.

        Returns
        -------
        tuple of int
            The coordinates in the fundamental weights of `root_system`.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A2")
        >>> U.weight("1_0 1_2 2_3^-1"), U.weight(A(1, q))
        ((2, -1), (2, -1))
        """
        return self._ring.affine.fold(monomial.weight(self._ring.cartan, self._one_term(m)[1]))

    @rests_on()
    def is_dominant(self, m: Any, nodes: Any = None) -> bool:
        """Return whether a monomial has no inverses, or none at some nodes.

        Parameters
        ----------
        m : sympy.Expr, str or module
            A monomial or a term, as in `exponents`.
        nodes : int or collection of int, optional
            The nodes to look at. By default these are all nodes.

        Returns
        -------
        bool

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A2")
        >>> U.is_dominant("1_2^-1 2_1"), U.is_dominant("1_2^-1 2_1", nodes=[2])
        (False, True)
        """
        affine, (frame, factors) = self._ring.affine, self._one_term(m)
        own = affine.above(read_nodes(affine, self.nodes if nodes is None else nodes))
        check_unrelated(frame, factors, warn=False)
        return all(monomial.is_i_dominant(factors, i) for i in own)

    @rests_on()
    def is_right_negative(self, m: Any) -> bool:
        r"""Return whether the variables with the highest power of q all have negative exponents.

        This must hold for the :math:`Y_{i,cq^k}` of each constant :math:`c` that occurs, and the
        monomial 1 does not count. Every :math:`A_{i,a}^{-1}` is right-negative, and so is a product
        of right-negative monomials. No dominant monomial is. In a twisted type, the test is made
        on the monomial of the `parent` that folds to `m`.

        Parameters
        ----------
        m : sympy.Expr, str or module
            A monomial or a term, as in `exponents`.

        Returns
        -------
        bool

        References
        ----------
        The notion is that of [FM]_.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A2")
        >>> U.is_right_negative("2_1 1_2^-1"), U.is_right_negative("1_2^-1 2_3")
        (True, False)
        """
        frame, factors = self._one_term(m)
        refuse_plain_integers(frame, factors)
        check_unrelated(frame, factors)
        return monomial.is_right_negative(factors)

    @rests_on()
    def is_below(self, m: Any, other: Any) -> bool:
        r"""Return whether ``m / other`` is a product of the :math:`A_{i,a}^{-1}`.

        This is Nakajima's partial order, in which every monomial is below itself. All monomials of
        a simple q-character are below the highest one.

        Parameters
        ----------
        m, other : sympy.Expr, str or module
            Two monomials or terms, as in `exponents`.

        Returns
        -------
        bool

        See Also
        --------
        to_a : It says which product the ratio is.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A2")
        >>> U.is_below("2_3^-1", "1_0"), U.is_below("1_0", "2_3^-1")
        (True, False)
        """
        (frame, lower), (theirs, upper) = self._one_term(m), self._one_term(other)
        upper = frame.absorb(theirs, upper)
        refuse_plain_integers(frame, chain(lower, upper))
        check_unrelated(frame, chain(lower, upper))
        return monomial.a_exponents(self._ring.cartan, upper, lower) is not None

    @rests_on()
    @within_budget
    @collector_paused()
    def to_y(self, expr: Any) -> sympy.Expr:
        r"""Write an expression in the :math:`Y` alone. This undoes `to_a` and `to_psi`.

        Parameters
        ----------
        expr : sympy.Expr, str or module
            A Laurent polynomial in the :math:`Y`, the :math:`A` and the :math:`\Psi`, whose
            coefficients may hold :math:`t`. A module stands for its q-character.

        Returns
        -------
        sympy.Expr
            The expression, multiplied out.

        Raises
        ------
        QCharError
            If the :math:`\Psi` of a term, with its exponential, are no monomial in the :math:`Y`.

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").to_y(Y(1, 1) * (1 + 1 / A(1, q)))
        Y_1(1) + Y_2(q)/Y_1(q**2)
        """
        (frame, terms), found = self._in_halves(expr, with_psi=True), DeformedTerms()
        for m, coefficient in terms.items():
            has_psi = m and m[-1][0] >= families.PSI
            if (image := in_y(self._ring.cartan, m) if has_psi else m) is None:
                raise QCharError(
                    f"{excerpt(frame.monomial(m))} is no monomial in the Y; each Y_i(a) is "
                    "exp(omega_i)*Psi_i(a/q_i)/Psi_i(a*q_i), as to_psi shows"
                )
            add_term(found, image, coefficient)
        return frame.expression_in_halves(found)

    @rests_on()
    @within_budget
    @collector_paused()
    def to_a(self, expr: Any) -> sympy.Expr:
        r"""Write an expression in the variables ``A(i, a)`` alone. `to_y` is the way back.

        The :math:`A_{i,a}` are independent, so there is at most one way. A q-character has one once
        it is divided by its highest monomial.

        Parameters
        ----------
        expr : sympy.Expr, str or module
            A Laurent polynomial in the :math:`Y` and the :math:`A`, whose coefficients may hold
            :math:`t`. A module stands for its q-character.

        Returns
        -------
        sympy.Expr
            The expression, multiplied out.

        Raises
        ------
        QCharError
            If one of its monomials is no product of the :math:`A_{i,a}^{\pm 1}`.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A2")
        >>> U.to_a(U.q_character("1_0") / Y(1, 1))
        1 + 1/A_1(q) + 1/(A_1(q)*A_2(q**2))
        """
        (frame, terms), found, held = self._in_halves(expr), DeformedTerms(), 0
        for m, coefficient in monomial.highest_first(self._ring.cartan, terms).items():
            if (factors := in_a(self._ring.cartan, m)) is None:
                raise QCharError(
                    f"{excerpt(frame.monomial(m))} is no product of the A and their inverses; "
                    "divide a character by its highest monomial first, or ask its module for "
                    "normalized_q_character()"
                )
            found[tuple([(families.A + i, k, e) for i, k, e in factors])] = coefficient
            self._ring.engine.reserve(terms=(held := held + 1 + len(factors) // 3))
        return frame.expression_in_halves(found)

    def _one_term(self, m: Any) -> tuple[Frame, Monomial]:
        """Return a frame that may grow, and the monomial of a term or the top of a module."""
        if self._owns(m):
            if not isinstance(m, Module):
                raise QCharError("a sum of modules has no highest monomial; pass one of them")
            return m._framed.frame.copy(), m._framed.top
        frame, terms = self._in_halves(m)
        if len(terms) != 1:
            raise QCharError(
                f"one monomial is needed here, and not a sum of {len(terms)} terms; the terms of a "
                "sum chi are sympy.Add.make_args(chi)"
            )
        return frame, next(iter(terms))
