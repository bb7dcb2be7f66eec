"""The form c*q**k of a spectral parameter, with one spelling for each root of unity in c."""

import cmath
import re
from fractions import Fraction
from functools import lru_cache

import sympy
from sympy.core.function import AppliedUndef

from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import MAX_Q_EXPONENT, check_limit
from qchar_sym.vocabulary.variables import is_y
from qchar_sym.workarounds.evaluation import evaluated, rebuilt
from qchar_sym.workarounds.vanishing import is_infinite, vanishes

# The functions of a spectral parameter that text and saved files can hold.
FUNCTIONS = {f.__name__: f for f in (sympy.exp, sympy.log, sympy.sin, sympy.cos, sympy.tan)}
CONSTANTS = {"I": sympy.I, "E": sympy.E, "pi": sympy.pi}
UNIT_OF_Q = (
    "Here q_i = q on the short roots, so all exponents of q are integers; if your source has "
    "q_i = q on the long roots, multiply its exponents by 2, or by 3 in type G2"
)
_NAME_LIKE_A_POWER_OF_Q = re.compile(r"q_?[A-Za-z]|[A-Za-z]*q_?[0-9]+|[A-Za-z]+q")
_LARGEST_ORDER = 360


def is_plain(constant: sympy.Expr) -> bool:
    """Whether a constant is a rational times powers of symbols, which are equal only if alike."""
    powers = (
        factor.as_base_exp() for factor in sympy.Mul.make_args(constant) if not factor.is_Rational
    )
    return all(base.is_Symbol and (exponent.is_Integer or is_q(base)) for base, exponent in powers)


def is_q(value: sympy.Basic) -> bool:
    return bool(value.is_Symbol and getattr(value, "name", "") == "q")


def is_whole_exponent(exponent: sympy.Expr) -> bool:
    """Return whether an exponent is an integer whenever its symbols are."""
    terms = (term.as_coeff_mul() for term in sympy.Add.make_args(exponent))
    return all(
        number.is_Integer
        and all(b.is_Symbol and not is_q(b) and e.is_Integer and e > 0 for b, e in powers)
        for number, factors in terms
        for powers in [[factor.as_base_exp() for factor in factors]]
    )


