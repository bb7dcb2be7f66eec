import json
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from qchar_sym import QCharError, Y, q, run_batch
from qchar_sym.batch.journal import claimed
from qchar_sym.cli import main
from tests.helpers.support import COUNTEREXAMPLE, cut_short, hear_ctrl_c
from tests.helpers.surveys import (
    A1,
    A2,
    C3,
    DIMENSIONS,
    SURVEY,
    dimensions,
    records,
    wait_for_records,
)


def test_bad_lines_become_records(tmp_path):
    lines = [
        COUNTEREXAMPLE,
        "4_0",
        "",
        "3_0^40 2_1^40",
        "1_0 " * 60_000,
        "1_0^-1",
        Y(1, q),
        '"quoted"',
    ]
    assert run_batch(C3, lines, tmp_path / "out") == (7, 5, 0)
    found = records(tmp_path / "out")
    assert [(r["line"], r.get("dimension") or r["error_type"]) for r in found] == [
        (1, 896), (2, "QCharError"), (4, "TooLargeError"), (5, "TooLargeError"), (6, "QCharError"),
        (7, 6), (8, "QCharError"),
    ]  # fmt: skip
    assert found[-1]["input"] == '"quoted"'


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_files_as_people_save_them(tmp_path, encoding, newline):
    text = "# caf\u00e9\n 1_0  % first\n\n\t\n1_0 1_2 # second\n"
    (tmp_path / "in").write_bytes(text.replace("\n", newline).encode(encoding))
    with ThreadPoolExecutor(2) as executor:
        run_batch(A1, tmp_path / "in", tmp_path / "out", executor=executor)
    assert dimensions(tmp_path / "out") == [(2, 2), (5, 3)]


def test_a_legacy_code_page_is_not_guessed(tmp_path):
    (tmp_path / "in").write_bytes("1_\u20132\n".encode("cp1252"))
    run_batch(A1, tmp_path / "in", tmp_path / "out")
    assert "UTF-8" in records(tmp_path / "out")[0]["error"]


@pytest.mark.slow
@cut_short
def test_resuming_from_any_byte(tmp_path):
    path, lines = tmp_path / "out", ["1_0", "bad", "1_0"]
    with ThreadPoolExecutor(1) as executor:
        run_batch(A1, lines, path, executor=executor)
        whole = path.read_bytes()
        for size in [*range(0, len(whole), 7), len(whole) - 1, len(whole)]:
            path.write_bytes(whole[:size])
            kept = whole[: size + 1].count(b"\n")  # a record may lack its line end
            assert run_batch(A1, lines, path, executor=executor) == (3, 1, kept)
            assert path.read_bytes() == whole


def test_foreign_output_is_left_alone(tmp_path):
    path = tmp_path / "out"
    run_batch(A1, ["1_0", "1_2"], path)
    for contents, U, lines in [
        (path.read_bytes(), A2, ["1_0", "1_2"]),
        (path.read_bytes(), A1, ["1_0", "1_4"]),
        (path.read_bytes(), A1, ["1_0"]),
        (b"my notes", A1, ["1_0"]),
    ]:
        path.write_bytes(contents)
        with pytest.raises(QCharError, match="does not belong"):
            run_batch(U, lines, path)
        assert path.read_bytes() == contents


@pytest.mark.slow
def test_two_batches_on_one_output(tmp_path):
    (tmp_path / "in").write_text("1_0")
    arguments = ["batch", "A2", str(tmp_path / "in"), "-o", str(tmp_path / "out")]
    with claimed(tmp_path / "out"):
        second = subprocess.run(
            [sys.executable, "-m", "qchar_sym", *arguments], capture_output=True
        )
    assert (second.returncode, records(tmp_path / "out")) == (2, [])
    assert b"another batch is writing" in second.stderr
    assert main(arguments) == 0
    assert dimensions(tmp_path / "out") == [(1, 3)]


@pytest.mark.slow
def test_standard_streams():
    command = [sys.executable, "-m", "qchar_sym", "batch", "D4^(3)"]
    result = subprocess.run(
        command, input="1_0\n2_0 2_12\n", capture_output=True, text=True, check=True
    )
    found = [json.loads(line) for line in result.stdout.splitlines()]
    assert [(r["dimension"], r["conjectural"]) for r in found] == [(8, False), (707, True)]


@pytest.mark.slow
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_stopped_program_resumes(tmp_path, stop):
    (tmp_path / "in").write_text("\n".join(SURVEY))
    arguments = ["batch", "A2", str(tmp_path / "in"), "-o", str(tmp_path / "out")]
    command = [sys.executable, "-m", "qchar_sym", *arguments, "--engine", "python"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=hear_ctrl_c) as process:
        wait_for_records(tmp_path / "out", 5)
        process.send_signal(stop)
        # The pipe closes only when the workers have gone too.
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    assert (tmp_path / "out").read_bytes().count(b"\n") < len(SURVEY)
    assert main(arguments) == 0
    assert dimensions(tmp_path / "out") == DIMENSIONS


def test_a_result_lost_by_the_executor_is_computed_again(tmp_path):
    class Forgetful(ThreadPoolExecutor):
        calls = 0

        def submit(self, *task):
            self.calls += 1
            return super().submit(*((int, "lost") if self.calls == 2 else task))

    with Forgetful(1) as executor:
        run_batch(A2, SURVEY[:3], tmp_path / "out", executor=executor)
    assert dimensions(tmp_path / "out") == DIMENSIONS[:3]
