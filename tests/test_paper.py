"""Every value in Nakai and Nakanishi's paper, arXiv:0801.2239."""

import pytest
import sympy

from qchar_sym import FrenkelMukhinError, QuantumAffineAlgebra, Y, q
from tests.helpers.support import COUNTEREXAMPLE, mono, total

A2, C2, C3, D4 = map(QuantumAffineAlgebra, ["A2", "C2", "C3", "D4"])
a = sympy.Symbol("a")

EXAMPLE_1 = [
    "1_2 2_-1",
    "1_4^-1 2_-1 2_3",
    "1_0 1_2 2_1^-1",
    "1_0 1_4^-1 2_1^-1 2_3",
    "2_-1 2_5^-1",
    "1_0 2_1^-1 2_5^-1",
    "1_2^-1 1_4^-1 2_3",
    "1_2^-1 2_5^-1",
]
# The node, the monomial expanded, the terms of mu, and the colourings of chi afterwards.
EXAMPLE_1_STEPS = [
    (1, 0, [0, 1], "10 10"),
    (2, 0, [0, 2], "11 10 01"),
    (2, 1, [1, 3, 4, 5], "11 11 01 01 01 01"),
    (1, 2, [2, 3, 6], "11 11 11 11 01 01 10"),
    (1, 4, [4], "11 11 11 11 11 01 10"),
    (2, 6, [6, 7], "11 11 11 11 11 01 11 01"),
    (1, 5, [5, 7], "11 11 11 11 11 11 11 11"),
]
# m_6 with the factor that the paper's misprint drops.
M = {
    "+": (COUNTEREXAMPLE, [[1, 1, 1], [2, 2], [3]]),
    1: ("1_4 2_-1 2_1^2 3_2^-1", [[1, 1, 1], [2, 2], [-3]]),
    2: ("1_2 1_4 2_-1 2_1 2_3^-1", [[1, 1, 1], [2, 3], [-3]]),
    3: ("1_2^2 1_4 2_-1 2_3^-2 3_2", [[1, 1, 1], [2, 3], [-2]]),
    4: ("1_2 2_-1 2_3^-1 3_2", [[1, 1, 1], [2, 3], [-1]]),
    5: ("2_-1 2_1", [[1, 1, 1], [2, 2], [-1]]),
    6: ("1_2 1_4 2_3^-1 3_-2 3_2", [[1, 1, 1], [2, 3], [3]]),
}
m = {name: mono(text) for name, (text, _) in M.items()}


def test_a_monomials():
    assert 1 / A2.A(1, a) == Y(2, a) / (Y(1, a / q) * Y(1, a * q))
    assert 1 / A2.A(2, a) == Y(1, a) / (Y(2, a / q) * Y(2, a * q))
    assert 1 / C2.A(2, a) == Y(1, a / q) * Y(1, a * q) / (Y(2, a / q**2) * Y(2, a * q**2))
    assert 1 / C3.A(2, a) == Y(1, a) * Y(3, a) / (Y(2, a / q) * Y(2, a * q))
    assert 1 / C3.A(3, a) == Y(2, a / q) * Y(2, a * q) / (Y(3, a / q**2) * Y(3, a * q**2))


@pytest.mark.parametrize("r", range(1, 6))
def test_sl2_string(r):
    top = sympy.prod(Y(1, a * q ** (r - 2 * k + 1)) for k in range(1, r + 1))
    steps = [
        1 / (Y(1, a * q ** (r - 2 * j + 1)) * Y(1, a * q ** (r - 2 * j + 3)))
        for j in range(1, r + 1)
    ]
    expected = sum(top * sympy.prod(steps[:i]) for i in range(r + 1))
    assert QuantumAffineAlgebra("A1").q_character(top) == expected


def test_example_1_step_by_step():
    run = A2.frenkel_mukhin(EXAMPLE_1[0])
    assert run.completed
    assert run.polynomial == total(*EXAMPLE_1) == A2.q_character(EXAMPLE_1[0], method="fm")
    for step, (node, source, mu, colors) in zip(run.steps, EXAMPLE_1_STEPS, strict=True):
        assert (step.node, step.monomial) == (node, mono(EXAMPLE_1[source]))
        assert step.mu == total(*(EXAMPLE_1[place] for place in mu))
        pairs = zip(EXAMPLE_1, colors.split(), strict=False)
        assert step.colorings == {mono(text): tuple(map(int, color)) for text, color in pairs}
    assert A2.simple_module(EXAMPLE_1[0]).decompose() == {(1, 1): 1}


