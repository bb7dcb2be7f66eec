"""The errors and the warnings of the package."""

import inspect
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from importlib import import_module
from typing import Any

from qchar_sym.resources.progress import remark


class QCharError(ValueError):
    """The base of all errors; the message names the cause and the remedy.

    Examples
    --------
    >>> QuantumAffineAlgebra("A2").simple_module("1_0 2_3^-1")
    Traceback (most recent call last):
    qchar_sym.errors.QCharError: Y_2(q**3) has exponent -1, so the monomial is not dominant;
    a highest monomial has no inverses. For the infinite module, use category_o_module
    """


class FrenkelMukhinError(QCharError):
    """The Frenkel-Mukhin algorithm failed, or its result is not the simple character.

    The attribute ``run`` holds the run.

    Examples
    --------
    >>> try:
    ...     QuantumAffineAlgebra("A2").q_character("1_0^2 2_3", method="fm")
    ... except FrenkelMukhinError as error:
    ...     print(error.run.failures[0].monomial)
    Y_2(q)/Y_1(q**2)
    """

    def __init__(self, message: str, run: Any = None) -> None:
        super().__init__(message)
        self.run = run

    def __reduce__(self) -> tuple[type, tuple[str]]:
        # The run can be large, and is of no use in another process.
        return type(self), (str(self),)


class TooLargeError(QCharError):
    """An input or a result is past a stated limit, or the memory budget ran out.

    Examples
    --------
    >>> QuantumAffineAlgebra("A1000000")
    Traceback (most recent call last):
    qchar_sym.errors.TooLargeError: the rank is above the limit of 250
    """


class EntryPoleError(ArithmeticError):
    """An entry of a matrix has a pole. The argument is its row and its column."""


class InternalError(QCharError):
    """A check that the mathematics guarantees has failed, so no result is given."""

    def __init__(self, fault: str) -> None:
        super().__init__(f"internal check failed: {fault}; please report the input")


class ConjectureWarning(UserWarning):
    """A result rests on a conjecture.

    This can happen in types F4, G2, E6^(2) and D4^(3). In any type, it can happen with
    ``method="cluster"``, and for a large head or socle that is not simple. Outside type A, it
    happens for an eigenvalue or an energy at Bethe roots that are numbers.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=ConjectureWarning):
    ...     QuantumAffineAlgebra("D4^(3)").simple_module("2_0 2_12").dimension()
    707
    """


class ParameterWarning(UserWarning):
    """A formula, a spectral parameter or an option is legal, but perhaps not what was meant.

    The result stands as it was asked for, and the message says what to write instead.

    Examples
    --------
    >>> import warnings
    >>> u = Symbol("u")
    >>> with warnings.catch_warnings(action="error", category=ParameterWarning):
    ...     QuantumAffineAlgebra("A1").simple_module(Y(1, u) * Y(1, u + 1))
    Traceback (most recent call last):
    qchar_sym.errors.ParameterWarning: the spectral parameters u and u + 1 differ by a number, ...
    """


class EqualityWarning(UserWarning):
    """Two modules compare unequal only because of how they are written.

    Between modules, ``==`` compares the simple factors in their order. ``V - W == 0`` asks whether
    they have the same composition factors. The warning also comes if the highest monomials agree
    and that question has no quick answer.

    Examples
    --------
    >>> import warnings
    >>> V, W = map(QuantumAffineAlgebra("A2").simple_module, ["1_0", "1_2"])
    >>> with warnings.catch_warnings(action="error", category=EqualityWarning):
    ...     V * W == W * V
    Traceback (most recent call last):
    qchar_sym.errors.EqualityWarning: == is False here only because it compares how modules ...
    """


_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


@contextmanager
def warnings_sent_to(listener: Callable[[str], None]) -> Iterator[None]:
    """Hand our warnings on. Unlike `warnings.catch_warnings`, this is safe in threads."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Collect our warnings in a list."""
    messages: list[str] = []
    with warnings_sent_to(messages.append):
        yield messages


def warn_at_caller(message: str, category: type[Warning]) -> None:
    """Issue a warning at the user's own line."""
    if (listener := _listener.get()) is not None:
        listener(message)
        return
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_back and frame.f_globals.get("__name__", "").startswith("qchar_sym."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def advise(message: str) -> None:
    """Advice on work that is still running. A listener would hold it back, so it goes past one."""
    if _listener.get() is None:
        warn_at_caller(message, UserWarning)
    else:
        remark(f"note: {message}")


def require(name: str, extra: str = "plot") -> Any:
    """Import a module that comes with an extra."""
    try:
        return import_module(name)
    except ImportError:
        raise QCharError(
            f"this needs {name.partition('.')[0]}; install qchar_sym with the extra '{extra}', as "
            f"in pip install '.[{extra}]'"
        ) from None


def excerpt(value: object, length: int = 80) -> str:
    """Quote a user's value in a message: short, on one line, without control characters."""
    try:
        text = repr(value[: length + 1] if isinstance(value, str) else value)
    except (ValueError, RecursionError):  # an integer or a nest too large to print
        return f"a very large {type(value).__name__}"
    text = " ".join(text.split())
    return text if len(text) <= length else text[: length - 3] + "..."
