"""The orthonormal basis of Kirillov-Reshetikhin modules and of their products."""

import pickle

import numpy
import pytest
import sympy
from sympy import Rational, sqrt

from qchar_sym import QCharError, Y, latex, q
from qchar_sym.engine.construction import orthogonal
from qchar_sym.errors import InternalError
from tests.helpers.arrays import floats
from tests.helpers.matrices import KR_MODULES, simple
from tests.helpers.support import is_zero, tensor

a, u = sympy.symbols("a u")


@pytest.mark.quick_cases(4)
@pytest.mark.parametrize(("name", "highest"), KR_MODULES)
def test_each_e_is_the_transpose_of_its_f(name, highest):
    for value in (Rational(3, 2), Rational(1, 3)):
        rho = simple(name, highest).representation(value, orthonormal=True)
        assert rho.verify()
        for i in range(rho.cartan_matrix.rows):
            e, f, K = (floats(x(i)) for x in (rho.e, rho.f, rho.K))
            row, column = numpy.argwhere(e)[0]
            q_i = numpy.sqrt(K[row, row] / K[column, column])
            adjoint = q_i * K @ f
            constant = e[row, column] / adjoint[column, row] if i == 0 else 1
            assert pytest.approx(constant * adjoint) == e.T
            assert i == 0 or not e.imag.any()


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize(("name", "highest"), KR_MODULES)
def test_it_is_the_same_module_in_another_basis(name, highest):
    V = simple(name, highest)
    plain, rho = V.representation(), V.representation(orthonormal=True)
    (X,) = plain.homomorphisms(rho)
    assert (X[0, 0], rho.weights) == (1, plain.weights)
    assert rho.verify()
    X, point = floats(X, q=Rational(2, 3)), {"q": Rational(2, 3), "u": 5}
    at_value = V.representation(Rational(2, 3), orthonormal=True)
    for ask in (
        lambda M: M.e(0),
        lambda M: M.f(1),
        lambda M: M.x_plus(1, 6),
        lambda M: M.phi(1, u),
    ):
        found = floats(ask(rho), **point)
        assert found @ X == pytest.approx(X @ floats(ask(plain), **point), abs=1e-9)
        assert floats(ask(at_value), **point) == pytest.approx(found)


def test_spin_one_has_the_textbook_matrices():
    rho = simple("A1", Y(1, a / q) * Y(1, a * q)).representation(orthonormal=True)
    root = sqrt(q**2 + 1) / sqrt(q)
    assert is_zero(
        rho.f(1) - root * sympy.Matrix([[0, 0, 0], [1 / sqrt(q), 0, 0], [0, sqrt(q), 0]])
    )
    assert is_zero(rho.e(0) - a * rho.f(1))
    assert rho.basis == (
        Y(1, a / q) * Y(1, a * q),
        Y(1, a / q) / Y(1, a * q**3),
        1 / Y(1, a * q) / Y(1, a * q**3),
    )


def test_a_product_has_the_product_of_the_bases():
    P = tensor("A1", "1_0 1_2*1_4")
    rho, (V, W) = P.representation(orthonormal=True), (simple("A1", m) for m in ("1_0 1_2", "1_4"))
    first, second = (M.representation(orthonormal=True) for M in (V, W))
    kron = sympy.kronecker_product
    assert is_zero(rho.e(0) - kron(first.e(0), sympy.eye(2)) - kron(first.K(0), second.e(0)))
    assert rho.verify()
    head = P.head().representation(orthonormal=True)
    (X,) = rho.homomorphisms(head)
    assert is_zero(X * rho.e(0) - head.e(0) * X)
    assert next(x for x in X.T if x) == 1
    assert simple("A1", Y(1, a) * Y(1, 1)).representation(orthonormal=True).verify()
    assert simple("A1", "1").representation(orthonormal=True).verify()


@pytest.mark.parametrize(
    ("name", "highest"), [("A2", "1_0 2_3"), ("A1", "1_0 1_4"), ("A1", "1_0^2")]
)
def test_any_other_module_is_refused(name, highest):
    with pytest.raises(QCharError, match=r"is for Kirillov.*not positive"):
        simple(name, highest).representation(orthonormal=True)


def test_a_mixed_basis_has_weights_and_no_monomials():
    rho = simple("G2", "2_0").representation(2, orthonormal=True)
    with pytest.raises(QCharError, match="have no monomials"):
        rho.basis  # noqa: B018
    assert rho.weights.count((0, 0)) == 3
    assert "orthonormal" in repr(rho)
    assert "orthonormal" in latex(rho)
    assert pickle.loads(pickle.dumps(rho)).e(0) == rho.e(0)


def test_a_wrong_form_is_noticed(monkeypatch):
    monkeypatch.setattr(orthogonal, "_unit", lambda module, _: module.field.one)
    with pytest.raises(InternalError, match="no invariant form"):
        simple("A1", "1_0 1_2").representation(orthonormal=True).e(0)
