"""Keeps a copy of unsaved lines whenever they are erased, or could be lost."""

from __future__ import annotations

import time
from contextlib import suppress

from hpbasic.errors import UsageError
from hpbasic.intake.programs.saved import script_text
from hpbasic.runtime.events import Contents, MemoryReplaced
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.memory.program import Program
from hpbasic.session.copies import PIPED, RUN, TYPED, Copy, keep_copy
from hpbasic.session.events import Listener, Notice, Printed
from hpbasic.session.store import FileStore
from hpbasic.syntax.tree.line import Line

MAIN = None  # The main program's place in `Contents`.
_KEPT = "a copy of the unsaved lines is kept; RECOVER brings it back"


class Guard:
    """Knows which programs and keys are saved. If `attended`, a person is there to be told."""

    def __init__(
        self, machine: Machine, store: FileStore, tell: Listener, *, attended: bool
    ) -> None:
        self.latest = ""  # The text of the last copy that this session kept of erased lines.
        self.latest_time = 0.0
        self._machine = machine
        self._store = store
        self._tell = tell
        self._attended = attended
        self._saved: Contents = {}  # Each part as it also stands in a file or on a tape.
        self._before_paste: Contents | None = None
        self._of_run: tuple[Contents, Copy] | None = None

    @property
    def unsaved(self) -> bool:
        """Whether any program or key differs from what was last saved or loaded."""
        return bool(self._unsaved_in(self._machine.memory.contents()))

    @property
    def copy_of_run(self) -> Copy | None:
        """The copy that stays only if this session is killed. It is of no use to the session."""
        return self._of_run[1] if self._of_run else None

    def _unsaved_in(self, contents: Contents) -> list[int | None]:
        return [key for key, part in contents.items() if self._saved.get(key) != part]

    def mark_saved(self, *, main: bool = False, keys: bool = False) -> None:
        """The main program, or the keys, now stand in a file as they stand in memory."""
        for key, part in self._machine.memory.contents().items():
            if main if key is MAIN else keys:
                self._saved[key] = part

    # ---- what can lose lines ----

    def memory_replaced(self, event: MemoryReplaced) -> None:
        """Keep a copy if SCRATCH, DEL, LOAD or the like has erased lines that were unsaved."""
        before, now = event.before, self._machine.memory.contents()
        unsaved = self._unsaved_in(before)
        if not all(_survives(before[key], now.get(key)) for key in unsaved):
            self._keep_and_tell(before)
        for key, part in now.items() if event.from_media else ():
            if key not in unsaved or not shares_lines(before[key], part):
                self._saved[key] = part  # All of it has come from a tape or was saved before.

    def line_lost(self, old: Line) -> None:
        """A typed line has replaced or deleted `old`, which the person may not have meant."""
        memory = self._machine.memory
        before = memory.contents()
        parts = [(MAIN, memory.main), *memory.keys.items()]
        for key in (key for key, part in parts if part is memory.program):
            before[key] = Program([*memory.program.lines, old]).lines
            if key in self._unsaved_in(before):
                self._keep_and_tell(before)

    def begin_paste(self) -> None:
        """Many lines are about to be typed at once. Only one copy is kept for all of them."""
        if self._before_paste is None:
            self._before_paste = self._machine.memory.contents()

    def end_paste(self) -> None:
        self._before_paste = None

    @property
    def is_pasting(self) -> bool:
        return self._before_paste is not None

    def line_pasted_over(self, old: Line) -> None:
        """A line of a paste has replaced or deleted `old`."""
        before = self._before_paste or {}
        if any(shares_lines(before[key], (old,)) for key in self._unsaved_in(before)):
            self._keep_and_tell(before)
            self._before_paste = {}

    def run_begun(self) -> None:
        """A run may have to be killed. Its copy stays only if the session never gets to leave."""
        contents = self._machine.memory.contents()
        if not self._unsaved_in(contents) or (self._of_run and self._of_run[0] == contents):
            return
        with suppress(UsageError):  # A missing copy is no reason to refuse the run.
            copy = keep_copy(self._store, _text_of(contents).encode("utf-8", "replace"), RUN)
            self._drop_copy_of_run()
            self._of_run = contents, copy

    def leave(self) -> None:
        """The session ends. If no copy can be kept, the lines are at least put on the screen."""
        contents = self._machine.memory.contents()
        unsaved = self._unsaved_in(contents)
        copy = self._keep(contents) if unsaved else None
        if copy or not unsaved:
            self._drop_copy_of_run()
        if copy and self._attended:
            self._tell(Notice(f"{_KEPT}:"))
            self._tell(Notice(f"  {copy.path}"))
        elif unsaved and self._attended:
            for row in self.latest.splitlines():
                self._tell(Printed(row, is_basic=True))

    # ---- keeping copies ----

    def _drop_copy_of_run(self) -> None:
        if self._of_run:
            self._store.remove(self._of_run[1].path)
            self._of_run = None

    def _keep_and_tell(self, contents: Contents) -> None:
        if self._keep(contents):
            self._tell(Notice(_KEPT))

    def _keep(self, contents: Contents) -> Copy | None:
        self.latest, self.latest_time = _text_of(contents), time.time()
        kind = TYPED if self._attended else PIPED
        try:
            return keep_copy(self._store, self.latest.encode("utf-8", "replace"), kind)
        except UsageError as error:
            if self._attended:
                self._tell(Notice(f"warning: {error}; RECOVER works only until you leave"))
            return None


def _text_of(contents: Contents) -> str:
    main = contents.get(MAIN, ())
    assert not isinstance(main, str)
    keys = {
        key: part if isinstance(part, str) else Program(part)
        for key, part in contents.items()
        if key is not MAIN
    }
    return script_text(main, keys)


def _survives(old: tuple[Line, ...] | str, new: tuple[Line, ...] | str | None) -> bool:
    """Whether all of `old` can still be read in `new`."""
    if old is new or isinstance(old, str) or not isinstance(new, tuple):
        return old == new
    statements = {line.number: line.statement for line in new}
    return all(statements.get(line.number) == line.statement for line in old)


def shares_lines(old: tuple[Line, ...] | str, new: tuple[Line, ...] | str) -> bool:
    """Whether one of the very lines of `old`, and not merely an equal one, is in `new`."""
    if isinstance(old, str) or isinstance(new, str):
        return old == new
    return not set(map(id, old)).isdisjoint(map(id, new))
