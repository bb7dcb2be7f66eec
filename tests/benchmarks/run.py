"""The benchmarks: ``python -m tests.benchmarks.run [GROUP ...]``.

Each case runs in a process of its own, so that no cache is warm and the peak memory is its own.
The time leaves out the import. A case that has not finished after `PATIENCE` seconds is stopped.
"""

import math
import multiprocessing
import random
import resource
import signal
import sys
import tempfile
import time
import warnings
from importlib.util import find_spec
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import pytest
import sympy

from qchar_sym import ConjectureWarning, QuantumAffineAlgebra, TooLargeError, latex, run_batch
from tests.benchmarks import chains, expressions, matrices, series, smallest
from tests.helpers.seeded import seeded_monomials, seeded_tableaux

COUNTEREXAMPLE = "1_4 2_1 3_-2"
HAS_SAGE = find_spec("sage") is not None  # its Kleber trees need passagemath-polyhedra too
PATIENCE = 60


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


def factor_by_sympy(name, highest):
    chi = algebra(name).q_character(highest)
    yield
    yield f"{len(sympy.factor(chi).args)} factors, with the variables of the denominator"


def diagram(name, shape, method):
    yield
    yield f"{len(getattr(algebra(name).diagram(shape), method)().args):,} terms"


def refusal(name, highest):
    yield
    with pytest.raises(TooLargeError):
        algebra(name).q_character(highest)
    yield "refused"


def interruption(name, highest, work="counting", after=20):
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
    V = algebra(name).simple_module(highest)
    with pytest.raises(KeyboardInterrupt):
        V.number_of_monomials() if work == "counting" else V.representation().e(0)
    ticks.append(time.perf_counter())
    yield f"longest wait {max(b - a for a, b in pairwise(ticks)):.2f} s"


def kazhdan_lusztig(name, factors, engine="compiled", samples=10):
    """Seeded monomials on one sublattice, with exponents of q from 0 to 11."""
    generator, cartan = random.Random(factors), algebra(name).root_system._cartan
    variables = [f"{i + 1}_{k}" for i, p in enumerate(cartan.parity) for k in range(p, 12, 2)]
    yield
    times = []
    for _ in range(samples):
        start = time.perf_counter()
        highest = " ".join(generator.choices(variables, k=factors))
        algebra(name, engine=engine).simple_module(highest).is_special()
        times.append(time.perf_counter() - start)
    yield f"{samples} monomials: median {median(times):.2f} s, worst {max(times):.2f} s"


def ask(name, highest, question, method="auto"):
    yield
    try:
        found = getattr(module(algebra(name, memory_limit=8 << 30), highest), question)(method)
    except TooLargeError:
        yield "refused"
    if question == "dimension":
        found = f"{found.bit_length():,} bits"
    units = {"decompose": "components", "dominant_monomials": "monomials"}
    yield f"{len(found):,} {units[question]}" if question in units else found


def kr_dimensions(length):
    yield
    times = []
    for name in ("E6", "E7", "E8", "F4", "G2"):
        for node in range(1, int(name[1]) + 1):
            start = time.perf_counter()
            algebra(name).kr_module(node, length).dimension()
            times.append(time.perf_counter() - start)
    yield f"{len(times)} modules, each with a new algebra: worst {max(times):.3f} s"


def kleber_tree(name, highest):
    import sage.all__sagemath_combinat  # noqa: F401
    from sage.combinat.rigged_configurations.kleber_tree import KleberTree, VirtualKleberTree

    tree = KleberTree if name[0] in "ADE" else VirtualKleberTree
    yield
    yield f"{tree([name[0], int(name[1:]), 1], [list(highest)]).cardinality()} nodes"


def string(node, count):
    return " ".join(f"{node}_{4 * k}" for k in range(count))


def tableaux(count):
    rows = list(seeded_tableaux(3, 12, 4, count))
    yield
    modules = list(map(algebra("A2").from_grassmannian_tableau, rows))
    real = sum(V.is_real() for V in modules)
    yield f"{real} real, {sum(V.certificate() is None for V in modules)} left to characters"


def decided(name, factors, last):
    monomials = seeded_monomials(name, factors, last, 100)
    yield
    found = [algebra(name).simple_module(m).certificate() for m in monomials]
    yield f"{sum(map(bool, found))} of 100"


