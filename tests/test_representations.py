"""The matrices of modules, against the relations as SymPy alone checks them."""

import pickle
import warnings
from collections import Counter
from fractions import Fraction
from functools import cache, reduce
from itertools import product
from operator import mul

import pytest
import sympy
from sympy import I, Rational, SparseMatrix, sqrt

from qchar_sym import QCharError, QuantumAffineAlgebra, TooLargeError, Y, q, shift
from qchar_sym.representations import Representation
from qchar_sym.resources.progress import Progress
from tests.helpers.support import COUNTEREXAMPLE, REFERENCE, is_zero, keyed, kron, mono
from tests.helpers.twisted import CASES, TYPES
from tests.helpers.twisted import mono as twisted_mono

a, b, u = sympy.symbols("a b u")
UNTWISTED = [
    *[("A1", "1_0^2 1_2"), ("A2", "1_0^2 2_3"), ("A4", "2_0"), ("B2", "1_0 2_3"), ("B3", "2_0")],
    *[("C3", "3_0"), ("D4", "2_0"), ("G2", "2_0"), ("G2", "1_0^2"), ("F4", "1_0"), ("E6", "2_0")],
    *[("E7", "7_0"), ("E8", "8_0")],
]
TWISTED = [
    *[("A2^(2)", "1_0^2 1_2"), ("A4^(2)", "1_0 2_1"), ("A6^(2)", "3_0"), ("A3^(2)", "2_0^2")],
    *[("A5^(2)", "2_0"), ("D3^(2)", "1_0"), ("D5^(2)", "2_0"), ("D4^(2)", "3_0 3_{-q^4}")],
    *[("E6^(2)", "1_0"), ("E6^(2)", "4_0"), ("D4^(3)", "1_0"), ("D4^(3)", "2_0")],
]


def rho_of(name, highest, value=None):
    return QuantumAffineAlgebra(name).simple_module(highest).representation(value)


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("value", [None, 2])
@pytest.mark.parametrize(("name", "highest"), UNTWISTED + TWISTED)
def test_the_relations_hold_in_every_family(name, highest, value):
    V = QuantumAffineAlgebra(name).simple_module(highest)
    rho = V.representation(value)
    assert rho.verify()
    assert sympy.Add(*rho.basis) == V.q_character("construction")
    assert (rho.basis[0], rho.basis[-1]) == (V.highest_monomial, V.lowest_monomial)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "highest", "value"),
    [
        ("C3", COUNTEREXAMPLE, None),
        ("E8", "1_0", 2),
        ("E6^(2)", "2_0", 3),
        ("D4^(3)", "1_0^2", None),
    ],
)
def test_the_relations_hold_on_large_modules(name, highest, value):
    assert rho_of(name, highest, value).verify()


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize(
    ("name", "highest", "kac"),
    [
        ("A1", "1_0^2", [[2, -2], [-2, 2]]),
        ("C2", "2_0", [[2, -1, 0], [-2, 2, -2], [0, -1, 2]]),
        ("G2", "1_0", [[2, 0, -1], [0, 2, -3], [-1, -1, 2]]),
        ("A2^(2)", "1_0 1_2", [[2, -1], [-4, 2]]),
        ("A4^(2)", "1_0", [[2, -1, 0], [-2, 2, -1], [0, -2, 2]]),
        ("A5^(2)", "1_0", [[2, 0, -1, 0], [0, 2, -1, 0], [-1, -1, 2, -2], [0, 0, -1, 2]]),
        ("D3^(2)", "1_0", [[2, -2, 0], [-1, 2, -1], [0, -2, 2]]),
        ("D4^(3)", "1_0", [[2, -1, 0], [-1, 2, -3], [0, -1, 2]]),
    ],
)
def test_the_relations_as_textbooks_write_them(name, highest, kac):
    """Without `verify`, with the Cartan matrices of Kac's tables, at q = 4."""
    rho, nodes = rho_of(name, highest, 4), range(len(kac))
    assert rho.cartan_matrix.tolist() == kac
    for i, j in product(nodes, nodes):
        K, e, f = rho.K(i), rho.e(j), rho.f(j)
        (row, column), _ = next(iter(rho.e(i).todok().items()))
        q_i = sqrt(K[row, row] / K[column, column])
        assert is_zero(K * e - q_i ** kac[i][j] * e * K)
        assert is_zero(rho.e(i) * f - f * rho.e(i) - (K - K.inv()) * int(i == j) / (q_i - 1 / q_i))
        n = 1 - kac[i][j]
        numbers = [(q_i**k - q_i**-k) / (q_i - 1 / q_i) for k in range(1, n + 1)]
        for x, y in [(rho.e(i), e), (rho.f(i), f)] * (i != j):
            terms = [
                x ** (n - k) * y * x**k * (-1) ** k / sympy.prod(numbers[:k] + numbers[: n - k])
                for k in range(n + 1)
            ]
            assert is_zero(sum(terms[1:], terms[0]))


