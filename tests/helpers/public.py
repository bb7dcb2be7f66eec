"""The public interface, as the manual lists it."""

import inspect
import pkgutil
import re
from functools import cached_property
from pathlib import Path


def public_members():
    """Every function, method and property on the pages of the Python interface."""
    page = "".join(path.read_text() for path in sorted(Path(__file__).parents[2].glob("doc/api/*")))
    for path in re.findall(r"auto(?:class|function):: ([\w.]+)", page):
        owner = pkgutil.resolve_name(path)
        yield path, owner
        for name, member in inspect.getmembers(owner) if inspect.isclass(owner) else ():
            is_ours = inspect.isfunction(member) or isinstance(member, property | cached_property)
            if is_ours and not name.startswith("_"):
                yield f"{path}.{name}", member
