"""What the machine does with a typed line."""

from __future__ import annotations

from hpbasic.errors import HpBasicError
from hpbasic.runtime.machine import Machine
from hpbasic.syntax.catalog import STATEMENTS
from hpbasic.syntax.line import Line
from hpbasic.syntax.parser import parse_entry


class Console:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine

    def enter(self, text: str) -> None:
        machine = self.machine
        keywords = tuple(kind.keyword.split(" ")[0] for kind in STATEMENTS if kind.keyword)
        is_statement = text.replace(" ", "").upper().startswith(keywords)
        if machine.request and (machine.request.wants_string or not is_statement):
            machine.answer(text)
            return
        try:
            machine.execute(Line(0, parse_entry(text), text))
        except HpBasicError as error:
            machine.request = None
            machine.fail(error)
