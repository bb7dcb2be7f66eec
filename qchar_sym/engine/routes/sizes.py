"""The routes to a dimension and to a decomposition.

Both depend only on the restriction to U_q(g), which is multiplicative. So each block of each
factor is taken apart, and written in Kirillov-Reshetikhin (KR) modules: by exchange relations if
it is reachable, in its smallest seed if it is not, or by the relations that the Kazhdan-Lusztig
algorithm finds. The Q-system then gives the dimension, and the fermionic formula the decomposition.
The slow routes count monomials.

A `method` is "auto", "cluster" for mutations alone, or "kazhdan-lusztig" for those relations alone.
"""

from collections import Counter
from collections.abc import Callable
from math import prod
from typing import Generic, NamedTuple, TypeVar

from qchar_sym.engine.cluster import exchange
from qchar_sym.engine.cluster.proofs import Proof, prime_factors, reach
from qchar_sym.engine.laurent import Coefficient
from qchar_sym.engine.monomial import Monomial, Terms, blocks, collect, degree, is_kr, weight
from qchar_sym.engine.restriction import expansion
from qchar_sym.engine.restriction.decomposing import Components, check_foldable, decompose, folded
from qchar_sym.engine.restriction.fermionic import fermionic, first_columns, too_many_components
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes.characters import given_factors
from qchar_sym.engine.routes.coverage import of_simples
from qchar_sym.engine.routes.question import (
    LONG_TURN,
    Answer,
    Briefly,
    InTurns,
    Question,
    grounds_of,
)
from qchar_sym.engine.sl2 import q_strings
from qchar_sym.engine.smallest import values
from qchar_sym.engine.smallest.seed import SmallSeed, smallest_seed
from qchar_sym.engine.smallest.values import Evaluation
from qchar_sym.errors import QCharError
from qchar_sym.grounds import Ground
from qchar_sym.grounds.catalogue import EXCHANGE, FERMIONIC, Q_SYSTEM
from qchar_sym.root_system.cartan import Weight
from qchar_sym.root_system.multiplicities import dominant_multiplicities
from qchar_sym.root_system.weyl import weyl_dimension

Value = TypeVar("Value")

# Weyl dimensions of the highest weight, which estimate the number of monomials.
_FEW_MONOMIALS = {True: 3_000, False: 30}  # on the compiled engine, and in Python
_QUICK_TO_COUNT = 10**6
_POSSIBLE_TO_COUNT = 10**11


class Relations(NamedTuple, Generic[Value]):
    """The three kinds of relations that write a block in KR modules, for one kind of value."""

    of_multiples: Callable[[Ring, Monomial], Value]
    of_proof: Callable[[Ring, Proof], Value]
    of_seed: Callable[[Evaluation, SmallSeed], Value]

    def by_kazhdan_lusztig(self, block: Character) -> Answer[Value]:
        return Answer(self.of_multiples(block.ring, block.top), ())

    def if_kr(self, block: Character) -> Answer[Value] | None:
        return self.by_kazhdan_lusztig(block) if is_kr(block.cartan, block.top) else None

    def by_exchange(self, block: Character) -> Answer[Value] | None:
        proof = reach(block.ring, block.top)
        return proof and Answer(self.of_proof(block.ring, proof), (EXCHANGE, Q_SYSTEM))

    def by_seed(self, block: Character, may_conjecture: bool = False) -> Answer[Value]:
        evaluation = Evaluation(block.ring, may_conjecture)
        value = self.of_seed(evaluation, smallest_seed(block.ring, block.top))
        return Answer(value, (EXCHANGE, Q_SYSTEM, *evaluation.grounds))

    def by_mutation(self, block: Character) -> Answer[Value]:
        return self.if_kr(block) or self.by_exchange(block) or self.by_seed(block, True)

    def question(self, subject: str) -> Question[Value]:
        """Let the kinds take turns, since each can be exponentially slower than the others."""
        proved = self.by_kazhdan_lusztig
        return Question(
            subject=subject,
            stages=[
                self.if_kr,
                Briefly(proved, when=_has_few_positions),
                InTurns(self.by_exchange, proved),
                Briefly(proved, when=lambda block: not _has_few_positions(block)),
                InTurns(self.by_seed, proved, LONG_TURN),
            ],
            named={"cluster": self.by_mutation, "kazhdan-lusztig": proved},
        )


def _has_few_positions(block: Character) -> bool:
    """Whether the Kazhdan-Lusztig step is likely to be quicker than a search for mutations."""
    return len({k for _, k, _ in block.top}) <= 3


_DIMENSION_OF_BLOCK: Question[int] = Relations(
    expansion.dimension, exchange.dimension, values.dimension
).question("the dimension")
_RESTRICTION_OF_BLOCK: Question[Terms] = Relations(
    expansion.in_kr_modules, exchange.in_kr_modules, values.in_kr_modules
).question("the restriction")


def is_moderate(character: Character) -> bool:
    """Whether counting may beat the fermionic formula, as it can for many factors in low rank."""
    cartan, top = character.cartan, character.top
    return not is_kr(cartan, top) and weyl_dimension(cartan, weight(cartan, top)) <= _QUICK_TO_COUNT


