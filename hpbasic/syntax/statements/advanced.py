"""Statements of the ROMs Advanced Programming I and II."""

from __future__ import annotations

from hpbasic.syntax.statements import phrases
from hpbasic.syntax.statements.vocabulary import Vocabulary
from hpbasic.syntax.tree.expressions import (
    ArrayName,
    Element,
    Expression,
    LineReference,
    Scalar,
    StringVariable,
    Variable,
)
from hpbasic.syntax.tree.node import Statement
from hpbasic.syntax.tree.notation import Rule

_ALONG = "array:ordered!26 ',' direction:('C' | 'R')!21 ','"
_KEYS = "keys+expression ($!14 | ',' " * 5 + "keys+expression" + ")" * 5  # one to six


def _as_array(variable: Scalar) -> ArrayName:
    """This ROM reads and stores an array's name as that of a simple variable."""
    return ArrayName(variable.name).at(variable.column)


_RULES = (
    phrases.only(Scalar, "first_name", 14),
    phrases.only(Scalar, "last_name", 7),
    Rule("ordered", "first_name", _as_array),
    Rule("relocated", "last_name", _as_array),
    phrases.only(Element, "element", 17),
    phrases.only(Scalar, "found", 26),
)


class Transfer(Statement):
    keyword = "TRANSFER"
    rule = (
        "'TRANSFER ' (source:string ' TO ' target:element!26 | source:element!26 ' TO ' "
        "target:string)"
    )
    form = "TRANSFER A$ TO B[i,j] | TRANSFER B[i,j] TO A$"
    help = "copies characters between a string and an integer array"
    assigns = ("target",)
    source: StringVariable | Element
    target: StringVariable | Element


class Beep(Statement):
    keyword = "BEEP"
    rule = "'BEEP '"
    form = "BEEP"
    help = "sounds the beeper"


class ScrollLeft(Statement):
    keyword = "SCROLLL"
    rule = "'SCROLLL ' milliseconds:expression"
    form = "SCROLLL milliseconds"
    help = "shifts the display one place to the left"
    milliseconds: Expression


class ScrollRight(Statement):
    keyword = "SCROLLR"
    rule = "'SCROLLR ' milliseconds:expression"
    form = "SCROLLR milliseconds"
    help = "shifts the display one place to the right"
    milliseconds: Expression


class Lowcase(Statement):
    keyword = "LOWCASE"
    rule = "'LOWCASE '"
    form = "LOWCASE"
    help = "exchanges the cases of the letters typed from now on"


class Highcase(Statement):
    keyword = "HIGHCASE"
    rule = "'HIGHCASE '"
    form = "HIGHCASE"
    help = "undoes LOWCASE"


class Dup(Statement):
    keyword = "DUP"
    rule = "'DUP ' arguments+expression [',' arguments+expression]"
    form = "DUP drive[,files]"
    help = "copies the cassette to a second drive"
    arguments: tuple[Expression, ...]


class Sort(Statement):
    keyword = "SORT"
    rule = f"'SORT ' {_ALONG} {_KEYS}"
    form = "SORT A,C|R,key[,key...]"
    help = "orders the rows of an array by columns (C), or its columns by rows (R)"
    updates = ("array",)
    array: ArrayName
    direction: str  # C or R
    keys: tuple[Expression, ...]


class Search(Statement):
    keyword = "SEARCH"
    rule = f"'SEARCH ' {_ALONG} key:expression ',' value:expression ',' result:found!26"
    form = "SEARCH A,C|R,key,value,v"
    help = "finds the first place of a value in a column (C) or a row (R)"
    assigns = ("result",)
    array: ArrayName
    direction: str
    key: Expression
    value: Expression
    result: Variable


class FillMask(Statement):
    keyword = "STRING"
    rule = "'STRING ' value:expression ',' mask:string!26 ',' decimals:expression"
    form = "STRING value,A$,decimals"
    help = "writes a number's digits into the blanks of a mask"
    updates = ("mask",)
    value: Expression
    mask: StringVariable
    decimals: Expression


class Sflag(Statement):
    keyword = "SFLAG"
    rule = "'SFLAG ' flag:expression"
    form = "SFLAG n"
    help = "sets a flag, 0 to 15"
    flag: Expression


class Cflag(Statement):
    keyword = "CFLAG"
    rule = "'CFLAG ' flag:expression"
    form = "CFLAG n"
    help = "clears a flag, 0 to 15"
    flag: Expression


class Serror(Statement):
    keyword = "SERROR"
    rule = "'SERROR ' variable:variable ',' target:line"
    form = "SERROR v,line"
    help = "on any later error, stores its number and jumps to the line"
    keyboard = False
    assigns = ("variable",)
    variable: Variable
    target: LineReference


class Maw(Statement):
    keyword = "MAW"
    rule = "'MAW ' value:expression"
    form = "MAW expression"
    help = "is accepted, and has no visible effect"
    value: Expression


class Relocate(Statement):
    keyword = "RELOCATE"
    rule = "'RELOCATE ' array:relocated!26"
    form = "RELOCATE A"
    help = "is used with machine code that is held in an integer array"
    array: ArrayName


VOCABULARY = Vocabulary(
    statements=(
        Transfer,
        Beep,
        ScrollLeft,
        ScrollRight,
        Lowcase,
        Highcase,
        Dup,
        Sort,
        Search,
        FillMask,
        Sflag,
        Cflag,
        Serror,
        Maw,
        Relocate,
    ),
    rules=_RULES,
)
