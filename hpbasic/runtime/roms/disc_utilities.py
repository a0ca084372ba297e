"""The disc's statements that start with D. The machine reads their arguments only as they run."""

from __future__ import annotations

import re
from collections.abc import Iterator

from hpbasic.devices.disc import END_OF_FILE, Disc, OpenFile
from hpbasic.devices.formats.disc_image import DATA, Entry
from hpbasic.errors import BasicError, ProgramError
from hpbasic.runtime.compile.compiler import Behaviours, Compiler
from hpbasic.runtime.compile.expressions import build
from hpbasic.runtime.io.writers import LARGEST_WORD
from hpbasic.runtime.mainframe.strings import string_target
from hpbasic.runtime.memory.program import Program
from hpbasic.runtime.roms.cassette import emit_loading
from hpbasic.runtime.roms.disc_drive import check_code, check_kind, ready
from hpbasic.runtime.roms.disc_pointers import Access
from hpbasic.syntax.parsing.lexer import squeeze
from hpbasic.syntax.parsing.parser import parse_line
from hpbasic.syntax.statements.disc import (
    LONGEST_NAME,
    Davtp,
    Dbyte,
    Dcopy,
    Dexp,
    Dfdump,
    Dfload,
    Dget,
    Dren,
    as_file_name,
)
from hpbasic.syntax.tree.expressions import Scalar, StringVariable
from hpbasic.syntax.tree.line import Line


def quoted_arguments(text: str, pattern: str, form: str) -> list[str]:
    """The groups of `pattern`, in which N stands for a quoted name and K for a quoted code.

    Blanks count only inside a code. Text that does not fit is error 93.
    """
    pieces = text.split('"')
    pieces[::2] = map(squeeze, pieces[::2])
    kinds = re.findall(r"[NK(]", pattern.replace("(?:", ""))
    found = re.fullmatch(re.sub("[NK]", '"([^"]*)"', pattern), '"'.join(pieces), re.DOTALL)
    if not found:
        raise BasicError(93, hint=f"write {form}")
    arguments = []
    for kind, typed in zip(kinds, found.groups(), strict=True):
        argument = as_file_name(typed) if kind == "N" else typed or ""
        is_quoted, has_comma = kind != "(" and typed is not None, kind == "N" and "," in argument
        if is_quoted and (has_comma or not 1 <= len(argument) <= LONGEST_NAME):
            raise BasicError(93, f'"{typed}" cannot be a name or a code')
        arguments.append(argument)
    return arguments


def dren(c: Compiler, statement: Dren) -> None:
    def step() -> None:
        disc = ready(c.devices)
        old, new, code = quoted_arguments(statement.arguments, "NTON(?:,K)?", statement.form)
        disc.check_name_is_free(new)
        entry = check_code(disc.find(old), code)
        disc.replace_entry(entry, entry._replace(name=new))

    c.emit(step)


def dcopy(c: Compiler, statement: Dcopy) -> None:
    pattern = "N(?:,0*([0-3]))?TON(?:,0*([0-3]))?"

    def step() -> None:
        disc = ready(c.devices)
        old, old_unit, new, new_unit = quoted_arguments(
            statement.arguments, pattern, statement.form
        )
        entries = []
        for name, unit in ((old, old_unit), (new, new_unit)):
            if unit not in ("", "0"):
                raise BasicError(90, f"unit {unit} is named")
            entries.append(check_kind(disc.find(name), DATA))
        if old != new:
            _copy_records(disc, *(check_code(entry, None) for entry in entries))

    c.emit(step)


def _copy_records(disc: Disc, source: Entry, target: Entry) -> None:
    for record in range(source.run.size):
        words = disc.read_record(source.run.start + record)
        is_last = words[0] & 0xFF == END_OF_FILE
        if record < target.run.size:
            disc.write_record(target.run.start + record, words)
        elif not is_last:
            raise BasicError(96, f"file {target.name} has room for only {record} of the records")
        if is_last:
            return
    if target.run.size > source.run.size:
        disc.write_record(target.run.start + source.run.size, [END_OF_FILE])


def davtp(c: Compiler, statement: Davtp) -> None:
    def tidy() -> None:
        ready(c.devices).join_free_runs()
        c.loader.erase_everything()

    emit_loading(c, tidy)


def dget(c: Compiler, statement: Dget) -> None:
    def load() -> int | None:
        disc = ready(c.devices)
        name, rest = quoted_arguments(statement.arguments, "N(.*)", statement.form)
        entry = check_kind(check_code(disc.find(name), None), DATA)
        program = Program(strict=c.memory.strict)
        for text in _strings(Access(disc, OpenFile(entry), None)):
            try:
                line = parse_line(text, disc=True) if squeeze(text) else 0
                program.store(line) if isinstance(line, Line) else program.delete(line)
            except BasicError as error:
                c.carriage.print_line(c.devices.printer, f"{error.headline}  ")
        c.memory.replace(lines=program.lines, from_media=True)
        c.carriage.begin_entry()
        c.loader.erase_variables()
        if rest.startswith("0"):
            return None
        c.loader.initialise()
        return 0

    emit_loading(c, load)


def _strings(access: Access) -> Iterator[str]:
    while (item := access.peek(passing_marks=True)).kind == "string":
        yield item.text
        access.take(item)


def convert(c: Compiler, statement: Dbyte | Dexp) -> None:
    found = re.match(r"([A-Z][0-9]?),([A-Z]\$)", squeeze(statement.arguments))
    number = found and build(c, Scalar(found[1]))
    string = found and string_target(c, StringVariable(found[2], ()))

    def step() -> None:
        ready(c.devices)
        if not (number and string):
            raise BasicError(8, hint=f"write {statement.form}, where X is a simple variable")
        whole = int(c.arithmetic.to_decimal(number()))
        if isinstance(statement, Dexp) and not 1 <= whole <= 9999:
            raise BasicError(4, "DEXP takes 1 to 9999")
        if isinstance(statement, Dexp):
            text = f"{whole:04}"
        else:
            text = chr(whole & 0x7F if abs(whole) <= LARGEST_WORD else 0x7F)
        string().assign(text)
        # The firmware builds the text in the line buffer, so it joins any line that is under way.
        carriage, is_under_way = c.carriage, bool(c.carriage.line)
        carriage.restart()
        carriage.shown = text
        if is_under_way:
            carriage.send(carriage.open, text)

    c.emit(step)


def to_cassette(c: Compiler, statement: Dfdump | Dfload) -> None:
    def step() -> None:
        detail = f"{statement.keyword} uses a format on cassette that hpbasic does not know"
        raise ProgramError(detail, hint="move an array with MAT READ # and STORE DATA instead")

    c.emit(step)


BEHAVIOURS = Behaviours(
    statements={
        Dren: dren,
        Dcopy: dcopy,
        Davtp: davtp,
        Dget: dget,
        Dbyte: convert,
        Dexp: convert,
        Dfdump: to_cassette,
        Dfload: to_cassette,
    },
    functions={},
)
