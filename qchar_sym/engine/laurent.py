"""Laurent polynomials in t. A constant is always a plain `int`, so the two mix freely."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeAlias

from flint import fmpz_poly

from qchar_sym.resources.memory import bytes_of_integer, reserve

_SHORT = 64  # coefficients; the arithmetic of shorter polynomials does not ask for memory
WORKSPACE = 8  # what FLINT needs to multiply or divide, against the size of the result


class Laurent:
    """t^low times a polynomial with a non-zero constant term; never itself constant."""

    __slots__ = ("low", "polynomial")

    def __init__(self, low: int, polynomial: fmpz_poly) -> None:
        self.low = low
        self.polynomial = polynomial

    def __add__(self, other: Coefficient) -> Coefficient:
        if isinstance(other, Laurent):
            gap, second = other.low - self.low, other.polynomial
        elif other:
            gap, second = -self.low, fmpz_poly([other])
        else:
            return self
        if (length := len(self.polynomial) + len(second) + abs(gap)) > _SHORT:
            reserve(flint=length * bytes_of_integer(max(_bits(self), _bits(other))))
        if gap == 0:
            return _normalized(self.low, self.polynomial + second)
        if gap > 0:
            return _normalized(self.low, self.polynomial + second.left_shift(gap))
        return _normalized(self.low + gap, self.polynomial.left_shift(-gap) + second)

    def __mul__(self, other: Coefficient) -> Coefficient:
        if isinstance(other, Laurent):
            if len(self.polynomial) + len(other.polynomial) > _SHORT:
                reserve(flint=bytes_to_multiply(self, other))
            return _normalized(self.low + other.low, self.polynomial * other.polynomial)
        if other == 1:
            return self
        if len(self.polynomial) > _SHORT:
            reserve(flint=bytes_to_multiply(self, other))
        return Laurent(self.low, self.polynomial * other) if other else 0

    def __neg__(self) -> Laurent:
        if len(self.polynomial) > _SHORT:
            reserve(flint=bytes_of(self))
        return Laurent(self.low, -self.polynomial)

    def __sub__(self, other: Coefficient) -> Coefficient:
        return 0 if self == other else self + -other

    def __rsub__(self, other: Coefficient) -> Coefficient:
        return -self + other

    def __radd__(self, other: int) -> Coefficient:
        return self + other

    def __rmul__(self, other: int) -> Coefficient:
        return self * other

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Laurent)
            and self.low == other.low
            and self.polynomial == other.polynomial
        )

    def __reduce__(self) -> tuple[object, tuple[dict[int, int]]]:
        return from_powers, (powers(self),)

    def __repr__(self) -> str:
        return f"Laurent({powers(self)})"


Coefficient: TypeAlias = int | Laurent

_ONE = fmpz_poly([1])


def _normalized(low: int, polynomial: fmpz_poly) -> Coefficient:
    """t^low times any polynomial, in the one form that it has here."""
    if not polynomial[0]:
        if not polynomial:
            return 0
        zeros = next(k for k in range(polynomial.length()) if polynomial[k])
        low, polynomial = low + zeros, polynomial.right_shift(zeros)
    if low == 0 and polynomial.length() == 1:
        return int(polynomial[0])
    return Laurent(low, polynomial)


def _bits(value: Coefficient) -> int:
    return int(value.polynomial.height_bits() if isinstance(value, Laurent) else value.bit_length())


def bytes_of(value: Coefficient) -> int:
    """Bound the memory that the integers of a coefficient take."""
    return number_of_powers(value) * bytes_of_integer(_bits(value))


def bytes_to_multiply(left: Coefficient, right: Coefficient) -> int:
    """Bound the memory that a product takes while it is made."""
    shorter, longer = sorted((number_of_powers(left), number_of_powers(right)))
    bits = _bits(left) + _bits(right) + shorter.bit_length()
    return (WORKSPACE if shorter > 1 else 1) * (shorter + longer) * bytes_of_integer(bits)


def number_of_powers(value: Coefficient) -> int:
    """Bound the number of powers of t from above. An integer has one."""
    return len(value.polynomial) if isinstance(value, Laurent) else 1


def t_power(exponent: int) -> Coefficient:
    return Laurent(exponent, _ONE) if exponent else 1


def powers(value: Coefficient) -> dict[int, int]:
    """Return the polynomial as {power of t: coefficient}, by increasing power."""
    if isinstance(value, Laurent):
        if len(value.polynomial) > _SHORT:
            reserve(flint=2 * bytes_of(value) + 100 * len(value.polynomial))
        return {k: int(c) for k, c in enumerate(value.polynomial.coeffs(), value.low) if c}
    return {0: value} if value else {}


def from_powers(coefficients: Mapping[int, int]) -> Coefficient:
    if not coefficients:
        return 0
    low, high = min(coefficients), max(coefficients)
    if high - low > _SHORT:
        reserve(flint=(high - low) * 2 * bytes_of_integer(max(map(_bits, coefficients.values()))))
    return _normalized(low, fmpz_poly([coefficients.get(k, 0) for k in range(low, high + 1)]))


def at_one(value: Coefficient) -> int:
    return int(value.polynomial(1)) if isinstance(value, Laurent) else value


def excess(value: Coefficient) -> Coefficient:
    """Return the P in tZ[t] for which `value` - P is invariant under t -> 1/t."""
    known = powers(value)
    return from_powers({abs(k): known.get(abs(k), 0) - known.get(-abs(k), 0) for k in known if k})


def in_halves(value: Coefficient) -> Coefficient:
    """Write a polynomial in t as one in the square root of t."""
    if isinstance(value, int):
        return value
    return from_powers({2 * k: c for k, c in powers(value).items()})


def whole_and_half(value: Coefficient) -> tuple[Coefficient, Coefficient]:
    """Split a polynomial in the square root of t as P(t) + sqrt(t) Q(t), and return P and Q."""
    if isinstance(value, int):
        return value, 0
    known = powers(value)
    whole, half = ({k // 2: c for k, c in known.items() if k % 2 == rest} for rest in (0, 1))
    return from_powers(whole), from_powers(half)
