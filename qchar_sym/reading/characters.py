"""Take in an expression that may be an ordinary character, in the exponentials of weights."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from operator import add
from typing import Any, NamedTuple

import sympy

from qchar_sym.engine.monomial import Monomial, Terms, divide, weight
from qchar_sym.engine.series.families import OMEGA, PSI, Y, part_in
from qchar_sym.errors import QCharError
from qchar_sym.reading.arguments import read_terms, without_t
from qchar_sym.resources.collector import collector_paused
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.cartan import Weight
from qchar_sym.root_system.weyl import highest_first
from qchar_sym.symbolic.expressions import ONLY_CATEGORY_O, ExpressionReader
from qchar_sym.symbolic.folding import frame_for
from qchar_sym.symbolic.frame import Frame
from qchar_sym.vocabulary.variables import as_expression
from qchar_sym.workarounds.evaluation import evaluated

_TEXT_OR_DATA = str, list, tuple, Mapping


class Weighed(NamedTuple):
    """The multiplicity of each weight of an expression, highest first."""

    weights: dict[Weight, int]
    is_ordinary: bool  # whether the expression holds an exponential


@collector_paused()
def read_weights(affine: AffineType, value: Any) -> Weighed:
    """Read an expression for its weights alone, without its spectral parameters."""
    if is_exact := isinstance(value, _TEXT_OR_DATA):
        terms = read_with_weights(affine, frame_for(affine), value)
    else:
        terms = _of_sympy(affine, Frame(), as_expression(value), forget_parameters=True)

    def of_y(m: Monomial) -> Weight:
        if is_exact:
            return affine.fold(weight(affine.cartan, m))
        return affine.of_exponents(weight(affine.classical, m))

    weights: dict[Weight, int] = defaultdict(int)
    for m, n in terms.items():
        if has_exponential(m):
            weights[tuple(map(add, of_y(part_in(Y, m)), weight_of_exponential(affine, m)))] += n
        else:
            weights[of_y(m)] += n
    return Weighed(highest_first(affine.classical, weights), any(map(has_exponential, terms)))


def read_with_weights(affine: AffineType, frame: Frame, value: Any) -> Terms:
    """Return a Laurent polynomial in the Y and in the exponentials of weights."""
    if not isinstance(value, _TEXT_OR_DATA):
        return _of_sympy(affine, frame, as_expression(value), forget_parameters=False)
    terms = read_terms(affine, frame, value, with_psi=True)
    if any(PSI <= i < OMEGA for m in terms for i, _, _ in m):
        raise QCharError(f"the expression has a Psi; {ONLY_CATEGORY_O}")
    return terms


def has_exponential(monomial: Monomial) -> bool:
    return bool(monomial) and monomial[-1][0] >= OMEGA


def weight_of_exponential(affine: AffineType, monomial: Monomial) -> Weight:
    return weight(affine.classical, part_in(OMEGA, monomial))


def weights_in(affine: AffineType, terms: Iterable[tuple[Monomial, int]]) -> dict[Weight, int]:
    """Count the user's weights of some terms in the Y, highest first."""
    weights: dict[Weight, int] = defaultdict(int)
    for m, n in terms:
        weights[affine.fold(weight(affine.cartan, m))] += n
    return highest_first(affine.classical, weights)


@evaluated
def _of_sympy(affine: AffineType, frame: Frame, expr: sympy.Expr, forget_parameters: bool) -> Terms:
    reader = ExpressionReader(affine, frame, forget_parameters, with_weights=True)
    try:
        return without_t(reader.read(expr))
    except QCharError:
        if not expr.has(sympy.cosh, sympy.sinh):
            raise
        # SymPy's simplify writes these. They are halves of sums, so the halves are cleared first.
        fraction = expr.rewrite((sympy.cosh, sympy.sinh), sympy.exp).as_numer_denom()
        numerator, denominator = (without_t(reader.read(part)) for part in fraction)
        (unit, divisor), *others = denominator.items()
        if others or any(n % divisor for n in numerator.values()):
            raise
    return {divide(m, unit): n // divisor for m, n in numerator.items()}
