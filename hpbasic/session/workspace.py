"""All that the words of a session work on: the machine, the files, the replies and the copies."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import HpBasicError, UsageError
from hpbasic.intake.programs.listings import Listing
from hpbasic.intake.programs.saved import load_program
from hpbasic.intake.programs.sources import MAX_SOURCE_BYTES, NamedBytes
from hpbasic.runtime.driver import Driver
from hpbasic.session.copies import FILE, keep_copy
from hpbasic.session.events import Answered, Failed, Listener, Notice
from hpbasic.session.guard import Guard
from hpbasic.session.reply_supply import ReplySupply
from hpbasic.session.store import FileStore

MOST_FAULTS_SHOWN = 100
LARGEST_COPY = 256 * 2**20  # A larger file is never written over, since no copy would be kept.


class KnownFile(NamedTuple):
    """A file, with what it held when the session last read or wrote it."""

    path: Path
    content: bytes


class Workspace:
    """`attended` means that a person types and watches, and so wants confirmations.

    `ask` gets a reply from that person for a run outside the session's machine, as EXPLAIN makes.
    """

    def __init__(
        self,
        driver: Driver,
        store: FileStore,
        tell: Listener,
        *,
        attended: bool,
        ask: Callable[[InputRequest], str | Sequence[str]] | None,
    ) -> None:
        self.driver = driver
        self.machine = machine = driver.machine
        self.store = store
        self.tell = tell
        self.attended = attended
        self.ask = ask
        self.guard = Guard(machine, store, tell, attended=attended)
        self.replies = ReplySupply(self.warn, strict=machine.memory.strict)
        self.program_file: KnownFile | None = None  # Where a bare SAVE writes.
        self.has_quit = False

    # ---- telling the person ----

    def answer(self, text: str) -> None:
        self.tell(Answered(text))

    def note(self, text: str) -> None:
        self.tell(Notice(text))

    def warn(self, text: str) -> None:
        self.note(f"warning: {text}")

    def confirm(self, text: str) -> None:
        """A note that a script does without."""
        if self.attended:
            self.note(text)

    def tell_faults(self, notes: Sequence[object], faults: Sequence[HpBasicError]) -> None:
        """Show a listing's repairs and warnings, and its refused lines."""
        for note in notes:
            self.note(str(note))
        for fault in faults[:MOST_FAULTS_SHOWN]:
            self.tell(Failed(fault, refused=True))

    # ---- programs and files ----

    def install(self, listing: Listing) -> None:
        """Make a listing the main program. It counts as saved, since it came from somewhere."""
        keys = bool(listing.tape and listing.tape.keys)
        self.driver.keys.stop()
        load_program(self.machine, listing)
        self.guard.mark_saved(main=not keys, keys=keys)
        self.program_file = None
        if not self.replies.repeats:
            self.replies.remember(())  # They were meant for another program.

    def read_file(self, path: Path) -> NamedBytes:
        return NamedBytes(str(path), self.store.read(path, MAX_SOURCE_BYTES))

    def write_file(self, path: Path, content: bytes, *, known: KnownFile | None = None) -> None:
        """Write a file, but first keep a whole copy of anything else that it holds.

        No copy is needed if it is the `known` file and nobody else has changed it since.
        """
        store = self.store
        old = store.read(path, LARGEST_COPY) if store.exists(path) else b""
        is_known = known is not None and store.is_same(path, known.path)
        if not old or old == content or (known and is_known and old == known.content):
            store.write(path, content)
            return
        hint = "choose another name"
        if len(old) > LARGEST_COPY:
            raise UsageError(f"{path} is too large to keep a copy of, so it stays", hint=hint)
        try:
            copy = keep_copy(store, old, FILE)
        except UsageError as error:
            raise UsageError(f"{path} stays, since no copy is kept: {error}", hint=hint) from None
        store.write(path, content)
        if is_known:
            self.warn(f"something else had changed {path}; that version is kept in {copy.path}")
        else:
            self.note(f"what {path} held before is kept in {copy.path}")
