"""The lines of a saved character. The manual's page on the file format is their specification.

Spectral parameters as JSON trees, so that reading one builds it without running any code.
"""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple

import sympy
from flint import fmpz

from qchar_sym.engine.laurent import Coefficient, powers, t_power
from qchar_sym.engine.monomial import DeformedTerms, Factor, Monomial, add_term, collect
from qchar_sym.errors import QCharError, TooLargeError, excerpt
from qchar_sym.limits import (
    MAX_DEGREE,
    MAX_NESTING,
    MAX_Q_EXPONENT,
    check_limit,
    check_terms,
    digits,
)
from qchar_sym.reading.parameter_grammar import bounded_power, small_argument
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.spelling import affine_type
from qchar_sym.symbolic.frame import Frame
from qchar_sym.vocabulary.parameters import CONSTANTS, FUNCTIONS
from qchar_sym.workarounds.evaluation import evaluated

VERSION = 1

_FIRST_LINE = re.compile(r"qchar_sym character ([0-9]{1,9})")
_TERM = re.compile(r"(-?[1-9][0-9]*)(?: t\^(-?[0-9]{1,9}))?((?: \S+)*)")
_FACTOR = re.compile(r"([0-9]{1,9})_(-?[0-9]{1,19})(?:@([0-9]{1,9}))?(?:\^(-?[0-9]{1,9}))?")
_MAX_BITS = 14_284  # 4,300 digits, past which Python neither writes nor reads JSON


class Header(NamedTuple):
    affine: AffineType
    frame: Frame
    conjectural: bool


def write_lines(header: Header, terms: Iterable[tuple[Monomial, Coefficient]]) -> Iterator[str]:
    """Yield all lines of a file, without their line ends."""
    digest, count = hashlib.sha256(), -2
    for line in _body(header, terms):
        digest.update(f"{line}\n".encode())
        count += 1
        yield line
    yield f"end {count} {digest.hexdigest()}"


def read_lines(lines: Iterator[str], max_terms: int | None) -> tuple[Header, DeformedTerms]:
    """Read a whole file, or raise."""
    first = next(lines, "")
    if not (match := _FIRST_LINE.fullmatch(first)):
        raise QCharError("it is not a saved character, or its first line is cut or corrupt")
    if int(match[1]) != VERSION:
        raise QCharError(
            f"it has format version {match[1]}, and this release reads version {VERSION}; "
            "a newer file needs a newer qchar_sym"
        )
    second = next(lines, "")
    header, starts = _read_header(second)
    digest = hashlib.sha256(f"{first}\n{second}\n".encode())

    @cache
    def factor(text: str) -> Factor:
        if not (found := _FACTOR.fullmatch(text)) or int(found[3] or 0) >= len(starts):
            raise QCharError(f"{excerpt(text)} is not a factor")
        k = check_limit(int(found[2]), 6 * MAX_Q_EXPONENT, "an exponent of q")
        node = header.affine.index(int(found[1]))
        return node, starts[int(found[3] or 0)] + k, int(found[4] or 1)

    terms: DeformedTerms = {}
    for count, line in enumerate(lines):
        if line.startswith("end"):
            if line != f"end {count} {digest.hexdigest()}" or any(lines):
                raise QCharError("it is corrupt or cut: its last line does not match its contents")
            return header, terms
        check_terms(count + 1, max_terms)
        digest.update(f"{line}\n".encode())
        try:
            if not (match := _TERM.fullmatch(line)):
                raise QCharError(f"{excerpt(line)} is not a term")
            power = check_limit(int(match[2] or 0), 100 * MAX_DEGREE, "an exponent of t")
            monomial = collect(map(factor, match[3].split()))
            add_term(terms, monomial, int(fmpz(match[1])) * t_power(power))
        except QCharError as error:
            raise QCharError(f"it is corrupt or cut at line {count + 3}: {error}") from None
    raise QCharError("it is cut short: its last line is missing")


