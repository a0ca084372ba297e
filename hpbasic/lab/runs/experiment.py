"""A program with its input, which can be run in one arithmetic after another."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, Protocol

from hpbasic.devices.display import Display
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import Devices
from hpbasic.devices.reply_source import Keyboard
from hpbasic.errors import HpBasicError, UsageError
from hpbasic.intake.data.data_replies import DataReplies
from hpbasic.jobs import Job, RunOptions
from hpbasic.numerics.contract import Arithmetic
from hpbasic.runtime.io.observer import Observer
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.replay import Replay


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

    def keyboard(self) -> Keyboard: ...
    def gather(self) -> None:
        """Read now whatever a run in another process could ask for."""


class Data:
    """Rows of data. `read` is called once, and not before they are needed."""

    attended = False

    def __init__(self, read: Callable[[], str], name: str, options: RunOptions) -> None:
        self._content: Callable[[], str] | str = read
        self._name, self._options = name, options

    def keyboard(self, warn: Callable[[str], object] = ignore) -> DataReplies:
        return self._options.replies_from(self._text, self._name, warn)

    def gather(self) -> None:
        self._text()

    def _text(self) -> str:
        if not isinstance(self._content, str):
            self._content = self._content()
        return self._content


class Typed(Replay):
    """What a person types for the first run is typed again for the others."""

    attended = True

    def __init__(self, person: Keyboard) -> None:
        super().__init__(then=person)

    def keyboard(self) -> Keyboard:
        return Replay(self.replies)

    def gather(self) -> None:
        self._then = None


class Experiment:
    """Each run gets a copy of the cassettes and the disc, so that none sees what another stored."""

    def __init__(self, job: Job, replies: Replies, title: str) -> None:
        self.job = job
        self.replies = replies
        self.title = title
        self._media = job.options.media.private_copy()

    def with_cassette(self, devices: Devices) -> Devices:
        self._media.mount(devices, ignore)
        return devices

    def station(self) -> Station:
        """For a run that nobody watches."""
        replies = self.replies
        return Station(self.with_cassette(quiet_devices()), replies.keyboard(), replies.attended)
