"""Category O and quantum affinizations, against the reference values and independent routes."""

import itertools
import math
import pickle
import random
import tracemalloc

import pytest
import sympy

from qchar_sym import (
    A,
    ParameterWarning,
    Psi,
    QCharError,
    QuantumAffineAlgebra,
    QuantumAffinization,
    TooLargeError,
    Y,
    latex,
    shift,
)
from qchar_sym.engine.passes import engine
from qchar_sym.mixins.typeset import plain_text
from tests.helpers.series import (
    SERIES,
    by_depth,
    by_yangian,
    counts_in,
    depth_of,
    digest,
    psi,
    times,
    written,
)
from tests.helpers.support import COUNTEREXAMPLE, q

a, b = sympy.symbols("a b")
A1, A2, G2 = map(QuantumAffineAlgebra, ["A1", "A2", "G2"])
TOROIDAL = QuantumAffinization("A2^(1)")


def reference(group):
    return pytest.mark.parametrize("case", SERIES[group], ids=lambda case: str(case["type"])[:9])


@pytest.mark.quick_cases(8)
@reference("category_o")
def test_the_reference_series(case):
    V = QuantumAffineAlgebra(case["type"]).category_o_module(psi(case["psi"]))
    terms = counts_in(V.normalized_q_character(case["depth"]))
    assert (by_depth(terms), digest(terms)) == (case["dimensions"], case["digest"])
    assert not V.is_finite()


@reference("finite")
def test_the_reference_finite_modules(case):
    V = QuantumAffineAlgebra(case["type"]).category_o_module(psi(case["psi"]))
    assert (V.dimension(), digest(counts_in(V.normalized_q_character()))) == (
        case["dimension"],
        case["digest"],
    )


@reference("products")
def test_the_reference_products(case):
    U = QuantumAffineAlgebra(case["type"])
    left, right = psi(case["left"]), psi(case["right"])
    found = (U.category_o_module(left) * U.category_o_module(right)).composition_factors(
        case["depth"]
    )
    assert found == {U.to_psi(left * right / written(A, m)): n for m, n in case["factors"].items()}
    assert all(U.category_o_module(m).highest_monomial == m for m in found)


@pytest.mark.quick_cases(5)
@reference("affinizations")
def test_the_reference_affinizations(case):
    V = QuantumAffinization(case["type"]).simple_module(case["highest"])
    terms = counts_in(V.normalized_q_character(case["depth"]))
    assert (by_depth(terms), digest(terms)) == (case["dimensions"], case["digest"])


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("name", ["A3", "C3", "G2", "B3", "D4", "F4", "E6"])
def test_the_weights_are_the_product_of_mukhin_and_young(name):
    U, depth = QuantumAffineAlgebra(name), 6
    inverse, roots = U.cartan_matrix.inv(), U.root_system.positive_roots
    roots = [tuple(map(int, inverse * sympy.Matrix(root))) for root in roots]
    for node in range(1, U.rank + 1):
        expected = {(): 1}
        for root in [x for x in roots for _ in range(x[node - 1])]:
            powers = (
                tuple((i, 0, n * c) for i, c in enumerate(root) if n * c) for n in range(depth + 1)
            )
            expected = times(expected, dict.fromkeys(powers, 1), depth)
        alphas = U.cartan_matrix.T * sympy.Matrix(U.omega)
        terms = (n * sympy.exp(-sum(v * alphas[i] for i, _, v in m)) for m, n in expected.items())
        assert U.prefundamental_module(node, a, -1).character(depth) == sympy.Add(*terms).expand()


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", ["A2^(1)", "A4^(1)"])
def test_a_toroidal_fundamental_module_counts_partitions(name):
    V = QuantumAffinization(name).fundamental_module(0)
    assert by_depth(counts_in(V.normalized_q_character(14))) == [
        sympy.partition(n) for n in range(15)
    ]
    x = sympy.Symbol("x")
    principal = {y: x if y.name.startswith("alpha") else 0 for y in V.character(5).free_symbols}
    assert V.character(5).subs(principal) == sum(
        sympy.partition(n) * sympy.exp(-n * x) for n in range(6)
    )


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", ["A2", "B2", "G2", "A3", "C3", "D4"])
def test_every_small_series_is_that_of_the_yangian(name):
    U, draw = QuantumAffineAlgebra(name), random.Random(name)
    for _ in range(25):
        orders = [
            (draw.randint(1, U.rank), draw.randint(-4, 4), e)
            for e in (-1, *draw.choices([1, -1], k=3))
        ]
        V = U.category_o_module(sympy.Mul(*(Psi(i, q**k) ** e for i, k, e in orders)))
        expected = by_yangian(U, orders, 4)
        assert counts_in(V.normalized_q_character(4)) == expected
        if V.is_finite():
            whole = counts_in(V.normalized_q_character(30, max_terms=2_000))
            assert max(map(depth_of, whole)) < 30
            assert (whole, V.dimension()) == (by_yangian(U, orders, None), sum(whole.values()))
        else:
            assert max(map(depth_of, by_yangian(U, orders, 5))) == 5


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("name", ["A1", "B2", "G2", "C3", "D4", "F4"])
def test_a_long_string_gives_the_prefundamental_series(name):
    U = QuantumAffineAlgebra(name)
    for node, depth in itertools.product(range(1, U.rank + 1), [0, 1, 2, 7]):
        found = U.prefundamental_module(node, q**3, "-").normalized_q_character(depth)
        assert counts_in(found) == by_yangian(U, [(node, 3, -1)], depth)


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("name", ["A2", "B2", "A1", "G2", "C3", "B3", "D4"])
def test_a_monomial_of_inverses_is_the_product_of_its_poles(name):
    U, draw = QuantumAffineAlgebra(name), random.Random(name)
    for size in [2] * 6 + [3] * 6:
        orders = [(draw.randint(1, U.rank), draw.randint(-4, 4), -1) for _ in range(size)]
        orders += orders[: size % 2]
        V = U.category_o_module(sympy.Mul(*(Psi(i, q**k) ** e for i, k, e in orders)))
        assert counts_in(V.normalized_q_character(4)) == by_yangian(U, orders, 4)


