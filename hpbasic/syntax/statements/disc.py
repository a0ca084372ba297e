"""Statements of the Mass Memory ROM, which is plugged in only together with a disc."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from hpbasic.errors import BasicError
from hpbasic.syntax.statements import phrases
from hpbasic.syntax.statements.control import Verbatim
from hpbasic.syntax.statements.vocabulary import Vocabulary
from hpbasic.syntax.tree.expressions import (
    ArrayName,
    Expression,
    LineReference,
    StringValue,
    StringVariable,
    Text,
    Variable,
)
from hpbasic.syntax.tree.functions import ONE_OPERAND, Function
from hpbasic.syntax.tree.node import Statement
from hpbasic.syntax.tree.notation import Lexeme, Rule

LONGEST_NAME = 6  # It holds for protection codes too.
MOST_OPEN_FILES = 10

_NAME = "name:file_name!93"
_CODE = "[',' code:protection!93]"
_LINES = "[',' lines+line [',' lines+line]]"
_RECORD = "',' record:expression"
_PLACE = f"file:expression (';'!93 | {_RECORD} ';'!93)"
_CAPITALS = str.maketrans("abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", " \t")


def as_file_name(typed: str) -> str:
    """A name in quotes or in FILES, as the machine keeps it: in capitals and without blanks."""
    return typed.translate(_CAPITALS)


def _checked_name(name: str, column: int | None) -> str:
    if not 1 <= len(name) <= LONGEST_NAME or "," in name or '"' in name:
        detail = f"a name on the disc has 1 to {LONGEST_NAME} characters, and no comma or quote"
        hint = 'SAVE FILE "name" writes to your computer instead' if "." in name else ""
        raise BasicError(93, detail, column=column, hint=hint)
    return name


def _file_name(quoted: Lexeme) -> Text:
    if quoted.text.count('"') < 2:
        raise BasicError(93, "a quote is not closed", column=quoted.column)
    return Text(_checked_name(as_file_name(quoted.text[1:-1]), quoted.column)).at(quoted.column)


def _protection(code: Text) -> Text:
    if not 1 <= len(code.value) <= LONGEST_NAME:
        detail = f"a protection code has 1 to {LONGEST_NAME} characters"
        raise BasicError(93, detail, column=code.column)
    return code


def _file_names(rest: Lexeme) -> tuple[str, ...]:
    names = as_file_name(rest.text).split(",")
    for name in names[:MOST_OPEN_FILES]:
        _checked_name(name, rest.column)
    if len(names) > MOST_OPEN_FILES:
        raise BasicError(7, f"FILES takes up to {MOST_OPEN_FILES} names", column=rest.column)
    return tuple(names)


_RULES = (
    Rule("file_name", "TEXT", _file_name),
    Rule("file_name", "string", phrases.same),
    Rule("protection", "text", _protection),
    Rule("protection", "string", phrases.same),
    Rule("file_names", "REST", _file_names),
    Rule("written", "expression | string_value", phrases.same),
    Rule("writing", "written", lambda item: (item,)),
    Rule("writing", "writing ',' written!6", lambda items, _, item: (*items, item)),
    Rule("received", "variable", phrases.same),
    Rule("received", "DOLLAR", phrases.string.build),
    phrases.refusal("received", "DOLLAR '('", 93),
    Rule("operand", f"'TYP' {ONE_OPERAND}", phrases.builtin),
)


class DiscStatement(Statement):
    """Any statement of this ROM."""

    rom_name = "disc"


class Files(DiscStatement):
    keyword = "FILES"
    rule = "'FILES ' names:file_names!93"
    form = "FILES name,name,*,..."
    help = "gives the numbers 1, 2, ... to data files; a * keeps a number for ASSIGN"
    names: tuple[str, ...]

    def parts(self) -> Iterable[Any]:
        return "FILES", Verbatim(" " + ",".join(self.names))


class Assign(DiscStatement):
    keyword = "ASSIGN"
    rule = f"'ASSIGN ' {_NAME} ',' file:expression ',' status:variable!93 {_CODE}"
    form = 'ASSIGN "name",n,v[,"code"]'
    help = "gives the number n to a data file, and sets v to 0 if that worked"
    assigns = ("status",)
    name: StringValue
    file: Expression
    status: Variable
    code: StringValue | None


class Transfer(DiscStatement):
    """A statement that moves items to or from the file with a number, perhaps at one record."""

    file: Expression
    record: Expression | None

    def _place(self) -> tuple[Any, ...]:
        return (self.file,) if self.record is None else (self.file, ",", self.record)


def _listed_items(items: tuple[Any, ...]) -> list[Any]:
    return [part for place, item in enumerate(items) for part in ("," if place else ";", item)]


class PrintFile(Transfer):
    keyword = "PRINT #"
    rule = (
        f"'PRINT #' (file:expression {_RECORD}"
        f" | {_PLACE} (items:writing!6 [',' ends?'END'] | ends?'END'))"
    )
    form = "PRINT #n[,record];item,...[,END] | PRINT #n,record"
    help = "writes numbers and strings to a data file; END marks the end of the file"
    items: tuple[Expression | StringValue, ...]
    ends: bool = False

    def parts(self) -> Iterable[Any]:
        return "PRINT ", "#", *self._place(), *_listed_items(self.items + ("END",) * self.ends)


class ReadFile(Transfer):
    keyword = "READ #"
    rule = f"'READ #' (file:expression {_RECORD} | {_PLACE} targets:{{received!93}})"
    form = "READ #n[,record];v,... | READ #n,record"
    help = "reads numbers and strings from a data file"
    assigns = ("targets",)
    targets: tuple[Variable | StringVariable, ...]

    def parts(self) -> Iterable[Any]:
        return "READ ", "#", *self._place(), *_listed_items(self.targets)


class MatPrintFile(Transfer):
    keyword = "MAT PRINT #"
    rule = f"'MAT PRINT #' {_PLACE} (parts:printed!26 $!8 | parts:separated $!26)"
    form = "MAT PRINT #n[,record];A,B,..."
    help = "writes the elements of arrays to a data file, row by row"
    arrays: tuple[ArrayName, ...]
    separators: tuple[str, ...]  # The one after each array. They make no difference.

    @classmethod
    def build(cls, **fields: Any) -> MatPrintFile:
        parts: tuple[Any, ...] = (*fields["parts"], Lexeme("", 0))
        separators = tuple(mark.text for mark in parts[1::2])
        return cls(fields["file"], fields["record"], parts[:-1:2], separators)

    def parts(self) -> Iterable[Any]:
        pairs = zip(self.arrays, self.separators, strict=True)
        arrays = (part for array, mark in pairs for part in (array, *mark))
        return "MAT PRINT # ", *self._place(), ";", *arrays


class MatReadFile(Transfer):
    keyword = "MAT READ #"
    rule = f"'MAT READ #' {_PLACE} arrays:{{filled!26}} $!14"
    form = "MAT READ #n[,record];A,B[rows,columns],..."
    help = "fills arrays from a data file, row by row"
    assigns = ("arrays",)
    arrays: tuple[ArrayName, ...]

    def parts(self) -> Iterable[Any]:
        return "MAT READ # ", *self._place(), *_listed_items(self.arrays)


class IfEnd(DiscStatement):
    keyword = "IF END"
    rule = "'IF END' '#'!93 file:expression ' THEN '!93 target:line"
    form = "IF END #n THEN line"
    help = "says where to jump whenever a later statement meets the end of file n"
    keyboard = False
    file: Expression
    target: LineReference

    def parts(self) -> Iterable[Any]:
        return "IF ", "END", "#", self.file, " THEN ", self.target


class Save(DiscStatement):
    keyword = "SAVE"
    rule = f"'SAVE ' {_NAME} {_LINES}"
    form = 'SAVE "name"[,from[,to]]'
    help = "writes the program, or some of its lines, to a new file on the disc"
    name: StringValue
    lines: tuple[LineReference, ...] = ()


class Get(DiscStatement):
    keyword = "GET"
    rule = f"'GET ' {_NAME} {_LINES}"
    form = 'GET "name"[,first[,start]]'
    help = "reads a program from the disc in place of this one, and erases the variables"
    name: StringValue
    lines: tuple[LineReference, ...] = ()


class Chain(DiscStatement):
    keyword = "CHAIN"
    rule = f"'CHAIN ' {_NAME} {_LINES}"
    form = 'CHAIN "name"[,first[,start]]'
    help = "reads a program from the disc in place of this one, and keeps the variables"
    name: StringValue
    lines: tuple[LineReference, ...] = ()


class SaveKey(DiscStatement):
    keyword = "SAVE KEY"
    rule = f"'SAVE ' ' KEY ' {_NAME}"
    form = 'SAVE KEY "name"'
    help = "writes the definitions of all function keys to a new file on the disc"
    name: StringValue


class GetKey(DiscStatement):
    keyword = "GET KEY"
    rule = f"'GET ' ' KEY ' {_NAME}"
    form = 'GET KEY "name"'
    help = "reads the definitions of all function keys from the disc"
    name: StringValue


class Open(DiscStatement):
    keyword = "OPEN"
    rule = f"'OPEN ' {_NAME} ',' records:expression"
    form = 'OPEN "name",records'
    help = "makes an empty data file; a record holds 64 numbers"
    name: StringValue
    records: Expression


class Kill(DiscStatement):
    keyword = "KILL"
    rule = f"'KILL ' {_NAME} {_CODE}"
    form = 'KILL "name"[,"code"]'
    help = "removes a file from the disc"
    name: StringValue
    code: StringValue | None


class Unit(DiscStatement):
    keyword = "UNIT"
    rule = "'UNIT ' unit:expression"
    form = "UNIT n"
    help = "chooses a platter, 0 to 3, and forgets all file numbers"
    unit: Expression


class Utility(DiscStatement):
    """A statement that starts with D. It is stored as text, and checked only when it runs."""

    arguments: str

    def parts(self) -> Iterable[Any]:
        return "D", Verbatim(self.keyword[1:] + self.arguments)


class Davtp(Utility):
    keyword = "DAVTP"
    rule = "'DAVTP' arguments:REST"
    form = "DAVTP"
    help = "joins neighbouring free space on the disc, and then erases all memory"


class Dbyte(Utility):
    keyword = "DBYTE"
    rule = "'DBYTE' arguments:REST"
    form = "DBYTE X,A$"
    help = "makes A$ the character whose code is X"


class Dexp(Utility):
    keyword = "DEXP"
    rule = "'DEXP' arguments:REST"
    form = "DEXP X,A$"
    help = "makes A$ the four digits of X, with leading zeros"


class Dcopy(Utility):
    keyword = "DCOPY"
    rule = "'DCOPY' arguments:REST"
    form = 'DCOPY "from"[,unit] TO "to"[,unit]'
    help = "copies one data file into another"


class Dren(Utility):
    keyword = "DREN"
    rule = "'DREN' arguments:REST"
    form = 'DREN "old" TO "new"[,"code"]'
    help = "renames a file"


class Dget(Utility):
    keyword = "DGET"
    rule = "'DGET' arguments:REST"
    form = 'DGET "name"[0]'
    help = "takes the strings of a data file as a program, and runs it unless 0 follows"


class Dfdump(Utility):
    keyword = "DFDUMP"
    rule = "'DFDUMP' arguments:REST"
    form = 'DFDUMP "name"'
    help = "copies a data file to the cassette, which only the hardware can do"


class Dfload(Utility):
    keyword = "DFLOAD"
    rule = "'DFLOAD' arguments:REST"
    form = 'DFLOAD "name"'
    help = "copies a data file back from the cassette, which only the hardware can do"


_TYP = Function(
    "TYP", ONE_OPERAND, "TYP n", "the next item of file n: 1, 5 or 6 a number, 2 a string, 3 none"
)

VOCABULARY = Vocabulary(
    statements=(
        *(Files, Assign, PrintFile, ReadFile, MatPrintFile, MatReadFile, IfEnd),
        *(Save, Get, Chain, SaveKey, GetKey, Open, Kill, Unit),
        *(Davtp, Dbyte, Dexp, Dcopy, Dren, Dget, Dfdump, Dfload),
    ),
    rules=_RULES,
    functions=(_TYP,),
)
