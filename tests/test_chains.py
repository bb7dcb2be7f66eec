"""The matrices of spin chains: two routes, against each other and against the definitions."""

import itertools
import math
import pickle
import sys

import numpy
import pytest
import scipy.sparse.linalg
import sympy

from qchar_sym import QCharError, QuantumAffineAlgebra, TooLargeError, Y, shift
from qchar_sym.matrices import chain as matrices
from tests.helpers.arrays import floats
from tests.helpers.chains import (
    U_VALUE,
    Q,
    chain_of,
    dense_transfer_matrix,
    phi,
    shifted_sites,
    twist_of,
)
from tests.helpers.support import COUNTEREXAMPLE, q, tensor

a, t, u = sympy.symbols("a t u")
A1 = QuantumAffineAlgebra("A1")
SPIN, SPARSE = A1.fundamental_module(1), "scipy.sparse"


def assert_close(found, expected):
    assert found.shape == expected.shape
    assert abs(found - expected).max() <= 1e-10 * max(1, abs(expected).max())


def rows_of(chain, weight):
    numbers = {state: row for row, state in enumerate(chain.states())}
    return [numbers[state] for state in chain.states(weight)]


UNEQUAL = [
    ("A1", "1_0*1_0 1_2*1_0", "1_0 1_2", True),
    ("A2", "1_0*2_0*1_0", "2_1", True),
    ("A2^(2)", "1_0*1_0", "1_0", True),
    ("A2", "1_0 2_3*1_0 2_3", "1_0", False),
    ("C2", "1_0*2_0", "2_0", True),
    ("D3^(2)", "1_0*2_0", "2_0", True),
    ("G2", "1_0*1_0", "1_0", True),
    ("D4^(3)", "1_0*1_{-1}", "1_0", True),
    ("B3", "1_0*3_0", "1_0", True),
]


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(("name", "text", "auxiliary", "orthonormal"), UNEQUAL)
def test_the_transfer_matrix_is_the_trace_of_r_matrices(name, text, auxiliary, orthonormal):
    U, sites = shifted_sites(name, text)
    V, twist = U.simple_module(auxiliary), twist_of(U)
    chain = chain_of(sites, q=Q, twist=twist)
    expected = dense_transfer_matrix(sites, V, U_VALUE, twist, orthonormal)
    assert_close(chain.transfer_matrix(V, U_VALUE, format="numpy"), expected)
    weights = math.prod(sites[1:], start=sites[0]).weight_multiplicities()
    for weight in list(weights)[1::4]:
        block = expected[numpy.ix_(*[rows_of(chain, weight)] * 2)]
        assert len(block) == weights[weight]
        assert_close(chain.transfer_matrix(V, U_VALUE, weight, SPARSE).toarray(), block)
    assert_close(floats(chain.transfer_matrix(V, U_VALUE, weight)), block)
    exact = chain_of(sites, q=sympy.Rational(123, 100), twist=[t, *range(2, U.rank + 1)])
    expected = dense_transfer_matrix(sites, V, 3, [5, *range(2, U.rank + 1)], orthonormal)
    assert_close(floats(exact.transfer_matrix(V, u), u=3, t=5), expected)


