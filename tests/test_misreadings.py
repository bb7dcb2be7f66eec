"""Formulas that could be read in two ways give the likely one, or a warning."""

import warnings
from itertools import product

import numpy
import pytest
import sympy

from qchar_sym import (
    ParameterWarning,
    QCharError,
    QuantumAffineAlgebra,
    QuantumAffinization,
    Y,
    latex,
    q,
)
from qchar_sym.printing.expressions import PlainNotation
from qchar_sym.workarounds.vanishing import vanishes
from tests.helpers.support import COUNTEREXAMPLE, conjectural, mono, total

pytestmark = pytest.mark.filterwarnings("error::qchar_sym.ParameterWarning")

A1, A2 = QuantumAffineAlgebra("A1"), QuantumAffineAlgebra("A2")
X, SUM = mono("1_0"), total("1_0", "2_1")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"Y_{1,0} \quad (3)", X),
        (r"$Y_{1,0}\qquad(3.12a)$", X),
        (r"Y_{1,0} \eqno(2)", X),
        (r"Y_{1,0} \hfill (A.1)", X),
        ("Y1,0      (3)", X),
        ("Y1,0\n(3)", X),
        ("Y1,0. (3)", X),
        ("Y1,0,(3')", X),
        ("L(Y_{1,0})   (4)", X),
        ("[(1, 0)]   (4)", X),
        ("1/Y_{1,0}   (4)", 1 / X),
        ("(3)    Y1,0", X),
        ("(2.1)\nm = Y1,0", X),
        ("Y1,0    (3)\n + Y2,1    (4)", SUM),
        ("Y1,0    (3)\n Y2,1", mono("1_0 2_1")),
        # These are no numbers of equations.
        ("Y_{1,0} * (3)", 3 * X),
        ("Y_{1,0} + (3)", X + 3),
        ("(3)*Y_{1,0}", 3 * X),
        ("(3)Y_{1,0}", 3 * X),
        ("(3) + Y_{1,0}", X + 3),
        ("(3) Y_{1,0} + (2) Y_{2,1}", 3 * X + 2 * mono("2_1")),
        ("Y_{1,0}^ (3)", X**3),
        ("Y_1 (1)", X),
        ("Y_{1,0} (-3)", -3 * X),
        ("(3)", 3),
    ],
)
def test_the_number_of_an_equation_is_dropped(text, expected):
    assert A2.monomial(text) == expected


@pytest.mark.parametrize(
    ("text", "expected", "reading"),
    [
        ("Y1,0 (3)", X, "dropped"),
        ("Y1,0 (3) + Y2,1", SUM, "dropped"),
        ("Y1,0 + (3)\nY2,1", SUM, "dropped"),
        ("Y1,0 \u00d7 (3)\nY2,1", mono("1_0 2_1"), "dropped"),
        ("(3) Y1,0 + Y2,1", SUM, "dropped"),
        ("Y_{1,0}(3)", 3 * X, "read as a factor"),
        ("Y_{1,0} (3) Y_{2,1}", 3 * mono("1_0 2_1"), "read as a factor"),
    ],
)
def test_a_number_that_could_be_a_factor_warns(text, expected, reading):
    with pytest.warns(ParameterWarning, match=reading) as caught:
        assert A2.monomial(text) == expected
    assert len(caught) == 1


@pytest.mark.parametrize(
    "left",
    ["m^{-1}", "m^-1", "m^2", "m**-1", "m**(-1)", "m\u207b\u00b9", "m\u00b2", r"\chi_q(V)^{2}"],
)
def test_a_power_on_the_left_warns(left):
    with pytest.warns(ParameterWarning, match="has a power"):
        assert A2.monomial(f"{left} = Y_{{1,0}}") == X


@pytest.mark.parametrize(
    "left", ["m", "m_2", "m^+", "m^{-}", "m^{(1)}", r"\chi_q(W^{(1)}_{2,q^{-1}})", r"\chi^{\le 3}"]
)
def test_a_name_on_the_left_is_quiet(left):
    assert A2.monomial(f"{left} = Y_{{1,0}}") == X


