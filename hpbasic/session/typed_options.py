"""Options that are typed inside a session or a notebook, in the style of the command line."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import NoReturn

from hpbasic.errors import UsageError
from hpbasic.intake.data.options import split_words


class TypedOptions(ArgumentParser):
    """A parser whose faults are errors with `hint`, and do not end the process."""

    def __init__(self, name: str, hint: str) -> None:
        super().__init__(name, add_help=False, allow_abbrev=False)
        self._hint = hint

    def error(self, message: str) -> NoReturn:
        raise UsageError(message, hint=self._hint)

    def parse_line(self, line: str) -> Namespace:
        """Read the options in one typed line. A backslash is no escape, as Windows paths need."""
        return self.parse_args(split_words(line))
