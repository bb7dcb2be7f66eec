"""The product vectors of one weight, counted without being listed.

A *state* has one *spin* for each site, which is the number of a basis vector. The rows of a
matrix are the states in lexicographic order. After some first spins, a *prefix*, all that matters
is the weight that the other sites must still supply. So the states are the paths through a graph
with a layer of such weights for each site.

A product of simple modules has the weights of the irreducible module of its highest weight. That
tells at once whether a prefix can be completed, so the graph has no dead ends.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate
from operator import add, sub
from typing import NamedTuple

from qchar_sym.engine.fields.sparse import Matrix
from qchar_sym.root_system.cartan import Cartan, Weight
from qchar_sym.root_system.weyl import is_below

State = tuple[int, ...]
_Layer = dict[Weight, dict[int, Weight]]  # the weight left before a site, and after each spin

_BEAMS = 20, 200, 2_000, None  # a few of the paths often show at once that there are too many


class TooManyStatesError(Exception):
    """A sector is too large. The argument is a lower bound on its number of states."""


class Stage(NamedTuple):
    """Where an auxiliary module stands, between two sites."""

    outgoing: Weight  # what the later sites must still supply to the row
    incoming: Weight  # and to the column
    spin: int  # of the auxiliary module


class Branch(NamedTuple):
    rest: Weight
    offset: int  # the number of states with the same prefix and a smaller spin next


def occurs(cartan: Cartan, highest: Weight, weight: Weight) -> bool:
    """Return whether the irreducible module of a highest weight has this weight."""
    return is_below(cartan, cartan.to_dominant(weight)[0], highest)


class Sector:
    """The states of one weight. Each site lists the weights of its basis, the highest first.

    The weight must occur, or be None for the whole space. With more than `most` states, the count
    is given up.
    """

    def __init__(
        self, cartan: Cartan, sites: Sequence[Sequence[Weight]], weight: Weight | None, most: int
    ) -> None:
        self.dimensions = list(map(len, sites))
        self.weight = weight or ()
        for width in _BEAMS:
            layers, self.size = _graph(cartan, sites, weight, width, most)
            if width is None or max(map(len, layers)) < width:
                break
        # For each length of a prefix and each weight left: the completions, and the next spins.
        self.completions = [{(0,) * len(self.weight): 1}]
        self.branches: list[dict[Weight, dict[int, Branch]]] = []
        for layer in reversed(layers):
            self._put_in_front(layer)
        self.completions.reverse()
        self.branches.reverse()

    def states(self) -> list[State]:
        found: list[tuple[State, Weight]] = [((), self.weight)]
        for layer in self.branches:
            found = [((*p, s), x.rest) for p, rest in found for s, x in layer[rest].items()]
        return [state for state, _ in found]

    def entries_of_hamiltonian(self, h: Matrix, bonds: int) -> int:
        """Return the most entries of a sum of two-site terms, which each have equally many."""
        count = self.size
        for s, first in self.branches[0][self.weight].items() if bonds else ():
            for t, second in self.branches[1][first.rest].items():
                column = s * self.dimensions[0] + t
                others = len(h.get(column, {}).keys() - {column})
                count += bonds * others * self.completions[2][second.rest]
        return count

    def moves(
        self, site: int, R: Matrix, size: int, stage: Stage
    ) -> Iterator[tuple[Stage, int, int, object]]:
        """Yield each way in which an auxiliary module of this size passes a site.

        It comes as the next stage, the offsets of the row and of the column, and the entry of R.
        """
        outgoing = self.branches[site][stage.outgoing]
        for spin, before in self.branches[site][stage.incoming].items():
            for row, entry in R.get(stage.spin * self.dimensions[site] + spin, {}).items():
                if after := outgoing.get(row // size):
                    following = Stage(after.rest, before.rest, row % size)
                    yield following, after.offset, before.offset, entry

    def paths(self, matrices: Sequence[Matrix], size: int) -> int:
        """Count the products that the entries of a transfer matrix are sums of."""
        total = 0
        for spin in range(size):
            counts = {Stage(self.weight, self.weight, spin): 1}
            for site, R in enumerate(matrices):
                passed: dict[Stage, int] = defaultdict(int)
                for stage, count in counts.items():
                    for following, *_ in self.moves(site, R, size, stage):
                        passed[following] += count
                counts = passed
            total += sum(count for stage, count in counts.items() if stage.spin == spin)
        return total

    def _put_in_front(self, layer: _Layer) -> None:
        later, totals, branches = self.completions[-1], {}, {}
        for rest, spins in layer.items():
            *offsets, totals[rest] = accumulate((later[x] for x in spins.values()), initial=0)
            branches[rest] = dict(zip(spins, map(Branch, spins.values(), offsets), strict=True))
        self.completions.append(totals)
        self.branches.append(branches)


def _graph(
    cartan: Cartan,
    sites: Sequence[Sequence[Weight]],
    weight: Weight | None,
    width: int | None,
    most: int,
) -> tuple[list[_Layer], int]:
    """Return the layers and the number of paths, with at most `width` weights in each layer.

    For the whole space, every weight is cut to ().
    """
    tops = accumulate((site[0] for site in sites[::-1]), _sum, initial=(0,) * cartan.rank)
    fits = cache(lambda top, rest: weight is None or occurs(cartan, top, rest))
    layers, prefixes = [], Counter({weight or (): 1})
    for site, top in zip(sites, [*tops][-2::-1], strict=True):
        layer: _Layer = {}
        longer = Counter[Weight]()
        for rest, count in prefixes.most_common(width):
            afters = enumerate(tuple(map(sub, rest, own)) for own in site)
            layer[rest] = {spin: after for spin, after in afters if fits(top, after)}
            for after in layer[rest].values():
                longer[after] += count
        if longer.total() > most:
            raise TooManyStatesError(longer.total())
        layers.append(layer)
        prefixes = longer
    return layers, prefixes.total()


def _sum(left: Weight, right: Weight) -> Weight:
    return tuple(map(add, left, right))
