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
    """Each method gives the next value, or None if the machine must ask again."""

    def __init__(self, text: str) -> None:
        self.rest = text[:LONGEST_REPLY]
        self.previous = ""  # "number" or "string"

    def number(self) -> str | None:
        if not self.pass_separator():
            return None
        number, self.rest = scan_number(self.rest)
        if number is None and self.previous == "string":
            raise BasicError(77, f"it found {self.rest!r}")
        self.previous = "number"
        return number

    def string(self) -> str | None:
        if not self.pass_separator():
            return None
        if self.previous == "number":
            self.rest = self.rest.lstrip(" ")
        if self.previous and not self.rest.startswith('"'):
            raise BasicError(19, "a string that does not start the reply needs quotes")
        text, _, self.rest = self.rest.removeprefix('"').partition('"')
        self.previous = "string"
        return text

    def pass_separator(self) -> bool:
        if not self.rest:
            return False
        if self.previous == "string" and self.rest[0] != ",":
            raise BasicError(14, f"the reply goes on with {self.rest!r}")
        if self.previous:
            self.rest = self.rest[1:]
        return True


class SplitReply:
    """Values that have already been told apart, as from a data file."""

    def __init__(self, values: Sequence[str] = ()) -> None:
        self.values = iter(values)

    def number(self) -> str | None:
        return next(self.values, None)

    string = number


Reply = TypedReply | SplitReply
