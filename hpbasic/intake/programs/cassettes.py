"""A file of a cassette image as a SOURCE."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from hpbasic.devices.cassette import Cassette
from hpbasic.devices.formats.tape_image import KEY_KINDS, PROGRAM_KINDS, File
from hpbasic.errors import HpBasicError, ProgramError, UsageError
from hpbasic.intake.programs.documents import find_changes
from hpbasic.intake.programs.listings import Listing
from hpbasic.runtime.memory.program import Program
from hpbasic.runtime.memory.recordings import words_to_keys, words_to_program
from hpbasic.syntax.statements.control import Def
from hpbasic.syntax.tape.decode import joins_programs
from hpbasic.syntax.tree.line import Line

if TYPE_CHECKING:
    from hpbasic.runtime.machine import Machine

LISTABLE = (*PROGRAM_KINDS, *KEY_KINDS)
MOST_FILES_NAMED = 60


class TapeSource(NamedTuple):
    """Where a listing came from. For a key file, the listing's program is that of `key`."""

    image: bytes
    name: str
    number: int
    secured: bool
    keys: Mapping[int, Program | str]
    key: int | None

    @property
    def is_part(self) -> bool:
        """Whether variables, lines and functions may reach it from the cassette's other files."""
        return any(
            file.header.kind in KEY_KINDS
            or (file.header.kind in PROGRAM_KINDS and joins_programs(file.body))
            for file in Cassette(self.image, self.name).files
            if file.header
        )

    def install(self, machine: Machine) -> None:
        """Leave the machine as LOAD would. Unless it has a cassette, it gets a copy of this one."""
        if machine.devices.cassette is None:
            machine.devices.cassette = Cassette(self.image, self.name)
            machine.devices.cassette.read(self.number)
        memory = machine.memory
        memory.set_secured(self.secured)
        keys = {
            key: held if isinstance(held, str) else Program(held.lines, strict=memory.strict)
            for key, held in self.keys.items()
        }
        memory.replace(keys=memory.keys | keys)

    def select(self, machine: Machine) -> None:
        """Make the chosen key's program the one that RUN starts."""
        held = None if self.key is None else machine.memory.keys[self.key]
        if isinstance(held, Program):
            machine.memory.select(held)
        elif self.keys:
            raise UsageError(
                f"file {self.number} of {self.name} has no key with a program to run",
                hint="load its keys beside a program with LOAD KEY, in `hpbasic repl --tape`",
            )


def read_tape_file(
    image: bytes,
    name: str,
    number: int | None,
    key: int | None,
    merges: Sequence[tuple[str, str]],
    *,
    strict: bool,
) -> Listing:
    cassette = Cassette(image, name)
    if number is None:
        raise UsageError(
            f"{name} is a cassette: choose a file with --file N", hint=_offer(cassette)
        )
    file = next((file for found, file in cassette.numbered() if found == number), None)
    if file is None:
        raise UsageError(cassette.lacks(number), hint=_offer(cassette))
    place = f"file {number} of {name}"
    if file.header and file.header.kind not in LISTABLE:
        detail = f"{place} is not a BASIC program: its type is {file.header.kind_name}"
        raise UsageError(detail, hint=_offer(cassette))
    try:
        held = contents(file, strict=strict)
    except ProgramError as error:
        raise UsageError(f"{place} is damaged: {error}") from None
    keys: dict[int, Program | str] = {}
    if isinstance(held, Program):
        if key is not None:
            raise UsageError(f"--key is for a file of keys, and {place} is a program")
        program = held
    else:
        keys = held
        key, program = _chosen_key(keys, key, place)
    secured = file.header is not None and file.header.secured
    faults = list(_type_over(program, merges))
    return Listing(program, faults, [], [], TapeSource(image, name, number, secured, keys, key))


def contents(file: File, *, strict: bool = False) -> Program | dict[int, Program | str]:
    """Of a program or key file. Raises `ProgramError` if it is damaged."""
    if file.fault or file.header is None:
        raise ProgramError(file.fault)
    if file.header.kind in KEY_KINDS:
        keys = words_to_keys(file.body, strict=strict)
        return {key: held for key, held in keys.items() if isinstance(held, str) or held.lines}
    return Program(words_to_program(file.body), strict=strict)


def _chosen_key(
    keys: Mapping[int, Program | str], key: int | None, place: str
) -> tuple[int | None, Program]:
    """By default the first key that can be run."""
    programs = {key: held for key, held in sorted(keys.items()) if isinstance(held, Program)}
    if key is None:
        runnable = (
            k for k, held in programs.items() if not isinstance(held.lines[0].statement, Def)
        )
        key = next(runnable, None)
        return key, Program() if key is None else programs[key]
    if key not in programs:
        others = ", ".join(f"f{key}" for key in programs) or "none"
        raise UsageError(f"{place} has no program on key f{key}; these have one: {others}")
    return key, programs[key]


def _type_over(program: Program, merges: Sequence[tuple[str, str]]) -> Iterator[HpBasicError]:
    for merge in merges:
        for entry in find_changes(*merge).entries:
            if isinstance(entry.outcome, Line):
                program.replace_all([*program.lines, entry.outcome])
            elif isinstance(entry.outcome, int):
                program.delete(entry.outcome)
            else:
                yield entry.outcome


def _offer(cassette: Cassette) -> str:
    offers = []
    for label, kinds in (("programs", PROGRAM_KINDS), ("keys", KEY_KINDS)):
        headers = (file.header for file in cassette.files)
        numbers = [str(header.number) for header in headers if header and header.kind in kinds]
        if numbers:
            more = ", ..." * (len(numbers) > MOST_FILES_NAMED)
            offers.append(f"{label}: {', '.join(numbers[:MOST_FILES_NAMED])}{more}")
    return "; ".join([*(offers or ["it holds no program"]), "`hpbasic tape` lists every file"])
