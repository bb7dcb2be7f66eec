"""One monomial at a time: its exponents, its weight, its place in the order, and its A."""

from itertools import product

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from qchar_sym import (
    A,
    ParameterWarning,
    Psi,
    QCharError,
    QuantumAffineAlgebra,
    TooLargeError,
    Y,
    latex,
    q,
    t,
)
from tests.helpers import twisted
from tests.helpers.support import COUNTEREXAMPLE, SMALL_TYPES, mono

A1, A2, C3 = map(QuantumAffineAlgebra, ["A1", "A2", "C3"])
a, b = sympy.symbols("a b")
FAMILIES = [*SMALL_TYPES, "F4", *twisted.TYPES, "A4^(2)*"]


def test_the_exponents_of_every_term_of_the_counterexample():
    chi = C3.q_character(COUNTEREXAMPLE)
    for term in chi.args:
        n, m = term.as_coeff_Mul()
        exponents = C3.exponents(term)
        assert sympy.Mul(*(Y(i, q**k) ** e for (i, k), e in exponents.items())) == m
        assert C3.monomial(exponents) == m
        assert C3.weight(n * t * m) == tuple(
            sum(e for (j, _), e in exponents.items() if j == i) for i in C3.nodes
        )
    assert sum(map(C3.is_dominant, chi.args)) == len(C3.dominant_monomials(chi)) > 1


def test_exponents_count_from_a_parameter():
    m = Y(1, a * q**2) / Y(2, a / q) * Y(1, q) * Y(2, b)
    assert A2.exponents(m, a) == {(1, 2): 1, (2, -1): -1}
    assert A2.exponents(latex(m), "aq^2") == {(1, 0): 1, (2, -3): -1}
    assert (A2.exponents(m, 1), A2.exponents(m, -a), A2.exponents(1)) == ({(1, 1): 1}, {}, {})
    with pytest.warns(ParameterWarning, match=r"exponents\(m, [ab]\) gives"):
        assert A2.exponents(m) == {(1, 1): 1}
    own = sympy.Symbol("q", positive=True)
    assert A2.exponents(Y(1, own**3), "q") == {(1, 2): 1}
    assert A2.exponents(A2.kr_module(2, 2)) == {(2, 0): 1, (2, 2): 1}


def test_twisted_exponents_are_those_of_the_variables_as_written():
    U, m = QuantumAffineAlgebra("A3^(2)"), twisted.mono("1_2@1/2 1_0^2 2_6^-1")
    assert U.exponents(m, 1) == {(1, 0): 2, (2, 6): -1}
    assert U.exponents(m, -1) == {(1, 2): 1}
    assert (U.is_dominant(m, 1), U.is_dominant(m, {2}), U.is_dominant(m, [])) == (True, False, True)
    assert not U.is_dominant(1 / Y(1, -1), 1)


@pytest.mark.parametrize("name", FAMILIES)
def test_a_fundamental_character_descends_through_right_negative_monomials(name):
    """Frenkel and Mukhin prove this."""
    U = QuantumAffineAlgebra(name)
    V = U.fundamental_module(1, a)
    top, *others = (m for m, _ in V.terms())
    assert not U.is_right_negative(top)
    assert U.is_below(V, top)
    for m in others:
        assert (U.is_right_negative(m), U.is_below(m, V), U.is_below(top, m)) == (True, True, False)
        assert sympy.exp(sympy.Matrix(U.weight(m)).dot(U.omega)).expand() == m.subs(U.reduction)
    assert all(U.is_right_negative(1 / A(i, 1)) for i in U.nodes)


def test_each_constant_must_end_with_inverses():
    assert A2.is_right_negative(Y(1, 1) / (Y(2, q) * Y(1, a)))
    assert not A2.is_right_negative(Y(1, a) / Y(2, q))
    assert not A2.is_right_negative(Y(1, q) / Y(2, q))
    assert not A2.is_right_negative(1)


@given(
    st.sampled_from(FAMILIES),
    st.lists(st.tuples(st.integers(0, 3), st.integers(-9, 9), st.booleans(), st.integers(-2, 2))),
)
def test_a_product_of_the_a_is_found_again(name, drawn):
    U = QuantumAffineAlgebra(name)
    fixed = twisted.TYPES.get(name, (1, [1] * U.rank))[1]
    factors = [
        (i % U.rank + 1, (a if has_a else 1) * q ** (k * fixed[i % U.rank]), e)
        for i, k, has_a, e in drawn[:6]
    ]
    inert = sympy.Mul(*(A(i, c) ** e for i, c, e in factors))
    m = sympy.Mul(*(U.A(i, c) ** e for i, c, e in factors))
    assert (U.to_a(m), U.to_y(inert)) == (inert, m)
    powers = [e for base, e in inert.as_powers_dict().items() if base != 1]
    assert U.is_below(m * Y(1, b), Y(1, b)) == all(e < 0 for e in powers)
    with pytest.raises(QCharError, match="no product of the A"):
        U.to_a(m * Y(1, q**2))


