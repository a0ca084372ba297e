"""The one line buffer and column counter that the printer, the display and all devices share."""

from __future__ import annotations

from hpbasic.devices.display import Display
from hpbasic.devices.printer import Sink

LINE_END = "\r\n"


class Carriage:
    """A sink of None is the display."""

    def __init__(self, display: Display) -> None:
        self.display = display
        self.line = ""  # its length is the column counter
        self.shown = ""  # what the display holds when the machine comes to rest
        self.displayed = ""  # the part of the line that DISP sent
        self.open: Sink | None = None  # whose line a halt or an error will end
        self.under_way = False  # a list in free format is being sent
        self.formatting = False  # a formatted WRITE is under way
        self.copy: Sink | None = None  # under PRT ALL, the printer: it gets what is displayed
        self.copied = False  # the copy has a line open

    def send(self, sink: Sink | None, text: str) -> None:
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
        self.open, self.copied = None, False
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
        self.display.show(text)

    def interrupt(self, message: str) -> None:
        """Show an error. A list that is under way goes on behind it."""
        sink = self.open
        self.close()
        self.open = sink if self.under_way else None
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
