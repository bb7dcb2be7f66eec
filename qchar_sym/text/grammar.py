r"""The grammar of monomials and characters in text, by recursive descent in linear time.

::

    text     = sum ["." | ","]
    sum      = [sign] product {sign product}
    product  = factor {["*" | "/"] factor}
    factor   = (number | "t" | "(" sum ")" | \frac{sum}{sum} | variable) ["^" integer]
    variable = node "_" index | "Y" "_" "{" node "," index "}" | "Y" "[" node "," index "]"
             | "Y" ["_"] node "[" index "]" | "Y" ["_"] node "(" parameter ")"
             | "Y" "(" node "," parameter ")"

A variable's exponent may also stand before its subscript. An index is an exponent of q if it is
a bare integer, and else a parameter. But once an index has a letter, a bare integer in
Y_{i,x} or Y[i,x] is the parameter itself throughout the text.
"""

import re
from collections.abc import Callable
from typing import TypeVar

import sympy

from qchar_sym.engine.laurent import t_power
from qchar_sym.engine.monomial import ONE, DeformedTerms, add_term
from qchar_sym.errors import QCharError
from qchar_sym.limits import MAX_Q_EXPONENT, check_limit
from qchar_sym.root_system.affine import Nodes
from qchar_sym.symbolic.arithmetic import product, raised
from qchar_sym.symbolic.frame import Frame
from qchar_sym.text.parameter_grammar import FRACTIONS, ParameterGrammar
from qchar_sym.text.tokens import CLOSING, Tokens

Result = TypeVar("Result")

_STARTS_FACTOR = {"number", "word", "command", *CLOSING}
_BARE_INDEX = re.compile(r"(?:[-+]\s*)?[0-9]+\s*[}\]]|[{(]\s*(?:[-+]\s*)?[0-9]+\s*[})]\s*[}\]]")
_SHORTHAND = re.compile(r"[0-9]+\s*(?:\^\s*(?:-?[0-9]+|\{\s*-?[0-9]+\s*\})\s*)?_")
# The usual spellings of a whole factor. A character has few distinct ones, so they are cached.
_POWER = r"(?:\^-?[0-9]+|\^\{-?[0-9]+\}|\*\*[0-9]+|\*\*\(-[0-9]+\))?"
_COMMON_FACTOR = re.compile(
    rf"(?>(?:[0-9]+_-?[0-9]+|Y{_POWER}_\{{[0-9]+,[^{{}}]{{0,40}}(?:\{{-?[0-9]+\}})?\}}"
    rf"|Y_[0-9]+\([^()]{{0,40}}(?:\(-[0-9]+\))?\)){_POWER})(?= [-+Y0-9]|[*/]\(?Y|\)|\Z)"
)


def parse_terms(nodes: Nodes, frame: Frame, text: str) -> DeformedTerms:
    """Read a monomial or a sum."""
    grammar = _Grammar(nodes, frame, text, bare_is_parameter=False)
    terms = _located(grammar.tokens, grammar.whole)
    if grammar.saw_letter and grammar.saw_bare_integer:
        grammar = _Grammar(nodes, frame, text, bare_is_parameter=True)
        terms = _located(grammar.tokens, grammar.whole)
    return terms


def parse_parameter(frame: Frame, text: str) -> sympy.Expr:
    """Read one spectral parameter."""
    tokens = Tokens(text)

    def whole() -> sympy.Expr:
        value = ParameterGrammar(tokens, frame, tex=False).sum()
        if tokens.kind != "end":
            raise tokens.expected("the end of the spectral parameter")
        return value

    return _located(tokens, whole)


def _located(tokens: Tokens, read: Callable[[], Result]) -> Result:
    try:
        return read()
    except QCharError as error:
        raise type(error)(f"{error} ({tokens.place(tokens.start)})") from None


