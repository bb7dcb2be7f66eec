"""The values that a user may give to q, to the variable of a matrix, and to a gradation."""

from collections.abc import Mapping, Set
from itertools import islice
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import MAX_GRADE, as_integer, check_limit, is_iterable
from qchar_sym.matrices.floats import DOUBLE, as_float, precisions, widened, without_floats
from qchar_sym.matrices.pieces import at_value
from qchar_sym.matrices.values import Values
from qchar_sym.reading.arguments import read_parameter
from qchar_sym.symbolic.frame import Frame
from qchar_sym.vocabulary.parameters import is_q, mixture_error
from qchar_sym.vocabulary.variables import is_y
from qchar_sym.workarounds.evaluation import evaluated, rebuilt
from qchar_sym.workarounds.vanishing import is_infinite, roots_in_digits, vanishes

Named = Mapping[str, Any]  # values as they were given, by their names

_DIGITS = 120  # enough to find a root of unity of an order up to 10^40


class Point:
    """The values of q and of some variables.

    Each variable is known by its name. Its value is `given`, and the algebra is done with `q` and
    `variables`. In these, a symbol stands in for a float, and for a q that is a root of unity. The
    `values` of the stand-ins are put in last. If there are `generic` variables, then each of them,
    and q, is a symbol of its own.
    """

    @evaluated
    def __init__(self, frame: Frame, q: Any, named: Named, generic: Named | None = None) -> None:
        named = {**named, **(generic or {})}
        for name, value in named.items() if q is None else ():
            frame = with_q_of(frame, value, name)
        self.frame, self.given_q = frame, read_any_q(frame, q)
        waits = generic is not None or self.given_q.has(sympy.Float) or is_degenerate(self.given_q)
        self.q = frame.q if waits else self.given_q
        read = {name: read_value(frame, value, name, floats=True) for name, value in named.items()}
        # A value such as q**3 is worked out here, and must be as precise as the results will be.
        bits = precisions(sympy.Tuple(self.given_q, *read.values()))
        wide_q = widened(self.given_q, max([DOUBLE, *bits]))
        self.given = {name: _at_q(frame, value, name, wide_q) for name, value in read.items()}
        self.variables = {name: _at_q(frame, value, name, self.q) for name, value in read.items()}
        values, taken = {self.q: self.given_q}, {self.q}
        for name, x in self.variables.items():
            needs_stand_in = x.has(sympy.Float)
            if generic and name in generic:
                needs_stand_in = not x.is_Symbol or x in taken or _is_parameter(frame, x)
                taken.add(x)
            if needs_stand_in:
                self.variables[name] = sympy.Dummy(name)
                values[self.variables[name]] = self.given[name]
        self.values = Values(values)


@evaluated
def read_value(frame: Frame, given: Any, name: str, floats: bool = False) -> sympy.Expr:
    """Return a finite number or expression, which is exact unless it may hold `floats`."""
    kind = "a finite number" if floats else "an exact, finite number"
    refusal = QCharError(f"{name} must be a symbol or {kind}, not {excerpt(given)}")
    try:
        value = rebuilt(read_parameter(frame.copy(), as_float(given)))
    except QCharError:
        if isinstance(given, str):
            raise
        raise refusal from None
    if value.has(sympy.Float) and not floats:
        raise QCharError(
            f"{name} = {excerpt(given)} has a floating-point number, and all arithmetic here is "
            "exact; use an integer, a symbol or a fraction such as Rational(3, 2)"
        )
    if is_infinite(value) or not value.is_commutative or any(map(is_y, value.atoms(AppliedUndef))):
        raise refusal
    return value


@evaluated
def read_q(frame: Frame, given: Any) -> sympy.Expr:
    """Read an exact value for q. None stands for the symbol."""
    value = frame.q if given is None else read_value(frame, given, "q")
    if is_degenerate(value):
        raise QCharError(
            f"q = {excerpt(value)} is not allowed: the algebra needs a q that is neither 0 nor a "
            "root of unity, such as 1 or -1; take q = 2, or leave q a symbol and take a limit"
        )
    return value


