"""``%load_ext qchar_sym``: show every result in the paper's notation, and cut long ones.

A notebook gets what `latex` gives. A terminal gets ``Y_1(q^4) Y_2(q^3)^-1`` for a monomial, and
``(1, q^2)`` for a vertex, in every object. SymPy's and Python's own values are left alone, unless
they hold something of ours or have the shape of a denominator. Other people's classes and matrices
are always left alone.
"""

import sys
from collections import Counter, OrderedDict, defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import chain, islice
from typing import Any
from weakref import WeakKeyDictionary

import sympy
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from qchar_sym.diagrams import Move
from qchar_sym.errors import QCharError
from qchar_sym.graphs import Arrow
from qchar_sym.mixins.listing import SHOWN_TERMS
from qchar_sym.mixins.typeset import Typeset, classes_with_plain_text, is_marked, plain_text
from qchar_sym.printing.denominators import as_denominator
from qchar_sym.printing.expressions import Notation, PlainNotation, plain_parameter
from qchar_sym.printing.ordering import exponent_of, highest_groups
from qchar_sym.printing.typesetting import SPARSE, is_written_as_sum, tex_of
from qchar_sym.runs import Failure
from qchar_sym.vocabulary.parameters import is_q
from qchar_sym.vocabulary.variables import name_of

_EXPRESSIONS = (sympy.Add, sympy.Mul, sympy.Pow, sympy.exp, AppliedUndef)
_FORMULAS = (*_EXPRESSIONS, Relational, *SPARSE)
_CONTAINERS = (list, tuple, set, frozenset, dict)
_RECORDS = (Arrow, Failure, Move)
# A subclass from elsewhere may do anything when it is looked into.
_PLAIN_CONTAINERS = (*_CONTAINERS, Counter, OrderedDict, defaultdict)
_DEEPEST = 4  # lists within lists
# For each shell: the formatter, the class, and the printer that it had before, if any.
_replaced: WeakKeyDictionary[Any, list[tuple[Any, type, Any]]] = WeakKeyDictionary()
_last: list[tuple[sympy.Expr, tuple[list[list[sympy.Expr]], int]]] = []


def load_ipython_extension(shell: Any) -> None:
    if shell in _replaced:
        return
    _replaced[shell] = []
    _set_sage_printer(enabled=True)
    for mime, printer in _PRINTERS.items():
        formatter = shell.display_formatter.formatters[mime]
        for kind in _with_text() if printer is _text else (*_FORMULAS, *_CONTAINERS):
            own = formatter.type_printers.get(kind)
            _replaced[shell].append((formatter, kind, own))
            formatter.for_type(kind, _either(printer, formatter, kind, own))


def unload_ipython_extension(shell: Any) -> None:
    _last.clear()
    _set_sage_printer(enabled=False)
    for formatter, kind, previous in _replaced.pop(shell, ()):
        formatter.type_printers.pop(kind, None)
        if previous is not None:
            formatter.for_type(kind, previous)


def _with_text() -> tuple[type, ...]:
    """IPython prints a container itself, and asks for each of its items."""
    return *_FORMULAS, *_RECORDS, *classes_with_plain_text()


def _set_sage_printer(*, enabled: bool) -> None:
    """SageMath ignores IPython's printers of plain text, and asks a list of its own in turn."""
    if module := sys.modules.get("sage.repl.display.pretty_print"):
        others = [x for x in module.SagePrettyPrinter.pretty_repr if x is not _for_sage]
        module.SagePrettyPrinter.pretty_repr = (_for_sage, *others) if enabled else tuple(others)


def _for_sage(value: object, printer: Any, cycle: bool) -> bool:
    if isinstance(value, Typeset) and isinstance(value, dict) and _is_ours(plain := dict(value)):
        printer.pretty(plain)  # SageMath prints the items of a dict only if it is no subclass
        return True
    if is_ours := isinstance(value, _with_text()) and _is_ours(value):
        _text(value, printer, cycle)
    return is_ours


