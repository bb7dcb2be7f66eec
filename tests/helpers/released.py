"""What each release saved."""

import csv
import json
import pickle

from tests.helpers.support import DATA

RELEASES = [DATA / "released" / name for name in ("ba195d2", "fad7c27", "890efcf", "5a84161")]
FIRST, SECOND, THIRD, FOURTH = RELEASES


def unpickled(release, name):
    return pickle.loads((release / f"{name}.pickle").read_bytes())


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream) if path.suffix == ".csv" else map(json.loads, stream))
