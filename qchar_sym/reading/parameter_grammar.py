r"""The grammar of a spectral parameter in text.

::

    sum     = [sign] product {sign product}
    product = power {["*" | "/"] power}
    power   = atom ["^" [sign] atom]
    atom    = number | symbol | "(" sum ")" | function atom | \frac atom atom | \sqrt atom

The value is built by arithmetic on the tokens; nothing is evaluated.
"""

import re

import sympy

from qchar_sym.errors import QCharError
from qchar_sym.limits import MAX_DEGREE, check_limit
from qchar_sym.reading.tex_names import GREEK, name_in
from qchar_sym.reading.tokens import CLOSING, Tokens
from qchar_sym.symbolic.frame import Frame
from qchar_sym.vocabulary.parameters import CONSTANTS, FUNCTIONS

FRACTIONS = (r"\frac", r"\dfrac", r"\tfrac")
_STARTS_ATOM = {"number", "word", "command", "name", "(", "{"}
_PYTHON_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*")
_TEX_SUBSCRIPT = re.compile(r"_(?:([0-9]+|[A-Za-z])|\{([A-Za-z0-9]+)\})")
_RAISED_SECOND_LETTER = re.compile(r"[A-Za-z]{2}\^")
_UPRIGHT = {"i": sympy.I, "e": sympy.E}
_MAX_ATOMS = 100
_MAX_BITS = 10_000


