"""Build large SymPy sums and products without SymPy's own sorting.

`Add` and `Mul` keep their arguments in the order of `Basic.compare`, which is slow. A character
has many terms but few distinct factors, so the factors are ranked once and integers are sorted.
No two factors of one product may combine.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache, cmp_to_key
from itertools import chain, islice
from operator import itemgetter
from typing import TypeVar

import sympy
from sympy import Add, Basic, Expr, Integer, Mul

from qchar_sym.resources.collector import collector_paused
from qchar_sym.workarounds.evaluation import evaluated

Key = TypeVar("Key", bound=Hashable)
_Term = tuple[Sequence[Key], int]  # the keys of the factors, and the coefficient
_Row = list[int]  # sorts as the term does in a sum


@collector_paused()
def sum_of_products(terms: Iterable[_Term[Key]], factor: Callable[[Key], Expr]) -> Expr:
    """The sum of ``coefficient * prod(map(factor, keys))``; the products must be distinct."""
    return sums([[term for term in terms if term[1]]], factor)[0]


@collector_paused()
@evaluated
def sums(polynomials: Sequence[Sequence[_Term[Key]]], factor: Callable[[Key], Expr]) -> list[Expr]:
    """Return several such sums, without coefficients 0. Their factors are ranked together."""
    if not _order_is_as_expected():
        return [_ordinary_sum(terms, factor) for terms in polynomials]
    return _presorted_sums(polynomials, factor)


@collector_paused()
@evaluated
def products(monomials: Iterable[Sequence[Key]], factor: Callable[[Key], Expr]) -> list[Expr]:
    """Return each ``prod(map(factor, keys))``."""
    if not _order_is_as_expected():
        return [Mul(*map(factor, keys)) for keys in monomials]
    return _build(*_rank([(keys, 1) for keys in monomials], factor))


def short_sum(terms: Sequence[Expr]) -> Expr:
    """Return ``Add(*terms)``, but keep unlike terms, with all that SymPy has found out of them."""
    products = {term.as_coeff_Mul()[1] for term in terms if not (term.is_Add or term.is_Number)}
    if len(products) < len(terms) or not _order_is_as_expected():
        return Add(*terms)
    return Add._from_args(sorted(terms, key=cmp_to_key(Basic.compare)), True)  # noqa: SLF001


def _ordinary_sum(terms: Sequence[_Term[Key]], factor: Callable[[Key], Expr]) -> Expr:
    return Add(*(Mul(Integer(coefficient), *map(factor, keys)) for keys, coefficient in terms))


def _presorted_sums(
    polynomials: Sequence[Sequence[_Term[Key]]], factor: Callable[[Key], Expr]
) -> list[Expr]:
    ranked, rows = _rank([term for terms in polynomials for term in terms if term[0]], factor)
    remaining, found = iter(rows), []
    for terms in polynomials:
        constant = [Integer(coefficient) for keys, coefficient in terms if not keys]
        own = sorted(islice(remaining, len(terms) - len(constant)))
        found.append(Add._from_args(constant + _build(ranked, own), True))  # noqa: SLF001
    return found


def _rank(terms: list[_Term[Key]], factor: Callable[[Key], Expr]) -> tuple[list[Expr], list[_Row]]:
    factors = {key: factor(key) for key in set(chain.from_iterable([keys for keys, _ in terms]))}
    numbers = {coefficient: Integer(coefficient) for coefficient in {c for _, c in terms}}
    # Objects of different classes compare by class alone, so one product stands for all.
    any_product = sympy.Symbol("x") * sympy.Symbol("y")
    ranked = [*factors.values(), *numbers.values(), any_product]
    ranked.sort(key=cmp_to_key(Basic.compare))
    rank = {value: place for place, value in enumerate(ranked)}
    factor_rank = {key: rank[value] for key, value in factors.items()}.__getitem__
    number_rank = {number: rank[value] for number, value in numbers.items()}
    product_rank = rank[any_product]
    rows = []
    for keys, coefficient in terms:
        row = sorted(map(factor_rank, keys))
        if coefficient != 1 or not row:
            row.insert(0, number_rank[coefficient])
        if len(row) > 1:
            row[:0] = product_rank, len(row)
        rows.append(row)
    return ranked, rows


def _build(ranked: list[Expr], rows: list[_Row]) -> list[Expr]:
    multiply = Mul._from_args  # noqa: SLF001
    return [
        multiply(itemgetter(*row[2:])(ranked), True) if len(row) > 1 else ranked[row[0]]
        for row in rows
    ]


@cache
def _order_is_as_expected() -> bool:
    """Try the private API once: a wrong order would print the same yet compare unequal."""
    x, f, g = sympy.Symbol("x"), sympy.Function("Y_2"), sympy.Function("Y_10")
    pool = [f(1), g(x), f(x**2) ** -1, g(-x) ** 2, x, sympy.exp(-x)]
    sample: list[_Term[int]] = [
        ([place for place in range(len(pool)) if subset >> place & 1], (1, 2, -1)[subset % 3])
        for subset in (0, 1, 3, 4, 6, 8, 13, 16, 18, 21, 32, 45, 48, 63)
    ]
    factor = pool.__getitem__
    try:
        return bool(_presorted_sums([sample], factor) == [_ordinary_sum(sample, factor)])
    except (AttributeError, TypeError):
        return False
