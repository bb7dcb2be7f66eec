"""Chari's action of the braid group, and the extremal monomials of a module.

`series.families` has the formulas of the operators T_i. They are multiplicative, and reflect
weights. For a reduced word of w, they take the highest monomial of a module of the weight lambda to
its only monomial of the weight w(lambda) (Chari, arXiv:math/0106241).

The operator of a twisted node is the product of the T_j over its orbit, which commute. Only the
last orbit of A_2n^(2) is two neighbours j and l, and its operator is T_j T_l T_j.

>>> extremal_monomials(QuantumAffineAlgebra("A2")._ring.affine, ((0, 0, 1),))
{(1, 0): ((0, 0, 1),), (-1, 1): ((0, 2, -1), (1, 1, 1)), (0, -1): ((1, 3, -1),)}
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from qchar_sym.engine.monomial import DeformedTerms, Monomial, product_of, weight
from qchar_sym.engine.series.families import braided
from qchar_sym.limits import MAX_DEGREE, check_limit
from qchar_sym.resources.memory import bytes_of_terms, reserve
from qchar_sym.root_system.affine import AffineType
from qchar_sym.root_system.cartan import Weight


class Crossing(NamedTuple):
    """The operator T_i of one of the user's nodes, or with the sign -1 its inverse."""

    node: int
    sign: int


def after_step(affine: AffineType, step: Crossing, monomial: Monomial) -> Monomial:
    orbit = affine.orbits[step.node]
    are_neighbours = orbit[-1] in affine.cartan.neighbours[orbit[0]]
    for j in (*orbit, orbit[0]) if are_neighbours else orbit:
        monomial = braided(affine.cartan, j, step.sign, monomial)
    return monomial


def after_word(affine: AffineType, word: Sequence[Crossing], terms: DeformedTerms) -> DeformedTerms:
    """Apply a word to a sum. Its last step acts first."""

    @cache
    def image(monomial: Monomial) -> Monomial:
        for step in reversed(word):
            monomial = after_step(affine, step, monomial)
            check_limit(len(monomial), MAX_DEGREE, "the number of factors of the image")
        return monomial

    if len(terms) == 1:
        return {image(m): value for m, value in terms.items()}
    # A sum has far fewer different factors than terms.
    found, held = DeformedTerms(), 0
    for monomial, value in terms.items():
        found[own := product_of([image((factor,)) for factor in monomial])] = value
        reserve(held := held + bytes_of_terms(1, 10 * len(own)))  # these factors are not shared
    return found


def extremal_monomials(affine: AffineType, top: Monomial) -> dict[Weight, Monomial]:
    """Go down through the orbit of the highest weight, so that every word is reduced."""
    found = {affine.fold(weight(affine.cartan, top)): top}
    queue = list(found)
    for higher in queue:
        for i, value in enumerate(higher):
            if value > 0 and (lower := affine.classical.reflect(higher, i)) not in found:
                found[lower] = after_step(affine, Crossing(i, 1), found[higher])
                queue.append(lower)
    return found
