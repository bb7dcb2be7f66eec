"""Whole characters read from built modules, with no use of any algorithm for characters."""

from collections import Counter

import sympy

from qchar_sym.engine.construction.graded import graded_model
from qchar_sym.engine.construction.row_reduction import all_spaces
from qchar_sym.engine.monomial import lowering, multiply


def graded_character(V):
    """The (q,t)-character of an untwisted simple module, with t to the degree of each vector."""
    ring, top, t = V._framed.ring, V._framed.character.top, sympy.Symbol("t")
    first, *spaces = all_spaces(ring.engine, graded_model(ring.cartan, top), 0)
    monomials = {first: top}
    for space in spaces:
        x, arrow = next(iter(space.above.items()))
        monomials[space] = multiply(monomials[arrow.upper], lowering(ring.cartan, [(*x, 1)]))
    return {
        name: sum(t**origin.degree for origin in space.origins)
        for name, space in V._framed.frame.items((m, space) for space, m in monomials.items())
    }


def built_character(V):
    """The coefficient of each monomial: from the graded model, or over Q(q) in a twisted type."""
    if V.algebra.parent != V.algebra:
        return dict(Counter(V.representation().basis))
    return {m: sympy.sympify(value).subs("t", 1) for m, value in graded_character(V).items()}


def as_sum(terms):
    return sympy.Add(*(value * monomial for monomial, value in terms.items()))
