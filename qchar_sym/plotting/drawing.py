"""Draw a graph of monomials or tableaux, with matplotlib or as a TikZ picture."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, cast

from qchar_sym.plotting.canvas import Canvas, formula, text_size
from qchar_sym.plotting.layout import (
    ALARM_COLOR,
    DOMINANT_COLOR,
    Box,
    Layout,
    Picture,
    Size,
    Vertex,
    lay_out,
)
from qchar_sym.printing.grids import grid_ranges, tex_grid, tex_letter

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FORMULA, _LABEL, _NOTE = 12, 9, 8  # font sizes
_CELL, _EQUALS, _PADDING = 17, 18, 5


def draw_picture(picture: Picture, ax: Axes | None) -> Axes:
    labels = [formula(edge.label) for edge in picture.edges]
    sizes = [_size(vertex) for vertex in picture.vertices]
    layout = lay_out(picture, sizes, [text_size(label, _LABEL) for label in labels])
    canvas = Canvas(layout.size, ax)
    for vertex, box in zip(picture.vertices, layout.boxes, strict=True):
        _draw_vertex(canvas, vertex, box)
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 0.6 * canvas.scale}
    for edge, line, label, at in zip(
        picture.edges, layout.lines, labels, layout.labels, strict=True
    ):
        color = f"#{edge.color}"
        canvas.arrow(*line, color=color, linestyle="-" if edge.taken else ":")
        canvas.text((at.x, at.y), label, _LABEL, color=color, bbox=backing)
    return cast("Axes", canvas.ax)


def _content_size(vertex: Vertex) -> Size:
    if not any(vertex.grids):
        return text_size(formula(vertex.formula), _FORMULA)
    rows, columns = grid_ranges(vertex.grids[0])
    return len(vertex.grids) * (len(columns) * _CELL + _EQUALS) - _EQUALS, len(rows) * _CELL


def _size(vertex: Vertex) -> Size:
    width, height = _content_size(vertex)
    note = text_size(vertex.note, _NOTE) if vertex.note else (0, -2)
    return max(width, note[0]) + 2 * _PADDING, height + note[1] + 2 + 2 * _PADDING


def _draw_vertex(canvas: Canvas, vertex: Vertex, box: Box) -> None:
    bottom = box.y - box.height / 2
    canvas.rectangle(
        (box.x - box.width / 2, bottom),
        (box.width, box.height),
        1.4 if vertex.status else 0.6,
        facecolor=f"#{DOMINANT_COLOR}" if vertex.dominant else "white",
        edgecolor=f"#{ALARM_COLOR}" if vertex.status else "0.7",
        linestyle="--" if vertex.status == "missing" else "-",
    )
    middle = box.y
    if vertex.note:
        color = f"#{ALARM_COLOR}" if vertex.status else "0.3"
        canvas.text((box.x, bottom + _PADDING + _NOTE / 3), vertex.note, _NOTE, color=color)
        middle += _NOTE * 0.7
    if not any(vertex.grids):
        canvas.text((box.x, middle), formula(vertex.formula), _FORMULA)
        return
    width, height = _content_size(vertex)
    rows, columns = grid_ranges(vertex.grids[0])
    for number, grid in enumerate(vertex.grids):
        left = box.x - width / 2 + number * (len(columns) * _CELL + _EQUALS)
        if number:
            canvas.text((left - _EQUALS / 2, middle), "=", _FORMULA)
        for (i, j), letter in grid.items():
            x, y = (
                left + columns.index(j) * _CELL,
                middle + height / 2 - (rows.index(i) + 1) * _CELL,
            )
            canvas.rectangle((x, y), (_CELL, _CELL), 0.7, fill=False, edgecolor="black", zorder=3)
            canvas.text((x + _CELL / 2, y + 4), f"${tex_letter(letter)}$", 10, va="baseline")


def estimated_layout(picture: Picture) -> Layout:
    """Lay a picture out for type of 10 points, without measuring any text."""
    sizes = [_size_in_tikz(vertex) for vertex in picture.vertices]
    return lay_out(picture, sizes, [(_width(edge.label), 10) for edge in picture.edges])


def tikz_picture(picture: Picture, page: Size | None) -> str:
    layout = estimated_layout(picture)
    scale = min(1, page[0] / layout.size[0], page[1] / layout.size[1]) if page else 1
    shrink = f", scale={scale:.4f}, transform shape" if scale < 1 else ""
    colors = {f"node{edge.node}": edge.color for edge in picture.edges}
    colors |= {"dominant": DOMINANT_COLOR, "alarm": ALARM_COLOR}
    lines = [rf"\begin{{tikzpicture}}[x=1pt, y=1pt, >=stealth{shrink}]"]
    lines += [
        rf"\definecolor{{{name}}}{{HTML}}{{{value}}}" for name, value in sorted(colors.items())
    ]
    for vertex, box in zip(picture.vertices, layout.boxes, strict=True):
        style = ["draw=alarm" if vertex.status else "draw=gray", "align=center", "inner sep=2pt"]
        style += [f"minimum width={box.width:.0f}pt", f"minimum height={box.height:.0f}pt"]
        if vertex.dominant:
            style.append("fill=dominant")
        if vertex.status == "missing":
            style.append("dashed")
        content = f"${' = '.join(map(tex_grid, vertex.grids)) or vertex.formula}$"
        if vertex.note:
            content = rf"{{{content}}} \\ \scriptsize {vertex.note}"
        lines.append(rf"\node[{', '.join(style)}] at {_at(box.x, box.y)} {{{content}}};")
    for edge, (start, end) in zip(picture.edges, layout.lines, strict=True):
        dots = "" if edge.taken else ", dotted"
        lines.append(rf"\draw[->, node{edge.node}{dots}] {_at(*start)} -- {_at(*end)};")
    for edge, box in zip(picture.edges, layout.labels, strict=True):
        look = rf"text=node{edge.node}, fill=white, inner sep=1pt, font=\scriptsize"
        lines.append(rf"\node[{look}] at {_at(box.x, box.y)} {{${edge.label}$}};")
    return "\n".join([*lines, r"\end{tikzpicture}"])


def _at(x: float, y: float) -> str:
    return f"({x:.1f}, {y:.1f})"


def _width(tex: str) -> float:
    """TeX is not at hand to measure, so this is a generous guess for 10 pt type."""
    return 4.6 * len(re.sub(r"\\[A-Za-z]+", "x", re.sub(r"[{}^_]", "", tex)))


def _size_in_tikz(vertex: Vertex) -> Size:
    width, height = _width(vertex.formula), 16.0
    if any(vertex.grids):
        rows, columns = grid_ranges(vertex.grids[0])
        width, height = len(vertex.grids) * (13 * len(columns) + 24) - 12, 16 * len(rows)
    return max(width, 4 * len(vertex.note)) + 8, height + (17 if vertex.note else 6)
