"""The one way in which numbers enter a result: into its factored form, after all algebra is done.

The algebra has rational coefficients, and a symbol that *stands in* for any other value, such as a
float, a root of unity or sqrt(2). Each irreducible factor then gets its value alone, so a pole is a
factor of the denominator that vanishes. With floats, that includes a sum as small as rounding could
make it. Such a sum in a numerator keeps its value, since the denominator may be just as small.

A result has the precision of the most precise float among the values, and at least 53 bits. How far
rounding reaches in a sum depends on the least precise float in that sum.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from math import prod
from typing import NamedTuple

import sympy
from flint import acb, arb, ctx, fmpq
from sympy.polys.domains import EXRAW
from sympy.polys.matrices import DomainMatrix

from qchar_sym.errors import QCharError, excerpt
from qchar_sym.matrices.cyclotomic import reduced
from qchar_sym.matrices.floats import DOUBLE, precisions, without_floats
from qchar_sym.mixins.typeset import marked
from qchar_sym.numeric.balls import rounding_of, square_root, working_precision
from qchar_sym.resources.progress import Progress
from qchar_sym.workarounds.evaluation import evaluated
from qchar_sym.workarounds.presorted import short_sum
from qchar_sym.workarounds.vanishing import is_monomial, roots_in_digits, vanishes

_EXCESS = 20  # times the bits of the result: near q = z = 1, a factor may vanish to a high order
_SURELY_NOT_ZERO = 1e-20

Summands = tuple[sympy.Expr, ...]  # a sum that is not built, since SymPy would take long over it
Power = tuple[Summands, sympy.Rational]


class PoleError(QCharError):
    """A denominator is 0 at the values that were given."""


class Value(NamedTuple):
    """A number that is not yet rounded, times a rest. With exact values, the number is 1 or -1."""

    number: acb
    rest: sympy.Expr


class _Group(NamedTuple):
    """The terms of a sum that have the same symbols, and the sums of their numbers and moduli."""

    terms: Summands
    total: acb
    size: arb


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
    """The values of some symbols. If one holds a float, then so do all results.

    An exact result is tidied where factors can cancel, unless it `keeps_factors`.
    """

    def __init__(
        self, values: Mapping[sympy.Symbol, sympy.Expr], keeps_factors: bool = False
    ) -> None:
        self.values = {symbol: value for symbol, value in values.items() if symbol != value}
        self._floats = {symbol: bits for symbol, x in values.items() if (bits := precisions(x))}
        self.is_inexact = bool(self._floats)
        self.bits = max([DOUBLE, *map(max, self._floats.values())])
        self._working_bits = _EXCESS * self.bits
        self._exact = {symbol: without_floats(value) for symbol, value in self.values.items()}
        self._keeps_factors, are_signs = keeps_factors, {*self.values.values()} <= {-1, 0, 1}
        self._are_signs = bool(self.values) and are_signs and not keeps_factors
        self._sum, self._power = cache(self._find_sum), cache(self._find_power)
        self._term, self._factor = cache(self._find_term), cache(self._find_factor)
        self._groups, self._exact_term = cache(self._find_groups), cache(self.exactly)
        self._is_monomial, self._least_bits = cache(is_monomial), cache(self.least_bits)
        self._rounded_terms, self._exact_sum = cache(self._round_terms), cache(self._find_exact_sum)
        self._vanishes_exactly = cache(self._find_if_it_vanishes)

    @evaluated
    def exactly(self, expression: sympy.Expr) -> sympy.Expr:
        return expression.xreplace(self._exact)

    def unknowns(self, *expressions: sympy.Expr) -> str:
        """Name what keeps some expressions from being numbers. That may be nothing."""
        others = (x for x in map(self.exactly, expressions) if not x.is_number)
        return ", ".join(sorted({excerpt(y) for x in others for y in x.free_symbols or [x]}))

    def least_bits(self, expression: sympy.Expr) -> int:
        """Return the precision of its coarsest float, or without one, far more than any float's."""
        held = (min(self._floats[x]) for x in expression.free_symbols if x in self._floats)
        return min(held, default=self._working_bits // 2)

    @evaluated
    def vanishes(self, expression: sympy.Expr) -> bool:
        """Return whether a factor of the numerator does."""
        with working_precision(self._working_bits):
            return any(n > 0 and self._is_zero(base) for base, n in powers_in(expression))

    def of(self, expression: sympy.Expr, name: str = "an entry") -> sympy.Expr:
        if not self.values:
            return expression
        value = self.product(powers_in(expression), name)
        return value.rest if self._keeps_factors else self.total([value])

    @evaluated
    def ball(self, expression: sympy.Expr) -> acb:
        """Enclose a product of powers of sums, in which every symbol has a number.

        At a pole the ball is not finite. One object serves one precision, which the caller sets.
        """
        sums = ((sum(self._term(x).number for x in base), n) for base, n in powers_in(expression))
        return prod((_raised(acb(total), n) for total, n in sums), start=acb(1))

    @evaluated
    def product(self, powers: Sequence[Power], name: str) -> Value:
        """Return the value of a product of powers of sums. An error at a pole calls it `name`."""
        with working_precision(self._working_bits):
            for base, n in powers:
                if n.p < 0 and self._is_zero(base):
                    raise self._pole(powers, sympy.Add(*base), name)
            return _product([self._power(*power) for power in powers])

    @evaluated
    def total(self, terms: Iterable[Value]) -> sympy.Expr:
        """Add up some values. Their numbers are rounded last, since they may cancel."""
        if not self.is_inexact:
            signed = [reduced(rest if number == 1 else -rest) for number, rest in terms]
            return signed[0] if len(signed) == 1 else reduced(sympy.Add(*signed))
        numbers: dict[sympy.Expr, acb] = {}
        with working_precision(self._working_bits):
            for number, rest in terms:
                numbers[rest] = numbers[rest] + number if rest in numbers else number
            return sympy.Add(*(self._float(number) * rest for rest, number in numbers.items()))

    def matrix(self, matrix: sympy.SparseMatrix, progress: bool = False) -> sympy.SparseMatrix:
        if not self.values:
            return matrix
        given, found = matrix.todok(), {}
        with Progress("values", " entries", len(given), progress) as bar:
            for place in sorted(given):
                found[place] = self.of(given[place], f"the entry {place}")
                bar.reach(len(found))
        return matrix_of(matrix.shape, found)

    def _pole(self, powers: Sequence[Power], base: sympy.Expr, name: str) -> PoleError:
        fault = "is 0/0" if any(n > 0 and self._is_zero(x) for x, n in powers) else "has a pole"
        named = base.xreplace({s: sympy.Symbol(s.name) for s in self.values})
        held = (x for x in self.values.items() if base.has(x[0]))
        place = " and ".join(f"{s.name} = {excerpt(value)}" for s, value in held)
        return PoleError(
            f"{name} {fault} at {place}, since its denominator has the factor {excerpt(named)}; "
            "keep the symbols to see it"
        )

    def _find_power(self, base: Summands, n: sympy.Rational) -> Value:
        number, rest = self._sum(base)
        if n.is_Integer:
            return Value(number**n.p, rest if n.p == 1 or rest is sympy.S.One else rest**n)
        if rest == 0:
            return Value(number, rest)
        if rest == 1 and n.q in (2, 4):
            return Value(_raised(number, n), rest)
        if rest.is_number and abs(ball_of(rest).imag) < arb(2) ** (-self._working_bits // 2):
            rest = sympy.re(rest)  # or rounding would choose between the two square roots
        return Value(acb(1), (self._float(number) * rest) ** n)

    def _find_sum(self, base: Summands) -> Value:
        """Return the value of a sum. Its rest is 0 if it is exactly 0."""
        if not self.is_inexact:
            value = self._exact_sum(base)
            if self._vanishes_exactly(base):
                return Value(acb(1), sympy.S.Zero)
            # At q = 1, the factors q^2 - z and q^2 z - 1 must cancel.
            is_negated = self._are_signs and value.is_Add and value.could_extract_minus_sign()
            return Value(acb(-1), -value) if is_negated else Value(acb(1), value)
        kept = {rest: x for rest, x in self._groups(base).items() if not x.total.contains(0)}
        if len(kept) == 1:
            return next(Value(group.total, rest) for rest, group in kept.items())
        return Value(acb(1), short_sum([self._rounded_terms(x.terms) for x in kept.values()]))

    def _round_terms(self, terms: Summands) -> sympy.Expr:
        return self.total(map(self._term, terms))

    def _is_zero(self, base: Summands) -> bool:
        if not self.is_inexact:
            return self._vanishes_exactly(base) is not False
        error = rounding_of(min(map(self._least_bits, base)))
        return not any(abs(x.total) > error * x.size for x in self._groups(base).values())

    def _find_exact_sum(self, base: Summands) -> sympy.Expr:
        return short_sum(tuple(map(self._exact_term, base)))

    def _find_if_it_vanishes(self, base: Summands) -> bool | None:
        """Return whether a sum is 0 at exact values, or None if that cannot be told."""
        if (value := self._exact_sum(base)).is_Rational or base == (*map(self._exact_term, base),):
            return value is sympy.S.Zero
        groups = self._groups(base)  # a quick test, since different monomials cannot cancel
        is_large = any(abs(x.total) > _SURELY_NOT_ZERO for x in groups.values())
        return False if is_large and all(map(self._is_monomial, groups)) else vanishes(value)

    def _find_groups(self, base: Summands) -> dict[sympy.Expr, _Group]:
        """Gather the terms of a sum by their products of symbols."""
        groups: dict[sympy.Expr, _Group] = {}
        for term in base:
            number, rest = self._term(term)
            terms, total, size = groups.get(rest, ((), acb(0), arb(0)))
            groups[rest] = _Group((*terms, term), total + number, size + abs(number))
        return groups

    def _find_term(self, term: sympy.Expr) -> Value:
        return _product(list(map(self._factor, sympy.Mul.make_args(term))))

    def _find_factor(self, factor: sympy.Expr) -> Value:
        base, n = _base_and_exponent(factor)
        if base in self.values and self.values[base].is_number and n.q in (1, 2, 4):
            return Value(_raised(self._factor(self.values[base]).number, n), sympy.S.One)
        if (value := self.exactly(factor)).is_number:
            return Value(ball_of(value), sympy.S.One)
        parts = sympy.Mul.make_args(factor.xreplace(self.values))
        numbers, rest = sympy.sift(parts, lambda x: x.is_number, binary=True)
        return Value(ball_of(sympy.Mul(*numbers)), sympy.Mul(*rest))

    def _float(self, number: acb) -> sympy.Expr:
        """SymPy's floats have no largest exponent, unlike Python's."""
        if number in (1, -1):
            return sympy.S.One if number == 1 else sympy.S.NegativeOne
        real, imaginary = (
            0 if x.contains(0) else sympy.Float(x.mid(), precision=self.bits)
            for x in (number.real, number.imag)
        )
        return real + sympy.I * imaginary


def matrix_of(
    shape: tuple[int, int], given: Mapping[tuple[int, int], sympy.Expr]
) -> sympy.SparseMatrix:
    rows: dict[int, dict[int, sympy.Expr]] = defaultdict(dict)
    for (row, column), entry in given.items():
        if entry is not sympy.S.Zero:
            rows[row][column] = entry
    return sparse_matrix(DomainMatrix(dict(rows), shape, EXRAW))


def sparse_matrix(matrix: DomainMatrix) -> sympy.SparseMatrix:
    """SymPy's public way checks each entry, which takes longer than computing it."""
    try:
        return marked(sympy.SparseMatrix._fromrep(matrix))  # noqa: SLF001
    except (AttributeError, TypeError):
        return marked(sympy.SparseMatrix(*matrix.shape, matrix.to_sympy().to_dok()))


def powers_in(product: sympy.Expr) -> list[Power]:
    pairs = map(_base_and_exponent, sympy.Mul.make_args(product))
    return [(sympy.Add.make_args(base), n) for base, n in pairs]


def _base_and_exponent(factor: sympy.Expr) -> tuple[sympy.Expr, sympy.Rational]:
    return factor.args if factor.is_Pow and factor.exp.is_Rational else (factor, sympy.S.One)


def _raised(number: acb, n: sympy.Rational) -> acb:
    """Return the principal value of a power."""
    if n.q % 2 == 0:
        return _raised(square_root(number), 2 * n)
    return acb((number if n.q == 1 else number.root(n.q)) ** n.p)


def _product(factors: list[Value]) -> Value:
    number = prod((factor.number for factor in factors), start=acb(1))
    return Value(number, sympy.Mul(*(x.rest for x in factors if x.rest is not sympy.S.One)))
