"""R-matrices, against the reference data and the equations that they must obey."""

import pickle

import numpy
import pytest
import sympy
from sympy import I, Rational, SparseMatrix, sqrt

from qchar_sym import QCharError, QuantumAffineAlgebra, TooLargeError, Y, latex, q, shift
from qchar_sym.engine.intertwiners import operators
from qchar_sym.engine.intertwiners import r_matrix as solving
from qchar_sym.errors import InternalError
from tests.helpers.support import cases, is_zero, kron, weights

a, b, z = sympy.symbols("a b z")
OMEGA = sympy.exp(2 * sympy.pi * I / 3)
PRIME = 1_000_003
PAIRS = [
    *[("A1", "1_0^2", "1_1 1_3"), ("A2", "1_0 2_3", "2_1"), ("B3", "1_0", "3_2")],
    *[("C2", "2_0", "1_0 1_2"), ("D4", "3_0", "4_1"), ("G2", "1_0", "2_0"), ("A2", "1", "1_0")],
    *[("A2^(2)", "1_0", "1_0 1_2"), ("A4^(2)", "1_0", "2_0"), ("A3^(2)", "2_0", "1_0")],
    *[("D3^(2)", "1_0", "2_1"), ("D4^(3)", "1_0", "1_0")],
]


def modules(name, *highest):
    return [QuantumAffineAlgebra(name).simple_module(m) for m in highest]


def r_matrix(name, left, right, point=z, value=None):
    V, W = modules(name, left, right)
    return V.r_matrix(W, point, value)


def identity(size):
    return SparseMatrix(sympy.eye(size))


def modular(matrix):
    """A matrix of numbers modulo a prime that has a cube root of unity. SymPy is too slow here."""
    root = pow(2, (PRIME - 1) // 3, PRIME)
    assert root != 1
    found = numpy.zeros(matrix.shape, dtype=numpy.int64)
    for place, entry in matrix.todok().items():
        number = entry.xreplace({OMEGA: root, 1 / OMEGA: root**2})
        found[place] = number.p * pow(number.q, -1, PRIME) % PRIME
    return found


def test_the_six_vertex_matrix():
    expected = sympy.Matrix(
        [
            [q**2 - z, 0, 0, 0],
            [0, q**2 - 1, q * (1 - z), 0],
            [0, q * (1 - z), z * (q**2 - 1), 0],
            [0, 0, 0, q**2 - z],
        ]
    )
    found = r_matrix("A1", "1_0", "1_0").matrix()
    assert isinstance(found, SparseMatrix)
    assert is_zero(found - expected / (q**2 - z))
    assert found[1, 1] == (q - 1) * (q + 1) / (q**2 - z)


@pytest.mark.quick_cases(2)
@cases("r_matrices")
def test_the_reference_blocks(case):
    found = r_matrix(case["type"], case["highest"], case["highest"]).blocks()
    expected = weights(case["blocks"])
    assert {w: block.rows for w, block in found.items()} == {w: n for w, (n, _) in expected.items()}
    for point in ({q: Rational(5, 3), z: 7}, {q: -2, z: Rational(1, 11)}):
        for weight, (_, determinant) in expected.items():
            assert found[weight].subs(point).det() == sympy.sympify(determinant).subs(point)


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(("name", "left", "right"), PAIRS)
@pytest.mark.parametrize(("point", "value"), [(z, None), (Rational(3, 5), 2)])
def test_it_commutes_with_the_algebra(name, left, right, point, value):
    assert r_matrix(name, left, right, point, value).verify()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "highest", "value"),
    [("F4", "4_0", None), ("E6", "1_0", None), ("E7", "7_0", 2), ("E6^(2)", "1_0", 2)],
)
def test_the_exceptional_matrices(name, highest, value):
    assert r_matrix(name, highest, highest, z, value).verify()


@pytest.mark.parametrize(("name", "left", "right"), PAIRS[:4])
def test_it_commutes_with_the_matrices_of_the_product(name, left, right):
    """In SymPy alone, without `verify`."""
    (V, W), point = modules(name, left, right), q**41
    R, moved = V.r_matrix(W, point, 2).matrix(), shift(W, point)
    before, after = (V * moved).representation(2), (moved * V).representation(2)
    for i in range(V.algebra.rank + 1):
        assert is_zero(R * before.e(i) - after.e(i) * R)
        assert is_zero(R * before.f(i) - after.f(i) * R)


def test_every_damaged_entry_fails(monkeypatch):
    R = r_matrix("A2", "1_0", "2_0")
    whole = R.matrix()
    for place in [*whole.todok(), (0, 1)]:
        damaged = whole.copy()
        damaged[place] += 1
        monkeypatch.setattr(R, "matrix", damaged.copy)
        assert not R.verify()
    for wrong in (2 * whole, whole.subs(z, 1 / z)):  # both commute with the nodes 1 and 2
        monkeypatch.setattr(R, "matrix", wrong.copy)
        assert not R.verify()


