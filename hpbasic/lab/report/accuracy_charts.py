"""The charts of correct digits that explain, compare and sweep show."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import cycle
from math import ceil
from typing import NamedTuple

from hpbasic.lab.report.blocks import visible
from hpbasic.lab.report.drawing import (
    SERIES,
    WIDTH,
    Chart,
    Dot,
    Label,
    Shape,
    Stroke,
    at_both_widths,
)
from hpbasic.lab.report.plots import CHARACTER_WIDTH, Axis, heading

_ROW, _BOTTOM = 24, 30
_MOST_DOTS = 300  # of a row; dots that would cover each other are drawn once

_Key = Sequence[tuple[str, bool, str]]


class Point(NamedTuple):
    """A run in a sweep."""

    name: str
    bits: float
    digits: float
    is_right: bool


class _Frame(NamedTuple):
    """An axis of digits with labelled rows, and the height of each row's middle."""

    axis: Axis
    middles: list[float]
    height: int
    shapes: list[Shape]


def falls_chart(falls: Sequence[tuple[str, float, float]], most: int) -> Chart:
    """For each line, a bar from the correct digits that it was given to those that it left."""
    title = "Correct digits into and out of each line"
    key = [("first", True, "its worst operand"), ("wrong", False, "its result")]

    def draw(width: int) -> Chart:
        frame = _frame(title, key, [text for text, *_ in falls], most, width, 250)
        for y, (_, before, after) in zip(frame.middles, falls, strict=True):
            left, right = frame.axis.at(after), frame.axis.at(before)
            frame.shapes.extend(
                [
                    Stroke([(left, y), (right, y)], "wrong", 5),
                    Dot(right, y, "first", hollow=True),
                    Dot(left, y, "wrong"),
                    Label(width - 6, y, f"−{before - after:.1f}", "ink", "end"),
                ]
            )
        return Chart(title, frame.height, frame.shapes, width)

    return at_both_widths(draw)


def spread_chart(runs: Sequence[tuple[str, Sequence[tuple[float, bool]]]], most: int) -> Chart:
    """For each arithmetic, a dot for each number: its correct digits, and if it prints right."""
    title = "Correct digits of every printed number"
    key = [("first", False, "prints right"), ("wrong", True, "prints wrong")]

    def draw(width: int) -> Chart:
        frame = _frame(title, key, [name for name, _ in runs], most, width, 130)
        for y, (_, numbers) in zip(frame.middles, runs, strict=True):
            places = {(round(digits / most * _MOST_DOTS), right) for digits, right in numbers}
            for place, right in sorted(places, key=lambda pair: (not pair[1], -pair[0])):
                x = frame.axis.at(place * most / _MOST_DOTS)
                frame.shapes.append(Dot(x, y, "first" if right else "wrong", not right, 3.5))
        return Chart(title, frame.height, frame.shapes, width)

    return at_both_widths(draw)


def sweep_chart(
    title: str, widths: Sequence[Point], others: Sequence[Point], enough: int | None
) -> Chart:
    """Correct digits against bits, with a line at the width that is `enough`."""
    return at_both_widths(partial(_draw_sweep, title, widths, others, enough))


def _draw_sweep(
    title: str, widths: Sequence[Point], others: Sequence[Point], enough: int | None, width: int
) -> Chart:
    height, points = 400, [*widths, *others]
    shapes, top = heading(title, [("first", False, "enough"), ("first", True, "not enough")], width)
    bits = [point.bits for point in points] or [24]
    across = Axis(min(bits) - 2, max(bits) + 2, 40, width - 16)
    up = Axis(0, ceil(max((point.digits for point in points), default=0)) + 1, height - 52, top + 6)
    for value, text in up.ticks(26, whole=True):
        y = up.at(value)
        shapes.append(Stroke([(across.start, y), (across.end, y)], "rule"))
        shapes.append(Label(across.start - 8, y, text, anchor="end"))
    for value, text in across.ticks(44, whole=True):
        shapes.append(Label(across.at(value), up.start + 18, text, anchor="middle"))
    shapes.append(Label(across.end, height - 14, "bits of precision", anchor="end"))
    if enough is not None:
        x = across.at(enough)
        shapes.append(Stroke([(x, up.start), (x, up.end)], "faint", dashed=True))
        shapes.append(
            _beside(x, up.end + 10, f"enough from {enough} bits", "ink", width, left=True)
        )
    line = [(across.at(point.bits), up.at(point.digits)) for point in widths]
    shapes += [Stroke(line, "first", 2)] * bool(line)
    radius = 4 if width == WIDTH or len(widths) < 25 else 2.5
    for point, (x, y) in zip(widths, line, strict=True):
        shapes.append(Dot(x, y, "first", not point.is_right, radius))
    shapes += _flags(others, across, up, width)
    return Chart(title, height, shapes, width)


def _flags(points: Sequence[Point], across: Axis, up: Axis, width: int) -> Iterator[Shape]:
    """Each point with its name on a stem, clear of the names before it."""
    taken: list[tuple[float, float]] = []
    for point, colour in zip(points, cycle(SERIES[1:]), strict=False):
        x, y = across.at(point.bits), up.at(point.digits)
        away = -1 if y > (up.start + up.end) / 2 else 1
        end = y + (60 if width == WIDTH else 110) * away
        while any(abs(x - other_x) < 260 and abs(end - other) < 17 for other_x, other in taken):
            end += 9 * away
        taken.append((x, end))
        yield Stroke([(x, y), (x, end + 7 * away)], colour)
        yield Dot(x, y, colour, not point.is_right, 6)
        # The curve rises to the right, so there is room on its left above and on its right below.
        yield _beside(x, end, f"{point.name}: {point.digits:.1f}", colour, width, left=away < 0)


def _beside(x: float, y: float, text: str, colour: str, width: int, *, left: bool = False) -> Label:
    length = 8 + len(text) * CHARACTER_WIDTH
    if x + length > width or (left and x - length > 20):
        return Label(x - 6, y, text, colour, "end")
    return Label(x + 6, y, text, colour)


def _frame(
    title: str, key: _Key, labels: Sequence[str], most: int, width: int, margin: int
) -> _Frame:
    """The labels stand in the `margin`, or above their rows if the chart is narrow."""
    shapes, top = heading(title, key, width)
    is_narrow = width < WIDTH
    row, room = (_ROW + 16, width - 24) if is_narrow else (_ROW, margin - 30)
    axis, floor = Axis(0, most, 16 if is_narrow else margin, width - 56), top + row * len(labels)
    for value, text in axis.ticks(30, whole=True):
        x = axis.at(value)
        shapes.append(Stroke([(x, top), (x, floor)], "rule"))
        shapes.append(Label(x, floor + 13, text, anchor="middle"))
    middles = [top + row * (index + 1) - _ROW / 2 for index in range(len(labels))]
    longest = int(room / CHARACTER_WIDTH)
    for y, text in zip(middles, map(visible, labels), strict=True):
        short = text if len(text) <= longest else text[: longest - 1] + "…"
        shapes.append(Label(12, y - 16 * is_narrow, short, "ink"))
    return _Frame(axis, middles, floor + _BOTTOM, shapes)
