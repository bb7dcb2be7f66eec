"""Repeated duals, and the invariants that add up d over them."""

from itertools import product

import pytest
import sympy

from qchar_sym import QCharError, QuantumAffineAlgebra, TooLargeError, Y, q, shift, t
from tests.helpers.seeded import seeded_monomials, seeded_twisted
from tests.helpers.support import SMALL_TYPES, conjectural, tensor


@pytest.mark.parametrize("name", ["A2", "B2", "D5", "E6", "A4^(2)", "D4^(3)"])
def test_a_repeated_dual_is_one_dual_after_another(name):
    product = tensor(name, "1_0 * 2_3")
    for V in (product, product - 2, QuantumAffineAlgebra(name).standard_module("1_0 1_2")):
        W = V
        for times in range(4):
            assert V.dual("right", times) == V.dual("left", -times) == W
            assert W.dual("left", times) == V
            W = W.dual()


def test_what_is_no_number_of_duals():
    V = tensor("A2", "1_0")
    assert V.dual(times=10**12) == tensor("A2", "1_3000000000000")
    with pytest.raises(TooLargeError, match="an exponent of q"):
        V.dual(times=10**15)
    for arguments, cause in [((2,), "a number goes in times"), (("left", 0.5), "an integer")]:
        with pytest.raises(QCharError, match=cause):
            V.dual(*arguments)


def test_the_invariants_of_sl2():
    """Worked by hand: d is 1 at the distance 2 and else 0, and a dual moves by 2."""
    V, *others = (tensor("A1", f"1_{k}") for k in (0, -4, -2, 0, 2, 4, 6, 1))
    assert [V.lambda_invariant(W) for W in others] == [-2, 2, 0, 0, 2, -2, 0]
    assert [V.lambda_infinity(W) for W in others] == [-2, 2, -2, 2, -2, 2, 0]


def check_the_head(V, W):
    U = V.algebra
    factors = U.composition_factors(t**40 * U.qt_product(V, W))  # so that t occurs
    exponent = sympy.Rational(V.lambda_invariant(W), 2)
    assert factors[(V * W).head().highest_monomial] == t ** (40 + exponent)


@conjectural
@pytest.mark.parametrize("step", [9, pytest.param(1, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", SMALL_TYPES)
def test_lambda_is_the_power_of_t_at_the_head(name, step):
    drawn = seeded_monomials(name, 1, 9, 9) + seeded_monomials(name, 2, 9, 5)
    modules = map(QuantumAffineAlgebra(name).simple_module, dict.fromkeys(drawn))
    pairs = [(V, W) for V, W in product(modules, repeat=2) if V.dimension() * W.dimension() < 900]
    assert len(pairs) > 20
    for V, W in pairs[::step]:
        check_the_head(V, W)


def test_lambda_beside_an_imaginary_module():
    V, W = tensor("D4", "2_0 2_4"), tensor("D4", "1_7")
    check_the_head(V, W)
    check_the_head(W, V)
    assert V.justify("lambda_invariant", W).status == "deduction"
    assert V.justify("lambda_infinity", V).status == "theorem"
    assert V.lambda_infinity(V) == -4 + 2 * tensor("D4", "2_0").lambda_infinity(tensor("D4", "2_4"))
    with pytest.raises(QCharError, match="neither was found"):
        V.lambda_invariant(V)


def order_of_pole(V, W):
    """From the matrices, at z = 1."""
    z = sympy.Symbol("z")
    entries = (x for block in V.r_matrix(W, z, q=4).blocks().values() for x in block.values())
    return max(sympy.roots(sympy.denom(sympy.cancel(x)), z).get(1, 0) for x in entries)


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("name", ["A2^(2)", "D3^(2)", "A3^(2)", "A4^(2)"])
def test_twisted_invariants_against_the_poles_of_the_r_matrix(name):
    V, *others = dict.fromkeys(seeded_twisted(name, 1, 5, 8))
    assert len(others) > 2
    for W in others[:3]:
        d = {k: order_of_pole(V, X := W.dual(times=k)) + order_of_pole(X, V) for k in range(-3, 4)}
        assert V.lambda_infinity(W) == sum((-1) ** (k % 2) * n for k, n in d.items())
        assert V.lambda_invariant(W) == sum((-1) ** (k % 2 + (k < 0)) * n for k, n in d.items())


@conjectural
@pytest.mark.parametrize("name", ["A4", "C3", "E8", "F4"])
def test_the_identities_between_the_invariants_of_large_modules(name):
    U = QuantumAffineAlgebra(name)
    V = U.kr_module(2, 3)
    for W in map(U.simple_module, seeded_monomials(name, 2, 30, 3)):
        far = W.dual(times=2 * 10**12)
        assert V.lambda_invariant(W) + W.lambda_invariant(V) == 2 * V.d_invariant(W)
        assert V.lambda_invariant(W) == W.lambda_invariant(V.dual())
        assert V.lambda_infinity(W) == W.lambda_infinity(V) == -V.lambda_invariant(far)
        assert far.lambda_invariant(V) == V.lambda_infinity(far) == V.lambda_infinity(W)


def test_unrelated_parameters_add_nothing():
    U, a = QuantumAffineAlgebra("B2"), sympy.Symbol("a")
    V, W = U.simple_module(Y(1, a) * Y(2, 1)), U.simple_module(Y(2, a * q**5))
    assert (V.lambda_invariant(W), V.lambda_invariant(shift(W, a))) == (1, 0)
    assert (V.lambda_infinity(W), V.lambda_infinity(shift(W, a))) == (1, 0)
    assert V.lambda_invariant(U.simple_module(1)) == 0


@pytest.mark.parametrize("name", ["lambda_invariant", "lambda_infinity"])
def test_they_are_for_two_simple_modules(name):
    V = tensor("A1", "1_0")
    for other, cause in [("1_2", "takes a module"), (V * tensor("A1", "1_2"), "is not simple")]:
        with pytest.raises(QCharError, match=cause):
            getattr(V, name)(other)
    with pytest.raises(QCharError, match="takes a module"):
        V.justify(name)
