"""How OUTPUT differs from WRITE: it can fill a string, and it can convert codes."""

from __future__ import annotations

from hpbasic.devices.printer import Sink
from hpbasic.numerics.contract import Arithmetic
from hpbasic.runtime.io.carriage import LINE_END
from hpbasic.runtime.io.writers import FormattedWriter, FreeWriter, Outlet
from hpbasic.runtime.mainframe.strings import Substring
from hpbasic.runtime.memory.variables import Array


class StringSink:
    """Assigns each piece to what is left of the substring, so errors come at once."""

    def __init__(self, target: Substring) -> None:
        self.rest = target

    def write(self, text: str, /) -> None:
        self.rest.assign(text)
        self.rest = self.rest.between(self.rest.first + len(text), self.rest.last)


class ConvertingSink:
    """Sends each character's position in a table, in place of the character."""

    def __init__(self, sink: Sink, table: Array, arithmetic: Arithmetic) -> None:
        self.sink = sink
        self.positions: dict[int, str] = {}
        for position, code in enumerate(table.values[: table.size], 1):
            if code is not None:
                self.positions.setdefault(arithmetic.nearest(code), chr(position % 256))

    def write(self, text: str, /) -> None:
        self.sink.write("".join(self.positions.get(ord(character), "") for character in text))


class FormattedOutput(FormattedWriter):
    """Sends strings as they are, and its line ends leave the column counter alone."""

    def begin(self) -> None:
        self.device = self.carriage.device
        super().begin()

    def send_byte(self, byte: str) -> None:
        (self.sink if isinstance(self.sink, StringSink) else self.device).write(byte)

    def text(self, text: str, separator: str) -> None:
        self.claim_line()
        self.sink.write(text)

    def end_line(self) -> None:
        for character in LINE_END:
            self.sink.write(character)


class DivertedOutput(FreeWriter):
    """Free format into a string or through a table. Each item, with its padding, is one piece.

    All else goes straight to the device last chosen.
    """

    def __init__(self, outlet: Outlet, sink: Sink | None) -> None:
        super().__init__(outlet, outlet.carriage.device)
        assert sink
        self.diversion, self.on_paper = sink, False
        self.piece, self.send = "", self.gather

    def gather(self, text: str) -> None:
        self.carriage.line = self.carriage.shown = self.carriage.line + text
        self.carriage.open = self.device
        self.piece += text

    def end_item(self, separator: str, before: str) -> None:
        super().end_item(separator, before)
        piece, self.piece = self.piece, ""
        self.diversion.write(piece)

    def end_list(self) -> None:
        self.carriage.end_line(None)
        for character in LINE_END:
            self.diversion.write(character)