@evaluated
def read_any_q(frame: Frame, given: Any) -> sympy.Expr:
    """Read a value for the q of a generic matrix, which may be a float or a root of unity."""
    value = frame.q if given is None else read_value(frame, given, "q", floats=True)
    if not value.is_Symbol and vanishes(without_floats(value)) is not False:
        raise QCharError(
            f"q = {excerpt(value)} is not allowed, since q must have an inverse; for the crystal "
            "limit, leave q a symbol and take the limit of the entries"
        )
    return value


def read_gradation(given: Any, rank: int) -> tuple[int, ...]:
    """Return (s_0, ..., s_n). None stands for the homogeneous gradation."""
    if given is None or (isinstance(given, str) and given in ("homogeneous", "principal")):
        return (1, *[int(given == "principal")] * rank)
    is_list = is_iterable(given) and not isinstance(given, str | Mapping | Set)
    if not is_list or len(grades := list(islice(given, rank + 2))) != rank + 1:
        raise QCharError(
            f'a gradation is "principal", "homogeneous", or {rank + 1} integers for the nodes 0 to '
            f"{rank}, and not {excerpt(given)}"
        )
    name = "an entry of a gradation"
    return tuple(check_limit(as_integer(s, name), MAX_GRADE, name) for s in grades)


def with_q_of(frame: Frame, given: Any, name: str) -> Frame:
    """Return a frame that answers in the symbol q of a value, unless it has taken one already."""
    frame = frame.copy()
    if not any(map(is_q, frame.adopted)):
        symbols = read_value(frame, given, name, floats=True).atoms(sympy.Symbol)
        for symbol in islice(filter(is_q, symbols), 1):
            frame.adopt(symbol)
    return frame


@evaluated
def read_variable_of_matrix(frame: Frame, given: Any, name: str, q: sympy.Expr) -> sympy.Expr:
    """Return the exact u of a current or z of a denominator, at a value of q."""
    value = read_value(frame, given, name)
    refuse_parameter(frame, value, name)
    return _at_q(frame, value, name, q)


def refuse_parameter(frame: Frame, variable: sympy.Expr, name: str) -> None:
    if _is_parameter(frame, variable):
        raise QCharError(
            f"the symbol {excerpt(variable)} is a spectral parameter already, so it cannot also be "
            f"the variable {name}; choose another symbol"
        )


def _is_parameter(frame: Frame, value: sympy.Expr) -> bool:
    return value.is_Symbol and value != frame.q and any(c.has(value) for c in frame.classes)


@evaluated
def _at_q(frame: Frame, value: sympy.Expr, name: str, q: sympy.Expr) -> sympy.Expr:
    """Return a value at a value of q. A symbol that is named q is q, whatever it assumes."""
    for symbol in value.atoms(sympy.Symbol):
        if any(own.name == symbol.name and own != symbol for own in frame.adopted):
            raise mixture_error(symbol.name)
    namesakes = filter(is_q, value.atoms(sympy.Symbol) - q.atoms(sympy.Symbol))
    found = at_value(frame.q, value.xreplace(dict.fromkeys(namesakes, frame.q)), q)
    if is_infinite(found):
        raise QCharError(
            f"{name} = {excerpt(value)} has no finite value at q = {excerpt(q)}; take another "
            "value of q, or keep q a symbol"
        )
    return found


def is_degenerate(value: sympy.Expr) -> bool:
    """Return whether a value is 0 or a root of unity, or cannot be told from one."""
    if value.is_Rational or value.is_Symbol:
        return value in (-1, 0, 1)
    if vanishes(value**3 - value) is not False:
        return True
    if not value.is_number or value.is_extended_real:
        return False
    # A root of unity has many spellings that SymPy does not recognise, so its digits decide.
    number = roots_in_digits(value, 2 * _DIGITS).evalf(_DIGITS)
    turns = (sympy.log(number) / (2 * sympy.pi * sympy.I)).evalf(_DIGITS)
    nearest = sympy.Rational(sympy.re(turns)).limit_denominator(10 ** (_DIGITS // 3))
    return bool(abs(turns - nearest) * 10 ** (_DIGITS - 10) < 1)
