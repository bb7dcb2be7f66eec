"""One result of every public method."""

import inspect
from collections.abc import Iterator
from functools import cache

import sympy

from qchar_sym import Psi, QuantumAffineAlgebra, QuantumAffinization, Y, q, shift
from qchar_sym.chains import SpinChain

A2, C3, D4 = map(QuantumAffineAlgebra, ["A2", "C3", "D4"])
u, z = sympy.symbols("u z")
PICTURES = {"plot", "plot_graph", "plot_weights", "to_networkx"}
TEXT = {
    "bibtex",
    "broken_rule",
    "cartan_type",
    "engine",
    "name",
    "to_tikz",
}  # a string is read as a formula


@cache
def results():
    """The value of every public member, on each kind of object."""
    V, W, diagram = A2.simple_module("1_-1 2_-4"), A2.simple_module("1_-3"), A2.diagram((2, 1))
    run, seed, chi = A2.frenkel_mukhin("1_0^2 2_3"), A2.seed(0, 3), W.q_character()
    twisted, tableau = QuantumAffineAlgebra("A2^(2)"), next(diagram.tableaux())
    arguments = {
        **dict.fromkeys(
            ["coefficient", "frenkel_mukhin", "monomial", "tableaux_of"], ("1_2 2_-1",)
        ),
        **dict.fromkeys(["kazhdan_lusztig", "simple_module", "standard_module"], ("1_0^2 1_2",)),
        **dict.fromkeys(["e", "f", "K", "fundamental_module"], (1,)),
        **dict.fromkeys(["x_plus", "x_minus", "kr_module", "t_system"], (1, 2)),
        **dict.fromkeys(["mutate", "exchange_relation"], ((1, 2),)),
        **dict.fromkeys(["minimal_affinization", "weight_multiplicity"], ((1, 2),)),
        **{
            "A": (1, q),
            "phi": (1, u),
            "rational": (u,),
            "d_invariant": (W,),
            "lambda_invariant": (W,),
            "lambda_infinity": (W,),
            "justify": ("dimension",),
        },
        **{"drinfeld_polynomials": (u,), "diagram": ((2, 1),), "seed": (0, 3), "shift": (chi, q)},
        **{"from_multisegment": ("[[1, 2]]",), "from_grassmannian_tableau": ([[1], [2], [4]],)},
        **{"from_drinfeld_polynomials": ([1 - u, 1], u), "tableau": (tableau.rows,)},
        "homomorphisms": (V.representation(),),
        **{"braid_action": ([1], "1_0"), "prefundamental_module": (1, q, -1)},
        **{"category_o_module": ("1_0^-1",)},
        **{"transfer_matrix": (W, u), "eigenvalue": (W, u, {1: [z]})},
        **dict.fromkeys(["bethe_equations", "energy"], ({1: [z], 2: [u]},)),
        **dict.fromkeys(
            ["exponents", "weight", "is_dominant", "is_right_negative"], ("1_2^-1 2_1",)
        ),
        **{"is_below": (1, "1_0 2_3"), "to_a": (chi / W.highest_monomial,)},
        **{"screening": (1, "1_0 1_4 + 2_1 1_1"), "restrict": (chi, [1]), "qt_product": (W, "2_0")},
        **{"coloring": ("1_0^2 2_3",), "q_character": ("1_0",), "fold": (chi,)},
    }
    owners = [A2, A2.root_system, V, V - W, A2.standard_module("1_-1 1_-3"), A2.t_system(1, 1)]
    owners += [V.representation(), W.r_matrix(W, z), V.certificate(), seed, run, run.steps[0]]
    owners += [diagram, tableau, run.graph(), D4.simple_module("2_0 2_4").certificate()]
    owners += [W.spin_chain(2, twist=(2, 3)), QuantumAffinization("A2^(1)")]
    owners += [A2.category_o_module("1_0") * A2.prefundamental_module(1, q, 1)]
    special = {"fold": twisted, "parent": twisted, "graded_decomposition": D4.kr_module(2, 2)}
    special["zelevinsky_dual"] = W
    found = {
        "Y": Y(1, q),
        "Psi": Psi(0, q),
        "shift": shift(V, q),
        "Ground": V.justification.grounds[0],
    }
    for number, owner in enumerate(owners):
        names = {name for name in dir(owner) if name[0] != "_"} - PICTURES - TEXT
        for name in sorted(names - (ONLY_SIMPLE if number == 4 else set())):
            value = getattr(special.get(name, owner), name)
            if name == "justify" and isinstance(owner, SpinChain):
                value = value("energy")
            if name == "justify" and owner is A2:
                value = value("decompose", chi)
            if inspect.ismethod(value):
                parameters = inspect.signature(value).parameters.values()
                needs_none = all(p.default is not p.empty for p in parameters)
                usual = ((1, 1),) if owner is A2.root_system else (chi,)
                value = value(*(() if needs_none else arguments.get(name, usual)))
            key = f"{number} {type(owner).__name__}.{name}"
            found[key] = list(value) if isinstance(value, Iterator) else value
    return found | {"large": V.r_matrix(W, z).matrix(), "fork": D4.dynkin_diagram()}


ONLY_SIMPLE = {
    *("certificate", "d_invariant", "denominator", "grassmannian_tableau", "head", "multisegment"),
    *("r_matrix", "representation", "socle", "spin_chain", "lambda_invariant", "lambda_infinity"),
}
