"""What a session tells its front end. A front end may ignore any of these events."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from hpbasic.devices.plotter import Point
from hpbasic.devices.reply_source import InputRequest
from hpbasic.runtime.events import Failed as Failed
from hpbasic.runtime.events import LineFetched as LineFetched
from hpbasic.runtime.events import LineStored as LineStored
from hpbasic.runtime.events import RunBegun as RunBegun

if TYPE_CHECKING:
    from hpbasic.lab.report.report import Report


class Printed(NamedTuple):
    """The printer has finished a line. `is_basic` means that it is part of a listing."""

    line: str
    is_basic: bool = False


class Answered(NamedTuple):
    """One row of the answer to a calculation, or to a command such as VARS or HELP."""

    text: str


class Displayed(NamedTuple):
    """DISP has finished a line. It is given whole, though the display holds only its start."""

    text: str


class DisplayChanged(NamedTuple):
    """The display now holds these characters, of which there are at most 32."""

    text: str


class PenMoved(NamedTuple):
    """These strokes replace all those on the sheet from the index `first` on."""

    first: int
    strokes: list[list[Point]]


class ReplyNeeded(NamedTuple):
    """INPUT waits for a person."""

    request: InputRequest


class Paused(NamedTuple):
    """A run has `halted` by itself or was `stopped`. CONT goes on with `line`."""

    reason: str
    line: str


class Notice(NamedTuple):
    """A confirmation, a repair or a warning. It is no part of the program's output."""

    text: str


class ReportMade(NamedTuple):
    """EXPLAIN, COMPARE or SWEEP has finished."""

    report: Report


class Progressed(NamedTuple):
    """A long command has done so many runs or lines. `total` is 0 while it is not known."""

    done: int
    total: int
    unit: str = "runs"


class Beeped(NamedTuple):
    """BEEP."""


Event: TypeAlias = (
    LineStored
    | LineFetched
    | RunBegun
    | Printed
    | Answered
    | Displayed
    | DisplayChanged
    | PenMoved
    | ReplyNeeded
    | Paused
    | Failed
    | Notice
    | ReportMade
    | Progressed
    | Beeped
)
Listener: TypeAlias = Callable[[Event], object]
