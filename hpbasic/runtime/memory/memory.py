"""All that the machine holds from one run to the next: programs, keys, variables and COM."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TypeAlias

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Arithmetic, Value
from hpbasic.runtime.events import (
    Contents,
    LineDeleted,
    LineStored,
    Listener,
    MemoryReplaced,
    MemoryStored,
    ignore,
)
from hpbasic.runtime.memory import sizes
from hpbasic.runtime.memory.common import Common
from hpbasic.runtime.memory.declarations import survey
from hpbasic.runtime.memory.program import Program
from hpbasic.runtime.memory.variables import Carry, Variables
from hpbasic.syntax.tree.line import Line

# A function key holds either a program or text to be typed.
Held: TypeAlias = Program | str


class Memory:
    """Whoever changes lines or variables here must then tell the executor: `lines_changed`."""

    def __init__(self, arithmetic: Arithmetic, *, strict: bool, announce: Listener) -> None:
        self.arithmetic = arithmetic
        self.strict = strict
        self.main = Program(strict=strict)
        self.keys: dict[int, Held] = {}
        self.program = self.main  # The one that is being edited or run.
        self.variables = Variables(arithmetic)
        self.common = Common(arithmetic)
        self.result = arithmetic.zero  # RES: the number that was last printed or displayed.
        self.holds_secured = False  # Once a secured file is loaded, nothing may be stored.
        self._words = sizes.WORDS
        self._announce = announce

    def __getstate__(self) -> dict[str, object]:
        """A copy must not announce its changes to whoever listens to the original."""
        return {**self.__dict__, "_announce": ignore}

    def announce_to(self, listener: Listener) -> None:
        """Give a copy a listener of its own."""
        self._announce = listener

    # ---- programs and keys ----

    @property
    def programs(self) -> list[Program]:
        """The main program comes first, and those on the keys follow."""
        keys = (key for key in self.keys.values() if isinstance(key, Program))
        return list(dict.fromkeys([self.main, *keys, self.program]))

    def contents(self) -> Contents:
        """A snapshot of the main program and the keys, leaving out those that are empty."""
        parts = [(None, self.main), *self.keys.items()]
        held = {key: part if isinstance(part, str) else part.lines for key, part in parts}
        return {key: part for key, part in held.items() if part}

    def select(self, program: Program | None = None) -> None:
        """Make `program`, or else the main program, the one that is edited and run."""
        self.program = self.main if program is None else program

    def store_line(self, line: Line) -> None:
        """Add or replace one line of the selected program, as typing it does."""
        replaced = self.program.get(line.number)
        self.program.store(line)
        self._announce(LineStored(line, replaced))

    def delete_line(self, number: int) -> None:
        """Delete one line of the selected program, as typing its number does."""
        line = self.program.get(number)
        self.program.delete(number)
        self._announce(LineDeleted(number, line))

    def rewrite_lines(self, lines: Iterable[Line]) -> None:
        """Put the same lines back in another form, as REN and SEC do, so that none is lost."""
        self.program.replace_all(lines)

    def replace(
        self,
        *,
        lines: Iterable[Line] | None = None,
        keys: Mapping[int, Held] | None = None,
        from_media: bool = False,
    ) -> None:
        """Replace all lines of the selected program, or all function keys, or both."""
        with self._replacing(from_media):
            if lines is not None:
                self.program.replace_all(lines)
            if keys is not None:
                self.keys = dict(keys)

    def set_key(self, key: int, held: Held | None) -> None:
        """Define one function key, or erase it with None."""
        with self._replacing(from_media=False):
            if held is None:
                self.keys.pop(key, None)
            else:
                self.keys[key] = held

    @contextmanager
    def _replacing(self, from_media: bool) -> Iterator[None]:
        before = self.contents()
        yield
        self._announce(MemoryReplaced(before, from_media))

    def note_stored(self, *, keys: bool) -> None:
        """The keys, or else all of the selected program, are now safe in a file."""
        if keys or self.program is self.main:
            self._announce(MemoryStored(keys))

    def set_secured(self, holds_secured: bool) -> None:
        self.holds_secured = holds_secured

    # ---- variables ----

    def set_result(self, value: Value) -> None:
        self.result = value

    def erase_variables(self) -> None:
        """Only those in COM are kept, as words for the next program to take up."""
        self.common.save(self.variables)
        self.variables = Variables(self.arithmetic)

    def lay_out_variables(self) -> None:
        """Make the arrays and strings that the program declares. Raises the first fault found."""
        declared = survey(self.program.lines)
        if declared.faults:
            raise declared.faults[0]
        self.variables = Variables(self.arithmetic, declared)
        self.common.restore(self.variables)
        self.check_room(0, "the arrays")

    def convert(self, arithmetic: Arithmetic, carry: Carry) -> None:
        """Hold every number in another arithmetic from now on."""
        self.common.convert(arithmetic, carry)
        self.variables = self.variables.converted(arithmetic, carry)
        self.result = arithmetic.zero if (result := carry(self.result)) is None else result
        self.arithmetic = arithmetic

    # ---- room ----

    def note_disc_rom(self, is_plugged_in: bool) -> None:
        """That ROM takes some of the memory for itself."""
        self._words = sizes.WORDS - sizes.DISC_ROM_WORDS * is_plugged_in

    def free_words(self) -> int:
        """How many words the hardware would have left. It is negative if they would not do."""
        lines = (line for program in self.programs for line in program.lines)
        return self._words - self.variables.words() - sizes.program_words(lines)

    def check_room(self, words: int, what: str) -> None:
        """Under --strict, `words` more must fit into the hardware's memory."""
        if not self.strict:
            return
        most = sum(sizes.most_program_words(program.lines) for program in self.programs)
        if most + self.variables.words() + words > self._words and words > self.free_words():
            detail = f"{what} would need {words - self.free_words()} words more than there are"
            raise BasicError(2, detail, hint="without --strict, memory is no limit")
