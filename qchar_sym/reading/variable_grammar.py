r"""The grammar of one variable in text.

::

    variable = node "_" index
             | letter "_" "{" node "," index "}"  |  letter "[" node "," index "]"
             | letter ["_"] node "[" index "]"    |  letter ["_"] node "," integer
             | letter ["_"] node "(" parameter ")"  |  letter "(" node "," parameter ")"
             | "Subscript" "[" letter "," node "," index "]"
             | letter "_" index                   (in rank 1)
             | "exp" "(" weight ")"  |  "e" "^" "{" weight "}"  |  "[" weight "]"
    letter   = "Y" | "A" | "Z" | "Psi" | \Psi

The Psi and the exponentials are read only for category O. A weight is a sum of multiples of the
fundamental weights, called omega_i or varpi_i, and of the simple roots alpha_i.

An exponent may stand before the subscript. In ``1_4`` and ``Y1[4]`` an integer is always an
exponent of q; `indices` decides what any other index means.
"""

import re

import sympy

from qchar_sym.engine.monomial import Monomial, Variable
from qchar_sym.errors import QCharError
from qchar_sym.limits import MAX_Q_EXPONENT, MAX_RANK, check_limit
from qchar_sym.reading.indices import Convention, Indices
from qchar_sym.reading.parameter_grammar import ParameterGrammar
from qchar_sym.reading.tokens import CLOSING, Tokens
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.cartan import of_type
from qchar_sym.symbolic.expressions import ONLY_CATEGORY_O, of_family, weight_in
from qchar_sym.symbolic.folding import FractionalPowerError
from qchar_sym.symbolic.frame import Frame
from qchar_sym.vocabulary.parameters import UNIT_OF_Q

# For text that comes without an algebra: it has room for any node, and no A.
NO_ALGEBRA = AffineType(of_type("A", MAX_RANK))

NAMES_OF_PSI = "Psi", r"\Psi", r"\varPsi", "\u03a8"
_EXPONENTIAL = re.compile(
    r"\\?exp|(?:e|\\mathrm\{e\})\s*\^"
    r"|(?=\[(?:[-+*/({}0-9\s]|\\[dt]?frac){0,40}(?:\\?(?:omega|varpi|alpha)|[\u03c9\u03c0\u03b1])_)"
)
_BARE_INDEX = re.compile(r"(?:[-+]\s*)?[0-9]+\s*[}\]]|[{(]\s*(?:[-+]\s*)?[0-9]+\s*[})]\s*[}\]]")
_DECIMAL = re.compile(r"[-+]?\s*[0-9]*\.[0-9]")
_INTEGER = re.compile(r"[-+]?\s*[0-9]")
# With a space, Y(1, 1) and Y(1, -1) are the library's own calls, written out.
_AS_IN_SAGE = re.compile(r"[YA]\([0-9]{1,9},(?!\s+-?1\))\s*-?[0-9]{1,20}\)")
_RAISED_IN_PDF = re.compile(r"-?\s?[0-9]+\s+[0-9]+,-?[0-9]")
# After the underscore: a node with its index or its argument, unless that bracket holds a sum.
_HAS_NODE = re.compile(
    r"\{?\s*+[0-9]+\s*+(?:,\s*+\S|\}?\s*+(?:\^(?:\{-?[0-9]+\}|-?[0-9]+))?\s*+"
    r"(?:\{?\s*+(?:\\left)?\(|\[)(?!\s*+(?:[0-9]+\s*+[-+]\s*+)?[YAZ]\s*+[_^]))"
)


