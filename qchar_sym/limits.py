"""The limits on inputs and results, and the checks of plain integer arguments."""

import operator
import sys
import threading
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from itertools import islice
from typing import Any

from flint import fmpz

from qchar_sym.errors import ParameterWarning, QCharError, TooLargeError, excerpt, warn_at_caller

MAX_RANK = 250
MAX_DEGREE = 10_000  # factors Y in a highest monomial; boxes in a diagram; any exponent
MAX_A_FACTORS = 100_000  # different A in one monomial
MAX_Q_EXPONENT = 10**15
MAX_CLASSES = 1_000  # unrelated spectral parameters in one expression
MAX_TEXT_LENGTH = 500_000_000
MAX_NESTING = 50
MAX_DIGITS = 4_000  # Python itself refuses to convert more than 4,300
MAX_PRODUCT_PAIRS = 10_000_000  # pairs of terms when brackets are multiplied out
MAX_COMPONENTS = 100_000  # different irreducible modules in a decomposition
MAX_FOLDED_WEIGHTS = 100_000_000  # of the parent module, in a twisted type
MAX_GRADE = 100  # of a generator, in a gradation
MAX_MODE = 1_000  # the r of Drinfeld's generator x_{i,r}
MAX_TERMS = 1_000_000  # the default of every `max_terms`

_digits_lock, _digit_limits = threading.RLock(), list[int]()


def as_integer(value: Any, name: str, minimum: int | None = None) -> int:
    """Convert a Python, SymPy, NumPy or SageMath integer."""
    try:
        number = operator.index(value)
    except TypeError:
        number = None
    if number is None or isinstance(value, bool):
        raise QCharError(f"{name} must be an integer, not {excerpt(value)}")
    if minimum is not None and number < minimum:
        raise QCharError(f"{name} must be at least {minimum}, not {excerpt(number)}")
    return number


def is_iterable(value: Any) -> bool:
    """Return whether one can loop over it. A NumPy array of no dimensions only claims so."""
    return isinstance(value, Iterable) and getattr(value, "ndim", None) != 0


def listed(given: Any, most: int) -> list[Any] | None:
    """Return the items of an ordered collection, with at most one too many; or None."""
    is_list = is_iterable(given) and not isinstance(given, str | bytes | Mapping | Set)
    return list(islice(given, most + 1)) if is_list else None


def check_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise QCharError(f"{name} is one of {', '.join(map(repr, choices))}, not {excerpt(value)}")


def read_flag(name: str, value: Any) -> bool:
    """Text such as "no" counts as true in Python, so it gets a warning."""
    if value not in (True, False, None):
        warn_at_caller(
            f"{name} is True or False, and {excerpt(value)} counts as {bool(value)}",
            ParameterWarning,
        )
    return bool(value)


def check_limit(size: int, limit: int, name: str) -> int:
    """Return `size`, unless it is above `limit` in absolute value."""
    if abs(size) > limit:
        raise TooLargeError(f"{name} is above the limit of {limit:,}")
    return size


def digits(number: Any) -> str:
    """Return an integer in decimal. Python refuses to print very long ones, and FLINT does not."""
    value = int(number)
    return str(value if value.bit_length() < 10_000 else fmpz(value))


@contextmanager
def long_integers() -> Iterator[None]:
    """Lift that refusal, for code that is not ours, such as the JSON encoder."""
    with _digits_lock:
        _digit_limits.append(sys.get_int_max_str_digits())
        sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        with _digits_lock:  # whichever thread leaves last restores what the first one found
            sys.set_int_max_str_digits(_digit_limits.pop())


def check_terms(count: int, max_terms: int | None, *, estimated: bool = False) -> None:
    """Refuse a result of `count` terms if the user's `max_terms` does not allow it."""
    if max_terms is None or count <= (max_terms := as_integer(max_terms, "max_terms", 0)):
        return
    size = f"{count:,}" if count < 10**30 else "10^30"
    finding = f"about {size} terms or more, by the Weyl dimension" if estimated else "more terms"
    raise TooLargeError(
        f"the limit is max_terms={min(max_terms, 10**30):,}, and the result has {finding}; a "
        "module's terms(), coefficient(), dimension() and decompose() build no expression, and "
        "max_terms=None lifts the limit"
    )


def check_degree(factors: int) -> None:
    check_limit(factors, MAX_DEGREE, "the degree of the highest monomial")


def read_depth(depth: Any) -> int | None:
    """Read a user's depth. None stands for all depths."""
    if depth is None:
        return None
    return check_limit(as_integer(depth, "the depth", 0), MAX_DEGREE, "the depth")


def read_max_terms(max_terms: Any) -> int | None:
    return None if max_terms is None else as_integer(max_terms, "max_terms", 0)


def read_memory_limit(limit: Any) -> int | None:
    return None if limit is None else as_integer(limit, "memory_limit, in bytes,", 1)
