"""The cases of `run` on modules as matrices, and on their R-matrices."""

import random
import time
from itertools import count, islice
from statistics import median
from unittest.mock import patch

import numpy
import pytest
import sympy

from qchar_sym import QuantumAffineAlgebra, TooLargeError
from qchar_sym.engine.routes import proving
from tests.helpers.seeded import seeded_monomials
from tests.helpers.support import BUILT, tensor


def simple(name, highest):
    return QuantumAffineAlgebra(name, progress=False).simple_module(highest)


def generators(name, highest, q):
    yield
    rho = simple(name, highest).representation(q)
    found = [x(i) for x in (rho.e, rho.f, rho.K) for i in range(rho.cartan_matrix.rows)]
    entries = sum(matrix._rep.nnz() for matrix in found)
    yield f"dimension {found[0].rows:,}, {entries:,} entries"


def refusal(name, highest):
    yield
    with pytest.raises(TooLargeError):
        simple(name, highest).representation()
    yield "refused"


def timed_proofs(modules):
    """Each module has a new algebra, with nothing cached."""
    times, proved = [], 0
    for name, highest in modules:
        start = time.perf_counter()
        proved += simple(name, highest).justification.status != "conjecture"
        times.append(time.perf_counter() - start)
    return (
        f"{proved} of {len(times)} settled; median {median(times):.2f} s, most {max(times):.2f} s"
    )


def listed_proofs():
    yield
    yield timed_proofs((case["type"], case["highest"]) for case in BUILT["proved"])


def seeded_proofs(name, most, last, size=200):
    """Modules with 2 to `most` factors that would be a conjecture without the construction."""
    drawn = (
        seeded_monomials(name, random.Random(seed).randint(2, most), last, 1, seed)[0]
        for seed in count()
    )
    with patch.object(proving, "ALLOWANCE", 0):
        is_open = (m for m in drawn if simple(name, m).justification.status == "conjecture")
        modules = [(name, m) for m in islice(is_open, size)]
    yield
    yield timed_proofs(modules)


def r_matrix(name, highest, q, part):
    yield
    V = simple(name, highest)
    found = getattr(V.r_matrix(V, sympy.Symbol("z"), q), part)()
    if part == "blocks":
        yield f"{len(found)} blocks, the largest of size {max(B.rows for B in found.values())}"
    yield f"{found.rows:,} rows, {found._rep.nnz():,} entries"


def array(name, highest):
    yield
    found = numpy.array(simple(name, highest).r_matrix(z=0.3, q=1.1))
    yield f"{len(found):,} rows, {numpy.count_nonzero(found):,} entries"


def long_denominator(name, node, length):
    yield
    V = QuantumAffineAlgebra(name).kr_module(node, length)
    yield f"{len(V.denominator(V, sympy.Symbol('z')).args)} zeros"


def denominators(name):
    yield
    U = QuantumAffineAlgebra(name)
    modules = [U.fundamental_module(i + 1) for i in range(U.rank)]
    table = [V.denominator(W, sympy.Symbol("z")) for V in modules for W in modules]
    yield f"{len(table)} denominators"


def head(name, *factors):
    yield
    yield repr(tensor(name, "*".join(factors)).head())


def projection(name, *factors):
    yield
    P = tensor(name, "*".join(factors))
    (found,) = P.representation().homomorphisms(P.head().representation())
    yield f"{found.rows} by {found.cols}"
