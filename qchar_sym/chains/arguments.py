"""The length, the twist and the Bethe roots that a user gives."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from operator import sub
from typing import Any, NamedTuple

import sympy

from qchar_sym.engine.chains.sectors import occurs
from qchar_sym.engine.monomial import Monomial, weight
from qchar_sym.errors import ParameterWarning, QCharError, excerpt, warn_at_caller
from qchar_sym.limits import MAX_DEGREE, as_integer, check_limit, listed
from qchar_sym.matrices.floats import DOUBLE, without_floats
from qchar_sym.matrices.point import read_value
from qchar_sym.matrices.values import ball_of
from qchar_sym.numeric.balls import working_precision
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.chevalley import Nodes
from qchar_sym.symbolic.frame import Frame
from qchar_sym.workarounds.evaluation import evaluated
from qchar_sym.workarounds.vanishing import vanishes

_CLOSE = 1e-6  # a solver finds a double root to only half of its digits


class GivenRoot(NamedTuple):
    node: int  # from 0
    name: str
    value: Any


def read_length(frame: Frame, given: Any, period: int) -> sympy.Expr:
    if isinstance(given, sympy.Expr) and given.free_symbols:
        if given.is_integer is False or given.is_positive is False:
            raise QCharError(f"the length {excerpt(given)} cannot be a positive integer")
        return read_value(frame, given, "the length")
    length = as_integer(given, "the length", 1)
    check_limit(length * period, MAX_DEGREE, "unless the length is a symbol, the number of sites")
    return sympy.Integer(length)


def read_twist(affine: AffineType, frame: Frame, given: Any) -> tuple[sympy.Expr, ...]:
    rank = affine.classical.rank
    if given is None:
        return (sympy.S.One,) * rank
    if len(values := _values_in(given, rank) or ()) != rank:
        example = f"(t_1, ..., t_{rank})" if rank > 1 else "(t,)"
        raise QCharError(
            f"a twist of {affine.name} is a tuple {example} with one value for each node, and not "
            f"{excerpt(given)}"
        )
    return tuple(read_value(frame, t, "a twist", floats=True) for t in values)


def read_roots(affine: AffineType, given: Any) -> list[GivenRoot]:
    refusal = QCharError(
        "the Bethe roots are a dictionary with a list for each node, such as {1: [w_1, w_2]}, "
        f"and not {excerpt(given)}"
    )
    if not isinstance(given, Mapping):
        raise refusal
    found = []
    for node, values in given.items():
        i = affine.index(node)
        if (own := _values_in(values, MAX_DEGREE)) is None:
            raise refusal
        found += [GivenRoot(i, f"roots[{i + 1}][{n}]", w) for n, w in enumerate(own)]
    check_limit(len(found), MAX_DEGREE, "the number of Bethe roots")
    return found


@evaluated
def refuse_zero(value: sympy.Expr, name: str) -> None:
    if vanishes(without_floats(value)) is not False:
        raise QCharError(
            f"{name} must have an inverse, and {excerpt(value)} is 0 or cannot be told from it; "
            "keep it a symbol, and take the limit"
        )


def warn_of_equal_roots(roots: Sequence[tuple[int, sympy.Expr]]) -> None:
    """A solver often ends at equal roots, and nothing else would show that they are spurious."""
    with working_precision(DOUBLE):  # a ball, unlike a float, can be of any size
        values = [(i, w, ball_of(w) if w.is_number else None) for i, w in roots]
        equal = (
            (i, w)
            for (i, w, x), (j, v, y) in combinations(values, 2)
            if i == j and (w == v if x is None or y is None else abs(x - y) <= _CLOSE * abs(x))
        )
        first = next(equal, None)
    if first:
        warn_at_caller(
            f"two Bethe roots at node {first[0] + 1} are both {excerpt(first[1])}, or nearly so. "
            "Such roots can solve the equations and yet belong to no state; look for distinct ones",
            ParameterWarning,
        )


def warn_of_weight(affine: AffineType, top: Monomial, nodes: Sequence[int]) -> None:
    """The chain has the highest monomial `top`, and there is a root for each of the nodes."""
    own = Nodes(affine)
    left = highest = own.restriction.fold(weight(affine.cartan, top))
    for i in nodes:
        left = tuple(map(sub, left, own.classical.simple_roots[i]))
    if not occurs(own.classical, highest, left):
        warn_at_caller(
            "no state of this chain has so many Bethe roots at each node, so the formula gives no "
            "eigenvalue",
            ParameterWarning,
        )


def _values_in(given: Any, most: int) -> list[Any] | None:
    """Return the items of a list, or of a matrix such as `nsolve` gives."""
    return list(given) if isinstance(given, sympy.MatrixBase) else listed(given, most)
