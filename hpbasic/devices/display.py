"""The display of 32 characters."""

from __future__ import annotations

WIDTH = 32

# It has 64 shapes, for the codes 32 to 95, and looks at six bits of a character.
_SHAPES = {code: (code - 32 * (code % 128 >= 96) - 32) % 64 + 32 for code in range(256)}


def as_displayed(text: str) -> str:
    """What the display shows of a text."""
    return text[:WIDTH].translate(_SHAPES).rstrip(" ")


class Display:
    """A display that nobody watches. A front end overrides the methods that it needs."""

    def show(self, text: str) -> None:
        """The display is refreshed, and now holds the start of `text`."""

    def begin_entry(self) -> None:
        """EXECUTE has been pressed."""

    def finish(self, text: str) -> None:
        """A line has ended, to which DISP gave `text`."""

    def pause(self, milliseconds: int) -> None:
        """WAIT."""

    def beep(self) -> None:
        """BEEP."""


class RecordingDisplay(Display):
    """Keeps each text that is shown, except blank ones and repeats within one entry."""

    def __init__(self) -> None:
        self.current = ""
        self.states: list[str] = []
        self._last_kept = ""

    def begin_entry(self) -> None:
        self._last_kept = ""

    def show(self, text: str) -> None:
        self.current = as_displayed(text)
        if self.current and self.current != self._last_kept:
            self.states.append(self.current)
            self._last_kept = self.current

    def take(self) -> str:
        """The states since the last call, a line each."""
        states, self.states, self._last_kept = self.states, [], ""
        return "".join(f"{state}\n" for state in states)
