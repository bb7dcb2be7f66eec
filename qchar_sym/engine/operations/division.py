"""Write a monomial as a product of the A, by division from the left.

The A are independent, and A(i, k + r_i) is the only one that starts with Y(i, k). So take a factor
Y(i, k)^e with the lowest k, divide by A(i, k + r_i)^e, and repeat. A product of the A ends with a
Y too, so the monomial is none once the division would pass its last position.

Without that stop, the division writes any monomial as an endless product of the A. The lowest
monomial of L(Y(i, 0)) is Y(i*, p)^-1, where p is the period of the dual. So

    Y(i, 0) = Y(i*, p)^-1 prod A(j, k)^c(j, k),    over 0 < k < p,

and the endless product repeats these c, with alternating signs and with i* for i in turn. In
particular, Y(i, k) / Y(i, k + 2p) is a product of the A.

In type A1, Y(1, 0) / Y(1, 4) is A(1, 1) / A(1, 3):

>>> from qchar_sym.root_system.cartan import of_type
>>> in_a(of_type("A", 1), ((0, 0, 1), (0, 4, -1)))
((0, 1, 1), (0, 3, -1))
"""

from functools import lru_cache
from heapq import heapify, heappop, heappush

from qchar_sym.engine.monomial import (
    ONE,
    Monomial,
    Variable,
    by_class,
    collect,
    counts_below,
    highest_position,
    lowest_of,
    lowest_position,
)
from qchar_sym.limits import MAX_A_FACTORS, check_limit
from qchar_sym.root_system.cartan import Cartan


def in_a(cartan: Cartan, monomial: Monomial) -> Monomial | None:
    """Return the (i, k, e) with monomial = prod A(i, k)^e, or None if it is no such product."""
    found, turn = ONE, 2 * cartan.period
    for part in by_class(monomial):
        # A wide gap would take long to cross, and moving a factor by 2p keeps the verdict.
        is_wide = highest_position(part) - lowest_position(part) > 2 * turn
        if is_wide and _divided(cartan, collect((i, k % turn, e) for i, k, e in part)) is None:
            return None
        if (factors := _divided(cartan, part)) is None:
            return None
        found += factors
    return tuple(sorted(found))


def endless_exponent(cartan: Cartan, i: int, j: int, k: int) -> int:
    """Return the exponent of A(j, k) in the endless product that is Y(i, 0)."""
    if k <= 0:
        return 0
    periods, rest = divmod(k, cartan.period)
    node, sign = (cartan.star[i], -1) if periods % 2 else (i, 1)
    return sign * _first_period(cartan, node).get((j, rest), 0)


@lru_cache(maxsize=256)
def _first_period(cartan: Cartan, node: int) -> dict[Variable, int]:
    top = ((node, 0, 1),)
    return counts_below(cartan, top, lowest_of(cartan, top))


def _divided(cartan: Cartan, monomial: Monomial) -> Monomial | None:
    left = {(k, i): e for i, k, e in monomial}
    queue, last, found = list(left), max(left, default=(0, 0))[0], []
    heapify(queue)
    while queue:
        k, i = heappop(queue)
        if power := left[k, i]:
            centre = k + cartan.symmetrizer[i]
            if centre + cartan.symmetrizer[i] > last:
                return None
            found.append((i, centre, power))
            check_limit(len(found), MAX_A_FACTORS, "the number of different A in a monomial")
            for j, step, e in cartan.a_factors[i]:
                if (key := (centre + step, j)) not in left:
                    left[key] = 0
                    heappush(queue, key)
                left[key] -= e * power
    return tuple(found)
