r"""The grammar of monomials and characters in text, by recursive descent in linear time.

::

    text     = [name "="] (sum | module | pairs) ["." | "," | ";"]
    module   = ("L" "(" sum ")" | "[" "L" "(" sum ")" "]") ["of" ["the affinization of"] type]
    pairs    = "[" pair {"," pair} "]" | "{" pair ":" integer {"," pair ":" integer} "}"
    pair     = "(" node "," integer ")"
    sum      = [sign] product {sign product}
    product  = factor {["*" | "/"] factor}
    factor   = (number | scalar | "(" sum ")" | \frac argument argument | variable) ["^" integer]
    scalar   = "t" | "t" "^" "{" integer "/" "2" "}" | \sqrt "{" "t" "}"
    argument = "{" sum "}" | digit

The number of an equation may stand at the start, or at the end of any line. The file
`equation_labels` drops it.
"""

import re
from collections.abc import Callable
from typing import TypeVar

import sympy

from qchar_sym.engine.monomial import ONE, DeformedTerms, add_term
from qchar_sym.errors import ParameterWarning, QCharError, warn_at_caller
from qchar_sym.limits import MAX_Q_EXPONENT, check_limit
from qchar_sym.reading.equation_labels import SHORTHAND, Margins
from qchar_sym.reading.indices import Convention, Indices
from qchar_sym.reading.parameter_grammar import FRACTIONS, ParameterGrammar
from qchar_sym.reading.tokens import CLOSING, STARTS_FACTOR, Tokens
from qchar_sym.reading.variable_grammar import NAMES_OF_PSI, NO_ALGEBRA, VariableGrammar
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.spelling import affine_type
from qchar_sym.symbolic.expressions import power_of_t, product, raised
from qchar_sym.symbolic.frame import Frame
from qchar_sym.workarounds.evaluation import evaluated

Result = TypeVar("Result")

NESTED_LIST = (
    "a nested list could be a Grassmannian tableau or a multisegment; use "
    "from_grassmannian_tableau or from_multisegment, or write a monomial as pairs in round "
    "brackets, such as [(1, 0), (2, 3)]"
)
_NESTED = re.compile(r"\[\s*\[\s*-?[0-9]+\s*(?:,|\]\s*,)")
_OF_TYPE_A = re.compile(r"(?:ab|[0-9]{0,9}) ?\[ ?-?[0-9/.]{1,20} ?,|[<\u27e8] ?[0-9]")
_PAIRS = re.compile(r"[\[{(]\s*\(\s*[0-9]+\s*,")
_MODULE = re.compile(r"(\[\s*)?L\s*(?:\\left|\\[bB]igg?l?)?\(")
_TYPE = re.compile(r"[A-Za-z0-9_^(){}*]+")
# A long matrix is printed with dots in place of its end.
_AFFINIZATION = re.compile(
    r"the affinization of (?:\[[-0-9\[\], ]{1,60}(?:\.\.\.)?|[A-G][0-9^()]{1,9})"
)
_ROOT_OF_T = re.compile(r"(?:\\?sqrt|\u221a)\s*(?:\{\s*t\s*\}|\(\s*t\s*\)|t(?![a-z]))")
_HALVES_OF_T = re.compile(
    r"t\s*(?:\^|\*\*)\s*[{(]\s*(?P<sign>[-+]?)\s*"
    r"(?:(?P<plain>[0-9]{1,9})\s*/\s*2|\\[dt]?frac\s*(?P<tex>[0-9]|\{-?[0-9]{1,9}\})\s*(?:2|\{2\}))"
    r"\s*[})]"
)
# The usual spellings of a whole factor. A character has few distinct ones, so they are cached.
_POWER = r"(?:\^-?[0-9]+|\^\{-?[0-9]+\}|\*\*[0-9]+|\*\*\(-[0-9]+\))?"
_COMMON_FACTOR = re.compile(
    rf"(?>(?:[0-9]+_-?[0-9]+|Y{_POWER}_\{{[0-9]+,[^{{}}]{{0,40}}(?:\{{-?[0-9]+\}})?\}}"
    rf"|Y_[0-9]+\([^()]{{0,40}}(?:\(-[0-9]+\))?\)){_POWER})(?= [-+Y0-9]|[*/]\(?Y|\)|\Z)"
)


