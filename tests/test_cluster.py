"""Verdicts by mutation against verdicts by characters; certificates, seeds and dictionaries."""

import pickle
from functools import reduce
from itertools import combinations, combinations_with_replacement, product

import pytest
import sympy

from qchar_sym import QCharError, QuantumAffineAlgebra, TooLargeError, Y, q
from qchar_sym.engine.cluster import proofs, search
from qchar_sym.engine.cluster.first_f_vector import f_vector
from qchar_sym.engine.cluster.window import Window
from qchar_sym.engine.monomial import a_exponents, blocks
from qchar_sym.engine.ring.kazhdan_lusztig import KazhdanLusztig
from qchar_sym.resources.effort import Effort
from qchar_sym.seeds import Seed
from tests.helpers.seeded import seeded_monomials, seeded_tableaux
from tests.helpers.support import (
    COUNTEREXAMPLE,
    IMAGINARY_G2,
    cases,
    conjectural,
    mono,
    warns_of_conjecture,
)

A2, A3, C3, D4, G2 = map(QuantumAffineAlgebra, ["A2", "A3", "C3", "D4", "G2"])
# The type, the number of factors, and the last exponent of q.
DRAWS = [
    ("A1", 6, 10),
    ("A2", 6, 11),
    ("A3", 5, 8),
    ("A5", 4, 9),
    ("B2", 5, 14),
    ("B3", 4, 14),
    ("C2", 5, 12),
    ("C3", 4, 12),
    ("D4", 4, 8),
    ("D5", 3, 8),
    ("E6", 2, 8),
    ("E7", 2, 6),
    ("E8", 2, 5),
    ("F4", 2, 14),
    ("G2", 4, 16),
    ([[2, 0, -1], [0, 2, -2], [-1, -1, 2]], 3, 12),
]
every_type = pytest.mark.parametrize(("name", "factors", "last"), DRAWS, ids=str)


def drawn(name, factors, last, count):
    U = QuantumAffineAlgebra(name)
    return U, list(map(U.simple_module, seeded_monomials(name, factors, last, count)))


@pytest.mark.quick_cases(5)
@every_type
def test_the_f_vector_against_the_truncated_character(name, factors, last):
    U, modules = drawn(name, factors, last, 8)
    cartan = U._ring.cartan
    for V in modules:
        top = V._framed.character.top
        for block in blocks(cartan, top):
            window = Window.around(cartan, block)._replace(last=max(k for _, k, _ in block) + 2)
            lazy = type(V._framed.character)(U._ring, [block])
            *_, (lowest, _) = lazy.terms([window.last] * cartan.rank)
            counts = a_exponents(cartan, block, lowest)
            expected = {(i, k + cartan.symmetrizer[i]): n for (i, k), n in counts.items()}
            assert f_vector(window, block, Effort()) == expected


@pytest.mark.quick_cases(1)
@conjectural
@every_type
def test_verdicts_against_characters(name, factors, last):
    for V in drawn(name, factors, last, 12)[1]:
        assert V.certificate().verify()
        assert V.is_real() == V.is_real("character") == V.certificate().real
        assert V.prime_factors() == V.prime_factors("character")
        assert V.is_prime() == V.is_prime("character")


