"""The two promises: programs written for a release keep working, and what it saved opens."""

import inspect
import json
import pickle
import pkgutil
import shutil
import subprocess
import sys

import pytest
import sympy

from qchar_sym import QuantumAffineAlgebra, RootSystem, Y, latex, load, q, run_batch, save
from qchar_sym.cli import batch_command, module_command
from tests.support import COUNTEREXAMPLE, DATA, keyed, mono, total
from tests.write_released import BATCH, RENUMBERED, expressions, flags, printed, signature

RELEASE = DATA / "released" / "ba195d2"
INTERFACE = json.loads((RELEASE / "interface.json").read_text())
A2, C3 = QuantumAffineAlgebra("A2"), QuantumAffineAlgebra("C3")


def unpickled(name):
    return pickle.loads((RELEASE / f"{name}.pickle").read_bytes())


def test_every_name_keeps_its_signature():
    assert len(INTERFACE["names"]) > 150
    for path, old in INTERFACE["names"].items():
        new = signature(pkgutil.resolve_name(path))
        assert (old is None) == (new is None), path
        if old is not None:
            positional = [p for p in old if p[1] != "KEYWORD_ONLY"]
            assert new[: len(positional)] == positional, path
            assert all(p in new for p in old), path
            assert all(p[2] is not None for p in new if p not in old), path


def test_every_flag_stays():
    assert set(INTERFACE["flags"]["qchar"]) <= set(flags(module_command.parser()))
    assert set(INTERFACE["flags"]["batch"]) <= set(flags(batch_command.parser()))


@pytest.mark.parametrize(("arguments", "output"), INTERFACE["commands"], ids=lambda x: str(x)[:40])
def test_the_command_prints_the_same(arguments, output):
    # A lone Y_{1,1} read back as another variable, so its correction is no break.
    assert printed(arguments) == output.replace("Y_{1,1}", "Y_{1,q^{0}}")


@pytest.mark.parametrize("name", expressions())
def test_character_files(name):
    cartan_type, expression = expressions()[name]
    assert load(RELEASE / f"{name}.qchar") == (QuantumAffineAlgebra(cartan_type), expression)


@pytest.fixture
def real_is_not_hermitian(monkeypatch):
    """SymPy's rules of deduction, as its development version has them."""
    assumptions = sys.modules["sympy.core.assumptions"]
    generate = assumptions._generate_assumption_rules
    lines = inspect.getsource(generate).splitlines()
    scope = dict(vars(assumptions))
    exec("\n".join(line for line in lines if "hermitian" not in line), scope)
    monkeypatch.setattr(assumptions, "_assume_rules", scope[generate.__name__]())
    sympy.core.cache.clear_cache()
    yield
    monkeypatch.undo()
    sympy.core.cache.clear_cache()


@pytest.mark.usefixtures("real_is_not_hermitian")
@pytest.mark.parametrize("name", ["positive", "integer"])
def test_old_files_under_other_rules_of_deduction(name):
    assert "hermitian" not in sympy.Symbol("a", positive=True).assumptions0
    assert load(RELEASE / f"{name}.qchar")[1] == expressions()[name][1]


def test_new_files_hold_only_what_was_assumed(tmp_path):
    for expression in (expressions()["positive"][1], load(RELEASE / "positive.qchar")[1]):
        save(tmp_path / "saved", A2, expression)
        header = json.loads((tmp_path / "saved").read_text().splitlines()[1])
        assert header["classes"] == [["symbol", "a", {"commutative": True, "positive": True}]]


def test_a_half_finished_batch_resumes(tmp_path):
    path = shutil.copy(RELEASE / "batch-half.jsonl", tmp_path / "out")
    assert run_batch(A2, BATCH, path) == (6, 1, 3)
    assert path.read_bytes() == (RELEASE / "batch-whole.jsonl").read_bytes()


def test_pickles_of_algebras_and_modules():
    a = sympy.Symbol("a")
    assert unpickled("algebra") == C3
    assert unpickled("algebra").simple_module(COUNTEREXAMPLE).dimension() == 896
    assert unpickled("root-system") == RootSystem(RENUMBERED)
    assert unpickled("simple") == C3.simple_module(COUNTEREXAMPLE)
    assert len(unpickled("simple").q_character().args) == 768
    assert repr(unpickled("standard")) == "E(Y_1(1)*Y_1(q**2)) of A2"
    assert unpickled("product").composition_factors() == {
        Y(1, a) * Y(1, a * q**2): 1,
        Y(2, a * q): 1,
    }


def test_pickles_of_results():
    assert unpickled("decomposition") == C3.simple_module(COUNTEREXAMPLE).decompose()
    assert latex(unpickled("decomposition")).startswith(r"V_{\omega_{1} + \omega_{2} + ")
    assert latex(unpickled("composition-factors")).endswith("+ [L(Y_{2,a q})]")
    assert unpickled("expression") == total("1_0", "1_2^-1 2_1", "2_3^-1")
    assert unpickled("batch-result").errors == 1
    assert unpickled("t-system").verify()
    assert repr(unpickled("t-system")) == repr(A2.t_system(1, 2))
    run = A2.frenkel_mukhin("1_0^2 2_3")
    assert str(unpickled("run")) == str(run)
    assert unpickled("run").steps[0].colorings == run.steps[0].colorings
    assert repr(unpickled("graph")) == repr(run.graph())
    assert unpickled("diagram").jacobi_trudi() == A2.q_character("1_2 2_-1")
    assert unpickled("tableau").monomial == mono("1_2 2_-1")
    assert len(unpickled("tableau").moves()) == 2


def test_a_pickle_takes_the_budget_of_the_machine_that_opens_it():
    V = unpickled("tight-algebra").simple_module("1_0")
    assert V.dominant_monomials() == keyed({"1_0": 1})
    assert len(V.q_character().args) == 15


def test_pickles_open_where_there_is_no_kernel(tmp_path):
    (tmp_path / "new").write_bytes(pickle.dumps(C3.simple_module(COUNTEREXAMPLE)))
    program = """
import pickle, sys
sys.modules["qchar_sym.engine.passes._kernel"] = None
algebra, *modules = (pickle.load(open(name, "rb")) for name in sys.argv[1:])
print(algebra.engine, *(V.number_of_monomials() for V in modules))
"""
    files = [RELEASE / "algebra.pickle", RELEASE / "simple.pickle", tmp_path / "new"]
    result = subprocess.run([sys.executable, "-c", program, *files], capture_output=True, text=True)
    assert result.stdout == "python 768 768\n"
