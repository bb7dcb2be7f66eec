"""A whole map R of U_q(g)-modules between two tensor products, from its blocks.

Go down by weights. Each weight space is spanned by its highest vectors, whose images the block
gives, and by the f_i u for basis vectors u above it, whose images are f_i R u. These are linear
equations for the columns of R. Their left sides hold q alone, and are always solved exactly. So the
blocks may just as well hold numbers with error bounds, of which none can be told to be 0.

Whether a given matrix V (x) W_z -> W_z (x) V commutes with the generators of one node.

This file builds the coproduct anew, so that it shares nothing with the search for the R-matrix.
"""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from operator import add

from qchar_sym.engine.construction.generators import LOWERING
from qchar_sym.engine.fields.elements import bytes_of_matrix
from qchar_sym.engine.fields.field import Scalars
from qchar_sym.engine.fields.sparse import (
    Equations,
    Matrix,
    Scalar,
    Vector,
    apply,
    combination,
    diagonal,
    entries,
    mapped,
    product,
)
from qchar_sym.engine.intertwiners.operators import IsotypicBlocks
from qchar_sym.engine.intertwiners.tensor_product import TensorProduct
from qchar_sym.errors import InternalError
from qchar_sym.resources.progress import Progress
from qchar_sym.root_system.cartan import Weight


def multiplicities(product: TensorProduct) -> dict[Weight, int]:
    """Return the dimension of each weight space, the highest first."""
    found: Counter[Weight] = Counter()
    for first, left in product.left.spaces.items():
        for second, right in product.right.spaces.items():
            found[tuple(map(add, first, second))] += len(left) * len(right)
    return {w: found[w] for w in sorted(found, key=product.classical.height, reverse=True)}


def whole_matrix(
    products: tuple[TensorProduct, TensorProduct], field: Scalars, blocks: IsotypicBlocks
) -> Matrix:
    """Extend blocks with entries in `field`. The products are over the field of q alone."""
    source, engine, one = products[0], products[0].left.engine, products[0].field.one
    target = products[1].over(field)
    matrix: Matrix = {}
    held, size = 0, len(source.left.weights) * len(source.right.weights)

    def lowered(node: int, place: int) -> Vector:
        return target.act(LOWERING, node, matrix.get(place, {}))

    with Progress("whole map", " columns", size, engine.progress) as progress:
        for weight, dimension in multiplicities(source).items():
            if not target.space(weight):  # the map is 0 there
                continue
            equations = Equations(one, engine.effort.spend, lifted=field.lifted)
            images = [
                (image, partial(lowered, node, place))
                for node, place in source.above(weight)
                if (image := source.act(LOWERING, node, {place: one}))
            ]
            images.sort(key=lambda pair: max(pair[0]))
            if weight in blocks:
                ours, theirs = (dict(enumerate(each.highest_vectors(weight))) for each in products)
                theirs = mapped(field.lifted, theirs)
                images += [
                    (x, partial(apply, theirs, blocks[weight].get(j, {}))) for j, x in ours.items()
                ]
            for left, right in images:
                if len(equations.known_part) < dimension:
                    equations.add(left, right)
            if len(equations.known_part) < dimension:
                raise InternalError("a weight space of a tensor product is not spanned")
            columns = {place: column for place, column in equations.known_part.items() if column}
            held += (more := bytes_of_matrix(columns))
            engine.reserve(held, flint=4 * more)
            matrix |= columns
            progress.reach(len(matrix))
    return matrix


def commutator(
    R: Matrix, first: Sequence[Matrix], second: Sequence[Matrix], sign: int, z: Scalar
) -> list[Scalar]:
    """Return the entries of R x - x R, where x is e for the sign 1, f for -1, and K for 0.

    Each module is given by its e, f and K. Those of the second are multiplied by z, 1/z and 1.
    The equation of f is taken times z, so that z may be 0.
    """
    one, own, moved = z**0, [*first], [*second]
    own[1], moved[0] = combination([(z, first[1])]), combination([(z, second[0])])
    before, after = _coproduct(own, moved, sign, one), _coproduct(moved, own, sign, one)
    difference = combination([(one, product(R, before)), (-one, product(after, R))])
    return [value for _, _, value in entries(difference)]


def _coproduct(left: Sequence[Matrix], right: Sequence[Matrix], sign: int, one: Scalar) -> Matrix:
    """e (x) 1 + K (x) e, or f (x) 1/K + 1 (x) f, or K (x) K."""
    size = len(right[2])
    ones = diagonal([one] * len(left[2])), diagonal([one] * size)
    inverse = diagonal([one / right[2][n][n] for n in range(size)])
    terms = {
        1: [(left[0], ones[1]), (left[2], right[0])],
        -1: [(left[1], inverse), (ones[0], right[1])],
        0: [(left[2], right[2])],
    }
    return combination((one, _kronecker(A, B, size)) for A, B in terms[sign])


def _kronecker(left: Matrix, right: Matrix, size: int) -> Matrix:
    return {
        a * size + b: {i * size + j: x * y for i, x in first.items() for j, y in second.items()}
        for a, first in left.items()
        for b, second in right.items()
    }
