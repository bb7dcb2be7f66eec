"""R-matrices in an orthonormal basis, flipped, in other gradations, at z = 0, and at q = 1."""

import pickle
from functools import partial

import numpy
import pytest
import sympy
from sympy import Rational, sinh

from qchar_sym import QCharError, Y, q, shift
from qchar_sym.engine.intertwiners import forms
from tests.helpers.arrays import assert_unitarity_and_yang_baxter, floats, swap
from tests.helpers.matrices import KR_MODULES, TRIPLES, simple
from tests.helpers.support import is_zero, tensor

a, u, z = sympy.symbols("a u z")
Q, Z = Rational(4, 9), Rational(5, 7)


def gradations(V):
    return [
        None,
        "principal",
        (0, *[0] * (V.algebra.rank - 1), 1),
        (2, -1, 3, 1)[: V.algebra.rank + 1],
    ]


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(("name", "highest"), TRIPLES)
@pytest.mark.parametrize("orthonormal", [False, True])
def test_unitarity_and_yang_baxter_in_each_form(name, highest, orthonormal):
    modules = [simple(name, m) for m in highest]

    def R(i, j, gradation, flip):
        x, V, W = [1, Rational(6, 5), Z], modules[i], modules[j]
        matrix = V.r_matrix(W, x[j] / x[i], Q, orthonormal=orthonormal).matrix(flip, gradation)
        return swap(V.dimension(), W.dimension()) @ floats(matrix) if flip else floats(matrix)

    for gradation, flip in zip(gradations(modules[0]), [True, False] * 2, strict=True):
        assert_unitarity_and_yang_baxter(modules, partial(R, gradation=gradation, flip=flip))


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize(("name", "highest"), TRIPLES)
@pytest.mark.parametrize("orthonormal", [False, True])
def test_a_gradation_multiplies_each_e_by_its_power(name, highest, orthonormal):
    V, W = (simple(name, m) for m in highest[:2])
    first, second = (M.representation(Q, orthonormal=orthonormal) for M in (V, W))
    for s in gradations(V)[1:]:
        R = floats(V.r_matrix(W, Z, Q, orthonormal=orthonormal).matrix(gradation=s))
        assert R[0, 0] == 1
        for i in range(V.algebra.rank + 1):
            e, K, E, L = map(floats, (first.e(i), first.K(i), second.e(i), second.K(i)))
            E *= float(Z) ** (1 if s == "principal" else s[i])
            before = numpy.kron(e, numpy.eye(len(E))) + numpy.kron(K, E)
            after = numpy.kron(E, numpy.eye(len(e))) + numpy.kron(L, e)
            assert R @ before == pytest.approx(after @ R, abs=1e-7)


@pytest.mark.quick_cases(4)
@pytest.mark.parametrize(("name", "highest"), KR_MODULES)
def test_an_orthonormal_matrix_is_real_and_symmetric_and_the_default_one_in_that_basis(
    name, highest
):
    V = simple(name, highest)
    R = V.r_matrix(V, Z, Q, orthonormal=True).matrix(format="numpy")
    assert R.dtype == float
    assert abs(R - R.T).max() < 1e-12 * abs(R).max()
    (X,) = V.representation(Q).homomorphisms(V.representation(Q, orthonormal=True))
    X, plain = numpy.kron(floats(X), floats(X)), V.r_matrix(V, Z, Q).matrix(format="scipy.sparse")
    assert abs(R @ X - X @ plain).max() < 1e-10 * abs(R @ X).max()


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(("name", "highest"), [KR_MODULES[n] for n in (0, 2, 1, 3, 6, 11)])
def test_it_is_symmetric_as_it_is_written(name, highest):
    R = simple(name, highest).r_matrix(orthonormal=True)
    assert R.matrix() == R.matrix().T
    assert R.verify()
    at_value = simple(name, highest).r_matrix(q=Q, orthonormal=True)
    assert floats(at_value.matrix(), z=3) == pytest.approx(floats(R.matrix(), q=Q, z=3))
    assert at_value.verify()


def test_the_hamiltonian_of_spin_one_is_symmetric():
    V = simple("A1", "1_0 1_2")
    h = [floats(V.r_matrix(q=3, orthonormal=x).matrix().diff(z), z=1) for x in (False, True)]
    expected = sorted(numpy.linalg.eigvals(h[0]).real)
    assert numpy.linalg.eigvalsh(h[1]) == pytest.approx(expected)
    assert numpy.linalg.eigvalsh(h[0]) != pytest.approx(expected)


