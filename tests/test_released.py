"""The two promises: programs written for a release keep working, and what it saved opens."""

import copy
import dataclasses
import inspect
import json
import pickle
import pkgutil
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import reduce

import pytest
import sympy

from qchar_sym import (
    ConjectureWarning,
    QuantumAffineAlgebra,
    QuantumAffinization,
    RootSystem,
    Y,
    latex,
    load,
    q,
    run_batch,
    save,
    t,
)
from qchar_sym.cli import batch_command, module_command
from qchar_sym.grounds.catalogue import CATALOGUE
from qchar_sym.mixins.typeset import Typeset
from qchar_sym.seeds import Seed
from tests.helpers.released import FIRST, FOURTH, RELEASES, SECOND, THIRD, rows_of, unpickled
from tests.helpers.support import (
    COUNTEREXAMPLE,
    IMAGINARY_G2,
    conjectural,
    cut_short,
    keyed,
    mono,
    total,
)
from tests.write_released import (
    BATCH,
    CERTIFIED,
    CHAINS,
    INTERTWINED,
    RENUMBERED,
    REPRESENTED,
    SURVEYS,
    chain,
    entries_of_chain,
    entries_of_r_matrix,
    entries_of_representation,
    expressions,
    flags,
    infinite_modules,
    printed,
    r_matrix,
    representation,
    series_of,
    signature,
    twisted_expressions,
)

MATRICES = {folder: json.loads((folder / "matrices.json").read_text()) for folder in RELEASES[2:]}
INTERFACES = {folder: json.loads((folder / "interface.json").read_text()) for folder in RELEASES}
A2, C3 = QuantumAffineAlgebra("A2"), QuantumAffineAlgebra("C3")


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture(params=RELEASES[1:], ids=lambda folder: folder.name)
def later(request):
    return request.param


@pytest.fixture(params=RELEASES[2:], ids=lambda folder: folder.name)
def recent(request):
    return request.param


def as_it_was(release, request):
    """The first two releases never built a module, so they left more to a conjecture."""
    if release in (FIRST, SECOND):
        request.getfixturevalue("unproved")


def without_grounds(text):
    """Keep only the status of each justification, since its wording may change.

    What the graded model confirms was a theorem, so a module that was built has a mark of its own.
    """

    def status(found):
        is_built = re.search("was built from the defining|graded model confirms", found[0])
        return "built" if is_built and found[1] != "conjecture" else found[1]

    text = text.decode() if isinstance(text, bytes) else text
    for pattern in (
        r"(?<=justification: ){}: .*(\n  (\w+: |\w+ .*theorem).*)*",
        r'"{}: [^"]*"',
        r"(?<=,){}: [^,]*",
    ):
        text = re.sub(pattern.format("(theorem|deduction|conjecture)"), status, text)
    return text


def test_every_name_keeps_its_signature(release):
    assert len(INTERFACES[release]["names"]) > 150
    for path, old in INTERFACES[release]["names"].items():
        new = signature(member := pkgutil.resolve_name(path))
        assert (old is None) == (new is None), path
        if old is not None:
            old = [[getattr(member, "new_names", {}).get(p[0], p[0]), *p[1:]] for p in old]
            required = {p[0] for p in old if p[2] is None}  # these may have gained a default
            new = [[*p[:2], None] if p[0] in required else p for p in new]
            positional = [p for p in old if p[1] != "KEYWORD_ONLY"]
            assert new[: len(positional)] == positional, path
            assert all(p in new for p in old), path
            added = [p for p in new if p not in old and p[1] != "VAR_POSITIONAL"]
            assert all(p[2] is not None for p in added), path


def test_the_released_names_of_arguments_keep_working():
    V, run, m = A2.simple_module("1_0 2_3"), A2.frenkel_mukhin("1_0 2_3"), "1_0^-1"
    assert A2.category_o_module(monomial=m) == A2.category_o_module(m=m)
    assert A2.braid_action([1], monomial=m) == A2.braid_action(word=[1], m=m) == mono("1_2 2_1^-1")
    assert A2.to_psi(expression=m) == A2.to_psi(expr=m) == 1 / A2.to_psi("1_0")
    for owner in (V, run):
        assert owner.graph(max_depth=1) == owner.graph(depth=1) != owner.graph()
    assert V.justify("graph", max_depth=1).status == "theorem"
    with pytest.raises(TypeError, match="max_depth is another name of the argument depth"):
        V.graph(max_depth=1, depth=1)