@pytest.mark.parametrize("n", [1, 2, 5])
def test_the_vector_representation_of_type_a(n):
    def unit(row, column):
        return SparseMatrix(n + 1, n + 1, {(row % (n + 1), column % (n + 1)): 1})

    rho = QuantumAffineAlgebra("A", n).fundamental_module(1, a).representation()
    for i in range(n + 1):
        factor = 1 if i else a
        assert (rho.e(i), rho.f(i)) == (factor * unit(i - 1, i), unit(i, i - 1) / factor)
        K = sympy.eye(n + 1) + (q - 1) * unit(i - 1, i - 1) + (1 / q - 1) * unit(i, i)
        assert rho.K(i) == K
    assert isinstance(rho.e(0), SparseMatrix)


def modes(rho, i):
    """The coefficient of u^r in phi^+ - phi^-, for r from -2 to 2."""

    @cache
    def taylor(entry, n):
        return sympy.cancel(entry).diff(u, n).subs(u, 0) / sympy.factorial(n) if n >= 0 else 0

    phi = rho.phi(i, u)
    return {
        r: phi.applyfunc(lambda x, r=r: taylor(x, r) - taylor(x.subs(u, 1 / u), -r) if x else 0)
        for r in range(-2, 3)
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "highest"),
    [
        *[("A1", "1_0^2 1_2"), ("B2", "2_1^2"), ("G2", "1_3"), ("A2", "1_1 2_0")],
        *[("A2^(2)", "1_1^2"), ("A3^(2)", "2_2"), ("D3^(2)", "1_2"), ("D4^(3)", "1_1")],
    ],
)
def test_drinfelds_commutators(name, highest):
    rho = rho_of(name, highest, 4)
    nodes = range(1, rho.cartan_matrix.rows)
    powers = TYPES[name][1] if name in TYPES else [1] * len(nodes)
    for i in nodes:
        (row, column), _ = next(iter(rho.e(i).todok().items()))
        q_i, phi = sqrt(rho.K(i)[row, row] / rho.K(i)[column, column]), modes(rho, i)
        assert is_zero(phi[0] - rho.K(i) + rho.K(i).inv())
        for j, r, s in product(nodes, range(-1, 2), range(-1, 2)):
            x, y = rho.x_plus(i, r), rho.x_minus(j, s)
            is_met = i == j and r % powers[i - 1] == 0
            assert is_zero(x * y - y * x - phi[r + s] * int(is_met) / (q_i - 1 / q_i)), (i, j, r, s)


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "highest"), [("A1", "1_0^3"), ("A2", "1_0^2 2_3"), ("B2", "2_1^2"), ("G2", "2_3")]
)
def test_drinfelds_relations_between_currents_of_one_sign(name, highest):
    U = QuantumAffineAlgebra(name)
    rho, nodes = U.simple_module(highest).representation(3), range(1, U.rank + 1)
    for i, j, (x, sign) in product(nodes, nodes, [(rho.x_plus, 1), (rho.x_minus, -1)]):
        p = Rational(3) ** (sign * U.root_system.symmetrizer[i - 1] * U.cartan_matrix[i - 1, j - 1])
        phi, point = rho.phi(i, Rational(5, 7)), Rational(5, 7)
        for r, s in [(0, 0), (-2, 1), (1, -1)]:
            left = x(i, r + 1) * x(j, s) - p * x(j, s) * x(i, r + 1)
            assert is_zero(left - p * x(i, r) * x(j, s + 1) + x(j, s + 1) * x(i, r))
            left = phi * x(j, s) - p * x(j, s) * phi
            assert is_zero(left - point * (p * phi * x(j, s + 1) - x(j, s + 1) * phi))
        assert is_zero(phi * rho.phi(j, -1) - rho.phi(j, -1) * phi)


