"""Every row of a table that is not blank becomes a record, or is named on standard error."""

import csv
import io
import random
import re
import warnings

import pytest

from qchar_sym import QCharError
from qchar_sym.cli import main
from tests.helpers.surveys import records


def outcomes(found):
    return [record.get("dimension", "error") for record in found]


def named(capsys):
    return dict(re.findall(r"line (\d+) is read as (?:a|the) (\w+)", capsys.readouterr().err))


@pytest.mark.parametrize(
    ("text", "expected", "left_out"),
    [
        ("module\n1\n1-0 2-3\n1_0\n", [1, "error", 3], {"1": "header"}),
        ("1\n1_0\n", [1, 3], {}),
        ("module\n1\n", [1], {"1": "header"}),
        (",name,module\n0,triv,1\n1,fund,1_0\n", [1, 3], {"1": "header"}),
        (",name,module\n0,bad,oops\n1,fund,1_0\n", ["error", 3], {"1": "header"}),
        (",0\n0,1\n1,1_0\n", [1, 3], {"1": "header"}),
        ("triv,1\nfund,1_0\n", [1, 3], {}),
        ("Survey,2026,\nid,note,module\n1,x,1_0\n", [3], {"1": "title", "2": "header"}),
        ("Survey\n\nmodule\n#N/A\n1_0\n", [3], {"1": "title", "3": "header", "4": "comment"}),
        ("a,1_0\n,#REF!\nc,1_2\n#4,1\ne,1_4\n", [3, "error", 3, 1, 3], {}),
        ("sep=;\nid;module\n1;1_0\n", [3], {"1": "comment", "2": "header"}),
    ],
)
def test_rows_that_look_like_no_module(survey, capsys, text, expected, left_out):
    assert outcomes(survey(text, fields="dimension")) == expected
    assert named(capsys) == left_out


@pytest.mark.slow
def test_strict_sees_a_bad_row_above_the_first_good_one(tmp_path):
    (tmp_path / "in.csv").write_text("module\n1\n1-0 2-3\n1_0\n")
    arguments = ["batch", "A2", str(tmp_path / "in.csv"), "-o", str(tmp_path / "out"), "--strict"]
    assert (main(arguments), outcomes(records(tmp_path / "out"))) == (1, [1, "error", 3])


MODULES = {"1_0": 3, "1_0 2_3": 8, "Y_{1,0}Y_{1,2}": 6, "1": 1}
BAD = ["oops", "1-0 2-3", "", "5_0", "?", "0", "#N/A", "1_"]
OTHERS = ["", "", "x", "7", "a, b", "two\nlines", "#3", "50%", "caf\u00e9", 'say "hi"']


def random_table(generator):
    """The rows, the column of modules, and the number of rows above the data."""
    width, choose = generator.randint(1, 4), generator.choice
    column = generator.randrange(width)
    rows = [["Our survey"] + [""] * choose([0, width - 1]) for _ in range(choose([0, 0, 1, 2]))]
    if rows or generator.random() < 0.7:
        rows.append([choose(["", "name", "column 2"]) for _ in range(width - 1)] + ["note"])
        rows[-1][column] = "module"
    above = len(rows)
    modules = generator.choices([*MODULES, *BAD], k=generator.randint(0, 3))
    for module in [*modules, *generator.choices(list(MODULES)[:3], k=4)]:
        rows.append(generator.choices(OTHERS, k=width))
        rows[-1][column] = module
        if generator.random() < 0.1:
            rows.append(choose([[], [""] * width, ["# a remark"]]))
    return rows, column, above


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_no_row_of_a_random_table_vanishes(survey, capsys, seed):
    generator = random.Random(seed)
    for _ in range(50):
        (rows, column, above), text, starts = random_table(generator), io.StringIO(), {}
        writer = csv.writer(text, delimiter=generator.choice(",;\t"), lineterminator="\n")
        for place, row in enumerate(rows):
            if any(row):
                starts[text.getvalue().count("\n") + 1] = place
            writer.writerow(row)
        survey.path.unlink(missing_ok=True)
        found = {r["line"]: r for r in survey(text.getvalue(), fields="dimension")}
        left_out = {int(line): role for line, role in named(capsys).items()}
        assert sorted([*found, *left_out]) == list(starts), text.getvalue()
        for line, place in starts.items():
            row = rows[place]
            if place >= above and "".join(row[column : column + 1]) in MODULES:
                assert found[line]["dimension"] == MODULES[row[column]], text.getvalue()
                carried = found[line].get("cells", {}).values()
                assert list(filter(None, carried)) == list(
                    filter(None, row[:column] + row[column + 1 :])
                )
            elif place >= above and above and len(rows[above - 1]) > 1:  # under a true header
                assert left_out.get(line) == "comment" or "error" in found[line]


