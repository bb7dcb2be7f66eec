"""The routes through the smallest seed, against the reference data and against characters."""

import warnings

import pytest

from qchar_sym import ConjectureWarning, QCharError, QuantumAffineAlgebra, TooLargeError, q
from qchar_sym.engine.cluster import proofs, search
from qchar_sym.engine.cluster.first_f_vector import highest_monomial, lowest_monomial
from qchar_sym.engine.cluster.window import Window
from qchar_sym.engine.routes import question as asking
from qchar_sym.engine.smallest import seed as seeds
from qchar_sym.engine.smallest import values
from qchar_sym.engine.smallest.polynomials import components_of
from tests.helpers.seeded import seeded_monomials, seeded_twisted
from tests.helpers.support import BUILT, WILD, cases, conjectural, keyed

pytestmark = pytest.mark.usefixtures("unproved")

LARGE_D4 = "1_2 1_10 1_16 2_7 2_11 2_13 3_6 3_8 3_14 3_16 4_6^2"
SMALL_WILD = "E6", "1_6 4_6 4_12"
UNCUT = "E6", "1_6^2 4_6^2 4_12^2"  # f is even, so it is nowhere 1


def module(name, highest, **options):
    return QuantumAffineAlgebra(name, **options).simple_module(highest)


def keys(V, question, *arguments):
    return {ground.key for ground in V.justify(question, *arguments).grounds}


@pytest.fixture
def hasty(monkeypatch):
    """The proved route gets no first turn, so that small modules take the seed too."""
    monkeypatch.setattr(asking, "SHORT_TURN", 0)


@pytest.mark.quick_cases(4)
@cases("imaginary")
@conjectural
@pytest.mark.usefixtures("hasty")
def test_imaginary_modules_of_the_reference(case):
    V = module(case["type"], case["highest"])
    assert V.dimension() == V.dimension("cluster") == case["dimension"]
    assert V.prime_factors() == keyed(case["primes"])
    assert V.is_prime("cluster") == (sum(case["primes"].values()) == 1)
    assert ("wild-component" in keys(V, "dimension", "cluster")) == case["wild"]
    assert "wild-component" not in keys(V, "dimension") | keys(V, "prime_factors")
    seed = seeds.smallest_seed(V._framed.ring, V._framed.character.top)
    assert sum(seed.modules[0].f.values()) <= sum(case["f"]) + case["wild"]


@pytest.mark.slow
@pytest.mark.parametrize("case", BUILT["products"], ids=lambda c: c["left"])
def test_products_of_the_reference(case):
    L = QuantumAffineAlgebra(case["type"]).simple_module
    V, W = L(case["left"]), L(case["right"])
    assert (V * W).composition_factors() == keyed(case["factors"])
    with warnings.catch_warnings(action="ignore", category=ConjectureWarning):
        assert (W * V).composition_factors("cluster") == keyed(case["factors"])


@pytest.mark.slow
def test_a_product_whose_variables_swell_on_the_way():
    L = QuantumAffineAlgebra("E8").simple_module
    P = L("2_3 6_-4 7_-3^2") * L("3_-9 7_-9^2 7_3")
    factors = P.composition_factors()
    assert len(factors) == 65
    assert sum(n * L(m).dimension() for m, n in factors.items()) == P.dimension()


def test_sums_multiply_in_the_smallest_seed():
    case = next(case for case in BUILT["products"] if case["type"] == "A6")
    V, W = module("A6", case["left"]), module("A6", case["right"])
    total = V * (W + 0)
    assert total.composition_factors() == keyed(case["factors"])
    assert "kronecker-component" in keys(total, "composition_factors")


def test_the_default_deduces_only_where_the_proved_route_is_slow():
    small, large = module("D4", "2_0 2_4"), module("D4", LARGE_D4)
    for question in ("dimension", "decompose", "is_prime", "prime_factors"):
        assert small.justify(question).status == "theorem"
        assert small.justify(question, "cluster").status == "deduction"
        assert large.justify(question).status == "deduction"
    assert "kronecker-component" in keys(large, "dimension")
    dimension = large.algebra.root_system.dimension
    assert large.dimension() == sum(n * dimension(w) for w, n in large.decompose().items())


def test_only_the_method_cluster_uses_the_conjecture():
    V = module(*SMALL_WILD)
    with pytest.warns(ConjectureWarning, match="this project's conjecture"):
        assert V.dimension("cluster") == V.dimension("kazhdan-lusztig")
    with pytest.warns(ConjectureWarning, match="this project's conjecture"):
        assert V.decompose("cluster") == V.decompose("kazhdan-lusztig")
    assert V.justify("weight_multiplicity", V.highest_weight, "cluster").status == "conjecture"
    assert V.justify("dimension", "kazhdan-lusztig").status == "theorem"
    assert V.is_prime("cluster")  # the signs suffice, so this does not warn
    assert "signs" in keys(V, "is_prime", "cluster")


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", WILD)
@conjectural
@pytest.mark.usefixtures("hasty")
def test_cutting_against_characters(name):
    for highest in WILD[name][1:3]:
        V = module(name, highest)
        V.certificate()  # or the proved route would take turns with the search
        assert V.dimension() == V.dimension("kazhdan-lusztig")
        assert "two-factors" in keys(V, "dimension")


