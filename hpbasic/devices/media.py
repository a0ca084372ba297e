"""Which cassettes and which disc are mounted, and how they are changed."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from hpbasic.devices.rack import CASSETTE, DISC, KEYBOARD, PLOTTER, PRINTER, Devices
from hpbasic.errors import UsageError

if TYPE_CHECKING:
    from hpbasic.devices.image_files import Saver, Warn

_OTHER_DEVICES = {DISC: "disc", KEYBOARD: "keyboard", PLOTTER: "plotter", PRINTER: "printer"}


class Image(NamedTuple):
    """An image in memory. Empty data is a blank one. `on_save` gets the new bytes at a change."""

    name: str
    data: bytes = b""
    on_save: Callable[[bytes], object] | None = None


ImageSource: TypeAlias = str | os.PathLike[str] | Image
Tapes: TypeAlias = ImageSource | Mapping[int, ImageSource]


class Media(NamedTuple):
    """The cassettes by select code, and the disc. Nothing is read until they are mounted."""

    tapes: tuple[tuple[int, Path | Image], ...] = ()
    disc: Path | Image | None = None

    @classmethod
    def of(cls, tape: Tapes | None = None, disc: ImageSource | None = None) -> Media:
        """From Python's arguments. `tape` is one image, or a mapping from select codes."""
        by_code = tape if isinstance(tape, Mapping) else {} if tape is None else {CASSETTE: tape}
        tapes = tuple((_drive(code), _source(image)) for code, image in by_code.items())
        return cls(tapes, None if disc is None else _source(disc))

    @classmethod
    def from_options(cls, tapes: Iterable[str], disc: ImageSource | None = None) -> Media:
        """From the command line, where each tape is IMAGE or 5=IMAGE."""
        by_code: dict[int, ImageSource] = {}
        for option in tapes:
            numbered = re.fullmatch(r"#?([0-9]{1,9})=(.*)", option, re.DOTALL)
            code, image = (int(numbered[1]), numbered[2]) if numbered else (CASSETTE, option)
            if code in by_code:
                hint = f"put one in a further drive, as in --tape 5={image}"
                raise UsageError(f"two cassettes are given for drive #{code}", hint=hint)
            by_code[code] = image
        return cls.of(by_code, disc)

    def mount(self, devices: Devices, warn: Warn) -> None:
        """Put them all in. A missing file is made, and `warn` is told of copies and the like."""
        paths = [os.path.realpath(image) for _, image in self.tapes if isinstance(image, Path)]
        if len(set(paths)) < len(paths):
            raise UsageError("one cassette cannot be in two drives at once")
        for code, image in self.tapes:
            change_tape(devices, image, warn, code)
        if self.disc is not None:
            change_disc(devices, self.disc, warn)

    def private_copy(self) -> Media:
        """The same contents in memory. Each mount starts from them afresh, and saves nothing."""
        tapes = tuple((code, _in_memory(image)) for code, image in self.tapes)
        return Media(tapes, None if self.disc is None else _in_memory(self.disc))

    @classmethod
    def copied_from(cls, devices: Devices) -> Media:
        """A private copy of what is mounted now."""
        tapes = tuple((code, Image(it.name, it.image)) for code, it in devices.cassettes.items())
        disc = devices.disc
        return cls(tapes, Image(disc.name, disc.image) if disc else None)


def change_tape(
    devices: Devices, image: ImageSource | None, warn: Warn, select_code: int = CASSETTE
) -> None:
    """Put a rewound cassette in a drive, or eject with None. After an error nothing has changed."""
    from hpbasic.devices.cassette import Cassette
    from hpbasic.devices.formats import hex_image, tape_image
    from hpbasic.devices.image_files import WarnOnce

    code = _drive(select_code)
    if image is None:
        devices.cassettes.pop(code, None)
        return
    source, blank = _source(image), bytes(tape_image.LEADER)
    if isinstance(source, Path) and source.suffix.lower() == ".t98":
        blank = hex_image.encode(blank)
    cassette = Cassette(*_opened(source, blank, warn))
    if cassette.is_single_file:
        message = f"{cassette.name} is a single file, not a cassette: changes will not be saved"
        cassette.save = WarnOnce(warn, message)
    devices.cassettes[code] = cassette


def change_disc(devices: Devices, image: ImageSource | None, warn: Warn) -> None:
    """Mount a disc, which plugs the mass memory ROM in. None takes both out."""
    devices.save()
    if image is None:
        devices.disc = None
        return
    from hpbasic.devices.disc import Disc
    from hpbasic.devices.formats import disc_image

    source = _source(image)
    is_new = isinstance(source, Path) and not source.exists()
    devices.disc = Disc(*_opened(source, disc_image.blank(), warn))
    if is_new:
        warn(f"{source} is a new disc. It lacks HP's boot code, so GO9800 will not start from it")


def warn_of_copies(devices: Devices, warn: Warn) -> None:
    """Make each image that is only a copy in memory say so when something is stored on it."""
    from hpbasic.devices.image_files import WarnOnce, never_save

    for medium in (*devices.cassettes.values(), devices.disc):
        if medium and medium.save is never_save:
            word = "DISC" if medium is devices.disc else "TAPE"
            message = f"only a copy of {medium.name} is mounted, so nothing is saved to that file"
            medium.save = WarnOnce(warn, f'{message}; {word} "{medium.name}" mounts it')


def describe(devices: Devices) -> list[str]:
    """A line for each drive that says what it holds."""
    lines = [] if devices.cassette else [f"drive #{CASSETTE}: no cassette"]
    for code, cassette in sorted(devices.cassettes.items(), key=lambda it: it[0] != CASSETTE):
        count = len(cassette.files)
        files = f"{count} file{'s' * (count != 1)}" if count else "blank"
        lines.append(f"drive #{code}: {cassette.name} ({files})")
    if devices.disc:
        count = len(devices.disc.entries)
        lines.append(f"disc: {devices.disc.name} ({count} file{'s' * (count != 1)})")
    return lines


def _drive(code: object) -> int:
    if not isinstance(code, int) or not 1 <= code <= PRINTER or code in _OTHER_DEVICES:
        owner = _OTHER_DEVICES.get(code) if isinstance(code, int) else None
        detail = f"a cassette drive cannot have the select code {code!r}"
        hint = f"use 1 to 9 for a further drive; the built-in one is {CASSETTE}"
        raise UsageError(detail + (f", which is the {owner}'s" if owner else ""), hint=hint)
    return code


def _source(image: object) -> Path | Image:
    if isinstance(image, Image):
        return image
    if not isinstance(image, str | os.PathLike):
        raise UsageError(f"an image must be a path or an Image, not {type(image).__name__}")
    if not os.fspath(image):
        raise UsageError("the name of an image is missing")
    return Path(image)


def _opened(source: Path | Image, blank: bytes, warn: Warn) -> tuple[bytes, str, Saver]:
    from hpbasic.devices.image_files import never_save, open_image

    if isinstance(source, Path):
        data, save = open_image(source, blank, warn)
        return data, str(source), save
    name, data, on_save = source
    return bytes(data) or blank, name, (lambda old, new: on_save(new)) if on_save else never_save


def _in_memory(source: Path | Image) -> Image:
    from hpbasic.devices.image_files import read_image

    if isinstance(source, Path):
        return Image(str(source), read_image(source))
    return source._replace(on_save=None)
