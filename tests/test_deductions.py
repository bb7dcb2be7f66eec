"""Each deduction of the catalogue, with its whole claim, against characters or matrices.

`test_broken_rules.py` breaks the terms of each rule, and sees these tests fail. So each test makes
its own algebra, which has nothing cached.
"""

import random
from collections import Counter
from contextlib import suppress
from functools import partial
from itertools import pairwise, permutations, product

import pytest
import sympy

from qchar_sym import QCharError, QuantumAffineAlgebra
from qchar_sym.engine.cluster import heads, proofs
from qchar_sym.engine.cluster.mutation import sum_of
from qchar_sym.engine.intertwiners.r_matrix import Poles
from qchar_sym.engine.monomial import (
    at_origin,
    blocks,
    is_dominant,
    lowest_position,
    multiply,
    power,
    shifted,
)
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes import heads as routes
from qchar_sym.engine.routes import table
from qchar_sym.engine.routes.building import generators_of
from qchar_sym.engine.routes.poles import pole
from qchar_sym.engine.smallest import primes
from qchar_sym.engine.smallest.cutting import two_factors, vertex_to_cut
from qchar_sym.engine.smallest.polynomials import components_of
from qchar_sym.engine.smallest.seed import smallest_seed
from qchar_sym.engine.smallest.signs import have_opposite_signs, passing_splits
from qchar_sym.engine.smallest.values import Evaluation, NeedsConjecture, dimension
from qchar_sym.matrices.scalars import field_at
from tests.helpers.built import built_character
from tests.helpers.deformed import factors_by_power
from tests.helpers.seeded import seeded_monomials, seeded_twisted
from tests.helpers.seeds import compare_the_values, first_seed, mutations_of, on_integers
from tests.helpers.support import WILD, conjectural, tensor

pytestmark = [conjectural, pytest.mark.usefixtures("unproved")]

# The type, the number of factors Y in a module, and the last exponent of q.
DRAWS = [("A2", 3, 7), ("C2", 3, 9), ("A1", 4, 6), ("A3", 3, 8), ("B3", 2, 12), ("G2", 2, 14)]
DRAWS += [("C3", 2, 9), ("D4", 2, 8), ("F4", 1, 16)]
IMAGINARY = [
    ("D4", "2_0 2_4"),
    ("A3", "1_4 2_1 2_7 3_4"),
    ("C3", "2_1 1_4 2_7"),
    ("B3", "2_0 2_8 3_3 3_5"),
    ("G2", "1_0 1_2 1_8 1_10"),
]
each_draw = pytest.mark.parametrize(("name", "factors", "last"), DRAWS)


def drawn_blocks(name, factors, last, count):
    ring, *tops = on_integers(name, *seeded_monomials(name, factors, last, count))
    found = [m for m in tops if len(blocks(ring.cartan, m)) == 1]
    assert found
    return ring, found


def seeds_on_a_walk(ring, top, length):
    """From the first seed, at random but within the support. Most claims hold in every seed."""
    seed, generator = first_seed(ring, top).after(ring.engine, []), random.Random(0)
    for _ in range(length):
        yield seed
        if not seed.columns:
            return
        seed = seed.after(ring.engine, [generator.choice(list(seed.columns))])


# Poles, heads and the invariant d.


