"""What goes in and out of a survey, and what a second run does."""

import contextlib
import csv
import io
import json
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
import sympy

from qchar_sym import QCharError, QuantumAffineAlgebra, Y, q, run_batch
from qchar_sym.batch import journal
from qchar_sym.cli import main
from qchar_sym.engine.passes import Engine
from tests.helpers.support import DATA, cut_short
from tests.helpers.surveys import records

A1, A2, A3 = map(QuantumAffineAlgebra, ["A1", "A2", "A3"])


def test_a_survey_of_reality_counts_no_monomials(survey, monkeypatch):
    monkeypatch.setattr(Engine, "_depths", None)
    found = survey(["4_0", "4_0 4_4"], QuantumAffineAlgebra("E8"), fields="real")
    assert [(r["real"], r["justification"].split(":")[0]) for r in found] == [
        (True, "theorem"),
        (False, "deduction"),
    ]
    assert list(found[0]) == [
        "line",
        "input",
        "type",
        "highest",
        "justification",
        "conjectural",
        "real",
    ]


def test_tableaux_and_multisegments(survey):
    text = "[[1,3],[2,5],[4,7],[6,8]],\n[[1], [2], [3], [5],],\n[[1,2],[3]]\n"
    found = survey(text, A3, notation="tableau", fields=["real", "prime"])
    assert [r.get("real", r.get("error_type")) for r in found] == [False, True, "QCharError"]
    with pytest.raises(QCharError, match="does not belong"):
        survey(text, A3, notation="multisegment")
    survey.path.unlink()
    assert survey([[(0, 1), (3, 3)]], notation="multisegment")[0]["highest"] == "1_5 2_0"


TABLES = {
    "quoted": '"Y_{1,0}Y_{1,2}"\n1_0\n',
    "plain, with commas": "Y_{1,0}Y_{1,2},\nY1,0 # a, b, c\n",
    "from a PDF file": "Y1,0 Y1,2\nY1,0\n",
    "one column": "Our survey\n\nmodule\n1_0 1_2\n1_0\n",
    "header": 'id,module,note\n1,"Y_{1,0}Y_{1,2}","a, b"\n2,1_0,\n',
    "no header": "1,1_0 1_2\n2,1_0\n",
    "title and empty rows": "Modules of Y_1,,\n,,\nid,module,note\n\n"
    '1,1_0 1_2,"two\nlines"\n,,\n2,1_0,50%\n',
    "semicolons": "id;module\n1;Y_{1,0}Y_{1,2}\n2;Y_{1,0}\n",
    "declared": "sep=;\r\nid;module\r\n1;1_0 1_2\r\n2;1_0\r\n",
    "tabs": "module\tnote\n1_0 1_2\tx\n1_0\t\n",
    "typed without quotes": "Y_{1,0}Y_{1,2},x\nY_{1,0},y\n",
    "numbered labels": "#,module\n#1,1_0 1_2\n# a remark\n# 2,1_0\n",
    "indented": "\t1_0 1_2\t# one\n\t1_0\t# two\n",
}