@pytest.mark.parametrize("name", ["A2", "A2^(2)", "A4^(2)*", "D4^(3)"])
def test_the_states_have_the_weights_of_the_representations(name):
    U = QuantumAffineAlgebra(name)
    V, W = U.kr_module(1, 2, -1), U.simple_module(Y(1, 1) * Y(1, a))
    chain, own = (V * W).spin_chain(), [X.representation(q=2).weights for X in (V, W)]
    everything = list(itertools.product(*(range(len(weights)) for weights in own)))
    assert chain.states() == everything
    for weight, count in list((V * W).weight_multiplicities().items())[::3]:
        of_nodes = (2 * weight[0],) if name == "A2^(2)" else weight
        expected = [
            (i, j) for i, j in everything if tuple(numpy.add(own[0][i], own[1][j])) == of_nodes
        ]
        assert chain.states(weight) == expected
        assert len(expected) == count


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    ("name", "text", "first", "second"),
    [
        ("A1", "1_0 1_2*1_0^2*1_0 1_4", "1_0", "1_0^2 1_2"),
        ("A2", "1_0*1_0 2_3*2_0", "2_0 2_2", "1_0 2_3"),
        ("C2", "1_0*2_0*1_0", "1_0", "2_0"),
        ("A3^(2)", "1_0*2_0", "1_0", "2_0"),
    ],
)
def test_transfer_matrices_commute(name, text, first, second):
    U, sites = shifted_sites(name, text)
    chain = chain_of(sites, q=Q, twist=twist_of(U))
    S = chain.transfer_matrix(U.simple_module(first), U_VALUE, format=SPARSE)
    for T in (
        chain.transfer_matrix(U.simple_module(m), 2.1j, format=SPARSE) for m in (first, second)
    ):
        assert abs(S - T).max() > 0.01
        assert_close(S @ T, T @ S)


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    ("name", "text", "node", "neighbours"),
    [
        ("A1", "1_0*1_0 1_2*1_0", 1, []),
        ("A2", "1_0*2_0*1_0", 1, [Y(2, q)]),
        ("C2", "1_0*2_0", 2, [Y(1, q) * Y(1, q**3)]),
        ("A2^(2)", "1_0*1_0", 1, [Y(1, -q)]),
        ("D3^(2)", "1_0*2_0", 2, [Y(1, q**2)]),
    ],
)
def test_a_relation_of_the_t_system(name, text, node, neighbours):
    """The last product lies one A below the others, which brings the factor of that A."""
    U, sites = shifted_sites(name, text)
    chain, long = chain_of(sites, q=Q, twist=twist_of(U)), U.kr_module(node, 2)
    end = (long.highest_monomial / Y(node, 1)).args[0]
    middle = q ** (sympy.degree(end, q) // 2)
    assert long.highest_monomial / U.A(node, middle) == math.prod(neighbours)

    def T(m):
        return chain.transfer_matrix(U.simple_module(m), U_VALUE, format="numpy")

    M, place = math.prod(W.highest_monomial for W in sites), U.shift(Y(node, middle), u).args[0]
    factor = twist_of(U)[node - 1] / complex(phi(U, node, M, place).subs({q: Q, u: U_VALUE}))
    right = T(long.highest_monomial) + factor * T(math.prod(neighbours, start=sympy.S.One))
    assert_close(T(Y(node, 1)) @ T(Y(node, end)), right)


def test_a_simple_product_is_an_auxiliary_module():
    chain, W = SPIN.spin_chain(3, q=2, twist=(t,)), shift(SPIN, q**4)
    both = chain.transfer_matrix(SPIN, 3) * chain.transfer_matrix(W, 3)
    for V in (SPIN * W, A1.simple_module("1_0 1_4")):
        assert (chain.transfer_matrix(V, 3) - both).expand().is_zero_matrix


EQUAL = [
    ("A1", "1_0", 4),
    ("A1", "1_0 1_2", 2),
    ("A1", "1_0^2", 2),
    ("A1", "1_0 1_4", 2),
    ("A2", "1_0", 3),
    ("A2^(2)", "1_0", 3),
    ("C2", "1_0", 3),
    ("A2", "1_0 2_3", 2),
    ("G2", "1_0", 2),
    ("D3^(2)", "2_0", 3),
    ("D4^(3)", "1_0", 2),
]


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize(("name", "site", "length"), EQUAL)
def test_the_hamiltonian_is_the_logarithmic_derivative(name, site, length):
    U, at = QuantumAffineAlgebra(name), sympy.Rational(9, 4)
    V = U.simple_module(site)
    chain = V.spin_chain(length, q=at, twist=range(2, U.rank + 2))
    T = chain.transfer_matrix(V, u)
    slope = sympy.SparseMatrix(*T.shape, {k: x.diff(u) for k, x in T.todok().items()})
    expected = -float(at - 1 / at) * floats(slope, u=1) @ numpy.linalg.inv(floats(T, u=1))
    assert_close(floats(chain.hamiltonian()), expected)
    assert_close(chain.hamiltonian(format="numpy"), expected)
    generic = V.spin_chain(length, twist=range(2, U.rank + 2))
    for weight in list((V**length).weight_multiplicities())[1::5]:
        block = expected[numpy.ix_(*[rows_of(chain, weight)] * 2)]
        assert_close(chain.hamiltonian(weight, format=SPARSE).toarray(), block)
        assert_close(floats(generic.hamiltonian(weight), q=at), block)


@pytest.mark.parametrize(("name", "site"), [("A1", "1_0 1_2"), ("C2", "2_0"), ("A2^(2)", "1_0")])
def test_the_open_chain_commutes_with_the_quantum_group(name, site):
    V = QuantumAffineAlgebra(name).simple_module(site)
    chain = V.spin_chain(3, q=4, twist=(t,) * V.algebra.rank)
    H, rho = (
        chain.hamiltonian(periodic=False, format="numpy"),
        (V**3).representation(4, orthonormal=True),
    )
    assert_close(floats(chain.hamiltonian(periodic=False)), H)
    for x in (floats(x(i + 1)) for x in (rho.e, rho.f) for i in range(V.algebra.rank)):
        assert_close(H @ x, x @ H)
    assert abs(H @ floats(rho.e(0)) - floats(rho.e(0)) @ H).max() > 0.1


@pytest.mark.parametrize("value", [1.7, 1, -1, numpy.exp(0.4j), sympy.exp(sympy.I * sympy.pi / 3)])
def test_the_xxz_ring_in_pauli_matrices(value):
    x, y, z = numpy.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])

    def on(matrix, site):
        return numpy.kron(numpy.kron(numpy.eye(2**site), matrix), numpy.eye(2 ** (4 - site)))

    def bonds(matrix):
        return sum(on(matrix, site) @ on(matrix, (site + 1) % 5) for site in range(5))

    delta = complex(value + 1 / value) / 2
    expected = -(bonds(x) + bonds(y) + delta * (bonds(z) - 5 * numpy.eye(32))) / 2
    H = SPIN.spin_chain(5, q=value).hamiltonian(format="numpy")
    assert H.dtype == float
    assert_close(H, expected)
    assert_close(floats(SPIN.spin_chain(5, q=value).hamiltonian()), expected)


