"""Restriction to a set of nodes, and the characters L_J(m)."""

from itertools import combinations

import pytest
import sympy

from qchar_sym import (
    ConjectureWarning,
    QCharError,
    QuantumAffineAlgebra,
    TooLargeError,
    Y,
    latex,
    q,
    t,
)
from tests.helpers import twisted
from tests.helpers.support import COUNTEREXAMPLE, IMAGINARY_G2, conjectural, keyed, mono, total

C2, C3 = map(QuantumAffineAlgebra, ["C2", "C3"])
a = sympy.Symbol("a")


def test_the_five_dimensional_module_of_c2():
    expected = keyed({"2_0": 1, "1_1 1_3 2_4^-1": 1, "2_6^-1": 1})
    chi = C2.q_character("2_0")
    for given in (chi, latex(chi), C2.simple_module("2_0")):
        assert list(C2.restrict(given, 1).items()) == list(expected.items())
    assert C2.q_character("1_1 1_3 2_4^-1", nodes={1}) == total(
        "1_1 1_3 2_4^-1", "1_1 1_5^-1", "1_3^-1 1_5^-1 2_2"
    )


@pytest.mark.parametrize(
    ("name", "highest", "nodes", "different", "in_all"),
    [
        ("C3", COUNTEREXAMPLE, [2], 196, 218),
        ("C3", COUNTEREXAMPLE, [1, 2], 21, 22),
        ("C3", COUNTEREXAMPLE, [3, 1], 66, 77),
        ("B3", "1_0 3_5", [1, 2], 12, 13),
    ],
)
def test_the_counts_of_a_separate_program(name, highest, nodes, different, in_all):
    U = QuantumAffineAlgebra(name)
    found = U.restrict(U.q_character(highest), nodes)
    assert (len(found), sum(found.values()), found.nodes) == (different, in_all, (*sorted(nodes),))


@conjectural
@pytest.mark.quick_cases(6)
@pytest.mark.parametrize(
    ("name", "highest"),
    [
        ("A3", Y(1, a) * Y(2, a * q**3) * Y(3, 1)),
        ("B2", "1_0 1_2 2_5"),
        ("G2", Y(2, a) * Y(1, a * q**7)),
        ("A4^(2)", "1_0 2_3"),
        ("D3^(2)", twisted.mono("1_0 2_3@1/2")),
        ("D4^(3)", twisted.mono("1_0 1_4@1/3")),
        ("B3", "1_0 3_5"),
        ("C3", COUNTEREXAMPLE),
        ("D4", "2_0 1_3"),
        ("F4", "1_0"),
        ("F4", "3_0"),
        ("A2^(2)", "1_0 1_2"),
        ("A5^(2)", "1_0 3_8"),
        ("D4^(2)", "1_0 3_4"),
        ("E6^(2)", "4_0"),
        ([[2, 0, -1], [0, 2, -1], [-2, -1, 2]], "1_0 2_3"),
    ],
    ids=str,
)
def test_a_character_is_a_positive_sum_at_every_set_of_nodes(name, highest):
    U = QuantumAffineAlgebra(name)
    V = U.simple_module(highest)
    for nodes in (J for size in range(1, U.rank + 1) for J in combinations(U.nodes, size)):
        found = U.restrict(V, nodes)
        assert min(found.values()) > 0
        parts = (n * U.q_character(m, nodes=nodes) for m, n in found.items())
        assert U.monomial(sympy.Add(*parts, evaluate=False)) == V.q_character()
    assert found == {V.highest_monomial: 1}
    assert U.restrict(V, []) == dict(V.terms())


def on_its_own(expr, nodes, unit=1):
    """Forget the other nodes, number these from 1, and write q for q**unit."""
    images = {}
    for y in expr.atoms(sympy.core.function.AppliedUndef):
        node, (c, k) = int(y.name[2:]), y.args[0].as_coeff_exponent(q)
        images[y] = Y(nodes.index(node) + 1, c * q ** (k / unit)) if node in nodes else 1
    return expr.xreplace(images)


D4_INSIDE = [[2, 0, -1, 0], [0, 2, -1, 0], [-1, -1, 2, -1], [0, 0, -1, 2]]


