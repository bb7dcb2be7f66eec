"""After Y -> exp(omega): ordinary characters, and weights as sums of symbols."""

import pickle

import pytest
import sympy

from qchar_sym import Psi, QCharError, QuantumAffineAlgebra, Y, latex, q
from tests.helpers.support import COUNTEREXAMPLE, REFERENCE, weights
from tests.helpers.twisted import TYPES

A1, A2, C3 = map(QuantumAffineAlgebra, ["A1", "A2", "C3"])
w1, w2, w3 = C3.omega


@pytest.mark.parametrize(
    "weight",
    [
        w1 + w3,
        sympy.Add(w3, w1, evaluate=False),
        sympy.Symbol("omega_1", real=True) + w3,
        "omega_1 + omega_3",
        r"$\varpi_{1}+\varpi_3$",
        "2\u03c9_1 + \u03c9_3 \u2212 \u03c9_1",
        "alpha_1 + 2 alpha_2 + alpha_3 + omega_1 - omega_2 + 1*omega_3",
        sympy.ImmutableMatrix([1, 0, 1]),
    ],
    ids=str,
)
def test_a_weight_in_symbols_is_its_tuple(weight):
    V, roots = C3.simple_module(COUNTEREXAMPLE), C3.root_system
    assert V.weight_multiplicity(weight) == 10
    assert roots.dimension(weight) == 70
    assert roots.character(weight) == roots.character((1, 0, 1))
    assert C3.minimal_affinization(weight) == C3.minimal_affinization((1, 0, 1))


def test_a_chain_takes_a_weight_in_symbols():
    chain = A2.fundamental_module(1).spin_chain(2, q=2)
    assert chain.states(w2) == chain.states((0, 1)) != chain.states(2 * w1)
    assert chain.hamiltonian(weight=w2) == chain.hamiltonian(weight=(0, 1))


def test_the_weight_zero():
    V = C3.simple_module(COUNTEREXAMPLE)
    assert V.weight_multiplicity(w1 - w1) == 40


def test_a_table_by_weights_takes_one_in_symbols():
    V = C3.simple_module(COUNTEREXAMPLE)
    table = pickle.loads(pickle.dumps(V.weight_multiplicities()))
    assert (table[w1 + w3], table.get(w1 + w3), table[w1 - w1]) == (10, 10, 40)
    assert (w1 + w3 in table, w1 in table, table.get(w1, 0)) == (True, False, 0)
    assert V.decompose()[2 * w2] == 1
    assert sympy.Symbol("x") not in table
    with pytest.raises(KeyError):
        V.decompose()[w3]


@pytest.mark.parametrize(
    ("weight", "cause"),
    [
        (w1 / 2, "is no weight"),
        (w1 * w2, "is no weight"),
        (w1 + 1, "is no weight"),
        (sympy.Symbol("x"), "is no weight"),
        (sympy.Symbol("omega_4"), "no node 4"),
        (w1 - w2, "not a dominant weight"),
        ("omega_1 omega_2", "is no weight"),
        ("omega_1 + __import__('os')", "is no weight"),
        ("omega_0", "is no weight"),
    ],
    ids=str,
)
def test_what_is_no_weight(weight, cause):
    with pytest.raises(QCharError, match=cause):
        C3.root_system.dimension(weight)


def test_the_reduction_of_the_counterexample():
    (case,) = (c for c in REFERENCE["simple"] if c["highest"] == COUNTEREXAMPLE)
    chi = C3.q_character(COUNTEREXAMPLE)
    reduced = chi.subs(C3.reduction)
    assert reduced == C3.character(chi) == C3.character(reduced)
    assert reduced.subs(dict.fromkeys(C3.omega, 0)) == C3.dimension(reduced) == 896
    assert C3.decompose(reduced) == weights(case["decomposition"])
    assert C3.decompose(chi.subs(*next(iter(C3.reduction.items())))) == C3.decompose(reduced)
    assert C3.weight_multiplicities(reduced)[1, 0, 1] == 10


@pytest.mark.parametrize("name", [*TYPES, "A2^(2)*", "A4^(2)*", "G2", "B3"])
def test_a_reduced_character_has_the_components_of_its_module(name):
    U = QuantumAffineAlgebra(name)
    V = U.fundamental_module(U.rank, sympy.Symbol("a"))
    reduced = V.q_character().subs(U.reduction)
    assert reduced == sum(n * U.root_system.character(w) for w, n in V.decompose().items())
    for given in (reduced, latex(reduced)):
        assert U.decompose(given) == V.decompose()
        assert sympy.expand(U.factor(given)) == reduced


