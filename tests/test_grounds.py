"""What each answer says that it rests on. The expected grounds are those of the manual."""

import inspect
import pickle
import re
from functools import reduce
from operator import mul
from pathlib import Path

import pytest

from qchar_sym import QCharError, QuantumAffineAlgebra
from qchar_sym.batch.report import Report
from qchar_sym.engine.cluster import proofs
from qchar_sym.engine.routes import sizes
from qchar_sym.grounds import Ground, Justification, catalogue, saved
from qchar_sym.grounds.sources import SOURCES
from tests.helpers.released import SECOND, rows_of, unpickled
from tests.helpers.support import COUNTEREXAMPLE, IMAGINARY_G2, tensor, warns_of_conjecture

# Keys are saved in pickles, so these tables only ever grow.
OF_PRODUCTS = {
    "cyclic": "theorem",
    "pole-by-mutation": "deduction",
    "head-by-mutation": "deduction",
    "normal-sequence": "deduction",
    "heads-apart": "deduction",
    "folding-poles": "deduction",
    "r-matrix": "theorem",
    "homomorphisms": "theorem",
    "homomorphisms-at-a-value": "deduction",
    "generic-value": "conjecture",
    "leading-term": "theorem",
}
OF_SERIES = {"shifted-modules": "theorem", "graded-series": "deduction", "long-string": "deduction"}
OF_CHAINS = {"baxter-relations": "theorem", "bethe-vectors": "theorem"}
OF_CHAINS |= {"bethe-ansatz": "conjecture", "energy": "deduction"}
OF_EXPRESSIONS = {"screening": "theorem", "minimal-spacing": "deduction"}
OF_EXPRESSIONS |= {"restriction": "theorem", "extremal": "theorem", "folding-nodes": "deduction"}
OF_EXPRESSIONS |= {"quantum-ring": "theorem", "lambda": "theorem"}
STATUSES = (
    OF_PRODUCTS
    | OF_EXPRESSIONS
    | OF_CHAINS
    | OF_SERIES
    | {
        "definition": "theorem",
        "kr-special": "theorem",
        "special-product": "theorem",
        "kazhdan-lusztig-ade": "theorem",
        "kazhdan-lusztig-b": "theorem",
        "kazhdan-lusztig-bc": "theorem",
        "kazhdan-lusztig-reachable": "theorem",
        "kazhdan-lusztig-fg": "conjecture",
        "construction": "theorem",
        "graded-model": "deduction",
        "construction-disagrees": "theorem",
        "folding-kr": "theorem",
        "folding-classical": "theorem",
        "folding-reachable": "deduction",
        "folding-exceptional": "conjecture",
        "cluster-monomials": "theorem",
        "kronecker": "deduction",
        "d-both-reachable": "theorem",
        "d-one-reachable": "deduction",
        "apart": "theorem",
        "pairwise": "theorem",
        "q-system": "theorem",
        "fermionic": "theorem",
        "exchange": "theorem",
        "components": "deduction",
        "kronecker-component": "deduction",
        "two-factors": "deduction",
        "signs": "deduction",
        "wild-component": "conjecture",
    }
)
NEVER_SAVED_AS_TEXT = {"pairwise", "q-system", "fermionic", "exchange", *OF_PRODUCTS, *OF_SERIES}
NEVER_SAVED_AS_TEXT |= OF_CHAINS.keys() | OF_EXPRESSIONS.keys()
ADE, B, BC, FG = (f"kazhdan-lusztig-{types}" for types in ("ade", "b", "bc", "fg"))
KR, REACHABLE, CLUSTER = "kr-special", "kazhdan-lusztig-reachable", "cluster-monomials"
FOLDED_KR, FOLDED, UNFOLDED = "folding-kr", "folding-classical", "folding-exceptional"
PARENT, POLES = "folding-reachable", "folding-poles"


def keys(justification):
    return [ground.key for ground in justification.grounds]


def test_every_ground_keeps_its_key_and_its_status():
    assert {key: ground.status for key, ground in catalogue.CATALOGUE.items()} == STATUSES


