"""After Y -> exp(omega): ordinary characters, and weights as sums of symbols."""

import pickle

import pytest
import sympy

from qchar_sym import QCharError, QuantumAffineAlgebra
from tests.helpers.support import COUNTEREXAMPLE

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
    assert V.weight_multiplicity(w1 - w1) == V.weight_multiplicity(0) == 40


def test_a_table_by_weights_takes_one_in_symbols():
    V = C3.simple_module(COUNTEREXAMPLE)
    weights = pickle.loads(pickle.dumps(V.weight_multiplicities()))
    assert (weights[w1 + w3], weights.get(w1 + w3), weights[w1 - w1]) == (10, 10, 40)
    assert (w1 + w3 in weights, w1 in weights, weights.get(w1, 0)) == (True, False, 0)
    assert V.decompose()[2 * w2] == 1
    assert sympy.Symbol("x") not in weights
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
