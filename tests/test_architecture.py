"""Imports point only downward, and the algorithms never meet SymPy."""

import ast
import inspect
import re
from functools import cache, cached_property
from graphlib import TopologicalSorter
from itertools import takewhile
from pathlib import Path

import qchar_sym
from tests.helpers.public import public_members

PACKAGE = Path(qchar_sym.__file__).parent
PAGE = (Path(__file__).parents[1] / "doc" / "architecture.rst").read_text()
PICTURE = PAGE.partition("code-block:: text")[2].partition("\nThe third floor")[0]
NAMES = {path.stem for path in PACKAGE.iterdir()}
# The lines of the picture, from the bottom. A description starts after the names.
LINES = [
    set(takewhile(NAMES.__contains__, line[26:].replace("/", "").split()))
    for line in reversed(PICTURE.splitlines())
]
LINES += [{"representations", "r_matrices"}, {"__init__", "__main__"}]
LEVEL = {name: level for level, names in enumerate(LINES) for name in names}
SOURCES = sorted(path.relative_to(PACKAGE) for path in PACKAGE.rglob("*.py"))


@cache
def imports(source, with_annotations=True):
    found, text = [], (PACKAGE / source).read_text()
    if not with_annotations:
        text = re.sub(r"(?m)^if TYPE_CHECKING:\n(( .*)?\n)*", "", text)
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            found += [alias.name.split(".") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            found += [[*node.module.split("."), alias.name] for alias in node.names]
    return found


def test_imports_point_downward():
    upward = [
        (source, name)
        for source in SOURCES
        for name in imports(source)
        if name[0] == "qchar_sym" and LEVEL[name[1]] > LEVEL[Path(source.parts[0]).stem]
    ]
    assert len(SOURCES) > 50
    assert upward == []


def test_imports_form_no_circle():
    """An import for annotations alone does not run. One from another folder runs its __init__."""

    def files_run_by(source):
        for name in imports(source, with_annotations=False):
            for length in range(2, len(name) + 1) if name[0] == "qchar_sym" else ():
                path = Path(*name[1:length])
                yield path.with_suffix(".py")
                if path not in source.parents:
                    yield path / "__init__.py"

    graph = {source: set(files_run_by(source)) & set(SOURCES) for source in SOURCES}
    assert Path("engine/routes/heads.py") in graph[Path("engine/routes/table.py")]
    assert len(list(TopologicalSorter(graph).static_order())) == len(SOURCES)


def test_the_engine_has_layers_too():
    order = re.findall(r"(?m)^``(\w+)``  +[A-Z]", PAGE)[::-1]
    assert set(order) == {s.parts[1] for s in SOURCES if s.parts[0] == "engine" and s.parts[2:]}
    for source in SOURCES:
        if source.parts[0] == "engine" and source.parts[1] in order:
            used = {name[2] for name in imports(source) if name[:2] == ["qchar_sym", "engine"]}
            assert not used & set(order[order.index(source.parts[1]) + 1 :]), source


def test_algorithms_do_not_import_sympy():
    for source in SOURCES:
        is_algorithm = source.parts[0] in ("engine", "numeric", "tableaux", "root_system")
        if is_algorithm and source.stem != "system":
            assert not any(
                {"sympy", "vocabulary", "workarounds"} & set(n) for n in imports(source)
            ), source


def section(text, title):
    found = re.search(rf"^{title}\n-+\n(.*?)(?=^\w[\w ]*\n-+$|\Z)", text, re.M | re.S)
    return found[1] if found else ""


def test_docstrings_say_what_goes_in_and_what_comes_out():
    members = dict(public_members())
    assert len(members) > 200
    for path, member in members.items():
        text = inspect.getdoc(member)
        assert re.match(r"[A-Z][^\n]*\.(\n\n|\Z)", text), f"{path} needs a summary of one line"
        if isinstance(member, property | cached_property):
            continue  # it reads as an attribute, for which a summary can be enough
        assert ">>>" in section(text, "Examples"), f"{path} needs an example"
        if inspect.isclass(member) and path.count(".") > 1:
            continue  # users do not call these
        signature = inspect.signature(member)
        entries = re.findall(r"^(\w[\w, ]*) : .+\n    \S", section(text, "Parameters"), re.M)
        described = [name for entry in entries for name in entry.split(", ")]
        assert described == [name for name in signature.parameters if name != "self"], path
        if signature.return_annotation is not None:
            assert section(text, "Returns").strip(), f"{path} does not say what it returns"


def test_each_word_of_the_glossary_names_one_type():
    texts = [(PACKAGE / source).read_text() for source in SOURCES]
    for word in ("Factor", "Terms", "Product", "Matrix", "Vector"):
        assert sum(bool(re.search(rf"(?m)^(class {word}\b|{word} = )", t)) for t in texts) == 1, (
            word
        )


def test_no_file_of_tests_imports_from_another():
    """Only the file that breaks rules imports tests, which it runs."""
    files = sorted(Path(__file__).parent.rglob("*.py"))
    pattern = r"^from tests(\.test_| import .*test_)"
    importers = {file.name for file in files if re.search(pattern, file.read_text(), re.M)}
    assert importers - {"test_stalls.py"} == {"test_broken_rules.py"}  # that one names itself


def test_one_argument_has_one_name():
    functions = [member for _, member in public_members() if inspect.isfunction(member)]
    names = {name for function in functions for name in inspect.signature(function).parameters}
    assert names & {"m", "monomial", "expr", "expression", "depth", "max_depth"} == {
        "m",
        "expr",
        "depth",
    }


def test_tab_completion_shows_only_what_is_documented():
    U = qchar_sym.QuantumAffineAlgebra("A2")
    V, diagram, run = U.simple_module("1_1"), U.diagram((1,)), U.frenkel_mukhin("1_0")
    held = [U, U.root_system, V, V + V, V.certificate(), V.graph(), U.seed(0, 2), U.t_system(1, 1)]
    held += [V.representation(), V.r_matrix(V, 2), V.spin_chain()]
    held += [U.category_o_module(1), qchar_sym.QuantumAffinization("A2^(1)")]
    documented = {path.rpartition(".")[2] for path, _ in public_members()}
    for value in [*held, run, run.steps[0], diagram, next(diagram.tableaux())]:
        attributes = re.findall(r"^(\w+) : ", section(inspect.getdoc(value), "Attributes"), re.M)
        shown = {name for name in dir(value) if not name.startswith("_")}
        assert shown - documented - set(attributes) == set(), type(value)
