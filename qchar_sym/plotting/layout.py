"""What a picture of a graph holds, and where its boxes go, for matplotlib and TikZ alike.

The graph is placed by depth, so that no two boxes or labels overlap. Lengths are in points.
"""

from collections import defaultdict
from statistics import fmean
from typing import NamedTuple

# One for each node, in turn; dark enough for small labels.
COLORS = ("0072B2", "D55E00", "007A5A", "A0448C", "8A6D00", "2A8FBD", "555555", "B2182B")
DOMINANT_COLOR = "FFF2C2"
ALARM_COLOR = "C00000"
Point = tuple[float, float]
Size = tuple[float, float]

_GAP = 16.0
_MARGIN = 8.0
_SHARES = sorted((step / 24 for step in range(4, 21)), key=lambda share: abs(share - 0.5))


class Vertex(NamedTuple):
    depth: int
    formula: str
    grids: list[dict[tuple[int, int], int]]  # tableaux to draw in place of the formula
    pending: tuple[int, ...]
    dominant: bool
    status: str  # "missing", "fails here at node 2" or ""

    @property
    def note(self) -> str:
        nodes = f"expand at {', '.join(map(str, self.pending))}" if self.pending else ""
        return "; ".join(filter(None, (self.status, nodes)))


class Edge(NamedTuple):
    source: int
    target: int
    node: int
    label: str
    taken: bool  # False for an arrow that the algorithm does not follow

    @property
    def color(self) -> str:
        return COLORS[(self.node - 1) % len(COLORS)]


class Picture(NamedTuple):
    vertices: list[Vertex]
    edges: list[Edge]


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    def overlaps(self, other: "Box") -> bool:
        return (
            2 * abs(self.x - other.x) < self.width + other.width
            and 2 * abs(self.y - other.y) < self.height + other.height
        )


class Layout(NamedTuple):
    """The origin is at the bottom left."""

    size: Size
    boxes: list[Box]
    lines: list[tuple[Point, Point]]
    labels: list[Box]


def lay_out(picture: Picture, box_sizes: list[Size], label_sizes: list[Size]) -> Layout:
    """Spread the picture until every label has a place."""
    rows, spread = _rows(picture), 1.0
    while True:
        size, boxes = _place_boxes(rows, box_sizes, spread)
        lines = [_line(boxes[edge.source], boxes[edge.target]) for edge in picture.edges]
        labels = _place_labels(lines, label_sizes)
        if labels is not None:
            return Layout(size, boxes, lines, labels)
        spread *= 1.2


def _rows(picture: Picture) -> list[list[int]]:
    """The vertices of each depth, each near the mean of its neighbours, to save crossings."""
    by_depth, neighbours = defaultdict(list), defaultdict(list)
    for number, vertex in enumerate(picture.vertices):
        by_depth[vertex.depth].append(number)
    for edge in picture.edges:
        neighbours[edge.source].append(edge.target)
        neighbours[edge.target].append(edge.source)
    rows = [by_depth[depth] for depth in sorted(by_depth)]
    place: dict[int, float] = {}
    for row in rows + (rows[::-1] + rows) * 4:
        row.sort(key=lambda v: fmean([place[n] for n in neighbours[v] if n in place] or [0]))
        place.update({vertex: number - (len(row) - 1) / 2 for number, vertex in enumerate(row)})
    return rows


def _place_boxes(rows: list[list[int]], sizes: list[Size], spread: float) -> tuple[Size, list[Box]]:
    gap, rise = 2 * _GAP * spread, 3 * _GAP * spread
    widths = [sum(sizes[vertex][0] + gap for vertex in row) - gap for row in rows]
    heights = [max(sizes[vertex][1] for vertex in row) for row in rows]
    total = (
        max(widths) + 2 * _GAP + 2 * _MARGIN,
        sum(heights) + rise * (len(rows) - 1) + 2 * _MARGIN,
    )
    boxes, top = {}, total[1] - _MARGIN
    for row, width, height in zip(rows, widths, heights, strict=True):
        left = (total[0] - width) / 2
        for vertex in row:
            boxes[vertex] = Box(
                left + sizes[vertex][0] / 2, top - height / 2, sizes[vertex][0], height
            )
            left += sizes[vertex][0] + gap
        top -= height + rise
    return total, [boxes[vertex] for vertex in range(len(sizes))]


def _line(source: Box, target: Box) -> tuple[Point, Point]:
    """Return the line from the bottom of one box to the top of another. It leans, to part heads."""

    def end(box: Box, other: Box, side: int) -> Point:
        lean = max(-0.4 * box.width, min(0.4 * box.width, (other.x - box.x) / 6))
        return box.x + lean, box.y + side * box.height / 2

    return end(source, target, -1), end(target, source, 1)


def _place_labels(lines: list[tuple[Point, Point]], sizes: list[Size]) -> list[Box] | None:
    """Each label goes on its own line: clear of the others, and of other lines if it can be."""
    labels: list[Box] = []
    for line, (width, height) in zip(lines, sizes, strict=True):
        (x0, y0), (x1, y1) = line
        free = [
            box
            for share in _SHARES
            for box in [Box(x0 + share * (x1 - x0), y0 + share * (y1 - y0), width + 3, height + 3)]
            if y1 + 5 <= box.y - box.height / 2
            and box.y + box.height / 2 <= y0
            and not any(map(box.overlaps, labels))
        ]
        if not free:
            return None
        nearby = [other for other in lines if other is not line and other[0][1] == y0]
        labels.append(min(free, key=lambda box: sum(_crosses(other, box) for other in nearby)))
    return labels


def _crosses(line: tuple[Point, Point], box: Box) -> bool:
    (x0, y0), (x1, y1) = line
    ends = [x0 + (x1 - x0) * (box.y + s * box.height / 2 - y0) / (y1 - y0) for s in (-1, 1)]
    return min(ends) < box.x + box.width / 2 and max(ends) > box.x - box.width / 2
