"""R-matrices at floats and at roots of unity, against SymPy's value of the generic matrix."""

import cmath
import pickle
import sys
from functools import cache, partial

import numpy
import pytest
import scipy.sparse.linalg
import sympy
from flint import ctx
from sympy import I, Rational, exp, pi, sqrt

from qchar_sym import QCharError, QuantumAffineAlgebra, TooLargeError, Y, latex, q, shift
from qchar_sym.numeric import balls
from tests.helpers.arrays import assert_unitarity_and_yang_baxter, floats
from tests.helpers.matrices import TRIPLES, simple

a, z = sympy.symbols("a z")
ROOT = exp(I * pi / 3)
CASES = [
    *[("A1", "1_0 1_2", "1_0 1_2", True), ("A1", "1_0^2", "1_1", False)],
    *[("A2^(2)", "1_0", "1_0", False), ("A2^(2)", "1_0", "1_1", True), ("C2", "1_0", "2_1", True)],
    *[("A2", "1_0 2_3", "1_0", False), ("G2", "1_0", "1_0", False), ("G2", "1_0", "1_0", True)],
    *[("D4^(3)", "1_0", "1_0", False), ("D4^(3)", "1_0", "1_0", True)],
    *[("C2", "1_0 1_2", "1_0", True), ("D3^(2)", "1_0", "2_0", False)],
]


def r_matrix(name, left, right, orthonormal, point=z, value=None):
    return simple(name, left).r_matrix(simple(name, right), point, value, orthonormal=orthonormal)


@cache
def generic(*case, **form):
    return r_matrix(*case).matrix(**form)


def exactly(number):
    number = sympy.sympify(number)
    return number.xreplace({x: Rational(x) for x in number.atoms(sympy.Float)})


def assert_close(found, expected):
    assert abs(found - expected).max() < 1e-13 * abs(expected).max()


@pytest.mark.quick_cases(6)
@pytest.mark.parametrize(
    ("value", "point"),
    [
        (1.1, 0.3),
        (1 + 1e-9, 1 + 3e-8),
        (0.8 + 0.5j, -2j),
        (-0.75, 3),
        (2, 0.7),
        (sqrt(3), 1 + I),
        (1.5, sqrt(2) + I),
    ],
)
@pytest.mark.parametrize("case", CASES)
def test_an_array_is_the_value_of_the_generic_matrix(case, value, point):
    R, at = r_matrix(*case, point, value), {"q": exactly(value), "z": exactly(point)}
    expected = floats(generic(*case), **at)
    assert_close(R.matrix(format="numpy"), expected)
    assert_close(R.matrix(format="scipy.sparse").toarray(), expected)
    assert_close(floats(R.matrix()), expected)
    form = {"flip": True, "gradation": "principal"}
    assert_close(R.matrix(**form, format="numpy"), floats(generic(*case, **form), **at))


def outcome(compute):
    try:
        return compute()
    except QCharError as error:
        assert "has a pole" in str(error) or "0/0" in str(error)  # noqa: PT017
        return None


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("case", CASES)
def test_every_route_agrees_at_roots_of_unity(case):
    """The exact route looks at each factor of each entry, and the other only at their sizes."""
    finite = 0
    for turn in map(Rational, ["0", "1/2", "1/3", "1/4", "-1/6", "5/12", "2/17"]):
        root = exp(2 * pi * I * turn)
        exact = outcome(lambda: floats(r_matrix(*case, 3, root).matrix()))  # noqa: B023
        for value in (root, cmath.exp(2j * cmath.pi * turn)):
            array = outcome(lambda: r_matrix(*case, 3, value).matrix(format="numpy"))  # noqa: B023
            assert (array is None) == (exact is None), turn
            if exact is not None:
                # A square root of a rounding error is as large as 1e-8.
                error = 1e-7 if case[3] and value is not root else 1e-12
                assert abs(array - exact).max() < error * abs(exact).max(), turn
                finite += 1
    assert finite >= 4


