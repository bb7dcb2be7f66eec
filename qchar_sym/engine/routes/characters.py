"""The routes to a character, and to its expansion in standard modules.

A character is known by its dominant terms. They come from `ring.kazhdan_lusztig`, or on request
from `cluster.exchange` or `construction`. `coverage` says what the first of these rests on.
"""

from collections.abc import Callable, Iterable
from functools import partial, reduce
from typing import TypeVar

from qchar_sym.engine.cluster import exchange
from qchar_sym.engine.cluster.proofs import prove
from qchar_sym.engine.monomial import (
    ONE,
    Monomial,
    Terms,
    at_origin,
    blocks,
    highest_first,
    lowest_position,
    shifted_terms,
)
from qchar_sym.engine.restriction import expansion
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes.coverage import of_construction, of_folding, of_simples
from qchar_sym.engine.routes.proving import constructed
from qchar_sym.engine.routes.question import Answer
from qchar_sym.errors import QCharError
from qchar_sym.grounds.catalogue import CLUSTER_MONOMIALS

Value = TypeVar("Value")


def given_factors(
    character: Character, value: Value, others: Iterable[Monomial] = ()
) -> Answer[Value]:
    """Return an answer that is right if the characters of the factors, and of `others`, are."""
    return Answer(value, of_simples(character.ring, (*character.factors, *others)))


def by_kazhdan_lusztig(character: Character) -> Answer[Character]:
    """Return the character as it is. It runs the algorithm when it is asked for a term."""
    return given_factors(character, character)


def by_exchange(character: Character) -> Answer[Character]:
    """The character, with the dominant monomials of each factor from exchange relations alone."""
    found = _from_blocks(character, _dominant_by_exchange)
    return Answer(found, (CLUSTER_MONOMIALS, *of_folding(character.ring, character.factors)))


def by_construction(character: Character) -> Answer[Character]:
    """Return the character, with the dominant monomials of each factor from the module itself."""
    found = _from_blocks(character, _dominant_by_construction)
    return Answer(found, of_construction(character.ring))


def standard_expansion(character: Character) -> Answer[Terms]:
    ring, total = character.ring, {ONE: 1}
    for highest in character.factors:
        part = expansion.standard_expansion(ring, highest)
        total = expansion.multiply_within_budget(ring, total, part)
    return given_factors(character, highest_first(ring.cartan, total))


def _from_blocks(character: Character, of_block: Callable[[Ring, Monomial], Terms]) -> Character:
    """Rebuild a character from `of_block`, which gives the dominant part of one block."""
    ring = character.ring

    def simple(highest: Monomial) -> Terms:
        parts = (of_block(ring, block) for block in blocks(ring.cartan, highest))
        return reduce(partial(expansion.multiply_within_budget, ring), parts, {ONE: 1})

    found = Character(ring, character.factors)
    found.dominant = highest_first(ring.cartan, ring.dominant(character.factors, simple))
    return found


def _dominant_by_construction(ring: Ring, block: Monomial) -> Terms:
    return shifted_terms(constructed(ring, at_origin(block)), lowest_position(block))


def _dominant_by_exchange(ring: Ring, block: Monomial) -> Terms:
    proof = prove(ring, block)
    if proof is None or proof.kronecker:
        cause = "is not real, so no mutations reach it" if proof else "was not reached"
        raise QCharError(
            f"method='cluster' needs a module that is reachable by mutation, and this one "
            f"{cause}; use method='auto'"
        )
    return exchange.dominant_monomials(ring, proof)
