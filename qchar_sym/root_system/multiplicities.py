"""The multiplicities of the dominant weights in a sum of irreducible modules."""

from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from operator import add, mul

from qchar_sym.root_system import weyl
from qchar_sym.root_system.cartan import Cartan, Weight
from qchar_sym.root_system.weyl import Watcher, unwatched

Multiplicities = Mapping[Weight, int]

# Up to this order, a sum over the Weyl group costs less than Freudenthal's formula.
_SMALL_WEYL_GROUP = 200


@lru_cache(maxsize=32)
def weyl_denominator(cartan: Cartan) -> list[tuple[list[int], int]] | None:
    """Each rho - w(rho) with the sign of w, the identity first; None for a large Weyl group."""
    rho = (1,) * cartan.rank
    if cartan.rank > 4 or weyl.orbit_size(cartan, rho) > _SMALL_WEYL_GROUP:
        return None
    return [([1 - value for value in image], sign) for image, sign in weyl.orbit(cartan, rho)]


def dominant_multiplicities(
    cartan: Cartan,
    components: Multiplicities,
    floor: Weight | None = None,
    watch: Watcher = unwatched,
) -> dict[Weight, int]:
    """Return the multiplicity of each dominant weight of a sum; with `floor`, of those above it."""
    order = []
    for weight in weyl.dominant_weights(cartan, components, floor):
        order.append(weight)
        watch(len(order))
    order.sort(key=cartan.height, reverse=True)
    steps = weyl_denominator(cartan)
    if steps is None or len(order) < len(steps):
        return _by_freudenthal(cartan, components, order, watch)
    found: dict[Weight, int] = {}
    for weight in order:  # Racah's recursion
        found[weight] = components.get(weight, 0) - sum(
            sign * found.get(cartan.to_dominant(list(map(add, weight, step)))[0], 0)
            for step, sign in steps[1:]
        )
        watch(len(order))
    return found


@lru_cache(maxsize=1024)
def freudenthal(cartan: Cartan, highest: Weight) -> Multiplicities:
    """Return the multiplicities of the dominant weights of an irreducible module."""
    order = sorted(weyl.dominant_weights(cartan, [highest]), key=cartan.height, reverse=True)
    return _by_freudenthal(cartan, {highest: 1}, order, unwatched)


def _by_freudenthal(
    cartan: Cartan, components: Multiplicities, order: list[Weight], watch: Watcher
) -> dict[Weight, int]:
    """The formula sees a module only by its Casimir value, so all modules share one descent."""
    if len(order) <= 1:
        return {weight: components[weight] for weight in order}
    levels = list({_casimir(cartan, weight) for weight in order if weight in components})
    roots, scale = weyl.positive_roots(cartan), 2 * cartan.inverse[1]
    found: dict[Weight, list[int]] = {}  # one multiplicity for each level
    for weight in order:
        pairings = weyl.pairings(cartan, weight)
        higher: Counter[Weight] = Counter()
        for place, count in weyl.roots_up_to_stabilizer(cartan, tuple(map(bool, weight))).items():
            root, step = roots[place], 1
            while (above := cartan.to_dominant(weyl.add_root(weight, root, step))[0]) in found:
                higher[above] += count * (pairings[place] + step * root.norm)
                step += 1
        rows = [found[above] for above in higher] or [[0] * len(levels)]
        own, factors = _casimir(cartan, weight), list(higher.values())
        found[weight] = [
            scale * sum(map(mul, factors, column)) // (level - own)
            if level != own
            else components.get(weight, 0)
            for level, column in zip(levels, zip(*rows, strict=True), strict=True)
        ]
        watch(len(order) + len(found) * len(levels) // 6)
    return {weight: sum(values) for weight, values in found.items()}


def _casimir(cartan: Cartan, weight: Weight) -> int:
    """(weight, weight + 2 rho), times the denominator of the inverse Cartan matrix."""
    rows, r = cartan.inverse[0], cartan.symmetrizer
    raised = [value + 2 for value in weight]
    return sum(w * r[i] * sum(map(mul, rows[i], raised)) for i, w in enumerate(weight) if w)
