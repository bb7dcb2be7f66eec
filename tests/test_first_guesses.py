"""What a user tries first works: modules where monomials go, and `method` in both places."""

import pickle

import pytest
import sympy

from qchar_sym import FrenkelMukhinError, QCharError, QuantumAffineAlgebra, Y, q, run_batch, t
from qchar_sym.engine.ring.kazhdan_lusztig import KazhdanLusztig
from tests.helpers.support import COUNTEREXAMPLE, keyed, mono, total

A2, C3 = QuantumAffineAlgebra("A2"), QuantumAffineAlgebra("C3")
L = A2.simple_module
FIRST, SECOND = total("1_0", "1_2^-1 2_1", "2_3^-1"), total("1_2", "1_4^-1 2_3", "2_5^-1")
DUAL = total("2_1", "1_2 2_3^-1", "1_4^-1")


def test_the_algebra_takes_its_modules():
    assert A2.q_character(L("1_0")) == FIRST
    assert A2.q_character(L("1_0") * L("1_2")) == sympy.expand(FIRST * SECOND)
    assert A2.q_character(L("1_0") - 2 * L("1_2"), truncate=2) == total(
        "1_0", "1_2^-1 2_1"
    ) - 2 * mono("1_2")
    assert C3.frenkel_mukhin(C3.simple_module(COUNTEREXAMPLE)).failures[0].node == 2
    assert A2.frenkel_mukhin(L("1_0") * L("1_4")).completed
    for module in (A2.standard_module("1_0 1_2"), L("1_0 1_2"), L("1_2") * L("1_0")):
        assert A2.kazhdan_lusztig(module) == {mono("2_1"): t}


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda: C3.q_character(L("1_0")), "its own algebra"),
        (lambda: C3.kazhdan_lusztig(A2.standard_module("1_0")), "its own algebra"),
        (lambda: A2.frenkel_mukhin(L("1_0") * L("1_2")), "not simple"),
        (lambda: A2.frenkel_mukhin(L("1_0") + 1), "not for sums"),
        (lambda: A2.kazhdan_lusztig(L("1_0 1_2") * L("1_4")), "not simple"),
        (lambda: A2.dominant_monomials("1_0", "cluster"), r"simple_module\(m\)"),
        (lambda: A2.dimension(FIRST, "fast"), "'auto', 'character'"),
        (lambda: A2.decompose(L("1_0"), "fast"), "'auto', 'character'"),
        (lambda: L("1_0").q_character("fast"), "'cluster', 'construction'"),
    ],
)
def test_what_has_no_one_meaning_is_refused(action, cause):
    with pytest.raises(QCharError, match=cause):
        action()


@pytest.mark.parametrize("method", ["auto", "cluster", "fm", "traceback"])
def test_each_method_on_modules_products_and_sums(method, monkeypatch):
    if method == "cluster":
        monkeypatch.setattr(KazhdanLusztig, "simple", None)
    U = QuantumAffineAlgebra("A2")
    V, W, X = map(U.simple_module, ["1_0", "1_2", "1_0 1_2"])
    product = sympy.expand(FIRST * SECOND)
    for element, chi in [(X, product - DUAL), (V * W, product), (X - 3 * V, None)]:
        expected = product - DUAL - 3 * FIRST if chi is None else chi
        assert element.q_character(method) == U.q_character(element, method=method) == expected
    dominant = keyed({"1_0 1_2": 1, "2_1": 1})
    assert (V * W).dominant_monomials(method) == U.dominant_monomials(V * W, method) == dominant


def test_a_method_that_fails_on_one_simple_module_fails_on_all():
    V = L("1_0^2 2_3")
    for element in (V, V * L("1_8"), V + 1):
        with pytest.raises(FrenkelMukhinError):
            element.dominant_monomials("fm")
    imaginary = QuantumAffineAlgebra("D4").simple_module("2_0 2_4")
    with pytest.raises(QCharError, match="not real"):
        (imaginary + 1).q_character("cluster")


def test_sizes_by_character_on_the_algebra():
    V = C3.simple_module(COUNTEREXAMPLE)
    assert (C3.dimension(V, "character"), A2.dimension(FIRST, method="character")) == (896, 3)
    assert A2.decompose(L("1_0 1_2"), "character") == {(2, 0): 1}


def test_a_module_knows_its_algebra():
    U = QuantumAffineAlgebra("A4^(2)", subalgebra="B", engine="python")
    V = U.simple_module("2_0")
    for element in (V, V * V, V - 1, pickle.loads(pickle.dumps(V))):
        assert (element.algebra, element.algebra.engine) == (U, "python")
    assert V.algebra.kr_module(2, 1).decompose() == {(0, 2): 1}
    assert V.algebra.root_system.name == "B2"


