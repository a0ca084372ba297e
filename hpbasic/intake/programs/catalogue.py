"""What a cassette or a disc holds: titles, what the keys do, and which files load which.

The machine stores no titles, so they are taken from what each program says.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from hpbasic.errors import BasicError, ProgramError
from hpbasic.intake.programs.extracts import records_of
from hpbasic.intake.programs.volumes import Keys, StoredFile, Volume
from hpbasic.intake.text.wording import counted
from hpbasic.runtime.memory import recordings
from hpbasic.runtime.memory.program import Program
from hpbasic.syntax.listing import listed
from hpbasic.syntax.parsing.parser import parse_entry
from hpbasic.syntax.statements import cassette, disc
from hpbasic.syntax.statements.control import Def, End, Goto, If, Rem, Return, Stop
from hpbasic.syntax.statements.output import Disp, Format, Print, Write
from hpbasic.syntax.statements.plotter import Label
from hpbasic.syntax.statements.variables import Dim, Input
from hpbasic.syntax.tree.expressions import Control, Number, Text
from hpbasic.syntax.tree.line import Line
from hpbasic.syntax.tree.node import Statement

LONGEST_TITLE = 48
LONGEST_KEY_SUMMARY = 64
_MOST_LINES_FOLLOWED = 200
_MOST_FILES_FOLLOWED = 50
_LONGEST_COMPLAINT = 5  # In lines.

_LOADS_LINES = (cassette.Load, cassette.Link, cassette.Merge, disc.Get, disc.Chain)
_LOADS_KEYS = (cassette.LoadKey, disc.GetKey)


class Link(NamedTuple):
    """A statement that loads another file. `target` is a label, or the expression for one."""

    keyword: str
    target: str


class Key(NamedTuple):
    """A function key: what it holds, and the first things that it says when it is pressed."""

    number: int
    holds: str
    says: str


class Described(NamedTuple):
    """A file, and all that the catalogue can tell of it."""

    file: StoredFile
    summary: str = ""  # Such as "lines 10 to 70" or "4 numbers, full precision".
    title: str = ""
    keys: tuple[Key, ...] = ()
    links: tuple[Link, ...] = ()
    start: tuple[str, ...] = ()  # What to type, if it is a file that a user starts with.
    fault: str = ""


def catalogue(volume: Volume) -> list[Described]:
    """A description of each file, in the image's order."""
    reader = _Reader(volume)
    return [reader.describe(file) for file in volume.files]


