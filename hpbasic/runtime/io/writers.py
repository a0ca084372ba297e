"""How the items of an output list reach a device: in free format, or under a FORMAT."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Protocol

from hpbasic.devices.printer import Sink
from hpbasic.devices.rack import Devices
from hpbasic.numerics.contract import Value
from hpbasic.runtime.io.carriage import Carriage
from hpbasic.runtime.io.number_format import NumberLayout
from hpbasic.runtime.io.observer import Observer
from hpbasic.runtime.io.work import counting
from hpbasic.runtime.memory.memory import Memory
from hpbasic.syntax.statements.output import Field

WIDTH = 72
ZONE = 15
LARGEST_WORD = 32767
NUMERIC_FIELDS = ("F", "E", "B")


def as_sent(text: str) -> str:
    """A string ends at a carriage return, and the code of EXECUTE goes out as a star."""
    return text.partition("\r")[0].replace("\v", "*")


def field_width(number: str) -> int:
    """The columns that a number takes in free format, if a semicolon or a comma follows it."""
    return (len(number) + 4) // 3 * 3


class Outlet(Protocol):
    """The parts of the machine that a writer works with."""

    carriage: Carriage
    devices: Devices
    memory: Memory
    observer: Observer | None

    @property
    def layout(self) -> NumberLayout: ...


class Writer:
    """Takes the items of one output list to a sink. A sink of None means the display."""

    def __init__(self, outlet: Outlet, sink: Sink | None) -> None:
        self.carriage = outlet.carriage
        self.layout = outlet.layout
        self.memory = outlet.memory
        self.observer = outlet.observer
        self.printer = outlet.devices.printer
        self.sink = sink
        self.device = sink or self.printer  # WBYTE and LIN go here, even from a DISP.
        # A function in the list may write elsewhere, so this is chosen again when the list ends.
        self.chosen = self.carriage.device
        self.on_paper = sink is self.printer

    def begin(self) -> None:
        """The list starts."""

    def advance(self) -> None:
        """An item is about to be evaluated."""

    def number(self, value: Value, separator: str) -> None:
        raise NotImplementedError

    def text(self, text: str, separator: str) -> None:
        raise NotImplementedError

    def control(self, name: str, count: int) -> None:
        """TAB, SPA, LIN or WBYTE."""
        if name == "WBYTE":
            self.device.write(chr(count % 256))
        elif name == "LIN":
            if self.sink is not None:
                self.device.write("\r" * (count >= 0) + "\n" * abs(count))
            if count >= 0:
                self.carriage.restart()

    def finish(self, ends_line: bool) -> None:
        raise NotImplementedError

    def byte(self, value: Value) -> str:
        code = self.memory.arithmetic.nearest(value)
        return chr(code % 256 if abs(code) <= LARGEST_WORD else 0)


class FreeWriter(Writer):
    """Lays items out as PRINT does, in zones or close together."""

    width = WIDTH

    def __init__(self, outlet: Outlet, sink: Sink | None) -> None:
        super().__init__(outlet, sink)
        self.send: Callable[[str], None] = partial(self.carriage.send, sink)
        if self.observer:
            kind = "character displayed" if sink is None else "character printed"
            self.send = counting(self.observer, kind, self.send, lambda _, text: len(text))

    def begin(self) -> None:
        self.carriage.open, self.carriage.shown = self.sink, self.carriage.line
        if self.sink is None:
            self.carriage.open_on_display = True
            self.carriage.send_copy("")

    def number(self, value: Value, separator: str) -> None:
        self.memory.set_result(value)
        text, before = self.layout.free(value), self.carriage.line
        self.send_whole(text)
        if self.observer:
            form = self.layout.mode, 0, self.layout.decimals
            self.observer.number_printed(value, text, self.on_paper, form)
        if separator:
            self.pad_to(len(self.carriage.line) + field_width(text) - len(text))
        self.end_item(separator, before)

    def text(self, text: str, separator: str) -> None:
        text, before = text[: self.width], self.carriage.line
        self.send_whole(text if text.isprintable() else as_sent(text).replace("\0", ""))
        self.end_item(separator, before)

    def control(self, name: str, count: int) -> None:
        before, self.carriage.open = self.carriage.line, self.sink
        if name == "TAB":
            self.move_to(count)
        elif name == "SPA":
            self.move_to(len(before) + count)
        else:
            super().control(name, count)
            if len(self.carriage.line) > self.width:
                self.wrap()
        self.carriage.shown = self.carriage.line
        self.end_item("", before)

    def move_to(self, column: int) -> None:
        if max(column, len(self.carriage.line)) > self.width:
            self.wrap()
        else:
            self.pad_to(column)

    def finish(self, ends_line: bool) -> None:
        carriage = self.carriage
        carriage.device = self.chosen
        if ends_line:
            carriage.shown = carriage.line
            self.end_list()

    def end_list(self) -> None:
        self.carriage.end_line(self.sink)

    def send_whole(self, text: str) -> None:
        if len(self.carriage.line) + len(text) > self.width:
            self.wrap()
        self.send(text)

    def wrap(self) -> None:
        self.carriage.end_line(self.sink)
        self.carriage.open, self.carriage.open_on_display = self.sink, self.sink is None

    def pad_to(self, column: int) -> None:
        blanks = min(column, self.width + 1) - len(self.carriage.line)
        if blanks > 0:
            self.send(" " * blanks)

    def end_item(self, separator: str, before: str) -> None:
        """The display is refreshed only if its line is no longer as `before`."""
        if separator == ",":
            self.pad_to(-(-len(self.carriage.line) // ZONE) * ZONE)
        if self.sink is None and not self.carriage.copy and self.carriage.line != before:
            self.carriage.show(self.carriage.line)


class FormattedWriter(Writer):
    """Lays each number out by the next field of a FORMAT."""

    sink: Sink

    def __init__(self, outlet: Outlet, sink: Sink, fields: Sequence[Field]) -> None:
        super().__init__(outlet, sink)
        self.fields = fields
        self.taken = 0  # How many of the fields have been begun.
        self.repeats = 0  # How many more times the last of them is to be used.
        self.due: Field | None = None

    def next_field(self) -> Field | None:
        """None means that the FORMAT has run out."""
        if not self.repeats:
            if self.taken == len(self.fields):
                return None
            self.repeats = self.fields[self.taken].repeat or 1
            self.taken += 1
        self.repeats -= 1
        return self.fields[self.taken - 1]

    def begin(self) -> None:
        self.carriage.check_no_format()
        self.carriage.formatting = self

    def send_byte(self, byte: str) -> None:
        self.sink.write(byte)

    def claim_line(self) -> None:
        """A FORMAT opens no line, but takes over one that an error's message has begun."""
        if self.carriage.line:
            self.carriage.open = self.chosen

    def control(self, name: str, count: int) -> None:
        self.claim_line()
        super().control(name, count)
        if name == "LIN" and not self.carriage.line:
            self.carriage.open = None

    def end_line(self) -> None:
        self.carriage.end_line(self.sink)

    def send_constants(self) -> None:
        """Send fields up to the next one that takes a number, or to the end of the FORMAT."""
        if self.due is None:
            while field := self.next_field():
                if field.kind in NUMERIC_FIELDS:
                    self.due = field
                    break
                if field.kind == "/":
                    self.end_line()
                else:
                    self.sink.write(text := " " if field.kind == "X" else field.text)
                    if self.observer:
                        self.observer.work_done("character of a FORMAT", len(text))

    def advance(self) -> None:
        self.send_constants()
        if self.due is None:
            self.end_line()
            self.taken = 0
            self.send_constants()

    def number(self, value: Value, separator: str) -> None:
        field, self.due = self.due, None
        assert field is not None
        self.claim_line()
        if field.kind == "B":
            self.send_byte(self.byte(value))
        else:
            self.memory.set_result(value)
            text = self.layout.field(value, field.kind, field.width, field.decimals)
            self.sink.write(text)
            if observer := self.observer:
                form = field.kind, field.width, field.decimals
                observer.number_printed(value, text, self.on_paper, form)

    def text(self, text: str, separator: str) -> None:
        self.claim_line()
        self.sink.write(as_sent(text))
        if self.observer:
            self.observer.work_done("character printed", len(text))

    def finish(self, ends_line: bool) -> None:
        self.send_constants()
        self.carriage.formatting, self.carriage.device = None, self.chosen
        if ends_line:
            self.end_line()


def begin_writing(
    outlet: Outlet,
    sink: Sink,
    fields: Sequence[Field] | None,
    free_writer: type[FreeWriter] = FreeWriter,
    formatted_writer: type[FormattedWriter] = FormattedWriter,
) -> Writer:
    """The writer for a WRITE. A FORMAT that takes no number is sent once, before a free list."""
    writer: Writer
    if fields is not None:
        writer = formatted = formatted_writer(outlet, sink, fields)
        writer.begin()
        if any(field.kind in NUMERIC_FIELDS for field in fields):
            return writer
        formatted.finish(ends_line=False)
    if outer := outlet.carriage.formatting:
        # A function in a formatted list is writing, and the firmware has one counter for both.
        outer.repeats = 0
    writer = free_writer(outlet, sink)
    writer.begin()
    return writer
