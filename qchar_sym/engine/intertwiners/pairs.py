"""Two simple modules, with both of their tensor products."""

from collections.abc import Sequence

from qchar_sym.engine.construction.generators import Generators
from qchar_sym.engine.fields.field import Field
from qchar_sym.engine.fields.sparse import Matrix, Scalar
from qchar_sym.engine.intertwiners.blocks import BlockEquations
from qchar_sym.engine.intertwiners.operators import Blocks
from qchar_sym.engine.intertwiners.products import Factor, Product
from qchar_sym.engine.intertwiners.whole import whole_matrix


class Pair:
    """Each module is given by its pieces, and equal pieces are one object."""

    def __init__(self, left: Sequence[Generators], right: Sequence[Generators]) -> None:
        self._pieces = left, right
        self.is_square = list(left) == list(right)  # up to the multipliers
        self.source, self.target = self._products(None)

    def blocks(self, field: Field, left: Sequence[Scalar], right: Sequence[Scalar]) -> Blocks:
        """The blocks of the R-matrix, for these multipliers of the pieces."""
        return BlockEquations((self.source, self.target), field, (left, right)).solve()

    def matrix(self, field: Field, blocks: Blocks) -> Matrix:
        """The whole map that has these blocks."""
        return whole_matrix((self.source, self.target), self._products(field), blocks)

    def _products(self, field: Field | None) -> tuple[Product, Product]:
        """V (x) W and W (x) V."""
        left = Factor(self._pieces[0], field)
        if self.is_square:
            return (square := Product(left, left)), square
        right = Factor(self._pieces[1], field)
        return Product(left, right), Product(right, left)
