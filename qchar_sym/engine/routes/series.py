"""The routes to the normalised series of a module of category O, or of a quantum affinization.

The series of a part is that of the graded model of its g. Four kinds of parts have a quicker route.

- A finite module has the routes of a quantum affine algebra.
- If g has no pole, the module has the dimension 1.
- A factor A^-1 reaches at most 2 max r_j positions from the last. So to the depth d, a single pole
  cannot be told from the end of a q-string that is longer than d such steps. If g has only poles,
  all their strings can start at the far left. Those modules lie in one seed, the mirror of the
  first one, so their product is simple. Each pole is then a part of its own.
- A part of an affinization has the pass of `series.layers`.

For composition factors, take a highest term that is left, subtract the series of its simple module,
and repeat.
"""

import sys
from collections.abc import Callable
from math import prod
from typing import Any, NamedTuple

from qchar_sym.engine.construction.graded import GradedModel, column_of
from qchar_sym.engine.construction.row_reduction import dimensions
from qchar_sym.engine.construction.spaces import Packing
from qchar_sym.engine.monomial import (
    ONE,
    add_term,
    height,
    kr_monomial,
    multiply,
    power,
    product_of,
)
from qchar_sym.engine.routes.question import Answer, Question, grounds_of
from qchar_sym.engine.series.layers import (
    Layers,
    Limits,
    by_pass,
    by_pass_and_construction,
    normalized,
    product_of_layers,
)
from qchar_sym.engine.series.products import Series, along_strings, series_of
from qchar_sym.errors import InternalError, TooLargeError
from qchar_sym.grounds.catalogue import GRADED_SERIES, LONG_STRING
from qchar_sym.resources.memory import bytes_of_terms
from qchar_sym.resources.progress import Progress

QuestionTo = Callable[[Limits], Question[Layers]]

WHOLE = sys.maxsize  # as a depth, for a series that is known to end
# The most variables Y that a part is written in. The Q-system takes only a step for each.
_LONGEST_FOR_A_SERIES, _LONGEST_FOR_A_DIMENSION = 5_000, 200_000


class Factors(NamedTuple):
    """The highest monomials of composition factors by their depth, and whether these are all."""

    layers: Layers
    are_all: bool


def each_part(of_part: Question[Layers], limits: Limits, product: Series) -> Answer[Layers]:
    with product.ring.engine.budget():
        answers = list(map(of_part.answer, product.parts()))
        layers = product_of_layers(product.ring.engine, (x.value for x in answers), limits)
    return Answer(layers, grounds_of(answers) + product.grounds)


def if_finite(character_to: QuestionTo, limits: Limits, part: Series) -> Answer[Layers] | None:
    if (finite := part.as_finite(_LONGEST_FOR_A_SERIES)) is None:
        return None
    character, nodes = finite
    last = min(limits.depth, height(character.cartan, character.top))
    layers, grounds = character_to(limits._replace(depth=last)).answer(character)
    found = normalized(character.cartan, character.top, layers)
    if list(nodes) != list(range(len(nodes))):  # that algebra numbers them in another way
        found = [
            {tuple([(nodes[i], k, v) for i, k, v in m]): n for m, n in layer.items()}
            for layer in found
        ]
    return Answer(found, grounds)


def if_no_pole(part: Series) -> Answer[Layers] | None:
    return Answer([{ONE: 1}], ()) if all(e > 0 for _, _, e in part.g) else None


def if_one_pole(limits: Limits, part: Series) -> Answer[Layers] | None:
    if [e for _, _, e in part.g] != [-1]:
        return None
    cartan, ((i, pole, _),) = part.cartan, part.g
    r = cartan.symmetrizer[i]
    length = 1 + limits.depth * max(cartan.symmetrizer) // r
    top = kr_monomial(cartan, i, length, pole + r - 2 * r * length)
    try:
        layers = list(by_pass(part.ring.engine, top, {top: 1}, limits))
    except TooLargeError as error:
        raise TooLargeError(
            f"the series is too large to the depth {limits.depth:,}: {error}"
        ) from None
    return Answer(normalized(cartan, top, layers), (LONG_STRING,))


def if_it_has_a_pass(limits: Limits, part: Series) -> Answer[Layers] | None:
    if not part.has_pass:
        return None
    layers = by_pass_and_construction(part.ring.engine, part.top, _model_of(part), limits)
    return Answer(normalized(part.cartan, part.top, layers), (GRADED_SERIES,))


