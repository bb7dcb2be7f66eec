"""The simple characters of U_{q_i}(sl2^), as Section 2 of Nakai and Nakanishi recalls them.

A *q-string* is Y(i, k) Y(i, k + 2 r_i) ... Y(i, e). Its simple module has the character

    string * (1 + A(i, e + r_i)^-1 (1 + A(i, e - r_i)^-1 (1 + ... A(i, k + r_i)^-1))).

Two strings are in *general position* unless their union is a longer string than either. A dominant
monomial on one node is a product of strings in general position in exactly one way, and its simple
character is the product of theirs. With t, that is the twisted product of `kazhdan_lusztig`.

>>> from qchar_sym.root_system.cartan import of_type
>>> q_strings(of_type("A", 1), ((0, 0, 2), (0, 2, 1)))
[((0, 0, 1), (0, 2, 1)), ((0, 0, 1),)]
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import takewhile
from math import prod
from operator import mul

from qchar_sym.engine.laurent import Coefficient, bytes_of, t_power
from qchar_sym.engine.monomial import Factor, Monomial, lowering, multiply, projection
from qchar_sym.limits import check_limit
from qchar_sym.root_system.cartan import Cartan

# A term is `part` times the product of A(k + r)^-v over the positions k of `part`.
Counts = tuple[int, ...]

_MAX_BYTES = 400_000_000  # of one character: n strings far apart give 2^n terms
_TERMS = "the number of terms of one sl2 character"
_MAX_REMEMBERED_TERMS, _MAX_REMEMBERED_DEGREE = 1_000, 60


def q_strings(cartan: Cartan, monomial: Monomial) -> list[Monomial]:
    """Factor a dominant monomial into q_i-strings that are pairwise in general position."""
    left = {(i, k): e for i, k, e in monomial}
    strings = []
    for i, start, _ in monomial:
        while left[i, start]:
            string, k = [], start
            while left.get((i, k)):
                left[i, k] -= 1
                string.append((i, k, 1))
                k += 2 * cartan.symmetrizer[i]
            strings.append(tuple(string))
    return strings


def sl2_terms(
    cartan: Cartan,
    part: Monomial,
    limits: Counts | None = None,
    *,
    deformed: bool = False,
    memory: int | None = None,
    depth: int | None = None,
) -> Iterator[tuple[list[Factor], Coefficient]]:
    """Yield the character of a dominant monomial on one node, as lists (i, k, v) of A(i, k)^-v.

    The highest term comes first. `limits` bounds v for each factor of `part`, and `depth` their
    sum. `deformed` asks for the coefficients in t. Past about `memory` bytes, it raises
    `MemoryError`.
    """
    if not part:
        yield [], 1
        return
    node = part[0][0]
    r = cartan.symmetrizer[node]
    place = {k: index for index, (_, k, _) in enumerate(part)}
    strings = tuple(tuple(place[k] for _, k, _ in s) for s in q_strings(cartan, part))
    following = tuple(place.get(k + 2 * r, -1) for k in place)
    exponents = tuple(e for _, _, e in part)
    bounds = exponents if limits is None else tuple(map(min, limits, exponents))
    depth = sum(bounds) if depth is None else min(depth, sum(bounds))
    most = min(prod(len(string) + 1 for string in strings), prod(n + 1 for n in bounds))
    if most <= _MAX_REMEMBERED_TERMS and sum(exponents) <= _MAX_REMEMBERED_DEGREE:
        terms = _remembered_product(strings, following, bounds, depth, deformed, None)
    else:
        terms = _product_of_strings(strings, following, bounds, depth, deformed, memory)
    for counts, coefficient in terms:
        yield [(node, k + r, v) for k, v in zip(place, counts, strict=True) if v], coefficient


def sl2_expansion(cartan: Cartan, monomial: Monomial, node: int) -> dict[Monomial, int]:
    """Return the paper's mu: the sl2 character of the projection, with each A lifted to A_{i,a}."""
    return {
        multiply(monomial, lowering(cartan, counts)): coefficient  # type: ignore[misc]
        for counts, coefficient in sl2_terms(cartan, projection(monomial, node))
    }


def _product_of_strings(
    strings: tuple[tuple[int, ...], ...],
    following: Counts,
    bounds: Counts,
    depth: int,
    deformed: bool,
    memory: int | None,
) -> tuple[tuple[Counts, Coefficient], ...]:
    """Multiply the strings out. They are given by indices, so that shifts share the cache."""
    top = [0] * len(bounds)
    per_term = 200 + 8 * len(bounds)
    terms: dict[Counts, Coefficient] = {tuple(top): 1}
    for string in strings:
        # The next terms stand beside these, and each adds up several of their coefficients.
        held = len(terms) * per_term + (3 * sum(map(bytes_of, terms.values())) if deformed else 0)
        steps_at_once = len(string) if deformed else min(len(string), depth)
        _check_memory(held + 2 * steps_at_once * per_term, memory)
        # The top term alone leads to so many, and a long string would take gigabytes to show it.
        reach = len(list(takewhile(bounds.__getitem__, reversed(string))))
        check_limit(1 + min(reach, depth), _MAX_BYTES // per_term, _TERMS)
        twists = list(_twists(string, following, top)) if deformed else []
        product: dict[Counts, Coefficient] = defaultdict(int)
        for counts, coefficient in terms.items():
            lowered = list(counts)
            for steps in range(min(len(string), depth - sum(counts)) + 1):
                if steps:
                    index = string[-steps]
                    lowered[index] += 1
                    if lowered[index] > bounds[index]:
                        break
                value = coefficient
                if deformed:
                    form, constant = twists[steps]
                    value = value * t_power(sum(map(mul, form, counts)) - constant)
                product[tuple(lowered)] += value
            check_limit(len(product), _MAX_BYTES // per_term, _TERMS)
            _check_memory(held + len(product) * per_term, memory)
        terms = product
        for index in string:
            top[index] += 1
    return tuple(terms.items())


def _check_memory(size: int, memory: int | None) -> None:
    """Raise `MemoryError` past the budget, if there is one."""
    if memory is not None and size > memory:
        raise MemoryError


_remembered_product = lru_cache(maxsize=4096)(_product_of_strings)


def _twists(
    string: tuple[int, ...], following: Counts, top: list[int]
) -> Iterator[tuple[list[int], int]]:
    """For each term m2 of a string: beta(., m2) as a linear form, and beta(v2, top)."""

    def slope(exponents: list[int], index: int) -> int:
        return (exponents[following[index]] if following[index] >= 0 else 0) - exponents[index]

    exponents = [int(index in string) for index in range(len(top))]
    constant, overhang = 0, 0
    for steps in range(len(string) + 1):
        if steps:
            index = string[-steps]
            constant += slope(top, index)
            exponents[index] -= 1
            if following[index] >= 0:
                exponents[following[index]] -= 1
            else:
                overhang = 1  # a Y^-1 just past the last position of the part
        form = [slope(exponents, index) for index in range(len(top))]
        form[string[-1]] -= overhang
        yield form, constant
