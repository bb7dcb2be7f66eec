"""Every kind of result survives copy, deepcopy and pickle, with its value and its looks."""

import copy
import pickle
from functools import cache

import pytest
import sympy

from qchar_sym import Psi, QuantumAffineAlgebra, QuantumAffinization, latex, q, shift
from qchar_sym.mixins.by_value import ByValue
from tests.helpers.results import results

t, u, v, w = sympy.symbols("t u v w")
A1, A2 = QuantumAffineAlgebra("A1"), QuantumAffineAlgebra("A2")
V, W = A1.kr_module(1, 1), A1.kr_module(1, 2)
WAYS = {
    "copy": copy.copy,
    "deepcopy": copy.deepcopy,
    "pickle": lambda value: pickle.loads(pickle.dumps(value)),
    "method": lambda value: value.copy() if isinstance(value, dict | list) else value,
}


def of_chains():
    """Each kind of value for q, for the twist and for the roots."""
    values = [None, 2, sympy.Rational(1, 3), 1.5, sympy.exp(2 * sympy.pi * sympy.I / 5)]
    for value, twist in zip(values * 2, [t] * 5 + [3, 0.5j, -1, 2, None], strict=True):
        chain = V.spin_chain(2, q=value, twist=twist and (twist,))
        yield from (chain, chain.hamiltonian(), chain.transfer_matrix(W, u))
        yield from (chain.transfer_matrix(V, 7), W.r_matrix(V, q=value, orthonormal=True).matrix())
        yield V.spin_chain(13, q=value, twist=(t,)).transfer_matrix(V, u, (13,))
        for roots in ([v, w], [2.5, 3.5], [5, 7]):
            yield from (chain.bethe_equations({1: roots}), chain.energy({1: roots}))
            yield chain.eigenvalue(V, u, {1: roots})
            long = V.spin_chain(sympy.Symbol("L"), q=value)
            yield from (long.bethe_equations({1: roots}), long.eigenvalue(V, u, {1: roots}))
    yield V.spin_chain(4, q=2).bethe_equations({1: [-1]})  # which holds


@cache
def samples():
    M, twisted = A1.prefundamental_module(1, 1, -1), QuantumAffineAlgebra("A2^(2)").kr_module(1, 1)
    more = [M, M.q_character(2), (M * A1.category_o_module(Psi(1, 1))).composition_factors(4)]
    more += [twisted.decompose(), twisted.r_matrix().blocks(), A2.kazhdan_lusztig("1_0 1_2")]
    more += [QuantumAffinization("A2^(1)").kr_module(0, 1), W.representation(3).phi(1, u)]
    more += [V.justification.grounds[0].papers, A2.frenkel_mukhin("1_0^2 2_3", True)]
    return results() | dict(enumerate([*more, *of_chains()]))


def attributes(value):
    own = getattr(value, "__dict__", {}) if isinstance(value, dict | str) else {}
    return {name: x for name, x in own.items() if not name.startswith("_")}


@pytest.mark.parametrize("way", WAYS)
def test_a_copy_is_the_same_result(way):
    assert len(samples()) > 300
    for key, value in samples().items():
        other = WAYS[way](value)
        assert type(other) is type(value), key
        assert other == value, key
        assert attributes(other) == attributes(value), key
        assert repr(other) == repr(value), key
        if hasattr(value, "_tex"):
            assert latex(other) == latex(value), key
        if isinstance(value, ByValue):
            assert hash(other) == hash(value), key


def test_what_a_user_adds_to_bethe_equations_is_copied_too():
    equations = V.spin_chain(4, q=1.5).bethe_equations({1: [2.0, 3.0]})
    equations.insert(1, (v, w))
    assert copy.deepcopy(equations) == equations


def test_different_results_are_unequal():
    run, traced = (A2.frenkel_mukhin("1_0^2 2_3", x) for x in (False, True))
    different = [
        *(run, traced, A2.frenkel_mukhin("1_0"), *run.steps[:2], run.graph(), traced.graph()),
        *(V.graph(), W.graph(), W.graph(depth=1), V.certificate(), W.certificate()),
        *(A2.diagram((1,)), A2.diagram((2,)), A2.diagram((1,), a=q), *A2.diagram((1,)).tableaux()),
        *(A2.t_system(1, 1), A2.t_system(2, 1), A2.t_system(1, 2), A2.t_system(1, 1, q)),
        *(V.representation(), V.representation(2), V.representation(orthonormal=True)),
        *((V * W).representation(), (W * V).representation(), shift(V, u).representation()),
        *(V.r_matrix(), V.r_matrix(W), W.r_matrix(V), V.r_matrix(z=3), V.r_matrix(q=3)),
        *(V.spin_chain(2), V.spin_chain(3), V.spin_chain(2, q=2), V.spin_chain(2, twist=(t,))),
        *(W.spin_chain(2), A2.kr_module(1, 1).spin_chain(2), V.r_matrix(orthonormal=True)),
    ]
    assert [different.count(value) for value in different] == [1] * len(different)
