"""Write what a release promises to keep: ``python write_released.py FOLDER API_PAGE...``.

Run it with that release installed, from outside the checkout. ``test_released.py`` reads the
folder for good, so a folder that exists is never written again.
"""

import contextlib
import inspect
import io
import json
import pickle
import pkgutil
import re
import sys
import warnings
from functools import reduce
from operator import mul
from pathlib import Path

import sympy

import qchar_sym
from qchar_sym import (
    Psi,
    QuantumAffineAlgebra,
    QuantumAffinization,
    RootSystem,
    Y,
    q,
    run_batch,
    save,
    t,
)
from qchar_sym.cli import batch_command, main, module_command
from qchar_sym.grounds.catalogue import CATALOGUE

RENUMBERED = [[2, -1], [-3, 2]]
BATCH = ["1_0", "1_0^2 2_3", "3_0", "1_0 1_2", "Y_{1,a}Y_{2,aq^3}", "2_0 2_2 2_4"]
COMMANDS = [
    ["C3", "1_4 2_1 3_-2"],
    ["A2", "1_0", "1_2"],
    ["A2", "1_0^2 2_3", "--terms", "--kl", "--steps"],
    ["A2", "1_0^2 2_3", "--json", "--qt", "--kl", "--trace-back"],
    ["B2", "1_0 2_5", "--standard", "--json", "--brief", "--terms", "--truncate", "5"],
    ["G2", "1_0 1_2", "--json", "--engine", "python", "--method", "fm"],
    ["A1", "1_0 1_2", "--latex"],
]
# What the releases from fad7c27 on can do as well.
LATER_COMMANDS = [
    ["D4", "2_0 2_4", "--real", "--prime"],
    ["D4", "2_0", "--graded", "--json"],
    ["D4", "2_0 2_4", "1_1", "--real", "--brief"],
    ["G2", "1_0 1_2 1_8 1_10", "--real", "--json"],
    ["A2^(2)", "1_0 1_{-q^3}", "--terms"],
    ["A2", "1_0 2_3", "--method", "cluster"],
    ["A3", "[[1,3],[2,5],[4,7],[6,8]]", "--notation", "tableau", "--real"],
]
# And those from 890efcf on.
MATRIX_COMMANDS = [
    ["A2", "1_0", "1_2", "--head", "--socle", "--denominator"],
    ["A1", "1_4", "1_0", "1_2", "--head", "--socle", "--json"],
    ["A2^(2)", "1_0", "1_{-q^3}", "--head", "--denominator", "--json"],
    ["G2", "1_0 1_8", "--method", "construction"],
    ["D4", "2_0 2_4", "--method", "cluster", "--prime", "--brief"],
    ["A3", "[1,2]+[2,3]", "--notation", "multisegment"],
]
# And those from 5a84161 on.
DEPTH_COMMANDS = [
    ["E8", "4_0 4_6", "--depth", "2"],
    ["A2", "1_0", "2_3", "--depth", "9", "--json"],
    ["A1", "1_2", "1_0", "1_2", "--head", "--socle"],
    ["C3", "1_4 2_1 3_-2", "--fields", "dimension,real"],
]
# The type, the factors, the length, the q and the twist of each chain.
CHAINS = {
    "xxz": ("A1", ["1_0"], 3, None, None),
    "float": ("A1", ["1_0"], 3, 1.5, (0.5j,)),
    "root-of-unity": ("A1", ["1_0"], 3, sympy.exp(2 * sympy.pi * sympy.I / 5), None),
    "spin-one": ("A1", ["1_0 1_2"], 2, 2, (sympy.Symbol("t"),)),
    "unequal": ("A2", ["1_0", "Y_{2,a}"], 1, 3, (2, 5)),
    "twisted": ("A2^(2)", ["1_0"], 2, 4, (3,)),
}
# The type, the factors and the q of each representation.
REPRESENTED = {
    "jordan": ("A1", ["1_0^2"], None),
    "product": ("A1", ["1_2", "1_0 1_2"], None),
    "unrelated": ("A2", ["Y_{1,a} Y_{2,bq}"], None),
    "a2": ("A2", ["1_0^2 2_3"], None),
    "b3": ("B3", ["3_1"], None),
    "c2": ("C2", ["2_0 2_4"], 2),
    "d4": ("D4", ["2_0"], sympy.Rational(3, 2)),
    "e6": ("E6", ["1_0"], 2),
    "f4": ("F4", ["4_0"], None),
    "g2": ("G2", ["2_0"], None),
    "irrational": ("A1", ["1_0 1_2"], sympy.sqrt(2)),
    "a2-twisted": ("A2^(2)", ["1_0 1_2"], None),
    "a3-twisted": ("A3^(2)", ["2_0"], None),
    "a4-twisted": ("A4^(2)", ["1_0"], 4),
    "d3-twisted": ("D3^(2)", ["2_0", "2_2"], 2),
    "e6-twisted": ("E6^(2)", ["1_0"], 2),
    "triality": ("D4^(3)", ["1_0"], None),
}
# The type, the two modules, the z and the q of each R-matrix.
INTERTWINED = {
    "six-vertex": ("A1", "1_0", "1_0", "z", None),
    "spin-one": ("A1", "1_0 1_2", "1_0 1_2", "z", None),
    "jordan": ("A1", "1_0^2", "1_0^2", "z", None),
    "unequal": ("A2", "1_0 2_3", "1_1", "z", None),
    "unrelated": ("A1", "Y_{1,a} Y_{1,b}", "1_0", "z", None),
    "numbers": ("B2", "1_0", "2_0", 3, 2),
    "c2": ("C2", "1_0", "1_0", "z", None),
    "g2": ("G2", "1_0", "1_0", "z", None),
    "a2-twisted": ("A2^(2)", "1_0", "1_0", "z", None),
    "d3-twisted": ("D3^(2)", "2_0", "2_0", "z", None),
    "triality": ("D4^(3)", "1_0", "1_0", "z", 2),
}
# The type, the table and the fields of each survey, which is written in both formats.
SURVEYS = {
    "sheet": (
        "D4",
        'name,module,error\nreal,2_0 2_2,=1+1\nimaginary,2_0 2_4,"caf\u00e9, ""two""\nlines"\n'
        "bad,5_0,\nlarge,2_0^12,\nslip,Y_1(u) Y_1(u+1),\n",
        "dimension,real,prime_factors",
    ),
    "conjectural": ("G2", "1_0\n1_0 1_8\n1_0 1_2 1_8 1_10\n", "dimension,decomposition,real"),
    "twisted": ("A4^(2)*", "2_0\n1_0 1_{-q^5}\n", "decomposition,dominant,prime"),
}
# Between them, the certificates have every ground that a certificate can have.
CERTIFIED = {
    "real": ("C3", "1_4 2_1 3_-2"),
    "imaginary": ("D4", "2_0 2_4"),
    "classical": ("B3", "2_0 2_8 3_3 3_5"),
    "conjectural": ("G2", "1_0 1_2 1_8 1_10"),
    "blocks": ("A2", "1_0 2_3 1_{aq^0} 2_{aq^3}"),
    "trivial": ("A2", "1"),
    "twisted-kr": ("D4^(3)", "1_0 1_2"),
    "twisted": ("A2^(2)", "1_0 1_{-q^3}"),
    "twisted-conjectural": ("D4^(3)", "2_0 2_12"),
}