def test_figure_1():
    arrows = {
        ("11/2", 1, 3, "12/2"), ("11/2", 2, 0, "11/3"), ("12/2", 2, 4, "13/2"),
        ("12/2", 2, 0, "12/3"), ("11/3", 1, 3, "12/3"), ("13/2", 2, 0, "13/3"),
        ("12/3", 1, 1, "22/3"), ("12/3", 2, 4, "13/3"), ("22/3", 2, 4, "23/3"),
        ("13/3", 1, 1, "23/3"),
    }  # fmt: skip
    expected = {(source, i, q**k, target) for source, i, k, target in arrows}

    def name(tableau):
        return "/".join("".join(map(str, row)) for row in tableau.rows)

    diagram = A2.diagram((2, 1))
    tableaux = list(diagram.tableaux())
    assert len(tableaux) == 8
    assert diagram.tableaux_sum() == total(*EXAMPLE_1)
    assert {(name(T), i, at, name(S)) for T in tableaux for i, at, S in T.moves()} == expected
    flow = A2.frenkel_mukhin(EXAMPLE_1[0]).graph(diagram=diagram)
    names = {monomial: name(only) for monomial, (only,) in flow.tableaux.items()}
    assert {(names[s], i, at, names[t]) for s, t, i, at in flow.arrows} == expected
    assert {names[monomial]: nodes for monomial, nodes in flow.pending.items() if nodes} == {
        "11/2": (1, 2), "12/2": (2,), "11/3": (1,), "13/2": (1,), "22/3": (2,), "13/3": (1,),
    }  # fmt: skip


def test_example_2():
    first = total("2_-1", "1_0 1_2 2_3^-1", "1_0 1_4^-1", "1_2^-1 1_4^-1 2_1", "2_5^-1")
    second = total("2_1", "1_2 1_4 2_5^-1", "1_2 1_6^-1", "1_4^-1 1_6^-1 2_3", "2_7^-1")
    assert (C2.q_character("2_-1"), C2.q_character("2_1")) == (first, second)
    V = C2.simple_module("2_-1 2_1")
    assert (
        V.q_character() == sympy.expand(first * second) == C2.frenkel_mukhin("2_-1 2_1").polynomial
    )
    assert V.is_special()
    assert (C2.simple_module("2_-1") * C2.simple_module("2_1")).is_simple()
    assert V.decompose() == {(0, 2): 1, (2, 0): 1, (0, 0): 1}
    assert [C2.root_system.dimension(weight) for weight in V.decompose()] == [14, 10, 1]


