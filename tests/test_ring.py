"""(q,t)-characters, tensor products, duals, factoring and T-systems."""

from collections import Counter
from itertools import combinations, islice

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from qchar_sym import QCharError, QuantumAffineAlgebra, TooLargeError, Y, q, t
from qchar_sym.engine.passes.bounds import Bounds
from qchar_sym.engine.ring import kazhdan_lusztig
from qchar_sym.engine.ring import ring as multiplication
from tests.helpers.seeded import seeded_monomials
from tests.helpers.support import (
    ALL_TYPES,
    COUNTEREXAMPLE,
    ENGINES,
    IMAGINARY_G2,
    conjectural,
    mono,
    small_modules,
    warns_of_conjecture,
)

A1, A2, C3, G2 = map(QuantumAffineAlgebra, ["A1", "A2", "C3", "G2"])
LOW_RANK = ["A1", "A2", "A3", "B2", "C2"]


def coefficients(expression):
    return Counter(expression.as_coefficients_dict())


def times(left, right):
    product = Counter()
    for first, a in coefficients(left).items():
        for second, b in coefficients(right).items():
            product[first * second] += a * b
    return product


@pytest.mark.slow
@conjectural
@settings(max_examples=25)
@given(small_modules([*LOW_RANK, "G2"], most=2))
def test_qt_characters(case):
    U = QuantumAffineAlgebra(case[0])
    V, E = U.simple_module(case[1]), U.standard_module(case[1])
    simple = V.qt_character()
    assert simple.xreplace({t: 1 / t}) == simple
    assert simple.xreplace({t: 1}) == V.q_character()
    assert min(coefficients(simple).values()) > 0
    polynomials = U.kazhdan_lusztig(case[1])
    for p in polynomials.values():
        assert p.subs(t, 0) == 0
        assert min(sympy.Poly(p, t).coeffs()) > 0
    lower = sum(p * U.simple_module(m).qt_character() for m, p in polynomials.items())
    assert E.qt_character() == sympy.expand(simple + lower)
    at_one = {m: p.subs(t, 1) for m, p in polynomials.items()}
    assert E.composition_factors() == {V.highest_monomial: 1, **at_one}


@pytest.mark.slow
@conjectural
@settings(max_examples=60)
@given(small_modules(), st.data())
def test_dimensions_add_up_over_composition_factors(case, data):
    U = QuantumAffineAlgebra(case[0])
    other = data.draw(small_modules([case[0]], most=2))[1].split()[0]
    V, W = U.simple_module(case[1]), U.simple_module(other)
    factors = (V * W).composition_factors()
    modules = {U.simple_module(m): n for m, n in factors.items()}
    assert sum(n * S.dimension() for S, n in modules.items()) == V.dimension() * W.dimension()
    assert (V * W).is_simple() == (sum(factors.values()) == 1)
    components = Counter()
    for S, n in modules.items():
        components.update({weight: n * count for weight, count in S.decompose().items()})
    assert (V * W).decompose() == components


@conjectural
@settings(max_examples=15)
@given(small_modules(LOW_RANK, most=2))
def test_lazy_product_against_sympy(case):
    U = QuantumAffineAlgebra(case[0])
    V, W = U.simple_module(case[1]), U.simple_module("1_2")
    expected = times(V.q_character(), W.q_character())
    assert dict((V * W).terms()) == expected
    assert (V * W).number_of_monomials() == len(expected)
    assert U.composition_factors(V.q_character() * W.q_character()) == (V * W).composition_factors()


@pytest.mark.slow
@conjectural
@settings(max_examples=60)
@given(small_modules(most=5))
def test_the_tight_truncation_loses_nothing(case):
    """Against the plain truncation at the last position."""

    def results():
        U = QuantumAffineAlgebra(case[0], engine="python")
        return U.kazhdan_lusztig(case[1]), U.standard_module(case[1]).dominant_monomials()

    def plain(_cartan, top, cofactor=None):
        return Bounds(ceiling=max(k for _, k, _ in top), cofactor=cofactor)

    tight = results()
    with pytest.MonkeyPatch.context() as patch:
        for module in (kazhdan_lusztig, multiplication):
            patch.setattr(module, "above_dominant_monomials", plain)
        assert results() == tight


