"""Break each term of each deduction, and see a test fail.

A break replaces some text in the source of one function. The test that it names must pass as it
stands. With the break it must fail, by a wrong value or by an error of the library.
"""

import inspect
import textwrap
from functools import partial
from types import CodeType

import pytest

from qchar_sym import QCharError
from qchar_sym.chains.bethe import BetheAnsatz
from qchar_sym.engine.cluster import heads, mutation, proofs
from qchar_sym.engine.construction import graded
from qchar_sym.engine.minimal_affinization import line_of_nodes, minimal_monomial
from qchar_sym.engine.operations import braids
from qchar_sym.engine.routes import coverage, head_by_maps, poles, series
from qchar_sym.engine.routes import heads as routes
from qchar_sym.engine.series import layers
from qchar_sym.engine.series.products import OfCategoryO
from qchar_sym.engine.smallest import cutting, polynomials, primes, signs, values
from qchar_sym.grounds.catalogue import CATALOGUE
from qchar_sym.matrices import zeros
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.kac_moody import KacMoody
from tests import (
    test_bethe,
    test_heads,
    test_minimal_affinizations,
    test_series,
    test_subdiagrams,
    test_weyl_group,
)
from tests import test_deductions as tests
from tests.helpers.support import conjectural
from tests.helpers.twisted import mono

pytestmark = [conjectural, pytest.mark.usefixtures("unproved")]

PAIRS = partial(tests.test_poles_heads_and_d_of_small_pairs, "A2", 3, 7)
DETOUR = partial(tests.test_the_pole_and_the_head_along_a_detour, "A1", 4, 6)
BESIDE = partial(tests.test_poles_heads_and_d_beside_an_imaginary_module, "D4", "2_0 2_4")
NORMAL = partial(tests.test_normal_sequences_against_the_powers_of_t, *tests.TRIPLES[0])
NORMAL_B2 = partial(tests.test_normal_sequences_against_the_powers_of_t, *tests.TRIPLES[2])
AT_A_VALUE = partial(
    test_heads.test_a_rational_q_and_the_brackets_against_the_maps_over_q, *test_heads.SWEEPS[0]
)
APART = partial(
    test_heads.test_parts_that_share_no_variable_against_the_whole_head_and_socle,
    *("A1", ["1_0", "1_2", "1_2"], ["1_1"]),
)
TWICE = test_heads.test_a_summand_that_only_the_rational_q_shows_is_a_conjecture
OF_KR = partial(test_heads.test_the_poles_of_kr_modules_are_those_along_the_mutations, "A2")
TWISTED = test_heads.test_exceptional_and_imaginary_pairs_against_the_r_matrix
ORDER_2, ORDER_3 = (
    partial(TWISTED, "A2^(2)", "1_0", "1_{-q^3}"),
    partial(TWISTED, "D4^(3)", "1_0", mono("1_4@1/3")),
)
RAY = partial(
    tests.test_only_the_imaginary_ray_of_a_kronecker_pair_is_called_imaginary, "D4", "2_0 2_4"
)
REAL = partial(tests.test_no_seed_shows_a_kronecker_pair_for_a_real_module, "A2", 3, 7)
PIECES = partial(tests.test_the_pieces_in_any_seed, "A2", 5, 9)
VALUES = partial(
    tests.test_components_and_cuts_give_the_truncated_character_in_any_seed, "A2", 3, 7
)
CHEBYSHEV = partial(
    tests.test_kronecker_components_give_the_truncated_character, "D4", "2_0^2 2_4^2"
)
AROUND = partial(
    tests.test_the_modules_around_the_imaginary_ray_give_their_characters, "D4", "2_0 2_4"
)
CUTS = partial(tests.test_a_cut_gives_the_composition_factors_in_any_seed, "C3", 2, 9)
SIGNS = partial(tests.test_opposite_signs_occur_exactly_in_products_that_are_not_simple, "C2", 3, 9)
SPLITS = partial(tests.test_the_split_of_a_simple_product_passes_the_signs, "A2", 3, 7)
PAIRS_A3, DETOUR_A2 = partial(PAIRS.func, "A3", 3, 8), partial(DETOUR.func, "A2", 3, 7)
PIECES_A3, SPLITS_A3 = partial(PIECES.func, "A3", 4, 9), partial(SPLITS.func, "A3", 3, 8)
BESIDE_A3 = partial(BESIDE.func, "A3", "1_4 2_1 2_7 3_4")
BESIDE_A_SQUARE = partial(BESIDE.func, "D4", "2_0^2 2_4^2")
GRADED = partial(tests.test_the_graded_model_has_every_space_of_the_module, "A2", 3, 5)
REACHED = tests.test_only_a_reachable_parent_gets_that_deduction
SERIES = partial(test_series.test_every_small_series_is_that_of_the_yangian, "B2")
STRING = partial(test_series.test_a_long_string_gives_the_prefundamental_series, "G2")
POLES = partial(test_series.test_a_monomial_of_inverses_is_the_product_of_its_poles, "A2")
AFFINIZED = test_series.test_every_small_module_of_an_affinization_is_that_of_the_yangian
HYPERBOLIC = partial(AFFINIZED, [[2, -2], [-3, 2]])
TOROIDAL = test_series.test_a_toroidal_module_with_a_second_dominant_monomial

