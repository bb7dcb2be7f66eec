"""A product of simple modules that may be infinite: in category O, or of a quantum affinization.

Let g be the exponents of the Psi in the highest monomial. They are the orders of the zeros of its
Cartan currents. *Parts* of g that no A joins have independent series, which multiply. A module of
category O is finite exactly if g is a product of Y and Psi, without inverses (Hernandez,
arXiv:2010.06996). One of an affinization is finite exactly if its nodes are of finite type.

In a sum, the depth counts from the highest top. In category O, the weights say which that is. In an
affinization they do not, so two tops are compared only if their ratio is a product of the A.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self, cast

from flint import fmpz_poly

from qchar_sym.engine.fields.elements import RationalFunction
from qchar_sym.engine.fields.sparse import Vector, add_multiple, entries, solved
from qchar_sym.engine.monomial import (
    Monomial,
    at_origin,
    by_class,
    collect,
    degree,
    depth,
    divide,
    height,
    highest_position,
    lowering,
    multiply,
    product_of,
    split_position,
    weight,
)
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.series.families import ALPHA, OMEGA, PSI, Y, in_psi, part_in
from qchar_sym.grounds import Ground
from qchar_sym.grounds.catalogue import SHIFTED_MODULES
from qchar_sym.limits import MAX_DEGREE, check_limit
from qchar_sym.root_system.cartan import Cartan
from qchar_sym.root_system.kac_moody import KacMoody


class Finite(NamedTuple):
    """A module of a quantum affine algebra, and our node for each node of that algebra."""

    character: Character
    nodes: Sequence[int]


class Place(NamedTuple):
    """Where the top of a summand lies: its depth in the sum, and the exponential of its weight."""

    depth: int
    weight: Monomial


class Series:
    """What the two kinds of products share. Each has the methods that raise an error here."""

    grounds: ClassVar[tuple[Ground, ...]] = ()  # why the modules exist
    has_pass = False  # whether the pass applies, and the A of a monomial can be read off

    def __init__(self, ring: Ring, factors: Sequence[Monomial]) -> None:
        self.ring, self.cartan, self.factors = ring, ring.cartan, tuple(filter(None, factors))
        self.top = product_of(factors)
        self.answers: dict[tuple[object, str], Any] = {}  # by question and method

    @cached_property
    def g(self) -> Monomial:
        return part_in(PSI, in_psi(self.cartan, self.top))

    def parts(self) -> list[Self]:
        """Return the simple module of each part of each factor. Equal ones are one object."""
        tops = [part for highest in self.factors for part in self._split(highest)]
        modules = {top: type(self)(self.ring, [top]) for top in dict.fromkeys(tops)}
        return [modules[top] for top in tops]

    def as_one_finite(self) -> Character | None:
        """If the algebra is a quantum affine algebra, return the same module of that."""
        return None

    def is_finite(self) -> bool:
        raise NotImplementedError

    def as_finite(self, longest: int) -> Finite | None:
        """Return the finite module that a part is, if there is one with so few variables Y."""
        raise NotImplementedError

    def inverse_of_a(self, i: int, k: int) -> Monomial:
        """Return A(i, k)^-1 in the family of the highest monomials."""
        raise NotImplementedError

    def root(self, i: int) -> Monomial:
        """Return the exponential of a simple root."""
        raise NotImplementedError

    def places(self, tops: Sequence[Monomial]) -> list[Place]:
        """Return the place of each highest monomial of a sum."""
        raise NotImplementedError

    def _split(self, highest: Monomial) -> list[Monomial]:
        raise NotImplementedError


class OfCategoryO(Series):
    """A product whose highest monomials are written in the Psi and the weights."""

    grounds = (SHIFTED_MODULES,)

    def is_finite(self) -> bool:
        steps = (x for m in self.factors for x in along_strings(self.cartan, part_in(PSI, m)))
        return all(step.total >= 0 for step in steps)

    def as_finite(self, longest: int) -> Finite | None:
        strings = _strings_of_y(self.cartan, self.g)
        if strings is None or any(x.exponent < 0 for x in strings) or _length(strings) > longest:
            return None
        return Finite(Character(self.ring, [_written_out(strings)]), range(self.cartan.rank))

    def inverse_of_a(self, i: int, k: int) -> Monomial:
        return in_psi(self.cartan, lowering(self.cartan, [(i, k, 1)]))

    def root(self, i: int) -> Monomial:
        return collect((OMEGA + j, 0, c) for j, c in enumerate(self.cartan.simple_roots[i]))

    def places(self, tops: Sequence[Monomial]) -> list[Place]:
        weights = [part_in(OMEGA, top) for top in tops]
        highest = max(weights, key=lambda own: height(self.cartan, own))
        return [Place(depth(self.cartan, highest, own), _exponential(own)) for own in weights]

    def _split(self, highest: Monomial) -> list[Monomial]:
        """Split the Psi by their classes and sublattices, and a part with only poles into those."""
        cartan, parts = self.cartan, defaultdict(list)
        for i, k, e in part_in(PSI, highest):
            lattice = (k + cartan.symmetrizer[i] + cartan.parity[i]) % 2
            parts[split_position(k)[0], lattice].append((PSI + i, k, e))
        found: list[Monomial] = []
        for part in parts.values():
            if all(e < 0 for _, _, e in part):
                found += [((i, k, -1),) for i, k, e in part for _ in range(-e)]
            else:
                found.append(tuple(part))
        return found


class OfAffinization(Series):
    """A product whose highest monomials are written in the Y."""

    def __init__(self, ring: Ring, factors: Sequence[Monomial]) -> None:
        super().__init__(ring, factors)
        self._matrix = cast(KacMoody, ring.cartan)
        self.has_pass = self._matrix.has_outermost_factors

    def as_one_finite(self) -> Character | None:
        nodes = self._matrix.component_of[0]
        is_whole = len(nodes) == self._matrix.rank and nodes[0] in self._matrix.finite_nodes
        return (
            Character(self.ring.on_nodes(nodes, compiled=True), self.factors) if is_whole else None
        )

    def is_finite(self) -> bool:
        return all(i in self._matrix.finite_nodes for i, _, _ in self.top)

    def as_finite(self, longest: int) -> Finite | None:
        if not self.is_finite():
            return None
        nodes = self._matrix.component_of[self.top[0][0]]
        top = tuple((nodes.index(i), k, e) for i, k, e in self.top)
        return Finite(Character(self.ring.on_nodes(nodes, compiled=True), [top]), nodes)

    def inverse_of_a(self, i: int, k: int) -> Monomial:
        return lowering(self.cartan, [(i, k, 1)])

    def root(self, i: int) -> Monomial:
        return ((ALPHA + i, 0, 1),)

    def places(self, tops: Sequence[Monomial]) -> list[Place]:
        found: dict[Monomial, Place] = {}
        for first in (top for top in tops if top not in found):
            ratios = {m: _roots_in(self.cartan, divide(first, m)) for m in tops if m not in found}
            below = {m: roots for m, roots in ratios.items() if roots is not None}
            highest = min(below, key=lambda m: degree(below[m]))
            for m, roots in below.items():
                taken = divide(roots, below[highest])
                found[m] = Place(degree(taken), divide(_exponential(highest), taken))
        return [found[top] for top in tops]

    def _split(self, highest: Monomial) -> list[Monomial]:
        """Split the Y by their classes, and by the components of the diagram."""
        parts = defaultdict(list)
        for i, k, e in highest:
            parts[split_position(k)[0], self._matrix.component_of[i][0]].append((i, k, e))
        return list(map(tuple, parts.values()))


def in_y(cartan: Cartan, monomial: Monomial) -> Monomial | None:
    """Undo `in_psi`, or return None if the Psi and the weight are no monomial in the Y."""
    if (strings := _strings_of_y(cartan, part_in(PSI, monomial))) is None:
        return None
    check_limit(_length(strings), MAX_DEGREE, "the number of factors Y")
    found = _written_out(strings)
    if weight(cartan, found) != weight(cartan, part_in(OMEGA, monomial)):
        return None
    return multiply(found, part_in(Y, monomial))


def series_of(ring: Ring, factors: Sequence[Monomial]) -> Series:
    return (OfCategoryO if ring.affine.has_category_o else OfAffinization)(ring, factors)


class Step(NamedTuple):
    """A Psi(i, k) on its q_i-string."""

    i: int
    k: int
    total: int  # of the exponents, up to this one
    following: int | None  # the next k with a Psi


def along_strings(cartan: Cartan, g: Monomial) -> Iterator[Step]:
    strings = defaultdict(list)
    for i, k, e in g:
        number, exponent = split_position(k)
        strings[i, number, exponent % (2 * cartan.symmetrizer[i])].append((k, e))
    for (i, _, _), own in strings.items():
        total = 0
        for (k, e), following in zip(own, [*(k for k, _ in own[1:]), None], strict=True):
            yield Step(i, k, total := total + e, following)


class _String(NamedTuple):
    """The Y of one node at some positions, each with the same exponent."""

    node: int
    positions: range
    exponent: int


def _strings_of_y(cartan: Cartan, g: Monomial) -> list[_String] | None:
    """Return the Y whose Psi have the exponents g, or None if there are none. They may be many."""
    strings = []
    for i, k, total, following in (x for x in along_strings(cartan, g) if x.total):
        if following is None:
            return None
        r = cartan.symmetrizer[i]
        strings.append(_String(i, range(k + r, following, 2 * r), total))
    return strings


def _length(strings: list[_String]) -> int:
    return sum(len(string.positions) for string in strings)


def _written_out(strings: list[_String]) -> Monomial:
    return tuple(sorted((i, k, e) for i, positions, e in strings for k in positions))


def _exponential(monomial: Monomial) -> Monomial:
    """Return the exponential of the weight of a monomial in the Y."""
    return collect((OMEGA + i, 0, e) for i, _, e in monomial)


def _roots_in(cartan: Cartan, ratio: Monomial) -> Monomial | None:
    """If a monomial is a product of powers of the A(i, k), return that of the e^(alpha_i).

    Write the exponents at each node as a Laurent polynomial, with x^k for Y(i, k). Those of the A
    then solve a linear system over Q(x), and must be Laurent polynomials too.
    """
    x, one = (RationalFunction(fmpz_poly(c), fmpz_poly(1)) for c in ([0, 1], [1]))

    def as_vector(factors: Sequence[tuple[int, int, int]]) -> Vector:
        found: Vector = {}
        for i, k, e in factors:
            add_multiple(found, RationalFunction(fmpz_poly(e), fmpz_poly(1)), {i: x**k})
        return found

    if not (parts := list(map(at_origin, by_class(ratio)))):
        return ()
    check_limit(
        max(map(highest_position, parts)), MAX_DEGREE, "the spread of the exponents of q in a sum"
    )
    matrix, vectors = (dict(enumerate(map(as_vector, own))) for own in (cartan.a_factors, parts))
    counts = [(i, v) for i, _, v in entries(solved(matrix, vectors, one))]
    if any(sum(map(abs, v.denominator.coeffs())) != 1 for _, v in counts):
        return None
    return collect((ALPHA + i, 0, int(v.numerator(1))) for i, v in counts)
