"""Sparse linear equations, solved by substitution.

An equation is solved for its last unknown. The equations of a tensor product are nearly triangular
in that order, so that few unknowns are ever free, and the values stay short.
"""

from collections.abc import Callable, Iterable
from operator import not_

from qchar_sym.engine.fields.sparse import Matrix, Scalar, Vector, add_multiple

ZeroTest = Callable[[Scalar], bool]


class Equations:
    """Each says that a combination of unknown vectors is a given vector.

    `is_zero` may know of relations between the variables of the field.
    """

    def __init__(self, one: Scalar, spend: Callable[[int], None], is_zero: ZeroTest = not_) -> None:
        self._minus_one, self._spend, self._is_zero = -one, spend, is_zero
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
        inverse = self._minus_one / free.pop(last)
        add_multiple(known, -inverse, right())
        for j in left.keys() & self.known_part.keys():
            add_multiple(known, left[j] * inverse, self.known_part[j])
        self._spend(len(left) * len(known))
        self._substitute(last, {j: value * inverse for j, value in free.items()}, known)
        return last

    def _substitute(self, unknown: int, free: Vector, known: Vector) -> None:
        """Record the value of an unknown, and put it into the earlier values."""
        if unknown in self._met:
            for j, earlier in self.free_part.items():
                if unknown in earlier:
                    factor = earlier.pop(unknown)
                    add_multiple(earlier, factor, free)
                    add_multiple(self.known_part[j], factor, known)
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
    """A basis of the vectors on which all rows vanish. Each has its first entry 1."""
    equations = Equations(one, spend, is_zero)
    for row in sorted(filter(None, rows), key=max):
        equations.add(row)
    basis: Matrix = {j: {j: one} for j in sorted(unknowns) if j not in equations.free_part}
    for j, value in equations.free_part.items():
        for free, entry in value.items():
            basis[free][j] = entry
    return list(basis.values())