@pytest.mark.parametrize(
    ("name", "highest"),
    [
        ("A3", "1_0 2_{aq}"),
        ("B3", "3_0 1_3"),
        ("D5", "4_0"),
        ("E6", "1_2"),
        ("G2", "1_0 2_5"),
        ("A2^(2)", "1_0 1_{-q^3}"),
        ("D4^(2)", "3_0 1_2"),
        ("D4^(3)", "1_0"),
    ],
)
def test_the_lowest_monomial_is_the_last_of_the_character(name, highest):
    V = QuantumAffineAlgebra(name).simple_module(highest)
    *_, last = V.terms()
    assert last == (V.lowest_monomial, 1)
    assert (V * V).lowest_monomial == last[0] ** 2


def test_the_cartan_matrix():
    assert C3.cartan_matrix.tolist() == [[2, -1, 0], [-1, 2, -2], [0, -1, 2]]
    assert QuantumAffineAlgebra("D4^(3)").cartan_matrix.tolist() == [[2, -3], [-1, 2]]


ORBITS = {
    "A2^(2)": [(1, 2)],
    "A3^(2)": [(1, 3), (2,)],
    "D4^(2)": [(1,), (2,), (3, 4)],
    "E6^(2)": [(1, 6), (3, 5), (4,), (2,)],
    "D4^(3)": [(1, 3, 4), (2,)],
}


def renamed(name, expression):
    """The rule of the manual, in SymPy alone."""
    order = int(name[-2])
    turns = (
        [1, -1] if order == 2 else [sympy.exp(2 * sympy.pi * sympy.I * s / 3) for s in (0, 1, -1)]
    )
    images = {}
    for y in expression.atoms(sympy.core.function.AppliedUndef):
        j = int(y.func.__name__[2:])
        i, orbit = next((i, orbit) for i, orbit in enumerate(ORBITS[name], 1) if j in orbit)
        images[y] = Y(i, (turns[orbit.index(j)] * y.args[0]) ** (order // len(orbit)))
    return expression.xreplace(images)


@pytest.mark.quick_cases(5)
@pytest.mark.parametrize("name", ORBITS)
@pytest.mark.parametrize("highest", ["1_0", "2_{aq}", "1_{q^k}"])
def test_a_parent_folds(name, highest):
    U = QuantumAffineAlgebra(name)
    assert U.parent == QuantumAffineAlgebra(name[:2])
    V = U.parent.simple_module(highest)
    expected = renamed(name, V.q_character())
    assert U.fold(V.q_character()) == U.fold(V).q_character() == expected
    assert U.fold(V) == U.simple_module(renamed(name, V.highest_monomial))
    assert U.fold(2 * V - 1).q_character() == 2 * expected - 1


def test_parameters_that_interact_only_after_folding():
    U = QuantumAffineAlgebra("A2^(2)")
    V = U.parent.simple_module(Y(1, 1) * Y(1, -(q**3)))
    assert (U.fold(V).dimension(), U.fold(V).is_simple()) == (9, False)
    for element in (V, V + 1, V * V, U.parent.standard_module("1_0 2_3")):
        assert U.fold(element).q_character() == renamed("A2^(2)", element.q_character())
    assert U.fold(Y(1, 1) - Y(2, -1)) == 0
    assert repr(U.fold(U.parent.standard_module("1_0 1_2"))).startswith("E(")


def test_what_does_not_fold():
    assert (A2.parent, A2.fold("1_0"), A2.fold(L("1_0"))) == (A2, mono("1_0"), L("1_0"))
    U = QuantumAffineAlgebra("A2^(2)")
    for value, cause in [(U.simple_module("1_0"), "U.parent"), ("3_0", "A2 has no node 3")]:
        with pytest.raises(QCharError, match=cause):
            U.fold(value)


def test_numpy_arrays_work_or_get_a_clear_error(tmp_path):
    numpy = pytest.importorskip("numpy")
    seed, pair, scalar = A2.seed(0, 3), numpy.array([1, 2]), numpy.array(2)
    assert seed.mutate(pair).modules == seed.mutate((1, 2)).modules
    assert L("1_0").q_character(truncate=scalar) == total("1_0", "1_2^-1 2_1")
    for action in (
        lambda: seed.mutate((pair, 2)),
        lambda: seed.exchange_relation(numpy.eye(2)),
        lambda: QuantumAffineAlgebra("A4^(2)", subalgebra=numpy.array(["B", "C"])),
        lambda: A2.dominant_monomials(FIRST, pair),
        lambda: A2.diagram(scalar),
        lambda: A2.from_drinfeld_polynomials(scalar, sympy.Symbol("u")),
        lambda: run_batch(A2, scalar, tmp_path / "out"),
        lambda: run_batch(A2, ["1_0"], pair),
        lambda: run_batch(A2, ["1_0"], tmp_path / "out", executor=pair),
        lambda: run_batch(A2, ["1_0"], tmp_path / "out", fields=scalar),
    ):
        with pytest.raises(QCharError):
            action()
