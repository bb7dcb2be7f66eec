"""A Kirillov-Reshetikhin module in an orthogonal basis.

Let the spectral parameters of the module have the geometric mean a, and put E = s e_0 / a and
F = a f_0 / s. Here s is 1, but in A_2n^(2) it is (q^(1/2) + q^(-1/2)) (q + 1/q). The module has one
symmetric bilinear form in which the top vector has the norm 1, and

    e_i is adjoint to q_i K_i f_i  for i >= 1,        E is adjoint to q_0 K_0 F.

A vector x is kept with its covector (x, -). That of g x is that of x times the adjoint of g, so the
process of Gram and Schmidt needs no matrix of the form. It applies the first of f_1, ..., f_n, E
that leads to a new vector, and raises that vector by the e_i of the nodes before, as far as they
go. So the basis is adapted to the subalgebras of the nodes 1 to k, like that of Gelfand and
Tsetlin, which keeps its entries short.

The norms lie in the field, and only their square roots do not. So the matrices stay in the
orthogonal basis, and `norms` says how to scale them. Nothing is taken on trust: each matrix is
checked against its adjoint.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, cached_property
from heapq import heappop, heappush
from typing import NamedTuple

from qchar_sym.engine.construction.generators import LOWERING, RAISING, Generators
from qchar_sym.engine.construction.spaces import Space
from qchar_sym.engine.fields.elements import bytes_of_matrix
from qchar_sym.engine.fields.field import Field
from qchar_sym.engine.fields.sparse import (
    Matrix,
    Scalar,
    Vector,
    add_multiple,
    apply,
    combination,
    diagonal,
    dot,
    mapped,
    product,
    transposed,
)
from qchar_sym.engine.monomial import highest_position, is_kr, lowest_position
from qchar_sym.errors import InternalError
from qchar_sym.resources.progress import Progress
from qchar_sym.root_system.cartan import Weight


class _Member(NamedTuple):
    vector: Vector
    covector: Vector
    norm: Scalar


class _GramSchmidt:
    """Each new vector takes the first free place of its weight in the basis of `plain`."""

    def __init__(self, plain: Generators) -> None:
        self._plain, self._one = plain, plain.field.one
        self._with_adjoint = cache(self._find_with_adjoint)
        self._places: dict[Weight, list[int]] = defaultdict(list)
        self._found = {0: _Member({0: self._one}, {0: self._one}, self._one)}

    def members(self) -> list[_Member]:
        plain, rank, size = self._plain, self._plain.nodes.rank, len(self._plain.basis)
        for place, weight in enumerate(plain.exponents):
            self._places[weight].append(place)
        waiting, held = [(node, 0) for node in range(rank + 1)], 0
        with Progress("orthogonal basis", " vectors", size, plain.engine.progress) as progress:
            while len(self._found) < size:
                node, source = waiting[0]
                sign = RAISING if node == rank else LOWERING
                if (new := self._new_part(sign, node, self._found[source])) is None:
                    heappop(waiting)
                    continue
                while higher := next(self._raised(new, node), None):
                    new = higher
                place = next(j for j in self._space_of(new.vector) if j not in self._found)
                self._found[place] = new
                for node in range(rank + 1):
                    heappush(waiting, (node, place))
                plain.engine.reserve(held := held + 2 * bytes_of_matrix({0: new.vector}))
                progress.reach(len(self._found))
        return [self._found[place] for place in range(size)]

    def _raised(self, member: _Member, nodes: int) -> Iterator[_Member]:
        return filter(None, (self._new_part(RAISING, i, member) for i in range(nodes)))

    def _new_part(self, sign: int, node: int, member: _Member) -> _Member | None:
        """Return the part of an image that is orthogonal to all vectors so far."""
        generator, adjoint = self._with_adjoint(sign, node)
        x = apply(generator, member.vector)
        if not x or (space := self._space_of(x))[-1] in self._found:
            return None
        form = apply(adjoint, member.covector)
        for other in filter(None, map(self._found.get, space)):
            if overlap := dot(other.covector, x, self._one):
                add_multiple(x, -overlap / other.norm, other.vector)
                add_multiple(form, -overlap / other.norm, other.covector)
        return _Member(x, form, dot(form, x, self._one)) if x else None

    def _space_of(self, vector: Vector) -> list[int]:
        return self._places[self._plain.exponents[next(iter(vector))]]

    def _find_with_adjoint(self, sign: int, node: int) -> tuple[Matrix, Matrix]:
        """Return e_i, f_i or E, and the transpose of its adjoint."""
        plain, unit = self._plain, _unit(self._plain, node)
        q_i = plain.field.half_power(plain.nodes.form[node][node])
        adjoint = product(*(plain.k(node, sign), plain.chevalley(-sign, node))[::sign])
        return (
            combination([(unit**sign, plain.chevalley(sign, node))]),
            transposed(combination([((q_i / unit) ** sign, adjoint)])),
        )


def _unit(module: Generators, node: int) -> Scalar:
    """Return the s / a above at the affine node, and 1 at the others."""
    field, highest = module.field, module.highest
    if node < module.nodes.rank or not highest:
        return field.one
    mean = field.half_power(lowest_position(highest) + highest_position(highest))
    mean *= field.omega ** field.affine.places[highest[0][0]][1]
    is_special = module.nodes.has_special_node
    return (field.q_number(2, 1) * field.q_number(2, 2) if is_special else field.one) / mean


def is_plain_kr(module: Generators) -> bool:
    return is_kr(module.engine.cartan, module.highest) and not isinstance(module, Orthogonal)


class Orthogonal(Generators):
    """The generators in an orthogonal basis. In `plain`, q is a variable, which fixes the signs.

    The monomials in `basis` are those of `plain`, and here they tell only the weights.
    """

    def __init__(self, plain: Generators, field: Field) -> None:
        super().__init__(plain.engine, field, plain.highest, plain.estimate)
        self.plain, self._checked = plain, cache(self._e_and_f)

    @cached_property
    def starts(self) -> dict[Space, int]:
        return self.plain.starts

    @cached_property
    def norms(self) -> list[Scalar]:
        """The (x, x) of each basis vector, with q a variable."""
        return [member.norm for member in self._members]

    @cached_property
    def vectors(self) -> Matrix:
        """The basis, in that of `plain`."""
        return {place: member.vector for place, member in enumerate(self._members)}

    def drinfeld(self, sign: int, node: int, r: int) -> Matrix:
        return mapped(self.field.at_q, self._conjugated(self.plain.drinfeld(sign, node, r)))

    def current(self, node: int, field: Field) -> Matrix:
        generic = self.plain.field.with_variables(1)
        return mapped(field.at_q, self._conjugated(self.plain.current(node, generic), generic))

    def _chevalley(self, sign: int, node: int) -> Matrix:
        return mapped(self.field.at_q, self._checked(node)[sign])

    def _e_and_f(self, node: int) -> dict[int, Matrix]:
        plain, norms = self.plain, diagonal(self.norms)
        e, f = (self._conjugated(plain.chevalley(sign, node)) for sign in (RAISING, LOWERING))
        factor = plain.field.half_power(self.nodes.form[node][node]) / _unit(plain, node) ** 2
        adjoint = combination([(factor, product(plain.k(node), f))])
        if transposed(product(norms, e)) != product(norms, adjoint):
            raise InternalError("a Kirillov-Reshetikhin module has no invariant form")
        return {RAISING: e, LOWERING: f}

    def _conjugated(self, matrix: Matrix, field: Field | None = None) -> Matrix:
        lifted = field.lifted if field else lambda x: x
        return self._held(
            product(mapped(lifted, self._inverse), product(matrix, mapped(lifted, self.vectors)))
        )

    @cached_property
    def _inverse(self) -> Matrix:
        rows = ({j: x / norm for j, x in form.items()} for _, form, norm in self._members)
        return transposed(dict(enumerate(rows)))

    @cached_property
    def _members(self) -> list[_Member]:
        return _GramSchmidt(self.plain).members()