def test_the_weakest_ground_comes_first_and_gives_the_status():
    mixed = Justification(map(catalogue.by_key, ["apart", "kronecker", "definition", "apart"]))
    assert (mixed.status, keys(mixed)) == ("deduction", ["kronecker", "apart"])
    assert mixed.startswith("deduction: a module on")
    weaker = Justification([*mixed.grounds, catalogue.FOLDING_CONJECTURE])
    assert (weaker.status, keys(weaker)) == ("conjecture", ["folding-exceptional", "kronecker"])


@pytest.mark.parametrize("key", sorted(STATUSES.keys() - NEVER_SAVED_AS_TEXT))
def test_a_saved_sentence_reads_back(key):
    assert keys(saved.from_text(str(catalogue.by_key(key)))) == [key]


def test_each_ground_has_a_line_with_its_full_references():
    first, second, third = tensor("E8", "4_0").justify("dimension").splitlines()
    assert first.startswith("theorem: Kirillov-Reshetikhin modules are special")
    assert 'T-systems", J. Reine Angew. Math. 596 (2006), 63-87, arXiv:math/0501202]' in second
    assert '[P. Di Francesco and R. Kedem, "Proof of the combinatorial' in third
    assert "arXiv:2101.07489" in tensor("B2", "1_0 2_5").justification
    assert "preprint" not in tensor("B2", "1_0 2_5").justification


def test_bibtex_has_each_paper_once():
    entries = tensor("E8", "4_0").justify("dimension").bibtex()
    assert re.findall(r"^@(\w+)\{(\w+),", entries, re.M) == [
        ("article", "Nak2"),
        ("article", "Her5"),
        ("article", "FM"),
        ("misc", "DFK"),
    ]
    assert "author = {Di Francesco, P. and Kedem, R.},\n" in entries
    assert "volume = {596},\n  year = {2006},\n  pages = {63--87}," in entries
    assert tensor("A1", "1_0").justify("representation").bibtex() == ""
    for source in SOURCES.values():
        assert source.bibtex.isascii()
        assert source.bibtex.count("{") == source.bibtex.count("}")
        assert re.search(r"year = \{(19|20)\d\d\}", source.bibtex) or source.label == "Her"


def test_the_short_form_is_ascii_and_names_each_paper():
    for ground in catalogue.CATALOGUE.values():
        assert str(ground).isascii()
        assert str(ground).count("arXiv:") == len(ground.papers)


def test_every_source_is_cited():
    root, package = Path(__file__).parents[1], Path(catalogue.__file__).parents[1]
    text = "".join(p.read_text() for p in [*root.glob("doc/*.rst"), *package.rglob("*.py")])
    cited = {paper.label for ground in catalogue.CATALOGUE.values() for paper in ground.papers}
    assert {label for label in SOURCES if f"[{label}]_" not in text} <= cited


def test_text_with_an_unknown_sentence_is_not_read_in_part():
    assert saved.from_text(f"deduction: something new; {catalogue.APART}") is None
    assert saved.from_text("") is None
    old = rows_of(SECOND / "survey-sheet.csv")[1]["justification"]
    assert keys(saved.from_text(old)) == ["kronecker", "kazhdan-lusztig-ade"]


def test_a_corrected_citation_invalidates_no_certificate(monkeypatch):
    new = pickle.dumps(QuantumAffineAlgebra("D4").simple_module("2_0 2_4").certificate())
    assert b"Nakajima" not in new
    corrected = Ground("kazhdan-lusztig-ade", "theorem", "other words (Nakajima, 2004)", "Nakajima")
    monkeypatch.setitem(catalogue.CATALOGUE, corrected.key, corrected)
    monkeypatch.setattr(catalogue, "SIMPLY_LACED", corrected)
    for certificate in (pickle.loads(new), unpickled(SECOND, "certificate-imaginary")):
        assert certificate.verify()
        assert certificate.justification.splitlines()[1] == "theorem: other words (Nakajima, 2004)"
        assert certificate.justification.status == "deduction"


@pytest.mark.usefixtures("unproved")
def test_a_certificate_with_a_ground_left_out_fails():
    with pytest.warns(match="Hernandez"):
        certificate = QuantumAffineAlgebra("G2").simple_module(IMAGINARY_G2).certificate()
    certificate.justification = Justification([catalogue.KRONECKER])
    assert not certificate.verify()


def route(name, text, question, expected, method=None):
    options = {"method": method} if method else {}
    return pytest.param(name, text, question, options, expected, id=f"{name}|{text}|{question}")


