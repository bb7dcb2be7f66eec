"""The dictionaries that methods return: plain ones, with a LaTeX form."""

from collections.abc import Iterable
from itertools import islice

import sympy

from qchar_sym.root_system.cartan import Weight
from qchar_sym.symbols.typeset import Typeset
from qchar_sym.text.printing import latex, tex_weight

_SHOWN = 60


class _Listing(Typeset):
    def _tex(self, limit: int | None = None) -> str:
        raise NotImplementedError

    def _repr_latex_(self) -> str:
        return f"${self._tex(_SHOWN)}$"


def _joined(sign: str, pieces: Iterable[tuple[str, int]], count: int, limit: int | None) -> str:
    shown = [f"{ {1: '', -1: '-'}.get(n, f'{n} ') }{piece}" for piece, n in islice(pieces, limit)]
    if len(shown) < count:
        shown.append(rf"\cdots\ \text{{({count:,} in all)}}")
    return f" {sign} ".join(shown).replace("+ -", "- ") or "0"


class Decomposition(dict[Weight, int], _Listing):
    """{highest weight: multiplicity} of a U_q(g)-module."""

    def _tex(self, limit: int | None = None) -> str:
        sign = r"\oplus" if min(self.values(), default=1) > 0 else "+"
        pieces = ((f"V_{{{tex_weight(weight)}}}", n) for weight, n in self.items())
        return _joined(sign, pieces, len(self), limit)


class CompositionFactors(dict[sympy.Expr, int], _Listing):
    """{highest monomial: multiplicity} of an element of the Grothendieck ring."""

    def _tex(self, limit: int | None = None) -> str:
        pieces = ((f"[L({latex(monomial)})]", n) for monomial, n in self.items())
        return _joined("+", pieces, len(self), limit)
