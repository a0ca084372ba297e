"""Setting a run up: its options, its program and its devices. Every front end does it here."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict

from hpbasic.devices.files import read_bytes
from hpbasic.devices.media import ImageSource, Media, Tapes
from hpbasic.devices.rack import Devices
from hpbasic.devices.reply_source import Keyboard
from hpbasic.errors import HpBasicError, UsageError
from hpbasic.intake.data.data_replies import DataReplies
from hpbasic.intake.data.feed import Source as DataSource
from hpbasic.intake.data.options import DataOptions
from hpbasic.intake.programs.listings import Listing
from hpbasic.intake.programs.sources import MAX_SOURCE_BYTES, NamedBytes, Source, read_source
from hpbasic.interrupts import check_timeout, within
from hpbasic.numerics.contract import Arithmetic
from hpbasic.runtime.driver import Driver, drive
from hpbasic.runtime.events import ignore
from hpbasic.runtime.io.observer import Observer
from hpbasic.runtime.machine import Machine, MemoryImage
from hpbasic.runtime.memory.declarations import survey

if TYPE_CHECKING:
    from hpbasic.runtime.timing.stopwatch import Stopwatch


class RunKeywords(TypedDict, total=False):
    """The keywords of `hpbasic.run`, which the lab's functions take too."""

    strict: bool
    repair: bool
    listing: int | None
    file: int | str | None
    key: int | None
    merge: Sequence[Source]
    replies: Sequence[str]
    last_replies: Sequence[str]
    columns: Sequence[int | str]
    group: int | str | None
    keep_going: bool
    timeout: float | None
    tape: Tapes | None
    disc: ImageSource | None


class RunOptions(NamedTuple):
    """All the options of a run, whether they come from the command line or from Python."""

    strict: bool = False
    repair: bool = False
    listing: int | None = None
    file: int | str | None = None
    key: int | None = None
    merge: tuple[Source | NamedBytes, ...] = ()
    data: DataOptions = DataOptions()
    keep_going: bool = False
    timeout: float | None = None
    media: Media = Media()
    disc_rom: bool = False  # Take disc statements although `media` has no disc.

    @classmethod
    def of(cls, **keywords: Any) -> RunOptions:
        """Check the `RunKeywords` of a call."""
        if unknown := sorted(keywords.keys() - RunKeywords.__annotations__.keys()):
            raise TypeError(f"got an unexpected keyword argument {unknown[0]!r}")
        for name in ("listing", "key"):
            if not (keywords.get(name) is None or hasattr(keywords[name], "__index__")):
                raise UsageError(f"{name} must be a whole number, not {keywords[name]!r}")
        check_timeout(keywords.get("timeout"))
        data = {name: keywords.pop(name) for name in DataOptions._fields if name in keywords}
        merge = keywords.pop("merge", None) or ()
        is_several = isinstance(merge, Sequence) and not isinstance(merge, str | bytes | NamedBytes)
        merges = tuple(map(checked_source, merge if is_several else [merge]))
        media = Media.of(keywords.pop("tape", None), keywords.pop("disc", None))
        return cls(merge=merges, data=DataOptions.of(**data), media=media, **keywords)

    def for_devices(self, devices: Devices) -> RunOptions:
        """The options for reading a program into a machine whose media are mounted already."""
        return self._replace(disc_rom=devices.disc is not None)

    def read(
        self, source: Source | NamedBytes, progress: Callable[[int, int], object] | None = None
    ) -> Listing:
        """Find the program in `source`, and repair and merge as the options say.

        While scanned pages are read, `progress` is given the count done and the total.
        """
        return read_source(
            checked_source(source),
            listing=self.listing,
            file=self.file,
            key=self.key,
            merge=self.merge,
            strict=self.strict,
            repair=self.repair,
            disc=self.disc_rom or self.media.disc is not None,
            progress=progress,
        )

    def read_for_editing(self, source: Source | NamedBytes) -> Listing:
        """As `read`, but with no option a file that SAVE wrote is taken just as it stands."""
        from hpbasic.intake.programs.saved import listing_as_saved

        if isinstance(source, PathLike):
            source = NamedBytes(str(Path(source)), read_bytes(source, MAX_SOURCE_BYTES))
        chosen = self.listing, self.file, self.key
        is_plain = chosen == (None, None, None) and not (self.strict or self.repair or self.merge)
        saved = listing_as_saved(source) if is_plain and isinstance(source, NamedBytes) else None
        if saved and not survey(saved.program.lines).faults:
            return saved
        # A scan can happen to have SAVE's form. One slip in a DIM is no sign of that, but two are.
        found = self.read(source)
        is_scan = sum(note.kind == "repaired" for note in found.notes) > 1
        return saved if saved and not is_scan else found

    def replies_from(
        self, data: DataSource, name: str, warn: Callable[[str], object] = ignore
    ) -> DataReplies:
        """A keyboard that answers INPUT from `data`. Call its `finish` after a sound run."""
        return DataReplies(data, name=name, options=self.data, strict=self.strict, warn=warn)


