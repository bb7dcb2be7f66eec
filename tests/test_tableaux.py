from itertools import islice, product
from pathlib import Path

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from qchar_sym import QCharError, QuantumAffineAlgebra, latex, q, shift
from tests.benchmarks import closing_remark
from tests.helpers.support import DATA

A2, B2, C2, C3, D4 = map(QuantumAffineAlgebra, ["A2", "B2", "C2", "C3", "D4"])


@st.composite
def skew_shapes(draw, boxes):
    """Rows from the bottom up, each starting and ending no further left than the last."""
    spans, start, stop = [], 0, 0
    for _ in range(draw(st.integers(1, 4))):
        start += draw(st.integers(0, 2)) if spans else 0
        stop = max(stop, start) + draw(st.integers(0, 2))
        spans.append((start, stop))
    assume(0 < sum(stop - start for start, stop in spans) <= boxes)
    inner, outer = zip(*reversed(spans), strict=True)
    assume(min(outer) > 0)
    return outer, inner


def compare_tableaux_with_determinant(name, shape):
    U = QuantumAffineAlgebra(name)
    diagram = U.diagram(*shape)
    determinant = diagram.jacobi_trudi()
    try:
        tableaux = diagram.tableaux_sum()
    except QCharError as error:
        assume("outside the range" not in str(error))
        raise
    assert tableaux == determinant
    if determinant != 0:
        dominant = U.dominant_monomials(determinant)
        top = U.root_system._cartan.height(U.simple_module(diagram.highest_monomial).highest_weight)
        assert diagram.highest_monomial in dominant
        assert top == U.root_system._cartan.height(next(iter(U.weight_multiplicities(determinant))))


@pytest.mark.slow
@settings(max_examples=120)
@given(st.sampled_from(["A1", "A3", "B2", "B3", "C2", "C3", "D3", "D4"]), skew_shapes(4))
def test_tableaux_against_determinant(name, shape):
    compare_tableaux_with_determinant(name, shape)


@pytest.mark.slow
@settings(max_examples=200)
@given(st.sampled_from(["A2", "B2", "C2", "C2", "C3", "D3", "D4"]), skew_shapes(6))
def test_tableaux_against_determinant_on_larger_shapes(name, shape):
    compare_tableaux_with_determinant(name, shape)


@pytest.mark.slow
def test_large_d4_shape():
    diagram = D4.diagram((3, 3, 2))
    assert sum(1 for _ in diagram.tableaux()) == 14_798
    assert diagram.tableaux_sum() == diagram.jacobi_trudi()


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("U", [A2, B2, C2, D4])
def test_disconnected_shape_is_a_product(U):
    step = 2 * U.root_system.symmetrizer[0]
    expected = U.kr_module(1, 2, q**step).q_character() * U.kr_module(1, 1, q**-step).q_character()
    diagram = U.diagram((3, 1), (1,))
    assert diagram.tableaux_sum() == sympy.expand(expected) == diagram.jacobi_trudi()


@pytest.mark.parametrize(("U", "shape"), [(B2, (2, 1, 1)), (C2, (2, 2, 1)), (D4, (2, 2))])
def test_pruned_search_against_every_filling(U, shape):
    diagram, n = U.diagram(shape), U.root_system.rank
    letters = [c for c in range(-n, n + 1) if c or U is B2]
    fillings = product(*(product(letters, repeat=length) for length in shape))
    kept = {T for T in map(diagram.tableau, fillings) if T.broken_rule() is None}
    assert kept == set(diagram.tableaux())


def test_broken_rules_are_named():
    assert "row rule" in C2.diagram((3,)).tableau([[-2, 2, 2]]).broken_rule()
    assert "row rule" in B2.diagram((2,)).tableau([[0, 0]]).broken_rule()
    assert "column rule" in C2.diagram((1, 1)).tableau([[2], [2]]).broken_rule()
    assert "extra rule" in C2.diagram((1, 1)).tableau([[2], [-2]]).broken_rule()


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("U", [B2, C3, D4])
def test_moves_multiply_by_an_inverse_a(U):
    tableaux = set(U.diagram((2, 1), a=-q).tableaux())
    by_monomials = 0
    for T in tableaux:
        for node, parameter, moved in T.moves():
            assert moved in tableaux
            assert moved.monomial == T.monomial / U.A(node, parameter)
            by_monomials += 1
    assert by_monomials >= len(tableaux) - 1


