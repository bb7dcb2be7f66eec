"""Dimensions and decompositions by formulas, against published values and against counting."""

import io
import math
import signal
import sys
from collections import Counter, defaultdict
from functools import reduce
from operator import mul

import pytest
import sympy

from qchar_sym import QCharError, QuantumAffineAlgebra, TooLargeError, t
from qchar_sym.engine.cluster import exchange, proofs
from qchar_sym.engine.laurent import powers
from qchar_sym.engine.monomial import a_exponents, blocks, weight
from qchar_sym.engine.restriction import decomposing, expansion
from qchar_sym.engine.routes import sizes
from qchar_sym.resources import progress
from qchar_sym.resources.collector import collector_paused
from qchar_sym.resources.effort import Effort
from qchar_sym.root_system.decomposition import tensor
from tests.helpers.seeded import seeded_monomials
from tests.helpers.support import (
    COUNTEREXAMPLE,
    ENGINES,
    LARGE,
    cases,
    conjectural,
    keyed,
    polynomial,
    weights,
)

pytestmark = conjectural
# The type, the number of factors and the last exponent of q, with few enough monomials to count.
COUNTABLE = [
    ("A1", 7, 10), ("A2", 6, 9), ("A3", 5, 8), ("A5", 3, 8), ("B2", 5, 12), ("B3", 3, 12),
    ("B4", 2, 14), ("C2", 5, 10), ("C3", 4, 10), ("C4", 2, 10), ("D4", 3, 8), ("D5", 2, 8),
    ("G2", 4, 16), ("F4", 2, 14), ([[2, 0, -1], [0, 2, -2], [-1, -1, 2]], 3, 10),
]  # fmt: skip


@pytest.fixture(autouse=True)
def _never_count(monkeypatch):
    """Small modules would be counted by default too, and then compared with themselves."""
    monkeypatch.setattr(sizes, "is_small", lambda _: False)
    monkeypatch.setattr(sizes, "_QUICK_TO_COUNT", 0)


def total_dimension(U, components):
    return sum(n * U.root_system.dimension(w) for w, n in components.items())


@cases("kr_dimensions")
def test_published_dimensions(case):
    V = QuantumAffineAlgebra(case["type"]).kr_module(case["node"], case["length"])
    assert V.dimension() == case["dimension"]


@pytest.mark.quick_cases(27)
@cases("graded")
def test_graded_decompositions(case):
    U = QuantumAffineAlgebra(case["type"])
    V = reduce(mul, (U.kr_module(*factor) for factor in case["factors"]))
    expected = {w: polynomial(p) for w, p in weights(case["graded"]).items()}
    assert V.graded_decomposition() == expected
    assert V.decompose() == {w: p.subs(t, 1) for w, p in expected.items()}
    assert V.dimension() == total_dimension(U, V.decompose())


@pytest.mark.quick_cases(4)
@cases("modules")
def test_large_modules(case):
    V = QuantumAffineAlgebra(case["type"]).simple_module(case["highest"])
    assert V.is_real() == case["real"]
    assert V.certificate().verify()
    if "prime_factors" in case:
        assert V.prime_factors() == V.certificate().prime_factors == keyed(case["prime_factors"])
    if "dimension" in case:
        assert V.dimension() == case["dimension"]
    if "decomposition" in case:
        assert V.decompose() == weights(case["decomposition"])


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize(("name", "factors", "last"), COUNTABLE, ids=str)
def test_both_methods_agree(name, factors, last):
    U = QuantumAffineAlgebra(name)
    modules = list(map(U.simple_module, seeded_monomials(name, factors, last, 10)))
    for V in [
        *modules,
        modules[0] * U.kr_module(1, 2),
        U.standard_module(modules[1].highest_monomial),
    ]:
        assert V.decompose() == V.decompose("character")
        assert V.dimension() == V.dimension("character") == total_dimension(U, V.decompose())


@pytest.mark.parametrize(
    ("name", "highest"),
    [
        ("E6", "1_0 3_5"),
        ("E6", "2_1 2_3 6_8"),
        ("E7", "7_1 7_9"),
        ("E7", "1_0 6_4"),
        ("E8", "8_0 8_12"),
    ],
)
def test_both_methods_agree_in_type_e(name, highest):
    V = QuantumAffineAlgebra(name).simple_module(highest)
    assert (V.dimension(), V.decompose()) == (V.dimension("character"), V.decompose("character"))


