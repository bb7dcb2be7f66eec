"""Matrices of floats, as the arrays of NumPy and of SciPy."""

from typing import Any

from qchar_sym.errors import QCharError, TooLargeError, require
from qchar_sym.numeric.balls import Numbers

FORMATS = "sympy", "numpy", "scipy.sparse"

_BYTES_PER_FLOAT = 16


def check_dense(rows: int, budget: int) -> None:
    if _BYTES_PER_FLOAT * rows**2 > budget:
        raise TooLargeError(
            f"a dense array with {rows:,} rows has {rows**2:,} entries, and does not fit into the "
            f"memory budget of {budget:,} bytes; take format='scipy.sparse'"
        )


def check_finite(values: Any) -> None:
    if not require("numpy", "numeric").isfinite(values).all():
        raise QCharError("an entry is too large for a float; take format='sympy'")


def as_array(size: int, numbers: Numbers, format: str) -> Any:
    """Return a square array, which is real if all entries are."""
    numpy = require("numpy", "numeric")
    values, places = numpy.array([*numbers.values()]), tuple(zip(*numbers, strict=True))
    check_finite(values)
    values = values if values.imag.any() else values.real
    if format == "scipy.sparse":
        sparse = require(format, "numeric")
        return with_short_indices(sparse.csr_array((values, places), shape=(size, size)))
    array = numpy.zeros((size, size), dtype=values.dtype)
    array[places] = values
    return array


def with_short_indices(matrix: Any) -> Any:
    """SciPy's solvers take only indices of 32 bits, and in version 1.11 they do not convert."""
    if max(matrix.nnz, *matrix.shape) < 2**31:
        matrix.indices = matrix.indices.astype("int32", copy=False)
        matrix.indptr = matrix.indptr.astype("int32", copy=False)
    return matrix