@pytest.mark.parametrize(
    ("name", "highest"),
    [
        ("A3", "1_4 2_1 2_7 3_4"),
        ("B3", "2_0 2_8 3_3 3_5"),
        ("C3", "1_4^2 2_1 2_7"),
        ("D4", "2_0^2 2_4^2"),
        ("G2", "1_0 1_2 1_8 1_10"),
    ],
)
@conjectural
def test_weights_of_imaginary_modules_against_counting(name, highest):
    V = module(name, highest)
    assert "kronecker-component" in keys(V, "decompose", "cluster")
    assert V.decompose("cluster") == V.decompose("character")
    weight = list(V.decompose())[-1]
    assert V.weight_multiplicity(weight, "cluster") == V.weight_multiplicity(weight, "character")


@pytest.mark.parametrize("name", ["A3", "B3", "C3", "D4", "F4", "G2"])
def test_the_lowest_monomial_of_a_truncation_gives_back_the_highest(name):
    U = QuantumAffineAlgebra(name)
    for text in seeded_monomials(name, 6, 14, 10):
        top, effort = U.simple_module(text)._framed.character.top, U._ring.engine.effort
        window = Window.around(U._ring.cartan, top)
        assert highest_monomial(window, lowest_monomial(window, top, effort), effort) == top


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "factors", "last"),
    [("A3", 3, 8), ("C3", 2, 9), ("G2", 3, 14), ("B3", 3, 14), ("D4", 3, 8), ("F4", 2, 12)],
)
@conjectural
def test_products_against_characters(name, factors, last):
    L = QuantumAffineAlgebra(name).simple_module
    drawn = [L(text) for text in seeded_monomials(name, factors, last, 12)]
    products = [V * W for V, W in zip(drawn[::2], drawn[1::2], strict=True)]
    products += [drawn[0] ** 2 * drawn[1], L("1_0") * L("1_1 1_100") * L("1_2 1_102") * L("1")]
    for P in products:
        assert list(P.composition_factors("cluster").items()) == list(
            P.composition_factors("character").items()
        )
    assert sum(len(P.composition_factors()) for P in products) > len(products) + 4


def test_a_product_of_reachable_factors_needs_no_conjecture_in_f4():
    P = module("F4", "4_0") * module("F4", "4_8")
    assert keys(P, "composition_factors", "cluster") == {"exchange", "cluster-monomials"}
    assert P.composition_factors("cluster") == P.composition_factors("character")


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", ["A4^(2)", "D4^(2)", "D4^(3)"])
@conjectural
def test_twisted_types(name):
    drawn = seeded_twisted(name, 5, 9, 150)
    V = next(V for V in drawn if not V.is_real())
    assert V.dimension("cluster") == V.dimension("kazhdan-lusztig")
    assert V.prime_factors("cluster") == V.prime_factors("character")
    P = V * V.algebra.fundamental_module(1)
    assert P.composition_factors("cluster") == P.composition_factors("character")
    folding = "folding-exceptional" if name == "D4^(3)" else "folding-classical"
    for X, question in ((V, "dimension"), (V, "is_prime"), (P, "composition_factors")):
        found = keys(X, question, "cluster")  # beside a conjecture, no theorem is named
        assert folding in found or (name != "D4^(3)" and "wild-component" in found)


@pytest.mark.parametrize(
    ("name", "left", "right", "is_simple", "ground"),
    [
        ("D4", "2_0 2_4", "2_2 2_6", False, "signs"),
        ("D4", "2_0 2_4", "2_10 2_14", False, "signs"),
        ("D4", "2_0 2_4", "2_0 2_4 3_5", False, "kronecker-component"),  # on the same ray
        ("A5", "1_4 2_1 2_7 3_4", "1_16 2_13 2_19 3_16", True, "components"),
    ],
)
@pytest.mark.usefixtures("hasty")
def test_two_imaginary_modules_against_characters(name, left, right, is_simple, ground):
    P = module(name, left) * module(name, right)
    assert P.is_simple() == P.is_simple("character") == is_simple
    assert ground in keys(P, "is_simple")


@pytest.mark.slow
def test_opposite_signs_settle_a_large_pair():
    V = module("D4", LARGE_D4)
    P = V * V.algebra.shift(V, q**2)
    assert (P.is_simple(), P.justify("is_simple").status) == (False, "deduction")
    assert "signs" in keys(P, "is_simple")


