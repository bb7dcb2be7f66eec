"""Maps between representations, against one large linear system for all entries of a map."""

import numpy
import pytest
import sympy
from flint import fmpq, fmpq_mat

from qchar_sym import QCharError, QuantumAffineAlgebra, TooLargeError, Y, q
from tests.helpers.support import is_zero, tensor

a, b = sympy.symbols("a b")
# The type, the source, the target, and the dimension of the space of maps where it is well known.
PAIRS = [
    ("A1", "1_2*1_0*1_2", "1_2*1_0*1_2", 2),
    ("A1", "1_0*1_2", "1_2*1_0", 1),
    ("A1", "1_0*1_2", "1_0 1_2", 0),
    ("A1", "1_0 1_2", "1_0*1_2", 1),
    ("A1", "1_0*1_2*1_0*1_2*1_0*1_2", "1_0 1_2", None),
    ("A1", "1_0*1_0", "1_0^2", 1),
    ("A1", "1_0", "1_2", 0),
    ("A1", "1", "1", 1),
    ("A2", "1_0*2_3", "1", 1),
    ("A2", "1_0", "2_0", 0),
    ("A2", "1_2*1_0*1_2", "2_1*1_2", None),
    ("A2", "1_0*1_2*1_4", "1_4*1_0*1_2", None),
    ("B2", "2_0*2_2", "1_1", 1),
    ("C3", "1_0*1_2", "1_2*1_0", 1),
    ("D4", "1_0*1_2", "2_1", 1),
    ("G2", "1_0*1_8", "1_4", 1),
    ("G2", "1_0*1_8", "1_6", 0),
    ("A2^(2)", "1_2*1_0*1_2", "1_2*1_0*1_2", None),
    ("A2^(2)", "1_0*1_2", "1_{-q}", 1),
    ("A2^(2)", "1_0*1_2", "1_1", 0),
    ("A3^(2)", "1_0*1_2", "2_2", 1),
    ("D3^(2)", "2_0*2_2*2_0", "2_0", None),
]


def generators(rho):
    return [x(i) for x in (rho.e, rho.f, rho.K) for i in range(rho.cartan_matrix.rows)]


def number_of_maps(rho, sigma):
    """Solve X x = x X for every generator x, where the matrices are rational."""
    weights = [
        list(zip(*(M.K(i).diagonal() for i in range(M.cartan_matrix.rows)), strict=True))
        for M in (rho, sigma)
    ]
    unknowns = [
        (i, j) for j, w in enumerate(weights[0]) for i, v in enumerate(weights[1]) if v == w
    ]
    rows = {}
    for n, (x, y) in enumerate(zip(generators(rho), generators(sigma), strict=True)):
        x, y = x.todok(), y.todok()
        for place, (i, j) in enumerate(unknowns):
            terms = [((i, k), value) for (row, k), value in x.items() if row == j]
            terms += [((k, j), -value) for (k, column), value in y.items() if column == i]
            for entry, value in terms:
                row = rows.setdefault((n, entry), [0] * len(unknowns))
                row[place] += fmpq(value.p, value.q)
    return len(unknowns) - (fmpq_mat(list(rows.values())).rank() if rows else 0)


def assert_are_maps(maps, rho, sigma):
    for X in maps:
        assert isinstance(X, sympy.SparseMatrix)
        assert X.shape == (len(sigma.basis), len(rho.basis))
        assert X.T.todok()[min(X.T.todok())] == 1
        for x, y in zip(generators(rho), generators(sigma), strict=True):
            assert is_zero(X * x - y * X)