def test_the_six_vertex_model_at_delta_one_half():
    V, x = simple("A1", "1_0"), cmath.exp(1j * cmath.pi / 3)
    middle = numpy.array([[x**2 - 1, x * 0.7], [x * 0.7, 0.3 * (x**2 - 1)]]) / (x**2 - 0.3)
    for value, point in [(ROOT, Rational(3, 10)), (ROOT, 0.3), (x, 0.3), ((1 + sqrt(-3)) / 2, 0.3)]:
        R = V.r_matrix(V, point, value)
        assert_close(numpy.array(R)[1:3, 1:3], middle)
        assert_close(floats(R.matrix())[1:3, 1:3], middle)
        assert complex(R.blocks()[0,][0, 0]) == pytest.approx((0.3 * x**2 - 1) / (x**2 - 0.3))
        assert R.verify()
        assert pickle.loads(pickle.dumps(R)).matrix() == R.matrix()
        assert "q = " in latex(R)
    assert V.r_matrix(q=ROOT).matrix() == V.r_matrix().matrix().subs(q, ROOT)
    assert V.r_matrix(q=1).matrix() == V.r_matrix(z=1, q=ROOT).matrix(flip=True)


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(("name", "highest"), TRIPLES)
@pytest.mark.parametrize("value", [1.3, 1 - 1e-7, cmath.exp(2j * cmath.pi / 11)])
def test_unitarity_and_yang_baxter_in_floats(name, highest, value):
    modules, x = [simple(name, m) for m in highest], [1, 0.3 + 0.2j, -1.7]
    for orthonormal, s in [(False, None), (True, "principal")]:

        def R(i, j, orthonormal=orthonormal, s=s):
            found = modules[i].r_matrix(modules[j], x[j] / x[i], value, orthonormal=orthonormal)
            return found.matrix(gradation=s, format="numpy")

        assert_unitarity_and_yang_baxter(modules, R)


@pytest.mark.quick_cases(8)
@pytest.mark.parametrize("case", CASES[:4])
@pytest.mark.parametrize(
    ("value", "point"),
    [(1 + 1e-9, z), (0.8 + 0.5j, z), (None, 0.3), (1.1, 0.5 * z), (None, 0.5 * q), (1.1, q**9)],
)
def test_floats_beside_symbols(case, value, point):
    R, at = r_matrix(*case, point, value), {q: Rational(7, 5), z: 3}
    expected = floats(generic(*case), q=exactly(R.q).subs(at), z=exactly(R.z).subs(at))
    assert abs(floats(R.matrix().subs(at)) - expected).max() < 1e-12 * abs(expected).max()
    assert R.matrix().has(sympy.Float)


@pytest.mark.parametrize(("name", "highest"), [("A1", "1_0^2"), ("G2", "2_0")])
def test_a_factor_that_is_tiny_near_one_is_not_zero(name, highest):
    """It vanishes to the second order at q = z = 1, and so does its denominator."""
    V, point, value = simple(name, highest), 1 + 3e-10, 1 + 1e-11
    found, expected = V.r_matrix(V, point, value).blocks(), V.r_matrix().blocks()
    for weight, block in expected.items():
        assert_close(floats(found[weight]), floats(block, q=exactly(value), z=exactly(point)))


def test_spectral_parameters_at_floats():
    V = simple("A1", "1_0")
    expected = floats(generic("A1", "1_0", "1_0", False), q="3/2", z="9/2*sqrt(2)")
    assert_close(numpy.array(V.r_matrix(shift(V, sqrt(2) * q**2), 2, 1.5)), expected)
    assert_close(floats(V.r_matrix(shift(V, a * q**2), 2, 1.5).matrix(), a=sqrt(2)), expected)
    assert V.r_matrix(shift(V, a * q**2), 2, 1.5).verify()


def test_sparse_arrays_suit_the_solvers_of_scipy():
    V = simple("A1", "1_0")
    chain, sparse = V.spin_chain(4, q=1.3), "scipy.sparse"
    for matrix in (
        V.r_matrix(z=0.3, q=1.1).matrix(format=sparse),
        V.r_matrix(z=0.3j, q=1.1, orthonormal=True).matrix(format=sparse, flip=True),
        chain.transfer_matrix(V, 0.3, format=sparse),
        V.spin_chain(4, q=1.3, twist=[2.0]).hamiltonian((0,), format=sparse),
    ):
        assert (matrix.indices.dtype, matrix.indptr.dtype) == (numpy.int32, numpy.int32)
        x = numpy.arange(matrix.shape[0])
        assert scipy.sparse.linalg.spsolve(matrix, matrix @ x) == pytest.approx(x, abs=1e-9)


def test_the_types_of_the_results():
    R, precision = simple("A1", "1_0").r_matrix(z=numpy.float32(0.5), q=numpy.float64(2)), ctx.prec
    dense, sparse = R.matrix(format="numpy"), R.matrix(format="scipy.sparse")
    assert (type(dense), dense.dtype, dense.shape) == (numpy.ndarray, float, R.shape)
    assert (scipy.sparse.issparse(sparse), sparse.nnz) == (True, 6)
    assert isinstance(R.matrix(), sympy.SparseMatrix)
    assert (numpy.array(R) == dense).all()
    assert numpy.asarray(R, dtype=complex).dtype == complex
    dense[0, 0] = 5
    assert (R.matrix(format="numpy")[0, 0], ctx.prec) == (1, precision)
    assert simple("A1", "1_0").r_matrix(z=1.0, q=1.1).matrix(format="scipy.sparse").nnz == 4


