"""Statements of the Matrix Operations ROM."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar

from hpbasic.errors import BasicError
from hpbasic.syntax.statements import phrases
from hpbasic.syntax.statements.vocabulary import Vocabulary
from hpbasic.syntax.tree.expressions import (
    ArrayName,
    Expression,
)
from hpbasic.syntax.tree.node import Reference, Statement
from hpbasic.syntax.tree.notation import Lexeme, Rule

_MAT = "'MAT ' target:array '='"

_RULES = (
    Rule("filled", "ALPHA [subscripts]", phrases.array),
    Rule("reshaped", "ALPHA subscripts!15", phrases.array),
    Rule("printed", "array", lambda array: (array,)),
    Rule("printed", "separated array", lambda parts, array: (*parts, array)),
    Rule("separated", "printed (',' | ';')", lambda parts, mark: (*parts, mark)),
)


def _keep_apart(target: ArrayName, operand: ArrayName) -> None:
    if operand.name == target.name:
        detail = f"{target.name} cannot hold the result while it is still being read"
        raise BasicError(31, detail, column=operand.column, hint="put the result in another array")


class MatCopy(Statement):
    keyword = "MAT"
    rule = f"{_MAT} source:array!15 $!31"
    form = "MAT A=B"
    help = "copies a matrix"
    assigns = ("target",)
    target: ArrayName
    source: ArrayName


class MatBinary(Statement):
    keyword = "MAT"
    rule = f"{_MAT} left:array (operator:('+' | '-') | operator:'*' CHECK) right:array $"
    form = "MAT A=B+C | MAT A=B-C | MAT A=B*C"
    help = "adds, subtracts or multiplies two matrices"
    assigns = ("target",)
    target: ArrayName
    left: ArrayName
    operator: str  # + - *
    right: ArrayName

    @staticmethod
    def check(target: ArrayName, left: ArrayName, operator: str) -> None:
        _keep_apart(target, left)

    @classmethod
    def build(cls, **fields: Any) -> MatBinary:
        if fields["operator"] == "*":
            _keep_apart(fields["target"], fields["right"])
        return cls(**fields)


class MatScale(Statement):
    keyword = "MAT"
    rule = f"{_MAT} '(' factor:expression ')' '*'!31 source:array"
    form = "MAT A=(expression)*B"
    help = "multiplies a matrix by a number"
    assigns = ("target",)
    target: ArrayName
    factor: Expression  # without its brackets
    source: ArrayName


class MatTranspose(Statement):
    keyword = "MAT"
    rule = f"{_MAT} 'TRN' '(' source:array ')' rest:REST"
    form = "MAT A=TRN(B)"
    help = "transposes a matrix"
    assigns = ("target",)
    notes = ("column", "dropped")
    dropped: ClassVar[str] = ""  # what followed TRN(B): the firmware ignores it
    target: ArrayName
    source: ArrayName

    @classmethod
    def build(cls, **fields: Any) -> MatTranspose:
        _keep_apart(fields["target"], fields["source"])
        return cls(fields["target"], fields["source"]).replace(dropped=fields["rest"].strip())

    def parts(self) -> Iterable[Any]:
        return "MAT ", self.target, "=", "TRN", "(", self.source, ")"


class MatInverse(Statement):
    keyword = "MAT"
    rule = f"{_MAT} 'INV' '(' source:array ')'"
    form = "MAT A=INV(B)"
    help = "inverts a square matrix"
    assigns = ("target",)
    target: ArrayName
    source: ArrayName


class MatFill(Statement):
    keyword = "MAT"
    rule = f"{_MAT} filling:('ZER' | 'CON' | 'IDN') (shape:subscripts | $!15)"
    form = "MAT A=ZER | CON | IDN [rows,columns]"
    help = "fills a matrix with zeros, ones or the identity, perhaps in a new shape"
    assigns = ("target",)
    target: ArrayName  # carries the new shape, if one is given
    filling: str  # ZER CON IDN

    @classmethod
    def build(cls, **fields: Any) -> MatFill:
        return cls(fields["target"].replace(shape=fields.get("shape", ())), fields["filling"])

    def parts(self) -> Iterable[Any]:
        return "MAT ", ArrayName(self.target.name), "=", self.filling, *self.target.parts()


class MatRead(Statement):
    keyword = "MAT READ"
    rule = "'MAT READ ' arrays:{filled!26} $!14"
    form = "MAT READ A,B[rows,columns],..."
    help = "fills matrices from the DATA, row by row"
    assigns = ("arrays",)
    arrays: tuple[ArrayName, ...]


class MatPrint(Statement):
    keyword = "MAT PRINT"
    rule = "'MAT PRINT ' (parts:printed!26 $!8 | parts:separated $!26)"
    form = "MAT PRINT A{,|;}..."
    help = "prints matrices; a semicolon after one sets its columns close"
    arrays: tuple[ArrayName, ...]
    separators: tuple[str, ...]  # the one after each array

    @classmethod
    def build(cls, **fields: Any) -> MatPrint:
        parts: tuple[Any, ...] = (*fields["parts"], Lexeme("", 0))
        return cls(parts[:-1:2], tuple(mark.text for mark in parts[1::2]))

    def parts(self) -> Iterable[Any]:
        pairs = zip(self.arrays, self.separators, strict=True)
        return "MAT PRINT ", *(part for array, mark in pairs for part in (array, *mark))


class Redim(Statement):
    keyword = "REDIM"
    rule = "'REDIM ' arrays:{reshaped!26} $!14"
    form = "REDIM A[rows,columns],..."
    help = "gives arrays a new shape, and moves no element"
    arrays: tuple[ArrayName, ...]

    def reads(self) -> list[Reference]:
        return [node for node in super().reads() if not any(node is one for one in self.arrays)]


VOCABULARY = Vocabulary(
    statements=(
        MatCopy,
        MatBinary,
        MatScale,
        MatTranspose,
        MatInverse,
        MatFill,
        MatRead,
        MatPrint,
        Redim,
    ),
    rules=_RULES,
)