@pytest.mark.quick_cases(5)
@pytest.mark.parametrize(
    ("name", "factors", "last"), [*COUNTABLE, ("E6", 3, 8), ("E7", 2, 6)], ids=str
)
def test_exchange_relations_against_multiples(name, factors, last):
    """Each way to a polynomial, and each way to decompose it: with all factors light, or none."""
    U = QuantumAffineAlgebra(name)
    ring, compared = U._ring, 0
    for highest in seeded_monomials(name, factors, last, 6, seed=1):
        for block in blocks(ring.cartan, U.simple_module(highest)._framed.character.top):
            if proof := proofs.reach(ring, block):
                compared += 1
                assert exchange.dimension(ring, proof) == expansion.dimension(ring, block)
                first = decomposing.decompose(ring, [exchange.in_kr_modules(ring, proof)], 0)
                assert first == decomposing.decompose(
                    ring, [expansion.in_kr_modules(ring, block)], 80
                )
    assert compared


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "node", "length"),
    [("E8", 4, 2), ("G2", 1, 30), ("F4", 3, 5), ("B9", 6, 4), ("C8", 5, 5)],
)
def test_the_fermionic_formula_against_the_q_system(name, node, length):
    U = QuantumAffineAlgebra(name)
    V = U.kr_module(node, length)
    assert total_dimension(U, V.decompose()) == V.dimension()


@pytest.mark.slow
def test_the_largest_fundamental_module():
    U = QuantumAffineAlgebra("E8")
    V = U.fundamental_module(4)
    assert (V.dimension(), len(V.decompose()), len(U.kr_module(4, 2).decompose())) == (
        26_994_988_264,
        24,
        230,
    )
    assert V.weight_multiplicity((0, 0, 0, -1, 0, 0, 0, 0)) == 1
    assert QuantumAffineAlgebra("A250").kr_module(1, 9000).dimension() == math.comb(9250, 250)


@pytest.mark.parametrize(
    ("name", "highest"),
    [
        ("C3", COUNTEREXAMPLE),
        ("D4", "2_0 2_4"),
        ("A1", "1_0^9 1_2"),
        ("F4", "4_0 4_8"),
        ("G2", "1_0 2_3 1_1"),
        ("A5", "2_0 3_3"),
    ],
)
def test_weights_against_the_monomials(name, highest):
    U = QuantumAffineAlgebra(name)
    V = U.simple_module(highest)
    expected = U.weight_multiplicities(V.q_character())
    assert list(V.weight_multiplicities().items()) == list(expected.items())
    for w in list(expected)[::7]:
        for near in (w, (w[0] + 1, *w[1:]), tuple(3 * x for x in w)):
            assert V.weight_multiplicity(near) == expected.get(near, 0)


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    ("name", "factors", "last"), [*COUNTABLE, ("E6", 3, 8), ("E7", 2, 8), ("E8", 2, 6)], ids=str
)
def test_a_standard_expansion_inverts_the_kazhdan_lusztig_polynomials(name, factors, last):
    U = QuantumAffineAlgebra(name)
    for highest in [*seeded_monomials(name, factors, last, 3), U.kr_module(1, 3).highest_monomial]:
        V, simples = U.simple_module(highest), Counter()
        for m, c in V.standard_expansion().items():
            simples[m] += c
            simples.update({below: c * p.subs(t, 1) for below, p in U.kazhdan_lusztig(m).items()})
        assert {m: n for m, n in simples.items() if n} == {V.highest_monomial: 1}


