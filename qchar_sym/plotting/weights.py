"""Draw a weight diagram, in the plane of two simple roots."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from math import hypot, sqrt
from typing import TYPE_CHECKING, cast

from qchar_sym.errors import QCharError, TooLargeError, excerpt
from qchar_sym.plotting.canvas import Canvas, text_size
from qchar_sym.plotting.layout import Point
from qchar_sym.plotting.picture import COLORS, DOMINANT_COLOR
from qchar_sym.root_system.cartan import Cartan, Weight
from qchar_sym.text.printing import tex_weight

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_POINTS = 1_000
_FONT = 11


def draw_weights(
    cartan: Cartan,
    multiplicities: Mapping[Weight, int],
    highest: Weight,
    nodes: Sequence[int],
    ax: Axes | None,
) -> Axes:
    """In rank above 2, weights with the same orthogonal projection are added up."""
    plane = _plane(cartan, nodes)
    totals: Counter[Point] = Counter()
    for weight, multiplicity in multiplicities.items():
        totals[_project(cartan, plane, weight)] += multiplicity
    if len(totals) > MAX_POINTS:
        raise TooLargeError(
            f"the diagram has more than {MAX_POINTS:,} weights, which is too large to read; "
            "weight_multiplicities() lists them"
        )
    roots = [_project(cartan, plane, cartan.simple_roots[i]) for i in plane]
    radius = max(text_size(str(max(totals.values())), _FONT)) / 2 + 4
    nearest = min(
        hypot(x - u, y - v) for x, y in totals for u, v in [*totals, (99, 0)] if (x, y) != (u, v)
    )
    unit = (2 * radius + 34) / min(nearest, *(hypot(*root) for root in roots))
    title = f"{cartan.name}, highest weight ${tex_weight(highest)}$"
    captions = [title]
    if cartan.rank > 2:
        first, second = (rf"$\alpha_{{{i + 1}}}$" for i in plane)
        captions.append(f"projected on the plane of {first} and {second}")
    reach = [
        max(abs(point[axis]) for point in [*totals, *roots]) * unit + radius + 12 for axis in (0, 1)
    ]
    width = max(2 * reach[0], 6.5 * len(title), 220 * (cartan.rank > 2))
    canvas = Canvas((width, 2 * reach[1] + 18 * len(captions)), ax)

    def at(point: Point, share: float = 1) -> Point:
        return width / 2 + share * unit * point[0], reach[1] + share * unit * point[1]

    for line, caption in enumerate(reversed(captions)):
        canvas.text((width / 2, 2 * reach[1] + 18 * line + 7), caption, _FONT)
    top = _project(cartan, plane, highest)
    canvas.ax.scatter(
        *zip(*map(at, totals), strict=True),
        s=(2 * radius * canvas.scale) ** 2,
        c=[f"#{DOMINANT_COLOR}" if point == top else "white" for point in totals],
        edgecolors="0.5",
        linewidths=0.6 * canvas.scale,
        zorder=3,
    )
    for point, total in totals.items():
        canvas.text(at(point), str(total), _FONT, va="center_baseline")
    for i, root in zip(plane, roots, strict=True):
        color, length = f"#{COLORS[i % len(COLORS)]}", unit * hypot(*root)
        canvas.arrow(at(root, 0), at(root, 1 - radius / length), color=color)
        x, y = at(root, 1 - (radius + 17) / length)
        side = 10 * unit / length
        canvas.text(
            (x - side * root[1], y + side * root[0]), rf"$\alpha_{{{i + 1}}}$", 10, color=color
        )
    return cast("Axes", canvas.ax)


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
