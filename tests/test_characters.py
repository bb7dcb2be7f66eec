"""Properties of simple characters, each against an independent route."""

import math
import pickle
import warnings

import numpy
import pytest
import sympy
from hypothesis import given, settings

from qchar_sym import (
    ConjectureWarning,
    FrenkelMukhinError,
    QCharError,
    QuantumAffineAlgebra,
    TooLargeError,
    Y,
    q,
    shift,
    t,
)
from qchar_sym.engine.cluster import proofs
from tests.helpers.support import (
    COUNTEREXAMPLE,
    ENGINES,
    IMAGINARY_G2,
    conjectural,
    mono,
    small_modules,
    warns_of_conjecture,
)

A1, A2, C3, G2 = map(QuantumAffineAlgebra, ["A1", "A2", "C3", "G2"])
a, b, u = sympy.symbols("a b u")


@pytest.mark.slow
@conjectural
@settings(max_examples=40)
@given(small_modules())
def test_weyl_invariance_and_freudenthal(case):
    U = QuantumAffineAlgebra(case[0])
    V, system = U.simple_module(case[1]), U.root_system
    chi = V.q_character()
    weights = U.weight_multiplicities(chi)
    for weight, multiplicity in weights.items():
        for value, root in zip(weight, system.simple_roots, strict=True):
            assert (
                weights[tuple(w - value * r for w, r in zip(weight, root, strict=True))]
                == multiplicity
            )
    assert list(weights.items()) == list(V.weight_multiplicities().items())
    assert list(U.decompose(chi).items()) == list(V.decompose().items())
    assert V.character() == sum(n * system.character(weight) for weight, n in V.decompose().items())
    assert U.dimension(chi) == V.dimension()
    assert U.is_q_character(chi)


@pytest.mark.slow
@conjectural
@settings(max_examples=25)
@given(small_modules(most=2))
def test_shift_equivariance(case):
    U, m = QuantumAffineAlgebra(case[0]), mono(case[1])
    chi = U.q_character(m)
    for factor in (q**-7, -q, a * q**2):
        assert U.q_character(shift(m, factor)) == shift(chi, factor)
    assert shift(chi, a) == chi.replace(lambda x: x.is_Function, lambda x: x.func(a * x.args[0]))


@pytest.mark.slow
@conjectural
@settings(max_examples=60)
@given(small_modules())
def test_frenkel_mukhin_is_right_on_special_modules(case):
    U = QuantumAffineAlgebra(case[0])
    V, run = U.simple_module(case[1]), U.frenkel_mukhin(case[1])
    if V.is_special():
        assert run.polynomial == V.q_character()
    assert U.is_q_character(run.polynomial) == run.completed


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "highest", "dimension"),
    [("A2", "1_0 1_2^4 2_5", 405), ("C2", "1_3 2_0^2 2_6", 480), ("C2", "2_0^3 2_4 2_6", 1680),
     ("C2", "1_3^2 2_0^2 2_6", 1920)],
)  # fmt: skip
def test_trace_back_is_bounded_and_never_silently_wrong(name, highest, dimension):
    U = QuantumAffineAlgebra(name)
    run = U.frenkel_mukhin(highest, trace_back=True)
    assert len(run.added) <= 200
    if run.completed and U.dimension(run.polynomial) == dimension:
        assert U.q_character(highest, method="traceback") == run.polynomial
    else:
        with pytest.raises(FrenkelMukhinError, match=r"(fails at|not with the simple).*'auto'"):
            U.q_character(highest, method="traceback")


def test_a_trace_back_that_completes_wrongly_is_caught():
    highest = "1_2^3 1_4 2_1 2_5"
    run = A2.frenkel_mukhin(highest, trace_back=True)
    assert run.completed
    assert len(A2.composition_factors(run.polynomial)) > 1
    with pytest.raises(FrenkelMukhinError, match="completes, but not with the simple character"):
        A2.q_character(highest, method="traceback")