@pytest.mark.parametrize("name", ["A2", "B2", "G2"])
def test_a_wide_gap_gets_the_verdict_of_a_narrow_one(name):
    """The way from the left is checked by multiplying back, and is the same from the right."""
    U, found = QuantumAffineAlgebra(name), 0
    for i, j, k, e in product(U.nodes, U.nodes, range(1, 62), (1, -1)):
        m = Y(i, 1) * Y(j, q**k) ** e
        period = U._ring.cartan.period
        dual = 3 - i if name == "A2" and k // period % 2 else i
        if k % period == 0 and (j, e) == (dual, -((-1) ** (k // period))):
            assert U.to_y(U.to_a(m)) == m
            found += 1
        else:
            with pytest.raises(QCharError, match="no product of the A"):
                U.to_a(m)
    assert found >= 10


def test_a_huge_gap_is_answered_at_once():
    with pytest.raises(QCharError, match="no product of the A"):
        A1.to_a(Y(1, 1) * Y(1, q**10**12))
    with pytest.raises(TooLargeError, match="different A"):
        A1.to_a(Y(1, 1) / Y(1, q**10**12))
    assert not A1.is_below(Y(1, q**10**12), Y(1, 1))


@pytest.mark.parametrize(("name", "highest"), [("C3", COUNTEREXAMPLE), ("D4^(3)", "1_0 1_2")])
def test_a_character_over_its_top_is_the_normalised_one(name, highest):
    U = QuantumAffineAlgebra(name)
    V = U.simple_module(highest)
    assert U.to_a(V.q_character() / V.highest_monomial) == V.normalized_q_character()
    assert U.to_y(V.highest_monomial * V.normalized_q_character()) == V.q_character() == U.to_y(V)


def test_the_coefficients_in_t_stay():
    inert = sympy.sqrt(t) + t / A(1, q)
    assert A1.to_y(inert) == sympy.sqrt(t) + t / mono("1_0 1_2")
    assert A1.to_a(A1.to_y(latex(inert))) == inert


def test_the_way_back_from_the_psi():
    chi = C3.q_character(Y(1, a) * Y(3, 1 / q**2))
    assert C3.to_y(C3.to_psi(chi) * Y(2, 1)) == sympy.expand(chi * Y(2, 1))
    for other in (Psi(1, 1), Psi(1, 1) / Psi(1, q**2), sympy.exp(C3.omega[0])):
        with pytest.raises(QCharError, match="no monomial in the Y"):
            C3.to_y(other)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: A2.weight("1_0 + 2_0"), "not a sum of 2 terms"),
        (lambda: A2.weight(0), "not a sum of 0 terms"),
        (lambda: A2.weight(2 * A2.kr_module(1, 1)), "sum of modules has no highest"),
        (lambda: A2.weight(A1.kr_module(1, 1)), "not a module of"),
        (lambda: A2.exponents(Y(3, 1)), "no node 3"),
        (lambda: A2.exponents("1_0", 0), "spectral parameter"),
        (lambda: A2.is_dominant("1_0", [1, 3]), "no node 3"),
        (lambda: A2.is_dominant("1_0", "12"), "a node must be an integer"),
        (lambda: A2.is_dominant(Y(1, 1) / Y(1, q**a)), "would depend on its value"),
        (lambda: A2.is_below(Y(1, q**a), Y(1, 1)), "would depend on its value"),
        (lambda: A2.is_right_negative(Y(1, 2) / Y(2, 5)), "plain integers"),
        (lambda: A2.to_a(A2.kr_module(1, 1)), r"Y_1\(1\) is no product.*normalized_q_character"),
        (lambda: A2.to_a(Psi(1, 1)), "category O"),
        (lambda: QuantumAffineAlgebra("A2^(2)").to_y(t * A(1, q)), "t is not available in the twi"),
    ],
)
def test_what_is_refused(call, cause):
    with pytest.raises(QCharError, match=cause):
        call()
