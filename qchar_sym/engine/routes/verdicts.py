"""The routes to whether a module is simple or real, and to the invariant d.

A simple module is the tensor product of the modules of its blocks, and a product of simple modules
is simple exactly if each pair of them is (Hernandez, arXiv:0907.3002). So "simple" is asked of
pairs of blocks, and "real" is "simple" asked of the square.

By mutation, the square of a block is simple if the block is reachable, and is not if the search
meets a Kronecker pair. Two different blocks have a simple product exactly if their d is 0.
`cluster.proofs` has these statements. If neither block is reachable, `smallest.signs` may show that
the product is not simple. By characters, a product is simple exactly if it has the same dominant
monomials as the simple module of its highest monomial.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import product

from qchar_sym.engine.cluster import proofs
from qchar_sym.engine.monomial import (
    Monomial,
    Terms,
    blocks,
    highest_position,
    interact,
    is_kr,
    lowest_position,
    power,
)
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes import composition
from qchar_sym.engine.routes.characters import given_factors
from qchar_sym.engine.routes.coverage import of_folding, of_simples, of_twist, of_type
from qchar_sym.engine.routes.question import Answer, Question, grounds_of
from qchar_sym.engine.smallest.signs import have_opposite_signs
from qchar_sym.errors import QCharError
from qchar_sym.grounds import Ground, catalogue

IsSimple = Callable[[Character], Answer[bool]]

_SEARCH_GAVE_UP = (
    "the search for mutations has not decided whether the module is real, so longer searches now "
    "take turns with the character of its square, whose cost grows exponentially"
)


def real_by_square(
    simple: Question[bool], character: Character, method: str = "auto"
) -> Answer[bool]:
    square = Character(character.ring, [m for m in character.factors if m] * 2)
    return simple.answer(square, method)


def interacting_pairs(character: Character) -> Iterator[Character]:
    """The pairs of blocks whose characters can share a variable; a simple module stays whole."""
    if len(character.factors) <= 1:
        yield character
        return
    ring, cartan, counts = character.ring, character.cartan, Counter(character.blocks)
    ordered = sorted(counts, key=lowest_position)
    for place, left in enumerate(ordered):
        if counts[left] > 1:
            yield Character(ring, [left, left])
        reach = highest_position(left) + cartan.period
        for following in range(place + 1, len(ordered)):
            if lowest_position(right := ordered[following]) > reach:
                break
            if interact(ring.cartan, left, right):
                yield Character(ring, [left, right])


def all_simple(pairs: Iterable[Answer[bool]]) -> Answer[bool]:
    """One pair that is not simple settles the matter, on its own grounds alone."""
    simple = []
    for found in pairs:
        if not found.value:
            return found
        simple.append(found)
    if not simple:
        return Answer(True, (catalogue.APART,))
    if len(simple) == 1:
        return simple[0]
    return Answer(True, (*grounds_of(simple), catalogue.PAIRWISE))


def simple_by_mutation(pair: Character) -> Answer[bool] | None:
    """Return whether the product of two blocks is simple, or None if the search does not tell."""
    if len(pair.factors) <= 1:
        return Answer(True, ())
    ring, (left, right) = pair.ring, pair.factors
    if left == right:
        proof = proofs.prove(ring, left)
        return None if proof is None else Answer(not proof.kronecker, of_proof(ring, proof))
    if (found := _d_of_blocks(ring, left, right)) is None:
        return None
    # In a twisted type, the folded characters carry the verdict over, or else the poles do.
    folding = Answer(None, of_folding(ring, [left, right, pair.top]))
    twist = of_twist(ring, left, right) if folding.conjectures else folding.grounds
    return Answer(found.value == 0, found.grounds + twist)


def simple_by_character(character: Character) -> Answer[bool]:
    """Return whether a product has the dominant monomials of the simple module at its top."""
    if len(character.factors) <= 1:
        return Answer(True, ())
    return given_factors(character, character.ring.is_simple(character.factors), [character.top])


def is_square(pair: Character) -> bool:
    return len(pair.factors) == 2 and pair.factors[0] == pair.factors[1]


def simple_by_longer_searches(square: Character) -> Answer[bool] | None:
    square.ring.engine.effort.advice = _SEARCH_GAVE_UP
    return proofs.persevere(square.ring, square.factors[0]) and simple_by_mutation(square)


def simple_by_small_seed(pair: Character) -> Answer[bool] | None:
    """Look for opposite signs, and then count the composition factors in a small seed."""
    if found := _simple_by_signs(pair):
        return found
    factors = composition.if_small_seed(pair)
    return factors and _is_one_factor(factors)


def simple_by_seed(last_resort: IsSimple, product: Character) -> Answer[bool]:
    """Decide each pair by mutation or by signs, and only otherwise by `last_resort`."""
    return all_simple(
        simple_by_mutation(pair) or _simple_by_signs(pair) or last_resort(pair)
        for pair in interacting_pairs(product)
    )


def simple_by_any_seed(pair: Character) -> Answer[bool]:
    """Count the composition factors in the smallest seed, with the conjecture if need be."""
    return _is_one_factor(composition.by_seed(pair, may_conjecture=True))


def evidence(simple: Character) -> Answer[list[proofs.Proof] | None]:
    """One imaginary block settles the matter; otherwise every block must be reached."""
    searched = [proofs.prove(simple.ring, block) for block in blocks(simple.cartan, simple.top)]
    found = [proof for proof in searched if proof]
    if imaginary := [proof for proof in found if proof.kronecker]:
        found = imaginary[:1]
    elif len(found) < len(searched):
        return Answer(None, ())
    return Answer(found, of_proofs(simple.ring, found))


def of_proofs(ring: Ring, found: Iterable[proofs.Proof]) -> tuple[Ground, ...]:
    grounds = tuple(ground for proof in found for ground in of_proof(ring, proof))
    return grounds or (catalogue.CLUSTER_MONOMIALS,)


def of_proof(ring: Ring, proof: proofs.Proof) -> tuple[Ground, ...]:
    """A verdict is about the square too, unless the module is KR and so is known to be real."""
    block = proof.block
    involved = [block] if is_kr(ring.cartan, block) else [block, power(block, 2)]
    if proof.kronecker:
        return catalogue.KRONECKER, *of_simples(ring, involved)
    return catalogue.CLUSTER_MONOMIALS, *of_folding(ring, involved)


def _simple_by_signs(pair: Character) -> Answer[bool] | None:
    """Answer False if two blocks have opposite signs in some seed, and otherwise give None."""
    ring = pair.ring
    if not have_opposite_signs(ring, *pair.factors):
        return None
    folding = of_folding(ring, [*pair.factors, pair.top])
    return Answer(False, (catalogue.SIGNS, of_type(ring), *folding))


def _is_one_factor(factors: Answer[Terms]) -> Answer[bool]:
    return Answer(len(factors.value) == 1, factors.grounds)


def _d_of_blocks(ring: Ring, left: Monomial, right: Monomial) -> Answer[int] | None:
    """Find the d of two blocks that interact, or None if neither is found to be reachable."""
    if (value := proofs.d_invariant(ring, left, right)) is None:
        return None
    are_reached = proofs.reach(ring, left) and proofs.reach(ring, right)
    ground = catalogue.D_OF_REACHABLE if are_reached else catalogue.D_OF_ONE_REACHABLE
    return Answer(value, (ground,))


def d_by_blocks(pair: Character) -> Answer[int]:
    """The invariant d of two simple modules adds up over their pairs of blocks."""
    ring, (left, right) = pair.ring, pair.factors
    answers = [Answer(0, of_folding(ring, [left, right]))]
    for both in product(blocks(ring.cartan, left), blocks(ring.cartan, right)):
        if not interact(ring.cartan, *both):
            answers.append(Answer(0, (catalogue.APART,)))
        elif found := _d_of_blocks(ring, *both):
            answers.append(Answer(found.value, found.grounds + of_twist(ring, *both)))
        else:
            raise QCharError(
                "the invariant d is computed when one of the two modules is reachable by "
                "mutation, and neither was found to be; ask (V * W).is_simple() instead"
            )
    return Answer(sum(found.value for found in answers), grounds_of(answers))
