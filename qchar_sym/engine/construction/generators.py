"""The generators of the quantum affine algebra on a simple module, as whole matrices.

`spaces` gives Drinfeld's x^+_{i,r} and x^-_{i,r}. In a twisted type, a vertex at the place s of its
orbit enters them with the factor omega^(s r), and at a fixed node they are 0 unless d_i divides r.
The Chevalley generators of the nodes 1 to n are e_i = x^+_{i,0} and f_i = x^-_{i,0}.

The affine node comes from root vectors, as in Drinfeld's isomorphism. Start at the node j of
`Nodes.start` with low = x^-_{j,1} and high = x^+_{j,-1}. Each step (i, n, b) of `Nodes.ascent` does

    low <- (f_i low - q^b low f_i) / [n]_i,        high <- (high e_i - q^-b e_i high) / [n]_i.

At the end e_0 = low K_0 and f_0 = K_0^-1 high. In A_2n^(2) the start is twice a root, with

    low = (f_j x^-_{j,1} - q x^-_{j,1} f_j) / ((q^(1/2) + q^(-1/2)) (q + 1/q))^2,
    high = x^+_{j,-1} e_j - e_j x^+_{j,-1} / q.

The tests check the Chevalley and Serre relations on the results, in every family of types.
"""

from collections.abc import Callable
from functools import cache, cached_property
from math import factorial, prod

from qchar_sym.engine.construction.currents import exponential
from qchar_sym.engine.construction.models import QuantumModel
from qchar_sym.engine.construction.row_reduction import all_spaces
from qchar_sym.engine.construction.spaces import Arrow, Space, Vertex
from qchar_sym.engine.fields.elements import bytes_of_matrix
from qchar_sym.engine.fields.field import Field
from qchar_sym.engine.fields.sparse import (
    Matrix,
    Scalar,
    add_multiple,
    bracket,
    combination,
    diagonal,
    mapped,
    product,
)
from qchar_sym.engine.monomial import Monomial, order_key, weight
from qchar_sym.engine.passes import Engine
from qchar_sym.resources.progress import Progress
from qchar_sym.root_system.cartan import Weight

RAISING, LOWERING = 1, -1
_BYTES_PER_DEGREE = 16  # of a power of q, as a dense polynomial