def by_graded_model(limits: Limits, part: Series) -> Answer[Layers]:
    _check_depth(part, limits.depth)
    packing, layers = Packing(), Layers()
    built = dimensions(part.ring.engine, _model_of(part), packing, None, *limits)
    for state, dimension in built.items():
        counts = [(*x, v) for x, v in zip(packing, packing.counts(state), strict=True) if v]
        if sum(v for _, _, v in counts) == len(layers):
            layers.append({})
        layers[-1][tuple(sorted(counts))] = dimension
    return Answer(layers, (GRADED_SERIES,))


def at_any_depth(top: Question[Layers], whole: Question[Any], product: Series) -> Answer[None]:
    """Say what the series can rest on. Far down, a finite part needs its whole character."""
    finite = (part.as_finite(_LONGEST_FOR_A_SERIES) for part in dict.fromkeys(product.parts()))
    wholes = (whole.answer(module.character) for module in finite if module)
    return Answer(None, grounds_of([top.answer(product), *wholes]))


def dimension(of_finite: Question[int], whole: Question[Layers], product: Series) -> Answer[int]:
    """Return the dimension of a finite product. A part in the Y need not be counted."""
    answers = []
    for part in product.parts():
        if finite := part.as_finite(_LONGEST_FOR_A_DIMENSION):
            answers.append(of_finite.answer(finite.character))
        else:
            layers, grounds = whole.answer(part)
            answers.append(Answer(sum(sum(layer.values()) for layer in layers), grounds))
    return Answer(prod(x.value for x in answers), grounds_of(answers) + product.grounds)


def if_simple(product: Series) -> Answer[Factors] | None:
    return Answer(Factors([{product.top: 1}], True), ()) if len(product.factors) <= 1 else None


def by_subtracting(series_to: QuestionTo, limits: Limits, product: Series) -> Answer[Factors]:
    # One more depth shows whether a finite series has ended.
    last = limits.depth + 1 if product.is_finite() else limits.depth
    series, grounds = series_to(limits._replace(depth=last)).answer(product)
    left, ring = [dict(layer) for layer in series[: limits.depth + 1]], product.ring
    found: Layers = [{} for _ in left]
    with Progress("composition factors", " factors", None, ring.engine.progress) as bar:
        for n, layer in enumerate(left):
            question = series_to(limits._replace(depth=len(left) - 1 - n))
            for counts, multiplicity in sorted(layer.items()):
                if multiplicity < 0:
                    raise InternalError("a composition factor has a negative multiplicity")
                steps = (power(product.inverse_of_a(i, k), v) for i, k, v in counts)
                found[n][highest := product_of([product.top, *steps])] = multiplicity
                simple, own = question.answer(series_of(ring, [highest]))
                for target, terms in zip(left[n:], simple, strict=False):
                    for monomial, coefficient in terms.items():
                        add_term(target, multiply(counts, monomial), -multiplicity * coefficient)
                grounds = tuple(dict.fromkeys(grounds + own))
                bar.reach(sum(map(len, found)))
    return Answer(Factors(found, product.is_finite() and len(series) == len(left)), grounds)


def _model_of(part: Series) -> GradedModel:
    return GradedModel(lambda y: column_of(part.cartan, y), {(i, k): e for i, k, e in part.g})


def _check_depth(part: Series, depth: int) -> None:
    """Refuse a series that cannot fit.

    A pole that lies n steps from the last Psi on its q_i-string gives terms with 1, 2, ..., n
    different factors A^-1.
    """
    ring, poles = part.ring, {(i, k) for i, k, e in part.g if e < 0}
    gaps = (
        (following - k) // (2 * ring.cartan.symmetrizer[i])
        for i, k, _, following in along_strings(ring.cartan, part.g)
        if following is not None and (i, following) in poles
    )
    least = min(depth, max(gaps, default=0))
    if bytes_of_terms(least, least // 2) > ring.engine.memory_limit:
        raise TooLargeError(
            f"the series has terms with {least:,} factors A^-1 or more, and cannot fit into the "
            f"memory budget of {ring.engine.memory_limit:,} bytes; ask for a character to a small "
            "depth"
        )
