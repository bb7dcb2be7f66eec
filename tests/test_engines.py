"""The kernel against the Python engine, at its edges, and under the user's limits."""

import gc
import io
import os
import signal
import sys
from math import comb

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qchar_sym import QCharError, QuantumAffineAlgebra, TooLargeError, algebra
from qchar_sym.engine import sl2
from qchar_sym.engine.laurent import at_one, powers
from qchar_sym.engine.monomial import collect
from qchar_sym.engine.passes import engine as passes
from qchar_sym.engine.passes.bounds import Bounds
from qchar_sym.engine.ring import Ring
from qchar_sym.resources import progress as resources
from qchar_sym.resources.collector import collector_paused
from qchar_sym.root_system.spelling import cartan_data
from tests.helpers.support import ALL_TYPES, COUNTEREXAMPLE, ENGINES, needs_kernel


def engine(name, compiled):
    return passes.Engine(cartan_data(name), compiled, 2**32, False)


def first_terms(layers, budget=1500):
    """Whole depths until the budget is spent, so that large modules can take part."""
    found = []
    for depth, layer in layers:
        found += [(depth, *term) for term in sorted(layer)]
        if len(found) > budget:
            break
    return found


@pytest.fixture
def python_passes(monkeypatch):
    """The arguments of each Python pass that starts."""
    started, python_pass = [], passes.PythonPass
    monkeypatch.setattr(passes, "PythonPass", lambda *a: started.append(a) or python_pass(*a))
    return started


def test_the_expected_engine_is_installed():
    """CI sets the variable, so that a kernel that failed to build cannot go unnoticed."""
    expected = os.environ.get("QCHAR_EXPECTED_ENGINE")
    if expected is None:
        pytest.skip("QCHAR_EXPECTED_ENGINE is not set")
    assert QuantumAffineAlgebra("A1").engine == expected


@pytest.mark.quick_cases(2)
@needs_kernel
@pytest.mark.parametrize(
    "name", [*ALL_TYPES, [[2, 0, -1], [0, 2, -2], [-1, -1, 2]], "D12"], ids=str
)
@settings(max_examples=10)
@given(data=st.data())
def test_same_terms(name, data):
    python, compiled = engine(name, False), engine(name, True)
    cartan = python.cartan
    factor = st.tuples(st.integers(0, cartan.rank - 1), st.integers(0, 3), st.integers(1, 2))
    factors = data.draw(st.lists(factor, min_size=1, max_size=3))
    top = collect((i, 2 * k + cartan.parity[i], e) for i, k, e in factors)
    deformed, ring = data.draw(st.booleans()), Ring(python)
    dominant = ring.kazhdan_lusztig.simple(top) if deformed else ring.simple(top)
    assert Ring(compiled).kazhdan_lusztig.simple(top) == ring.kazhdan_lusztig.simple(top)
    per_node = st.tuples(*[st.integers(0, 4)] * cartan.rank)
    bounds = Bounds(data.draw(st.none() | st.integers(7, 12)), data.draw(st.none() | per_node))
    found = first_terms(compiled.layers(top, dominant, bounds, deformed=deformed))
    assert found == first_terms(python.layers(top, dominant, bounds, deformed=deformed))
    assert found[0] == (0, top, 1)


@pytest.mark.quick_cases(3)
@needs_kernel
@pytest.mark.parametrize(
    ("name", "top", "scale", "overflows"),
    [
        ("A1", [(0, 0, 66)], 1, False),  # its largest coefficient just fits in 63 bits
        ("A1", [(0, 0, 67)], 1, True),
        ("A1", [(0, 0, 128)], 1, True),  # an exponent
        ("A2", [(0, 0, 1), (1, 5, 1)], 2**63 - 1, False),  # only the sums are larger
        ("A2", [(0, 0, 1)], 2**63, True),  # the given coefficient
        ("D4", [(1, 0, 1)], 2**62 - 1, False),
        ("D4", [(1, 0, 1)], 2**62, True),  # a product, halfway down
        ("C2", [(1, 0, 1), (1, 2, 1)], 2**62, True),
        ("A2", [(0, 0, 1), (0, 2**70, 1)], 1, False),  # far positions
    ],
)
def test_overflow_edges(name, top, scale, overflows, python_passes):
    top, python, compiled = tuple(top), engine(name, False), engine(name, True)
    terms, tally = first_terms(python.layers(top, {top: scale})), python.tally(top, {top: scale})
    python_passes.clear()
    assert first_terms(compiled.layers(top, {top: scale})) == terms
    assert compiled.tally(top, {top: scale}) == tally
    assert bool(python_passes) == overflows


