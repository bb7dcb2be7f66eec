"""Settings for all tests, the examples in docstrings and in the manual included."""

import gc
import os
import sys
from collections import Counter

import pytest
import sympy
from hypothesis import HealthCheck, settings

import qchar_sym

pytest.register_assert_rewrite("tests.helpers")
os.environ["MPLBACKEND"] = "Agg"

# Derandomized: every run draws the same examples.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    seen = Counter()
    for item in items:
        if (mark := item.get_closest_marker("quick_cases")) and not item.get_closest_marker("slow"):
            seen[item.function] += 1
            if seen[item.function] > mark.args[0]:
                item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    gc.freeze()  # or every collection of garbage would visit all that the imports have made


def pytest_sessionfinish():
    gc.freeze()  # likewise for the caches, which pytest would go through several times


@pytest.fixture(autouse=True)
def _scratch_folder(request, tmp_path_factory, monkeypatch):
    if isinstance(request.node, pytest.DoctestItem):
        monkeypatch.chdir(tmp_path_factory.mktemp("example"))
        # Pages must import what they use; docstrings may take the public names for granted.
        if request.node.path.suffix == ".py":
            names = {name: getattr(qchar_sym, name) for name in qchar_sym.__all__}
            request.node.dtest.globs.update(names, Symbol=sympy.Symbol)
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
