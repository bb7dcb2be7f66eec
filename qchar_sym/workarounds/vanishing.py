"""Whether an expression is identically zero, with the same outcome on every run.

SymPy's `equals` draws random points. Here a fixed list of points can show that an expression is not
zero, and only exact algebra can show that it is. The values f(a) of an undefined function, and the
entries z[1], are as generic as symbols.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

import sympy
from sympy.core.function import AppliedUndef

from qchar_sym.workarounds.evaluation import evaluated

# A point gives its symbols the directions of one row, in turn, to reach other branches of roots.
_DIRECTIONS = [(1,), (-1,), (1, -1), (-1, 1), (-1 + sympy.I,), (sympy.I, -1 - 2 * sympy.I)]
_LARGE = 100_000  # an exponent that a number could not be raised to


@lru_cache(maxsize=4096, typed=True)
@evaluated
def vanishes(value: sympy.Expr) -> bool | None:
    """Return whether an expression is identically zero, or None if that cannot be told."""
    if all(map(is_monomial, sympy.Add.make_args(value))):  # SymPy has collected equal ones
        return value is sympy.S.Zero
    value = _in_symbols(_without_large_powers(value))
    if any(_is_far_from_zero(value, point) for point in _points(value)):
        return False
    if (by_coefficients := _coefficients_vanish(value)) is not None:
        return by_coefficients
    if value.has(sympy.CRootOf):  # `simplify` can raise an error on it
        return None
    simple = sympy.factor_terms(sympy.simplify(value), radical=True)
    if simple != 0 and sympy.expand(sympy.factor(simple, deep=True)) == 0:  # a square under a root
        return True
    if simple.is_number:
        return _number_vanishes(simple)
    return None if simple.has(sympy.Add, sympy.Mod) else False


@lru_cache(maxsize=4096, typed=True)
@evaluated
def vanishes_in_part(value: sympy.Expr) -> bool:
    """Return whether an expression seems zero at some point, as sqrt(a*b) - sqrt(a)*sqrt(b) is."""
    value = _in_symbols(value)
    return any(_is_far_from_zero(value, point) is False for point in _points(value))


def is_infinite(value: sympy.Expr) -> bool:
    """Whether an expression has no finite value, if only by a denominator that is 0 in disguise."""
    if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        return True
    inverted = (power.base for power in value.atoms(sympy.Pow) if power.exp.is_negative)
    return any(base.has(sympy.Add) and vanishes(base) for base in inverted)


def roots_in_digits(number: sympy.Expr, digits: int) -> sympy.Expr:
    """SymPy's `evalf` narrows a complex `CRootOf` down by bisection, which takes very long."""
    roots = {root: root.eval_approx(digits) for root in number.atoms(sympy.CRootOf)}
    return number.xreplace(roots)


def is_monomial(term: sympy.Expr) -> bool:
    """Return whether a term is a rational number times whole powers of symbols."""
    powers = (x.as_base_exp() for x in sympy.Mul.make_args(term) if not x.is_Rational)
    return all(base.is_Symbol and exponent.is_Integer for base, exponent in powers)


def _without_large_powers(value: sympy.Expr) -> sympy.Expr:
    """Terms whose exponents are far apart cannot cancel, so each large power may be a symbol."""

    def large_powers(expression: sympy.Expr) -> list[sympy.Expr]:
        powers = (p for p in expression.atoms(sympy.Pow) if p.base.is_Symbol and p.exp.is_Integer)
        return sorted(
            (p for p in powers if abs(p.exp) > _LARGE), key=lambda p: (str(p.base), p.exp)
        )

    if not large_powers(value):
        return value
    value = sympy.expand(value.as_numer_denom()[0])
    names: dict[sympy.Expr, sympy.Expr] = {}
    last = sympy.S.One
    for power in large_powers(value):
        if (step := power / last).as_base_exp()[0] != power.base or step.as_base_exp()[1] > _LARGE:
            names[power] = sympy.Dummy(f"power{len(names)}")
        else:
            names[power] = names[last] * step
        last = power
    return value.xreplace(names)


