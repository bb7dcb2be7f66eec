"""A tensor product of simple modules, as an element of the Grothendieck ring."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import sympy

from qchar_sym.engine.monomial import Monomial, degree, dual, highest_first
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import MAX_DEGREE, as_integer, check_degree, check_limit
from qchar_sym.modules.element import RingElement
from qchar_sym.results import CompositionFactors
from qchar_sym.symbolic import drinfeld
from qchar_sym.symbolic.frame import Frame
from qchar_sym.text.printing import latex

_DUAL_SHIFT = {"right": 1, "left": -1}


class Module(RingElement):
    """A tensor product of simple modules: the result of ``V * W`` and ``V ** n``.

    In types F4 and G2, a method whose result is not proved issues a `ConjectureWarning`. Any
    method may raise `TooLargeError` when the memory budget runs out.

    Examples
    --------
    >>> U = QuantumAffineAlgebra("A1")
    >>> U.simple_module("1_0") * U.simple_module("1_2") ** 2
    L(Y_1(1)) * L(Y_1(q**2))**2 of A1
    """

    def __init__(self, ring: Ring, frame: Frame, factors: Sequence[Monomial]) -> None:
        super().__init__(Character(ring, factors), frame)

    @property
    def highest_monomial(self) -> sympy.Expr:
        """The monomial of the highest weight.

        >>> QuantumAffineAlgebra("C2").kr_module(2, 2, q).highest_monomial
        Y_2(q)*Y_2(q**5)
        """
        return self.core.frame.monomial(self.core.character.top)

    @property
    def justification(self) -> str:
        """What the character rests on. It starts with ``theorem`` or with ``conjecture``.

        >>> QuantumAffineAlgebra("G2").simple_module("1_0 1_8").justification
        "conjecture: in types F4 and G2 the Kazhdan-Lusztig algorithm rests on Hernandez's ..."
        """
        return self.core.answer("character").justification

    def drinfeld_polynomials(self, u: sympy.Symbol) -> tuple[sympy.Expr, ...]:
        """The P_i(u), one for each node; a `QCharError` unless `u` is a free symbol.

        >>> QuantumAffineAlgebra("A2").simple_module("1_2 2_-1").drinfeld_polynomials(Symbol("u"))
        (-q**2*u + 1, 1 - u/q)
        """
        return drinfeld.to_polynomials(
            self.core.ring.cartan, self.core.frame, self.core.character.top, u
        )

    def composition_factors(self) -> CompositionFactors:
        """{highest monomial: multiplicity}, from truncated characters alone.

        >>> U = QuantumAffineAlgebra("A1")
        >>> (U.simple_module("1_0") * U.simple_module("1_2")).composition_factors()
        {Y_1(1)*Y_1(q**2): 1, 1: 1}
        """
        factors = self.core.ask("composition factors", "the list of composition factors")
        return CompositionFactors(self.core.frame.items(factors.items()))

    def is_simple(self) -> bool:
        """Whether there is one composition factor.

        >>> U = QuantumAffineAlgebra("E8")
        >>> (U.simple_module("4_0") * U.simple_module("4_2")).is_simple()
        False
        """
        return bool(self.core.ask("simple", "the simplicity"))

    def is_real(self) -> bool:
        """Whether the tensor square is simple.

        >>> QuantumAffineAlgebra("D4").simple_module("2_0 2_4").is_real()
        False
        """
        return bool(self.core.ask("real", "the reality"))

    def is_prime(self) -> bool:
        """Whether it is neither trivial nor a tensor product of two non-trivial modules.

        >>> QuantumAffineAlgebra("C3").simple_module("1_4 2_1 3_-2").is_prime()
        True
        """
        return sum(self.prime_factors().values()) == 1

    def prime_factors(self) -> dict[sympy.Expr, int]:
        """Prime simple modules with this tensor product, as {highest monomial: multiplicity}.

        >>> QuantumAffineAlgebra("A2").simple_module("1_0^2 1_2").prime_factors()
        {Y_1(1)*Y_1(q**2): 1, Y_1(1): 1}
        """
        primes = self.core.ask("prime")
        return dict(self.core.frame.items(highest_first(self.core.ring.cartan, primes).items()))

    def dual(self, side: str = "right") -> Module:
        """The ``"right"`` or the ``"left"`` dual; a `QCharError` for another `side`.

        The highest monomial of the right dual is the inverse of the lowest monomial.

        >>> V = QuantumAffineAlgebra("A2").simple_module("1_0")
        >>> V.dual(), V.dual("left")
        (L(Y_2(q**3)) of A2, L(Y_2(q**(-3))) of A2)
        """
        if side not in tuple(_DUAL_SHIFT):
            raise QCharError(f"side is 'right' or 'left', not {excerpt(side)}")
        factors = [
            dual(self.core.ring.cartan, m, _DUAL_SHIFT[side]) for m in self.core.character.factors
        ]
        return type(self)(self.core.ring, self.core.frame, factors[::-1])

    def __mul__(self, other: Module) -> Module:
        if not isinstance(other, Module):
            return NotImplemented
        if other.core.ring.affine != self.core.ring.affine:
            raise QCharError(
                f"{self!r} and {other!r} belong to different algebras; build both from one"
            )
        frame = self.core.frame.copy()
        theirs = [
            frame.absorb(other.core.frame, highest) for highest in other.core.character.factors
        ]
        check_degree(degree(self.core.character.top) + degree(other.core.character.top))
        return Module(
            self.core.ring, frame, [m for m in (*self.core.character.factors, *theirs) if m]
        )

    def __pow__(self, exponent: int) -> Module:
        count = check_limit(as_integer(exponent, "a tensor power", 0), MAX_DEGREE, "an exponent")
        check_degree(count * degree(self.core.character.top))
        return Module(
            self.core.ring, self.core.frame, [m for m in self.core.character.factors if m] * count
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Module) and _identity(self) == _identity(other)

    def __hash__(self) -> int:
        return hash(_identity(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.core.ring, self.core.frame, self.core.character.factors)

    def __repr__(self) -> str:
        return f"{self._text()} of {self.core.ring.affine.name}"

    def _text(self) -> str:
        return " * ".join(f"L({m})" + f"**{n}" * (n > 1) for m, n in _powers(self))

    def _tex(self) -> str:
        pieces = (f"L({latex(m)})" + rf"^{{\otimes {n}}}" * (n > 1) for m, n in _powers(self))
        return r" \otimes ".join(pieces)


def _powers(module: Module) -> list[tuple[sympy.Expr, int]]:
    runs = groupby([m for m in module.core.character.factors if m] or [()])
    return [(module.core.frame.monomial(highest), len(list(run))) for highest, run in runs]


def _identity(module: Module) -> tuple[object, ...]:
    return module.core.ring.affine, *_powers(module)
