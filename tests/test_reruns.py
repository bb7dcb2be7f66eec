"""A second run keeps what the first wrote and what the user added, or says what changes."""

import csv
import errno
import io
import json
import random
from contextlib import nullcontext
from itertools import permutations

import pytest

from qchar_sym import QCharError
from qchar_sym.batch import journal
from qchar_sym.cli import main
from tests.helpers.support import cut_short
from tests.helpers.surveys import records

LINES = ["1_0", "3_0", "1_0 2_3", "1_0 1_2"]
CSV = {"format": "csv", "fields": "dimension,real"}


def table(path):
    return list(csv.reader(io.StringIO(path.read_bytes().decode("utf-8-sig"), newline="")))


def column(path, heading):
    header, *rows = table(path)
    return [row[header.index(heading)] for row in rows]


def save(path, rows, **dialect):
    with path.open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream, **dialect).writerows(rows)


NOTES = ["my note", "=E2*2", "mend me", "caf\u00e9,\n'two'", "'last"]


@pytest.mark.parametrize("place", [0, 3, 99])
def test_an_added_column_is_kept(survey, place):
    survey(LINES, **CSV)
    rows = table(survey.path)
    save(survey.path, [[*r[:place], n, *r[place:]] for r, n in zip(rows, NOTES, strict=True)])
    survey(LINES, **CSV)
    assert (column(survey.path, "my note"), survey.result.resumed) == (NOTES[1:], 4)
    # A line is mended, one is added, and so is a field.
    with pytest.warns(UserWarning, match="goes to the new input on its line.*mend me"):
        survey(["1_0", "2_0", *LINES[2:], "2_2"], format="csv", fields="prime")
    assert column(survey.path, "my note") == [*NOTES[1:], ""]
    assert column(survey.path, "dimension") == ["3", "", "8", "6", ""]
    assert column(survey.path, "prime") == ["true"] * 5


def test_added_columns_beside_carried_ones(survey):
    survey("name,module\na,1_0\nb,3_0\nc,1_2\n", **CSV)
    extras = [["name", "", "error"], ["x", "y", "z"], ["seen", "", ""], ["", "", "end"]]
    save(survey.path, [row + extra for row, extra in zip(table(survey.path), extras, strict=True)])
    survey.path.write_bytes(survey.path.read_bytes().rstrip())  # as some editors save it
    with pytest.warns(UserWarning, match="line 3 of .* is dropped.*'seen'"):
        survey("name,module\nA,1_0\nc,1_2\n", **CSV)
    assert [row[-4:] for row in table(survey.path)] == [
        ["name", *extras[0]],
        ["A", *extras[1]],
        ["c", *extras[3]],
    ]
    assert survey.computed == []


@pytest.mark.parametrize(
    "dialect", [{}, {"delimiter": ";", "lineterminator": "\n"}, {"quoting": csv.QUOTE_ALL}]
)
def test_what_a_spreadsheet_does_is_harmless(survey, dialect):
    survey(LINES, **CSV)
    whole, (header, *rows) = survey.path.read_bytes(), table(survey.path)
    shouted = [[{"true": "TRUE", "false": "FALSE"}.get(cell, cell) for cell in row] for row in rows]
    save(survey.path, [row[::-1] for row in [header, *shouted[::-1], [""] * 3]], **dialect)
    survey(LINES, **CSV)
    assert (survey.path.read_bytes(), survey.computed) == (whole, [(2, "dimension", "real")])


def test_a_rounded_number_is_computed_again(survey):
    survey(["1_0^30", "1_0"], **CSV)
    rounded = survey.path.read_bytes().replace(b"205891132094649", b"2.05891E+14")
    survey.path.write_bytes(rounded.replace(b",3,", b",3.0,"))
    with pytest.warns(
        UserWarning, match="line 1 changes: dimension was 205891000000000.0"
    ) as caught:
        survey(["1_0^30", "1_0"], format="csv", fields="real")
    assert (column(survey.path, "dimension"), len(caught)) == ([str(3**30), "3"], 1)


