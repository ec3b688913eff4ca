"""Labelled nodes and arrows at given places, on a white card that shows on any background."""

import io
from pathlib import Path
from typing import Literal, NamedTuple

from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from PIL import Image

Point = tuple[float, float]

INK, GREY, BLUE, ORANGE, PALE_BLUE = "#222222", "#757575", "#0072B2", "#C84B00", "#E1EEF7"


class Pen(NamedTuple):
    """How an edge is drawn."""

    colour: str = GREY
    width: float = 1.3
    dashed: bool = False


PLAIN = Pen()
ANSWER = Pen(BLUE, 2.8)
NEGATIVE = Pen(ORANGE, 2.8)
SOME_PATH = Pen(dashed=True)


class Sketch:
    """A picture whose coordinates are inches from its lower left corner."""

    def __init__(self, width: float, height: float) -> None:
        self._figure = Figure(figsize=(width, height), facecolor="white")
        self._axes = self._figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height))
        self._axes.set_axis_off()
        self._places: dict[str, Point] = {}
        self._outlines: dict[str, FancyBboxPatch] = {}

    def text(
        self,
        at: Point,
        words: str,
        *,
        colour: str = INK,
        align: Literal["left", "center", "right"] = "center",
    ) -> None:
        words = words.replace("-", "\N{MINUS SIGN}")
        self._axes.text(*at, words, color=colour, ha=align, va="center", size=12, zorder=5)

    def box(
        self, centre: Point, width: float, height: float, *, fill: str, outline: str = "none"
    ) -> FancyBboxPatch:
        corner = (centre[0] - width / 2, centre[1] - height / 2)
        style = f"round,pad=0,rounding_size={min(width, height) / 2}"
        patch = FancyBboxPatch(corner, width, height, style, facecolor=fill, edgecolor=outline)
        self._axes.add_patch(patch)
        return patch

    def node(
        self,
        name: str,
        at: Point,
        label: str | None = None,
        *,
        width: float = 0.4,
        colour: str = INK,
    ) -> None:
        """Draw a node. Later edges that name it end here, and not at an earlier one of its name."""
        self._places[name] = at
        self._outlines[name] = self.box(at, width, min(width, 0.4), fill="white", outline=colour)
        self._outlines[name].set_zorder(4)
        self.text(at, name if label is None else label, colour=colour)

    def edge(
        self, tail: str, head: str, label: str = "", pen: Pen = PLAIN, *, bend: float = 0
    ) -> None:
        """Draw an arrow. A positive `bend` bows it to the right of its direction."""
        (x0, y0), (x1, y1) = self._places[tail], self._places[head]
        arrow = FancyArrowPatch(
            (x0, y0),
            (x1, y1),
            patchA=self._outlines[tail],
            patchB=self._outlines[head],
            arrowstyle="-|>",
            connectionstyle=f"arc3,rad={bend}",
            mutation_scale=15,
            color=pen.colour,
            linewidth=pen.width,
            linestyle=(0, (3, 2)) if pen.dashed else "solid",
            zorder=2,
        )
        self._axes.add_patch(arrow)
        if label:
            middle = ((x0 + x1 + bend * (y1 - y0)) / 2, (y0 + y1 - bend * (x1 - x0)) / 2)
            self.box(middle, 0.12 + 0.11 * len(label), 0.24, fill="white").set_zorder(3)
            self.text(middle, label, colour=INK if pen.colour == GREY else pen.colour)

    def save(self, path: Path) -> None:
        """Write a PNG with a small palette, which takes a third of the bytes."""
        drawn = io.BytesIO()
        self._figure.savefig(drawn, format="png", dpi=110)
        Image.open(drawn).convert("RGB").quantize(64, Image.Quantize.MAXCOVERAGE).save(
            path, optimize=True
        )