def test_kashiwaras_signs_warn_and_keep_their_value():
    L, u = A2.simple_module, sympy.Symbol("u")
    for make in (
        lambda: L("Y_{1,(-q)^0} Y_{2,(-q)^3}"),
        lambda: L("Y_{2,a(-q)^{-1}} Y_{1,a(-q)^2}"),
        lambda: L(Y(1, 1)) * L(Y(2, (-q) ** 3)),
        lambda: A2.from_drinfeld_polynomials([1 - u, 1 + q**3 * u], u),
    ):
        with pytest.warns(ParameterWarning, match="Kashiwara"):
            assert make().dimension() == 9


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", ["A3", "A4", "B3", "C3", "D4", "G2"])
def test_the_warning_of_signs_comes_wherever_they_change_the_answer(name):
    U = QuantumAffineAlgebra(name)
    colour = {1: 0, 2: 1, 3: 0, 4: 0 if name == "D4" else 1}
    for i, j, k in product(range(1, U.rank + 1), range(1, U.rank + 1), range(-13, 14)):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            U.simple_module(Y(i, 1) * Y(j, -(q**k)))
        theirs = U.fundamental_module(i) * U.fundamental_module(j, q**k)
        matters = colour[i] != colour[j] and not theirs.is_simple()
        assert bool(caught) == matters or (caught and name[0] not in "AD"), (i, j, k)


def test_a_sign_is_no_slip_in_a_twisted_type():
    assert QuantumAffineAlgebra("A4^(2)").simple_module("1_0 2_{-q^3}").dimension() == 50


@pytest.mark.parametrize("text", ["Y_{1,k}Y_{1,k+l}", "Y_{1,k-l}Y_{1,k+l}", "Y_{1,k}Y_{1,k+2l}"])
def test_indices_that_differ_by_a_symbol_warn(text):
    with pytest.warns(ParameterWarning, match="exponents of q"):
        assert A2.simple_module(text).dimension() == 9


def test_unrelated_symbols_stay_quiet():
    assert A2.simple_module("Y_{1,k}Y_{1,l} Y_1(k+l)").dimension() == 27


a, b = sympy.symbols("a b")
BRANCHES = [
    (sympy.sqrt(a * b), sympy.sqrt(a) * sympy.sqrt(b)),
    (sympy.sqrt(a**2), a),
    ((-1) ** sympy.Symbol("n", integer=True) * a, -a),
    (sympy.conjugate(a), a),
    (sympy.sqrt(1 / a), 1 / sympy.sqrt(a)),
    (sympy.log(a * b), sympy.log(a) + sympy.log(b)),
]


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(("left", "right"), BRANCHES, ids=str)
def test_parameters_on_different_branches_have_one_outcome(left, right):
    for seed in range(8):
        sympy.core.random.seed(seed)
        vanishes.cache_clear()
        with pytest.warns(ParameterWarning, match="agree for some values"):
            assert A1.simple_module(Y(1, left) * Y(1, right * q**2)).dimension() == 4


@pytest.mark.slow
def test_comparing_parameters_draws_nothing_at_random(monkeypatch):
    monkeypatch.setattr(sympy.Expr, "_random", None)
    x, y = sympy.symbols("x y", positive=True)
    n, z = sympy.Symbol("n", integer=True), sympy.Symbol("z", negative=True)
    for left, right, dimension in [
        (sympy.sqrt(x * y + x), sympy.sqrt(x) * sympy.sqrt(y + 1), 3),
        (sympy.sin(a) ** 2, 1 - sympy.cos(a) ** 2, 3),
        (sympy.sqrt(x**2 + 2 * x * y + y**2), x + y, 3),
        ((n + 1) ** 2, n**2 + 2 * n + 1, 3),
        (sympy.sqrt(3 + 2 * sympy.sqrt(2)), 1 + sympy.sqrt(2), 3),
        (sympy.sqrt(x + y), sympy.sqrt(x) + sympy.sqrt(y), 4),
        (n + z, n - z, 4),
        (x + y, x + y * (1 + sympy.Rational(1, 10**40)), 4),
    ]:
        assert A1.simple_module(Y(1, left) * Y(1, right * q**2)).dimension() == dimension, left


@conjectural
@pytest.mark.parametrize(
    "omega", [sympy.exp(2 * sympy.pi * sympy.I / 3), (sympy.sqrt(3) * sympy.I - 1) / 2], ids=str
)
def test_a_cube_root_of_unity_that_is_multiplied_into_a_sum(omega):
    U = QuantumAffineAlgebra("D4^(3)")
    for turned in (sympy.expand(omega * (a + 1) * q**4), sympy.expand(omega * (a + 1)) * q**4):
        V, W = U.simple_module(Y(1, a + 1)), U.simple_module(Y(1, turned))
        assert not (V * W).is_simple()
        assert not (W * V).is_simple()
        assert U.simple_module(Y(1, a + 1) * Y(1, turned)).dimension() == 56  # 8 * 8 - 8