def checked_source(source: Any) -> Source | NamedBytes:
    """Refuse what is neither a program's text nor a file."""
    if not isinstance(source, str | PathLike | NamedBytes):
        raise UsageError(f"a program must be text or a path, not {type(source).__name__}")
    if isinstance(source, str) and re.fullmatch(r"[^\s\"]+\.(?i:bas|txt|tape|disc|pdf)", source):
        raise UsageError(f"a str is a program's text; for a file, pass Path({source!r})")
    return source


class Job(NamedTuple):
    """A program that has been read, with its options. It can be run any number of times.

    With a `memory`, each run starts from a copy of that, as RUN would on the machine it came from.
    """

    listing: Listing
    options: RunOptions = RunOptions()
    memory: MemoryImage | None = None

    @classmethod
    def from_machine(cls, machine: Machine, options: RunOptions | None = None) -> Job:
        """For running what a machine holds now, without disturbing that machine."""
        memory = MemoryImage(machine)
        return cls(Listing(memory.program, [], [], []), options or RunOptions(), memory)

    def start(
        self,
        arithmetic: Arithmetic,
        devices: Devices,
        *,
        observers: Sequence[Observer] = (),
        passed: Callable[[HpBasicError], object] = ignore,
    ) -> Driver:
        """The driver of a new machine on which RUN has just been pressed."""
        listing = self.listing
        machine = Machine(arithmetic, devices, strict=listing.program.strict, observers=observers)
        driver = Driver(machine, keep_going=self.options.keep_going, passed=passed)
        if listing.faults:
            machine.executor.fail(listing.faults[0])
            return driver
        if self.memory:
            self.memory.install(machine)
        else:
            listing.install(machine)
        if listing.tape:
            listing.tape.select(machine)
        driver.run()
        return driver

    def run(
        self,
        arithmetic: Arithmetic,
        devices: Devices,
        keyboard: Keyboard,
        *,
        observers: Sequence[Observer] = (),
        attended: bool = False,
        passed: Callable[[HpBasicError], object] = ignore,
        stopwatch: Stopwatch | None = None,
        sleep: Callable[[int], object] | None = None,
        between: Callable[[], object] = lambda: None,
    ) -> Machine:
        """Run to the end, and return the machine. Its `error` is what ended the run, if anything.

        If a person is `attended`, a faulty reply is asked for again. `passed` is told of each error
        that the run goes on from. Given a `stopwatch`, and a way to `sleep` for some milliseconds,
        the run takes as long as on the hardware. `between` is called every few milliseconds.
        """
        driver = self.start(arithmetic, devices, observers=observers, passed=passed)
        if stopwatch and not driver.machine.error:
            driver.time_with(stopwatch, paced=sleep is not None)
            driver.run()  # The stopwatch needs the program to be compiled afresh.
        wait, retry = sleep or devices.display.pause, passed if attended else None

        def work(check_clock: Callable[[], None]) -> None:
            def pause() -> None:
                between()
                check_clock()

            drive(driver, keyboard, wait=wait, retry=retry, between=pause)

        try:
            within(self.options.timeout, driver, work)
        except KeyboardInterrupt:
            line = driver.machine.executor.line_reached
            raise KeyboardInterrupt(f"in line {line.number}" if line else "") from None
        finally:
            devices.flush()
        return driver.machine