def test_tableaux_are_lazy():
    tableaux = QuantumAffineAlgebra("C9").diagram((9, 8, 7, 6, 5)).tableaux()
    assert [T.rows[-1] for T in islice(tableaux, 2)] == [(5, 5, 5, 5, 5), (5, 5, 5, 5, 6)]


def test_parameter_and_node_order():
    a = sympy.Symbol("a")
    assert C2.diagram((2, 1), a=a).jacobi_trudi() == shift(C2.diagram((2, 1)).tableaux_sum(), a)
    U = QuantumAffineAlgebra([[2, -1, 0], [-2, 2, -1], [0, -1, 2]])  # C3, from the long root
    diagram = U.diagram((2, 1))
    assert diagram.tableaux_sum() == diagram.jacobi_trudi() == U.q_character("3_2 2_-1")


def test_degenerate_shapes():
    assert A2.diagram(()).jacobi_trudi() == A2.diagram((2,), (2,)).tableaux_sum() == 1
    assert A2.diagram((1, 1, 1)).highest_monomial == 1
    too_long = A2.diagram((1, 1, 1, 1))
    assert too_long.jacobi_trudi() == too_long.tableaux_sum() == 0
    with pytest.raises(QCharError, match=r"determinant .* is 0"):
        _ = too_long.highest_monomial


def test_printing():
    T = C2.diagram((2, 2), (1,)).tableau([[1], [2, -1]])
    assert repr(T).splitlines() == [
        "    +---+", "    | 1 |", "+---+---+", "| 2 | 1\u0305 |", "+---+---+",
    ]  # fmt: skip
    assert r"\overline{1}" in latex(T)
    assert T._repr_latex_() == rf"$\displaystyle {latex(T)}$".replace(r"\\", r"\\[-4pt]")


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda: C2.diagram((1, 2)), "not a partition"),
        (lambda: C2.diagram((2, -1)), "not a partition"),
        (lambda: C2.diagram(3), "not a partition"),
        (lambda: C2.diagram((2, 1), (3,)), "does not fit"),
        (lambda: C2.diagram((2,), (1, 1)), "does not fit"),
        (lambda: QuantumAffineAlgebra("G2").diagram((1,)), "exceptional"),
        (lambda: C2.diagram((1, 1, 1, 1)).tableaux(), "range of the extra rule"),
        (lambda: D4.diagram((2,) * 5).tableaux(), "range of the extra rule"),
        (lambda: C2.diagram((2,)).tableau([[1]]), "does not fill"),
        (lambda: C2.diagram((2,)).tableau([1, 1]), "does not fill"),
        (lambda: C2.diagram((2,)).tableau([[1, 0]]), "no letter 0"),
        (lambda: C2.frenkel_mukhin("1_0").graph(diagram=C2.diagram((2,))), "highest monomial"),
    ],
)
def test_bad_input(action, cause):
    with pytest.raises(QCharError, match=cause):
        action()


def test_determinant_outside_the_range_of_the_rule():
    assert C2.is_q_character(C2.diagram((1, 1, 1, 1)).jacobi_trudi())


@pytest.mark.slow
def test_the_manuals_table_of_the_closing_remark_is_current():
    printed = DATA / "closing-remark.txt"
    header, *rows = printed.read_text().splitlines()
    assert [header, *rows] == list(closing_remark.table())
    page = (Path(__file__).parents[1] / "doc" / "paper.rst").read_text()
    failing = [row for row in rows if "right     right" not in row]
    assert all(row in page for row in [header, *failing])
    assert f"Of these {len(rows)} diagrams, {len(rows) - len(failing)} " in page
