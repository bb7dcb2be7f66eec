"""Results with many items, of which a notebook shows only the first."""

from copy import copy
from typing import Self, TypeVar

from qchar_sym.mixins.typeset import Typeset

Key = TypeVar("Key")
Value = TypeVar("Value")

SHOWN_TERMS = 30  # of a sum or a list, in IPython
COMMA = r",\ "  # between the items of a list


def tex_rest(count: int, unit: str) -> str:
    """Return what stands for the items that are cut off."""
    return rf"\cdots\ \text{{({count:,} {unit})}}"


def with_rest(shown: list[str], count: int, unit: str = "in all") -> list[str]:
    """The first of `count` items, and a mark for the others if there are any."""
    return [*shown, tex_rest(count, unit)] if len(shown) < count else shown


class Listing(Typeset):
    def _tex(self, limit: int | None = None) -> str:
        raise NotImplementedError

    def _notebook_tex(self) -> str:
        return self._tex(SHOWN_TERMS)


class Table(dict[Key, Value], Listing):
    def copy(self) -> Self:
        """Return a shallow copy, which keeps its attributes and its form in LaTeX.

        Returns
        -------
        dict
            A result of the same class.

        Examples
        --------
        >>> QuantumAffineAlgebra("A2^(2)").fundamental_module(1).decompose().copy()
        {(1,): 1, (0,): 1} for C1
        """
        return copy(self)
