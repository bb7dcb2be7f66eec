"""Reduce a number that is made of roots of unity, such as (1 + exp(-2 pi i/3)) exp(-2 pi i/3) = -1.

SymPy leaves such a product as it is, and its linear algebra then fails on it. Let zeta be
exp(2 pi i/N). The number is worked out as a polynomial in zeta, modulo the N-th cyclotomic one. The
square root of a positive integer d is such a polynomial too, if 4d divides N, by Gauss's sum

    sum of exp(2 pi i k^2 / (4d)) over k = 1, ..., 4d  =  2 (1 + i) sqrt(d).
"""

from functools import lru_cache
from math import lcm

import sympy
from flint import fmpq, fmpq_poly, fmpz_poly

from qchar_sym.workarounds.evaluation import evaluated

_LARGEST_ORDER = 1_000


@evaluated
def reduced(product: sympy.Expr) -> sympy.Expr:
    """Multiply the numbers in a product out, unless that takes more roots of unity.

    Beside symbols, or with square roots, they are changed only if they come to a rational number.
    """
    factors = sympy.Mul.make_args(product)
    orders = [_order(factor) if factor.is_number else 0 for factor in factors]
    if not 2 < (order := lcm(*filter(None, orders))) <= _LARGEST_ORDER:
        return product
    numbers, others = sympy.sift(zip(factors, orders, strict=True), lambda x: x[1] > 0, binary=True)
    number, rest = (sympy.Mul(*(factor for factor, _ in part)) for part in (numbers, others))
    short = _in_powers(number, order)
    is_better = rest.is_number and number.has(sympy.Add) and not number.count(_is_square_root)
    is_better = is_better and short.count(_is_turn) <= number.count(_is_turn)
    return short * rest if short.is_Rational or is_better else product


def _is_square_root(x: sympy.Expr) -> bool:
    return bool(x.is_Pow and x.exp is sympy.S.Half and x.base.is_Integer)


def _is_turn(x: sympy.Expr) -> bool:
    """Each root of unity is written with one of these."""
    return bool(x is sympy.I or (x.is_Pow and x.base == -1))


def _order(number: sympy.Expr) -> int:
    """Return an N whose field holds the number, or 0 if none is seen."""
    if number.is_Rational:
        return 1
    if number.is_Add or number.is_Mul:
        return lcm(*map(_order, number.args))
    if (turn := _turn(number)) is not None:
        return int(turn.q)
    if number.is_Pow and number.exp.is_Integer:
        return _order(number.base)
    return 4 * int(number.base) if _is_square_root(number) else 0


def _turn(number: sympy.Expr) -> sympy.Rational | None:
    """Return the x for which the number is written as exp(2 pi i x), or as (-1)^(2x)."""
    base, exponent = number.as_base_exp()
    if base is sympy.E:
        exponent /= sympy.pi * sympy.I
    elif number is sympy.I:
        exponent = sympy.S.Half
    elif base != -1:
        return None
    return exponent / 2 if exponent.is_Rational else None


@lru_cache(maxsize=4096)
def _in_powers(number: sympy.Expr, order: int) -> sympy.Expr:
    """The powers of zeta lie on both sides of 1, so that zeta + 1/zeta stays short."""
    field = _Field(order)
    shift = field.modulus.degree() // 2
    coefficients = (field.element(number) * field.zeta(shift) % field.modulus).coeffs()
    step = 2 * sympy.pi * sympy.I / order
    return sympy.Add(
        *(
            sympy.Rational(int(c.p), int(c.q)) * sympy.exp((k - shift) * step)
            for k, c in enumerate(coefficients)
            if c
        )
    )


class _Field:
    """The field of zeta, whose elements are polynomials of a lower degree than its `modulus`."""

    def __init__(self, order: int) -> None:
        self._order, self.modulus = order, fmpq_poly(fmpz_poly.cyclotomic(order))

    def zeta(self, exponent: int) -> fmpq_poly:
        return fmpq_poly([0] * (exponent % self._order) + [1]) % self.modulus

    def element(self, number: sympy.Expr) -> fmpq_poly:
        if number.is_Rational:
            return fmpq_poly([fmpq(number.p, number.q)])
        if number.is_Add:
            return sum(map(self.element, number.args), fmpq_poly())
        if number.is_Mul:
            found = fmpq_poly([1])
            for factor in number.args:
                found = found * self.element(factor) % self.modulus
            return found
        if (turn := _turn(number)) is not None:
            return self.zeta(int(turn * self._order))
        if number.exp.is_Integer:
            return self._power(self.element(number.base), int(number.exp))
        count = 4 * int(number.base)
        gauss = sum((self.zeta(k * k * self._order // count) for k in range(count)), fmpq_poly())
        return gauss * (1 - self.zeta(self._order // 4)) / 4 % self.modulus

    def _power(self, base: fmpq_poly, exponent: int) -> fmpq_poly:
        if exponent < 0:
            _, base, _ = base.xgcd(self.modulus)  # their gcd is 1, since no denominator vanishes
        found = fmpq_poly([1])
        for bit in f"{abs(exponent):b}":
            found = found * found * (base if bit == "1" else 1) % self.modulus
        return found
