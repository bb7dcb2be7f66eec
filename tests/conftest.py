"""Fixtures that several files of tests share."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from qchar_sym import run_batch
from qchar_sym.batch import jobs
from qchar_sym.cli import main
from qchar_sym.engine.routes import proving
from tests.helpers.surveys import A2, records


@pytest.fixture
def survey(tmp_path, monkeypatch):
    """Runs in a thread, and notes in `computed` each line and field that is worked on."""

    def run(source, U=A2, name="in.csv", encoded="utf-8", **options):
        if isinstance(source, str):
            (tmp_path / name).write_bytes(source.encode(encoded))
            source = tmp_path / name
        run.computed.clear()
        with ThreadPoolExecutor(1) as executor:
            run.result = run_batch(U, source, run.path, executor=executor, **options)
        return None if options.get("format") else records(run.path)

    def values(settings, task, original=jobs._values):
        run.computed.append((task.job.line, *task.fields))
        return original(settings, task)

    monkeypatch.setattr(jobs, "_values", values)
    run.path, run.computed = tmp_path / "out", []
    return run


@pytest.fixture
def unproved(monkeypatch):
    """The construction gets no steps, so that a small module of G2 or F4 stays a conjecture."""
    monkeypatch.setattr(proving, "ALLOWANCE", 0)


@pytest.fixture
def qchar(capsys):
    def run(*arguments, status=0):
        assert main(arguments) == status
        return capsys.readouterr()

    return run


@pytest.fixture
def shell(tmp_path, monkeypatch):
    from IPython import InteractiveShell  # the tests of an install without extras have none

    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    yield InteractiveShell.instance()
    InteractiveShell.clear_instance()
