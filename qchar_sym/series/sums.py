"""What the series of a module says, and sums of such modules."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, product
from operator import index
from typing import Any

import sympy

from qchar_sym.engine.monomial import Monomial, split_position
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.ring import Product
from qchar_sym.engine.routes import table
from qchar_sym.engine.series.families import OMEGA, in_psi
from qchar_sym.errors import EqualityWarning, QCharError, warn_at_caller
from qchar_sym.grounds import Ground, Justification
from qchar_sym.interface.framed import Truncation, powers_of
from qchar_sym.interface.justifying import Call, asks, to_its_depth
from qchar_sym.interface.module import ModuleOrSum
from qchar_sym.limits import MAX_DEGREE, MAX_TERMS, check_limit
from qchar_sym.modules import Module
from qchar_sym.printing.layout import signed_sum
from qchar_sym.results import FactorsToDepth, tex_multiple, tex_tensor
from qchar_sym.series.framed import FramedSeries, justified
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbolic.parameter_checks import check_unrelated


def _of_dimension(_: object, V: KnownBySeries, call: Call) -> Justification:
    return justified(V._framed.dimension())


def _of_factors(question_to: Any, V: KnownBySeries, call: Call) -> Justification:
    return justified(V._framed.answer(question_to, call.arguments.get("depth"), call.max_terms))


class KnownBySeries(ModuleOrSum["CategoryOSum"]):
    """A module that may be infinite, or a sum of such modules."""

    _framed: FramedSeries

    @asks(table.DIMENSION_OF_SERIES, _of_dimension)
    def dimension(self) -> int:
        """Return the dimension of a finite module.

        Returns
        -------
        int

        Raises
        ------
        QCharError
            If the module is infinite.

        Examples
        --------
        >>> QuantumAffineAlgebra("A2").category_o_module(Y(2, 1) * Psi(1, q**2)).dimension()
        2
        """
        return self._framed.dimension().warn_and_get(f"the dimension of {self!r}")

    @asks(table.CHARACTER, to_its_depth)
    def q_character(
        self,
        depth: int | None = None,
        *,
        truncate: Truncation = None,
        max_terms: int | None = MAX_TERMS,
    ) -> sympy.Expr:
        r"""Return the q-character.

        In category :math:`\mathcal O`, each term is a monomial in the :math:`\Psi` times the
        exponential of its weight. In a quantum affinization, it is a monomial in the :math:`Y`.

        Parameters
        ----------
        depth : int, optional
            The most factors :math:`A^{-1}` in a term. An infinite module needs it. In a sum, they
            are counted from the highest of its modules.
        truncate : int or sequence of int, optional
            An integer :math:`K`, or one for each node. Only the monomials in the
            :math:`Y_{i,q^k}` with :math:`k \le K` are kept. In category :math:`\mathcal O`, those
            are the ones whose :math:`\Psi_{i,q^k}` have :math:`k \le K + r_i`.
        max_terms : int or None
            The most terms to build, or None for no limit.

        Returns
        -------
        sympy.Expr

        Raises
        ------
        QCharError
            If a module is infinite and there is no depth, or `truncate` cuts a highest monomial.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").prefundamental_module(1, 1, -1).q_character(1)
        1/Psi_1(1) + Psi_1(q**2)*exp(-2*omega_1)/(Psi_1(1)*Psi_1(q**(-2)))
        """
        return self._framed.expression_to(depth, truncate, max_terms)

    @asks(table.DOMINANT_WEIGHTS, to_its_depth)
    def character(
        self, depth: int | None = None, *, max_terms: int | None = MAX_TERMS
    ) -> sympy.Expr:
        r"""Return the ordinary character, which is the sum of the exponentials of the weights.

        In category :math:`\mathcal O`, the weights are written in the symbols ``omega_i``. In a
        quantum affinization those cannot tell all weights apart, so the simple roots that are taken
        from the highest weight are written as ``alpha_i``.

        Parameters
        ----------
        depth : int, optional
            The most simple roots to take from the highest weight. An infinite module needs it.
        max_terms : int or None
            The most terms of the q-character to count, or None for no limit.

        Returns
        -------
        sympy.Expr

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").prefundamental_module(1, 1, -1).character(2)
        1 + exp(-2*omega_1) + exp(-4*omega_1)
        """
        return self._framed.character(depth, max_terms)

    @asks(table.factors_to, _of_factors)
    def composition_factors(
        self, depth: int | None = None, *, max_terms: int | None = MAX_TERMS
    ) -> FactorsToDepth:
        """Return the simple modules in this one whose highest vectors lie down to a depth.

        **There may be more factors further down.** The result says so when it is printed.

        Parameters
        ----------
        depth : int, optional
            The last depth to search. An infinite module needs it.
        max_terms : int or None
            The most terms of a series, or None for no limit.

        Returns
        -------
        FactorsToDepth
            A dictionary of the multiplicity of each highest monomial, highest first.

        Examples
        --------
        >>> L = QuantumAffineAlgebra("A1").prefundamental_module
        >>> (L(1, 1, -1) * L(1, 1, +1)).composition_factors(4)
        {1: 1, Psi_1(q**2)*exp(-2*omega_1)/Psi_1(q**(-2)): 1} to depth 4; deeper factors may exist
        """
        return self._framed.composition_factors(depth, max_terms)

    def __hash__(self) -> int:
        """Equal sums share it, since it sees no frame and no order of the factors."""
        if not any(self._framed.multiples):
            return hash(self._framed.multiples.get((), 0))
        terms = ((n, x.top) for n, x in self._framed.summands)
        return sum(n * hash((i, split_position(k)[1], e)) for n, m in terms for i, k, e in m)

    def _tex(self) -> str:
        frame, summands = self._framed.frame, self._framed.summands
        products = ((n, tex_tensor(powers_of(frame, x.factors), r"\ast")) for n, x in summands)
        return signed_sum(tex_multiple(n, text) for n, text in products)

    def _plus(self, sign: int, other: object, other_sign: int) -> CategoryOSum:
        if (theirs := self._beside(other)) is None:
            return NotImplemented  # type: ignore[no-any-return]
        terms = [(own, sign * n) for own, n in self._framed.multiples.items()]
        terms += [(own, other_sign * n) for own, n in theirs.multiples.items()]
        return CategoryOSum(theirs.ring, theirs.frame, terms, theirs.grounds)

    def _times(self, other: object) -> CategoryOSum:
        if (theirs := self._beside(other)) is None:
            return NotImplemented  # type: ignore[no-any-return]
        pairs = product(self._framed.multiples.items(), theirs.multiples.items())
        terms = ((left + right, a * b) for (left, a), (right, b) in pairs)
        return CategoryOSum(theirs.ring, theirs.frame, terms, theirs.grounds)

    def _beside(self, other: Any) -> FramedSeries | None:
        """Return the other operand in a frame for both, with the grounds of both."""
        ring, frame, grounds = self._framed.ring, self._framed.frame.copy(), self._framed.grounds
        if not isinstance(other, ModuleOrSum):
            try:
                return FramedSeries(ring, frame, {(): index(other)}, grounds)
            except TypeError:
                return None
        if other._framed.ring.affine != ring.affine:
            raise QCharError(
                f"{self!r} and {other!r} belong to different algebras; use one for both"
            )
        given = other._framed if isinstance(other, KnownBySeries) else _in_psi(other)
        multiples = {
            tuple(frame.absorb(given.frame, m) for m in factors): n
            for factors, n in given.multiples.items()
        }
        factors = chain.from_iterable(chain(*self._framed.multiples, *multiples))
        check_unrelated(frame, (factor for factor in factors if factor[0] < OMEGA))
        return FramedSeries(ring, frame, multiples, grounds + given.grounds)


class CategoryOSum(KnownBySeries):
    """An integer combination of modules that are known by their series.

    It is kept as it is written, and ``==`` compares only that, in any order of the terms and of
    their factors. To check a relation, ask whether the q-character of the difference is 0 down to a
    depth. Where ``==`` is False although the highest terms cancel, it issues an
    `~qchar_sym.EqualityWarning`.

    Examples
    --------
    >>> U = QuantumAffineAlgebra("A1")
    >>> L = U.category_o_module
    >>> difference = L(1 / Psi(1, q)) * L(Psi(1, q)) - 1
    >>> difference
    L(1/Psi_1(q)) * L(Psi_1(q)) - L(1) of A1
    >>> difference.q_character(depth=1)
    Psi_1(q**3)*exp(-2*omega_1)/Psi_1(1/q)
    """

    def __init__(
        self,
        ring: Ring,
        frame: Frame,
        terms: Iterable[tuple[Product, int]],
        grounds: Iterable[Ground],
    ) -> None:
        total: dict[Product, int] = {}
        first: dict[Product, Product] = {}  # the order in which each product was first written
        for factors, n in terms:
            check_length(factors)
            own = first.setdefault(tuple(sorted(factors)), factors)
            total[own] = total.get(own, 0) + n
        multiples = {factors: n for factors, n in total.items() if n}
        self._framed = FramedSeries(ring, frame, multiples, tuple(dict.fromkeys(grounds)))

    def __bool__(self) -> bool:
        return self != 0

    def __eq__(self, other: object) -> bool:
        if isinstance(other, ModuleOrSum) and not (
            isinstance(other, KnownBySeries) and other.algebra == self.algebra
        ):
            return False
        if (difference := self._plus(1, other, -1)) is NotImplemented:
            return NotImplemented
        if difference._framed.multiples and difference.q_character(0) == 0:
            warn_at_caller(
                "the highest terms cancel, and == compares only how sums of series are written; "
                "to check a relation, write (left - right).q_character(depth=6) == 0",
                EqualityWarning,
            )
        return not difference._framed.multiples

    __hash__ = KnownBySeries.__hash__

    def __reduce__(self) -> tuple[Any, ...]:
        own = self._framed
        return CategoryOSum, (own.ring, own.frame, list(own.multiples.items()), own.grounds)

    def _moved(self, frame: Frame, moved: Callable[[Monomial], Monomial]) -> CategoryOSum:
        terms = ((tuple(map(moved, own)), n) for own, n in self._framed.multiples.items())
        return CategoryOSum(self._framed.ring, frame, terms, self._framed.grounds)


def check_length(factors: Sequence[Monomial]) -> None:
    check_limit(sum(map(len, factors)), MAX_DEGREE, "the length of the highest monomial")


def _in_psi(finite: ModuleOrSum[Any]) -> FramedSeries:
    """Return a finite module, or a sum of such modules, as one of category O."""
    ring, character = finite._framed.ring, finite._framed.character
    if isinstance(finite, Module):
        terms, grounds = [(character.factors, 1)], ()
    else:
        terms, grounds = [((m,), n) for m, n in character.multiples.items()], character.grounds
    multiples = {tuple(in_psi(ring.cartan, m) for m in factors if m): n for factors, n in terms}
    return FramedSeries(ring, finite._framed.frame, multiples, grounds)