@pytest.mark.quick_cases(5)
@pytest.mark.parametrize(("name", "left", "right"), PAIRS)
def test_unitarity(name, left, right):
    there = r_matrix(name, left, right, Rational(3, 7), 4).matrix()
    back = r_matrix(name, right, left, Rational(7, 3), 4).matrix()
    assert (modular(back) @ modular(there) % PRIME == numpy.eye(there.rows)).all()


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    ("name", "highest"),
    [
        ("A1", ["1_0", "1_0 1_2", "1_1^2"]),
        ("A2", ["1_0", "2_0", "1_0 2_3"]),
        ("C2", ["1_0", "2_0", "1_3"]),
        ("G2", ["1_0"] * 3),
        ("A2^(2)", ["1_0", "1_0 1_2", "1_1"]),
        ("A3^(2)", ["1_0", "2_0", "1_0"]),
        ("D3^(2)", ["2_0", "1_0", "2_0"]),
        ("D4^(3)", ["1_0"] * 3),
    ],
)
def test_the_yang_baxter_equation(name, highest):
    found, points = modules(name, *highest), [Rational(1), Rational(3), Rational(5, 7)]

    def braided(places):
        order, total = [0, 1, 2], None
        for place in places:
            i, j = order[place : place + 2]
            R = modular(found[i].r_matrix(found[j], points[j] / points[i], 4).matrix())
            one = numpy.eye(found[order[0 if place else 2]].dimension(), dtype=numpy.int64)
            step = numpy.kron(one, R) if place else numpy.kron(R, one)
            total = step if total is None else step @ total % PRIME
            order[place : place + 2] = j, i
        return total

    assert (braided([0, 1, 0]) == braided([1, 0, 1])).all()


@pytest.mark.slow
def test_the_yang_baxter_equation_with_symbols():
    first, both, second = (r_matrix("A1", "1_0", "1_0", x).matrix() for x in (a, a * b, b))
    one = identity(2)
    left = kron(second, one) * kron(one, both) * kron(first, one)
    assert is_zero(left - kron(one, first) * kron(both, one) * kron(one, second))


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(("name", "highest"), [("A2", "1_0 2_3"), ("G2", "1_0"), ("A2^(2)", "1_0")])
def test_the_blocks_have_the_eigenvalues_of_the_matrix(name, highest):
    R = r_matrix(name, highest, highest, 3, 4)
    whole, found = R.matrix(), R.blocks()
    (V,) = modules(name, highest)
    nodes = V.algebra if "(2)" not in name else QuantumAffineAlgebra(name, subalgebra="B")
    assert list(found) == list((nodes.simple_module(highest) ** 2).decompose())
    for n in (1, 2, 3):
        traces = (found.root_system.dimension(w) * (B**n).trace() for w, B in found.items())
        assert (whole**n).trace() == sum(traces)


def test_the_blocks_of_two_different_modules_start_from_the_identity():
    found = r_matrix("B3", "1_0", "3_0").blocks()
    assert is_zero(found[0, 0, 1] - sympy.Matrix([(1 - q**7 * z) / (1 - z / q**7)]))
    larger = r_matrix("A2", "1_0 2_3", "1_0 1_2 2_5").blocks()
    assert max(block.rows for block in larger.values()) == 2
    assert all(is_zero(block.subs(z, 0) - sympy.eye(block.rows)) for block in larger.values())


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("point", [3, q**5, a / b, sqrt(2), I * q**2, sympy.exp(a), "q**-4"])
@pytest.mark.parametrize("value", [None, Rational(-3, 2), sqrt(3)])
def test_values_agree_with_the_symbols(point, value):
    R, generic = r_matrix("A2", "1_0", "2_2", point, value), r_matrix("A2", "1_0", "2_2")
    at = {q: Rational(7, 5), a: 2, b: 3}
    for found, expected in [
        (R.matrix(), generic.matrix()),
        (R.blocks()[0, 0], generic.blocks()[0, 0]),
    ]:
        difference = (found - expected.subs({z: R.z, q: R.q}, simultaneous=True)).subs(at)
        assert all(abs(complex(x.evalf(30))) < 1e-20 for x in difference.values())
    assert R.verify()


@pytest.mark.parametrize(
    ("name", "point"),
    [
        ("A2^(2)", 1 + sqrt(2)),
        ("A2^(2)", sqrt(2)),
        pytest.param("D4^(3)", 1 + OMEGA, marks=pytest.mark.slow),
    ],
)
def test_a_value_of_z_with_the_irrational_number_of_the_field(name, point):
    found = r_matrix(name, "1_0", "1_0", point, 2).matrix()
    difference = found - r_matrix(name, "1_0", "1_0", z, 2).matrix().subs(z, point)
    assert all(abs(complex(x.evalf(30))) < 1e-20 for x in difference.values())