def test_every_flag_stays(release):
    assert set(INTERFACES[release]["flags"]["qchar"]) <= set(flags(module_command.parser()))
    assert set(INTERFACES[release]["flags"]["batch"]) <= set(flags(batch_command.parser()))


@pytest.mark.parametrize(
    ("folder", "arguments", "output"),
    [(folder, *command) for folder in RELEASES for command in INTERFACES[folder]["commands"]],
    ids=lambda x: getattr(x, "name", str(x))[:40],
)
def test_the_command_prints_the_same(folder, arguments, output, request):
    as_it_was(folder, request)
    # A lone Y_{1,1} read back as another variable, so its correction is no break.
    expected = output.replace("Y_{1,1}", "Y_{1,q^{0}}")
    assert without_grounds(printed(arguments)) == without_grounds(expected)


@pytest.mark.parametrize("name", expressions())
def test_character_files(release, name):
    cartan_type, expression = expressions()[name]
    assert load(release / f"{name}.qchar") == (QuantumAffineAlgebra(cartan_type), expression)


@pytest.mark.parametrize("name", twisted_expressions())
def test_twisted_character_files(later, name):
    cartan_type, expression = twisted_expressions()[name]
    assert load(later / f"{name}.qchar") == (QuantumAffineAlgebra(cartan_type), expression)


@pytest.mark.parametrize(
    ("folder", "name", "dimension", "cause"),
    [(SECOND, "G2", 965, "Hernandez"), (SECOND, "D4", 63, "folding"), (THIRD, "D4", 63, "folding")],
)
def test_conjectural_files_still_warn(folder, name, dimension, cause):
    with pytest.warns(ConjectureWarning, match=cause):
        U, chi = load(folder / f"conjectural-{name}.qchar.gz")
    assert U.dimension(chi) == dimension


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
    assert load(FIRST / f"{name}.qchar")[1] == expressions()[name][1]


def test_new_files_hold_only_what_was_assumed(tmp_path):
    for expression in (expressions()["positive"][1], load(FIRST / "positive.qchar")[1]):
        save(tmp_path / "saved", A2, expression)
        header = json.loads((tmp_path / "saved").read_text().splitlines()[1])
        assert header["classes"] == [["symbol", "a", {"commutative": True, "positive": True}]]


@pytest.mark.slow
@cut_short
def test_a_half_finished_batch_resumes(release, tmp_path):
    path = shutil.copy(release / "batch-half.jsonl", tmp_path / "out")
    assert run_batch(A2, BATCH, path) == (6, 1, 3)
    assert without_grounds(path.read_bytes()) == without_grounds(
        (release / "batch-whole.jsonl").read_bytes()
    )
    assert path.read_bytes().startswith(
        (release / "batch-half.jsonl").read_bytes().rpartition(b"\n")[0]
    )


def test_pickles_of_algebras_and_modules(release):
    a = sympy.Symbol("a")
    assert unpickled(release, "algebra") == C3
    assert unpickled(release, "algebra").simple_module(COUNTEREXAMPLE).dimension() == 896
    assert unpickled(release, "root-system") == RootSystem(RENUMBERED)
    assert unpickled(release, "simple") == C3.simple_module(COUNTEREXAMPLE)
    assert len(unpickled(release, "simple").q_character().args) == 768
    assert repr(unpickled(release, "standard")) == "E(Y_1(1)*Y_1(q**2)) of A2"
    assert unpickled(release, "product").composition_factors() == {
        Y(1, a) * Y(1, a * q**2): 1,
        Y(2, a * q): 1,
    }


def test_pickles_of_results(release):
    assert unpickled(release, "decomposition") == C3.simple_module(COUNTEREXAMPLE).decompose()
    assert latex(unpickled(release, "decomposition")).startswith(r"V_{\omega_{1} + \omega_{2} + ")
    assert latex(unpickled(release, "composition-factors")).endswith("+ [L(Y_{2,a q})]")
    assert unpickled(release, "expression") == total("1_0", "1_2^-1 2_1", "2_3^-1")
    assert unpickled(release, "batch-result").errors == 1
    assert unpickled(release, "t-system").verify()
    assert repr(unpickled(release, "t-system")) == repr(A2.t_system(1, 2))
    run = A2.frenkel_mukhin("1_0^2 2_3")
    assert str(unpickled(release, "run")) == str(run)
    assert unpickled(release, "run").steps[0].colorings == run.steps[0].colorings
    assert repr(unpickled(release, "graph")) == repr(run.graph())
    assert unpickled(release, "diagram").jacobi_trudi() == A2.q_character("1_2 2_-1")
    assert unpickled(release, "tableau").monomial == mono("1_2 2_-1")
    assert len(unpickled(release, "tableau").moves()) == 2


