"""Search for mutations that make the f-vectors of some modules small.

This is a heuristic of the project's own, and it proves nothing: `proofs` replays what it finds.
It tries to lower the sum of f, by the rules of `mutation`. For a verdict on one module, it stops
at f = 0 or at the first Kronecker pair. For a *smallest seed*, it goes on until it loses patience.

A vertex with f = 0 is never mutated again, so it is dropped, and the quiver that is left falls
into components that are solved apart. In each, the mutation that lowers f most is taken while
there is one. On a plateau, a random walk that dislikes climbing looks for the next way down.
It decides far more modules than a best-first search does, which drowns in equal states.
"""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from functools import cached_property
from heapq import heapify, heappop, heappush
from random import Random
from typing import NamedTuple

from qchar_sym.engine.cluster.first_f_vector import first_degrees
from qchar_sym.engine.cluster.mutation import (
    Degrees,
    components,
    mutate_g,
    mutate_matrix,
    mutated_f,
)
from qchar_sym.engine.cluster.window import Exponents, Vertex, Window
from qchar_sym.engine.monomial import Monomial
from qchar_sym.engine.passes import Engine
from qchar_sym.resources.effort import Effort
from qchar_sym.resources.progress import Progress

MAX_PLATEAU_STEPS = 200_000  # mutations considered on plateaus, in one search
_BITS = 30  # of each random number
_RESTART = 200  # mutations considered for each vertex, before a walk starts anew

_Numbered = dict[int, int]


class Outcome(NamedTuple):
    """The mutations; and the Kronecker pair that they lead to, unless they reach the module."""

    mutations: tuple[Vertex, ...]
    kronecker: tuple[Vertex, Vertex] | None


class _State(NamedTuple):
    """The vertices are numbered, and are those at which some module has f > 0."""

    modules: list[tuple[_Numbered, _Numbered]]  # the g and the f of each
    columns: dict[int, _Numbered]

    def copy(self) -> "_State":
        """Return a state that can be mutated apart. `mutate_matrix` lets the two share columns."""
        return _State([(g.copy(), f.copy()) for g, f in self.modules], self.columns.copy())

    def size(self) -> int:
        return sum(sum(f.values()) for _, f in self.modules)

    def drop(self, k: int) -> int:
        """Return by how much a mutation at k would lower the sum of all f."""
        total = 0
        for g, f in self.modules:
            total += f[k] - mutated_f(f, g, k, self.columns[k])
        return total

    def mutate(self, k: int, drop: int) -> None:
        """Mutate at k, whose `drop` is known, and remove it if every f is then 0 there."""
        modules, columns = self
        left = 0
        for g, f in modules:
            f[k] = f[k] - drop if len(modules) == 1 else mutated_f(f, g, k, columns[k])
            left += f[k]
            mutate_g(g, k, columns[k])
        mutate_matrix(columns, k)
        if not left:
            for j in columns.pop(k):
                del columns[j][k]  # `mutate_matrix` has just copied these

    def kronecker_pair(self, near: Iterable[int]) -> tuple[int, int] | None:
        """A double arrow at one of these vertices, with g_j = -g_k > 0 for the first module."""
        g = self.modules[0][0]
        for k in near:
            if value := g.get(k):
                for j, b in self.columns[k].items():
                    if b * value == 2 * abs(value) and g.get(j) == -value:
                        return (j, k) if value < 0 else (k, j)
        return None

    def parts(self) -> list["_State"]:
        found = [
            _State(
                [
                    ({k: g[k] for k in members if k in g}, {k: f[k] for k in members})
                    for g, f in self.modules
                ],
                {k: self.columns[k] for k in members},
            )
            for members in components(self.columns)
        ]
        return sorted(found, key=lambda part: -len(part.columns))


def search(window: Window, highest: Monomial, engine: Engine, attempt: int = 0) -> Outcome | None:
    """Look for a verdict. None proves nothing, and each later attempt takes twice the steps."""
    module = first_degrees(window, highest, engine.effort)
    with Progress("search for mutations", " steps", None, engine.progress) as progress:
        return _Descent(engine.effort, progress, attempt, None).run(window.column, [module])


def descend(
    columns: Mapping[Vertex, Exponents], modules: Sequence[Degrees], engine: Engine, patience: int
) -> tuple[Vertex, ...]:
    """Return the mutations from a seed with these columns to a smallest seed of all the modules.

    A plateau is given up after `patience` steps for each vertex and each unit of the sum of f.
    """
    with Progress("search for a small seed", " steps", None, engine.progress) as progress:
        outcome = _Descent(engine.effort, progress, 0, patience).run(columns.__getitem__, modules)
    assert outcome is not None
    return outcome.mutations


