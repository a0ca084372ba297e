"""Reading numbers and strings out of a typed reply, by the machine's rules."""

from __future__ import annotations

import re
from collections.abc import Sequence

from hpbasic.errors import BasicError

LONGEST_REPLY = 80


def scan_number(text: str) -> tuple[str | None, str]:
    """The number that starts `text`, if any, and the rest. Blanks inside it mean nothing."""
    found = re.match(r" *([+-]?)([0-9 ]*)(\.[0-9 ]*)?(\.|[Ee] *[+-]?[0-9 ]*)?", text)
    assert found
    sign, whole, fraction, power = (part.replace(" ", "") for part in found.groups(""))
    if not whole and not fraction:
        if sign:
            raise BasicError(13, f"in {text.strip()!r}")
        return None, text
    if power == ".":
        raise BasicError(12, f"in {text.strip()!r}")
    if power and not power[-1].isdigit():
        raise BasicError(11, f"in {text.strip()!r}")
    return f"{sign}{whole or '0'}{fraction}{power.upper()}", text[found.end() :]


class TypedReply:
    """`number` and `string` give the next value, or None if the machine must ask again.

    An INPUT that names a string belongs to the String ROM, which is `exacting`: it wants commas,
    and a number wherever one is due.
    """

    def __init__(self, text: str) -> None:
        self.rest = text[:LONGEST_REPLY]
        self.begun = False
        self.skips_blanks = False  # from the first number on

    def reach_value(self, *, exacting: bool, wants_string: bool) -> bool:
        """Pass the separator. False if the reply has run out."""
        if self.skips_blanks or not (self.begun or wants_string):
            self.rest = self.rest.lstrip(" ")
        if not self.rest:
            return False
        if self.begun:
            if exacting and self.rest[0] != ",":
                raise BasicError(14, f"the reply goes on with {self.rest!r}")
            self.rest = self.rest[1:]
        return True

    def number(self, *, exacting: bool) -> str | None:
        number, self.rest = scan_number(self.rest)
        if number is None and exacting:
            raise BasicError(77, f"it found {self.rest!r}")
        self.begun = self.skips_blanks = True
        return number

    def string(self) -> str | None:
        if self.skips_blanks:
            self.rest = self.rest.lstrip(" ")
        if self.begun and not self.rest.startswith('"'):
            raise BasicError(19, "a string that does not start the reply needs quotes")
        if self.begun:  # the firmware then passes even a second quote
            self.rest = self.rest[1:].lstrip(" " * self.skips_blanks)
        text, _, self.rest = self.rest.removeprefix('"').partition('"')
        self.begun = True
        return text

    def fitted(self, text: str, room: int) -> str:
        """Blanks that find no room are no fault, once blanks are being skipped."""
        return text[:room] + text[room:].lstrip(" ") if self.skips_blanks else text

    def overwrite(self, message: str) -> None:
        """An error's message takes the place of the rest."""
        self.rest = message


class SplitReply:
    """Values that have already been told apart, as from a data file."""

    def __init__(self, values: Sequence[str] = ()) -> None:
        self.waiting = list(reversed(values))

    def reach_value(self, *, exacting: bool, wants_string: bool) -> bool:
        return bool(self.waiting)

    def number(self, *, exacting: bool) -> str | None:
        return self.string()

    def string(self) -> str | None:
        return self.waiting.pop() if self.waiting else None

    def fitted(self, text: str, room: int) -> str:
        return text

    def overwrite(self, message: str) -> None:
        self.waiting.clear()


Reply = TypedReply | SplitReply
