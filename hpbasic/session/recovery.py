"""Nothing typed is lost: unsaved lines are copied before anything erases them."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple, TypeAlias

from hpbasic.cli.terminal.front import Front
from hpbasic.devices.files import read_bytes, write_atomically
from hpbasic.errors import UsageError
from hpbasic.intake.programs.saved import saved_line, script_text
from hpbasic.runtime.keyboard.commands import Command, command_in
from hpbasic.runtime.keyboard.keys import Keypad
from hpbasic.runtime.memory.program import Program
from hpbasic.syntax.parsing.lexer import squeeze
from hpbasic.syntax.tree.line import Line

MOST_COPIES = 100  # of each kind, so that scripts cannot push out what a person typed
MAIN = None

# What the main program and each function key hold.
Memory: TypeAlias = dict[int | None, tuple[Line, ...] | str]


def state_folder() -> Path:
    base = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
    return Path(base) / "hpbasic"


class Copy(NamedTuple):
    number: int
    kind: str
    path: Path


def copies() -> list[Copy]:
    """Oldest first."""
    folder = state_folder() / "copies"
    try:
        names = [re.fullmatch(r"([0-9]+)-(\w+)\.bas", name) for name in os.listdir(folder)]
    except OSError:
        return []
    return sorted(Copy(int(name[1]), name[2], folder / name[0]) for name in names if name)


def keep_copy(content: bytes, kind: str) -> Copy:
    folder, older = state_folder() / "copies", copies()
    same_kind = [copy for copy in older if copy.kind == kind]
    try:
        if same_kind and older[-1] == same_kind[-1] and older[-1].path.read_bytes() == content:
            return older[-1]
        folder.mkdir(0o700, parents=True, exist_ok=True)
        copy = _claim(folder, older[-1].number + 1 if older else 1, kind)
        write_atomically(copy.path, content)
        for stale in same_kind[: 1 - MOST_COPIES]:
            stale.path.unlink(missing_ok=True)
    except OSError as error:
        raise UsageError(f"cannot write to {folder}: {error.strerror}") from None
    return copy


def _claim(folder: Path, number: int, kind: str) -> Copy:
    """Another session may be taking a number at the same moment."""
    while True:
        copy = Copy(number, kind, folder / f"{number}-{kind}.bas")
        with suppress(FileExistsError):
            copy.path.touch(0o600, exist_ok=False)
            return copy
        number += 1


class Guard:
    def __init__(self, keypad: Keypad, front: Front) -> None:
        self._keypad = keypad
        self._front = front
        self._safe: Memory = {}  # as it also stands in a file, on a tape or in a copy
        self.latest = ""  # the last copy that this session kept

    def _memory(self) -> Memory:
        machine = self._keypad.machine
        parts = [(MAIN, machine.main), *machine.keys.items()]
        held = {key: part if isinstance(part, str) else part.lines for key, part in parts}
        return {key: part for key, part in held.items() if part}

    def _unsaved_in(self, memory: Memory) -> list[int | None]:
        return [key for key, part in memory.items() if self._safe.get(key) != part]

    @property
    def unsaved(self) -> bool:
        return bool(self._unsaved_in(self._memory()))

    def mark_saved(self, *, main: bool = False, keys: bool = False) -> None:
        for key, part in self._memory().items():
            if main if key is MAIN else keys:
                self._safe[key] = part

    @contextmanager
    def watching(self, text: str) -> Iterator[None]:
        """Around a typed line, whatever it turns out to do."""
        keypad = self._keypad
        if self._only_stores(text):
            yield  # and a long paste need not pay for a look at the whole program
            return
        before, program = self._memory(), keypad.machine.program
        old = {line.number: line for line in program.lines}
        try:
            yield
        finally:
            done = keypad.done
            if isinstance(done, Line | int):
                self._after_edit(before, old.get(done if isinstance(done, int) else done.number))
            elif not (isinstance(done, Command) and done.name in ("REN", "SEC")):
                self._after_change(before)
                has_run = done is None or done.name in ("RUN", "CONT")
                if has_run and not keypad.ended.lstrip().startswith("*"):
                    self._trust_cassette(before)
                    self._trust_store()

    @contextmanager
    def replacing(self) -> Iterator[None]:
        """Around one of the REPL's own commands that puts other lines into memory."""
        before = self._memory()
        yield
        self._after_change(before)

    def leave(self) -> None:
        memory = self._memory()
        if not self._unsaved_in(memory):
            return
        copy = self._keep(memory)
        if copy and self._front.attended:
            with suppress(OSError):  # the terminal may be gone
                self._front.note("a copy of the unsaved lines is kept; RECOVER brings it back:")
                self._front.note(f"  {copy.path}")
        elif self._front.attended:
            for row in self.latest.splitlines():
                self._front.listed(row)

    def _only_stores(self, text: str) -> bool:
        rest = re.fullmatch(r"\s*[0-9]+\s*([A-Za-z][^{]*)", text)
        busy = self._keypad.typed or self._keypad.machine.request
        return bool(rest and not busy and not command_in(rest[1]))

    def _after_edit(self, before: Memory, old: Line | None) -> None:
        """A number alone deletes a line, and AUTO types over one, more easily than is meant."""
        done, front = self._keypad.done, self._front
        if old and not old.secured and front.attended:
            front.note(f"{'deleted' if isinstance(done, int) else 'replaced'} {saved_line(old)}")
            self._after_change(before)
        elif isinstance(done, int) and not old and front.attended:
            front.note(f"there is no line {done} to delete; >{done} would calculate")

    def _after_change(self, before: Memory) -> None:
        now = self._memory()
        lost = any(not _survives(before[key], now.get(key)) for key in self._unsaved_in(before))
        if lost and self._keep(before):
            self._front.note("a copy of the unsaved lines is kept; RECOVER brings it back")

    def _trust_cassette(self, before: Memory) -> None:
        """What a statement has changed came from the tape, unless typed lines are among it."""
        unsaved = self._unsaved_in(before)
        for key, part in self._memory().items():
            if key not in unsaved or not _overlaps(before[key], part):
                self._safe[key] = part

    def _trust_store(self) -> None:
        """A typed STORE of a whole program or of the keys saves them, if the image is on disk."""
        machine, typed = self._keypad.machine, squeeze(self._keypad.ended)
        cassette, stored = machine.devices.cassette, re.fullmatch(r"STORE(KEY)?[0-9]*", typed)
        if cassette and stored and not machine.error and not machine.request:
            with suppress(UsageError):
                if read_bytes(cassette.name, len(cassette.image)) == cassette.image:
                    is_main = machine.program is machine.main
                    self.mark_saved(main=is_main and not stored[1], keys=bool(stored[1]))

    def _keep(self, memory: Memory) -> Copy | None:
        main = memory.get(MAIN, ())
        keys = {
            key: part if isinstance(part, str) else Program(part)
            for key, part in memory.items()
            if key is not None
        }
        assert not isinstance(main, str)
        self.latest = script_text(main, keys)
        kind = "typed" if self._front.attended else "piped"
        try:
            return keep_copy(self.latest.encode("utf-8", "replace"), kind)
        except UsageError as error:
            if self._front.attended:
                self._front.note(f"warning: {error}; RECOVER works only until you leave")
            return None


def _survives(old: tuple[Line, ...] | str, new: tuple[Line, ...] | str | None) -> bool:
    if old is new or isinstance(old, str) or not isinstance(new, tuple):
        return old == new
    statements = {line.number: line.statement for line in new}
    return all(statements.get(line.number) == line.statement for line in old)


def _overlaps(old: tuple[Line, ...] | str, new: tuple[Line, ...] | str) -> bool:
    if old is new or isinstance(old, str) or isinstance(new, str):
        return old == new
    return not set(map(id, old)).isdisjoint(map(id, new))