@pytest.mark.parametrize(("name", "node"), [("A3", 2), ("B3", 3), ("C3", 3), ("G2", 1), ("F4", 3)])
def test_kr_modules_are_special_by_the_general_route(name, node, monkeypatch):
    monkeypatch.setattr(kazhdan_lusztig, "is_kr", lambda *_: False)
    assert QuantumAffineAlgebra(name).kr_module(node, 4).is_special()


@pytest.mark.quick_cases(8)
@conjectural
@pytest.mark.parametrize("name", ALL_TYPES)
def test_duals_against_lowest_monomials(name):
    U = QuantumAffineAlgebra(name)
    for node in {1, U.root_system.rank}:
        V = U.fundamental_module(node, q)
        *_, (lowest, _) = V.terms()
        assert V.dual().highest_monomial == 1 / lowest
        assert V.dual().dual("left") == V
        assert (V * V.dual()).composition_factors()[1] == 1


def test_dual_of_a_product_and_of_a_non_special_module():
    V, W = C3.simple_module(COUNTEREXAMPLE), C3.simple_module("1_0")
    *_, (lowest, _) = V.terms()
    assert V.dual().highest_monomial == 1 / lowest == mono("1_12 2_9 3_6")
    assert (V * W).dual() == W.dual() * V.dual()


@pytest.mark.slow
@settings(max_examples=40)
@given(small_modules(LOW_RANK, most=4))
def test_prime_factors_against_dimensions(case):
    """L(m1 m2) is the tensor product exactly if the dimensions multiply."""
    U, factors = QuantumAffineAlgebra(case[0]), case[1].split()
    V = U.simple_module(case[1])

    def dimension(monomial):
        return U.simple_module(monomial).dimension()

    parts = {mono(" ".join(c)) for n in range(1, len(factors)) for c in combinations(factors, n)}
    splits = any(dimension(m) * dimension(V.highest_monomial / m) == V.dimension() for m in parts)
    assert V.is_prime() == (not splits)
    primes = V.prime_factors()
    assert sympy.prod(m**n for m, n in primes.items()) == V.highest_monomial
    assert sympy.prod(dimension(m) ** n for m, n in primes.items()) == V.dimension()
    assert all(U.simple_module(m).is_prime() for m in primes)


def test_a_long_snake_is_prime():
    """Each factor forms a reducible product with the next."""
    assert A2.simple_module(" ".join(f"{1 + j % 2}_{3 * j}" for j in range(9))).is_prime()


def test_large_products_stay_lazy():
    U = QuantumAffineAlgebra("E8", memory_limit=10**7)
    factors = (U.simple_module("4_0") * U.simple_module("4_2")).composition_factors()
    assert factors == {mono("4_0 4_2"): 1, mono("2_1 3_1 5_1"): 1}  # the T-system


def test_virtual_characters():
    chi, small = C3.q_character(COUNTEREXAMPLE), C3.q_character("2_-1 2_1")
    expected = {mono(COUNTEREXAMPLE): 2, mono("2_-1 2_1"): -3, 1: 5}
    assert list(C3.composition_factors(2 * chi - 3 * small + 5).items()) == list(expected.items())
    assert C3.composition_factors(0) == {}
    assert C3.is_q_character(chi - small)


def test_the_character_without_m5():
    damaged = C3.q_character(COUNTEREXAMPLE) - mono("2_-1 2_1")
    assert not C3.is_q_character(damaged)
    with pytest.raises(QCharError) as caught:
        C3.composition_factors(damaged)
    assert "node 2" in str(caught.value)
    assert str(mono("1_2 2_-1 2_3^-1 3_2")) in str(caught.value)


def test_no_term_can_be_left_out():
    chi = A2.q_character("1_0^2 2_3")
    assert not any(A2.is_q_character(chi - term) for term in chi.args)


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "primes"),
    [
        ("A2", ["1_0 1_2", "2_3", "2_3"]),
        ("C3", [COUNTEREXAMPLE, "1_0"]),
        ("D4", ["2_0", "2_2"]),  # each has a variable with both signs
        ("G2", ["2_0", Y(1, sympy.Symbol("a"))]),
    ],
)
def test_factor_gives_the_q_characters(name, primes):
    U = QuantumAffineAlgebra(name)
    product = sympy.Mul(*map(U.q_character, primes))
    assert U.factor(U.monomial(product)) == product