@evaluated
def parse_terms(
    affine: AffineType, frame: Frame, text: str, with_psi: bool = False
) -> DeformedTerms:
    """Read a monomial or a sum. A second pass is needed if the first guess at the indices fails."""
    tokens, trial = Tokens(text), frame.copy()
    grammar = _Grammar(tokens, affine, trial, Convention.BARE, with_psi)
    terms = _located(tokens, grammar.whole)
    if (convention := grammar.indices.verdict()) is Convention.BARE:
        frame.take_over(trial)
    else:
        tokens.seek(0)
        grammar = _Grammar(tokens, affine, frame, convention, with_psi)
        terms = _located(tokens, grammar.whole)
    grammar.indices.check()
    if grammar.variables.doubt:
        raise grammar.variables.doubt
    for message in dict.fromkeys([*grammar.margins.warnings, *grammar.indices.warnings()]):
        warn_at_caller(message, ParameterWarning)
    return terms


@evaluated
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
    def __init__(
        self,
        tokens: Tokens,
        affine: AffineType,
        frame: Frame,
        convention: Convention,
        with_psi: bool,
    ) -> None:
        self.tokens = tokens
        self.indices = Indices(convention)
        self.variables = VariableGrammar(tokens, affine, frame, self.indices, with_psi)
        self.margins = Margins(tokens)
        self._affine = affine
        self._frame = frame
        self._known: dict[str, DeformedTerms] = {}

    def whole(self) -> DeformedTerms:
        tokens = self.tokens
        self.margins.skip_number_before(at_start=True)
        if "=" in tokens.source and (tokens.kind in ("word", "command") or tokens.match(_MODULE)):
            self.margins.skip_name(self.variables.letters)
        if tokens.match(_NESTED):
            raise QCharError(NESTED_LIST)
        if tokens.match(_OF_TYPE_A):
            raise QCharError(
                "this looks like a multisegment or a Plücker coordinate, and not like a monomial; "
                "use from_grassmannian_tableau or from_multisegment"
            )
        if tokens.match(_PAIRS):
            terms = self._pairs()
        else:
            terms = self._module() if tokens.match(_MODULE) else self._sum()
        self.margins.skip_number_after()
        if tokens.kind in (".", ",", ";"):
            tokens.advance()
            self.margins.skip_number_after(is_clear=True)
            if tokens.kind != "end":
                raise tokens.expected("the end (numbers are exact, and lists are not read)")
        if tokens.kind != "end":
            raise tokens.expected("a factor such as 1_4 or Y_{1,q^4}, a sign, or the end")
        return terms

    def _module(self) -> DeformedTerms:
        tokens = self.tokens
        outer = tokens.open() if tokens.kind == "[" else None
        tokens.advance()
        terms = self._bracket()
        if outer:
            tokens.close(outer)
        self.margins.skip_number_after()
        if tokens.text == "of":
            tokens.advance()
            self._algebra()
        elif tokens.kind not in ("end", ".", ",", ";"):
            raise QCharError(
                "L(m) is read only around the whole text; build a product or a sum of modules as "
                "V * W or V + W"
            )
        return terms

    def _algebra(self) -> None:
        """Pass the name of the algebra that a module prints with, if it is ours."""
        tokens, ours = self.tokens, self._affine.name
        if written := tokens.match(_AFFINIZATION):
            name = written[0]
        elif written := tokens.match(_TYPE):
            name = affine_type(written[0]).name
        else:
            raise tokens.expected("a type")
        if self._affine is not NO_ALGEBRA and name != ours:
            raise QCharError(f"this is a module of {name}, and the algebra is {ours}")
        tokens.seek(written.end())

    def _pairs(self) -> DeformedTerms:
        """Python's data, written out: a list of (node, exponent of q), or a dict with powers."""
        tokens, factors = self.tokens, []
        outer = tokens.open()
        while tokens.kind == "(":
            bracket, node = tokens.open(), self.variables.node()
            tokens.expect(",")
            exponent = check_limit(tokens.integer(), MAX_Q_EXPONENT, "an exponent of q")
            variable: DeformedTerms = {((*self._frame.at_power(node, exponent), 1),): 1}
            tokens.close(bracket)
            has_power = outer == "}" and tokens.accept(":")
            factors.append(raised(variable, tokens.integer()) if has_power else variable)
            if not tokens.accept(","):
                break
        tokens.close(outer)
        return product(factors)

    def _sum(self) -> DeformedTerms:
        tokens = self.tokens
        total: DeformedTerms = {}
        while True:
            start, first = tokens.start, tokens.kind
            sign = tokens.sign()
            if (
                first in ("+", "-")
                and tokens.kind in ("+", "-")
                and tokens.follows_line_break(start)
            ):
                if first == "-":
                    raise QCharError(
                        "a minus sign before a line break may count once or twice; keep one sign"
                    )
                sign = tokens.sign()
            for monomial, coefficient in self._product().items():
                add_term(total, monomial, sign * coefficient)
            if tokens.kind not in ("+", "-"):
                return total

    def _product(self) -> DeformedTerms:
        tokens = self.tokens
        self.margins.skip_number_before(at_start=False)
        factors = [self._factor()]
        while True:
            self.margins.skip_number_after()
            start = tokens.start
            if tokens.accept("times"):
                if tokens.kind == "times" and tokens.follows_line_break(start):
                    tokens.advance()
                self.margins.skip_number_before(at_start=False)
                factors.append(self._factor())
            elif tokens.accept("/"):
                factors.append(raised(self._factor(), -1))
                self.margins.skip_number_after()
                if tokens.kind in STARTS_FACTOR:
                    raise QCharError("it is unclear where this denominator ends; add brackets")
            elif tokens.kind == "number" and not tokens.match(SHORTHAND):
                raise QCharError("a number stands among the factors; a factor is written like 1_4")
            elif tokens.kind in STARTS_FACTOR:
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
        if exponent is None and tokens.accept("power"):
            exponent = tokens.integer(last=True)
        terms = base if exponent is None else raised(base, exponent)
        if common and tokens.start <= common.end() + 1:
            self._known[common[0]] = terms
        return terms

    def _base(self) -> tuple[DeformedTerms, int | None]:
        """Return a factor without its exponent, unless that stands before the subscript."""
        tokens = self.tokens
        if tokens.kind == "number" and not tokens.match(SHORTHAND):
            return _constant(tokens.number()), None
        if (weight := self.variables.exponential()) is not None:
            return {weight: 1}, None
        if tokens.kind in CLOSING:
            return self._bracket(), None
        if tokens.text in FRACTIONS:
            tokens.advance()
            return product([self._argument(), raised(self._argument(), -1)]), None
        if (halves := self._halves_of_t()) is not None:
            return power_of_t(halves), None
        if tokens.kind == "number":
            monomial, exponent = self.variables.shorthand()
        elif tokens.text in (*self.variables.letters, *NAMES_OF_PSI, "Subscript"):
            monomial, exponent = self.variables.lettered()
        else:
            raise tokens.expected("a factor such as 1_4 or Y_{1,q^4}")
        return {monomial: 1}, exponent

    def _halves_of_t(self) -> int | None:
        """Read t, its square root or a power with a half, if one stands here."""
        tokens = self.tokens
        if root := tokens.match(_ROOT_OF_T):
            tokens.seek(root.end())
            return 1
        if power := tokens.match(_HALVES_OF_T):
            tokens.seek(power.end())
            halves = int(power["plain"] or power["tex"].strip("{}"))
            return -halves if power["sign"] == "-" else halves
        if tokens.text in ("t", "tY", "tA"):
            tokens.seek(tokens.start + 1)
            return 2
        return None

    def _argument(self) -> DeformedTerms:
        return _constant(self.tokens.digit()) if self.tokens.kind == "number" else self._bracket()

    def _bracket(self) -> DeformedTerms:
        bracket = self.tokens.open()
        terms = self._sum()
        self.tokens.close(bracket)
        return terms


def _constant(number: int) -> DeformedTerms:
    return {ONE: number} if number else {}
