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
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hpbasic.api import Result, input_text, mount_tape
from hpbasic.cli.options import ARITHMETIC_HELP, add_running
from hpbasic.cli.reply_sources import echo
from hpbasic.cli.streams import harmless, tell
from hpbasic.cli.terminal.front import Front
from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import RECOVERABLE, HpBasicError, UsageError
from hpbasic.intake.data.data_replies import DataReplies
from hpbasic.intake.programs.saved import load_program
from hpbasic.intake.programs.sources import read_source
from hpbasic.intake.text.encoding import split_rows
from hpbasic.numerics.registry import make_arithmetic
from hpbasic.runtime.deadline import deadline
from hpbasic.runtime.keyboard.commands import command_in
from hpbasic.session.session import Session
from hpbasic.session.words import Options, accepts, word_in
from hpbasic.syntax.parsing.parser import parse_entry, parse_line

if TYPE_CHECKING:
    from hpbasic.lab.interface import Explanation


class CellError(Exception):
    """Stops the notebook, and is shown as a report in place of a traceback."""

    def _render_traceback_(self) -> list[str]:
        return [harmless(str(self))]


def _parser() -> Options:
    parser = Options("%%hpbasic", hint="%%hpbasic? lists the options")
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
        self.paper: list[str] = []
        self.shown: list[str] = []
        self.warnings: list[str] = []
        self.errors: list[HpBasicError] = []
        self.rows = deque(rows)
        self.options = options
        self.data = DataReplies(
            lambda: text,
            name="the input",
            replies=options.reply,
            columns=options.columns,
            warn=lambda message: self.note(f"warning: {message}"),
        )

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
        self.paper.append(line)
        print(harmless(line))

    def answered(self, text: str) -> None:
        self.displayed(text)

    def displayed(self, text: str) -> None:
        self.shown.append(text)
        print(harmless(text))

    def note(self, text: str) -> None:
        self.warnings.append(text)
        tell(text)

    def error(self, error: HpBasicError, *, refused: bool = False) -> None:
        self.errors.append(error)

    def explained(self, explanation: Explanation) -> None:
        _display(explanation)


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
        try:
            with deadline(options.timeout, session.machine):
                while front.rows and not front.errors:
                    session.enter(front.rows.popleft())
                    self._bring_to_rest(session)
        except EOFError:  # QUIT
            pass
        except KeyboardInterrupt:
            session.interrupted()
            raise CellError("interrupted; %hpbasic CONT goes on") from None
        finally:
            self._finish(session, options)

    def _session_for(self, options: Namespace, program: str) -> Session:
        name, front = options.arithmetic, self._front
        if program or self._session is None:
            self._session = Session(front, make_arithmetic(name or "hp9830"))
        elif name and name != self._session.machine.arithmetic.name:
            self._session.keypad.use(make_arithmetic(name))
        session = self._session
        mount_tape(session.machine.devices, options.tape, front.note)
        if program:
            listing = read_source(program)
            for note in listing.notes:
                front.note(str(note))
            front.errors += listing.faults
            load_program(session.machine, listing)
            session.guard.mark_saved(main=True)
        return session

    def _bring_to_rest(self, session: Session) -> None:
        """Answer each INPUT, and under --continue go on after errors 100 to 107."""
        front = self._front
        while True:
            passable = all(error.number in RECOVERABLE for error in front.errors)
            if front.errors and not (front.options.keep_going and passable):
                return
            passed, front.errors = front.errors, []
            for error in passed:
                front.note(error.report())
            if request := session.machine.request:
                try:
                    session.answer(front.reply(request))
                except HpBasicError as error:
                    session.machine.abandon(error)
                    front.errors.append(error)
            elif any(error.line for error in passed):
                session.enter("CONT")
            else:
                return

    def _finish(self, session: Session, options: Namespace) -> None:
        front, machine = self._front, session.machine
        session.keypad.typed, session.keypad.auto_step = "", 0
        machine.devices.flush()
        session.report_error()
        if not front.errors:
            front.data.finish()
        machine.error = front.errors[0] if front.errors else None
        paper, shown = ("".join(f"{row}\n" for row in rows) for rows in (front.paper, front.shown))
        result = self._shell.user_ns[options.result] = Result(machine, paper, shown, front.warnings)
        if session.has_drawn():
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
    return accepts(parse_line, row) or not accepts(parse_entry, row)


def _is_run(row: str) -> bool:
    command, found = command_in(row), word_in(row)
    if found:
        return found[0].form.startswith("EXPLAIN")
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
