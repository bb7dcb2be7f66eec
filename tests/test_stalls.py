"""One endless line neither blocks a survey for ever, nor hides, nor costs the other lines."""

import json
import os
import signal
import subprocess
import sys
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from operator import call
from pathlib import Path

import pytest
from flint import fmpz

from qchar_sym import QCharError, QuantumAffineAlgebra, run_batch
from qchar_sym.batch import jobs, workers
from qchar_sym.cli import main
from tests.helpers.support import hear_ctrl_c
from tests.helpers.surveys import A1, cluster, linux, records

E8 = QuantumAffineAlgebra("E8")
ENDLESS = "4_0 4_2 5_5 3_7 4_10 4_12 5_15 3_17 4_20 5_23"
LINES = ["8_0", ENDLESS, *(f"8_{k}" for k in range(200))]


def within(seconds, work):
    (value,) = workers.worker_of_thread(is_needed=True).map(call, [work], seconds)
    return value


def check_all_but_the_endless_line(path):
    first, endless, *others = records(path)
    assert [record["dimension"] for record in (first, *others)] == [249] * 201
    assert (endless["line"], endless["error_type"]) == (2, "TooLargeError")
    return endless["error"]


@pytest.mark.slow
def test_the_time_limit_of_the_command(tmp_path):
    (tmp_path / "in").write_text("\n".join(LINES))
    files = [str(tmp_path / "in"), "-o", str(tmp_path / "out")]
    assert main(["batch", "E8", *files, "--fields", "dimension", "--time-limit", "2.5"]) == 0
    assert "--time-limit 2.5; raise --time-limit" in check_all_but_the_endless_line(
        tmp_path / "out"
    )


@pytest.mark.slow
def test_the_time_limit_on_a_given_executor(tmp_path):
    with ThreadPoolExecutor(1) as executor:
        run_batch(E8, LINES, tmp_path / "out", fields="dimension", executor=executor, time_limit=2)
    assert "time_limit=2;" in check_all_but_the_endless_line(tmp_path / "out")


@pytest.mark.slow
def test_the_time_limit_on_dask(tmp_path):
    (tmp_path / "in").write_text("\n".join(LINES))
    files = [str(tmp_path / "in"), "-o", str(tmp_path / "out"), "--fields", "dimension"]
    with cluster(tmp_path) as (_, address, *_):
        assert main(["batch", "E8", *files, "--time-limit", "3", "--scheduler", address]) == 0
    assert "--time-limit 3" in check_all_but_the_endless_line(tmp_path / "out")


@pytest.mark.slow
def test_the_time_limit_stops_flint_and_tells_a_crash_from_it():
    with pytest.raises(workers.OutOfTime):
        within(0.5, fmpz(3**1001 + 2**1500).factor)
    with pytest.raises(BrokenExecutor):
        within(100, partial(os._exit, 1))
    with pytest.raises(ZeroDivisionError):
        within(100, partial(divmod, 1, 0))
    helper = within(100, os.getpid)
    assert helper == within(100, os.getpid) != os.getpid()
    os.kill(helper, signal.SIGTERM)  # as if it had left when it was idle
    workers._own.worker._process.wait()
    assert within(100, os.getpid) != helper


def changing_stack(depth):
    return sum(changing_stack(depth - 1) for _ in range(2)) if depth else 1


@pytest.mark.slow
@linux
@pytest.mark.parametrize("seconds", [1e-9, *[0.01] * 9])
def test_the_end_of_the_time_is_never_taken_for_a_crash(seconds, request):
    """The helper inherits an alarm that is ignored and blocked."""
    request.addfinalizer(partial(signal.signal, signal.SIGALRM, signal.getsignal(signal.SIGALRM)))
    request.addfinalizer(partial(signal.pthread_sigmask, signal.SIG_UNBLOCK, [signal.SIGALRM]))
    signal.signal(signal.SIGALRM, signal.SIG_IGN)
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGALRM])
    with pytest.raises(workers.OutOfTime):
        within(seconds, partial(changing_stack, 100))


def abort_as_flint_does(*_):
    os.write(1, b"FLINT exception (General error): Unable to allocate memory\n")
    os.kill(os.getpid(), signal.SIGKILL)


@pytest.mark.slow
def test_what_the_helper_prints_is_no_reply():
    assert within(100, partial(os.write, 1, b"FLINT exception\n")) == 16
    with pytest.raises(BrokenExecutor):
        within(100, abort_as_flint_does)
    assert within(100, partial(divmod, 7, 2)) == (3, 1)


def values_or_abort(settings, task, values=jobs._values):
    return abort_as_flint_does() if task.job.line == 2 else values(settings, task)


@pytest.mark.slow
@linux
@pytest.mark.parametrize("limit", [None, 100])
def test_a_line_that_aborts_spoils_no_other_record(limit):
    program = f"""
from qchar_sym import QuantumAffineAlgebra, run_batch
from qchar_sym.batch import jobs
from tests.test_stalls import values_or_abort
jobs._values = values_or_abort
run_batch(QuantumAffineAlgebra("A1"), ["1_0", "1_2", "1_4"], "-", time_limit={limit}, workers=1)
"""
    printed = subprocess.check_output(
        [sys.executable, "-c", program], cwd=Path(__file__).parents[1]
    )
    found = [json.loads(line) for line in printed.splitlines()]
    assert [r.get("dimension") or r["error"] for r in found] == [
        2,
        "the process died on this line",
        2,
    ]


@pytest.mark.parametrize("limit", [0, -1, float("nan"), "5", True])
def test_bad_time_limits(tmp_path, limit):
    with pytest.raises(QCharError, match="positive number of seconds"):
        run_batch(A1, ["1_0"], tmp_path / "out", time_limit=limit)


@contextmanager
def started(folder, lines, *options):
    (folder / "in").write_text("\n".join(lines))
    command = [sys.executable, "-m", "qchar_sym", "batch", "E8", "in", "-o", "out", *options]
    with subprocess.Popen(
        [*command, "--fields", "dimension"],
        cwd=folder,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=hear_ctrl_c,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.mark.slow
@pytest.mark.parametrize(("stop", "before"), [(signal.SIGINT, 0), (signal.SIGTERM, 900)])
def test_the_awaited_line_is_named_and_a_stop_keeps_the_rest(tmp_path, stop, before):
    lines = ["8_0"] * before + LINES[:30] + ["8_0"] * 200
    with started(tmp_path, lines, "--workers", "2") as process:
        # The worker's own note on the endless line may come first, or not.
        message = next(line for line in process.stderr if not line.startswith("qchar: note: "))
        process.send_signal(stop)
        assert "Traceback" not in process.communicate(timeout=60)[1]
    assert message.startswith(f"qchar: waiting for line {before + 2}, '{ENDLESS}'; ")
    assert "--time-limit 60" in message
    kept = [record["line"] for record in records(tmp_path / "out")]
    assert kept == sorted(kept)
    assert len(kept) > before + 64  # only the lines sent together with the endless one are lost
    del lines[before + 1]
    assert run_batch(E8, lines, tmp_path / "out", fields="dimension") == (len(lines), 0, len(kept))
    assert [record["input"] for record in records(tmp_path / "out")] == lines


@pytest.mark.slow
def test_a_cluster_without_workers_says_that_it_waits(tmp_path):
    with (
        cluster(tmp_path, "empty") as (_, address),
        started(tmp_path, ["8_0"], "--scheduler", address) as process,
    ):
        assert "the Dask cluster has none" in process.stderr.readline()
