"""Helpers for the tests. Expected values are built with SymPy alone, never by the package."""

import hashlib
import json
import re
import signal
import warnings
from functools import reduce
from operator import mul
from pathlib import Path

import pytest
import sympy
from hypothesis import strategies as st

from qchar_sym import ConjectureWarning, QuantumAffineAlgebra
from qchar_sym.engine.passes import HAS_KERNEL
from qchar_sym.root_system.spelling import cartan_data

q = sympy.Symbol("q")
DATA = Path(__file__).parents[1] / "data"
REFERENCE = json.loads((DATA / "reference.json").read_text())
LARGE = json.loads((DATA / "large_modules.json").read_text())
BUILT = json.loads((DATA / "modules.json").read_text())
WILD = json.loads((DATA / "wild.json").read_text())
ENGINES = ["python", "compiled"] if HAS_KERNEL else ["python"]
SMALL_TYPES = ["A1", "A2", "A3", "B2", "B3", "C2", "C3", "D4", "G2"]
ALL_TYPES = [*SMALL_TYPES, "A5", "B4", "C4", "D3", "D5", "E6", "E7", "E8", "F4"]
COUNTEREXAMPLE = "1_4 2_1 3_-2"
IMAGINARY_G2 = "1_0 1_2 1_8 1_10"  # not real, so only the construction proves its character
HARD_F4 = "2_0 2_12 3_15 4_4"  # too large for that by default

needs_kernel = pytest.mark.skipif(not HAS_KERNEL, reason="installed without a compiler")
cut_short = pytest.mark.filterwarnings("ignore:a copy of.*its unfinished last line is dropped$")
conjectural = pytest.mark.filterwarnings("ignore::qchar_sym.ConjectureWarning")


def cases(group):
    def name(case):
        keys = ("type", "highest", "left", "right", "outer", "inner", "node", "length", "factors")
        return "|".join(str(case[key]) for key in keys if key in case)

    return pytest.mark.parametrize("case", (BUILT | REFERENCE | LARGE)[group], ids=name)


def tensor(name, text):
    """The product of the simple modules that stars separate."""
    return reduce(mul, map(QuantumAffineAlgebra(name).simple_module, text.split("*")))


def mono(text):
    """The SymPy monomial of some shorthand, by the ordinary build."""
    factors = re.findall(r"(\d+)_(-?\d+)(?:\^(-?\d+))?", text)
    return sympy.Mul(*(sympy.Function(f"Y_{i}")(q ** int(k)) ** int(e or 1) for i, k, e in factors))


def total(*texts):
    return sympy.Add(*map(mono, texts))


def keyed(table):
    return {mono(text): value for text, value in table.items()}


def polynomial(table):
    return sum(value * sympy.Symbol("t") ** int(power) for power, value in table.items())


def digest(expression):
    """The fingerprint that the reference data gives for a whole character."""
    known = {}

    def read(factor):
        if factor not in known:
            base, exponent = factor.as_base_exp()
            power = base.args[0].as_coeff_exponent(q)[1]
            known[factor] = int(base.func.__name__[2:]), int(power), int(exponent)
        return known[factor]

    lines = []
    for term in expression.args:
        coefficient, factors = term.as_coeff_mul()
        words = [f"{i}_{k}" + f"^{e}" * (e != 1) for i, k, e in sorted(map(read, factors))]
        lines.append(f"{coefficient} {' '.join(words) or 1}")
    return hashlib.sha256("\n".join(sorted(lines)).encode()).hexdigest()[:16]


def warns_of_conjecture(action):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        action()
    return any(issubclass(warning.category, ConjectureWarning) for warning in caught)


@st.composite
def small_modules(draw, types=SMALL_TYPES, most=3):
    """A type and a highest monomial, with parameters close enough to interact."""
    name = draw(st.sampled_from(types))
    rank = int(name[1:])
    size = most + (rank <= 2 and name != "G2") - (rank > 3 or name == "B3")
    # Mostly on one sublattice, since factors on different ones never interact.
    factor = st.tuples(st.integers(1, rank), st.integers(0, 3), st.sampled_from([0] * 7 + [1]))
    factors = draw(st.lists(factor, min_size=min(2, size), max_size=size))
    parity = cartan_data(name).parity
    return name, " ".join(f"{i}_{2 * k + parity[i - 1] + stray}" for i, k, stray in factors)


def hear_ctrl_c():
    """For a child process: a shell starts background jobs with SIGINT ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def kron(left, right):
    """The tensor product of two sparse square matrices."""
    size = right.rows
    entries = {
        (i * size + k, j * size + n): x * y
        for (i, j), x in left.todok().items()
        for (k, n), y in right.todok().items()
    }
    return sympy.SparseMatrix(left.rows * size, left.rows * size, entries)


def is_zero(matrix):
    values = (sympy.expand_complex(x) if x.is_number else x for x in matrix.values())
    return all(sympy.cancel(x) == 0 for x in values)


def weights(table):
    return {tuple(map(int, weight.split())): value for weight, value in table.items()}
