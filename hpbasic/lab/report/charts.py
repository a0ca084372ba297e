"""The chart of each report."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, cycle
from math import ceil
from typing import NamedTuple

from hpbasic.lab.report.blocks import visible
from hpbasic.lab.report.drawing import WIDTH, Chart, Dot, Label, Shape, Stroke

_ROW, _TOP, _BOTTOM = 24, 62, 30
_LONGEST_LABEL = 28
_MOST_DOTS = 300  # of a row; dots that would cover each other are drawn once
_SERIES = ("second", "third", "fourth")


class Axis(NamedTuple):
    """Takes `low` to the pixel `start` and `high` to `end`."""

    low: float
    high: float
    start: float
    end: float

    def at(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)

    def ticks(self) -> range:
        steps = (size * 10**power for power in count() for size in (1, 2, 4, 8))
        step = next(step for step in steps if (self.high - self.low) / step <= 13)
        return range(ceil(self.low / step) * step, int(self.high) + 1, step)


class Point(NamedTuple):
    """A run in a sweep."""

    name: str
    bits: float
    digits: float
    is_right: bool


def falls_chart(falls: Sequence[tuple[str, float, float]], most: int) -> Chart:
    """For each line, a bar from the correct digits that it was given to those that it left."""
    title = "Correct digits into and out of each line"
    axis, height, shapes = _rows_frame(title, [text for text, *_ in falls], most, margin=250)
    for row, (_, before, after) in enumerate(falls):
        y, left, right = _middle(row), axis.at(after), axis.at(before)
        shapes += [
            Stroke([(left, y), (right, y)], "wrong", 5),
            Dot(right, y, "first", hollow=True),
            Dot(left, y, "wrong"),
            Label(WIDTH - 12, y, f"−{before - after:.1f}", "ink", "end"),
        ]
    shapes += _key([("first", True, "its worst operand"), ("wrong", False, "its result")], 250)
    return Chart(title, height, shapes)


def spread_chart(runs: Sequence[tuple[str, Sequence[tuple[float, bool]]]], most: int) -> Chart:
    """For each arithmetic, a dot for each number: its correct digits, and if it prints right."""
    title = "Correct digits of every printed number"
    axis, height, shapes = _rows_frame(title, [name for name, _ in runs], most, margin=130)
    for row, (_, numbers) in enumerate(runs):
        places = {(round(digits / most * _MOST_DOTS), right) for digits, right in numbers}
        for place, right in sorted(places, key=lambda pair: (not pair[1], -pair[0])):
            x = axis.at(place * most / _MOST_DOTS)
            shapes.append(Dot(x, _middle(row), "first" if right else "wrong", not right, 3.5))
    shapes += _key([("first", False, "prints right"), ("wrong", True, "prints wrong")], 130)
    return Chart(title, height, shapes)


def sweep_chart(widths: Sequence[Point], others: Sequence[Point], enough: int | None) -> Chart:
    title, height = "Correct digits of the worst printed number", 400
    points = [*widths, *others]
    bits = [point.bits for point in points]
    across = Axis(min(bits) - 2, max(bits) + 2, 50, WIDTH - 20)
    up = Axis(0, ceil(max(point.digits for point in points)) + 1, height - 52, _TOP)
    shapes: list[Shape] = [Label(12, 18, title, "ink")]
    for tick in up.ticks():
        y = up.at(tick)
        shapes.append(Stroke([(across.start, y), (across.end, y)], "rule"))
        shapes.append(Label(across.start - 8, y, str(tick), anchor="end"))
    for tick in across.ticks():
        shapes.append(Label(across.at(tick), up.start + 18, str(tick), anchor="middle"))
    shapes.append(Label(across.end, height - 14, "bits of precision", anchor="end"))
    if enough is not None:
        x = across.at(enough)
        shapes.append(Stroke([(x, up.start), (x, up.end)], "faint", dashed=True))
        shapes.append(_beside(x, up.start - 14, f"right from {enough} bits on", "ink"))
    shapes.append(Stroke([(across.at(p.bits), up.at(p.digits)) for p in widths], "first", 2))
    for point in widths:
        shapes.append(Dot(across.at(point.bits), up.at(point.digits), "first", not point.is_right))
    shapes += _flags(others, across, up)
    shapes += _key([("first", False, "printout right"), ("first", True, "printout wrong")], 50)
    return Chart(title, height, shapes)


def _flags(points: Sequence[Point], across: Axis, up: Axis) -> Iterator[Shape]:
    """Each point with its name on a stem, clear of the names before it."""
    taken: list[tuple[float, float]] = []
    for point, colour in zip(points, cycle(_SERIES), strict=False):
        x, y = across.at(point.bits), up.at(point.digits)
        away = -1 if y > (up.start + up.end) / 2 else 1
        end = y + 60 * away
        while any(abs(x - other_x) < 160 and abs(end - other) < 17 for other_x, other in taken):
            end += 9 * away
        taken.append((x, end))
        text = f"{point.name}: {point.digits:.1f}"
        to_the_left = x > 180 and (away < 0 or x > WIDTH - 180)  # where the line is not
        yield Stroke([(x, y), (x, end + 7 * away)], colour)
        yield Dot(x, y, colour, not point.is_right, 6)
        yield (
            Label(x - 6, end, text, colour, "end")
            if to_the_left
            else Label(x + 6, end, text, colour)
        )


def _beside(x: float, y: float, text: str, colour: str) -> Label:
    if x > WIDTH - 180:
        return Label(x - 8, y, text, colour, "end")
    return Label(x + 8, y, text, colour)


def _middle(row: int) -> float:
    return _TOP + _ROW * (row + 0.5)


def _rows_frame(
    title: str, labels: Sequence[str], most: int, margin: int
) -> tuple[Axis, int, list[Shape]]:
    axis, floor = Axis(0, most, margin, WIDTH - 64), _TOP + _ROW * len(labels)
    shapes: list[Shape] = [Label(12, 18, title, "ink")]
    for tick in axis.ticks():
        x = axis.at(tick)
        shapes.append(Stroke([(x, _TOP), (x, floor)], "rule"))
        shapes.append(Label(x, floor + 13, str(tick), anchor="middle"))
    for row, text in enumerate(map(visible, labels)):
        short = text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"
        shapes.append(Label(12, _middle(row), short, "ink"))
    return axis, floor + _BOTTOM, shapes


def _key(entries: Sequence[tuple[str, bool, str]], left: int) -> Iterator[Shape]:
    for index, (colour, hollow, text) in enumerate(entries):
        x = left + 5 + 160 * index
        yield Dot(x, 44, colour, hollow)
        yield Label(x + 11, 44, text)