def expressions():
    """The contents of each character file."""
    a, n = sympy.Symbol("a", positive=True), sympy.Symbol("n", integer=True)
    own_q = sympy.Symbol("q", positive=True)
    return {
        "plain": ("A2", Y(1, sympy.Symbol("a") * q**2) - 3 / Y(2, -q) ** 2),
        "positive": ("A2", Y(1, a * own_q) + Y(2, own_q**2) / Y(1, a)),
        "integer": ("B2", Y(1, n * q) * Y(2, sympy.sqrt(2) * n) + 7),
        "deformed": ("A1", Y(1, 1) ** 2 + t * Y(1, 1) / Y(1, q**2) + Y(1, q) / t),
        "renumbered": (RENUMBERED, Y(1, 1) + Y(2, q) / Y(1, q**6)),
    }


def twisted_expressions():
    a, turn = sympy.Symbol("a"), sympy.exp(2 * sympy.pi * sympy.I / 3)
    return {
        "twisted": ("A2^(2)", Y(1, 1) + Y(1, -q) / Y(1, q**2) + 1 / Y(1, -(q**3))),
        "twisted-b": ("A4^(2)*", Y(2, a * q) * Y(1, -a) - 2),
        "triality": ("D4^(3)", Y(1, turn * q) / Y(2, q**3) + Y(2, a**3)),
    }