ROUTES = [
    # Each row of the manual's table of simple characters.
    route("A3", "1_0 2_3", "q_character", [ADE]),
    route("C3", COUNTEREXAMPLE, "q_character", [BC]),
    route("B2", "1_0 2_5", "dominant_monomials", [B]),
    route("F4", "2_0 2_4 1_100", "terms", [KR]),
    route("G2", "1_0 1_8", "is_thin", [REACHABLE]),
    route("G2", IMAGINARY_G2, "is_special", [FG]),
    route("G2", f"1_0*{IMAGINARY_G2}", "q_character", [FG]),
    route("D4^(3)", "1_0 1_2", "q_character", [KR, FOLDED_KR]),
    route("A2^(2)", "1_0 1_{-q^3}", "q_character", [ADE, FOLDED]),
    route("D4^(2)", "1_0 1_8", "q_character", [ADE, FOLDED]),
    route("E6^(2)", "1_0 1_8", "q_character", [PARENT, ADE]),
    route("D4^(3)", "1_0 1_6", "number_of_monomials", [PARENT, ADE]),
    route("D4^(3)", "2_0 2_12", "number_of_monomials", [UNFOLDED]),
    # The other ways to a character.
    route("C3", COUNTEREXAMPLE, "q_character", [CLUSTER], "cluster"),
    route("A2^(2)", "1_0 1_{-q^3}", "q_character", [CLUSTER, FOLDED], "cluster"),
    route("D4^(3)", "1_0 1_6", "dominant_monomials", [PARENT, CLUSTER], "cluster"),
    route("C3", COUNTEREXAMPLE, "q_character", [BC], "traceback"),
    route("A2", "1_0 2_3", "qt_character", [ADE]),
    # A twisted module is built only as far as its dominant monomials; the rest is the parent's.
    route("A2", "1_0 2_3", "q_character", ["construction"], "construction"),
    *(
        route("D4^(3)", "1_0 1_6", question, ["construction", FOLDED_KR], "construction")
        for question in ("q_character", "dominant_monomials", "is_prime")
    ),
    # Expansions. Those of a product need the characters of its composition factors too.
    route("G2", IMAGINARY_G2, "composition_factors", ["definition"]),
    route("A2", "1_0*2_3", "composition_factors", [KR, ADE]),
    route("G2", "1_0 1_2*1_8 1_10", "composition_factors", [FG]),
    route("D4^(3)", "1_0*1_6", "composition_factors", [PARENT, KR, ADE]),
    route("G2", "1_0 1_8", "standard_expansion", [REACHABLE]),
    route("G2", IMAGINARY_G2, "standard_expansion", [FG]),
    # Sizes: small, by formulas, and by counting on request.
    route("A2", "1_0 2_3", "dimension", [ADE]),
    route("A2", "1_0 2_3", "decompose", [ADE]),
    route("A2", "1_0 2_3", "weight_multiplicities", [ADE]),
    route("E8", "4_0", "dimension", [KR, "q-system", "fermionic"]),
    route(
        "A3",
        "2_0 2_4 2_8 2_12 2_16 2_20 2_24",
        "dimension",
        [ADE, "q-system", "fermionic", "exchange"],
    ),
    route("E7", "4_0 4_4", "dimension", [ADE, "q-system", "fermionic"]),
    route("E8", "4_0", "decompose", [KR, "fermionic"]),
    route("E8", "4_0^2", "weight_multiplicity", [ADE, "fermionic", "exchange"]),
    route("E6", "4_0 4_2", "character", [KR, "fermionic"]),
    route("E6", "4_0 4_2", "dimension", [KR], "character"),
    route("E6", "4_0", "decompose", [KR], "character"),
    route("E6^(2)", "3_0 3_4", "dimension", [KR, FOLDED_KR, "q-system", "fermionic"]),
    route("G2", IMAGINARY_G2, "dimension", [FG]),
    route("G2", IMAGINARY_G2, "decompose", [FG], "character"),
    route("D4^(3)", "1_0 1_6", "decompose", [PARENT, ADE]),
    route("D4^(3)", "1_0 1_6", "weight_multiplicities", [PARENT, ADE]),
    route("D4", "2_0*2_2", "graded_decomposition", [KR, "fermionic"]),
    # Real.
    route("F4", "2_0^2 4_16", "is_real", [CLUSTER]),
    route("D4", "2_0 2_4", "is_real", ["kronecker", ADE]),
    route("D4", "2_0 2_4 1_100", "is_real", ["kronecker", ADE]),
    route("D4", "2_0 1_100", "is_real", [CLUSTER, "pairwise"]),
    route("B3", "2_0 2_8 3_3 3_5", "is_real", ["kronecker", B]),
    route("G2", IMAGINARY_G2, "is_real", [FG, "kronecker"]),
    route("D4", "2_0 2_4", "is_real", [ADE], "character"),
    route("D4^(3)", "1_0 1_2", "is_real", [CLUSTER, FOLDED_KR]),
    route("A2^(2)", "1_0 1_{-q^3}", "is_real", [CLUSTER, FOLDED]),
    route("D4^(2)", "2_0 2_8", "is_real", ["kronecker", ADE, FOLDED]),
    route("D4^(3)", "1_0 1_6", "is_real", [PARENT, CLUSTER]),
    route("D4^(3)", "2_0 2_12", "is_real", [UNFOLDED, "kronecker"]),
    route("D4", "2_0 2_4", "certificate", ["kronecker", ADE]),
    route("D4", "1_0*1_4", "certificate", [CLUSTER, "d-both-reachable"]),
    # Simple.
    route("G2", IMAGINARY_G2, "is_simple", ["definition"]),
    route("A2", "1_0*1_100", "is_simple", ["apart"]),
    route("G2", "1_0*1_8", "is_simple", ["d-both-reachable"]),
    route("A3", "1_0*1_4*3_2", "is_simple", ["d-both-reachable", "pairwise"]),
    route("D4", "2_0 2_4*2_2", "is_simple", ["d-one-reachable"]),
    route("D4", "2_0 2_4*2_2 2_6", "is_simple", [ADE, KR]),
    route("D4", "2_0 2_4*2_2", "is_simple", [ADE, KR], "character"),
    route("G2", f"{IMAGINARY_G2}*1_4", "is_simple", ["d-one-reachable"]),
    route("D4^(3)", "1_0*1_2", "is_simple", ["d-both-reachable", FOLDED_KR]),
    route("A2^(2)", "1_0*1_{-q^3}", "is_simple", ["d-both-reachable", FOLDED]),
    route("D4^(3)", "1_0*1_6", "is_simple", [PARENT, "d-both-reachable"]),
    # The product has the highest monomial of a KR module, and one factor has not.
    route("D4^(2)", "2_0 2_8*2_4", "is_simple", ["d-one-reachable", FOLDED]),
    route("D4^(3)", "2_0 2_12*2_6", "is_simple", [UNFOLDED, "d-one-reachable", POLES]),
    route("D4^(3)", "1_0 1_4*1_2", "is_simple", [PARENT, "d-both-reachable"]),
    # Prime.
    route("G2", "1_0 1_8", "is_prime", [CLUSTER]),
    route("A2", "1_0 1_100", "is_prime", ["apart"]),
    route("A2^(2)", "1_0 1_100", "is_prime", ["apart", FOLDED_KR]),
    route("D4", "2_0 2_4", "is_prime", [ADE]),
    route("G2", IMAGINARY_G2, "is_prime", [FG]),
    route("C3", COUNTEREXAMPLE, "is_prime", [BC], "character"),
    route("D4", "2_0 2_4 1_100", "prime_factors", [CLUSTER, ADE]),
    route("D4^(3)", "1_0 1_6", "prime_factors", [PARENT, CLUSTER]),
    route("A2", "1_0^2 1_2", "prime_factors", [ADE, KR], "character"),
]