def test_a_pickle_takes_the_budget_of_the_machine_that_opens_it():
    V = unpickled(FIRST, "tight-algebra").simple_module("1_0")
    assert V.dominant_monomials() == keyed({"1_0": 1})
    assert len(V.q_character().args) == 15


@pytest.mark.slow
def test_pickles_open_where_there_is_no_kernel(release, tmp_path):
    (tmp_path / "new").write_bytes(pickle.dumps(C3.simple_module(COUNTEREXAMPLE)))
    program = """
import pickle, sys
sys.modules["qchar_sym.engine.passes._kernel"] = None
algebra, *modules = (pickle.load(open(name, "rb")) for name in sys.argv[1:])
print(algebra.engine, *(V.number_of_monomials() for V in modules))
"""
    files = [release / "algebra.pickle", release / "simple.pickle", tmp_path / "new"]
    result = subprocess.run([sys.executable, "-c", program, *files], capture_output=True, text=True)
    assert result.stdout == "python 768 768\n"


@conjectural
def test_pickles_of_sums(later):
    L = A2.simple_module
    assert unpickled(later, "sum") == L("1_0 1_2") + L("2_1") - 2 * L("Y_{2,a}") + 3
    assert unpickled(later, "sum").dimension() == 6
    assert unpickled(later, "sum").justification.startswith("theorem: Kirillov-Reshetikhin")
    assert unpickled(later, "zero-sum") == 0
    assert unpickled(later, "twisted-sum").dimension() == 64
    assert unpickled(later, "standard-expansion") == keyed({"1_0 1_2": 1, "2_1": -1})
    G2 = QuantumAffineAlgebra("G2").simple_module
    assert unpickled(later, "conjectural-sum") + G2(IMAGINARY_G2) == G2("1_0") * G2("1_2 1_8 1_10")


@conjectural
def test_a_pickled_sum_keeps_its_conjecture():
    difference = unpickled(SECOND, "conjectural-sum")
    for S in (difference, 2 * difference, pickle.loads(pickle.dumps(difference))):
        assert S.justification.startswith("conjecture: in types F4 and G2")
    with pytest.warns(ConjectureWarning):
        difference.dimension()


def test_pickles_of_seeds(later):
    seed = QuantumAffineAlgebra("B2").seed(1, 7)
    mutated = seed.mutate((2, 4)).mutate((1, 5))
    assert repr(unpickled(later, "seed")) == repr(seed)
    assert repr(unpickled(later, "mutated-seed")) == repr(mutated)
    assert unpickled(later, "mutated-seed").mutate((1, 5)).mutate((2, 4)).modules == seed.modules
    old, new, higher, lower = relation = unpickled(later, "exchange-relation")
    assert old * new == higher + lower
    assert unpickled(later, "seed").exchange_relation((2, q**4)) == relation


@conjectural
@pytest.mark.parametrize("name", CERTIFIED)
def test_pickles_of_certificates_verify(later, name):
    cartan_type, highest = CERTIFIED[name]
    old = unpickled(later, f"certificate-{name}")
    assert old.verify()
    assert old.real == QuantumAffineAlgebra(cartan_type).simple_module(highest).is_real("character")
    last = reduce(Seed.mutate, old.mutations, old.seed)
    assert set(old.prime_factors or ()) <= {V.highest_monomial for V in last.modules.values()}
    old.real = not old.real
    assert not old.verify()


