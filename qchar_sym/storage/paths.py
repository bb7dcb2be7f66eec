"""The names of files, as users give them."""

import os
from pathlib import Path

from qchar_sym.errors import QCharError, excerpt

PathLike = str | os.PathLike[str]


def as_path(path: object) -> Path:
    """A leading ~ is a home folder only if there is such a user; else it is part of the name."""
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise QCharError(f"expected the name of a file, not {excerpt(path)}")
    return Path(os.path.expanduser(os.fsdecode(path)))