class VariableGrammar:
    def __init__(
        self, tokens: Tokens, affine: AffineType, frame: Frame, indices: Indices, with_psi: bool
    ) -> None:
        self._tokens = tokens
        self._affine = affine
        self._frame = frame
        self._indices = indices
        # Not Psi, which is also a usual name for a whole monomial, left of an equals sign.
        self.letters = ("Y", "A", "Z") if affine.order > 1 else ("Y", "A")
        self._with_psi = with_psi
        # A fault that may go away if the text turns out to have another convention.
        self.doubt: QCharError | None = None

    def shorthand(self) -> tuple[Monomial, int | None]:
        """Return a variable, and its exponent if that stands before the subscript."""
        tokens = self._tokens
        node, exponent = self.node(), self._exponent()
        tokens.expect("_")
        if tokens.kind == "{":
            return ((*self._enclosed(node, tokens.open(), always_exponent=True), 1),), exponent
        if tokens.kind in ("word", "command"):
            return ((*self._one_letter(node), 1),), exponent
        return ((*self._frame.at_power(node, self._q_exponent(last=True)), 1),), exponent

    def lettered(self) -> tuple[Monomial, int | None]:
        tokens = self._tokens
        if tokens.text == "Subscript":
            tokens.advance()
            bracket = tokens.open()
            letter = self._letter()
            tokens.expect(",")
            node = self.node()
            tokens.expect(",")
            return self._monomial(letter, self._enclosed(node, bracket)), None
        if as_in_sage := tokens.match(_AS_IN_SAGE):
            self._indices.as_in_sage = self._indices.as_in_sage or as_in_sage[0]
        letter = self._letter()
        exponent = tokens.integer() if tokens.match(_RAISED_IN_PDF) else self._exponent()
        if tokens.accept("_") and self._affine.classical.rank == 1 and not tokens.match(_HAS_NODE):
            return self._monomial(letter, self._without_node()), exponent
        if tokens.kind not in CLOSING:
            node = self.node()
        else:
            bracket, node = tokens.open(), self.node()
            if tokens.accept(","):
                return self._monomial(letter, self._enclosed(node, bracket)), exponent
            tokens.close(bracket)
        exponent = self._exponent() if exponent is None else exponent
        return self._monomial(letter, self._after_node(node)), exponent

    def exponential(self) -> Monomial | None:
        """Read the exponential of a weight, if one stands here."""
        tokens = self._tokens
        if not (self._with_psi and (start := tokens.match(_EXPONENTIAL))):
            return None
        tokens.seek(start.end())
        bracket = tokens.open()
        exponent = ParameterGrammar(tokens, self._frame, tex=bracket != ")", weight=True).sum()
        tokens.close(bracket)
        if self._affine is NO_ALGEBRA and any("alpha" in x.name for x in exponent.free_symbols):
            raise QCharError("a simple root depends on the type; read the text with U.to_psi first")
        return weight_in(self._affine, exponent)

    def node(self) -> int:
        if self._tokens.kind == "number" and len(self._tokens.text) < 10:
            node = self._affine.index(int(self._tokens.text))
            self._tokens.advance()
            return node
        raise self._tokens.expected("the number of a node")

    def _letter(self) -> str:
        if self._tokens.text not in (*self.letters, *NAMES_OF_PSI):
            raise self._tokens.expected("the letter Y")
        if self._tokens.text == "A" and self._affine is NO_ALGEBRA:
            raise QCharError("A_{i,a} depends on the type; read the text with U.monomial first")
        if self._tokens.text in NAMES_OF_PSI and not self._with_psi:
            raise QCharError(ONLY_CATEGORY_O)
        return self._tokens.advance()

    def _monomial(self, letter: str, variable: Variable) -> Monomial:
        return of_family(self._affine, "Psi" if letter in NAMES_OF_PSI else letter, variable)

    def _exponent(self) -> int | None:
        return self._tokens.integer() if self._tokens.accept("power") else None

    def _after_node(self, node: int) -> Variable:
        tokens = self._tokens
        if tokens.accept(","):  # as it comes from a PDF file: Y2,0
            if not tokens.match(_INTEGER):
                raise QCharError(
                    "expected a parameter in braces, as in Y_{1,q^4}; text from a PDF file has "
                    "lost its superscripts, so it is read only with integer indices, as in Y1,4"
                )
            return self._bare(node, self._q_exponent())
        if tokens.kind == "{":  # SymPy's LaTeX: Y_{1}{\left(q \right)}
            outer = tokens.open()
            if tokens.kind != "(":
                raise tokens.expected("'('")
            variable = self._parameter(node, tokens.open(), tex=True)
            tokens.close(outer)
            return variable
        if tokens.kind not in CLOSING:
            raise tokens.expected("a parameter, as in Y_1(q**4), Y1[4] or Y_{1,q^4}")
        return self._enclosed(node, tokens.open(), always_exponent=True)

    def _without_node(self) -> Variable:
        tokens = self._tokens
        if tokens.kind == "{":
            return self._enclosed(0, tokens.open())
        if tokens.match(_INTEGER):
            return self._bare(0, self._q_exponent())
        return self._one_letter(0)

    def _one_letter(self, node: int) -> Variable:
        index = ParameterGrammar(self._tokens, self._frame, tex=True).letter()
        return self._frame.lift(node, self._indices.parameter(index, self._frame.q))

    def _enclosed(self, node: int, bracket: str, *, always_exponent: bool = False) -> Variable:
        """Return the variable that an index or an argument gives, up to its closing bracket."""
        tokens = self._tokens
        if bracket == ")" or not tokens.match(_BARE_INDEX):
            return self._parameter(node, bracket, tex=bracket == "}")
        number = self._q_exponent()
        variable = (
            self._frame.at_power(node, number) if always_exponent else self._bare(node, number)
        )
        tokens.close(bracket)
        return variable

    def _bare(self, node: int, number: int) -> Variable:
        if not self._indices.is_exponent(number):
            return self._frame.lift(node, sympy.Integer(number))
        try:
            return self._frame.at_power(node, number)
        except FractionalPowerError as error:
            self.doubt = self.doubt or error
            return node, number

    def _parameter(self, node: int, bracket: str, *, tex: bool) -> Variable:
        tokens, indices = self._tokens, self._indices
        if tokens.match(_DECIMAL):
            raise QCharError(f"numbers are exact here, and this one is not an integer. {UNIT_OF_Q}")
        grammar = ParameterGrammar(tokens, self._frame, tex=tex)
        value = grammar.sum()
        if grammar.mentions_q:
            indices.argument(value if value.has(self._frame.q) else value * self._frame.q)
            variable = self._frame.lift(node, value)
        elif bracket == ")":
            if value == 0:
                raise QCharError(
                    "the spectral parameter is zero, and q**0 is written 1. SageMath's Y(1,0) is a "
                    "monomial of a crystal, whose second index is not an exponent of q; for an "
                    "exponent, write Y_{1,0}"
                )
            variable = self._frame.lift(node, indices.argument(value))
        elif value.is_Integer and indices.convention is Convention.BARE:
            raise QCharError("this index could be an exponent of q or a parameter; write q^k")
        else:
            variable = self._frame.lift(node, indices.parameter(value, self._frame.q))
        tokens.close(bracket)
        return variable

    def _q_exponent(self, *, last: bool = False) -> int:
        return check_limit(self._tokens.integer(last=last), MAX_Q_EXPONENT, "an exponent of q")
