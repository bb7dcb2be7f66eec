"""Cut text into tokens, and drop what comes along from LaTeX and PDF files.

Blank out what a displayed equation brings along, so that places in the text stay true.
"""

import re
import unicodedata
from collections.abc import Iterator

from qchar_sym.errors import QCharError
from qchar_sym.limits import MAX_DIGITS, MAX_NESTING, MAX_TEXT_LENGTH, check_limit
from qchar_sym.reading.tex_names import GREEK_LETTERS

_TOKEN = re.compile(
    r"""
    (?: [\s$&~] | \\[,;:!\s\\()\[\]]
      | \\(?:left|right|[bB]igg?[lr]?|q?quad|l?eqno|displaystyle|nonumber|notag)(?![A-Za-z]) )*+
    (?: (?P<number>[0-9]+)
      | (?P<word>[A-Za-z]+|\u03a8)
      | (?P<power>\*\*|\^)
      | (?P<times>\*|\\(?:cdot|times)(?![A-Za-z]))
      | (?P<name>\\mathit\{(?:[^{}\\]|\\.|\{\})*+\})
      | (?P<command>\\[A-Za-z]+|\u221a)
      | (?P<mark>[-+/_,.;:=(){}\[\]])
      | (?P<superscript>[\u207a\u207b]?[\u2070\xb9\xb2\xb3\u2074-\u2079]+)
      | (?P<greek>[\u03b1-\u03c1\u03c3-\u03c9])
      | (?P<end>\Z)
      | (?P<other>.) )
    """,
    re.VERBOSE | re.DOTALL,
)
_LOOKALIKES = {
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\ufe63", "-"),
    **dict.fromkeys("\xb7\xd7\u2217\u2219\u22c5\u2022", "*"),
    **dict.fromkeys("\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2062\u2063", " "),
    "\u02c6": "^",
    "\u2044": "/",
    "\u2215": "/",
}
_LINE_BREAK = re.compile(r"\\\\|[\r\n]")
_LAST_SPACING = re.compile(r"(?:[\s$&~]|\\(?:[,;:\s\\\]]|q?quad|l?eqno))+\Z")
_RUNS_INTO_FACTOR = re.compile(r"([0-9]{2,}+)(?:\^(?:[0-9]|\{-?[0-9]+\}))?_")
CLOSING = {"(": ")", "{": "}", "[": "]"}
STARTS_FACTOR = {"number", "word", "command", *CLOSING}

_HINTS = {
    r"... \cdots \dots \ldots": "dots stand for terms that are left out, so write them all",
    r"\sum \prod": "a sum or a product over an index is not read, so write it out",
    r"\otimes \oplus": "build a tensor product as V * W, and a direct sum as V + W, from modules",
    r"\chi chi ch": "this names a character, and q_character computes it from the monomial inside",
    "=": "only one name may stand left of an equals sign; subtract the sides of an identity",
    "L": "L(m) is read only around the whole text; build products and sums from modules",
    "E": "for a standard module E(m), give m to standard_module",
    "q": "q occurs only inside spectral parameters, and coefficients are integers",
    "y": "the variables are written with a capital Y",
    "Z": "the variables may be called Z only in a twisted type",
}

Token = tuple[str, str, int]  # the kind (a mark is its own kind), the text, and where it starts
NAME = r"\\mathit\{(?:[^{}\\]|\\.|\{\})*+\}"  # the name of a symbol, which may hold any text
_FONT = r"(?:math(?:bb|bf|rm|sf|tt|cal|scr|frak|normal)|boldsymbol|bm|text(?:rm|bf|sf|it)?)"
_OLD_FONT = r"(?:bf|rm|sf|it|cal|tt)"
_LENGTH = r"-?[0-9.]{1,10}\s?(?:mm|cm|pt|em|ex|in|mu|bp)"
_GROUP = r"\{(?:[^{}]|\{[^{}]{0,99}\}){0,99}+\}"
_CLUTTER = re.compile(
    rf"""
      \\mathit\{{ (?P<italic>[0-9]+|Y) \}} (?=_)
    | (?P<kept> {NAME} | \\mathrm\{{[ie]\}} )
    | (?P<line>\\\\) \*? (?: \[ {_LENGTH} \] )?
    | \\(?P<brace>[{{}}])
    | %[^\r\n]*
    | \\{_FONT}\s?\{{ (?P<atom>[0-9]{{1,9}}|[A-Za-z]|[.,;]|\\Psi) \}}
    | \{{\\{_OLD_FONT}\s? (?P<old>[0-9]{{1,9}}|\\Psi|(?<=\s)[A-Za-z]) \}}
    | \\(?:math(?:bb|bf|sf|tt|cal|scr)|boldsymbol|bm|{_OLD_FONT}) (?![A-Za-z])
    | \\mathrm (?=\s|[0-9]|\{{(?:[0-9]+|[YAZ])[_^])
    | \\begin\{{(?:alignat|alignedat|array)\*?\}} {_GROUP}
    | \\(?:begin|end)\{{(?:equation|align|aligned|alignat|alignedat|eqnarray|gather|gathered
                         |multline|multlined|split|flalign|displaymath|math|array|dmath)\*?\}}
    | \\(?:label|tag\*?|[hv]space\*?|[hv]?phantom) {_GROUP}
    | \\(?:m?kern|hskip)\s? {_LENGTH}
    | \\(?:left|right)\.
    | \\(?:allowbreak|(?:thin|med|thick|en)space|textstyle|hfill|newline|linebreak) (?![A-Za-z])
    | (?<![_^]) \{{\}}
    """,
    re.VERBOSE,
)