@pytest.mark.parametrize("may_conjecture", [False, True])
@pytest.mark.usefixtures("hasty")
@conjectural
def test_a_seed_that_is_not_smallest_hides_no_factor(monkeypatch, may_conjecture):
    """Then a wild component can be a product, which the signs cannot rule out."""
    monkeypatch.setattr(seeds, "descend", lambda *_: ())
    monkeypatch.setattr(seeds, "prove", lambda *_: None)
    for highest in ("2_0 2_4 3_5", "2_0 2_4 1_1 1_3", "2_0^2 2_4^2"):
        V = module("D4", highest)
        seed = seeds.smallest_seed(V._framed.ring, V._framed.character.top)
        assert all(part.is_wild for part in components_of(seed.columns, seed.modules[0]))
        method = "cluster" if may_conjecture else "auto"
        assert V.prime_factors(method) == V.prime_factors("character")
        assert "components" in keys(V, "prime_factors", method)


@pytest.mark.slow
def test_the_default_says_once_what_would_be_quicker(monkeypatch):
    monkeypatch.setattr(asking, "LONG_WAIT", 0)
    U = QuantumAffineAlgebra(UNCUT[0])
    V = U.simple_module(UNCUT[1])
    with pytest.warns(UserWarning, match="may take long.*method='cluster'") as caught:
        assert [U._ring.engine.effort.attempt(200_000, V.dimension) for _ in "12"] == [None] * 2
    assert len(caught) == 1


@pytest.mark.usefixtures("hasty")
def test_only_a_wild_module_gets_that_advice(monkeypatch):
    monkeypatch.setattr(asking, "LONG_WAIT", 0)
    with warnings.catch_warnings(action="error"):
        module("D4", LARGE_D4).dimension()
    with pytest.warns(UserWarning, match="method='cluster'"):
        module("E6", "1_2 2_9 4_2 4_8").dimension()


@pytest.mark.slow
def test_a_product_that_is_large_in_every_seed_comes_from_characters():
    P = module("E8", "4_0") * module("E8", "4_10")
    assert P.justify("composition_factors").status == "theorem"
    dimensions = (
        n * P.algebra.simple_module(m).dimension() for m, n in P.composition_factors().items()
    )
    assert sum(dimensions) == 26994988264**2


def test_a_refusal_names_the_method_cluster():
    with pytest.raises(TooLargeError, match=r"budget.*Also, .*method='cluster'"):
        module(*UNCUT, memory_limit=300_000).dimension()


def test_a_seed_that_is_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(values, "_MOST_VERTICES", 3)
    with pytest.raises(TooLargeError, match="have 7 vertices, and the limit is 3"):
        module(*SMALL_WILD).dimension("cluster")


def test_longer_searches_take_turns_with_the_square(monkeypatch):
    monkeypatch.setattr(asking, "LONG_WAIT", 0)
    monkeypatch.setattr(search, "MAX_PLATEAU_STEPS", 40)
    V = module("E7", "4_0 4_8")
    assert V.certificate() is None
    with pytest.warns(UserWarning, match="has not decided whether the module is real"):
        assert not V.is_real()
    assert V.certificate().verify()


def test_the_square_decides_if_no_search_does(monkeypatch):
    monkeypatch.setattr(proofs, "search", lambda *_: None)
    V = module("D4", "2_0 2_4 2_6^2")
    assert (V.is_real(), V.justify("is_real").status) == (False, "theorem")


@pytest.mark.slow
def test_the_command_takes_the_method(qchar):
    shown = qchar(*SMALL_WILD, "--method", "cluster", "--prime", "--brief")
    assert "dimension: 290140461\n" in shown.out
    assert "prime: yes\njustification: conjecture: the polynomial of a wild" in shown.out
    assert "this project's conjecture" in shown.err
    assert "1 x L(2_1)" in qchar("A2", "1_0", "1_2", "--method", "cluster").out


def test_advice_reaches_the_user_of_the_command_at_once(qchar, monkeypatch):
    monkeypatch.setattr(asking, "LONG_WAIT", 0)
    shown = qchar(*UNCUT, "--memory-limit", "300K", status=2)
    assert shown.err.startswith("qchar: note: this may take long")
    assert shown.err.count("--method cluster") >= 2


def test_a_survey_takes_the_method(survey):
    U, fields = QuantumAffineAlgebra("E6"), "dimension,prime"
    wild, real = survey([SMALL_WILD[1], "1_0"], U, fields=fields, method="cluster")
    assert (wild["dimension"], wild["prime"], wild["conjectural"]) == (290140461, True, True)
    assert (real["dimension"], real["conjectural"]) == (27, False)
    with pytest.raises(QCharError, match="method is one of 'auto', 'character'"):
        survey(["1_0"], U, method="quick")


def test_the_grounds_of_a_record_do_not_depend_on_earlier_lines(survey):
    found = survey(
        ["1_0 3_2 3_6 4_9 4_11 5_2^2 5_6"] * 4, QuantumAffineAlgebra("A5"), fields="prime"
    )
    assert len({record["justification"] for record in found}) == 1
    assert found[0]["justification"].startswith("deduction")


@pytest.mark.usefixtures("hasty")
def test_a_record_with_the_character_takes_no_deduction(survey):
    (record,) = survey(["2_0 2_4 2_6^2"], QuantumAffineAlgebra("D4"))
    assert record["justification"].startswith("theorem")
