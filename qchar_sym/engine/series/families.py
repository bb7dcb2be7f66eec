"""The families of variables Y, Psi, A, e^omega and e^alpha, and the maps between them.

A family is an offset of the node, so all have sparse monomials of the same form. The exponentials
e^(omega_i) and e^(alpha_i) have the position 0. With q_i = q^(r_i),

    Y_{i,a} = e^(omega_i) Psi_{i,a/q_i} / Psi_{i,a q_i}.

Chari's operator T_i fixes the variables of the other nodes. For the sign s = 1 or -1, T_i^s sends

    Y_{i,a}      to  Y_{i,a} / A_{i, a q_i^s},
    e^(omega_i)  to  e^(omega_i - alpha_i),
    Psi_{i,a}    to  prod Psi_{j, a q^n q_i^s} / Psi_{i, a q_i^(2 s)},

where the product runs over the neighbours j and n = 1 + C_ij, 3 + C_ij, ..., -1 - C_ij.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache

from qchar_sym.engine.monomial import ONE, Monomial, collect, lowering, split_position
from qchar_sym.root_system.cartan import Cartan

STRIDE = 1_000  # above the largest rank
Y, PSI, A, OMEGA, ALPHA = range(0, 5 * STRIDE, STRIDE)


def part_in(family: int, monomial: Monomial) -> Monomial:
    """Return the factors in one family, with their plain nodes."""
    return tuple([(i - family, k, e) for i, k, e in monomial if 0 <= i - family < STRIDE])


def in_psi(cartan: Cartan, monomial: Monomial) -> Monomial:
    factors = [factor for factor in monomial if factor[0] >= STRIDE]
    for i, k, e in part_in(Y, monomial):
        r = cartan.symmetrizer[i]
        factors += [(OMEGA + i, 0, e), (PSI + i, k - r, e), (PSI + i, k + r, -e)]
    return collect(factors)


def keeps(cartan: Cartan, ceilings: Sequence[int], monomial: Monomial) -> bool:
    """Return whether each Y(i, k) has k <= ceilings[i], and each Psi is one of theirs or lower."""
    r = cartan.symmetrizer
    exponents = [(i, split_position(k)[1]) for i, k, _ in part_in(Y, monomial)]
    exponents += [(i, split_position(k)[1] - r[i]) for i, k, _ in part_in(PSI, monomial)]
    return all(k <= ceilings[i] for i, k in exponents)


def braided(cartan: Cartan, node: int, sign: int, monomial: Monomial) -> Monomial:
    r, factors = sign * cartan.symmetrizer[node], list(monomial)
    for i, k, e in monomial:
        if i == node:
            factors += lowering(cartan, [(node, k + r, e)])
        elif i == OMEGA + node:
            factors += [(OMEGA + j, 0, -e * c) for j, c in enumerate(cartan.simple_roots[node])]
        elif i == PSI + node:
            factors += [(i, k, -e), (i, k + 2 * r, -e)]
            for j in cartan.neighbours[node]:
                c = cartan.matrix[node][j]
                factors += [(PSI + j, k + n + r, e) for n in range(1 + c, -c, 2)]
    return collect(factors)


def substituted(
    monomials: Iterable[Monomial], image: Callable[[int, int], Monomial], start: Monomial
) -> Iterator[Monomial]:
    """Yield `start` times the image of each monomial, with its factors in any order.

    Sorted monomials share their first factors, and so most of the work.
    """
    steps = cache(lambda i, k, v: [((j, s), e * v) for j, s, e in image(i, k)])
    last, products = ONE, [{factor[:2]: factor for factor in start}]
    for monomial in monomials:
        shared = 0
        for old, new in zip(last, monomial, strict=False):
            if old != new:
                break
            shared += 1
        del products[shared + 1 :]
        for factor in monomial[shared:]:
            products.append(own := products[-1].copy())
            for x, e in steps(*factor):
                if total := own.pop(x)[2] + e if x in own else e:
                    own[x] = x[0], x[1], total
        last = monomial
        yield tuple(products[-1].values())
