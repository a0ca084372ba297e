"""All that is plugged into one calculator."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from hpbasic.devices.display import Display
from hpbasic.devices.plotter import Plotter
from hpbasic.devices.printer import Printer

if TYPE_CHECKING:
    from hpbasic.devices.cassette import Cassette

CASSETTE, KEYBOARD, PLOTTER, PRINTER = 10, 12, 14, 15


class Devices:
    """`elsewhere` gets each line sent to a select code at which we have no device."""

    def __init__(
        self,
        printer: Printer,
        display: Display,
        elsewhere: Callable[[int, str], object] = lambda code, line: None,
    ) -> None:
        self.printer = printer
        self.display = display
        self.plotter = Plotter()
        self.cassette: Cassette | None = None
        self.outputs = {code: Printer(partial(elsewhere, code)) for code in range(1, PRINTER)}
        self.outputs |= dict.fromkeys((CASSETTE, KEYBOARD, PLOTTER), Printer(lambda line: None))
        self.outputs[PRINTER] = printer

    def flush(self) -> None:
        for output in self.outputs.values():
            output.flush()