def _is_ours(value: Any, depth: int = 0) -> bool:
    if isinstance(value, Typeset):
        return True
    if isinstance(value, sympy.MatrixBase):
        return is_marked(value) and is_written_as_sum(value)
    if isinstance(value, sympy.Basic):
        if as_denominator(value) and any(map(is_q, value.free_symbols)):
            return True
        parts = sympy.preorder_traversal(value)
        return any(name_of(part) or exponent_of(part) for part in parts)
    is_known = type(value) in _PLAIN_CONTAINERS or type(value).__module__.startswith("qchar_sym.")
    if not (is_known and isinstance(value, _CONTAINERS)) or depth == _DEEPEST:
        return False
    items: Iterator[Any] = (
        chain.from_iterable(value.items()) if isinstance(value, Mapping) else iter(value)
    )
    return any(_is_ours(item, depth + 1) for item in islice(items, SHOWN_TERMS))


def _either(ours: Callable[..., Any], formatter: Any, kind: type, own: Any) -> Callable[..., Any]:
    """Our printer for our values; for others, whatever would have been used."""
    from IPython.utils.dir2 import get_real_method  # only a shell gets here

    def printer(value: Any, *pretty: Any) -> Any:
        if _is_ours(value):
            return ours(value, *pretty)
        inherited = (formatter.type_printers.get(base) for base in kind.__mro__[1:])
        if previous := own or next(filter(None, inherited), None):
            return previous(value, *pretty)
        if pretty:
            return _write(repr(value), pretty[0])
        method = get_real_method(value, formatter.print_method)
        return method and method()

    return printer


def _ordered(expression: sympy.Expr) -> tuple[list[list[sympy.Expr]], int]:
    """IPython asks for each format in turn, so the last answer is kept, by identity."""
    if not _last or _last[0][0] is not expression:
        _last[:] = [(expression, highest_groups(sympy.Add.make_args(expression), SHOWN_TERMS))]
    return _last[0][1]


def _written(notation: Notation, expression: sympy.Expr) -> str:
    if denominator := as_denominator(expression):
        return notation.denominator(denominator)
    return notation.groups(*_ordered(expression))


def _write(text: str, printer: Any) -> None:
    for place, line in enumerate(text.splitlines()):
        if place:
            printer.break_()
        printer.text(line)


def _text(value: Any, printer: Any, _cycle: bool) -> None:
    if isinstance(value, _RECORDS):
        _record(value, printer)
    else:
        _write(_plain(value), printer)


def _plain(value: Any) -> str:
    if isinstance(value, Typeset):
        return plain_text(value)
    if isinstance(value, Relational):
        return f" {value.rel_op.replace('==', '=')} ".join(map(_plain, value.args))
    if isinstance(value, sympy.MatrixBase):
        entries = sorted(value.todok().items())
        shown = [f"  {place}: {entry}" for place, entry in entries[:SHOWN_TERMS]]
        head = f"Sparse {value.rows:,} x {value.cols:,} matrix with {len(entries):,} entries"
        return "\n".join([head, *shown, "  ..."] if len(shown) < len(entries) else [head, *shown])
    return _written(PlainNotation(SHOWN_TERMS), value)


def _record(value: Arrow | Failure | Move, printer: Any) -> None:
    with printer.group(4, f"{type(value).__name__}(", ")"):
        for place, (name, item) in enumerate(value._asdict().items()):
            if place:
                printer.text(",")
                printer.breakable()
            printer.text(f"{name}=")
            if name == "parameter":
                printer.text(plain_parameter(item))
            else:
                printer.pretty(item)


def _tex(value: Any) -> str | None:
    """Return the LaTeX of a value, or None for a list that also holds what has none."""
    if isinstance(value, _EXPRESSIONS):
        return rf"$\displaystyle {_written(Notation(SHOWN_TERMS), value)}$"
    with suppress(QCharError):
        return rf"$\displaystyle {tex_of(value, for_notebook=True)}$"
    return None


def _no_image(_: object) -> None:
    """Give no picture, which after ``sympy.init_printing`` would be typeset from the whole sum."""


_PRINTERS: dict[str, Callable[..., Any]] = {
    "text/plain": _text,
    "text/latex": _tex,
    "image/png": _no_image,
    "image/svg+xml": _no_image,
}
