"""Draw a weight diagram: one panel for each layer parallel to the plane of two simple roots."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import accumulate, combinations
from math import ceil, dist, hypot, sqrt
from operator import mul
from typing import TYPE_CHECKING, NamedTuple, cast

from qchar_sym.errors import QCharError, TooLargeError, excerpt
from qchar_sym.plotting.canvas import Canvas, text_size
from qchar_sym.plotting.layout import COLORS, DOMINANT_COLOR, Point
from qchar_sym.root_system.cartan import Cartan, Weight
from qchar_sym.vocabulary.weights import tex_weight

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_POINTS = 1_000
MAX_LAYERS = 12
_FONT, _LINE, _MARGIN, _COMPASS = 10, 18, 12, 96

_Layer = dict[Point, int]
_Layers = dict[tuple[Fraction, ...], _Layer]


class _Panel(NamedTuple):
    """The measures, in points, that all layers share."""

    width: float
    height: float
    origin: float  # how far above the lower edge the centre of a layer lies
    unit: float  # of length in the plane of weights
    radius: float  # of the circle around a multiplicity


def draw_weights(
    cartan: Cartan,
    multiplicities: Mapping[Weight, int],
    highest: Weight,
    nodes: Sequence[int],
    ax: Axes | None,
) -> Axes:
    """Each number is the multiplicity of one weight. Of many layers, the top ones are drawn."""
    plane = _plane(cartan, nodes)
    every = _layers(cartan, plane, multiplicities, highest)
    layers = _top_layers(every)
    roots = [_project(cartan, plane, cartan.simple_roots[i]) for i in plane]
    names = {depths: _name(depths) for depths in layers if cartan.rank > 2}
    panel = _panel(list(layers.values()), roots, list(names.values()))
    columns = min(len(layers), ceil(sqrt(1.3 * len(layers) * panel.height / panel.width)))
    body = max(panel.height * ceil(len(layers) / columns), _COMPASS)
    total = max(panel.width * columns + _COMPASS, 2.5 * len(tex_weight(highest)) + 230)
    captions = [rf"{cartan.name}, highest weight $\lambda = {tex_weight(highest)}$"]
    if names:
        captions.append(_caption(plane, len(layers), len(every)))

    canvas = Canvas((total, body + _LINE * len(captions) + 6), ax)
    for line, caption in enumerate(reversed(captions)):
        canvas.text((total / 2, body + _LINE * line + 11), caption, _FONT + 1)
    left = (total - _COMPASS - panel.width * columns) / 2
    for place, (depths, layer) in enumerate(layers.items()):
        row, column = divmod(place, columns)
        foot = left + panel.width * (column + 0.5), body - panel.height * (row + 1)
        top = None if any(depths) else _project(cartan, plane, highest)
        _draw_layer(canvas, panel, foot, layer, names.get(depths), top)
    _draw_compass(canvas, (total - _COMPASS / 2, body - _COMPASS / 2), plane, roots)
    return cast("Axes", canvas.ax)


def _top_layers(every: _Layers) -> _Layers:
    sizes = list(accumulate(map(len, every.values())))[:MAX_LAYERS]
    if not (count := sum(size <= MAX_POINTS for size in sizes)):
        raise TooLargeError(
            f"the diagram has more than {MAX_POINTS:,} weights, which is too large to read; "
            "weight_multiplicities() lists them"
        )
    return dict(list(every.items())[:count])


def _panel(layers: list[_Layer], roots: list[Point], names: list[str]) -> _Panel:
    """Return the smallest panel that holds any of the layers with no two circles touching."""
    longest = max((str(n) for layer in layers for n in layer.values()), key=len)
    radius = max(text_size(longest, _FONT)) / 2 + 3
    gaps = [dist(*pair) for layer in layers for pair in combinations(layer, 2)]
    nearest = min([*gaps, *(hypot(*root) for root in roots)])
    unit = (2 * radius + (8 if len(layers) > 1 else 22)) / nearest
    points = [point for layer in layers for point in layer]
    reach = [max(abs(point[axis]) for point in points) * unit + radius + _MARGIN for axis in (0, 1)]
    width = max([2 * reach[0], *(text_size(name, _FONT)[0] + _MARGIN for name in names)])
    return _Panel(width, 2 * reach[1] + (_LINE if names else 0), reach[1], unit, radius)


def _caption(plane: list[int], shown: int, count: int) -> str:
    which = f"the top {shown} of {count:,} layers" if shown < count else "layers"
    return rf"{which} parallel to $\alpha_{{{plane[0] + 1}}}$ and $\alpha_{{{plane[1] + 1}}}$"


def _draw_layer(
    canvas: Canvas, panel: _Panel, foot: Point, layer: _Layer, name: str | None, top: Point | None
) -> None:
    """Draw a layer over `foot`, the middle of its lower edge, with the weight `top` shaded."""
    x, y = foot
    if name:
        corner, size = (x - panel.width / 2 + 2, y + 2), (panel.width - 4, panel.height - 4)
        canvas.rectangle(corner, size, 0.5, fill=False, edgecolor="0.8")
        canvas.text((x, y + panel.height - 13), name, _FONT)
    spots = [(x + panel.unit * u, y + panel.origin + panel.unit * v) for u, v in layer]
    canvas.ax.scatter(
        *zip(*spots, strict=True),
        s=(2 * panel.radius * canvas.scale) ** 2,
        c=[f"#{DOMINANT_COLOR}" if point == top else "white" for point in layer],
        edgecolors="0.5",
        linewidths=0.6 * canvas.scale,
        zorder=3,
    )
    for spot, multiplicity in zip(spots, layer.values(), strict=True):
        canvas.text(spot, str(multiplicity), _FONT, va="center_baseline")


def _draw_compass(canvas: Canvas, centre: Point, plane: list[int], roots: list[Point]) -> None:
    """Draw the directions of the roots, beside the diagram, where they cover nothing."""
    scale = 26 / max(hypot(*root) for root in roots)
    for i, (x, y) in zip(plane, roots, strict=True):
        color, beyond = f"#{COLORS[i % len(COLORS)]}", scale + 11 / hypot(x, y)
        canvas.arrow(centre, (centre[0] + scale * x, centre[1] + scale * y), color=color)
        at = centre[0] + beyond * x, centre[1] + beyond * y
        canvas.text(at, rf"$\alpha_{{{i + 1}}}$", _FONT, color=color)


def _layers(
    cartan: Cartan, plane: list[int], multiplicities: Mapping[Weight, int], highest: Weight
) -> _Layers:
    """A layer is known by how many of each other simple root lie between it and `highest`."""
    rows, denominator = cartan.inverse
    found: dict[tuple[int, ...], _Layer] = defaultdict(dict)
    for weight, multiplicity in multiplicities.items():
        drop = [top - value for top, value in zip(highest, weight, strict=True)]
        depths = tuple(0 if i in plane else sum(map(mul, row, drop)) for i, row in enumerate(rows))
        found[depths][_project(cartan, plane, weight)] = multiplicity
    order = sorted(found, key=lambda depths: (sum(depths), depths))
    return {tuple(Fraction(n, denominator) for n in depths): found[depths] for depths in order}


def _name(depths: tuple[Fraction, ...]) -> str:
    steps = (
        rf" {'-' if n > 0 else '+'} {abs(n) if abs(n) != 1 else ''}\alpha_{{{i}}}"
        for i, n in enumerate(depths, 1)
        if n
    )
    return rf"$\mathrm{{through}}\ \lambda{''.join(steps)}$"


def _plane(cartan: Cartan, nodes: Sequence[int]) -> list[int]:
    if cartan.rank == 1:
        return [0]
    plane = [cartan.index(node) for node in nodes] if isinstance(nodes, list | tuple) else []
    if len(set(plane)) != 2 or len(plane) != 2:
        raise QCharError(f"nodes must be two different nodes, such as (1, 2), not {excerpt(nodes)}")
    return plane


def _project(cartan: Cartan, plane: list[int], weight: Weight) -> Point:
    """Orthonormal coordinates, with the first root of the plane pointing to the right."""
    r, i = cartan.symmetrizer, plane[0]
    x = weight[i] * r[i] / sqrt(2 * r[i])
    if len(plane) == 1:
        return x, 0.0
    j = plane[1]
    along = r[i] * cartan.matrix[i][j] / sqrt(2 * r[i])  # the second root's first coordinate
    return x, (weight[j] * r[j] - x * along) / sqrt(2 * r[j] - along**2)
