"""The routes to the character of a finite module, down to a depth.

The construction needs only the spaces above the dominant monomials of that depth, and is a theorem
in every type. The Kazhdan-Lusztig algorithm finds all dominant monomials at once, which is quicker
for a large depth. So the two take turns.
"""

from functools import lru_cache, partial
from typing import cast

from qchar_sym.engine.construction.dominant import exact_model
from qchar_sym.engine.monomial import Monomial, is_kr
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes.coverage import of_construction, of_simples
from qchar_sym.engine.routes.question import Answer, InTurns, Question, Route, grounds_of
from qchar_sym.engine.routes.table import CHARACTER
from qchar_sym.engine.series.layers import (
    Layers,
    Limits,
    by_pass,
    by_pass_and_construction,
    product_of_layers,
)

_FIRST_TURN = 2_000_000


@lru_cache(maxsize=256)
def character_to(limits: Limits) -> Question[Layers]:
    built, whole = partial(_by_construction, limits), partial(_from_whole, limits, "auto")
    turns = InTurns(built, whole, _FIRST_TURN)

    def by_default(block: Character) -> Answer[Layers] | None:
        ring, top = block.ring, block.top
        if is_kr(ring.cartan, top):
            return Answer(
                list(by_pass(ring.engine, top, {top: 1}, limits)), of_simples(ring, [top])
            )
        return turns(block)

    named: dict[str, Route[Layers]] = {m: partial(_from_whole, limits, m) for m in CHARACTER.named}
    return Question(
        subject="the character",
        stages=[partial(_by_blocks, limits, by_default)],
        named=named | {"construction": partial(_by_blocks, limits, built)},
        proof="construction",
    )


def _by_blocks(limits: Limits, route: Route[Layers], character: Character) -> Answer[Layers]:
    ring, blocks = character.ring, character.blocks
    with ring.engine.budget():
        answers = {m: route(Character(ring, [m])) for m in dict.fromkeys(blocks)}
        known = cast("dict[Monomial, Answer[Layers]]", answers)  # these routes always apply
        layers = product_of_layers(ring.engine, (known[m].value for m in blocks), limits)
    return Answer(layers, grounds_of(known.values()))


def _by_construction(limits: Limits, block: Character) -> Answer[Layers]:
    ring, top = block.ring, block.top
    layers = by_pass_and_construction(ring.engine, top, exact_model(ring, top), limits)
    return Answer(layers, of_construction(ring))


def _from_whole(limits: Limits, method: str, character: Character) -> Answer[Layers]:
    whole, grounds = CHARACTER.answer(character, method)
    layers = by_pass(character.ring.engine, character.top, whole.dominant, limits)
    return Answer(list(layers), grounds)
