"""Statements of the cassette. `drive` is the select code after #."""

from __future__ import annotations

from hpbasic.syntax.statements import phrases
from hpbasic.syntax.statements.vocabulary import Vocabulary
from hpbasic.syntax.tree.expressions import (
    ArrayName,
    Expression,
    LineReference,
    Number,
)
from hpbasic.syntax.tree.node import Statement
from hpbasic.syntax.tree.notation import Rule

_DRIVE = "['#' drive:expression ',']"
_FILE = f"{_DRIVE} file:expression"
_NEEDED = f"{_DRIVE} file:needed_file!6"
_DATA = f"{_NEEDED} [',' array:array!55]"
_PROGRAM = (
    f"({_FILE} [',' lines+line [',' lines+line]] | $!6 | '#' drive:expression [bare_comma?',' $!6])"
)
_FIRST_FILE = Number("0", omitted=True)

_RULES = (Rule("needed_file", "expression", phrases.same), phrases.refusal("needed_file", "$", 55))


class Load(Statement):
    keyword = "LOAD"
    rule = f"'LOAD ' {_PROGRAM}"
    form = "LOAD [#drive,]file[,first[,start]]"
    help = "reads a program in place of this one, and erases the variables"
    drive: Expression | None
    file: Expression = _FIRST_FILE
    lines: tuple[LineReference, ...] = ()
    bare_comma: bool = False  # after the drive, with no file


class Link(Statement):
    keyword = "LINK"
    rule = f"'LINK ' {_PROGRAM}"
    form = "LINK [#drive,]file[,first[,start]]"
    help = "reads a program in place of this one, and keeps the variables"
    drive: Expression | None
    file: Expression = _FIRST_FILE
    lines: tuple[LineReference, ...] = ()
    bare_comma: bool = False  # after the drive, with no file


class Merge(Statement):
    keyword = "MERGE"
    rule = f"'MERGE ' {_PROGRAM}"
    form = "MERGE [#drive,]file[,first[,start]]"
    help = "reads a program and adds its lines to this one"
    drive: Expression | None
    file: Expression = _FIRST_FILE
    lines: tuple[LineReference, ...] = ()
    bare_comma: bool = False  # after the drive, with no file


class Store(Statement):
    keyword = "STORE"
    rule = f"'STORE ' {_PROGRAM}"
    form = "STORE [#drive,]file[,from[,to]]"
    help = "writes the program, or some of its lines"
    drive: Expression | None
    file: Expression = _FIRST_FILE
    lines: tuple[LineReference, ...] = ()
    bare_comma: bool = False  # after the drive, with no file


class LoadData(Statement):
    keyword = "LOAD DATA"
    rule = f"'LOAD ' ' DATA ' {_DATA}"
    form = "LOAD DATA [#drive,]file[,A]"
    help = "reads an array, or all of COM"
    assigns = ("array",)
    drive: Expression | None
    file: Expression
    array: ArrayName | None


class StoreData(Statement):
    keyword = "STORE DATA"
    rule = f"'STORE ' ' DATA ' {_DATA}"
    form = "STORE DATA [#drive,]file[,A]"
    help = "writes an array, or all of COM"
    drive: Expression | None
    file: Expression
    array: ArrayName | None


class LoadKey(Statement):
    keyword = "LOAD KEY"
    rule = f"'LOAD ' ' KEY ' {_NEEDED}"
    form = "LOAD KEY [#drive,]file"
    help = "reads the definitions of all function keys"
    drive: Expression | None
    file: Expression


class StoreKey(Statement):
    keyword = "STORE KEY"
    rule = f"'STORE ' ' KEY ' {_NEEDED}"
    form = "STORE KEY [#drive,]file"
    help = "writes the definitions of all function keys"
    drive: Expression | None
    file: Expression


class LoadBin(Statement):
    keyword = "LOAD BIN"
    rule = f"'LOAD ' ' BIN ' {_NEEDED}"
    form = "LOAD BIN [#drive,]file"
    help = "reads machine code, which only the hardware can run"
    drive: Expression | None
    file: Expression


class StoreBin(Statement):
    keyword = "STORE BIN"
    rule = f"'STORE ' ' BIN ' {_NEEDED}"
    form = "STORE BIN [#drive,]file"
    help = "is accepted like LOAD BIN, and is of use only on the hardware"
    drive: Expression | None
    file: Expression


class Find(Statement):
    keyword = "FIND"
    rule = f"'FIND ' {_FILE}"
    form = "FIND [#drive,]file"
    help = "winds the tape to a file"
    drive: Expression | None
    file: Expression


class Mark(Statement):
    keyword = "MARK"
    rule = f"'MARK ' {_DRIVE} count:expression ',' size:expression"
    form = "MARK [#drive,]count,size"
    help = "makes empty files of a size in words, from where the tape stands"
    drive: Expression | None
    count: Expression
    size: Expression


class Rewind(Statement):
    keyword = "REWIND"
    rule = "'REWIND ' ['#' drive:expression]"
    form = "REWIND [#drive]"
    help = "winds the tape to its start"
    drive: Expression | None


class Tlist(Statement):
    keyword = "TLIST"
    rule = "'TLIST ' ['#' drive:expression]"
    form = "TLIST [#drive]"
    help = "prints the header of each file from here to the tape's end"
    drive: Expression | None


VOCABULARY = Vocabulary(
    statements=(
        Load,
        Link,
        Merge,
        Store,
        LoadData,
        StoreData,
        LoadKey,
        StoreKey,
        LoadBin,
        StoreBin,
        Find,
        Mark,
        Rewind,
        Tlist,
    ),
    rules=_RULES,
)
