"""The reduction Y -> exp(omega), which gives the characters of U_q(g)."""

from contextlib import suppress
from operator import sub
from typing import Any

import sympy

from qchar_sym.algebra.expressions import (
    METHODS_OF_AN_EXPRESSION,
    TakesExpressions,
    warn_if_highest,
)
from qchar_sym.engine.monomial import Terms
from qchar_sym.errors import QCharError, collected_warnings
from qchar_sym.interface.algebra import within_budget
from qchar_sym.interface.justifying import rests_on
from qchar_sym.limits import check_choice
from qchar_sym.reading.characters import read_weights
from qchar_sym.results import Decomposition, WeightMultiplicities
from qchar_sym.root_system.cartan import Cartan, Weight
from qchar_sym.root_system.decomposition import asymmetry, tensor
from qchar_sym.vocabulary.variables import formal_character, name_of, omega


class Reduction(TakesExpressions):
    """The part of an algebra that sees only the weights of an expression."""

    @property
    def omega(self) -> tuple[sympy.Symbol, ...]:
        r"""The symbols :math:`\omega_i` of the fundamental weights, as `character` uses them."""
        return tuple(map(omega, self.nodes))

    @property
    def reduction(self) -> dict[sympy.FunctionClass, sympy.Lambda]:
        r"""The dictionary with which ``chi.subs(U.reduction)`` is the ordinary character.

        It replaces each :math:`Y_{i,a}` by the exponential of its weight. That is plain SymPy, and
        keeps the brackets of an expression, and any ``A(i, a)``. `character` is far faster.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A1")
        >>> U.q_character("1_0").subs(U.reduction)
        exp(omega_1) + exp(-omega_1)
        """
        affine, a = self._ring.affine, sympy.Symbol("a")
        weights = map(
            affine.of_exponents, map(affine.classical.fundamental_weight, range(self.rank))
        )
        return {
            Y_i: sympy.Lambda(a, formal_character({weight: 1}))
            for Y_i, weight in zip(self.gens(), weights, strict=True)
        }

    @rests_on()
    def weight_multiplicities(self, expr: Any) -> WeightMultiplicities:
        r"""Return the weights of an expression; that of :math:`Y_{i,a}` is :math:`\omega_i`.

        Parameters
        ----------
        expr : sympy.Expr, str or module
            A Laurent polynomial in the Y with integer coefficients, or an ordinary character in
            the ``exp(omega_i)``. It need not be multiplied out.

        Returns
        -------
        dict
            The multiplicity of each weight, highest first.

        Raises
        ------
        QCharError
            If an ordinary character is not invariant under the Weyl group.

        Warns
        -----
        ParameterWarning
            If the expression is one highest monomial, which does not stand for its module here.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").weight_multiplicities("(1_0 + 1_2^-1)^2")
        {(2,): 1, (0,): 2, (-2,): 1}
        """
        return self._weights(expr, "weight_multiplicities")

    @rests_on()
    def character(self, expr: Any) -> sympy.Expr:
        r"""Return the ordinary character, in which :math:`e^{\omega_i}` replaces :math:`Y_{i,a}`.

        Parameters
        ----------
        expr : sympy.Expr, str or module
            A Laurent polynomial in the Y, or an ordinary character, which is then multiplied out.

        Returns
        -------
        sympy.Expr
            A sum of exponentials of the symbols `omega`.

        Examples
        --------
        >>> QuantumAffineAlgebra("A1").character("1_0 + 1_2^-1")
        exp(omega_1) + exp(-omega_1)
        """
        return formal_character(self._weights(expr, "character"))

    @rests_on()
    def dimension(self, expr: Any, method: str = "auto") -> int:
        """Return the dimension that a q-character stands for: the sum of its coefficients.

        Parameters
        ----------
        expr : sympy.Expr, str or module
            A whole q-character, which may be normalised, or an ordinary character. For a highest
            monomial ``m``, use ``simple_module(m).dimension()``.
        method : str
            For a module, the route to take, as in its own ``dimension``.

        Returns
        -------
        int

        Raises
        ------
        QCharError
            If the weights of the expression are not invariant under the Weyl group.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("C3")
        >>> U.dimension(U.q_character("1_4 2_1 3_-2"))
        896
        """
        if self._owns(expr):
            return int(expr.dimension(method))
        check_choice("method", method, METHODS_OF_AN_EXPRESSION)
        return sum(self._invariant_weights(expr, "dimension").values())

    @rests_on()
    def decompose(self, expr: Any, method: str = "auto") -> Decomposition:
        r"""Return the irreducible :math:`U_q(\mathfrak g)`-modules in a q-character.

        Parameters
        ----------
        expr : sympy.Expr, str or module
            A whole q-character, which may be normalised; an ordinary character in the
            ``exp(omega_i)``, expanded or not; or a difference of either kind.
        method : str
            For a module, the route to take, as in its own ``decompose``.

        Returns
        -------
        Decomposition
            A dictionary of the multiplicity of each highest weight, highest first.

        Raises
        ------
        QCharError
            If the weights of the expression are not invariant under the Weyl group.

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A1")
        >>> U.decompose("(1_0 + 1_2^-1)^2")
        {(2,): 1, (0,): 1}
        >>> U.decompose(U.root_system.character((1,)) ** 3)
        {(3,): 1, (1,): 2}
        """
        affine = self._ring.affine
        if self._owns(expr):
            return Decomposition(expr.decompose(method), affine)
        check_choice("method", method, METHODS_OF_AN_EXPRESSION)
        weights = self._invariant_weights(expr, "decompose")
        return Decomposition(
            tensor(affine.classical, {(0,) * affine.classical.rank: 1}, weights), affine
        )

    @within_budget
    def _weights(self, expr: Any, method: str) -> WeightMultiplicities:
        if self._owns(expr):
            return WeightMultiplicities(expr.weight_multiplicities())
        (weights, is_ordinary), terms = read_weights(self._ring.affine, expr), Terms()
        if is_ordinary:
            check_invariant(self._ring.affine.classical, weights)
        elif len(weights) == 1:
            # Weights forget the parameters, so this second reading must add no error or warning.
            with suppress(QCharError), collected_warnings():
                _, terms = self._read(expr)
        warn_if_highest(terms, method)
        return WeightMultiplicities(weights)

    @within_budget
    def _invariant_weights(self, expr: Any, method: str) -> dict[Weight, int]:
        weights, is_ordinary = read_weights(self._ring.affine, expr)
        if not is_ordinary and _is_normalized(expr):
            weights = _centred(weights)
        hint = ""
        if list(weights.values()) == [1] and min(next(iter(weights))) >= 0:
            hint = f"; for the module of a highest monomial m, use simple_module(m).{method}()"
            if is_ordinary:
                hint = "; root_system.character gives the character of a highest weight"
        check_invariant(self._ring.affine.classical, weights, hint)
        return weights


def check_invariant(cartan: Cartan, weights: dict[Weight, int], hint: str = "") -> None:
    if pair := asymmetry(cartan, weights):
        raise QCharError(
            "the expression is not Weyl invariant, so it is not the character of a module: "
            f"the weights {pair[0]} and {pair[1]} differ in multiplicity{hint}"
        )


def _is_normalized(expr: Any) -> bool:
    """Return whether the input is a SymPy expression in the A alone."""
    parts = sympy.preorder_traversal(expr) if isinstance(expr, sympy.Expr) else ()
    families = (name[0] for name in map(name_of, parts) if name)
    return next(families, None) == "A" and all(family == "A" for family in families)


def _centred(weights: dict[Weight, int]) -> dict[Weight, int]:
    """The weights of a module add up to 0, which tells the highest weight that was divided out."""
    count, zero = sum(weights.values()), (0,) * len(next(iter(weights), ()))
    if weights.get(zero) != 1 or count <= 0:
        return weights
    mean = [sum(w[i] * n for w, n in weights.items()) // count for i in range(len(zero))]
    return {tuple(map(sub, weight, mean)): n for weight, n in weights.items()}