@pytest.mark.parametrize("header", ["module,note\n", ""])
def test_a_row_that_is_too_wide_warns(survey, header):
    line = 4 if header else 3
    with pytest.warns(UserWarning, match=f"on line {line}, the row has more cells"):
        found = survey(header + "1_2,x\n1_4,x\n1_0, 2_3,y\n1_6,x,,\n2_0,x\n")
    assert ["warnings" in record for record in found] == [False, False, True, False, False]
    assert sorted(found[2]["cells"].values()) == ["2_3", "y"]


def test_no_carried_cell_overwrites_another(survey):
    found = survey("module,column 3,,x,x,column 5\n1_0,a,b,c,d,e\n1_2,f,,g,h,i\n")
    assert [list(record["cells"].values()) for record in found] == [list("abcde"), list("fghi")]
    assert [record["cells"]["column 3"] for record in found] == ["a", "f"]


@pytest.mark.parametrize(
    ("text", "expected", "lines"),
    [
        ("1_0\t1_2\n", [6], "line 1"),
        ("1_0\n1_0\t1_2\n1_2\n", [3, 6, 3], "line 2"),
        ("# mine\n1_0\t2_3\n1_0\toops\n1_0\t1_2\t1_4\n", [8, "error", 10], "lines 2, 3, 4"),
    ],
)
def test_a_tab_between_factors_works_as_in_the_first_release(survey, text, expected, lines):
    with pytest.warns(UserWarning, match=f"on {lines}, a tab is read as a space"):
        found = survey(text, name="in.txt")
    assert outcomes(found) == expected
    assert all(("warnings" in r) == ("\t" in r["input"]) for r in found if "error" not in r)


def test_tabs_that_separate_cells(survey):
    for name, text in [("in.tsv", "1_0\t1_2\n"), ("in.txt", "left\tright\n1_0\t1_2\n")]:
        with pytest.raises(QCharError, match="all hold modules"):
            survey(text, name=name)
    assert outcomes(survey("1_0\n1_0\t1_2\n1_2\n", name="in.tsv")) == [3, "error", 3]
    for text, column in [("1_0\tx\n1_2\ty\n", None), ("1_0\t2_3\n1_2\t2_3\n", 1)]:
        survey.path.unlink()
        assert outcomes(survey(text, name="in.txt", column=column)) == [3, 3]


@pytest.mark.parametrize(
    "rows",
    [
        'module,source\n1_0,paper\n1_2,"\n1_4,"\n1_6,book\n',
        'module;source;note\n1_0;paper;x\n1_2;";y\n1_4;";z\n1_6;book;w\n',
        'source,module\npaper,1_0\n",1_2\n",1_4\nbook,1_6\n',
        'name,module\na,1_0\nb,"\nc,"\nd,1_6\n',
    ],
)
def test_two_ditto_marks_do_not_swallow_a_row_in_silence(survey, rows):
    with pytest.warns(UserWarning, match="on line 3, a quoted cell runs on.*ditto marks"):
        assert [record["line"] for record in survey(rows)] == [2, 3, 5]


def test_a_note_of_two_lines_is_no_ditto_mark(survey):
    with warnings.catch_warnings(action="error"):
        assert len(survey('module,note\n1_0,"first,\nand second"\n1_2,""""\n1_4,""""\n')) == 3