def test_example_2_weight_diagram():
    rows = {2: [1], 1: [2, 2, 2], 0: [1, 2, 5, 2, 1], -1: [2, 2, 2], -2: [1]}
    expected = {  # alpha_1 = (2, -1) points right, and omega_2 points up
        (2 * x, y - x): multiplicity
        for y, row in rows.items()
        for x, multiplicity in enumerate(row, -(len(row) // 2))
    }
    assert C2.simple_module("2_-1 2_1").weight_multiplicities() == expected


def test_example_2_coefficients_2_and_their_tableaux():
    diagram, V = C2.diagram((2, 2)), C2.simple_module("2_-1 2_1")
    pairs = [{((-2, 2), (-2, 2)), ((2, 2), (-2, -2))}, {((1, 1), (-1, -1)), ((1, 2), (-2, -1))}]
    doubles = [monomial for monomial, coefficient in V.terms() if coefficient != 1]
    assert [V.coefficient(monomial) for monomial in doubles] == [2, 2]
    assert [{T.rows for T in diagram.tableaux_of(monomial)} for monomial in doubles] == pairs[::-1]
    assert len(list(diagram.tableaux())) == 25
    assert diagram.tableaux_sum() == V.q_character()


def test_tensor_identity_of_the_introduction():
    product = A2.simple_module("1_0") * A2.simple_module("1_0 1_2")
    assert product.composition_factors() == {mono("1_0^2 1_2"): 1}
    assert not A2.simple_module("1_0^2 1_2").is_special()
    assert A2.q_character("1_0^2 1_2", method="fm") == product.q_character()


def test_counterexample_monomials_and_tableaux():
    A = C3.A
    assert m[1] == m["+"] / A(3, 1)
    assert m[2] == m[1] / A(2, q**2)
    assert m[3] == m[2] / A(2, q**2)
    assert m[4] == m[3] / A(1, q**3)
    assert m[5] == m[2] / A(1, q**3)
    assert m[6] == m["+"] / A(2, q**2)
    diagram = C3.diagram((3, 2, 1))
    for name, (_, rows) in M.items():
        assert diagram.tableau(rows).monomial == m[name]
        assert diagram.tableau(rows).broken_rule() is None
    assert diagram.tableau([[1, 1, 1], [2, 2], [-2]]) in diagram.tableaux_of(m[2])


def test_counterexample_fails_at_m4():
    run = C3.frenkel_mukhin(m["+"])
    assert not run.completed
    assert run.failures == [(m[4], 2, (1, 0, 1), [m[5]])]
    assert m[5] not in run.polynomial.as_coefficients_dict()
    mu = {(step.monomial, step.node): step.mu for step in run.steps}
    x, y = 1 / C3.A(2, q**2), 1 / C3.A(2, 1)
    assert mu[m[1], 2] == sympy.expand(m[1] * (1 + x + x * y) * (1 + x))
    x, y = 1 / C3.A(1, q**5), 1 / C3.A(1, q**3)
    assert mu[m[3], 1] == sympy.expand(m[3] * (1 + x + x * y) * (1 + y))
    with pytest.raises(FrenkelMukhinError, match=r"1_2 2_-1 2_3\^-1 3_2.*node 2.*method='auto'"):
        C3.q_character(m["+"], method="fm")


def test_figure_4():
    flow = C3.frenkel_mukhin(m["+"]).graph(diagram=C3.diagram((3, 2, 1)))
    assert set(flow.monomials) == set(m.values())
    assert flow.missing == [m[5]]
    pending = {"+": (1, 2, 3), 1: (1, 2), 6: (1, 3), 2: (1, 3), 3: (1, 3), 4: (2, 3), 5: ()}
    assert flow.pending == {m[name]: nodes for name, nodes in pending.items()}
    arrows = [
        ("+", 1, 3, 0),
        ("+", 6, 2, 2),
        (1, 2, 2, 2),
        (2, 3, 2, 2),
        (3, 4, 1, 3),
        (5, 4, 2, 2),
    ]
    assert set(flow.arrows) == {(m[s], m[t], i, q**k) for s, t, i, k in arrows}
    assert len(flow.tableaux[m[2]]) == 2


def test_trace_back_adds_m5_alone():
    run = C3.frenkel_mukhin(m["+"], trace_back=True)
    diagram = C3.diagram((3, 2, 1))
    assert run.completed
    assert run.added == [m[5]]
    assert len(list(diagram.tableaux())) == 896
    assert run.polynomial == diagram.tableaux_sum() == C3.q_character(m["+"], method="traceback")
    assert "trace-back adds 2_-1 2_1" in str(run)


def test_counterexample_decomposition():
    chi = C3.q_character(m["+"])
    weights = [(1, 1, 1), (2, 1, 0), (0, 2, 0), (1, 0, 1), (2, 0, 0), (0, 1, 0)]
    assert list(C3.decompose(chi).items()) == [(weight, 1) for weight in weights]
    assert [C3.root_system.dimension(weight) for weight in weights] == [512, 189, 90, 70, 21, 14]
    assert C3.dimension(chi) == 896


def test_d4_exercise():
    diagram = D4.diagram((2, 1, 1))
    top, failing = mono("1_2 3_-2 4_-2"), mono("1_0 2_1^-1 3_0 4_0")
    assert diagram.tableau([[1, 1], [2], [3]]).monomial == top == diagram.highest_monomial
    assert diagram.tableau([[1, 1], [3], [-1]]).monomial == failing
    assert [failure.monomial for failure in D4.frenkel_mukhin(top).failures] == [failing]
    assert D4.q_character(top, method="traceback") == diagram.tableaux_sum()


def test_skew_determinant_is_not_simple():
    factors = C2.composition_factors(C2.diagram((2, 2, 1), (1,)).jacobi_trudi())
    assert set(factors.values()) == {1}
    assert sorted(C2.simple_module(highest).dimension() for highest in factors) == [5, 11, 14]