@pytest.mark.slow
@conjectural
@settings(max_examples=100)
@given(small_modules(most=4))
def test_mirror_images_decompose_alike(case):
    """q -> 1/q keeps the U_q(g)-module, but the algorithm then works from the other end."""
    U = QuantumAffineAlgebra(case[0])
    mirrored = U.simple_module(case[1].replace("_", "_-"))
    assert mirrored.decompose() == U.simple_module(case[1]).decompose()


def test_plain_sympy_handles_the_result():
    chi = A2.q_character("1_0 1_6")
    assert type(chi) is sympy.Add
    assert sympy.expand(chi) == chi == pickle.loads(pickle.dumps(chi)) == sympy.sympify(str(chi))
    assert sympy.expand(sympy.factor(chi)) == chi
    assert sum(factor.is_Add for factor in sympy.factor(chi).args) == 2
    assert "Y_{1}" in sympy.latex(chi)
    reduced = chi
    for generator, omega in zip(A2.gens(), A2.omega, strict=True):
        reduced = reduced.subs(generator, sympy.Lambda(a, sympy.exp(omega)))
    assert reduced == A2.character(chi) == A2.character(sympy.factor(chi))


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    "other", [a, -q, sympy.I * q, a * b / q, (a + 1) * q**2, sympy.sqrt(2), q / 2]
)
def test_unrelated_classes_multiply(other):
    expected = A2.q_character("1_0 1_2") * shift(A2.q_character("1_0 2_3"), other)
    chi = A2.q_character(mono("1_0 1_2") * Y(1, other) * Y(2, other * q**3))
    assert sympy.expand(chi) == sympy.expand(expected)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ((a + 1) ** 2, a**2 + 2 * a + 1),
        (sympy.exp(2 * sympy.pi * sympy.I / 3), (sympy.sqrt(3) * sympy.I - 1) / 2),
        (1 / (sympy.sqrt(2) - 1), sympy.sqrt(2) + 1),
    ],
)
def test_one_class_in_two_forms(first, second):
    assert A1.simple_module(Y(1, first) * Y(1, sympy.expand(second * q**2))).dimension() == 3


def test_a_users_own_q():
    own = sympy.Symbol("q", positive=True)
    assert A1.q_character(Y(1, own)) == Y(1, own) + 1 / Y(1, own**3)
    assert A1.A(1, own) == Y(1, 1) * Y(1, own**2)
    V = A1.fundamental_module(1, own)
    assert (V * A1.simple_module("1_3")).composition_factors() == {
        Y(1, own) * Y(1, own**3): 1,
        1: 1,
    }
    assert V.coefficient("Y_1(q**3)^-1") == 1
    for action in (
        lambda: A1.q_character(Y(1, own) * Y(1, q**3)),
        lambda: V * A1.fundamental_module(1, q),
        lambda: V.coefficient(Y(1, q)),
        lambda: shift(Y(1, own), q),
    ):
        with pytest.raises(QCharError, match="both named 'q'"):
            action()


@pytest.mark.parametrize("engine", ENGINES)
def test_huge_coefficients(engine):
    V = QuantumAffineAlgebra("A1", engine=engine).simple_module("1_0^80")
    assert [n for _, n in V.terms()] == [math.comb(80, k) for k in range(81)]
    assert V.dimension() == 2**80
    assert V.coefficient("1_0^40 1_2^-40") == math.comb(80, 40)


def test_trivial_module():
    V = C3.simple_module(1)
    assert (V.q_character(), V.qt_character(), V.dimension()) == (1, 1, 1)
    assert V.decompose() == {(0, 0, 0): 1}
    assert (V.is_real(), V.is_prime(), V.coefficient(1)) == (True, False, 1)
    assert V == C3.kr_module(2, 0) == C3.fundamental_module(1) ** 0
    assert C3.standard_module(1).composition_factors() == {1: 1}


def test_coefficient_of_absent_monomials():
    V = C3.simple_module(COUNTEREXAMPLE)
    assert [V.coefficient(m) for m in ["1_0", "1_1000000", Y(1, a), "3_-2 3_2", "2_-1 2_1"]] == [
        0,
        0,
        0,
        0,
        1,
    ]


