"""Helpers for the tests that need NumPy, which `support` must do without."""

import math
from functools import cache

import numpy
import sympy


def floats(matrix, **values):
    """A complex array by SymPy, with exact values for the symbols of these names."""
    found = numpy.zeros(matrix.shape, dtype=complex)
    point = {sympy.Symbol(name): sympy.sympify(value) for name, value in values.items()}
    for place, entry in matrix.todok().items():
        found[place] = complex(entry.xreplace(point).evalf(30))
    return found


def swap(first, second):
    """The exchange of the factors of a product of spaces with these dimensions."""
    size = first * second
    return numpy.eye(size).reshape(first, second, size).transpose(1, 0, 2).reshape(size, size)


def assert_unitarity_and_yang_baxter(modules, R, unitarity=True):
    """R(i, j) is the array that takes the module i past the module j."""
    R, sizes = cache(R), [V.dimension() for V in modules]
    if unitarity:
        assert abs(R(1, 0) @ R(0, 1) - numpy.eye(sizes[0] * sizes[1])).max() < 1e-7

    def braided(places):
        order, total = [0, 1, 2], numpy.eye(math.prod(sizes))
        for place in places:
            i, j = order[place : place + 2]
            one = numpy.eye(sizes[order[0 if place else 2]])
            total = (numpy.kron(one, R(i, j)) if place else numpy.kron(R(i, j), one)) @ total
            order[place : place + 2] = j, i
        return total

    left, right = braided([0, 1, 0]), braided([1, 0, 1])
    assert abs(left - right).max() < 1e-9 * abs(left).max()