def later_objects():
    """The contents of the pickles that the releases from fad7c27 on have as well."""
    L, G2 = QuantumAffineAlgebra("A2").simple_module, QuantumAffineAlgebra("G2").simple_module
    twisted, triality = (
        QuantumAffineAlgebra("A4^(2)", subalgebra="B"),
        QuantumAffineAlgebra("D4^(3)"),
    )
    seed = QuantumAffineAlgebra("B2").seed(1, 7)
    return {
        "sum": L("1_0") * L("1_2") - 2 * L("Y_{2,a}") + 3,
        "zero-sum": L("1_0") - L("1_0"),
        "conjectural-sum": G2("1_0") * G2("1_2 1_8 1_10") - G2("1_0 1_2 1_8 1_10"),
        "twisted-sum": triality.simple_module("1_0") * triality.simple_module("1_2") + 0,
        "seed": seed,
        "mutated-seed": seed.mutate((2, 4)).mutate((1, 5)),
        "exchange-relation": seed.exchange_relation((2, 4)),
        "twisted-algebra": twisted,
        "twisted-simple": triality.simple_module("1_0 1_{a q^0} 2_3"),
        "twisted-decomposition": twisted.kr_module(2, 1).decompose(),
        "twisted-t-system": triality.t_system(2, 1),
        "standard-expansion": L("1_0 1_2").standard_expansion(),
        **{
            f"certificate-{name}": QuantumAffineAlgebra(kind).simple_module(m).certificate()
            for name, (kind, m) in CERTIFIED.items()
        },
    }


def representation(name):
    cartan_type, factors, value = REPRESENTED[name]
    return reduce(
        mul, map(QuantumAffineAlgebra(cartan_type).simple_module, factors)
    ).representation(value)


def r_matrix(name):
    cartan_type, left, right, z, value = INTERTWINED[name]
    L = QuantumAffineAlgebra(cartan_type).simple_module
    return L(left).r_matrix(L(right), z, value)


def as_text(matrix):
    return {
        "size": matrix.rows,
        **{f"{i} {j}": str(x) for (i, j), x in sorted(matrix.todok().items())},
    }


def entries_of_representation(rho):
    """Its basis and its matrices, as text."""
    nodes, u = range(rho.cartan_matrix.rows), sympy.Symbol("u")
    found = {f"{x.__name__} {i}": x(i) for x in (rho.e, rho.f, rho.K) for i in nodes}
    with contextlib.suppress(qchar_sym.QCharError):  # a product has none of these
        for i in nodes[1:]:
            found |= {f"x_plus {i} 2": rho.x_plus(i, 2), f"x_minus {i} -1": rho.x_minus(i, -1)}
            found[f"phi {i}"] = rho.phi(i, u)
    basis = {str(place): str(m) for place, m in enumerate(rho.basis)}
    return {"basis": basis, **{name: as_text(matrix) for name, matrix in found.items()}}


def entries_of_r_matrix(R):
    blocks = {f"block {weight}": as_text(block) for weight, block in R.blocks().items()}
    return {"matrix": as_text(R.matrix()), **blocks}


def matrix_objects():
    """The contents of the pickles that the releases from 890efcf on have as well."""
    U, L = QuantumAffineAlgebra("A2"), QuantumAffineAlgebra("D4").simple_module
    V = U.simple_module("1_0^2 2_3")
    return {
        **{f"representation-{name}": representation(name) for name in REPRESENTED},
        **{f"r-matrix-{name}": r_matrix(name) for name in INTERTWINED},
        "blocks": r_matrix("six-vertex").blocks(),
        "grounds": list(CATALOGUE.values()),
        "justification-theorem": V.justification,
        "justification-deduction": (L("2_0") * L("2_4")).justify("head"),
        "justification-conjecture": QuantumAffineAlgebra("D4^(3)")
        .simple_module("2_0 2_12")
        .justification,
        "dominant-monomials": V.dominant_monomials(),
        "prime-factors": V.prime_factors(),
        "weight-multiplicities": U.fundamental_module(1).weight_multiplicities(),
        "graded-decomposition": L("2_0").graded_decomposition(),
        "kazhdan-lusztig": U.kazhdan_lusztig("1_0 1_2"),
        "drinfeld-polynomials": V.drinfeld_polynomials(sympy.Symbol("u")),
    }


