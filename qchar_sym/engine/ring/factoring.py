"""Factor a Laurent polynomial, and scale its factors to q-characters.

FLINT factors the numerator. Each factor is then known only up to a monomial, which is chosen so
that the lowest monomials are the inverses of the duals of the highest ones, as in a q-character.
"""

from math import prod

from flint import fmpz_mpoly

from qchar_sym.engine.monomial import (
    ONE,
    Monomial,
    Terms,
    divide,
    dual,
    height,
    multiply,
    power,
    product_of,
)
from qchar_sym.engine.polynomials import PolynomialRing, irreducible_factors, size_of
from qchar_sym.resources.memory import bytes_of_integer, reserve
from qchar_sym.root_system.cartan import Cartan


def factor(cartan: Cartan, terms: Terms) -> tuple[int, Monomial, list[tuple[Terms, int]]]:
    """Return the content, a monomial, and the irreducible sums with their multiplicities."""
    content, unit, irreducibles = unscaled_factors(terms)
    factors = []
    for part, multiplicity in irreducibles:
        leading = max(part, key=lambda monomial: (height(cartan, monomial), monomial))
        scale = power(leading, -1) if len(part) == 1 else _scale_of_character(cartan, part)
        sign = 1 if part[leading] > 0 else -1
        content *= sign**multiplicity
        unit = multiply(unit, power(scale, -multiplicity))
        if len(part) > 1:
            factors.append(({multiply(m, scale): sign * c for m, c in part.items()}, multiplicity))
    return content, unit, factors


def unscaled_factors(terms: Terms) -> tuple[int, Monomial, list[tuple[Terms, int]]]:
    """Return the content, a monomial, and the irreducible polynomials as FLINT gives them."""
    ring = PolynomialRing(terms)
    numerator = ring.numerator(terms)
    reserve(flint=_workspace(numerator))
    content, irreducibles = irreducible_factors(numerator)
    return content, power(ring.denominator, -1), [(ring.terms(x), n) for x, n in irreducibles]


def _workspace(polynomial: fmpz_mpoly) -> int:
    """Return a rough estimate of the bytes that FLINT needs to factor it.

    On products of q-characters, it takes about the size of the polynomial for each variable.
    High degrees add a dense polynomial in two variables.
    """
    degrees = sorted(int(degree) + 1 for degree in polynomial.degrees())
    copies = 8 + 3 * len(degrees) // 2
    return copies * size_of(polynomial) + prod(degrees[-2:]) * bytes_of_integer(128)


def _scale_of_character(cartan: Cartan, terms: Terms) -> Monomial:
    """Return the monomial that makes `terms` a q-character, if any can; otherwise 1.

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
