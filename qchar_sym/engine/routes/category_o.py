"""The normalised series of a simple module of category O, or of a quantum affinization.

Let g be the exponents of the Psi in the highest monomial. They are the orders of the zeros of its
Cartan currents, so the series is that of the graded model of g. Parts of g that no A joins have
independent series, which multiply. Three kinds of parts have a quicker route.

- A product of Y is a finite module. So is a part of an affinization whose nodes are of finite type,
  and any other has the pass of `series.layers`.
- A factor A^-1 reaches at most 2 max r_j positions from the last. So to the depth d, a single pole
  cannot be told from the end of a q-string that is longer than d such steps.
- If g has only poles, all their strings can start at the far left. Those modules lie in one seed,
  the mirror of the first one, so their product is simple. Each pole is then a part of its own.

The module is finite exactly if g is a product of Y and Psi, without inverses (Hernandez,
arXiv:2010.06996). For composition factors, take a highest term that is left, subtract the series of
its simple module, and repeat.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import prod
from typing import NamedTuple, cast

from qchar_sym.engine.construction.graded import GradedModel, column_of, graded_model
from qchar_sym.engine.construction.row_reduction import dimensions
from qchar_sym.engine.construction.spaces import Packing
from qchar_sym.engine.monomial import (
    ONE,
    Monomial,
    Terms,
    add_term,
    height,
    kr_monomial,
    lowering,
    multiply,
    power,
    product_of,
    split_position,
)
from qchar_sym.engine.passes import Engine
from qchar_sym.engine.ring import Ring
from qchar_sym.engine.ring.character import Character
from qchar_sym.engine.routes.depths import character_to
from qchar_sym.engine.routes.question import Answer, grounds_of
from qchar_sym.engine.routes.table import CHARACTER, DIMENSION
from qchar_sym.engine.series.families import PSI, in_psi, part_in
from qchar_sym.engine.series.layers import (
    Layers,
    Limits,
    by_pass,
    by_pass_and_construction,
    normalized,
    product_of_layers,
)
from qchar_sym.errors import InternalError, TooLargeError
from qchar_sym.grounds import Ground
from qchar_sym.grounds.catalogue import GRADED_SERIES, LONG_STRING, SHIFTED_MODULES
from qchar_sym.resources.memory import bytes_of_terms
from qchar_sym.resources.progress import Progress
from qchar_sym.root_system.cartan import Cartan, of_matrix
from qchar_sym.root_system.kac_moody import KacMoody

WHOLE = sys.maxsize  # as a depth, for a series that is known to end
# The most variables Y that a part is written in. The Q-system takes only a step for each.
_LONGEST_FOR_A_SERIES, _LONGEST_FOR_A_DIMENSION = 5_000, 200_000


class _Finite(NamedTuple):
    """A simple module of a quantum affine algebra, and our node for each node of that algebra."""

    character: Character
    nodes: Sequence[int]


def inverse_of_a(cartan: Cartan, i: int, k: int) -> Monomial:
    """Return it in the letters of the highest monomials: Y in an affinization, and else Psi."""
    found = lowering(cartan, [(i, k, 1)])
    return found if isinstance(cartan, KacMoody) else in_psi(cartan, found)


def is_finite(cartan: Cartan, highest: Monomial) -> bool:
    if isinstance(cartan, KacMoody):
        return all(i in cartan.finite_nodes for i, _, _ in highest)
    return all(total >= 0 for _, _, total, _ in _running_totals(cartan, part_in(PSI, highest)))


def of_finite_type(ring: Ring, factors: Sequence[Monomial]) -> Character | None:
    """If an affinization is a quantum affine algebra, return the same module of that."""
    cartan = ring.cartan
    if (
        isinstance(cartan, KacMoody)
        and len(cartan.component_of[0]) == len(cartan.finite_nodes) == cartan.rank
    ):
        return Character(_ring_on(ring, cartan.component_of[0]), factors)
    return None


def series_of(ring: Ring, factors: Sequence[Monomial], limits: Limits) -> Answer[Layers]:
    """Return the normalised series of a product of simple modules."""
    parts = [x for m in factors for x in _parts(ring.cartan, m)]
    with ring.engine.budget():
        answers = {part: _of_part(ring, part, limits) for part in dict.fromkeys(parts)}
        layers = product_of_layers(ring.engine, (answers[x].value for x in parts), limits)
    return Answer(layers, grounds_of(answers.values()) + _of_algebra(ring))


def grounds_at_any_depth(ring: Ring, factors: Sequence[Monomial]) -> tuple[Ground, ...]:
    """Say what the series can rest on. Far down, a finite part needs its whole character."""
    parts = dict.fromkeys(x for m in factors for x in _parts(ring.cartan, m))
    finite = filter(None, (_as_finite(ring, part) for part in parts))
    wholes = (CHARACTER.answer(module.character) for module in finite)
    return grounds_of([series_of(ring, factors, (0, None)), *wholes])


def dimension_of(ring: Ring, factors: Sequence[Monomial]) -> Answer[int]:
    """The module must be finite. A product of Y need not be counted."""
    answers = []
    for part in (x for m in factors for x in _parts(ring.cartan, m)):
        if finite := _as_finite(ring, part, _LONGEST_FOR_A_DIMENSION):
            answers.append(DIMENSION.answer(finite.character))
        else:
            with ring.engine.budget():
                layers, grounds = _of_part(ring, part, (WHOLE, None))
            answers.append(Answer(sum(sum(layer.values()) for layer in layers), grounds))
    return Answer(prod(x.value for x in answers), grounds_of(answers) + _of_algebra(ring))


def composition_factors(ring: Ring, top: Monomial, series: Layers, limits: Limits) -> Answer[Terms]:
    """Return the factors of the module with this highest monomial and normalised series."""
    (depth, max_terms), left, found = limits, [dict(layer) for layer in series], {}
    grounds: dict[Ground, None] = {}
    with Progress("composition factors", " factors", None, ring.engine.progress) as bar:
        for n, layer in enumerate(left):
            for counts, multiplicity in sorted(layer.items()):
                steps = (power(inverse_of_a(ring.cartan, i, k), v) for i, k, v in counts)
                found[highest := product_of([top, *steps])] = multiplicity
                simple, own = series_of(ring, [highest], (depth - n, max_terms))
                if multiplicity < 0:
                    raise InternalError("a composition factor has a negative multiplicity")
                for target, terms in zip(left[n:], simple, strict=False):
                    for monomial, coefficient in terms.items():
                        add_term(target, multiply(counts, monomial), -multiplicity * coefficient)
                grounds |= dict.fromkeys(own)
                bar.reach(len(found))
    return Answer(found, tuple(grounds))


def _parts(cartan: Cartan, highest: Monomial) -> list[Monomial]:
    """Split the Y of an affinization by classes and components, or the Psi by sublattices too."""
    parts = defaultdict(list)
    if isinstance(cartan, KacMoody):
        for i, k, e in highest:
            parts[split_position(k)[0], cartan.component_of[i][0]].append((i, k, e))
        return list(map(tuple, parts.values()))
    for i, k, e in part_in(PSI, highest):
        lattice = (k + cartan.symmetrizer[i] + cartan.parity[i]) % 2
        parts[split_position(k)[0], lattice].append((i, k, e))
    return [x for part in parts.values() for x in _poles_apart(tuple(part))]


def _poles_apart(g: Monomial) -> list[Monomial]:
    if all(e < 0 for _, _, e in g):
        return [((i, k, -1),) for i, k, e in g for _ in range(-e)]
    return [g]


def _as_finite(ring: Ring, part: Monomial, longest: int = _LONGEST_FOR_A_SERIES) -> _Finite | None:
    """Return the module of a quantum affine algebra that a part is, if there is one."""
    cartan = ring.cartan
    if not isinstance(cartan, KacMoody):
        top = _in_y(cartan, part, longest)
        return None if top is None else _Finite(Character(ring, [top]), range(cartan.rank))
    nodes = cartan.component_of[part[0][0]]
    if nodes[0] not in cartan.finite_nodes:
        return None
    top = tuple((nodes.index(i), k, e) for i, k, e in part)
    return _Finite(Character(_ring_on(ring, nodes), [top]), nodes)


def _ring_on(ring: Ring, nodes: tuple[int, ...]) -> Ring:
    """Return the ring of the quantum affine algebra on some nodes of an affinization."""
    if nodes not in (rings := ring.memo("rings of finite type")):
        own = of_matrix(tuple(tuple(ring.cartan.matrix[i][j] for j in nodes) for i in nodes))
        rings[nodes] = Ring(Engine(own, True, *ring.engine.choices[1:]))
    return cast(Ring, rings[nodes])


def _of_algebra(ring: Ring) -> tuple[Ground, ...]:
    return () if isinstance(ring.cartan, KacMoody) else (SHIFTED_MODULES,)


def _of_part(ring: Ring, part: Monomial, limits: Limits) -> Answer[Layers]:
    if finite := _as_finite(ring, part):
        return _of_finite(finite, limits)
    if isinstance(ring.cartan, KacMoody):
        return _of_affinization(ring, ring.cartan, part, limits)
    return _of_category_o(ring, part, limits)


def _of_finite(finite: _Finite, limits: Limits) -> Answer[Layers]:
    (character, nodes), (depth, max_terms) = finite, limits
    question = character_to((min(depth, height(character.cartan, character.top)), max_terms))
    layers, grounds = question.answer(character)
    found = normalized(character.cartan, layers)
    if list(nodes) != list(range(len(nodes))):  # that algebra numbers them in another way
        found = [
            {tuple([(nodes[i], k, v) for i, k, v in m]): n for m, n in layer.items()}
            for layer in found
        ]
    return Answer(found, grounds)


def _of_affinization(ring: Ring, cartan: KacMoody, top: Monomial, limits: Limits) -> Answer[Layers]:
    model = graded_model(ring.cartan, top)
    if not cartan.has_outermost_factors:
        return _by_graded_model(ring, model, limits)  # the A of a monomial cannot be read off
    layers = by_pass_and_construction(ring.engine, top, model, limits)
    return Answer(normalized(ring.cartan, layers), (GRADED_SERIES,))


def _of_category_o(ring: Ring, g: Monomial, limits: Limits) -> Answer[Layers]:
    cartan = ring.cartan
    if all(e > 0 for _, _, e in g):
        return Answer([{ONE: 1}], ())
    if [e for _, _, e in g] == [-1]:
        return _by_long_string(ring, g[0][0], g[0][1], limits)
    _check_depth(ring, g, limits[0])
    model = GradedModel(lambda y: column_of(cartan, y), {(i, k): e for i, k, e in g})
    return _by_graded_model(ring, model, limits)


def _check_depth(ring: Ring, g: Monomial, depth: int) -> None:
    """Refuse a series that cannot fit.

    A pole that lies n steps from the last Psi on its q_i-string gives terms with 1, 2, ..., n
    different factors A^-1.
    """
    poles = {(i, k) for i, k, e in g if e < 0}
    gaps = (
        (following - k) // (2 * ring.cartan.symmetrizer[i])
        for i, k, _, following in _running_totals(ring.cartan, g)
        if following is not None and (i, following) in poles
    )
    least = min(depth, max(gaps, default=0))
    if bytes_of_terms(least, least // 2) > ring.engine.memory_limit:
        raise TooLargeError(
            f"the series has terms with {least:,} factors A^-1 or more, and cannot fit into the "
            f"memory budget of {ring.engine.memory_limit:,} bytes; ask for a character to a small "
            "depth"
        )


def _by_long_string(ring: Ring, i: int, pole: int, limits: Limits) -> Answer[Layers]:
    r = ring.cartan.symmetrizer[i]
    length = 1 + limits[0] * max(ring.cartan.symmetrizer) // r
    top = kr_monomial(ring.cartan, i, length, pole + r - 2 * r * length)
    try:
        layers = list(by_pass(ring.engine, top, {top: 1}, limits))
    except TooLargeError as error:
        raise TooLargeError(
            f"the series is too large to the depth {limits[0]:,}: {error}"
        ) from None
    return Answer(normalized(ring.cartan, layers), (LONG_STRING,))


def _by_graded_model(ring: Ring, model: GradedModel, limits: Limits) -> Answer[Layers]:
    packing, layers = Packing(), Layers()
    built = dimensions(ring.engine, model, packing, None, limits)
    for state, dimension in built.items():
        counts = [(*x, v) for x, v in zip(packing, packing.counts(state), strict=True) if v]
        if sum(v for _, _, v in counts) == len(layers):
            layers.append({})
        layers[-1][tuple(sorted(counts))] = dimension
    return Answer(layers, (GRADED_SERIES,))


def _running_totals(cartan: Cartan, g: Monomial) -> Iterator[tuple[int, int, int, int | None]]:
    """Along each q_i-string, yield (i, k), the sum of g up to there, and the next k with a Psi."""
    strings = defaultdict(list)
    for i, k, e in g:
        number, exponent = split_position(k)
        strings[i, number, exponent % (2 * cartan.symmetrizer[i])].append((k, e))
    for (i, _, _), own in strings.items():
        total = 0
        for (k, e), following in zip(own, [*(k for k, _ in own[1:]), None], strict=True):
            yield i, k, (total := total + e), following


def _in_y(cartan: Cartan, g: Monomial, longest: int) -> Monomial | None:
    """Return the dominant monomial with these orders, if there is one with so few variables."""
    factors: list[tuple[int, int, int]] = []
    for i, k, total, following in (x for x in _running_totals(cartan, g) if x[2]):
        r = cartan.symmetrizer[i]
        if total < 0 or following is None or len(factors) + (following - k) // (2 * r) > longest:
            return None
        factors += [(i, position, total) for position in range(k + r, following, 2 * r)]
    return tuple(sorted(factors))
