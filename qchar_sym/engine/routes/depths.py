"""The routes to the character of a finite module, down to a depth.

The construction needs only the spaces above the dominant monomials of that depth, and is a theorem
in every type. The Kazhdan-Lusztig algorithm finds all dominant monomials at once, which is quicker
for a large depth. So the two take turns.
"""

from collections.abc import Sequence
from typing import Any, cast

from qchar_sym.engine.construction.dominant import exact_model
from qchar_sym.engine.monomial import Monomial, depth, is_kr
from qchar_sym.engine.ring.character import Character, Combination
from qchar_sym.engine.routes.coverage import of_construction, of_simples
from qchar_sym.engine.routes.question import Answer, Question, Route, grounds_of
from qchar_sym.engine.series.layers import (
    Layers,
    Limits,
    add_layers,
    by_pass,
    by_pass_and_construction,
    product_of_layers,
)
from qchar_sym.limits import check_terms


def each_block(route: Route[Layers], limits: Limits, character: Character) -> Answer[Layers]:
    """Multiply the layers of the blocks. The route must always apply."""
    ring, blocks = character.ring, character.blocks
    with ring.engine.budget():
        answers = {m: route(Character(ring, [m])) for m in dict.fromkeys(blocks)}
        known = cast("dict[Monomial, Answer[Layers]]", answers)
        layers = product_of_layers(ring.engine, (known[m].value for m in blocks), limits)
    return Answer(layers, grounds_of(known.values()))


def if_kr(limits: Limits, block: Character) -> Answer[Layers] | None:
    ring, top = block.ring, block.top
    if not is_kr(ring.cartan, top):
        return None
    return Answer(list(by_pass(ring.engine, top, {top: 1}, limits)), of_simples(ring, [top]))


def by_construction(limits: Limits, block: Character) -> Answer[Layers]:
    ring, top = block.ring, block.top
    layers = by_pass_and_construction(ring.engine, top, exact_model(ring, top), limits)
    return Answer(layers, of_construction(ring))


def from_whole(
    whole: Question[Any], limits: Limits, character: Character, method: str = "auto"
) -> Answer[Layers]:
    found, grounds = whole.answer(character, method)
    layers = by_pass(character.ring.engine, character.top, found.dominant, limits)
    return Answer(list(layers), grounds)


def of_sum(limits: Limits, total: Combination, summands: Sequence[Layers]) -> Layers:
    """Add up the layers of the simple modules. The depth counts from the highest of them."""
    found: Layers = []
    for (top, n), layers in zip(total.multiples.items(), summands, strict=True):
        if (start := depth(total.cartan, total.tops[0], top)) <= limits.depth:
            add_layers(found, n, start, layers[: limits.depth + 1 - start])
    check_terms(sum(map(len, found)), limits.max_terms)
    return found