@needs_kernel
@pytest.mark.parametrize(("n", "overflows"), [(22, False), (23, True)])
def test_a_power_of_t_that_grows_past_its_byte(n, overflows, python_passes):
    """The coefficients of Y^n are Gaussian binomials, of degree k(n - k) in t."""
    top = ((0, 0, n),)
    terms = first_terms(engine("A1", True).layers(top, {top: 1}, deformed=True))
    assert [(max(powers(c)), at_one(c)) for _, _, c in terms] == [
        (k * (n - k), comb(n, k)) for k in range(n + 1)
    ]
    assert bool(python_passes) == overflows


@pytest.mark.quick_cases(1)
@needs_kernel
@pytest.mark.parametrize(
    ("name", "highest"),
    [
        ("A3", "1_0 2_1 2_3 3_4 1_4 2_5 1_6 3_8"),
        ("B3", "1_0 3_1 2_2 3_5 1_8 2_10"),
        ("C3", "1_0^2 2_3 3_4 2_5 1_8 3_10"),
        ("D4", "2_1 1_2 3_4 2_5 4_6 2_7"),
        ("E6", "4_0 2_5 5_7 4_8"),
    ],
)
def test_same_kazhdan_lusztig_polynomials(name, highest):
    python, compiled = (
        QuantumAffineAlgebra(name, engine=choice).kazhdan_lusztig(highest)
        for choice in ("python", "compiled")
    )
    assert len(python) > 5
    assert compiled == python


@needs_kernel
@pytest.mark.parametrize("exponent", [125, 126, 127])
def test_an_exponent_that_grows_past_its_byte(exponent):
    top, bounds = ((0, 0, 2), (1, 1, exponent)), Bounds(ceiling=2)
    terms = first_terms(engine("A2", True).layers(top, {top: 1}, bounds))
    assert terms[-1][1] == ((0, 2, -2), (1, 1, exponent + 2))


@needs_kernel
def test_more_positions_than_the_kernel_can_number():
    top = tuple((0, 1000 * k, 1) for k in range(400))
    layers = engine("A200", True).layers(top, {top: 1}, Bounds(ceiling=3))
    assert [len(layer) for _, layer in layers] == [1, 1, 1]


def test_one_huge_expansion_is_refused(monkeypatch):
    monkeypatch.setattr(sl2, "_MAX_BYTES", 10**6)
    V = QuantumAffineAlgebra("A1", engine="python").simple_module(
        " ".join(f"1_{4 * k}" for k in range(400))
    )
    with pytest.raises(TooLargeError, match="one sl2 character"):
        list(V.terms())
    assert V.dimension() == 2**400


@needs_kernel
def test_the_cache_of_expansions_can_start_anew():
    """More distinct parts than the first index holds; the Weyl formula is the check."""
    U = QuantumAffineAlgebra("A3")
    assert U.kr_module(2, 24).number_of_monomials() == U.root_system.dimension((0, 24, 0))


@pytest.mark.parametrize("name", ENGINES)
def test_high_rank_and_far_parameters(name):
    assert (
        QuantumAffineAlgebra("A60", engine=name).fundamental_module(2).number_of_monomials()
        == 61 * 30
    )
    assert QuantumAffineAlgebra("D40", engine=name).fundamental_module(2).dimension() == 40 * 79 + 1
    V = QuantumAffineAlgebra("A2", engine=name, memory_limit=10**7).simple_module("1_0 1_1000000")
    assert len(V.q_character().args) == 9


