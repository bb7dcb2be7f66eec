"""Sparse terms in python-flint's polynomial rings, and factoring there."""

from collections.abc import Iterable

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from qchar_sym.engine.monomial import (
    ONE,
    Monomial,
    Terms,
    Variable,
    divide,
    dual,
    height,
    multiply,
    power,
    product_of,
)
from qchar_sym.root_system.cartan import Cartan


class PolynomialRing:
    """A ring that holds the given monomials, once they are multiplied by `denominator`."""

    def __init__(self, monomials: Iterable[Monomial]) -> None:
        lowest: dict[Variable, int] = {}
        for i, k, e in {factor for monomial in monomials for factor in monomial}:
            lowest[i, k] = min(e, lowest.get((i, k), 0))
        self._variables = sorted(lowest)
        self._place = {variable: place for place, variable in enumerate(self._variables)}
        self._offsets = [-lowest[variable] for variable in self._variables] or [0]
        self._context = fmpz_mpoly_ctx.get(("y", len(self._offsets)), "lex")
        self.denominator = tuple((i, k, -lowest[i, k]) for i, k in self._variables if lowest[i, k])

    def constant(self, value: int) -> fmpz_mpoly:
        return self._context.constant(value)

    def numerator(self, terms: Terms) -> fmpz_mpoly:
        """The terms times `denominator`."""
        coefficients = {}
        for monomial, coefficient in terms.items():
            exponents = self._offsets.copy()
            for i, k, e in monomial:
                exponents[self._place[i, k]] += e
            coefficients[tuple(exponents)] = coefficient
        return self._context.from_dict(coefficients)

    def terms(self, polynomial: fmpz_mpoly, denominators: int = 0) -> Terms:
        """The polynomial over a power of `denominator`."""
        columns = [
            (i, k, denominators * offset)
            for (i, k), offset in zip(self._variables, self._offsets, strict=False)
        ]
        return {
            tuple(
                [
                    (i, k, e - offset)
                    for (i, k, offset), e in zip(columns, map(int, exponents), strict=False)
                    if e != offset
                ]
            ): int(coefficient)
            for exponents, coefficient in polynomial.terms()
        }


def factor(cartan: Cartan, terms: Terms) -> tuple[int, Monomial, list[tuple[Terms, int]]]:
    """The content, a monomial, and the irreducible sums with their multiplicities."""
    ring = PolynomialRing(terms)
    constant, irreducibles = ring.numerator(terms).factor()
    content, unit, factors = int(constant), power(ring.denominator, -1), []
    for polynomial, count in irreducibles:
        part, multiplicity = ring.terms(polynomial), int(count)
        leading = max(part, key=lambda monomial: (height(cartan, monomial), monomial))
        scale = power(leading, -1) if len(part) == 1 else _scale_of_character(cartan, part)
        sign = 1 if part[leading] > 0 else -1
        content *= sign**multiplicity
        unit = multiply(unit, power(scale, -multiplicity))
        if len(part) > 1:
            factors.append(({multiply(m, scale): sign * c for m, c in part.items()}, multiplicity))
    return content, unit, factors


def _scale_of_character(cartan: Cartan, terms: Terms) -> Monomial:
    """The monomial that makes `terms` a q-character, if any can; otherwise 1.

    In a q-character the lowest monomials are the inverses of the duals of the highest ones.
    Their ratio does not see the scale, and it determines the highest ones from the left.
    """
    heights = {monomial: height(cartan, monomial) for monomial in terms}
    top, bottom = max(heights.values()), min(heights.values())
    highest = [monomial for monomial, value in heights.items() if value == top]
    lowest = [monomial for monomial, value in heights.items() if value == bottom]
    if len(highest) != len(lowest) or top == bottom:
        return ONE
    ratio, wanted = divide(product_of(highest), product_of(lowest)), ONE
    while ratio:
        if any(e < 0 for _, _, e in ratio):
            return ONE
        first = (min(ratio, key=lambda factor: factor[1]),)
        wanted = multiply(wanted, first)
        ratio = divide(ratio, multiply(first, dual(cartan, first, 1)))
    scale = divide(wanted, product_of(highest))
    if any(e % len(highest) for _, _, e in scale):
        return ONE
    return tuple((i, k, e // len(highest)) for i, k, e in scale)
