"""The denominator of an R-matrix, from its zeros on integers."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction

import sympy

from qchar_sym.engine.routes.poles import Zero
from qchar_sym.symbolic.frame import Frame
from qchar_sym.vocabulary.parameters import polar, turned
from qchar_sym.workarounds.evaluation import evaluated


@evaluated
def named_zeros(frame: Frame, order: int, zeros: Mapping[Zero, int]) -> Counter[sympy.Expr]:
    """The zeros of a denominator as spectral parameters, in a type with a twist of this order."""
    found: Counter[sympy.Expr] = Counter()
    for (above, below, turn, shift), n in zeros.items():
        ratio = frame.parameter(above) / frame.parameter(below)
        base, angle = polar(ratio) if order > 1 else (ratio, Fraction(0))
        found[turned(base, angle + Fraction(turn, order)) * frame.q**shift] += n
    return found


@evaluated
def polynomial(zeros: Mapping[sympy.Expr, int], z: sympy.Expr) -> sympy.Expr:
    """Return the monic polynomial with these zeros, as a product."""
    return sympy.Mul(*((z - zero) ** n for zero, n in zeros.items()))
