"""The words for what a person puts into the devices by hand: the plotter's sheet."""

from __future__ import annotations

from hpbasic.errors import UsageError
from hpbasic.session.words.word import Word, only_path
from hpbasic.session.workspace import Workspace


def _sheet(space: Workspace, argument: str) -> None:
    plotter = space.machine.devices.plotter
    if argument.upper() == "NEW":
        plotter.new_sheet()
        return
    path = only_path(space, argument)
    if not plotter.sheet:
        raise UsageError("nothing has been plotted")
    space.store.write(path, plotter.sheet.content(path))
    space.confirm(f"the sheet is in {path}")


WORDS = (
    Word(
        "SHEET",
        '"file"|NEW',
        "writes the plotter's sheet as .svg or .png, or takes a blank one",
        _sheet,
    ),
)