@pytest.mark.quick_cases(1)
@conjectural
@every_type
def test_products_against_characters(name, factors, last):
    _, modules = drawn(name, (factors + 1) // 2, last, 6)
    for V, W in combinations(modules, 2):
        count = sum((V * W).composition_factors().values())
        assert (V * W).is_simple() == (V * W).is_simple("character") == (count == 1)
        if V.is_real() or W.is_real():
            d = V.d_invariant(W)
            assert (d == 0) == (count == 1)
            assert d != 1 or count == 2
        if V.is_real() and W.is_real():  # from each side in turn
            for pair in product(
                *(blocks(V._framed.ring.cartan, M._framed.character.top) for M in (V, W))
            ):
                if len(blocks(V._framed.ring.cartan, sum(pair, ()))) == 1:
                    assert proofs._d_from(V._framed.ring, *pair) == proofs._d_from(
                        V._framed.ring, *pair[::-1]
                    )
    triple = modules[0] * modules[1] * modules[0]
    assert triple.is_simple() == triple.is_simple("character")


def test_a_search_that_runs_out_proves_nothing(monkeypatch):
    monkeypatch.setattr(proofs, "search", lambda *_: None)
    L = QuantumAffineAlgebra("D4").simple_module
    assert [L("2_0 2_4").is_real(), L("1_0 1_6").is_real(), L("1_0 1_6").is_prime()] == [
        False,
        True,
        True,
    ]
    assert L("1_0^2 1_2").prime_factors() == {mono("1_0 1_2"): 1, mono("1_0"): 1}
    assert L("1_0 1_6").certificate() is None
    assert (L("2_0 2_4").dimension(), (L("1_0 2_3") * L("1_0 2_3 1_20")).is_simple()) == (707, True)
    with pytest.raises(QCharError, match="was not reached"):
        QuantumAffineAlgebra("D4").q_character("1_0 2_3", "cluster")


def test_the_search_is_bounded_in_steps(monkeypatch):
    monkeypatch.setattr(search, "MAX_PLATEAU_STEPS", 0)
    assert QuantumAffineAlgebra("E8").simple_module("4_0 4_16").certificate() is None


@cases("pairs")
@conjectural
def test_the_invariant_d(case):
    V, W = map(QuantumAffineAlgebra(case["type"]).simple_module, (case["left"], case["right"]))
    assert V.d_invariant(W) == W.d_invariant(V) == case["d"]


def poles(letter, n, i, j):
    """The exponents of -q at the zeros of the denominator of the R-matrix, with repeats."""
    if letter == "A":
        return [abs(i - j) + 2 * s for s in range(1, min(i, j, n + 1 - i, n + 1 - j) + 1)]
    i, j = sorted((i, j))
    if j <= n - 2:
        return [e + 2 * s for s in range(1, i + 1) for e in (j - i, 2 * n - 2 - i - j)]
    if i <= n - 2:
        return [n - i - 1 + 2 * s for s in range(1, i + 1)]
    return list(range(2, 2 * n - 1, 4) if i == j else range(4, 2 * n - 1, 4))


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("name", ["A1", "A4", "A5", "D4", "D5", "D6"])
@pytest.mark.parametrize("retreat", [0, 10**9])
def test_d_gives_the_denominators_of_r_matrices(name, retreat, monkeypatch):
    monkeypatch.setattr(proofs, "_SHORT_RETREAT", retreat)
    U, n = QuantumAffineAlgebra(name), int(name[1])
    for i, j in combinations_with_replacement(range(1, n + 1), 2):
        for k in range(2 * n + 2):
            V, W = U.simple_module(f"{i}_0"), U.simple_module(f"{j}_{k}")
            assert V.d_invariant(W) == poles(name[0], n, i, j).count(k)
            if poles(name[0], n, i, j).count(k):
                tops = V._framed.character.top, W._framed.character.top
                assert proofs._d_from(U._ring, *tops) == V.d_invariant(W)


def test_d_names_what_it_needs():
    V = D4.simple_module("2_0 2_4")
    for action, cause in [
        (lambda: V.d_invariant(V), "reachable"),
        (lambda: V.d_invariant("2_0"), "takes a module"),
        (lambda: V.d_invariant(A2.simple_module("1_0")), "different algebras"),
        (lambda: V.d_invariant(D4.standard_module("1_0 1_2")), "not simple"),
    ]:
        with pytest.raises(QCharError, match=cause):
            action()


def semistandard(rows, letters, columns):
    merged = combinations_with_replacement(combinations(range(1, letters + 1), rows), columns)
    return {tuple(tuple(sorted(row)) for row in zip(*drawn, strict=True)) for drawn in merged}


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(("letters", "columns", "count"), [(6, 2, 2), (8, 3, 24), (9, 3, 9)])
def test_the_known_numbers_of_cluster_variables(letters, columns, count):
    found = 0
    for rows in semistandard(3, letters, columns):
        if len(set(sum(rows, ()))) == letters:
            V = A2.from_grassmannian_tableau(rows)
            found += len(V.grassmannian_tableau()[0]) == columns and V.is_real() and V.is_prime()
    assert found == count


@pytest.mark.slow
def test_two_columns_in_gr_4_8():
    modules = map(A3.from_grassmannian_tableau, semistandard(4, 8, 2))
    primes = [V for V in modules if len(V.grassmannian_tableau()[0]) == 2 and V.is_prime()]
    assert (sum(V.is_real() for V in primes), sum(not V.is_real() for V in primes)) == (120, 2)


@pytest.mark.slow
def test_wide_windows_and_high_rank():
    assert A2.simple_module("1_0 1_1000000").certificate().mutations == []
    L = QuantumAffineAlgebra("A250").simple_module
    V = L("1_0 250_251")  # the adjoint module
    assert (V.is_real(), V.is_prime(), V.dimension()) == (True, True, 251**2 - 1)
    assert (L("1_0").d_invariant(L("250_251")), L("1_0").d_invariant(L("1_250"))) == (1, 0)


TAMPERINGS = {
    "drop a mutation": lambda c: c.mutations.pop(),
    "add a foreign one": lambda c: c.mutations.append((1, q**99)),
    "mutate at a frozen vertex": lambda c: c.mutations.insert(
        0, (2, q**0 if not c.real else q**-1)
    ),
    "nonsense": lambda c: c.mutations.append("x"),
    "flip the verdict": lambda c: setattr(c, "real", not c.real),
    "another module": lambda c: setattr(
        c, "highest_monomial", c.highest_monomial * Y(1, q**3) * Y(2, q**4)
    ),
    "other factors": lambda c: setattr(c, "prime_factors", {c.highest_monomial: 2}),
    "another pair": lambda c: setattr(c, "kronecker_pair", ((2, q**2), (1, q**3))),
    "no pair": lambda c: setattr(c, "kronecker_pair", ()),
    "other grounds": lambda c: setattr(c, "justification", "theorem"),
}


@pytest.mark.parametrize("tampering", TAMPERINGS)
@pytest.mark.parametrize(
    "V", [C3.simple_module(COUNTEREXAMPLE), D4.simple_module("2_0 2_4")], ids=str
)
def test_a_tampered_certificate_fails(V, tampering, monkeypatch):
    certificate = pickle.loads(pickle.dumps(V.certificate()))
    monkeypatch.setattr(proofs, "search", None)
    assert certificate.verify()
    TAMPERINGS[tampering](certificate)
    assert not certificate.verify()
    assert V.certificate().verify()


@pytest.mark.usefixtures("unproved")
def test_a_certificate_says_what_it_rests_on():
    assert "not a quoted theorem" in repr(D4.simple_module("2_0 2_4").certificate())
    assert warns_of_conjecture(G2.simple_module(IMAGINARY_G2).certificate)
    a = sympy.Symbol("a")
    certificate = A2.simple_module(Y(1, a) * Y(2, a * q**3) * mono("1_0 2_3")).certificate()
    assert certificate.mutations == [(1, q**2), (1, a * q**2)]
    assert certificate.verify()
    assert A2.simple_module(1).certificate().verify()


def test_reachable_modules_are_theorems():
    V, W = G2.simple_module("1_0"), G2.simple_module("1_8")
    reachable = QuantumAffineAlgebra("F4").simple_module("2_0^2 4_16")
    assert "reachable" in reachable.justification
    for action in (
        reachable.dimension,
        reachable.is_real,
        (V * W).composition_factors,
        (V * W).is_simple,
    ):
        assert not warns_of_conjecture(action)


@pytest.mark.quick_cases(4)
@conjectural
@every_type
def test_hernandez_and_leclerc_against_kazhdan_and_lusztig(name, factors, last):
    U, modules = drawn(name, factors, last, 5)
    real = [V for V in modules if V.is_real()]
    assert real
    for V in real:
        assert U.q_character(V.highest_monomial, "cluster", truncate=last) == V.q_character(
            truncate=last
        )


def test_a_second_proof_of_896(monkeypatch):
    expected = C3.diagram((3, 2, 1)).tableaux_sum()
    monkeypatch.setattr(KazhdanLusztig, "simple", None)
    chi = QuantumAffineAlgebra("C3").q_character(COUNTEREXAMPLE, "cluster")
    assert (chi, C3.dimension(chi)) == (expected, 896)
    with pytest.raises(QCharError, match="not real"):
        D4.q_character("2_0 2_4", "cluster")


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    ("name", "first", "last"), [("A3", 0, 5), ("B2", 1, 9), ("C3", -2, 4), ("G2", 0, 9)]
)
def test_exchange_relations_hold_in_the_ring(name, first, last):
    start = seed = QuantumAffineAlgebra(name).seed(first, last)
    assert (1, first) in seed.frozen
    for vertex in [v for v in seed.modules if v not in seed.frozen] * 2:
        old, new, higher, lower = seed.exchange_relation(vertex)
        assert (old * new).composition_factors() == {
            higher.highest_monomial: 1,
            lower.highest_monomial: 1,
        }
        assert seed.mutate(vertex).mutate(vertex).modules == seed.modules
        seed = seed.mutate(vertex)
        assert seed.modules[vertex] == new
    assert start.modules == QuantumAffineAlgebra(name).seed(first, last).modules