class ParameterGrammar:
    """The reader of a parameter. In Python's notation a word is one name, and in TeX's a letter."""

    def __init__(self, tokens: Tokens, frame: Frame, *, tex: bool, weight: bool = False) -> None:
        self._tokens = tokens
        self._frame = frame
        self._tex = tex
        self._is_weight = weight
        self._atoms = 0
        self.mentions_q = False  # even in q^0

    def sum(self) -> sympy.Expr:
        tokens = self._tokens
        total = tokens.sign() * self._product()
        while tokens.kind in ("+", "-"):
            total += tokens.sign() * self._product()
        return total

    def letter(self) -> sympy.Expr:
        """Return one letter, as TeX takes a subscript without braces."""
        tokens = self._tokens
        if tokens.kind != "word":
            return self._atom()
        name = tokens.text[0]
        if name in "YAZe":
            raise tokens.expected("an index")
        tokens.seek(tokens.start + 1)
        return self._frame.symbol(name)

    def _argument(self) -> sympy.Expr:
        is_digit = self._tokens.kind == "number"
        return sympy.Integer(self._tokens.digit()) if is_digit else self._bracket()

    def _product(self) -> sympy.Expr:
        tokens = self._tokens
        value = self._power()
        while True:
            if tokens.accept("/"):
                value /= self._power()
                if tokens.kind in _STARTS_ATOM:
                    raise QCharError("it is unclear where this denominator ends; add brackets")
            elif tokens.accept("times") or (tokens.kind in _STARTS_ATOM - {"number"}):
                value *= self._power()
            elif tokens.kind == "number":
                raise QCharError("a number follows without an operator; a power is written q^4")
            else:
                return value

    def _power(self) -> sympy.Expr:
        base = self._atom()
        if not self._tokens.accept("power"):
            return base
        return bounded_power(base, self._tokens.sign() * self._atom())

    def _atom(self) -> sympy.Expr:
        tokens = self._tokens
        self._atoms = check_limit(self._atoms + 1, _MAX_ATOMS, "the length of a spectral parameter")
        if tokens.kind == "number":
            return sympy.Integer(tokens.number())
        if tokens.kind in CLOSING:
            return self._bracket()
        if tokens.kind == "name":
            return self._frame.symbol(name_in(tokens.advance()))
        if tokens.kind == "command":
            return self._command()
        if tokens.kind == "word":
            return self._word()
        raise tokens.expected("a spectral parameter such as q^2")

    def _bracket(self) -> sympy.Expr:
        bracket = self._tokens.open()
        value = self.sum()
        self._tokens.close(bracket)
        return value

    def _command(self) -> sympy.Expr:
        tokens = self._tokens
        name = tokens.text[1:].removeprefix("var")
        if tokens.text in FRACTIONS:
            tokens.advance()
            return self._argument() / self._argument()
        if name == "mathrm":
            tokens.advance()
            bracket = tokens.open()
            if tokens.text not in _UPRIGHT:
                raise tokens.expected("i or e")
            constant = _UPRIGHT[tokens.advance()]
            tokens.close(bracket)
            return constant
        if name in FUNCTIONS or name == "sqrt":
            return self._function(name)
        if name not in GREEK:
            raise tokens.expected("a spectral parameter such as q^2")
        tokens.advance()
        if name == "pi" and self._is_weight:  # Unicode's own varpi is normalised to pi
            return self._symbol("varpi")
        return sympy.pi if name == "pi" else self._symbol(name)

    def _function(self, name: str) -> sympy.Expr:
        self._tokens.advance()
        if name == "sqrt":
            order = self._bracket() if self._tokens.kind == "[" else sympy.Integer(2)
            return bounded_power(self._argument(), 1 / order)
        return FUNCTIONS[name](small_argument(self._bracket()))

    def _word(self) -> sympy.Expr:
        tokens = self._tokens
        word, start = tokens.text, tokens.start
        if word in FUNCTIONS or word == "sqrt":
            return self._function(word)
        if len(word) > 1 and word.endswith("q"):
            word = word[:-1]  # aq^2 is a times q^2
        elif len(word) == 2 and word[0] == "q":
            word = "q"
        elif self._tex and word not in GREEK and tokens.match(_RAISED_SECOND_LETTER):
            word = word[0]  # av^2 is a times v^2
        elif not self._tex and (match := tokens.match(_PYTHON_NAME)):
            word = match[0].removesuffix("q") if re.search("[0-9]q$", match[0]) else match[0]
        if self._tex and len(word) > 1 and word not in GREEK:
            raise QCharError(
                f"{word[:20]!r} could be one symbol or several; put spaces between the letters, "
                r"or write \mathit{name}"
            )
        if self._tex and word == "e":
            raise QCharError(r"e could be a number or a symbol; write \mathrm{e} or \mathit{e}")
        tokens.seek(start + len(word))
        if word == "pi" or (word in CONSTANTS and not self._tex):
            return CONSTANTS[word]
        if tokens.kind == "(" and tokens.touches_previous() and not self._tex:
            raise QCharError(f"the function {word[:20]!r} is unknown; a product is written with *")
        return self._symbol(word)

    def _symbol(self, name: str) -> sympy.Symbol:
        if match := self._tokens.match(_TEX_SUBSCRIPT):
            name += "_" + (match[1] or match[2])
            self._tokens.seek(match.end())
        self.mentions_q |= name == "q"
        return self._frame.symbol(name)


def small_argument(value: sympy.Expr) -> sympy.Expr:
    """SymPy works out powers and functions of numbers at once, however long that takes."""
    for number in value.atoms(sympy.Rational):
        check_limit(max(abs(number.p), number.q), MAX_DEGREE, "a number in a spectral parameter")
    if any(not power.exp.is_Rational for power in value.atoms(sympy.Pow)) or value.has(sympy.exp):
        raise QCharError("towers of powers are not read as spectral parameters; use a symbol")
    return value


def bounded_power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    if not (base.is_Symbol and exponent.is_Integer):
        size = max(
            (abs(number.p) for number in small_argument(exponent).atoms(sympy.Rational)), default=1
        )
        for number in base.atoms(sympy.Rational):
            bits = max(abs(number.p), number.q).bit_length()
            check_limit(
                bits * size,
                _MAX_BITS if exponent.is_Integer else 256,
                "the size of a number, in bits,",
            )
    return base**exponent
