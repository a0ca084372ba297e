"""The statements that make and remove the disc's files, and move programs and keys."""

from __future__ import annotations

from hpbasic.devices.disc import Disc
from hpbasic.devices.formats.disc_image import KEYS, PROGRAM
from hpbasic.devices.image_files import really_saves
from hpbasic.errors import BasicError, ProgramError
from hpbasic.runtime.compile.compiler import Behaviours, Compiler
from hpbasic.runtime.compile.expressions import whole_number
from hpbasic.runtime.io.writers import LARGEST_WORD
from hpbasic.runtime.memory import recordings
from hpbasic.runtime.roms import overlays
from hpbasic.runtime.roms.cassette import emit_key_loading, emit_program_loading
from hpbasic.runtime.roms.disc_data import file_name, protection_code
from hpbasic.runtime.roms.disc_drive import check_code, check_kind, plugged_in, ready
from hpbasic.syntax.statements.disc import Chain, Get, GetKey, Kill, Open, Save, SaveKey, Unit

UNITS = range(4)


def open_(c: Compiler, statement: Open) -> None:
    name, records = file_name(c, statement.name), whole_number(c, statement.records)

    def step() -> None:
        disc, new, size = ready(c.devices), name(), records()
        disc.check_name_is_free(new)
        if not 1 <= size <= LARGEST_WORD:
            raise BasicError(96, f"a file cannot have {size} records")
        disc.create_data_file(new, size)

    c.emit(step)


def kill(c: Compiler, statement: Kill) -> None:
    name, code = file_name(c, statement.name), protection_code(c, statement.code)

    def step() -> None:
        disc, doomed, given = ready(c.devices), name(), code()
        disc.remove(check_code(disc.find(doomed), given))

    c.emit(step)


def unit(c: Compiler, statement: Unit) -> None:
    number = whole_number(c, statement.unit)

    def step() -> None:
        if (chosen := number()) not in UNITS:
            raise BasicError(94, f"there is no unit {chosen}")
        plugged_in(c.devices).choose_unit(chosen)

    c.emit(step)


def save(c: Compiler, statement: Save) -> None:
    name, limits = file_name(c, statement.name), [line.number for line in statement.lines]

    def step() -> None:
        disc, new = ready(c.devices), name()
        disc.check_name_is_free(new)
        lines = overlays.lines_between(c.memory.program, *limits)
        if not lines:
            raise BasicError(96, "there are no lines to save")
        common = recordings.common_size(recordings.common_of(lines))
        disc.create_file(new, PROGRAM, recordings.program_to_words(lines), common)
        if len(lines) == len(c.memory.program.lines):
            _note_saved(c, disc, keys=False)

    c.emit(step)


def save_key(c: Compiler, statement: SaveKey) -> None:
    name = file_name(c, statement.name)

    def step() -> None:
        disc, new = ready(c.devices), name()
        disc.check_name_is_free(new)
        if not (words := recordings.keys_to_words(c.memory.keys)):
            raise BasicError(96, "no key is defined")
        disc.create_file(new, KEYS, words)
        _note_saved(c, disc, keys=True)

    c.emit(step)


def _note_saved(c: Compiler, disc: Disc, *, keys: bool) -> None:
    if really_saves(disc.save):
        disc.flush()
        c.memory.note_stored(keys=keys)


def get(c: Compiler, statement: Get | Chain) -> None:
    name, chaining = file_name(c, statement.name), isinstance(statement, Chain)

    def load(first: int | None) -> int:
        disc = ready(c.devices)
        entry = check_kind(disc.find(name()), PROGRAM)
        try:
            lines = recordings.words_to_program(disc.body(entry))
        except ProgramError as error:
            raise disc.damaged(entry, error.detail) from None
        if not chaining:
            c.loader.erase_variables()
        start = overlays.put_lines(c.memory, c.loader, lines, first, entry.name)
        c.memory.check_room(0, "the program")
        return start

    emit_program_loading(c, statement.lines, load, keeps_variables=chaining)


def get_key(c: Compiler, statement: GetKey) -> None:
    name = file_name(c, statement.name)

    def load() -> None:
        disc = ready(c.devices)
        entry = check_kind(disc.find(name()), KEYS)
        try:
            keys = recordings.words_to_keys(disc.body(entry), strict=c.memory.strict)
        except ProgramError as error:
            raise disc.damaged(entry, error.detail) from None
        overlays.put_keys(c.memory, c.loader, keys)

    emit_key_loading(c, load)


BEHAVIOURS = Behaviours(
    statements={
        Open: open_,
        Kill: kill,
        Unit: unit,
        Save: save,
        SaveKey: save_key,
        Get: get,
        Chain: get,
        GetKey: get_key,
    },
    functions={},
)
