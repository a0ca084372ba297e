"""Where a run stands: what is open, where it goes on, what it waits for, and how it failed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import BasicError, HpBasicError
from hpbasic.runtime.io.reply_parser import Reply, SplitReply, TypedReply
from hpbasic.runtime.memory.program import Program
from hpbasic.runtime.memory.stacks import Stacks
from hpbasic.runtime.memory.variables import Place


class Trap(NamedTuple):
    """What SERROR has asked for: where to put an error's number, and the line to go to."""

    variable: Place
    program: Program
    line: int


class RunState:
    """Places in a program are given as the index of a step in the compiled code."""

    def __init__(self) -> None:
        self.stacks = Stacks()
        self.data_read: dict[Program, int] = {}  # How many DATA items each program has used.
        self.in_run = False  # A run has begun, and nothing has ended it.
        self.continuation: int | None = None  # Where CONT goes on. None means the first line.
        self.begun: int | None = None  # The line to report if a step fails after a call.

        self.request: InputRequest | None = None  # What the waiting INPUT wants.
        self.asking = 0  # The step that will take the reply.
        self.reply: Reply = SplitReply()

        self.error: HpBasicError | None = None  # The last one that was shown.
        self.fault: BasicError | None = None  # An error from 100 to 107 halts the next line.
        self.trap: Trap | None = None

    def forget(self) -> None:
        """Lose loops, calls and the place in DATA. CONT will start at the first line."""
        self.stacks.clear()
        self.data_read.clear()
        self.continuation = self.request = None
        self.in_run = False

    def wake(self) -> None:
        """An entry begins, so the last error is forgotten and a waiting INPUT is given up."""
        self.error = self.request = self.begun = self.fault = None

    def rest(self) -> None:
        self.trap = self.fault = None

    def set_in_run(self, in_run: bool) -> None:
        self.in_run = in_run

    def continue_at(self, step: int | None) -> None:
        self.continuation = step

    def note_begun(self, line: int | None) -> None:
        self.begun = line

    def move_in_data(self, program: Program, items_read: int) -> None:
        self.data_read[program] = items_read

    # ---- INPUT ----

    def begin_input(self, line: int) -> None:
        """An INPUT starts, and has no use for what is left of an earlier reply."""
        self.reply, self.begun = SplitReply(), line

    def wait_for_reply(self, request: InputRequest, asking: int, statement: int) -> None:
        """The reply will go to the step `asking`, but CONT would start the `statement` afresh."""
        self.request, self.asking = request, asking
        self.continuation, self.in_run = statement, True

    def take_reply(self, reply: str | Sequence[str]) -> None:
        """End the waiting, with typed text or with values that have been told apart."""
        assert self.request
        if not self.request.wants_string:
            # The firmware reads numbers as it reads a keyboard line, and forgets the INPUT's line.
            self.begun = None
        self.reply = TypedReply(reply) if isinstance(reply, str) else SplitReply(reply)
        self.error = self.request = None

    def give_up_input(self) -> None:
        self.request = None

    # ---- errors ----

    def set_error(self, error: HpBasicError | None) -> None:
        self.error = error

    def set_fault(self, fault: BasicError | None) -> None:
        self.fault = fault

    def set_trap(self, trap: Trap | None) -> None:
        self.trap = trap
