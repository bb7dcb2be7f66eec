"""The elements of the fields, and how many bytes they take.

A rational function is a quotient of FLINT's polynomials with integer coefficients.
Sums and products cancel before they multiply, as in Knuth, *The Art of Computer Programming*,
volume 2, section 4.5.1. A large product or power asks for its memory first.

A quadratic extension adds a root theta of theta^2 = trace * theta - norm, which has none in the
base. It gives type D4^(3) its cube root of unity, and A_2n^(2) its square root of q.
"""

from collections.abc import Iterable
from itertools import islice
from math import comb, prod
from typing import Any, NamedTuple

from flint import acb, ctx, fmpz_mpoly, fmpz_poly

from qchar_sym.engine.fields.sparse import Matrix, Scalar, Vector, apply, entries, transposed
from qchar_sym.engine.laurent import WORKSPACE
from qchar_sym.engine.polynomials import size_of
from qchar_sym.resources.memory import bytes_of_integer, reserve

Polynomial = Any  # FLINT's `fmpz_poly` or `fmpz_mpoly`

_FEW_PAIRS = 100_000  # of terms, in a product that need not ask
_BYTES_PER_DICT = 230
_BYTES_PER_OBJECT = 70
_SAMPLE = 100  # columns


class RationalFunction:
    """A quotient in lowest terms, whose denominator has a positive leading coefficient."""

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: Polynomial, denominator: Polynomial) -> None:
        self.numerator, self.denominator = numerator, denominator

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RationalFunction):
            return NotImplemented
        return bool(self.numerator == other.numerator and self.denominator == other.denominator)

    def __neg__(self) -> "RationalFunction":
        return RationalFunction(-self.numerator, self.denominator)

    def __add__(self, other: "RationalFunction") -> "RationalFunction":
        a, b, c, d = self.numerator, self.denominator, other.numerator, other.denominator
        if b == d:
            total, common, rest = a + c, b, None
        else:
            common = b.gcd(d)
            b, d = b // common, d // common
            total, rest = _times(a, d) + _times(c, b), _times(b, d)
        if total.is_zero():
            return RationalFunction(total, total + 1)
        total, common = _cancelled(total, common)
        return RationalFunction(total, common if rest is None else _times(common, rest))

    def __sub__(self, other: "RationalFunction") -> "RationalFunction":
        return self + -other

    def __mul__(self, other: "RationalFunction") -> "RationalFunction":
        a, b, c, d = self.numerator, self.denominator, other.numerator, other.denominator
        if d.is_one() and c.is_one():
            return self
        if b.is_one() and a.is_one():
            return other
        a, d = _cancelled(a, d)
        c, b = _cancelled(c, b)
        return RationalFunction(_times(a, c), _times(b, d))

    def __truediv__(self, other: "RationalFunction") -> "RationalFunction":
        return self * other**-1

    def __pow__(self, exponent: int) -> "RationalFunction":
        above, below = self.numerator, self.denominator
        if exponent < 0:
            if not self:
                raise ZeroDivisionError
            above, below = (below, above) if above.leading_coefficient() > 0 else (-below, -above)
        return RationalFunction(_power(above, abs(exponent)), _power(below, abs(exponent)))