def test_the_heisenberg_ring():
    """Here h = 1 - P = 1/2 - 2 S.S."""
    H = SPIN.spin_chain(10, q=1).hamiltonian((0,), format=SPARSE)
    (largest,) = scipy.sparse.linalg.eigsh(H, 1, which="LA", return_eigenvectors=False)
    assert 10 / 4 - largest / 2 == pytest.approx(-4.515446354, abs=1e-9)


def test_spin_one_at_q_equal_to_one_is_the_chain_of_takhtajan_and_babujian():
    """Its term is a multiple of S.S - (S.S)^2, which is 0, -2 and -6 on the spins 2, 1 and 0."""
    h = A1.kr_module(1, 2).spin_chain(2, q=1).hamiltonian(periodic=False)
    values = h.eigenvals()
    assert values == {0: 5, min(set(values) - {0}): 3, 3 * min(set(values) - {0}): 1}


@pytest.mark.parametrize(
    ("name", "site", "options", "is_hermitian"),
    [
        *((name, m, {"q": 0.7}, m not in ("1_0 1_4", "1_0 2_3")) for name, m, _ in EQUAL),
        ("A2", "1_-1 1_1 2_0", {"q": 1.3}, True),
        ("A2", "1_0", {"q": 1, "twist": (1j, numpy.exp(0.3j))}, True),
        ("A2", "1_0", {"q": 1.3, "twist": (1, 2)}, False),
        ("A2", "1_0", {"q": numpy.exp(0.3j)}, False),
    ],
)
def test_what_is_hermitian(name, site, options, is_hermitian):
    V = QuantumAffineAlgebra(name).simple_module(site)
    H = V.spin_chain(3, **options).hamiltonian(format=SPARSE)
    assert (abs(H - H.conj().T).max() < 1e-12) == is_hermitian


