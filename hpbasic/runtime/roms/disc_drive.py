"""The checks that all of the disc's statements share."""

from __future__ import annotations

from hpbasic.devices.disc import Disc, OpenFile
from hpbasic.devices.formats.disc_image import KIND_NAMES, Entry, protection_of
from hpbasic.devices.rack import Devices
from hpbasic.errors import BasicError, ProgramError
from hpbasic.syntax.parsing.hints import DISC_HINT
from hpbasic.syntax.statements.disc import LONGEST_NAME


def plugged_in(devices: Devices, user: str = "this line") -> Disc:
    """The disc, whichever unit is chosen."""
    if devices.disc is None:
        raise ProgramError(f"{user} needs the disc ROM", hint=DISC_HINT)
    return devices.disc


def ready(devices: Devices) -> Disc:
    """The disc, which must be the chosen unit."""
    disc = plugged_in(devices)
    if disc.unit:
        raise BasicError(90, f"unit {disc.unit} is chosen", hint="UNIT 0 chooses the image again")
    return disc


def numbered_file(devices: Devices, number: int) -> OpenFile:
    """The data file to which FILES or ASSIGN has given this number."""
    files = plugged_in(devices).numbered
    if not 1 <= number <= len(files) or (file := files[number - 1]) is None:
        hint = "FILES or ASSIGN gives a data file its number"
        raise BasicError(94, f"no file has the number {number}", hint=hint)
    return file


def checked_length(text: str) -> str:
    """A name or a code from a string variable."""
    if not 1 <= len(text) <= LONGEST_NAME:
        raise BasicError(91, f'"{text}" has {len(text)} characters')
    return text


def checked_name(text: str) -> str:
    """A name from a string variable, which is used just as it is."""
    if any(letter in " \0" or letter > "\xff" for letter in checked_length(text)):
        raise BasicError(93, f'the name "{text}" has a blank, or a character that a name cannot')
    return text


def check_kind(entry: Entry, kind: int) -> Entry:
    """The entry, if its file is of this kind."""
    if entry.kind != kind:
        raise BasicError(98, f"file {entry.name} holds {entry.kind_name}, not {KIND_NAMES[kind]}")
    return entry


def check_code(entry: Entry, code: str | None) -> Entry:
    """The entry, if `code` is its protection code. An unprotected file must be given none."""
    if (protection_of(code) if code else 0) != entry.protection:
        detail = "is not protected" if not entry.protection else "is protected by a code"
        raise BasicError(92, f"file {entry.name} {detail}")
    return entry
