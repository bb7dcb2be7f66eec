"""A name that does not exist gets an error that says what to type instead.

Each thing has one name, so there are no synonyms. Names are compared by their letters alone.
"""

from difflib import get_close_matches
from functools import lru_cache
from typing import TYPE_CHECKING, ClassVar


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))


@lru_cache(maxsize=1024)  # SymPy and IPython probe every object for the same few names
def nearest(guess: str, names: tuple[str, ...]) -> tuple[str, ...]:
    """Return the few names that a guess most likely stands for, which may be none."""
    wanted, named = _letters(guess), {_letters(name): name for name in names}
    for spelling in (wanted, "is" + wanted):
        if spelling in named:
            return (named[spelling],)
    longer = sorted((name for name in named if len(wanted) > 2 and wanted in name), key=len)
    shorter = [name for name in named if len(name) > 3 and wanted.startswith(name)]
    found = longer[:3] or get_close_matches(wanted, named, 1, 0.8) or shorter
    return tuple(named[name] for name in found)


class Guessable:
    """An object whose AttributeError names the right spelling."""

    __slots__ = ()

    # What to type for the guesses that look like none of the names.
    _instead_of: ClassVar[dict[str, str]] = {}

    if not TYPE_CHECKING:  # or a type checker would let every name pass

        def __getattr__(self, name: str) -> object:
            if name.startswith("_") or hasattr(type(self), name):
                # This repeats Python's own error, or the fault inside a property.
                return object.__getattribute__(self, name)
            known = {_letters(guess): right for guess, right in self._instead_of.items()}
            public = tuple(n for n in dir(self) if not n.startswith("_"))
            right = known.get(_letters(name)) or " or ".join(nearest(name, public))
            advice = f"; try {right}" if right else ""
            # With a name and no object, Python adds no guess of its own.
            raise AttributeError(
                f"{type(self).__name__!r} object has no attribute {name!r}{advice}", name=name
            )
