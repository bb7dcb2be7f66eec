"""Whether a Laurent polynomial is in the image of chi_q.

It is, exactly if for each node i it is a combination of i-expansions of i-dominant monomials.
"""

from collections.abc import Iterator
from heapq import heapify, heappop, heappush

from qchar_sym.engine.monomial import Monomial, Terms, height, is_i_dominant
from qchar_sym.engine.sl2 import sl2_expansion
from qchar_sym.root_system.cartan import Cartan


def sl2_components(
    cartan: Cartan, terms: Terms, node: int
) -> Iterator[tuple[Monomial, Terms | None]]:
    """Peel off i-expansions from the top; end with (m, None) if m cannot be accounted for."""
    left = {m: c for m, c in terms.items() if any(i == node for i, _, _ in m)}
    queue = [(-height(cartan, monomial), monomial) for monomial in left]
    heapify(queue)
    while queue:
        _, monomial = heappop(queue)
        if not (multiple := left[monomial]):
            continue
        if not is_i_dominant(monomial, node):
            yield monomial, None
            return
        expansion = sl2_expansion(cartan, monomial, node)
        for lower, coefficient in expansion.items():
            if lower not in left:
                heappush(queue, (-height(cartan, lower), lower))
            left[lower] = left.get(lower, 0) - multiple * coefficient
        yield monomial, expansion


def obstruction(cartan: Cartan, terms: Terms) -> tuple[Monomial, int] | None:
    """The highest monomial, with a node, that shows `terms` to be no q-character."""
    witnesses = [
        (monomial, node)
        for node in sorted({i for monomial in terms for i, _, _ in monomial})
        for monomial, expansion in sl2_components(cartan, terms, node)
        if expansion is None
    ]
    return max(witnesses, key=lambda witness: height(cartan, witness[0]), default=None)
