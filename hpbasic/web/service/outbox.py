"""Turn a session's events into those of the page, and gather them until the turn ends."""

from __future__ import annotations

from typing import Any

from hpbasic.devices.plotter import Sheet
from hpbasic.errors import HpBasicError
from hpbasic.session import events


class Outbox:
    """A fast program makes thousands of events in a turn, so those of a kind are merged."""

    def __init__(self) -> None:
        self._events: list[dict[str, Any]] = []
        self._last: dict[str, dict[str, Any]] = {}  # Of those kinds of which only the last counts.
        self.forget_strokes()

    def add(self, kind: str, **fields: Any) -> None:
        """Add one event for the page."""
        event = {"kind": kind, **fields}
        if kind in ("display", "beep"):
            self._last[kind] = event
        else:
            self._events.append(event)

    def take(self) -> list[dict[str, Any]]:
        """The events since the last call."""
        taken = [*self._events, *self._last.values()]
        self._events, self._last = [], {}
        return taken

    def hear(self, event: events.Event) -> None:
        """The session's listener."""
        match event:
            case events.Printed(line):
                if not self._events or self._events[-1]["kind"] != "printed":
                    self.add("printed", lines=[])
                self._events[-1]["lines"].append(line.rstrip(" "))
            case events.DisplayChanged(text):
                self.add("display", text=text)
            case events.Answered(text):
                self.say("answer", text)
            case events.Displayed(text) | events.Notice(text):
                self.say("note", text)
            case events.Failed(error):
                self.fail(error)
            case events.LineFetched(text):
                self.add("typed", text=text)
            case events.Beeped():
                self.add("beep")
            case events.ReportMade(report):
                from hpbasic.web.service.reports import report_as_dict

                self.add("report", report=report_as_dict(report))

    def fail(self, error: HpBasicError) -> None:
        """Show an error, and the line that it names."""
        self.add("message", tone="error", text=error.report(), line=error.line)

    def say(self, tone: str, text: str) -> None:
        """Add a message, whose tone is "answer" or "note"."""
        if self._events and self._events[-1].get("tone") == tone:
            self._events[-1]["text"] += f"\n{text}"
        else:
            self.add("message", tone=tone, text=text, line=None)

    def forget_strokes(self) -> None:
        """The page's sheet is blank."""
        self._strokes = self._points = 0  # How many the page has, and how long the last one is.

    def follow_pen(self, sheet: Sheet) -> None:
        """Send the points that the page does not have yet."""
        strokes = sheet.strokes
        wiped = len(strokes) < self._strokes
        if wiped:
            self.forget_strokes()
        rest = strokes[self._strokes - 1][self._points :] if self._strokes else []
        new = [rest] * bool(rest) + strokes[self._strokes :]
        self._strokes, self._points = len(strokes), sum(map(len, strokes[-1:]))
        if new or wiped:
            flat = [[number for point in stroke for number in point] for stroke in new]
            self.add("pen", strokes=flat, joined=bool(rest), wiped=wiped, shape=sheet.shape)