def test_the_precision_rises_until_it_is_enough(monkeypatch):
    monkeypatch.setattr(balls, "_FIRST_BITS", 16)
    case, value = ("G2", "1_0", "1_0", False), 1 + 1e-10
    expected = floats(generic(*case), q=exactly(value), z=3)
    assert_close(numpy.array(r_matrix(*case, 3, value)), expected)


def test_a_wrong_array_fails_the_check(monkeypatch):
    R = simple("A1", "1_0").r_matrix(z=0.3, q=1.1)
    monkeypatch.setattr(R, "matrix", (R.matrix() * (1 + 1e-8)).copy)
    assert not R.verify()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda V: V.r_matrix(V, 1.21, 1.1), "pole of order 1 at z = 1.21.* and q = 1.1"),
        (lambda V: V.r_matrix(V, 4.0, 2), "pole of order 1 at z = 4.0"),
        (lambda V: V.r_matrix(V, 1.0 * q**2), "pole of order 1"),
        (lambda V: V.r_matrix(V, -1, I), "0/0 at z = -1 and q = I"),
        (lambda V: V.r_matrix(V, ROOT**2, cmath.exp(1j * cmath.pi / 3)), "pole of order 1"),
        (lambda V: V.r_matrix(V, (sqrt(-3) - 1) / 2, ROOT), "pole of order 1"),
        (lambda V: V.r_matrix(V, 1, 1.0), "0/0 at z = 1"),
        (lambda V: V.r_matrix(V, 1.1, 1.1).matrix(gradation="principal"), "pole of order 1"),
        (lambda V: V.r_matrix(V, 1 / (q - 1), 1.0), "no finite value"),
        (lambda V: V.r_matrix(V, z, 0.0), "q must have an inverse"),
        (lambda V: V.r_matrix(V, float("nan")), "a finite number"),
        (lambda V: V.r_matrix(V, z, complex("inf")), "a finite number"),
        (lambda V: V.r_matrix(V, 0.3).matrix(format="numpy"), "depends on q;"),
        (lambda V: numpy.array(V.r_matrix()), "depends on q, z;"),
        (lambda V: numpy.array(V.r_matrix(shift(V, a), 3, 2)), "depends on a;"),
        (lambda V: V.r_matrix(V, 1e300, 2).matrix(gradation=(4, -3), format="numpy"), "too large"),
        (lambda V: V.r_matrix(shift(V, q**10**12), 3, 1.1), "an exponent of q"),
        (lambda V: V.representation(1.1), "floating-point"),
    ],
)
def test_bad_values(call, message):
    with pytest.raises(QCharError, match=message):
        call(simple("A1", "1_0"))


@pytest.mark.parametrize("value", [I, 1j, cmath.exp(0.5j * cmath.pi)])
@pytest.mark.parametrize(("point", "format"), [(3, "sympy"), (3, "numpy"), (z, "sympy")])
def test_an_entry_with_a_pole_in_q_is_named(value, point, format):
    case = "A1", "1_0 1_4", "1_0", False
    with pytest.raises(QCharError, match=r"the entry \(\d+, \d+\) has a pole at q = ") as caught:
        r_matrix(*case, point, value).matrix(format=format)
    place = tuple(map(int, str(caught.value)[11:].partition(")")[0].split(",")))
    assert sympy.denom(generic(*case)[place]).subs(q, I) == 0


def test_a_dense_array_must_fit():
    V = QuantumAffineAlgebra("A30", memory_limit=10**7).fundamental_module(1)
    with pytest.raises(TooLargeError, match=r"scipy\.sparse"):
        V.r_matrix(z=3, q=2).matrix(format="numpy")


def test_arrays_name_their_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.sparse", None)
    with pytest.raises(QCharError, match=r"needs scipy.*'numeric'"):
        simple("A1", Y(1, 1)).r_matrix(z=3, q=2).matrix(format="scipy.sparse")


def test_the_value_of_an_unknown_function_is_no_number():
    V, z = QuantumAffineAlgebra("A1").fundamental_module(1), sympy.Function("f")(1)
    assert V.r_matrix(V, z, 1.5).matrix()[1, 1].subs(z, 3) == pytest.approx(1.25 / (2.25 - 3))
    for call in (
        V.r_matrix(V, z, 2).matrix,
        partial(V.spin_chain(2, 2, [z]).transfer_matrix, V, 3),
    ):
        with pytest.raises(QCharError, match=r"depends on f\(1\); give values"):
            call(format="numpy")


@pytest.mark.parametrize("twist", [sympy.cbrt(2), sympy.root(-2, 3), sympy.root(3 - sympy.I, 6)])
def test_a_twist_with_a_root_enters_an_array_as_it_does_sympy(twist):
    V = QuantumAffineAlgebra("A1").fundamental_module(1)
    found, exact = (
        V.spin_chain(2, 2, [twist]).transfer_matrix(V, 3, format=x) for x in ("numpy", "sympy")
    )
    assert list(found.ravel()) == pytest.approx(list(map(complex, exact)))
