"""The construction as the ground truth of characters, and as the proof of conjectured ones."""

import gc
import json
import pickle
import warnings
from collections import Counter

import pytest
import sympy

from qchar_sym import ConjectureWarning, QCharError, QuantumAffineAlgebra, TooLargeError, t
from qchar_sym.engine.construction import dominant, row_reduction
from qchar_sym.engine.construction.graded import GradedModel
from qchar_sym.engine.construction.spaces import LowerSet, Packing
from qchar_sym.engine.ring.kazhdan_lusztig import KazhdanLusztig
from qchar_sym.engine.routes import proving
from tests.helpers import twisted
from tests.helpers.built import as_sum, built_character, graded_character
from tests.helpers.seeded import seeded_monomials, seeded_twisted
from tests.helpers.support import (
    COUNTEREXAMPLE,
    HARD_F4,
    IMAGINARY_G2,
    REFERENCE,
    cases,
    conjectural,
    digest,
    keyed,
    mono,
    polynomial,
    warns_of_conjecture,
)

# The number of factors, and the last exponent of q.
FAMILIES = {
    **{"A1": (7, 6), "A3": (6, 8), "B2": (5, 12), "B3": (4, 14), "C3": (4, 10), "D4": (4, 8)},
    **{"G2": (4, 14), "D5": (3, 10), "E6": (3, 8), "E7": (2, 10), "E8": (2, 10), "F4": (2, 14)},
}
TWISTED = {"A2^(2)": 5, "A4^(2)": 3, "A5^(2)": 3, "D4^(2)": 3, "D4^(3)": 3, "E6^(2)": 3}


def simple(name, highest, **options):
    return QuantumAffineAlgebra(name, **options).simple_module(highest)


def keys(justification):
    return [ground.key for ground in justification.grounds]


def by_size(found, limit):
    return [
        pytest.param(
            case,
            id=f"{case['type']}|{case['highest']}",
            marks=[pytest.mark.slow] * (case["dimension"] > limit),
        )
        for case in found
    ]


@pytest.mark.quick_cases(6)
@pytest.mark.parametrize("case", by_size(REFERENCE["simple"], 450))
def test_the_construction_regenerates_the_reference_characters(case):
    terms = built_character(simple(case["type"], case["highest"]))
    assert (sum(terms.values()), len(terms)) == (case["dimension"], case["terms"])
    assert digest(as_sum(terms)) == case["digest"]
    assert {m: n for m, n in terms.items() if sympy.denom(m) == 1} == keyed(case["dominant"])
    assert terms == keyed(case.get("character", {})) or "character" not in case


@pytest.mark.quick_cases(3)
@cases("qt")
def test_the_degrees_regenerate_the_reference_coefficients_in_t(case):
    terms = graded_character(simple(case["type"], case["highest"]))
    expected = {mono(m): polynomial(p) for m, p in case["coefficients_other_than_1"].items()}
    assert {m: value for m, value in terms.items() if value != 1} == expected


@pytest.mark.quick_cases(4)
@pytest.mark.parametrize("case", by_size(twisted.CASES, 150))
def test_the_construction_regenerates_the_twisted_reference(case):
    def table(field):
        return {twisted.mono(m): n for m, n in case[field].items()}

    V = simple(case["type"], twisted.mono(case["highest"]))
    terms = built_character(V)
    assert (sum(terms.values()), len(terms)) == (case["dimension"], case["monomials"])
    assert V.dominant_monomials("construction") == table("dominant")
    assert "character" not in case or terms == table("character")


def compare_dominant_monomials(modules):
    """Returns how many of the modules were not special."""
    hard = 0
    for V in modules:
        expected = V.dominant_monomials()
        assert V.dominant_monomials("construction") == expected, V
        hard += len(expected) > 1
    return hard


@conjectural
@pytest.mark.parametrize("count", [4, pytest.param(25, marks=pytest.mark.slow)])
def test_kazhdan_lusztig_against_the_construction(count):
    hard = {
        name: compare_dominant_monomials(
            simple(name, m) for m in seeded_monomials(name, *size, count, seed=count)
        )
        for name, size in FAMILIES.items()
    }
    assert sum(hard.values()) >= 3 * count
    assert count < 25 or all(hard.values()), hard


@conjectural
@pytest.mark.parametrize("count", [4, pytest.param(25, marks=pytest.mark.slow)])
def test_folding_against_the_construction(count):
    hard = {
        name: compare_dominant_monomials(seeded_twisted(name, factors, 8, count))
        for name, factors in TWISTED.items()
    }
    assert sum(hard.values()) >= count
    assert count < 25 or all(hard.values()), hard