def test_factors_that_do_not_commute_keep_their_order():
    A, B, C = sympy.symbols("A B C", commutative=False)
    M, N = (sympy.MatrixSymbol(name, 2, 2) for name in "MN")
    for expression, tex, plain in [
        (Y(1, q) * (A + B) * C, r"Y_{1,q} \left(A + B\right) C", "Y_1(q) (A + B) C"),
        (C * (A + 1) ** 2 * a * Y(1, q) * B, r"a Y_{1,q} C \left(1 + A\right)^{2} B", None),
        (Y(2, B) * Y(1, A) * C, "Y_{2,B} Y_{1,A} C", "Y_2(B) Y_1(A) C"),
        (Y(1, q) * (M + N) * M, r"Y_{1,q} \left(M + N\right) M", None),
    ]:
        assert latex(expression) == tex
        assert plain is None or PlainNotation().expression(expression) == plain


@pytest.mark.parametrize(
    ("method", "value", "meant"),
    [
        ("weight_multiplicities", {(1, 1, 1): 1}, "weight_multiplicities"),
        ("character", sympy.Mul(*map(sympy.exp, sympy.symbols("omega_1:4"))), "character"),
        ("dominant_monomials", {mono(COUNTEREXAMPLE): 1}, "dominant_monomials"),
        ("factor", mono(COUNTEREXAMPLE), "prime_factors"),
    ],
)
def test_a_highest_monomial_does_not_pass_for_its_module(method, value, meant):
    U = QuantumAffineAlgebra("C3")
    for given in (COUNTEREXAMPLE, mono(COUNTEREXAMPLE)):
        with pytest.warns(ParameterWarning, match=rf"simple_module\(m\).{meant}\(\)") as caught:
            assert getattr(U, method)(given) == value
        assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings(action="error"):
        for given in ("1", "1_0^2 1_2^-1", "1_0 + 1_2", "2*1_0", U.simple_module("1_0")):
            getattr(U, method)(given)
        with pytest.raises(QCharError, match="not Weyl invariant"):
            U.dimension(COUNTEREXAMPLE)


@pytest.mark.filterwarnings("ignore::qchar_sym.ParameterWarning")
def test_the_other_meaning_of_a_doubtful_text_can_be_written():
    k, a = sympy.symbols("k a")
    assert A2.monomial("Y_1(k) Y_1(k+2)") == Y(1, k) * Y(1, k + 2)
    assert A2.monomial("Y_{1,3q^0} Y_{2,a}") == Y(1, 3) * Y(2, a)
    assert A2.monomial("Y_1(1/2)") == Y(1, sympy.Rational(1, 2))


FLAGS = {
    "orthonormal": lambda x: repr(A1.kr_module(1, 2).representation(orthonormal=x)),
    "orthonormal R": lambda x: repr(A1.kr_module(1, 2).r_matrix(orthonormal=x)),
    "reverse": lambda x: A2.minimal_affinization((1, 1), reverse=x),
    "flip": lambda x: A1.kr_module(1, 1).r_matrix().rational(a, x),
    "trace_back": lambda x: A2.frenkel_mukhin("1_0^2 2_3", x).completed,
    "progress": lambda x: QuantumAffineAlgebra("A1", progress=x)._ring.engine.progress,
    "progress T": lambda x: QuantumAffinization("A1", progress=x)._ring.engine.progress,
}


@pytest.mark.parametrize("name", FLAGS)
def test_a_flag_that_is_no_truth_value_warns(name):
    with warnings.catch_warnings(action="error"):
        on, off = FLAGS[name](True), FLAGS[name](False)
        assert on != off
        assert [FLAGS[name](x) for x in (1, numpy.True_, sympy.true)] == [on] * 3
        assert [FLAGS[name](x) for x in (0, numpy.False_, sympy.false, None)] == [off] * 4
    for text in ("no", "principal"):
        with pytest.warns(ParameterWarning, match=f"{name.split()[0]} is .*{text}' counts as True"):
            assert FLAGS[name](text) == on


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("Y(1,2)^-1 Y(2,1)^-1", 1 / (Y(1, 2) * Y(2, 1))),
        ("Y(1,1) Y(2,1)^-1", Y(1, 1) / Y(2, 1)),
        ("Y(1, 2)*Y(2, -1)", Y(1, 2) * Y(2, -1)),
        ("A(1,1)^-1", 1 / A2.A(1, 1)),
    ],
)
def test_a_monomial_of_sage_s_crystals_warns(text, value):
    with pytest.warns(ParameterWarning, match="SageMath.*crystal"):
        assert A2.monomial(text) == value


@pytest.mark.parametrize("text", ["Y(1, 1)/Y(2, -1)", "Y(1,1) Y(2,q^3)", "Y_1(2)", "Y[1,2]"])
def test_other_numbers_in_brackets_stay_quiet(text):
    with warnings.catch_warnings(action="error"):
        assert A2.monomial(text).has(*A2.gens())