def test_drinfeld_polynomials():
    V = C3.simple_module(Y(1, a * q**4) * Y(1, -q) ** 2 * Y(3, q**-2))
    polynomials = ((1 - a * q**4 * u) * (1 + q * u) ** 2, 1, 1 - u / q**2)
    assert V.drinfeld_polynomials(u) == polynomials
    assert C3.from_drinfeld_polynomials(polynomials, u) == V
    assert C3.from_drinfeld_polynomials(list(map(sympy.expand, polynomials)), u) == V
    rotated = A1.from_drinfeld_polynomials([1 + q**2 * u**2], u)
    assert rotated.highest_monomial == Y(1, sympy.I * q) * Y(1, -sympy.I * q)


def test_foreign_integers():
    V = C3.kr_module(numpy.int64(2), sympy.Integer(2), numpy.int32(-1))
    assert V.highest_monomial == Y(numpy.uint8(2), -1) * Y(2, -(q**2))


def test_objects_survive_pickle():
    V = C3.simple_module(COUNTEREXAMPLE)
    assert V.dimension() == 896
    for thing in (C3, V, V * V, C3.standard_module("1_0 1_2"), V.decompose()):
        assert pickle.loads(pickle.dumps(thing)) == thing
    assert pickle.loads(pickle.dumps(V)).dimension() == 896


@pytest.mark.parametrize(
    ("name", "highest", "source"),
    [
        ("G2", "2_0 2_6", "Kirillov-Reshetikhin modules are special"),
        ("F4", "4_0 4_1", "Kirillov-Reshetikhin modules are special"),
        ("G2", "1_0 1_4", "reachable"),
        ("A2", "1_0^2 2_3", "Nakajima"),
        ("C3", COUNTEREXAMPLE, "preprint"),
    ],
)
def test_proved_results_do_not_warn(name, highest, source):
    V = QuantumAffineAlgebra(name).simple_module(highest)
    assert not warns_of_conjecture(V.q_character)
    assert V.justification.startswith("theorem")
    assert source in V.justification


@pytest.mark.usefixtures("unproved")
def test_a_special_product_is_proved_without_mutations(monkeypatch):
    monkeypatch.setattr(proofs, "search", lambda *_: None)
    L = QuantumAffineAlgebra("G2").simple_module
    assert "no other dominant" in L("1_0 1_4").justification
    assert L("1_0 1_8").justification.startswith("conjecture")


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    "method",
    "q_character qt_character terms dimension decompose character weight_multiplicities "  # noqa: SIM905
    "dominant_monomials is_special is_thin is_real is_prime number_of_monomials graph".split(),
)
@pytest.mark.usefixtures("unproved")
def test_conjectural_results_warn_every_time(method):
    V = G2.simple_module(IMAGINARY_G2)
    assert V.justification.startswith("conjecture")
    assert warns_of_conjecture(getattr(V, method))
    assert warns_of_conjecture(getattr(V, method))