@pytest.mark.quick_cases(1)
@conjectural
@pytest.mark.parametrize("name", ["A1", "A2", "B2", "C2", "G2", "A3", "B3", "C3", "D4"])
def test_the_degrees_give_the_qt_character(name):
    factors = {"A1": 5, "A2": 3}.get(name, 2)
    drawn = [simple(name, m) for m in seeded_monomials(name, factors, 4, 5)]
    characters = [V.qt_character() for V in drawn]
    assert characters == [as_sum(graded_character(V)).expand() for V in drawn]
    assert any(chi.has(t) for chi in characters)


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "highest"),
    [("A1", "1_0^3 1_2^2"), ("B2", "1_0 2_1 2_5"), ("G2", "1_0^2 1_2"), ("C3", "2_1 3_0")],
)
def test_the_graded_model_has_the_dimensions_of_the_quantum_one(name, highest):
    V = simple(name, highest)
    for value in (None, 2, sympy.Rational(-2, 3)):
        assert Counter(V.representation(value).basis) == built_character(V)


def test_the_method_needs_no_kazhdan_lusztig_algorithm(monkeypatch):
    monkeypatch.setattr(KazhdanLusztig, "_times_last", None)
    U = QuantumAffineAlgebra("C3")
    V = U.simple_module(COUNTEREXAMPLE)
    assert V.dominant_monomials(method="construction")[mono("2_-1 2_1")] == 1
    assert U.dimension(U.q_character(COUNTEREXAMPLE, method="construction")) == 896
    assert keys(V.justify("q_character", "construction")) == ["construction"]


def test_the_method_takes_products_sums_and_unrelated_parameters():
    L = QuantumAffineAlgebra("A2").simple_module
    for V in (L("1_0^2 2_3") * L("1_2"), L("1_0^2 2_3 Y_{1,a} 1_1") - 2 * L("1_5^2 2_8"), L("1")):
        assert V.q_character("construction") == V.q_character()


def test_a_lower_set_compares_every_count():
    packing = Packing()
    lower = LowerSet(packing, [packing.packed(v) for v in ({"x": 2, "y": 1}, {"y": 3})])
    inside = {
        (x, y, z)
        for x in range(4)
        for y in range(5)
        for z in range(2)
        if packing.packed({"x": x, "y": y, "z": z}) in lower
    }
    assert inside == {(x, y, 0) for x in range(3) for y in range(2)} | {(0, 2, 0), (0, 3, 0)}


@pytest.mark.quick_cases(1)
@cases("proved")
def test_conjectured_characters_are_deduced_by_default_and_proved_on_request(case):
    V = simple(case["type"], case["highest"])
    assert V.dominant_monomials() == keyed(case["dominant"])  # a warning would be an error
    assert (V.justification.status, keys(V.justification)) == ("deduction", ["graded-model"])
    assert V.dominant_monomials("construction") == keyed(case["dominant"])
    assert (V.justification.status, keys(V.justification)) == ("theorem", ["construction"])


def test_the_method_does_without_the_graded_model(monkeypatch):
    monkeypatch.setattr(GradedModel, "__init__", None)
    assert sum(simple("G2", IMAGINARY_G2).dominant_monomials("construction").values()) > 1


def test_a_hopeless_attempt_builds_nothing(monkeypatch):
    monkeypatch.setattr(dominant, "dimensions", None)
    assert simple("F4", "2_2 3_13").justify("is_real").status == "conjecture"


@pytest.mark.slow
@pytest.mark.parametrize(("name", "factors", "last"), [("F4", 3, 24), ("F4", 4, 14)])
def test_no_attempt_is_given_up_that_would_have_succeeded(name, factors, last, monkeypatch):
    def statuses():
        return [simple(name, m).justification.status for m in drawn]

    monkeypatch.setattr(proving, "ALLOWANCE", 60_000)
    drawn = seeded_monomials(name, factors, last, 150)
    found = statuses()
    monkeypatch.setattr(dominant, "_LEAST_STEPS", 0)
    assert statuses() == found
    assert {"deduction", "conjecture"} <= set(found)


def test_every_answer_gains_from_the_proof(qchar):
    U = QuantumAffineAlgebra("G2")
    V = U.simple_module(IMAGINARY_G2)
    assert (V.dimension(), V.is_prime(), V.is_real()) == (965, True, False)
    assert keys(V.justify("is_real")) == ["kronecker", "graded-model"]
    assert V.certificate().verify()
    product = U.simple_module("1_0 1_2") * U.simple_module("1_8 1_10")
    assert product.composition_factors()[V.highest_monomial] == 1
    out, err = qchar("G2", IMAGINARY_G2, "--json")
    assert (json.loads(out)["conjectural"], err) == (False, "")


def test_only_a_result_that_would_warn_pays(monkeypatch):
    monkeypatch.setattr(proving, "_attempt", None)
    G2 = QuantumAffineAlgebra("G2").simple_module
    assert G2("1_0 1_8").dimension() == 42
    assert G2(IMAGINARY_G2).is_simple()
    assert G2(IMAGINARY_G2).composition_factors() == keyed({IMAGINARY_G2: 1})
    assert G2(IMAGINARY_G2).representation(2)._factors
    assert simple("D4", "2_0 2_4").is_prime()


