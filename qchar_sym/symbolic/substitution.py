"""Put values into factored entries last, after all algebra is done with symbols.

That is how a matrix gets its value at a float, or at a root of unity. Each irreducible factor is
taken alone, so a pole is a factor of the denominator that vanishes. With floats, that includes a
sum as small as rounding could make it. Such a sum in a numerator keeps its value, since the
denominator may be just as small.

A result has the precision of the most precise float among the values, and at least 53 bits. How far
rounding reaches in a sum depends on the least precise float in that sum.
"""

from collections.abc import Mapping
from functools import cache

import sympy
from flint import acb, arb, ctx, fmpq

from qchar_sym.engine.fields.balls import rounding_of, square_root, working_precision
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.resources.progress import Progress
from qchar_sym.symbolic.scalars import matrix_of
from qchar_sym.vocabulary.evaluation import evaluated
from qchar_sym.vocabulary.floats import DOUBLE, precisions, without_floats
from qchar_sym.vocabulary.vanishing import roots_in_digits, vanishes

_EXCESS = 20  # times the bits of the result: near q = z = 1, a factor may vanish to a high order
_Split = tuple[acb, sympy.Expr]  # a number, and what holds symbols


@evaluated
def ball_of(number: sympy.Expr) -> acb:
    """Enclose a number at FLINT's current precision. A float stands for its exact binary value."""
    exact, digits = without_floats(number), ctx.dps + 10
    parts = exact.as_coeff_Add()[0], (exact - exact.as_coeff_Add()[0]) / sympy.I
    if all(part.is_Rational for part in parts):
        return acb(*(arb(fmpq(part.p, part.q)) for part in parts))
    parts = roots_in_digits(exact, 2 * digits).evalf(digits).as_real_imag()
    middle = acb(*(arb(fmpq(r.p, r.q)) for r in map(sympy.Rational, parts)))
    error = arb(0, abs(middle).upper() * arb(2) ** -ctx.prec)
    return middle + acb(error, error if parts[1] else 0)