FIRST, SECOND = "max(-a, 0) * max(b, 0)", "max(a, 0) * max(-b, 0)"
BELOW, ABOVE = "v.get((i, k - r[i]), 0)", "v.get((i, k + r[i]), 0)"
ON_THE_RAY = "g.get(j, 0) == -g.get(k, 0) > 0"
SHAPE = "(self.columns[k][j], self.g, self.f) != (-2, {k: -n, j: n}, {k: n, j: n})"

# For each deduction: the function, its text, what replaces that, and the test that must fail.
BREAKS = {
    "graded-series": [
        (series._model_of, "{(i, k): e for", "{(i, k): -e for", SERIES),
        (series.if_no_pole, "all(e > 0", "any(e > 0", SERIES),
        (OfCategoryO._split, "k + cartan.symmetrizer[i] +", "k +", SERIES),
        (OfCategoryO._split, "+ cartan.parity[i]) % 2", "+ cartan.parity[i]) % 4", SERIES),
        (OfCategoryO.is_finite, "total >= 0", "total >= -1", SERIES),
        (OfCategoryO.is_finite, "total >= 0", "total == 0", SERIES),
        (KacMoody.a_factors.func, "r[j] * s", "s", HYPERBOLIC),
        (layers.by_pass_and_construction, "dominant |= found", "pass", TOROIDAL),
        (layers._dominant_below, "<= most", "< 1", TOROIDAL),
    ],
    "long-string": [
        (
            series.if_one_pole,
            "1 + limits.depth * max(cartan.symmetrizer) // r",
            "limits.depth - 1",
            STRING,
        ),
        (OfCategoryO._split, "all(e < 0", "any(e < 0", SERIES),
        (OfCategoryO._split, "range(-e)", "range(1)", POLES),
        (OfCategoryO._split, "(i, k, -1)", "(i, k, e)", POLES),
        (series.if_one_pole, "pole + r -", "pole - r -", STRING),
        (series.if_one_pole, "2 * r * length", "2 * length", STRING),
    ],
    "folding-reachable": [
        (coverage.of_folding, "reach(ring, block)", "True", REACHED),
        (coverage.of_folding, "reach(ring, block)", "False", REACHED),
        (coverage.of_folding, "not all(", "not any(", REACHED),
    ],
    "graded-model": [
        (graded.GradedModel.__init__, "{y} | {x", "{x", GRADED),
        (graded.GradedModel.__init__, "if b < 0 and b % 2", "if False", GRADED),
        (graded.GradedModel.__init__, "if b < 0 and b % 2", "if b % 2", GRADED),
        (graded.GradedModel.pair, "self.column(y).get(x, 0)", "-self.column(y).get(x, 0)", GRADED),
        (graded.GradedModel.pair, "self.column(y).get(x, 0)", "0", GRADED),
        (graded.GradedModel.pair, "fmpq(0)", "fmpq(1)", GRADED),
        (graded.GradedModel.unit, "-self.one if", "self.one if", GRADED),
    ],
    "pole-by-mutation": [
        (heads.head_and_pole, FIRST, "0", PAIRS),
        (heads.head_and_pole, SECOND, "0", DETOUR),
        (
            heads.head_and_pole,
            SECOND,
            "0",
            tests.test_a_pair_that_needs_the_second_term_of_the_pole,
        ),
        (heads.head_and_pole, f"- {SECOND}", f"+ {SECOND}", DETOUR),
        (heads.head_and_pole, FIRST, "(a < 0) * max(b, 0)", PAIRS_A3),
        (heads.head_and_pole, FIRST, "max(-a, 0) * (b > 0)", PAIRS),
        (heads.head_and_pole, FIRST, "max(-a, 0) * abs(b)", PAIRS),
        (heads.head_and_pole, SECOND, "(a > 0) * max(-b, 0)", DETOUR),
        (heads.head_and_pole, SECOND, "max(a, 0) * (b < 0)", DETOUR_A2),
        (heads.head_and_pole, "mutate_g(h, k, column)", "pass", PAIRS),
        (poles.between_kr_modules, ">=", "<", OF_KR),
        (poles.between_kr_modules, "not are_kr or ", "", PAIRS),
        (poles.by_mutation, "mirror(right), mirror(left)", "right, left", BESIDE),
    ],
    "head-by-mutation": [
        (heads.head_and_pole, "sum_of(g, h)", "g", PAIRS),
        (heads.head_and_pole, "sum_of(g, h)", "h", PAIRS),
        (heads.head_and_pole, "h), path)", "h), path[1:])", PAIRS),
        (mutation.g_before, "negated(column)", "column", PAIRS),
        (routes.if_normal, "in reversed(factors)", "in factors", BESIDE),
        (routes.if_normal, "else mirror(found.value)", "else found.value", BESIDE),
        (routes.parts_of_socle, "factors[::-1]", "factors", PAIRS),
    ],
    "normal-sequence": [
        (routes._from_the_right, "- _beta(", "- 0 * _beta(", NORMAL),
        (routes._from_the_right, "- _beta(", "+ _beta(", NORMAL),
        (routes._from_the_right, "if with_head.value", "if 0", NORMAL),
        (routes._from_the_right, "!= total", "!= 0", NORMAL),
        (routes._from_the_right, "p.value * n", "p.value", NORMAL),
        (routes._from_the_right, "top = multiply(top, block)", "top = found.value", NORMAL),
        (
            routes._from_the_right,
            "and not reach(ring, block)",
            "and False",
            tests.test_a_factor_that_meets_no_block_of_the_head_must_still_be_real,
        ),
        (routes._beta, BELOW, "0", NORMAL),
        (routes._beta, ABOVE, "0", NORMAL),
        (routes._beta, "u * (", "(", NORMAL),
        (routes._beta, "cartan.symmetrizer", "[1] * cartan.rank", NORMAL_B2),
    ],
    "homomorphisms-at-a-value": [
        (head_by_maps.at_rational_q, "values()) == 1", "values()) >= 1", TWICE),
        (head_by_maps.at_rational_q, "upper == dict.fromkeys(lower, 1)", "True", TWICE),
        (head_by_maps.at_rational_q, "upper == dict.fromkeys(lower, 1)", "False", AT_A_VALUE),
        (head_by_maps.simple_quotients, "[left, right])\n", "[right, left])\n", AT_A_VALUE),
        (head_by_maps.simple_quotients, "range(start + 1, end)", "[start + 1]", AT_A_VALUE),
        (head_by_maps.simple_quotients, "left or right", "left", AT_A_VALUE),
    ],
    "heads-apart": [
        (routes.multiplied, "for part in answers)", "for part in answers[:1])", APART),
        (routes.multiplied, "part.value for", "dict([max(part.value.items())]) for", APART),
        (routes.parts_of_head, "ring, part)", "ring, part[::-1])", APART),
        (routes.if_apart, "all(len", "any(len", APART),
        (routes.if_apart, "== 1", "<= 3", APART),
    ],
    "folding-poles": [
        (poles.denominator, "range(ring.affine.order)", "[0]", ORDER_2),
        (poles._turned, "(s + turn)", "s", ORDER_2),
        (poles._turned, "(s + turn)", "(s - turn)", ORDER_3),
        (zeros.named_zeros, "angle + Fraction(turn, order)", "angle", ORDER_2),
    ],
    "d-one-reachable": [
        (proofs._d_from, "n * f.get(vertex, 0)", "f.get(vertex, 0)", BESIDE),
        (proofs._d_from, "n * f.get(vertex, 0)", "n * (vertex in f)", BESIDE_A_SQUARE),
        (proofs._d_from, ".after(path).f", ".f", BESIDE_A3),
        (proofs._d_from, "mutate_g(powers, vertex, column)", "pass", BESIDE),
        (mutation.mutated_f, "negative + value", "negative", BESIDE),
        (mutation.mutated_f, "+ max(-value, 0)", "", BESIDE),
        (mutation.mutated_f, "max(negative + value, positive)", "positive", BESIDE),
        (mutation.mutated_f, "max(negative + value, positive)", "negative + value", BESIDE),
    ],
    "kronecker": [
        (proofs.replay, "== -2", "in (-1, -2)", REAL),
        (proofs.replay, "== -2", "in (2, -2)", RAY),
        (proofs.replay, ON_THE_RAY, "g.get(j, 0) >= -g.get(k, 0) > 0", RAY),
        (proofs.replay, ON_THE_RAY, "-g.get(k, 0) >= g.get(j, 0) > 0", RAY),
        (proofs.replay, ON_THE_RAY, "g.get(j, 0) == -g.get(k, 0) >= 0", RAY),
        (proofs.replay, ON_THE_RAY, "g.get(j, 0) == -g.get(k, 0) != 0", RAY),
    ],
    "components": [
        (mutation.components, "members += [", "_ = [", PIECES),
        (primes.constituents, "left.subtract(g)", "left.subtract(component.g)", PIECES),
        (primes._least_exponents, "else -top.get(j, 0)", "else 0", PIECES),
        (primes._least_exponents, "if j in rising else", "if True else", PIECES),
        (primes._least_exponents, "if j in rising else", "if False else", PIECES),
        (primes._least_exponents, "in falling & rising", "in ()", PIECES),
        (primes._least_exponents, "== component.f", "is not None", PIECES_A3),
        (
            values.Evaluation._of_polynomials,
            "[*factors,",
            "[*factors[:1],",
            tests.test_two_kronecker_components_give_the_dimension,
        ),
        (values.Evaluation._of_polynomials, "powers.subtract(denominator)", "pass", CHEBYSHEV),
    ],
    "kronecker-component": [
        (polynomials._chebyshev, "[1 + y[k] + y[k] * y[j],", "[y[k] + y[k] * y[j],", CHEBYSHEV),
        (polynomials._chebyshev, "1 + y[k] +", "1 + y[j] +", CHEBYSHEV),
        (polynomials._chebyshev, "+ y[k] * y[j], old]", ", old]", CHEBYSHEV),
        (polynomials._chebyshev, "older]), -1)", "older]), 1)", CHEBYSHEV),
        (polynomials._chebyshev, "[y[k] * y[j], older]", "[0 * y[j], older]", CHEBYSHEV),
        (polynomials._chebyshev, "[y[k] * y[j], older]", "[2 * y[k] * y[j], older]", CHEBYSHEV),
        (polynomials._chebyshev, "range(component.f[k])", "range(1)", CHEBYSHEV),
        # Any two of B, g and f fix the third, so two are left out at once.
        (polynomials.Component.is_wild.fget, SHAPE, "self.columns[k][j] != -2", AROUND),
    ],
    "two-factors": [
        (cutting.vertex_to_cut, "n == 1", "n <= 2", CUTS),
        (cutting.two_factors, "sum_of(module.g, {k: 1})", "module.g", CUTS),
        (cutting.two_factors, "last = sum_of(first,", "last = sum_of(module.g,", CUTS),
        (cutting.two_factors, "seed.columns, module.f)", "seed.columns, {k: 1})", CUTS),
        (
            cutting.two_factors,
            "negated(g_before(negated(last), seed.path))",
            "g_before(last, seed.path)",
            CUTS,
        ),
        (cutting.two_factors, "negated(lower)", "{}", CUTS),
        (values.Evaluation._value, "sum(upper, lower)", "sum(upper, upper)", VALUES),
        (values.Evaluation._value, "lower), values[k])", "lower), 1)", VALUES),
    ],
    "signs": [
        (signs._meet_opposite_signs, "< 0", "<= 0", SIGNS),
        (signs._meet_opposite_signs, "< 0", "!= 0", SIGNS),
        (signs._meet_opposite_signs, "mutate_g(g, k, column)", "pass", SIGNS),
        (signs._meet_opposite_signs, "mutate_g(h, k, column)", "pass", SIGNS),
        (signs._equations, "abs(b) * forms[k]", "2 * abs(b) * forms[k]", SPLITS),
        (signs._equations, "abs(b) * forms[k]", "b * forms[k]", SPLITS),
        (signs._equations, "forms[k] = -forms[k]", "pass", SPLITS),
        (signs.passing_splits, "gcd(*g.values()) == 1 and", "", SPLITS),
        (signs.passing_splits, "== len(g) - 1", ">= len(g) - 2", SPLITS),
        (signs._solutions, "max(n, 0) + 1", "max(n, 1)", SPLITS_A3),
    ],
}