@pytest.mark.slow
def test_spectral_parameters_enter_as_their_ratio():
    plain = r_matrix("C2", "1_0", "2_0").matrix()
    found = r_matrix("C2", Y(1, a * q), Y(2, b * q**4)).matrix()
    assert is_zero(found - plain.subs(z, z * b * q**3 / a))
    far = r_matrix("A1", "1_0", f"1_{10**12}")
    assert far.blocks()[0,][0, 0].has(q**10**12)
    assert far.verify()
    with pytest.raises(QCharError, match="pole of order 1"):
        r_matrix("A1", "1_0", f"1_{10**12}", q ** (2 - 10**12))


def test_a_module_with_unrelated_parameters():
    V, W = modules("A1", Y(1, a) * Y(1, b), "1_0")
    assert V.r_matrix(W, z).verify()
    first, second = (r_matrix("A1", Y(1, c), "1_0").matrix() for c in (a, b))
    fused = kron(first, identity(2)) * kron(identity(2), second)
    assert is_zero(V.r_matrix(W, z).matrix() - fused)


@pytest.mark.slow
def test_renumbered_nodes():
    R = r_matrix([[2, -1], [-3, 2]], "2_0", "2_0")
    assert R.verify()
    assert {w[::-1]: B for w, B in R.blocks().items()} == r_matrix("G2", "1_0", "1_0").blocks()


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    ("name", "highest", "point", "value", "message"),
    [
        ("A1", "1_0", q**2, None, r"order 1 at z = q\*\*2"),
        ("A1", "1_0", 4, 2, "order 1 at z = 4"),
        ("A1", "1_0", q**2, 2, "order 1 at z = 4"),
        ("A1", "1_0", 2, sqrt(2), "order 1 at z = 2"),
        ("A1", "1_0^2", q**2, None, "order 4 at"),
        ("A2^(2)", "1_0", -8, 2, "order 1 at z = -8"),
        ("D4^(3)", "1_0", 16 * OMEGA, 2, "order 1 at"),
        ("D4^(3)", "1_0", 8 * (sqrt(3) * I - 1), 2, "order 1 at"),
    ],
)
def test_a_pole_is_named_with_its_order(name, highest, point, value, message):
    with pytest.raises(QCharError, match=f"has a pole of {message}"):
        r_matrix(name, highest, highest, point, value)


