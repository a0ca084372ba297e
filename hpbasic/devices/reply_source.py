"""Where replies to INPUT come from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, Protocol


class InputRequest(NamedTuple):
    """What an INPUT statement is waiting for."""

    line: int
    wanted: tuple[str, ...]  # the variables still to be filled, as listed: X, S[I,J], T$
    prompt: str  # the unfinished DISP line, whole, without the question mark

    @property
    def wants_string(self) -> bool:
        return self.wanted[0][1:2] == "$"


class Keyboard(Protocol):
    """Anything that can answer INPUT."""

    def reply(self, request: InputRequest) -> str | Sequence[str]:
        """A str is typed, and read by the machine's rules.

        Any other sequence has one text for each of the first variables wanted: a well-formed
        number such as `-1.5E+03`, or a string to be taken whole. Raises `ProgramError` when
        there is no reply left, or none that can be read safely.
        """
