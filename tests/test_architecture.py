"""Imports point only downward, and the algorithms never meet SymPy."""

import ast
import inspect
from functools import cached_property
from pathlib import Path

import pytest

import qchar_sym
from qchar_sym import diagrams, graphs, modules, runs

PACKAGE = Path(qchar_sym.__file__).parent
LAYERS = [  # from the bottom
    {"errors", "limits", "resources", "symbols"},
    {"root_system"},
    {"engine"},
    {"tableaux"},
    {"symbolic"},
    {"text"},
    {"plotting"},
    {"results", "diagrams", "graphs", "runs", "seeds", "modules", "algebra"},
    {"storage", "batch", "ipython", "cli"},
    {"__init__", "__main__"},
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}
SOURCES = sorted(path.relative_to(PACKAGE) for path in PACKAGE.rglob("*.py"))


def imports(source):
    for node in ast.walk(ast.parse((PACKAGE / source).read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_imports_point_downward():
    upward = [
        (source, name)
        for source in SOURCES
        for name in imports(source)
        if name[0] == "qchar_sym" and LEVEL[name[1]] > LEVEL[Path(source.parts[0]).stem]
    ]
    assert len(SOURCES) > 50
    assert upward == []


def test_algorithms_do_not_import_sympy():
    for source in SOURCES:
        if source.parts[0] in ("engine", "tableaux", "root_system") and source.stem != "system":
            assert not any({"sympy", "symbols", "presorted"} & set(n) for n in imports(source)), (
                source
            )


@pytest.mark.parametrize(
    "owner",
    [
        qchar_sym.QuantumAffineAlgebra, qchar_sym.RootSystem, modules.SimpleModule, modules.TSystem,
        runs.Run, diagrams.Diagram, diagrams.Tableau, graphs.MonomialGraph,
    ],
)  # fmt: skip
def test_every_public_name_has_an_example(owner):
    assert ">>>" in owner.__doc__
    for name, member in inspect.getmembers(owner):
        if not name.startswith("_") and name != "core":
            assert callable(member) or isinstance(member, property | cached_property)
            assert ">>>" in member.__doc__, name
