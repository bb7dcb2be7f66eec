"""The graph of a character or of a run, as users hold it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import sympy

from qchar_sym.diagrams import Diagram, Tableau
from qchar_sym.engine.graph import Graph
from qchar_sym.engine.monomial import Monomial, depth, is_dominant
from qchar_sym.errors import QCharError, TooLargeError, excerpt
from qchar_sym.plotting import require
from qchar_sym.plotting.drawing import draw_picture
from qchar_sym.plotting.picture import Edge, Picture, Vertex
from qchar_sym.plotting.tikz import tikz_picture
from qchar_sym.root_system.cartan import Cartan
from qchar_sym.symbolic.folding import FoldedFrame
from qchar_sym.symbolic.frame import Frame
from qchar_sym.text.grids import text_letter
from qchar_sym.text.printing import latex, shorthand, tex_parameter

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_DRAWN = 100
MAX_EXPORTED = 100_000
_MAX_PRINTED = 60


class Arrow(NamedTuple):
    """target = source * A_{node,parameter}^-1."""

    source: sympy.Expr
    target: sympy.Expr
    node: int
    parameter: sympy.Expr


def check_graph_size(count: int, limit: int, level: int) -> None:
    """`level` is the depth of the monomial with the number `count`."""
    if count > limit:
        raise TooLargeError(
            f"the graph has more than {limit:,} monomials, which is too large "
            f"{'to read' if limit == MAX_DRAWN else 'to build'}; cut it with max_depth={level - 1}"
        )


class MonomialGraph:
    """Monomials, with an arrow wherever one A^-1 acts within an i-expansion.

    Attributes
    ----------
    monomials : dict
        The coefficients, highest first; a missing ancestor has 0.
    arrows : list
        Named tuples (source, target, node, parameter).
    tableaux : dict
        The tableaux of each monomial, if a diagram was given.
    pending : dict
        In a run, the nodes at which each monomial was still to be expanded.
    missing : list
        In a failed run, the ancestors that the algorithm never produced.

    Examples
    --------
    >>> U = QuantumAffineAlgebra("A2")
    >>> U.frenkel_mukhin("1_0").graph(diagram=U.diagram((1,)))
    1_0 = [1], to expand at 1, 2
        --(1, q)--> 1_2^-1 2_1
    1_2^-1 2_1 = [2], to expand at 2
        --(2, q**2)--> 2_3^-1
    2_3^-1 = [3], to expand at 1
    """

    def __init__(self, cartan: Cartan, frame: Frame, graph: Graph, diagram: Diagram | None) -> None:
        self._cartan = cartan
        self._frame = frame
        self._graph = graph
        self._tableaux = {} if diagram is None else self._tableaux_on(diagram)
        names = {m: name for name, m in frame.items((m, m) for m in graph.terms)}
        self.monomials = {names[m]: coefficient for m, coefficient in graph.terms.items()}
        self.arrows = [
            Arrow(names[source], names[target], *frame.variable(i, k))
            for source, target, i, k in graph.arrows
        ]
        self.tableaux = {names[m]: tableaux for m, tableaux in self._tableaux.items()}
        self.pending = {names[m]: self._pending(m) for m in graph.terms if m in graph.pending}
        self.missing = [names[m] for m in graph.missing]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the monomials by depth; a `TooLargeError` if there are more than 100.

        >>> ax = QuantumAffineAlgebra("A2").simple_module("1_0").graph().plot()
        """
        return draw_picture(self._picture(), ax)

    def to_tikz(self) -> str:
        r"""The same picture for LaTeX, which needs the packages tikz and amsmath.

        >>> print(QuantumAffineAlgebra("A1").simple_module("1_0").graph().to_tikz())
        \begin{tikzpicture}...
        """
        return tikz_picture(self._picture())

    def to_networkx(self) -> Any:
        """A ``networkx.DiGraph`` on the monomials; a `QCharError` without the extra ``plot``.

        >>> graph = QuantumAffineAlgebra("A1").simple_module("1_0").graph().to_networkx()
        >>> graph.nodes[Y(1, 1)]
        {'coefficient': 1, 'depth': 0, 'dominant': True}
        >>> list(graph.edges(data=True))
        [(Y_1(1), 1/Y_1(q**2), {'node': 1, 'parameter': q})]
        """
        graph = require("networkx").DiGraph()
        for (name, coefficient), m in zip(self.monomials.items(), self._graph.terms, strict=True):
            graph.add_node(
                name, coefficient=coefficient, depth=self._depth(m), dominant=is_dominant(m)
            )
        for source, target, node, parameter in self.arrows:
            graph.add_edge(source, target, node=node, parameter=parameter)
        return graph

    def __repr__(self) -> str:
        graph, frame = self._graph, self._frame
        lines = []
        for monomial in list(graph.terms)[:_MAX_PRINTED]:
            forms = [shorthand(frame, monomial), *map(_one_line, self._tableaux.get(monomial, ()))]
            notes = [" = ".join(forms)]
            if graph.terms[monomial] > 1:
                notes.append(f"coefficient {graph.terms[monomial]}")
            if pending := self._pending(monomial):
                notes.append(f"to expand at {', '.join(map(str, pending))}")
            lines.append(", ".join(filter(None, [*notes, self._status(monomial)])))
            lines += [
                f"    --{frame.variable(i, k)}--> {shorthand(frame, target)}"
                for source, target, i, k in graph.arrows
                if source == monomial
            ]
        if len(graph.terms) > _MAX_PRINTED:
            lines.append(f"... ({len(graph.terms):,} monomials and {len(graph.arrows):,} arrows)")
        return "\n".join(lines)

    def _depth(self, monomial: Monomial) -> int:
        return depth(self._cartan, self._graph.top, monomial)

    def _pending(self, monomial: Monomial) -> tuple[int, ...]:
        return tuple(i + 1 for i in self._graph.pending.get(monomial, ()))

    def _status(self, monomial: Monomial) -> str:
        if monomial in self._graph.missing:
            return "missing"
        return "fails here" if monomial in self._graph.failing else ""

    def _tableaux_on(self, diagram: Diagram) -> dict[Monomial, list[Tableau]]:
        is_ours = isinstance(diagram, Diagram) and diagram.core.ring.cartan == self._cartan
        if not is_ours or isinstance(self._frame, FoldedFrame):
            raise QCharError(
                f"diagram must come from this algebra's diagram(), unlike {excerpt(diagram)}"
            )
        frame = diagram.core.frame.copy()
        theirs = {m: frame.absorb(self._frame, m) for m in self._graph.terms}
        if theirs[self._graph.top] != diagram.core.top():
            raise QCharError(
                f"{diagram!r} has the highest monomial {diagram.highest_monomial}, not "
                f"{self._frame.monomial(self._graph.top)}; change its shape or its parameter a"
            )
        found = diagram.core.fillings(theirs.values())
        return {m: [Tableau(diagram, f) for f in found[image]] for m, image in theirs.items()}

    def _picture(self) -> Picture:
        graph = self._graph
        order = list(graph.terms)
        if len(order) > MAX_DRAWN:
            check_graph_size(len(order), MAX_DRAWN, self._depth(order[MAX_DRAWN]))
        vertices = [
            Vertex(
                depth=self._depth(m),
                formula=latex(max(coefficient, 1) * name),
                grids=list(map(_grid, self._tableaux.get(m, ()))),
                pending=self._pending(m),
                dominant=is_dominant(m),
                status=self._status(m),
            )
            for m, (name, coefficient) in zip(order, self.monomials.items(), strict=True)
        ]
        edges = [
            Edge(
                source=order.index(source),
                target=order.index(target),
                node=node,
                label=f"{node},{tex_parameter(parameter)}",
                taken=taken and source not in graph.missing,
            )
            for arrows, taken in ((graph.arrows, True), (graph.blocked, False))
            for source, target, i, k in arrows
            for node, parameter in [self._frame.variable(i, k)]
        ]
        return Picture(vertices, edges)


def _grid(tableau: Tableau) -> dict[tuple[int, int], int]:
    _, shape, _, letters = tableau.core
    return dict(zip(shape.cells, letters, strict=True))


def _one_line(tableau: Tableau) -> str:
    return f"[{' / '.join(' '.join(map(text_letter, row)) for row in tableau.rows)}]"