@pytest.mark.slow
@pytest.mark.parametrize("name", ENGINES)
def test_the_memory_budget(name):
    U = QuantumAffineAlgebra("E8", engine=name, memory_limit=3 * 10**6)
    V = U.fundamental_module(4)
    for action in (
        lambda: V.dimension("character"),
        lambda: V.q_character(max_terms=None),
        lambda: list(V.terms()),
    ):
        with pytest.raises(TooLargeError, match="budget of 3,000,000 bytes"):
            action()
    assert U.fundamental_module(8).dimension() == 249


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", ENGINES)
@pytest.mark.parametrize("work", ["pass", "kazhdan-lusztig"])
def test_ctrl_c_leaves_the_caches_usable(name, work):
    def interrupt(*_):
        raise KeyboardInterrupt

    U = QuantumAffineAlgebra("E8" if work == "pass" else "D4", engine=name)
    hours = U.simple_module("4_0" if work == "pass" else "2_0^3 2_4^3 2_8^3 2_12^3 1_1 3_5")
    previous = signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, 0.3, 5)
    try:
        # Python would drop an exception inside the collector callback of Hypothesis.
        with collector_paused(), pytest.raises(KeyboardInterrupt):
            hours.dimension("character")
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    small, dimension = ("1_0", 4124) if work == "pass" else ("2_0 2_4", 707)
    assert U.simple_module(small).dimension() == dimension


@pytest.mark.parametrize(
    ("terminal", "delay", "wanted", "shown"),
    [
        (True, 0, True, True),
        (False, 0, True, False),
        (True, 3600, True, False),
        (True, 0, False, False),
    ],
)
def test_the_progress_bar(terminal, delay, wanted, shown, monkeypatch):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(resources, "PROGRESS_DELAY", delay)
    assert (
        QuantumAffineAlgebra("C3", progress=wanted).simple_module(COUNTEREXAMPLE).dimension() == 896
    )
    assert ("q-character" in stream.getvalue()) == shown == bool(stream.getvalue())


def test_without_the_kernel(monkeypatch):
    monkeypatch.setattr(algebra.quantum, "HAS_KERNEL", False)
    monkeypatch.setattr(passes, "HAS_KERNEL", False)
    assert QuantumAffineAlgebra("A1").engine == "python"
    with pytest.raises(QCharError, match="C compiler"):
        QuantumAffineAlgebra("A1", engine="compiled")


@pytest.mark.parametrize("enabled", [True, False])
def test_pauses_of_the_collector_may_overlap_as_in_threads(enabled):
    first, second = collector_paused(), collector_paused()
    (gc.enable if enabled else gc.disable)()
    try:
        first.__enter__()
        second.__enter__()
        first.__exit__(None, None, None)
        assert not gc.isenabled()
        second.__exit__(None, None, None)
        assert gc.isenabled() == enabled
    finally:
        gc.enable()


@pytest.mark.parametrize(
    ("name", "work", "description"),
    [
        ("A1", lambda U: (U.simple_module("1_0") + 1) ** 10_000, "power"),
        ("A1", lambda U: (U.simple_module("1_0") + 1) * U.simple_module("1_2"), "product"),
        ("A2^(2)", lambda U: U.kr_module(1, 10_000).decompose(), "counting weights"),
        ("A2", lambda U: U.simple_module("1_0^3").decompose("character"), "decomposition"),
    ],
)
def test_long_work_opens_a_progress_bar(monkeypatch, name, work, description):
    def opened(self, _):
        if self._options["desc"] == description:
            raise KeyboardInterrupt

    monkeypatch.setattr(resources, "PROGRESS_DELAY", 0)
    monkeypatch.setattr(resources.Progress, "_open", opened)
    with pytest.raises(KeyboardInterrupt):
        work(QuantumAffineAlgebra(name))


@pytest.mark.parametrize("engine", ENGINES)
def test_a_pass_is_charged_for_the_monomials_that_a_cofactor_hides(engine):
    ring = QuantumAffineAlgebra("E6", engine=engine)._ring
    top, effort = ((3, 0, 1),), ring.engine.effort
    layers = ring.engine.layers(top, {top: 1}, Bounds(cofactor=()))
    assert sum(len(layer) for _, layer in effort.attempt(10**9, lambda: list(layers))) == 1
    depths, monomials = 43, 2925
    assert effort.spent >= 20 * depths + monomials // 5
