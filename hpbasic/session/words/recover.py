"""RECOVER, which brings back a copy of unsaved lines or of an overwritten file."""

from __future__ import annotations

import time
from contextlib import suppress

from hpbasic.errors import HpBasicError, UsageError
from hpbasic.intake.programs.saved import Script, read_script
from hpbasic.intake.text.encoding import decode
from hpbasic.intake.text.wording import counted
from hpbasic.session.copies import FILE, RUN, TYPED, Copy, copies
from hpbasic.session.words.word import Word
from hpbasic.session.workspace import Workspace

MOST_COPIES_LISTED = 20
_UNITS = ((86400, "day"), (3600, "hour"), (60, "minute"), (1, "second"))


def _recover(space: Workspace, argument: str) -> None:
    if argument.upper() == "LIST":
        _list_copies(space)
        return
    script, written = _chosen_copy(space, argument)
    memory = space.machine.memory
    space.driver.keys.stop()
    memory.select()
    memory.replace(lines=script.main.lines, keys=memory.keys | script.keys)
    space.machine.executor.edited()
    space.program_file = None
    keys = f" and {counted(len(script.keys), 'key')}" if script.keys else ""
    lines = counted(len(script.main.lines), "line")
    space.note(f"recovered {lines}{keys} from a copy made {_age(time.time() - written)}")


def _chosen_copy(space: Workspace, argument: str) -> tuple[Script, float]:
    """What it holds, and when it was made."""
    if not argument and space.guard.latest:
        return read_script(space.guard.latest, "the copy"), space.guard.latest_time
    found = [copy for copy in copies(space.store) if copy != space.guard.copy_of_run]
    if argument:
        found = [copy for copy in found if str(copy.number) == argument]
    else:
        found = [copy for copy in found if copy.kind in (TYPED, RUN)] or found
    if not found:
        hint = "RECOVER LIST shows the copies" if argument else ""
        raise UsageError(f"there is no copy {argument or 'to recover'}", hint=hint)
    return _script_in(space, found[-1]), space.store.modified(found[-1].path)


def _script_in(space: Workspace, copy: Copy) -> Script:
    name, content = space.read_file(copy.path)
    try:
        return read_script(decode(content, name), name)
    except HpBasicError:
        if copy.kind != FILE:
            raise
        detail = f"copy {copy.number} is a whole file that holds more than a program"
        raise UsageError(detail, hint=f'it is {name}; LOAD "{name}" may find one in it') from None


def _age(seconds: float) -> str:
    ages = (
        f"{counted(int(seconds // size), unit)} ago" for size, unit in _UNITS if seconds >= size
    )
    return next(ages, "just now")


def _list_copies(space: Workspace) -> None:
    found = [copy for copy in copies(space.store) if copy != space.guard.copy_of_run]
    typed = [copy for copy in found if copy.kind == TYPED][-MOST_COPIES_LISTED:]
    for copy in sorted({*typed, *found[-MOST_COPIES_LISTED // 4 :]}):
        with suppress(UsageError):  # Another session may have dropped it.
            rows = space.read_file(copy.path).data.decode("utf-8", "replace").splitlines() or [""]
            when = time.strftime("%Y-%m-%d %H:%M", time.localtime(space.store.modified(copy.path)))
            size = counted(len(rows), "line")
            space.answer(f"{copy.number:4}  {when}  {copy.kind:5} {size:>10}  {rows[0]:.36}")
    space.note(f"the copies are in {found[0].path.parent}" if found else "there is no copy")


WORDS = (
    Word(
        "RECOVER",
        "[number|LIST]",
        "brings back the last copy of unsaved lines, or an older one",
        _recover,
    ),
)
