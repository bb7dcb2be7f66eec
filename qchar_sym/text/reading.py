"""Take in text or SymPy as terms, a monomial, a highest monomial or a spectral parameter."""

import json
import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import sympy

from qchar_sym.engine.monomial import (
    DeformedTerms,
    Monomial,
    Terms,
    Variable,
    add_term,
    collect,
    degree,
    split_position,
    terms_at_one,
)
from qchar_sym.errors import QCharError, excerpt
from qchar_sym.limits import MAX_Q_EXPONENT, as_integer, check_degree, check_limit
from qchar_sym.root_system.affine import AffineType, Nodes
from qchar_sym.symbolic.expressions import ExpressionReader
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbols.variables import as_expression
from qchar_sym.text.grammar import parse_parameter, parse_terms

_AS_JSON = str.maketrans("({})\u2212", "[[]]-")


def read_deformed(nodes: Nodes, frame: Frame, value: Any) -> DeformedTerms:
    """A Laurent polynomial in the Y and t."""
    if isinstance(value, str):
        return parse_terms(nodes, frame, value)
    return ExpressionReader(nodes, frame).read(as_expression(value))


def read_terms(nodes: Nodes, frame: Frame, value: Any) -> Terms:
    """A Laurent polynomial in the Y."""
    return _without_t(read_deformed(nodes, frame, value))


def read_reduced(nodes: Nodes, value: Any) -> Terms:
    """The same with every spectral parameter set to 1, which keeps only the weights."""
    if not isinstance(value, str):
        reader = ExpressionReader(nodes, Frame(), forget_parameters=True)
        return _without_t(reader.read(as_expression(value)))
    reduced: Terms = {}
    for monomial, coefficient in read_terms(nodes, Frame(), value).items():
        add_term(reduced, collect((i, 0, e) for i, _, e in monomial), coefficient)
    return reduced


def read_monomial(nodes: Nodes, frame: Frame, value: Any) -> Monomial:
    terms = read_terms(nodes, frame, value)
    if len(terms) > 1:
        raise QCharError(
            f"a monomial is needed here, not a sum of {len(terms)} terms; pass one of them, or "
            "use composition_factors for the simple modules in a character"
        )
    monomial, coefficient = next(iter(terms.items()), ((), 0))
    if coefficient != 1:
        raise QCharError(
            f"a monomial has the coefficient 1, not {excerpt(coefficient)}; leave the number out"
        )
    return monomial


def read_highest(nodes: Nodes, frame: Frame, value: Any) -> Monomial:
    monomial = read_monomial(nodes, frame, value)
    for i, k, e in monomial:
        if e < 0:
            raise QCharError(
                f"{excerpt(frame.monomial(((i, k, 1),)))} has exponent {e}, so the monomial is not "
                "dominant; a highest monomial has no inverses"
            )
    check_degree(degree(monomial))
    refuse_plain_integers(frame, [k for _, k, _ in monomial])
    return monomial


def read_parameter(frame: Frame, value: Any) -> sympy.Expr:
    return parse_parameter(frame, value) if isinstance(value, str) else as_expression(value)


def read_variable(nodes: Nodes, frame: Frame, node: Any, parameter: Any) -> Variable:
    return frame.lift(nodes.index(node), read_parameter(frame, parameter))


def read_start(frame: Frame, value: Any) -> int:
    """The position of the spectral parameter at which a module is built."""
    position = frame.position(read_parameter(frame, value))
    refuse_plain_integers(frame, [position])
    return position


def read_ceilings(affine: AffineType, truncate: Any) -> tuple[int, ...] | None:
    """The last position that a truncation keeps, for each node of the engine."""
    if truncate is None:
        return None
    rank = affine.classical.rank
    is_list = hasattr(truncate, "__len__") and not isinstance(truncate, str | Mapping | set)
    given = list(truncate) if is_list else [truncate] * rank
    if len(given) != rank:
        raise QCharError(f"truncate needs one integer, or {rank}: one for each node")
    return affine.ceilings([as_integer(k, "truncate, an exponent of q,") for k in given])


def read_rows(value: Any, name: str) -> list[list[int]]:
    """A list of lists of integers, or the same as text, with or without trailing commas."""
    if isinstance(value, str):
        text = unicodedata.normalize("NFKC", value).translate(_AS_JSON).strip().removesuffix(",")
        with suppress(ValueError, RecursionError):
            value = json.loads(re.sub(r",\s*\]", "]", text))
    try:
        rows = value.tolist() if hasattr(value, "tolist") else list(value)
        if any(isinstance(part, str | Mapping | set) for part in (value, *rows)):
            raise TypeError
        found = [[as_integer(entry, f"an entry of {name}") for entry in row] for row in rows]
    except TypeError:
        raise QCharError(
            f"{name} is a list of lists of integers, such as [[1, 2], [3, 4]], not {excerpt(value)}"
        ) from None
    for entry in (entry for row in found for entry in row):
        check_limit(entry, MAX_Q_EXPONENT // 4, f"an entry of {name}")
    return found


def refuse_plain_integers(frame: Frame, positions: list[int]) -> None:
    """Y(1, 2)*Y(2, 5) is a valid monomial, but almost surely not the one that was meant."""
    places = list(map(split_position, positions))
    if any(exponent or not frame.classes[number].is_Integer for number, exponent in places):
        return
    numbers = dict.fromkeys(int(frame.classes[number]) for number, _ in places)
    if suspects := [number for number in numbers if abs(number) != 1]:
        meant = " and ".join(f"q**{excerpt(number)}" for number in suspects[:4])
        raise QCharError(
            "the spectral parameters are all plain integers, which are unrelated to each other; "
            f"did you mean {meant}? If not, multiply them all by a symbol"
        )


def _without_t(terms: DeformedTerms) -> Terms:
    if not all(isinstance(coefficient, int) for coefficient in terms.values()):
        raise QCharError("the expression contains t, and a q-character is needed; set t = 1 first")
    return terms_at_one(terms)
