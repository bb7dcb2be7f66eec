"""Text, rows and broken lines in LaTeX. They need only amsmath, and work in MathJax too."""

import re
from collections.abc import Iterable, Iterator
from textwrap import wrap

from qchar_sym.mixins.listing import COMMA
from qchar_sym.reading.tex_names import ESCAPES

BETWEEN_FRACTIONS = r" \, "

_TEXT_WIDTH = 65  # characters, which fit on the page of an article
_SHORT_BRACKET = 2  # terms. Such a bracket is never broken
_SPECIAL = re.compile(r"([A-G](?:_N|[0-9]+)\^\([23]\)|[\\{}$&#%_^~<>|])")
_TOKEN = re.compile(r" [-+=] | \\o(?:plus|times) |,\\ |\\(?:left|right)\\?.|\\[a-zA-Z]+|\\?.")
_ENDS_WITH_BRACKET = re.compile(r"\\(right|bigr)\)(\^\{-?[0-9]+\})? $")
_TIMES = "\0"  # stands for the space between two brackets, until the lines are known
_BETWEEN_TERMS = {" + ", " - ", " = ", r" \oplus ", r" \otimes ", COMMA}


def tex_text(text: str) -> str:
    """Words, in several rows if they are many."""
    lines = text_lines(text)
    return tex_rows(lines) if len(lines) > 1 else "".join(lines) or "{}"


def text_lines(text: str) -> list[str]:
    r"""MathJax knows no escapes inside ``\text``, so special characters stand outside it."""

    def piece(part: str) -> str:
        if twisted := re.fullmatch(r"([A-G])_?(\w+)\^(\(.\))", part):
            return "{}_{{{}}}^{{{}}}".format(*twisted.groups())
        return ESCAPES.get(part, part) if _SPECIAL.fullmatch(part) else rf"\text{{{part}}}"

    def line(words: str) -> str:
        parts = _SPECIAL.split("".join(filter(str.isprintable, words)))
        return "".join(map(piece, filter(None, parts)))

    return [line(words) for words in wrap(text, _TEXT_WIDTH, break_on_hyphens=False)]


def tex_rows(rows: Iterable[str], columns: str = "l") -> str:
    """An array. A row must not start with a square bracket, which would be read as an option."""
    body = r" \\ ".join(f"{{}}{row}" if row.startswith("[") else row for row in rows)
    return rf"\begin{{array}}{{{columns}}} {body} \end{{array}}"


def signed_sum(terms: Iterable[str], sign: str = "+") -> str:
    """A term that starts with a minus is subtracted. This serves plain text too."""
    first, *others = [*terms] or ["0"]
    signed = (f" - {x[1:].lstrip()}" if x[0] == "-" else f" {sign} {x}" for x in others)
    return first + "".join(signed)


def broken(tex: str, terms_per_line: int) -> str:
    """The formula in an ``aligned`` environment, if it has more terms than fit on one line."""
    if len(lines := lines_of(tex, terms_per_line)) == 1:
        return tex
    return aligned(f"&{{}}{line}" if line[0] == " " else f"& {line}" for line in lines)


def aligned(rows: Iterable[str], newline: str = "\n") -> str:
    return newline.join([r"\begin{aligned}", f" \\\\{newline}".join(rows), r"\end{aligned}"])


def lines_of(tex: str, terms_per_line: int) -> list[str]:
    """Each bracket or fraction of a product is a term, and has a sign if it starts a line."""
    terms = _terms(iter(_TOKEN.findall(tex)), terms_per_line)[0]
    lines = ["".join(terms[n : n + terms_per_line]) for n in range(0, len(terms), terms_per_line)]
    return [re.sub(f"^{_TIMES}", r" \\times ", line).replace(_TIMES, " ") for line in lines]


def _terms(tokens: Iterator[str], most: int) -> tuple[list[str], str]:
    r"""Return the terms up to the next ``\right``, and that token. Long brackets are opened up."""
    terms, depth = [""], 0
    for token in tokens:
        depth += (token in ("{", r"\begin")) - (token in ("}", r"\end"))
        if depth == 0 and token.startswith(r"\right"):
            return terms, token
        if depth == 0 and token.startswith(r"\left"):
            if token == r"\left(" and _ENDS_WITH_BRACKET.search(terms[-1]):
                terms[-1:] = terms[-1][:-1], _TIMES
            inner, closing = _terms(tokens, most)
            if len(inner) <= max(most, _SHORT_BRACKET):
                terms[-1] += "".join([token, *inner, closing])
                continue
            # A line cannot end between \left and \right.
            terms[-1] += token.replace("left", "bigl") + inner[0]
            terms += inner[1:]
            terms[-1] += closing.replace("right", "bigr")
        elif depth == 0 and token == r"\frac" and terms[-1].endswith(BETWEEN_FRACTIONS):
            terms[-1:] = terms[-1][:-1], _TIMES + token
        elif depth or token not in _BETWEEN_TERMS:
            terms[-1] += token
        elif token == COMMA:
            terms[-1:] = terms[-1] + token, ""
        else:
            terms.append(token)
    return terms, ""