def character_from_currents(rho, sizes):
    """Solve for the Y from the left: Y(i, c) has a zero at q_i / c, and a pole at 1 / (c q_i)."""

    @cache
    def part(i, eigenvalue):
        size, orders = sizes[i - 1], Counter()
        for factor, exponent in (f.as_base_exp() for f in sympy.Mul.make_args(eigenvalue)):
            if factor.has(u):  # it is a multiple of 1 - c u
                orders[(-factor.diff(u) / factor.subs(u, 0)).as_coeff_exponent(q)] += exponent
        found = 1
        while orders := Counter({key: n for key, n in orders.items() if n}):
            (sign, power), n = min(orders.items(), key=lambda item: item[0][1])
            found *= Y(i, sign * q ** (power + size)) ** n
            orders.update({(sign, power): -n, (sign, power + 2 * size): n})
        return found

    currents = [rho.phi(i, u) for i in range(1, len(sizes) + 1)]
    assert all(row <= column for phi in currents for row, column in phi.todok())
    return [
        sympy.Mul(*(part(i, phi[n, n]) for i, phi in enumerate(currents, 1)))
        for n in range(currents[0].rows)
    ]


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    "case", [c for c in REFERENCE["simple"] if "character" in c], ids=lambda c: c["type"]
)
def test_the_currents_give_the_reference_character(case):
    U = QuantumAffineAlgebra(case["type"])
    rho = U.simple_module(case["highest"]).representation()
    found = character_from_currents(rho, U.root_system.symmetrizer)
    assert Counter(found) == keyed(case["character"])
    assert tuple(found) == rho.basis


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("case", [c for c in CASES if "character" in c], ids=lambda c: c["type"])
def test_the_twisted_currents_have_the_eigenvalues_of_the_reference_character(case):
    rho, point = rho_of(case["type"], twisted_mono(case["highest"]), 2), Rational(3, 7)
    assert Counter(rho.basis) == {twisted_mono(m): n for m, n in case["character"].items()}
    powers = TYPES[case["type"]][1] if len(rho._pieces) == 1 else []  # or it has no currents
    for i, d in enumerate(powers):
        diagonal = rho.phi(i + 1, point).diagonal()
        for monomial, found in zip(rho.basis, diagonal, strict=True):
            expected = 1
            for base, e in (factor.as_base_exp() for factor in sympy.Mul.make_args(monomial)):
                if base.func == Y(i + 1, 1).func:
                    c = base.args[0].subs(q, 2) * point**d
                    expected *= (2**d * (1 - c / 2**d) / (1 - c * 2**d)) ** e
            assert abs(complex(found - expected)) < 1e-9 * abs(complex(found))


def test_a_current_need_not_be_diagonal():
    phi = rho_of("A1", "1_0^2").phi(1, u)
    assert phi[1, 1] == phi[2, 2]
    assert phi[1, 2] != 0


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "highest", "value"),
    [
        ("C2", "2_0", None),
        ("A2", Y(1, a) * Y(2, I), 2),
        ("D4^(3)", "1_0", None),
        ("A2^(2)", "1_0", 3),
    ],
)
def test_every_damaged_matrix_fails(name, highest, value, monkeypatch):
    rho = rho_of(name, highest, value)
    assert rho.verify()
    for generator, node in product("efK", range(rho.cartan_matrix.rows)):
        original = getattr(rho, generator)
        for place, change in [(max(original(node).todok()), 1), ((0, len(rho.basis) - 2), q)]:
            damaged = original(node)
            damaged[place] += change
            with monkeypatch.context() as patch:
                table = {node: damaged}
                patch.setattr(rho, generator, lambda i, t=table, g=original: t.get(i) or g(i))
                assert not rho.verify(), (generator, node, place)
    assert rho.verify()  # changing a copy changed nothing


