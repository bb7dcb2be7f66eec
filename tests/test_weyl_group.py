"""The Weyl group, its braid group, and the extremal monomials."""

from functools import reduce

import pytest
import sympy

from qchar_sym import QCharError, RootSystem, TooLargeError
from tests.helpers.support import ALL_TYPES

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