@pytest.mark.parametrize(("name", "text", "question", "options", "expected"), ROUTES)
@pytest.mark.usefixtures("unproved")
def test_the_grounds_of_each_route(name, text, question, options, expected):
    V = tensor(name, text)
    found = V.justify(question, **options)
    assert keys(found) == expected
    assert found.status == STATUSES[expected[0]]
    assert found == V.justify(question, *options.values())
    if question != "weight_multiplicity":
        warns = warns_of_conjecture(lambda: getattr(V, question)(**options))
        assert warns == (found.status == "conjecture")


@pytest.mark.parametrize(
    ("name", "left", "right", "expected"),
    [
        ("F4", "4_0", "4_8", ["d-both-reachable"]),
        ("A2", "1_0", "1_1", ["apart"]),
        ("A2", "1_0 1_1", "1_2", ["d-both-reachable", "apart"]),
        ("D4", "2_0 2_4", "2_2", ["d-one-reachable"]),
        ("C3", "2_1", "2_1 2_3 2_7 2_9", ["d-one-reachable"]),
        ("G2", IMAGINARY_G2, "1_4", ["d-one-reachable"]),
        ("A2^(2)", "1_0", "1_{-q^3}", [POLES, FOLDED_KR, "d-both-reachable"]),
        ("D4^(3)", "1_0", "1_6", [POLES, FOLDED_KR, "d-both-reachable"]),
        ("D4^(3)", "1_0 1_6", "1_1", [PARENT, "apart"]),
        # That the product is simple at all is a deduction.
        ("D4", "2_0 2_4*1_1 1_3", "1_100", ["d-one-reachable", "apart"]),
    ],
)
def test_the_grounds_of_the_invariant_d(name, left, right, expected):
    V, W = tensor(name, left), tensor(name, right)
    assert keys(V.justify("d_invariant", W)) == expected
    assert set(keys(W.justify("d_invariant", W=V))) == set(expected)
    assert warns_of_conjecture(lambda: V.d_invariant(W)) == (STATUSES[expected[0]] == "conjecture")