def test_a_long_chain_with_few_states():
    chain = SPIN.spin_chain(100, q=1.5)
    waves = 1.5 + 1 / 1.5 - 2 * numpy.cos(2 * numpy.pi * numpy.arange(100) / 100)
    H = chain.hamiltonian((98,), format="numpy")
    assert numpy.linalg.eigvalsh(H) == pytest.approx(numpy.sort(waves))
    T = chain.transfer_matrix(A1.kr_module(1, 3), -2.0, (98,), "numpy")
    assert_close(T @ H, H @ T)


def test_the_smallest_chains():
    assert SPIN.spin_chain().hamiltonian(periodic=False) == sympy.zeros(2)
    assert not SPIN.spin_chain(q=2).hamiltonian(periodic=False, format="numpy").any()
    assert SPIN.spin_chain(3, q=2).hamiltonian((-3,), format="numpy").tolist() == [[0]]
    trivial = A1.simple_module("1")
    for format in ("sympy", "numpy"):
        chain = trivial.spin_chain(2, q=2, twist=(3,))
        assert chain.hamiltonian(format=format).tolist() == [[0]]
        assert chain.transfer_matrix(SPIN, 5, format=format).tolist() == [[4]]
        T = SPIN.spin_chain(q=2).transfer_matrix(trivial, 5, format=format)
        assert T.tolist() == [[1, 0], [0, 1]]


def test_at_u_equal_to_one_the_transfer_matrix_is_the_translation():
    chain = SPIN.spin_chain(3, twist=(t,))
    states, T = chain.states(), chain.transfer_matrix(SPIN, 1)
    moved = {(states.index((s[-1], *s[:-1])), j): t ** s[-1] for j, s in enumerate(states)}
    assert T.todok() == moved


def test_symbols_of_every_kind():
    chain = (SPIN * shift(SPIN, a)).spin_chain(twist=(t,))
    expected = dense_transfer_matrix(
        [SPIN, A1.fundamental_module(1, 5 * q)], SPIN, 7, [11], True, 3
    )
    assert_close(floats(chain.transfer_matrix(SPIN, 1 / u), a=15, u="1/7", t=11, q=3), expected)
    for value in (a, sympy.exp(u), t + 1, 1 / t):
        at = {"a": 15, "u": 2, "t": 11, "q": 3}
        expected = floats(chain.transfer_matrix(SPIN, u).subs(u, value), **at)
        assert_close(floats(chain.transfer_matrix(SPIN, value), **at), expected)
    own = sympy.Symbol("q", positive=True)
    assert chain.transfer_matrix(SPIN, 3 * own).free_symbols == {own, a, t}
    with sympy.evaluate(False):
        found = chain.transfer_matrix(SPIN, u), SPIN.spin_chain(2).hamiltonian()
    assert found == (chain.transfer_matrix(SPIN, u), SPIN.spin_chain(2).hamiltonian())


def test_cancellation_is_warned_of():
    """The basis of this module degenerates at q^4 = 1, and the trace does not."""
    chain, V = SPIN.spin_chain(3, q=1j * (1 + 1e-9)), A1.simple_module("1_0 1_4")
    with pytest.warns(UserWarning, match="rounding may have spoiled"):
        chain.transfer_matrix(V, 0.3, format="numpy")
    S, T = (chain.transfer_matrix(A1.simple_module(m), 0.3, format="numpy") for m in ("1_0", "1_4"))
    assert_close(floats(chain.transfer_matrix(V, 0.3)), S @ T)


def test_a_chain_is_saved_and_named():
    chain = (SPIN * shift(SPIN, a)).spin_chain(2, q=2, twist=iter([t]))
    copy = pickle.loads(pickle.dumps(chain))
    assert (copy.length, copy.q, copy.twist) == (4, 2, (t,))
    assert copy.transfer_matrix(SPIN, u, (2,)) == chain.transfer_matrix(SPIN, u, (2,))
    assert (
        repr(copy)
        == "<spin chain of 4 sites on L(Y_1(1)) * L(Y_1(a)) of A1, with q = 2 and t_1 = t>"
    )


