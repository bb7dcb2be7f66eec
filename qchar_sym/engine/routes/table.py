"""Every question that a module answers, with its routes and when each yields to the next.

`question` says how an entry is read. By default a proved route has a short turn before any
deduction, and the conjecture on wild components is never used.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import TypeVar

from qchar_sym.engine.cluster.proofs import Proof
from qchar_sym.engine.laurent import Coefficient
from qchar_sym.engine.monomial import Monomial, Terms, highest_first
from qchar_sym.engine.restriction.decomposing import Components
from qchar_sym.engine.ring.character import Combination
from qchar_sym.engine.routes import (
    characters,
    composition,
    depths,
    head_by_maps,
    heads,
    invariants,
    poles,
    primes,
    series,
    sizes,
    verdicts,
)
from qchar_sym.engine.routes.coverage import of_bethe_ansatz, of_nodes, of_simples
from qchar_sym.engine.routes.proving import with_proofs
from qchar_sym.engine.routes.question import (
    LONG_TURN,
    Answer,
    Briefly,
    Element,
    InTurns,
    Question,
    Route,
)
from qchar_sym.engine.series.layers import Layers, Limits
from qchar_sym.grounds import catalogue
from qchar_sym.root_system import weyl
from qchar_sym.root_system.cartan import Weight

Key = TypeVar("Key")
Value = TypeVar("Value")

_TURN_OF_A_PRODUCT = 2_000_000  # steps, which suffice for the smallest seed of nearly any product
_TURN_OF_A_TOP = 2_000_000  # for the construction of the first depths
_TURN_OF_A_VERDICT = 3_000_000  # for a head, where mutation does not tell what is real or simple
# These algorithms prove nothing, so a module only checks that they give the default's character.
FRENKEL_MUKHIN = ("fm", "traceback")
_BUILD_FIRST = 'After dominant_monomials(method="construction") the answer is a theorem.'
_SEE_CHAIN = "No method gives a theorem, but the matrices of a short chain can check it."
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
    by_character: Route[Value], by_seed: Route[Value]
) -> dict[str, Route[Value]]:
    return {
        "character": by_character,
        "kazhdan-lusztig": by_character,
        "cluster": by_seed,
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
    named=_named_for_verdict(
        composition.by_character, partial(composition.by_seed, may_conjecture=True)
    ),
    add_up=_add_terms,
)

# Sizes.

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
_by_freudenthal = partial(sizes.weights_by_decomposition, DECOMPOSITION)
DOMINANT_WEIGHTS = Question[Components](
    subject="the character",
    stages=[sizes.weights_by_counting, _by_freudenthal],
    named={m: partial(_by_freudenthal, method=m) for m in DECOMPOSITION.named},
    proof="kazhdan-lusztig",
    add_up=_add_weights,
)
GRADED_DECOMPOSITION = Question[dict[Weight, Coefficient]](
    subject="the graded decomposition", stages=[sizes.graded_decomposition], remedy=_BUILD_FIRST
)

# Verdicts.

_simple_by_seed = partial(verdicts.simple_by_seed, verdicts.simple_by_any_seed)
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
            LONG_TURN,
            when=lambda pair: not verdicts.is_square(pair),
        ),
        verdicts.simple_by_character,
    ],
    combine=verdicts.all_simple,
    named=_named_for_verdict(verdicts.simple_by_character, _simple_by_seed),
)
_simple_without_conjecture = partial(verdicts.simple_by_seed, SIMPLE.answer)
REAL = Question[bool](
    subject="the reality",
    stages=[partial(verdicts.real_by_square, SIMPLE)],
    named={m: partial(verdicts.real_by_square, SIMPLE, method=m) for m in SIMPLE.named},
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
        InTurns(
            partial(primes.prime_by_seed, _simple_without_conjecture),
            primes.prime_by_character,
            LONG_TURN,
        ),
    ],
    named=_named_for_verdict(
        primes.prime_by_character, partial(primes.prime_by_seed, _simple_by_seed)
    ),
)
PRIME_FACTORS = Question[Counter[Monomial]](
    subject="the factorisation",
    parts=primes.each_block,
    stages=[
        primes.factors_by_mutation,
        Briefly(primes.factors_by_character),
        InTurns(
            partial(primes.factors_by_seed, _simple_without_conjecture),
            primes.factors_by_character,
            LONG_TURN,
        ),
    ],
    combine=primes.all_factors,
    named=_named_for_verdict(
        primes.factors_by_character, partial(primes.factors_by_seed, _simple_by_seed)
    ),
)

# Two simple modules in their order.

D_INVARIANT = Question[int](
    subject="the invariant d", stages=[verdicts.d_by_blocks], remedy=_SEE_R_MATRIX
)
LAMBDA = Question[int](
    subject="the invariant Lambda", stages=[invariants.lambda_by_duals], remedy=_SEE_R_MATRIX
)
LAMBDA_INFINITY = replace(LAMBDA, stages=[invariants.lambda_infinity])
DENOMINATOR = Question[Counter[poles.Zero]](
    subject="the denominator", stages=[poles.denominator], remedy=_SEE_R_MATRIX
)

# A product in its order. The route by R-matrices needs a real factor.

_real_if_quick = Briefly(REAL.answer, _TURN_OF_A_VERDICT)
HEAD = Question[Terms](
    subject="the head",
    parts=heads.parts_of_head,
    stages=[
        heads.if_cyclic,
        heads.if_apart,
        partial(heads.if_normal, heads.pair_by_mutation),
        partial(heads.if_normal, partial(heads.pair_by_r_matrix, _real_if_quick)),
        Briefly(partial(heads.if_simple, SIMPLE), _TURN_OF_A_VERDICT),
        partial(head_by_maps.if_small, COMPOSITION_FACTORS),
        partial(head_by_maps.at_rational_q, COMPOSITION_FACTORS),
    ],
    combine=heads.multiplied,
    remedy="No method gives a theorem, but for a small product homomorphisms can check it.",
)
SOCLE = replace(HEAD, subject="the socle", parts=heads.parts_of_socle)

# Down to a depth. Each pair of limits has a question of its own.


@lru_cache(maxsize=256)
def character_to(limits: Limits) -> Question[Layers]:
    if_kr, built = partial(depths.if_kr, limits), partial(depths.by_construction, limits)
    whole = partial(depths.from_whole, CHARACTER, limits)
    turns = InTurns(built, whole, _TURN_OF_A_TOP)
    return Question(
        subject="the character",
        stages=[partial(depths.each_block, lambda block: if_kr(block) or turns(block), limits)],
        named={
            **{m: partial(whole, method=m) for m in CHARACTER.named},
            "construction": partial(depths.each_block, built, limits),
        },
        proof="construction",
        add_up=partial(depths.of_sum, limits),
    )


@lru_cache(maxsize=256)
def series_to(limits: Limits) -> Question[Layers]:
    of_part = Question[Layers](
        subject="the series",
        stages=[
            partial(series.if_finite, character_to, limits),
            series.if_no_pole,
            partial(series.if_one_pole, limits),
            partial(series.if_it_has_a_pass, limits),
            partial(series.by_graded_model, limits),
        ],
    )
    return Question(subject="the character", stages=[partial(series.each_part, of_part, limits)])


@lru_cache(maxsize=256)
def factors_to(limits: Limits) -> Question[series.Factors]:
    subtracting = partial(series.by_subtracting, series_to, limits)
    return Question(subject="the composition factors", stages=[series.if_simple, subtracting])


SERIES_AT_ANY_DEPTH = Question[None](
    subject="the character",
    stages=[partial(series.at_any_depth, series_to(Limits(0, None)), CHARACTER)],
)
DIMENSION_OF_SERIES = Question[int](
    subject="the dimension",
    stages=[partial(series.dimension, DIMENSION, series_to(Limits(series.WHOLE, None)))],
)

# What is computed directly, outside this table, has only its grounds here.

REPRESENTATION = Question[None](subject="the module", stages=[lambda _: Answer(None, ())])
EXTREMAL_MONOMIALS = Question[None](
    subject="the extremal monomials",
    stages=[lambda V: Answer(None, (catalogue.EXTREMAL, *of_nodes(V.ring)))],
    remedy="No method gives a theorem, but coefficient can check each monomial.",
)
R_MATRIX = Question[None](
    subject="the R-matrix",
    stages=[lambda _: Answer(None, (catalogue.R_MATRIX,))],
    remedy='The factors are simple by a theorem if is_simple(method="{}") says so.',
)
MATRIX_OF_CHAIN = Question[None](
    subject="the matrix",
    stages=[
        lambda sites: Answer(None, (catalogue.R_MATRIX, *of_simples(sites.ring, sites.factors)))
    ],
    remedy=_BUILD_FIRST,
)
BETHE_ANSATZ = Question[None](
    subject="the Bethe ansatz",
    stages=[lambda sites: Answer(None, of_bethe_ansatz(sites.ring))],
    remedy=_SEE_CHAIN,
)
ENERGY = Question[None](
    subject="the energy",
    stages=[lambda sites: Answer(None, (*of_bethe_ansatz(sites.ring), catalogue.ENERGY))],
    remedy=_SEE_CHAIN,
)
