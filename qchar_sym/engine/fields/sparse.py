"""Sparse vectors and matrices over an exact field.

A vector is a dict without the entries 0. A matrix is a dict of its non-zero columns, so it does not
know its shape, and the zero matrix is empty. No function changes a vector that it is given, except
`add_multiple`, so matrices may share columns.

Sparse linear equations, solved by substitution.

An equation is solved for its last unknown. The equations of a tensor product are nearly triangular
in that order, so that few unknowns are ever free, and the values stay short.
"""

from collections.abc import Callable, Iterable, Iterator
from operator import not_
from typing import Any

Scalar = Any  # FLINT's `fmpq`, a `RationalFunction` or a `Quadratic`
Vector = dict[int, Scalar]
Matrix = dict[int, Vector]
ZeroTest = Callable[[Scalar], bool]


def add_multiple(total: Vector, factor: Scalar, vector: Vector, offset: int = 0) -> None:
    """Add `factor`, which is not 0, times `vector` in place, with its rows moved by `offset`."""
    for row, value in vector.items():
        place = row + offset
        if place not in total:
            total[place] = factor * value
        elif entry := total[place] + factor * value:
            total[place] = entry
        else:
            del total[place]


def apply(matrix: Matrix, vector: Vector) -> Vector:
    image: Vector = {}
    for column, value in vector.items():
        if column in matrix:
            add_multiple(image, value, matrix[column])
    return image


def scaled(factor: Scalar, vector: Vector) -> Vector:
    return {row: factor * x for row, x in vector.items()}


def dot(left: Vector, right: Vector, one: Scalar) -> Scalar:
    return sum((x * right[j] for j, x in left.items() if j in right), one - one)


def product(left: Matrix, right: Matrix) -> Matrix:
    """Return the product, in which `right` acts first."""
    found: Matrix = {}
    for column, vector in right.items():
        for middle, value in vector.items():
            if middle not in left:
                continue
            if column in found:
                add_multiple(found[column], value, left[middle])
            else:
                found[column] = {row: value * x for row, x in left[middle].items()}
    return {column: vector for column, vector in found.items() if vector}


def combination(terms: Iterable[tuple[Scalar, Matrix]]) -> Matrix:
    total: Matrix = {}
    for factor, matrix in terms:
        if factor:
            for column, vector in matrix.items():
                add_multiple(total.setdefault(column, {}), factor, vector)
    return {column: vector for column, vector in total.items() if vector}


def bracket(left: Matrix, right: Matrix, factor: Scalar) -> Matrix:
    """left right - factor * right left."""
    total, negated = product(left, right), -factor
    for column, vector in product(right, left).items():
        add_multiple(total.setdefault(column, {}), negated, vector)
    return {column: vector for column, vector in total.items() if vector}


def mapped(function: Callable[[Scalar], Scalar], matrix: Matrix) -> Matrix:
    """Return the matrix of the values of a function on the entries, without those that are 0."""
    columns = (
        (column, {row: y for row, x in vector.items() if (y := function(x))})
        for column, vector in matrix.items()
    )
    return {column: vector for column, vector in columns if vector}


def transposed(matrix: Matrix) -> Matrix:
    found: Matrix = {}
    for row, column, value in entries(matrix):
        found.setdefault(row, {})[column] = value
    return found


def diagonal(values: Iterable[Scalar]) -> Matrix:
    return {place: {place: value} for place, value in enumerate(values)}


def entries(matrix: Matrix) -> Iterator[tuple[int, int, Scalar]]:
    return ((row, column, x) for column, vector in matrix.items() for row, x in vector.items())