@pytest.mark.parametrize(
    ("options", "call", "message"),
    [
        ({"length": 0}, None, "length must be at least 1"),
        ({"length": 2.0}, None, "length must be an integer"),
        ({"length": sympy.Symbol("n", negative=True)}, None, "cannot be a positive integer"),
        ({"length": 10**9}, None, "above the limit"),
        ({"twist": (1, 2)}, None, r"a tuple \(t,\) with one value for each node"),
        ({"twist": 2}, None, "one value for each node"),
        ({"twist": itertools.count(1)}, None, "one value for each node"),
        ({"twist": (0.0,)}, None, "twist must have an inverse"),
        ({"twist": (q - 2,), "q": 2}, None, "twist must have an inverse"),
        ({"q": 0}, None, "q must have an inverse"),
        ({"length": a}, lambda c: c.states(), "need an integer length"),
        ({}, lambda c: c.states((1,)), r"no state of this chain has the weight \(1,\)"),
        ({}, lambda c: c.hamiltonian((-6,)), r"its highest weight is \(4,\)"),
        ({}, lambda c: c.hamiltonian(0), "is not a weight of A1"),
        ({}, lambda c: c.hamiltonian(None, "numpy"), "periodic is True or False"),
        ({}, lambda c: c.hamiltonian(format="dense"), "format is one of"),
        ({}, lambda c: c.hamiltonian(format="numpy"), "depends on q;"),
        ({"q": 2, "twist": (t,)}, lambda c: c.transfer_matrix(SPIN, u, None, SPARSE), "on t, u;"),
        ({}, lambda c: c.transfer_matrix(SPIN, q**-2), r"at u = q\*\*\(-2\), .* pole of order 1"),
        ({"q": 1.1}, lambda c: c.transfer_matrix(SPIN, 1 / 1.21), "pole of order 1"),
        ({"q": 2}, lambda c: c.transfer_matrix(SPIN, 0.25, None, "numpy"), "pole of order 1"),
        ({"q": 1}, lambda c: c.transfer_matrix(SPIN, 1), "0/0|pole"),
        ({}, lambda c: c.transfer_matrix(SPIN, 0), "u must have an inverse"),
        ({}, lambda c: c.transfer_matrix(SPIN * shift(SPIN, q**2), u), "is not simple"),
        ({}, lambda c: c.transfer_matrix(SPIN + SPIN, u), "not for sums"),
        ({}, lambda c: c.transfer_matrix("1_0", u), "takes an auxiliary module first"),
        (
            {},
            lambda c: c.transfer_matrix(QuantumAffineAlgebra("A2").kr_module(1, 1), u),
            "different algebras",
        ),
        (
            {"q": 1.5, "twist": (1e300,)},
            lambda c: c.transfer_matrix(A1.kr_module(1, 2), 3, None, "numpy"),
            "too large for a float",
        ),
    ],
)
def test_refusals(options, call, message):
    with pytest.raises(QCharError, match=message):
        call(SPIN.spin_chain(**{"length": 4} | options))


def test_a_singular_hamiltonian_is_refused():
    chain = A1.kr_module(1, 2).spin_chain(2, q=sympy.I)
    for format in ("sympy", "numpy"):
        with pytest.raises(QCharError, match="has a pole at q = I"):
            chain.hamiltonian(format=format)


def test_a_standard_module_has_no_order_of_sites():
    with pytest.raises(QCharError, match="no order"):
        A1.standard_module("1_0 1_2").spin_chain()


def test_too_many_entries_are_refused_before_any_is_built():
    V = QuantumAffineAlgebra("A1", memory_limit=10**9).fundamental_module(1)
    E8 = QuantumAffineAlgebra("E8").fundamental_module(8)
    large = QuantumAffineAlgebra("C3").simple_module(COUNTEREXAMPLE)
    for call, message in [
        (lambda: V.spin_chain(20).hamiltonian((0,)), "184,756 rows, and up to 2,129,556 entries"),
        (lambda: V.spin_chain(24, q=2).hamiltonian((0,), format=SPARSE), "2,704,156 rows"),
        (lambda: V.spin_chain(14, q=2).hamiltonian(format="numpy"), "268,435,456 entries"),
        (lambda: V.spin_chain(20, q=2).transfer_matrix(V, 3, (0,), SPARSE), "184,756 rows"),
        (lambda: V.spin_chain(5_000).states((0,)), "at least"),
        (lambda: E8.spin_chain(10).hamiltonian((0,) * 8), "at least"),
        (lambda: large.spin_chain(2, q=2).transfer_matrix(large, 3, (2, 2, 2)), "the R-matrix has"),
    ]:
        with pytest.raises(TooLargeError, match=message):
            call()