@pytest.mark.parametrize("encoded", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", TABLES)
def test_tables_as_people_save_them(survey, name, encoded):
    assert [r.get("dimension", r) for r in survey(TABLES[name], encoded=encoded)] == [6, 3]


def test_other_cells_are_carried(survey):
    found = survey(TABLES["title and empty rows"], name="in.txt")
    assert [(r["line"], r["cells"]) for r in found] == [
        (5, {"id": "1", "note": "two\nlines"}),
        (8, {"id": "2", "note": "50%"}),
    ]


def test_no_row_is_lost(survey):
    found = survey("id,module\n1,oops\n2,1_0\n3,\n4,1_2\n")
    assert [(r["cells"]["id"], "error" in r) for r in found] == [
        ("1", True),
        ("2", False),
        ("3", True),
        ("4", False),
    ]
    with pytest.raises(QCharError, match=r"line 2.*quotes"):
        survey('id,module,note\n1,1_0,"open\n2,1_2,x\n')


def test_an_ambiguous_table_is_refused(survey):
    with pytest.raises(QCharError, match="column=1"):
        survey("1_0\t1_2\n")
    text = "left,right\n1_0,1_0 1_2\n"
    for column, cause in [(None, "column='left'"), ("middle", "no single column"), (3, "1 to 2")]:
        with pytest.raises(QCharError, match=cause):
            survey(text, column=column)
    assert survey(text, column="Right") == survey(text, column=2)
    assert survey(text, column=2)[0]["dimension"] == 6


def test_code_pages(survey):
    with pytest.warns(UnicodeWarning, match="code page"):
        found = survey("m;note\n1_\u20132;caf\u00e9\n", encoded="cp1252")
    assert (found[0]["highest"], found[0]["cells"]) == ("1_-2", {"note": "caf\u00e9"})
    survey.path.unlink()
    assert survey("m;note\n1_0;\u044f\n", encoded="cp1251", encoding="cp1251")[0]["cells"] == {
        "note": "\u044f"
    }


@cut_short
@pytest.mark.filterwarnings("ignore:.*gets the input's 'error'")  # a cut in the last cell
def test_csv_is_safe_to_open_and_resumes_from_any_byte(survey):
    text = (
        'module,note,error\n1_0^54,=1+1,-3\n-1_0,"@x\n""y""",\'\u00e9\n1_0,12345678901234567890,\n'
    )
    survey(text, A1, format="csv", fields="dimension,dominant")
    whole = survey.path.read_bytes()
    rows = list(csv.DictReader(io.StringIO(whole.decode("utf-8-sig"), newline="")))
    assert [row["dimension"] for row in rows] == [f"'{2**54}", "", "2"]
    assert [row["note"] for row in rows] == ["'=1+1", '\'@x\n"y"', "'12345678901234567890"]
    assert (rows[1]["input"], rows[0]["input: error"], json.loads(rows[2]["dominant"])) == (
        "'-1_0",
        "-3",
        {"1_0": 1},
    )
    for size in [*range(0, 150, 13), *range(len(whole) - 400, len(whole) + 1, 16)]:
        survey.path.write_bytes(whole[:size])
        survey(text, A1, format="csv", fields="dimension,dominant")
        assert survey.path.read_bytes() == whole
    assert survey.result == (3, 1, 3)
    with pytest.raises(QCharError, match="does not belong"):
        survey(text, A1)


def test_very_long_integers(survey):
    for format in ("jsonl", "csv"):
        for resumed in (0, 1):
            survey(["2_0^9000"], A3, format=format, fields="dimension")
            assert survey.result == (1, 0, resumed)
        assert str(6**9000 % 10**50).encode() in survey.path.read_bytes()
        survey.path.unlink()


def test_sympy_input_is_passed_as_it_is(survey):
    f = sympy.Function("f")
    x, other = sympy.Dummy("x"), sympy.Dummy("x")
    found = survey(
        [
            Y(1, f(2)) * Y(1, 2 * sympy.Symbol("f") * q**2),
            Y(1, x) * Y(1, other * q**2),
            Y(1, x) * Y(1, x * q**2),
        ],
        A1,
    )
    assert [r.get("dimension") for r in found] == [4, None, 3]
    assert "two different symbols" in found[1]["error"]


def test_a_slip_is_in_the_record(survey):
    assert "Yangian" in survey(["Y_1(u) Y_1(u+1)"])[0]["warnings"][0]


@pytest.mark.parametrize("format", ["jsonl", "csv"])
def test_a_rerun_computes_only_what_is_missing(survey, format):
    def run(lines, **options):
        survey(lines, format=format, **options)
        return survey.computed

    lines = ["1_0", "1_0 2_", "1_0 2_3", "3_0", "2_0"]
    run(lines, fields="monomials", max_terms=5)
    lines[1:4] = "1_0 2_1", "1_0 2_3"  # one is mended, and one deleted
    assert run(lines, fields="monomials") == [(2, "monomials"), (3, "monomials")]
    assert run(lines, fields="real,monomials") == [(n, "real") for n in range(1, 5)]
    assert run(["2_2", *lines], fields="real,monomials") == [(1, "monomials", "real")]
    assert survey.result == (5, 0, 4)
    patched = survey.path.read_bytes()
    assert run(["2_2", *lines], fields="real") == []
    assert survey.path.read_bytes() == patched
    survey.path.unlink()
    run(["2_2", *lines], fields="real,monomials")
    assert survey.path.read_bytes() == patched


def test_a_field_that_fails_loses_no_other(survey):
    survey(["1_0 2_3"], fields="dimension")
    (record,) = survey(["1_0 2_3"], fields="dimension,graded")
    assert (record["dimension"], record["error_type"]) == (8, "QCharError")
    assert "error" not in survey(["1_0 2_3"], fields="dimension")[0]


def test_many_failed_lines_may_be_deleted(survey):
    survey(["1_0", *["3_0"] * 300, "2_0"])
    assert [record["line"] for record in survey(["1_0", "2_0"])] == [1, 2]
    assert survey.computed == []


@pytest.mark.parametrize("format", ["jsonl", "csv"])
@pytest.mark.parametrize("checkpoint", [0, 60])
def test_a_rerun_that_is_stopped_loses_nothing(survey, monkeypatch, format, checkpoint):
    lines = [f"1_0 2_{k}" for k in range(6)]
    survey(lines, fields="dimension", format=format)
    monkeypatch.setattr(journal, "CHECKPOINT_SECONDS", checkpoint)
    put, calls = journal.Journal.put, []

    def interrupted(self, data, passed):
        calls.append(data)
        if sum(b"theorem" in call for call in calls) == 4:
            raise KeyboardInterrupt
        put(self, data, passed)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(journal.Journal, "put", interrupted)
        with pytest.raises(KeyboardInterrupt):
            survey(lines, fields="dimension,real", format=format)
    survey(lines, fields="dimension,real", format=format)
    assert survey.computed == [(4, "real"), (5, "real"), (6, "real")]
    assert [path.name for path in survey.path.parent.iterdir()] == ["out"]


def test_old_records_of_misread_lines_are_corrected(survey):
    old = json.loads((DATA / "released/ba195d2/batch-whole.jsonl").read_text().splitlines()[0])
    wrong = {
        **old,
        "input": "Y_{1,r}Y_{1,r+2}",
        "highest": r"1_{r q^{0}} 1_{\left(r + 2\right) q^{0}}",
        "dimension": 9,
    }
    printed = {
        **old,
        "line": 2,
        "input": "Y_{1,1} Y_{2,q^{3}}",
        "highest": "1_0 2_3",
        "dimension": 8,
    }
    survey.path.write_text(f"{json.dumps(wrong)}\n{json.dumps(printed)}\n")
    with pytest.warns(UserWarning, match="line 1 changes"):
        found = survey([wrong["input"], Y(1, 1) * Y(2, q**3)])
    assert [record["dimension"] for record in found] == [6, 8]
    assert survey.result.resumed == 1


def test_standard_output_in_a_notebook():
    with contextlib.redirect_stdout(io.StringIO()) as stream, ThreadPoolExecutor(1) as executor:
        run_batch(A1, ["1_0"], "-", executor=executor)
    assert json.loads(stream.getvalue())["dimension"] == 2


@pytest.mark.slow
def test_the_command(tmp_path, capsys):
    (tmp_path / "in").write_text("1_0 1_4\n3_0\n2_2\n")
    arguments = [
        "batch",
        "A3^(2)",
        str(tmp_path / "in"),
        "-o",
        str(tmp_path / "out"),
        "--max-terms",
        "10",
    ]
    assert (main(arguments), main([*arguments, "--strict"])) == (0, 1)
    assert "3 records, 2 of them errors, 3 from before" in capsys.readouterr().err
    first, _, last = records(tmp_path / "out")
    assert "--max-terms 10" in first["error"]
    assert (last["type"], last["subalgebra"], last["dimension"]) == ("A3^(2)", "C2", 6)
    shutil.copy(tmp_path / "out", tmp_path / "copy")
    for extra, cause in [
        (["--fields", "size"], "--fields"),
        (["--column", "x"], "no single column"),
        (["--workers", "0"], "--workers"),
        (["--notation", "tableau"], "type A"),
    ]:
        assert main([*arguments, *extra]) == 2
        assert cause in capsys.readouterr().err
    assert (tmp_path / "out").read_bytes() == (tmp_path / "copy").read_bytes()


def test_a_rerun_keeps_grounds_that_it_cannot_read(survey):
    (record,) = survey(["1_0"], fields="dimension")
    survey.path.write_text(json.dumps({**record, "justification": "deduction: mine"}) + "\n")
    assert survey(["1_0"], fields="real")[0]["justification"].startswith("deduction: mine; theorem")


def test_a_whole_data_frame_is_refused(survey):
    class Frame(dict):
        """Like pandas' own, it loops over its headings."""

        columns = property(dict.keys)

    frame = Frame(name=["first"], module=["1_0"])
    with pytest.raises(QCharError, match="whole data frame"):
        survey(frame)
    assert survey(frame["module"])[0]["dimension"] == 3