class _Reader:
    def __init__(self, volume: Volume) -> None:
        self.volume = volume
        self.programs: dict[str, Program] = {}
        self.contents: dict[int, Program | Keys] = {}
        self.faults: dict[int, str] = {}
        for file in volume.files:
            try:
                if file.fault or file.kind in ("program", "keys"):
                    held = self.contents[id(file)] = file.contents()
                    if isinstance(held, Program):
                        self.programs.setdefault(file.label, held)
            except ProgramError as error:
                self.faults[id(file)] = str(error)
        self.links = {
            identity: tuple(dict.fromkeys(_links(held, volume)))
            for identity, held in self.contents.items()
        }
        self.loaders: dict[str, list[StoredFile]] = {}
        for file in volume.files:
            for link in self.links.get(id(file), ()):
                if link.target != file.label:
                    self.loaders.setdefault(link.target, []).append(file)

    def describe(self, file: StoredFile) -> Described:
        if id(file) in self.faults:
            return Described(file, fault=self.faults[id(file)])
        held, links = self.contents.get(id(file)), self.links.get(id(file), ())
        if held is None:
            try:
                return Described(file, _data_summary(file) if file.kind == "data" else "")
            except ProgramError as error:
                return Described(file, fault=str(error))
        start = () if file.label in self.loaders else self._start(file, held)
        if isinstance(held, Program):
            common = f", COM of {file.common} words" if file.common else ""
            summary = f"lines {held.lines[0].number} to {held.lines[-1].number}{common}"
            return Described(file, summary, _title(held), (), links, start)
        steered = self._steered_by(file)
        keys = tuple(self._key(number, held[number], steered) for number in sorted(held))
        return Described(file, " ".join(f"f{key.number}" for key in keys), "", keys, links, start)

    def _start(self, file: StoredFile, held: Program | Keys) -> tuple[str, ...]:
        verb, name = ("LOAD", file.label) if file.header else ("GET", f'"{file.label}"')
        if any(link.target.endswith("on the cassette)") for link in self.links[id(file)]):
            return ()
        if isinstance(held, Program):
            return () if isinstance(held.lines[0].statement, Def) else (f"{verb} {name}", "RUN")
        # A key's arrays are laid out only when RUN starts the key that declares them.
        declaring = [
            f"RUN {{f{number}}}"
            for number, program in sorted(held.items())
            if isinstance(program, Program)
            and any(isinstance(line.statement, Dim) for line in program.lines)
        ]
        return f"{verb} KEY {name}", *declaring[:1]

    def _steered_by(self, keys: StoredFile) -> list[Program]:
        """The programs that keys such as CONT20 may jump into: those loaded along with them."""
        reached = dict.fromkeys(file.label for file in (keys, *self.loaders.get(keys.label, ())))
        labels = list(reached)
        for label in labels:
            file = self.volume.get(label)
            for link in self.links.get(id(file), ()):
                if link.target not in reached and len(labels) < _MOST_FILES_FOLLOWED:
                    reached[link.target] = None
                    labels.append(link.target)
        return [self.programs[label] for label in labels if label in self.programs]

    def _key(self, number: int, held: Program | str, steered: list[Program]) -> Key:
        if isinstance(held, Program):
            first = held.lines[0].statement
            if isinstance(first, Def):
                return Key(number, "function", listed(first.replace(body=None))[4:])
            said = self._first_words(held, 0) or " \\ ".join(
                listed(line.statement).strip() for line in held.lines[:12]
            )
            return Key(number, "program", _shortened(said, LONGEST_KEY_SUMMARY))
        said = ""
        if jump := re.fullmatch(r"(?:CONT|RUN)([0-9]{1,4})\*", held.replace(" ", "")):
            # Each part of a linked program has such a line, and most lead to the same place.
            line = int(jump[1])
            answers = [self._first_words(each, line) for each in steered if each.get(line)]
            said = max(filter(None, answers), key=answers.count, default=f"goes on at line {line}")
        elif (statement := _executed_by(held)) and (target := self._goes_on_in(statement)):
            said = self._first_words(*target)
        return Key(number, held.removesuffix("*"), _shortened(said, LONGEST_KEY_SUMMARY))

    def _first_words(self, program: Program, start: int) -> str:
        """What a run from this line says before it first waits, if all goes well."""
        said: list[str] = []
        lines = _from(program, start)
        for _ in range(_MOST_LINES_FOLLOWED):
            line = next(lines, None)
            if line is None or isinstance(line.statement, Input | Stop | End | Return):
                break
            statement = line.statement
            if isinstance(statement, Goto) and statement.selector is None:
                lines = _from(program, statement.targets[0].number)
            elif isinstance(statement, If) and _passes_a_complaint(program, line, statement):
                lines = _from(program, statement.target.number)
            elif isinstance(statement, _LOADS_LINES):
                if (target := self._goes_on_in(statement)) is None:
                    break
                program, lines = target[0], _from(*target)
            elif (words := _words_of(statement, program)) and words not in said:
                said.append(words)
        return " / ".join(said)

    def _goes_on_in(self, statement: Statement) -> tuple[Program, int] | None:
        """The program that a statement loads, and the line of the file at which it starts."""
        if not isinstance(statement, _LOADS_LINES):
            return None
        if (program := self.programs.get(_target(statement))) is None:
            return None
        first, start = (*(line.number for line in statement.lines), 0, 0)[:2]
        return program, start and start - first + program.lines[0].number