@pytest.mark.usefixtures("unproved")
def test_warning_points_at_the_caller():
    with warnings.catch_warnings(
        record=True, action="always", category=ConjectureWarning
    ) as caught:
        G2.q_character(IMAGINARY_G2)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("highest", "cause"),
    [
        (Y(4, q), "no node 4; its nodes are 1 to 3"),
        (sympy.Function("Y_0")(q), "no node 0"),
        (Y(1, q) / Y(2, q**3), r"Y_2\(q\*\*3\) has exponent -1"),
        (Y(1, q) + Y(2, q), "not a sum"),
        (2 * Y(1, q), "coefficient 1"),
        (0, "coefficient 1"),
        (Y(1, 0), "zero"),
        (Y(1, (a + 1) ** 2 - a**2 - 2 * a - 1), "zero"),
        (Y(1, 0.5), "floating-point"),
        (Y(1, q**2.0), "floating-point"),
        (Y(1, sympy.oo), "finite"),
        (Y(1, q) ** a, "symbolic"),
        (sympy.sqrt(Y(1, q)), "not an integer"),
        (Y(1, q ** (a / 2)), r"not c\*q\*\*k"),
        (Y(1, sympy.sqrt(q)), r"not c\*q\*\*k"),
        (Y(1, q + 1), r"not c\*q\*\*k"),
        (Y(1, Y(1, q)), "contains a Y"),
        (Y(1, t), "contains t"),
        (Y(1, sympy.Symbol("q_1")), "rename"),
        (t * Y(1, q), "t = 1"),
        (Y(1, 2) * Y(2, 5), r"q\*\*2 and q\*\*5"),
        (Y(1, 1) * Y(2, -3), r"q\*\*-3"),
        (q, "neither"),
        (None, "expected a SymPy expression"),
        ([1, 2], "list of pairs"),
        (C3.gens()[0], "expected a SymPy expression"),
    ],
)
def test_bad_monomials(highest, cause):
    with pytest.raises(QCharError, match=cause):
        C3.q_character(highest)


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda: C3.q_character("1_0", method="kl"), "'fm', 'traceback'"),
        (lambda: C3.fundamental_module(0), "no node 0"),
        (lambda: C3.fundamental_module(1, 2), r"q\*\*2"),
        (lambda: C3.kr_module(1, -1), "at least 0"),
        (lambda: C3.kr_module(1, 2.0), "integer"),
        (lambda: C3.simple_module("1_0").coefficient(Y(1, 2)), r"q\*\*2"),
        (lambda: C3.dimension(mono(COUNTEREXAMPLE)), r"simple_module\(m\).dimension"),
        (lambda: C3.decompose("1_0"), r"simple_module\(m\).decompose"),
        (lambda: C3.dimension(C3.q_character("1_0") - Y(1, 1)), "not Weyl invariant"),
        (lambda: C3.dimension(1 / C3.q_character("1_0")), "denominator"),
        (lambda: C3.from_drinfeld_polynomials([1 - u], u), "3 Drinfeld polynomials"),
        (lambda: A1.from_drinfeld_polynomials([u - q], u), "constant term 1"),
        (lambda: A1.from_drinfeld_polynomials(["1 - u"], u), "SymPy expression"),
        (lambda: A1.from_drinfeld_polynomials([1 - q * u**2], u), r"not c\*q\*\*k"),
        (lambda: A1.fundamental_module(1, u).drinfeld_polynomials(u), "another variable"),
        (lambda: A1.frenkel_mukhin("1_0").coloring("1_2"), "does not occur"),
        (lambda: Y(1, "q**2"), "SymPy expression"),
        (lambda: shift(Y(1, q), 0), "zero"),
        (lambda: QuantumAffineAlgebra("A1", engine="fast"), "engine is one of"),
    ],
)
def test_bad_arguments(action, cause):
    with pytest.raises(QCharError, match=cause):
        action()


def test_term_limit():
    with pytest.raises(TooLargeError, match=r"Weyl dimension.*terms\(\).*max_terms=None"):
        QuantumAffineAlgebra("E8").q_character("4_0")
    V = C3.simple_module(COUNTEREXAMPLE)  # 768 terms, and the Weyl dimension is 512
    for _cached in range(2):
        with pytest.raises(TooLargeError, match="max_terms=767"):
            V.q_character(max_terms=767)
        assert len(V.q_character(max_terms=768).args) == 768


def test_huge_modules_answer_or_refuse_at_once():
    V = QuantumAffineAlgebra("E8", memory_limit=10**8).fundamental_module(4)
    assert not V.is_thin()
    diagram = QuantumAffineAlgebra("C9").diagram((9, 8, 7, 6, 5))
    for action in (
        V.weight_multiplicities,
        V.character,
        diagram.jacobi_trudi,
        diagram.tableaux_sum,
    ):
        with pytest.raises(TooLargeError, match="max_terms"):
            action()