def _body(header: Header, terms: Iterable[tuple[Monomial, Coefficient]]) -> Iterator[str]:
    frame = header.frame
    numbers = {constant: number for number, constant in enumerate(frame.constants())}
    trees = list(map(to_tree, numbers))
    description = json.dumps(
        {
            "type": header.affine.spelling,
            "q": to_tree(frame.q),
            "t": to_tree(frame.t),
            "classes": trees[1:],
            "conjectural": header.conjectural,
        }
    )
    if list(map(from_tree, trees)) != list(numbers):
        raise QCharError("a spectral parameter would not load as it is; put a symbol in its place")
    yield f"qchar_sym character {VERSION}"
    yield description

    @cache
    def written(factor: Factor) -> str:
        (node, constant, k), e = frame.coordinates(*factor[:2]), factor[2]
        variable = f" {node}_{k}@{number}" if (number := numbers[constant]) else f" {node}_{k}"
        return variable if e == 1 else f"{variable}^{e}"

    for monomial, coefficient in terms:
        factors = "".join(map(written, monomial))
        for power, value in powers(coefficient).items():
            number = digits(value)
            yield f"{number} t^{power}{factors}" if power else f"{number}{factors}"


def _read_header(line: str) -> tuple[Header, list[int]]:
    """Return the header, and the position of each class."""
    frame = Frame()  # a file holds the user's variables, so nothing is folded here
    try:
        fields: dict[str, Any] = json.loads(line)
        for name in ("q", "t"):
            symbol = from_tree(fields[name])
            if not symbol.is_Symbol or symbol.name != name:
                raise QCharError(f"{name} is not a symbol of that name")
            frame.adopt(symbol)
        starts = [0, *(frame.position(from_tree(tree)) for tree in fields["classes"])]
        return Header(affine_type(fields["type"]), frame, bool(fields["conjectural"])), starts
    except TooLargeError:
        raise
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise QCharError(f"its header is corrupt or cut: {error}") from None


def to_tree(value: sympy.Expr) -> list[Any]:
    if type(value) is sympy.Symbol:
        _, assumed = value.__getnewargs_ex__()  # what follows from these depends on the version
        return ["symbol", value.name, dict(sorted({"commutative": True, **assumed}.items()))]
    if value.is_Rational:
        bits = max(abs(value.p), value.q).bit_length()
        check_limit(bits, _MAX_BITS, "in a file, the size of a spectral parameter, in bits,")
        return ["rational", value.p, value.q]
    for name, constant in CONSTANTS.items():
        if value is constant:
            return [name]
    name = type(value).__name__
    if type(value) not in (sympy.Add, sympy.Mul, sympy.Pow, *FUNCTIONS.values()):
        raise QCharError(
            f"a file cannot hold {excerpt(value)} in a spectral parameter; use a symbol"
        )
    return [name.lower(), *map(to_tree, value.args)]


@evaluated
def from_tree(tree: Any, nesting: int = 0) -> sympy.Expr:
    check_limit(nesting, MAX_NESTING, "the depth of a spectral parameter")
    match tree:
        case ["symbol", str(name), dict(facts)] if all(type(v) is bool for v in facts.values()):
            return sympy.Symbol(name, **_assumed(facts))
        case ["rational", int(numerator), int(denominator)] if denominator > 0:
            return sympy.Rational(numerator, denominator)
        case [str(name)] if name in CONSTANTS:
            return CONSTANTS[name]
        case ["add" | "mul" as name, *branches]:
            operation = sympy.Add if name == "add" else sympy.Mul
            return operation(*(from_tree(branch, nesting + 1) for branch in branches))
        case ["pow", base, exponent]:
            return bounded_power(from_tree(base, nesting + 1), from_tree(exponent, nesting + 1))
        case [str(name), argument] if name in FUNCTIONS:
            return FUNCTIONS[name](small_argument(from_tree(argument, nesting + 1)))
    raise QCharError(f"{excerpt(tree)} is not a spectral parameter")


def _assumed(facts: dict[str, bool]) -> dict[str, bool]:
    """The first release wrote all that SymPy 1.14 deduced, and later versions deduce less."""
    deduced = {"real": "hermitian", "imaginary": "antihermitian", "zero": "antihermitian"}
    if not {"complex", "finite", "infinite"} <= facts.keys():
        return facts
    dropped = {conclusion for premise, conclusion in deduced.items() if facts.get(premise)}
    left = [(fact, value) for fact, value in facts.items() if not (value and fact in dropped)]
    # Keep only the strongest, since SymPy's cache may hand this symbol to the user as their own.
    kept: dict[str, bool] = {}
    for fact, value in sorted(left, key=lambda item: -len(_consequences(dict([item])))):
        if _consequences(kept).get(fact) != value:
            kept[fact] = value
    return kept


def _consequences(facts: dict[str, bool]) -> dict[str, bool]:
    return dict(sympy.Dummy(**facts).assumptions0)