@pytest.mark.parametrize(
    ("name", "nodes", "own", "unit", "highest"),
    [
        ("C3", (2, 3), "C2", 1, "1_0^-1 2_0 2_4 3_3"),
        ("B3", (1, 2), "A2", 2, "1_0^2 2_6 3_1^-1"),
        ("G2", (2,), "A1", 3, "2_0 2_6 2_6"),
        ("F4", (2, 3, 4), [[2, -1, 0], [-2, 2, -1], [0, -1, 2]], 1, "2_0 4_7"),
        ("E7", (2, 3, 4, 5), D4_INSIDE, 1, "4_0"),
    ],
    ids=str,
)
def test_a_subdiagram_has_the_character_of_its_own_algebra(name, nodes, own, unit, highest):
    U, m = QuantumAffineAlgebra(name), mono(highest)
    expected = QuantumAffineAlgebra(own).q_character(on_its_own(m, nodes, unit), "construction")
    assert on_its_own(U.q_character(m, nodes=nodes), nodes, unit) == expected


TWISTED = [
    ("A4^(2)", (2,), "A2^(2)", "2_0 2_3@1/2 1_1^-1"),
    ("A5^(2)", (2, 3), "A3^(2)", "2_0 3_6"),
    ("D4^(2)", (2, 3), "D3^(2)", "2_0 3_3@1/2"),
    ("E6^(2)", (1, 2), "A2", "1_0 2_3 1_0@1/2"),
    ("D4^(3)", (1,), "A1", "1_0 1_2 1_2@1/3"),
]


@pytest.mark.filterwarnings("ignore:.*Kashiwara's school")
@pytest.mark.parametrize(("name", "nodes", "own", "highest"), TWISTED)
def test_a_twisted_subdiagram_has_the_character_of_its_own_algebra(name, nodes, own, highest):
    U, m = QuantumAffineAlgebra(name), twisted.mono(highest)
    expected = QuantumAffineAlgebra(own).q_character(on_its_own(m, nodes), "construction")
    assert on_its_own(U.q_character(m, nodes=nodes), nodes) == expected
    assert U.justify("q_character", m, nodes=nodes).status == "deduction"


def test_positions_that_differ_modulo_the_length_do_not_interact():
    U = QuantumAffineAlgebra("B3")
    apart = U.q_character("1_0", nodes=[1, 2]) * U.q_character("1_5", nodes=[1, 2])
    assert U.q_character("1_0 1_5", nodes=[1, 2]) == sympy.expand(apart)


def test_a_part_of_the_character():
    for cut in ({"depth": 3}, {"truncate": 6}):
        whole = C3.q_character(COUNTEREXAMPLE, **cut)
        assert C3.q_character(COUNTEREXAMPLE, nodes=[1, 2, 3], **cut) == whole
    E8 = QuantumAffineAlgebra("E8")
    assert len(E8.q_character("4_0^2", nodes=range(1, 8), depth=1).args) == 2
    with pytest.raises(TooLargeError):
        E8.q_character("4_0^2", nodes=range(1, 8))
    with pytest.raises(TooLargeError):
        C3.q_character("1_0 3_0", nodes=[1, 3], max_terms=3)


def test_an_expression_needs_to_be_a_character_only_at_those_nodes():
    part = C3.q_character("1_0 2_1^-1 3_4", nodes=[1, 3])
    assert C3.restrict(3 - 2 * part, [1, 3]) == {mono("1_0 2_1^-1 3_4"): -2, 1: 3}
    with pytest.raises(QCharError, match=r"at node 2, .* should have the coefficient 0, not 1"):
        C3.restrict(part, [1, 2])


@pytest.mark.usefixtures("unproved")
def test_only_the_whole_diagram_can_need_the_conjecture():
    U = QuantumAffineAlgebra("G2")
    assert U.justify("q_character", IMAGINARY_G2, nodes=1).status == "theorem"
    with pytest.warns(ConjectureWarning):
        U.q_character(IMAGINARY_G2, nodes=[1, 2], depth=2)
    keys = [ground.key for ground in C3.justify("restrict", C3.q_character("3_0"), [2, 3]).grounds]
    assert keys == ["restriction", "kr-special"]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: C2.restrict("1_0", [1]), r"Y_2\(q\)/Y_1\(q\*\*2\) should have the coefficient 1,"),
        (lambda: C2.restrict(1, [0]), "no node 0"),
        (lambda: C2.restrict(1, None), "a node must be an integer"),
        (lambda: C2.restrict(t, [1]), "set t = 1"),
        (lambda: C2.q_character("1_0^-1", nodes=[1]), r"factor 1/Y_1\(1\)"),
        (lambda: C2.q_character("1_0", [1]), r"write nodes=\[1\]"),
        (lambda: C2.q_character("1_0", "fm", nodes=[1]), "with nodes, the method"),
        (lambda: C2.q_character(C2.kr_module(1, 1), nodes=[1]), "use restrict"),
        (lambda: C2.q_character("1_4", nodes=[1], truncate=2), "would cut the highest"),
    ],
)
def test_what_is_refused(call, cause):
    with pytest.raises(QCharError, match=cause):
        call()