class Values:
    """The values of some symbols. If one holds a float, then so do all results."""

    def __init__(self, values: Mapping[sympy.Symbol, sympy.Expr]) -> None:
        self.values = {symbol: value for symbol, value in values.items() if symbol != value}
        self._floats = {symbol: bits for symbol, x in values.items() if (bits := precisions(x))}
        self.is_inexact = bool(self._floats)
        self.bits = max([DOUBLE, *map(max, self._floats.values())])
        self._working_bits = _EXCESS * self.bits
        self._exact = {symbol: without_floats(value) for symbol, value in self.values.items()}
        self._are_rational = all(value.is_Rational for value in self.values.values())
        self._base, self._power = cache(self._find_base), cache(self._find_power)
        self._split, self._groups = cache(self._find_split), cache(self._find_groups)

    @evaluated
    def exactly(self, expression: sympy.Expr) -> sympy.Expr:
        return expression.xreplace(self._exact)

    def least_bits(self, expression: sympy.Expr) -> int:
        """Return the precision of its coarsest float, or without one, far more than any float's."""
        held = (min(self._floats[x]) for x in expression.free_symbols if x in self._floats)
        return min(held, default=self._working_bits // 2)

    @evaluated
    def vanishes(self, expression: sympy.Expr) -> bool:
        """Return whether a factor of the numerator does."""
        powers = map(_base_and_exponent, sympy.Mul.make_args(expression))
        with working_precision(self._working_bits):
            return any(n > 0 and self._is_zero(base) for base, n in powers)

    @evaluated
    def of(self, expression: sympy.Expr, name: str = "an entry") -> sympy.Expr:
        if not self.values:
            return expression
        factors = sympy.Mul.make_args(expression)
        with working_precision(self._working_bits):
            for base, n in map(_base_and_exponent, factors):
                if n < 0 and self._is_zero(base):
                    fault = "is 0/0" if self.vanishes(expression) else "has a pole"
                    named = base.xreplace({s: sympy.Symbol(s.name) for s in self.values})
                    held = (x for x in self.values.items() if base.has(x[0]))
                    place = " and ".join(f"{s.name} = {excerpt(value)}" for s, value in held)
                    raise QCharError(
                        f"{name} {fault} at {place}, since its denominator has the factor "
                        f"{excerpt(named)}; keep the symbols to see it"
                    )
            number, rest = _product(list(map(self._power, factors)))
            return self._float(number) * rest

    def matrix(self, matrix: sympy.SparseMatrix, progress: bool = False) -> sympy.SparseMatrix:
        if not self.values:
            return matrix
        given, found = matrix.todok(), {}
        with Progress("values", " entries", len(given), progress) as bar:
            for place in sorted(given):
                found[place] = self.of(given[place], f"the entry {place}")
                bar.reach(len(found))
        return matrix_of(matrix.shape, found)

    def _find_power(self, factor: sympy.Expr) -> _Split:
        base, n = _base_and_exponent(factor)
        number, rest = self._base(base)
        if n.is_Integer or rest == 0:
            return number ** int(n), rest**n
        if rest == 1 and n.q in (2, 4):
            root = square_root(number if n.q == 2 else square_root(number))
            return root**n.p, rest
        if rest.is_number and abs(ball_of(rest).imag) < arb(2) ** (-self._working_bits // 2):
            rest = sympy.re(rest)  # or rounding would choose between the two square roots
        return acb(1), (self._float(number) * rest) ** n

    def _find_base(self, base: sympy.Expr) -> _Split:
        """Return the value of a sum. Its second part is 0 if it is exactly 0."""
        if not self.is_inexact:
            value = self.exactly(base)
            if value != base and vanishes(value) is not False:
                return acb(1), sympy.S.Zero
            # At q = 1, the factors q^2 - z and q^2 z - 1 must cancel.
            is_negated = self._are_rational and value.is_Add and value.could_extract_minus_sign()
            return (acb(-1), -value) if is_negated else (acb(1), value)
        kept = {
            rest: total for rest, (total, _) in self._groups(base).items() if not total.contains(0)
        }
        if len(kept) == 1:
            return next((number, rest) for rest, number in kept.items())
        return acb(1), sympy.Add(*(self._float(number) * rest for rest, number in kept.items()))

    def _is_zero(self, base: sympy.Expr) -> bool:
        if not self.is_inexact:
            return bool(self._base(base)[1] == 0)
        error = rounding_of(self.least_bits(base))
        return not any(abs(total) > error * size for total, size in self._groups(base).values())

    def _find_groups(self, base: sympy.Expr) -> dict[sympy.Expr, tuple[acb, arb]]:
        """For each product of symbols in a sum, add up its numbers, and their sizes."""
        groups: dict[sympy.Expr, tuple[acb, arb]] = {}
        for term in sympy.Add.make_args(base):
            number, rest = _product(list(map(self._split, sympy.Mul.make_args(term))))
            total, size = groups.get(rest, (acb(0), arb(0)))
            groups[rest] = total + number, size + abs(number)
        return groups

    def _find_split(self, factor: sympy.Expr) -> _Split:
        base, n = _base_and_exponent(factor)
        if base in self.values and self.values[base].is_number and n.is_Integer:
            return self._split(self.values[base])[0] ** int(n), sympy.S.One
        if (value := self.exactly(factor)).is_number:
            return ball_of(value), sympy.S.One
        number, rest = factor.xreplace(self.values).as_independent(
            *value.free_symbols, as_Add=False
        )
        return ball_of(number), rest

    def _float(self, number: acb) -> sympy.Expr:
        """SymPy's floats have no largest exponent, unlike Python's."""
        if number in (1, -1):
            return sympy.S.One if number == 1 else sympy.S.NegativeOne
        real, imaginary = (
            0 if x.contains(0) else sympy.Float(x.mid(), precision=self.bits)
            for x in (number.real, number.imag)
        )
        return real + sympy.I * imaginary


def _base_and_exponent(factor: sympy.Expr) -> tuple[sympy.Expr, sympy.Rational]:
    return factor.args if factor.is_Pow and factor.exp.is_Rational else (factor, sympy.S.One)


def _product(factors: list[_Split]) -> _Split:
    number = acb(1)
    for each, _ in factors:
        number *= each
    return number, sympy.Mul(*(rest for _, rest in factors))
