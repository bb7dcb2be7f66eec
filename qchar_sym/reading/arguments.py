"""Take in text or SymPy as terms, a monomial, a highest monomial or a spectral parameter."""

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

import sympy

from qchar_sym.engine.monomial import (
    DeformedTerms,
    Monomial,
    Terms,
    Variable,
    collect,
    degree,
    has_t,
    kr_monomial,
    split_position,
    terms_at_one,
)
from qchar_sym.errors import ParameterWarning, QCharError, excerpt, warn_at_caller
from qchar_sym.limits import (
    MAX_DEGREE,
    MAX_Q_EXPONENT,
    as_integer,
    check_degree,
    check_limit,
    is_iterable,
)
from qchar_sym.reading.grammar import NESTED_LIST, parse_parameter, parse_terms
from qchar_sym.reading.indices import Convention, Indices
from qchar_sym.reading.variable_grammar import NO_ALGEBRA
from qchar_sym.resources.collector import collector_paused
from qchar_sym.root_system.affine import AffineType
from qchar_sym.symbolic.expressions import ExpressionReader
from qchar_sym.symbolic.frame import Frame
from qchar_sym.symbolic.parameter_checks import check_signs, check_unrelated, refuse_plain_integers
from qchar_sym.vocabulary.parameters import split_parameter
from qchar_sym.vocabulary.variables import as_expression
from qchar_sym.workarounds.evaluation import rebuilt


@collector_paused()
def read_deformed(
    affine: AffineType, frame: Frame, value: Any, with_psi: bool = False
) -> DeformedTerms:
    """Return a Laurent polynomial in the Y and the square root of t, whose powers are halves of t.

    `with_psi`, it may also hold the Psi and the exponentials of weights.
    """
    if isinstance(value, str):
        return parse_terms(affine, frame, value, with_psi)
    if isinstance(value, list | tuple | Mapping):
        return _read_pairs(affine, frame, value)
    return ExpressionReader(affine, frame, with_psi=with_psi).read(as_expression(value))


def read_terms(affine: AffineType, frame: Frame, value: Any, with_psi: bool = False) -> Terms:
    """Return a Laurent polynomial in the Y."""
    return without_t(read_deformed(affine, frame, value, with_psi))


def without_algebra(value: Any) -> sympy.Expr:
    """Return an expression, or text read with room for any node."""
    if not isinstance(value, str):
        return as_expression(value)
    frame = Frame()
    return frame.expression_in_halves(read_deformed(NO_ALGEBRA, frame, value, with_psi=True))


def read_monomial(affine: AffineType, frame: Frame, value: Any, with_psi: bool = False) -> Monomial:
    terms = read_terms(affine, frame, value, with_psi)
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


def read_highest(affine: AffineType, frame: Frame, value: Any) -> Monomial:
    monomial = read_monomial(affine, frame, value)
    hint = ". For the infinite module, use category_o_module"
    for i, k, e in monomial:
        if e < 0:
            raise QCharError(
                f"{excerpt(frame.monomial(((i, k, 1),)))} has exponent {e}, so the monomial is not "
                "dominant; a highest monomial has no inverses"
                + (hint if affine.has_category_o else "")
            )
    check_degree(degree(monomial))
    refuse_plain_integers(frame, monomial)
    check_unrelated(frame, monomial)
    check_signs(affine, frame, monomial)
    return monomial


def read_parameter(frame: Frame, value: Any) -> sympy.Expr:
    return parse_parameter(frame, value) if isinstance(value, str) else as_expression(value)


def read_multiplier(frame: Frame, a: Any) -> sympy.Expr:
    multiplier = rebuilt(read_parameter(frame, a))
    split_parameter(multiplier)
    if multiplier.is_Integer and abs(multiplier) > 1:
        warn_at_caller(
            f"shift multiplies the spectral parameters by {excerpt(multiplier)}; to add to the "
            f"exponents of q, shift by q**{excerpt(multiplier)}",
            ParameterWarning,
        )
    return multiplier


def read_variable(affine: AffineType, frame: Frame, node: Any, parameter: Any) -> Variable:
    return frame.lift(affine.index(node), read_parameter(frame, parameter))