def compare_with_the_powers_of_t(ring, left, right):
    """Returns the orders of the two poles."""
    factors = factors_by_power(ring, left, right)
    highest, lowest = max(factors), min(factors)
    assert (pole(ring, left, right).value, pole(ring, right, left).value) == (highest, -lowest)
    pair = Character(ring, [left, right])
    assert table.D_INVARIANT.answer(pair).value == highest - lowest
    assert table.HEAD.answer(pair).value == factors[highest]
    assert table.SOCLE.answer(pair).value == factors[lowest]
    return highest, -lowest


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "factors", "last"), [("A1", 3, 6), ("A2", 2, 5), ("C2", 1, 9), ("G2", 1, 12)]
)
def test_the_powers_of_t_against_the_r_matrix(name, factors, last):
    ring, tops = drawn_blocks(name, factors, last, 8)
    field, orders = field_at(ring.affine, sympy.Integer(4)), set()
    for left, right in permutations(tops, 2):
        poles = Poles(*generators_of(ring, field, [at_origin(left), at_origin(right)], 1))
        offset = lowest_position(right) - lowest_position(left)
        by_power = factors_by_power(ring, left, right)
        orders.add(order := poles.order(offset))
        assert max(by_power) == order
        assert by_power[order] == {shifted(poles.head(offset), lowest_position(left)): 1}
    assert len(orders) > 1


@pytest.mark.quick_cases(1)
@each_draw
def test_poles_heads_and_d_of_small_pairs(name, factors, last):
    ring, *tops = on_integers(name, *seeded_monomials(name, factors, last, 25))
    orders = [compare_with_the_powers_of_t(ring, *pair) for pair in pairwise(tops)]
    assert min(map(sum, orders)) == 0 < max(map(sum, orders))


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(("name", "highest"), [*IMAGINARY, ("D4", "2_0^2 2_4^2")])
def test_poles_heads_and_d_beside_an_imaginary_module(name, highest):
    """The variables of its own smallest seed meet its f-vector where that is hardest to read."""
    ring, top = on_integers(name, highest)
    seed = smallest_seed(ring, top)
    reached = [seed.monomial(ring.engine, {k: 1}) for k in seed.columns]
    reached += [power(reached[0], 2), *((factor,) for factor in top)]
    found = {sum(compare_with_the_powers_of_t(ring, m, top)) for m in reached}
    assert len(found) > 1


@pytest.mark.quick_cases(1)
@each_draw
def test_the_pole_and_the_head_along_a_detour(name, factors, last, monkeypatch):
    """Any mutations that reach the module must do. Short ways rarely need the second term."""

    def with_detour(ring, block, window):
        mutable = list(filter(window.is_mutable, window.vertices()))
        detour = random.Random(0).choices(mutable, k=6) if mutable else []
        return [*detour, *reversed(detour), *proofs.way_to(ring, block, window)]

    monkeypatch.setattr(heads, "way_to", with_detour)
    ring, tops = drawn_blocks(name, factors, last, 12)
    for left, right in pairwise(tops):
        head, order = heads.head_and_pole(ring, left, right)
        by_power = factors_by_power(ring, left, right)
        assert (order, {head: 1}) == (max(by_power), by_power[max(by_power)])


NEEDS_THE_SECOND_TERM = "D4", "1_0 1_10 3_0 4_4", "2_1 2_7 3_0 4_2"


def test_a_pair_that_needs_the_second_term_of_the_pole():
    ring, left, right = on_integers(*NEEDS_THE_SECOND_TERM)
    assert (pole(ring, left, right).value, pole(ring, right, left).value) == (1, 3)


@pytest.mark.slow
def test_that_pair_against_the_powers_of_t():
    assert compare_with_the_powers_of_t(*on_integers(*NEEDS_THE_SECOND_TERM)) == (1, 3)


TRIPLES = [
    ("A1", ["1_0", "1_2", "1_4", "1_2^2"]),
    ("A2", ["1_0", "2_3", "1_2", "1_0 2_3", "2_1 2_3"]),
    ("B2", ["1_1", "2_0", "2_2", "1_5", "2_6"]),
    ("G2", ["1_0", "2_1", "2_7", "1_8"]),
    ("D4", ["1_0", "2_3", "2_1", "3_4"]),
]


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(("name", "modules"), TRIPLES)
def test_normal_sequences_against_the_powers_of_t(name, modules):
    """Three real factors are normal exactly if some power of t is the sum of their three poles.

    `test_heads.py` compares the heads themselves with the matrices.
    """
    ring, *tops = on_integers(name, *modules)
    orders = {pair: max(factors_by_power(ring, *pair)) for pair in product(tops, repeat=2)}
    outcomes = set()
    for a, b, c in product(tops, repeat=3):
        expected = factors_by_power(ring, a, b, c).get(orders[a, b] + orders[a, c] + orders[b, c])
        found = routes._from_the_right(ring, [a, b, c], routes.pair_by_mutation)
        assert (found and {found.value: 1}) == expected
        outcomes.add(expected is None)
    assert outcomes == {False, True}


