"""A program with its input, which can be run in one arithmetic after another."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

from hpbasic.api import Job
from hpbasic.devices.cassette import Cassette, image_at
from hpbasic.devices.display import Display
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import Devices
from hpbasic.devices.reply_source import InputRequest, Keyboard
from hpbasic.errors import HpBasicError, ProgramError, UsageError
from hpbasic.intake.data.data_replies import DataReplies
from hpbasic.numerics.contract import Arithmetic
from hpbasic.runtime.io.observer import Observer
from hpbasic.runtime.machine import Machine


def ignore(anything: object) -> None:
    """For messages that an earlier run has already given."""


def quiet_devices() -> Devices:
    return Devices(Printer(ignore), Display())


class Station(NamedTuple):
    """Where one run takes place. Its printer's paper goes to the report."""

    devices: Devices
    keyboard: Keyboard
    attended: bool = False
    passed: Callable[[HpBasicError], object] = ignore

    def run(self, job: Job, arithmetic: Arithmetic, observer: Observer) -> Machine:
        machine = job.run(
            arithmetic,
            self.devices,
            self.keyboard,
            observer=observer,
            attended=self.attended,
            passed=self.passed,
        )
        if isinstance(machine.error, UsageError):
            raise machine.error
        return machine


class Replies(Protocol):
    """The replies to INPUT that every run gets."""

    attended: bool

    def keyboard(self) -> Keyboard: ...
    def gather(self) -> None:
        """Read now whatever a run in another process could ask for."""


class Data:
    """Rows of data. `read` is called once, and not before they are needed."""

    attended = False

    def __init__(
        self,
        read: Callable[[], str],
        name: str,
        replies: Sequence[str],
        columns: Sequence[int | str],
        strict: bool,
    ) -> None:
        self._content: Callable[[], str] | str = read
        self._name, self._replies, self._columns, self._strict = name, replies, columns, strict

    def keyboard(self, warn: Callable[[str], object] = ignore) -> DataReplies:
        return DataReplies(
            self._text,
            name=self._name,
            replies=self._replies,
            columns=self._columns,
            strict=self._strict,
            warn=warn,
        )

    def gather(self) -> None:
        self._text()

    def _text(self) -> str:
        if not isinstance(self._content, str):
            self._content = self._content()
        return self._content


class Typed:
    """What a person types for the first run is typed again for the others."""

    attended = True

    def __init__(self, person: Keyboard) -> None:
        self._person: Keyboard | None = person
        self._given: list[str | Sequence[str]] = []

    def reply(self, request: InputRequest) -> str | Sequence[str]:
        assert self._person
        self._given.append(self._person.reply(request))
        return self._given[-1]

    def keyboard(self) -> Keyboard:
        return _Playback(self._given)

    def gather(self) -> None:
        self._person = None


class _Playback:
    def __init__(self, replies: Sequence[str | Sequence[str]]) -> None:
        self._remaining = iter(replies)

    def reply(self, request: InputRequest) -> str | Sequence[str]:
        reply = next(self._remaining, None)
        if reply is None:
            raise ProgramError(f"INPUT in line {request.line} wants more replies than were typed")
        return reply


class Experiment:
    """Each run gets a copy of the cassette at `tape`, so that none sees what another stored."""

    def __init__(self, job: Job, replies: Replies, tape: Path | None, title: str) -> None:
        self.job = job
        self.replies = replies
        self.title = title
        self._tape = None if tape is None else (image_at(tape), str(tape))

    def with_cassette(self, devices: Devices) -> Devices:
        devices.cassette = Cassette(*self._tape) if self._tape else None
        return devices

    def station(self) -> Station:
        """For a run that nobody watches."""
        replies = self.replies
        return Station(self.with_cassette(quiet_devices()), replies.keyboard(), replies.attended)
