"""No digit is lost: to a short float, to a user's setting, or to another thread."""

import copy
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy
import pytest
import sympy
from flint import ctx
from sympy import I, Rational

from qchar_sym import QuantumAffineAlgebra
from qchar_sym.limits import long_integers

V = QuantumAffineAlgebra("A1").fundamental_module(1)


def all_in_floats():
    """One result of each way in which floats are computed."""
    V, W = map(QuantumAffineAlgebra("A1").simple_module, ["1_0", "1_0 1_2"])
    chain = W.spin_chain(3, q=1.1, twist=(sympy.sqrt(2) + I / 3,))
    R, roots = W.r_matrix(z=0.3, q=1.1, orthonormal=True), {1: [0.7, Rational(1, 3)]}
    return [
        chain.hamiltonian(format="numpy").tolist(),
        chain.transfer_matrix(V, 0.7, format="numpy").tolist(),
        chain.hamiltonian((4,)),
        chain.energy(roots),
        chain.eigenvalue(V, 0.3, roots),
        list(chain.bethe_equations(roots)),
        numpy.array(R).tolist(),
        R.blocks(),
        R.rational(0.3),
    ]


@pytest.fixture
def flint_settings():
    yield ctx
    ctx.default()


def test_the_user_s_precision_in_flint_changes_nothing(flint_settings):
    expected = all_in_floats()
    flint_settings.dps = 5
    bits = flint_settings.prec
    assert all_in_floats() == expected
    assert (flint_settings.dps, flint_settings.prec) == (5, bits)
    twist = 1 / 3 + 0.1j  # on the ring of three sites, it is the entry that hops across the seam
    H = V.spin_chain(3, q=1.1, twist=(twist,)).hamiltonian((1,), format="numpy")
    assert sorted([-H[0, 2], -H[2, 0]], key=abs) == pytest.approx([twist, 1 / twist], rel=1e-15)


def test_threads_leave_flint_s_precision_as_it_was(flint_settings):
    expected, bits, interval = all_in_floats(), flint_settings.prec, sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            found = list(pool.map(lambda _: all_in_floats(), range(8)))
    finally:
        sys.setswitchinterval(interval)
    assert flint_settings.prec == bits
    assert found == [expected] * 8


def test_uses_that_overlap_leave_python_s_limit_on_digits_as_it_was():
    """Two threads need not leave in the opposite order to that in which they entered."""
    limit, first, second = sys.get_int_max_str_digits(), long_integers(), long_integers()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    inside = sys.get_int_max_str_digits()
    second.__exit__(None, None, None)
    assert (inside, sys.get_int_max_str_digits()) == (0, limit)


def test_a_value_that_the_user_changes_later_is_not_used():
    def made(number, whole):
        chain = V.spin_chain(whole, q=number, twist=(number,))
        return chain, V.r_matrix(z=number, q=number), V.representation(whole)

    def results(chain, R, rho):
        return chain.hamiltonian(), chain.energy({1: [5]}), R.matrix(), rho.K(1)

    number, whole = numpy.array(1.1), numpy.array(3)
    held, expected = made(number, whole), results(*made(1.1, 3))
    number[()], whole[()] = 2.5, 4
    assert results(*held) == results(*copy.deepcopy(held)) == expected
    assert "q = 1.1" in repr(held[0])
