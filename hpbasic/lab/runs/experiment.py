"""A program with its input, which can be run in one arithmetic after another."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import PurePath
from textwrap import shorten
from typing import NamedTuple, Protocol

from hpbasic.devices.display import Display
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import Devices
from hpbasic.devices.reply_source import Keyboard
from hpbasic.errors import HpBasicError, UsageError
from hpbasic.intake.data.data_replies import DataReplies
from hpbasic.intake.programs.listings import Listing
from hpbasic.intake.text.wording import counted
from hpbasic.jobs import Job, RunOptions
from hpbasic.numerics.contract import Arithmetic
from hpbasic.runtime.events import ignore
from hpbasic.runtime.io.observer import Observer
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.replay import Replay
from hpbasic.syntax.statements.variables import Input

MOST_WARNINGS = 100


def quiet_devices() -> Devices:
    """Devices whose output nobody sees."""
    return Devices(Printer(ignore), Display())


class Station(NamedTuple):
    """Where one run takes place. Its printer's paper goes to the report."""

    devices: Devices
    keyboard: Keyboard
    attended: bool = False
    passed: Callable[[HpBasicError], object] = ignore

    def run(self, job: Job, arithmetic: Arithmetic, observer: Observer) -> Machine:
        """Run to the end. Only a wrong call is raised; any other error is the machine's."""
        machine = job.run(
            arithmetic,
            self.devices,
            self.keyboard,
            observers=[observer],
            attended=self.attended,
            passed=self.passed,
        )
        if isinstance(machine.error, UsageError):
            raise machine.error
        return machine


class Replies(Protocol):
    """The replies to INPUT that every run gets."""

    attended: bool

    def keyboard(self) -> Keyboard:
        """A fresh one for a later run."""

    def gather(self, *, is_needed: bool) -> None:
        """Let go of files and people, after reading whatever a later run could ask for."""

    def describe(self) -> str:
        """For a page that names its data; empty if none were read."""


class Data:
    """Rows of data. `read` is called once, and not before they are needed."""

    attended = False

    def __init__(self, read: Callable[[], str], name: str, options: RunOptions) -> None:
        self._content: Callable[[], str] | str = read
        self._name, self._options = name, options
        self.origin = name  # what a page calls them

    def keyboard(self, warn: Callable[[str], object] = ignore) -> DataReplies:
        return self._options.replies_from(self._text, self._name, warn)

    def gather(self, *, is_needed: bool) -> None:
        if is_needed:
            self._text()
        elif not isinstance(self._content, str):
            self._content = ""

    def describe(self) -> str:
        text = self._content if isinstance(self._content, str) else ""
        return _described(self.origin, [row for row in text.splitlines() if row.strip()], "row")

    def _text(self) -> str:
        if not isinstance(self._content, str):
            self._content = self._content()
        return self._content


class Typed(Replay):
    """The replies that `person` gives in the first run are given again in the others."""

    def __init__(self, person: Keyboard, origin: str = "typed", *, attended: bool = True) -> None:
        super().__init__(then=person)
        self.origin, self.attended = origin, attended

    def keyboard(self) -> Keyboard:
        return Replay(self.replies)

    def gather(self, *, is_needed: bool) -> None:
        self._then = None

    def describe(self) -> str:
        rows = [each if isinstance(each, str) else ",".join(each) for each in self.replies]
        return _described(self.origin, rows, "reply", "replies")


def _described(origin: str, rows: Sequence[str], one: str, several: str = "") -> str:
    if not rows:
        return ""
    count = f"{len(rows)} {one if len(rows) == 1 else several or one + 's'}"
    return f"{origin}: {count}, beginning with “{shorten(rows[0][:200], 60, placeholder='…')}”"


class Warnings(list[str]):
    """The repairs and warnings of a first run. A loop that warns without end adds only a count."""

    def __init__(self, listing: Listing) -> None:
        super().__init__(map(str, listing.notes))
        self._room, self._dropped = MOST_WARNINGS, 0

    def add(self, warning: object) -> None:
        """Keep a message or an error."""
        if self._room:
            self._room -= 1
            self.append(str(warning))
            return
        self._dropped += 1
        self[len(self) - (self._dropped > 1) :] = [f"and {self._dropped} more"]


class Experiment:
    """Each run gets a copy of the cassettes and the disc, so that none sees what another stored.

    `title` heads a page, and `program` names the program there.
    """

    def __init__(self, job: Job, replies: Replies, title: str, program: str = "") -> None:
        media = job.options.media.private_copy()
        self.job = job._replace(options=job.options._replace(media=media))
        self.replies = replies
        self.title = title
        self._program = program

    def __getstate__(self) -> dict[str, object]:
        self.gather()
        return vars(self)

    def with_media(self, devices: Devices) -> Devices:
        """`devices`, with fresh copies mounted."""
        self.job.options.media.mount(devices, ignore)
        return devices

    def station(self) -> Station:
        """For a run that nobody watches."""
        replies = self.replies
        return Station(self.with_media(quiet_devices()), replies.keyboard(), replies.attended)

    def gather(self) -> None:
        """Make the experiment fit to be pickled, and so to be run in another process."""
        lines = self.job.listing.program.lines
        self.replies.gather(is_needed=any(isinstance(line.statement, Input) for line in lines))

    def sources(self) -> list[tuple[str, str]]:
        """What a page was made from, once the first run has read its data."""
        options, data = self.job.options, self.job.options.data
        size = counted(len(self.job.listing.program.lines), "line")
        images = [*(image for _, image in options.media.tapes), options.media.disc]
        typed = self.replies.replies if isinstance(self.replies, Typed) else ()
        are_all_given = 0 < len(typed) <= len(data.replies)  # They came from the options alone.
        facts = {
            "Program": f"{self._program}, {size}" if self._program else size,
            "Changed by": ", ".join(getattr(each, "name", "typed lines") for each in options.merge),
            "Data": "" if are_all_given else self.replies.describe() or "none",
            "Columns": ", ".join(map(str, data.columns)),
            "Grouped by": "" if data.group is None else str(data.group),
            "Replies": "; ".join([*data.replies, *data.last_replies]),
            "Media": ", ".join(PurePath(image.name).name for image in images if image),
        }
        return [(name, fact) for name, fact in facts.items() if fact]
