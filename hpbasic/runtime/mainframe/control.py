"""Jumps, loops, subroutines, defined functions and halts."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable

from hpbasic.errors import BasicError, ProgramError
from hpbasic.runtime.compile import shortcuts
from hpbasic.runtime.compile.code import Label
from hpbasic.runtime.compile.compiler import Behaviours, Compiler
from hpbasic.runtime.compile.expressions import (
    apply,
    value,
)
from hpbasic.runtime.compile.subscripts import undefined
from hpbasic.runtime.memory.sizes import MOST_GOSUBS
from hpbasic.runtime.memory.stacks import GOSUB_FLOOR, Loop
from hpbasic.syntax.statements.control import (
    Def,
    End,
    For,
    Foreign,
    Gosub,
    Goto,
    If,
    Next,
    Rem,
    Return,
    Stop,
    Wait,
)
from hpbasic.syntax.tree.expressions import Expression


def rem(c: Compiler, statement: Rem) -> None:
    """A remark does nothing."""


def unavailable(what: str, needs: str) -> Callable[..., None]:
    """A step for something that only the hardware can do, which stops the run and says so."""

    def refuse(*_: object) -> None:
        raise ProgramError(f"{what} needs {needs}, which hpbasic does not have")

    return refuse


def foreign(c: Compiler, statement: Foreign) -> None:
    c.emit(unavailable(statement.text.strip() or "this line", statement.needs))


def _destination(c: Compiler, statement: Goto | Gosub) -> Callable[[], int | None]:
    if statement.selector is None:
        label = c.label(statement.targets[0])
        return lambda: label.index
    select, nearest = c.deciding(value(c, statement.selector)), c.arithmetic.nearest
    labels = [c.label(target) for target in statement.targets]  # after any call, whose line counts

    def choose() -> int | None:
        choice = nearest(select())
        return labels[choice - 1].index if 0 < choice <= len(labels) else None

    return choose


def goto(c: Compiler, statement: Goto) -> None:
    destination = _destination(c, statement)
    if c.position is not None:
        c.emit(destination)
        return
    code = c.code

    def set_where_cont_starts() -> int | None:
        index = destination()
        if index is not None and code.sites[index].starts_line:
            c.control.halt(index)
        return index  # nowhere, or to the step that reports a missing line

    c.emit(set_where_cont_starts)


def gosub(c: Compiler, statement: Gosub) -> None:
    destination, gosubs = _destination(c, statement), c.state.stacks.gosubs
    back = c.label_after(c.position, inherits=True)

    def step() -> int | None:
        index = destination()
        if index is not None:
            if len(gosubs) > MOST_GOSUBS:
                detail = f"{MOST_GOSUBS} GOSUBs are open"
                raise BasicError(2, detail, hint="is a subroutine left without RETURN?")
            gosubs.append(back.index)
        return index

    c.emit(step)


def return_(c: Compiler, statement: Return) -> None:
    note_begun, stacks, number = c.state.note_begun, c.state.stacks, c.line.number
    gosubs, frames = stacks.gosubs, stacks.frames

    def from_subroutine() -> int:
        if gosubs[-1] == GOSUB_FLOOR:
            hint = "a function ends with RETURN and a value" if frames else ""
            raise BasicError(47, "no GOSUB is open", hint=hint)
        note_begun(number)
        return gosubs.pop()

    def check_call() -> None:
        if not frames:
            hint = "a function's lines must not be run into from above"
            raise BasicError(47, "no function has been called", hint=hint)
        if gosubs[-1] != GOSUB_FLOOR:
            raise BasicError(47, "a GOSUB is still open in the function")
        note_begun(number)

    if statement.value is None:
        c.emit(from_subroutine)
    else:
        c.emit(check_call)
        _leave_function(c, statement.value)


def _leave_function(c: Compiler, result: Expression) -> None:
    compute, leave = value(c, result), c.state.stacks.leave
    c.emit(lambda: leave(compute()))


def def_(c: Compiler, statement: Def) -> None:
    assert c.position is not None
    below, body = c.label_after(c.position), c.unit.bodies[c.position]
    c.emit(lambda: below.index)
    body.index = c.next_index
    c.inherit_line()
    if statement.body is None:
        first_line = c.label_after(c.position)
        c.emit(lambda: first_line.index)
    else:
        _leave_function(c, statement.body)


def if_(c: Compiler, statement: If) -> None:
    if quick := shortcuts.jump_on_relation(c, statement, apply):
        c.emit(quick)
        return
    compute, signum = c.deciding(value(c, statement.condition)), c.arithmetic.signum
    label = c.label(statement.target)
    c.emit(lambda: label.index if signum(compute()) else None)


def for_(c: Compiler, statement: For) -> None:
    arithmetic, stacks, assign = c.arithmetic, c.state.stacks, c.assigner()
    cell, start = c.variables.scalar(statement.variable.name), value(c, statement.start)
    c.emit(lambda: assign(cell.meaning, start()))
    limit = value(c, statement.limit)
    increment = value(c, statement.step) if statement.step else lambda: arithmetic.one
    after_loop, body = _after_matching_next(c, statement), c.next_index + 1
    loops, relate, signum = stacks.loops, c.deciding(arithmetic.relate), arithmetic.signum

    def enter() -> int | None:
        last, step = limit(), increment()
        if (stale := stacks.find_loop(cell)) is not None:
            del loops[stale]
        if after_loop is None:
            raise BasicError(48, f"no NEXT {cell.name} lies below this line")
        past = signum(step) or 1
        if signum(relate((past,), cell.meaning.value, last)):
            return after_loop.index
        counts_up = past > 0 and last.__class__ is int is step.__class__
        loops.append((cell, last, step, body, past, counts_up))
        return None

    c.emit(enter)


def _after_matching_next(c: Compiler, statement: For) -> Label | None:
    assert c.position is not None
    nexts = c.unit.nexts.get(statement.variable.name, [])
    index = bisect_right(nexts, c.position)
    return c.label_after(nexts[index]) if index < len(nexts) else None


def next_(c: Compiler, statement: Next) -> None:
    stacks, assign = c.state.stacks, c.assigner()
    loops, add = stacks.loops, c.arithmetic.add
    relate, signum = c.deciding(c.arithmetic.relate), c.arithmetic.signum
    cell = c.variables.scalar(statement.variable.name)

    def own_loop() -> Loop:
        index = stacks.find_loop(cell)
        if index is None:
            raise BasicError(48, f"no FOR {cell.name} is open", column=statement.variable.column)
        del loops[index + 1 :]
        if cell.value is None:
            raise undefined(cell.name, statement.variable)
        return loops[index]

    def step() -> int | None:
        _, limit, increment, body, past, _ = own_loop()
        count = add(cell.value, increment)
        assign(cell, count)
        if not signum(relate((past,), count, limit)):
            return body
        loops.pop()
        return None

    c.emit(shortcuts.next_of_innermost_loop(c, statement.variable, step))


def wait(c: Compiler, statement: Wait) -> None:
    milliseconds, truncate = value(c, statement.milliseconds), c.arithmetic.truncate
    c.emit(lambda: c.control.wait(truncate(milliseconds())))


def stop(c: Compiler, statement: Stop) -> None:
    if c.position is not None:
        following = c.next_index + 1
        c.emit(lambda: c.control.halt(following))


def end(c: Compiler, statement: End) -> None:
    c.emit(c.control.end)


BEHAVIOURS = Behaviours(
    statements={
        Rem: rem,
        Foreign: foreign,
        Goto: goto,
        Gosub: gosub,
        Return: return_,
        Def: def_,
        If: if_,
        For: for_,
        Next: next_,
        Wait: wait,
        Stop: stop,
        End: end,
    },
    functions={},
)
