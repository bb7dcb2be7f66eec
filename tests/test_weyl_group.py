"""The Weyl group, its braid group, and the extremal monomials."""

from functools import reduce

import pytest
import sympy

from qchar_sym import (
    Psi,
    QCharError,
    QuantumAffineAlgebra,
    RootSystem,
    TooLargeError,
    Y,
    latex,
    q,
    t,
)
from tests.helpers import twisted
from tests.helpers.support import ALL_TYPES, COUNTEREXAMPLE, conjectural, tensor

z = sympy.Symbol("z")
# Bourbaki's plates, and Kac's table for the dual numbers.
COXETER = {"A4": (5, 5), "B4": (8, 7), "C4": (8, 5), "D5": (8, 8), "E6": (12, 12), "E7": (18, 18)}
COXETER |= {"E8": (30, 30), "F4": (12, 9), "G2": (6, 4), "A1": (2, 2)}


def reflected(R, word, weight):
    def once(w, i):
        return tuple(x - w[i - 1] * c for x, c in zip(w, R.simple_roots[i - 1], strict=True))

    return reduce(once, reversed(word), weight)


@pytest.mark.parametrize("name", COXETER)
def test_the_coxeter_numbers_and_the_longest_word(name):
    R = RootSystem(name)
    assert (R.coxeter_number, R.dual_coxeter_number) == COXETER[name]
    assert len(R.longest_word) == R.rank * COXETER[name][0] // 2
    assert reflected(R, R.longest_word, (1,) * R.rank) == (-1,) * R.rank


@pytest.mark.parametrize(
    ("name", "weight", "lengths"),
    [
        ("A3", (1, 1, 1), [1, 3, 5, 6, 5, 3, 1]),
        ("B2", (-1, 3), [1, 2, 2, 2, 1]),
        ("G2", (2, 1), [1, 2, 2, 2, 2, 2, 1]),
        ("A3", (0, 2, 0), [1, 1, 2, 1, 1]),
        ("A2", (-1, 1), [1, 2]),
        ("C3", (0, 0, 0), [1]),
    ],
)
def test_an_orbit_has_the_lengths_of_its_poincare_polynomial(name, weight, lengths):
    R = RootSystem(name)
    orbit = R.weyl_orbit(weight)
    assert sorted(map(len, orbit.values())) == [n for n, k in enumerate(lengths) for _ in range(k)]
    assert all(reflected(R, word, weight) == image for image, word in orbit.items())
    assert min(next(iter(orbit))) >= 0 >= max(list(orbit)[-1])


def test_a_large_orbit_is_refused_at_once():
    R = RootSystem("E8")
    assert len(R.weyl_orbit("omega_8")) == 240
    assert R.weyl_orbit("omega_8")[sympy.Symbol("omega_7") - sympy.Symbol("omega_8")] == [8]
    with pytest.raises(TooLargeError, match="max_terms=1000000"):
        R.weyl_orbit((1,) * 8)


@pytest.mark.parametrize("name", ALL_TYPES)
def test_the_quantum_cartan_matrix_is_that_of_frenkel_and_reshetikhin(name):
    R = RootSystem(name)
    C, r = R.cartan_matrix, R.symmetrizer

    def entry(i, j):
        number = sympy.cancel((z ** C[i, j] - z ** -C[i, j]) / (z - 1 / z))
        return z ** r[i] + z ** -r[i] if i == j else sympy.expand(number)

    assert R.quantum_cartan_matrix() == sympy.Matrix(R.rank, R.rank, entry)
    assert R.quantum_cartan_matrix(1) == C
    with pytest.raises(QCharError, match="pole at z = 0"):
        R.quantum_cartan_matrix(0)


@conjectural
@pytest.mark.parametrize(
    ("name", "highest"),
    [
        ("A3", Y(1, z) * Y(2, z * q**3) * Y(3, 1)),
        ("B2", "1_0 2_5 2_1"),
        ("C3", COUNTEREXAMPLE),
        ("G2", "1_0 2_7"),
        ("F4", "3_0"),
        ("A2^(2)", "1_0 1_2"),
        ("A4^(2)", "1_0 2_3"),
        ("A4^(2)*", twisted.mono("1_0 2_3@1/2")),
        ("A5^(2)", "1_0 3_8"),
        ("D4^(2)", "1_0 3_4"),
        ("E6^(2)", "4_0"),
        ("D4^(3)", twisted.mono("1_0@1/3 2_9")),
        ("A2", 1),
    ],
    ids=str,
)
def test_the_extremal_monomials_are_those_of_the_character(name, highest):
    U = QuantumAffineAlgebra(name)
    V = U.simple_module(highest)
    orbit, extremal = U.root_system.weyl_orbit(V.highest_weight), V.extremal_monomials()
    assert list(extremal) == list(orbit)
    assert {(m, 1) for m in extremal.values()} <= set(V.terms())
    for weight, m in extremal.items():
        assert (U.weight(m), V.weight_multiplicity(weight)) == (weight, 1)
        assert U.braid_action(orbit[weight], highest) == m
    assert U.braid_action(U.root_system.longest_word, highest) == V.lowest_monomial
    assert V.justify("extremal_monomials").status == ("deduction" if "^" in name else "theorem")


def test_the_extremal_monomials_of_a_product_and_of_a_huge_module():
    V, W = tensor("B2", "1_0"), tensor("B2", "2_5")
    assert (V * W).extremal_monomials() == tensor("B2", "1_0 2_5").extremal_monomials()
    assert len(tensor("E8", "8_0 8_2 8_6^3").extremal_monomials()) == 240
    with pytest.raises(TooLargeError, match="max_terms=3"):
        V.extremal_monomials(max_terms=3)


@pytest.mark.parametrize("name", ["A2", "B2", "G2", "A3^(2)", "A4^(2)", "D3^(2)", "D4^(3)"])
def test_the_braid_relations_on_a_sum(name):
    U = QuantumAffineAlgebra(name)
    chi, word = U.q_character(Y(1, z**2)) - 3 * Y(2, 1), U.root_system.longest_word
    image = U.braid_action(word, chi)
    assert image == U.braid_action([3 - i for i in word], latex(chi)) != chi
    assert image == sum(U.braid_action(word, term) for term in chi.args)
    assert U.braid_action([-i for i in reversed(word)], image) == chi


def test_the_braid_action_keeps_t_and_takes_a_module():
    U = QuantumAffineAlgebra("A1")
    assert U.braid_action([1], t * Y(1, 1) + sympy.sqrt(t)) == t / Y(1, q**2) + sympy.sqrt(t)
    assert U.braid_action([1], U.simple_module("1_0")) == 1 / Y(1, q**2) + Y(1, q**4)


def test_the_braid_action_at_the_special_node():
    U = QuantumAffineAlgebra("A2^(2)")
    assert U.braid_action([1], Y(1, z)) == Y(1, z) / (U.A(1, z * q) * U.A(1, -z * q**2))
    assert U.justify("braid_action", [1], "1_0").status == "deduction"
    for given, cause in [(Psi(1, 1), "category O"), (t, "twisted type")]:
        with pytest.raises(QCharError, match=cause):
            U.braid_action([1], given)
