"""Build each l-weight space of a simple module from the spaces above it.

`spaces` defines the operators. Drinfeld's relations between x^+, x^- and the Cartan currents read

    E_{y,l} F_{x,n} = F_{x,n} E_{y,l} + [x = y] H_{x,n+l},
    P_{y,m} F_{x,n} = F_{x,n} P_{y,m} + [x = y] F_{x,n+m},

and every E and P is 0 on the highest vector. A simple module is spanned by the F on that vector,
and a vector below it is 0 exactly if every E kills it. So the *candidates* F_{x,n} u, for u in a
basis of V_(w-x), span V_w, and each is known by the column of its images under all E_{y,l}, which
the first relation gives. The rank of these columns is the dimension of V_w, and the independent
ones are its basis. Their entries are the E, the coordinates of all columns are the F, and the
second relation gives the P. Nothing here uses the theory of characters.

By the first relation, F_{x,n} is 0 on V_v unless H_{x,n} or a later H is not 0 there, or F_{x,n}
is not 0 on some V_(v-y). That bounds n. The same bound holds for l, since exchanging each E with
its F reverses products and keeps the relations.

Any independent candidates would do as a basis. Those of the largest degree, as `graded` defines it,
are taken first. Then each P is triangular, and the matrices have fewer and shorter entries.

V_w depends only on the states below w, so a part of a module can be built alone.
The functions at the end run this within the allowance of steps and the memory budget.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Container, Iterator, Mapping
from operator import attrgetter
from typing import NamedTuple

from qchar_sym.engine.construction.currents import Currents, without_last_zeros
from qchar_sym.engine.construction.spaces import Arrow, Model, Origin, Packing, Space, Vertex
from qchar_sym.engine.fields.elements import bytes_of_matrix
from qchar_sym.engine.fields.sparse import Matrix, Span, Vector, add_multiple, apply
from qchar_sym.engine.passes import Engine
from qchar_sym.limits import check_terms
from qchar_sym.resources.collector import collector_paused
from qchar_sym.resources.progress import Progress

_DEGREE = attrgetter("degree")
_STEPS_AT_ONCE = 200  # so that a large space is heard of before it is finished
_BYTES_PER_DIMENSION = 250  # what stays of a space that is let go
_BYTES_PER_SPACE = 1_500  # without its matrices
_BYTES_PER_ARROW = 350  # likewise
_SAMPLE = 8  # of the spaces of dimension 1, one in so many is measured


class _Candidates(NamedTuple):
    """The F_{x,n} u for one vertex x, with n below `reach` and u in the basis of `space`."""

    space: Space
    reach: int
    H: list[Matrix]


class Construction:
    """The whole module, or only the `wanted` states. These must include all that they depend on.

    `spend` is told of the work, in steps, as it is done. No space lies below the `depth`.
    """

    def __init__(
        self,
        model: Model,
        spend: Callable[[int], None],
        packing: Packing,
        wanted: Container[int] | None = None,
        depth: int | None = None,
    ) -> None:
        self._model, self._spend, self._packing, self._wanted = model, spend, packing, wanted
        self._currents, self._depth = Currents(model), depth

    def spaces(self) -> Iterator[Space]:
        layer = [Space(0, 0, self._model.top, self._model.orders, [Origin((0, 0), 0, 0, 0)], 1)]
        yield layer[0]
        while layer and layer[0].depth != self._depth:
            waiting: dict[int, dict[Vertex, _Candidates]] = defaultdict(dict)
            for space in layer:
                for x, candidates in self._candidates(space):
                    waiting[space.state + self._packing[x]][x] = candidates
            layer = []
            for state, sources in waiting.items():
                if (found := self._step(state, dict(sorted(sources.items())))) is not None:
                    layer.append(found)
                    yield found

    def _candidates(self, space: Space) -> Iterator[tuple[Vertex, _Candidates]]:
        """Yield the vertices at which F may not be 0 on this space."""
        reach = {x: 0 for x, order in space.orders.items() if order < 0}
        for y in {y for y, _ in space.P}:
            reach.update(dict.fromkeys(self._model.column(y), 0))
        for arrow in space.above.values():
            for x, beside in arrow.upper.below.items():
                if len(beside.F) > reach.get(x, 0):
                    reach[x] = len(beside.F)
        self._spend(10 + 2 * len(reach))
        for x, most in reach.items():
            if self._wanted is None or space.state + self._packing[x] in self._wanted:
                H = self._currents.polar_part(space, x)
                self._spend(len(space.P) * (space.dimension + 5))
                if most or H:
                    yield x, _Candidates(space, max(most, len(H)), H)

    def _step(self, state: int, sources: dict[Vertex, _Candidates]) -> Space | None:
        """The space that these candidates span, joined to those above it; or None if it is 0."""
        candidates: list[Origin] = []  # they also number the rows of a column
        starts, F = {}, {}
        for x, (upper, reach, _) in sources.items():
            starts[x], F[x] = len(candidates), [Matrix() for _ in range(reach)]
            shift = 1 + upper.orders.get(x, 0)
            candidates += [
                Origin(x, n, u, origin.degree + 2 * n + shift)
                for n in range(reach)
                for u, origin in enumerate(upper.origins)
            ]
        span, steps = Span(self._model.one), 0
        basis: dict[Origin, Vector] = {}
        for candidate in sorted(candidates, key=_DEGREE, reverse=True):
            x, n, u, _ = candidate
            if column := _images(sources, starts, x, n, u):
                F[x][n][u] = coordinates = span.coordinates(column)
                if len(basis) in coordinates:
                    basis[candidate] = column
            steps += 5 + 2 * len(sources) + 2 * len(column)
            if steps > _STEPS_AT_ONCE:
                self._spend(steps)
                steps = 0
        self._spend(steps + span.operations // 2)
        if not basis:
            return None
        space = self._space_below(state, list(basis), sources, F)
        for place, column in enumerate(basis.values()):
            for row, value in column.items():
                y, n, u, _ = candidates[row]
                space.above[y].E[n].setdefault(place, {})[u] = value
        if space.dimension > 1:
            self._spend(_fill_nilpotent_parts(space))
        return space

    def _space_below(
        self,
        state: int,
        origins: list[Origin],
        sources: Mapping[Vertex, _Candidates],
        F: Mapping[Vertex, list[Matrix]],
    ) -> Space:
        """Return a new space with its arrows, whose E are still to be filled in."""
        y = origins[0].vertex
        upper = sources[y].space
        orders, label = dict(upper.orders), self._model.lowered(upper.label, y)
        for x, change in self._model.column(y).items():
            if order := orders.pop(x, 0) + change:
                orders[x] = order
        space = Space(state, upper.depth + 1, label, orders, origins, len(origins))
        for x, matrices in F.items():
            if without_last_zeros(matrices):
                arrow = Arrow(sources[x].space, space, matrices, [{} for _ in matrices])
                arrow.upper.below[x] = space.above[x] = arrow
        return space


def _images(
    sources: Mapping[Vertex, _Candidates], starts: Mapping[Vertex, int], x: Vertex, n: int, u: int
) -> Vector:
    """Return all E_{y,l} F_{x,n} u in one column, by the first relation."""
    column: Vector = {}
    space, _, H = sources[x]
    for later, matrix in enumerate(H[n:]):
        for row, value in matrix.get(u, {}).items():
            column[starts[x] + later * space.dimension + row] = value
    for y, up in space.above.items():
        down = up.upper.below.get(x)
        if down is not None and n < len(down.F):
            F, start = down.F[n], starts[y]
            for E in up.E:
                if u in E:
                    for middle, value in E[u].items():
                        if middle in F:
                            add_multiple(column, value, F[middle], start)
                start += down.lower.dimension
    return column


def _fill_nilpotent_parts(space: Space) -> int:
    """Find the P by the second relation, and return the steps that this took."""
    steps = 0
    for place, (x, n, u, _) in enumerate(space.origins):
        upper, _, F, _ = space.above[x]
        images = {key: apply(F[n], P[u]) for key, P in upper.P.items() if u in P}
        for m, later in enumerate(F[n + 1 :], 1):
            if u in later:
                add_multiple(images.setdefault((x, m), {}), F[n][u][place], later[u])
        for key, image in images.items():
            steps += 3 + len(image)
            if image:
                space.P.setdefault(key, {})[place] = image
    return steps


def all_spaces(engine: Engine, model: Model, dimension: int) -> list[Space]:
    spaces: list[Space] = []

    def keep(space: Space, _size: int) -> int:
        spaces.append(space)
        return 0

    _run(engine, Construction(model, engine.effort.spend, Packing()), keep, dimension)
    return spaces


def dimensions(
    engine: Engine,
    model: Model,
    packing: Packing,
    wanted: Container[int] | None,
    depth: int | None = None,
    max_terms: int | None = None,
) -> dict[int, int]:
    """Return the dimension of each wanted space that is not 0, by increasing depth.

    It stops at `depth`, and refuses more than `max_terms` spaces. Only the last layers are held.
    """
    found: dict[int, int] = {}
    recent: deque[tuple[Space, int]] = deque()

    def note(space: Space, size: int) -> int:
        found[space.state] = space.dimension
        check_terms(len(found), max_terms)
        recent.append((space, size))
        freed = 0
        while recent[0][0].depth < space.depth - 2:
            old, size = recent.popleft()
            freed += size - _BYTES_PER_DIMENSION
            for arrow in old.below.values():
                arrow.lower.above.clear()
            old.below.clear()
        return freed

    _run(engine, Construction(model, engine.effort.spend, packing, wanted, depth), note, None)
    return found


def _run(
    engine: Engine, construction: Construction, take: Callable[[Space, int], int], total: int | None
) -> None:
    """Hand each space with its size to `take`, which returns the bytes that it has freed."""
    held = vectors = size_of_line = 0
    progress = Progress("construction", " vectors", total, engine.progress)
    ticking = engine.effort.watched_by(lambda: progress.reach(vectors))  # one space can take long
    with engine.budget(), collector_paused(), progress, ticking:
        for count, space in enumerate(construction.spaces()):
            if space.dimension == 1 and (count < _SAMPLE or count % _SAMPLE == 0):
                size_of_line = _bytes_of(space)
            size = size_of_line if space.dimension == 1 else _bytes_of(space)
            held, vectors = held + size - take(space, size), vectors + space.dimension
            engine.reserve(held, flint=size)


def _bytes_of(space: Space) -> int:
    """Return about the size of a space, with the arrows that lead to it."""
    matrices = [m for arrow in space.above.values() for m in (*arrow.F, *arrow.E)]
    size = _BYTES_PER_SPACE + _BYTES_PER_ARROW * len(space.above)
    return size + sum(map(bytes_of_matrix, [*matrices, *space.P.values()]))