def test_a_pole_of_a_high_order():
    n, first, second = 300, 1 / A(1, a), 1 / A(1, a / q**2)
    expected = 1 + n * first + n * first * second + sympy.binomial(n, 2) * first**2
    assert A1.category_o_module(Psi(1, a) ** -n).normalized_q_character(2) == expected


def test_a_long_string_in_the_psi_is_a_kr_module():
    for U, k, dimension in [(A1, 10_000, 10_001), (A1, 30_000, 30_001), (A2, 6_000, 3_001 * 6_001)]:
        assert U.category_o_module(Psi(1, 1) / Psi(1, q ** (2 * k))).dimension() == dimension
    V = A1.category_o_module(Psi(1, 1) / Psi(1, q**10**8))
    assert len(V.normalized_q_character(3).args) == 4
    for M in (V, A1.category_o_module(Psi(1, 1) * V.highest_monomial)):
        for call in (M.dimension, M.character):
            with pytest.raises(TooLargeError, match="50,000,000 factors"):
                call()


def test_an_affinization_of_finite_type_is_the_quantum_affine_algebra():
    V = QuantumAffinization("E7").fundamental_module(4)
    assert (V.dimension(), V.justify("dimension").status) == (640_871, "theorem")


@pytest.mark.parametrize(
    ("kind", "text"), [("B2", "1_0 2_5"), ([[2, -1], [-3, 2]], "2_0*2_2"), ("A2", "1")]
)
def test_whole_results_of_finite_type_are_the_series_at_its_end(kind, text):
    T = QuantumAffinization(kind)
    V = math.prod(map(T.simple_module, text.split("*")), start=T.simple_module("Y_{1,a}"))
    assert (V.q_character(), V.character()) == (V.q_character(100), V.character(100))
    assert V.justify("character").status == V.justification.status == "theorem"
    for call in (V.q_character, V.character):
        with pytest.raises(TooLargeError, match="max_terms=2,"):
            call(max_terms=2)


