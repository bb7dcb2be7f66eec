"""The one sparse form of monomials and of their sums.

A monomial is a sorted tuple of factors (node, position, exponent), with nodes from 0 and no
exponent 0. The position of c*q^k is k plus `CLASS_STRIDE` times the number of the class of c.
So unrelated parameters are simply far apart, and no algorithm needs to know of them.
"""

from collections.abc import Iterable, Mapping
from heapq import heapify, heappop, heappush
from typing import TypeVar

from qchar_sym.engine.laurent import Coefficient, at_one
from qchar_sym.errors import InternalError
from qchar_sym.root_system.cartan import Cartan, Weight

Factor = tuple[int, int, int]
Monomial = tuple[Factor, ...]
Variable = tuple[int, int]
Terms = dict[Monomial, int]
DeformedTerms = dict[Monomial, Coefficient]
AnyTerms = Mapping[Monomial, Coefficient]
Value = TypeVar("Value", int, Coefficient)

ONE: Monomial = ()
CLASS_STRIDE = 1 << 56


def split_position(position: int) -> tuple[int, int]:
    """Return the number of the class, and the exponent of q."""
    number, offset = divmod(position + CLASS_STRIDE // 2, CLASS_STRIDE)
    return number, offset - CLASS_STRIDE // 2


def collect(factors: Iterable[Factor]) -> Monomial:
    exponents: dict[Variable, int] = {}
    for i, k, e in factors:
        exponents[i, k] = exponents.get((i, k), 0) + e
    return tuple(sorted([(i, k, e) for (i, k), e in exponents.items() if e]))


def multiply(left: Monomial, right: Monomial) -> Monomial:
    if not left or not right:
        return left or right
    product: list[Factor] = []
    for factor in sorted(left + right):
        if product and product[-1][1] == factor[1] and product[-1][0] == factor[0]:
            if exponent := product.pop()[2] + factor[2]:
                product.append((factor[0], factor[1], exponent))
        else:
            product.append(factor)
    return tuple(product)


def product_of(monomials: Iterable[Monomial]) -> Monomial:
    return collect(factor for monomial in monomials for factor in monomial)


def power(monomial: Monomial, exponent: int) -> Monomial:
    return tuple([(i, k, e * exponent) for i, k, e in monomial]) if exponent else ONE


def divide(left: Monomial, right: Monomial) -> Monomial:
    return multiply(left, power(right, -1))


def shifted(monomial: Monomial, offset: int) -> Monomial:
    """Return the monomial with every spectral parameter multiplied by q^offset."""
    return tuple([(i, k + offset, e) for i, k, e in monomial]) if offset else monomial


def mirror(monomial: Monomial) -> Monomial:
    """Return the monomial with every spectral parameter inverted."""
    return tuple(sorted([(i, -k, e) for i, k, e in monomial]))


def lowest_position(monomial: Monomial) -> int:
    """Return the leftmost position of a factor, or 0 if there is none."""
    return min((k for _, k, _ in monomial), default=0)


def highest_position(monomial: Monomial) -> int:
    return max(k for _, k, _ in monomial)


def at_origin(monomial: Monomial) -> Monomial:
    """Return the shift that starts at 0, under which results are remembered."""
    return shifted(monomial, -lowest_position(monomial))


def degree(monomial: Monomial) -> int:
    return sum(e for _, _, e in monomial)


def projection(monomial: Monomial, node: int) -> Monomial:
    return tuple([factor for factor in monomial if factor[0] == node])


def by_class(monomial: Monomial) -> list[Monomial]:
    """Split a monomial into its parts with unrelated spectral parameters."""
    parts: dict[int, list[Factor]] = {}
    for factor in monomial:
        parts.setdefault(split_position(factor[1])[0], []).append(factor)
    return list(map(tuple, parts.values()))


def is_dominant(monomial: Monomial) -> bool:
    return all(e > 0 for _, _, e in monomial)


def is_i_dominant(monomial: Monomial, node: int) -> bool:
    return all(e > 0 for i, _, e in monomial if i == node)


def is_right_negative(monomial: Monomial) -> bool:
    """Return whether the monomial is not 1, and each class of it ends with inverses alone."""
    ends = set(map(highest_position, by_class(monomial)))
    return bool(monomial) and all(e < 0 for _, k, e in monomial if k in ends)


def weight(cartan: Cartan, monomial: Monomial) -> Weight:
    """Return the weight, with omega_i for each Y(i, k), in the fundamental weights."""
    coordinates = [0] * cartan.rank
    for i, _, e in monomial:
        coordinates[i] += e
    return tuple(coordinates)


def height(cartan: Cartan, monomial: Monomial) -> int:
    """Twice the height of the weight: each A^-1 lowers it by 2."""
    heights = cartan.heights
    return sum([heights[i] * e for i, _, e in monomial])


def depth(cartan: Cartan, top: Monomial, monomial: Monomial) -> int:
    """Return the number of factors A^-1 from `top` down to `monomial`, rounded up."""
    return (height(cartan, top) - height(cartan, monomial) + 1) // 2


def lowering(cartan: Cartan, counts: Iterable[Factor]) -> Monomial:
    """Return the product of A(i, k)^-v over the given (i, k, v)."""
    shapes = cartan.a_factors
    return collect((j, k + step, -e * v) for i, k, v in counts for j, step, e in shapes[i])


def a_exponents(cartan: Cartan, top: Monomial, monomial: Monomial) -> dict[Variable, int] | None:
    """The v >= 0 with monomial = top * prod A(i, k)^-v(i, k), or None if there is no such v."""
    left = {(-k, i): e for i, k, e in divide(top, monomial)}
    queue = list(left)
    heapify(queue)
    counts = {}
    # The rightmost variable comes from one A only. If the ratio is no product of the A, the
    # counts turn negative within a period, so the loop ends.
    while queue:
        negated, i = key = heappop(queue)
        count = left[key]
        if count < 0:
            return None
        if count:
            k = -negated - cartan.symmetrizer[i]
            counts[i, k] = count
            for j, step, e in cartan.a_factors[i]:
                key = (-k - step, j)
                if key not in left:
                    left[key] = 0
                    heappush(queue, key)
                left[key] -= e * count
    return counts


def counts_below(cartan: Cartan, top: Monomial, monomial: Monomial) -> dict[Variable, int]:
    """Return the `a_exponents` of a monomial that is known to lie below `top`."""
    if (counts := a_exponents(cartan, top, monomial)) is None:
        raise InternalError("a monomial is not below the highest one")
    return counts


def dual(cartan: Cartan, monomial: Monomial, times: int) -> Monomial:
    """Return the highest monomial after so many right duals. The left dual counts as -1."""
    node = cartan.star if times % 2 else range(cartan.rank)
    return collect((node[i], k + times * cartan.period, e) for i, k, e in monomial)


def lowest_of(cartan: Cartan, highest: Monomial) -> Monomial:
    """Return the lowest monomial of a module: the inverse of the highest one of its right dual."""
    return power(dual(cartan, highest, 1), -1)


def kr_monomial(cartan: Cartan, node: int, length: int, start: int) -> Monomial:
    """Y(i, start) Y(i, start + 2 r_i) ..., with `length` factors."""
    step = 2 * cartan.symmetrizer[node]
    return tuple((node, start + step * place, 1) for place in range(length))


def is_kr(cartan: Cartan, monomial: Monomial) -> bool:
    """Return whether a monomial is the highest one of a Kirillov-Reshetikhin module."""
    if not monomial:
        return True
    node, start, _ = monomial[0]
    return monomial == kr_monomial(cartan, node, len(monomial), start)


def blocks(cartan: Cartan, monomial: Monomial) -> list[Monomial]:
    """Split a highest monomial into parts whose characters have no variable in common.

    They lie on different sublattices, or more than a period apart.
    """
    found: list[list[Factor]] = []
    current: dict[int, list[Factor]] = {}
    for factor in sorted(monomial, key=lambda factor: factor[1]):
        i, k, _ = factor
        lattice = (k + cartan.parity[i]) % 2
        if lattice not in current or k - current[lattice][-1][1] > cartan.period:
            current[lattice] = []
            found.append(current[lattice])
        current[lattice].append(factor)
    return [tuple(sorted(block)) for block in found]


def interact(cartan: Cartan, left: Monomial, right: Monomial) -> bool:
    """Return whether two blocks lie on one sublattice, and at most a period apart."""
    return len(blocks(cartan, multiply(left, right))) == 1


def add_term(terms: dict[Monomial, Value], monomial: Monomial, coefficient: Value) -> None:
    """Add in place, keeping no coefficient 0."""
    if total := terms.get(monomial, 0) + coefficient:
        terms[monomial] = total
    else:
        terms.pop(monomial, None)


def multiply_terms(
    left: Mapping[Monomial, Value], right: Mapping[Monomial, Value]
) -> dict[Monomial, Value]:
    """Return the ordinary, commutative product of two sums."""
    product: dict[Monomial, Value] = {}
    for first, a in left.items():
        for second, b in right.items():
            add_term(product, multiply(first, second), a * b)
    return product


def shifted_terms(terms: Mapping[Monomial, Value], offset: int) -> dict[Monomial, Value]:
    return {shifted(monomial, offset): coefficient for monomial, coefficient in terms.items()}


def has_t(terms: AnyTerms) -> bool:
    return not all(isinstance(coefficient, int) for coefficient in terms.values())


def terms_at_one(terms: AnyTerms) -> Terms:
    return {monomial: value for monomial, c in terms.items() if (value := at_one(c))}


def order_key(cartan: Cartan, monomial: Monomial) -> tuple[int, Monomial]:
    """Return the one order of terms: by decreasing height, and then as tuples."""
    return -height(cartan, monomial), monomial


def highest_first(cartan: Cartan, terms: Mapping[Monomial, Value]) -> dict[Monomial, Value]:
    return {m: terms[m] for m in sorted(terms, key=lambda m: order_key(cartan, m))}