def invariants(name, node, last):
    yield
    L = algebra(name).simple_module
    yield [L(f"{node}_0").d_invariant(L(f"{node}_{k}")) for k in range(0, last + 1, 2)]


def small(question, method):
    drawn = [
        (name, m) for name in ("A2", "B2", "C3", "G2") for m in seeded_monomials(name, 2, 8, 100)
    ]
    modules = [algebra(name).simple_module(m) for name, m in drawn]
    yield
    yield f"{len([getattr(V, question)(method) for V in modules])} modules of two factors"


def survey(count):
    with tempfile.TemporaryDirectory() as folder:
        with open(f"{folder}/in", "w") as lines:
            lines.writelines(f"{rows}\n" for rows in seeded_tableaux(3, 12, 4, count))
        yield
        result = run_batch(
            algebra("A2"),
            f"{folder}/in",
            f"{folder}/out",
            workers=2,
            fields="real",
            notation="tableau",
        )
        yield f"{result.records:,} records, {result.errors} errors"


DECOMPOSED = [
    ("E6", KR(4, 3)),
    ("E7", KR(4, 2)),
    ("E8", KR(4, 1)),
    ("E8", KR(4, 2)),
    ("G2", KR(1, 56)),
    ("E7", "4_0 4_4"),
    ("A7", "1_8 2_3 3_0 3_6 4_3 5_8"),
]
GROWTH = {
    "dimension": [("E8", KR(4, 400)), ("D10", KR(4, 10)), ("D100", KR(4, 10))],
    "decompose": [
        ("G2", KR(1, 20)),
        ("G2", KR(1, 200)),
        ("E6", KR(4, 2)),
        ("E6", KR(4, 20)),
        ("D10", KR(4, 10)),
        ("D100", KR(4, 10)),
        ("E8", KR(4, 1000)),
    ],
}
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
        (product, "E8", "2_3 6_-4 7_-3^2", "3_-9 7_-9^2 7_3"),
        (factor, "C3", COUNTEREXAMPLE),
        (factor_by_sympy, "C3", COUNTEREXAMPLE),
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
    "sizes": [
        (kr_dimensions, 40),
        *(
            row
            for name, highest in DECOMPOSED
            for row in [
                (ask, name, highest, "decompose"),
                (ask, name, highest, "decompose", "character"),
                *[(kleber_tree, name, highest)] * (HAS_SAGE and isinstance(highest, KR)),
            ]
        ),
    ],
    "growth": [
        (ask, name, highest, question)
        for question, modules in GROWTH.items()
        for name, highest in modules
    ],
    "verdicts": [
        *(
            (ask, name, highest, "is_real", method)
            for name, highest in [("A3", string(2, 8)), ("E6", KR(4, 5)), ("A20", string(10, 4))]
            for method in ("auto", "character")
        ),
        (ask, "A250", "1_0 250_251", "is_real"),
        (ask, "A2", "1_0 1_1000000", "is_real"),
        (tableaux, 1000),
        (decided, "D4", 12, 12),
        (decided, "F4", 6, 20),
        (decided, "A8", 10, 16),
        (decided, "A8", 20, 16),
        (invariants, "E8", 4, 32),
    ],
    "small": [
        (small, question, method)
        for question in ("dimension", "decompose")
        for method in ("auto", "character")
    ],
    "twisted": [
        (to_sympy, name, highest)
        for parent, twist, own, lifted in [
            ("E6", 2, KR(3, 1), KR(4, 1)),
            ("D4", 3, KR(2, 4), KR(2, 4)),
            ("A6", 2, KR(3, 5), KR(3, 5)),
        ]
        for name, highest in [(f"{parent}^({twist})", own), (parent, lifted)]
    ],
    "construction": [
        (ask, "C3", COUNTEREXAMPLE, "dominant_monomials", "construction"),
        (matrices.generators, "C3", COUNTEREXAMPLE, 2),
        (matrices.generators, "C3", COUNTEREXAMPLE, None),
        (matrices.generators, "C3", "1_4 1_6 1_8 2_1 3_-2", 2),
        (matrices.generators, "E8", "8_0", None),
        (matrices.generators, "E6", "4_0", None),
        (matrices.generators, "E8", "1_0", 2),
        (matrices.generators, "E8", "7_0", 2),
        (matrices.refusal, "E8", "4_0"),
        (interruption, "E8", "2_0", "building"),
    ],
    "proofs": [
        (ask, "F4", "2_2 3_13", "is_real"),
        (matrices.listed_proofs,),
        (matrices.seeded_proofs, "G2", 6, 24),
        (matrices.seeded_proofs, "F4", 4, 18),
        (matrices.seeded_proofs, "F4", 4, 24),
    ],
    "r-matrices": [
        *(
            (matrices.r_matrix, *V, None, "matrix")
            for V in [("G2", "1_0"), ("F4", "4_0"), ("E7", "7_0")]
        ),
        (matrices.r_matrix, "F4", "1_0", None, "blocks"),
        (matrices.r_matrix, "E8", "8_0", 2, "blocks"),
        (matrices.r_matrix, "E8", "8_0", None, "blocks"),
        (matrices.r_matrix, "A2", "1_0^2 2_3", 2, "blocks"),
        (matrices.r_matrix, "A2", "1_0^2 2_3", None, "blocks"),
        (matrices.r_matrix, "D4^(3)", "1_0 1_2", None, "blocks"),
        (matrices.r_matrix, "B3", "3_0 3_2", None, "matrix"),
        (matrices.array, "B3", "3_0 3_2"),
        (matrices.denominators, "E8"),
        *((matrices.long_denominator, *V, 100) for V in [("A1", 1), ("D4", 2), ("E8", 4)]),
        (matrices.head, "E8", "4_0", "4_12"),
    ],
    "maps": [
        (matrices.projection, "B3", "3_0", "3_2"),
        (matrices.head, "A1", "1_2", "1_0", "1_2"),
        (matrices.head, "D4", "1_2", "1_0", "1_2"),
        (matrices.head, "A1", "1_2", "1_0", "1_2", "1_4", "1_0", "1_2", "1_4"),
        (matrices.head, "A2^(2)", "1_2", "1_0", "1_2", "1_4", "1_2"),
        (matrices.head, "D4^(3)", "1_6", "1_0", "1_6"),
        (matrices.head, "C3", "1_3", "1_1", "1_5", "1_3"),
        (matrices.head, "D4", "1_2", "1_0", "1_2", "1_2", "1_2"),
    ],
    **expressions.GROUPS,
    **chains.GROUPS,
    **series.GROUPS,
    **smallest.GROUPS,
    "survey": [(survey, 10_000), (survey, 100_000)],
}

