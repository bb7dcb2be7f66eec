"""The routes to the prime factors of a simple module.

A simple module is the tensor product of the modules of its blocks. The prime factors of a reachable
block are the variables of its last seed, as `cluster.proofs` says. For another block,
`smallest.primes` finds factors, and leaves open only the splits that pass the test by signs. Each
of those is asked whether it is simple. By characters, every split of the q-strings is asked that.
"""

from collections import Counter
from collections.abc import Iterable

from qchar_sym.engine.cluster import proofs
from qchar_sym.engine.monomial import Monomial
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes.characters import given_factors
from qchar_sym.engine.routes.coverage import of_folding, of_type
from qchar_sym.engine.routes.proving import IS_REQUESTED
from qchar_sym.engine.routes.question import Answer, grounds_of
from qchar_sym.engine.routes.verdicts import IsSimple, of_proof
from qchar_sym.engine.smallest.primes import Constituent, constituents, possible_splits
from qchar_sym.engine.smallest.seed import SmallSeed, smallest_seed
from qchar_sym.grounds import Ground, catalogue

Primes = Counter[Monomial]


def each_block(character: Character) -> list[Character]:
    """Return the simple module of each block of each factor."""
    return [Character(character.ring, [block]) for block in character.blocks]


def all_factors(of_blocks: Iterable[Answer[Primes]]) -> Answer[Primes]:
    answers, primes = list(of_blocks), Primes()
    for found in answers:
        primes.update(found.value)
    return Answer(primes, grounds_of(answers))


def factors_by_mutation(block: Character) -> Answer[Primes] | None:
    if (proof := proofs.reach(block.ring, block.top)) is None:
        return None
    return Answer(Counter(proof.factors), of_proof(block.ring, proof))


def factors_by_character(character: Character) -> Answer[Primes]:
    ring, used = character.ring, list[Monomial]()
    primes = Counter(p for m in character.factors for p in ring.prime_factors(m, used))
    # The splits need no ground of their own where one theorem is cited for every module.
    is_open = of_type(ring).status == "conjecture" or ring.affine.order > 1 or IS_REQUESTED.get()
    return given_factors(character, primes, [*primes, *(used if is_open else ())])


def factors_by_seed(is_simple: IsSimple, character: Character) -> Answer[Primes]:
    """Read the factors of each block from the seed that reaches it, or from its smallest one."""
    ring, answers = character.ring, []
    for block in each_block(character):
        if found := factors_by_mutation(block):
            answers.append(found)
            continue
        seed = smallest_seed(ring, block.top)
        answers += [
            _of_constituent(is_simple, ring, seed, constituent)
            for constituent in constituents(ring, seed)
        ]
        answers.append(Answer(Primes(), of_folding(ring, [block.top])))
    return all_factors(answers)


def prime_by_mutation(character: Character) -> Answer[bool] | None:
    """Whether there is one block with one prime factor, or None if that block is not reached."""
    if len(character.blocks) != 1:
        return Answer(False, (catalogue.APART, *of_folding(character.ring, character.factors)))
    found = factors_by_mutation(character)
    return found and _is_one(found)


def prime_by_character(character: Character) -> Answer[bool]:
    return _is_one(factors_by_character(character))


def prime_by_seed(is_simple: IsSimple, character: Character) -> Answer[bool]:
    """Two constituents show that a module is not prime, whether or not they are prime."""
    if found := prime_by_mutation(character):
        return found
    ring = character.ring
    parts = constituents(ring, smallest_seed(ring, character.top))
    if len(parts) > 1:
        return Answer(False, _of_constituents(ring, [character.top, *(p.highest for p in parts)]))
    return _is_one(factors_by_seed(is_simple, character))


def _is_one(primes: Answer[Primes]) -> Answer[bool]:
    return Answer(primes.value.total() == 1, primes.grounds)


def _of_constituents(ring: Ring, modules: list[Monomial]) -> tuple[Ground, ...]:
    """Say what it rests on that a module is the product of its constituents."""
    return catalogue.COMPONENTS, of_type(ring), *of_folding(ring, modules)


def _of_constituent(
    is_simple: IsSimple, ring: Ring, seed: SmallSeed, constituent: Constituent
) -> Answer[Primes]:
    """A constituent is prime, unless one of its possible splits is a simple product."""
    grounds = _of_constituents(ring, [constituent.highest])
    if constituent.component is not None:
        grounds += (
            catalogue.SIGNS if constituent.component.is_wild else catalogue.KRONECKER_COMPONENT,
        )
    for split in possible_splits(ring, seed, constituent):
        product = Character(ring, split)
        verdict = is_simple(product)
        grounds += verdict.grounds
        if verdict.value:
            found = factors_by_seed(is_simple, product)
            return Answer(found.value, grounds + found.grounds)
    return Answer(Counter({constituent.highest: constituent.multiplicity}), grounds)
