"""Programs and function keys as SAVE writes them, and back again unchanged."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from hpbasic.devices.files import is_read_only, write_atomically
from hpbasic.errors import HpBasicError, Origin, UsageError
from hpbasic.intake.entries import enter
from hpbasic.intake.programs.cautions import cautions
from hpbasic.intake.programs.extracts import key_script
from hpbasic.intake.programs.listings import MAX_ROWS, Listing
from hpbasic.intake.programs.sources import NamedBytes
from hpbasic.intake.text.encoding import split_rows
from hpbasic.runtime.keyboard.keys import FUNCTION_KEYS
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.memory.program import Program
from hpbasic.syntax.listing import whole_line
from hpbasic.syntax.statements.control import Rem
from hpbasic.syntax.tree.limits import MAX_LENGTH
from hpbasic.syntax.tree.line import Line

_OPENING = re.compile(r" *FETCH *\{F([0-9]{1,2})\} *", re.IGNORECASE)


class Script(NamedTuple):
    main: Program
    keys: dict[int, Program | str]


def saved_line(line: Line) -> str:
    text = whole_line(line)
    if len(text) > MAX_LENGTH:  # LIST's blanks would make it too long to be read
        return line.text or text
    return text if isinstance(line.statement, Rem) else text.rstrip(" ")


def script_text(lines: Iterable[Line], keys: Mapping[int, Program | str]) -> str:
    """What one would type: the main program, and then each key after its FETCH."""
    return "".join(f"{row}\n" for row in (*map(saved_line, lines), *key_script(keys, saved_line)))


def read_script(text: str, name: str) -> Script:
    """Nothing is repaired, and the first row at fault is refused."""
    rows = split_rows(text)
    if len(rows) > MAX_ROWS:
        raise UsageError(f"{name} is too long: the limit is {MAX_ROWS} rows")
    programs: dict[int | None, list[Line]] = {None: []}
    texts: dict[int, str] = {}
    key = None
    for number, row in enumerate(rows, 1):
        if (opening := _OPENING.fullmatch(row)) and int(opening[1]) in FUNCTION_KEYS:
            key = int(opening[1])
        elif key is not None and row.startswith("*"):
            texts[key], key = row[1:], None
        elif row.strip().upper() == "END":
            key = None
        elif row.strip():
            outcome = enter(row, Origin(name, number)).outcome
            if isinstance(outcome, int):
                raise UsageError(f"{name}:{number}: line {outcome} has no statement")
            if not isinstance(outcome, Line):
                raise outcome
            programs.setdefault(key, []).append(outcome)
    keys = {key: Program(lines) for key, lines in programs.items() if key is not None}
    return Script(Program(programs[None]), {**keys, **texts})


def listing_as_saved(source: NamedBytes) -> Listing | None:
    """The program in a file that is just as SAVE wrote it, or else None.

    Unfinished work must come back without repairs.
    """
    with suppress(HpBasicError, UnicodeDecodeError):
        text = source.data.decode()
        program = read_script(text, source.name).main
        if text and script_text(program.lines, {}) == text:
            return Listing(program, [], cautions(program.lines, source.name), [], None, True)
    return None


def load_program(machine: Machine, listing: Listing) -> None:
    """Put a listing in place of the main program and its variables. Refused lines are left out."""
    machine.memory.select()
    machine.memory.set_secured(False)
    listing.install(machine)
    machine.executor.erase_variables()
    machine.executor.edited()


def program_text(machine: Machine) -> str:
    """The main program, as SAVE writes it."""
    if not machine.memory.main.lines:
        hint = 'SAVE KEY "file" saves the function keys' if machine.memory.keys else ""
        raise UsageError("there is no program to save", hint=hint)
    return script_text(machine.memory.main.lines, {})


def write_text_file(path: Path, text: str) -> None:
    """Write all of it or nothing, and never to a file that is marked read-only."""
    if os.path.isfile(path) and is_read_only(path):
        raise UsageError(f"cannot write {path}: it is read-only")
    write_atomically(path, text.encode("utf-8", "replace"))
