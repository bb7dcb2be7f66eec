"""Roots, Weyl orbits, and the weights of the irreducible modules of U_q(g)."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from math import prod
from typing import NamedTuple

from qchar_sym.errors import TooLargeError, excerpt
from qchar_sym.limits import as_integer, check_terms, read_max_terms
from qchar_sym.root_system.cartan import Cartan, Weight

SparseWeight = tuple[tuple[int, int], ...]
Watcher = Callable[[int], None]  # is told how many numbers are held, as the work goes on


class Root(NamedTuple):
    """A positive root: an earlier one (or none, -1) plus `multiple` times a simple root.

    Roots have at most four non-zero coordinates, so this form stays small in high rank.
    """

    weight: SparseWeight
    norm: int
    height: int
    parent: int
    node: int
    multiple: int


def _reflect(cartan: Cartan, weight: SparseWeight, i: int, value: int) -> SparseWeight:
    image = dict(weight)
    for j in (i, *cartan.neighbours[i]):
        image[j] = image.get(j, 0) - value * cartan.matrix[j][i]
    return tuple(sorted(item for item in image.items() if item[1]))


@lru_cache(maxsize=32)
def positive_roots(cartan: Cartan) -> tuple[Root, ...]:
    """Return the positive roots, each after its parent."""
    roots = [
        Root(_reflect(cartan, (), i, -1), 2 * r, 1, -1, i, 1)
        for i, r in enumerate(cartan.symmetrizer)
    ]
    seen = {root.weight for root in roots}
    for place, root in enumerate(roots):
        for i, value in root.weight:
            if value < 0 and (image := _reflect(cartan, root.weight, i, value)) not in seen:
                seen.add(image)
                roots.append(Root(image, root.norm, root.height - value, place, i, -value))
    return tuple(roots)


def add_root(weight: Sequence[int], root: Root, multiple: int = 1) -> Weight:
    total = list(weight)
    for i, value in root.weight:
        total[i] += multiple * value
    return tuple(total)


def pairings(cartan: Cartan, weight: Sequence[int]) -> list[int]:
    """(weight, alpha) for each positive root alpha."""
    on_simple = [w * r for w, r in zip(weight, cartan.symmetrizer, strict=True)]
    values: list[int] = []
    for root in positive_roots(cartan):
        inherited = values[root.parent] if root.parent >= 0 else 0
        values.append(inherited + root.multiple * on_simple[root.node])
    return values


@lru_cache(maxsize=32)
def _rho_pairings(cartan: Cartan) -> list[int]:
    return pairings(cartan, [1] * cartan.rank)


@lru_cache(maxsize=4096)
def weyl_dimension(cartan: Cartan, highest: Weight) -> int:
    pairs = zip(pairings(cartan, highest), _rho_pairings(cartan), strict=True)
    moved = [(value, rho) for value, rho in pairs if value]
    powers = Counter([value + rho for value, rho in moved])
    powers.subtract(Counter([rho for _, rho in moved]))  # in high rank, nearly all cancel
    above, below = (prod(n ** max(0, s * e) for n, e in powers.items()) for s in (1, -1))
    return int(above // below)


def orbit_size(cartan: Cartan, dominant: Weight) -> int:
    return _index_of_stabilizer(cartan, tuple(map(bool, dominant)))


def check_orbit(cartan: Cartan, dominant: Weight, max_terms: int | None) -> int:
    """Return the size of an orbit that is to be listed, unless it is above the user's limit."""
    size, most = orbit_size(cartan, dominant), read_max_terms(max_terms)
    if most is not None and size > most:
        raise TooLargeError(
            f"the orbit has more weights than max_terms={excerpt(most)}; None lifts that limit, "
            "and braid_action gives one extremal monomial without the others"
        )
    return size


@lru_cache(maxsize=4096)
def _index_of_stabilizer(cartan: Cartan, support: tuple[bool, ...]) -> int:
    # The order of a Weyl group is the product of (height + 1)/height over its positive roots.
    pairs = zip(positive_roots(cartan), pairings(cartan, support), strict=True)
    heights = [root.height for root, value in pairs if value]
    return prod(height + 1 for height in heights) // prod(heights)


def orbit(cartan: Cartan, dominant: Weight) -> Iterator[tuple[Weight, int]]:
    """Yield the Weyl orbit, each weight with the sign of the shortest element that reaches it."""
    level, sign = {dominant}, 1
    while level:
        yield from ((weight, sign) for weight in level)
        level = {cartan.reflect(w, i) for w in level for i, value in enumerate(w) if value > 0}
        sign = -sign