class _Grammar:
    def __init__(self, nodes: Nodes, frame: Frame, text: str, *, bare_is_parameter: bool) -> None:
        self.tokens = Tokens(text)
        self.saw_letter = self.saw_bare_integer = False
        self._nodes = nodes
        self._frame = frame
        self._bare_is_parameter = bare_is_parameter
        self._known: dict[str, DeformedTerms] = {}

    def whole(self) -> DeformedTerms:
        terms = self._sum()
        if self.tokens.kind in (".", ","):
            self.tokens.advance()
            if self.tokens.kind != "end":
                raise self.tokens.expected("the end (numbers are exact, and lists are not read)")
        if self.tokens.kind != "end":
            raise self.tokens.expected("a factor such as 1_4 or Y_{1,q^4}, a sign, or the end")
        return terms

    def _sum(self) -> DeformedTerms:
        total: DeformedTerms = {}
        while True:
            sign = self.tokens.sign()
            for monomial, coefficient in self._product().items():
                add_term(total, monomial, sign * coefficient)
            if self.tokens.kind not in ("+", "-"):
                return total

    def _product(self) -> DeformedTerms:
        tokens = self.tokens
        factors = [self._factor()]
        while True:
            if tokens.accept("times"):
                factors.append(self._factor())
            elif tokens.accept("/"):
                factors.append(raised(self._factor(), -1))
                if tokens.kind in _STARTS_FACTOR:
                    raise QCharError("it is unclear where this denominator ends; add brackets")
            elif tokens.kind == "number" and not tokens.match(_SHORTHAND):
                raise QCharError("a number stands among the factors; a factor is written like 1_4")
            elif tokens.kind in _STARTS_FACTOR:
                factors.append(self._factor())
            else:
                return product(factors)

    def _factor(self) -> DeformedTerms:
        tokens = self.tokens
        common = tokens.match(_COMMON_FACTOR)
        if common and common[0] in self._known:
            tokens.seek(common.end())
            return self._known[common[0]]
        base, exponent = self._base()
        if exponent is None:
            exponent = self._exponent()
        terms = base if exponent is None else raised(base, exponent)
        if common and tokens.start <= common.end() + 1:
            self._known[common[0]] = terms
        return terms

    def _exponent(self) -> int | None:
        return self.tokens.integer() if self.tokens.accept("power") else None

    def _base(self) -> tuple[DeformedTerms, int | None]:
        """A factor without its exponent, unless that stands before the subscript."""
        tokens = self.tokens
        if tokens.kind == "number" and not tokens.match(_SHORTHAND):
            number = tokens.number()
            return ({ONE: number} if number else {}), None
        if tokens.kind in CLOSING:
            return self._bracket(), None
        if tokens.text in FRACTIONS:
            tokens.advance()
            return product([self._bracket(), raised(self._bracket(), -1)]), None
        if tokens.text in ("t", "tY"):
            tokens.seek(tokens.start + 1)
            return {ONE: t_power(1)}, None
        if tokens.kind == "number":
            node, exponent = self._node(), self._exponent()
            tokens.expect("_")
            position = self._shorthand_index()
        elif tokens.text == "Y":
            tokens.advance()
            exponent = self._exponent()
            node, position = self._after_y()
        else:
            raise tokens.expected("a factor such as 1_4 or Y_{1,q^4}")
        return {((node, position, 1),): 1}, exponent

    def _bracket(self) -> DeformedTerms:
        bracket = self.tokens.open()
        terms = self._sum()
        self.tokens.close(bracket)
        return terms

    def _node(self) -> int:
        if self.tokens.kind == "number" and len(self.tokens.text) < 10:
            node = self._nodes.index(int(self.tokens.text))
            self.tokens.advance()
            return node
        raise self.tokens.expected("the number of a node")

    def _shorthand_index(self) -> int:
        if self.tokens.kind == "{":
            return self._enclosed(self.tokens.open(), always_exponent=True)
        return self._q_exponent()

    def _after_y(self) -> tuple[int, int]:
        tokens = self.tokens
        tokens.accept("_")
        if tokens.kind not in CLOSING:
            node = self._node()
        else:
            bracket, node = tokens.open(), self._node()
            if tokens.accept(","):
                return node, self._enclosed(bracket, always_exponent=False)
            tokens.close(bracket)
        if tokens.kind == "{":  # SymPy's LaTeX: Y_{1}{\left(q \right)}
            outer = tokens.open()
            if tokens.kind != "(":
                raise tokens.expected("'('")
            position = self._position(tokens.open(), tex=True)
            tokens.close(outer)
            return node, position
        if tokens.kind not in CLOSING:
            raise tokens.expected("a parameter, as in Y_1(q**4), Y1[4] or Y_{1,q^4}")
        return node, self._enclosed(tokens.open(), always_exponent=True)

    def _enclosed(self, bracket: str, *, always_exponent: bool) -> int:
        """The position that an index or an argument gives, up to its closing bracket."""
        tokens = self.tokens
        if bracket != ")" and tokens.match(_BARE_INDEX):
            self.saw_bare_integer |= not always_exponent
            if always_exponent or not self._bare_is_parameter:
                position = self._q_exponent()
                tokens.close(bracket)
                return position
        return self._position(bracket, tex=bracket == "}")

    def _position(self, bracket: str, *, tex: bool) -> int:
        tokens, start = self.tokens, self.tokens.start
        parameter = ParameterGrammar(tokens, self._frame, tex=tex).sum()
        if any(map(str.isalpha, tokens.source[start : tokens.start])):
            self.saw_letter = True
        elif bracket != ")" and parameter.is_Integer and not self._bare_is_parameter:
            raise QCharError("this index could be an exponent of q or a parameter; write q^k")
        position = self._frame.position(parameter)
        tokens.close(bracket)
        return position

    def _q_exponent(self) -> int:
        return check_limit(self.tokens.integer(), MAX_Q_EXPONENT, "an exponent of q")