@pytest.mark.slow
@pytest.mark.parametrize("c", [a, -a * q**3, q**-7, sqrt(2), q ** sympy.Symbol("k"), a + 1])
def test_a_common_factor_of_the_parameters(c):
    V = QuantumAffineAlgebra("B2").simple_module("2_0^2")
    plain, moved = V.representation(), shift(V, c).representation()
    assert moved.basis == tuple(shift(m, c) for m in plain.basis)
    assert is_zero(moved.e(0) - c * plain.e(0))
    assert is_zero(moved.f(0) - plain.f(0) / c)
    assert is_zero(moved.x_minus(2, -2) - plain.x_minus(2, -2) / c**2)
    assert is_zero(moved.phi(2, u) - plain.phi(2, u).subs(u, c * u))
    assert moved.verify()


def test_a_huge_exponent_of_q():
    rho = rho_of("A1", f"1_{10**12}")
    assert rho.e(0)[1, 0] == q**10**12
    assert rho.verify()
    assert rho_of("A1", f"1_0 1_{10**12}").verify()
    with pytest.raises(TooLargeError, match="at a value of q"):
        rho_of("A1", f"1_{10**12}", 2)


@pytest.mark.parametrize(
    ("matrix", "name", "bourbaki"),
    [
        ([[2, -1], [-3, 2]], "G2", [2, 1]),
        ([[2, -1, -1], [-1, 2, 0], [-2, 0, 2]], "B3", [2, 1, 3]),
        ([[2, -1, -1], [-1, 2, 0], [-1, 0, 2]], "A3", [2, 1, 3]),
    ],
)
def test_renumbered_nodes(matrix, name, bourbaki):
    rho, standard = rho_of(matrix, f"{bourbaki.index(1) + 1}_0"), rho_of(name, "1_0")
    order = [0, *bourbaki]
    assert rho.verify()
    assert rho.cartan_matrix == standard.cartan_matrix.extract(order, order)
    for i, j in enumerate(order):
        assert is_zero(rho.e(i) * rho.f(i) - standard.e(j) * standard.f(j))


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "factors"),
    [("A1", ["1_0", "1_2 1_4", Y(1, a)]), ("C2", ["2_0", "1_3"]), ("A2^(2)", ["1_0", Y(1, b)])],
)
def test_a_product_comes_from_the_coproduct(name, factors):
    *first, last = map(QuantumAffineAlgebra(name).simple_module, factors)
    V = reduce(mul, first)
    whole, left, right = (M.representation() for M in (V * last, V, last))
    ones = [SparseMatrix(sympy.eye(len(rho.basis))) for rho in (left, right)]
    assert whole.basis == tuple(m * n for m in left.basis for n in right.basis)
    for i in range(whole.cartan_matrix.rows):
        assert is_zero(whole.e(i) - kron(left.e(i), ones[1]) - kron(left.K(i), right.e(i)))
        assert is_zero(whole.f(i) - kron(left.f(i), right.K(i).inv()) - kron(ones[0], right.f(i)))
        assert whole.K(i) == kron(left.K(i), right.K(i))
    assert whole.verify()
    assert whole.x_plus(1, 0) == whole.e(1)
    for call in (lambda: whole.x_plus(1, 1), lambda: whole.phi(1, u)):
        with pytest.raises(QCharError, match="come from the coproduct"):
            call()


def test_unrelated_parameters():
    U = QuantumAffineAlgebra("A2")
    V = U.simple_module(Y(1, a) * Y(1, a * q**2) * Y(2, b))
    rho = V.representation()
    assert rho.e(0) == (U.kr_module(1, 2, a) * U.kr_module(2, 1, b)).representation().e(0)
    assert sympy.Add(*rho.basis) == V.q_character()


def test_parameters_that_meet_at_the_value_of_q():
    V = QuantumAffineAlgebra("A1").simple_module(Y(1, 1) * Y(1, Rational(1, 4)))
    assert V.representation(3).verify()
    with pytest.raises(QCharError, match="unrelated for generic q, but not at q = 2"):
        V.representation(2)


def test_a_standard_module_says_how_to_write_the_product():
    with pytest.raises(QCharError, match=r'L\("2_3"\) \* L\("1_0"\) \* L\("1_0"\)$'):
        QuantumAffineAlgebra("A2").standard_module("1_0^2 2_3").representation()