MATRICES = ["A2^(1)", [[2, -3], [-3, 2]], "G2^(1)", "C2^(1)", "A2^(2)", "A4^(2)", "D4^(3)"]
MATRICES += [[[2, -2], [-3, 2]], [[2, -5], [-1, 2]], [[2, -2, 0], [-2, 2, -1], [0, -1, 2]]]
# Parts of finite type, alone or beside others, and with their nodes in any order.
MATRICES += ["G2", "C3", [[2, -1], [-3, 2]], [[2, 0, -1], [0, 2, 0], [-2, 0, 2]]]
MATRICES += [[[2, 0, -3, 0], [0, 2, 0, -2], [-3, 0, 2, 0], [0, -1, 0, 2]]]


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("name", MATRICES, ids=str)
def test_every_small_module_of_an_affinization_is_that_of_the_yangian(name):
    U, draw = QuantumAffinization(name), random.Random(1)
    r = dict(zip(U.nodes, U.symmetrizer, strict=True))
    for size in [1] * 3 + [2] * 6 + [3] * 6:
        pairs = [(draw.choice(U.nodes), draw.randint(0, 4 * max(r.values()))) for _ in range(size)]
        orders = [(i, k - e * r[i], e) for i, k in pairs for e in (1, -1)]
        found = U.simple_module(pairs).normalized_q_character(4)
        assert counts_in(found) == by_yangian(U, orders, 4, U.nodes[0])


def test_a_toroidal_module_with_a_second_dominant_monomial():
    V = TOROIDAL.simple_module("0_0^2 1_3")
    orders = [(0, -1, 2), (0, 1, -2), (1, 2, 1), (1, 4, -1)]
    assert counts_in(V.normalized_q_character(5)) == by_yangian(TOROIDAL, orders, 5, 0)
    assert sum(sympy.denom(term) == 1 for term in V.q_character(5).args) > 1


def test_finite_modules_are_the_limits():
    """A long string stands for a pole, and one that runs off to the right for a zero."""
    V = A2.category_o_module(psi("1_0^-1 2_1 2_-1^-1"))
    strings = [(1, -1 - 2 * n) for n in range(6)] + [(2, -2 - 2 * n) for n in range(6)]
    finite = A2.simple_module([*strings, *((2, 2 + 2 * n) for n in range(8))])
    terms = counts_in(finite.normalized_q_character(4))
    near = {m: n for m, n in terms.items() if all(k < 6 for _, k, _ in m)}
    assert counts_in(V.normalized_q_character(4)) == near


@pytest.mark.parametrize(
    ("name", "node", "length"),
    [("A2^(1)", 0, 1), ("A2^(1)", 1, 2), ("C2^(1)", 0, 1), ("C2^(1)", 1, 1)],
)
def test_the_t_system_of_a_toroidal_algebra(name, node, length):
    U = QuantumAffinization(name)
    step = q ** (2 * U.symmetrizer[node])
    left = U.kr_module(node, length) * U.kr_module(node, length, step)
    lowerings = (U.A(node, q ** U.symmetrizer[node] * step**n) for n in range(length))
    second = left.highest_monomial / sympy.Mul(*lowerings)
    assert left.composition_factors(7) == {left.highest_monomial: 1, second: 1}
    right = U.kr_module(node, length + 1) * U.kr_module(node, length - 1, step)
    rest = U.simple_module(second).q_character(7 - length)
    assert left.q_character(7) == right.q_character(7) + rest


def test_a_matrix_of_finite_type_gives_the_quantum_affine_algebra():
    C3 = QuantumAffineAlgebra("C3")
    for U in map(QuantumAffinization, ["C3", C3.cartan_matrix]):
        V = U.simple_module(COUNTEREXAMPLE)
        assert (V.q_character(), V.dimension()) == (C3.q_character(COUNTEREXAMPLE), 896)
    mixed = QuantumAffinization([[2, 0, 0], [0, 2, -3], [0, -3, 2]])
    assert [mixed.fundamental_module(i).is_finite() for i in mixed.nodes] == [True, False, False]


@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("A_2^{(1)}", 0),
        (["A", 2, 1], 0),
        ("['A', 2, 1]", 0),
        ("A2⁽¹⁾", 0),
        (r"\widehat{sl}_3", 0),
        ("A2", 1),
        ("sl3", 1),
        (["A", 1], 1),
        ("['A', 1]", 1),
        ("[[2,-3],[-3,2]]", 1),
    ],
)
def test_a_name_with_a_twist_has_the_node_zero(name, first):
    assert QuantumAffinization(name).nodes[0] == first


def test_the_node_zero_is_long():
    assert QuantumAffinization("G2^(1)").symmetrizer == (3, 1, 3)
    assert QuantumAffinization("C2^(1)").cartan_matrix.tolist() == [
        [2, -1, 0],
        [-2, 2, -2],
        [0, -1, 2],
    ]