def _from(program: Program, start: int) -> Iterator[Line]:
    lines = program.lines
    return islice(lines, bisect_left(lines, start, key=lambda line: line.number), None)


def _passes_a_complaint(program: Program, line: Line, test: If) -> bool:
    """Whether the IF jumps over a few lines that halt, as a check of the data does."""
    following = list(islice(_from(program, line.number + 1), _LONGEST_COMPLAINT + 1))
    passed = [each.statement for each in following if each.number < test.target.number]
    return len(passed) < len(following) and any(isinstance(each, Stop | End) for each in passed)


def _executed_by(key_text: str) -> Statement | None:
    with suppress(BasicError):
        if key_text.endswith("*"):
            return parse_entry(key_text[:-1], disc=True)
    return None


def _links(held: Program | Keys, volume: Volume) -> Iterator[Link]:
    for part in [held] if isinstance(held, Program) else held.values():
        statements = (
            [_executed_by(part)] if isinstance(part, str) else [it.statement for it in part.lines]
        )
        for statement in statements:
            if isinstance(statement, (*_LOADS_LINES, *_LOADS_KEYS)):
                target, medium = _target(statement), statement.rom_name or "cassette"
                if medium != volume.medium:
                    target = f"({target} on the {medium})"
                yield Link(statement.keyword, target)


def _target(statement: Statement) -> str:
    """The label of the file that a statement loads. Anything less certain is given in brackets."""
    fields = dict(zip(statement.fields, statement.values(), strict=True))
    target, drive = fields.get("file") or fields["name"], fields.get("drive")
    if drive and listed(drive) != "10":
        return f"({listed(target)} on drive {listed(drive)})"
    if isinstance(target, Text):
        return target.value
    return target.text if isinstance(target, Number) else f"({listed(target)})"


def _title(program: Program) -> str:
    """The first remark or printed text, or else other text, or else the first statement."""
    for kinds in ((Rem, Print, Write), (Disp, Label)):
        for line in program.lines:
            if isinstance(line.statement, kinds) and (words := _words_of(line.statement, program)):
                return _shortened(words.rstrip(" _") or words, LONGEST_TITLE)
    return _shortened(listed(program.lines[0].statement).strip(), LONGEST_TITLE)


def _words_of(statement: Statement, program: Program) -> str:
    """The text that a statement says, with _ for each value. Mere decoration is left out."""
    pieces = []
    if isinstance(statement, Rem):
        pieces = [re.sub("^ARK", "", statement.text)]
    elif isinstance(statement, Print | Disp | Write | Label):
        layout = isinstance(statement, Write | Label) and statement.format
        if layout and (line := program.get(layout.number)) and isinstance(line.statement, Format):
            pieces = [f"{field.text} " for field in line.statement.specifications]
        for value in (item.value for item in statement.items):
            blank = " " if isinstance(value, Control) else " _ "
            pieces.append(f"{value.value} " if isinstance(value, Text) else blank)
    text = "".join(letter if letter.isprintable() else " " for letter in "".join(pieces))
    text = " ".join(re.sub(r"[-*=.#]{3,}", " ", text).split()).strip("*:- ")
    return text if re.search("[A-Za-z0-9]", text) else ""


def _shortened(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[: limit - 3].rstrip() + "..."


def _data_summary(file: StoredFile) -> str:
    if file.header is None:
        kinds = [item.kind for items in records_of(file) for item in items]
        strings = kinds.count("string")
        counts = ((len(kinds) - strings, "number"), (strings, "string"))
        return ", ".join(counted(*count) for count in counts if count[0]) or "empty"
    if precision := recordings.PRECISIONS.get(file.header.first):
        count = len(recordings.elements(file.body, precision))
        return f"{counted(count, 'number')}, {precision} precision"
    return "COM" if file.header.first == recordings.COMMON else ""