def replayed(certificate):
    return reduce(Seed.mutate, certificate.mutations, certificate.seed)


def test_a_seed_follows_a_certificate():
    V, seed = C3.simple_module(COUNTEREXAMPLE), C3.seed(-2, 4)
    assert V.certificate().seed.modules == seed.modules
    assert V in reduce(Seed.mutate, V.certificate().mutations, seed).modules.values()
    certificate = D4.simple_module("2_0 2_4").certificate()
    assert repr(certificate.seed) == repr(D4.seed(0, 4, node=2))
    assert replayed(certificate).to_networkx().edges[(2, 4), (2, 2)]["weight"] == 2
    with pytest.raises(QCharError, match="argument node"):
        D4.seed(0, 4).mutate((1, q**3))


OWN_Q = sympy.Symbol("q", positive=True)


@pytest.mark.quick_cases(3)
@conjectural
@pytest.mark.parametrize(
    ("name", "highest"),
    [
        ("A2", "1_0 2_3 1_1 2_4 1_100"),
        ("A2", "1_0 2_3 1_{aq} 2_{aq^4} 1_{-q^{20}} 2_{-q^{23}}"),
        ("A2", Y(1, OWN_Q**-2) * Y(2, OWN_Q)),
        ("G2", "1_{q^k} 1_{q^{k+8}}"),
        ("A2^(2)", "1_0 1_{-q^3}"),
        ("D4^(3)", "1_0 1_6 2_3"),
        ("A1", "1"),
    ],
)
def test_every_certificate_replays_from_its_seed(name, highest):
    V = QuantumAffineAlgebra(name).simple_module(highest)
    certificate = pickle.loads(pickle.dumps(V.certificate()))
    last = pickle.loads(pickle.dumps(replayed(certificate)))
    assert V.prime_factors("character").keys() <= {
        W.highest_monomial for W in last.modules.values()
    }
    assert len(repr(last).splitlines()) == 1 + len(last.modules) == 1 + len(last.to_networkx())
    for vertex in last.modules.keys() - last.frozen:
        old, new, higher, lower = last.exchange_relation(vertex)
        assert old * new == higher + lower


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(("name", "node"), [("A3", 1), ("A3", 2), ("B2", 2), ("G2", 1)])
def test_the_exchange_matrix(name, node):
    U = QuantumAffineAlgebra(name)
    seed = U.seed(0, 8, node)
    assert (node, 0) in seed.frozen
    vertices = list(seed.modules)
    mutable = [vertex for vertex in vertices if vertex not in seed.frozen]
    rows, B = list(map(vertices.index, mutable)), seed.exchange_matrix()
    assert isinstance(B, sympy.ImmutableSparseMatrix)
    assert B[rows, :] == -B[rows, :].T
    tops = [V.highest_monomial for V in seed.modules.values()]
    for k, (i, position) in enumerate(mutable):
        centre = q ** (position - U.root_system.symmetrizer[i - 1])
        assert sympy.Mul(*(m**b for m, b in zip(tops, B[:, k], strict=True))) == 1 / U.A(i, centre)
    for k, vertex in enumerate(mutable):  # Fomin and Zelevinsky's rule, entry by entry
        seed, row, old = seed.mutate(vertex), rows[k], B
        B = seed.exchange_matrix()
        for i, j in product(range(B.rows), range(B.cols)):
            change = (abs(old[i, k]) * old[row, j] + old[i, k] * abs(old[row, j])) / 2
            assert B[i, j] == (-old[i, j] if i == row or j == k else old[i, j] + change)


