"""Replies to INPUT from the command line, standard input or a person."""

from __future__ import annotations

import io
import sys
from argparse import Namespace
from collections.abc import Sequence
from typing import BinaryIO

from hpbasic.cli.options import run_options
from hpbasic.cli.streams import flush_paper, tell
from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import ProgramError
from hpbasic.intake.data.inputs import input_text


def standard_input() -> BinaryIO:
    """The bytes of standard input, which are none if it is closed."""
    return sys.stdin.buffer if sys.stdin else io.BytesIO()


def echo(request: InputRequest, answer: str | Sequence[str]) -> None:
    """Show a prompt with the reply that it got."""
    tell(f"{request.prompt}? {answer if isinstance(answer, str) else ','.join(answer)}")


class StandardKeyboard:
    """Gives --reply first, then the data or what a person types, and then --last-reply.

    The data come from --input, or else from standard input. If that is a terminal, the keyboard
    is `attended`, and the person ends the data by closing the input.
    """

    def __init__(self, options: Namespace) -> None:
        path = getattr(options, "input", None)
        self.name = str(path) if path else "standard input"
        self.attended = not path and standard_input().isatty()
        self.echo = options.echo
        self._file_text = input_text(path) if path else None
        self._first_replies = len(options.reply)
        self._is_asking = self.attended
        self._given = 0
        self.data = run_options(options).replies_from(
            self._source, self.name, lambda message: tell(f"warning: {message}")
        )

    def whole_text(self) -> str:
        """All the data at once, for a command that runs the program several times."""
        return input_text(self._source(), self.name)

    def reply(self, request: InputRequest) -> str | Sequence[str]:
        """The next reply, for which a person may be prompted."""
        flush_paper()  # Whoever answers may be waiting to see the question.
        self._given += 1
        if self._is_asking and self._given > self._first_replies:
            if (typed := self._ask(request)) is not None:
                return typed
            self._is_asking = False
        answer = self.data.reply_if_any(request) if self.attended else self.data.reply(request)
        if answer is None:
            raise ProgramError(
                f"INPUT in line {request.line} wants {request.wanted[0]}, "
                f"but the input was closed after {self._given - 1} replies"
            )
        if self.echo:
            echo(request, answer)
        return answer

    def _source(self) -> BinaryIO | str:
        if self._file_text is not None:
            return self._file_text
        return "" if self.attended else standard_input()

    def _ask(self, request: InputRequest) -> str | None:
        tell(f"{request.prompt}? ", end="")
        typed = standard_input().readline()
        if not typed:
            tell("")
            return None
        return typed.decode(sys.stdin.encoding, "replace").rstrip("\r\n")
