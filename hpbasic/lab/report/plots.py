"""Charts of y against x, for any report."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import cycle
from math import ceil, floor, isfinite, log10
from textwrap import wrap
from typing import NamedTuple

from hpbasic.lab.report.blocks import visible
from hpbasic.lab.report.drawing import SERIES, Chart, Dot, Label, Shape, Stroke, at_both_widths

CHARACTER_WIDTH, LINE_HEIGHT = 7.4, 18  # pixels, allowing for the wider of the usual fonts
_FARTHEST = 1e300  # beyond this, the distance between two points could overflow


class Curve(NamedTuple):
    """`style` is "line", "dots" or "both". `errors` holds the half length of each error bar.

    A curve without a name is left out of the key, and one without a colour gets the next free one.
    """

    name: str
    points: Sequence[tuple[float, float]]
    style: str = "line"
    errors: Sequence[float] = ()
    colour: str = ""
    dashed: bool = False


class Axis(NamedTuple):
    """Takes the value `low` to the pixel `start`, and `high` to `end`."""

    low: float
    high: float
    start: float
    end: float

    def at(self, value: float) -> float:
        """The pixel of a value. A value off the axis is held to its end."""
        share = (value - self.low) / (self.high - self.low)
        return self.start + min(max(share, 0.0), 1.0) * (self.end - self.start)

    def ticks(self, apart: float, *, whole: bool = False) -> list[tuple[float, str]]:
        """Round values with their labels, at least `apart` pixels from each other."""
        least = (self.high - self.low) * apart / abs(self.end - self.start)
        least = max(least, 1) if whole else least
        power = floor(log10(least))
        step = next(size * 10.0**power for size in (1, 2, 5, 10) if size * 10.0**power >= least)
        values = [n * step for n in range(ceil(self.low / step), floor(self.high / step) + 1)]
        top = floor(log10(max(abs(self.low), abs(self.high))))
        last = floor(log10(step) + 1e-9)
        if -6 <= last <= 6:
            return [(value, f"{value:.{max(-last, 0)}f}") for value in values]
        return [(value, _scientific(value, top - last)) for value in values]


def _scientific(value: float, decimals: int) -> str:
    mantissa, _, exponent = f"{value:.{max(decimals, 1)}e}".partition("e")
    return f"{mantissa.rstrip('0').rstrip('.')}E{int(exponent)}" if value else "0"


def xy_chart(
    title: str,
    curves: Sequence[Curve],
    x_label: str = "",
    y_label: str = "",
    *,
    height: int = 260,
    y_range: tuple[float, float] | None = None,
) -> Chart:
    """`height` is that of the plotting area. A point outside `y_range` is drawn at the edge."""
    coloured = [
        curve._replace(colour=curve.colour or colour)
        for curve, colour in zip(curves, cycle(SERIES), strict=False)
    ]
    return at_both_widths(partial(_draw, title, coloured, x_label, y_label, height, y_range))


def stacked(*charts: Chart) -> Chart:
    """One picture with the charts below each other. It has the title of the first."""
    shapes: list[Shape] = []
    top = 0
    for chart in charts:
        shapes += [_lowered(shape, top) for shape in chart.shapes]
        top += chart.height
    narrow = [chart.narrow for chart in charts if chart.narrow]
    together = stacked(*narrow) if len(narrow) == len(charts) else None
    return Chart(charts[0].title, top, shapes, charts[0].width, together)


def heading(
    title: str, key: Iterable[tuple[str, bool, str]], width: int
) -> tuple[list[Shape], int]:
    """A chart's title and key (colour, hollow, text), wrapped to `width`; and the height used."""
    shapes: list[Shape] = []
    y = 0
    for row in wrap(visible(title), int((width - 12) / CHARACTER_WIDTH)):
        y += LINE_HEIGHT
        shapes.append(Label(12, y, row, "ink"))
    x = float(width)
    for colour, hollow, text in key:
        length = 28 + len(text) * CHARACTER_WIDTH
        if x + length > width:
            x, y = 17, y + LINE_HEIGHT + 2
        shapes += [Dot(x, y, colour, hollow), Label(x + 11, y, visible(text))]
        x += length
    return shapes, y + LINE_HEIGHT