@evaluated
def without_q(constant: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
    """Write the constant of a parameter as c*q**k, where k is symbolic or 0."""
    factors = [factor.as_base_exp() for factor in sympy.Mul.make_args(constant)]
    exponent = sympy.Add(*(e for base, e in factors if is_q(base)))
    return sympy.Mul(*(base**e for base, e in factors if not is_q(base))), exponent


@evaluated
def are_equal(left: sympy.Expr, right: sympy.Expr) -> bool:
    """To take two forms of one constant for unrelated would give a wrong character."""
    (first, power), (second, other_power) = without_q(left), without_q(right)
    equal = power == other_power and vanishes(first - second)
    if equal is None:
        raise QCharError(
            f"SymPy cannot decide whether {excerpt(left)} and {excerpt(right)} are equal; write "
            "equal parameters alike, and unrelated ones as symbols"
        )
    return bool(equal)


@lru_cache(maxsize=4096, typed=True)
@evaluated
def split_parameter(parameter: sympy.Expr) -> tuple[sympy.Expr, int, sympy.Symbol | None]:
    """Write a spectral parameter as c*q**n with an integer n, and return c, n and its q.

    A symbolic power of q stays in c, as one factor q**k for each summand: `expand` keeps that.
    """
    parameter = rebuilt(parameter)
    _check_ingredients(parameter)
    own_q = next(filter(is_q, parameter.atoms(sympy.Symbol)), None)
    constant, number, symbolic = parameter, sympy.S.Zero, sympy.S.Zero
    if own_q is not None:
        found = _power_of_q(parameter, own_q) or _power_of_q(sympy.factor_terms(parameter), own_q)
        if found is None:
            has_root = any(not power.exp.is_Integer for power in parameter.atoms(sympy.Pow))
            raise QCharError(
                f"the spectral parameter {excerpt(parameter)} is not c*q**k with an integer k and "
                "c free of q; put a symbol, as in a*q**2, for a shift that is not an integer"
                + (f". {UNIT_OF_Q}" if has_root else "")
            )
        constant, (number, symbolic) = found[0], found[1].as_coeff_Add()
    if constant.is_zero or not (is_plain(constant) or vanishes(constant) is False):
        raise QCharError(
            f"the spectral parameter {excerpt(parameter)} is zero, or cannot be told from zero; "
            "q**0 is written 1"
        )
    if symbolic != 0:
        constant = sympy.Mul(constant, *(own_q**term for term in sympy.Add.make_args(symbolic)))
    return constant, check_limit(int(number), MAX_Q_EXPONENT, "an exponent of q"), own_q


def _power_of_q(parameter: sympy.Expr, q: sympy.Symbol) -> tuple[sympy.Expr, sympy.Expr] | None:
    constants, exponent = [], sympy.S.Zero
    for factor in sympy.Mul.make_args(parameter):
        base, power = factor, sympy.S.One
        while base.is_Pow and base.has(q) and is_whole_exponent(inner := multiplied_out(base.exp)):
            base, power = base.base, power * inner
        if base == q:
            exponent += power
        elif factor.has(q):
            return None
        else:
            constants.append(factor)
    return sympy.Mul(*constants), multiplied_out(exponent)


def multiplied_out(value: sympy.Expr) -> sympy.Expr:
    """Multiply an exponent out if it has few sums, since more could take any time."""
    sums = sum(part.is_Add for part in sympy.preorder_traversal(value))
    return sympy.expand_mul(value) if 0 < sums <= 4 else value


def _check_ingredients(parameter: sympy.Expr) -> None:
    def refuse(reason: str) -> QCharError:
        return QCharError(f"the spectral parameter {excerpt(parameter)} {reason}")

    if parameter.has(sympy.Float):
        raise refuse("has a floating-point number; use an exact one, such as Rational(1, 2)")
    if is_infinite(parameter) or not parameter.is_commutative:
        raise refuse("is not a finite, commutative quantity; use one such as a*q**2")
    if any(map(is_y, parameter.atoms(AppliedUndef))):
        raise refuse("contains a Y; use one such as a*q**2")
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
    """Return the refusal of two symbols that print alike."""
    return QCharError(
        f"two different symbols are both named {excerpt(name)}: their assumptions differ, "
        "so SymPy keeps them apart; use one of them throughout"
    )


@lru_cache(maxsize=4096, typed=True)
@evaluated
def polar(constant: sympy.Expr) -> tuple[sympy.Expr, Fraction]:
    """Write a constant as base*exp(2 pi i turn), with 0 <= turn < 1."""
    factors = sympy.Mul.make_args(sympy.factor_terms(constant))
    number = sympy.Mul(*(factor for factor in factors if factor.is_number))
    rest = sympy.Mul(*(factor for factor in factors if not factor.is_number))
    if number.is_extended_positive or number.is_extended_negative:
        return abs(number) * rest, Fraction(int(bool(number.is_extended_negative)), 2)
    # Floating point only guesses the angle; an exact test decides.
    angle = cmath.phase(complex(sympy.sign(number.evalf(30)))) / (2 * cmath.pi)
    turn = Fraction(angle).limit_denominator(_LARGEST_ORDER) % 1
    modulus = sympy.simplify(sympy.Abs(sympy.expand_complex(number)))
    candidate = turned(modulus, turn)
    if candidate == number or vanishes(sympy.expand_complex(number - candidate)):
        return modulus * rest, turn
    return constant, Fraction(0)


@lru_cache(maxsize=4096, typed=True)
@evaluated
def turned(base: sympy.Expr, turn: Fraction) -> sympy.Expr:
    """base*exp(2 pi i turn), with the angle between -pi and pi."""
    angle = 1 - (1 - 2 * turn) % 2
    return base * sympy.exp(sympy.I * sympy.pi * sympy.Rational(angle.numerator, angle.denominator))


@evaluated
def root(base: sympy.Expr, order: int) -> sympy.Expr:
    """Some root of that order, taken factor by factor so that the root of a**2 is a."""
    powers = (factor.as_base_exp() for factor in sympy.Mul.make_args(base))
    return sympy.Mul(*(inner ** (exponent / order) for inner, exponent in powers))
