"""What the index x of Y_{i,x} means. That is decided once for a whole text.

- If no index has a letter, each is an exponent of q.
- If none mentions q and one is a sum such as k + 2, each is an exponent of q too.
- Otherwise each is the spectral parameter itself, as in Y_{1,1} Y_{1,q^2}.

A text that mixes these conventions is refused.
"""

from collections.abc import Iterator
from enum import Enum, auto

import sympy

from qchar_sym.errors import QCharError, excerpt
from qchar_sym.vocabulary.parameters import UNIT_OF_Q, is_q, is_whole_exponent, multiplied_out


class Convention(Enum):
    BARE = auto()  # the first guess: integers are exponents, and anything else is a parameter
    ADDITIVE = auto()
    MULTIPLICATIVE = auto()


class Indices:
    """The evidence from the indices and arguments read so far."""

    def __init__(self, convention: Convention) -> None:
        self.convention = convention
        self._numbers: set[sympy.Rational] = set()
        self._parameters: set[sympy.Expr] = set()
        self._symbolic: set[sympy.Expr] = set()  # those of the parameters that are indices
        self._saw_sum = False
        self.as_in_sage: str | None = None  # a variable such as Y(1,2), as its crystals print

    def is_exponent(self, number: int) -> bool:
        """Take note of an index that is a bare integer."""
        self._numbers.add(sympy.Integer(number))
        return self.convention is not Convention.MULTIPLICATIVE

    def argument(self, value: sympy.Expr) -> sympy.Expr:
        """Take note of what is a parameter in any convention, such as the x in Y_i(x)."""
        if not value.is_Rational:
            self._parameters.add(value)
        return value

    def parameter(self, index: sympy.Expr, q: sympy.Symbol) -> sympy.Expr:
        """Take note of any other index, and return its spectral parameter."""
        if index.is_Rational:
            self._numbers.add(index)
        else:
            self._parameters.add(index)
            self._symbolic.add(index)
            self._saw_sum |= bool(index.is_Add and index.as_coeff_Add()[0] and index.free_symbols)
        if self.convention is not Convention.ADDITIVE:
            return index
        if not is_whole_exponent(multiplied_out(index)):
            raise QCharError(
                "an index is a sum with a number and none mentions q, so all are exponents of q; "
                f"but {excerpt(index)} is not an integer. {UNIT_OF_Q}"
            )
        return q**index

    def verdict(self) -> Convention:
        """Return the convention that the whole text calls for."""
        if self._saw_sum and not self._saw_q():
            return Convention.ADDITIVE
        return Convention.MULTIPLICATIVE if self._parameters and self._numbers else Convention.BARE

    def check(self) -> None:
        """Refuse the numbers that could as well be exponents of q as parameters."""
        if self.convention is Convention.ADDITIVE:
            return
        suspects = self._numbers
        if self.convention is Convention.BARE:
            suspects = {number for number in suspects if not number.is_Integer}
        elif self._saw_q():
            constants = {parameter.as_coeff_Mul()[0] for parameter in self._parameters}
            suspects = suspects - {1, -1} - constants
        elif suspects in ({1}, {-1}):
            return
        if fractions := sorted(number for number in suspects if not number.is_Integer):
            raise QCharError(f"the index {excerpt(fractions[0])} is not an integer. {UNIT_OF_Q}")
        if suspects:
            number, other = (
                max(suspects, key=abs),
                min(self._parameters, key=sympy.default_sort_key),
            )
            raise QCharError(
                f"the text has two conventions: the index {excerpt(number)} reads like an exponent "
                f"of q, and {excerpt(other)} is a spectral parameter; write every index as a "
                f"parameter, such as q^{{{excerpt(number)}}} or {excerpt(number)}q^{{0}}"
            )

    def warnings(self) -> Iterator[str]:
        """Yield a message for what looks like an exponent of q, and is read as a parameter."""
        if self.as_in_sage and not self._parameters:
            yield (
                f"{self.as_in_sage} is read with its second number as the spectral parameter. In "
                "SageMath it is a monomial of a crystal, and that number is neither a parameter "
                "nor an exponent of q; for an exponent, write Y_{1,2}, and for a parameter, Y_1(2)"
            )
        if self.convention is Convention.ADDITIVE or self._saw_q():
            return
        holders: dict[sympy.Expr, sympy.Expr] = {}
        for index in sorted(self._symbolic, key=sympy.default_sort_key):
            for term in sympy.Add.make_args(multiplied_out(index)):
                if (other := holders.setdefault(term, index)) != index:
                    yield (
                        f"the indices {excerpt(other)} and {excerpt(index)} are read as unrelated "
                        "spectral parameters; if they are exponents of q, the answer depends on "
                        "their difference, so put an integer in its place"
                    )
                    return

    def _saw_q(self) -> bool:
        return any(is_q(symbol) for value in self._parameters for symbol in value.free_symbols)
