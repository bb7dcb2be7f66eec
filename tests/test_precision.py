"""No digit is lost: to a short float, to a user's setting, or to another thread."""

import copy
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import mpmath
import numpy
import pytest
import sympy
from flint import ctx
from sympy import I, Rational

from qchar_sym import ParameterWarning, QCharError, QuantumAffineAlgebra
from qchar_sym.limits import long_integers

V = QuantumAffineAlgebra("A1").fundamental_module(1)


def results_at(number):
    """Each kind of SymPy result, where `number` makes every value from its decimal text."""
    W, (q, z, v) = V.algebra.kr_module(1, 2), map(number, ["1.1", "0.3", "2.7"])
    chain, R = V.spin_chain(3, q=q, twist=(z,)), W.r_matrix(z=z, q=q, orthonormal=True)
    matrices = [R.matrix(), R.matrix(True, "principal"), *R.blocks().values(), R.rational(z)]
    matrices += [chain.hamiltonian((1,)), chain.transfer_matrix(W, v, (1,))]
    sides = [side for equation in chain.bethe_equations({1: [z, v]}) for side in equation.args]
    formulas = [*sides, chain.energy({1: [v]}), chain.eigenvalue(W, z, {1: [v]})]
    return [*(x for matrix in matrices for x in matrix), *formulas]


def in_mpmath(text):
    with mpmath.workdps(50):
        return mpmath.mpf(text)


@pytest.mark.parametrize(
    ("number", "digits"),
    [
        (lambda text: sympy.Float(text, 50), 50),
        (in_mpmath, 50),
        (lambda text: sympy.Float(text, 700), 700),
        (numpy.longdouble, numpy.finfo(numpy.longdouble).precision),
    ],
)
def test_a_result_has_all_the_digits_of_its_input(number, digits):
    for found, exact in zip(results_at(number), results_at(Rational), strict=True):
        assert abs(found - exact).evalf(digits + 10) <= abs(exact) / 10 ** (digits - 3)


def test_nsolve_finds_fifty_digits():
    """A spin wave on four sites has (q w - 1) / (w - q) = i, and the energy q + 1/q."""
    q, w = sympy.Float("1.1", 50), sympy.Symbol("w")
    chain = V.spin_chain(4, q=q)
    exact = (1 - I * Rational(11, 10)) / (Rational(11, 10) - I)
    (root,) = sympy.nsolve(chain.bethe_equations({1: [w]}), [w], [complex(exact) + 0.001], prec=50)
    assert abs(root - exact).evalf(60) < Rational(1, 10**48)
    assert abs(chain.energy({1: [root]}) - Rational(221, 110)).evalf(60) < Rational(1, 10**48)


def test_a_power_of_a_coarse_q_is_as_precise_as_the_result():
    q, twist = sympy.Symbol("q"), (sympy.Float(2, 50),)
    for value in (1.1, numpy.float32(1.1)):
        x = Rational(float(value))
        (equation,) = V.spin_chain(1, q=value, twist=twist).bethe_equations({1: [q**7]})
        assert abs(equation.lhs - (x**8 - 1) / (x**7 - x)) < 1e-47


def test_terms_are_added_before_they_are_rounded():
    """Near a root, the two terms of the eigenvalue are large and cancel."""
    u = 0.5 + 2.0**-30
    found = V.spin_chain(4, q=2).eigenvalue(V, -u, {1: [-1]})
    exact = V.spin_chain(4, q=2).eigenvalue(V, -Rational(u), {1: [-1]})
    assert abs(exact) < 100
    assert float(found) == float(exact)


def test_a_complex_number_of_mpmath_keeps_its_digits():
    with mpmath.workdps(50):
        z = mpmath.mpc(1, "0.1")
    entry = V.r_matrix(z=z, q=2).matrix()[1, 1]
    assert abs(entry - 3 / (3 - I / 10)).evalf(60) < Rational(1, 10**48)


def test_a_pole_is_as_wide_as_the_rounding_of_the_input():
    R = V.r_matrix(z=4 + sympy.Float("1e-20", 50), q=2)
    assert abs(R.matrix()[1, 1] / (-3 * 10**20) - 1) < 1e-28
    assert numpy.array(R)[1, 1] == pytest.approx(-3e20, rel=1e-14)
    # An exact root stays exact beside a twist that is a float.
    chain = V.spin_chain(1, q=2, twist=(0.5,))
    assert chain.bethe_equations({1: [2 + Rational(1, 10**20)]})[0].lhs == 3e20
    near, wide = numpy.float32(1.21), V.algebra.simple_module("1_0 1_4")
    for call in [
        lambda: V.r_matrix(z=4 + sympy.Float("1e-49", 50), q=2),
        lambda: V.r_matrix(z=sympy.Float("1.21", 50), q=1.1),
        lambda: V.r_matrix(z=near, q=numpy.float32(1.1)),
        lambda: V.r_matrix(z=numpy.array(near), q=1.1),
        lambda: V.r_matrix(z=numpy.float16(1.21), q=Rational(11, 10)),
        lambda: V.spin_chain(2, q=1.1).transfer_matrix(V, numpy.reciprocal(near), format="numpy"),
        lambda: V.spin_chain(2, q=1.1).energy({1: [numpy.float32(1.1)]}),
        lambda: numpy.array(wide.r_matrix(V, 3, numpy.complex64(1j + 2e-8))),
    ]:
        with pytest.raises(QCharError, match="has a pole"):
            call()
    assert V.r_matrix(z=near + numpy.float32(1e-4), q=numpy.float32(1.1)).matrix()[1, 1] < -2000


@pytest.mark.parametrize("value", [numpy.float32("nan"), numpy.float32("inf"), mpmath.inf])
def test_no_float_may_be_infinite(value):
    with pytest.raises(QCharError, match="a finite number"):
        V.r_matrix(z=value)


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


@pytest.mark.parametrize("size", [10**400, Rational(1, 10**400), sympy.Float("1e400"), 10**400 * I])
def test_roots_outside_the_range_of_floats(size):
    chain = V.spin_chain(2, q=2)
    with warnings.catch_warnings(action="error"):
        first, _ = chain.bethe_equations({1: [size, 3 * size]})
        assert complex(first.rhs) == pytest.approx(-1 / 11)
        assert abs(chain.energy({1: [size, 3 * size]}).evalf()) < Rational(1, 10**399)
    with pytest.warns(ParameterWarning, match="are both"):
        chain.energy({1: [size, size]})


def test_an_array_holds_no_infinity():
    R = V.r_matrix(z=0, q=Rational(1, 10**400))
    with pytest.raises(QCharError, match="too large for a float"):
        R.matrix(gradation=(0, 1), format="numpy")
