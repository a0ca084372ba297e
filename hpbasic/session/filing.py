"""The REPL's words for files: LOAD, SAVE, MERGE, RECOVER and SHEET."""

from __future__ import annotations

import os
import time
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from hpbasic.cli.options import MOST_FAULTS_SHOWN, add_source
from hpbasic.devices.files import read_bytes
from hpbasic.errors import HpBasicError, UsageError
from hpbasic.intake.entries import Note
from hpbasic.intake.programs.documents import find_changes
from hpbasic.intake.programs.saved import (
    load_program,
    read_program,
    read_script,
    save_program,
    script_text,
    write_script,
)
from hpbasic.intake.text.encoding import MAX_BYTES, read_text
from hpbasic.intake.text.wording import counted
from hpbasic.session.recovery import copies, keep_copy
from hpbasic.session.words import Options, only_path, split_path, word
from hpbasic.syntax.tree.line import Line

if TYPE_CHECKING:
    from hpbasic.session.session import Session

MOST_COPIES_LISTED = 20


@word("LOAD", '"file" [options]', "reads a program as `hpbasic run` does, with its options")
def _load(session: Session, argument: str) -> None:
    path, rest = split_path(argument)
    if not os.path.exists(path) and os.path.exists(f"{path}.bas"):
        path = Path(f"{path}.bas")
    parser = Options("LOAD", 'write LOAD "file", and then perhaps --listing N or --file N')
    add_source(parser, optional=True)
    options = parser.parse_line(rest)
    if options.source:
        parser.error(f"{str(options.source)!r} is left over after the file's name")
    options.source, options.strict = path, options.strict or session.machine.strict
    load_source(session, options)


def load_source(session: Session, options: Namespace) -> None:
    """Refused lines are reported and left out, so that they can be typed in mended."""
    names = ("listing", "file", "key", "merge", "strict", "repair")
    listing = read_program(options.source, **{name: getattr(options, name) for name in names})
    machine, keys = session.machine, listing.tape.keys if listing.tape else {}
    session.keypad.stop()
    with session.guard.replacing():
        load_program(machine, listing)
    session.guard.mark_saved(main=not keys, keys=bool(keys))
    if listing.tape and options.key is not None:
        listing.tape.select(machine)
    is_all = not (listing.tape or listing.notes or listing.faults or options.merge)
    session.file = options.source if is_all and options.listing is None else None
    session.replies = []
    _tell_faults(session, listing.notes, listing.faults)
    count = counted(len(keys), "key") if keys else counted(len(machine.main.lines), "line")
    refused = f"; {len(listing.faults)} refused" if listing.faults else ""
    _confirm(session, f"loaded {count} from {options.source}{refused}")


@word("MERGE", '"file"', "types the lines of a file in over the program")
def _merge(session: Session, argument: str) -> None:
    path, program = only_path(argument), session.machine.program
    changes = find_changes(read_text(path), str(path))
    faults = [entry.outcome for entry in changes.entries if isinstance(entry.outcome, HpBasicError)]
    with session.guard.replacing():
        for entry in changes.entries:
            if isinstance(entry.outcome, Line):
                program.replace_all([*program.lines, entry.outcome])
            elif isinstance(entry.outcome, int):
                program.delete(entry.outcome)
    session.machine.edited()
    _tell_faults(session, changes.notes, faults)
    _confirm(session, f"merged {counted(len(changes.entries) - len(faults), 'line')} from {path}")


@word("SAVE", '["file"]', "writes the program as text; alone, to the file last used")
def _save(session: Session, argument: str) -> None:
    path = only_path(argument) if argument else session.file
    if path is None:
        raise UsageError("SAVE needs a file's name", hint='write SAVE "program.bas"')
    old = b"" if path == session.file else _content(path)
    save_program(session.machine, path)
    session.guard.mark_saved(main=True)
    session.file = path
    _confirm(session, f"saved {counted(len(session.machine.main.lines), 'line')} to {path}")
    _keep_overwritten(session, path, old)
    if session.guard.unsaved:
        _confirm(session, 'the function keys are not in it: SAVE KEY "file" saves them')


