"""The form of a spectral parameter."""

import re
from contextlib import suppress
from functools import lru_cache

import sympy
from sympy.core.function import AppliedUndef

from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import MAX_DEGREE, MAX_Q_EXPONENT, check_limit
from qchar_sym.symbols.variables import node_of

# The functions of a spectral parameter that text and saved files can hold.
FUNCTIONS = {f.__name__: f for f in (sympy.exp, sympy.log, sympy.sin, sympy.cos, sympy.tan)}
CONSTANTS = {"I": sympy.I, "E": sympy.E, "pi": sympy.pi}
_NAME_LIKE_A_POWER_OF_Q = re.compile(r"q_?[A-Za-z]|[A-Za-z]*q_?[0-9]+|[A-Za-z]+q")


def is_plain(constant: sympy.Expr) -> bool:
    """Whether it is a rational times powers of symbols: such are equal only if they look so."""
    return all(
        factor.is_Rational
        or (factor.as_base_exp()[0].is_Symbol and factor.as_base_exp()[1].is_Integer)
        for factor in sympy.Mul.make_args(constant)
    )


def vanishes(value: sympy.Expr) -> bool | None:
    """Whether it is identically zero, or None if SymPy cannot tell."""
    if value.is_number:
        with suppress(sympy.PrecisionExhausted):
            approximation = value.evalf(30, strict=True)
            if any(
                part.is_Float and abs(part) * 10**20 > 1 for part in approximation.as_real_imag()
            ):
                return False
    answer = value.equals(0)
    return None if answer is None else bool(answer)


@lru_cache(maxsize=4096, typed=True)
def split_parameter(parameter: sympy.Expr) -> tuple[sympy.Expr, int, sympy.Symbol | None]:
    """Write a spectral parameter as c*q**k, and return c, k and the q that it uses."""
    _check_ingredients(parameter)
    own_q = next((s for s in parameter.free_symbols if getattr(s, "name", "") == "q"), None)
    constant, exponent = parameter, sympy.S.Zero
    if own_q is not None:
        constant, power = parameter.as_independent(own_q, as_Add=False)
        if power.as_base_exp()[0] != own_q:
            constant, power = sympy.factor_terms(parameter).as_independent(own_q, as_Add=False)
        base, exponent = power.as_base_exp()
        if base != own_q or not exponent.is_Integer:
            raise QCharError(
                f"the spectral parameter {excerpt(parameter)} is not c*q**k with an integer k and "
                "c free of q; put a symbol, as in a*q**2, for a shift that is not an integer"
            )
    if constant.is_zero or not (is_plain(constant) or vanishes(constant) is False):
        raise QCharError(
            f"the spectral parameter {excerpt(parameter)} is zero, or cannot be told from zero; "
            "q**0 is written 1"
        )
    return constant, check_limit(int(exponent), MAX_Q_EXPONENT, "an exponent of q"), own_q


def _check_ingredients(parameter: sympy.Expr) -> None:
    def refuse(reason: str) -> QCharError:
        return QCharError(f"the spectral parameter {excerpt(parameter)} {reason}")

    if parameter.has(sympy.Float):
        raise refuse("has a floating-point number; use an exact one, such as Rational(1, 2)")
    if parameter.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo) or not parameter.is_commutative:
        raise refuse("is not a finite, commutative quantity; use one such as a*q**2")
    if any(node_of(call) is not None for call in parameter.atoms(AppliedUndef)):
        raise refuse("contains a Y; use one such as a*q**2")
    for power in parameter.atoms(sympy.Pow):
        if power.exp.is_Rational and not power.base.is_Symbol:
            check_limit(power.exp.p, MAX_DEGREE, "an exponent in a spectral parameter")
    names = [symbol.name for symbol in parameter.atoms(sympy.Symbol)]
    for name in names:
        if name == "t":
            raise refuse("contains t, the variable of (q,t)-characters; choose another symbol")
        if names.count(name) > 1:
            raise mixture_error(name)
        if _NAME_LIKE_A_POWER_OF_Q.fullmatch(name):
            raise refuse(
                f"has the symbol {name}, which reads like a multiple or a power of q but would be "
                "unrelated to it; write the product out, as in a*q**2, or rename the symbol"
            )


def mixture_error(name: str) -> QCharError:
    """The refusal of two symbols that print alike."""
    return QCharError(
        f"two different symbols are both named {excerpt(name)}: their assumptions differ, "
        "so SymPy keeps them apart; use one of them throughout"
    )
