import numpy
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy.liealgebras.cartan_matrix import CartanMatrix
from sympy.liealgebras.cartan_type import CartanType

from qchar_sym import QCharError, QuantumAffineAlgebra, RootSystem, TooLargeError, Y, q
from tests.helpers.support import ALL_TYPES, SMALL_TYPES


@pytest.mark.parametrize(
    ("name", "roots", "symmetrizer", "fundamentals"),
    [
        ("A3", 6, (1, 1, 1), [4, 6, 4]),
        ("B3", 9, (2, 2, 1), [7, 21, 8]),
        ("C3", 9, (1, 1, 2), [6, 14, 14]),
        ("D3", 6, (1, 1, 1), [6, 4, 4]),
        ("D5", 20, (1,) * 5, [10, 45, 120, 16, 16]),
        ("E6", 36, (1,) * 6, [27, 78, 351, 2925, 351, 27]),
        ("E7", 63, (1,) * 7, [133, 912, 8645, 365750, 27664, 1539, 56]),
        ("E8", 120, (1,) * 8, [3875, 147250, 6696000, 6899079264, 146325270, 2450240, 30380, 248]),
        ("F4", 24, (2, 2, 1, 1), [52, 1274, 273, 26]),
        ("G2", 6, (1, 3), [7, 14]),
    ],
)
def test_bourbaki_tables(name, roots, symmetrizer, fundamentals):
    system = RootSystem(name)
    assert len(set(system.positive_roots)) == roots
    assert system.symmetrizer == symmetrizer
    assert [system.dimension(row) for row in sympy.eye(system.rank).tolist()] == fundamentals


@pytest.mark.parametrize("name", ALL_TYPES)
def test_a_has_the_weight_of_the_simple_root(name):
    U = QuantumAffineAlgebra(name)
    for i, root in enumerate(U.root_system.simple_roots, 1):
        assert U.weight_multiplicities(2 * U.A(i, q)) == {root: 2}
        assert root == tuple(U.root_system.cartan_matrix[:, i - 1])


def test_triple_bond():
    expected = Y(2, q**-3) * Y(2, q**3) / (Y(1, q**-2) * Y(1, 1) * Y(1, q**2))
    assert RootSystem("G2").A(2, 1) == expected


@pytest.mark.slow
@given(st.sampled_from([*SMALL_TYPES, "F4", "A5"]), st.data())
def test_freudenthal_adds_up_to_weyl(name, data):
    system = RootSystem(name)
    nodes = data.draw(st.lists(st.integers(0, system.rank - 1), max_size=2 + (system.rank < 3)))
    weight = tuple(map(nodes.count, range(system.rank)))
    terms = sympy.Add.make_args(system.character(weight))
    assert sum(term.as_coeff_Mul()[0] for term in terms) == system.dimension(weight)


@pytest.mark.slow
@given(st.sampled_from(ALL_TYPES), st.data())
def test_any_order_of_the_nodes(name, data):
    standard = QuantumAffineAlgebra(name)
    rank = standard.root_system.rank
    order = data.draw(st.permutations(range(rank)))
    matrix = standard.root_system.cartan_matrix.extract(order, order)
    U = QuantumAffineAlgebra(matrix)
    assert U.root_system.cartan_matrix == matrix
    assert eval(repr(U)) == U
    node = rank - 1
    renaming = {f"Y_{old + 1}": new + 1 for new, old in enumerate(order)}
    expected = standard.q_character(Y(node + 1, q)).replace(
        lambda x: x.is_Function, lambda x: Y(renaming[x.func.__name__], *x.args)
    )
    assert U.q_character(Y(order.index(node) + 1, q)) == expected


class SageType:
    """Prints as SageMath's Cartan types do."""

    def __init__(self, text):
        self.text = text

    def is_affine(self):
        return "1]" in self.text

    def __repr__(self):
        return self.text


