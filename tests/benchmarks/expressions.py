"""The work on expressions. Each size of one operation has about ten times the terms of the last."""

import sympy

from qchar_sym import QuantumAffineAlgebra

COUNTEREXAMPLE = "1_4 2_1 3_-2"
OPERATIONS = {
    "screening": lambda U, V, chi: [U.screening(i, chi) for i in U.nodes],
    "restrict": lambda U, V, chi: U.restrict(chi, U.nodes[:-1]),
    "braid_action": lambda U, V, chi: U.braid_action(U.root_system.longest_word, chi),
    "decompose": lambda U, V, chi: U.decompose(chi),
    "subs": lambda U, V, chi: chi.subs(U.reduction),
    "extremal_monomials": lambda U, V, chi: V.extremal_monomials(),
    "nodes": lambda U, V, chi: U.q_character(V.highest_monomial, nodes=U.nodes[1:]),
    "lambda_invariant": lambda U, V, chi: V.lambda_invariant(V.dual()),
    "qt_product": lambda U, V, chi: U.qt_product(chi, "1_0"),
    "exponents": lambda U, V, chi: list(map(U.exponents, chi.args)),
}


def prepared(name, highest):
    """The algebra is a new one, so that it has cached nothing."""
    chi = QuantumAffineAlgebra(name, progress=False).q_character(highest)
    U = QuantumAffineAlgebra(name, progress=False)
    return U, U.simple_module(highest), chi


def operation(name, highest, which):
    U, V, chi = prepared(name, highest)
    yield
    OPERATIONS[which](U, V, chi)
    yield f"{len(chi.args):,} terms"


def reduced(name, highest, method):
    U, _, chi = prepared(name, highest)
    character = U.character(chi)
    yield
    getattr(U, method)(character)
    yield f"{len(character.args):,} weights"


def from_the_a(name, highest):
    U, V, _ = prepared(name, highest)
    normalized = V.normalized_q_character()
    yield
    yield f"{len(U.to_y(normalized).args):,} terms"


def to_the_a(name, highest):
    U, V, chi = prepared(name, highest)
    ratio = sympy.Mul(chi, 1 / V.highest_monomial)
    yield
    yield f"{len(U.to_a(ratio).args):,} terms"


def qt_product(name, left, right):
    U = QuantumAffineAlgebra(name, progress=False)
    x, y = (U.simple_module(m).qt_character() for m in (left, right))
    yield
    yield f"{len(x.args) * len(y.args):,} pairs, {len(U.qt_product(x, y).args):,} terms"


def qt_factors(name, highest):
    U = QuantumAffineAlgebra(name, progress=False)
    standard = U.standard_module(highest).qt_character()
    U = QuantumAffineAlgebra(name, progress=False)
    yield
    yield f"{len(standard.args):,} terms, {len(U.composition_factors(standard))} factors"


def invariant(name, left, right, method):
    yield
    L = QuantumAffineAlgebra(name, progress=False).simple_module
    yield getattr(L(left), method)(L(right))


SIZES = [("E6", "4_0"), ("E7", "5_0"), ("E7", "4_0")]
GROUPS = {
    "expressions": [
        *((operation, "C3", COUNTEREXAMPLE, which) for which in OPERATIONS),
        *((reduced, "C3", COUNTEREXAMPLE, method) for method in ("decompose", "factor")),
        *((case, "C3", COUNTEREXAMPLE) for case in (from_the_a, to_the_a, qt_factors)),
        *((operation, *V, "decompose") for V in SIZES),
        *((reduced, *V, "decompose") for V in SIZES),
        *((operation, *V, x) for x in ("screening", "restrict", "braid_action") for V in SIZES),
        *((case, *V) for case in (from_the_a, to_the_a) for V in SIZES[:2]),
        (qt_product, "E6", "1_0", "3_1"),
        (qt_product, "E6", "3_0", "3_2"),
        (qt_product, "E6", "3_0", "4_1"),
        *((invariant, "E8", "4_0", "4_10", x) for x in ("lambda_invariant", "lambda_infinity")),
    ]
}
