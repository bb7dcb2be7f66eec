"""Floats of any precision, as SymPy's. A float stands for its exact binary value."""

import numbers
from typing import Any

import sympy

from qchar_sym.workarounds.evaluation import evaluated

DOUBLE = 53  # the bits of one of Python's floats


@evaluated
def as_float(given: Any) -> Any:
    """Convert a float of Python, NumPy or mpmath, with all its bits. Anything else stays."""
    if getattr(given, "shape", None) == () and hasattr(given, "dtype"):
        given = given[()]  # an array of no dimensions
    if not isinstance(given, numbers.Complex) or isinstance(given, numbers.Rational | sympy.Basic):
        return given
    if given != given or given == 0:
        return sympy.Float(0) if given == 0 else sympy.nan
    number: Any = given if hasattr(given, "dtype") or hasattr(given, "context") else complex(given)
    parts = [number.real, number.imag]
    if hasattr(given, "context"):  # mpmath's precision may have been higher when it was made
        bits = max(given.context.prec, *(x.bc for x in parts))
        parts = [sympy.Float(x, precision=bits) for x in parts]
    else:
        parts = [sympy.sympify(x, strict=True) for x in parts]
    real, imaginary = (0 if x.is_zero else x for x in parts)
    return real + sympy.I * imaginary


def precisions(value: sympy.Expr) -> list[int]:
    """Return the number of bits of each float in an expression."""
    return [x._prec for x in value.atoms(sympy.Float)]  # noqa: SLF001 (SymPy has no public name)


@evaluated
def without_floats(value: sympy.Expr) -> sympy.Expr:
    return value.xreplace({x: sympy.Rational(x) for x in value.atoms(sympy.Float)})


@evaluated
def widened(value: sympy.Expr, bits: int) -> sympy.Expr:
    """Return the same value, in floats with which SymPy computes to so many bits."""
    return value.xreplace({x: sympy.Float(x, precision=bits) for x in value.atoms(sympy.Float)})
