"""`%%hpbasic` for IPython and Jupyter.

Numbered lines are a program, which is run on a fresh machine. Other lines are typed
at the keyboard afterwards; in a cell with no program they go to the machine of the
cell before. `basic["S1"]` then gives a variable's value in Python.
"""

from __future__ import annotations

import os
import re
import shlex
import sys
from argparse import Namespace
from collections import deque
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hpbasic.api import Paper, Result
from hpbasic.cli.options import ARITHMETIC_HELP, add_running, run_options
from hpbasic.cli.reply_sources import echo
from hpbasic.cli.streams import harmless, tell
from hpbasic.cli.terminal.front import Front
from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import HpBasicError, UsageError
from hpbasic.intake.data.inputs import input_text
from hpbasic.intake.text.encoding import split_rows
from hpbasic.interrupts import within
from hpbasic.numerics.registry import make_arithmetic
from hpbasic.runtime.keyboard.commands import command_in
from hpbasic.session import events
from hpbasic.session.session import Session
from hpbasic.session.typed_options import TypedOptions
from hpbasic.session.words.vocabulary import accepts, word_in
from hpbasic.syntax.parsing.parser import parse_entry, parse_line

if TYPE_CHECKING:
    from hpbasic.lab.report.report import Report


class CellError(Exception):
    """Stops the notebook, and is shown as a report in place of a traceback."""

    def _render_traceback_(self) -> list[str]:
        return [harmless(str(self))]


def _parser() -> TypedOptions:
    parser = TypedOptions("%%hpbasic", hint="%%hpbasic? lists the options")
    add = parser.add_argument
    add("-a", "--arithmetic", metavar="NAME", help=ARITHMETIC_HELP)
    add("-i", "--input", metavar="DATA", help="replies to INPUT: a variable, a file or numbers")
    add("-o", "--result", default="basic", metavar="NAME", help="the result's name (basic)")
    add_running(parser)
    add("--tape", type=Path, metavar="IMAGE", help="mount a cassette, made if missing")
    add("--no-raise", action="store_true", help="show an error, but let the notebook go on")
    return parser


class NotebookFront(Front):
    """Keeps what one cell has put out, and reads replies as the cell's options say."""

    attended = False

    def begin_cell(self, options: Namespace, text: str, rows: Sequence[str]) -> None:
        self.paper, self.shown = Paper(), Paper()
        self.warnings: list[str] = []
        self.errors: list[HpBasicError] = []
        self.rows = deque(rows)
        self.options = options
        self.has_drawn = False
        self.data = run_options(options).replies_from(
            lambda: text, "the input", lambda message: self.note(f"warning: {message}")
        )

    def handle(self, event: events.Event) -> None:
        self.has_drawn |= isinstance(event, events.PenMoved) and bool(event.strokes)
        super().handle(event)

    def reply(self, request: InputRequest) -> str | Sequence[str]:
        if self.options.input is None and not self.options.reply:
            return super().reply(request)
        answer = self.data.reply(request)
        if self.options.echo:
            echo(request, answer)
        return answer

    def read_reply(self, prompt: str) -> str:
        try:
            return self.rows.popleft() if self.rows else input(prompt)
        except (NotImplementedError, OSError):  # a kernel that nobody can type to
            raise EOFError from None

    def printed(self, line: str) -> None:
        self.paper(line)
        print(harmless(line))

    def answered(self, text: str) -> None:
        self.displayed(text)

    def displayed(self, text: str) -> None:
        self.shown(text)
        print(harmless(text))

    def note(self, text: str) -> None:
        self.warnings.append(text)
        tell(text)

    def error(self, error: HpBasicError, *, refused: bool = False) -> None:
        self.errors.append(error)

    def reported(self, made: Report) -> None:
        _display(made)


