"""The two ways in which a result is written as text: by ``repr``, and by the IPython extension."""

from collections.abc import Callable
from typing import NamedTuple

import sympy

from qchar_sym.limits import long_integers
from qchar_sym.mixins.typeset import Typeset, plain_text
from qchar_sym.printing.expressions import plain_expression, plain_parameter, plain_vertex
from qchar_sym.printing.shorthand import Spelling, longhand, shorthand


class Style(NamedTuple):
    """How each part of a result is written."""

    expression: Callable[[sympy.Expr], str]
    parameter: Callable[[sympy.Expr], str]
    vertex: Callable[[int, sympy.Expr], str]
    monomial: Spelling
    result: Callable[[Typeset], str]


REPR = Style(str, str, "({}, {})".format, shorthand, repr)
PLAIN = Style(plain_expression, plain_parameter, plain_vertex, longhand, plain_text)


class Written(Typeset):
    """A result that says in `_text` how it is written in either style."""

    __slots__ = ()

    def _text(self, style: Style) -> str:
        raise NotImplementedError

    @long_integers()
    def __repr__(self) -> str:
        return self._text(REPR)

    @long_integers()
    def _plain(self) -> str:
        return self._text(PLAIN)
