"""The one line buffer and column counter that the printer, the display and all devices share."""

from __future__ import annotations

from typing import Protocol

from hpbasic.devices.display import WIDTH, Display
from hpbasic.devices.printer import Sink
from hpbasic.errors import BasicError

LINE_END = "\r\n"
REFRESH_MILLISECONDS = 16  # The time that it takes to light the whole display once.


class FormattedList(Protocol):
    """An output list that is being written under a FORMAT."""

    repeats: int


class Carriage:
    """Tracks the line that is being put out. Wherever a sink is None, it means the display."""

    def __init__(self, display: Display, printer: Sink) -> None:
        self.display = display
        self.device = printer  # The last that a statement chose. DISP chooses the printer.
        self.line = ""  # Its length is the column counter.
        self.shown = ""  # What the display will hold when the machine comes to rest.
        self.displayed = ""  # The part of the line that DISP has sent.
        self.open: Sink | None = None  # The device whose line a halt or an error would end.
        self.open_on_display = False  # DISP has begun a line, which may still be empty.
        self.scrolled = 0  # How many characters SCROLLL has moved off the display.
        self.formatting: FormattedList | None = None  # The formatted list that is under way.
        self.copy: Sink | None = None  # Under PRT ALL, the printer copies what is displayed.
        self.copied = False  # That copy has a line open.

    def choose(self, device: Sink) -> None:
        """A line that is under way, even on the display, now counts as open on `device`."""
        self.device = device
        if self.line or self.open or self.open_on_display:
            self.open, self.open_on_display = device, False

    def check_no_format(self) -> None:
        """A function that a formatted list has called cannot start another."""
        if self.formatting:
            raise BasicError(46)

    def send(self, sink: Sink | None, text: str) -> None:
        if not self.line:
            self.scrolled = 0
        self.line = self.shown = self.line + text
        self.open = sink
        if sink is None:
            self.displayed += text
            self.send_copy(text)
        else:
            sink.write(text)

    def send_copy(self, text: str) -> None:
        if self.copy:
            self.copy.write(text)
            self.copied = not text.endswith(LINE_END)
            if self.open is self.copy and not self.copied:
                self.open = None

    def end_line(self, sink: Sink | None) -> None:
        if sink is not None:
            sink.write(LINE_END)
        if self.copied and sink is not self.copy:
            self.send_copy(LINE_END)
        self.open, self.open_on_display, self.copied = None, False, False
        self.restart()

    def restart(self) -> None:
        """Set the column counter to 0."""
        self.line = ""
        if self.displayed:
            self.display.finish(self.displayed)
            self.displayed = ""

    def close(self) -> None:
        """End a line that is open, as a halt does."""
        self.end_line(self.open)

    def show(self, text: str) -> None:
        self.shown = text
        if self.scrolled:
            self.scroll(0)
        self.display.show(text[self.scrolled :])

    def scroll(self, places: int) -> None:
        """Move a long line to the left, but only until its end is on show."""
        self.scrolled = max(min(self.scrolled + places, len(self.shown) - WIDTH), 0)

    def begin_entry(self) -> None:
        """EXECUTE has been pressed, which ends any open line and clears the display."""
        self.close()
        self.shown = ""
        self.display.begin_entry()

    def interrupt(self, message: str) -> None:
        """Show an error. A list that is under way goes on behind it."""
        self.close()
        self.line = message + "  "
        if self.copy:
            self.shown = self.line
            self.send_copy(self.line + LINE_END)
        else:
            self.show(self.line)

    def prompt(self) -> None:
        """INPUT waits. What is typed will end the copy's line."""
        self.displayed = ""
        self.send_copy("?")
        self.copied = False
        self.show(self.line + "?")

    def announce(self, text: str) -> None:
        """A line of the machine's own for the display, as at a breakpoint."""
        self.close()
        self.shown = text
        self.send_copy(text + LINE_END)

    def print_line(self, sink: Sink, text: str) -> None:
        """A line of the machine's own, as from LIST or TRACE."""
        self.close()
        self.send(sink, text)
        self.end_line(sink)
