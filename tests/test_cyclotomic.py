"""Entries at roots of unity are reduced, so that SymPy's linear algebra works on them."""

import random

import numpy
import pytest
import sympy
from sympy import I, Rational, exp, pi, sqrt

from qchar_sym import QuantumAffineAlgebra
from qchar_sym.matrices.cyclotomic import reduced

V = QuantumAffineAlgebra("A1").fundamental_module(1)
OMEGA = exp(2 * pi * I / 3)


@pytest.mark.parametrize("q", [OMEGA, (sqrt(-3) - 1) / 2, sympy.Integer(-1) ** Rational(2, 3)])
def test_the_ground_state_of_razumov_and_stroganov(q):
    """On five sites its components are 1 and 2, the number of alternating sign matrices."""
    H = V.spin_chain(5, q=q).hamiltonian((1,))
    assert {*H.values()} == {-1, -2}
    (vector,) = (H + 5 * sympy.eye(10)).nullspace()
    assert sorted(vector / min(vector, key=abs)) == [1] * 5 + [2] * 5


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("order", [6, 5, 3, 4, 7, 8, 12])
@pytest.mark.parametrize("site", ["1_0", "1_0 1_2"])
def test_a_rational_entry_is_written_as_one(order, site):
    W, q, count = V.algebra.simple_module(site), exp(2 * pi * I / order), 0
    if site != "1_0" and order in (3, 4, 6, 8):
        q = exp(2 * pi * I / (5 * order))  # the basis of spin 1 degenerates there
    for chain in (W.spin_chain(2, q=q), W.spin_chain(2, q=2, twist=(q,))):
        for method, arguments in [("hamiltonian", ()), ("transfer_matrix", (V, 1 / q**3 * 5))]:
            found = getattr(chain, method)(*arguments)
            expected = getattr(chain, method)(*arguments, format="numpy")
            assert abs(numpy.array(found.evalf(), dtype=complex) - expected).max() < 1e-11
            for place, x in found.todok().items():
                if abs(expected[place] * 4 - round(expected[place].real * 4)) < 1e-11:
                    count += 1
                    assert x.is_Rational, (method, place)
    assert count


def test_a_twist_that_is_a_root_of_unity():
    """The vacuum has the eigenvalue 1 + (t + t^2) b, and here the weight b is 1."""
    W = QuantumAffineAlgebra("A2").fundamental_module(1)
    T = W.spin_chain(1, q=2, twist=(OMEGA, OMEGA)).transfer_matrix(W, Rational(-1, 2), (1, 0))
    assert T.todok() == {}


def test_other_entries_are_multiplied_out_in_the_user_s_spelling():
    q, golden = exp(2 * pi * I / 5), (1 + sqrt(5)) / 2
    assert V.spin_chain(3, q=q).hamiltonian((1,))[0, 0] == q + 1 / q
    assert not V.spin_chain(3, q=golden).hamiltonian((1,)).has(I)


def test_the_energy_of_a_spin_wave_is_reduced():
    assert V.spin_chain(4, q=OMEGA).energy({1: [-1]}) == -3


def test_reducing_keeps_the_value():
    generator, x, changed = random.Random(0), sympy.Symbol("x"), 0
    pool = [I, OMEGA, 1 / OMEGA, exp(pi * I / 4), sqrt(2), sqrt(3), sqrt(6), sympy.root(-1, 3), 2]
    for _ in range(150):
        sums = [sympy.Add(*generator.sample(pool, generator.randint(1, 2))) for _ in range(3)]
        if any(abs(complex(part)) < 1e-9 for part in sums):
            continue
        number = sympy.Mul(*(part ** generator.choice([-3, -1, 1, 2]) for part in sums))
        found = reduced(number)
        assert complex(found) == pytest.approx(complex(number), rel=1e-12)
        assert reduced(number * x) in (number * x, found * x)
        changed += found != number
    assert changed > 10
    assert reduced(sqrt(2) * (exp(pi * I / 4) + exp(-pi * I / 4)) * x) == 2 * x
    assert reduced(pi * (OMEGA + 1) / OMEGA**2) == -pi