def _lowered(shape: Shape, by: float) -> Shape:
    if isinstance(shape, Stroke):
        return shape._replace(points=[(x, y + by) for x, y in shape.points])
    return shape._replace(y=shape.y + by)


def _draw(
    title: str,
    curves: Sequence[Curve],
    x_label: str,
    y_label: str,
    height: int,
    y_range: tuple[float, float] | None,
    width: int,
) -> Chart:
    key = [(curve.colour, False, curve.name) for curve in curves if curve.name]
    shapes, top = heading(title, key, width)
    if y_label:
        shapes.append(Label(12, top + 2, visible(y_label)))
        top += LINE_HEIGHT
    points = [point for curve in curves for point in _drawable(curve)]
    ys = [y + side * error for _, y, error in points for side in (-1, 1)]
    up = Axis(*_span(y_range or ys), top + height, top)
    y_ticks = up.ticks(34)
    left = 18 + CHARACTER_WIDTH * max([5, *(len(text) for _, text in y_ticks)])
    xs = [x for x, _, _ in points]
    across = Axis(*_span(xs), left, width - 22)
    for value, text in y_ticks:
        y = up.at(value)
        shapes += [Stroke([(left, y), (across.end, y)], "rule")]
        shapes += [Label(left - 8, y, text, anchor="end")]
    whole = all(x == floor(x) for x in xs)
    longest = max((len(text) for _, text in across.ticks(50, whole=whole)), default=0)
    for value, text in across.ticks(max(50, longest * CHARACTER_WIDTH + 12), whole=whole):
        x, half = across.at(value), len(text) * CHARACTER_WIDTH / 2
        shapes += [Stroke([(x, up.start), (x, up.start + 5)], "faint")]
        shapes += [Label(min(x, width - half), up.start + 16, text, anchor="middle")]
    shapes.append(Stroke([(left, up.start), (across.end, up.start)], "faint"))
    shapes.append(Label(across.end, up.start + 36, visible(x_label), anchor="end"))
    for curve in curves:
        shapes += _curve_shapes(curve, across, up)
    return Chart(title, top + height + 50, shapes, width)


def _drawable(curve: Curve) -> list[tuple[float, float, float]]:
    """Each point with its error, without those that are not finite."""
    errors = curve.errors or [0.0] * len(curve.points)
    return [
        (x, min(max(y, -_FARTHEST), _FARTHEST), error if abs(error) < _FARTHEST else 0.0)
        for (x, y), error in zip(curve.points, errors, strict=True)
        if abs(x) < _FARTHEST and isfinite(y)
    ]


def _span(values: Sequence[float]) -> tuple[float, float]:
    """From a little below the least value to a little above the greatest."""
    low, high = min(values, default=0.0), max(values, default=1.0)
    size = max(abs(low), abs(high))
    if size < 1 / _FARTHEST:
        return -1.0, 1.0
    margin = max(0.04 * (high - low), size * (1e-14 if high > low else 0.1))
    return low - margin, high + margin


def _curve_shapes(curve: Curve, across: Axis, up: Axis) -> Iterator[Shape]:
    """What would fall on the same pixel is drawn once, so that much data makes a small picture."""
    points = _drawable(curve)
    pixels = [(round(across.at(x), 1), round(up.at(y), 1)) for x, y, _ in points]
    bars = (
        (round(across.at(x)), round(up.at(y - error)), round(up.at(y + error)))
        for x, y, error in points
        if error
    )
    for x, low, high in dict.fromkeys(bars):
        yield Stroke([(x, low), (x, high)], curve.colour)
    if curve.style != "dots" and len(pixels) > 1:
        yield Stroke([*dict.fromkeys(pixels)], curve.colour, 2, curve.dashed)
    if curve.style != "line" or len(pixels) == 1:
        radius = 2.5 if len(pixels) <= 100 else 1
        for pixel in {(round(x / 2), round(y / 2)): (x, y) for x, y in pixels}.values():
            yield Dot(*pixel, curve.colour, radius=radius)
