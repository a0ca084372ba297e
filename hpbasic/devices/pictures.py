"""The plotter's strokes as SVG or PNG."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import TypeAlias

from hpbasic.devices.files import check_writable, write_atomically
from hpbasic.errors import UsageError

Strokes: TypeAlias = Sequence[Sequence[tuple[int, int]]]

# In plotter units along the sheet's longer side.
SIDE, MARGIN, PEN_WIDTH = 9999, 250, 16
SVG_PIXELS, PNG_PIXELS = 720, 1440
INK = "#1b2a49"


def check_picture(path: Path) -> None:
    """Refuse now what `save` would refuse after a long run."""
    check_picture_name(path)
    check_writable(path)


def check_picture_name(path: Path) -> None:
    """Refuse a name whose ending is of no kind of picture that can be drawn."""
    if path.suffix.lower() not in (".svg", ".png"):
        raise UsageError(f"cannot draw on {path}: the name must end in .svg or .png")
    if path.suffix.lower() == ".png" and find_spec("matplotlib") is None:
        raise UsageError(
            f"cannot draw on {path}: PNG needs matplotlib, which is not installed",
            hint='pip install ".[plot]" in the folder of hpbasic, or name a .svg file',
        )


def save(strokes: Strokes, shape: float, path: Path) -> None:
    """Write a sheet as SVG or PNG, by the ending of the name."""
    check_picture(path)
    write_atomically(path, content(strokes, shape, path))


def content(strokes: Strokes, shape: float, path: Path) -> bytes:
    """What `save` would write."""
    check_picture_name(path)
    return _png(strokes, shape) if path.suffix.lower() == ".png" else svg(strokes, shape).encode()


class _Page:
    """The sheet in its true shape, with a margin; y runs downwards."""

    def __init__(self, shape: float) -> None:
        self.across, self.down = min(1 / shape, 1), min(shape, 1)
        self.width = round(SIDE * self.across) + 2 * MARGIN
        self.height = round(SIDE * self.down) + 2 * MARGIN

    def pixels(self, longer_side: int) -> tuple[int, int]:
        scale = longer_side / (SIDE + 2 * MARGIN)
        return round(self.width * scale), round(self.height * scale)

    def lines(self, strokes: Strokes) -> Iterator[list[tuple[int, int]]]:
        for stroke in strokes:
            yield [
                (MARGIN + round(x * self.across), MARGIN + round((SIDE - y) * self.down))
                for x, y in (stroke if len(stroke) > 1 else [*stroke, *stroke])  # or a dot
            ]


def svg(strokes: Strokes, shape: float) -> str:
    """A sheet as SVG text. `shape` is its height over its width."""
    page = _Page(shape)
    width, height = page.pixels(SVG_PIXELS)
    lines = (" ".join(f"{x},{y}" for x, y in line) for line in page.lines(strokes))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {page.width} {page.height}" role="img">\n'
        "<title>The plotter's sheet</title>\n"
        f'<rect width="{page.width}" height="{page.height}" fill="white"/>\n'
        f'<g fill="none" stroke="{INK}" stroke-width="{PEN_WIDTH}" '
        'stroke-linecap="round" stroke-linejoin="round">\n'
        + "".join(f'<polyline points="{points}"/>\n' for points in lines)
        + "</g>\n</svg>\n"
    )


@contextmanager
def matplotlib_defaults() -> Iterator[None]:
    """Draw inside this, so that a user's matplotlibrc can neither change a picture nor break it."""
    try:
        import matplotlib
    except (ValueError, OSError) as error:  # It checks MPLBACKEND and its settings on import.
        hint = "check MPLBACKEND and matplotlibrc, or name a .svg file"
        raise UsageError(f"matplotlib cannot start: {error}", hint=hint) from None
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        yield


@matplotlib_defaults()
def _png(strokes: Strokes, shape: float) -> bytes:
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.collections import LineCollection
    from matplotlib.figure import Figure

    page, points_per_inch = _Page(shape), 72
    width, height = (pixels / points_per_inch for pixels in page.pixels(PNG_PIXELS))
    figure = Figure((width, height), points_per_inch, facecolor="white")
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, page.width), ylim=(page.height, 0))
    axes.set_axis_off()
    # Agg drops a line of no length, and gives up on a very long one.
    pieces = [
        [*line[start : start + 200], (line[-1][0] + 1, line[-1][1])][:200]
        for line in page.lines(strokes)
        for start in range(0, len(line), 199)
    ]
    pen = PEN_WIDTH * PNG_PIXELS / SIDE
    axes.add_collection(
        LineCollection(
            pieces, colors=INK, linewidths=pen, capstyle="round", joinstyle="round", snap=False
        ),
        autolim=False,
    )
    picture = io.BytesIO()
    FigureCanvasAgg(figure).print_png(picture)  # type: ignore[no-untyped-call]
    return picture.getvalue()
