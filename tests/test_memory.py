"""Running out of memory is an error that can be caught, and the budget is kept."""

import subprocess
import sys

import pytest
from flint import fmpz, fmpz_mpoly_ctx

from qchar_sym import ConjectureWarning, QuantumAffineAlgebra, TooLargeError, latex, t
from qchar_sym.engine import polynomials
from qchar_sym.resources import memory
from tests.helpers.support import IMAGINARY_G2
from tests.helpers.surveys import linux

PROGRAM = """
import resource
from qchar_sym import *
size = lambda key: 1024 * int(open("/proc/self/status").read().split(key)[1].split()[0])
bracket = lambda i, n: "(" + "+".join(f"{{i}}_{{k}}" for k in range(n)) + ")"
U = QuantumAffineAlgebra({name!r}, engine="python", memory_limit={budget})
{setup}
before = size("VmHWM:")
try:
    {work}
except TooLargeError:
    print(size("VmHWM:") - before, U.fundamental_module(1).dimension())
"""
LIMIT = 'resource.setrlimit(resource.RLIMIT_AS, (size("VmSize:") + 60_000_000,) * 2)'
C3_PRODUCT = 'U.q_character("1_4 2_1 3_-2") * U.q_character("1_1 1_3 1_5")'
STRING = '" ".join(f"2_{4 * k}" for k in range(14))'
HUGE = '"(1+z+x+v)**4000"'
IN_FLINT = [
    ("A1", 'U.simple_module("1_0^10000").graded_decomposition()'),
    ("A4", "U.diagram((6, 5, 4, 3)).jacobi_trudi()"),
    ("A1", 'U.simple_module("1_0^10000").qt_character()'),
    ("A1", 'U.kazhdan_lusztig("1_0^3000 1_2^3000")'),
    ("A2", 'U.monomial("((1 + t)^5000" + bracket(1, 100) + ")" + bracket(2, 100))'),
    ("A2", 'U.factor("(1_0^3000 - 2_0^3000 + 1_2)(1_0^2999 + 2_0^3001 1_2^2000 + 1)")'),
    ("C3", f"U.factor({C3_PRODUCT})"),
    ("A3", f'U.simple_module({STRING}).dominant_monomials("cluster")'),
    ("A1", f"(V := U.fundamental_module(1)).r_matrix(V, {HUGE}).matrix()"),
    ("A1", f"(V := U.fundamental_module(1)).r_matrix(shift(V, {HUGE}), 'u').blocks()"),
    ("A1", f"U.fundamental_module(1, {HUGE}).representation().verify()"),
    ("A1", "U.kr_module(1, 1).r_matrix(z=''.join(f'(1+s_{k})' for k in range(30))).blocks()"),
    ("A1", 'U.simple_module("1_0 1_400").representation(10**500).x_minus(1, 1000)'),
]
IN_PYTHON = [
    ("A2", "U.monomial(bracket(1, 3162) + bracket(2, 3162))"),
    ("A2", "U.is_q_character(bracket(1, 3162) + bracket(2, 3162))"),
    ("A1", "U.kr_module(1, 4000).number_of_monomials()"),
    ("A1", "U.kr_module(1, 1200).number_of_monomials()"),
]


def refused(name, work, budget=None, setup=""):
    """The bytes that a new process had taken when it refused the work, and then went on."""
    program = PROGRAM.format(name=name, work=work, budget=budget, setup=setup)
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    taken, dimension = map(int, result.stdout.split())
    assert dimension == QuantumAffineAlgebra(name).root_system.dimension(
        [1] + [0] * (int(name[1]) - 1)
    )
    return taken


@pytest.mark.slow
@linux
@pytest.mark.parametrize(("name", "work"), IN_FLINT)
def test_flint_never_aborts(name, work):
    """The limit comes after the algebra, so its budget knows nothing of it."""
    assert refused(name, work, setup=LIMIT) < 60_000_000


@pytest.mark.slow
@linux
@pytest.mark.parametrize(("name", "work"), IN_FLINT + IN_PYTHON)
def test_the_budget_is_kept(name, work):
    assert refused(name, work, budget=50_000_000) < 50_000_000


@pytest.mark.slow
@linux
def test_a_high_power_of_q_takes_no_more_than_its_own_size():
    work = 'assert rho.x_minus(1, 1000)[1, 0] == q**401_000; raise TooLargeError("done")'
    setup = f'rho = U.simple_module("1_0 1_400").representation(); {LIMIT.replace("60_", "400_")}'
    assert refused("A1", work, setup=setup) < 100_000_000


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("budget", [10**5, 10**4, 10**6])
@pytest.mark.parametrize(("name", "highest"), [("G2", IMAGINARY_G2), ("F4", "2_10 2_18")])
def test_an_optional_proof_never_costs_the_answer(name, highest, budget):
    V = QuantumAffineAlgebra(name, memory_limit=budget).simple_module(highest)
    with pytest.warns(ConjectureWarning):
        assert V.is_real() is False
    with pytest.warns(ConjectureWarning):
        assert V.certificate().verify()


def test_text_without_an_algebra_has_the_default_budget(monkeypatch):
    monkeypatch.setattr(memory, "_default_limit", lambda _: 5_000_000)
    first, second = ("+".join(f"{i}_{k}" for k in range(1_000)) for i in (1, 2))
    with pytest.raises(TooLargeError, match="default budget"):
        latex(f"({first})({second})")


def test_work_within_a_small_budget_is_done_in_slices(monkeypatch):
    monkeypatch.setattr(polynomials, "_PAIRS_AT_ONCE", 50)
    U = QuantumAffineAlgebra("A2", memory_limit=5_000_000)
    assert U.diagram((3, 2, 1)).jacobi_trudi() == U.diagram((3, 2, 1)).tableaux_sum()
    # The Kostka-Foulkes polynomials of four boxes in at most two rows.
    A1 = QuantumAffineAlgebra("A1", memory_limit=100_000)
    graded = A1.simple_module("1_0^4").graded_decomposition()
    assert graded == {(4,): 1, (2,): t + t**2 + t**3, (0,): t**2 + t**4}


@pytest.mark.parametrize("three", [3, fmpz(3)])
def test_integers_and_polynomials_mix_in_either_order(three):
    """An empty product is the integer 1, also among polynomials."""
    arithmetic = polynomials.ExactArithmetic(QuantumAffineAlgebra("A1")._ring.engine)
    (x,) = fmpz_mpoly_ctx.get(("x",), "lex").gens()
    for pair in ([x + 1, three], [three, x + 1]):
        assert arithmetic.product([*pair, arithmetic.product([])]) == 3 * x + 3
        assert arithmetic.sum(*pair) == x + 4
    assert arithmetic.quotient(3 * x + 3, three) == x + 1
    assert arithmetic.quotient(three, x**0) == 3
