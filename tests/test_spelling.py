"""A name that is guessed wrongly stays an error, and the error names the right one."""

import copy
import pickle

import pytest

from qchar_sym import QCharError, QuantumAffineAlgebra, QuantumAffinization
from qchar_sym.modules import SimpleModule

U = QuantumAffineAlgebra("A2")
V = U.simple_module("1_0")
OBJECTS = {
    "U": lambda: U,
    "V": lambda: V,
    "sum": lambda: V + 1,
    "rho": V.representation,
    "R": V.r_matrix,
    "chain": lambda: V.spin_chain(2),
    "infinite": lambda: U.prefundamental_module(1, 1, -1),
    "toroidal": lambda: QuantumAffinization("A2^(1)"),
    "seed": lambda: U.seed(0, 2),
    "run": lambda: U.frenkel_mukhin("1_0"),
    "grounds": lambda: V.justification,
}


@pytest.mark.parametrize(
    ("owner", "guess", "advice"),
    [
        ("V", "dim", "dimension"),
        ("V", "shift", "the function shift(V, a)"),
        ("V", "real", "is_real"),
        ("V", "prime", "is_prime"),
        ("V", "Rmatrix", "r_matrix"),
        ("V", "qchar", "q_character or normalized_q_character"),
        ("V", "normalised_q_character", "normalized_q_character"),
        ("V", "is_irreducible", "is_simple"),
        ("sum", "dim", "dimension"),
        ("sum", "shift", "the function shift(V, a)"),
        ("U", "kirillov_reshetikhin", "kr_module"),
        ("U", "KirillovReshetikhinModule", "kr_module"),
        ("rho", "dimension", "len(rho.weights), or dimension() on the module"),
        ("rho", "E", "e"),
        ("R", "block", "blocks"),
        ("chain", "Hamiltonian", "hamiltonian"),
        ("infinite", "shift", "the function shift(V, a)"),
        ("infinite", "is_finite_dimensional", "is_finite"),
        ("toroidal", "kirillov_reshetikhin", "kr_module"),
        ("seed", "mutat", "mutate"),
        ("run", "failure", "failures"),
        ("grounds", "BibTeX", "bibtex"),
    ],
)
def test_the_error_names_the_right_spelling(owner, guess, advice):
    with pytest.raises(AttributeError) as error:
        getattr(OBJECTS[owner](), guess)
    assert str(error.value).endswith(f"has no attribute {guess!r}; try {advice}")


@pytest.mark.parametrize("owner", OBJECTS)
def test_a_name_that_resembles_none_gets_no_advice(owner):
    value = OBJECTS[owner]()
    for name in ("banana", "_verify", "__array_interface__"):
        with pytest.raises(AttributeError, match=f"has no attribute '{name}'$"):
            getattr(value, name)
    assert type(copy.copy(value)) is type(pickle.loads(pickle.dumps(value))) is type(value)


def test_a_fault_inside_a_property_is_not_taken_for_a_misspelling(monkeypatch):
    monkeypatch.setattr(SimpleModule, "highest_weight", property(lambda _: None.inner))
    with pytest.raises(AttributeError, match="'NoneType' object has no attribute 'inner'"):
        _ = V.highest_weight


@pytest.mark.parametrize(
    ("guess", "advice"),
    [
        ("real", "try 'is_real'$"),
        ("dim", "try 'dimension'$"),
        ("is_real()", "try 'is_real'$"),
        ("highest_weight", "here these are .*'q_character', "),
        ("banana", "here these are .*'q_character', "),
    ],
)
def test_justify_names_the_right_spelling(guess, advice):
    with pytest.raises(QCharError, match=advice):
        V.justify(guess)


def test_a_depth_in_the_place_of_the_method():
    """It is the first argument for a module of category O, and here it is not."""
    for action in (lambda: V.q_character(3), lambda: U.q_character("1_0", 3)):
        with pytest.raises(QCharError, match="write depth=3"):
            action()
