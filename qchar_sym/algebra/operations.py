"""The operations that papers perform on q-characters."""

from functools import cache
from typing import Any

import sympy

from qchar_sym.algebra.expressions import TakesExpressions, in_words
from qchar_sym.engine.laurent import in_halves
from qchar_sym.engine.monomial import ONE, DeformedTerms
from qchar_sym.engine.operations import quantum
from qchar_sym.engine.operations.braids import Crossing, after_word
from qchar_sym.engine.operations.screening import screening
from qchar_sym.engine.operations.subdiagrams import Subdiagram
from qchar_sym.engine.ring.character import is_within
from qchar_sym.engine.ring.membership import obstruction
from qchar_sym.engine.routes.coverage import of_nodes, of_subdiagram
from qchar_sym.engine.routes.question import Answer
from qchar_sym.engine.routes.series import WHOLE
from qchar_sym.engine.series.layers import Limits
from qchar_sym.errors import InternalError, QCharError, excerpt
from qchar_sym.grounds import catalogue
from qchar_sym.interface.algebra import within_budget
from qchar_sym.interface.framed import Truncation, ceilings_above
from qchar_sym.interface.justifying import rests_on
from qchar_sym.limits import (
    MAX_DEGREE,
    MAX_TERMS,
    as_integer,
    check_degree,
    check_limit,
    listed,
    read_depth,
    read_max_terms,
)
from qchar_sym.mixins.renaming import released_as
from qchar_sym.modules import Module
from qchar_sym.reading.arguments import read_deformed, read_monomial, read_nodes
from qchar_sym.results import Restriction, Screening
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbolic.parameter_checks import check_unrelated, refuse_plain_integers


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

    @rests_on(catalogue.RESTRICTION)
    @within_budget
    def restrict(self, expr: Any, nodes: Any) -> Restriction:
        r"""Write a q-character as a sum of the characters :math:`L_J(m)` of a set of nodes.

        The nodes :math:`J` give a subalgebra, and :math:`L_J(m)` is the character of one of its
        simple modules, which keeps the variables of the other nodes too. The monomial :math:`m` has
        no inverses at :math:`J`, and ``q_character(m, nodes=J)`` gives :math:`L_J(m)`. For a
        module, the coefficients count the composition factors of its restriction.

        Parameters
        ----------
        expr : sympy.Expr, str or module
            A Laurent polynomial in the Y. A module stands for its q-character.
        nodes : int or collection of int
            The set :math:`J`, which need not be connected.

        Returns
        -------
        Restriction
            A dictionary of the coefficient of each :math:`L_J(m)`, by :math:`m`, highest first.

        Raises
        ------
        QCharError
            If a node does not exist, or the expression is no such sum. The message then names the
            highest monomial whose coefficient is wrong.

        References
        ----------
        [FM]_ proves that every q-character is such a sum.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("C2")
        >>> U.restrict(U.q_character("2_0"), [1])
        {Y_2(1): 1, Y_1(q)*Y_1(q**3)/Y_2(q**4): 1, 1/Y_2(q**6): 1}
        """
        ring, indices = self._ring, read_nodes(self._ring.affine, nodes)
        own, (frame, terms) = ring.affine.above(indices), self._terms_of(expr)
        # Screening is the quicker test, and the expansions say which coefficient is wrong.
        if any(screening(ring.cartan, i, terms) for i in own):
            if (fault := obstruction(ring.cartan, terms, own)) is None:
                raise InternalError("a sum of i-expansions is not killed by the screening operator")
            raise QCharError(
                "the expression is no sum of the characters of these nodes: "
                + in_words(frame, terms, fault)
            )
        subdiagram = Subdiagram(ring, own)
        found = subdiagram.multiples(terms)
        Answer(found, of_subdiagram(ring, subdiagram, found)).warn_and_get("this restriction")
        return Restriction(frame.items(found.items()), tuple(i + 1 for i in indices))

    @rests_on()
    @within_budget
    @released_as(monomial="expr", m="expr")
    def braid_action(self, word: Any, expr: Any) -> sympy.Expr:
        r"""Apply a word in Chari's operators :math:`T_i` to a monomial, or to each term of a sum.

        The operator :math:`T_i` multiplies :math:`Y_{i,a}` by :math:`A_{i,aq_i}^{-1}`, fixes the
        variables of the other nodes, and reflects weights. At the last node of
        :math:`A_{2n}^{(2)}`, it also multiplies by :math:`A_{n,-aq^2}^{-1}`. These operators obey
        the braid relations. For a reduced word of :math:`w`, they take a highest monomial of the
        weight :math:`\lambda` to the *extremal* monomial of the weight :math:`w\lambda`. They do
        not fix a q-character.

        Parameters
        ----------
        word : sequence of int
            The entry ``i`` stands for :math:`T_i`, and ``-i`` for its inverse. The last entry
            acts first.
        expr : sympy.Expr, str or module
            A Laurent polynomial. Its :math:`Y` stay :math:`Y`, and in an untwisted type its
            :math:`\Psi` stay :math:`\Psi`. A module stands for its q-character.

        Returns
        -------
        sympy.Expr

        References
        ----------
        The operators are those of [Cha]_.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A2")
        >>> U.braid_action([2, 1], Y(1, 1)), U.braid_action([-1], Psi(1, q**2) + 1)
        (1/Y_2(q**3), 1 + Psi_2(q)/Psi_1(1))
        """
        affine = self._ring.affine
        if (given := listed(word, MAX_DEGREE)) is None:
            raise QCharError(f"a word is a list of nodes, such as [1, -2], not {excerpt(word)}")
        entries = [as_integer(x, "an entry of a word") for x in given]
        check_limit(len(entries), MAX_DEGREE, "the length of the word")
        steps = [Crossing(affine.index(abs(x)), 1 if x > 0 else -1) for x in entries]
        frame, terms = self._in_halves(expr, with_psi=True)
        found = Answer(after_word(affine, steps, terms), of_nodes(self._ring))
        return frame.expression_in_halves(found.get())

    @rests_on(catalogue.QUANTUM_RING)
    @within_budget
    def qt_product(self, *factors: Any, max_terms: int | None = MAX_TERMS) -> sympy.Expr:
        r"""Multiply in the quantum Grothendieck ring, from left to right.

        Two monomials have the product :math:`m_1 * m_2 = t^{N(m_1, m_2)/2}\, m_1 m_2`, with the
        antisymmetric form :math:`N` of :ref:`twisted-product`. At :math:`t = 1` it is the ordinary
        product. `composition_factors` writes the result in simple (q,t)-characters.

        Parameters
        ----------
        factors : sympy.Expr, str or module
            Laurent polynomials in the Y and in ``sqrt(t)``. A module stands for its
            (q,t)-character, and not for its q-character.
        max_terms : int or None
            The most terms to build, or None for no limit.

        Returns
        -------
        sympy.Expr
            A sum in the Y and in ``sqrt(t)``, multiplied out.

        Raises
        ------
        QCharError
            In a twisted type, and for a sum of modules.
        TooLargeError
            If there are more than `max_terms` terms.

        References
        ----------
        The ring is that of [Nak]_ and [Her]_.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A1")
        >>> U.qt_product(Y(1, 1), Y(1, q**2)), U.qt_product(Y(1, q**2), Y(1, 1))
        (Y_1(1)*Y_1(q**2)/t, t*Y_1(1)*Y_1(q**2))
        >>> U.composition_factors(U.qt_product(U.simple_module("1_0"), U.simple_module("1_2")))
        {Y_1(1)*Y_1(q**2): 1/t, 1: 1}
        """
        self._ring.affine.refuse_twist("the product with t")
        frame, most = self._frame(), read_max_terms(max_terms)
        sums = [self._factor_in(frame, factor, most) for factor in factors]
        check_unrelated(frame, (x for terms in sums for m in terms for x in m))
        total: DeformedTerms = sums[0] if sums else {ONE: 1}
        for terms in sums[1:]:
            total = quantum.product(self._ring.engine, total, terms)
        return frame.expression_in_halves(total, most)

    def _factor_in(self, frame: Frame, factor: Any, max_terms: int | None) -> DeformedTerms:
        """Read a factor of `qt_product` into a frame, with the powers of t in halves."""
        if not self._owns(factor):
            return read_deformed(self._ring.affine, frame, factor)
        if not isinstance(factor, Module):
            raise QCharError(
                "a sum of modules has no (q,t)-character; add up those of its simple modules"
            )
        own = factor._framed
        place = cache(lambda i, k: frame.absorb(own.frame, ((i, k, 1),))[0][:2])
        return {
            tuple(sorted([(*place(i, k), e) for i, k, e in m])): in_halves(value)
            for m, value in own.stream(None, max_terms, deformed=True, ordered=False)
        }

    @within_budget
    def _character_at(
        self, m: Any, nodes: Any, depth: Any, truncate: Truncation, max_terms: int | None
    ) -> sympy.Expr:
        """Return L_J(m), for `q_character`."""
        ring, frame = self._ring, self._frame()
        subdiagram = Subdiagram(ring, ring.affine.above(read_nodes(ring.affine, nodes)))
        top = read_monomial(ring.affine, frame, m)
        if inverses := [x for x in top if not subdiagram.is_dominant((x,))]:
            raise QCharError(
                f"the monomial has the factor {excerpt(frame.monomial((inverses[0],)))}, and a "
                "highest monomial has no inverses at the chosen nodes"
            )
        check_degree(sum(abs(e) for _, _, e in top))
        refuse_plain_integers(frame, top)
        check_unrelated(frame, top)
        ceilings, last = ceilings_above([top], ring, truncate), read_depth(depth)
        limits = Limits(WHOLE if last is None else last, read_max_terms(max_terms))
        terms = subdiagram.character(top, limits).items()
        Answer(terms, of_subdiagram(ring, subdiagram, [top])).warn_and_get("this character")
        return frame.expression(x for x in terms if not ceilings or is_within(x[0], ceilings))
