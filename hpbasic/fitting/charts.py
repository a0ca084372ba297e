"""The picture of a fit: the data and the curve, over the residuals."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from hpbasic.lab.report.drawing import Chart
from hpbasic.lab.report.plots import Curve, stacked, xy_chart

_MOST_POINTS = 2000


class Plotted(NamedTuple):
    """One response. Without a `curve` there are several xs, and `xs` holds the fitted values."""

    x_label: str
    y_label: str
    xs: Sequence[float]
    observed: Sequence[float]
    residuals: Sequence[float]
    sigmas: Sequence[float]  # empty if none were given
    curve: Sequence[tuple[float, float]]


def fit_chart(title: str, plotted: Plotted) -> Chart:
    """Of very many rows it shows an even selection, and the largest residuals."""
    xs, residuals = plotted.xs, plotted.residuals
    rows, name = list(range(len(xs))), "data"
    if len(rows) > _MOST_POINTS:
        worst = sorted(rows, key=lambda row: -abs(residuals[row]))[:20]
        rows = sorted({*worst, *(at * len(xs) // _MOST_POINTS for at in range(_MOST_POINTS))})
        name = f"{len(rows)} of the {len(xs)} rows"
    bars = [plotted.sigmas[row] for row in rows if plotted.sigmas]
    across = [*xs, *(x for x, _ in plotted.curve)]
    ends = min(across), max(across)
    data = Curve(name, [(xs[row], plotted.observed[row]) for row in rows], "dots", bars, "first")
    # A pole between two points must not flatten the rest of the picture.
    low, high = min(plotted.observed), max(plotted.observed)
    margin = high - low or abs(high) or 1
    points = [(x, min(max(y, low - margin), high + margin)) for x, y in plotted.curve]
    line = Curve("fit", points or [(end, end) for end in ends], colour="second")
    left_over = Curve("", [(xs[row], residuals[row]) for row in rows], "dots", bars, "first")
    zero = Curve("", [(end, 0.0) for end in ends], colour="second")
    return stacked(
        xy_chart(title, [data, line], plotted.x_label, plotted.y_label),
        xy_chart("Residuals: data less fit", [left_over, zero], plotted.x_label, height=120),
    )