def test_the_spin_weight_of_b_is_no_weight_of_a_monomial():
    U = QuantumAffineAlgebra("A4^(2)*")
    assert U.decompose(U.root_system.character((0, 1)) ** 2) == {(0, 2): 1, (1, 0): 1, (0, 0): 1}


@pytest.mark.parametrize(
    "regrouped",
    [
        lambda x: x,
        sympy.expand,
        lambda x: sympy.powsimp(sympy.expand(x)),
        sympy.factor,
        sympy.together,
        sympy.cancel,
        lambda x: sympy.simplify(sympy.expand(x)),
        lambda x: sympy.expand(x).rewrite(sympy.cosh),
        latex,
        str,
    ],
)
@pytest.mark.parametrize(
    ("U", "factors", "components"),
    [
        (A1, [(1,), (2,)], {(3,): 1, (1,): 1}),
        (A2, [(1, 0), (0, 1)], {(1, 1): 1, (0, 0): 1}),
        (A2, [(1, 0)] * 3, {(3, 0): 1, (1, 1): 2, (0, 0): 1}),
    ],
    ids=str,
)
def test_a_product_of_characters_however_it_is_grouped(U, factors, components, regrouped):
    product = sympy.Mul(*map(U.root_system.character, factors))
    given = regrouped(product)
    assert U.decompose(given) == components
    assert U.dimension(given) == product.subs(dict.fromkeys(U.omega, 0))
    assert U.character(given) == sympy.expand(product) == sympy.expand(U.factor(given))


@pytest.mark.parametrize("name", ["A1", "A2", "A3", "B2", "B3", "C3", "D4", "G2", "A4^(2)*"])
def test_the_factors_are_those_of_the_polynomial_in_the_fundamental_characters(name):
    U, (x, y) = QuantumAffineAlgebra(name), sympy.symbols("x y")
    fundamental = {x: U.root_system.character(U.omega[0]), y: U.root_system.character(U.omega[-1])}
    for polynomial in (-6 * x**2 * y, x**2 - 4, x * (2 * x * y - 1), 1 - y**3, x**2 + x * y + y):
        content, factors = sympy.factor_list(polynomial.subs(y, x) if U.rank == 1 else polynomial)
        expected = sympy.Mul(*(U.character(f.subs(fundamental)) ** n for f, n in factors))
        found = U.factor(U.character(polynomial.subs(fundamental)))
        assert found.as_coeff_Mul() == (content, expected)


def test_the_square_of_the_weyl_denominator_does_not_split():
    roots = (2 * w1 - w2, 2 * w2 - w1, w1 + w2)
    square = A2.character(sympy.Mul(*(2 - sympy.exp(x) - sympy.exp(-x) for x in roots)))
    assert A2.factor(square**2) == (-square) ** 2


def test_the_factors_keep_the_symbols_of_the_user():
    own = sympy.Symbol("omega_1", real=True)
    assert A1.factor(4 * sympy.cosh(own) ** 2) == (sympy.exp(own) + sympy.exp(-own)) ** 2


@pytest.mark.parametrize("method", ["dimension", "weight_multiplicities", "decompose", "factor"])
@pytest.mark.parametrize(
    ("expr", "cause"),
    [
        (sympy.exp(w1) + sympy.exp(-w2), r"the weights \(1, 0\) and \(-1, 1\) differ"),
        ("exp(omega_1)", "not Weyl invariant"),
        (sympy.exp(w3), "no node 3"),
        (sympy.exp(w1 / 2), "is no weight"),
        (sympy.cosh(w1), "neither an integer"),
        (2 / sympy.cosh(w1), "neither an integer"),
        (1 / (1 + sympy.exp(w1)), "only a monomial can stand in a denominator"),
        (Psi(1, 1) / Psi(1, q), "category O"),
        (r"\Psi_{1,a} e^{\omega_1}", "category O"),
    ],
    ids=str,
)
def test_what_is_no_ordinary_character(method, expr, cause):
    with pytest.raises(QCharError, match=cause):
        getattr(A2, method)(expr)


def test_a_half_reduced_character_is_not_factored():
    with pytest.raises(QCharError, match="both variables Y and exponentials"):
        A1.factor(Y(1, 1) + sympy.exp(-w1))


def test_a_method_that_needs_the_parameters_says_that_they_are_lost():
    for method in (A1.composition_factors, A1.exponents, A1.to_a, A1.qt_product):
        with pytest.raises(QCharError, match="has lost its spectral parameters"):
            method(sympy.exp(w1))


def test_a_name_on_the_wrong_object_says_where_it_is():
    with pytest.raises(AttributeError, match=r"try root_system\.weyl_orbit"):
        A1.weyl_orbit(w1)
    with pytest.raises(AttributeError, match=r"try U\.restrict\(V, nodes\)"):
        A1.simple_module("1_0").restrict(1)
