"""The cases of `run` on spin chains, beside QuSpin where that is installed."""

from importlib.util import find_spec

import numpy
import scipy.sparse
import sympy

from qchar_sym import QuantumAffineAlgebra


def fundamental(name, node=1):
    return QuantumAffineAlgebra(name, progress=False).fundamental_module(node)


def described(matrix):
    count = matrix.nnz if scipy.sparse.issparse(matrix) else len(matrix.todok())
    return f"{matrix.shape[0]:,} rows, {count:,} entries"


def hamiltonian(name, length):
    yield
    V = fundamental(name)
    zero = (0,) * V.algebra.rank
    yield described(V.spin_chain(length, q=1.3).hamiltonian(zero, format="scipy.sparse"))


def by_quspin(length):
    """The same XXZ matrix but for a constant, without QuSpin's checks or its time to compile."""
    from quspin.basis import spin_basis_1d
    from quspin.operators import hamiltonian

    def build(n):
        couplings = {"+-": -1.0, "-+": -1.0, "zz": -(1.3 + 1 / 1.3)}
        terms = [[x, [[c, i, (i + 1) % n] for i in range(n)]] for x, c in couplings.items()]
        basis = spin_basis_1d(n, Nup=n // 2, pauli=False)
        checks = {"check_herm": False, "check_symm": False, "check_pcon": False}
        return hamiltonian(terms, [], basis=basis, dtype=numpy.float64, **checks).tocsr()

    build(8)
    yield
    yield described(build(length))


def transfer_matrix(name, length, format):
    yield
    V, (q, u) = fundamental(name), sympy.symbols("q u") if format == "sympy" else (1.3, 0.7)
    yield described(V.spin_chain(length, q).transfer_matrix(V, u, (0,) * V.algebra.rank, format))


def top_of_a_transfer_matrix(name, length, below):
    """The block in q and u of the highest weight, or of the one a root below it."""
    yield
    V, u = fundamental(name), sympy.Symbol("u")
    root = V.algebra.root_system.simple_roots[0]
    weight = [length * n - below * c for n, c in zip(V.highest_weight, root, strict=True)]
    yield described(V.spin_chain(length).transfer_matrix(V, u, weight))


def bethe_equations_of_e8(q):
    """The roots are those of twice the highest root."""
    counts = enumerate([4, 6, 8, 12, 10, 8, 6, 4], 1)
    roots = {i: sympy.symbols(f"w{i}_:{n}") for i, n in counts}
    yield
    chain = fundamental("E8", 8).spin_chain(sympy.Symbol("L"), q)
    yield f"{len(chain.bethe_equations(roots))} equations"


def many_bethe_equations(count, q, in_floats):
    roots = [1 + 0.01j * n for n in range(count)] if in_floats else sympy.symbols(f"w:{count}")
    yield
    yield f"{len(fundamental('A1').spin_chain(2 * count, q).bethe_equations({1: roots}))} equations"


_RIVAL = [by_quspin] if find_spec("quspin") else []
GROUPS = {
    "chains": [
        *(case for n in (20, 22) for case in [(hamiltonian, "A1", n), *((f, n) for f in _RIVAL)]),
        (hamiltonian, "G2", 8),
        (transfer_matrix, "A1", 12, "scipy.sparse"),
        (transfer_matrix, "G2", 5, "scipy.sparse"),
        (transfer_matrix, "A1", 10, "sympy"),
        *((top_of_a_transfer_matrix, name, n, 0) for name in ("A1", "G2") for n in (200, 2_000)),
        (top_of_a_transfer_matrix, "A1", 50, 1),
        *((bethe_equations_of_e8, q) for q in (None, 2, 1.1)),
        *((many_bethe_equations, 100, q, x) for x in (False, True) for q in (None, 2, 1.1)),
    ]
}
