"""Mainframe statements that steer the run."""

from __future__ import annotations

from hpbasic.syntax.expressions import (
    Expression,
    LineReference,
    Scalar,
)
from hpbasic.syntax.node import Statement


class Rem(Statement):
    keyword = "REM"
    text: str


class Goto(Statement):
    keyword = "GOTO"
    targets: tuple[LineReference, ...]
    selector: Expression | None = None


class Gosub(Statement):
    keyword = "GOSUB"
    keyboard = False
    targets: tuple[LineReference, ...]
    selector: Expression | None = None


class Return(Statement):
    keyword = "RETURN"
    keyboard = False
    value: Expression | None


class If(Statement):
    keyword = "IF"
    keyboard = False
    condition: Expression
    target: LineReference


class For(Statement):
    keyword = "FOR"
    keyboard = False
    variable: Scalar
    start: Expression
    limit: Expression
    step: Expression | None


class Next(Statement):
    keyword = "NEXT"
    keyboard = False
    variable: Scalar


class Def(Statement):
    keyword = "DEF"
    keyboard = False
    name: str  # FNA, or FC"NAME" for DFC
    parameter: Scalar
    body: Expression | None


class Wait(Statement):
    keyword = "WAIT"
    keyboard = False
    milliseconds: Expression


class Stop(Statement):
    keyword = "STOP"


class End(Statement):
    keyword = "END"


class Foreign(Statement):
    keyword = ""
    text: str  # as listed, without the line number
    needs: str  # "the disc ROM"