class Span:
    """Gaussian elimination, one vector at a time. The *basis* is the independent vectors met."""

    def __init__(self, one: Scalar) -> None:
        self._one = one
        # Each pivot: its row and value, the rest of its reduced vector, and that in the basis.
        self._pivots: list[tuple[int, Scalar, Vector, Vector]] = []
        self.operations = 0

    def __len__(self) -> int:
        return len(self._pivots)

    def coordinates(self, vector: Vector) -> Vector:
        """Return the vector in the basis, which it joins unless it lies in the span already."""
        rest: Vector = dict(vector)
        found: Vector = {}
        for row, pivot, reduced, in_basis in self._pivots:
            if row in rest:
                factor = rest.pop(row) / pivot
                add_multiple(rest, -factor, reduced)
                add_multiple(found, factor, in_basis)
                self.operations += len(reduced) + len(in_basis)
        if not rest:
            return found
        new, row = len(self._pivots), min(rest)
        in_basis = {place: -value for place, value in found.items()} | {new: self._one}
        self._pivots.append((row, rest.pop(row), rest, in_basis))
        return {new: self._one}


def solved(left: Matrix, right: Matrix, one: Scalar) -> Matrix:
    """Return the X with left X = right, for an invertible `left`."""
    span = Span(one)
    for column in sorted(left):
        span.coordinates(left[column])
    return {column: span.coordinates(vector) for column, vector in right.items()}


def inverse(matrix: Matrix, one: Scalar) -> Matrix:
    return solved(matrix, diagonal([one] * len(matrix)), one)


class Equations:
    """Each says that a combination of unknown vectors is a given vector.

    `is_zero` may know of relations between the variables of the field. The given vectors may lie
    over a larger field, into which `lifted` takes a coefficient.
    """

    def __init__(
        self,
        one: Scalar,
        spend: Callable[[int], None],
        is_zero: ZeroTest = not_,
        lifted: Callable[[Scalar], Scalar] = lambda x: x,
    ) -> None:
        self._minus_one, self._spend, self._is_zero, self._lifted = -one, spend, is_zero, lifted
        # Each unknown that is solved for is a combination of free unknowns, plus a known vector.
        self.free_part: dict[int, Vector] = {}
        self.known_part: dict[int, Vector] = {}
        self._met: set[int] = set()  # the free unknowns in those combinations

    def add(self, left: Vector, right: Callable[[], Vector] = dict) -> int | None:
        """Take in an equation, and return the unknown that it is solved for.

        If `left` follows from the earlier equations, `right` is not called, and None is returned.
        """
        free = {j: value for j, value in left.items() if j not in self.free_part}
        for j in left.keys() - free.keys():
            add_multiple(free, left[j], self.free_part[j])
        self._spend(5 + len(left) * (1 + len(free)))
        while free and self._is_zero(free[max(free)]):
            del free[max(free)]
        if not free:
            return None
        last, known = max(free), Vector()
        factor = self._minus_one / free.pop(last)
        add_multiple(known, self._lifted(-factor), right())
        for j in left.keys() & self.known_part.keys():
            add_multiple(known, self._lifted(left[j] * factor), self.known_part[j])
        self._spend(len(left) * len(known))
        self._substitute(last, {j: value * factor for j, value in free.items()}, known)
        return last

    def _substitute(self, unknown: int, free: Vector, known: Vector) -> None:
        """Record the value of an unknown, and put it into the earlier values."""
        if unknown in self._met:
            for j, earlier in self.free_part.items():
                if unknown in earlier:
                    factor = earlier.pop(unknown)
                    add_multiple(earlier, factor, free)
                    add_multiple(self.known_part[j], self._lifted(factor), known)
                    self._spend(len(free) + len(known))
        self._met.update(free)
        self.free_part[unknown], self.known_part[unknown] = free, known


def kernel(
    rows: Iterable[Vector],
    unknowns: Iterable[int],
    one: Scalar,
    spend: Callable[[int], None],
    is_zero: ZeroTest = not_,
) -> list[Vector]:
    """Return a basis of the vectors on which all rows vanish. Each has its first entry 1."""
    equations = Equations(one, spend, is_zero)
    for row in sorted(filter(None, rows), key=max):
        equations.add(row)
    basis: Matrix = {j: {j: one} for j in sorted(unknowns) if j not in equations.free_part}
    for j, value in equations.free_part.items():
        for free, entry in value.items():
            basis[free][j] = entry
    return list(basis.values())
