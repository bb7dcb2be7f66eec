"""What all algebras share, and what all modules share."""

import copy
import pickle

import pytest
import sympy

from qchar_sym import (
    ConjectureWarning,
    Psi,
    QCharError,
    QuantumAffineAlgebra,
    QuantumAffinization,
    Y,
    q,
    shift,
)
from tests.helpers.support import mono, total

KINDS = {
    "untwisted": lambda: QuantumAffineAlgebra("B2"),
    "twisted": lambda: QuantumAffineAlgebra("A4^(2)"),
    "toroidal": lambda: QuantumAffinization("A2^(1)"),
    "hyperbolic": lambda: QuantumAffinization([[2, -3], [-3, 2]]),
}


@pytest.fixture(params=KINDS)
def U(request):
    return KINDS[request.param]()


def test_every_algebra_has_a_rank_and_nodes():
    found = {name: (U.rank, U.nodes) for name, make in KINDS.items() for U in [make()]}
    assert found == dict.fromkeys(KINDS, (2, (1, 2))) | {"toroidal": (3, (0, 1, 2))}
    assert QuantumAffineAlgebra("A2") != QuantumAffinization("A2")


def test_the_nodes_number_the_variables_and_the_rows(U):
    assert [generator(q) for generator in U.gens()] == [Y(i, q) for i in U.nodes]
    assert U.cartan_matrix.shape == (U.rank, U.rank)


def test_a_module_has_the_very_algebra_that_made_it(U):
    V = U.fundamental_module(1)
    for made in (V, V * V, V**3, shift(V, q), V + V, 2 * V - V * V, copy.copy(V)):
        assert made.algebra is U
    assert (V * copy.deepcopy(V)).algebra is U


def test_copies_of_an_algebra_have_their_own_modules(U):
    V = U.fundamental_module(1)
    for other in (copy.copy(U), copy.deepcopy(U), pickle.loads(pickle.dumps(U))):
        assert other.fundamental_module(1).algebra is other
    assert V.algebra is U
    for pair in (copy.deepcopy((V, U)), pickle.loads(pickle.dumps((V, U)))):
        assert pair[0].algebra is pair[1]
    alone = pickle.loads(pickle.dumps(V))
    assert alone.algebra is alone.algebra
    assert (type(alone.algebra), alone.algebra.fundamental_module(1)) == (type(U), V)


# One module of B2 in the three ways, and what turns a sum in the Y into the variables of each.
B2, HIGHEST = QuantumAffineAlgebra("B2"), "1_0 2_5 2_1"
WAYS = {
    "finite": (B2.simple_module, B2.monomial),
    "category O": (B2.category_o_module, B2.to_psi),
    "affinization": (QuantumAffinization("B2").simple_module, B2.monomial),
}
each_way = pytest.mark.parametrize(("L", "written"), WAYS.values(), ids=WAYS)


def exponents(monomial):
    """The node and the exponent of q of each Y in a monomial."""
    return [
        (int(y.func.__name__[2:]), sympy.degree(y.args[0] * q**9, q) - 9)
        for y in monomial.atoms(sympy.Function)
    ]


def cut_by_hand(chi, top, depth, ceilings=(99, 99)):
    def height(term):
        (weight,) = B2.weight_multiplicities(2 * term)
        return sum(B2.cartan_matrix.inv() * sympy.Matrix(weight))

    return sympy.Add(
        *(
            term
            for term in chi.args
            if height(mono(top)) - height(term) <= depth
            and all(k <= ceilings[i - 1] for i, k in exponents(term))
        )
    )


