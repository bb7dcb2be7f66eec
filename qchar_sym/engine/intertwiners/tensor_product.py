"""A tensor product of two modules, whose generators act on vectors without being built.

`construction.coproduct` has the coproduct and the order of the basis. A *highest vector* is killed
by e_1, ..., e_n. A *highest covector* is a linear form that is 0 on the images of f_1, ..., f_n.
Each weight space is the direct sum of those images and the highest vectors, so the highest
covectors give the component of a vector in the second part.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property
from operator import add, sub

from qchar_sym.engine.construction.coproduct import coproduct_term, exponents_of_k, on_product
from qchar_sym.engine.construction.generators import LOWERING, RAISING, Generators
from qchar_sym.engine.fields.elements import LinearMap
from qchar_sym.engine.fields.field import Scalars
from qchar_sym.engine.fields.sparse import (
    Matrix,
    Vector,
    add_multiple,
    combination,
    inverse,
    kernel,
    mapped,
    product,
    transposed,
)
from qchar_sym.engine.monomial import weight
from qchar_sym.root_system.cartan import Weight
from qchar_sym.root_system.decomposition import decompose_dominant, tensor
from qchar_sym.root_system.weyl import highest_first


class TensorFactor:
    """One module, as a product of pieces, with its matrices in a field that may be larger."""

    def __init__(self, pieces: Sequence[Generators], field: Scalars | None = None) -> None:
        self.pieces, self.field = pieces, field or pieces[0].field
        self.engine, self.nodes = pieces[0].engine, pieces[0].nodes
        self.term: Callable[[int, int, int], Matrix] = cache(self._term)
        self.generator: Callable[[int, int, bool], Matrix] = cache(self._generator)
        self.exponents = cache(lambda node: exponents_of_k(pieces, node))

    @cached_property
    def weights(self) -> list[Weight]:
        fold, cartan = self.nodes.restriction.fold, self.engine.cartan
        weights = ([fold(weight(cartan, m)) for m in piece.basis] for piece in self.pieces)
        return on_product(weights, lambda before, last: tuple(map(add, before, last)))

    @cached_property
    def spaces(self) -> dict[Weight, list[int]]:
        found = defaultdict(list)
        for place, own in enumerate(self.weights):
            found[own].append(place)
        return dict(found)

    def _term(self, place: int, sign: int, node: int) -> Matrix:
        matrix = coproduct_term(self.pieces, place, sign, node)
        return matrix if self.field is self.pieces[0].field else mapped(self.field.lifted, matrix)

    def _generator(self, sign: int, node: int, transpose: bool) -> Matrix:
        terms = (self.term(place, sign, node) for place in range(len(self.pieces)))
        matrix = combination((self.field.one, term) for term in terms)
        return transposed(matrix) if transpose else matrix


class TensorProduct:
    """The tensor product of two factors over one field."""

    def __init__(self, left: TensorFactor, right: TensorFactor) -> None:
        self.left, self.right, self.field = left, right, left.field
        self.classical = left.nodes.classical
        self._spend = left.engine.effort.spend
        self.highest_vectors = cache(self._highest_vectors)
        self._covectors = cache(self._highest_covectors)

    @cached_property
    def sizes(self) -> dict[Weight, int]:
        """The number of highest vectors of each weight, the highest first."""
        first, second, cartan = (
            Counter(self.left.weights),
            Counter(self.right.weights),
            self.classical,
        )
        dominant = {weight: n for weight, n in first.items() if min(weight) >= 0}
        with self.left.engine.watched("decomposition") as watch:
            found = tensor(cartan, decompose_dominant(cartan, dominant, watch), second, watch)
        return highest_first(cartan, found)

    def over(self, field: Scalars) -> "TensorProduct":
        return TensorProduct(
            TensorFactor(self.left.pieces, field), TensorFactor(self.right.pieces, field)
        )

    def space(self, total: Weight) -> list[int]:
        size, right = len(self.right.weights), self.right.spaces
        self._spend(len(self.left.spaces))
        return [
            a * size + b
            for first, places in self.left.spaces.items()
            for b in right.get(tuple(map(sub, total, first)), ())
            for a in places
        ]

    def act(self, sign: int, node: int, vector: Vector, transpose: bool = False) -> Vector:
        on_left, on_right = (f.generator(sign, node, transpose) for f in (self.left, self.right))
        return self.act_by(on_left, on_right, sign, node, vector)

    def act_by(
        self, on_left: Matrix, on_right: Matrix, sign: int, node: int, vector: Vector
    ) -> Vector:
        """The image under x (x) 1 + K_i (x) y, or for the sign -1 under x (x) 1/K_i + 1 (x) y."""
        size, power = len(self.right.weights), self.field.power
        exponents = (self.left if sign == RAISING else self.right).exponents(node)
        image: Vector = {}
        self._spend(4 * len(vector))
        for place, value in vector.items():
            a, b = divmod(place, size)
            if a in on_left:
                factor = value if sign == RAISING else value * power(-exponents[b])
                add_multiple(image, factor, {row * size: x for row, x in on_left[a].items()}, b)
            if b in on_right:
                factor = value * power(exponents[a]) if sign == RAISING else value
                add_multiple(image, factor, on_right[b], a * size)
        return image

    def component(self, total: Weight, vector: Vector) -> Vector:
        """The coordinates, in the highest vectors, of the part of a vector that lies in them."""
        forms, to_dual = self._covectors(total)
        return to_dual(forms(vector))

    def above(self, total: Weight) -> Iterator[tuple[int, int]]:
        for node, root in enumerate(self.classical.simple_roots):
            yield from ((node, place) for place in self.space(tuple(map(add, total, root))))

    def _highest_vectors(self, total: Weight) -> list[Vector]:
        return self._kernel(total, RAISING, transpose=True)

    def _highest_covectors(self, total: Weight) -> tuple[LinearMap, LinearMap]:
        """Return some basis as rows, and the change to the one dual to the highest vectors."""
        forms = transposed(dict(enumerate(self._kernel(total, LOWERING, transpose=False))))
        vectors = dict(enumerate(self.highest_vectors(total)))
        return LinearMap(forms), LinearMap(inverse(product(forms, vectors), self.field.one))

    def _kernel(self, total: Weight, sign: int, *, transpose: bool) -> list[Vector]:
        """What is orthogonal to the images in one weight space of an operator for each node."""
        one = self.field.one
        rows = (self.act(sign, i, {place: one}, transpose) for i, place in self.above(total))
        return kernel(rows, self.space(total), one, self._spend)
