"""Replies to INPUT from the command line, standard input or a person."""

from __future__ import annotations

import io
import sys
from argparse import Namespace
from collections.abc import Sequence
from typing import BinaryIO

from hpbasic.cli.options import run_options
from hpbasic.cli.streams import tell
from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import ProgramError


def standard_input() -> BinaryIO:
    return sys.stdin.buffer if sys.stdin else io.BytesIO()


def echo(request: InputRequest, answer: str | Sequence[str]) -> None:
    tell(f"{request.prompt}? {answer if isinstance(answer, str) else ','.join(answer)}")


class StandardKeyboard:
    """--reply comes first. Then a terminal is prompted, and anything else is read as data."""

    def __init__(self, options: Namespace) -> None:
        self.attended = standard_input().isatty()
        self.echo = options.echo
        self.prepared = len(options.reply)
        self.given = 0
        self.data = run_options(options).replies_from(
            (lambda: "") if self.attended else standard_input,
            "standard input",
            lambda message: tell(f"warning: {message}"),
        )

    def reply(self, request: InputRequest) -> str | Sequence[str]:
        self.given += 1
        if self.attended and self.given > self.prepared:
            return self.ask(request)
        answer = self.data.reply(request)
        if self.echo:
            echo(request, answer)
        return answer

    def ask(self, request: InputRequest) -> str:
        tell(f"{request.prompt}? ", end="")
        typed = standard_input().readline()
        if not typed:
            tell("")
            raise ProgramError(
                f"INPUT in line {request.line} wants {request.wanted[0]}, "
                f"but the input was closed after {self.given - 1} replies"
            )
        return typed.decode(sys.stdin.encoding, "replace").rstrip("\r\n")
