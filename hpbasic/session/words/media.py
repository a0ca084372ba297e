"""The words for what a person puts into the devices by hand: cassettes, a disc and paper."""

from __future__ import annotations

import re
from functools import partial
from pathlib import Path

from hpbasic.devices.formats import MAX_BYTES
from hpbasic.devices.media import Image, ImageSource, change_disc, change_tape, describe
from hpbasic.devices.rack import CASSETTE
from hpbasic.errors import UsageError
from hpbasic.session.store import DiskStore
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


def _tape(space: Workspace, argument: str) -> None:
    if not argument:
        for row in describe(space.machine.devices):
            space.answer(row)
        return
    drive = re.match(r"#\s*([0-9]{1,9})\s*,?\s*|([0-9]{1,9})\s*[,=]\s*", argument)
    code = int(drive[1] or drive[2]) if drive else CASSETTE
    path = only_path(space, argument[drive.end() :] if drive else argument)
    is_new = not space.store.exists(path)
    change_tape(space.machine.devices, _image(space, path), space.warn, code)
    if is_new:
        space.note(f"{path} did not exist, so drive #{code} has a new, blank cassette")
    else:
        space.confirm(f"{path} is in drive #{code}")


def _eject(space: Workspace, argument: str) -> None:
    drive = re.fullmatch(r"#?\s*([0-9]{0,9})", argument)
    if not drive:
        raise UsageError("EJECT takes only a drive's select code", hint="write EJECT or EJECT #5")
    code, devices = int(drive[1] or CASSETTE), space.machine.devices
    cassette = devices.cassettes.get(code)
    change_tape(devices, None, space.warn, code)
    space.confirm(f"ejected {cassette.name}" if cassette else f"drive #{code} is empty")


def _disc(space: Workspace, argument: str) -> None:
    devices = space.machine.devices
    if argument.upper() == "OFF":
        change_disc(devices, None, space.warn)
    elif argument:
        change_disc(devices, _image(space, only_path(space, argument)), space.warn)
    say = space.confirm if argument else space.answer
    say(describe(devices)[-1] if devices.disc else "no disc is mounted")


def _image(space: Workspace, path: Path) -> ImageSource:
    """A file of the computer is locked and copied. Any other store only keeps the bytes."""
    store = space.store
    if isinstance(store, DiskStore):
        return path
    data = store.read(path, MAX_BYTES) if store.exists(path) else b""
    return Image(str(path), data, partial(store.write, path))


WORDS = (
    Word(
        "TAPE",
        '["file"|#drive,"file"]',
        "puts a cassette image in a drive, made if missing; alone, says what each drive holds",
        _tape,
    ),
    Word("EJECT", "[#drive]", "takes the cassette out", _eject),
    Word(
        "DISC",
        '["file"|OFF]',
        "mounts a disc image, made if missing, and with it the disc's statements",
        _disc,
    ),
    Word(
        "SHEET",
        '"file"|NEW',
        "writes the plotter's sheet as .svg or .png, or takes a blank one",
        _sheet,
    ),
)
