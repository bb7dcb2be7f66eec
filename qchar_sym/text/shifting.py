"""Shift all spectral parameters of an expression."""

from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from qchar_sym.errors import ParameterWarning, excerpt, warn_at_caller
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbols.evaluation import evaluated, rebuilt
from qchar_sym.symbols.parameters import split_parameter
from qchar_sym.symbols.presorted import sum_of_products
from qchar_sym.symbols.variables import as_expression, node_of
from qchar_sym.text.reading import read_deformed, read_parameter
from qchar_sym.text.variable_grammar import NO_ALGEBRA


def without_algebra(value: Any) -> sympy.Expr:
    """An expression, or text read with room for any node."""
    if not isinstance(value, str):
        return as_expression(value)
    frame = Frame()
    return frame.expression(read_deformed(NO_ALGEBRA, frame, value).items())


def read_multiplier(frame: Frame, a: Any) -> sympy.Expr:
    multiplier = rebuilt(read_parameter(frame, a))
    split_parameter(multiplier)
    if multiplier.is_Integer and abs(multiplier) > 1:
        warn_at_caller(
            f"shift multiplies the spectral parameters by {excerpt(multiplier)}; to add to the "
            f"exponents of q, shift by q**{excerpt(multiplier)}",
            ParameterWarning,
        )
    return multiplier


@evaluated
def shift_expression(expr: Any, a: Any) -> sympy.Expr:
    """Multiply every spectral parameter by `a`, keeping the form of the expression."""
    expression, frame = without_algebra(expr), Frame()
    factors = {f for term in sympy.Add.make_args(expression) for f in sympy.Mul.make_args(term)}
    variables = {v for f in factors for v in f.atoms(AppliedUndef) if node_of(v) is not None}
    for variable in sorted(variables, key=sympy.default_sort_key):
        frame.position(variable.args[0])
    multiplier = read_multiplier(frame, a)
    frame.position(multiplier)
    images = {v: v.func(frame.parameter(frame.position(multiplier * v.args[0]))) for v in variables}
    if len(set(images.values())) == len(images) and all(map(_is_simple_factor, factors)):
        terms = (term.as_coeff_mul() for term in sympy.Add.make_args(expression))
        return sum_of_products(((rest, int(n)) for n, rest in terms), lambda f: f.xreplace(images))
    return expression.xreplace(images)


def _is_simple_factor(factor: sympy.Expr) -> bool:
    base, exponent = factor.as_base_exp()
    return bool(factor.is_Integer or (exponent.is_Integer and (base.is_Symbol or node_of(base))))
