"""The cases of `run` on characters to a depth, each beside the construction alone."""

from qchar_sym import QuantumAffineAlgebra, QuantumAffinization, TooLargeError
from qchar_sym.engine.construction.graded import GradedModel, column_of, orders_of
from qchar_sym.engine.construction.row_reduction import dimensions
from qchar_sym.engine.construction.spaces import Packing
from qchar_sym.engine.series.families import PSI, part_in

D4 = "1_2 1_10 1_16 2_7 2_11 2_13 3_6 3_8 3_14 3_16 4_6^2"


def module(name, highest):
    if name.endswith("^(1)"):
        return QuantumAffinization(name, progress=False).simple_module(highest)
    U = QuantumAffineAlgebra(name, progress=False)
    return U.category_o_module(highest) if "Psi" in highest else U.simple_module(highest)


def normalized(name, highest, depth):
    yield
    yield f"{len(module(name, highest).normalized_q_character(depth).args):,} monomials"


def q_character(name, highest, depth):
    yield
    yield f"{len(module(name, highest).q_character(depth=depth).args):,} monomials"


def construction(name, highest, depth):
    """The dimensions of all spaces of the graded model, with no SymPy sum."""
    V = module(name, highest)
    ring, top = V._framed.ring, V._framed.top
    g = {(i, k): e for i, k, e in part_in(PSI, top)} or orders_of(ring.cartan, top)
    yield
    model = GradedModel(lambda y: column_of(ring.cartan, y), g)
    yield f"{len(dimensions(ring.engine, model, Packing(), None, depth)):,} spaces"


def dimension(name, highest):
    yield
    try:
        yield f"{module(name, highest).dimension():,}"
    except TooLargeError:
        yield "refused"


def as_an_affinization(name, highest, question, *arguments):
    yield
    found = getattr(QuantumAffinization(name, progress=False).simple_module(highest), question)
    yield f"{found():,}" if question == "dimension" else f"{len(found(*arguments).args):,} terms"


def character(name, highest, depth):
    yield
    try:
        yield f"{len(module(name, highest).character(depth).args):,} weights"
    except TooLargeError:
        yield "refused"


CASES = [
    ("E8", "4_0", 20),
    ("E8", "Psi_4(1)^-1", 14),
    ("D4", D4, 3),
    ("D4", D4, 5),
    ("A2^(1)", "1_0", 24),
]
GROUPS = {"series": [(f, *case) for case in CASES for f in (normalized, q_character, construction)]}
GROUPS["long-series"] = [
    (dimension, "A1", "Psi_1(1)/Psi_1(q^20000)"),
    (dimension, "A1", "Psi_1(1)/Psi_1(q^100000000)"),
    (q_character, "A1", "Psi_1(a)^-300", 2),
    (dimension, "E7", "4_0"),
    (as_an_affinization, "E7", "4_0", "dimension"),
    *((q_character, "E7", "4_0", depth) for depth in (20, None)),
    *((as_an_affinization, "E7", "4_0", "q_character", depth) for depth in (20, None)),
    (as_an_affinization, "E7", "4_0", "character"),
    (character, "A1", "Psi_1(1)^-1", 1_000),
    (character, "A1", "Psi_1(1)^-1", 10_000),
]
