"""The screening operators share nothing with the passes, so they test every family."""

import pytest
import sympy

from qchar_sym import Psi, QCharError, QuantumAffineAlgebra, TooLargeError, Y, latex, q, t
from tests.helpers import twisted
from tests.helpers.seeded import seeded_monomials, seeded_twisted
from tests.helpers.support import ALL_TYPES, COUNTEREXAMPLE, ENGINES, conjectural, total

A1 = QuantumAffineAlgebra("A1")
a = sympy.Symbol("a")


def by_definition(U, i, expr, d):
    """In SymPy alone: differentiate, and then lower one symbol S at a time."""
    variables = [y for y in expr.atoms(sympy.Function) if y.func == U.gens()[i - 1]]
    found = {y.args[0]: y * expr.diff(y) for y in variables}
    for b in sorted(found, key=lambda b: -b.as_coeff_exponent(q)[1]):
        if steps := next((n for n in range(1, 20) if b / q ** (2 * d * n) in found), 0):
            ratio = sympy.Mul(*(U.A(i, b / q ** (d * (2 * n + 1))) for n in range(steps)))
            found[b / q ** (2 * d * steps)] += ratio * found.pop(b)
    return {b: value for b, x in found.items() if (value := sympy.expand(x)) != 0}


def test_a_string_without_its_last_term():
    part = total("1_0 1_2", "1_0 1_4^-1")
    assert A1.screening(1, part) == A1.screening(1, latex(part)) == {1: part}
    assert A1.screening(1, part + total("1_2^-1 1_4^-1")) == A1.screening(1, 5) == {}
    assert latex(A1.screening(1, 5)) == "0"


@pytest.mark.parametrize("name", ["A2", "B2", "C3", "G2", "A2^(2)", "A3^(2)", "D3^(2)", "D4^(3)"])
def test_half_of_a_character_against_the_definition(name):
    U = QuantumAffineAlgebra(name)
    d = twisted.TYPES[name][1] if name in twisted.TYPES else U.root_system.symmetrizer
    V = U.kr_module(1, 2, a ** d[0]) + U.fundamental_module(U.rank)
    half = sympy.Add(*(n * m for m, n in list(V.terms())[::2]))
    for i in U.nodes:
        assert U.screening(i, half) == by_definition(U, i, half, d[i - 1]) != {}


def check_it_is_killed_and_needs_each_term(V):
    U, chi = V.algebra, V.q_character()
    assert [U.screening(i, chi) for i in U.nodes] == [{}] * U.rank
    for term in chi.args[:: 1 + len(chi.args) // 3]:
        if not term.is_Number:
            assert any(U.screening(i, sympy.Add(chi, -term, evaluate=False)) for i in U.nodes)


@conjectural
@pytest.mark.quick_cases(18)
@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", ALL_TYPES)
def test_every_untwisted_family(name, engine):
    U = QuantumAffineAlgebra(name, engine=engine)
    drawn = [m for n in (1, 2, 3) for m in seeded_monomials(name, n, 7, 5)]
    modules = [*map(U.simple_module, drawn), U.fundamental_module(U.rank, a)]
    small = [V for V in dict.fromkeys(modules) if V.dimension() < 800]
    assert small
    for V in small:
        check_it_is_killed_and_needs_each_term(V)


@conjectural
@pytest.mark.parametrize("name", twisted.TYPES)
def test_every_twisted_family(name):
    modules = [V for n in (1, 2) for V in seeded_twisted(name, n, 7, 6)]
    small = [V for V in dict.fromkeys(modules) if V.dimension() < 800]
    assert len(small) > 1
    for V in small:
        check_it_is_killed_and_needs_each_term(V)


def test_other_ways_to_a_character():
    U = QuantumAffineAlgebra("C3")
    D, V = U.diagram((3, 2, 1)), U.simple_module(COUNTEREXAMPLE)
    methods = [V.q_character(method) for method in ("cluster", "construction", "traceback")]
    for given in (V, V - 2 * U.kr_module(1, 2), D.tableaux_sum(), D.jacobi_trudi(), *methods):
        assert not any(U.screening(i, given) for i in U.nodes)


def test_the_frenkel_mukhin_algorithm_stops_short_of_a_character():
    U = QuantumAffineAlgebra("C3")
    assert U.screening(2, U.frenkel_mukhin(COUNTEREXAMPLE).polynomial)


def test_factors_far_apart():
    far = Y(1, 1) * Y(1, q**10**12)
    assert A1.screening(1, A1.q_character(far)) == {}
    with pytest.raises(TooLargeError, match="between two symbols"):
        A1.screening(1, far)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((2, "1_0"), "no node 2"),
        (("1_0", 1), "a node must be an integer"),
        ((1, t * Y(1, 1)), "set t = 1"),
        ((1, Psi(1, 1)), "category O"),
        ((1, Y(1, 1) + Y(1, q**a)), "would depend on its value"),
    ],
)
def test_what_is_refused(arguments, cause):
    with pytest.raises(QCharError, match=cause):
        A1.screening(*arguments)