@pytest.mark.parametrize(
    ("name", "left", "right"),
    [
        ("G2", "1_4", IMAGINARY_G2),
        ("D4", "2_2", "2_0 2_4"),
        ("F4", "4_0", "4_8"),
        ("A2^(2)", "1_0", "1_{-q^3}"),
        ("D4^(3)", "1_0", "1_6"),
        ("D4^(3)", "2_0", "2_12"),
        ("D4^(3)", "2_6", "2_0 2_12"),
    ],
)
def test_d_has_the_status_of_the_denominators_that_give_it(name, left, right):
    V, W = tensor(name, left), tensor(name, right)
    both = Justification(V.justify("denominator", W).grounds + W.justify("denominator", V).grounds)
    assert V.justify("d_invariant", W).status == W.justify("d_invariant", V).status == both.status


@pytest.mark.usefixtures("unproved")
def test_the_grounds_when_the_search_finds_nothing(monkeypatch):
    monkeypatch.setattr(proofs, "search", lambda *_: None)
    assert keys(tensor("D4", "2_0 2_4").justify("is_real")) == [ADE]
    assert keys(tensor("G2", "1_0 1_4").justification) == ["special-product"]
    assert keys(tensor("G2", "1_0 1_8").justification) == [FG]
    with pytest.raises(QCharError, match="no certificate"):
        tensor("D4", "2_0 2_4").justify("certificate")


@pytest.mark.usefixtures("unproved")
def test_the_grounds_of_a_twisted_module_that_was_built():
    V = tensor("D4^(3)", "2_0 2_12")
    assert keys(V.justify("q_character", depth=2)) == ["construction", FOLDED_KR]
    assert FOLDED_KR in keys(V.justify("dimension", "construction"))
    assert keys(V.justification) == [ADE, "construction", FOLDED_KR]


@pytest.mark.usefixtures("unproved")
def test_the_grounds_of_a_sum():
    L = QuantumAffineAlgebra("G2").simple_module
    assert keys((L("1_0") + L("1_0 1_8")).justify("dimension", "character")) == [REACHABLE, KR]
    assert (L("1_0") + L(IMAGINARY_G2)).justify("decompose").status == "conjecture"
    assert keys((L("1_0") - L("1_0")).justification) == ["definition"]
    with pytest.warns(match="Hernandez"):
        difference = L("1_0 1_2") * L("1_8 1_10") - L(IMAGINARY_G2)
    assert difference.justify("composition_factors").status == "conjecture"


ASKED_AGAIN = [
    ("A3", "1_3 1_9 2_0 2_6^2 3_3 3_9", "is_prime"),
    ("A3", "1_3 1_9 2_0 2_6^2 3_3 3_9", "prime_factors"),
    ("A5", "1_0 3_2 3_6 4_9 4_11 5_2^2 5_6", "dimension"),
    ("A5", "1_0 3_2 3_6 4_9 4_11 5_2^2 5_6", "decompose"),
    ("D4", "2_0 2_4 1_1*2_4 2_8 3_7", "composition_factors"),
]


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(("name", "text", "question"), ASKED_AGAIN)
def test_asking_again_keeps_the_status_although_the_proved_route_gets_quicker(name, text, question):
    U = QuantumAffineAlgebra(name)

    def status():
        V = reduce(mul, map(U.simple_module, text.split("*")))
        return V.justify(question).status

    assert {status() for _ in range(8)} == {"deduction"}