def test_the_trivial_module():
    rho = rho_of("G2", "1")
    assert (rho.basis, rho.e(0).tolist(), rho.phi(1, u).tolist()) == ((1,), [[0]], [[1]])
    assert rho.verify()


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("name", ["B2", "A4^(2)", "D4^(3)"])
@pytest.mark.parametrize("value", [Fraction(-2, 3), "9/4", sqrt(2), 2 * I, sympy.Symbol("v") ** 2])
def test_a_value_of_q_agrees_with_the_symbol(name, value):
    rho, generic = rho_of(name, "1_3", value), rho_of(name, "1_3")
    for found, expected in [(rho.e(0), generic.e(0)), (rho.x_minus(1, 2), generic.x_minus(1, 2))]:
        difference = (found - expected.subs(q, rho.q)).subs("v", 3)
        assert all(abs(complex(x.evalf(30))) < 1e-20 for x in difference.values())
    assert rho.verify()


def test_the_users_own_q():
    own = sympy.Symbol("q", positive=True)
    rho = rho_of("A1", Y(1, own))
    assert (rho.q, rho.e(0)[1, 0], rho.K(1)[0, 0]) == (own, own, own)
    with pytest.raises(QCharError, match="two different symbols"):
        rho.phi(1, q)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "highest"), [("A2", "1_0^2 2_3"), ("G2", Y(2, a)), ("A2^(2)", "1_0^2")]
)
def test_entries_are_factored_and_in_sympys_own_form(name, highest):
    rho = rho_of(name, highest)
    found = [x for M in (rho.e(0), rho.f(0), rho.e(1), rho.phi(1, u)) for x in M.values()]
    assert any(len(x.atoms(sympy.Add)) > 2 for x in found)
    for entry in set(found):
        assert len(entry.args) <= 2 or entry == entry.func(*entry.args)
        assert all(sympy.Poly(part).is_irreducible for part in entry.atoms(sympy.Add))