def test_a_product_of_y_is_the_finite_module():
    V = G2.simple_module("1_0 2_7")
    M = G2.category_o_module(V.highest_monomial)
    assert M.q_character() == G2.to_psi(V) == M.q_character(1_000)
    assert (M.character(), M.normalized_q_character()) == (
        V.character(),
        V.normalized_q_character(),
    )
    assert M.justification.status == "theorem"
    assert QuantumAffineAlgebra("E8").category_o_module("4_0").dimension() == 26994988264
    P = A2.category_o_module("1_0") * A2.simple_module("1_2")
    expected = (A2.simple_module("1_0") * A2.simple_module("1_2")).composition_factors()
    assert P.composition_factors() == {A2.to_psi(m): n for m, n in expected.items()}
    assert P.composition_factors().depth is P.composition_factors(4).depth is None
    assert P.composition_factors(3).depth == 3


@pytest.mark.parametrize("name", ["A1", "C2", "G2"])
def test_baxters_relation(name):
    """Cleared of its denominators, it gives the factors of V times positive prefundamentals."""
    U = QuantumAffineAlgebra(name)
    terms = U.to_psi(U.fundamental_module(1)).args
    below = sympy.lcm_list([sympy.denom(term).subs(dict.fromkeys(U.omega, 0)) for term in terms])
    P = U.fundamental_module(1) * U.category_o_module(below)
    assert P.composition_factors() == {term * below: 1 for term in terms}
    assert all(U.category_o_module(term * below).dimension() == 1 for term in terms)


@pytest.mark.parametrize("name", ["A3", "B3", "C3", "G2"])
def test_the_braid_relations(name):
    U, lengths = QuantumAffineAlgebra(name), {0: 2, 1: 3, 2: 4, 3: 6}
    nodes, C = range(1, U.rank + 1), U.cartan_matrix
    monomials = [x for k in nodes for x in (Y(k, a), Psi(k, q), sympy.exp(U.omega[k - 1]))]
    for (i, j), m in itertools.product(itertools.combinations(nodes, 2), monomials):
        n = lengths[C[i - 1, j - 1] * C[j - 1, i - 1]]
        assert U.braid_action(([i, j] * 3)[:n], m) == U.braid_action(([j, i] * 3)[:n], m)
        assert U.braid_action([-i, i], m) == U.braid_action([j, -j], m) == m
        assert U.to_psi(U.braid_action([i, -j], m)) == U.braid_action([i, -j], U.to_psi(m))


def test_the_braid_group_gives_the_extremal_monomials():
    V = G2.simple_module("1_0 2_7")
    images = [
        G2.braid_action(([1, 2] * 4)[s : s + n], V.highest_monomial)
        for n in range(7)
        for s in (0, 1)
    ]
    assert len(set(images)) == 12
    assert {V.coefficient(m) for m in images} == {1}
    assert images[-1] == V.lowest_monomial


@pytest.mark.parametrize(
    ("name", "word", "node"),
    [
        ("A1", [], 1),
        ("A2", [2], 1),
        ("A2", [1, 2], 1),
        ("B2", [2, 1], 2),
        ("G2", [1], 2),
        ("G2", [1, 2], 1),
        ("A3", [2, 1, 3], 2),
        ("C3", [1, 2], 3),
    ],
)
def test_the_qq_system(name, word, node):
    U = QuantumAffineAlgebra(name)
    step = q ** (2 * U.root_system.symmetrizer[node - 1])

    def Q(w, i, x):
        return U.category_o_module(U.braid_action([-j for j in w], Psi(i, x)))

    product = Q([*word, node], node, a) * Q(word, node, a / step)
    first, second = product.composition_factors(5)
    exchanged = Q([*word, node], node, a / step) * Q(word, node, a)
    without_weights = dict.fromkeys(U.omega, 0)
    assert first == product.highest_monomial
    assert second.subs(without_weights) == exchanged.highest_monomial
    assert list(exchanged.composition_factors(5).values()) == [1]


