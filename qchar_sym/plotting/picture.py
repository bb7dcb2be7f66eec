"""What a picture of a graph holds, for matplotlib and TikZ alike."""

from typing import NamedTuple

# One for each node, in turn; dark enough for small labels.
COLORS = ("0072B2", "D55E00", "007A5A", "A0448C", "8A6D00", "2A8FBD", "555555", "B2182B")
DOMINANT_COLOR = "FFF2C2"
ALARM_COLOR = "C00000"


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
