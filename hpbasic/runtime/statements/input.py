"""INPUT: two steps for each variable, so that the run can wait between any two."""

from __future__ import annotations

from hpbasic.devices.keyboard import InputRequest
from hpbasic.errors import BasicError
from hpbasic.runtime.compiler import Compiler, behaviour
from hpbasic.runtime.expressions import place
from hpbasic.runtime.replies import SplitReply
from hpbasic.runtime.statements.strings import string_target
from hpbasic.runtime.variables import Cell
from hpbasic.syntax.expressions import StringVariable, Variable
from hpbasic.syntax.listing import listed
from hpbasic.syntax.statements.variables import Input


@behaviour(Input)
def input_(c: Compiler, statement: Input) -> None:
    machine, first = c.machine, c.next_index
    c.emit(lambda: setattr(machine, "reply", SplitReply()))
    c.inherit_line()
    names = tuple(listed(target) for target in statement.targets)
    for position, target in enumerate(statement.targets):
        asking = c.next_index
        taken = _take(c, InputRequest(c.line.number, names[position:], ""), first)
        if isinstance(target, StringVariable):
            _store_string(c, target, taken, asking)
        else:
            _store_number(c, target, taken)


def _take(c: Compiler, request: InputRequest, first: int) -> Cell:
    machine, parse, here, taken = c.machine, c.arithmetic.parse, c.next_index, c.temporary()

    def step() -> None:
        try:
            if request.wants_string:
                taken.value = machine.reply.string()
            else:
                text = machine.reply.number()
                taken.value = None if text is None else parse(text)
        except BasicError as error:
            machine.report(error)
            taken.value = None
        if taken.value is None:
            machine.wait_for_reply(request, here, first)

    c.emit(step)
    return taken


def _store_number(c: Compiler, target: Variable, taken: Cell) -> None:
    machine, locate, assign = c.machine, place(c, target), c.assigner()

    def step() -> None:
        before = machine.error
        assign(locate(), taken.value)
        if machine.error is not before:  # the message has overwritten the rest of the reply
            machine.reply = SplitReply()
            machine.carriage.restart()

    c.emit(step)


def _store_string(c: Compiler, target: StringVariable, taken: Cell, asking: int) -> None:
    machine, locate = c.machine, string_target(c, target)

    def step() -> int | None:
        try:
            locate().assign(taken.value)
        except BasicError as error:
            if error.number != 74:
                raise
            machine.report(error)
            machine.reply = SplitReply()
            return asking
        return None

    c.emit(step)
