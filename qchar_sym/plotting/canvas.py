"""Matplotlib Axes on which one unit is one point, so that text and lines keep their room."""

from typing import Any

from qchar_sym.errors import require
from qchar_sym.plotting.layout import Point, Size


def formula(tex: str) -> str:
    """Mathtext, or plain text where matplotlib cannot set a user's symbol."""
    try:
        text_size(f"${tex}$", 10)
    except ValueError:
        return tex.replace("$", r"\$")
    return f"${tex}$"


def text_size(text: str, points: float) -> Size:
    font = require("matplotlib.font_manager").FontProperties(size=points)
    measure = require("matplotlib.textpath").text_to_path.get_text_width_height_descent
    width, height, _ = measure(text, font, ismath=text.startswith("$"))
    return 1.08 * width, max(height, 1.1 * points)  # hinting makes drawn text a little wider


class Canvas:
    """A new figure gets the size of the drawing; on given Axes, the drawing shrinks to fit."""

    def __init__(self, size: Size, ax: Any) -> None:
        if ax is None:
            figure = require("matplotlib.pyplot").figure(figsize=(size[0] / 72, size[1] / 72))
            ax = figure.add_axes((0, 0, 1, 1))
        extent, per_pixel = ax.get_window_extent(), 72 / ax.figure.dpi
        self.scale = per_pixel * min(extent.width / size[0], extent.height / size[1])
        ax.set(xlim=(0, size[0]), ylim=(0, size[1]), aspect="equal")
        ax.set_axis_off()
        self.ax = ax

    def text(self, at: Point, text: str, points: float, **style: Any) -> None:
        style = {"ha": "center", "va": "center", "zorder": 4, **style}
        self.ax.text(*at, text, fontsize=points * self.scale, **style)

    def rectangle(self, corner: Point, size: Size, line: float, **style: Any) -> None:
        patch = require("matplotlib.patches").Rectangle
        self.ax.add_patch(
            patch(corner, *size, linewidth=line * self.scale, **{"zorder": 2, **style})
        )

    def arrow(self, start: Point, end: Point, **style: Any) -> None:
        patch = require("matplotlib.patches").FancyArrowPatch
        sizes = {"mutation_scale": 9 * self.scale, "linewidth": 0.9 * self.scale}
        self.ax.add_patch(
            patch(start, end, arrowstyle="-|>", shrinkA=0, shrinkB=0, **sizes, **style)
        )
