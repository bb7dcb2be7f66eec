"""Factor an ordinary character into Weyl-invariant ones that split no further.

The invariant Laurent polynomials are the polynomials in the fundamental characters, so they factor
uniquely. The Weyl group permutes the irreducible Laurent factors of one, up to monomials and signs.
The product over one orbit of factors is invariant once the centre of its weights is moved to 0, or
else its square is, as for the Weyl denominator.

In type A1, x^2 - 2 + x^-2 has the Laurent factors x - 1 and x + 1, each twice:

>>> from qchar_sym.root_system.cartan import of_type
>>> content, factors = invariant_factors(of_type("A", 1), {(2,): 1, (0,): -2, (-2,): 1})
>>> sorted(sorted(weights.items()) for weights, _ in factors)
[[((-1,), 1), ((0,), -2), ((1,), 1)], [((-1,), 1), ((0,), 2), ((1,), 1)]]
"""

from collections.abc import Iterable
from functools import partial, reduce
from math import prod
from operator import sub

from qchar_sym.engine.monomial import Terms, collect, multiply_terms, weight
from qchar_sym.engine.ring.factoring import unscaled_factors
from qchar_sym.root_system.cartan import Cartan, Weight
from qchar_sym.root_system.decomposition import asymmetry
from qchar_sym.root_system.weyl import highest_first

Weights = dict[Weight, int]
Shape = tuple[tuple[Weight, int], ...]  # a factor, scaled so that its first term is positive, at 0


def invariant_factors(cartan: Cartan, character: Weights) -> tuple[int, list[tuple[Weights, int]]]:
    """Return the content of an invariant character, and its factors with their multiplicities."""
    left = {
        _shape(cartan, _as_weights(cartan, part)): count
        for part, count in unscaled_factors(_as_terms(character))[2]
        if len(part) > 1
    }
    found = []
    while left:
        first, count = left.popitem()
        orbit = [first]
        for shape in orbit:
            images = ({cartan.reflect(w, i): n for w, n in shape} for i in range(cartan.rank))
            orbit += [x for x in map(partial(_shape, cartan), images) if left.pop(x, 0)]
        product = _centred_product(cartan, map(dict, orbit))
        if asymmetry(cartan, product):
            product, count = _centred_product(cartan, [product, product]), count // 2
        found.append((product, count))
    leading = (_leading(cartan, factor) ** count for factor, count in found)
    return _leading(cartan, character) // prod(leading), found


def _leading(cartan: Cartan, weights: Weights) -> int:
    return next(iter(highest_first(cartan, weights).values()))


def _shape(cartan: Cartan, weights: Weights) -> Shape:
    (top, leading), *_ = terms = highest_first(cartan, weights).items()
    return tuple((tuple(map(sub, w, top)), n if leading > 0 else -n) for w, n in terms)


def _centred_product(cartan: Cartan, factors: Iterable[Weights]) -> Weights:
    """Multiply, and move the mean of the weights to 0, or as near as an integer shift can."""
    weights = _as_weights(cartan, reduce(multiply_terms, map(_as_terms, factors)))
    centre = [sum(column) // len(weights) for column in zip(*weights, strict=True)]
    return {tuple(map(sub, w, centre)): n for w, n in weights.items()}


def _as_terms(weights: Weights) -> Terms:
    return {collect((i, 0, e) for i, e in enumerate(w)): n for w, n in weights.items()}


def _as_weights(cartan: Cartan, terms: Terms) -> Weights:
    return {weight(cartan, m): n for m, n in terms.items()}