SPECTRUM = {
    name: partial(test_bethe.test_the_solutions_give_the_whole_spectrum, name, *case)
    for name, *case in test_bethe.SMALL[:6]
}
RING = {
    name: partial(test_bethe.test_a_solution_gives_one_eigenvector_of_both_matrices, name, *case)
    for name, *case in test_bethe.RINGS[:3]
}
# These formulas are quoted, and their conventions are ours.
OF_THE_BETHE_ANSATZ = [
    (BetheAnsatz.equations, "self._twist[i]", "1 / self._twist[i]", SPECTRUM["A1"]),
    (BetheAnsatz._scatter, "2 * sizes[i]", "sizes[i]", SPECTRUM["A1"]),
    (BetheAnsatz._scatter, "w, -v", "w, v", SPECTRUM["A2^(2)"]),
    (BetheAnsatz._scatter, "self._nodes.has_special_node", "False", SPECTRUM["A2^(2)"]),
    (BetheAnsatz._scatter, "max(sizes[i], sizes[j])", "sizes[i]", SPECTRUM["C2"]),
    (BetheAnsatz._scatter, "w ** (d // own)", "w", SPECTRUM["D3^(2)"]),
    (BetheAnsatz._scatter, "v ** (d // others)", "v", SPECTRUM["D4^(3)"]),
    (BetheAnsatz._phi, "u ** self._affine.power(i)", "u", SPECTRUM["D3^(2)"]),
    (BetheAnsatz.eigenvalue_term, "u ** self._affine.power(i)", "u", SPECTRUM["D3^(2)"]),
    (BetheAnsatz.eigenvalue_term, "self._twist[i] ** count", "1", SPECTRUM["A2"]),
    (BetheAnsatz.eigenvalue_term, "-e * count", "e * count", SPECTRUM["A1"]),
    (BetheAnsatz.eigenvalue_term, "b / a", "b", SPECTRUM["A2^(2)"]),
]
BREAKS["energy"] = [
    (BetheAnsatz.energy, "-self._affine.power(i)", "-1", RING["D3^(2)"]),
    (BetheAnsatz.energy, "factors[-1][2]", "first", RING["A1"]),
    (BetheAnsatz.energy, "q**2 - 1", "q ** (2 * self._sizes[i]) - 1", RING["C2"]),
    (BetheAnsatz.energy, "low - 1", "low", RING["A1"]),
]
SMALLEST = partial(
    test_minimal_affinizations.test_no_other_placing_of_the_strings_is_as_small, "B2", (2, 1), 14
)
BREAKS["minimal-spacing"] = [
    (minimal_monomial, "r[i] * weight[i]", "weight[i]", SMALLEST),
    (minimal_monomial, "r[j] * weight[j]", "weight[j]", SMALLEST),
    (minimal_monomial, "r[i] * cartan.matrix[i][j]", "cartan.matrix[i][j]", SMALLEST),
    (minimal_monomial, "matrix[i][j]", "matrix[j][i]", SMALLEST),
    (line_of_nodes, " and not weight[i]", "", partial(SMALLEST.func, "D4", (1, 0, 0, 2), 10)),
    (minimal_monomial, "r[j] * (weight[j] - 1)", "weight[j] - 1", SMALLEST),
    (
        minimal_monomial,
        "dropwhile(lambda node: not",
        "filter(lambda node:",
        partial(SMALLEST.func, "C3", (1, 0, 1), 12),
    ),
]
OWN_ALGEBRA = partial(
    test_subdiagrams.test_a_twisted_subdiagram_has_the_character_of_its_own_algebra,
    *test_subdiagrams.TWISTED[0],
)
EXTREMAL = test_weyl_group.test_the_extremal_monomials_are_those_of_the_character
BREAKS["folding-nodes"] = [
    (AffineType.above, "self.orbits[i]", "self.orbits[i][:1]", OWN_ALGEBRA),
    (AffineType.above, "self.orbits[i]", "[i]", OWN_ALGEBRA),
    (
        braids.after_step,
        "(*orbit, orbit[0]) if",
        "orbit if",
        partial(EXTREMAL, "A4^(2)", mono("1_0 2_3@1/2")),
    ),
    (braids.after_step, "else orbit:", "else orbit[:1]:", partial(EXTREMAL, "D4^(3)", "1_0")),
    (braids.after_step, "if are_neighbours", "if True", partial(EXTREMAL, "D4^(3)", "1_0")),
]
OTHER_RULES = {"bethe": OF_THE_BETHE_ANSATZ}
PASSED = set()


def test_every_deduction_is_broken():
    assert set(BREAKS) == {key for key, ground in CATALOGUE.items() if ground.status == "deduction"}


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("function", "old", "new", "test"),
    [
        pytest.param(*row, id=f"{key}-{number}")
        for key, rows in (BREAKS | OTHER_RULES).items()
        for number, row in enumerate(rows)
    ],
)
def test_a_broken_term_is_noticed(function, old, new, test, monkeypatch):
    def run():
        with pytest.MonkeyPatch.context() as own:
            test(*[own] * ("monkeypatch" in inspect.signature(test).parameters))

    if test not in PASSED:  # or it could fail for another reason
        run()
        PASSED.add(test)
    function = inspect.unwrap(function)
    source = textwrap.dedent(inspect.getsource(function))
    assert source.count(old) == 1
    constants = compile(source.replace(old, new), "<broken>", "exec").co_consts
    (code,) = (constant for constant in constants if isinstance(constant, CodeType))
    monkeypatch.setattr(function, "__code__", code)
    with pytest.raises((AssertionError, QCharError, pytest.fail.Exception)):
        run()
