"""The graph of a character or of a run, as users hold it."""

from __future__ import annotations

from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

import sympy

from qchar_sym.diagrams import Diagram, Tableau
from qchar_sym.engine.graph import Graph
from qchar_sym.engine.monomial import Monomial, depth, is_dominant, is_i_dominant
from qchar_sym.errors import QCharError, TooLargeError, excerpt, require
from qchar_sym.limits import check_choice
from qchar_sym.mixins.by_value import ByValue
from qchar_sym.mixins.listing import SHOWN_TERMS, tex_rest
from qchar_sym.plotting.drawing import draw_picture, estimated_layout, tikz_picture
from qchar_sym.plotting.layout import Edge, Picture, Vertex
from qchar_sym.printing.expressions import tex_expression, tex_parameter, tex_vertex
from qchar_sym.printing.grids import text_letter
from qchar_sym.printing.layout import tex_rows
from qchar_sym.printing.shorthand import tex_shorthand
from qchar_sym.printing.styles import Style, Written
from qchar_sym.root_system.cartan import Cartan
from qchar_sym.symbolic.folding import FoldedFrame
from qchar_sym.symbolic.frame import Frame

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_DRAWN = 100
MAX_EXPORTED = 100_000
_MAX_PRINTED = 60
_READABLE_WIDTH = 14 * 72  # in points
ARTICLE = (345, 520)  # the text block of LaTeX's article, with room for a caption


class Arrow(NamedTuple):
    """target = source * A_{node,parameter}^-1."""

    source: sympy.Expr
    target: sympy.Expr
    node: int
    parameter: sympy.Expr


