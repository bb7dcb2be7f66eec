"""Faults of the environment, with real processes and a Dask cluster on the loopback address."""

import errno
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from qchar_sym import QCharError, QuantumAffineAlgebra, TooLargeError, run_batch
from qchar_sym.batch import dispatch, jobs, journal, running
from qchar_sym.batch.journal import claimed
from qchar_sym.cli import main
from qchar_sym.resources import machine
from tests.helpers.support import cut_short
from tests.helpers.surveys import (
    A1,
    A2,
    DIMENSIONS,
    SURVEY,
    cluster,
    dimensions,
    linux,
    records,
    wait_for_records,
)

START_METHODS = multiprocessing.get_all_start_methods()


@pytest.fixture
def script(tmp_path):
    def run(text):
        header = "import multiprocessing, os, threading\nfrom qchar_sym import *\n"
        header += "U = QuantumAffineAlgebra('A1')\n"
        (tmp_path / "script.py").write_text(header + text)
        return subprocess.run(
            [sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=120
        )

    return run


# The second line always kills its process, and the third only once, as the system might.
DEADLY = """
import os
from qchar_sym.batch.jobs import _values
def values(settings, task):
    if task.job.line == 3 and not os.path.exists("once"):
        os.mkdir("once")
        os._exit(1)
    return os._exit(1) if task.job.line == 2 else _values(settings, task)
"""


@pytest.mark.slow
@pytest.mark.parametrize("method", START_METHODS)
def test_a_line_that_kills_its_process_in_a_script_without_a_guard(script, tmp_path, method):
    (tmp_path / "deadly.py").write_text(DEADLY)
    result = script(f"""
import deadly
from qchar_sym.batch import jobs
jobs._values = deadly.values
multiprocessing.set_start_method({method!r})
print(run_batch(U, ["1_0", "1_0^2", "1_0 1_2", "1_0^3"], "out", workers=2))
""")
    assert result.stdout == "BatchResult(records=4, errors=1, resumed=0)\n", result.stderr
    assert [record.get("dimension") for record in records(tmp_path / "out")] == [2, None, 3, 8]


@pytest.mark.slow
def test_workers_that_cannot_start_blame_no_line(script, tmp_path):
    result = script("""
from qchar_sym.batch import workers
workers._PROGRAM = "raise SystemExit(1)"
multiprocessing.set_start_method("spawn")
run_batch(U, ["1_0"], "out")
""")
    assert "cannot start a process" in result.stderr.splitlines()[-1]
    assert records(tmp_path / "out") == []


@pytest.mark.slow
def test_a_spawned_worker_imports_nothing_from_the_user_s_folder(script, tmp_path):
    (tmp_path / "folder").mkdir()
    for name in ("signal", "enum", "types", "random", "sympy"):
        (tmp_path / "folder" / f"{name}.py").write_text("raise SystemExit(3)")
    result = script("""
os.chdir("folder")
multiprocessing.set_start_method("spawn")
print(run_batch(U, ["1_0"], "out", time_limit=100))
""")
    assert result.stdout == "BatchResult(records=1, errors=0, resumed=0)\n", result.stderr


@pytest.mark.slow
@linux
def test_a_threaded_process_is_not_forked_and_needs_no_guard(script, tmp_path):
    result = script("""
multiprocessing.set_start_method("fork")
os.register_at_fork(before=lambda: print("forked"))
threading.Thread(target=threading.Event().wait, daemon=True).start()
print(run_batch(U, ["1_0"], "out"))
""")
    assert result.stdout == "BatchResult(records=1, errors=0, resumed=0)\n"


@pytest.mark.slow
def test_workers_inside_a_daemon_process(script, tmp_path):
    script("""
if __name__ == "__main__":
    work = {"target": run_batch, "args": (U, ["1_0"], "out"), "kwargs": {"workers": 2}}
    process = multiprocessing.Process(**work, daemon=True)
    process.start()
    process.join()
""")
    assert dimensions(tmp_path / "out") == [(1, 2)]


def test_two_threads_on_one_output(tmp_path):
    with claimed(tmp_path / "out"), pytest.raises(QCharError, match="another batch"):
        run_batch(A1, ["1_0"], tmp_path / "." / "out")


class Scripted(Executor):
    """Works for some tasks, and then gives the futures that `broken` makes."""

    def __init__(self, working, broken):
        self.working, self.broken, self._client = working, broken, SimpleNamespace(status="running")

    def submit(self, *task):
        self.working -= 1
        if self.working >= 0:
            (future := Future()).set_result(task[0](*task[1:]))
            return future
        self.broken(self, future := Future())
        return future


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("working", "broken", "cause"),
    [
        (
            0,
            lambda _, future: future.set_exception(ModuleNotFoundError("qchar_sym")),
            "scheduler and all workers",
        ),
        (
            2,
            lambda _, future: future.set_exception(ModuleNotFoundError("qchar_sym")),
            "ModuleNotFoundError",
        ),
        (2, lambda executor, _: setattr(executor._client, "status", "connecting"), "connection"),
    ],
)
def test_no_fault_of_the_executor_is_recorded(tmp_path, working, broken, cause):
    with pytest.raises(QCharError, match=cause):
        run_batch(A2, SURVEY[:3], tmp_path / "out", executor=Scripted(working, broken))
    assert dimensions(tmp_path / "out") == DIMENSIONS[: working // 2]


def test_the_budget_is_divided_by_the_work_in_hand(tmp_path, monkeypatch):
    sizes, budgets = [], []
    monkeypatch.setattr(running, "cores", lambda: 128)
    monkeypatch.setattr(dispatch, "pool", lambda n, _: sizes.append(n) or ThreadPoolExecutor(1))
    monkeypatch.setattr(dispatch, "probe", lambda settings: budgets.append(settings.memory_limit))
    U = QuantumAffineAlgebra("A2", memory_limit=512 << 20)
    for count in (1, 5):
        run_batch(U, SURVEY[:count], tmp_path / "out")
    assert (sizes, budgets) == ([1, 4], [512 << 20, 128 << 20])


@pytest.mark.parametrize(
    ("groups", "files"),
    [
        (
            "0::/slurm/job/step",
            {
                "slurm/job/memory.max": "4000000",
                "slurm/job/step/memory.max": "max",
                "slurm/cpu.max": "50000 100000",
            },
        ),
        (
            "3:memory:/job/step\n2:cpu,cpuacct:/job",
            {
                "memory/job/memory.limit_in_bytes": "4000000",
                "cpu,cpuacct/job/cpu.cfs_quota_us": "100000",
                "cpu,cpuacct/job/cpu.cfs_period_us": "100000",
            },
        ),
        (
            "0::/job",
            {
                "job/memory.max": "9000000",
                "job/memory.high": "7000000",
                "job/memory.current": "6000000",
                "job/memory.stat": "anon 3000000\nactive_file 1000000\ninactive_file 2000000",
                "job/cpu.max": "100000 100000",
            },
        ),
        (
            "3:memory:/job\n2:cpuacct,cpu:/job",
            {
                "memory/memory.limit_in_bytes": "9223372036854771712",
                "memory/job/memory.limit_in_bytes": "5000000",
                "memory/job/memory.usage_in_bytes": "1000000",
                "cpu,cpuacct/job/cpu.cfs_quota_us": "100000",
                "cpu,cpuacct/job/cpu.cfs_period_us": "100000",
            },
        ),
    ],
)
def test_nested_control_groups(tmp_path, monkeypatch, groups, files):
    for name, text in {"self/cgroup": groups, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    monkeypatch.setattr(machine, "PROCESSES", tmp_path)
    monkeypatch.setattr(machine, "CONTROL_GROUPS", tmp_path)
    assert (machine.cores(), machine.default_memory_limit()) == (1, 3_000_000)
    with pytest.raises(TooLargeError, match="container or job"):
        QuantumAffineAlgebra("E8", memory_limit=10**12).fundamental_module(4).number_of_monomials()


@pytest.mark.slow
@linux
def test_ulimit_is_named_as_the_cause(script):
    result = script("""
import resource
size = 1024 * int(open("/proc/self/status").read().split("VmSize:")[1].split()[0]) + 60_000_000
resource.setrlimit(resource.RLIMIT_AS, (size, size))
QuantumAffineAlgebra("A3").kr_module(1, 100).q_character()
""")
    assert "ulimit -v" in result.stderr.splitlines()[-1]
    assert "raise memory_limit" not in result.stderr.splitlines()[-1]


@pytest.mark.slow
@linux
@pytest.mark.parametrize("engine", ["auto", "python"])
def test_long_monomials_keep_to_the_budget(script, engine):
    result = script(f"""
peak = lambda: 1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
before = peak()
try:
    U = QuantumAffineAlgebra("A3", memory_limit=64_000_000, engine={engine!r})
    U.kr_module(1, 100).q_character()
except TooLargeError:
    print(peak() - before)
""")
    assert int(result.stdout) < 64_000_000


@pytest.mark.slow
def test_sigterm_during_a_save_leaves_no_file(tmp_path):
    command = [sys.executable, "-m", "qchar_sym", "E8", "4_0", "--save", "big.qchar"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None and not any(
            path.stat().st_size for path in tmp_path.iterdir()
        ):
            time.sleep(0.01)
        process.terminate()
    assert (process.returncode, list(tmp_path.iterdir())) == (143, [])


@pytest.mark.slow
def test_dask_with_a_worker_and_then_the_scheduler_killed(tmp_path):
    out, lines = tmp_path / "out", SURVEY * 6
    (tmp_path / "in").write_text("\n".join(lines))
    arguments = ["batch", "A2", str(tmp_path / "in"), "-o", str(out)]
    with cluster(tmp_path) as (scheduler, address, worker, _):
        command = [
            sys.executable,
            "-m",
            "qchar_sym",
            *arguments,
            "--engine",
            "python",
            "--scheduler",
            address,
        ]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
            wait_for_records(out, 5)
            os.kill(worker, signal.SIGKILL)
            wait_for_records(out, out.read_bytes().count(b"\n") + 30)
            os.kill(scheduler, signal.SIGKILL)
            try:
                message = process.communicate(timeout=60)[1]
            finally:
                process.kill()
    assert process.returncode == 2
    assert "run it again to resume" in message
    assert not any("error" in record for record in records(out))
    assert main(arguments) == 0
    assert [size for _, size in dimensions(out)] == [size for _, size in DIMENSIONS] * 6


@pytest.mark.slow
def test_a_dask_scheduler_without_the_package(tmp_path, capsys):
    (tmp_path / "in").write_text("1_0")
    with cluster(tmp_path, "without") as (_, address, *_):
        assert (
            main(
                [
                    "batch",
                    "A2",
                    str(tmp_path / "in"),
                    "-o",
                    str(tmp_path / "out"),
                    "--scheduler",
                    address,
                ]
            )
            == 2
        )
    assert "the scheduler and all workers need" in capsys.readouterr().err
    assert records(tmp_path / "out") == []


@pytest.mark.slow
def test_a_dask_worker_has_its_own_budget(tmp_path):
    from distributed import Client

    with cluster(tmp_path) as (_, address, *_), Client(address) as client:
        U = QuantumAffineAlgebra("E8")
        run_batch(U, ["8_0"], tmp_path / "out", executor=client.get_executor(pure=False))
        settings = jobs.Settings(U._ring.affine, "monomial", "auto", None, None)
        assert (
            client.submit(lambda: jobs._algebra(settings, 0)._ring.engine.memory_limit).result()
            == 750_000_000
        )
    assert dimensions(tmp_path / "out") == [(1, 249)]


HALTING = """
import os, pickle, time
from qchar_sym.batch import jobs, workers
def values(settings, task, original=jobs._values):
    def send(pipe, value):
        pipe.write(pickle.dumps(value)[:20])
        pipe.flush()
        {}
    if task.job.text == "1_0^2":
        workers._send = send
    return original(settings, task)
"""


@pytest.mark.slow
@linux
@pytest.mark.parametrize("ending", ["os._exit(1)", "os.kill(os.getppid(), 2); time.sleep(99)"])
def test_a_worker_that_stops_in_the_middle_of_its_answer(script, tmp_path, ending):
    (tmp_path / "halting.py").write_text(HALTING.format(ending))
    result = script("""
import halting, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
halting.jobs._values = halting.values
try:
    print(run_batch(U, ["1_0", "1_0^2", "1_2"], "out", workers=2))
except KeyboardInterrupt:
    print("interrupted")
""")
    assert result.stdout.strip() == (
        "interrupted" if "kill" in ending else "BatchResult(records=3, errors=1, resumed=0)"
    )


@pytest.mark.slow
@linux
def test_two_batches_in_threads_leave_no_process(script, tmp_path):
    result = script("""
threads = [threading.Thread(target=run_batch, args=(U, ["1_0"], name)) for name in "ab"]
for thread in threads:
    thread.start()
for thread in threads:
    thread.join()
run_batch(U, ["1_0", "1_2"], "c", workers=2)
os.wait()
""")
    assert result.stderr.splitlines()[-1].startswith("ChildProcessError")
    assert dimensions(tmp_path / "a") == dimensions(tmp_path / "b") == [(1, 2)]


@pytest.mark.slow
@linux
def test_a_forked_process_does_not_keep_the_lock(script, tmp_path):
    result = script("""
import pathlib, signal
from qchar_sym.batch.journal import claimed
with claimed(pathlib.Path("out")):
    ready, announce = os.pipe()
    if child := os.fork():
        os.read(ready, 1)
        print(child, flush=True)
        os.kill(os.getpid(), signal.SIGKILL)
    os.close(1), os.close(2), os.write(announce, b"!")
    signal.pause()
""")
    try:
        assert run_batch(A1, ["1_0"], tmp_path / "out") == (1, 0, 0)
    finally:
        os.kill(int(result.stdout), signal.SIGKILL)


@linux
def test_an_output_that_is_no_regular_file(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for path in (tmp_path / "pipe", tmp_path, "/dev/full"):
        with pytest.raises(QCharError, match="not a regular file"):
            run_batch(A1, ["1_0"], path)


@pytest.mark.slow
@linux
@pytest.mark.parametrize("earlier", [0, 12])
@cut_short
def test_a_full_disk_is_named_and_loses_nothing(script, tmp_path, earlier):
    run_batch(A2, SURVEY[:earlier], tmp_path / "out", fields="dimension")
    result = script(f"""
import resource, signal
from concurrent.futures import ThreadPoolExecutor
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (5_000, 5_000))
lines, options = {SURVEY[:20]}, dict(fields="dimension,real", executor=ThreadPoolExecutor(1))
run_batch(QuantumAffineAlgebra("A2"), lines, "out", **options)
""")
    assert "QCharError: cannot write to 'out'" in result.stderr.splitlines()[-1]
    assert run_batch(A2, SURVEY[:20], tmp_path / "out", fields="dimension").resumed >= max(
        earlier, 5
    )
    assert dimensions(tmp_path / "out") == DIMENSIONS[:20]


@pytest.mark.slow
def test_a_folder_that_takes_no_new_file(tmp_path, monkeypatch):
    def refused(path):
        raise PermissionError(errno.EACCES, "Permission denied")

    run_batch(A2, SURVEY[:3], tmp_path / "out", fields="dimension")
    monkeypatch.setattr(journal, "replacement", refused)  # permissions would not bind root
    with pytest.raises(QCharError, match=r"cannot write to .*Permission denied"):
        run_batch(A2, SURVEY[:3], tmp_path / "out", fields="real")
    assert dimensions(tmp_path / "out") == DIMENSIONS[:3]