@pytest.mark.parametrize(
    "text",
    [
        r"\Psi_{1,a}^{-1} \Psi_{2,aq}",
        r"$\boldsymbol{\Psi}^{-1}_{1,a}\,\mathbf{\Psi}_{2,aq}$",
        r"\frac{{\bf \Psi}_{2,aq}}{\varPsi_{1,a}}",
        "Ψ_{1,a}⁻¹ Ψ_{2,aq}",
        "Psi_2(a*q)/Psi_1(a)",
        r"\Psi = \Psi_{2,aq} \Psi_{1,a}^{-1}",
        "L(Psi_1(a)^-1 Psi_2(a*q)) of A2",
    ],
)
def test_pasted_text(text):
    assert A2.category_o_module(text).highest_monomial == Psi(2, a * q) / Psi(1, a)


@pytest.mark.parametrize("name", ["A2", "G2", "C3"])
def test_a_series_in_the_psi_reads_back_and_starts_at_the_top(name):
    U = QuantumAffineAlgebra(name)
    V = U.category_o_module(Y(1, q) ** -1 * Psi(2, a) ** -1 / A(1, 1))
    series = V.q_character(3)
    assert series == U.to_psi(V.highest_monomial * V.normalized_q_character(3))
    assert U.monomial(latex(series)) == U.monomial(str(series)) == series
    assert latex(series).startswith(latex(V.highest_monomial) + " + ")
    assert U.category_o_module(repr(V)) == V


def test_psi_and_a_may_still_be_the_users_own_names():
    assert A2.monomial(r"\Psi_1(V) = Y_{1,0}") == Y(1, 1)
    assert shift(A(1, 0) * Y(1, A(2, a)), q) == A(1, 0) * Y(1, q * A(2, a))


def test_a_toroidal_character_reads_back_and_starts_at_the_top():
    V = TOROIDAL.fundamental_module(0, a)
    series = V.q_character(4)
    assert latex(series).startswith("Y_{0,a} + Y^{-1}_{0,a q^{2}} Y_{1,a q} Y_{2,a q} + ")
    assert TOROIDAL.monomial(latex(series)) == series
    assert TOROIDAL.monomial(Y(0, a) * V.normalized_q_character(4)) == series
    assert latex(V.character(2)).startswith(r"\mathrm{e}^{\omega_{0}} + ")


def test_symbolic_parameters_and_shifts():
    for V in (
        A2.category_o_module(1 / (Y(1, 1) * Psi(2, b))),
        TOROIDAL.simple_module(Y(0, 1) * Y(1, b)),
    ):
        assert shift(V, a * q).q_character(3) == shift(V.q_character(3), a * q)
        assert shift(V, a).normalized_q_character(3) == shift(V.normalized_q_character(3), a)
    assert A2.shift(Psi(1, q) * sympy.exp(A2.omega[0]), a) == Psi(1, a * q) * sympy.exp(A2.omega[0])
    own = sympy.Symbol("q", positive=True)
    assert A1.prefundamental_module(1, own, -1).normalized_q_character(2).free_symbols == {own}
    with pytest.warns(ParameterWarning, match="differ by a number"):
        A1.prefundamental_module(1, a, -1) * A1.prefundamental_module(1, a + 1, 1)
    with sympy.evaluate(False):
        found = V.q_character(2), V.character(2), V.normalized_q_character(2)
    assert found == (V.q_character(2), V.character(2), V.normalized_q_character(2))


def test_products_powers_and_pickles():
    V, W = TOROIDAL.fundamental_module(0), TOROIDAL.fundamental_module(1, a)
    first, second = (counts_in(X.normalized_q_character(4)) for X in (V, shift(W, q / a)))
    assert counts_in((V * shift(W, q / a)).normalized_q_character(4)) == times(first, second, 4)
    assert (V**2, (V**0).q_character(), V * W == W * V) == (V * V, 1, False)
    for X in (V * W, A2.category_o_module("1_0^-1") * A2.simple_module("2_3")):
        copy = pickle.loads(pickle.dumps(X))
        assert (copy, hash(copy), copy.q_character(2)) == (X, hash(X), X.q_character(2))
        factors = pickle.loads(pickle.dumps(X.composition_factors(2)))
        assert repr(factors).endswith("to depth 2; deeper factors may exist")
    assert pickle.loads(pickle.dumps(TOROIDAL)).fundamental_module(0) == V


