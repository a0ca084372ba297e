"""The page's calculator: a session that works in short turns, and reports each turn's events.

The page holds the work of record, and sends it with every entry. So an interpreter that is ended
in the middle of a long statement takes nothing with it but the variables.
"""

from __future__ import annotations

import time
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from hpbasic.devices.formats import kind_of
from hpbasic.errors import ProgramError
from hpbasic.runtime.driver import NeedsReply, Running, Status, Waiting
from hpbasic.runtime.keyboard.commands import command_in
from hpbasic.session.session import Session
from hpbasic.session.store import MemoryStore
from hpbasic.syntax.statements.variables import Input
from hpbasic.syntax.tree.line import Line
from hpbasic.web.service.mirror import Mirror
from hpbasic.web.service.outbox import Outbox
from hpbasic.web.service.work import Drives, Work, encoded, has_data

if TYPE_CHECKING:
    from hpbasic.runtime.timing.stopwatch import Stopwatch

Turn: TypeAlias = dict[str, Any]

_FROM_DATA = "INPUT is answered from the box for data. Empty it to answer by hand."
_TURN_SECONDS = 0.03
_STEPS = 200  # Between two looks at the clock. A step in a wide arithmetic can take a millisecond.
_SHORTEST_PAUSE = 20  # Milliseconds. Shorter ones are added up, since each costs a round trip.


class _Downloads(MemoryStore):
    """What SAVE, EXPORT and the like write is also handed to the browser as a download."""

    def __init__(self, outbox: Outbox) -> None:
        super().__init__()
        self._outbox = outbox

    def write(self, path: Path, content: bytes) -> None:
        super().write(path, content)
        # A cassette is downloaded from its door, and not at every STORE.
        if not path.is_relative_to(self.own_folder) and kind_of(content) != "tape":
            self._outbox.add("file", name=path.name, content=encoded(content))


class Calculator:
    """Each public method answers the request of its name."""

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        """Start again with an empty machine, for another piece of work."""
        self._outbox = Outbox()
        store = _Downloads(self._outbox)
        self._session = Session(self._outbox.hear, store=store)
        self._mirror = Mirror(self._session, store, self._outbox)
        self._stopwatch: Stopwatch | None = None
        self._is_paced = False

    def enter(self, text: str, work: Work, drives: Drives, pace: bool) -> Turn:
        """Type a line."""
        session, machine = self._session, self._session.machine
        self._mirror.take(work, drives)
        command = "" if machine.request else _command_in(text)
        if self._mirror.faults and command in ("RUN", "CONT", "STEP"):
            fault = self._mirror.faults[0]  # A program must not run without its refused lines.
            self._outbox.add("display", text=fault.headline if fault.number else "")
            self._outbox.fail(fault)
            return self.advance(pace)
        is_between_runs = command == "RUN" or not (machine.state.in_run or machine.request)
        if is_between_runs and pace != bool(self._stopwatch):
            self._fit_stopwatch(pace)
        if command == "RUN":
            self._outbox.add("started")
            asks = any(isinstance(line.statement, Input) for line in machine.program.lines)
            if asks and has_data(work):
                self._outbox.say("note", _FROM_DATA)
        session.enter(text)
        self._outbox.add("display", text=session.shown)  # The page has shown the typing there.
        return self.advance(pace)

    def advance(self, pace: bool) -> Turn:
        """Go on with the run for one turn."""
        if pace != self._is_paced:
            self._is_paced = pace
            self._session.driver.time_with(self._stopwatch, paced=pace)
            if pace and not self._stopwatch:
                self._outbox.say("note", "the hardware's pace begins with the next RUN")
        end, pause = time.monotonic() + _TURN_SECONDS, 0
        while isinstance(status := self._session.advance(_STEPS), Running | Waiting):
            pause += status.milliseconds if isinstance(status, Waiting) else 0
            if pause >= _SHORTEST_PAUSE or time.monotonic() >= end:
                break
        return self._turn(status, pause)

    def _fit_stopwatch(self, pace: bool) -> None:
        """A stopwatch slows a run, so there is one only for the pace. It changes between runs."""
        from hpbasic.runtime.timing.stopwatch import Stopwatch

        self._stopwatch = Stopwatch() if pace else None
        self._is_paced = pace
        self._session.driver.time_with(self._stopwatch, paced=pace)

    def stop(self) -> Turn:
        """The STOP key."""
        self._session.stop()
        return self.advance(self._is_paced)

    def sheet(self) -> str:
        """The plotter's sheet as SVG."""
        sheet = self._session.machine.devices.plotter.sheet
        if not sheet:
            raise ProgramError("nothing has been plotted")
        return sheet.svg()

    def new_sheet(self) -> None:
        """Put a blank sheet on the plotter."""
        self._session.machine.devices.plotter.new_sheet()
        self._outbox.forget_strokes()

    def _turn(self, status: Status, pause: int) -> Turn:
        session, machine = self._session, self._session.machine
        state, line, wanted = "running", None, ""
        if isinstance(status, NeedsReply):
            state, line, wanted = "reply", status.request.line, ", ".join(status.request.wanted)
        elif not isinstance(status, Running | Waiting):
            state = "halted"
            following = machine.executor.next_line if machine.state.in_run else None
            line = following.number if following and not status.error else None
        self._outbox.follow_pen(machine.devices.plotter.sheet)
        self._mirror.report_cassettes()
        if state != "running":
            self._mirror.report_changes()
        is_by_hand = state != "running" and not session.replies.standing
        return {
            "state": state,
            "pause": pause,
            "line": line,
            "wanted": wanted,
            "isBrisk": state == "running" and not any(map(_may_take_long, machine.program.lines)),
            "replies": session.replies.last if is_by_hand else [],
            "events": self._outbox.take(),
        }


def _may_take_long(line: Line) -> bool:
    return line.statement.keyword.startswith(("MAT", "SORT"))


def _command_in(text: str) -> str:
    command = command_in(text)
    return command.name if command else text.strip(" {}").upper()
