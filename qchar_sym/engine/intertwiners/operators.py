"""What the affine node does to the highest vectors of a module.

A map that commutes with U_q(g) is fixed by one *block* for each highest weight: a map between the
spaces of highest vectors of that weight. For a word E in e_1, ..., e_n and a highest vector x, take
the highest component of E e_0 x. This is an operator between such spaces. The map commutes with e_0
exactly if its blocks commute with these operators.

By Serre's relations, e_0 is the lowest vector of a copy of the module V(theta) in the algebra. So
one word for each vector of a basis of V(theta) is enough. Its weights other than 0 have the
multiplicity 1, and the e_i on the weights -alpha_i span its weight 0.

Multiplying the parameters of a piece by c multiplies its term of e_0 by c. So each term is applied
over the field of q alone, and other variables enter only the small operators at the end.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from operator import add, sub

from qchar_sym.engine.construction.generators import RAISING
from qchar_sym.engine.fields.elements import LinearMap, bytes_of_matrix
from qchar_sym.engine.fields.field import Field
from qchar_sym.engine.fields.sparse import Matrix, Scalar, Vector, apply, mapped
from qchar_sym.engine.intertwiners.tensor_product import TensorProduct
from qchar_sym.root_system.cartan import Weight
from qchar_sym.root_system.chevalley import Nodes

IsotypicBlocks = dict[Weight, Matrix]
Word = tuple[int, ...]  # the nodes of the e_i, in the order in which they act


class Words:
    """The words that lead from the lowest vector of V(theta) to a basis."""

    def __init__(self, nodes: Nodes) -> None:
        self._cartan, self._roots = nodes.classical, nodes.classical.simple_roots
        rows = self._cartan.matrix
        self._theta = tuple(
            sum(c * n for c, n in zip(row, nodes.theta, strict=True)) for row in rows
        )
        self._leading_to = cache(self._find)

    def between(self, start: Weight, end: Weight) -> list[Word]:
        """Return the words E for which E e_0 takes the one weight to the other."""
        return self._leading_to(tuple(map(sub, end, start)))

    def _find(self, weight: Weight) -> list[Word]:
        if not self._occurs(weight):
            return []
        if not any(weight):
            below = [tuple(-c for c in root) for root in self._roots]
            return [(*word, i) for i, lower in enumerate(below) for word in self._leading_to(lower)]
        word: list[int] = []
        while any(map(add, weight, self._theta)):
            i = next(i for i, root in enumerate(self._roots) if self._occurs(_less(weight, root)))
            steps = 2 if weight == self._roots[i] else 1  # straight through the weight 0
            for _ in range(steps):
                word.append(i)
                weight = _less(weight, self._roots[i])
        return [tuple(reversed(word))]

    def _occurs(self, weight: Weight) -> bool:
        """Return whether an element of the root lattice is a weight of V(theta)."""
        dominant, _ = self._cartan.to_dominant(weight)
        return min(self._cartan.root_coordinates(_less(self._theta, dominant))) >= 0


class PieceOperators:
    """The operators of the words on the highest vectors of one product, a term for each piece."""

    def __init__(self, product: TensorProduct, field: Field) -> None:
        self._product, self._field = product, field
        self._raised: dict[tuple[Weight, int, Word], list[Vector]] = {}
        self.column = cache(self._column)
        self.bytes = 0

    def _column(self, start: Weight, place: int, word: Word, end: Weight) -> Matrix:
        components = (self._product.component(end, x) for x in self._terms(start, place, word))
        return mapped(self._field.lifted, dict(enumerate(components)))

    def _terms(self, start: Weight, place: int, word: Word) -> list[Vector]:
        """E e_0 on one highest vector, with a term for each piece. Words share their beginnings."""
        product = self._product
        for length in range(len(word) + 1):
            if (key := (start, place, word[:length])) not in self._raised:
                if length:
                    before = self._raised[start, place, word[: length - 1]]
                    terms = [product.act(RAISING, word[length - 1], term) for term in before]
                else:
                    terms = list(_affine_terms(product, product.highest_vectors(start)[place]))
                self._raised[key] = terms
                self.bytes += bytes_of_matrix(dict(enumerate(filter(None, terms))))
        return self._raised[start, place, word]


class Operators:
    """The sums of those terms, where the pieces have these multipliers."""

    def __init__(self, terms: PieceOperators, multipliers: Sequence[Scalar]) -> None:
        self.terms, self._multipliers = terms, dict(enumerate(multipliers))
        self._column = cache(lambda *key: apply(terms.column(*key), self._multipliers))

    def image(self, start: Weight, x: Vector, word: Word, end: Weight) -> Vector:
        """The highest component of E e_0 x. Both are in the coordinates of the highest vectors."""
        return LinearMap({place: self._column(start, place, word, end) for place in x})(x)


def _affine_terms(product: TensorProduct, vector: Vector) -> Iterator[Vector]:
    """Yield the terms of e_0 on a vector, for the pieces from left to right."""
    left, right, node = product.left, product.right, product.left.nodes.rank
    for place in range(len(left.pieces)):
        yield product.act_by(left.term(place, RAISING, node), {}, RAISING, node, vector)
    for place in range(len(right.pieces)):
        yield product.act_by({}, right.term(place, RAISING, node), RAISING, node, vector)


def _less(weight: Weight, root: Weight) -> Weight:
    return tuple(map(sub, weight, root))