def test_a_factor_that_meets_no_block_of_the_head_must_still_be_real(monkeypatch):
    """The last two factors have the trivial head."""
    ring, *factors = on_integers("D4", "2_0 2_4", "3_9", "3_15")
    assert routes._from_the_right(ring, factors[1:], routes.pair_by_mutation).value == ()
    monkeypatch.setattr(routes, "_beta", lambda *_: pytest.fail("Lambda needs a real factor"))
    assert routes._from_the_right(ring, factors, routes.pair_by_mutation) is None


# Kronecker pairs.


def has_a_kronecker_pair(seed, top):
    pairs = permutations(filter(seed.window.is_mutable, seed.window.vertices()), 2)
    return any(proofs.replay(seed.window, top, mutations_of(seed), pair) for pair in pairs)


def around_the_ray(ring, top):
    """A smallest seed, and the modules whose g-vectors differ from this one only on its pair."""
    seed = smallest_seed(ring, top)
    j, k = sorted(seed.columns, key=seed.modules[0].g.get, reverse=True)
    entries = [(1, -1), (-1, 1), (0, 0), (1, 0), (0, -1), (2, -1), (1, -2), (2, -2)]
    outside = sum_of(*[seed.modules[0].g] * 2)
    found = (seed.monomial(ring.engine, sum_of(outside | {j: a, k: b})) for a, b in entries)
    return seed, [m for m in found if m and is_dominant(m)]


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(("name", "highest"), IMAGINARY[:2])
def test_only_the_imaginary_ray_of_a_kronecker_pair_is_called_imaginary(name, highest):
    """The modules around that ray are the real ones that the rule is most likely to take."""
    ring, top = on_integers(name, highest)
    (seed, modules), verdicts = around_the_ray(ring, top), set()
    for m in modules:
        is_taken = has_a_kronecker_pair(seed, m)
        assert is_taken != ring.is_simple([m, m])
        verdicts.add(is_taken)
    assert verdicts == {False, True}


@pytest.mark.quick_cases(1)
@each_draw
def test_no_seed_shows_a_kronecker_pair_for_a_real_module(name, factors, last):
    ring, tops = drawn_blocks(name, factors, last, 10)
    real = [m for m in tops if ring.is_simple([m, m])]
    assert real
    for m in real:
        for seed in seeds_on_a_walk(ring, m, 8):
            assert not has_a_kronecker_pair(seed, m)


# Components, their polynomials, and cutting.


def compare_the_pieces(ring, top, seed):
    """They multiply to the module, and no variable outside its component divides a piece."""
    found = primes.constituents(ring, seed)
    assert ring.is_simple([piece.highest for piece in found for _ in range(piece.multiplicity)])
    outside = set(seed.window.vertices()) - seed.columns.keys()
    variables = {seed.monomial(ring.engine, {j: 1}) for j in outside}
    for piece in found:
        factors = ring.prime_factors(piece.highest, [])
        assert variables.isdisjoint(factors) == (piece.component is not None)
        if piece.component is None or not piece.component.is_wild:
            assert factors == [piece.highest]
    return [piece for piece in found if piece.component]


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "factors", "last"),
    [("A2", 5, 9), ("A3", 4, 9), ("B2", 5, 14), ("C3", 3, 10), ("D4", 3, 8), ("G2", 3, 16)],
)
def test_the_pieces_in_any_seed(name, factors, last):
    ring, tops = drawn_blocks(name, factors, last, 40)
    seeds = ((m, seed) for m in tops for seed in seeds_on_a_walk(ring, m, 6))
    assert max(len(compare_the_pieces(ring, *pair)) for pair in seeds) > 1