def chain(name):
    cartan_type, factors, *arguments = CHAINS[name]
    L = QuantumAffineAlgebra(cartan_type).simple_module
    return reduce(mul, map(L, factors)).spin_chain(*arguments)


def entries_of_chain(name, own):
    """Its matrices and the formulas of its Bethe ansatz, as text."""
    V, (u, v, w) = (
        QuantumAffineAlgebra(CHAINS[name][0]).fundamental_module(1),
        sympy.symbols("u v w"),
    )
    sides = [side for equation in own.bethe_equations({1: [v, w]}) for side in equation.args]
    found = {
        "states": {"all": str(own.states())},
        "transfer matrix": as_text(own.transfer_matrix(V, 7)),
        "equations": {str(place): str(side) for place, side in enumerate(sides)},
        "eigenvalue": {"one root": str(own.eigenvalue(V, u, {1: [w]}))},
    }
    with contextlib.suppress(qchar_sym.QCharError):  # unequal sites have neither
        found["hamiltonian"] = as_text(own.hamiltonian())
        found["energy"] = {"one root": str(own.energy({1: [w]}))}
    return found


def infinite_modules():
    A2, a = QuantumAffineAlgebra("A2"), sympy.Symbol("a")
    return {
        "prefundamental": QuantumAffineAlgebra("G2").prefundamental_module(2, a, -1),
        "mixed": A2.category_o_module(Psi(2, a * q) / Psi(1, a)),
        "fusion": A2.fundamental_module(1, 1 / q) * A2.prefundamental_module(1, 1, 1) ** 2,
        "toroidal": QuantumAffinization("A2^(1)").simple_module("0_0 1_3"),
        "hyperbolic": QuantumAffinization([[2, -1], [-5, 2]]).kr_module(2, 2),
    }


def series_of(V):
    forms = V.q_character, V.normalized_q_character, V.character
    return {"to depth 3": {form.__name__: str(form(3)) for form in forms}}


def chain_objects():
    """The contents of the pickles that the releases from 5a84161 on have as well."""
    A1, (u, w) = QuantumAffineAlgebra("A1"), sympy.symbols("u w")
    V, M, spin_one = A1.kr_module(1, 1), A1.prefundamental_module(1, 1, -1), A1.kr_module(1, 2)
    return {
        **{f"chain-{name}": chain(name) for name in CHAINS},
        **{f"infinite-{name}": module for name, module in infinite_modules().items()},
        "symbolic-length": V.spin_chain(sympy.Symbol("L"), twist=(t,)),
        "affinization": QuantumAffinization("G2^(1)", progress=False),
        "factors-to-depth": (M * A1.prefundamental_module(1, 1, 1)).composition_factors(4),
        "bethe-equations": V.spin_chain(4).bethe_equations({1: [w]}),
        "bethe-equations-of-numbers": V.spin_chain(4, q=2).bethe_equations({1: [3, 5]}),
        "transfer-matrix": V.spin_chain(1, twist=(t,)).transfer_matrix(V, u),
        "orthonormal-representation": spin_one.representation(4, orthonormal=True),
        "orthonormal-r-matrix": spin_one.r_matrix(z=0.3, q=1.1, orthonormal=True),
        "minimal-affinization": QuantumAffineAlgebra("A2").minimal_affinization((1, 1)),
        "head-as-a-sum": reduce(mul, map(A1.simple_module, ["1_2", "1_0", "1_2"])).head(),
        "justification-of-series": M.justification,
    }


