"""INPUT: several steps for each variable, so that the run can wait between any two."""

from __future__ import annotations

from collections.abc import Callable
from typing import NoReturn, TypeVar

from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.runtime.compile.compiler import Behaviours, Compiler
from hpbasic.runtime.compile.expressions import place
from hpbasic.runtime.mainframe.strings import string_target
from hpbasic.syntax.listing import listed
from hpbasic.syntax.statements.variables import Input
from hpbasic.syntax.tree.expressions import StringVariable, Variable

T = TypeVar("T")


def input_(c: Compiler, statement: Input) -> None:
    first, number = c.next_index, c.line.number
    c.emit(lambda: c.state.begin_input(number))
    c.inherit_line()
    names = tuple(listed(target) for target in statement.targets)
    exacting = any(isinstance(target, StringVariable) for target in statement.targets)
    for position, target in enumerate(statement.targets):
        question = _Question(c, InputRequest(number, names[position:], ""), first, exacting)
        c.emit(question.reach_value)
        if isinstance(target, StringVariable):
            _store_string(c, target, question)
        else:
            _store_number(c, target, question)


class _Question:
    """For one variable. A fault in the reply is shown, and the variable is asked for again."""

    def __init__(self, c: Compiler, request: InputRequest, first: int, exacting: bool) -> None:
        self.control, self.state = c.control, c.state
        self.request = request
        self.steps = c.next_index, first
        self.exacting = exacting

    def ask(self) -> NoReturn:
        self.control.wait_for_reply(self.request, *self.steps)

    def take(self, read: Callable[[], T | None]) -> T:
        try:
            found = read()
        except BasicError as error:
            self.control.report(error)
            found = None
        return self.ask() if found is None else found

    def reach_value(self) -> None:
        reach, wants_string = self.state.reply.reach_value, self.request.wants_string
        self.take(lambda: reach(exacting=self.exacting, wants_string=wants_string) or None)


def _store_number(c: Compiler, target: Variable, question: _Question) -> None:
    state, locate, assign = c.state, place(c, target), c.assigner()

    def read() -> Value:
        text = state.reply.number(exacting=question.exacting)
        return None if text is None else c.arithmetic.parse(text)

    def step() -> None:
        before = state.error
        assign(locate(), question.take(read))
        if state.error and state.error is not before:
            state.reply.overwrite(state.error.headline)
            c.carriage.restart()
            c.carriage.shown = ""
            state.set_trap(None)

    c.emit(step)


def _store_string(c: Compiler, target: StringVariable, question: _Question) -> None:
    state = c.state
    taken = c.keep(lambda: question.take(state.reply.string))
    locate = string_target(c, target)

    def step() -> None:
        part = locate()
        part.check_room()
        try:
            part.assign(state.reply.fitted(taken.value, part.room))
        except BasicError as error:
            if error.number != 74 or part.last is not None:  # no other reply would fit
                raise
            c.control.report(error)
            question.ask()

    c.emit(step)


BEHAVIOURS = Behaviours(
    statements={
        Input: input_,
    },
    functions={},
)
