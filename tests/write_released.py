"""Write what a release promises to keep: ``python write_released.py FOLDER API_PAGE``.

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
from pathlib import Path

import sympy

import qchar_sym
from qchar_sym import QuantumAffineAlgebra, RootSystem, Y, q, run_batch, save, t
from qchar_sym.cli import batch_command, main, module_command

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
                if public and (inspect.isfunction(member) or not callable(member)):
                    names[f"{path}.{name}"] = signature(member)
    return names


def flags(parser):
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", parser.format_usage())))


def printed(arguments):
    with contextlib.redirect_stdout(io.StringIO()) as stream:
        assert main(arguments) == 0
    return stream.getvalue()


def write(folder, page):
    folder.mkdir()
    for name, (cartan_type, expression) in expressions().items():
        save(folder / f"{name}.qchar", QuantumAffineAlgebra(cartan_type), expression)
    for name, value in objects(folder).items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(value))
    lines = (folder / "batch-whole.jsonl").read_bytes().splitlines(keepends=True)
    (folder / "batch-half.jsonl").write_bytes(b"".join(lines[:3]) + lines[3][:50])
    promises = {
        "names": interface(page.read_text()),
        "flags": {"qchar": flags(module_command.parser()), "batch": flags(batch_command.parser())},
        "commands": [[arguments, printed(arguments)] for arguments in COMMANDS],
    }
    (folder / "interface.json").write_text(json.dumps(promises, indent=1) + "\n")


if __name__ == "__main__":
    write(*map(Path, sys.argv[1:]))
