"""A chart as a few kinds of shape, drawn as SVG or PNG. Positions are pixels, with y downwards."""

from __future__ import annotations

import html
import io
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from hpbasic.devices.pictures import matplotlib_defaults

# A page's style sheet overrides these by name.
COLOURS = {
    "ink": "#1f2733",
    "faint": "#5d6877",
    "rule": "#dcd9d0",
    "wrong": "#b3261e",
    "first": "#2563a8",
    "second": "#c2570c",
    "third": "#17703f",
    "fourth": "#8448b5",
    "fifth": "#0b7c8c",
    "sixth": "#b0347f",
    "seventh": "#80700a",
}
SERIES = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh")
WIDTH, NARROW_WIDTH, TYPE_SIZE = 760, 360, 13
_PNG_SCALE = 2


class Stroke(NamedTuple):
    """A line through `points`. `colour` is a key of COLOURS."""

    points: Sequence[tuple[float, float]]
    colour: str
    width: float = 1
    dashed: bool = False


class Dot(NamedTuple):
    """A circle, filled unless it is `hollow`."""

    x: float
    y: float
    colour: str
    hollow: bool = False
    radius: float = 4


class Label(NamedTuple):
    """One row of text."""

    x: float
    y: float  # of its middle
    text: str
    colour: str = "faint"
    anchor: str = "start"  # or middle, or end


Shape: TypeAlias = Stroke | Dot | Label


class Chart(NamedTuple):
    """A picture. A page shows `narrow`, the same chart drawn for a phone, on a small screen."""

    title: str
    height: int
    shapes: Sequence[Shape]
    width: int = WIDTH
    narrow: Chart | None = None

    def svg(self, *, inline: bool = False) -> str:
        """On white, unless it is to stand `inline` in a page."""
        namespace = "" if inline else ' xmlns="http://www.w3.org/2000/svg"'
        size = f'width="{self.width}" height="{self.height}"'
        ground = "" if inline else f'<rect {size} fill="white"/>\n'
        return (
            f'<svg{namespace} {size} role="img" '
            f'viewBox="0 0 {self.width} {self.height}" font-size="{TYPE_SIZE}" '
            'font-family="system-ui, sans-serif" fill="currentColor">\n'
            f"<title>{html.escape(self.title)}</title>\n{ground}"
            + "".join(f"{_svg_element(shape)}\n" for shape in self.shapes)
            + "</svg>\n"
        )

    def png(self) -> bytes:
        """Needs matplotlib. The user's own settings for it make no difference."""
        with matplotlib_defaults():
            return self._drawn_by_matplotlib()

    def _drawn_by_matplotlib(self) -> bytes:
        from matplotlib.backends.backend_agg import FigureCanvasAgg
        from matplotlib.figure import Figure

        inch = 72  # so that a point is a pixel
        size_in_inches = self.width / inch, self.height / inch
        figure = Figure(size_in_inches, inch * _PNG_SCALE, facecolor="white")
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, self.width), ylim=(self.height, 0))
        axes.set_axis_off()
        for order, shape in enumerate(self.shapes):
            colour = COLOURS[shape.colour]
            if isinstance(shape, Stroke):
                xs, ys = zip(*shape.points, strict=True)
                dashes = "--" if shape.dashed else "-"
                (drawn,) = axes.plot(xs, ys, dashes, color=colour, lw=shape.width, zorder=order)
                drawn.set_solid_capstyle("butt")
            elif isinstance(shape, Dot):
                face, size = "white" if shape.hollow else colour, 2 * shape.radius
                axes.plot(*shape[:2], "o", mec=colour, mfc=face, ms=size, mew=1.5, zorder=order)
            else:
                side = {"start": "left", "middle": "center", "end": "right"}[shape.anchor]
                text = axes.text(*shape[:3], color=colour, ha=side, va="center", zorder=order)
                text.set(size=TYPE_SIZE - 1, parse_math=False)
        picture = io.BytesIO()
        FigureCanvasAgg(figure).print_png(picture)  # type: ignore[no-untyped-call]
        return picture.getvalue()


def at_both_widths(draw: Callable[[int], Chart]) -> Chart:
    """The chart that `draw(width)` makes, with its narrow form attached."""
    return draw(WIDTH)._replace(narrow=draw(NARROW_WIDTH))


def _svg_element(shape: Shape) -> str:
    hollow = isinstance(shape, Dot) and shape.hollow
    paint = f'class="{shape.colour}{" hollow" * hollow}" color="{COLOURS[shape.colour]}"'
    if isinstance(shape, Stroke):
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in shape.points)
        dashes = ' stroke-dasharray="5 4"' * shape.dashed
        return (
            f'<polyline {paint} points="{points}" fill="none" stroke="currentColor" '
            f'stroke-width="{shape.width}"{dashes}/>'
        )
    if isinstance(shape, Dot):
        fill = ' fill="white"' * hollow
        return (
            f'<circle {paint} cx="{shape.x:.1f}" cy="{shape.y:.1f}" r="{shape.radius}" '
            f'stroke="currentColor" stroke-width="1.5"{fill}/>'
        )
    return (
        f'<text {paint} x="{shape.x:.1f}" y="{shape.y + TYPE_SIZE * 0.35:.1f}" '
        f'text-anchor="{shape.anchor}">{html.escape(shape.text)}</text>'
    )