def test_a_matrix_is_built_only_when_it_is_asked_for():
    rho = rho_of("E8", "2_0")  # of dimension 185,877
    assert "starts" not in vars(rho._factors[0])
    rho = rho_of("G2", "1_0")
    rho.e(1)
    assert rho._factors[0].chevalley.cache_info().currsize == 1


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("value", "message"),
    [
        (0, "neither 0 nor"),
        (sympy.sin(a) ** 2 + sympy.cos(a) ** 2, "root of unity"),
        *((root, "root of unity") for root in (1, -1, I, (sqrt(3) * I - 1) / 2)),
        (sympy.exp(2 * sympy.pi * I / 1001), "root of unity"),
        ((sympy.cos(sympy.pi / 9) + I * sympy.sin(sympy.pi / 9)) ** 2, "root of unity"),
        (-sympy.cos(sympy.pi / 10**9) - I * sympy.sin(sympy.pi / 10**9), "root of unity"),
        (((1 + I) / sqrt(2)) ** Rational(1, 101), "root of unity"),
        (sympy.CRootOf(sympy.cyclotomic_poly(7, a), 3), "root of unity"),
        *((inexact, "floating-point") for inexact in (2.0, sympy.Float(2) * q, 1j)),
        *((other, "finite") for other in (sympy.oo, True, Y(1, 1))),
    ],
)
def test_bad_values_of_q(value, message):
    with pytest.raises(QCharError, match=message):
        rho_of("A1", "1_0", value)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda rho: rho.e(3), "no node 3; its nodes are 1 to 2, and the affine node is 0"),
        (lambda rho: rho.K(-1), "no node -1"),
        (lambda rho: rho.f(1.0), "must be an integer"),
        (lambda rho: rho.x_plus(0, 1), "the affine node 0 has only e, f and K"),
        (lambda rho: rho.x_minus(1, 0.5), "r must be an integer"),
        (lambda rho: rho.x_minus(1, 10**9), "above the limit of 1,000"),
        (lambda rho: rho.phi(1, 1 / q), "has a pole at u = 1/q"),
        (lambda rho: rho.phi(1, 0.5), "floating-point"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(QCharError, match=message):
        call(rho_of("A2", "1_0"))


def test_a_module_that_is_too_large_is_refused_by_its_dimension():
    with pytest.raises(TooLargeError, match="dimension at least 6,899,079,264"):
        rho_of("E8", "4_0")
    L = QuantumAffineAlgebra("C3", memory_limit=4_000_000).simple_module
    with pytest.raises(TooLargeError, match="dimension 896, "):
        L(COUNTEREXAMPLE).representation()
    with pytest.raises(TooLargeError, match="dimension at least 7,776, "):
        (L("1_0") ** 5).representation()


@pytest.mark.slow
def test_the_budget_holds_while_building():
    rho = QuantumAffineAlgebra("A1", memory_limit=400_000).simple_module("1_0^6").representation()
    with pytest.raises(TooLargeError, match="budget of 400,000 bytes"):
        rho.e(0)


def test_a_high_mode_keeps_to_the_budget():
    rho = QuantumAffineAlgebra("A1", memory_limit=10**7).simple_module("1_0 1_400").representation()
    assert rho.x_plus(1, 5).todok()
    with pytest.raises(TooLargeError, match="budget"):
        rho.x_plus(1, 1000)


def test_pickles_and_names():
    rho = rho_of("A4^(2)", "1_0", 2)
    copy = pickle.loads(pickle.dumps(rho))
    assert isinstance(copy, Representation)
    assert (copy.e(0), repr(copy)) == (
        rho.e(0),
        "<representation of L(Y_1(1)) of A4^(2) at q = 2, over B2>",
    )


def test_results_do_not_depend_on_sympys_switch():
    with sympy.evaluate(False):
        rho = rho_of("A2", "1_0^2")
        found = rho.e(0), rho.phi(1, u), rho.verify()
    plain = rho_of("A2", "1_0^2")
    assert found == (plain.e(0), plain.phi(1, u), True)


def test_the_missing_monomial_of_the_paper_is_a_vector():
    rho = rho_of("C3", COUNTEREXAMPLE, 2)
    place = rho.basis.index(mono("2_-1 2_1"))
    assert [bool(rho.e(i)[:, place].values()) for i in (1, 2, 3)] == [True, False, False]


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    "value",
    [
        sympy.CRootOf(a**3 + a + 1, 1),
        (3 + 4 * I) / 5,
        sympy.exp(I),
        sympy.CRootOf(a**4 - a**3 - a**2 - a + 1, 2),  # an algebraic integer on the unit circle
        1 + sqrt(2) / 10**6,
    ],
)
def test_values_of_q_that_are_no_roots_of_unity(value):
    rho = rho_of("A1", "1_0 1_2", value)
    assert rho.verify()
    number = complex(value.evalf(10))
    found = complex((rho.f(1) * rho.e(1))[1, 1].evalf(10))
    assert found == pytest.approx(number + 1 / number)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["A2", "A2^(2)", "D4^(3)"])
def test_a_complex_root_of_a_polynomial_is_a_value_of_q(name):
    root, V = sympy.CRootOf(a**3 + a + 1, 1), QuantumAffineAlgebra(name).fundamental_module(1)
    assert V.representation(root).verify()
    with pytest.raises(QCharError, match="pole of order 1"):
        V.r_matrix(V, -1 - 1 / root, root)  # which is q**2


@pytest.mark.parametrize(("highest", "value"), [("1_0^12", None), ("1_0^7", None), ("1_0^9", 2)])
def test_a_module_with_large_spaces_gets_advice_at_once(highest, value):
    with pytest.warns(UserWarning, match="minutes to days.*prime_factors") as caught:
        rho = rho_of("A1", highest, value)
    assert ("a rational q" in str(caught[0].message)) == (value is None)
    assert "starts" not in vars(rho._factors[0])


def test_a_large_module_with_small_spaces_gets_none():
    with warnings.catch_warnings(action="error"):
        rho_of("A1", "1_0^7", 2), rho_of("C3", COUNTEREXAMPLE), rho_of("E8", "1_0")
        (QuantumAffineAlgebra("A1").fundamental_module(1) ** 12).representation()


def test_the_bar_is_kept_up_within_one_large_space(monkeypatch):
    """The second space has 8 vectors, and the third has 28."""
    calls = Counter()

    def reach(bar, done):
        calls[done] += 1
        if done > 9:
            raise KeyboardInterrupt

    rho = rho_of("A1", "1_0^8", 2)
    monkeypatch.setattr(Progress, "reach", reach)
    with pytest.raises(KeyboardInterrupt):
        rho.e(1)
    assert calls[9] > 10