def test_the_grounds():
    def keys(justification):
        return [ground.key for ground in justification.grounds]

    negative, positive = (A2.prefundamental_module(1, 1, sign) for sign in "-+")
    assert keys(negative.justification) == ["long-string", "shifted-modules"]
    assert keys(positive.justify("dimension")) == ["shifted-modules"]
    assert keys(TOROIDAL.fundamental_module(0).justify("character", depth=3)) == ["graded-series"]
    assert "graded-series" in keys((negative * positive).justify("composition_factors", 3))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: A1.category_o_module("1_0^-1").q_character(),
            "is infinite, so its series needs a depth",
        ),
        (lambda: TOROIDAL.fundamental_module(0).character(), "needs a depth"),
        (lambda: A1.category_o_module("1_0^-1").composition_factors(), "needs a depth"),
        (lambda: A1.category_o_module("1_0^-1").dimension(), "has no dimension"),
        (lambda: A1.dimension(A1.category_o_module("1_0^-1")), "known by its series"),
        (lambda: A1.decompose(A1.to_psi(A1.q_character("1_0"))), "Psi|exp"),
        (lambda: A1.simple_module("1_0^-1"), "use category_o_module"),
        (lambda: A1.simple_module(Psi(1, q)), "category_o_module takes it"),
        (lambda: A1.simple_module(r"\Psi_{1,q}"), "category_o_module takes it"),
        (lambda: A1.category_o_module(Psi(1, q) + 1), "a monomial is needed"),
        (lambda: A1.category_o_module(Psi(2, q)), "no node 2"),
        (lambda: A1.category_o_module(Psi(0, q)), "no node 0"),
        (lambda: A1.category_o_module(Psi(1, 2) / Psi(1, 4)), "plain integers"),
        (lambda: A1.category_o_module(sympy.exp(a)), "is no weight"),
        (lambda: A1.category_o_module("exp(omega_1/2)"), "is no weight"),
        (lambda: A1.prefundamental_module(1, 1, 2), "the sign is"),
        (lambda: A1.braid_action([0], "1_0"), "no node 0"),
        (lambda: A1.braid_action("12", "1_0"), "a word is a list"),
        (lambda: A1.category_o_module("1_0").justify("is_real"), "here these are"),
        (lambda: A1.category_o_module("1_0") * A2.simple_module("1_0"), "different algebras"),
        (lambda: QuantumAffineAlgebra("A2^(2)").category_o_module("1_0"), "not built"),
        (lambda: QuantumAffineAlgebra("D4^(3)").prefundamental_module(1, 1, -1), "not built"),
        (lambda: QuantumAffineAlgebra("D3^(2)").to_psi("1_0"), "not built"),
        (lambda: QuantumAffineAlgebra(TOROIDAL.cartan_matrix), "QuantumAffinization"),
        (lambda: QuantumAffinization("A1^(1)"), "not invertible"),
        (lambda: QuantumAffinization([[2, -2], [-2, 2]]), "not invertible"),
        (lambda: QuantumAffinization([[2, -1, -1], [-2, 2, -1], [-1, -1, 2]]), "not symmetrizable"),
        (lambda: QuantumAffinization([[2, 1], [1, 2]]), "not a Cartan matrix"),
        (lambda: QuantumAffinization([[2, -(10**9)], [-1, 2]]), "above the limit"),
        (lambda: TOROIDAL.fundamental_module(3), "its nodes are 0 to 2"),
        (lambda: TOROIDAL.simple_module("0_0^-1"), "has no inverses$"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(QCharError, match=message):
        call()


@pytest.mark.parametrize("highest", ["Psi_1(1)^-1", "Psi_1(1)^-1 Psi_2(q)^-1", None])
def test_the_limits_stop_a_long_series(highest):
    def module(**options):
        if highest is None:
            return QuantumAffinization("A2^(1)", **options).fundamental_module(0)
        return QuantumAffineAlgebra("D4", **options).category_o_module(highest)

    with pytest.raises(TooLargeError, match="max_terms=300"):
        module().q_character(100, max_terms=300)
    with pytest.raises(TooLargeError, match="budget"):
        module(memory_limit=3 * 10**6).q_character(100)


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("depth", [1, 10])
def test_a_status_without_a_depth_covers_every_depth(depth):
    """The top of this finite module can be built, and the rest of it needs a conjecture."""
    U, a = QuantumAffineAlgebra("G2"), sympy.Symbol("a")
    V = U.simple_module("1_0^4 1_2^4 1_8^4 1_10^4")
    product = V * U.prefundamental_module(1, a, -1)
    for M in (product, U.category_o_module(V.highest_monomial / Psi(1, a))):
        for question in ("q_character", "normalized_q_character", "character"):
            assert M.justify(question).status == "conjecture"
        assert M.justification.status == "conjecture"
    expected = {1: "deduction", 10: "conjecture"}[depth]
    assert product.justify("q_character", depth).status == expected


@pytest.mark.parametrize(
    "kind",
    ["A2", "A2^(1)", "A4^(2)", [[2, -1], [-5, 2]], QuantumAffinization("E8^(1)").cartan_matrix],
    ids=lambda kind: str(kind)[:12],
)
def test_an_affinization_reads_its_own_modules(kind):
    T = QuantumAffinization(kind)
    V = T.simple_module(Y(1, a) * Y(2, a * q**3))
    assert [T.simple_module(text) for text in (str(V), plain_text(V), latex(V))] == [V] * 3
    assert latex(str(V)) == latex(V.highest_monomial)
    for other in (A2, QuantumAffinization("G2^(1)")):
        with pytest.raises(QCharError, match="this is a module of the affinization of"):
            other.simple_module(str(V))


@pytest.mark.parametrize(
    ("text", "weight"),
    [
        (r"e^{-\alpha_1}", (-2, 1)),
        (r"e^{\alpha_2}", (-3, 2)),
        (r"[\omega_1]", (1, 0)),
        (r"\left[ -2\omega_{1} + \alpha_1 \right]", (0, -1)),
        (r"[\alpha_1]^{-1}", (-2, 1)),
        (r"[\frac{1}{2}\alpha_1 + \frac{\omega_2}{2}]", (1, 0)),
        (r"e^{\varpi_1}", (1, 0)),
        (r"\mathrm{e}^{\varpi_{2} - \omega_1}", (-1, 1)),
        ("e^{\u03d6_1 - \u03b1_1}", (-1, 1)),
        ("[\u03c9_2]", (0, 1)),
        ("exp(varpi_1 - alpha_1)", (-1, 1)),
        ("exp(0)", (0, 0)),
    ],
)
def test_weights_as_papers_write_them(text, weight):
    """In G2 the node 1 is short."""
    exponential = sympy.prod(sympy.exp(n * w) for n, w in zip(weight, G2.omega, strict=True))
    for written_out in (rf"{text} \Psi_{{1,a}}", rf"\Psi_{{1,a}}{text}"):
        assert G2.category_o_module(written_out).highest_monomial == exponential * Psi(1, a)


def test_simple_roots_need_their_algebra():
    root = sympy.exp(sympy.Symbol("alpha_1"))
    assert A2.to_psi(root) == sympy.exp(2 * A2.omega[0]) / sympy.exp(A2.omega[1])
    assert A1.to_psi(r"e^{\alpha_1/2}") == sympy.exp(A1.omega[0])
    for text, cause in [(r"e^{\alpha_1/2}", "no weight"), (r"[\alpha_3]", "no node 3")]:
        with pytest.raises(QCharError, match=cause):
            A2.category_o_module(text)
    with pytest.raises(QCharError, match="depends on the type"):
        latex(r"e^{\alpha_1}")


def test_a_hopeless_depth_is_refused_before_it_takes_memory(monkeypatch):
    monkeypatch.setattr(engine, "CompiledPass", None, raising=False)  # whose memory is not traced
    U = QuantumAffineAlgebra("A1", memory_limit=10**10)
    tracemalloc.start()
    try:
        with pytest.raises(
            TooLargeError, match=r"to the depth 10,000: .*(one sl2 character|budget)"
        ):
            U.prefundamental_module(1, a, -1).character(10_000)
        assert len(U.kr_module(1, 8_200).normalized_q_character(2).args) == 3
        assert tracemalloc.get_traced_memory()[1] < 50_000_000
    finally:
        tracemalloc.stop()


def test_a_kac_moody_matrix_has_nothing_that_needs_a_finite_type():
    cartan = TOROIDAL._ring.cartan
    names = ["heights", "period", "parity", "star", "inverse", "to_dominant", "letter"]
    assert [name for name in names if hasattr(type(cartan), name) or hasattr(cartan, name)] == []