@pytest.mark.slow
def test_a_survey_with_conjectures_resumes_where_they_are_now_proved(tmp_path):
    cartan_type, _, fields = SURVEYS["conjectural"]
    U, source = QuantumAffineAlgebra(cartan_type), SECOND / "survey-conjectural.txt"
    saved = source.with_suffix(".jsonl")
    path = shutil.copy(saved, tmp_path / "out.jsonl")
    assert run_batch(U, source, path, fields=fields).resumed == 3
    assert path.read_bytes() == saved.read_bytes()
    run_batch(U, source, tmp_path / "new.jsonl", fields=fields)
    old, new = rows_of(saved)[-1], rows_of(tmp_path / "new.jsonl")[-1]
    assert new == old | {"conjectural": False, "justification": new["justification"]}


def test_pickles_of_twisted_algebras(later):
    U = unpickled(later, "twisted-algebra")
    assert QuantumAffineAlgebra("A4^(2)", subalgebra="B") == U
    assert U.kr_module(2, 1).decompose() == {(0, 2): 1}
    assert repr(unpickled(later, "twisted-decomposition")) == "{(0, 2): 1} for B2"
    V = unpickled(later, "twisted-simple")
    assert V.highest_monomial == mono("1_0 2_3") * Y(1, sympy.Symbol("a"))
    assert unpickled(later, "twisted-t-system").verify()


