"""Keep the machine's memory and the page's boxes the same, whichever of them is changed."""

from __future__ import annotations

from functools import partial

from hpbasic.devices.media import Image, change_tape
from hpbasic.errors import HpBasicError
from hpbasic.intake.entries import Entry
from hpbasic.intake.programs.saved import read_script, saved_line, script_text
from hpbasic.numerics.registry import arithmetic_name, make_arithmetic
from hpbasic.session.reply_supply import StandingData
from hpbasic.session.session import Session
from hpbasic.session.store import MemoryStore
from hpbasic.syntax.listing import listed_line
from hpbasic.syntax.tree.line import Line
from hpbasic.web.service.outbox import Outbox
from hpbasic.web.service.work import (
    DATA,
    KEYS,
    Cassette,
    Drives,
    Work,
    data_options,
    encoded,
    has_data,
    image_of,
    listing_of,
)


class Mirror:
    """Remembers what both sides last agreed on. `faults` are the editor's refused rows."""

    def __init__(self, session: Session, store: MemoryStore, outbox: Outbox) -> None:
        self.faults: list[HpBasicError] = []
        self._session = session
        self._store = store
        self._machine = session.machine
        self._outbox = outbox
        self._text = self._keys = ""
        self._lines: tuple[Line, ...] = ()
        self._entries: list[Entry] = []
        self._arithmetic = self._machine.arithmetic.name
        self._data: object = None
        self._tapes: dict[int, Image] = {}

    # ---- from the page to the machine ----

    def take(self, work: Work, drives: Drives) -> None:
        """Bring in what the person has changed. While INPUT waits, only a cassette can change."""
        self._take_drives(drives)
        if self._machine.request:
            return
        memory = self._machine.memory
        self._session.driver.keep_going = bool(work["keepGoing"])
        if arithmetic_name(work["arithmetic"]) != self._arithmetic:
            self._machine.use(make_arithmetic(work["arithmetic"]))
            self._arithmetic = self._machine.arithmetic.name
        if work["keys"] != self._keys:
            memory.select()
            memory.replace(keys=read_script(work["keys"], KEYS).keys)
            self._session.guard.mark_saved(keys=True)
            self._machine.executor.edited()
            self._keys = work["keys"]
            self._tell_keys()
        if work["program"] != self._text:
            self._take_program(work["program"])
        data = (work["data"], data_options(work)) if has_data(work) else None
        if data != self._data:
            self._session.replies.use(data and StandingData(DATA, partial(str, data[0]), data[1]))
            self._data = data

    def _take_program(self, text: str) -> None:
        """As when lines are typed on the machine, the variables are kept."""
        listing, memory = listing_of(text), self._machine.memory
        memory.select()
        memory.set_secured(False)
        memory.rewrite_lines(listing.program.lines)
        self._session.guard.mark_saved(main=True)  # The page keeps it.
        self._machine.executor.edited()
        self._text, self._lines = text, memory.main.lines
        self._entries, self.faults = listing.entries, listing.faults

    def _take_drives(self, drives: Drives) -> None:
        devices = self._machine.devices
        wanted = {int(drive): image_of(cassette) for drive, cassette in drives.items()}
        for code in {*wanted, *self._tapes}:
            if (image := wanted.get(code)) != self._tapes.get(code):
                change_tape(devices, image, self._session.warn, code)
        self._tapes = wanted

    # ---- from the machine to the page ----

    def report_cassettes(self) -> None:
        """Tell the page of what has been stored, and of cassettes changed by TAPE or EJECT."""
        held = {
            code: Image(it.name, it.image) for code, it in self._machine.devices.cassettes.items()
        }
        for code in {*held, *self._tapes}:
            if (image := held.get(code)) != self._tapes.get(code):
                cassette = image and Cassette(name=image.name, image=encoded(image.data))
                self._outbox.add("cassette", drive=str(code), cassette=cassette)
        self._tapes = held
        # With these in the store, TAPE finds a cassette again after EJECT.
        self._store.files.update({image.name: image.data for image in held.values()})

    def report_changes(self) -> None:
        """Tell the page of what entries and programs have changed."""
        machine = self._machine
        if machine.memory.main.lines is not self._lines:
            self._tell_program(machine.memory.main.lines)
        if (keys := script_text((), machine.memory.keys)) != self._keys:
            self._keys = keys
            self._tell_keys()
        if machine.arithmetic.name != self._arithmetic:
            self._arithmetic = machine.arithmetic.name
            self._outbox.add("arithmetic", name=self._arithmetic)

    def _tell_program(self, lines: tuple[Line, ...]) -> None:
        """A line that has not changed keeps its spelling, and a refused row stays to be mended."""
        spelled = {id(entry.line): entry.text for entry in self._entries}
        lost = {*map(id, self._lines)} - {*map(id, lines)}
        erased = len(lost) > 1 or (bool(lost) and not lines)
        typed = {line.number for line in lines if id(line) not in spelled}
        self._lines = lines
        self._entries = [
            entry
            for entry in self._entries
            if entry.line or (entry.refused and not erased and entry.number not in typed)
        ]
        refused = {entry.origin: entry for entry in self._entries if entry.refused}
        self.faults = [fault for fault in self.faults if fault.origin in refused]
        rows = [(line.number, spelled.get(id(line)) or _written(line)) for line in lines]
        rows += [(entry.number or 0, entry.text) for entry in refused.values()]
        text = "".join(f"{row}\n" for _, row in sorted(rows))
        if text.rstrip() != self._text.rstrip():
            self._text = text
            self._outbox.add("program", text=text, erased=erased, own=self._session.guard.unsaved)

    def _tell_keys(self) -> None:
        labels = {
            key: held if isinstance(held, str) else _written(held.lines[0])
            for key, held in self._machine.memory.keys.items()
            if isinstance(held, str) or held.lines
        }
        self._outbox.add("keys", text=self._keys, labels=labels, own=self._session.guard.unsaved)


def _written(line: Line) -> str:
    return listed_line(line) if line.secured else saved_line(line)
