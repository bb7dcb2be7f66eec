"""Frenkel and Reshetikhin's screening operators (arXiv:math/9810055).

The operator S_i is the derivation with S_i Y(i, k) = Y(i, k) S(i, k) that kills the Y of all other
nodes. The symbols S(i, k) obey

    S(i, k + 2 r_i) = A(i, k + r_i) S(i, k),

so all of one q_i-string are multiples of the lowest. Frenkel and Mukhin (arXiv:math/9911112) prove
that the combinations of q-characters are the expressions that every S_i kills. Nothing here knows
of the characters of sl2, on which the passes rest.

In type A1, S_1 kills Y(1, 0) + Y(1, 2)^-1, and not the second term alone:

>>> from qchar_sym.root_system.cartan import of_type
>>> first, second = ((0, 0, 1),), ((0, 2, -1),)
>>> [screening(of_type("A", 1), 0, terms) for terms in ({first: 1, second: 1}, {second: 1})]
[{}, {2: {((0, 2, -1),): -1}}]
"""

from collections import defaultdict
from itertools import pairwise

from qchar_sym.engine.monomial import Terms, add_term, lowering, multiply, split_position
from qchar_sym.limits import MAX_DEGREE, check_limit
from qchar_sym.resources.collector import collector_paused
from qchar_sym.resources.memory import bytes_of_terms, reserve
from qchar_sym.root_system.cartan import Cartan


@collector_paused()
def screening(cartan: Cartan, node: int, terms: Terms) -> dict[int, Terms]:
    """Return the coefficient of S(node, k), for the lowest k of each string, unless it is 0."""
    r = cartan.symmetrizer[node]
    coefficient_at: dict[int, Terms] = defaultdict(dict)
    for monomial, n in terms.items():
        for i, k, e in monomial:
            if i == node:
                coefficient_at[k][monomial] = n * e
    strings: dict[tuple[int, int], list[int]] = defaultdict(list)
    for k in sorted(coefficient_at, reverse=True):
        strings[split_position(k)[0], k % (2 * r)].append(k)
    # From the right, so that in a q-character most terms cancel after a step or two.
    for upper, lower in (pair for string in strings.values() for pair in pairwise(string)):
        if carried := coefficient_at.pop(upper):
            steps = range(lower + r, upper, 2 * r)
            check_limit(len(steps), MAX_DEGREE, "the number of factors A between two symbols S")
            ratio = lowering(cartan, [(node, k, -1) for k in steps])
            reserve(bytes_of_terms(len(carried), len(ratio) + len(next(iter(carried)))))
            for monomial, n in carried.items():
                add_term(coefficient_at[lower], multiply(monomial, ratio), n)
    return {k: coefficient_at[k] for k in sorted(coefficient_at) if coefficient_at[k]}