@pytest.mark.parametrize("form", ["jsonl", "csv"])
@pytest.mark.parametrize("name", SURVEYS)
@cut_short
@pytest.mark.filterwarnings("ignore:.*are taken for results")
def test_surveys_resume_and_gain_fields(later, tmp_path, name, form, request):
    as_it_was(later, request)
    # In a thread, since a new process would have the usual allowance, and prove the conjecture.
    executor = ThreadPoolExecutor(1)
    request.addfinalizer(executor.shutdown)
    cartan_type, _, fields = SURVEYS[name]
    U, source = QuantumAffineAlgebra(cartan_type), later / f"survey-{name}.txt"
    saved, path = source.with_suffix(f".{form}"), tmp_path / f"out.{form}"
    whole = saved.read_bytes()
    for size in (len(whole), 2 * len(whole) // 3):
        path.write_bytes(whole[:size])
        result = run_batch(U, source, path, fields=fields, format=form, executor=executor)
        assert (result.resumed == result.records) == (size == len(whole))
        assert without_grounds(path.read_bytes()) == without_grounds(whole)
        assert path.read_bytes().startswith(whole[:size].rpartition(b"\n")[0])
    run_batch(U, source, path, fields="prime,real", format=form, executor=executor)
    for old, new in zip(rows_of(saved), rows_of(path), strict=True):
        assert {**new, **old, "justification": new.get("justification")} == {
            "justification": None,
            **new,
        }
        statuses = [row.get("justification", "").partition(":")[0] for row in (old, new)]
        assert statuses[1] in (statuses[0], "deduction", "conjecture")
        assert statuses[0] != "conjecture" or statuses[1] == "conjecture"
        assert old.get("error") or new["prime"] in (True, False, "true", "false")


def assert_same_entries(found, released):
    """An entry may come to be written in another way, and must keep its value."""
    assert {name: table.keys() for name, table in found.items()} == {
        name: table.keys() for name, table in released.items()
    }
    for name, table in released.items():
        for place, old in table.items():
            if (new := found[name][place]) != old:
                assert is_zero(sympy.sympify(new) - sympy.sympify(old)), (name, place)


def is_zero(difference):
    if not difference.has(sympy.exp):
        return sympy.simplify(difference) == 0
    # SymPy cannot simplify a relation between roots of unity, so take fifty digits at a point.
    point = {x: sympy.prime(k + 5) for k, x in enumerate(sorted(difference.free_symbols, key=str))}
    return abs(difference.subs(point).evalf(50)) < 1e-50


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("name", REPRESENTED)
def test_representations_keep_their_entries(recent, name):
    released = MATRICES[recent]["representations"][name]
    for rho in (representation(name), unpickled(recent, f"representation-{name}")):
        assert_same_entries(entries_of_representation(rho), released)


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("name", INTERTWINED)
def test_r_matrices_keep_their_entries(recent, name):
    for R in (r_matrix(name), unpickled(recent, f"r-matrix-{name}")):
        assert_same_entries(entries_of_r_matrix(R), MATRICES[recent]["r_matrices"][name])


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("name", CHAINS)
def test_chains_keep_their_entries(name):
    for own in (chain(name), unpickled(FOURTH, f"chain-{name}")):
        assert_same_entries(entries_of_chain(name, own), MATRICES[FOURTH]["chains"][name])


@pytest.mark.parametrize("name", infinite_modules())
def test_infinite_modules_keep_their_series(name):
    new, old = infinite_modules()[name], unpickled(FOURTH, f"infinite-{name}")
    assert new == old
    assert series_of(new) == series_of(old) == MATRICES[FOURTH]["series"][name]


def test_pickles_of_the_results_of_chains():
    (u, w), L = sympy.symbols("u w"), sympy.Symbol("L")
    (equation,) = unpickled(FOURTH, "bethe-equations")
    assert equation == sympy.Eq((q * w - 1) ** 4 / (w - q) ** 4, 1)
    long = unpickled(FOURTH, "symbolic-length")
    assert long.bethe_equations({1: [w]}) == [sympy.Eq(((q * w - 1) / (w - q)) ** L, t)]
    # On one site, the vacuum has the eigenvalue 1 + t b, where b is a weight of the six vertices.
    vacuum = unpickled(FOURTH, "transfer-matrix")[0, 0]
    assert sympy.cancel(vacuum - 1 - t * q * (u - 1) / (q**2 * u - 1)) == 0


def test_old_equations_between_numbers_open_without_evaluation():
    with sympy.evaluate(False):
        equations = unpickled(FOURTH, "bethe-equations-of-numbers")
    assert [equation.args for equation in equations] == [
        (625, sympy.Rational(-7, 17)),
        (81, sympy.Rational(-17, 7)),
    ]


def test_pickles_of_affinizations_and_their_kin():
    L = QuantumAffineAlgebra("A1").simple_module
    assert unpickled(FOURTH, "affinization") == QuantumAffinization("G2^(1)")
    assert unpickled(FOURTH, "affinization").kr_module(0, 2).highest_monomial == mono("0_0 0_6")
    factors = unpickled(FOURTH, "factors-to-depth")
    assert (list(factors.values()), factors.depth) == ([1, 1], 4)
    assert unpickled(FOURTH, "minimal-affinization").dimension() == 8
    assert unpickled(FOURTH, "head-as-a-sum") == L("1_0 1_2^2") + L("1_2")
    assert unpickled(FOURTH, "justification-of-series").status == "deduction"
    assert unpickled(FOURTH, "orthonormal-representation").verify()
    assert unpickled(FOURTH, "orthonormal-r-matrix").matrix().is_symmetric()


def test_pickles_of_justifications(recent):
    expected = {
        "theorem": "kazhdan-lusztig-ade",
        "deduction": "head-by-mutation",
        "conjecture": "folding-exceptional",
    }
    for status, key in expected.items():
        found = unpickled(recent, f"justification-{status}")
        assert (found.status, [ground.key for ground in found.grounds]) == (status, [key])
        assert found.startswith(f"{status}: ")
    keys = {ground.key for ground in unpickled(recent, "grounds")}
    assert len(keys) == {THIRD: 33, FOURTH: 40}[recent]


def test_a_ground_is_plain_data():
    for ground in CATALOGUE.values():
        data = json.loads(json.dumps(dataclasses.asdict(ground)))
        names = "key", "status", "statement", "source"
        assert [data[name] for name in names] == [getattr(ground, name) for name in names]
        assert [paper["bibtex"] for paper in data["papers"]] == [p.bibtex for p in ground.papers]
        assert copy.deepcopy(ground.papers) == ground.papers


def test_pickles_of_typeset_results(recent):
    u, z = sympy.symbols("u z")
    expected = {
        "blocks": {(2,): sympy.eye(1), (0,): sympy.Matrix([(q**2 * z - 1) / (q**2 - z)])},
        "dominant-monomials": keyed({"1_0^2 2_3": 1, "1_0": 1}),
        "prime-factors": keyed({"1_0 2_3": 1, "1_0": 1}),
        "weight-multiplicities": {(1, 0): 1, (-1, 1): 1, (0, -1): 1},
        "graded-decomposition": {(0, 1, 0, 0): 1, (0, 0, 0, 0): t},
        "kazhdan-lusztig": keyed({"2_1": t}),
        "drinfeld-polynomials": ((1 - u) ** 2, 1 - q**3 * u),
    }
    for name, value in expected.items():
        assert unpickled(recent, name) == value
        assert isinstance(unpickled(recent, name), Typeset)