def _cancelled(above: Polynomial, below: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Divide both by their gcd, which FLINT gives a positive leading term."""
    if below.is_one() or above.is_one() or (common := above.gcd(below)).is_one():
        return above, below
    return above // common, below // common


def _times(left: Polynomial, right: Polynomial) -> Polynomial:
    if (pairs := len(left) * len(right)) > _FEW_PAIRS:
        _make_room_for([(left, 1), (right, 1)], pairs)
    return left * right


def _power(base: Polynomial, n: int) -> Polynomial:
    if n <= 1:
        return base if n else base**0
    _make_room_for([(base, n)], comb(n + max(len(base), 1) - 1, n))
    if isinstance(base, fmpz_poly) and len(base) == 2 and not base[0]:
        # FLINT would expand it as a binomial, and hold all the binomial coefficients.
        return fmpz_poly([base[1] ** n]).left_shift(n)
    return base**n


def _make_room_for(powers: list[tuple[Polynomial, int]], terms: int) -> None:
    degrees = [
        [n * int(d) for d in ([p.degree()] if isinstance(p, fmpz_poly) else p.degrees())]
        for p, n in powers
    ]
    terms = min(terms, prod(sum(own) + 1 for own in zip(*degrees, strict=True)))
    bits = sum(n * _bits(p) for p, n in powers)
    reserve(flint=WORKSPACE * terms * (bytes_of_integer(bits) + len(degrees[0])))


def _bits(polynomial: Polynomial) -> int:
    if isinstance(polynomial, fmpz_poly) and len(polynomial) > _FEW_PAIRS // 100:
        return int(polynomial.height_bits())  # listing the coefficients would take long
    return int(sum(map(abs, polynomial.coeffs())) - 1).bit_length()


class Equation(NamedTuple):
    """The sum and the product of theta and its conjugate, as elements of the base."""

    trace: Scalar
    norm: Scalar


class Quadratic:
    """The element a + b theta."""

    __slots__ = ("a", "b", "equation")

    def __init__(self, a: Scalar, b: Scalar, equation: Equation) -> None:
        self.a, self.b, self.equation = a, b, equation

    def __bool__(self) -> bool:
        return bool(self.a) or bool(self.b)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Quadratic):
            return NotImplemented
        return bool(self.a == other.a and self.b == other.b)

    def __neg__(self) -> "Quadratic":
        return Quadratic(-self.a, -self.b, self.equation)

    def __add__(self, other: "Quadratic") -> "Quadratic":
        return Quadratic(self.a + other.a, self.b + other.b, self.equation)

    def __sub__(self, other: "Quadratic") -> "Quadratic":
        return self + -other

    def __mul__(self, other: "Quadratic") -> "Quadratic":
        if not other.b:
            return Quadratic(self.a * other.a, self.b * other.a, self.equation)
        if not self.b:
            return other * self
        (trace, norm), top = self.equation, self.b * other.b
        mixed = self.a * other.b + self.b * other.a
        return Quadratic(self.a * other.a - norm * top, mixed + trace * top, self.equation)

    def __truediv__(self, other: "Quadratic") -> "Quadratic":
        return self * other._inverse()

    def __pow__(self, exponent: int) -> "Quadratic":
        if exponent < 0:
            return self._inverse() ** -exponent
        if exponent <= 1:
            return self if exponent else Quadratic(self.a**0, self.b - self.b, self.equation)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def _inverse(self) -> "Quadratic":
        if not self.b:
            return Quadratic(self.a**-1, self.b, self.equation)
        trace, norm = self.equation
        a = self.a + trace * self.b
        size = self.a * a + norm * self.b * self.b
        return Quadratic(a / size, -self.b / size, self.equation)


class LinearMap:
    """A matrix that is applied to many vectors, with one gcd for each entry of an image.

    For that, each row and each vector of rational functions is brought over one denominator.
    """

    def __init__(self, matrix: Matrix) -> None:
        self._matrix, self._rows = matrix, None
        if isinstance(next((x for _, _, x in entries(matrix)), None), RationalFunction):
            self._rows = {i: _over_one_denominator(row) for i, row in transposed(matrix).items()}

    def __call__(self, vector: Vector) -> Vector:
        if self._rows is None or len(vector) <= 1:
            return apply(self._matrix, vector)
        (above, below), image = _over_one_denominator(vector), {}
        for i, (row, denominator) in self._rows.items():
            if total := sum([_times(x, row[j]) for j, x in above.items() if j in row]):
                image[i] = RationalFunction(*_cancelled(total, _times(below, denominator)))
        return image


def common_denominator(values: Iterable[RationalFunction]) -> Polynomial:
    common, *others = (x.denominator for x in values)
    for below in others:
        if below != common:
            common = _times(common, below // below.gcd(common))
    return common


def _over_one_denominator(vector: Vector) -> tuple[dict[int, Polynomial], Polynomial]:
    common = common_denominator(vector.values())
    return {j: _times(x.numerator, common // x.denominator) for j, x in vector.items()}, common


def bytes_of_matrix(matrix: Matrix) -> int:
    """Return the size of a matrix, from the last entry in each column of a sample."""
    size, stride = 0, 1 + len(matrix) // _SAMPLE
    for column in filter(None, islice(matrix.values(), 0, None, stride)):
        size += _BYTES_PER_DICT + len(column) * bytes_of_scalar(next(reversed(column.values())))
    return _BYTES_PER_DICT + stride * size


def bytes_of_scalar(value: Scalar) -> int:
    if isinstance(value, RationalFunction):
        return _BYTES_PER_OBJECT + sum(
            map(bytes_of_polynomial, (value.numerator, value.denominator))
        )
    if isinstance(value, Quadratic):
        return _BYTES_PER_OBJECT + bytes_of_scalar(value.a) + bytes_of_scalar(value.b)
    if isinstance(value, fmpz_mpoly):
        return bytes_of_polynomial(value)
    bits = ctx.prec if isinstance(value, acb) else value.height_bits()
    return _BYTES_PER_OBJECT + 2 * bytes_of_integer(bits)


def bytes_of_polynomial(polynomial: Polynomial) -> int:
    if isinstance(polynomial, fmpz_poly):
        return _BYTES_PER_OBJECT + len(polynomial) * bytes_of_integer(polynomial.height_bits())
    return _BYTES_PER_OBJECT + size_of(polynomial)
