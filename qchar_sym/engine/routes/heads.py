"""The routes to the head of a tensor product of simple modules.

The socle of a product is the head of the reversed one. Parts whose characters share no variable go
apart, and their heads multiply; the manual argues why.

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
- Otherwise the head need not be simple, and `head_by_maps` builds the product.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import pairwise

from qchar_sym.engine.cluster.heads import head_and_pole
from qchar_sym.engine.cluster.proofs import reach
from qchar_sym.engine.monomial import (
    ONE,
    Monomial,
    Terms,
    a_exponents,
    blocks,
    divide,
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
from qchar_sym.engine.routes.coverage import of_twist
from qchar_sym.engine.routes.poles import pole, small_r_matrix
from qchar_sym.engine.routes.question import Answer, Question, Route, grounds_of
from qchar_sym.errors import InternalError
from qchar_sym.grounds import catalogue
from qchar_sym.root_system.cartan import Cartan

OfPair = Callable[[Ring, Monomial, Monomial], Answer[Monomial] | None]


def parts_of_head(product: Character) -> list[Character]:
    """A product stays whole if a theorem covers it: it is cyclic, or simple by `if_apart`."""
    if if_cyclic(product) or if_apart(product):
        return [product]
    return [Character(product.ring, part) for part in product.ring.split(product.factors)]


def parts_of_socle(product: Character) -> list[Character]:
    return parts_of_head(Character(product.ring, product.factors[::-1]))


def multiplied(of_parts: Iterable[Answer[Terms]]) -> Answer[Terms]:
    """The head of the whole is the product of those of its parts."""
    answers = list(of_parts)
    found = reduce(multiply_terms, (part.value for part in answers), {ONE: 1})
    apart = (catalogue.HEADS_APART,) if len(answers) > 1 else ()
    return Answer(found, grounds_of(answers) + apart)


def if_cyclic(part: Character) -> Answer[Terms] | None:
    if all(lowest_position(a) >= highest_position(b) for a, b in pairwise(part.factors)):
        return Answer({part.top: 1}, (catalogue.CYCLIC,) if len(part.factors) > 1 else ())
    return None


def if_apart(product: Character) -> Answer[Terms] | None:
    """If no two factors share a variable, the product is simple."""
    is_apart = all(len(part) == 1 for part in product.ring.split(product.factors))
    return Answer({product.top: 1}, (catalogue.APART,)) if is_apart else None


def if_normal(of_pair: OfPair, part: Character) -> Answer[Terms] | None:
    """Take in one factor at a time, from the right, or in the mirror from the left."""
    factors = part.factors
    for image in (factors, [mirror(m) for m in reversed(factors)]):
        if found := _from_the_right(part.ring, image, of_pair):
            top = found.value if image is factors else mirror(found.value)
            return Answer({top: 1}, found.grounds)
    return None


def if_simple(simple: Question[bool], part: Character) -> Answer[Terms] | None:
    is_simple, grounds = simple.answer(part)
    return Answer({part.top: 1}, grounds) if is_simple else None


def _from_the_right(
    ring: Ring, factors: Sequence[Monomial], of_pair: OfPair
) -> Answer[Monomial] | None:
    """Find the head. None if Lambda does not add up, or `of_pair` fails on a block."""
    cartan, top = ring.cartan, factors[-1]
    found, taken = Answer(top, ()), Counter([top])
    for block in (b for m in reversed(factors[:-1]) for b in blocks(cartan, m)):
        near = product_of(m for m in blocks(cartan, found.value) if interact(cartan, block, m))
        step = of_pair(ring, block, near) if near else Answer(block, (catalogue.APART,))
        # A block that is apart from the head so far must still be real, if it meets a factor.
        meets = any(interact(cartan, block, b) for m in taken for b in blocks(cartan, m))
        if step is None or (meets and not near and not reach(ring, block)):
            return None
        poles = []
        if taken.total() > 1:
            with_head, *with_factors = poles = [pole(ring, block, m) for m in (found.value, *taken)]
            total = sum(p.value * n for p, n in zip(with_factors, taken.values(), strict=True))
            if with_head.value - _beta(cartan, top, found.value, block) != total:
                return None
        grounds = grounds_of([found, step, *poles]) + (
            (catalogue.NORMAL_SEQUENCE,) if poles else ()
        )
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


def pair_by_mutation(ring: Ring, block: Monomial, other: Monomial) -> Answer[Monomial] | None:
    """Return the head of two modules, if the first is reachable."""
    if (found := head_and_pole(ring, block, other)) is None:
        return None
    return Answer(found[0], (catalogue.HEAD_BY_MUTATION, *of_twist(ring, block, other, found[0])))


def pair_by_r_matrix(
    is_real: Route[bool], ring: Ring, block: Monomial, other: Monomial
) -> Answer[Monomial] | None:
    """Find the head of two modules, if the first is real and their R-matrix is small."""
    if found := pair_by_mutation(ring, block, other):
        return found
    if not (real := is_real(Character(ring, [block]))) or not real.value:
        return None
    start = lowest_position(block)
    top = small_r_matrix(ring, block, other).head(lowest_position(other) - start)
    return Answer(shifted(top, start), (catalogue.LEADING_TERM, catalogue.R_MATRIX, *real.grounds))
