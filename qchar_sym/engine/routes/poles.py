"""The routes to the denominator of the normalised R-matrix of two simple modules.

Write p(V, W) for the order of its pole at z = 1. It adds up over the blocks of V and of W, since
the R-matrix of simple products is the product of those of their factors. The denominator is

    prod (z - q^k)^p(V, W shifted by q^k),

and in a twisted type the zero omega^s q^k belongs to the parent of W with its nodes turned s times.

If no parameter of W lies to the right of one of V, then p(V, W) = 0. Also p(V, W) + p(W, V) is the
invariant d. Between these cases `cluster.heads` has a rule where V is reachable. The mirror
k -> -k reverses tensor products, so that rule serves too where W is. Last comes the R-matrix.
"""

from collections import Counter
from itertools import product
from typing import NamedTuple

from qchar_sym.engine.cluster.heads import head_and_pole
from qchar_sym.engine.cluster.proofs import d_invariant, reach
from qchar_sym.engine.fields.field import Field
from qchar_sym.engine.intertwiners.r_matrix import Poles
from qchar_sym.engine.monomial import (
    Monomial,
    at_origin,
    blocks,
    collect,
    highest_position,
    interact,
    is_kr,
    lowest_position,
    mirror,
    shifted,
)
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes.building import LARGEST_PRODUCT, generators_of, is_small
from qchar_sym.engine.routes.coverage import of_twist
from qchar_sym.engine.routes.question import Answer, Question, grounds_of
from qchar_sym.errors import TooLargeError
from qchar_sym.grounds import Ground, catalogue
from qchar_sym.resources.progress import Progress


class Zero(NamedTuple):
    """omega^turn q^shift, times the ratio of the spectral parameters at two positions."""

    above: int
    below: int
    turn: int
    shift: int


def denominator(pair: Character) -> Answer[Counter[Zero]]:
    ring, cartan, (left, right), zeros = pair.ring, pair.cartan, pair.factors, Counter[Zero]()
    grounds: dict[Ground, None] = {}
    pairs = product(blocks(cartan, left), blocks(cartan, right), range(ring.affine.order))
    with Progress("denominator", " points", None, ring.engine.progress) as progress:
        for first, second, turn in pairs:
            V, W = at_origin(first), _turned(ring, at_origin(second), turn)
            for k in range(1 - highest_position(W), highest_position(V) + cartan.period + 1):
                if interact(cartan, V, shifted(W, k)):
                    order, reasons = _POLE_OF_BLOCKS.answer(Character(ring, [V, shifted(W, k)]))
                    zeros[Zero(lowest_position(first), lowest_position(second), turn, k)] += order
                    grounds |= dict.fromkeys(reasons)
                    progress.reach(len(zeros))
    return Answer(+zeros, tuple(grounds))


def pole(ring: Ring, left: Monomial, right: Monomial) -> Answer[int]:
    pairs = product(blocks(ring.cartan, left), blocks(ring.cartan, right))
    answers = [
        _POLE_OF_BLOCKS.answer(Character(ring, p)) for p in pairs if interact(ring.cartan, *p)
    ]
    return Answer(sum(found.value for found in answers), grounds_of(answers))


def small_r_matrix(ring: Ring, left: Monomial, right: Monomial) -> Poles:
    """Build the R-matrix of two modules at the origin, if they are small enough."""
    known: dict[tuple[Monomial, ...], Poles] = ring.memo("r-matrices", 10)
    if (pair := (at_origin(left), at_origin(right))) not in known:
        if not is_small(ring, pair):
            raise TooLargeError(
                "cluster mutation reaches neither of two modules, and their product is too large "
                "to build its R-matrix unasked, which is done up to the dimension "
                f"{LARGEST_PRODUCT:,}; r_matrix(W, z, q=2).blocks() shows the poles at one q"
            )
        known[pair] = Poles(*generators_of(ring, Field(ring.affine), pair, 1))
    return known[pair]


def if_cyclic(pair: Character) -> Answer[int] | None:
    left, right = pair.factors
    is_cyclic = lowest_position(left) >= highest_position(right)
    return Answer(0, (catalogue.CYCLIC,)) if is_cyclic else None


def by_invariant_d(pair: Character) -> Answer[int] | None:
    """If the other order has no pole and both blocks are reachable, p is d."""
    ring, (left, right) = pair.ring, pair.factors
    is_ordered = highest_position(left) <= lowest_position(right)
    both_reached = is_ordered and reach(ring, left) and reach(ring, right)
    if not both_reached or (d := d_invariant(ring, left, right)) is None:
        return None
    return Answer(d, (catalogue.D_OF_REACHABLE, catalogue.CYCLIC, *of_twist(ring, left, right)))


def between_kr_modules(pair: Character) -> Answer[int] | None:
    """The one that ends last is in the first seed, so the other order has no pole, and p is d."""
    ring, (left, right) = pair.ring, pair.factors
    are_kr = is_kr(pair.cartan, left) and is_kr(pair.cartan, right)
    if not are_kr or highest_position(left) >= highest_position(right):
        return None
    if (d := d_invariant(ring, left, right)) is None:
        return None
    grounds = catalogue.POLE_BY_MUTATION, catalogue.D_OF_REACHABLE, *of_twist(ring, left, right)
    return Answer(d, grounds)


def by_mutation(pair: Character) -> Answer[int] | None:
    ring, (left, right) = pair.ring, pair.factors
    found = head_and_pole(ring, left, right) or head_and_pole(ring, mirror(right), mirror(left))
    return found and Answer(found[1], (catalogue.POLE_BY_MUTATION, *of_twist(ring, left, right)))


def by_r_matrix(pair: Character) -> Answer[int]:
    left, right = pair.factors
    shift = lowest_position(right) - lowest_position(left)
    return Answer(small_r_matrix(pair.ring, left, right).order(shift), (catalogue.R_MATRIX,))


_POLE_OF_BLOCKS = Question[int](
    subject="the pole",
    stages=[if_cyclic, by_invariant_d, between_kr_modules, by_mutation, by_r_matrix],
)


def _turned(ring: Ring, monomial: Monomial, turn: int) -> Monomial:
    """Return the parent of the module with its parameters multiplied by omega^turn."""
    if not turn:
        return monomial
    orbits = ring.affine.orbits
    image = {j: orbit[(s + turn) % len(orbit)] for orbit in orbits for s, j in enumerate(orbit)}
    return collect((image[j], k, e) for j, k, e in monomial)
