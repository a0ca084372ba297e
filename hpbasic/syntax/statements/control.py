"""Mainframe statements that steer the run."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from hpbasic.syntax.statements import phrases
from hpbasic.syntax.statements.vocabulary import Vocabulary
from hpbasic.syntax.tree.expressions import (
    ASSIGN,
    Expression,
    FunctionName,
    LineReference,
    Scalar,
    Text,
)
from hpbasic.syntax.tree.node import Node, Statement
from hpbasic.syntax.tree.notation import Rule

_JUMP = "(targets+last_line | selector:expression ' OF '!25 targets:{line} $!14)"

_RULES = (
    Rule("last_line", "LAST_LINE", phrases.line_reference),
    Rule("quoted_name", "text", lambda name: f'FC"{name.value}"'),
    phrases.only(Scalar, "parameter", 22),
)


class Verbatim(Node):
    """Never in a tree: `parts` gives it for text that is listed as it stands."""

    text: str


class Rem(Statement):
    keyword = "REM"
    rule = "'REM' text:REST"
    form = "REM text"
    help = "a remark, which does nothing"
    text: str

    def parts(self) -> Iterable[Any]:
        return "REM", Verbatim(self.text)


class Goto(Statement):
    keyword = "GOTO"
    rule = f"'GOTO ' {_JUMP}"
    form = "GOTO line | GOTO n OF line,line,..."
    help = "jumps to a line, or to the nth of several"
    targets: tuple[LineReference, ...]
    selector: Expression | None = None


class Gosub(Statement):
    keyword = "GOSUB"
    rule = f"'GOSUB ' {_JUMP}"
    form = "GOSUB line | GOSUB n OF line,line,..."
    help = "calls the subroutine at a line, or at the nth of several"
    keyboard = False
    targets: tuple[LineReference, ...]
    selector: Expression | None = None


class Return(Statement):
    keyword = "RETURN"
    rule = "'RETURN ' (value:expression | $!6)"
    form = "RETURN [expression]"
    help = "ends a subroutine or, with a value, a function"
    keyboard = False
    value: Expression | None


class If(Statement):
    keyword = "IF"
    rule = "'IF ' condition:expression ' THEN ' target:line"
    form = "IF expression THEN line"
    help = "jumps to the line unless the value is 0"
    keyboard = False
    condition: Expression
    target: LineReference


class For(Statement):
    keyword = "FOR"
    rule = (
        "'FOR ' variable:scalar '=' start:expression ' TO ' limit:expression (' STEP ' "
        "step:expression | $!29)"
    )
    form = "FOR v=start TO limit [STEP step]"
    help = "repeats the lines down to NEXT v"
    assigns = ("variable",)
    keyboard = False
    variable: Scalar
    start: Expression
    limit: Expression
    step: Expression | None

    def parts(self) -> Iterable[Any]:
        return [ASSIGN if part == "=" else part for part in super().parts()]


class Next(Statement):
    keyword = "NEXT"
    rule = "'NEXT ' variable:scalar"
    form = "NEXT v"
    help = "steps the variable and repeats its loop, until it passes the limit"
    updates = ("variable",)
    keyboard = False
    variable: Scalar


class Def(Statement):
    keyword = "DEF"
    rule = (
        "('DEF ' name:function_name!21 | 'DFC ' name:quoted_name!19) '(' parameter:parameter!22 "
        "')' ('=' body:expression | $!30)"
    )
    form = 'DEF FNA(X)[=expression] | DFC "name"(X)[=expression]'
    help = "defines a function, by one expression or by the lines down to a RETURN"
    assigns = ("parameter",)
    keyboard = False
    name: str  # FNA, or FC"NAME" for DFC
    parameter: Scalar
    body: Expression | None

    def parts(self) -> Iterable[Any]:
        short = self.name.startswith("FN")
        name = ("DEF ", FunctionName(self.name)) if short else ("DFC ", Text(self.name[3:-1]))
        return *name, "(", self.parameter, ")", *((ASSIGN, self.body) if self.body else ())


class Wait(Statement):
    keyword = "WAIT"
    rule = "'WAIT ' milliseconds:expression"
    form = "WAIT milliseconds"
    help = "pauses"
    keyboard = False
    milliseconds: Expression


class Stop(Statement):
    keyword = "STOP"
    rule = "'STOP '"
    form = "STOP"
    help = "halts the program; CONT goes on"


class End(Statement):
    keyword = "END"
    rule = "'END '"
    form = "END"
    help = "ends the program"


class Foreign(Statement):
    """A line from a tape that we cannot run. It is listed and stored again as it came."""

    keyword = ""
    text: str  # as listed, without the line number
    needs: str  # "the disc ROM"
    words: tuple[int, ...] = ()  # as stored, without the line number

    def parts(self) -> Iterable[Any]:
        return (Verbatim(self.text),)


VOCABULARY = Vocabulary(
    statements=(Rem, Goto, Gosub, Return, If, For, Next, Def, Wait, Stop, End),
    rules=_RULES,
)
