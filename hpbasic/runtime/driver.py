"""Running a program to its end, with replies from a keyboard."""

from __future__ import annotations

from collections.abc import Callable

from hpbasic.devices.reply_source import Keyboard
from hpbasic.errors import RECOVERABLE, HpBasicError
from hpbasic.runtime.machine import Machine


def run_to_the_end(
    machine: Machine,
    keyboard: Keyboard,
    *,
    keep_going: bool,
    attended: bool,
    passed: Callable[[HpBasicError], object],
) -> None:
    """Afterwards `machine.error` is what ended the run, if anything did.

    `keep_going` presses CONT after errors 100 to 107. If someone is `attended`, a faulty reply
    is asked for again. `passed` is told of each error that the run goes on from.
    """
    machine.run()
    while True:
        error = machine.error
        resumable = keep_going and error is not None and error.number in RECOVERABLE
        if error and not (resumable or (attended and machine.request)):
            return
        if error:
            passed(error)
        if machine.request:
            _answer(machine, keyboard)
        elif resumable:
            machine.resume()
        else:
            return


def _answer(machine: Machine, keyboard: Keyboard) -> None:
    request = machine.request
    assert request
    try:
        reply = keyboard.reply(request)
    except HpBasicError as error:
        machine.abandon(error)
        return
    if isinstance(reply, str):
        from hpbasic.runtime.keyboard.line_entry import Console

        Console(machine).enter(reply)
    else:
        machine.answer(reply)
        if (fault := machine.error) and fault.line is None and fault.number:
            given = f"INPUT in line {request.line} was given {','.join(reply)[:80]}"
            fault.detail = "; ".join(filter(None, (fault.detail, given)))