def is_small(character: Character) -> bool:
    """Return whether counting the monomials takes less than setting up any other route."""
    cartan, top = character.cartan, character.top
    if cartan.rank > 8 or len(top) > 4 or degree(top) > 100:
        return False
    most = _FEW_MONOMIALS[character.ring.engine.compiled]
    return weyl_dimension(cartan, weight(cartan, top)) <= most


def weights_by_counting(character: Character) -> Answer[Components] | None:
    """Count the dominant weights of a small block, if one pass gives them as they are."""
    ring = character.ring
    if len(character.blocks) != 1 or ring.affine.order > 1 or not is_small(character):
        return None
    return given_factors(character, ring.tally((character.top,), whole=False).dominant_weights)


def weights_by_decomposition(
    decomposition: Question[Components], character: Character, method: str = "auto"
) -> Answer[Components]:
    """Apply Freudenthal's formula to each irreducible component."""
    components, grounds = decomposition.answer(character, method)
    return Answer(weights_of(character.ring, components), grounds)


def weights_of(ring: Ring, components: Components, floor: Weight | None = None) -> Components:
    """Return the multiplicities of the dominant weights; with `floor`, of those above it."""
    with ring.engine.watched("weights") as watch:
        return dominant_multiplicities(ring.affine.classical, components, floor, watch)


def dimension_by_relations(character: Character, method: str = "auto") -> Answer[int]:
    """Return the product of the dimensions of the blocks, each from those of KR modules."""
    ring, counts = character.ring, Counter(character.blocks)
    answers = [_DIMENSION_OF_BLOCK.answer(Character(ring, [b]), method) for b in counts]
    dimension = prod(found.value**n for found, n in zip(answers, counts.values(), strict=True))
    # The fermionic formula gives the fundamental modules, from which the Q-system starts.
    return _by_formulas(character, dimension, (Q_SYSTEM, FERMIONIC, *grounds_of(answers)), method)


def expected_dimension(ring: Ring, highest: Monomial) -> int:
    """Return the dimension of a simple module without its grounds, for an estimate."""
    parts = blocks(ring.cartan, highest)
    return prod(_DIMENSION_OF_BLOCK.answer(Character(ring, [b])).value for b in parts)


def dimension_by_counting(character: Character) -> Answer[int]:
    return given_factors(character, character.dimension())


def decomposition_by_formulas(
    character: Character, method: str = "auto"
) -> Answer[Components] | None:
    """Give None if the components are too many for the formulas, but counting is possible."""
    ring, cartan = character.ring, character.cartan
    if ring.affine.order > 1:
        check_foldable(ring, weight(cartan, character.top))
    strings = (string for m in character.factors for string in q_strings(cartan, m))
    breadth = first_columns(cartan, collect((s[0][0], len(s), 1) for s in strings))
    if breadth is None:
        size = weyl_dimension(cartan, weight(cartan, character.top))
        if size > _POSSIBLE_TO_COUNT or method != "auto":
            raise too_many_components()
        return None
    simples, grounds = _simple_factors(character, by_mutation=method != "kazhdan-lusztig")
    polynomials = []
    for prime, count in simples.items():
        found = _RESTRICTION_OF_BLOCK.answer(Character(ring, [prime]), method)
        polynomials += [found.value] * count
        grounds += found.grounds
    components = decompose(ring, polynomials, breadth)
    return _restricted(character, components, (FERMIONIC, *grounds), method)


def decomposition_by_counting(character: Character) -> Answer[Components]:
    return _restricted(character, character.decomposition, ())


def graded_decomposition(character: Character) -> Answer[dict[Weight, Coefficient]]:
    """Apply the fermionic formula with its powers of t, for a product of KR modules."""
    ring = character.ring
    ring.affine.refuse_twist("the graded decomposition")
    simples, grounds = _simple_factors(character)
    if not all(is_kr(ring.cartan, simple) for simple in simples):
        raise QCharError(
            "the grading comes from the fermionic formula, which covers only Kirillov-Reshetikhin "
            "modules and their tensor products, such as standard modules; this module is not known "
            "to be one, but decompose() gives its components without a grading"
        )
    product = collect((simple[0][0], len(simple), n) for simple, n in simples.items())
    if first_columns(ring.cartan, product) is None:
        raise too_many_components()
    graded = fermionic(ring.engine, {product: 1}, graded=True)
    return _by_formulas(character, graded, (FERMIONIC, *grounds))


def _simple_factors(character: Character, by_mutation: bool = True) -> Answer[Counter[Monomial]]:
    """Simple modules that multiply to the product: its blocks, factored where mutation can."""
    found: Counter[Monomial] = Counter()
    for block in character.blocks:
        found.update(prime_factors(character.ring, block) if by_mutation else [block])
    return Answer(found, (EXCHANGE,) if found.total() > len(character.blocks) else ())


def _by_formulas(
    character: Character, value: Value, formulas: tuple[Ground, ...], method: str = "auto"
) -> Answer[Value]:
    """Return an answer that is right if the characters of the factors are, and these formulas."""
    characters = of_simples(character.ring, character.factors, may_build=method != "cluster")
    return Answer(value, characters + formulas)


def _restricted(
    character: Character, components: Components, formulas: tuple[Ground, ...], method: str = "auto"
) -> Answer[Components]:
    """Return the user's decomposition, from the engine's. In a twisted type they differ."""
    if character.ring.affine.order > 1:
        components = folded(character.ring, components)
    return _by_formulas(character, components, formulas, method)