def test_bad_seeds():
    for action, cause in [
        (lambda: A2.seed(0, 3).mutate((1, 0)), "frozen"),
        (lambda: A2.seed(0, 3).mutate((1, 1)), "not a vertex"),
        (lambda: A2.seed(3, 0), "at least 3"),
        (lambda: A2.seed(0, 3, node=3), "no node 3"),
        (lambda: A2.simple_module(1).certificate().seed.plot(), "no vertices"),
    ]:
        with pytest.raises(QCharError, match=cause):
            action()
    with pytest.raises(TooLargeError):
        A2.seed(0, 10**9)


def test_the_dictionaries_on_known_cases():
    assert A2.from_grassmannian_tableau("[[1,2],[3,4],[5,6]],") == A2.simple_module(
        "1_-5 1_-3 2_-2 2_0"
    )
    V = A3.from_grassmannian_tableau(sympy.Matrix([[1, 3], [2, 5], [4, 7], [6, 8]]))
    assert A3.simple_module("1_-3 2_-6 2_0 3_-3") == V
    with pytest.warns(UserWarning, match="length 3"):
        assert A2.from_multisegment([(0, 1), (3, 3), (1, 3)]) == A2.simple_module("2_0 1_5")
    renumbered = QuantumAffineAlgebra(
        [[2, -1, -1, 0], [-1, 2, 0, 0], [-1, 0, 2, -1], [0, 0, -1, 2]]
    )
    assert renumbered.from_multisegment([(1, 2)]).dimension() == 10


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("rank", [1, 2, 4])
def test_round_trips(rank):
    U = QuantumAffineAlgebra(["A", rank])
    for rows in seeded_tableaux(rank + 1, 11, 4, 100):
        V = U.from_grassmannian_tableau(rows)
        reduced = V.grassmannian_tableau()
        assert U.from_grassmannian_tableau(reduced) == V == U.from_multisegment(V.multisegment())
        has_trivial = any(all(a + j in row for j, row in enumerate(rows)) for a in rows[0])
        assert (reduced == rows) != has_trivial


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda: A2.from_grassmannian_tableau([[1, 2], [3], [4, 5]]), "ragged"),
        (lambda: A2.from_grassmannian_tableau([[2, 1], [3, 4], [5, 6]]), "row 1 decreases"),
        (lambda: A2.from_grassmannian_tableau([[1, 2], [3, 4], [3, 6]]), "column 1"),
        (lambda: A2.from_grassmannian_tableau([[1, 3, 5], [2, 4, 6]]), "3 rows, not 2"),
        (lambda: A2.from_grassmannian_tableau([[0], [1], [3]]), "positive"),
        (lambda: A2.from_grassmannian_tableau([[1], [2], [10**9]]), "limit"),
        (lambda: A2.from_grassmannian_tableau([1, 2, [4]]), "list of lists"),
        (lambda: A2.from_grassmannian_tableau("__import__('os')"), "list of lists"),
        (lambda: C3.from_grassmannian_tableau([[1], [2], [4], [5]]), "type A"),
        (lambda: A2.from_multisegment([(0, 3)]), "length 4"),
        (lambda: A2.from_multisegment([(3, 0)]), "a <= b"),
        (lambda: A2.from_multisegment([(0.5, 1)]), "integer"),
        (lambda: C3.simple_module("1_1").multisegment(), "type A"),
        (lambda: A2.simple_module("1_0").grassmannian_tableau(), r"shift\(V, q\)"),
        (lambda: A2.simple_module("1_{aq}").multisegment(), "powers of q"),
        (lambda: A2.simple_module("1_3").grassmannian_tableau(), r"q\*\*-4"),
    ],
)
def test_the_dictionaries_name_the_cause(action, cause):
    with pytest.raises(QCharError, match=cause):
        action()