def read_start(affine: AffineType, frame: Frame, node: Any, parameter: Any) -> Variable:
    """Return the variable at which a module is built."""
    variable = read_variable(affine, frame, node, parameter)
    refuse_plain_integers(frame, [(*variable, 1)])
    return variable


def read_string(affine: AffineType, frame: Frame, node: Any, k: Any, parameter: Any) -> Monomial:
    """Return the highest monomial of a Kirillov-Reshetikhin module."""
    check_degree(length := as_integer(k, "k", 0))
    i, start = read_start(affine, frame, node, parameter)
    return kr_monomial(affine.cartan, i, length, start)


def read_ceilings(affine: AffineType, truncate: Any) -> tuple[int, ...] | None:
    """Return the last position that a truncation keeps, for each node of the engine."""
    if truncate is None:
        return None
    rank = affine.classical.rank
    is_list = is_iterable(truncate) and not isinstance(truncate, str | Mapping | set)
    given = list(truncate) if is_list else [truncate] * rank
    if len(given) != rank:
        raise QCharError(f"truncate needs one integer, or {rank}: one for each node")
    return affine.ceilings([as_integer(k, "truncate, an exponent of q,") for k in given])


def read_nodes(affine: AffineType, nodes: Any) -> tuple[int, ...]:
    """Return the indices of one of the user's nodes or of a collection of them, in order."""
    is_many = is_iterable(nodes) and not isinstance(nodes, str | bytes)
    given = islice(nodes, MAX_DEGREE + 1) if is_many else [nodes]
    indices = list(map(affine.index, given))
    check_limit(len(indices), MAX_DEGREE, "the number of nodes")
    return tuple(sorted(set(indices)))


def read_duals(affine: AffineType, side: object, times: Any, tops: Iterable[Monomial]) -> int:
    """Return the number of right duals to take of some modules. A left dual counts as -1."""
    if not isinstance(side, str) or side not in ("right", "left"):
        raise QCharError(f"side is 'right' or 'left', not {excerpt(side)}; a number goes in times")
    count = as_integer(times, "times") * (1 if side == "right" else -1)
    exponents = [split_position(k)[1] for top in tops for _, k, _ in top] if abs(count) > 1 else []
    for k in exponents:
        check_limit(k + count * affine.cartan.period, MAX_Q_EXPONENT, "an exponent of q")
    return count


def without_t(terms: DeformedTerms) -> Terms:
    if has_t(terms):
        raise QCharError("the expression contains t, and a q-character is needed; set t = 1 first")
    return terms_at_one(terms)


def _read_pairs(affine: AffineType, frame: Frame, value: Any) -> DeformedTerms:
    """Pairs (node, exponent of q) or (node, parameter): a list of them, or a dict with powers."""
    items = list(value.items()) if isinstance(value, Mapping) else [(pair, 1) for pair in value]
    if any(isinstance(pair, list) for pair, _ in items):
        raise QCharError(NESTED_LIST)
    if not all(isinstance(pair, tuple) and len(pair) == 2 for pair, _ in items):
        raise QCharError(
            f"{excerpt(value)} is not a monomial; as data, a monomial is a list of pairs (node, "
            "exponent of q), such as [(1, 0), (2, 3)], or a dict of their powers"
        )
    indices = Indices(Convention.MULTIPLICATIVE)
    given = [read_parameter(frame, index) for (_, index), _ in items]
    are_exponents = all(index.is_Rational for index in given)
    factors = []
    for ((node, _), power), index in zip(items, given, strict=True):
        if are_exponents:
            exponent = check_limit(
                as_integer(index, "an exponent of q"), MAX_Q_EXPONENT, "an exponent of q"
            )
            variable = frame.at_power(affine.index(node), exponent)
        else:
            variable = frame.lift(affine.index(node), indices.parameter(index, frame.q))
        factors.append(
            (*variable, check_limit(as_integer(power, "a power"), MAX_DEGREE, "an exponent"))
        )
    indices.check()
    return {collect(factors): 1}