@word("SAVE KEY", '"file"', "writes the function keys as text")
def _save_keys(session: Session, argument: str) -> None:
    path, held = only_path(argument), session.machine.keys.items()
    keys = {key: part for key, part in held if isinstance(part, str) or part.lines}
    if not keys:
        raise UsageError("no function key is defined")
    old = _content(path)
    write_script(path, script_text((), keys))
    session.guard.mark_saved(keys=True)
    _confirm(session, f"saved {counted(len(keys), 'key')} to {path}")
    _keep_overwritten(session, path, old)


@word("LOAD KEY", '"file"', "reads function keys, from SAVE KEY or `hpbasic tape --extract`")
def _load_keys(session: Session, argument: str) -> None:
    path, machine = only_path(argument), session.machine
    script = read_script(read_text(path), str(path))
    if script.main.lines or not script.keys:
        raise UsageError(f"{path} is not a file of keys", hint='LOAD "file" reads a program')
    with session.guard.replacing():
        machine.program, machine.keys = machine.main, script.keys
    machine.edited()
    session.guard.mark_saved(keys=True)
    _confirm(session, f"loaded {counted(len(script.keys), 'key')} from {path}")


@word("RECOVER", "[number|LIST]", "brings back the last copy of unsaved lines, or an older one")
def _recover(session: Session, argument: str) -> None:
    if argument.upper() == "LIST":
        _list_copies(session)
        return
    script, machine = read_script(*_chosen_copy(session, argument)), session.machine
    session.keypad.stop()
    with session.guard.replacing():
        machine.program = machine.main
        machine.main.replace_all(script.main.lines)
        machine.keys.update(script.keys)
    machine.edited()
    session.file = None
    keys = f" and {counted(len(script.keys), 'key')}" if script.keys else ""
    _confirm(session, f"recovered {counted(len(script.main.lines), 'line')}{keys}")


def _chosen_copy(session: Session, argument: str) -> tuple[str, str]:
    """Its text and its name."""
    if not argument and session.guard.latest:
        return session.guard.latest, "the copy"
    if argument:
        found = [copy for copy in copies() if str(copy.number) == argument]
    else:
        found = [copy for copy in copies() if copy.kind == "typed"] or copies()
    if not found:
        hint = "RECOVER LIST shows the copies" if argument else ""
        raise UsageError(f"there is no copy {argument or 'to recover'}", hint=hint)
    return read_text(found[-1].path), str(found[-1].path)


def _list_copies(session: Session) -> None:
    found = copies()
    typed = [copy for copy in found if copy.kind == "typed"][-MOST_COPIES_LISTED:]
    for copy in sorted({*typed, *found[-MOST_COPIES_LISTED // 4 :]}):
        with suppress(OSError, UsageError):  # another session may have dropped it
            rows = read_text(copy.path).splitlines() or [""]
            when = time.strftime("%Y-%m-%d %H:%M", time.localtime(copy.path.stat().st_mtime))
            size = counted(len(rows), "line")
            session.front.answered(
                f"{copy.number:4}  {when}  {copy.kind:5} {size:>10}  {rows[0]:.36}"
            )
    session.front.note(f"the copies are in {found[0].path.parent}" if found else "there is no copy")


@word("SHEET", '"file"|NEW', "writes the plotter's sheet as .svg or .png, or takes a blank one")
def _sheet(session: Session, argument: str) -> None:
    plotter = session.machine.devices.plotter
    if argument.upper() == "NEW":
        plotter.new_sheet()
        return
    path = only_path(argument)
    if not plotter.sheet:
        raise UsageError("nothing has been plotted")
    plotter.sheet.save(path)
    _confirm(session, f"the sheet is in {path}")


def _content(path: Path) -> bytes:
    return read_bytes(path, MAX_BYTES) if os.path.isfile(path) else b""


def _keep_overwritten(session: Session, path: Path, old: bytes) -> None:
    if old and old != _content(path):
        copy = keep_copy(old, "file")
        _confirm(session, f"what {path} held before is kept in {copy.path}")


def _tell_faults(session: Session, notes: Sequence[Note], faults: Sequence[HpBasicError]) -> None:
    for note in notes:
        session.front.note(str(note))
    for fault in faults[:MOST_FAULTS_SHOWN]:
        session.front.error(fault, refused=True)


def _confirm(session: Session, message: str) -> None:
    if session.front.attended:
        session.front.note(message)