def test_the_limit_counts_the_entries_that_there_are():
    chain = SPIN.spin_chain(6, q=2)
    for build in (chain.hamiltonian, lambda *x, **y: chain.transfer_matrix(SPIN, 3, *x, **y)):
        count = len(build((0,)).todok())
        assert build((0,), max_terms=count + 20).shape == (20, 20)
        with pytest.raises(TooLargeError, match="20 rows"):
            build((0,), max_terms=count - 1)


def test_only_arrays_need_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.sparse", None)
    monkeypatch.setitem(sys.modules, "numpy", None)
    assert SPIN.spin_chain(2, q=1.5).transfer_matrix(SPIN, 0.3).shape == (4, 4)
    with pytest.raises(QCharError, match="extra 'numeric'"):
        SPIN.spin_chain(2, q=1.5).hamiltonian(format="numpy")


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize(
    ("name", "text", "auxiliary", "value", "point"),
    [
        ("A1", "1_0 1_2*1_1*1_0 1_2", "1_0", None, u),
        ("A1", "1_0*1_0*1_0", "1_0 1_2", 1.1, 0.3),
        ("A1", "1_0 1_4*1_0", "1_0", 1, u),
        ("A1", "1_0 1_2*1_0^2", "1_0 1_4", 2, u),
        ("A1", "1_0 1_2*1_0 1_2", "1_0", sympy.exp(sympy.I * sympy.pi / 5), 3),
        ("A2", "1_0*2_1*Y_{1,a}", "1_0 2_3", 1.5, u),
        ("G2", "1_0*1_0", "1_0", None, 5),
        ("A2^(2)", "1_0*1_0", "1_0", None, u),
        ("D4^(3)", "1_0*1_0", "1_0", 2, u),
    ],
)
def test_sums_of_products_are_the_factored_entries(
    name, text, auxiliary, value, point, monkeypatch
):
    P = tensor(name, text)
    V, twist = P.algebra.simple_module(auxiliary), [t, 3][: P.algebra.rank]
    at = {q: sympy.Rational(7, 5), u: 3 + sympy.I, t: sympy.Rational(2, 3), a: 11}

    def entries():
        T = P.spin_chain(q=value, twist=twist).transfer_matrix(V, point)
        return T, numpy.array(T.xreplace(at).evalf(), dtype=complex)

    factored, expected = entries()
    monkeypatch.setattr(matrices, "_MOST_SITES_TO_FACTOR", 0)
    summed, found = entries()
    assert summed != factored
    assert abs(found - expected).max() < 1e-12 * abs(expected).max()


def test_the_vacuum_of_a_long_chain():
    V = QuantumAffineAlgebra("A1").fundamental_module(1)
    (entry,) = V.spin_chain(200).transfer_matrix(V, u, (200,))
    assert entry == 1 + (q * (u - 1) / (q**2 * u - 1)) ** 200
    (entry,) = V.spin_chain(200, q=1.5).transfer_matrix(V, -8.0, (200,))
    assert float(entry) == float(1 + sympy.Rational(27, 38) ** 200)


def test_a_pole_of_the_terms_alone_is_no_pole_of_a_long_chain(monkeypatch):
    """At q = i the basis of this auxiliary module degenerates, and its trace does not."""
    V, W = map(QuantumAffineAlgebra("A1").simple_module, ["1_0 1_4", "1_0"])
    with pytest.raises(QCharError, match="has a pole"):
        V.r_matrix(W, 3, sympy.I).matrix()
    expected = W.spin_chain(2).transfer_matrix(V, 5).subs(q, sympy.I).expand()
    monkeypatch.setattr(matrices, "_MOST_SITES_TO_FACTOR", 0)
    found = W.spin_chain(2, q=sympy.I).transfer_matrix(V, 5)
    assert (found - expected).applyfunc(sympy.simplify).is_zero_matrix