def shortest_words(cartan: Cartan, start: Weight) -> dict[Weight, list[int]]:
    """For each weight of an orbit, the fewest reflections that lead there; the last acts first."""
    words: dict[Weight, list[int]] = {start: []}
    queue = [start]
    for weight in queue:
        for i, value in enumerate(weight):
            if value and (image := cartan.reflect(weight, i)) not in words:
                words[image] = [i, *words[weight]]
                queue.append(image)
    return words


def longest_word(cartan: Cartan) -> list[int]:
    """Reflect rho at its first positive coordinate until it is -rho."""
    weight, word = (1,) * cartan.rank, []
    for _ in positive_roots(cartan):
        word.append(i := next(i for i, value in enumerate(weight) if value > 0))
        weight = cartan.reflect(weight, i)
    return word


def highest_first(cartan: Cartan, values: Mapping[Weight, int]) -> dict[Weight, int]:
    """Return the non-zero entries, by decreasing height and then by decreasing coordinates."""
    order = sorted(values, key=lambda weight: (cartan.height(weight), weight), reverse=True)
    return {weight: values[weight] for weight in order if values[weight]}


def all_weights(cartan: Cartan, dominant: Mapping[Weight, int]) -> dict[Weight, int]:
    """Spread the multiplicities of dominant weights over their orbits."""
    return {image: count for w, count in dominant.items() for image, _ in orbit(cartan, w)}


@lru_cache(maxsize=1024)
def roots_up_to_stabilizer(cartan: Cartan, support: tuple[bool, ...]) -> Counter[int]:
    """One positive root from each orbit of a weight's stabilizer, and how many it stands for."""
    roots = positive_roots(cartan)
    representative: dict[SparseWeight, int] = {}
    for place in sorted(range(len(roots)), key=lambda place: -roots[place].height):
        weight = roots[place].weight
        step = next(((i, value) for i, value in weight if value < 0 and not support[i]), None)
        representative[weight] = representative[_reflect(cartan, weight, *step)] if step else place
    return Counter(representative.values())


@lru_cache(maxsize=32)
def _roots_by_need(cartan: Cartan) -> list[list[tuple[Root, SparseWeight]]]:
    """Return each positive root with its positive coordinates, filed under the first of them."""
    filed: list[list[tuple[Root, SparseWeight]]] = [[] for _ in range(cartan.rank)]
    for root in positive_roots(cartan):
        (first, value), *others = [item for item in root.weight if item[1] > 0]
        filed[first].append((root, (*others, (first, value)) if value > 1 else tuple(others)))
    return filed


def steps_down(cartan: Cartan, weight: Sequence[int]) -> list[Root]:
    """The positive roots whose subtraction makes no coordinate of the weight newly negative."""
    steps = []
    for value, roots in zip(weight, _roots_by_need(cartan), strict=True):
        if value > 0:
            for root, needs in roots:
                for i, least in needs:
                    if weight[i] < least:
                        break
                else:
                    steps.append(root)
    return steps


def dominant_weights(
    cartan: Cartan, highest: Iterable[Weight], floor: Weight | None = None
) -> Iterator[Weight]:
    """The dominant weights below some of the given ones; with `floor`, those above it alone."""
    queue = list(highest)
    seen = set(queue)
    for weight in queue:
        if floor is None or is_below(cartan, floor, weight):
            yield weight
            for root in steps_down(cartan, weight):
                if (lower := add_root(weight, root, -1)) not in seen:
                    seen.add(lower)
                    queue.append(lower)


def is_below(cartan: Cartan, lower: Weight, upper: Weight) -> bool:
    """Return whether the difference is a sum of positive roots."""
    difference = [u - v for u, v in zip(upper, lower, strict=True)]
    coordinates = cartan.root_coordinates(difference)
    return min(coordinates) >= 0 and 2 * sum(coordinates) == cartan.height(difference)


def unwatched(_: int) -> None:
    """Watch nothing, for work that is short."""


def number_of_weights(
    cartan: Cartan, highest: Iterable[Weight], most: int, watch: Watcher = unwatched
) -> int:
    """Return how many weights these irreducible modules have, counted until that passes `most`."""
    count = 0
    for held, weight in enumerate(dominant_weights(cartan, highest), 1):
        watch(held)
        count += orbit_size(cartan, weight)
        if max(count, *weight) > most:
            return most + 1
    return count


def check_number_of_weights(
    cartan: Cartan, highest: Iterable[Weight], max_terms: int | None
) -> None:
    """The highest weights alone say which weights occur, so too many are refused at once."""
    if max_terms is not None:
        most = as_integer(max_terms, "max_terms", 0)
        check_terms(number_of_weights(cartan, highest, most), most)