class Generators:
    """Nothing is built until it is asked for. Nodes are those of `Nodes`."""

    def __init__(self, engine: Engine, field: Field, highest: Monomial, estimate: int) -> None:
        self.engine, self.field, self.highest = engine, field, highest
        self._model, self.estimate = QuantumModel(field, highest), estimate
        self.nodes = self._model.nodes
        self.chevalley: Callable[[int, int], Matrix] = cache(self._chevalley)

    @cached_property
    def starts(self) -> dict[Space, int]:
        """The number of the first basis vector of each space, the highest space first."""
        spaces = all_spaces(self.engine, self._model, self.estimate)
        spaces.sort(key=lambda space: order_key(self.engine.cartan, space.label))
        found, count = {}, 0
        for space in spaces:
            found[space], count = count, count + space.dimension
        return found

    @cached_property
    def basis(self) -> list[Monomial]:
        return [space.label for space in self.starts for _ in range(space.dimension)]

    @cached_property
    def exponents(self) -> list[Weight]:
        """For each basis vector, the power of q by which each K_i acts."""
        of_weight = cache(self.nodes.exponents_of_k)
        return [of_weight(weight(self.engine.cartan, monomial)) for monomial in self.basis]

    def k(self, node: int, power: int = 1) -> Matrix:
        return diagonal([self.field.power(power * exponents[node]) for exponents in self.exponents])

    def drinfeld(self, sign: int, node: int, r: int) -> Matrix:
        field, orbit, starts = self.field, self.field.affine.orbits[node], self.starts

        @cache
        def coefficient(x: Vertex, n: int) -> Scalar:
            binomial = prod(range(r - n + 1, r + 1)) // factorial(n)
            phase = field.omega ** (orbit.index(x[0]) * r % field.affine.order)
            return field.number(binomial) * phase * field.power(x[1] * (r - n))

        found: Matrix = {}
        if r % field.affine.power(node):
            return found
        degrees = sum(abs(x[1] * r) * arrow.upper.dimension for x, arrow in self._arrows[node])
        self.engine.reserve(flint=_BYTES_PER_DEGREE * degrees)
        for x, (upper, lower, F, E) in self._arrows[node]:
            source, target, blocks = (lower, upper, E) if sign == RAISING else (upper, lower, F)
            for n, block in enumerate(blocks):
                if factor := coefficient(x, n):
                    for column, vector in block.items():
                        image = found.setdefault(starts[source] + column, {})
                        add_multiple(image, factor, vector, starts[target])
        return self._held({column: image for column, image in found.items() if image})

    def current(self, node: int, field: Field) -> Matrix:
        """Return the Cartan current, over a field whose one further variable is u = 1/w."""
        i, (u,) = self.field.affine.orbits[node][0], field.extra

        @cache
        def linear(y: Vertex, m: int) -> Scalar:
            total, place = field.zero, field.power(y[1])
            for e, small in self._model.dilations(i, y[0]):
                alpha = field.lifted(small) * u
                total += field.number(-e) * (alpha / (field.one - alpha * place)) ** m
            return total / field.number(m)

        @cache
        def eigenvalue(part: Monomial) -> Scalar:
            constant, roots = self._model.eigenvalue(part, i)
            factors = ((field.one - field.lifted(a) * u) ** e for a, e in roots)
            return prod(factors, start=field.lifted(constant))

        found: Matrix = {}
        with Progress("current", " vectors", len(self.basis), self.engine.progress) as progress:
            for space, start in self.starts.items():
                terms = ((linear(*key), mapped(field.lifted, P)) for key, P in space.P.items())
                block = exponential(
                    combination(terms), diagonal([field.one] * space.dimension), field.number
                )
                value = eigenvalue(
                    tuple(f for f in space.label if f[0] in self.field.affine.orbits[node])
                )
                for column, vector in block.items():
                    add_multiple(found.setdefault(start + column, {}), value, vector, start)
                progress.reach(start)
        return self._held(found)

    @cached_property
    def _arrows(self) -> list[list[tuple[Vertex, Arrow]]]:
        found: list[list[tuple[Vertex, Arrow]]] = [[] for _ in self.field.affine.orbits]
        for space in self.starts:
            for x, arrow in space.below.items():
                found[self.field.affine.places[x[0]][0]].append((x, arrow))
        return found

    def _chevalley(self, sign: int, node: int) -> Matrix:
        if node < self.nodes.rank:
            return self.drinfeld(sign, node, 0)
        field, ascent = self.field, self.nodes.ascent
        vector = self._first_root_vector(-sign)
        with Progress("affine node", " roots", len(ascent), self.engine.progress) as progress:
            for done, (i, n, b) in enumerate(ascent):
                left, right = (self.chevalley(-sign, i), vector)[::sign]
                vector = self._held(bracket(left, right, field.power(sign * b)))
                if n > 1:
                    size = field.q_number(n, self.nodes.form[i][i])
                    vector = combination([(field.one / size, vector)])
                progress.reach(done)
        return product(*(vector, self.k(node, sign))[::sign])

    def _first_root_vector(self, sign: int) -> Matrix:
        """Return the `high` or the `low` that the formulas above start from."""
        field, j = self.field, self.nodes.start
        vector = self.drinfeld(sign, j, -sign)
        if not self.nodes.has_special_node:
            return vector
        if sign == RAISING:
            return bracket(vector, self.chevalley(sign, j), field.power(-1))
        size = field.q_number(2, 1) * field.q_number(2, 2)
        return combination([(size**-2, bracket(self.chevalley(sign, j), vector, field.power(1)))])

    def _held(self, matrix: Matrix) -> Matrix:
        """Return the matrix, after checking that there is room for a few like it."""
        size = bytes_of_matrix(matrix)
        self.engine.reserve(size, flint=3 * size)
        return matrix
