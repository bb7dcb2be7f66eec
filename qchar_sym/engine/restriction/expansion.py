"""Simple modules as polynomials in smaller ones, from the multiples of the Kazhdan-Lusztig step.

That step finds the P in [L(lower)] [L(last)] = [L(m)] + sum P(1) [L(m')], and L(last) is a
product of fundamental modules. Solving for L(m), again and again, needs no pass over it.
"""

from collections.abc import Callable, Generator
from typing import Any

from qchar_sym.engine.monomial import (
    ONE,
    Monomial,
    Terms,
    add_term,
    at_origin,
    blocks,
    is_kr,
    lowest_position,
    multiply_terms,
    shifted_terms,
)
from qchar_sym.engine.recursion import solve
from qchar_sym.engine.restriction.q_system import kr_dimension
from qchar_sym.engine.ring import Ring
from qchar_sym.resources.progress import Progress


def standard_expansion(ring: Ring, highest: Monomial) -> Terms:
    """Return the c in [L(highest)] = sum c [E(m')]: a polynomial in the fundamental modules."""

    def leaf(block: Monomial) -> Terms | None:
        return {block: 1} if _is_one_level(block) else None

    return _expand(ring, highest, "standard expansions", leaf, shifted_terms)


def in_kr_modules(ring: Ring, highest: Monomial) -> Terms:
    """Return the restriction of L(highest), as a polynomial in KR modules."""

    def leaf(block: Monomial) -> Terms | None:
        if is_kr(ring.cartan, block):
            return {((block[0][0], len(block), 1),): 1}
        return {tuple([(i, 1, e) for i, _, e in block]): 1} if _is_one_level(block) else None

    return _expand(ring, highest, "restrictions", leaf)


def dimension(ring: Ring, highest: Monomial) -> int:
    """Return the dimension of L(highest), with those of KR modules from the Q-system."""

    def leaf(block: Monomial) -> Terms | None:
        if is_kr(ring.cartan, block):
            return {ONE: kr_dimension(ring, block[0][0], len(block))}
        if not _is_one_level(block):
            return None
        size = 1
        for i, _, e in block:
            size *= kr_dimension(ring, i, 1) ** e
        return {ONE: size}

    return _expand(ring, highest, "dimensions", leaf)[ONE]


def multiply_within_budget(ring: Ring, left: Terms, right: Terms) -> Terms:
    ring.engine.effort.spend(3 * len(left) * len(right))
    ring.engine.reserve(
        terms=len(left) * len(right), length=len(next(iter(left))) + len(next(iter(right)))
    )
    return multiply_terms(left, right)


def _is_one_level(block: Monomial) -> bool:
    """Return whether all factors stand at the position 0, so that they form a simple product."""
    return not any(k for _, k, _ in block)


def _expand(
    ring: Ring,
    highest: Monomial,
    memo: str,
    leaf: Callable[[Monomial], Terms | None],
    shift: Callable[[Terms, int], Terms] = lambda terms, _: terms,
) -> Terms:
    """Expand a simple module until `leaf` gives each block at the origin a value, and not None."""
    known, held = ring.memo(memo), 0

    def of_monomials(*monomials: Monomial) -> Generator[Monomial, Any, Terms]:
        result = {ONE: 1}
        for block in (block for m in monomials for block in blocks(ring.cartan, m)):
            part = shift((yield at_origin(block)), lowest_position(block))
            result = multiply_within_budget(ring, result, part)
        return result

    def rule(block: Monomial) -> Generator[Monomial, Any, Terms]:
        nonlocal held
        if (value := leaf(block)) is not None:
            return value
        lower, last, multiples = ring.kazhdan_lusztig.relation(block)
        total = yield from of_monomials(lower, last)
        for below, multiple in multiples.items():
            for monomial, coefficient in (yield from of_monomials(below)).items():
                add_term(total, monomial, -multiple * coefficient)
        held += len(total)
        ring.engine.reserve(terms=held)
        progress.reach(len(known))
        return total

    result = {ONE: 1}
    with Progress("expansion", " modules", None, ring.engine.progress) as progress:
        for block in blocks(ring.cartan, highest):
            part = shift(solve(at_origin(block), known, rule), lowest_position(block))
            result = multiply_within_budget(ring, result, part)
    return result