def test_spin_one_is_the_nineteen_vertex_model():
    """The weights of Zamolodchikov and Fateev, in the order +, 0, -."""
    x, eta = Rational(3, 10), Rational(7, 10)
    top, straight = sinh(x + eta) * sinh(x + 2 * eta), sinh(x) * sinh(x + eta)
    double = sinh(eta) * sinh(2 * eta)
    weights = [
        (top, ["++++", "----"]),
        (straight, ["+0+0", "0+0+", "-0-0", "0-0-"]),
        (sinh(2 * eta) * sinh(x + eta), ["+00+", "0++0", "-00-", "0--0"]),
        (sinh(x) * sinh(x - eta), ["+-+-", "-+-+"]),
        (sinh(2 * eta) * sinh(x), ["+-00", "-+00", "00+-", "00-+"]),
        (double, ["+--+", "-++-"]),
        (straight + double, ["0000"]),
    ]
    expected = numpy.zeros((3,) * 4)
    for weight, vertices in weights:
        for vertex in vertices:
            expected[tuple(map("+0-".index, vertex))] = weight / top
    R = simple("A1", "1_0 1_2").r_matrix(orthonormal=True).matrix(flip=True, gradation="principal")
    assert len(R.todok()) == 19
    assert floats(R, q=sympy.exp(eta), z=sympy.exp(-x)) == pytest.approx(expected.reshape(9, 9))


def test_products_in_the_orthonormal_basis():
    R = tensor("A1", "1_0 1_2*1_1").r_matrix(orthonormal=True)
    assert R.matrix() == R.matrix().T
    with pytest.warns(UserWarning, match="not centred on one spectral parameter"):
        R = tensor("A1", "1_0*1_4").r_matrix(orthonormal=True)
    assert not is_zero(R.matrix() - R.matrix().T)
    assert R.verify()
    V, W = simple("C2", "1_0 1_2"), simple("C2", "2_1")
    there, back = (X.r_matrix(M, Z, Q, orthonormal=True).matrix() for X, M in [(V, W), (W, V)])
    assert floats(there) == pytest.approx(floats(back).T)
    with pytest.raises(QCharError, match="is for Kirillov"):
        V.r_matrix(simple("C2", "1_0^2"), orthonormal=True)
    copy = pickle.loads(pickle.dumps(V.r_matrix(W, Z, Q, orthonormal=True)))
    assert (copy.matrix(), "orthonormal" in repr(copy)) == (there, True)


def test_the_flipped_matrix_keeps_each_factor_in_its_place():
    R = simple("A1", "1_0").r_matrix(simple("A1", "1_0 1_2"), Z, Q)
    assert (floats(R.matrix(flip=True)) == swap(3, 2) @ floats(R.matrix())).all()
    assert R.matrix(gradation="homogeneous") == R.matrix(gradation=[1, 0]) == R.matrix()


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(("name", "highest"), TRIPLES)
@pytest.mark.parametrize("orthonormal", [False, True])
def test_the_braiding(name, highest, orthonormal):
    modules = [simple(name, m) for m in highest]
    R = partial(modules[0].r_matrix, modules[1], q=Q, orthonormal=orthonormal)
    assert R(0).verify()
    for s in (None, "principal"):
        expected = floats(R(z).matrix(gradation=s), z=0)
        assert floats(R(0).matrix(gradation=s)) == pytest.approx(expected)
        assert R(0.0).matrix(gradation=s, format="numpy") == pytest.approx(expected)

    def braiding(i, j):
        return floats(modules[i].r_matrix(modules[j], 0, Q, orthonormal=orthonormal).matrix())

    assert_unitarity_and_yang_baxter(modules, braiding, unitarity=False)


def test_a_damaged_braiding_fails(monkeypatch):
    R = simple("A1", "1_0").r_matrix(z=0)
    monkeypatch.setattr(R, "matrix", R.matrix().inv().copy)  # it commutes with the node 1
    assert not R.verify()