@each_way
@pytest.mark.parametrize(("depth", "truncate"), [(2, None), (None, 7), (3, (4, 9)), (0, 5)])
def test_a_depth_and_a_truncation_by_keyword(L, written, depth, truncate):
    V, whole = L(HIGHEST), B2.q_character(HIGHEST)
    ceilings = truncate if isinstance(truncate, tuple) else (truncate or 99,) * 2
    expected = cut_by_hand(whole, HIGHEST, 99 if depth is None else depth, ceilings)
    assert expected != whole
    assert V.q_character(depth=depth, truncate=truncate) == written(expected)
    normalized = V.normalized_q_character(depth=depth, truncate=truncate)
    assert B2.monomial(mono(HIGHEST) * normalized) == expected
    assert (V.highest_weight, V.highest_monomial) == ((1, 2), written(HIGHEST))
    assert V.justify("q_character", depth=depth, truncate=truncate).status == "theorem"
    with pytest.raises(QCharError, match="would cut the highest monomial"):
        V.q_character(truncate=4)


@each_way
def test_weights_and_composition_factors_to_a_depth(L, written):
    P, top = L("1_0") * L("1_4"), "1_0 1_4"
    alphas = B2.cartan_matrix.T * sympy.Matrix(B2.omega)
    found = P.character(depth=2).subs(zip(sympy.symbols("alpha_1:3"), alphas, strict=True))
    whole = B2.monomial(B2.q_character("1_0") * B2.q_character("1_4"))
    assert found.expand() == B2.character(cut_by_hand(whole, top, 2))
    first, both = (P.composition_factors(depth=depth) for depth in (0, 1))
    assert (first, first.depth) == ({written(top): 1}, 0)
    assert both == {written(top): 1, written("2_1 2_3"): 1}


def test_the_other_methods_of_a_finite_module_take_a_depth():
    V = B2.simple_module("1_0^2 1_4")
    top = cut_by_hand(V.q_character(), "1_0^2 1_4", 1)
    assert sympy.Add(*(m * n for m, n in V.terms(depth=1))) == top
    assert V.dominant_monomials(depth=1) == B2.dominant_monomials(top)
    assert V.dominant_monomials(depth=0) == {V.highest_monomial: 1} != V.dominant_monomials()
    assert V.weight_multiplicities(depth=1) == B2.weight_multiplicities(top)
    deformed = V.qt_character(depth=1)
    assert deformed.subs("t", 1) == top
    assert set(deformed.args) < set(V.qt_character().args)


@each_way
@pytest.mark.parametrize("depth", [0, 1, 2, 3, 20])
def test_the_depth_of_a_sum_counts_from_its_highest_top(L, written, depth):
    lower, higher = "2_1 2_3", "1_0 1_4"
    whole = 3 * B2.q_character(lower) - B2.q_character(higher)
    found = (3 * L(lower) - L(higher)).q_character(depth=depth)
    assert found == written(cut_by_hand(whole, higher, depth))


def test_a_top_that_lies_half_a_step_down_is_not_at_the_depth_zero():
    L = QuantumAffineAlgebra("A1").simple_module
    assert (L("1_0") + 1).q_character(depth=0) == mono("1_0")
    assert (L("1_0") - L("1_0")).q_character(depth=2) == 0
    assert (L("1_0 1_2") + L("1_0")).q_character(depth=1) == total("1_0 1_2", "1_0 1_4^-1", "1_0")


def test_the_highest_weights_of_infinite_modules():
    assert B2.category_o_module(Y(1, 1) ** -2 * Psi(2, q)).highest_weight == (-2, 0)
    assert QuantumAffinization("A2^(1)").kr_module(0, 3).highest_weight == (3, 0, 0)


def test_the_algebra_passes_the_method_of_composition_factors_on(unproved):
    U = QuantumAffineAlgebra("G2")
    P = U.simple_module("1_0 1_2") * U.simple_module("1_8 1_10")
    with pytest.warns(ConjectureWarning):
        expected = U.composition_factors(P, "character")
    assert U.composition_factors(P, method="construction") == expected
    assert B2.composition_factors(B2.q_character("1_0"), "character") == {mono("1_0"): 1}
    for given, method in ((P, "banana"), (U.q_character("1_0"), "cluster")):
        with pytest.raises(QCharError, match="method is one of"):
            U.composition_factors(given, method)
