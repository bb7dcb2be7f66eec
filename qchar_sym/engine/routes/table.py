"""Every question that a module answers, with its routes and when each yields to the next.

`question` says how an entry is read. By default a proved route has a short turn before any
deduction, and the conjecture on wild components is never used.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from qchar_sym.engine.cluster.proofs import Proof
from qchar_sym.engine.laurent import Coefficient
from qchar_sym.engine.monomial import Monomial, Terms, highest_first
from qchar_sym.engine.restriction.decomposing import Components
from qchar_sym.engine.ring.character import Combination
from qchar_sym.engine.routes import (
    characters,
    composition,
    head_by_maps,
    heads,
    poles,
    primes,
    sizes,
    verdicts,
)
from qchar_sym.engine.routes.proving import with_proofs
from qchar_sym.engine.routes.question import Answer, Briefly, Element, InTurns, Question, Route
from qchar_sym.grounds import catalogue
from qchar_sym.root_system import weyl
from qchar_sym.root_system.cartan import Weight

Key = TypeVar("Key")
Value = TypeVar("Value")

# First turns, in steps. Each suffices for the smallest seed of nearly any module, or product.
_LONG_TURN, _TURN_OF_A_PRODUCT = 600_000, 2_000_000
_TURN_OF_A_VERDICT = 3_000_000  # for a head, where mutation does not tell what is real or simple
# These algorithms prove nothing, so a module only checks that they give the default's character.
FRENKEL_MUKHIN = ("fm", "traceback")
_BUILD_FIRST = 'After dominant_monomials(method="construction") the answer is a theorem.'
_SEE_R_MATRIX = "No method gives a theorem, but for small modules r_matrix shows the poles."


def _add_numbers(total: Combination, values: Sequence[int]) -> int:
    return sum(n * value for n, value in zip(total.multiples.values(), values, strict=True))


def _add_tables(total: Combination, values: Sequence[Mapping[Key, int]]) -> dict[Key, int]:
    added: Counter[Key] = Counter()
    for n, table in zip(total.multiples.values(), values, strict=True):
        added.update({key: n * value for key, value in table.items()})
    return {key: value for key, value in added.items() if value}


def _add_weights(total: Combination, values: Sequence[Components]) -> Components:
    return weyl.highest_first(total.ring.affine.classical, _add_tables(total, values))


def _add_terms(total: Combination, values: Sequence[Terms]) -> Terms:
    return highest_first(total.cartan, _add_tables(total, values))


def _if_small(route: Route[Value]) -> Route[Value]:
    return lambda character: route(character) if sizes.is_small(character) else None


def _named_for_verdict(
    by_character: Route[Value], by_seed: Callable[..., Answer[Value]]
) -> dict[str, Route[Value]]:
    return {
        "character": by_character,
        "kazhdan-lusztig": by_character,
        "cluster": partial(by_seed, may_conjecture=True),
        "construction": partial(with_proofs, by_character),
    }


def _named_for_size(
    by_counting: Route[Value], by_relations: Callable[..., Answer[Value] | None]
) -> dict[str, Route[Value]]:
    proved = partial(by_relations, method="kazhdan-lusztig")
    return {
        "character": by_counting,
        "kazhdan-lusztig": proved,
        "cluster": partial(by_relations, method="cluster"),
        "construction": partial(with_proofs, proved),
        **dict.fromkeys(FRENKEL_MUKHIN, by_counting),
    }


def _of_block(subject: str, relations: sizes.Relations[Value]) -> Question[Value]:
    """Each kind of relations can be exponentially slower than the others."""
    proved = relations.by_kazhdan_lusztig
    return Question(
        subject=subject,
        stages=[
            relations.if_kr,
            Briefly(proved, when=sizes.has_few_positions),
            InTurns(relations.by_exchange, proved),
            Briefly(proved, when=lambda block: not sizes.has_few_positions(block)),
            InTurns(relations.by_seed, proved, _LONG_TURN),
        ],
        named={"cluster": relations.by_mutation, "kazhdan-lusztig": proved},
    )


# Characters.

CHARACTER = Question[Element](
    subject="the character",
    stages=[characters.by_kazhdan_lusztig],
    named={
        **dict.fromkeys(["character", "kazhdan-lusztig"], characters.by_kazhdan_lusztig),
        "cluster": characters.by_exchange,
        "construction": characters.by_construction,
        **dict.fromkeys(FRENKEL_MUKHIN, characters.by_kazhdan_lusztig),
    },
    remedy=_BUILD_FIRST,
    add_up=Combination.with_characters,
)
STANDARD_EXPANSION = Question[Terms](
    subject="the expansion",
    stages=[characters.standard_expansion],
    remedy=_BUILD_FIRST,
    add_up=_add_terms,
)
COMPOSITION_FACTORS = Question[Terms](
    subject="the list of composition factors",
    stages=[
        composition.if_one_factor,
        Briefly(composition.by_character),
        InTurns(composition.if_small_seed, composition.by_character, _TURN_OF_A_PRODUCT),
        composition.by_character,
    ],
    named=_named_for_verdict(composition.by_character, composition.by_seed),
    add_up=_add_terms,
)

# Sizes. The routes by relations and by formulas ask the first two questions of each block.

DIMENSION_OF_BLOCK = _of_block("the dimension", sizes.FOR_DIMENSION)
RESTRICTION_OF_BLOCK = _of_block("the restriction", sizes.FOR_RESTRICTION)
DIMENSION = Question[int](
    subject="the dimension",
    stages=[_if_small(sizes.dimension_by_counting), sizes.dimension_by_relations],
    named=_named_for_size(sizes.dimension_by_counting, sizes.dimension_by_relations),
    proof="kazhdan-lusztig",
    add_up=_add_numbers,
)
DECOMPOSITION: Question[Components] = Question(
    subject="the decomposition",
    stages=[
        _if_small(sizes.decomposition_by_counting),
        InTurns(
            sizes.decomposition_by_formulas, sizes.decomposition_by_counting, when=sizes.is_moderate
        ),
        sizes.decomposition_by_formulas,
        sizes.decomposition_by_counting,
    ],
    named=_named_for_size(sizes.decomposition_by_counting, sizes.decomposition_by_formulas),
    proof="kazhdan-lusztig",
    add_up=_add_weights,
)
DOMINANT_WEIGHTS = Question[Components](
    subject="the character",
    stages=[sizes.weights_by_counting, sizes.weights_by_decomposition],
    named={m: partial(sizes.weights_by_decomposition, method=m) for m in DECOMPOSITION.named},
    proof="kazhdan-lusztig",
    add_up=_add_weights,
)
GRADED_DECOMPOSITION = Question[dict[Weight, Coefficient]](
    subject="the graded decomposition", stages=[sizes.graded_decomposition], remedy=_BUILD_FIRST
)

# Verdicts.

SIMPLE = Question[bool](
    subject="the simplicity",
    parts=verdicts.interacting_pairs,
    stages=[
        verdicts.simple_by_mutation,
        Briefly(verdicts.simple_by_character),
        InTurns(
            verdicts.simple_by_longer_searches,
            verdicts.simple_by_character,
            when=verdicts.is_square,
        ),
        InTurns(
            verdicts.simple_by_small_seed,
            verdicts.simple_by_character,
            _LONG_TURN,
            when=lambda pair: not verdicts.is_square(pair),
        ),
        verdicts.simple_by_character,
    ],
    combine=verdicts.all_simple,
    named=_named_for_verdict(verdicts.simple_by_character, verdicts.simple_by_seed),
)
REAL = Question[bool](
    subject="the reality",
    stages=[verdicts.real_by_square],
    named={method: partial(verdicts.real_by_square, method=method) for method in SIMPLE.named},
)
CERTIFICATE = Question[list[Proof] | None](
    subject="the certificate",
    stages=[verdicts.evidence],
    remedy='The verdict of is_real(method="{}") is a theorem.',
)
PRIME = Question[bool](
    subject="the primality",
    stages=[
        primes.prime_by_mutation,
        Briefly(primes.prime_by_character),
        InTurns(primes.prime_by_seed, primes.prime_by_character, _LONG_TURN),
    ],
    named=_named_for_verdict(primes.prime_by_character, primes.prime_by_seed),
)
PRIME_FACTORS = Question[Counter[Monomial]](
    subject="the factorisation",
    parts=primes.each_block,
    stages=[
        primes.factors_by_mutation,
        Briefly(primes.factors_by_character),
        InTurns(primes.factors_by_seed, primes.factors_by_character, _LONG_TURN),
    ],
    combine=primes.all_factors,
    named=_named_for_verdict(primes.factors_by_character, primes.factors_by_seed),
)

# Two simple modules in their order. The denominator asks for the pole of each pair of blocks.

D_INVARIANT = Question[int](
    subject="the invariant d", stages=[verdicts.d_by_blocks], remedy=_SEE_R_MATRIX
)
POLE = Question[int](
    subject="the pole",
    stages=[
        poles.if_cyclic,
        poles.by_invariant_d,
        poles.between_kr_modules,
        poles.by_mutation,
        poles.by_r_matrix,
    ],
)
DENOMINATOR = Question[Counter[poles.Zero]](
    subject="the denominator", stages=[poles.denominator], remedy=_SEE_R_MATRIX
)

# A product in its order. The route by R-matrices needs a real factor.

REAL_IF_QUICK = Briefly(REAL.answer, _TURN_OF_A_VERDICT)
HEAD = Question[Terms](
    subject="the head",
    parts=heads.parts_of_head,
    stages=[
        heads.if_cyclic,
        heads.if_apart,
        partial(heads.if_normal, heads.pair_by_mutation),
        partial(heads.if_normal, heads.pair_by_r_matrix),
        Briefly(heads.if_simple, _TURN_OF_A_VERDICT),
        head_by_maps.if_small,
        head_by_maps.at_rational_q,
    ],
    combine=heads.multiplied,
    remedy="No method gives a theorem, but for a small product homomorphisms can check it.",
)
SOCLE = replace(HEAD, subject="the socle", parts=heads.parts_of_socle)

# What is computed directly, outside this table, has only its grounds here.

REPRESENTATION = Question[None](subject="the module", stages=[lambda _: Answer(None, ())])
R_MATRIX = Question[None](
    subject="the R-matrix",
    stages=[lambda _: Answer(None, (catalogue.R_MATRIX,))],
    remedy='The factors are simple by a theorem if is_simple(method="{}") says so.',
)
