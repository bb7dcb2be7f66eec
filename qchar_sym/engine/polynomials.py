"""Sparse terms in python-flint's polynomial rings, and arithmetic there within the budget."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from flint import fmpq_mpoly, fmpz_mpoly, fmpz_mpoly_ctx

from qchar_sym.engine.laurent import WORKSPACE
from qchar_sym.engine.monomial import Monomial, Terms, Variable
from qchar_sym.engine.passes import Engine
from qchar_sym.errors import InternalError
from qchar_sym.resources.memory import bytes_of_integer, bytes_of_terms, reserve

# FLINT cannot be interrupted, so a large product is taken in slices of about this many pairs.
_PAIRS_AT_ONCE = 20_000_000
_TERMS_AT_ONCE = 2_000  # between two checks of the memory
_SHORT_INTEGER = 1_000_000  # bits; arithmetic with less does not ask for memory
_GROWTH = 3  # FLINT doubles a result that is full, and may copy it
_BYTES_PER_NEW_FACTOR = 72  # a tuple that nothing shares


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
        width = len(self._offsets)
        bits = max(map(int.bit_length, terms.values()), default=0)
        reserve(flint=len(terms) * (120 + 8 * width + 3 * _bytes_per_term(width, bits)))
        coefficients = {}
        for monomial, coefficient in terms.items():
            exponents = self._offsets.copy()
            for i, k, e in monomial:
                exponents[self._place[i, k]] += e
            coefficients[tuple(exponents)] = coefficient
        return self._context.from_dict(coefficients)

    def terms(self, polynomial: Any, denominators: int = 0) -> Terms:
        """Return the polynomial over a power of `denominator`."""
        columns = [
            (i, k, denominators * offset)
            for (i, k), offset in zip(self._variables, self._offsets, strict=False)
        ]
        found: Terms = {}
        factors = 0
        for exponents, coefficient in terms_of(polynomial):
            powers = zip(columns, map(int, exponents), strict=False)
            monomial = tuple([(i, k, e - offset) for (i, k, offset), e in powers if e != offset])
            found[monomial] = int(coefficient)
            factors += len(monomial)
            if len(found) % _TERMS_AT_ONCE == 0:
                reserve(bytes_of_terms(len(found)) + _BYTES_PER_NEW_FACTOR * factors)
        return found


def terms_of(polynomial: Any) -> Iterator[tuple[tuple[Any, ...], Any]]:
    """Yield the terms one at a time, since FLINT's own list of them all is very large."""
    for place in range(len(polynomial)):
        if place % _TERMS_AT_ONCE == 0:
            reserve(flint=min(len(polynomial), _TERMS_AT_ONCE) * _term_size(polynomial))
        yield polynomial.monomial(place), polynomial.coefficient(place)


def irreducible_factors(polynomial: Any) -> tuple[int, list[tuple[Any, int]]]:
    """Return the content with its sign, and the factors with their exponents, over the integers."""
    # Over the integers, python-flint 0.9 overflows when it sorts factors with large coefficients.
    with suppress(OverflowError):
        content, factors = polynomial.factor()
        return int(content), [(factor, int(n)) for factor, n in factors]
    constant, factors = fmpq_mpoly(polynomial).factor()
    over_z = polynomial.context().from_dict
    return int(constant), [(over_z({v: c.p for v, c in terms_of(f)}), int(n)) for f, n in factors]


class ExactArithmetic:
    """Arithmetic of FLINT's integers or polynomials, with its steps and its memory counted."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._held = 0  # in bytes

    def keep(self, value: Any) -> Any:
        """Count a value that the caller holds on to, as it does every quotient."""
        self._held += size_of(value)
        self._engine.reserve(self._held)
        return value

    def release(self, value: Any) -> None:
        self._held -= size_of(value)

    def sum(self, left: Any, right: Any, sign: int = 1) -> Any:
        # For two integers, their products have asked for more.
        if isinstance(left, fmpz_mpoly) or isinstance(right, fmpz_mpoly):
            size = size_of(left) + size_of(right)
            self._engine.reserve(self._held + size, flint=size)
        return left + right if sign > 0 else left - right

    def product(self, factors: Iterable[Any]) -> Any:
        result: Any = None
        for factor in factors:
            if result is None:
                result = factor
            elif isinstance(result, fmpz_mpoly) or isinstance(factor, fmpz_mpoly):
                result = self._times(result, factor)
            else:
                if (bits := result.bit_length() + factor.bit_length()) > _SHORT_INTEGER:
                    self._engine.reserve(self._held, flint=WORKSPACE * bytes_of_integer(bits))
                result = result * factor
        return 1 if result is None else result

    def quotient(self, dividend: Any, divisor: Any) -> Any:
        """Return a quotient that the mathematics says is exact, which is checked."""
        self._engine.effort.spend(10)
        if isinstance(dividend, fmpz_mpoly) or dividend.bit_length() > _SHORT_INTEGER:
            size = size_of(dividend)
            self._engine.reserve(self._held + size, flint=_GROWTH * size)
        quotient, remainder = divmod(dividend, divisor)
        if remainder:
            raise InternalError("a division that must be exact has a remainder")
        return self.keep(quotient)

    def _times(self, *factors: Any) -> fmpz_mpoly:
        """The product of two, in slices so small that each fits even if no two terms combine.

        One factor may be an integer, as an empty product is.
        """
        context = next(f for f in factors if isinstance(f, fmpz_mpoly)).context()
        left, right = (f if isinstance(f, fmpz_mpoly) else context.constant(f) for f in factors)
        pairs = len(left) * len(right)
        self._engine.effort.spend(pairs // 20)
        per_pair = _GROWTH * _bytes_per_term(context.nvars(), _bits(left) + _bits(right))
        most = min(_PAIRS_AT_ONCE, self._engine.memory_limit // (4 * per_pair))
        if pairs <= most:
            self._engine.reserve(self._held, flint=pairs * per_pair)
            return left * right
        shorter, longer = sorted((left, right), key=len)
        product, terms = context.constant(0), terms_of(shorter)
        while part := dict(islice(terms, max(1, most // len(longer)))):
            size = len(part) * len(longer) * per_pair
            self._engine.reserve(self._held + size_of(product), flint=size)
            product = self.sum(product, context.from_dict(part) * longer)
        return product


def size_of(value: Any) -> int:
    """Return about how many bytes a polynomial or an integer takes."""
    if isinstance(value, fmpz_mpoly):
        return len(value) * _term_size(value)
    return 200 + int(value.bit_length()) // 8


def _term_size(polynomial: Any) -> int:
    return _bytes_per_term(polynomial.context().nvars(), _bits(polynomial))


def _bytes_per_term(variables: int, bits: int) -> int:
    """Return an estimate: two bytes for each exponent, which is enough for exponents below 2^15."""
    return 8 + 2 * variables + bytes_of_integer(bits)


def _bits(polynomial: Any) -> int:
    """About the size of its coefficients, from three in the middle, where they are largest."""
    count = len(polynomial)
    sample = (polynomial.coefficient(count * n // 4) for n in (1, 2, 3) if count)
    return max((int(coefficient).bit_length() for coefficient in sample), default=0)