@pytest.mark.parametrize("format", ["jsonl", "csv"])
def test_lines_may_be_moved_and_repeats_deleted(survey, format):
    lines = [f"1_0 2_{k}" for k in range(12)]
    survey([*lines, lines[0]], format=format)
    random.Random(0).shuffle(lines)
    survey(lines, format=format)
    moved, computed = survey.path.read_bytes(), list(survey.computed)
    survey.path.unlink()
    survey(lines, format=format)
    assert (moved, computed) == (survey.path.read_bytes(), [])


@pytest.mark.parametrize("checkpoint", [0, 60])
@pytest.mark.parametrize("stop", range(1, 7))
def test_a_stop_among_moved_lines_loses_nothing(survey, monkeypatch, checkpoint, stop):
    lines = [f"1_0 2_{k}" for k in range(6)]
    survey(lines, fields="dimension")
    monkeypatch.setattr(journal, "CHECKPOINT_SECONDS", checkpoint)
    put, calls = journal.Journal.put, iter(range(1, 99))

    def interrupted(self, *arguments):
        if next(calls) == stop:
            raise KeyboardInterrupt
        put(self, *arguments)

    monkeypatch.setattr(journal.Journal, "put", interrupted)
    with pytest.raises(KeyboardInterrupt):
        survey([lines[0], "2_0", *lines[:0:-1]], fields="dimension")
    assert sorted(r["input"] for r in records(survey.path) if r["input"] != "2_0") == lines


@pytest.mark.parametrize(("format", "line"), [("jsonl", 3), ("csv", 4)])
def test_a_deleted_line_is_named(survey, format, line):
    survey(LINES, format=format)
    whole = survey.path.read_bytes()
    with pytest.raises(QCharError, match=f"line {line} of .*'1_0 2_3', which was line 3 and is"):
        survey(["1_0", "1_0 1_2"], format=format)
    assert survey.path.read_bytes() == whole


@pytest.mark.parametrize(
    ("format", "old", "new", "cause"),
    [
        ("csv", b",8,true", b",8,WAHR", "line 4 of .*under 'real' is 'WAHR'"),
        ("csv", b"1_0 1_2,A2", b"1_0 1_2,A3", "line 5 of .*the type 'A3'"),
        ("csv", b"\r\n2,", b",,,x\r\n2,", "line 2 of .*more cells"),
        ("csv", b"\r\n2,", b"\r\ntotal\r\n2,", "line 3 of .*under 'line'"),
        ("csv", b"\r\n2,", b'5" wide\r\n2,', "line 2 of .*never closed"),
        ("csv", b"has no node", b"\xe9", "line 3 of .*not in UTF-8"),
        ("csv", b"line,input", b'"row,text', "line 1 of .*not a CSV header"),
        ("jsonl", b'{"line": 2', b"[2", "line 2 of .*not a record in JSON"),
        ("jsonl", b'"error"', b'"note"', "line 2 of .*neither a result nor an error"),
    ],
)
def test_what_cannot_be_read_is_named_and_left_alone(survey, format, old, new, cause):
    survey(LINES, format=format, fields="dimension,real")
    survey.path.write_bytes(edited := survey.path.read_bytes().replace(old, new))
    with pytest.raises(QCharError, match=cause):
        survey(LINES, format=format)
    assert survey.path.read_bytes() == edited


@pytest.mark.slow
def test_each_line_whose_result_changes_is_named(tmp_path, capsys):
    inputs = ["1_0", "Y_{1,k} Y_{1,k+2}", "Y_{1,2}Y_{2,q}"]
    highest = ["1_0", r"1_{k q^{0}} 1_{\left(k + 2\right) q^{0}}", "1_{2 q^{0}} 2_1"]
    old = [
        {"line": n, "input": text, "type": "A2", "highest": m, "dimension": size}
        for n, text, m, size in zip([1, 2, 3], inputs, highest, [3, 9, 9], strict=True)
    ]
    (tmp_path / "in").write_text("\n".join(inputs))
    (tmp_path / "out").write_text("".join(json.dumps(record) + "\n" for record in old))
    main(["batch", "A2", str(tmp_path / "in"), "-o", str(tmp_path / "out"), "--fields", "real"])
    second, third, _ = capsys.readouterr().err.splitlines()
    assert "line 2 changes" in second
    assert "dimension was 9 and is now 6" in second
    assert "line 3 changes" in third
    assert "dimension 9, and it is now an error: the text has two conventions" in third
    assert [record.get("dimension") for record in records(tmp_path / "out")] == [3, 6, None]