KRONECKER = [
    ("D4", "2_0^2 2_4^2"),
    ("D4", "2_0 2_4 3_5"),
    ("D4", "2_0 2_4 2_6^2"),
    ("D4", "2_0 2_4 2_10 2_14"),
    ("A3", "1_4^3 2_1^3 2_7^3 3_4^3"),
    *IMAGINARY,
]


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(("name", "highest"), KRONECKER)
def test_the_pieces_in_a_smallest_seed(name, highest):
    ring, top = on_integers(name, highest)
    assert compare_the_pieces(ring, top, smallest_seed(ring, top))


def test_a_piece_that_is_no_module_gives_no_answer(monkeypatch):
    monkeypatch.setattr(primes, "_least_exponents", lambda *_: {})
    with pytest.raises(QCharError, match=r"internal check failed.*no module with its f-vector"):
        tensor("D4", "2_0 2_4").prime_factors("cluster")


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(("name", "highest"), KRONECKER)
def test_kronecker_components_give_the_truncated_character(name, highest):
    ring, top = on_integers(name, highest)
    assert "kronecker-component" in compare_the_values(ring, top)


def test_two_kronecker_components_give_the_dimension():
    left, right = "1_4 2_1 2_7 3_4", "1_16 2_13 2_19 3_16"
    ring, top = on_integers("A5", f"{left} {right}")
    seed = smallest_seed(ring, top)
    assert len(components_of(seed.columns, seed.modules[0])) == 2
    P = tensor("A5", f"{left}*{right}")
    assert P.is_simple("character")
    assert dimension(Evaluation(ring, False), seed) == P.dimension("kazhdan-lusztig")


def count_comparisons(ring, cases):
    """Compare the values of each module in its seed, and count those that need no conjecture."""
    compared = 0
    for top, seed in cases:
        with suppress(NeedsConjecture):
            compare_the_values(ring, top, seed)
            compared += 1
    return compared


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(("name", "highest"), IMAGINARY[:2])
def test_the_modules_around_the_imaginary_ray_give_their_characters(name, highest):
    """Their support is a double arrow too, and their polynomial is not Chebyshev's."""
    ring, top = on_integers(name, highest)
    seed, modules = around_the_ray(ring, top)
    for j, k in permutations(seed.columns):
        modules.append(seed.after(ring.engine, [j, k]).monomial(ring.engine, {k: 1}))
    assert count_comparisons(ring, [(m, seed) for m in modules]) == len(modules) == 10


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", ["A3", "A2", "B2", "C3", "D4", "G2"])
def test_cutting_gives_the_truncated_character(name):
    ring, top = on_integers(name, WILD[name][0])
    assert "two-factors" in compare_the_values(ring, top)


@pytest.mark.quick_cases(1)
@each_draw
def test_components_and_cuts_give_the_truncated_character_in_any_seed(name, factors, last):
    """Here two vertices with one arrow, or with another g, must not pass for a Kronecker pair."""
    ring, tops = drawn_blocks(name, factors, last, 12)
    cases = [(top, seed) for top in tops for seed in seeds_on_a_walk(ring, top, 4)]
    assert count_comparisons(ring, cases) == len(cases) >= 12


