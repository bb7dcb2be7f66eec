"""Mutation of seeds, and of the g-vectors and f-vectors of modules in them.

A *seed* has a variable z_j at each vertex j, and a column B[k] of the exchange matrix for each
mutable vertex k. Vectors are dicts without the entries 0. Put y_k = z^B[k], the *y-hat* of Fomin
and Zelevinsky (arXiv:math/0602259). In every seed, the class of a simple module is

    z^g F(y),

where the polynomial F has the constant term 1, and one term y^f that all the others divide. Then
g is its *g-vector* and f its *f-vector*. The module is a monomial in the z exactly if f = 0.

Mutation at k, with b = B[k] and [x] = max(x, 0), is as follows.

    variable    z_k z_k' = prod z_j^[b_j] + prod z_j^[-b_j]
    g-vector    g_k' = -g_k, and g_j' = g_j + |g_k| b_j wherever b_j has the sign of g_k
    matrix      B'[k] = -b, and every other column changes as a g-vector does
    f-vector    f_k + f_k' = max(N + g_k, P) + [-g_k], and no other entry changes,
                where P = sum [b_j] f_j and N = sum [-b_j] f_j

The first three are Fomin and Zelevinsky's rules. That the g-vectors of all simple modules obey the
second is part of their being a common triangular basis (Qin, arXiv:2407.02480). The last follows
from it: the exponent g + B f of the term y^f obeys the same rule with -B in place of B, and its
entry at k is g_k + N - P.

One side of an exchange relation has the other's highest monomial times some A^-1. The highest
monomial of z_k' is that of the higher side, divided by that of z_k.

In the example of `window`, one mutation brings f to 0, and the new variable is the module itself:

>>> from qchar_sym.root_system.cartan import of_type
>>> cartan, m, k = of_type("A", 2), ((0, 0, 1), (1, 3, 1)), (0, 2)
>>> window = Window.around(cartan, m)
>>> g, column, variables = window.g_vector(m), window.column(k), Variables(cartan, [window])
>>> mutated_f({k: 1}, g, k, column)
0
>>> mutate_g(g, k, column)
>>> variables.mutate(k, column)
>>> g, variables[k] == m
({(0, 2): 1}, True)
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from qchar_sym.engine.cluster.window import Exponents, Vertex, Window
from qchar_sym.engine.monomial import Monomial, collect, divide, height
from qchar_sym.errors import InternalError
from qchar_sym.root_system.cartan import Cartan

Key = TypeVar("Key", bound=Hashable)
Mutation = tuple[Vertex, Exponents]  # a mutation, with the column at its vertex just before


def mutate_g(g: dict[Key, int], k: Key, column: Mapping[Key, int]) -> None:
    """Mutate a g-vector, or another column of the exchange matrix, in place."""
    if value := g.get(k):
        g[k], size = -value, abs(value)
        for j, b in column.items():
            if b * value > 0:
                if total := g.get(j, 0) + size * b:
                    g[j] = total
                else:
                    del g[j]


def mutated_f(f: Mapping[Key, int], g: Mapping[Key, int], k: Key, column: Mapping[Key, int]) -> int:
    """Return the new entry of an f-vector at k; no other entry changes."""
    positive = negative = 0  # P and N
    for j, b in column.items():
        if b > 0:
            positive += b * f.get(j, 0)
        else:
            negative -= b * f.get(j, 0)
    value = g.get(k, 0)
    return max(negative + value, positive) + max(-value, 0) - f.get(k, 0)


def mutate_matrix(columns: dict[Key, dict[Key, int]], k: Key) -> None:
    """Replace the columns that change; a copy of `columns` made before stays as it was."""
    column = columns[k]
    for j in column:
        if j in columns:
            columns[j] = changed = columns[j].copy()
            mutate_g(changed, k, column)
    columns[k] = {j: -b for j, b in column.items()}


def components(columns: Mapping[Key, Mapping[Key, int]]) -> Iterator[list[Key]]:
    left = dict.fromkeys(columns, True)
    while left:
        members = [left.popitem()[0]]
        for k in members:
            members += [j for j in columns[k] if left.pop(j, False)]
        yield members


def walk(
    first: Callable[[Vertex], Exponents],
    mutations: Sequence[Vertex],
    columns: dict[Vertex, Exponents] | None = None,
) -> Iterator[Mutation]:
    """Yield each mutation with its column, from a seed with the columns `first`.

    `columns` holds any others to carry along, and is updated.
    """
    columns = {} if columns is None else columns
    for vertex in set(mutations) - columns.keys():
        columns[vertex] = first(vertex)
    for vertex in mutations:
        yield vertex, columns[vertex]
        mutate_matrix(columns, vertex)


class Degrees(NamedTuple):
    """The g-vector and the f-vector of a simple module in one seed."""

    g: Exponents
    f: Exponents

    def after(self, path: Iterable[Mutation]) -> "Degrees":
        """Carry both vectors along some mutations."""
        g, f = self.g.copy(), self.f.copy()
        for k, column in path:
            f[k] = mutated_f(f, g, k, column)
            mutate_g(g, k, column)
        if min(f.values(), default=0) < 0:
            raise InternalError("an f-vector has a negative entry")
        return Degrees(g, {k: n for k, n in f.items() if n})


def g_before(g: Exponents, path: Sequence[Mutation]) -> Exponents:
    """Return the g-vector in the seed where some mutations start, from that where they end."""
    g = g.copy()
    for k, column in reversed(path):
        if k in g:
            mutate_g(g, k, negated(column))
    return g


class Exchange(NamedTuple):
    """old * new = product of `higher` + product of `lower`, both as {vertex: power}."""

    higher: Exponents
    lower: Exponents


class Variables(dict[Vertex, Monomial]):
    """The highest monomial at each vertex of some windows, built only when it is needed."""

    def __init__(self, cartan: Cartan, windows: Sequence[Window]) -> None:
        self.cartan = cartan
        self.windows = windows

    def __missing__(self, vertex: Vertex) -> Monomial:
        window = next(window for window in self.windows if window.holds(vertex))
        variable = self[vertex] = window.variable(vertex)
        return variable

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "window" in state:  # a seed of version 0.2 had exactly one
            state = {"cartan": state["window"].cartan, "windows": [state["window"]]}
        vars(self).update(state)

    def product(self, powers: Exponents) -> Monomial:
        return collect([(i, k, e * n) for v, n in powers.items() for i, k, e in self[v]])

    def exchange(self, column: Exponents) -> Exchange:
        """The two sides of the exchange relation of a column, told apart by their weights."""
        positive, negative = sides(column)
        rise = sum(b * height(self.cartan, self[j]) for j, b in column.items())
        return Exchange(positive, negative) if rise > 0 else Exchange(negative, positive)

    def mutate(self, vertex: Vertex, column: Exponents) -> None:
        self[vertex] = divide(self.product(self.exchange(column).higher), self[vertex])


def sides(column: Exponents) -> tuple[Exponents, Exponents]:
    """Return the powers in the two products of an exchange relation."""
    return {j: b for j, b in column.items() if b > 0}, {j: -b for j, b in column.items() if b < 0}


def negated(vector: Exponents) -> Exponents:
    return {j: -n for j, n in vector.items()}


def sum_of(*vectors: Exponents) -> Exponents:
    total: Exponents = {}
    for vector in vectors:
        for j, n in vector.items():
            total[j] = total.get(j, 0) + n
    return {j: n for j, n in total.items() if n}


def exponents(columns: Mapping[Vertex, Exponents], v: Exponents) -> Exponents:
    """B v, which is the exponent of the z in y^v."""
    return sum_of(*({j: n * b for j, b in columns[k].items()} for k, n in v.items() if n))