def _in_symbols(value: sympy.Expr) -> sympy.Expr:
    calls = sorted(value.atoms(AppliedUndef, sympy.Indexed), key=sympy.default_sort_key)
    forms = [sympy.simplify(sympy.expand(call)) for call in calls]
    names = {form: sympy.Dummy(f"call{place}") for place, form in enumerate(forms)}
    return value.xreplace({call: names[form] for call, form in zip(calls, forms, strict=True)})


def _points(value: sympy.Expr) -> Iterator[dict[sympy.Basic, sympy.Expr]]:
    """Values for the symbols that keep to their assumptions, as far as such are found."""
    symbols = sorted(value.free_symbols, key=sympy.default_sort_key)
    for row in _DIRECTIONS if symbols else _DIRECTIONS[:1]:
        point = {
            symbol: _value_for(symbol, n, row[n % len(row)]) for n, symbol in enumerate(symbols)
        }
        if None not in point.values():
            yield point


def _value_for(symbol: sympy.Basic, place: int, direction: sympy.Expr) -> sympy.Expr | None:
    size, prime = sympy.Rational(101 + 6 * place, 73 + place), sympy.prime(26 + place)
    integers = (prime, 2 * prime) if direction == 1 else (2 * prime, prime)  # for (-1)**n
    for modulus in (size, *map(sympy.Integer, integers), size * sympy.pi):
        for number in (modulus * turn for turn in (direction, 1, -1, sympy.I)):
            if all(getattr(number, f"is_{k}") is v for k, v in symbol.assumptions0.items()):
                return number
    return None


def _is_far_from_zero(value: sympy.Expr, point: dict[sympy.Basic, sympy.Expr]) -> bool | None:
    """Return whether an expression is far from 0 at a point, or None if it has no value there."""
    try:
        parts = roots_in_digits(value.subs(point), 300).evalf(30, strict=True).as_real_imag()
    except sympy.PrecisionExhausted:  # no digit differs from 0
        return False
    except ZeroDivisionError:
        return None
    if not all(part.is_Float or part is sympy.S.Zero for part in parts):
        return None
    return any(abs(part) * 10**20 > 1 for part in parts)


def _coefficients_vanish(value: sympy.Expr) -> bool | None:
    """Multiply the numerator out, and test the number in front of each product of symbols."""
    symbols, numbers = value.free_symbols, defaultdict(list)
    for term in sympy.Add.make_args(sympy.expand(sympy.together(value).as_numer_denom()[0])):
        number, rest = (
            term.as_independent(*symbols, as_Add=False) if symbols else (term, sympy.S.One)
        )
        numbers[rest].append(number)
    verdicts = [_number_vanishes(sympy.Add(*summands)) for summands in numbers.values()]
    if all(verdicts):
        return True
    is_polynomial = all(rest.is_polynomial(*symbols) for rest in numbers)
    return False if is_polynomial and False in verdicts else None


def _number_vanishes(number: sympy.Expr) -> bool | None:
    """Return whether a number is 0. Without symbols, `equals` draws no random point."""
    if roots := number.atoms(sympy.CRootOf):
        return _vanishes_at_root(number, min(roots, key=sympy.default_sort_key))
    if number == 0 or sympy.expand_complex(number) == 0:
        return True
    answer = number.equals(0)
    return None if answer is None else bool(answer)


def _vanishes_at_root(number: sympy.Expr, root: sympy.CRootOf) -> bool | None:
    """Reduce the numerator by the polynomial of a root."""
    x = sympy.Dummy("x")
    numerator = sympy.together(number.xreplace({root: x})).as_numer_denom()[0]
    if numerator.is_polynomial(x):
        modulus = sympy.Poly(root.poly.all_coeffs(), x, domain=sympy.EXRAW)
        rest = sympy.Poly(numerator, x, domain=sympy.EXRAW).rem(modulus)
        if all(map(_number_vanishes, rest.all_coeffs())):
            return True
    return False if _is_far_from_zero(number, {}) else None