@pytest.mark.quick_cases(10)
@pytest.mark.parametrize(("name", "source", "target", "known"), PAIRS)
def test_against_the_system_for_all_entries(name, source, target, known):
    rho, sigma = (tensor(name, text).representation(4) for text in (source, target))
    maps = rho.homomorphisms(sigma)
    assert len(maps) == number_of_maps(rho, sigma)
    assert known in (None, len(maps))
    assert_are_maps(maps, rho, sigma)
    assert sympy.Matrix([list(X) for X in maps]).rank() == len(maps)
    rho, sigma = (tensor(name, text).representation() for text in (source, target))
    assert len(rho.homomorphisms(sigma)) == len(maps)


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    ("name", "text", "shape"),
    [
        ("A2", "1_0*1_2", (3, 9)),
        ("A2^(2)", "1_0*1_2", (3, 9)),
        ("B3", "3_0*3_2", (22, 64)),
        ("D4^(3)", "1_0*1_6", (1, 64)),
    ],
)
@pytest.mark.filterwarnings("ignore::qchar_sym.ConjectureWarning")
def test_the_projection_onto_a_head_and_the_inclusion_of_a_socle(name, text, shape):
    P = tensor(name, text)
    rho, head, socle = (M.representation() for M in (P, P.head(), P.socle()))
    (projection,), (inclusion,) = rho.homomorphisms(head), socle.homomorphisms(rho)
    assert projection.shape == shape
    assert head.homomorphisms(rho) == rho.homomorphisms(socle) == []

    def at_4(matrix):  # SymPy is very slow to cancel a cube root of unity
        return numpy.array(matrix.subs(q, 4).evalf(), dtype=complex)

    assert numpy.allclose(at_4(projection) @ at_4(inclusion), 0)
    for X, source, target in ((at_4(projection), rho, head), (at_4(inclusion), socle, rho)):
        for x, y in zip(generators(source), generators(target), strict=True):
            defect = X @ at_4(x) - at_4(y) @ X
            assert (abs(defect) <= 1e-12 * (abs(X) @ abs(at_4(x)) + abs(at_4(y)) @ abs(X))).all()


def test_the_map_between_the_two_orders_is_the_r_matrix():
    L = QuantumAffineAlgebra("A1").simple_module
    V, W = L(Y(1, a)), L(Y(1, b) * Y(1, b * q**2))
    (X,) = (V * W).representation().homomorphisms((W * V).representation())
    assert is_zero(X - V.r_matrix(W, 1).matrix())


@pytest.mark.parametrize(
    ("first", "second", "value", "count"),
    [
        (a, a * q**2, None, 1),
        (a, b, None, 0),
        (1 + sympy.sqrt(2), q**2 / (sympy.sqrt(2) - 1), None, 1),
        (sympy.sqrt(2), sympy.sqrt(6), 3 ** sympy.Rational(1, 4), 1),
        (1, q**2, 1 + sympy.I, 1),
        (1, 2 * sympy.I, 1 + sympy.I, 1),
        (1, -2 * sympy.I, 1 + sympy.I, 0),
        (1, sympy.Rational(9, 4), sympy.Rational(3, 2), 1),
        (q ** (10**6), q ** (10**6 + 2), None, 1),
        (1, q ** (10**6), None, 0),
    ],
)
def test_parameters_that_are_related_in_any_way(first, second, value, count):
    """There is a map onto the trivial module exactly if their ratio is q**2."""
    L = QuantumAffineAlgebra("A1").simple_module
    rho, trivial = (M.representation(value) for M in (L(Y(1, first)) * L(Y(1, second)), L("1")))
    maps = rho.homomorphisms(trivial)
    assert len(maps) == count
    for X in maps:
        assert all(sympy.simplify(x) == 0 for i in (0, 1) for x in X * rho.e(i))


def test_the_two_subalgebras_of_one_algebra_have_the_same_matrices():
    rho, sigma = (tensor(name, "1_0").representation() for name in ("A4^(2)", "A4^(2)*"))
    assert rho.homomorphisms(sigma) == [sympy.eye(5)]


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        (lambda: tensor("A1", "1_0"), r"such as W.representation\(\)"),
        (lambda: tensor("A2", "1_0").representation(), "different algebras"),
        (lambda: tensor("A1", "1_0").representation(2), r"q and 2.*q=rho.q"),
        (
            lambda: (
                QuantumAffineAlgebra("A1")
                .fundamental_module(1, sympy.Symbol("a", positive=True))
                .representation()
            ),
            "both named 'a'",
        ),
    ],
)
def test_what_has_no_maps_is_refused(other, cause):
    with pytest.raises(QCharError, match=cause):
        tensor("A1", "Y_{1,a}").representation().homomorphisms(other())


def test_the_budget_holds():
    V = QuantumAffineAlgebra("A1", memory_limit=100_000).fundamental_module(1)
    rho = (V**6).representation()
    with pytest.raises(TooLargeError, match="budget"):
        rho.homomorphisms(rho)
