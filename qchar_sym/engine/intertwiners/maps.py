"""All maps from one module M to another N, each of which is a tensor product of simple modules.

A map X that commutes with U_q(g) has a block X_lambda for each weight of which both modules have
highest vectors. It commutes with e_0 exactly if

    X_mu A(M) = A(N) X_lambda

for each operator A of `operators` that leads from a weight lambda to a weight mu. These are linear
equations for the entries of the blocks, and their solutions are the maps. The generator f_0 asks
nothing more: for the U_q(sl_2) of the node 0, X is a highest vector of weight 0 among the linear
maps, so it spans a trivial module.

A simple module L occurs dim Hom(M, L) times in the head of M, and dim Hom(L, M) times in its socle.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from operator import not_

from qchar_sym.engine.construction.generators import Generators
from qchar_sym.engine.fields.elements import bytes_of_matrix
from qchar_sym.engine.fields.field import Field
from qchar_sym.engine.fields.sparse import (
    Matrix,
    Scalar,
    Vector,
    ZeroTest,
    add_multiple,
    combination,
    kernel,
    mapped,
)
from qchar_sym.engine.intertwiners.operators import IsotypicBlocks, Operators, PieceOperators, Words
from qchar_sym.engine.intertwiners.tensor_product import TensorFactor, TensorProduct
from qchar_sym.engine.intertwiners.whole import whole_matrix
from qchar_sym.engine.monomial import ONE
from qchar_sym.resources.progress import Progress
from qchar_sym.root_system.cartan import Weight

Unknown = tuple[Weight, int, int]  # a block, and a column and a row in it


class Tensor:
    """A product of pieces, whose parameters have these multipliers in `field`."""

    def __init__(
        self, pieces: Sequence[Generators], field: Field, multipliers: Sequence[Scalar]
    ) -> None:
        if len(pieces) == 1:  # a `TensorProduct` needs two factors
            pieces = [*pieces, Generators(pieces[0].engine, pieces[0].field, ONE, 1)]
            multipliers = [*multipliers, field.one]
        self.field, halves = field, (pieces[: len(pieces) // 2], pieces[len(pieces) // 2 :])
        self.over_q = TensorProduct(*map(TensorFactor, halves))
        self.operators = Operators(PieceOperators(self.over_q, field), multipliers)

    @property
    def dimension(self) -> int:
        return len(self.over_q.left.weights) * len(self.over_q.right.weights)


def blocks_of_maps(
    source: Tensor, target: Tensor, is_zero: ZeroTest = not_
) -> list[IsotypicBlocks]:
    """Return the blocks of each map of a basis.

    `is_zero` is for a field whose variables stand for related values, such as sqrt(2) and sqrt(3).
    """
    ours, theirs, field = source.over_q.sizes, target.over_q.sizes, source.field
    unknowns = [
        (weight, column, row)
        for weight, size in ours.items()
        for column, row in product(range(size), range(theirs.get(weight, 0)))
    ]
    rows = _equations(source, target, {unknown: n for n, unknown in enumerate(unknowns)})
    spend, found = source.over_q.left.engine.effort.spend, []
    for solution in kernel(rows, range(len(unknowns)), field.one, spend, is_zero):
        blocks: IsotypicBlocks = {weight: {} for weight in ours}
        for number, value in solution.items():
            weight, column, row = unknowns[number]
            blocks[weight].setdefault(column, {})[row] = value
        found.append(blocks)
    return found


def whole_maps(source: Tensor, target: Tensor, is_zero: ZeroTest) -> Iterator[Matrix]:
    """Yield the matrices of that basis, each scaled so that its first entry is 1.

    `is_zero` must raise an error at a pole, since the highest vectors would be no basis there.
    """
    for module in (source.over_q, target.over_q):
        for vector in (x for weight in module.sizes for x in module.highest_vectors(weight)):
            for entry in vector.values():
                is_zero(source.field.lifted(entry))
    for blocks in blocks_of_maps(source, target, is_zero):
        whole = whole_matrix((source.over_q, target.over_q), source.field, blocks)
        matrix = mapped(lambda x: None if is_zero(x) else x, whole)
        first = matrix[min(matrix)]
        yield combination([(first[min(first)] ** -1, matrix)])


def _equations(source: Tensor, target: Tensor, number: dict[Unknown, int]) -> Iterator[Vector]:
    """Yield each entry of X_mu A(M) - A(N) X_lambda, as a linear form in the unknowns."""
    ours, theirs, one = source.over_q.sizes, target.over_q.sizes, source.field.one
    engine, words = source.over_q.left.engine, Words(source.over_q.left.nodes)
    pairs = [(start, end) for start, end in product(ours, theirs) if start in theirs or end in ours]
    held = 0
    with Progress("maps", " pairs of weights", len(pairs), engine.progress) as progress:
        for done, (start, end) in enumerate(pairs):
            for word, column in product(words.between(start, end), range(ours[start])):
                rows: Matrix = {}
                if end in ours:
                    image = source.operators.image(start, {column: one}, word, end)
                    for row in range(theirs[end]):
                        rows[row] = {number[end, j, row]: x for j, x in image.items()}
                for j in range(theirs.get(start, 0)):
                    for row, x in target.operators.image(start, {j: one}, word, end).items():
                        add_multiple(rows.setdefault(row, {}), -x, {number[start, column, j]: one})
                held += bytes_of_matrix(rows)
                engine.reserve(
                    source.operators.terms.bytes + target.operators.terms.bytes, flint=4 * held
                )
                yield from rows.values()
            progress.reach(done)