class _Descent:
    """One search. Its random walk has a fixed seed, so that every machine takes the same steps."""

    def __init__(
        self, effort: Effort, progress: Progress, attempt: int, patience: int | None
    ) -> None:
        self._effort, self._progress = effort, progress
        self._attempt, self._patience, self._wants_verdict = attempt, patience, patience is None
        self._steps, self._most_steps = 0, MAX_PLATEAU_STEPS << attempt
        self._path: list[int] = []

    def run(
        self, column: Callable[[Vertex], Exponents], modules: Sequence[Degrees]
    ) -> Outcome | None:
        """Search. The result is None only if a verdict is wanted, and none is found."""
        support = dict.fromkeys(vertex for module in modules for vertex in module.f)
        vertices = sorted(support, key=lambda vertex: (-vertex[1], vertex[0]))
        number = {vertex: place for place, vertex in enumerate(vertices)}

        def numbered(vector: Exponents) -> _Numbered:
            return {number[vertex]: value for vertex, value in vector.items() if vertex in number}

        self._effort.spend(10 * len(vertices) * len(modules))
        columns = {number[vertex]: numbered(column(vertex)) for vertex in support}
        vectors = [(numbered(g), dict.fromkeys(columns, 0) | numbered(f)) for g, f in modules]
        pending, stuck, pair = [_State(vectors, columns)], False, None
        while pending and not pair:
            self._go_down(state := pending.pop())
            if len(parts := state.parts()) != 1:
                pending += parts
            elif not (pair := self._verdict(state, state.columns)):
                if (found := self._cross_plateau(state)) is None:
                    stuck = True  # another component may still show that the module is not real
                elif not (pair := self._verdict(found, found.columns)):
                    pending.append(found)
        mutations = tuple(vertices[k] for k in self._path)
        if pair:
            return Outcome(mutations, (vertices[pair[0]], vertices[pair[1]]))
        return None if stuck and self._wants_verdict else Outcome(mutations, None)

    def _verdict(self, state: _State, near: Iterable[int]) -> tuple[int, int] | None:
        return state.kronecker_pair(near) if self._wants_verdict else None

    def _go_down(self, state: _State) -> None:
        """Take the mutation with the largest drop while one is positive."""
        drops = {k: state.drop(k) for k in state.columns}
        queue = [(-drop, k) for k, drop in drops.items() if drop > 0]
        heapify(queue)
        while queue:
            negated, k = heappop(queue)
            if drops[k] == -negated:
                neighbours = state.columns[k]
                self._effort.spend(5 * len(neighbours) * len(state.modules))
                state.mutate(k, drops[k])
                drops[k] = 0
                self._path.append(k)
                for j in neighbours:
                    drops[j] = drop = state.drop(j)
                    if drop > 0:
                        heappush(queue, (-drop, j))

    def _cross_plateau(self, start: _State) -> _State | None:
        """Walk to a smaller f, to fewer vertices or to a verdict, by Metropolis' rule."""
        vertices, last = list(start.columns), self._most_steps
        if self._patience is not None:
            last = min(last, self._steps + self._patience * (len(vertices) - 1) * start.size())
        while self._steps < last:
            state, rise = start.copy(), 0
            way: list[int] = []
            for _ in range(min(_RESTART * len(vertices), last - self._steps)):
                k = vertices[self._draw(_BITS) % len(vertices)]
                drop = state.drop(k)
                self._steps += 1
                if drop < 0 and not self._dares(-drop):
                    continue
                self._effort.spend(20 * len(state.modules))
                _extend(way, k, state.columns[k])
                state.mutate(k, drop)
                rise -= drop
                if (
                    rise < 0
                    or k not in state.columns
                    or self._verdict(state, (k, *state.columns[k]))
                ):
                    self._path += way
                    return state
            self._progress.reach(self._steps)
        return None

    @cached_property
    def _draw(self) -> Callable[[int], int]:
        """Random bits. Most searches need none, so the generator is made late."""
        return Random(self._attempt).getrandbits

    def _dares(self, climb: int) -> bool:
        """Whether to take a mutation that raises f by `climb`: with the probability (2/3)^climb."""
        if climb > _BITS:
            return False
        # That is x / 2^_BITS < (2/3)^climb for a random x, in integers.
        return bool(self._draw(_BITS) * 3**climb < 2 ** (_BITS + climb))


def _extend(way: list[int], k: int, neighbours: Container[int]) -> None:
    """Add a mutation at k. It undoes an earlier one there, unless a neighbour came in between."""
    for place in range(len(way) - 1, -1, -1):
        if way[place] == k:
            del way[place]
            return
        if way[place] in neighbours:
            break
    way.append(k)