@pytest.mark.slow
def test_the_conjugate_of_a_pole_is_no_pole():
    """With W turned by omega, the poles omega q^4 and omega^2 q^4 go to q^4 and omega q^4."""
    V, W = modules("D4^(3)", "1_0", Y(1, OMEGA))
    assert V.r_matrix(W, 16 / OMEGA, 2).verify()
    with pytest.raises(QCharError, match="order 1"):
        V.r_matrix(W, 16 * OMEGA, 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda V: V.r_matrix(V, [1]), "z must be a symbol or a finite number"),
        (lambda V: V.r_matrix(shift(V, z), z), "a spectral parameter already"),
        (lambda V: V.denominator(shift(V, z), z), "a spectral parameter already"),
        (lambda V: V.denominator(V, 0.5), "floating-point"),
        (lambda V: V.r_matrix(V, 1 / (q - 2), 2), "no finite value at q = 2"),
        (lambda V: V.r_matrix(V, z / (q**2 - 2 * q - 1), 1 + sqrt(2)), "no finite value"),
        (lambda V: V.r_matrix(V, 1 / ((q + 1) ** 2 - q * (q + 2) - 1)), "a finite number"),
        (lambda V: V.representation(2).phi(1, 1 / (q - 2)), "no finite value at q = 2"),
        (lambda V: V.representation(2).phi(1, (q**2 - 4) / (q - 2)), "no finite value"),
        (lambda V: shift(V, 1 / ((a + 1) ** 2 - a * (a + 2) - 1)), "not a finite"),
        (lambda V: V.r_matrix(V, z, 0), "q must have an inverse"),
        (lambda V: V.r_matrix(V, q ** (10**9), 2), "at a value of q, an exponent"),
        (lambda V: V.r_matrix("1_0", z), "takes a module"),
        (lambda V: V.r_matrix(V * shift(V, q**2), z), "is not simple"),
        (lambda V: V.r_matrix(modules("A2", "1_0")[0], z), "different algebras"),
        (lambda V: V.r_matrix(V, z).matrix(max_terms=5), r"about 6 entries.*blocks\(\)"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(QCharError, match=message):
        call(*modules("A1", "1_0"))


def test_factors_with_large_coefficients():
    (V,) = modules("G2", "1_0")
    block = V.r_matrix(shift(V, a), z, q=10).blocks()[0, 0]
    expected = sympy.prod((10**k * a * z - 1) / (10**k - a * z) for k in (2, 12))
    assert is_zero(block - sympy.Matrix([expected]))


def test_a_symbol_q_with_assumptions_is_q():
    own = sympy.Symbol("q", positive=True)
    V, W = modules("A1", "1_0", "1_2")
    assert repr(W) == "L(Y_1(q**2)) of A1"  # which must leave no plain q behind
    for value in (None, 2, own, a):
        with pytest.raises(QCharError, match="pole of order 1"):
            V.r_matrix(V, own**2, value)
        with pytest.raises(QCharError, match="has a pole"):
            V.representation(value).phi(1, 1 / own)
    assert V.denominator(V, own**2) == V.denominator(W, own**0) == 0
    assert V.r_matrix(W, own).matrix() == V.r_matrix(W, q).matrix().subs(q, own)
    assert V.r_matrix(W, own).verify()
    assert (W * V.algebra.simple_module(Y(1, own))).highest_monomial == Y(1, own**2) * Y(1, own)


def test_a_large_matrix_is_refused_before_anything_is_solved(monkeypatch):
    monkeypatch.setattr(operators.Operators, "image", None)
    for highest, rows in [("8_0", "62,001"), ("1_0", "17,007,376")]:
        with pytest.raises(TooLargeError, match=rf"{rows} rows.*blocks\(\)"):
            r_matrix("E8", highest, highest).matrix()


def test_the_budget_holds():
    V = QuantumAffineAlgebra("G2", memory_limit=500_000).fundamental_module(2)
    with pytest.raises(TooLargeError, match="budget"):
        V.r_matrix(V, z).matrix()


def test_the_equations_that_are_left_over_catch_a_wrong_generator():
    R = r_matrix("A2", "1_0 2_3", "1_0 2_3", z, 2)
    e_0 = R._solved.pair.source.left.pieces[0].chevalley(1, 2)
    column = e_0[min(e_0)]
    column[max(column)] *= 2
    with pytest.raises(InternalError, match="contradict"):
        R.blocks()


@pytest.mark.slow
def test_the_blocks_of_the_249_of_e8():
    """Their poles are the zeros in the tables of fundamental denominators."""
    found = r_matrix("E8", "8_0", "8_0", z, 2).blocks()
    assert [block.rows for block in found.values()] == [1, 1, 1, 3, 2]
    denominator = sympy.lcm([sympy.denom(x) for block in found.values() for x in block.values()])
    assert sympy.roots(denominator) == {2**k: 1 for k in (2, 12, 20, 30)}


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("left", "right"),
    [("1_0", "1_0"), ("1_0", Y(1, OMEGA * q)), ("1_0", "2_0"), ("1_0 1_2", "1_1")],
)
def test_the_way_through_orthogonal_bases_gives_the_same_blocks(left, right, monkeypatch):
    quick = r_matrix("D4^(3)", left, right).blocks()
    monkeypatch.setattr(solving, "is_plain_kr", lambda _: False)
    assert r_matrix("D4^(3)", left, right).blocks() == quick


def test_the_module_itself_and_z_are_the_defaults():
    (V,) = modules("C2", "1_0")
    assert (V.r_matrix().matrix(), V.denominator()) == (
        V.r_matrix(V, z).matrix(),
        V.denominator(V, z),
    )
    assert (V.r_matrix(q=2).z, V.r_matrix(z=3).shape) == (z, (16, 16))
    assert V.justify("denominator") == V.justify("denominator", V, z)


def test_typesetting_and_pickles():
    R = r_matrix("A2^(2)", "1_0", "1_0", sympy.Symbol("z%"))
    assert latex(R.blocks()).endswith(r"\, P_{0}\quad\text{ for B1}")
    for shown in (repr(R.blocks()), R.blocks()._repr_latex_()):
        assert "for B1, whereas decompose() is for C1" in shown
    V = QuantumAffineAlgebra("A2^(2)", subalgebra="B").fundamental_module(1)
    assert repr(V.r_matrix().blocks()).endswith("} for B1")
    assert "%" not in latex(R.blocks()).replace(r"\%", "")
    assert r"\left[\begin{array}{ccc}" in r_matrix("A1", "1_0^2", "1_0^2").blocks()._repr_latex_()
    assert pickle.loads(pickle.dumps(R)).matrix() == R.matrix()
    copy = pickle.loads(pickle.dumps(R.blocks()))
    assert (copy, repr(copy)) == (R.blocks(), repr(R.blocks()))
