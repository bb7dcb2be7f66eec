"""Keep SymPy's switch `evaluate` from reaching our results, or the caches that hold them."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

import sympy
from sympy.core.parameters import global_parameters

from qchar_sym.limits import MAX_DEGREE, MAX_NESTING, check_limit

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def evaluated(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Switch evaluation on within a function. Every one that does arithmetic in SymPy needs it."""

    @wraps(function)
    def wrapper(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        if global_parameters.evaluate:
            return function(*arguments, **options)
        with sympy.evaluate(True):
            return function(*arguments, **options)

    return wrapper


@evaluated
def rebuilt(value: sympy.Expr, nesting: int = 0) -> sympy.Expr:
    """The usual form of what may have been built with ``evaluate=False``, such as b*a."""
    check_limit(nesting, 3 * MAX_NESTING, "the depth of the expression")
    if not (
        value.is_Add
        or value.is_Mul
        or value.is_Pow
        or value.is_Function
        or isinstance(value, sympy.Indexed)
    ):
        return value
    parts = [rebuilt(part, nesting + 1) for part in value.args]
    if value.is_Pow and parts[1].is_Rational and not parts[0].is_Symbol:
        check_limit(parts[1].p, MAX_DEGREE, "an exponent in a spectral parameter")
    return value.func(*parts)
