import json
import re
import subprocess
import sys

import pytest

from qchar_sym import QuantumAffineAlgebra, Y, load, q
from qchar_sym.batch.report import Report
from tests.helpers.support import COUNTEREXAMPLE, IMAGINARY_G2, REFERENCE, mono


def test_the_main_job_as_a_program():
    command = [sys.executable, "-m", "qchar_sym", "C3", COUNTEREXAMPLE]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert result.stderr == ""
    for line in [
        "dimension: 896",
        "monomials: 768",
        "1 x 2_-1 2_1",
        "V(1, 0, 1) of dimension 70",
        "Fujita",
    ]:
        assert line in result.stdout


def test_json_against_the_reference(qchar):
    case = next(case for case in REFERENCE["simple"] if case["highest"] == "1_0^2 2_3")
    report = json.loads(
        qchar("A2", "Y^2_{1,1}Y_{2,q^3}", "--json", "--terms", "--steps", "--kl").out
    )
    for key in ("type", "highest", "dimension", "dominant", "decomposition"):
        assert report[key] == case[key]
    assert (report["monomials"], report["terms"]) == (case["terms"], case["character"])
    assert report["kazhdan_lusztig"] == {"1_0": {"2": 1}}
    assert report["frenkel_mukhin"]["failures"] == [
        {"monomial": "1_2^-1 2_1", "node": 1, "ancestors": ["1_0"]}
    ]


def test_printed_terms_read_back(qchar):
    U, highest = QuantumAffineAlgebra("A2"), "1_0^2 Y_{2,-aq}"
    V = U.simple_module(highest)
    assert U.monomial(qchar("A2", highest, "--terms").out.split("terms:")[1]) == V.q_character()
    assert U.monomial(qchar("A2", highest, "--qt").out.split("terms:")[1]) == V.qt_character()
    assert U.monomial(qchar("A2", highest, "--latex", "--qt").out) == V.qt_character()
    assert qchar("A1", "1_0", "--latex", "--truncate", "1").out == "Y_{1,q^{0}}\n"


def test_products_polynomials_and_steps(qchar):
    assert (
        "composition factors:\n  1 x L(1_4 2_1 3_-2)\n  1 x L(1_0 3_0)"
        in qchar("C3", "1_4 2_1", "3_-2").out
    )
    assert "  2_-1 2_1: t^2" in qchar("C3", COUNTEREXAMPLE, "--kl").out
    assert "dimension: 4" in qchar("A1", "1_0 1_2", "--standard").out
    assert "fails at 1_2 2_-1 2_3^-1 3_2" in qchar("C3", COUNTEREXAMPLE, "--steps").out
    assert "add up to 896" in qchar("C3", COUNTEREXAMPLE, "--trace-back").out
    assert "monomials: " not in qchar("C3", COUNTEREXAMPLE, "--brief").out


def test_save(qchar, tmp_path):
    qchar("A1", "1_0", "1_1", "--save", str(tmp_path / "product.gz"))
    assert (
        load(tmp_path / "product.gz")[1]
        == ((Y(1, 1) + 1 / Y(1, q**2)) * (mono("1_1") + mono("1_3^-1"))).expand()
    )


@pytest.mark.usefixtures("unproved")
def test_the_conjecture_is_named(qchar):
    # The first two have proved characters, but name a simple module whose character is not.
    products = [["1_0 1_2", "1_8 1_10"], [IMAGINARY_G2, "--standard"], [IMAGINARY_G2, "--kl"]]
    for arguments in ([IMAGINARY_G2], *products):
        out, err = qchar("G2", *arguments, "--json")
        assert json.loads(out)["conjectural"] is True
        assert "\njustification: conjecture:" in qchar("G2", *arguments).out
        assert err.startswith("qchar: warning:")
        assert err.count("\n") == 1
    assert "conjecture" in qchar("G2", IMAGINARY_G2, "--latex").err
    assert qchar("G2", "1_0 1_2").err == ""


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "required"),
        (["H3", "1_0"], "no type H3"),
        (["C3", "4_0"], "no node 4"),
        (["C3", "1_0\n2_1^-1"], "not dominant"),
        (["C3", "1_0\n\x1b[2J"], "at character 5"),
        (["C3", "1_0", "--fast"], "unrecognized"),
        (["C3", COUNTEREXAMPLE, "--method", "fm"], "fails at"),
        (["C3", "1_0", "1_2", "--qt"], "one monomial"),
        (["C3", "1_0", "--latex", "--kl"], "only the character"),
        (["C3", "1_0", "--fields", "size"], "each of --fields is one of 'dimension'"),
        (["C3", "1_0", "--fields", ""], "each of --fields"),
        (["C3", "1_0", "--fields", "denominator"], "two modules"),
        (["C3", "1_0", "--fields", "real", "--brief"], "not allowed with"),
        (["C3", "1_0", "--fields", "real", "--latex"], "only the character"),
        (["C3", "1_0", "--truncate", "4"], "acts on the terms"),
        (["C3", "1_0", "--memory-limit", "lots"], "500M"),
        (["E8", "6_0", "--memory-limit", "1M"], "budget"),
        (["E8", "4_0", "--terms"], "limit"),
        (["batch", "C3", "no-such-file"], "cannot read"),
    ],
)
def test_errors_are_one_line(qchar, arguments, cause):
    out, err = qchar(*arguments, status=2)
    assert out == ""
    assert err.count("\n") == 1
    assert "\x1b" not in err
    assert cause in err


