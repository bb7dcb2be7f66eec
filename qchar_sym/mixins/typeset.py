"""Objects that `latex` takes, that a notebook typesets, and that the extension shows."""

from collections.abc import Iterator
from typing import TypeVar

from qchar_sym.mixins.guesses import Guessable

Value = TypeVar("Value")

_MARK = "_from_qchar_sym"


class Typeset(Guessable):
    """A subclass says how it is written in `_tex`, and may override the other two forms."""

    __slots__ = ()

    def _tex(self) -> str:
        raise NotImplementedError

    def _notebook_tex(self) -> str:
        """Return the LaTeX for MathJax, cut short if it is long."""
        return self._tex()

    def _plain(self) -> str:
        """Return the text in a terminal with the extension, which writes ``Y_1(q^2) Y_2(1)``."""
        return repr(self)

    def _latex(self, _printer: object) -> str:
        """Return the LaTeX for `sympy.latex`."""
        return self._tex()

    def _latex_(self) -> str:
        """Return the LaTeX for SageMath's own `latex` and `show`."""
        return self._tex()

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._notebook_tex()}$"


def tex_source(value: Typeset, *, for_notebook: bool = False) -> str:
    return value._notebook_tex() if for_notebook else value._tex()  # noqa: SLF001 (our own hooks)


def plain_text(value: Typeset) -> str:
    return value._plain()  # noqa: SLF001


def classes_with_plain_text(base: type[Typeset] = Typeset) -> Iterator[type]:
    """Yield the subclasses whose text in a terminal differs from their ``repr``."""
    for kind in base.__subclasses__():
        if "_plain" in vars(kind):
            yield kind
        yield from classes_with_plain_text(kind)


def marked(matrix: Value) -> Value:
    """A matrix stays one of SymPy's, so a mark tells the extension that it is a result of ours."""
    vars(matrix)[_MARK] = True
    return matrix


def is_marked(matrix: object) -> bool:
    return _MARK in getattr(matrix, "__dict__", ())