class Magic:
    def __init__(self, shell: Any) -> None:
        self._shell = shell
        self._front = NotebookFront()
        self._session: Session | None = None

    def __call__(self, line: str, cell: str | None) -> None:
        try:
            options = _parser().parse_line(line if cell is not None else "")
            if not options.result.isidentifier():
                raise UsageError(f"--result needs a Python name, not {options.result!r}")
            self._run(options, split_rows(line if cell is None else cell))
        except HpBasicError as error:
            raise CellError(error.report()) from None
        if report := "\n".join(error.report() for error in self._front.errors):
            if not options.no_raise:
                raise CellError(report)
            tell(report)

    def _run(self, options: Namespace, rows: list[str]) -> None:
        front, (program, typed) = self._front, _split(rows)
        if program and not any(_is_run(row) for row in typed):
            typed.insert(0, "RUN")
        front.begin_cell(options, self._input(options.input), typed)
        session = self._session_for(options, program)

        def type_rows(check_clock: Callable[[], None]) -> None:
            while front.rows and not front.errors:
                front.enter(front.rows.popleft(), front, check_clock)

        try:
            within(options.timeout, session, type_rows)
        except EOFError:  # QUIT ends the cell.
            session.has_quit = False
        except KeyboardInterrupt:
            front.interrupted()
            raise CellError("interrupted; %hpbasic CONT goes on") from None
        finally:
            self._finish(session, options)

    def _session_for(self, options: Namespace, program: str) -> Session:
        name, front = options.arithmetic, self._front
        if program or self._session is None:
            self._session = front.open(name or "hp9830")
        elif name and name != self._session.machine.arithmetic.name:
            self._session.machine.use(make_arithmetic(name))
        session, chosen = self._session, run_options(options)
        session.driver.keep_going = chosen.keep_going
        chosen.media.mount(session.machine.devices, front.note)
        if program:
            listing = chosen.read(program)
            session.install(listing)
            session.tell_faults(listing.notes, listing.faults)
        return session

    def _finish(self, session: Session, options: Namespace) -> None:
        front, machine = self._front, session.machine
        session.keys.clear_line(ending_auto=True)
        machine.devices.flush()
        if not front.errors:
            front.data.finish()
        result = Result(machine, front.paper.take(), front.shown.take(), front.warnings)
        result.error = front.errors[0] if front.errors else None
        self._shell.user_ns[options.result] = result
        if front.has_drawn:
            sys.stdout.flush()
            _display(result.sheet)

    def _input(self, name: str | None) -> str:
        if name is None:
            return ""
        if name in self._shell.user_ns:
            return input_text(self._shell.user_ns[name])
        if os.path.exists(name):
            return input_text(Path(name))
        if re.fullmatch(r"[-+.\d][-+.,\d\sEe]*", text := name.replace("\\n", "\n")):
            return text
        raise UsageError(f"--input {shlex.quote(name)} is neither a Python variable nor a file")


def _split(rows: list[str]) -> tuple[str, list[str]]:
    """The program's text, and the rows to type after it."""
    orders = (index for index, row in enumerate(rows) if command_in(row) or word_in(row))
    lines = [index for index in range(next(orders, len(rows))) if _is_line(rows[index])]
    end = lines[-1] + 1 if lines else 0
    return "\n".join(rows[:end]), [row for row in rows[end:] if row.strip()]


def _is_line(row: str) -> bool:
    """Whether it is meant as a line of a program, even if the machine would refuse it."""
    if not re.match(r"\s*[0-9]+\s*[A-Za-z]", row):
        return False
    return accepts(partial(parse_line, disc=True), row) or not accepts(parse_entry, row)


def _is_run(row: str) -> bool:
    command, found = command_in(row), word_in(row)
    if found:
        return found[0].name in ("EXPLAIN", "COMPARE", "SWEEP")
    return command is not None and command.name == "RUN"


def _display(thing: object) -> None:
    from IPython.display import display

    display(thing)  # type: ignore[no-untyped-call]


def register(shell: Any) -> None:
    from IPython.core.magic import no_var_expand

    magic = Magic(shell)

    @no_var_expand
    def hpbasic(line: str, cell: str | None = None) -> None:
        magic(line, cell)

    hpbasic.__doc__ = f"{__doc__}\n{_parser().format_help()}"
    shell.register_magic_function(hpbasic, "line_cell")