def test_a_large_module_gets_what_is_cheap(qchar):
    out = qchar("E8", "4_0").out
    assert "dimension: 26994988264\nmonomials: too many to count at once; --count counts" in out
    assert out.count(" x V(") == 24
    out, err = qchar("E8", " ".join(f"4_{2 * k}" for k in range(40)), "--json", "--real")
    report = json.loads(out)
    assert (report["monomials"], report["decomposition"], report["real"]) == (None, None, True)
    assert "--count" in err
    assert "monomials: 27664" in qchar("E7", "5_0", "--count").out
    assert str(249**2000 % 10**40) in qchar("E8", "8_0^2000").out


def test_a_second_list_of_fields_adds_to_the_first(qchar, tmp_path):
    (tmp_path / "in").write_text("1_0\n")
    twice = "--fields", "dimension", "--fields", "real, prime"
    for arguments in (["A2", "1_0", "--json"], ["batch", "A2", str(tmp_path / "in")]):
        found = json.loads(qchar(*arguments, *twice).out)
        assert (found["dimension"], found["real"], found["prime"]) == (3, True, True)
        assert "dominant" not in found


def test_fields_gives_only_what_is_asked(qchar, monkeypatch):
    lines = qchar("A2", "1_0^2 1_2", "--fields", "prime_factors, dimension", "--real").out
    assert lines.partition("justification")[0].splitlines()[1:] == [
        *("dimension: 18", "real: yes", "prime factors:", "  1 x L(1_0 1_2)", "  1 x L(1_0)")
    ]
    found = json.loads(qchar("A2", "1_0", "1_2", "--fields", "head,denominator", "--json").out)
    assert found.keys() - {"type", "highest", "justification", "conjectural"} == {
        "head",
        "denominator",
    }
    assert (found["head"], found["denominator"]) == ("2_1", {"1": 1})
    monkeypatch.setattr(Report, "dominant", None)
    monkeypatch.setattr(Report, "monomials", None)
    large = "1_2 1_10 1_16 2_7 2_11 2_13 3_6 3_8 3_14 3_16 4_6^2"
    assert (
        "dimension: 31212424320\nprime: no\n"
        in qchar("D4", large, "--fields", "dimension,prime").out
    )


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    "arguments",
    [
        ["E8", "4_0"],
        ["D4", "2_0 2_4", "2_2 1_5", "--real"],
        ["E8", "4_0 4_6", "--real", "--prime"],
        ["E8", "4_0 4_6", "--brief"],
    ],
)
def test_the_report_keeps_to_a_screen(qchar, monkeypatch, arguments):
    monkeypatch.setenv("COLUMNS", "100")
    monkeypatch.setenv("LINES", "24")
    with monkeypatch.context() as terminal:
        terminal.setattr(sys.stdout, "isatty", lambda: True)
        shown = qchar(*arguments).out
    assert sum(-(-len(line) // 100) for line in shown.splitlines()) < 24
    assert "dimension: " in shown
    count = re.search(r"(\d+) in all, which --fields decomposition lists", shown)[1]
    kept = [word for word in arguments if not word.startswith("--")]
    assert qchar(*kept, "--fields", "decomposition").out.count(" x V(") == int(count)


def test_verdicts_and_gradings(qchar):
    out = qchar("A3", "[[1,3],[2,5],[4,7],[6,8]]", "--notation", "tableau", "--real", "--prime").out
    assert "real: no\nprime: yes\njustification: deduction:" in out
    assert "V(0, 0, 0, 0) of dimension 1: t\n" in qchar("D4", "2_0", "--graded").out
    assert json.loads(qchar("A1", "1_0", "1_0", "--graded", "--json").out)["graded"] == {
        "2": {"0": 1},
        "0": {"1": 1},
    }
    assert "cluster monomials" in qchar("C3", COUNTEREXAMPLE, "--method", "cluster").out


def test_twisted_types(qchar):
    out = qchar("A4^(2)", "2_0", "--subalgebra", "B", "--terms").out
    assert "decomposition for B2:\n  1 x V(0, 2) of dimension 10\n" in out
    U = QuantumAffineAlgebra("A4^(2)")
    assert U.monomial(out.split("terms:")[1]) == U.q_character("2_0")


def test_remarks(qchar):
    assert "'1_4 2_1 3_-2'" in qchar("C3", "1_4", "2_1", "3_-2").err
    assert qchar("C3", "1_4 2_1", "3_-2").err == ""
    assert "Yangian" in qchar("A1", "Y_1(u) Y_1(u+1)").err


@pytest.mark.parametrize(
    "arguments",
    [
        ["E8", "4_0", "--terms"],
        ["E8", "6_0", "--memory-limit", "1M"],
        ["C3", COUNTEREXAMPLE, "--method", "fm"],
        ["D4", "2_0 2_4", "--method", "cluster", "--terms"],
        ["A1", "1_4", "--terms", "--truncate", "2"],
        ["A1", "1_0+1_2"],
        ["A2", "1_0 2_3", "--graded"],
        ["A1", "[[1,2],[3,4]]"],
        ["A1", "1_0", "--terms", "--max-terms", "-1"],
        ["A1", "1_0", "--memory-limit", "0"],
        ["E8", "4_0^200", "--brief"],
        ["A2^(2)", "1_0", "--kl"],
    ],
    ids=" ".join,
)
def test_errors_name_flags_and_not_python(qchar, arguments):
    message = qchar(*arguments, status=2).err.partition("(at character")[0]
    assert not re.search(r"[a-z]_[a-z]|[a-z]=|\(\)", message.replace("chi_q", ""))
