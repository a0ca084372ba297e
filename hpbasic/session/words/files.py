"""The words that read and write programs and keys as text: LOAD, MERGE and SAVE."""

from __future__ import annotations

import re
from pathlib import Path

from hpbasic.devices.media import warn_of_copies
from hpbasic.errors import UsageError
from hpbasic.intake.programs.saved import program_text, read_script, script_text
from hpbasic.intake.programs.sources import merge_source
from hpbasic.intake.text.encoding import decode
from hpbasic.intake.text.wording import counted
from hpbasic.jobs import RunOptions
from hpbasic.runtime.memory.program import Program
from hpbasic.session.words.word import Word, only_path, split_path
from hpbasic.session.workspace import KnownFile, Workspace


def _load(space: Workspace, argument: str) -> None:
    path, rest = split_path(space, argument)
    if not space.store.exists(path) and space.store.exists(Path(f"{path}.bas")):
        path = Path(f"{path}.bas")
    load_source(space, path, _load_options(space, rest) if rest else RunOptions())


def _load_options(space: Workspace, typed: str) -> RunOptions:
    from hpbasic.session.typed_options import TypedOptions

    parser = TypedOptions("LOAD", 'write LOAD "file", and then perhaps --listing N or --file N')
    add = parser.add_argument
    add("left_over", nargs="?")
    add("--listing", type=int)
    add("--file")
    add("--key", type=function_key)
    add("--merge", action="append", default=[])
    add("--strict", action="store_true")
    add("--repair", action="store_true")
    given = vars(parser.parse_line(typed))
    if left_over := given.pop("left_over"):
        parser.error(f"{left_over!r} is left over after the file's name")
    given["merge"] = [space.read_file(space.store.locate(name)) for name in given["merge"]]
    return RunOptions.of(**given)


def load_source(space: Workspace, path: Path, options: RunOptions) -> None:
    """LOAD. Refused lines are reported and left out, so that they can be typed in mended."""
    machine, source = space.machine, space.read_file(path)
    options = options._replace(strict=options.strict or machine.memory.strict)
    listing = options.for_devices(machine.devices).read_for_editing(source)
    keys = listing.tape.keys if listing.tape else {}
    if not (keys or listing.program.lines):
        space.tell_faults(listing.notes, listing.faults)
        raise UsageError(f"{path} has no line that can be loaded, so the program is unchanged")
    space.install(listing)
    if listing.tape:
        warn_of_copies(machine.devices, space.warn)
    if listing.tape and options.key is not None:
        listing.tape.select(machine)
    if listing.is_whole_file:
        space.program_file = KnownFile(path, source.data)
    space.tell_faults(listing.notes, listing.faults)
    count = counted(len(keys), "key") if keys else counted(len(listing.program.lines), "line")
    refused = f"; {len(listing.faults)} refused" if listing.faults else ""
    space.confirm(f"loaded {count} from {path}{refused}")


def _merge(space: Workspace, argument: str) -> None:
    path, machine = only_path(space, argument), space.machine
    program = Program(machine.program.lines)
    merged = merge_source(program, space.read_file(path), disc=machine.devices.disc is not None)
    machine.memory.replace(lines=program.lines)
    machine.executor.edited()
    space.tell_faults(merged.notes, merged.faults)
    space.confirm(f"merged {counted(merged.lines, 'line')} from {path}")


def _save(space: Workspace, argument: str) -> None:
    known, content = space.program_file, program_text(space.machine).encode("utf-8", "replace")
    if argument:
        path = only_path(space, _without_file(argument))
    elif known:
        path = known.path
    else:
        raise UsageError("SAVE needs a file's name", hint='write SAVE "program.bas"')
    space.write_file(path, content, known=known)
    space.guard.mark_saved(main=True)
    space.program_file = KnownFile(path, content)
    space.confirm(f"saved {counted(len(space.machine.memory.main.lines), 'line')} to {path}")
    if space.guard.unsaved:
        space.confirm('the function keys are not in it: SAVE KEY "file" saves them')


def _save_keys(space: Workspace, argument: str) -> None:
    path, held = only_path(space, _without_file(argument)), space.machine.memory.keys.items()
    keys = {key: part for key, part in held if isinstance(part, str) or part.lines}
    if not keys:
        raise UsageError("no function key is defined")
    space.write_file(path, script_text((), keys).encode("utf-8", "replace"))
    space.guard.mark_saved(keys=True)
    space.confirm(f"saved {counted(len(keys), 'key')} to {path}")


def _without_file(argument: str) -> str:
    """SAVE FILE "name" writes to the computer even while a disc has taken SAVE "name" over."""
    return re.sub(r"""(?i)^FILE(\s+|(?=["']))""", "", argument)


def _load_keys(space: Workspace, argument: str) -> None:
    (name, content), memory = space.read_file(only_path(space, argument)), space.machine.memory
    script = read_script(decode(content, name), name)
    if script.main.lines or not script.keys:
        raise UsageError(f"{name} is not a file of keys", hint='LOAD "file" reads a program')
    memory.select()
    memory.replace(keys=script.keys)
    space.machine.executor.edited()
    space.guard.mark_saved(keys=True)
    space.confirm(f"loaded {counted(len(script.keys), 'key')} from {name}")


def function_key(text: str) -> int:
    """The number of a key that is written as 3, f3 or {f3}."""
    return int(text.strip("{}").lstrip("fF"))


WORDS = (
    Word(
        "LOAD", '"file" [options]', "reads a program as `hpbasic run` does, with its options", _load
    ),
    Word("MERGE", '"file"', "types the lines of a file in over the program", _merge),
    Word(
        "SAVE",
        '["file"]',
        "writes the program as text; alone, to the file last used; with a disc, type SAVE FILE",
        _save,
    ),
    Word("SAVE KEY", '"file"', "writes the function keys as text", _save_keys),
    Word(
        "LOAD KEY",
        '"file"',
        "reads function keys, from SAVE KEY or `hpbasic tape --extract`",
        _load_keys,
    ),
)
