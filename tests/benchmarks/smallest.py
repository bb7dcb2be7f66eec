"""The cases of `run` on imaginary modules and large products."""

import signal
import time
from collections import Counter
from statistics import median

from qchar_sym import QuantumAffineAlgebra, TooLargeError
from qchar_sym.engine.monomial import blocks
from qchar_sym.engine.smallest.seed import smallest_seed
from tests.benchmarks.matrices import simple
from tests.helpers.seeded import seeded_monomials
from tests.helpers.support import BUILT

LIMIT = 5  # seconds for one question


def seconds(question, method):
    """The time of one question, or None if it is refused or passes the limit."""

    def stop(*_):
        raise TimeoutError

    signal.signal(signal.SIGALRM, stop)
    signal.alarm(LIMIT)
    start = time.perf_counter()
    try:
        question(method)
    except (TimeoutError, TooLargeError):
        return None
    finally:
        signal.alarm(0)
    return time.perf_counter() - start


def summary(times):
    done = [t for t in times if t is not None]
    quick = f"{sum(t < 1 for t in done)} of {len(times)} in 1 s, {len(done)} in {LIMIT} s"
    return (
        f"{quick}; of those, median {median(done):.2f} s, most {max(done):.2f} s" if done else quick
    )


def listed(wild, question, method):
    """The imaginary modules of the reference data, each with a new algebra."""
    yield
    cases = [case for case in BUILT["imaginary"] if case["wild"] == wild]
    modules = (simple(case["type"], case["highest"]) for case in cases)
    yield summary([seconds(getattr(V, question), method) for V in modules])


def products(method):
    yield
    times = []
    for case in BUILT["products"]:
        L = QuantumAffineAlgebra(case["type"], progress=False).simple_module
        times.append(seconds((L(case["left"]) * L(case["right"])).composition_factors, method))
    yield summary(times)


def family(name, factors, last, question, method, count=100):
    yield
    modules = (simple(name, m) for m in seeded_monomials(name, factors, last, count))
    yield summary([seconds(getattr(V, question), method) for V in modules])


def by_size(name, factors, last):
    """How many dimensions take less than the limit, by the sum of f in the smallest seed."""
    yield
    drawn, answered = Counter(), Counter()
    for V in (simple(name, m) for m in seeded_monomials(name, factors, last, 100)):
        is_answered, ring = seconds(V.dimension, "cluster") is not None, V._framed.ring
        seeds = [smallest_seed(ring, b) for b in blocks(ring.cartan, V._framed.character.top)]
        tens = -(-max(sum(seed.modules[0].f.values()) for seed in seeds) // 10) * 10
        drawn[tens] += 1
        answered[tens] += is_answered
    yield ", ".join(f"to {tens}: {answered[tens]}/{drawn[tens]}" for tens in sorted(drawn))


FAMILIES = [("D4", 12, 16), ("A8", 16, 20), ("E6", 8, 12), ("F4", 8, 24)]
QUESTIONS = ("dimension", "prime_factors")
GROUPS = {
    "imaginary": [
        *((listed, False, q, method) for q in QUESTIONS for method in ("auto", "character")),
        *((listed, True, q, m) for q in QUESTIONS for m in ("auto", "cluster", "character")),
        *((listed, wild, "dimension", "kazhdan-lusztig") for wild in (False, True)),
        *((products, method) for method in ("auto", "character")),
    ],
    "families": [
        (family, *drawn, *asked)
        for drawn in FAMILIES
        for asked in [("is_prime", "auto"), ("dimension", "cluster"), ("is_prime", "character", 20)]
    ]
    + [(by_size, "A8", 16, 20), (by_size, "D4", 24, 20)],
}