def _plain(character: str) -> str:
    """Replace each character by one plain character, so that places in the text stay true."""
    if character in _LOOKALIKES:
        return _LOOKALIKES[character]
    folded = unicodedata.normalize("NFKC", character)
    is_script = unicodedata.decomposition(character).startswith(("<super>", "<sub>"))
    return folded if len(folded) == 1 and not is_script else character


class Tokens:
    """The current token is in `kind`, `text` and `start`."""

    def __init__(self, source: str) -> None:
        check_limit(len(source), MAX_TEXT_LENGTH, "the length of the text")
        self.source = source
        self._plain = source
        if not source.isascii():
            self._plain = source.translate({ord(c): _plain(c) for c in set(source)})
        self._plain = cleaned(self._plain)
        self._nesting = 0
        self.seek(0)

    def seek(self, place: int) -> None:
        """Go on from this place in the text."""
        self._stream = self._scan(place)
        self.text = ""
        self.advance()

    def advance(self) -> str:
        """Move on, and return the text of the token passed."""
        passed = self.text
        self.kind, self.text, self.start = next(self._stream)
        return passed

    def accept(self, kind: str) -> bool:
        if self.kind != kind:
            return False
        self.advance()
        return True

    def expect(self, kind: str, wanted: str | None = None) -> str:
        if self.kind != kind:
            raise self.expected(wanted or repr(kind))
        return self.advance()

    def number(self, wanted: str = "an integer") -> int:
        if self.kind == "number":
            check_limit(len(self.text), MAX_DIGITS, "the number of digits")
        return int(self.expect("number", wanted))

    def digit(self) -> int:
        """Take only the first digit of a number, as TeX does for an argument without braces."""
        value = int(self.text[0])
        self.seek(self.start + 1)
        return value

    def follows_line_break(self, since: int) -> bool:
        return bool(_LINE_BREAK.search(self._plain, since, self.start))

    def gap(self) -> str:
        """Return the spacing just before the current token, as far as it matters."""
        before = self._plain[max(0, self.start - 20) : self.start]
        return found[0] if (found := _LAST_SPACING.search(before)) else ""

    def open(self) -> str:
        """Pass an opening bracket, and return the one that closes it."""
        if self.kind not in CLOSING:
            raise self.expected("an opening bracket")
        self._nesting += 1
        check_limit(self._nesting, MAX_NESTING, "the depth of the brackets")
        return CLOSING[self.advance()]

    def close(self, bracket: str) -> None:
        self.expect(bracket)
        self._nesting -= 1

    def sign(self) -> int:
        if self.accept("-"):
            return -1
        self.accept("+")
        return 1

    def integer(self, *, last: bool = False) -> int:
        """A signed integer in any brackets. The `last` one of a factor may run into the next."""
        sign = self.sign()
        if self.kind not in CLOSING:
            if last and (joined := self.match(_RUNS_INTO_FACTOR)):
                if len(joined[1]) > 2:
                    raise QCharError("it is unclear where this number ends; add a space or braces")
                return sign * self.digit()
            return sign * self.number()
        bracket = self.open()
        value = self.integer()
        self.close(bracket)
        return sign * value

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Look ahead from the current token."""
        return pattern.match(self._plain, self.start)

    def touches_previous(self) -> bool:
        return self.start > 0 and self._plain[self.start - 1].isalnum()

    def expected(self, wanted: str) -> QCharError:
        found = "the text ends" if self.kind == "end" else f"found {self.text[:20]!r}"
        cause = "..." if self._plain.startswith("...", self.start) else self.text
        hint = next((f"; {hint}" for marks, hint in _HINTS.items() if cause in marks.split()), "")
        return QCharError(f"expected {wanted}, but {found}{hint}")

    def place(self, start: int) -> str:
        """Return a place in the text, shown on one line."""
        before, after = self.source[max(0, start - 30) : start], self.source[start : start + 20]
        shown = "".join(c if c.isprintable() else " " for c in f"{before}>>>{after}")
        return f"at character {start + 1}: {shown}"

    def _scan(self, place: int) -> Iterator[Token]:
        for match in _TOKEN.finditer(self._plain, place):
            kind = match.lastgroup or "other"
            text, start = match[kind], match.start(kind)
            if kind == "mark":
                yield text, text, start
            elif kind == "greek":
                yield "command", "\\" + GREEK_LETTERS[text], start
            elif kind == "name":
                yield kind, self.source[start : match.end()], start
            elif kind == "superscript":
                yield "power", "^", start
                if text[0] == "\u207b":
                    yield "-", "-", start
                yield "number", unicodedata.normalize("NFKC", text.lstrip("\u207a\u207b")), start
            else:
                yield kind, text, start


def cleaned(text: str) -> str:
    return _CLUTTER.sub(_blanked, text) if "\\" in text or "%" in text or "{}" in text else text


def _blanked(match: re.Match[str]) -> str:
    """Spaces, but for the one named group, which stays where it is."""
    if match.lastgroup is None:
        return " " * len(match[0])
    before = match.start(match.lastgroup) - match.start()
    return (" " * before + match[match.lastgroup]).ljust(len(match[0]))