def test_seeds_compare_by_value():
    U = QuantumAffineAlgebra("A2")
    seed = U.seed(0, 3)
    mutable = [vertex for vertex in seed.modules if vertex not in seed.frozen]
    for vertex in mutable:
        assert seed.mutate(vertex) != seed
        assert seed.mutate(vertex).mutate(vertex) == seed == QuantumAffineAlgebra("A2").seed(0, 3)
    assert seed not in (U.seed(2, 5), U.seed(0, 3, node=2), QuantumAffineAlgebra("B2").seed(0, 3))
    assert U.simple_module("1_0 2_3").certificate().seed == seed
    # The pentagon of type A2 has five clusters, each in two orders.
    seen, new = set(), {seed}
    while new and len(seen) < 20:
        seen |= new
        new = {other.mutate(vertex) for other in new for vertex in mutable} - seen
    assert (len(seen), len({frozenset(other.modules.values()) for other in seen})) == (10, 5)


def test_several_mutations_go_from_left_to_right():
    seed = QuantumAffineAlgebra("B2").seed(0, 8)
    first, second, third = (v for v in list(seed.modules) if v not in seed.frozen and v[1] < 6)
    one_by_one = seed.mutate(first).mutate(second).mutate(vertex=third)
    assert seed.mutate(first, second, third) == one_by_one != seed.mutate(third, second, first)
    assert seed.mutate() == seed == QuantumAffineAlgebra("B2").seed(0, 8)
    with pytest.raises(QCharError, match="is frozen"):
        seed.mutate(first, seed.frozen[0])
    with pytest.raises(QCharError, match=r"write mutate\(\*vertices\)"):
        seed.mutate([first, second])
