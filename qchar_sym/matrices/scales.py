"""The square roots that make an orthogonal basis orthonormal.

The *scale* of a vector is a square root of its norm: the product of the principal roots of the
irreducible factors in q. So a factor (q - 1)^2 gives q - 1, and the basis is smooth at q = 1.
"""

from collections.abc import Sequence
from functools import cache
from operator import mul

import sympy

from qchar_sym.engine.construction.coproduct import on_product
from qchar_sym.engine.construction.generators import Generators
from qchar_sym.engine.construction.orthogonal import Orthogonal
from qchar_sym.matrices.scalars import Writer
from qchar_sym.matrices.values import matrix_of
from qchar_sym.workarounds.evaluation import evaluated

Scales = list[sympy.Expr] | None  # None where all are 1


@evaluated
def scales_of(pieces: Sequence[Generators], q: sympy.Expr) -> Scales:
    """Return the scale of each basis vector of a product, at a symbol or a value for q."""
    found = []
    for piece in pieces:
        if not isinstance(piece, Orthogonal):
            return None
        found.append(list(map(Writer(piece.plain.field, q).root, piece.norms)))
    return on_product(found, mul)


@evaluated
def rescaled(
    matrix: sympy.SparseMatrix, rows: Scales, columns: Scales, power: int = 1
) -> sympy.SparseMatrix:
    """Return a map in the orthonormal bases, or with the power -1 in the orthogonal ones again."""
    if rows is None and columns is None:
        return matrix
    above, below = rows or [sympy.S.One] * matrix.rows, columns or [sympy.S.One] * matrix.cols
    ratio = cache(lambda x, y: (x / y) if power > 0 else (y / x))
    found = {(i, j): x * ratio(above[i], below[j]) for (i, j), x in matrix.todok().items()}
    return matrix_of(matrix.shape, found)