def objects(folder):
    """The contents of each pickle."""
    U, A2 = QuantumAffineAlgebra("C3"), QuantumAffineAlgebra("A2")
    V, D = U.simple_module("1_4 2_1 3_-2"), A2.diagram((2, 1))
    product = A2.simple_module("Y_{1,a}") * A2.simple_module("Y_{1,aq^2}")
    run = A2.frenkel_mukhin("1_0^2 2_3")
    assert run.steps
    return {
        "algebra": U,
        "tight-algebra": QuantumAffineAlgebra(RENUMBERED, memory_limit=10),
        "root-system": RootSystem(RENUMBERED),
        "simple": V,
        "standard": A2.standard_module("1_0 1_2"),
        "product": product,
        "decomposition": V.decompose(),
        "composition-factors": product.composition_factors(),
        "expression": A2.q_character("1_0"),
        "t-system": A2.t_system(1, 2),
        "run": run,
        "diagram": D,
        "tableau": next(D.tableaux()),
        "graph": run.graph(),
        "batch-result": run_batch(A2, BATCH, folder / "batch-whole.jsonl"),
        **later_objects(),
        **matrix_objects(),
        **chain_objects(),
    }


def signature(member):
    if inspect.isclass(member) or not callable(member):
        return None
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(member).parameters.values()
    ]


def interface(page):
    names = {f"qchar_sym.{name}": None for name in qchar_sym.__all__}
    for path, uncallable in re.findall(r"auto\w+:: ([\w.]+)(\(\))?", page):
        owner = pkgutil.resolve_name(path)
        names[path] = signature(owner)
        if inspect.isclass(owner) and not issubclass(owner, BaseException):
            for name, member in inspect.getmembers(owner):
                public = not name.startswith("_") or (name == "__init__" and not uncallable)
                public &= ":meta private:" not in (inspect.getdoc(member) or "")
                if public and (inspect.isfunction(member) or not callable(member)):
                    names[f"{path}.{name}"] = signature(member)
    return names


def flags(parser):
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", parser.format_usage())))


def printed(arguments):
    with contextlib.redirect_stdout(io.StringIO()) as stream:
        assert main(arguments) == 0
    return stream.getvalue()


def write(folder, *pages):
    folder.mkdir()
    warnings.simplefilter("ignore", qchar_sym.ConjectureWarning)
    for name, (cartan_type, expression) in (expressions() | twisted_expressions()).items():
        save(folder / f"{name}.qchar", QuantumAffineAlgebra(cartan_type), expression)
    for name, highest in [("G2", "1_0 1_2 1_8 1_10"), ("D4^(3)", "1_0 1_6")]:
        U = QuantumAffineAlgebra(name)
        save(folder / f"conjectural-{name[:2]}.qchar.gz", U, U.simple_module(highest))
    for name, (cartan_type, table, fields) in SURVEYS.items():
        source = folder / f"survey-{name}.txt"
        source.write_text(table, encoding="utf-8")
        for form in ("jsonl", "csv"):
            output = source.with_suffix(f".{form}")
            run_batch(QuantumAffineAlgebra(cartan_type), source, output, fields=fields, format=form)
    for name, value in objects(folder).items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(value))
    lines = (folder / "batch-whole.jsonl").read_bytes().splitlines(keepends=True)
    (folder / "batch-half.jsonl").write_bytes(b"".join(lines[:3]) + lines[3][:50])
    commands = COMMANDS + LATER_COMMANDS + MATRIX_COMMANDS + DEPTH_COMMANDS
    promises = {
        "names": interface("".join(page.read_text() for page in pages)),
        "flags": {"qchar": flags(module_command.parser()), "batch": flags(batch_command.parser())},
        "commands": [[line, printed(line)] for line in commands],
    }
    matrices = {
        "representations": {n: entries_of_representation(representation(n)) for n in REPRESENTED},
        "r_matrices": {n: entries_of_r_matrix(r_matrix(n)) for n in INTERTWINED},
        "chains": {n: entries_of_chain(n, chain(n)) for n in CHAINS},
        "series": {n: series_of(V) for n, V in infinite_modules().items()},
    }
    (folder / "matrices.json").write_text(json.dumps(matrices, indent=0) + "\n")
    (folder / "interface.json").write_text(json.dumps(promises, indent=1) + "\n")


if __name__ == "__main__":
    write(*map(Path, sys.argv[1:]))