class MonomialGraph(ByValue, Written):
    """The monomials of a character or a run, with arrows that multiply by :math:`A_{i,a}^{-1}`.

    Attributes
    ----------
    monomials : dict
        The coefficient of each monomial, highest first. A missing ancestor has 0.
    arrows : list
        The named tuples (source, target, node, parameter), for the :math:`i` and :math:`a`.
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

    def plot(self, ax: Axes | None = None, *, labels: str = "latex") -> Axes:
        """Draw the graph, with one row for each depth and the dominant monomials shaded.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default a new figure gets the size that the labels need.
        labels : {"latex", "shorthand"}
            Whether a variable is written :math:`Y_{1,q^4}`, or :math:`1_4` to save room.

        Returns
        -------
        matplotlib.axes.Axes

        Raises
        ------
        TooLargeError
            If there are more than 100 monomials. The message gives a depth that can be read.

        Examples
        --------
        >>> ax = QuantumAffineAlgebra("A2").simple_module("1_0").graph().plot()
        """
        return draw_picture(self._picture(labels), ax)

    def to_tikz(self, *, labels: str = "latex", page: tuple[float, float] | None = ARTICLE) -> str:
        r"""Return the same picture as LaTeX, which needs the packages tikz and amsmath.

        Parameters
        ----------
        labels : {"latex", "shorthand"}
            Whether a variable is written :math:`Y_{1,q^4}`, or :math:`1_4` to save room.
        page : pair of float or None
            The width and height in points that a larger picture shrinks to. The default fits
            LaTeX's article class, and None keeps the natural size.

        Returns
        -------
        str
            One ``tikzpicture`` environment.

        Raises
        ------
        TooLargeError
            If there are more than 100 monomials. The message gives a depth that can be read.

        Examples
        --------
        >>> print(QuantumAffineAlgebra("A1").simple_module("1_0").graph().to_tikz())
        \begin{tikzpicture}...
        """
        is_size = isinstance(page, tuple | list) and len(page) == 2
        if page is not None and not (is_size and all(isinstance(x, Real) and x > 0 for x in page)):
            raise QCharError(f"page is (width, height) in points, or None, not {excerpt(page)}")
        return tikz_picture(self._picture(labels), page and (float(page[0]), float(page[1])))

    def to_networkx(self) -> Any:
        """Return the graph for NetworkX, with the monomials as its vertices.

        Returns
        -------
        networkx.DiGraph
            A vertex has the attributes ``coefficient``, ``depth`` and ``dominant``, and an arrow
            has ``node`` and ``parameter``. For GraphML, turn the parameters into text, as the
            manual's recipes show.

        Raises
        ------
        QCharError
            Without the extra ``plot``.

        Examples
        --------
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

    @property
    def _identity(self) -> tuple[object, ...]:
        tables = (
            frozenset((m, tuple(x)) for m, x in t.items()) for t in (self.tableaux, self.pending)
        )
        return self._cartan, frozenset(self.monomials.items()), frozenset(self.arrows), *tables

    def _tex(self, limit: int | None = None) -> str:
        """Return the arrows, one in each row. `to_tikz` gives a picture."""
        rows = [
            rf"{tex_expression(source)} & \xrightarrow{{{tex_vertex(i, a)}}} & "
            + tex_expression(target)
            for source, target, i, a in self.arrows[:limit]
        ]
        if len(rows) < len(self.arrows):
            rows.append(f"& & {tex_rest(len(self.arrows), 'arrows')}")
        return tex_rows(rows, "rcl") if rows else tex_expression(next(iter(self.monomials)))

    def _notebook_tex(self) -> str:
        return self._tex(SHOWN_TERMS)

    def _text(self, style: Style) -> str:
        graph, frame, write = self._graph, self._frame, style.monomial
        lines = []
        for monomial in list(graph.terms)[:_MAX_PRINTED]:
            forms = [write(frame, monomial), *map(_one_line, self._tableaux.get(monomial, ()))]
            notes = [" = ".join(forms)]
            if graph.terms[monomial] > 1:
                notes.append(f"coefficient {graph.terms[monomial]}")
            if pending := self._pending(monomial):
                notes.append(f"to expand at {', '.join(map(str, pending))}")
            lines.append(", ".join(filter(None, [*notes, self._status(monomial)])))
            lines += [
                f"    --{style.vertex(*frame.variable(i, k))}--> {write(frame, target)}"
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
        if monomial not in self._graph.failing:
            return ""
        nodes = [str(i) for i in self._pending(monomial) if not is_i_dominant(monomial, i - 1)]
        return f"fails here at {'nodes' if len(nodes) > 1 else 'node'} {', '.join(nodes)}"

    def _tableaux_on(self, diagram: Diagram) -> dict[Monomial, list[Tableau]]:
        is_ours = isinstance(diagram, Diagram) and diagram._placed.ring.cartan == self._cartan
        if not is_ours or isinstance(self._frame, FoldedFrame):
            raise QCharError(
                f"diagram must come from this algebra's diagram(), unlike {excerpt(diagram)}"
            )
        frame = diagram._placed.frame.copy()
        theirs = {m: frame.absorb(self._frame, m) for m in self._graph.terms}
        if theirs[self._graph.top] != diagram._placed.top():
            raise QCharError(
                f"{diagram!r} has the highest monomial {diagram.highest_monomial}, not "
                f"{self._frame.monomial(self._graph.top)}; change its shape or its parameter a"
            )
        found = diagram._placed.fillings(theirs.values())
        return {m: [Tableau(diagram, f) for f in found[image]] for m, image in theirs.items()}

    def _picture(self, labels: str) -> Picture:
        check_choice("labels", labels, ("latex", "shorthand"))
        order = list(self._graph.terms)
        if len(order) <= MAX_DRAWN:
            return self._picture_of(order, labels)
        last = 0
        while last + 1 < self._depth(order[MAX_DRAWN]):
            top = [m for m in order[:MAX_DRAWN] if self._depth(m) <= last + 1]
            if estimated_layout(self._picture_of(top, labels)).size[0] > _READABLE_WIDTH:
                break
            last += 1
        raise TooLargeError(
            f"the graph has more than {MAX_DRAWN} monomials, which even with shorthand labels is "
            f"too large to read; cut it with depth={last}"
        )

    def _formula(self, monomial: Monomial, labels: str) -> str:
        count = max(self._graph.terms[monomial], 1)
        if labels == "latex" or not monomial:
            return tex_expression(count * self._frame.monomial(monomial))
        text = tex_shorthand(self._frame, monomial)
        return rf"{count} \cdot {text}" if count > 1 else text

    def _picture_of(self, order: list[Monomial], labels: str) -> Picture:
        graph, kept = self._graph, set(order)
        vertices = [
            Vertex(
                depth=self._depth(m),
                formula=self._formula(m, labels),
                grids=[tableau._filling for tableau in self._tableaux.get(m, ())],
                pending=self._pending(m),
                dominant=is_dominant(m),
                status=self._status(m),
            )
            for m in order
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
            if source in kept and target in kept
            for node, parameter in [self._frame.variable(i, k)]
        ]
        return Picture(vertices, edges)


def _one_line(tableau: Tableau) -> str:
    return f"[{' / '.join(' '.join(map(text_letter, row)) for row in tableau.rows)}]"
