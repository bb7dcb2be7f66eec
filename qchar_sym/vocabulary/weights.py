"""A weight as papers write it, such as omega_1 + omega_3, in SymPy or in text."""

import re
from collections.abc import Sequence
from typing import Any, Protocol

import sympy

from qchar_sym.errors import QCharError, excerpt
from qchar_sym.workarounds.evaluation import evaluated, rebuilt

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