def test_factor_keeps_the_value():
    first, second = A2.q_character("1_0"), A2.q_character("2_5")
    difference = A2.q_character("1_0") - A2.q_character("1_4")
    assert A2.factor(sympy.expand(difference * second)) == sympy.Mul(-1, -difference, second)
    for expression in (0, 7, Y(1, q) ** -2, 6 * first, -first * second / Y(1, q), Y(1, q) ** 2 - 1):
        assert sympy.expand(A2.factor(sympy.expand(expression))) == sympy.expand(expression)
    assert A2.factor(6 * first).args == (6, first)


@pytest.mark.quick_cases(8)
@pytest.mark.parametrize("name", ALL_TYPES)
def test_t_system(name):
    U = QuantumAffineAlgebra(name)
    for node in range(1, U.root_system.rank + 1):
        assert all(U.t_system(node, k, q).verify() for k in (1, 2, 3))
    relation = U.t_system(1 if name == "E6" else U.root_system.rank, 1)
    left, right, rest = (
        side.dimension() for side in (relation.left, relation.right, relation.remainder)
    )
    assert left == right + rest


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "node", "k"), [("A3", 2, 2), ("B2", 2, 3), ("C2", 2, 2), ("G2", 1, 2)]
)
def test_t_system_on_whole_characters(name, node, k):
    U = QuantumAffineAlgebra(name)
    step = q ** (2 * U.root_system.symmetrizer[node - 1])

    def W(length, a):
        return U.kr_module(node, length, a).q_character()

    remainder = coefficients(U.q_character(U.t_system(node, k).remainder.highest_monomial))
    assert times(W(k, 1), W(k, step)) == times(W(k + 1, 1), W(k - 1, step)) + remainder


def test_a_false_relation_does_not_verify():
    relation = A2.t_system(1, 2)
    relation.remainder = A2.kr_module(2, 2, q**3)
    assert not relation.verify()


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("truncate", [4, 5, 7, 100, (6, 5, 2), [4, 9, 4]])
def test_truncation_keeps_the_monomials_in_the_window(truncate, engine):
    V = QuantumAffineAlgebra("C3", engine=engine).simple_module(COUNTEREXAMPLE)
    ceilings = [truncate] * 3 if isinstance(truncate, int) else truncate
    outside = {Y(i, q**k) for i, last in enumerate(ceilings, 1) for k in range(last + 1, 20)}
    for method in (V.q_character, V.qt_character):
        kept = [term for term in method().args if not term.atoms(sympy.Function) & outside]
        assert method(truncate=truncate) == sympy.Add(*kept)


def test_truncation_of_a_huge_module():
    U = QuantumAffineAlgebra("E8")
    assert U.q_character("4_0", truncate=2) == sympy.expand(
        mono("4_0") + mono("4_2^-1 2_1 3_1 5_1")
    )


@pytest.mark.usefixtures("unproved")
def test_the_conjecture_is_named_in_the_ring():
    V, W = G2.simple_module("1_0 1_2"), G2.simple_module("1_8 1_10")
    assert not warns_of_conjecture((V * W).q_character)
    assert not warns_of_conjecture((V * G2.simple_module("1_4")).composition_factors)
    assert warns_of_conjecture((V * W).composition_factors)
    assert warns_of_conjecture(lambda: (V * W).is_simple("character"))
    assert not warns_of_conjecture((V * W).is_simple)
    assert warns_of_conjecture(lambda: G2.kazhdan_lusztig(IMAGINARY_G2))
    assert warns_of_conjecture(lambda: G2.composition_factors((V * W).q_character()))


def test_bad_input():
    V = A2.simple_module("1_4")
    for action, cause in [
        (lambda: V * A1.simple_module("1_0"), "different algebras"),
        (lambda: V**-1, "at least 0"),
        (lambda: V.dual("up"), "'right' or 'left'"),
        (lambda: V.q_character(truncate=3), "cut the highest monomial"),
        (lambda: V.q_character(truncate=[5]), "one for each node"),
        (lambda: A2.t_system(1, 0), "at least 1"),
    ]:
        with pytest.raises(QCharError, match=cause):
            action()
    with pytest.raises(TooLargeError):
        V**1000000000


def test_the_dominant_part_of_a_product_against_every_pair(monkeypatch):
    monkeypatch.setattr(multiplication, "_FEW_PAIRS", 0)
    U = QuantumAffineAlgebra("B2")
    for left, right in islice(combinations(seeded_monomials("B2", 2, 8, 5), 2), 6):
        whole = U.monomial(U.q_character(left) * U.q_character(right))
        P = U.simple_module(left) * U.simple_module(right)
        assert P.dominant_monomials() == U.dominant_monomials(whole)
