"""Statements of the Extended I/O ROM."""

from __future__ import annotations

from hpbasic.syntax.statements import phrases
from hpbasic.syntax.statements.vocabulary import Vocabulary
from hpbasic.syntax.tree.expressions import (
    ArrayName,
    Expression,
    Item,
    LineReference,
    Scalar,
    StringValue,
    StringVariable,
)
from hpbasic.syntax.tree.node import Node, Reference, Statement
from hpbasic.syntax.tree.notation import Rule

_FORMAT = "',' ('*' | format:line)"
_TABLE = "(',' table:array ')' | ')'!14)"
_ENTERED = "items:{entered!26} ($!16 | unopened)"


class Output(Statement):
    keyword = "OUTPUT"
    rule = (
        f"'OUTPUT ' '(' (destination:expression {_FORMAT} {_TABLE}"
        f" | destination:string {_FORMAT} ')') (items:items | $!6)"
    )
    form = "OUTPUT (device|A$,line|*[,table])[item,...]"
    help = "works as WRITE does, but can also write into a string or translate characters"
    assigns = ("destination",)
    destination: Expression | StringVariable
    format: LineReference | None
    table: ArrayName | None
    items: tuple[Item, ...]

    def _named_by(self, fields: tuple[str, ...]) -> list[Reference]:
        """A select code is only read."""
        return [node for node in super()._named_by(fields) if isinstance(node, StringVariable)]


class EnterLoop(Node):
    """A FOR loop among the variables of an ENTER."""

    phrase = "entered"
    rule = (
        "'(' 'FOR'!5 variable:scalar '=' start:expression 'TO' limit:expression"
        " ['STEP' step:expression] ',' items:{entered!26} ')'"
    )
    variable: Scalar
    start: Expression
    limit: Expression
    step: Expression | None
    items: tuple[Node, ...]


_RULES = (Rule("entered", "target", phrases.same), phrases.refusal("unopened", "')'", 15))


class Enter(Statement):
    keyword = "ENTER"
    rule = f"'ENTER ' '(' select_code:expression {_FORMAT} {_TABLE} ({_ENTERED} | $!26)"
    form = "ENTER (device,line|*[,table])[v,(FOR I=1 TO n,A[I]),...]"
    help = "reads a record from a device into variables"
    assigns = ("items",)
    select_code: Expression
    format: LineReference | None
    table: ArrayName | None
    items: tuple[Node, ...]

    def _named_by(self, fields: tuple[str, ...]) -> list[Reference]:
        loops = [node for node in self.walk() if isinstance(node, EnterLoop) and fields]
        inner = [node for loop in loops for node in (loop.variable, *loop.items)]
        return super()._named_by(fields) + [node for node in inner if isinstance(node, Reference)]


class Cmd(Statement):
    keyword = "CMD"
    rule = "'CMD ' items:{string_value}"
    form = 'CMD "addresses"[,"data",...]'
    help = "sends commands and data on the HP-IB"
    items: tuple[StringValue, ...]


VOCABULARY = Vocabulary(
    statements=(Output, Enter, Cmd),
    parts=(EnterLoop,),
    rules=_RULES,
)
