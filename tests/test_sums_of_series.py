"""Sums of modules that may be infinite, against relations from the literature."""

import copy
import pickle

import pytest
import sympy

from qchar_sym import (
    ConjectureWarning,
    EqualityWarning,
    Psi,
    QCharError,
    QuantumAffineAlgebra,
    QuantumAffinization,
    TooLargeError,
    latex,
    q,
    shift,
)
from tests.helpers.support import IMAGINARY_G2

a = sympy.Symbol("a")
A1, TOROIDAL = QuantumAffineAlgebra("A1"), QuantumAffinization("A2^(1)")
M, N = (A1.prefundamental_module(1, a, sign) for sign in "-+")


def qq_relation(name, i):
    """The two sides of the QQ-system at a simple reflection."""
    U = QuantumAffineAlgebra(name)
    L, r = U.category_o_module, U.root_system.symmetrizer[i - 1]

    def Q(word, x):
        return L(U.braid_action(word, Psi(i, x)))

    left, lower = Q([-i], a) * Q([], a / q ** (2 * r)), Q([-i], a / q ** (2 * r)) * Q([], a)
    return left, L(left.highest_monomial) + L(f"exp(-alpha_{i})") * lower


@pytest.mark.parametrize(("name", "node"), [("A1", 1), ("A2", 1), ("B2", 1), ("B2", 2), ("G2", 1)])
def test_a_qq_relation(name, node):
    left, right = qq_relation(name, node)
    assert (left - right).q_character(depth=6) == 0
    assert (left - right).character(depth=6) == 0
    assert (left - right).composition_factors(depth=4) == {}
    assert (left - shift(right, q**2)).q_character(depth=6) != 0
    assert right.q_character(depth=6) == left.q_character(depth=6) != left.q_character(depth=5)


def test_baxters_relation_between_finite_modules():
    L, W = A1.category_o_module, A1.fundamental_module(1, a / q)
    terms = (L(term * Psi(1, a)) for term in A1.to_psi(W).args)
    difference = W * N - sum(terms)
    assert (difference.q_character(), difference.dimension()) == (0, 0)
    assert difference.composition_factors().depth is None
    assert ((W + W) * N - 1).dimension() == (N * (W + W) - 1).dimension() == 3


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize(
    ("kind", "node", "length"),
    [
        ("A2^(1)", 0, 3),
        ("C2^(1)", 1, 2),
        ([[2, -3], [-3, 2]], 1, 2),
        ("G2", 2, 1),
        ("A2^(2)", 0, 1),
    ],
    ids=str,
)
def test_the_t_system_of_an_affinization_at_every_depth(kind, node, length):
    """The last term starts at the depth `length`, and must not show above it."""
    U = QuantumAffinization(kind)
    r = U.symmetrizer[U.nodes.index(node)]
    W, step = (lambda k, x: U.kr_module(node, k, x)), q ** (2 * r)
    left, right = W(length, a) * W(length, a * step), W(length + 1, a) * W(length - 1, a * step)
    lowerings = (U.A(node, a * q**r * step**n) for n in range(length))
    rest = U.simple_module(left.highest_monomial / sympy.Mul(*lowerings))
    for depth in range(5):
        for zero in (left - right - rest, rest + right - left):
            assert zero.q_character(depth) == zero.character(depth) == 0
        assert ((left - right).q_character(depth) == 0) == (depth < length)
        assert (left - right).composition_factors(depth) == (
            {rest.highest_monomial: 1} if depth >= length else {}
        )


def test_tops_that_cannot_be_compared_each_have_their_own_depth():
    V, W = TOROIDAL.fundamental_module(0), TOROIDAL.kr_module(1, 2)
    for other in (W, shift(V, q**3), shift(V, a), V * V):
        assert (V + other).q_character(2) == V.q_character(2) + other.q_character(2)
    with pytest.raises(TooLargeError, match="spread of the exponents"):
        (V + shift(V, q**10**9)).q_character(2)


def test_the_operators():
    chi, psi = M.q_character(3), N.q_character()
    assert (2 * M - N * 3 + 1).q_character(3) == 2 * chi - 3 * psi + 1
    assert (1 - M).q_character(3) == 1 + (-M).q_character(3) == 1 - chi
    assert (M + N) ** 2 == M * M + 2 * M * N + N**2
    assert (M - N) * (M + N) == M**2 - N**2
    assert ((M + N) ** 0, M * N - N * M, M - M + 2, 0 + M) == (1, 0, 2, M)
    assert len({M, M + 0, M + N - N, M * N + 0, N * M + 0, M - M, 0}) == 3
    assert (bool(M - M), bool(M - N), M + N == M, A1.simple_module("1_0") == M + 0) == (
        False,
        True,
        False,
        False,
    )


def test_equality_warns_where_it_cannot_tell():
    left, right = qq_relation("A1", 1)
    for compare in (lambda: left == right, lambda: left - right == 0, lambda: not left - right):
        with pytest.warns(EqualityWarning, match="q_character"):
            assert not compare()


def test_a_sum_is_shown_copied_and_shifted():
    S = 2 * M * N - M**2
    assert repr(S) == "2*L(1/Psi_1(a)) * L(Psi_1(a)) - L(1/Psi_1(a))**2 of A1"
    assert latex(S) == r"2 L(\Psi^{-1}_{1,a}) \ast L(\Psi_{1,a}) - L(\Psi^{-1}_{1,a})^{\ast 2}"
    assert (repr(M - M), latex(M - M), (M - M).q_character()) == ("0 of A1", "0", 0)
    for other in (copy.copy(S), copy.deepcopy(S), pickle.loads(pickle.dumps(S))):
        assert (other, hash(other), other.q_character(2)) == (S, hash(S), S.q_character(2))
    assert A1.shift(S, q).q_character(2) == shift(S.q_character(2), q)


@pytest.mark.usefixtures("unproved")
def test_a_sum_has_the_grounds_of_its_terms_and_of_its_making():
    assert (M + N).justification.status == (M - N).justify("character", 2).status == "deduction"
    assert (N + 1).justify("dimension").status == "theorem"
    G2 = QuantumAffineAlgebra("G2")
    L = G2.simple_module
    with pytest.warns(ConjectureWarning):
        finite = L("1_0") * L("1_2 1_8 1_10") - L(IMAGINARY_G2)
    S = pickle.loads(pickle.dumps(finite * G2.prefundamental_module(1, a, +1)))
    assert S.justify("q_character", depth=0).status == "conjecture"
    with pytest.warns(ConjectureWarning):
        S.q_character(depth=0)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: (M + N).q_character(), QCharError, "needs a depth"),
        (lambda: (M + N).dimension(), QCharError, "has no dimension"),
        (lambda: M + TOROIDAL.fundamental_module(0), QCharError, "different algebras"),
        (lambda: A1.dimension(M + N), QCharError, "known by its series"),
        (lambda: (M + shift(M, q)).q_character(3, max_terms=5), TooLargeError, "max_terms=5"),
        (lambda: M + 0.5, TypeError, "unsupported operand"),
        (lambda: "2" * M, TypeError, "multiply"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()