@pytest.mark.parametrize("n", [1, 2, 3])
def test_the_rational_matrix_of_type_a(n):
    R, P = simple(f"A{n}", "1_0").r_matrix(), sympy.Matrix(swap(n + 1, n + 1).astype(int))
    assert is_zero(R.rational(u) - (P**2 - u * P) / (1 - u))
    assert is_zero(R.rational(u, flip=True) - (P - u * P**2) / (1 - u))
    assert R.rational(3) == R.rational(u).subs(u, 3) == R.rational(a + 1).subs(a, 2)
    assert floats(R.rational(0.25)) == pytest.approx(floats(R.rational(u), u="1/4"))
    assert simple(f"A{n}", "1_0").r_matrix(z=5, q=2).rational(u) == R.rational(u)
    assert simple(f"A{n}", "1_0").r_matrix(z=0.3, q=1.1).rational(u) == R.rational(u)


THIN = [("A1", ["1_0", "1_0 1_2", "1_1"]), *TRIPLES[2:6], ("C2", ["1_0 1_2", "1_0", "2_1"])]
OTHERS = [("A1", ["1_0^2", "1_0^2", "1_0^2 1_2"]), ("A2", ["1_0^2", "1_0 2_3", "1_0 1_2 2_1"])]


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "highest", "orthonormal"),
    [
        (*OTHERS[0], False),
        *[(*case, x) for case in THIN for x in (True, False)],
        ("D4", ["2_0", "1_0", "3_1"], False),
        ("G2", ["2_0", "1_0", "1_0"], True),
        (*OTHERS[1], False),
    ],
)
def test_the_rational_matrices_obey_yang_baxter(name, highest, orthonormal):
    modules, x = [simple(name, m) for m in highest], [0, Rational(1, 3), Rational(-2, 7)]

    def R(i, j):
        return floats(
            modules[i].r_matrix(modules[j], orthonormal=orthonormal).rational(x[j] - x[i])
        )

    assert_unitarity_and_yang_baxter(modules, R)


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(("name", "highest"), THIN)
@pytest.mark.parametrize("orthonormal", [False, True])
def test_the_rational_matrix_is_the_limit(name, highest, orthonormal):
    V, W, near = simple(name, highest[0]), simple(name, highest[1]), 1 + Rational(1, 10**12)
    found = V.r_matrix(W, orthonormal=orthonormal).rational(Rational(-17, 2))
    close = V.r_matrix(W, near**-17, near, orthonormal=orthonormal).matrix(format="numpy")
    assert floats(found) == pytest.approx(close, abs=1e-8)


def test_without_its_scaling_a_module_has_no_rational_limit(monkeypatch):
    V = simple("A1", "1_0^2")
    whole, x = floats(V.r_matrix().rational(Rational(1, 3))), 1 + Rational(1, 10**9)
    blocks = V.r_matrix(z=x**2, q=x**3).blocks()
    for n in (1, 2, 3):
        traces = (blocks.root_system.dimension(w) * (B**n).trace() for w, B in blocks.items())
        assert numpy.linalg.matrix_power(whole, n).trace() == pytest.approx(float(sum(traces)))
    monkeypatch.setattr(forms, "_taylor_orders", lambda module: [0] * len(module.basis))
    with pytest.raises(QCharError, match="has no rational limit"):
        V.r_matrix().rational(u)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda V: V.r_matrix().rational(1),
            r"entry \(1, 1\) has a pole at u = 1,.* factor u - 1;",
        ),
        (lambda V: V.r_matrix(shift(V, a)).rational(u), "whole powers of q"),
        (lambda V: V.r_matrix(shift(V, -1)).rational(u), "whole powers of q"),
        (lambda V: simple("A2^(2)", Y(1, 1)).r_matrix().rational(u), "twisted type"),
        (lambda V: V.r_matrix(V, q).matrix(gradation="principal"), r"pole of order 1 at z\*\*2"),
        (lambda V: V.r_matrix(V, 0).matrix(gradation=(2, -1)), "has a pole at z = 0"),
        (lambda V: V.r_matrix().matrix(gradation="main"), "a gradation is"),
        (lambda V: V.r_matrix().matrix(gradation=(1, 0, 0)), "2 integers for the nodes 0 to 1"),
        (lambda V: V.r_matrix().matrix(gradation={0, 1}), "a gradation is"),
        (lambda V: V.r_matrix().matrix(gradation=(1, 0.5)), "an entry of a gradation"),
        (lambda V: V.r_matrix().matrix(gradation=(1, 10**6)), "above the limit"),
        (lambda V: V.r_matrix().matrix("principal"), "flip is True or False"),
        (lambda V: V.r_matrix().matrix(format="dense"), "format is one of"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(QCharError, match=message):
        call(simple("A1", "1_0"))
