"""The plotter: a pen over a sheet of 10,000 by 10,000 units, with the origin at the lower left."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import TypeAlias

from hpbasic.errors import ProgramError

EDGE = 9999
MOST_POINTS = 1_000_000  # so that no program can fill memory by plotting for ever

Point: TypeAlias = tuple[int, int]


class Sheet:
    """What has been drawn. It is false while blank, and a notebook shows it as a picture."""

    def __init__(self) -> None:
        self.strokes: list[list[Point]] = []  # each drawn without raising the pen
        self.shape = 1.0  # height over width, as LABEL last stated it

    def __bool__(self) -> bool:
        return bool(self.strokes)

    def __repr__(self) -> str:
        return f"<Sheet: {len(self.strokes)} strokes>"

    def svg(self) -> str:
        """The picture as SVG text."""
        from hpbasic.devices.pictures import svg

        return svg(self.strokes, self.shape)

    def save(self, path: str | PathLike[str]) -> None:
        """Write a `.svg` or `.png` file."""
        from hpbasic.devices.pictures import save

        save(self.strokes, self.shape, Path(path))

    def content(self, path: Path) -> bytes:
        """What `save` would write to a file of that name."""
        from hpbasic.devices.pictures import content

        return content(self.strokes, self.shape, path)

    _repr_svg_ = svg


class Plotter:
    """The pen, and the sheet that it draws on."""

    def __init__(self) -> None:
        self.sheet = Sheet()
        self.position: Point = (0, 0)
        self.is_down = False
        self._points = 0

    def new_sheet(self) -> None:
        """Raise the pen and wipe the sheet, which stays the same object."""
        self.set_pen(False)
        self.sheet.strokes.clear()
        self.sheet.shape, self._points = 1.0, 0

    def set_pen(self, down: bool) -> None:
        if down and not self.is_down:
            self._count_point()
            self.sheet.strokes.append([self.position])
        self.is_down = down

    def move_to(self, x: int, y: int) -> None:
        if self.is_down and (x, y) != self.position:
            self._count_point()
            self.sheet.strokes[-1].append((x, y))
        self.position = x, y

    def move_by(self, across: int, up: int) -> None:
        self.move_to(self.position[0] + across, self.position[1] + up)

    def _count_point(self) -> None:
        if self._points >= MOST_POINTS:
            detail = f"the plotter's sheet is full: it holds {MOST_POINTS:,} points"
            raise ProgramError(detail, hint="does the program plot for ever?")
        self._points += 1
