"""Shift the spectral parameters of a module or of an expression."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from qchar_sym.engine.monomial import Monomial, collect
from qchar_sym.engine.series.families import OMEGA
from qchar_sym.errors import QCharError
from qchar_sym.interface.module import ModuleOrSum
from qchar_sym.reading.arguments import read_multiplier, without_algebra
from qchar_sym.root_system.affine import AffineType
from qchar_sym.symbolic.folding import frame_for
from qchar_sym.symbolic.frame import Frame
from qchar_sym.vocabulary.parameters import split_parameter
from qchar_sym.vocabulary.variables import is_y, name_of
from qchar_sym.workarounds.evaluation import evaluated
from qchar_sym.workarounds.presorted import sum_of_products


def shift(expr: Any, a: Any) -> Any:
    r"""Multiply every spectral parameter by `a`.

    This replaces each :math:`Y_{i,b}` by :math:`Y_{i,ab}`, which ``subs(q, a*q)`` does not do,
    and likewise each :math:`A` and :math:`\Psi`. An expression does not know its algebra, so in a
    twisted type use `QuantumAffineAlgebra.shift`, or shift the module.

    Parameters
    ----------
    expr : sympy.Expr, str or module
        What to shift.
    a : sympy.Expr or str
        The factor, such as ``q**2`` or a symbol.

    Returns
    -------
    sympy.Expr or module
        A module for a module, and an expression otherwise.

    Raises
    ------
    QCharError
        If `a`, or a parameter in `expr`, is not :math:`c\,q^k` with :math:`c` exact and not zero.

    Warns
    -----
    ParameterWarning
        If `a` is an integer other than 1 and -1, since ``q**a`` is almost surely meant.

    Examples
    --------
    >>> shift(Y(1, q**4) / Y(2, 1), q**-1)
    Y_1(q**3)/Y_2(1/q)
    >>> shift(QuantumAffineAlgebra("A2").simple_module("1_0 2_3"), q)
    L(Y_1(q)*Y_2(q**4)) of A2
    """
    if isinstance(expr, ModuleOrSum):
        return expr._moved(*shifter(expr._framed.ring.affine, expr._framed.frame, a))
    return _shift_expression(expr, a)


def shifter(affine: AffineType, old: Frame, a: Any) -> tuple[Frame, Callable[[Monomial], Monomial]]:
    """Return a new frame, and the map that shifts the monomials of the old one into it."""
    frame = frame_for(affine)
    for symbol in old.adopted:
        frame.adopt(symbol)
    multiplier: sympy.Expr = read_multiplier(frame, a)
    for symbol in multiplier.atoms(sympy.Symbol):
        frame.adopt(symbol)

    @cache
    @evaluated
    def image(i: int, k: int) -> tuple[int, int]:
        if i >= OMEGA:  # the exponential of a weight
            return i, k
        node, constant, exponent = old.coordinates(i, k)
        return frame.place(node, constant * multiplier ** affine.power(node - 1), exponent)

    return frame, lambda monomial: collect((*image(i, k), e) for i, k, e in monomial)


@evaluated
def _shift_expression(expr: Any, a: Any) -> sympy.Expr:
    """Multiply every spectral parameter by `a`, keeping the form of the expression."""
    expression, frame = without_algebra(expr), Frame()
    factors = {f for term in sympy.Add.make_args(expression) for f in sympy.Mul.make_args(term)}
    variables = {v for f in factors for v in f.atoms(AppliedUndef) if _is_variable(v)}
    for variable in sorted(variables, key=sympy.default_sort_key):
        frame.position(variable.args[0])
    multiplier = read_multiplier(frame, a)
    frame.position(multiplier)
    images = {v: v.func(frame.parameter(frame.position(multiplier * v.args[0]))) for v in variables}
    if len(set(images.values())) == len(images) and all(map(_is_simple_factor, factors)):
        terms = (term.as_coeff_mul() for term in sympy.Add.make_args(expression))
        return sum_of_products(((rest, int(n)) for n, rest in terms), lambda f: f.xreplace(images))
    return expression.xreplace(images)


def _is_variable(call: sympy.Expr) -> bool:
    """An A_i or a Psi_i of something that is no spectral parameter is the user's own function."""
    if name_of(call) and not is_y(call):
        with suppress(QCharError):
            return bool(split_parameter(call.args[0]))
    return is_y(call)


def _is_simple_factor(factor: sympy.Expr) -> bool:
    base, exponent = factor.as_base_exp()
    return bool(factor.is_Integer or (exponent.is_Integer and (base.is_Symbol or name_of(base))))
