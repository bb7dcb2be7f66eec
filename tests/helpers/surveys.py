"""A small survey, its records, and the places where one can run."""

import contextlib
import json
import math
import os
import signal
import subprocess
import sys
import time

import pytest

from qchar_sym import QuantumAffineAlgebra

A1, A2, C3 = map(QuantumAffineAlgebra, ["A1", "A2", "C3"])
# KR modules of A2, whose dimensions are binomial coefficients.
SURVEY = [" ".join(f"1_{2 * j}" for j in range(k)) for k in range(1, 46)]
DIMENSIONS = [(k, math.comb(k + 2, 2)) for k in range(1, 46)]


def records(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def dimensions(path):
    return [(record["line"], record["dimension"]) for record in records(path)]


def wait_for_records(path, count):
    deadline = time.monotonic() + 120
    while not (path.exists() and path.read_bytes().count(b"\n") >= count):
        assert time.monotonic() < deadline
        time.sleep(0.005)


linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
CLUSTER = """
import json, os, sys
from distributed import Client, LocalCluster
if __name__ == "__main__":
    if sys.argv[1] == "without":  # the workers are new processes, and still have it
        sys.modules["qchar_sym"] = None
    cluster = LocalCluster(
        n_workers=0 if sys.argv[1] == "empty" else 2,
        threads_per_worker=1, memory_limit="1GB", host="127.0.0.1",
        dashboard_address=None, worker_dashboard_address="127.0.0.1:0",
    )
    workers = Client(cluster).run(os.getpid).values()
    print(json.dumps([cluster.scheduler_address, *workers]), flush=True)
    sys.stdin.read()
"""


@contextlib.contextmanager
def cluster(folder, package="with"):
    """A LocalCluster in a process of its own, so that its scheduler can be killed."""
    (folder / "cluster.py").write_text(CLUSTER)
    with subprocess.Popen(
        [sys.executable, "cluster.py", package],
        cwd=folder,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ) as process:
        try:
            yield process.pid, *json.loads(process.stdout.readline())
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