@pytest.mark.quick_cases(5)
@pytest.mark.parametrize(
    ("name", "highest"),
    [
        ("A1", "1_0^4"),
        ("A3", "1_0 2_0^2"),
        ("B2", "1_0 2_0^2"),
        ("B3", "2_0 2_4"),
        ("B3", "3_0 3_2 3_4"),
        ("C3", "2_0 2_2"),
        ("C3", "1_0 2_0 3_0"),
        ("D4", "2_0 2_2"),
        ("D4", "2_0^2"),
        ("E6", "4_0"),
        ("F4", "2_0"),
        ("F4", "4_0 4_2"),
        ("G2", "1_0 1_2 1_4 1_6"),
        ("G2", "1_0 2_0"),
    ],
)
def test_qt_characters_give_the_graded_formula(name, highest):
    """A term t^e m has the degree (d + e)/2, where d is the dimension of a quiver variety."""
    V = QuantumAffineAlgebra(name).simple_module(highest)
    cartan, top = V._framed.ring.cartan, V._framed.character.top
    by_degree = defaultdict(Counter)
    for m, coefficient in V._framed.stream(None, None, deformed=True):
        u, w = (Counter({(i, k): e for i, k, e in x}) for x in (m, top))
        d = sum(
            v * (u[i, k + s] + w[i, k - s])
            for (i, k), v in a_exponents(cartan, top, m).items()
            for s in range(-cartan.symmetrizer[i], cartan.symmetrizer[i])
        )
        for e, n in powers(coefficient).items():
            by_degree[sympy.Rational(d + e, 2)][weight(cartan, m)] += n
    expected = Counter()
    for power, found in by_degree.items():
        for component, n in tensor(cartan, {(0,) * cartan.rank: 1}, found).items():
            expected[component] += n * t**power
    assert V.graded_decomposition() == expected


def test_what_is_refused():
    E8, V = QuantumAffineAlgebra("E8"), QuantumAffineAlgebra("A2").simple_module("1_0 2_3")
    long = E8.kr_module(4, 1000)
    for action in (
        long.decompose,
        long.graded_decomposition,
        lambda: long.weight_multiplicity([0] * 8),
    ):
        with pytest.raises(TooLargeError, match=r"components.*dimension\(\)"):
            action()
    assert long.dimension() > E8.root_system.dimension(long.highest_weight)
    for action, cause in [
        (V.graded_decomposition, "only Kirillov-Reshetikhin"),
        (lambda: V.dimension("fast"), "'auto', 'character'"),
        (lambda: V.weight_multiplicity((1,)), "2 coordinates"),
    ]:
        with pytest.raises(QCharError, match=cause):
            action()


def test_the_formulas_keep_to_the_budget():
    U = QuantumAffineAlgebra("E8", memory_limit=10**6)
    for action in (
        U.kr_module(4, 5).decompose,
        U.kr_module(4, 9000).dimension,
        (U.kr_module(8, 1) ** 9).decompose,
    ):
        with pytest.raises(TooLargeError, match="budget of 1,000,000 bytes"):
            action()


def test_allowances_nest():
    effort = Effort()
    assert effort.attempt(10, lambda: [effort.attempt(5, lambda: effort.spend(99) or 1)]) == [None]
    assert effort.attempt(10, lambda: [effort.attempt(50, lambda: effort.spend(20) or 1)]) is None


def test_the_data_is_all_there():
    assert [len(group) for group in LARGE.values()] == [20, 103, 44, 14]


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("engine", ENGINES)
def test_a_way_that_explodes_gives_way(engine):
    """One sl2 character in this module has 2^30 terms."""
    U = QuantumAffineAlgebra("A2", engine=engine, memory_limit=200_000_000)
    V = U.simple_module(" ".join(f"{1 + j % 2}_{3 * j}" for j in range(60)))
    assert V.dimension() == sympy.fibonacci(122)  # by d(n + 1) = 3 d(n) - d(n - 1)


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "length", "question", "bar"),
    [("E8", 10, "decompose", "fermionic formula"), ("D100", 9000, "dimension", "Q-system")],
)
def test_long_work_shows_progress_and_stops_on_ctrl_c(name, length, question, bar, monkeypatch):
    U, terminal = QuantumAffineAlgebra(name), io.StringIO()
    terminal.isatty = lambda: True

    def interrupt(*_):
        if bar in terminal.getvalue():
            raise KeyboardInterrupt

    def work():
        try:
            getattr(U.kr_module(4, length), question)()
        finally:  # at once, or on a busy machine a second interrupt would stop all the tests
            signal.setitimer(signal.ITIMER_REAL, 0)

    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(progress, "PROGRESS_DELAY", 0)
    previous = signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, 0.2, 0.2)
    try:
        with collector_paused(), pytest.raises(KeyboardInterrupt):
            work()
    finally:
        signal.signal(signal.SIGALRM, previous)
    W = U.kr_module(4, 2)
    assert W.dimension() == total_dimension(U, W.decompose())
