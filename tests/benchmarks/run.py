"""The benchmarks: ``python -m tests.benchmarks.run [GROUP ...]``.

Each case runs in a process of its own, so that no cache is warm and the peak memory is its own.
The time leaves out the import. The group ``largest`` runs only when it is named.
"""

import multiprocessing
import random
import resource
import signal
import sys
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import pytest
import sympy

from qchar_sym import ConjectureWarning, QuantumAffineAlgebra, TooLargeError, latex

COUNTEREXAMPLE = "1_4 2_1 3_-2"


def algebra(name, **options):
    return QuantumAffineAlgebra(name, progress=False, **options)


class KR(NamedTuple):
    node: int
    k: int

    def __str__(self):
        return f"W({self.node},{self.k})"


def module(U, highest):
    return U.kr_module(*highest) if isinstance(highest, KR) else U.simple_module(highest)


# Each case is a generator: it prepares, yields, does the timed work, and yields its outcome.


def count(name, highest, engine="compiled"):
    yield
    V = module(algebra(name, engine=engine), highest)
    monomials = V.number_of_monomials()
    yield f"{monomials:,} monomials, dimension {V.dimension():,}, {len(V.decompose())} types"


def decompose_only(name, highest):
    yield
    V = algebra(name, memory_limit=20 * 10**9).simple_module(highest)
    yield f"dimension {V.dimension():,}, {len(V.decompose())} types"


def to_sympy(name, highest):
    yield
    yield f"{len(module(algebra(name), highest).q_character().args):,} terms"


def echo(name, highest):
    from IPython import InteractiveShell

    chi = module(algebra(name), highest).q_character()
    shell = InteractiveShell.instance()
    shell.run_line_magic("load_ext", "qchar_sym")
    yield
    shell.display_formatter.format(chi)
    yield f"{len(chi.args):,} terms"


def read_back(name, highest):
    U = algebra(name)
    text = latex(U.q_character(highest))
    yield
    yield f"{len(U.monomial(text).args):,} terms, {len(text):,} characters"


def product(name, left, right):
    yield
    U = algebra(name)
    yield f"{len((U.simple_module(left) * U.simple_module(right)).composition_factors())} factors"


def factor(name, *highest):
    U = algebra(name)
    expanded = U.monomial(sympy.Mul(*map(U.q_character, highest)))
    yield
    yield f"{len(expanded.args):,} terms, {len(U.factor(expanded).args)} factors"


def diagram(name, shape, method):
    yield
    yield f"{len(getattr(algebra(name).diagram(shape), method)().args):,} terms"


def refusal(name, highest):
    yield
    with pytest.raises(TooLargeError):
        algebra(name).q_character(highest)
    yield "refused"


def interruption(name, highest, after=20):
    """How long Ctrl-C waits: the longest gap between the ticks of a fast timer."""
    ticks = [time.perf_counter()]

    def tick(*_):
        ticks.append(time.perf_counter())
        if ticks[-1] - ticks[0] > after:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt

    yield
    signal.signal(signal.SIGALRM, tick)
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    with pytest.raises(KeyboardInterrupt):
        algebra(name).simple_module(highest).number_of_monomials()
    ticks.append(time.perf_counter())
    yield f"longest wait {max(b - a for a, b in pairwise(ticks)):.2f} s"


def kazhdan_lusztig(name, factors, engine="compiled", samples=10):
    """Seeded monomials on one sublattice, with exponents of q from 0 to 11."""
    generator, cartan = random.Random(factors), algebra(name).root_system.core
    variables = [f"{i + 1}_{k}" for i, p in enumerate(cartan.parity) for k in range(p, 12, 2)]
    yield
    times = []
    for _ in range(samples):
        start = time.perf_counter()
        highest = " ".join(generator.choices(variables, k=factors))
        algebra(name, engine=engine).simple_module(highest).is_special()
        times.append(time.perf_counter() - start)
    yield f"{samples} monomials: median {median(times):.2f} s, worst {max(times):.2f} s"


GROUPS = {
    "sympy": [
        (to_sympy, "C3", COUNTEREXAMPLE),
        (to_sympy, "A6", KR(3, 5)),
        (to_sympy, "E8", "2_0"),
        (echo, "A6", KR(3, 5)),
        (echo, "E8", "2_0"),
        (read_back, "E6", "4_0"),
        (read_back, "E7", "5_0"),
    ],
    "ring": [
        (product, "C3", COUNTEREXAMPLE, COUNTEREXAMPLE),
        (product, "E8", "4_0", "4_2"),
        (factor, "D4", "2_0", "1_0 1_2"),
        (factor, "C3", COUNTEREXAMPLE, "1_1", "1_3"),
        (factor, "C3", COUNTEREXAMPLE, "1_1 1_3 1_5"),
    ],
    "tableaux": [
        (diagram, name, shape, method)
        for name, shape in [("C3", (3, 2, 1)), ("D4", (3, 3, 2))]
        for method in ("tableaux_sum", "jacobi_trudi")
    ],
    "engines": [
        (count, "E7", "5_0", "python"),
        (count, "E7", "5_0"),
        (count, "E8", "6_0", "python"),
        (count, "E8", "6_0"),
        (kazhdan_lusztig, "D4", 10, "python"),
        (kazhdan_lusztig, "D4", 10),
    ],
    "kernel": [
        (count, "E7", "4_0"),
        (count, "E8", "3_0"),
        (count, "E8", "5_0"),
        (count, "F4", KR(2, 2)),
        (count, "F4", KR(1, 6)),
        (count, "G2", KR(2, 14)),
        (count, "G2", KR(1, 22)),
        (count, "D4", "1_1 2_0 2_4 2_6 3_3 3_5 4_7"),
        (count, "C3", "1_4 1_6 2_1 2_5 2_9 3_-2 3_2"),
    ],
    "scale": [
        (count, "A6", KR(3, 5)),
        (count, "A6", KR(3, 7)),
        (count, "A6", KR(3, 9)),
        (count, "A60", "4_0"),
        (count, "D40", "4_0"),
        (count, "A2", "1_0 1_1000000"),
    ],
    "kl": [(kazhdan_lusztig, name, size) for name in ("A3", "C3", "D4") for size in (8, 10, 12)],
    "safety": [(refusal, "E8", "4_0"), (interruption, "E8", "4_0")],
    "largest": [(decompose_only, "E8", "4_0")],
}


def measure(case, *arguments):
    warnings.simplefilter("ignore", ConjectureWarning)
    steps = case(*arguments)
    next(steps)
    start = time.perf_counter()
    outcome = next(steps)
    seconds = time.perf_counter() - start
    unit = 1 if sys.platform == "darwin" else 1024
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6, outcome


def main(groups):
    for group in groups or [name for name in GROUPS if name != "largest"]:
        print(f"# {group}")
        times = []
        for case, *arguments in GROUPS[group]:
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                seconds, megabytes, outcome = pool.submit(measure, case, *arguments).result()
            times.append(seconds)
            label = " ".join([case.__name__, *map(str, arguments)])
            print(f"{label:48} {seconds:8.3f} s {megabytes:6.0f} MB  {outcome}", flush=True)
        if group == "engines":
            ratios = (
                f"{slow / fast:.0f}" for slow, fast in zip(times[::2], times[1::2], strict=True)
            )
            print(f"Python time over compiled time: {', '.join(ratios)}")


if __name__ == "__main__":
    main(sys.argv[1:])
