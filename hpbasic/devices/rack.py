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
    from hpbasic.devices.disc import Disc

# The select codes.
CASSETTE, DISC, KEYBOARD, PLOTTER, PRINTER = 10, 11, 12, 14, 15


def _discard(*_: object) -> None:
    """Unlike a lambda, this can be pickled."""


class Devices:
    """The devices by select code. `elsewhere` gets each line sent to a code that has none."""

    def __init__(
        self,
        printer: Printer,
        display: Display,
        elsewhere: Callable[[int, str], object] = _discard,
    ) -> None:
        self.printer = printer
        self.display = display
        self.plotter = Plotter()
        self.cassettes: dict[int, Cassette] = {}
        self.disc: Disc | None = None  # The mass memory ROM is plugged in only with a disc.
        self.outputs = {code: Printer(partial(elsewhere, code)) for code in range(1, PRINTER)}
        self.outputs |= dict.fromkeys((CASSETTE, KEYBOARD, PLOTTER), Printer(_discard))
        self.outputs[PRINTER] = printer

    @property
    def cassette(self) -> Cassette | None:
        """The cassette in the built-in drive."""
        return self.cassettes.get(CASSETTE)

    @cassette.setter
    def cassette(self, cassette: Cassette | None) -> None:
        self.cassettes.pop(CASSETTE, None)
        if cassette:
            self.cassettes[CASSETTE] = cassette

    def flush(self) -> None:
        """Print the lines that a program left unfinished, and save the disc."""
        for output in self.outputs.values():
            output.flush()
        self.save()

    def save(self) -> None:
        """Save what has been written to the disc. A cassette is saved at each change."""
        if self.disc:
            self.disc.flush()
