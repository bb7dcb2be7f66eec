"""Shift all spectral parameters of an expression."""

from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from qchar_sym.limits import MAX_RANK
from qchar_sym.root_system.cartan import of_type
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbols.presorted import sum_of_products
from qchar_sym.symbols.variables import as_expression, node_of
from qchar_sym.text.reading import read_deformed, read_parameter


def without_algebra(value: Any) -> sympy.Expr:
    """An expression, or text read with room for any node."""
    if not isinstance(value, str):
        return as_expression(value)
    frame = Frame()
    return frame.expression(read_deformed(of_type("A", MAX_RANK), frame, value).items())


def shift(expr: Any, a: Any) -> sympy.Expr:
    """Multiply every spectral parameter by `a`. (``subs(q, a*q)`` does something else.)

    Examples
    --------
    >>> shift(Y(1, q**4) / Y(2, 1), q**-1)
    Y_1(q**3)/Y_2(1/q)

    Raises
    ------
    QCharError
        If `a`, or a parameter in `expr`, is not of the form c*q**k with c exact and not zero.
    """
    expression, frame = without_algebra(expr), Frame()
    factors = {f for term in sympy.Add.make_args(expression) for f in sympy.Mul.make_args(term)}
    variables = {v for f in factors for v in f.atoms(AppliedUndef) if node_of(v) is not None}
    for variable in sorted(variables, key=sympy.default_sort_key):
        frame.position(variable.args[0])
    multiplier = read_parameter(frame, a)
    frame.position(multiplier)
    images = {v: v.func(frame.parameter(frame.position(multiplier * v.args[0]))) for v in variables}
    if len(set(images.values())) == len(images) and all(map(_is_simple_factor, factors)):
        terms = (term.as_coeff_mul() for term in sympy.Add.make_args(expression))
        return sum_of_products(((rest, int(n)) for n, rest in terms), lambda f: f.xreplace(images))
    return expression.xreplace(images)


def _is_simple_factor(factor: sympy.Expr) -> bool:
    base, exponent = factor.as_base_exp()
    return bool(factor.is_Integer or (exponent.is_Integer and (base.is_Symbol or node_of(base))))