@pytest.mark.parametrize(
    "spelling",
    [
        "c3", " C3 ", "C_3", "C_{3}", "C_3^{(1)}", "$C^{(1)}_3$", "C3^(1)",
        "C\u2083\u207d\xb9\u207e",
        "sp6", "sp(6)", r"\mathfrak{sp}_6", ["C", 3], ("c", 3, 1), ["C", numpy.int8(3)],
        '["C", 3]', CartanType("C3"), SageType("['C', 3]"), SageType("['C', 3, 1]"),
        [[2, -1, 0], [-1, 2, -2], [0, -1, 2]], "[[2, -1, 0], [-1, 2, -2], [0, -1, 2]]",
        numpy.array([[2, -1, 0], [-1, 2, -2], [0, -1, 2]]),
        RootSystem("C3"),
    ],
)  # fmt: skip
def test_spellings(spelling):
    assert RootSystem(spelling) == RootSystem("C3") != RootSystem("B3")


def test_classical_names():
    names = ["sl4", "su(2)", "so7", "so8", "sp4"]
    assert [RootSystem(name).name for name in names] == ["A3", "A1", "B3", "D4", "C2"]


@pytest.mark.parametrize(
    ("spelling", "cause"),
    [
        *[
            (name, "types are|unknown type")
            for name in ["H3", "E9", "B1", "D2", "A0", "", "C", 3, None]
        ],
        *[
            (name, "twisted")
            for name in ["A_5^{(2)}", "D4^(3)", ["E", 6, 2], SageType("['B', 3, 1]^*")]
        ],
        (SageType("['G', 2] relabelled by {1: 2, 2: 1}"), "give a Cartan matrix"),
        (SageType("['G', 2, 1]^* relabelled by {0: 0, 1: 2, 2: 1}"), "twisted"),
        ("sp5", "sp.2n."),
        ([[2, -2], [-2, 2]], "not of finite type"),
        ([[2, -1, -1], [-1, 2, -1], [-1, -1, 2]], "not of finite type"),
        ([[2, -4], [-1, 2]], "not of finite type"),
        ([[2, 0], [0, 2]], "not connected"),
        ([[2, -1], [0, 2]], "entry .1, 2."),
        ([[2, -1], [-1]], "square"),
        ([[2.0]], "integer"),
    ],
)
def test_bad_types(spelling, cause):
    with pytest.raises(QCharError, match=cause):
        RootSystem(spelling)


@pytest.mark.parametrize("spelling", ["A1000000", "A" + "9" * 5000, ["D", 10**100], "sl1000000"])
def test_rank_limit(spelling):
    with pytest.raises(TooLargeError, match="rank"):
        RootSystem(spelling)


@pytest.mark.parametrize("weight", [(1,), (1, -1), (1, 0.5), 3])
def test_bad_weights(weight):
    with pytest.raises(QCharError, match="weight"):
        RootSystem("A2").dimension(weight)


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("A1", ["1", "A1, with r = (1)"]),
        ("B3", ["1 --- 2 =>= 3", "B3, with r = (2, 2, 1)"]),
        ("D4", ["      4", "      |", "1 --- 2 --- 3", "D4, with r = (1, 1, 1, 1)"]),
        (
            "E6",
            [
                "            2",
                "            |",
                "1 --- 3 --- 4 --- 5 --- 6",
                "E6, with r = (1, 1, 1, 1, 1, 1)",
            ],
        ),
        ([[2, -1], [-3, 2]], ["2 \u2261<\u2261 1", "G2, with r = (3, 1)"]),
        ("E6^(2)", ["1 --- 2 =<= 3 --- 4", "E6^(2), with d = (1, 1, 2, 2); it restricts to F4"]),
    ],
    ids=str,
)
def test_dynkin_diagrams(name, lines):
    assert repr(QuantumAffineAlgebra(name).dynkin_diagram()).splitlines() == lines


def test_sympys_cartan_matrix_is_the_transpose():
    assert QuantumAffineAlgebra(CartanMatrix("B3")).cartan_type == "C3"