def test_asking_again_keeps_a_theorem_although_a_cache_is_emptied():
    U, highest = QuantumAffineAlgebra("A3"), ASKED_AGAIN[0][1]
    U.simple_module(highest).is_prime("character")
    assert U.simple_module(highest).justify("is_prime").status == "theorem"
    U._ring.kazhdan_lusztig._solved.clear()
    U._ring._dominant_of_part.cache_clear()
    assert U.simple_module(highest).justify("is_prime").status == "theorem"


def test_a_report_is_the_same_by_every_route(monkeypatch):
    def report():
        return (
            Report(tensor("A2", "1_0 2_3"), None, "auto", "auto")
            .answer(["dimension", "decomposition"])
            .value
        )

    counted = report()
    monkeypatch.setattr(sizes, "is_small", lambda _: False)
    assert "q-system" in keys(tensor("A2", "1_0 2_3").justify("dimension"))
    assert report() == counted


def test_every_method_that_computes_can_be_justified():
    V = tensor("A2", "1_1")
    rewriting = {"drinfeld_polynomials", "dual", "grassmannian_tableau", "multisegment", "justify"}
    rewriting |= {"spin_chain", "zelevinsky_dual"}
    for element in (V, V * V, V + V):
        methods = {name for name, _ in inspect.getmembers(type(element), inspect.isfunction)}
        for name in (name for name in methods - rewriting if not name.startswith("_")):
            arguments = [V] if "W" in inspect.signature(getattr(element, name)).parameters else []
            assert element.justify(name, *arguments).status == "theorem"


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda V: V.justify("real"), "'is_real'"),
        (lambda V: V.justify(V.is_real), "name of a method"),
        (lambda V: V.justify("dual"), "computes something"),
        (
            lambda V: (V + V).justify("is_real"),
            "'plot_weights', 'q_character', 'standard_expansion'",
        ),
        (lambda V: V.justify("is_real", "fast"), "'auto', 'character'"),
        (lambda V: V.justify("is_real", "auto", 1), "arguments of is_real"),
        (lambda V: V.justify("d_invariant"), "takes a module"),
        (lambda V: V.justify("qt_character"), "twisted"),
        (lambda V: V.justify("graded_decomposition"), "twisted"),
    ],
)
def test_justify_names_what_it_needs(action, cause):
    with pytest.raises(QCharError, match=cause):
        action(tensor("A2^(2)", "1_0"))


def test_a_prime_rests_on_the_characters_that_refute_its_splits():
    """These two strings are KR modules, and the module is reachable."""
    assert keys(tensor("G2", "1_0 1_8").justify("is_prime", "character")) == [REACHABLE, KR]


def test_an_algebra_says_what_its_answers_on_expressions_rest_on():
    U = QuantumAffineAlgebra("C3")
    V, chi = U.simple_module(COUNTEREXAMPLE), U.q_character(COUNTEREXAMPLE)
    assert keys(U.justify("decompose", chi)) == keys(U.justify("factor", chi)) == ["definition"]
    assert keys(U.justify("is_q_character", chi)) == ["screening"]
    assert keys(U.justify("minimal_affinization", (1, 1, 0))) == ["minimal-spacing"]
    for name, given in [("composition_factors", chi), ("q_character", COUNTEREXAMPLE)] * 2:
        assert keys(U.justify(name, given)) == [BC]
    assert U.justify("dimension", V).grounds == V.justify("dimension").grounds
    with pytest.raises(QCharError, match="arguments of decompose: missing"):
        U.justify("decompose")


@pytest.mark.usefixtures("unproved")
def test_an_algebra_names_a_conjecture_without_a_warning():
    U = QuantumAffineAlgebra("G2")
    assert keys(U.justify("q_character", IMAGINARY_G2)) == [FG]
    assert keys(U.justify("q_character", "1_0")) == [KR]