def compare_the_cuts(ring, top, seed):
    """Returns their number."""
    chosen = [vertex_to_cut(part) for part in components_of(seed.columns, seed.modules[0])]
    vertices = {k for k, n in seed.modules[0].f.items() if n == 1} | set(filter(None, chosen))
    for k in vertices:
        parts = two_factors(ring.engine, seed, k)
        found = {seed.monomial(ring.engine, part.g): part for part in parts}
        dominant = ring.dominant([seed.monomial(ring.engine, {k: 1}), top])
        assert ring.composition_factors(dominant) == dict.fromkeys(found, 1)
        assert all(seed.degrees(ring.engine, m) == part for m, part in found.items())
    return len(vertices)


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(("name", "factors", "last"), DRAWS[:-1])
def test_a_cut_gives_the_composition_factors_in_any_seed(name, factors, last):
    ring, tops = drawn_blocks(name, factors, last, 12)
    assert sum(compare_the_cuts(ring, m, s) for m in tops for s in seeds_on_a_walk(ring, m, 4))


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", ["D4", "A3", "B3"])
def test_a_cut_of_a_wild_module_gives_the_composition_factors(name):
    ring, top = on_integers(name, WILD[name][0])
    assert compare_the_cuts(ring, top, smallest_seed(ring, top))


# Signs.


@pytest.mark.quick_cases(1)
@each_draw
def test_opposite_signs_occur_exactly_in_products_that_are_not_simple(name, factors, last):
    """The deduction is one direction. For these small modules the other holds too."""
    ring, tops = drawn_blocks(name, factors, last, 25)
    pairs = [p for p in pairwise(tops) if len(blocks(ring.cartan, multiply(*p))) == 1]
    pairs += [(m, m) for m in tops[:3] if ring.is_simple([m, m])]
    verdicts = [ring.is_simple(pair) for pair in pairs]
    assert [not have_opposite_signs(ring, *pair) for pair in pairs] == verdicts
    assert set(verdicts) == {False, True}


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(("name", "factors", "last"), DRAWS[:-1])
def test_the_split_of_a_simple_product_passes_the_signs(name, factors, last):
    ring, tops = drawn_blocks(name, factors, last, 30)
    compared = 0
    for pair in [*pairwise(tops), *zip(tops[:5], tops, strict=False)]:
        if len(blocks(ring.cartan, multiply(*pair))) == 1 and ring.is_simple(pair):
            seed = first_seed(ring, multiply(*pair))
            for part in components_of(seed.columns, seed.modules[0]):
                vectors = map(seed.window.g_vector, pair)
                halves = [{k: n for k, n in g.items() if k in part.f} for g in vectors]
                if all(halves):
                    passing = list(passing_splits(ring.engine.effort, part.columns, part.g))
                    assert halves[0] in passing or halves[1] in passing
                    compared += 1
    assert compared


# The graded model.


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "factors", "last"), [("A1", 5, 4), ("A2", 3, 5), ("B2", 2, 7), ("G2", 2, 7)]
)
def test_the_graded_model_has_every_space_of_the_module(name, factors, last):
    U = QuantumAffineAlgebra(name)
    for V in set(map(U.simple_module, seeded_monomials(name, factors, last, 12))):
        graded = U._ring.engine.effort.attempt(10**6, partial(built_character, V))
        assert graded == Counter(V.representation(2).basis), V


# Folding a reachable parent.


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "factors", "last", "largest"),
    [("D4^(3)", 2, 6, 70), ("D4^(3)", 2, 8, 850), ("D4^(3)", 3, 8, 520), ("E6^(2)", 2, 12, 730)],
)
def test_a_reachable_parent_folds_to_the_module_itself(name, factors, last, largest):
    drawn = {V for V in seeded_twisted(name, factors, last, 40) if V.dimension() <= largest}
    claimed = [V for V in drawn if "folding-reachable" in keys(V.justification)]
    assert len(claimed) >= 3
    for V in claimed:
        assert dict(V.terms()) == Counter(V.representation(2).basis), V


def test_only_a_reachable_parent_gets_that_deduction():
    L = QuantumAffineAlgebra("D4^(3)").simple_module
    assert L("1_0^2").justification.status == "deduction"
    for V in (L("2_0 2_12"), L("2_0 2_12 1_101^2"), L("2_0 2_12") * L("1_0^2")):
        assert V.justification.status == "conjecture"


def keys(justification):
    return {ground.key for ground in justification.grounds}
