"""A weight as papers write it, such as omega_1 + omega_3, in SymPy, in text or in LaTeX."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Protocol, TypeVar

import sympy

from qchar_sym.errors import QCharError, excerpt
from qchar_sym.mixins.listing import Table
from qchar_sym.workarounds.evaluation import evaluated, rebuilt

Value = TypeVar("Value")

_SYMBOL = re.compile(r"(omega|varpi|alpha)_([1-9][0-9]{0,2})")
_TERM = re.compile(r"([-+]?) ?([0-9]{0,99}) ?\*? ?\\?(omega|varpi|alpha)_\{?([0-9]{1,3})\}? ?")
_GREEK = str.maketrans({"\u03c9": "omega", "\u03d6": "varpi", "\u03b1": "alpha", "\u2212": "-"})


class CartanData(Protocol):
    @property
    def simple_roots(self) -> Sequence[Sequence[int]]: ...

    def weight(self, given: Any, *, dominant: bool = False) -> tuple[int, ...]: ...


def read_weight(cartan: CartanData, given: Any, *, dominant: bool = False) -> tuple[int, ...]:
    """Return the coordinates of a weight, which is given by these or as a sum of symbols."""
    if isinstance(given, str) and re.search("omega|varpi|alpha", given.translate(_GREEK)):
        given = _parsed(given)
    if isinstance(given, sympy.Expr) and not given.is_Matrix:
        given = coordinates_of(given, len(cartan.simple_roots), cartan.simple_roots)
    return cartan.weight(given, dominant=dominant)


@evaluated
def coordinates_of(
    weight: sympy.Expr, rank: int, simple_roots: Sequence[Sequence[int]] = ()
) -> tuple[int, ...]:
    """Read a sum of fundamental weights, and of simple roots if those are known."""
    total = [sympy.S.Zero] * rank
    for symbol, n in rebuilt(weight).as_coefficients_dict().items() if weight != 0 else ():
        name = n.is_Rational and symbol.is_Symbol and _SYMBOL.fullmatch(symbol.name)
        if not name or (name[1] == "alpha" and not simple_roots):
            raise _no_weight(weight)
        if (node := int(name[2]) - 1) >= rank:
            raise QCharError(f"there is no node {node + 1} for {symbol}; the nodes are 1 to {rank}")
        for i, c in enumerate(simple_roots[node]) if name[1] == "alpha" else [(node, 1)]:
            total[i] += n * c
    if not all(n.is_Integer for n in total):
        raise _no_weight(weight)
    return tuple(map(int, total))


def tex_weight(weight: tuple[int, ...]) -> str:
    terms = [rf"{ {1: '', -1: '-'}.get(n, n) }\omega_{{{i}}}" for i, n in enumerate(weight, 1) if n]
    return " + ".join(terms).replace("+ -", "- ") or "0"


class ByWeight(Table[tuple[int, ...], Value]):
    """A key can also be given as a sum of the symbols omega_i."""

    def __getitem__(self, weight: Any) -> Value:
        return super().__getitem__(self._key(weight))

    def __contains__(self, weight: object) -> bool:
        return super().__contains__(self._key(weight))

    def get(self, weight: Any, default: Any = None, /) -> Any:
        """Return the value at a weight, or `default` if the weight does not occur.

        Parameters
        ----------
        weight : tuple or sympy.Expr
            Its coordinates, or a sum of the symbols ``omega_i``.
        default : object
            What to return otherwise.

        Returns
        -------
        object

        Examples
        --------
        >>> U = QuantumAffineAlgebra("A2")
        >>> U.fundamental_module(1).weight_multiplicities().get(-U.omega[1], 0)
        1
        """
        return super().get(self._key(weight), default)

    def _key(self, weight: Any) -> Any:
        if isinstance(weight, sympy.Expr) and self:
            with suppress(QCharError):
                return coordinates_of(weight, len(next(iter(self))))
        return weight


@evaluated
def _parsed(text: str) -> sympy.Expr:
    plain = " ".join(text.translate(_GREEK).strip("$ \n").split())
    terms: list[sympy.Expr] = []
    place = 0
    while place < len(plain):
        term = _TERM.match(plain, place)
        if term is None or (terms and not term[1]):
            raise _no_weight(text)
        sign, number, name, node = term.groups()
        terms.append(int(sign + (number or "1")) * sympy.Symbol(f"{name}_{node}"))
        place = term.end()
    return sympy.Add(*terms)


def _no_weight(given: object) -> QCharError:
    return QCharError(
        f"{excerpt(given)} is no weight; write one with integers and the symbols U.omega, as in "
        "2*omega_1 - omega_2, or with the simple roots alpha_1, alpha_2, ..."
    )
