"""What an algebra can say of any expression in the Y, expanded or not."""

from typing import Any

import sympy

from qchar_sym.engine.monomial import highest_first, is_dominant, weight
from qchar_sym.engine.ring import Ring, factoring
from qchar_sym.engine.ring.membership import obstruction
from qchar_sym.engine.routes.grounds import Answer, of_simples
from qchar_sym.errors import QCharError
from qchar_sym.results import CompositionFactors, Decomposition
from qchar_sym.root_system import weyl
from qchar_sym.root_system.cartan import Weight
from qchar_sym.root_system.decomposition import asymmetry, tensor
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbols.variables import formal_character
from qchar_sym.text.reading import read_reduced, read_terms


class GrothendieckRing:
    """The ring of q-characters, inside the Laurent polynomials in the Y."""

    def __init__(self, ring: Ring) -> None:
        self._ring = ring
        self._cartan = ring.cartan

    @property
    def core(self) -> Ring:
        """:meta private:"""
        return self._ring

    def weight_multiplicities(self, expr: Any) -> dict[Weight, int]:
        """The weights of an expression, with their multiplicities.

        >>> QuantumAffineAlgebra("A1").weight_multiplicities("(1_0 + 1_2^-1)^2")
        {(2,): 1, (0,): 2, (-2,): 1}
        """
        cartan = self._cartan
        reduced = read_reduced(self._ring.affine, expr)
        return weyl.highest_first(cartan, {weight(cartan, m): n for m, n in reduced.items()})

    def character(self, expr: Any) -> sympy.Expr:
        """The result of the substitution Y_i -> exp(omega_i).

        >>> QuantumAffineAlgebra("A1").character("1_0 + 1_2^-1")
        exp(omega_1) + exp(-omega_1)
        """
        return formal_character(self.weight_multiplicities(expr))

    def dimension(self, expr: Any) -> int:
        """The sum of the coefficients; a `QCharError` unless the weights are Weyl invariant.

        >>> U = QuantumAffineAlgebra("C3")
        >>> U.dimension(U.q_character("1_4 2_1 3_-2"))
        896
        """
        return sum(self._invariant_weights(expr, "dimension").values())

    def decompose(self, expr: Any) -> Decomposition:
        """{highest weight: multiplicity}; a `QCharError` unless the weights are Weyl invariant.

        >>> QuantumAffineAlgebra("A1").decompose("(1_0 + 1_2^-1)^2")
        {(2,): 1, (0,): 1}
        """
        trivial = {(0,) * self._cartan.rank: 1}
        return Decomposition(
            tensor(self._cartan, trivial, self._invariant_weights(expr, "decompose"))
        )

    def dominant_monomials(self, expr: Any) -> dict[sympy.Expr, int]:
        """The dominant monomials of an expression, with their coefficients.

        >>> QuantumAffineAlgebra("A1").dominant_monomials("(1_0 + 1_2^-1)(1_2 + 1_4^-1)")
        {Y_1(1)*Y_1(q**2): 1, 1: 1}
        """
        frame = Frame()
        terms = read_terms(self._ring.affine, frame, expr)
        dominant = {m: coefficient for m, coefficient in terms.items() if is_dominant(m)}
        return dict(frame.items(highest_first(self._cartan, dominant).items()))

    def is_q_character(self, expr: Any) -> bool:
        """Whether an expression lies in the image of chi_q; differences of characters do.

        >>> U = QuantumAffineAlgebra("A1")
        >>> U.is_q_character("1_0 + 1_2^-1"), U.is_q_character("1_0 + 1_4^-1")
        (True, False)
        """
        return obstruction(self._cartan, read_terms(self._ring.affine, Frame(), expr)) is None

    def composition_factors(self, expr: Any) -> CompositionFactors:
        """Write an element of the ring in simple characters, as {highest monomial: coefficient}.

        >>> QuantumAffineAlgebra("A1").composition_factors("(1_0 + 1_2^-1)(1_2 + 1_4^-1) - 3")
        {Y_1(1)*Y_1(q**2): 1, 1: -2}

        Raises
        ------
        QCharError
            If it is not in the ring; the message names a monomial and a node that show it.
        """
        frame = Frame()
        terms = read_terms(self._ring.affine, frame, expr)
        if witness := obstruction(self._cartan, terms):
            monomial, node = frame.monomial(witness[0]), witness[1] + 1
            raise QCharError(
                f"the expression is not in the image of chi_q: at node {node}, the expansions of "
                f"higher monomials do not give {monomial} the coefficient "
                f"{terms.get(witness[0], 0)}; look for a missing or a wrong term"
            )
        factors = self._ring.composition_factors({m: n for m, n in terms.items() if is_dominant(m)})
        Answer(factors, of_simples(self._ring, factors)).told("this list of composition factors")
        return CompositionFactors(frame.items(highest_first(self._cartan, factors).items()))

    def factor(self, expr: Any) -> sympy.Expr:
        """Factor into irreducible Laurent polynomials, each scaled to a q-character if it can be.

        >>> U = QuantumAffineAlgebra("A1")
        >>> U.factor(U.q_character("1_0 1_4"))
        (Y_1(1) + 1/Y_1(q**2))*(Y_1(q**4) + 1/Y_1(q**6))
        """
        frame = Frame()
        terms = read_terms(self._ring.affine, frame, expr)
        content, unit, factors = factoring.factor(self._cartan, terms)
        sums = (frame.expression(part.items()) ** count for part, count in factors)
        product = sympy.Mul(frame.monomial(unit), *sums)
        if product.is_Add and content != 1:  # SymPy would multiply this one out
            return sympy.Mul(content, product, evaluate=False)
        return content * product

    def _invariant_weights(self, expr: Any, method: str) -> dict[Weight, int]:
        weights = self.weight_multiplicities(expr)
        if pair := asymmetry(self._cartan, weights):
            hint = ""
            if list(weights.values()) == [1] and min(pair[0]) >= 0:
                hint = f"; for the module of a highest monomial m, use simple_module(m).{method}()"
            raise QCharError(
                "the expression is not Weyl invariant, so it is not the character of a module: "
                f"the weights {pair[0]} and {pair[1]} differ in multiplicity{hint}"
            )
        return weights