@pytest.mark.usefixtures("unproved")
def test_a_remaining_warning_names_a_remedy_that_works(qchar):
    for name, highest in [("G2", IMAGINARY_G2), ("D4^(3)", "2_0 2_12")]:
        V = simple(name, highest)
        with pytest.warns(ConjectureWarning, match='method="construction"'):
            dimension = V.dimension()
        V.dominant_monomials(method="construction")
        assert V.dimension() == dimension
        assert V.algebra.simple_module(highest).justification.status == "theorem"
        assert qchar(name, highest, "--brief", "--method", "construction").err == ""


def test_a_certificate_verifies_whichever_side_could_build_the_module(monkeypatch):
    proved = pickle.dumps(simple("G2", IMAGINARY_G2).certificate())
    with monkeypatch.context() as patch, pytest.warns(ConjectureWarning):  # noqa: PT031
        patch.setattr(proving, "ALLOWANCE", 0)
        assert pickle.loads(proved).verify()
        conjectured = pickle.dumps(simple("G2", IMAGINARY_G2).certificate())
    assert pickle.loads(conjectured).verify()


@pytest.mark.slow
def test_a_hard_module_stays_a_conjecture():
    assert warns_of_conjecture(simple("F4", HARD_F4).is_special)


def test_the_outcome_does_not_depend_on_earlier_questions(monkeypatch):
    first, second = IMAGINARY_G2, "1_2 1_10 2_13 2_21"
    U = QuantumAffineAlgebra("G2")
    assert [U.simple_module(m).justification.status for m in (first, second)] == ["deduction"] * 2
    costs = [attempt.steps for attempt in U._ring.memo("attempts").values()]
    monkeypatch.setattr(proving, "ALLOWANCE", sum(costs) - 1)
    for L in (U.simple_module, QuantumAffineAlgebra("G2").simple_module):
        assert (L(first) * L(second)).justification.status == "conjecture"
        assert [L(m).justification.status for m in (second, first)] == ["deduction"] * 2


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("highest", [IMAGINARY_G2, "1_2 1_10 2_13 2_21", "1_16 2_5 2_13 2_23"])
def test_the_check_rejects_every_wrong_answer(highest):
    V = simple("G2", highest)
    ring, top = V._framed.ring, V._framed.character.top
    right = dominant.dominant_monomials(ring, top)
    assert dominant.confirms(ring, top, right)
    for monomial in dominant.targets_of(ring, top).keys() - {top}:
        for change in (1, -1):
            wrong = dict(Counter(right) + Counter({monomial: change}))
            assert dominant.confirms(ring, top, wrong) == (wrong == right)


@pytest.fixture
def wrong_algorithm(monkeypatch):
    """The Kazhdan-Lusztig algorithm forgets to subtract, on modules of four factors."""
    original = KazhdanLusztig.peel

    def peel(self, terms, share, simple=None):
        if simple is None and len(next(iter(terms))) == 4:
            return dict(terms), {}
        return original(self, terms, share, simple)

    monkeypatch.setattr(KazhdanLusztig, "peel", peel)


QUESTIONS = ["dominant_monomials", "dimension", "decompose", "standard_expansion", "is_prime"]


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("question", [*QUESTIONS, "weight_multiplicities", "number_of_monomials"])
def test_a_disagreement_is_an_error(question, request, monkeypatch):
    expected = simple("G2", IMAGINARY_G2).dominant_monomials()
    request.getfixturevalue("wrong_algorithm")
    with monkeypatch.context() as patch, warnings.catch_warnings(action="ignore"):
        patch.setattr(proving, "ALLOWANCE", 0)
        assert simple("G2", IMAGINARY_G2).dimension() != 965
    V = simple("G2", IMAGINARY_G2)
    for _ in ("before the module is built in full", "and after that"):
        with pytest.raises(QCharError, match=r"counterexample.*method='construction'"):
            getattr(V, question)()
        assert V.dominant_monomials("construction") == expected


def test_the_construction_keeps_to_the_budget():
    V = simple("A1", "1_0^14 1_2^4", memory_limit=10**6)
    assert len(V.dominant_monomials()) == 5
    with pytest.raises(TooLargeError, match="budget of 1,000,000 bytes"):
        V.dominant_monomials("construction")


@pytest.mark.slow
def test_an_interrupted_construction_leaves_nothing_broken(monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    V = simple("C3", COUNTEREXAMPLE)
    rho = V.representation(2)
    with monkeypatch.context() as patch:
        patch.setattr(row_reduction, "_fill_nilpotent_parts", interrupt)
        with pytest.raises(KeyboardInterrupt):
            rho.e(1)
    assert gc.isenabled()
    assert len(rho.basis) == 896
