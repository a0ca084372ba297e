"""The characters of dot-matrix printers, as drawn in dots.txt."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple


class Drawing(NamedTuple):
    """A character's dots as (x, y): x runs from 0 to 4, and y = 6 stands on the baseline."""

    name: str
    columns: int
    dots: list[tuple[float, int]]


def drawings() -> Iterator[Drawing]:
    """Every drawing. Many characters have several, and the usual one comes first."""
    text = Path(__file__).with_name("dots.txt").read_text(encoding="ascii")
    for block in text.split("\n\n")[1:]:
        names, *rows = (row.split() for row in block.splitlines())
        for name, *pattern in zip(names, *rows, strict=True):
            columns = len(pattern[0])
            dots = [
                (4 * x / (columns - 1), y)
                for y, row in enumerate(pattern)
                for x, mark in enumerate(row)
                if mark == "#"
            ]
            yield Drawing(name, columns, dots)
