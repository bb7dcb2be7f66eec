"""A minimal affinization is smaller than any other module with the same strings."""

from collections import Counter
from itertools import product

import pytest
import sympy

from qchar_sym import QCharError, QuantumAffineAlgebra, TooLargeError, Y, q, shift
from tests.helpers.support import conjectural, mono

a = sympy.Symbol("a")


def weights(rank, most):
    return [w for w in product(range(most + 1), repeat=rank) if sum(w) <= most]


def placings(U, weight, reach):
    """Every module with one string at each node, the first from q^0 and the others within reach."""
    nodes = [i for i, length in enumerate(weight, 1) if length]
    for starts in product(range(-reach, reach + 1), repeat=len(nodes) - 1):
        strings = zip(nodes, (0, *starts), strict=True)
        yield U.simple_module(
            sympy.Mul(*(U.kr_module(i, weight[i - 1], q**k).highest_monomial for i, k in strings))
        )


def precedes(U, ours, theirs):
    """Chari's order: where we have more copies of a component, they have more of a higher one."""
    inverse, excess = U.cartan_matrix.inv(), Counter(ours)
    excess.subtract(theirs)
    spare = [sympy.Matrix(w) for w, n in excess.items() if n < 0]
    return all(
        any(min(inverse * (higher - sympy.Matrix(w))) >= 0 for higher in spare)
        for w, n in excess.items()
        if n > 0
    )


@conjectural
@pytest.mark.quick_cases(5)
@pytest.mark.parametrize(
    ("name", "weight", "reach"),
    [
        ("B2", (2, 1), 14),
        ("G2", (1, 1), 14),
        ("C3", (1, 0, 1), 12),
        ("A2", (1, 2), 8),
        ("D4", (1, 0, 0, 2), 10),
        *(("D4", w, 12) for w in [(1, 1, 0, 0), (0, 2, 1, 0), (0, 0, 2, 2), (1, 1, 1, 0)]),
        *((n, w, 12) for n in ("D5", "E6") for w in weights(int(n[1]), 2) if w.count(1) == 2),
        *(("D5", w, 12) for w in [(2, 0, 0, 0, 1), (0, 0, 1, 1, 1), (1, 0, 1, 1, 0)]),
        *((name, w, 22) for name in ("B2", "C2", "G2") for w in [(1, 2), (2, 2), (3, 1)]),
        *((name, w, 18) for name in ("A3", "B3", "C3") for w in [(2, 0, 1), (0, 1, 2), (1, 1, 1)]),
        *((name, w, 18) for name in ("B4", "C4") for w in [(1, 0, 0, 2), (0, 1, 0, 1)]),
        *(("F4", w, 24) for w in weights(4, 2) if w.count(1) == 2),
        ("D3", (1, 1, 1), 10),
        ([[2, 0, -1], [0, 2, -1], [-2, -1, 2]], (1, 1, 1), 14),
    ],
    ids=str,
)
def test_no_other_placing_of_the_strings_is_as_small(name, weight, reach):
    U = QuantumAffineAlgebra(name)
    ours = [U.minimal_affinization(weight, reverse=reverse) for reverse in (False, True)]
    smallest = ours[0].decompose()
    assert next(iter(smallest)) == weight
    ties = []
    for V in placings(U, weight, reach):
        assert precedes(U, smallest, V.decompose())
        if V.dimension() <= ours[0].dimension():
            assert V.decompose() == smallest
            ties.append(V)
    shifts = {shift(V, q**-k) for V in ours for k in range(reach + 1)}
    assert len(ties) == 2
    assert set(ties) <= shifts


@pytest.mark.parametrize("name", ["A1", "A2", "A4", "D3"])
def test_in_type_a_it_is_the_evaluation_module(name):
    U = QuantumAffineAlgebra(name)
    for weight, reverse in product(weights(U.rank, 3), (False, True)):
        assert U.minimal_affinization(weight, reverse=reverse).decompose() == {weight: 1}


def test_the_first_example_of_the_paper():
    V = QuantumAffineAlgebra("A2").minimal_affinization((1, 1), 1 / q, reverse=True)
    assert V.highest_monomial == mono("1_2 2_-1")


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("name", ["F4", "D5", "E8"])
def test_one_string_is_a_kr_module(name, reverse):
    U = QuantumAffineAlgebra(name)
    for i, k in product(U.nodes, range(3)):
        weight = [k * (j == i) for j in U.nodes]
        assert U.minimal_affinization(weight, a, reverse=reverse) == U.kr_module(i, k, a)


def test_the_parameter_is_that_of_the_lowest_factor():
    V = QuantumAffineAlgebra("A3").minimal_affinization((0, 2, 1), "aq")
    assert V.highest_monomial == Y(2, a * q) * Y(2, a * q**3) * Y(3, a * q**6)


@pytest.mark.parametrize(
    ("name", "arguments", "cause"),
    [
        ("D4", [(1, 0, 1, 1)], "nodes 1, 3 and 4, which lie on three branches"),
        ("E7", [(1, 1, 1, 1, 0, 1, 0)], "nodes 1, 2 and 6"),
        ("A4^(2)", [(1, 1)], "twisted type"),
        ("A2", [(1, -1)], "not a dominant weight"),
        ("A2", [(1,)], "tuple of 2"),
        ("A2", ["1_0"], "must be an integer"),
        ("A2", [(1, 1), 0], "spectral parameter"),
    ],
)
def test_what_is_refused(name, arguments, cause):
    with pytest.raises(QCharError, match=cause):
        QuantumAffineAlgebra(name).minimal_affinization(*arguments)


def test_a_huge_weight_is_refused_at_once():
    with pytest.raises(TooLargeError):
        QuantumAffineAlgebra("A2").minimal_affinization((10**12, 1))
