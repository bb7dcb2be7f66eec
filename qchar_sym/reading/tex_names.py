"""The name of a symbol in TeX, and the way back. It is the user's text, so it is never run."""

import re
import unicodedata

GREEK_LETTERS = {
    letter: unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in map(chr, range(0x3B1, 0x3CA))
}
GREEK = set(GREEK_LETTERS.values()) - {"omicron"} | {"ell"}  # the names that TeX knows

ESCAPES = {
    **{character: "\\" + character for character in "{}$&#%_ "},
    "\\": r"\backslash{}",
    "^": r"\wedge{}",
    "~": r"\sim{}",
}
_UNESCAPES = {escape: character for character, escape in ESCAPES.items()}
_ESCAPED = re.compile("|".join(map(re.escape, _UNESCAPES)))
_SHORT_NAME = re.compile(r"([A-Za-z]+)(?:_([0-9]+|[A-Za-z]))?")


def tex_name(name: str) -> str:
    match = _SHORT_NAME.fullmatch(name)
    if match and match[1] not in ("pi", "e", "Y") and (len(match[1]) == 1 or match[1] in GREEK):
        stem = match[1] if len(match[1]) == 1 else "\\" + match[1]
        return f"{stem}_{{{match[2]}}}" if match[2] else stem
    printable = (character if character.isprintable() else "?" for character in name)
    return rf"\mathit{{{''.join(ESCAPES.get(character, character) for character in printable)}}}"


def name_in(command: str) -> str:
    r"""Return the name inside ``\mathit{...}``."""
    return _ESCAPED.sub(lambda match: _UNESCAPES[match[0]], command[len(r"\mathit{") : -1])