@pytest.mark.slow
def test_very_long_cells(survey):
    note, limit = "word, " * 50_000, csv.field_size_limit()
    text = f'module,note\n1_0,"{note}"\n{"1_0 " * 60_000},x\n1_2,y\n'
    found = survey(text)
    assert [r.get("dimension") or r["error_type"] for r in found] == [3, "TooLargeError", 3]
    assert found[0]["cells"] == {"note": note.strip()}
    survey.path.unlink()
    for resumed in (0, 3):
        survey(text, format="csv")
        assert survey.result == (3, 1, resumed)
    assert csv.field_size_limit() == limit


def annotate(path, heading, notes, place=99):
    rows = zip(table(path), [heading, *notes], strict=True)
    save(path, [[*row[:place], note, *row[place:]] for row, note in rows])
    return path.read_bytes()


def copies(path):
    return [copy.read_bytes() for copy in sorted(path.parent.glob("out.old*"))]


TWINS = "name,module\na,1_0\nb,1_2\nc,1_0\n"


@pytest.mark.parametrize(
    ("before", "order", "after", "notes"),
    [
        (TWINS, [3, 2, 1], TWINS, "ABC"),
        (TWINS, [3, 2], TWINS, " BC"),
        (TWINS, [1, 2, 3], "name,module\nc,1_0\nb,1_2\na,1_0\n", "CBA"),
        (TWINS, [3, 1, 2], "name,module,new\nd,1_0,w\nc,1_0,x\nb,1_2,y\na,1_0,z\n", " CBA"),
        ("1_0\n1_2\n1_0\n", [3, 2, 1], "1_0\n1_2\n1_0\n", "ABC"),
        ("1_0\n1_2\n1_0\n", [3, 2], "1_0\n1_2\n1_0\n", " BC"),
        ("1_0\n1_2\n1_0\n", [3, 2, 1], "1_4\n1_0\n1_2\n1_0\n", " ABC"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_rows_with_the_same_module_keep_their_own_notes(survey, before, order, after, notes):
    survey(before, **CSV)
    annotate(survey.path, "note", "ABC")
    save(survey.path, [table(survey.path)[row] for row in [0, *order]])
    survey(after, **CSV)
    assert column(survey.path, "note") == [note.strip() for note in notes]
    assert copies(survey.path) == []


@pytest.mark.parametrize(
    ("before", "after", "notes", "cause"),
    [
        (TWINS, "name,module\nb,1_2\nc,1_0\n", "BC", r"line 2 of .* is dropped.*'A'"),
        (TWINS, "name,module\nd,1_0\nb,1_2\nc,1_0\n", " BC", r"line 2 of .* fits no one line.*'A'"),
        ("1_0\n1_2\n1_0\n", "1_2\n1_0\n", "B ", r"line 4 .* dropped.*'C'.*line 2 .* loses.*'A'"),
        ("1_0\n1_0\n1_2\n", "1_0\n1_2\n", " C", r"'B'.*'A'"),
        ("1_0\n3_0\n1_2\n", "1_0\n2_0\n1_2\n", "ABC", r"line 3 .* goes to the new input.*'B'"),
    ],
)
def test_a_note_whose_row_is_not_sure_stays_in_a_copy(survey, before, after, notes, cause):
    survey(before, **CSV)
    old = annotate(survey.path, "note", "ABC")
    with pytest.warns(UserWarning, match=rf"kept as '.*out.old1'.*{cause}"):
        survey(after, **CSV)
    assert column(survey.path, "note") == [note.strip() for note in notes]
    survey(after, **CSV)
    assert copies(survey.path) == [old]


def test_keys_that_are_added_in_json_are_notes_too(survey):
    found = survey(TWINS, fields="real")
    noted = [json.dumps(r | {"note": r["cells"]["name"].upper()}) for r in found]
    survey.path.write_text("\n".join(noted[::-1]))  # without a last line end
    assert [record["note"] for record in survey(TWINS, fields="real")] == list("ABC")
    old = survey.path.read_bytes()
    with pytest.warns(UserWarning, match="is dropped.*'A'"):
        found = survey("name,module\nb,1_2\nc,1_0\n", fields="real")
    assert ([record["note"] for record in found], copies(survey.path)) == (list("BC"), [old])


@pytest.mark.parametrize(
    ("field", "place", "guesses"),
    [
        *(("real", place, ["FALSE", "", "0"]) for place in (0, 4, 5, 99)),
        ("real", 99, ["no", "perhaps", "yes"]),
        ("prime", 99, ["false"] * 3),
        ("monomials", 2, ["7", "7", "7"]),
    ],
)
def test_an_added_column_is_not_taken_for_a_result(survey, field, place, guesses):
    survey(TWINS, format="csv", fields="dimension")
    annotate(survey.path, field, guesses, place)
    survey(TWINS, format="csv", fields="dimension")
    assert (column(survey.path, field), survey.computed) == (guesses, [])
    old = survey.path.read_bytes()
    with pytest.warns(UserWarning, match=f"'{field}' is taken for yours"):
        survey(TWINS, format="csv", fields=field)
    for _ in range(2):
        assert column(survey.path, field) == ["3" if field == "monomials" else "true"] * 3
        assert column(survey.path, f"added: {field}") == guesses
        survey(TWINS, format="csv", fields=field)
    assert (copies(survey.path), survey.computed) == ([old], [])


@pytest.mark.parametrize("place", [4, 5])
@pytest.mark.parametrize(("ours", "theirs"), [*permutations(["real", "prime", "dimension"], 2)])
def test_a_column_among_our_results_is_not_taken_for_one(survey, ours, theirs, place):
    guesses = ["false", "", "maybe"]
    survey(TWINS, format="csv", fields=ours)
    annotate(survey.path, theirs, guesses, place)
    with pytest.warns(UserWarning, match=f"'{theirs}' is taken for yours"):
        survey(TWINS, format="csv", fields=[ours, theirs])
    assert [task[1:] for task in survey.computed] == [(theirs,)] * 3
    assert column(survey.path, theirs) == ["3" if theirs == "dimension" else "true"] * 3
    assert column(survey.path, f"added: {theirs}") == guesses


@pytest.mark.parametrize(
    ("ours", "message", "found"),
    [
        ("dimension", "'real' is taken for yours", "true"),
        ("prime", "'real' and 'prime' are taken for results; if you added one", "false"),
    ],
)
def test_a_table_of_an_earlier_release_takes_no_guess_in_silence(survey, ours, message, found):
    survey(TWINS, format="csv", fields=ours)
    place = table(survey.path)[0].index("computed_fields")
    save(survey.path, [row[:place] + row[place + 1 :] for row in table(survey.path)])
    annotate(survey.path, "real", ["false"] * 3, 4)
    with pytest.warns(UserWarning, match=message):
        survey(TWINS, format="csv", fields="real")
    assert column(survey.path, "real") == [found] * 3


def test_neither_of_two_columns_with_one_heading_is_taken_for_our_result(survey):
    survey(TWINS, format="csv", fields="real")
    annotate(survey.path, "real", ["false"] * 3, 4)
    with pytest.warns(UserWarning, match="'real' is taken for yours"):
        survey(TWINS, format="csv", fields="real")
    assert column(survey.path, "real") == ["true"] * 3
    assert column(survey.path, "added: real") == ["false"] * 3


def test_a_guess_in_an_empty_cell_of_ours_is_not_taken_for_a_result(survey):
    survey(["1_0"], format="csv", fields="real")
    survey(["1_0", "1_2"], format="csv", fields="prime")
    header, first, second = table(survey.path)
    assert column(survey.path, "computed_fields") == ["real prime", "prime"]
    second[header.index("real")] = "false"
    save(survey.path, [header, first, second])
    old = survey.path.read_bytes()
    with pytest.warns(UserWarning, match="line 3 of .* it held .'false'"):
        survey(["1_0", "1_2"], format="csv", fields="real")
    assert (column(survey.path, "real"), copies(survey.path)) == (["true"] * 2, [old])


@pytest.mark.parametrize("lost", [b"", b"l", b"real", b"dimension real"])
@cut_short
def test_a_row_that_was_cut_in_its_list_of_results_is_computed_again(survey, lost):
    survey(["1_0"], **CSV)
    whole = survey.path.read_bytes()
    assert whole.endswith(lost + b"\r\n")
    survey.path.write_bytes(whole.removesuffix(lost + b"\r\n"))
    survey(["1_0"], **CSV)
    assert (survey.path.read_bytes(), bool(survey.computed)) == (whole, bool(lost))


def test_only_what_a_spreadsheet_would_change_gets_an_apostrophe(survey):
    cells = ["+5", "-2.5", "-2+3", "+" + "1" * 16]
    survey("name,module\n" + "".join(f"{cell},1_0\n" for cell in cells), **CSV)
    assert column(survey.path, "name") == [*cells[:2], *(f"'{cell}" for cell in cells[2:])]


@pytest.mark.parametrize("heading", ["real", "error", "line"])
def test_a_second_column_with_one_of_our_headings_stays_the_user_s(survey, heading):
    survey(TWINS, **CSV)
    whole = table(survey.path)
    annotate(survey.path, heading, ["false", "x", "7"], 0)
    survey(TWINS, **CSV)
    added = zip(whole, [heading, "false", "x", "7"], strict=True)
    assert table(survey.path) == [[*row, cell] for row, cell in added]


def test_an_added_column_stays_when_the_input_gains_its_heading(survey):
    survey(TWINS, **CSV)
    annotate(survey.path, "note", "ABC")
    for run in (pytest.warns(UserWarning, match="now 'added: note'"), nullcontext()):
        with run:
            survey("name,module,note\na,1_0,\nb,1_2,x\nc,1_0,\n", **CSV)
        assert column(survey.path, "note") == ["", "x", ""]
        assert column(survey.path, "added: note") == list("ABC")
    assert len(copies(survey.path)) == 1


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b",b\r\n", b",better\r\n", "gets the input's 'name' in place of 'better'"),
        (b",,dimension real,b\r\n", b"wrong?,,dimension real,b\r\n", r"written anew.*'wrong\?'"),
        (b"A2,,,", b"A2,,8,", r"written anew, and it held \['8'\]"),
        (b",c\r\n", b",c\r\nchecked twice", "unfinished last line"),
    ],
)
@pytest.mark.filterwarnings("ignore:the result of line")
def test_what_is_typed_into_our_own_cells_stays_in_a_copy(survey, old, new, cause):
    source, kept = TWINS.replace("a,1_0", "a,3_0"), []
    survey(source, **CSV)
    whole = survey.path.read_bytes()
    for _ in range(2):
        survey.path.write_bytes(edited := whole.replace(old, new))
        with pytest.warns(UserWarning, match=cause):
            survey(source, **CSV)
        kept.append(edited)
        assert (survey.path.read_bytes(), copies(survey.path)) == (whole, kept)


