"""Twisted types, against reference data and against the twisted definitions themselves."""

import pickle
import random
from collections import Counter
from functools import cache

import pytest
import sympy

from qchar_sym import QCharError, QuantumAffineAlgebra, Y, latex, load, q, save, shift
from tests.helpers.support import conjectural, warns_of_conjecture, weights
from tests.helpers.twisted import CASES, OMEGA, TYPES, mono, parameter

a = sympy.Symbol("a")
every_type = pytest.mark.parametrize("name", TYPES)

# Here a variable is (node, exponent of q, sixths of a turn), and a monomial is a frozenset.


def times(*monomials):
    total = Counter()
    for monomial in monomials:
        total.update(dict(monomial))
    return frozenset((variable, e) for variable, e in total.items() if e)


def inverse_of_a(name, i, k, sixths):
    order, d, special = TYPES[name]
    below = [(i, k, (sixths + 3) % 6)] * (special and i == len(d))
    for j in {i - 1, i + 1} & set(range(1, len(d) + 1)):
        if d[j - 1] == d[i - 1]:
            below.append((j, k, sixths))
        elif d[j - 1] > 1:
            below.append((j, k * order, sixths * order % 6))
        else:
            below += [(j, k // order, s) for s in range(6) if s * order % 6 == sixths]
    ends = {(i, k + side * d[i - 1], sixths): -1 for side in (1, -1)}
    return times(ends, Counter(below))


@cache
def variable_of(base):
    constant, k = base.args[0].as_coeff_exponent(q)
    sixths = next(s for s in range(6) if parameter(0, s) == constant)
    return int(base.func.__name__[2:]), int(k), sixths


def sparse(chi):
    return {
        frozenset((variable_of(b), int(e)) for b, e in m.as_powers_dict().items() if b != 1): int(n)
        for m, n in chi.as_coefficients_dict().items()
    }


def is_in_the_ring(name, chi):
    """At each node, peel off products of the generators, starting from the leftmost monomial."""
    _, d, special = TYPES[name]
    for i in range(1, len(d) + 1):
        left = Counter(sparse(chi))
        while left:
            top = max(left, key=lambda m: sum(e for (j, _, _), e in m if j == i))
            if any(j == i and e < 0 for (j, _, _), e in top):
                return False
            expansion = {top: left[top]}
            for k, s in [(k, s) for (j, k, s), e in top if j == i for _ in range(e)]:
                steps = [frozenset(), inverse_of_a(name, i, k + d[i - 1], s)]
                if special and i == len(d):
                    steps.append(times(steps[1], inverse_of_a(name, i, k + 2, (s + 3) % 6)))
                grown = Counter()
                for m, n in expansion.items():
                    for step in steps:
                        grown[times(m, step)] += n
                expansion = grown
            for m, n in expansion.items():
                left[m] -= n
                if not left[m]:
                    del left[m]
    return True


def drawn(name, count):
    order, d, _ = TYPES[name]
    generator = random.Random(name)
    nodes = [1] if name == "E6^(2)" else range(1, len(d) + 1)
    for _ in range(count):
        yield sympy.Mul(
            *(
                Y(
                    i,
                    parameter(generator.randrange(7), 6 // order * generator.randrange(order))
                    ** d[i - 1],
                )
                for i in generator.choices(nodes, k=3 if name in ("A2^(2)", "A3^(2)") else 2)
            )
        )


@pytest.mark.quick_cases(10)
@conjectural
@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['type']}|{case['highest']}")
def test_reference(case):
    U = QuantumAffineAlgebra(case["type"])
    V = U.simple_module(mono(case["highest"]))
    assert V.highest_monomial == mono(case["highest"])
    assert (V.dimension(), V.number_of_monomials()) == (case["dimension"], case["monomials"])
    assert V.dominant_monomials() == {mono(m): n for m, n in case["dominant"].items()}
    assert V.dual().highest_monomial == mono(case["right_dual"])
    assert V.decompose() == V.decompose("character") == weights(case["decomposition"])
    assert U.decompose(V.q_character()) == V.decompose()
    if "character" in case:
        assert V.q_character() == sum(n * mono(m) for m, n in case["character"].items())
    if "decomposition_B" in case:
        B = QuantumAffineAlgebra(case["type"], subalgebra="B")
        W = B.simple_module(V.highest_monomial)
        assert W.decompose() == B.decompose(W.q_character()) == weights(case["decomposition_B"])


@pytest.mark.quick_cases(1)
@conjectural
@every_type
def test_seeded_properties(name):
    U = QuantumAffineAlgebra(name)
    for m in drawn(name, 3):
        V = U.simple_module(m)
        chi = V.q_character()
        assert is_in_the_ring(name, chi)
        assert U.is_q_character(chi)
        assert not is_in_the_ring(name, chi - m)
        assert not U.is_q_character(chi - m)
        assert U.dimension(chi) == V.dimension()  # which checks Weyl invariance
        assert U.weight_multiplicities(chi) == V.weight_multiplicities()
        E = U.standard_module(m)
        assert E.dimension() == sum(
            n * U.simple_module(f).dimension() for f, n in E.composition_factors().items()
        )
        assert (V.is_real(), V.prime_factors()) == (
            V.is_real("character"),
            V.prime_factors("character"),
        )
        assert V.certificate().verify()
        assert sympy.Mul(
            *(U.q_character(p) ** n for p, n in V.prime_factors().items())
        ) == U.factor(chi)


@pytest.mark.quick_cases(4)
@conjectural
@every_type
@pytest.mark.parametrize("c", [-1, OMEGA, a, a * q], ids=str)
def test_a_shift_commutes_with_the_character(name, c):
    U, (_, d, _) = QuantumAffineAlgebra(name), TYPES[name]
    m = next(drawn(name, 1)) if name != "E6^(2)" else Y(4, q**2)

    def by_hand(expression):
        calls = expression.atoms(sympy.core.function.AppliedUndef)
        return expression.xreplace(
            {y: y.func(y.args[0] * c ** d[variable_of(y)[0] - 1]) for y in calls}
        )

    chi = U.q_character(by_hand(m))
    assert chi == U.monomial(by_hand(U.q_character(m))) == U.shift(U.q_character(m), c)
    assert chi == shift(U.simple_module(m), c).q_character()


@pytest.mark.quick_cases(1)
@every_type
def test_a_and_the_t_system(name):
    U, (_, d, _) = QuantumAffineAlgebra(name), TYPES[name]
    for i, step in enumerate(d, 1):
        inverse = inverse_of_a(name, i, step, 0)
        assert sparse(1 / U.A(i, q**step)) == {inverse: 1}
        assert U.monomial(f"A_{{{i},{step}}}") == U.A(i, q**step)
        for k in (1, 2):
            relation = U.t_system(i, k)
            expected = [
                U.kr_module(j, k, parameter(e, s)).highest_monomial
                for (j, e, s), n in inverse
                if n > 0
            ]
            assert relation.remainder.highest_monomial == sympy.Mul(*expected)
            assert relation.verify()
            if relation.left.dimension() < 1000:
                left, right, rest = (
                    M.q_character() for M in (relation.left, relation.right, relation.remainder)
                )
                assert (
                    sympy.expand(
                        U.kr_module(i, k).q_character()
                        * U.kr_module(i, k, q ** (2 * step)).q_character()
                    )
                    == left
                    == right + rest
                )


def test_a_root_of_unity_is_a_change_of_node():
    U = QuantumAffineAlgebra("A2^(2)")
    for m in (
        Y(1, 1) * Y(1, -(q**3)),
        "Z_{1,a}Z_{1,-aq^3}",
        Y(1, a - 1) * Y(1, (1 - a) * q**3),
        "Z_a Z_{-aq^3}",
    ):
        assert U.simple_module(m).dimension() == 8
    assert not (U.fundamental_module(1, a) * U.fundamental_module(1, -a * q**3)).is_simple()
    assert U.simple_module(Y(1, 1 + 2 * sympy.I) * Y(1, (-1 - 2 * sympy.I) * q**3)).dimension() == 8
    assert U.simple_module(Y(1, 1) * Y(1, sympy.I * q**3)).dimension() == 9


@pytest.mark.quick_cases(1)
@conjectural
@pytest.mark.parametrize("c", [1, a, 2 * a / (a + 1), sympy.sqrt(2)], ids=str)
def test_the_spellings_of_a_cube_root_are_one(c):
    U, half = QuantumAffineAlgebra("D4^(3)"), sympy.Rational(1, 2)
    spellings = [
        -half + sympy.sqrt(3) * sympy.I / 2,
        (-1 + sympy.sqrt(-3)) / 2,
        sympy.Integer(-1) ** sympy.Rational(2, 3),
        -sympy.exp(-sympy.I * sympy.pi / 3),
        1 / (-half - sympy.sqrt(3) * sympy.I / 2),
        (-half - sympy.sqrt(3) * sympy.I / 2) ** 2,
    ]
    expected = U.simple_module(Y(1, c) * Y(1, c * OMEGA * q**4))
    assert expected.dimension() == 56
    for omega in spellings:
        for spelling in (c * omega * q**4, sympy.expand(c * omega * q**4)):
            assert U.simple_module(Y(1, c) * Y(1, spelling)).q_character() == expected.q_character()


def test_a_fixed_node_takes_roots():
    U = QuantumAffineAlgebra("A3^(2)")
    assert U.q_character(Y(2, -1)).has(Y(1, sympy.I * q), Y(1, -sympy.I * q))
    assert U.q_character(Y(2, a)).has(Y(1, sympy.sqrt(a) * q))
    assert U.simple_module(Y(2, a**2) * Y(1, -a * q**3)).dimension() == 20
    assert U.simple_module("Z_{2,1} Z_{1,q^3}").dimension() == 20
    assert U.simple_module("Z_{2,2k} Z_{1,k+3}").dimension() == 20
    assert not U.is_q_character(Y(2, q))
    for m in (Y(2, q), "2_1", "Z_{2,1}", "Z_{2,k+2}"):
        with pytest.raises(QCharError, match="fractional power of q"):
            U.simple_module(m)


@pytest.mark.parametrize(
    ("spellings", "shown"),
    [
        (
            [
                "A2^(2)",
                "A_2^{(2)}",
                "a^{(2)}_2",
                ["A", 2, 2],
                "['BC', 1, 2]",
                "A\u2082\u207d\u00b2\u207e",
            ],
            "'A2^(2)'",
        ),
        (["['BC', 2, 2]^*"], "'A4^(2)', subalgebra='B'"),
        (["['B', 3, 1]^*"], "'A5^(2)'"),
        (["['C', 3, 1]^*"], "'D4^(2)'"),
        (["['F', 4, 1]^*"], "'E6^(2)'"),
        (["['G', 2, 1]^* relabelled by {0: 0, 1: 2, 2: 1}", ("D", 4, 3)], "'D4^(3)'"),
    ],
)
def test_spellings(spellings, shown):
    assert {repr(QuantumAffineAlgebra(s)) for s in spellings} == {f"QuantumAffineAlgebra({shown})"}


@pytest.mark.slow
def test_what_is_refused():
    U = QuantumAffineAlgebra("A3^(2)")
    V = U.simple_module("1_0")
    for action in (
        lambda: U.diagram((1,)),
        lambda: U.frenkel_mukhin("1_0"),
        lambda: U.q_character("1_0", "fm"),
        lambda: U.kazhdan_lusztig("1_0"),
        lambda: U.seed(0, 2),
        lambda: U.from_multisegment([(0, 0)]),
        V.qt_character,
        V.graded_decomposition,
        V.multisegment,
        V.grassmannian_tableau,
    ):
        with pytest.raises(QCharError, match=r"A3\^\(2\)"):
            action()
    for arguments, cause in [
        ({"cartan_type": "B3^(2)"}, "no type"),
        ({"cartan_type": "A3^(2)", "subalgebra": "B"}, "C2 alone"),
        ({"cartan_type": "A4^(2)", "subalgebra": "D"}, "'C' or 'B'"),
        ({"cartan_type": "['G', 2, 1]^*"}, "Kac's order"),
    ]:
        with pytest.raises(QCharError, match=cause):
            QuantumAffineAlgebra(**arguments)
    for m in (r"Z_{1,1}Z_{1,\omega q^4}", Y(1, sympy.CRootOf(a**2 + a + 1, 0))):
        with pytest.raises(QCharError, match="root of unity"):
            QuantumAffineAlgebra("D4^(3)").simple_module(m)
    with pytest.raises(QCharError, match="different algebras"):
        V * QuantumAffineAlgebra("A3").simple_module("1_0")


def test_what_is_proved():
    D4, A5 = QuantumAffineAlgebra("D4^(3)"), QuantumAffineAlgebra("A5^(2)")
    assert "0704.2838" in D4.kr_module(2, 2).justification
    assert "Fujita and F. Qin" in A5.simple_module("1_0 2_3").justification
    assert not warns_of_conjecture(D4.kr_module(1, 2).is_real)
    assert D4.simple_module("1_0 1_6").justification.startswith("deduction")
    V = D4.simple_module("2_0 2_12")
    assert V.justification.startswith("conjecture")
    assert all(
        map(warns_of_conjecture, (V.q_character, V.dimension, V.is_real, V.is_prime, V.decompose))
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "subalgebra"), [("D4^(3)", None), ("A4^(2)", "B"), ("D3^(2)", None)]
)
def test_printing_files_and_pickles(name, subalgebra, tmp_path):
    U = QuantumAffineAlgebra(name, subalgebra=subalgebra)
    V = U.simple_module(Y(1, a**2 * q**2) * Y(2, 1))
    chi = V.q_character()
    assert U.monomial(latex(chi)) == U.monomial(str(chi)) == chi
    for saved in (V, chi):
        save(tmp_path / "saved", U, saved)
        assert load(tmp_path / "saved") == (U, chi)
    assert pickle.loads(pickle.dumps(V)).q_character() == chi
    assert repr(V.decompose()).endswith(f"for {U.root_system.name}")
    u = sympy.Symbol("u")
    assert U.from_drinfeld_polynomials(V.drinfeld_polynomials(u), u) == V
    for source, target, i, b in U.simple_module("2_0").graph().arrows:
        assert target == source / U.A(i, b)
    kept = [
        m * n
        for m, n in V.terms()
        if all(
            y.args[0].as_coeff_exponent(q)[1] <= 5
            for y in m.atoms(sympy.core.function.AppliedUndef)
        )
    ]
    assert V.q_character(truncate=5) == sympy.Add(*kept)