LONG_CASES = (
    factor_by_sympy,
    survey,
    matrices.generators,
    matrices.seeded_proofs,
    smallest.listed,
    smallest.family,
    smallest.by_size,
)


def measure(pipe, case, *arguments):
    warnings.simplefilter("ignore", ConjectureWarning)
    multiprocessing.set_start_method(None, force=True)  # a survey takes the system's default
    steps = case(*arguments)
    next(steps)
    start = time.perf_counter()
    outcome = next(steps)
    seconds = time.perf_counter() - start
    unit = 1 if sys.platform == "darwin" else 1024
    peak = max(
        resource.getrusage(who).ru_maxrss
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    pipe.send((seconds, peak * unit / 1e6, outcome))


def in_new_process(case, *arguments):
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=measure, args=(theirs, case, *arguments))
    process.start()
    theirs.close()
    try:
        return (
            ours.recv()
            if ours.poll(PATIENCE * (5 if case in LONG_CASES else 1))
            else (math.nan, math.nan, "stopped")
        )
    finally:
        process.kill()


def main(groups):
    for group in groups or GROUPS:
        print(f"# {group}")
        times = []
        for case, *arguments in GROUPS[group]:
            seconds, megabytes, outcome = in_new_process(case, *arguments)
            times.append(seconds)
            label = " ".join([case.__name__, *map(str, arguments)])
            print(f"{label:48} {seconds:8.3f} s {megabytes:6.0f} MB  {outcome}", flush=True)
        if group == "engines":  # a ratio near 1 would say nothing, since the times vary
            ratios = (
                f"{slow / fast:.0f}" for slow, fast in zip(times[::2], times[1::2], strict=True)
            )
            print(f"each first time over the second: {', '.join(ratios)}")


if __name__ == "__main__":
    main(sys.argv[1:])
