"""The test by signs, which shows that a product of two simple modules is not simple.

If M (x) N is simple, its g-vector is g(M) + g(N) in every seed. The rule for g-vectors at a vertex
k is linear on each side of g_k = 0, and differs between the two sides. So g_k(M) and g_k(N) never
have opposite signs, at any mutable vertex of any seed. This is a deduction, since it needs the rule
for the g-vectors of all simple modules. Equal signs prove nothing.

A mutation changes g on a set of vertices by B and g on that set alone, so any part of a seed will
do. The seeds that are tried lie on short random walks.

Suppose that only the sum g is known. Then g(M) follows the linear rules that g does, and is 0
wherever g is. Those linear equations leave few ways to split g, and only these are tested.

In type A1, the modules of Y(1, 0) and Y(1, 2) have opposite signs:

>>> have_opposite_signs(QuantumAffineAlgebra("A1")._ring, ((0, 0, 1),), ((0, 2, 1),))
True
"""

from collections.abc import Iterable, Iterator
from itertools import product
from math import gcd
from operator import mul
from random import Random

from flint import fmpz_mat, fmpz_poly

from qchar_sym.engine.cluster.mutation import Mutation, mutate_g, walk
from qchar_sym.engine.cluster.window import Exponents
from qchar_sym.engine.monomial import Monomial
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.smallest.seed import Columns, smallest_seed
from qchar_sym.resources.effort import Effort

_WALKS = 40
_LENGTH = 3  # of a walk, for each vertex
_LARGEST_ENTRY = 10**4  # of B. Along a walk, they can grow doubly exponentially


def have_opposite_signs(ring: Ring, left: Monomial, right: Monomial) -> bool:
    """Look for opposite signs on the way to the smallest seed of two blocks, and near it."""
    seed = smallest_seed(ring, left, right)
    if _meet_opposite_signs(seed.window.g_vector(left), seed.window.g_vector(right), seed.path):
        return True
    g, h = (module.g for module in seed.modules)
    walks = _walks(ring.engine.effort, seed.columns)
    return any(_meet_opposite_signs(g, h, path) for path in walks)


def passing_splits(effort: Effort, columns: Columns, g: Exponents) -> Iterator[Exponents]:
    """Yield one part of each split of g, into two vectors that are not 0, which passes the test."""
    walks = []
    equations: list[list[int]] = []
    for path in _walks(effort, columns):
        walks.append(path)
        equations += _equations(g, path)
        if gcd(*g.values()) == 1 and fmpz_mat(equations).rank() == len(g) - 1:
            return  # only multiples of g solve them
    for part in _solutions(effort, g, equations):
        rest = {k: n - part.get(k, 0) for k, n in g.items() if n != part.get(k)}
        if part and sorted(part.items()) <= sorted(rest.items()):
            effort.spend(sum(map(len, walks)) // 10)
            if not any(_meet_opposite_signs(part, rest, path) for path in walks):
                yield part


def _meet_opposite_signs(g: Exponents, h: Exponents, path: Iterable[Mutation]) -> bool:
    """Return whether two g-vectors have opposite signs at one of these mutations."""
    g, h = g.copy(), h.copy()
    for k, column in path:
        if g.get(k, 0) * h.get(k, 0) < 0:
            return True
        mutate_g(g, k, column)
        mutate_g(h, k, column)
    return False


def _equations(g: Exponents, path: Iterable[Mutation]) -> Iterator[list[int]]:
    """The linear forms in the entries of a part that vanish, since g does somewhere on a walk."""
    # The coefficients of a polynomial serve as those of a form.
    size, forms = len(g), {k: fmpz_poly([0] * place + [1]) for place, k in enumerate(g)}
    g = g.copy()
    for k, column in path:
        if value := g.get(k):
            for j, b in column.items():
                if b * value > 0:
                    forms[j] = forms.get(j, 0) + abs(b) * forms[k]
            forms[k] = -forms[k]
            mutate_g(g, k, column)
            for form in filter(None, [forms.pop(j) for j in forms.keys() - g.keys()]):
                yield [int(form[place]) for place in range(size)]


def _solutions(effort: Effort, g: Exponents, equations: list[list[int]]) -> Iterator[Exponents]:
    """Yield the integer vectors between 0 and g that solve the equations."""
    reduced, denominator, rank = fmpz_mat([*equations, [0] * len(g)]).rref()
    rows = [list(map(int, row)) for row in reduced.tolist()[:rank]]
    pivots = {next(place for place, x in enumerate(row) if x): row for row in rows}
    ranges = [range(min(n, 0), max(n, 0) + 1) for n in g.values()]
    for free in product(*([0] if place in pivots else r for place, r in enumerate(ranges))):
        effort.spend(5 + rank * len(g) // 5)
        entries, is_whole = list(free), True
        for place, row in pivots.items():
            entries[place], remainder = divmod(-sum(map(mul, row, free)), int(denominator))
            is_whole = is_whole and not remainder and entries[place] in ranges[place]
        if is_whole:
            yield {k: n for k, n in zip(g, entries, strict=True) if n}


def _walks(effort: Effort, columns: Columns) -> Iterator[list[Mutation]]:
    """Walks among the vertices of `columns`, the same on every machine. Each vertex starts one."""
    draw, vertices = Random(0).getrandbits, list(columns)
    inner = {k: {j: b for j, b in column.items() if j in columns} for k, column in columns.items()}
    for number in range(max(_WALKS, len(vertices)) if vertices else 0):
        later = [vertices[draw(30) % len(vertices)] for _ in range(_LENGTH * len(vertices))]
        path = []
        for k, column in walk(inner.__getitem__, [vertices[number % len(vertices)], *later]):
            effort.spend(10 + len(column) ** 2 // 2)
            if max(map(abs, column.values()), default=0) > _LARGEST_ENTRY:
                break
            path.append((k, column))
        yield path
