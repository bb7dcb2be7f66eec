"""The routes to the head of a tensor product of simple modules.

The socle of a product is the head of the reversed one. Parts with no common variable go apart.

- If the spectral parameters never increase from one factor to a later one, the top vector generates
  the product. The head is then the module of the highest monomial.
- Let X be a product of simple modules L_i with a simple head H, whose highest monomial is that of
  X times A^-v. Let M = L(m) be real, and write p for the order of a pole, as in `poles`. Suppose

      p(M, H) - beta(v, m) = sum p(M, L_i),
      beta(v, m) = sum v(i, k) (u(i, k + r_i; m) - u(i, k - r_i; m)),

  where u is the exponent of a Y. This says that the invariant Lambda of Kashiwara, Kim, Oh and Park
  adds up; that p adds up is not enough. Then M (x) X has the head of M (x) H, and the factors form
  a *normal sequence*. So the head grows from the right, a factor at a time.
- The mirror k -> -k reverses products, so the same can be done from the left.
- The head of M (x) H comes from `cluster.heads`, or else from the R-matrix.
- A simple product is its own head.
- Otherwise the head need not be simple. If the product is small, it is built, and each composition
  factor L occurs in its head dim Hom(product, L) times.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

from qchar_sym.engine.cluster.heads import head_and_pole
from qchar_sym.engine.cluster.proofs import prime_factors, reach
from qchar_sym.engine.fields.field import Field
from qchar_sym.engine.intertwiners.maps import Tensor, blocks_of_maps
from qchar_sym.engine.monomial import (
    ONE,
    Monomial,
    Terms,
    a_exponents,
    at_origin,
    blocks,
    divide,
    highest_first,
    highest_position,
    interact,
    lowest_position,
    mirror,
    multiply,
    multiply_terms,
    product_of,
    shifted,
)
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes import table
from qchar_sym.engine.routes.answers import Answer, grounds_of
from qchar_sym.engine.routes.building import generators_of, is_small
from qchar_sym.engine.routes.coverage import of_folding
from qchar_sym.engine.routes.poles import of_twist, pole, small_r_matrix
from qchar_sym.engine.routes.question import Question
from qchar_sym.errors import InternalError, QCharError
from qchar_sym.grounds import catalogue
from qchar_sym.root_system.cartan import Cartan

Route = Callable[[Ring, Monomial, Monomial], Answer[Monomial] | None]

_STEPS_FOR_A_VERDICT = 3_000_000  # where mutation does not tell what is real or simple
_LARGEST_BLOCK = 15  # highest vectors of one weight. With more, the equations over Q(q) swell


class _NotNormal(Exception):
    """The invariant Lambda does not add up."""


def head_or_socle(ring: Ring, factors: Sequence[Monomial], name: str) -> Answer[Terms]:
    """The multiplicity of each simple module in the one that `name` says."""
    parts = ring.split(factors if name == "head" else factors[::-1])
    answers, found = [_of_part(ring, part, name) for part in parts], {ONE: 1}
    for part in answers:
        found = multiply_terms(found, part.value)
    apart = (catalogue.APART,) * (len(answers) > 1 and len(factors) > 1)
    return Answer(highest_first(ring.cartan, found), grounds_of(answers) + apart)


def _of_part(ring: Ring, factors: Sequence[Monomial], name: str) -> Answer[Terms]:
    """The head of a product that does not split."""
    if all(lowest_position(a) >= highest_position(b) for a, b in pairwise(factors)):
        return Answer({product_of(factors): 1}, (catalogue.CYCLIC,) * (len(factors) > 1))
    cause = (
        "no rule gives it unless all factors but the first, or all but the last, are known to be "
        f"real; the {name} of a product of two imaginary modules need not be simple"
    )
    for route in (_by_mutation, _by_r_matrix):
        for image in (factors, [mirror(m) for m in reversed(factors)]):
            try:
                if found := _from_the_right(ring, image, route):
                    top = found.value if image is factors else mirror(found.value)
                    return Answer({top: 1}, found.grounds)
            except _NotNormal:
                cause = (
                    f"its factors do not form a normal sequence, so the {name} need not be simple"
                )
    if simple := _quick_yes(table.SIMPLE, Character(ring, factors)):
        return Answer({product_of(factors): 1}, simple.grounds)
    if computed := _by_maps(ring, factors):
        return computed
    raise QCharError(
        f"the {name} of this product is not known: {cause}. The product is too large to build its "
        "matrices unasked; composition_factors() gives the simple modules in it, and the method "
        f"homomorphisms of representation(q=2) tells which of them lie in the {name}"
    )


def _from_the_right(
    ring: Ring, factors: Sequence[Monomial], route: Route
) -> Answer[Monomial] | None:
    """The head, or None if the route does not apply to a block of a factor before the last."""
    cartan, top = ring.cartan, factors[-1]
    found, taken = Answer(top, ()), Counter([top])
    for block in (b for m in reversed(factors[:-1]) for b in blocks(cartan, m)):
        near = product_of(m for m in blocks(cartan, found.value) if interact(cartan, block, m))
        step = route(ring, block, near) if near else Answer(block, (catalogue.APART,))
        # A block that is apart from the head so far must still be real, if it meets a factor.
        meets = any(interact(cartan, block, b) for m in taken for b in blocks(cartan, m))
        if step is None or (meets and not near and not reach(ring, block)):
            return None
        poles = []
        if taken.total() > 1:
            with_head, *with_factors = poles = [pole(ring, block, m) for m in (found.value, *taken)]
            total = sum(p.value * n for p, n in zip(with_factors, taken.values(), strict=True))
            if with_head.value - _beta(cartan, top, found.value, block) != total:
                raise _NotNormal
        grounds = grounds_of([found, step, *poles]) + (catalogue.NORMAL_SEQUENCE,) * bool(poles)
        found = Answer(multiply(step.value, divide(found.value, near)), grounds)
        taken[block] += 1
        top = multiply(top, block)
    return found


def _beta(cartan: Cartan, top: Monomial, lower: Monomial, m: Monomial) -> int:
    """beta(v, m), where `lower` is `top` times A^-v."""
    if (v := a_exponents(cartan, top, lower)) is None:
        raise InternalError("the head of a product is not below its highest monomial")
    r = cartan.symmetrizer
    return sum(u * (v.get((i, k - r[i]), 0) - v.get((i, k + r[i]), 0)) for i, k, u in m)


def _by_mutation(ring: Ring, block: Monomial, other: Monomial) -> Answer[Monomial] | None:
    """The head of two modules, if the first is reachable."""
    if (found := head_and_pole(ring, block, other)) is None:
        return None
    return Answer(found[0], (catalogue.HEAD_BY_MUTATION, *of_twist(ring, block, other, found[0])))


def _by_r_matrix(ring: Ring, block: Monomial, other: Monomial) -> Answer[Monomial] | None:
    """The same if the first is real, and their R-matrix is small."""
    if found := _by_mutation(ring, block, other):
        return found
    if (real := _quick_yes(table.REAL, Character(ring, [block]))) is None:
        return None
    start = lowest_position(block)
    top = small_r_matrix(ring, block, other).head(lowest_position(other) - start)
    return Answer(shifted(top, start), (catalogue.LEADING_TERM, catalogue.R_MATRIX, *real.grounds))


def _by_maps(ring: Ring, factors: Sequence[Monomial]) -> Answer[Terms] | None:
    """The head of a product that does not split, from its matrices. None if they are too large."""
    if not is_small(ring, factors):
        return None
    field, start = Field(ring.affine), lowest_position(product_of(factors))
    primes: list[Monomial] = []

    def built(modules: Sequence[Monomial]) -> Tensor:
        """From prime factors, whose spaces are far smaller than those of their product."""
        pieces = [p for m in modules for p in prime_factors(ring, m).elements()] or [ONE]
        shifts = [field.power(lowest_position(m) - start if m else 0) for m in pieces]
        primes.extend(pieces)
        return Tensor(generators_of(ring, field, list(map(at_origin, pieces))), field, shifts)

    if max((product := built(factors)).over_q.sizes.values()) > _LARGEST_BLOCK:
        return None
    candidates, grounds = table.COMPOSITION_FACTORS.answer(Character(ring, factors))
    head = {m: n for m in candidates if (n := len(blocks_of_maps(product, built([m]))))}
    if not head or any(n > candidates[m] for m, n in head.items()):
        raise InternalError("the maps from a product do not fit its composition factors")
    return Answer(
        head, (catalogue.MAPS, *grounds, catalogue.CLUSTER_MONOMIALS, *of_folding(ring, primes))
    )


def _quick_yes(question: Question[bool], character: Character) -> Answer[bool] | None:
    """The verdict, if it comes within an allowance and is yes."""
    work = partial(question.answer, character)
    found = character.ring.engine.effort.attempt(_STEPS_FOR_A_VERDICT, work)
    return found if found and found.value else None
