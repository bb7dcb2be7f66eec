"""An element of a field as a rational number times powers of polynomials, in plain integers.

FLINT factors over Q. With a cube root of unity omega, what is left is one polynomial a + b omega.
From that, the factors X - omega Y and X + omega Y are split off, for single terms X and Y. Each
shows as a factor X^2 + XY + Y^2 or X^2 - XY + Y^2 of its norm a^2 - ab + b^2.

The value of a rational function at a point, or the order of its pole there, is taken one
irreducible factor at a time. Otherwise 1 / (z - omega), which is held as
(z - omega^2) / (z^2 + z + 1), would seem to have a pole at omega^2.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from math import isqrt, prod
from operator import not_
from typing import NamedTuple

from flint import fmpq, fmpz_poly

from qchar_sym.engine.fields.elements import Polynomial, Quadratic, bytes_of_polynomial
from qchar_sym.engine.fields.field import Field
from qchar_sym.engine.fields.sparse import Scalar
from qchar_sym.engine.laurent import WORKSPACE
from qchar_sym.engine.polynomials import irreducible_factors
from qchar_sym.resources.memory import reserve

Term = tuple[int, int, tuple[int, ...]]  # the coefficient, the power of theta, and the exponents
Sum = tuple[Term, ...]
Powers = tuple[tuple[Sum, int], ...]
_Likely = tuple[Polynomial, int, Sum]  # an irreducible polynomial, with its value at the probe

_SHORT, _MOST_SHORT = 12, 200  # the terms of a factor that is tried on others, and how many are
_LAST_CYCLOTOMIC = 2_500
_PROBE = 11  # a factor of a polynomial divides its value here


class Factored(NamedTuple):
    """number * prod sum^exponent."""

    number: fmpq
    powers: Powers

    def over(self, other: "Factored") -> "Factored":
        if not other.powers and other.number == 1:
            return self
        powers = dict(self.powers)
        for terms, n in other.powers:
            powers[terms] = powers.get(terms, 0) - n
        return Factored(self.number / other.number, tuple([x for x in powers.items() if x[1]]))


class Factoring:
    """Factors the elements of one field, and remembers the polynomials, which entries share."""

    def __init__(self) -> None:
        self._known: dict[int, list[tuple[Polynomial, tuple[int, Powers]]]] = {}
        self._short: list[_Likely] = []
        self._mixed: dict[tuple[str, ...], Factored] = {}

    def of(self, value: Scalar) -> Factored:
        if isinstance(value, fmpq):
            return Factored(value, ())
        if not isinstance(value, Quadratic):
            number, powers = self._of_quotient(value.numerator, value.denominator)
            return Factored(number, tuple(powers.items()))
        if not value.b:
            return self.of(value.a)
        if not value.a or (value.equation.trace and value.a == value.b):  # 1 + omega = -omega^2
            number, rest = self.of(-value.b if value.a else value.b)
            return Factored(number, (*rest, (((1, 1 + bool(value.a), ()),), 1)))
        if isinstance(value.a, fmpq):
            ratio = value.a / value.b
            mixed = (int(ratio.p), 0, ()), (int(ratio.q), 1, ())
            return Factored(value.b / ratio.q, ((mixed, 1),))
        key = tuple(str(p) for x in (value.a, value.b) for p in (x.numerator, x.denominator))
        if key not in self._mixed:
            self._mixed[key] = self._of_mixed(value)
        return self._mixed[key]

    def _of_quotient(self, above: Polynomial, below: Polynomial) -> tuple[fmpq, dict[Sum, int]]:
        (p, factors), (q, inverses) = self._of_polynomial(above), self._of_polynomial(below)
        powers = defaultdict(int, factors)
        for part, n in inverses:
            powers[part] -= n
        return fmpq(p, q), powers

    def _of_polynomial(self, polynomial: Polynomial) -> tuple[int, Powers]:
        """Many polynomials differ only by a monomial, so that is taken out first."""
        if polynomial.is_zero():
            return 0, ()
        if isinstance(polynomial, fmpz_poly):
            shift = next(k for k, c in enumerate(polynomial.coeffs()) if c)
            rest, shifts, point = polynomial.right_shift(shift), [shift], [_PROBE]
        else:
            term = polynomial.term_content()
            term //= term.leading_coefficient()
            rest, shifts = polynomial // term, list(map(int, term.degrees()))
            point = [_PROBE**3 + 212 * n for n in range(len(shifts))]
        content, powers = self._remembered(rest, int(rest(*point)), point)
        return content, (*_variables(tuple(shifts)), *powers)

    def _remembered(
        self, polynomial: Polynomial, value: int, point: list[int]
    ) -> tuple[int, Powers]:
        """Factor a polynomial that has this `value` at the point. A factor's value divides that."""
        for other, found in (known := self._known.setdefault(value, [])):
            if other == polynomial:
                return found
        reserve(flint=WORKSPACE * bytes_of_polynomial(polynomial))
        is_dense = isinstance(polynomial, fmpz_poly)
        likely = (
            map(_cyclotomic, range(1, min(2 * polynomial.degree(), _LAST_CYCLOTOMIC) + 1))
            if is_dense
            else self._short
        )
        rest, powers = _divided(polynomial, value, likely)
        if powers and not is_dense:
            content, others = self._remembered(rest, int(rest(*point)), point)
        else:
            content, factors = irreducible_factors(rest)
            others = tuple([(_terms(f), n) for f, n in factors])
            if not is_dense and len(self._short) < _MOST_SHORT:
                short = (f for f, _ in factors if len(f) <= _SHORT and f(*point))
                self._short += [(f, int(f(*point)), _terms(f)) for f in short]
        known.append((polynomial, found := (content, (*powers, *others))))
        return found

    def _of_mixed(self, value: Quadratic) -> Factored:
        """Return the factors of a + b theta, where a and b are rational functions and not 0."""
        below = value.a.denominator * value.b.denominator
        a, b = value.a.numerator * value.b.denominator, value.b.numerator * value.a.denominator
        common = a.gcd(b)
        a, b = a // common, b // common
        number, powers = self._of_quotient(common, below)
        is_omega = bool(value.equation.trace)
        for norm, X, Y in _binomials(a * a - a * b + b * b) if is_omega else ():
            while True:
                # Times a conjugate, it is a multiple of the norm exactly if the factor divides it.
                products = {
                    1: (a * X + (b - a) * Y, b * X - a * Y),
                    2: (a * X - b * Y, a * Y + b * (X - Y)),
                }
                fits = [n for n, pair in products.items() if not any(p % norm for p in pair)]
                if not fits:
                    break
                a, b = (p // norm for p in products[fits[0]])
                if powers[_terms(norm)] < 0:
                    powers[_terms(norm)] += 1
                    powers[_terms(X) + _terms(Y, 3 - fits[0])] -= 1
                else:
                    powers[_terms(X) + _terms(Y, fits[0])] += 1
        powers[_terms(-a, 2) if is_omega and a == b else _terms(a) + _terms(b, 1)] += 1
        return Factored(number, tuple((part, n) for part, n in powers.items() if n))


def _divided(
    polynomial: Polynomial, value: int, likely: Iterable[_Likely]
) -> tuple[Polynomial, list[tuple[Sum, int]]]:
    """Split off the likely factors, which are far quicker to try than to find."""
    found = []
    for factor, probe, terms in likely:
        count = 0
        while value % probe == 0 and not (division := divmod(polynomial, factor))[1]:
            polynomial, value, count = division[0], value // probe, count + 1
        if count:
            found.append((terms, count))
            if len(polynomial) == 1:
                break
    return polynomial, found


@lru_cache(maxsize=4096)
def _variables(exponents: tuple[int, ...]) -> Powers:
    """Return the factors of a monomial."""
    units = (tuple(int(i == j) for j in range(len(exponents))) for i in range(len(exponents)))
    return tuple((((1, 0, unit),), n) for unit, n in zip(units, exponents, strict=True) if n)


@cache
def _cyclotomic(n: int) -> _Likely:
    """Return the n-th cyclotomic polynomial, its value at the probe, and its terms."""
    factor = fmpz_poly.cyclotomic(n)
    return factor, int(factor(_PROBE)), _terms(factor)


def _binomials(norm: Polynomial) -> Iterator[tuple[Polynomial, Polynomial, Polynomial]]:
    """Yield each factor X^2 - XY + Y^2 of a norm, with X and Y. Here Y may have the sign -1."""
    for factor, _ in irreducible_factors(norm)[1]:
        if len(terms := _terms(factor)) == 3:
            X, Y = _root(factor, terms[0]), _root(factor, terms[2])
            yield from ((factor, X, y) for y in (Y, -Y) if factor == X * X - X * y + y * y)


def _root(like: Polynomial, term: Term) -> Polynomial:
    number, exponents = isqrt(abs(term[0])), [e // 2 for e in term[2]]
    if isinstance(like, fmpz_poly):
        return fmpz_poly([0] * exponents[0] + [number])
    return like.context().from_dict({tuple(exponents): number})


def _terms(polynomial: Polynomial, theta: int = 0) -> Sum:
    if isinstance(polynomial, fmpz_poly):
        return tuple([(int(c), theta, (k,)) for k, c in enumerate(polynomial.coeffs()) if c][::-1])
    terms = zip(polynomial.coeffs(), polynomial.monoms(), strict=True)
    return tuple([(int(c), theta, tuple(map(int, k))) for c, k in terms])


class Specialization:
    """Maps each variable to an element of `field`. `is_zero` may know more than the field."""

    def __init__(
        self,
        factoring: Factoring,
        field: Field,
        values: Sequence[Scalar],
        is_zero: Callable[[Scalar], bool] = not_,
    ) -> None:
        self._factoring, self._field, self._values = factoring, field, values
        self._of_sum = cache(self._find)
        self._vanishes = cache(lambda terms: is_zero(self._of_sum(terms)))

    def order_of_pole(self, element: Scalar) -> int:
        """Return how many more factors vanish in the denominator than in the numerator."""
        return -sum(self.zeros(element))

    def zeros(self, element: Scalar, variable: int = -1) -> list[int]:
        """Return the exponents of the factors that hold a variable, and vanish."""
        powers = self._factoring.of(element).powers
        held = (power for power in powers if any(k and k[variable] for _, _, k in power[0]))
        return [n for terms, n in held if self._vanishes(terms)]

    def value(self, element: Scalar) -> Scalar:
        """Return the value where no denominator vanishes."""
        number, powers = self._factoring.of(element)
        factors = (self._of_sum(terms) ** n for terms, n in powers)
        return prod(factors, start=self._field.number(number))

    def _find(self, terms: Sum) -> Scalar:
        field, total = self._field, self._field.zero
        for number, theta, exponents in terms:
            term = prod(map(pow, self._values, exponents), start=field.number(number))
            total += term * field.theta**theta if theta else term
        return total
