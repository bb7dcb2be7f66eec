"""The manual's table of methods, and the advice on how to get a theorem, against the code."""

import inspect
import re
from pathlib import Path

import pytest

from qchar_sym import FrenkelMukhinError, QCharError, QuantumAffineAlgebra
from qchar_sym.engine.routes import proving
from qchar_sym.modules import SimpleModule
from tests.helpers.support import COUNTEREXAMPLE, IMAGINARY_G2, conjectural, tensor

PAGE = (Path(__file__).parents[1] / "doc" / "trust.rst").read_text()
NAMES = re.search(r"^Question +(.*)$", PAGE, re.M)[1].split()
TABLE = {
    question: dict(zip(NAMES, cells.split(), strict=True))
    for question, cells in re.findall(r"^``(\w+)`` +((?:(?:yes|no) *)+)$", PAGE, re.M)
}


def arguments(V, question):
    return [V.highest_weight] * (question == "weight_multiplicity")


def test_the_table_has_every_question_that_takes_a_method():
    members = inspect.getmembers(SimpleModule, inspect.isfunction)
    assert set(TABLE) == {n for n, f in members if "method" in inspect.signature(f).parameters}


@pytest.mark.parametrize("question", TABLE)
def test_each_name_is_accepted_exactly_where_the_table_says(question):
    accepted = [name for name in NAMES if TABLE[question][name] == "yes"]
    for name, text in [("C2", "1_0 2_5"), ("A2", "1_0 1_2*2_5"), ("G2", "1_0^2"), ("A2", "1")]:
        V = tensor(name, text)
        expected = getattr(V, question)(*arguments(V, question), "construction")
        for method in ["auto", *accepted]:
            assert getattr(V, question)(*arguments(V, question), method=method) == expected
    choices = ", ".join(map(repr, ["auto", *accepted]))
    for method in {*NAMES, "quick"} - set(accepted):
        with pytest.raises(QCharError, match=f"method is one of {choices}, not"):
            getattr(V, question)(*arguments(V, question), method)


@pytest.mark.parametrize("question", ["dimension", "decompose", "weight_multiplicities"])
def test_the_frenkel_mukhin_algorithm_is_really_run(question):
    with pytest.raises(FrenkelMukhinError):
        getattr(tensor("C3", COUNTEREXAMPLE), question)("fm")


@pytest.mark.parametrize("question", TABLE)
def test_the_construction_is_really_run(question, monkeypatch):
    monkeypatch.setattr(proving, "dominant_monomials", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        tensor("A2", "1_0*2_3").justify(question, method="construction")


def test_a_verdict_by_cluster_needs_no_character(monkeypatch):
    U = QuantumAffineAlgebra("D4")
    monkeypatch.setattr(U._ring.kazhdan_lusztig, "simple", None)
    V = U.simple_module("2_0 2_4")
    assert not V.is_real("cluster")
    assert not (V * U.simple_module("2_2 2_6")).is_simple("cluster")


@conjectural
@pytest.mark.quick_cases(3)
@pytest.mark.parametrize(
    ("name", "text", "method"),
    [
        ("A3", "1_4 2_1 2_7 3_4", "cluster"),
        ("D4", "2_0 2_4*2_2", "cluster"),
        ("D4^(3)", "1_0^2", "auto"),
        ("G2", IMAGINARY_G2, "auto"),
        ("G2", f"{IMAGINARY_G2}*1_4", "auto"),
        ("D4^(2)", "2_0 2_8", "auto"),
    ],
)
def test_the_last_line_names_a_method_that_gives_a_theorem(name, text, method):
    weak = 0
    for question in (
        TABLE.keys() - {"q_character", "dominant_monomials"} if method != "auto" else TABLE
    ):
        if question == "is_real" and "*" in text:
            continue  # the square is large
        V = tensor(name, text)
        found = V.justify(question, method=method)
        assert len(found.splitlines()) == len(found.grounds) + (found.status != "theorem")
        if found.status != "theorem":
            weak += 1
            (named,) = re.findall(r'method="(.*)"', found.splitlines()[-1])
            assert V.justify(question, method=named).status == "theorem"
    assert weak


def test_the_command_names_the_flag_that_gives_a_theorem(qchar):
    last = qchar("D4", "2_0 2_4", "--real").out.splitlines()[-1]
    assert last == "  With --method kazhdan-lusztig the answer is a theorem."
    shown = qchar("D4", "2_0 2_4", "--real", "--method", "kazhdan-lusztig").out
    assert "real: no\njustification: theorem" in shown


def test_a_survey_takes_every_name(survey):
    for method in NAMES:
        (record,) = survey(["1_0 2_3"], fields="dimension,real", method=method)
        assert (record["dimension"], record["real"]) == (8, True)
        survey.path.unlink()
