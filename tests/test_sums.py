"""Sums of modules, against the same arithmetic on their characters in SymPy."""

import pickle
from functools import reduce
from operator import eq, mul, ne

import pytest
import sympy

from qchar_sym import EqualityWarning, QCharError, QuantumAffineAlgebra, latex
from qchar_sym.modules import equality
from tests.helpers.support import IMAGINARY_G2, keyed, warns_of_conjecture

U = QuantumAffineAlgebra("A2")
L = U.simple_module
V, W, X = L("1_0"), L("1_2"), L("Y_{2,a}")


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    "formula",
    [
        lambda v, w, x: v + w,
        lambda v, w, x: v * w - 2 * x + 1,
        lambda v, w, x: 3 - (v - x) * (w + x) * 2,
        lambda v, w, x: (v + w) ** 2 * v,
        lambda v, w, x: sum([-v, x * (w + 1), v]),
        lambda v, w, x: v * w - w * v,
    ],
)
def test_a_sum_has_the_methods_of_its_character(formula):
    S, chi = formula(V, W, X), sympy.expand(formula(*(M.q_character() for M in (V, W, X))))
    assert S.q_character() == chi == sympy.Add(*(m * n for m, n in S.terms()))
    names = "dimension decompose character weight_multiplicities dominant_monomials"
    for name in [*names.split(), "composition_factors"]:
        assert getattr(S, name)() == getattr(U, name)(chi) == getattr(U, name)(S), name
    assert S.number_of_monomials() == (len(sympy.Add.make_args(chi)) if chi else 0)
    assert S.coefficient("1_0") == chi.as_coefficients_dict().get(V.highest_monomial, 0)
    assert S.weight_multiplicity((0, -1)) == U.weight_multiplicities(chi).get((0, -1), 0)
    assert sum(n * U.standard_module(m) for m, n in S.standard_expansion().items()) == S
    assert pickle.loads(pickle.dumps(S)) == S == S.dual().dual("left")
    assert S.justification.startswith("theorem")


def test_equality():
    total = L("1_0 1_2") + L("2_1")
    assert V * W == total == W * V
    assert V * W - W * V == 0
    assert total not in (V, V + W, 1, "text", QuantumAffineAlgebra("A3").simple_module("1_0") + 0)
    assert len({V * W, total, V + 0, V, V - V, 0, 2 * L(1), 2}) == 4


def written(name, text):
    return reduce(mul, map(QuantumAffineAlgebra(name).simple_module, text.split("|")))


@pytest.mark.parametrize(
    ("name", "left", "right"),
    [
        ("A2", "1_0|1_2", "1_2|1_0"),
        ("A2", "1_0|1_4", "1_0 1_4"),
        ("A2", "1_0|1_2|2_{aq}", "1_2 2_{aq}|1_0"),
        ("A2", "Y_1((a+1)**2)", "Y_1(a**2+2*a+1)"),
        ("A2^(2)", "1_0|1_3", "1_0 1_3"),
        ("D4", "2_0 2_4|1_1 1_3", "1_1 1_3 2_0 2_4"),
        ("E8", "4_0|4_0 4_2", "4_0^2 4_2"),
    ],
)
def test_unequal_only_as_written_warns(name, left, right):
    X, Y = written(name, left), written(name, right)
    for compare in (eq, lambda x, y: not ne(y, x)):
        with pytest.warns(EqualityWarning, match="only because.*V - W == 0") as caught:
            assert not compare(X, Y)
        assert [warning.filename for warning in caught] == [__file__]
    assert X - Y == 0


@pytest.mark.parametrize(
    ("name", "left", "right"),
    [
        ("A2", "1_0|1_2", "1_0 1_2"),
        ("A2", "1_0|1_2", "1_0|1_4"),
        ("A2", "1_{aq}|1_0", "1_{bq}|1_0"),
        ("A2^(2)", "1_0|1_{-q^3}", "1_0 1_{-q^3}"),
        ("D4", "2_0 2_4|2_0 2_4", "2_0^2 2_4^2"),
        ("G2", "1_0 1_2|1_8 1_10", IMAGINARY_G2),
        ("E8", "4_0|4_2", "4_0 4_2"),
    ],
)
def test_a_true_difference_is_quiet(name, left, right, recwarn):
    assert written(name, left) != written(name, right)
    assert recwarn.list == []


def test_equality_warns_rather_than_work_long(monkeypatch):
    monkeypatch.setattr(equality, "_STEPS_TO_COMPARE", 10)
    with pytest.warns(EqualityWarning, match="highest monomials agree"):
        assert written("D4", "2_0|2_4") != written("D4", "2_0 2_4")
    plain, positive = sympy.Symbol("a"), sympy.Symbol("a", positive=True)
    assert U.fundamental_module(1, plain) != U.fundamental_module(1, positive)


def test_nothing_is_expanded():
    E8 = QuantumAffineAlgebra("E8").simple_module
    assert E8("4_0") * E8("4_2") == E8("4_0 4_2") + E8("2_1 3_1 5_1")
    assert (2 * E8("4_0")).dimension() == 2 * 26_994_988_264


def test_how_a_sum_is_shown():
    assert [repr(V - V), repr(-V + 2)] == ["0 of A2", "-L(Y_1(1)) + 2*L(1) of A2"]
    assert latex(W - 2 * L("2_1")) == "[L(Y_{1,q^{2}})] - 2 [L(Y_{2,q})]"
    assert (V + W).composition_factors() == keyed({"1_0": 1, "1_2": 1})


@pytest.mark.usefixtures("unproved")
def test_a_sum_remembers_the_conjecture():
    G2, sums = QuantumAffineAlgebra("G2").simple_module, []
    left, right = IMAGINARY_G2.split(" ", 1)
    assert warns_of_conjecture(lambda: sums.append(G2(left) * G2(right) - G2(IMAGINARY_G2)))
    assert sums[0].justification.startswith("conjecture")


def test_bad_operands():
    for action in (lambda: V + "1_0", lambda: V * 0.5, lambda: V.q_character() - V):
        with pytest.raises(TypeError):
            action()
    with pytest.raises(QCharError, match="different algebras"):
        V + QuantumAffineAlgebra("A1").simple_module("1_0")


@pytest.mark.parametrize("name", ["head", "socle", "representation", "is_real", "highest_monomial"])
def test_what_only_a_module_has(name):
    total = QuantumAffineAlgebra("A1").fundamental_module(1) + 1
    with pytest.raises(QCharError, match=rf"{name} is for a module.*composition_factors\(\)"):
        getattr(total, name)
    assert not hasattr(total, name)
    with pytest.raises(AttributeError, match="has no attribute 'heads'"):
        total.heads()