def test_nothing_changes_unless_the_copy_is_made(survey, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    survey(TWINS, **CSV)
    old = annotate(survey.path, "note", "ABC")
    monkeypatch.setattr(journal.os, "fsync", full)
    with pytest.raises(QCharError, match="No space left"):
        survey("name,module\nb,1_2\nc,1_0\n", **CSV)
    assert survey.path.read_bytes() == old


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("end", [b"\r", b"\n", b"\r\n"])
def test_notes_survive_every_kind_of_line_end(survey, end):
    survey(TWINS, **CSV)
    old = annotate(survey.path, "note", "ABC")
    survey.path.write_bytes(old.replace(b"\r\n", end))
    survey(TWINS, **CSV)
    assert (survey.path.read_bytes(), survey.result.resumed) == (old, 3)


@pytest.mark.filterwarnings("error")
def test_json_lines_may_end_in_a_carriage_return(survey):
    survey(LINES)
    old = survey.path.read_bytes().replace(b"}\n", b', "note": "seen"}\r')
    survey.path.write_bytes(old)
    survey(LINES)
    assert [record["note"] for record in records(survey.path)] == ["seen"] * 4


def test_a_slip_in_the_last_record_is_kept_in_a_copy(survey):
    survey(LINES)
    old = survey.path.read_bytes().removesuffix(b"}\n") + b', "note": seen}'
    survey.path.write_bytes(old)
    with pytest.warns(UserWarning, match="unfinished last line"):
        survey(LINES)
    assert copies(survey.path) == [old]
