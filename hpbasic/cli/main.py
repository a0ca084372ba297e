"""The `hpbasic` command: chooses a subcommand, and turns every ending into an exit status.

A subcommand is a module in `commands` with `configure(parser)` and `execute(options) -> status`.
Its docstring is its help. Only the chosen one is imported.
"""

from __future__ import annotations

import os
import re
import sys
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Iterable, Sequence
from functools import partial
from importlib import import_module
from typing import NoReturn

from hpbasic.cli.streams import (
    FAULT,
    INTERRUPTED,
    WRONG_CALL,
    discard,
    is_closed_pipe,
    report,
    tell,
)
from hpbasic.errors import HpBasicError, UsageError
from hpbasic.version import __version__

PURPOSES = {
    "Run programs": {
        "run": "run a program; replies to INPUT come from standard input",
        "repl": "type at the calculator's keyboard (the same as plain `hpbasic`)",
        "web": "use the calculator and the lab in a browser",
        "examples": "copy the shipped programs and data to a folder",
    },
    "Fit data": {
        "fit": "fit a formula to a table by least squares",
    },
    "See where digits are lost": {
        "explain": "show which printed digits are wrong, and which line lost them",
        "compare": "set the printouts of several arithmetics side by side",
        "sweep": "find how much precision a program needs",
        "arithmetics": "list the arithmetics that a program can run in",
    },
    "Recover old programs": {
        "scan": "read the text of a listing from a PDF or an image",
        "check": "report every fault; --fix prints the repaired listing",
        "list": "print a program as the machine's LIST would",
        "tape": "list or extract the files on a cassette or disc",
    },
}
COMMANDS = [name for commands in PURPOSES.values() for name in commands]
EXAMPLES = """\
`hpbasic COMMAND --help` lists a command's options.
`hpbasic FILE` is short for `hpbasic run FILE`.

examples:
  hpbasic examples demo
  hpbasic run demo/program1.bas < demo/data.txt
  hpbasic explain demo/program1.bas < demo/data.txt
  echo 2/3 | hpbasic"""

# A fixed width spares argparse an import that every run would pay for.
_Formatter = partial(RawDescriptionHelpFormatter, width=80)
_OPTIONS_WITH_ANY_TEXT = ("--reply", "--last-reply", "--title")


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """The message may repeat what was typed, so it goes through `tell`, which disarms it."""
        tell(f"{self.prog}: error: {message}\n  hint: `{self.prog} --help` lists the options")
        raise SystemExit(WRONG_CALL)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, which is the process's own by default. Returns the exit status."""
    try:
        try:
            return _dispatch(list(sys.argv[1:] if arguments is None else arguments))
        finally:
            sys.stdout.flush()
    except HpBasicError as error:
        return report(error)
    except KeyboardInterrupt as place:
        tell(f"\nhpbasic: interrupted {place}".rstrip())
        return INTERRUPTED
    except OSError as error:
        if not error.filename:
            discard(sys.stdout)
        if is_closed_pipe(error):
            return 0
        tell(f"hpbasic: {error.filename or 'input or output failed'}: {error.strerror}")
        return WRONG_CALL
    except MemoryError:
        tell("hpbasic: this computer has run out of memory")
        return FAULT


def _dispatch(arguments: list[str]) -> int:
    name, *rest = _with_command(arguments)
    command = import_module(f"hpbasic.cli.commands.{name}")
    description, _, examples = (command.__doc__ or "").partition("\n\nexample")
    parser = _Parser(
        f"hpbasic {name}",
        description=description,
        epilog=examples and f"example{examples}",
        formatter_class=_Formatter,
        allow_abbrev=False,
    )
    command.configure(parser)
    options, unknown = parser.parse_known_args(_with_values_attached(rest))
    if unknown:
        known = re.findall(r"(?<=  )--[-a-z]+", parser.format_help())
        nearest = _nearest(unknown[0].partition("=")[0], known)
        suggestion = f" (did you mean {nearest}?)" if nearest and unknown[0][:1] == "-" else ""
        parser.error(f"unrecognized arguments: {' '.join(unknown)}{suggestion}")
    status: int = command.execute(options)
    return status


def _with_command(arguments: list[str]) -> list[str]:
    """The arguments with the command in front, also where it goes without saying."""
    first, *rest = arguments or ["repl"]
    if first in COMMANDS:
        return [first, *rest]
    if first == "help":
        return _with_command([*rest[:1], "--help"])
    if first.startswith("--") and first not in ("--help", "--version"):
        return ["repl", *arguments]
    if first.startswith("-"):
        _overview().parse_args([first])
    elif os.path.isfile(first) or re.search(r"[./\\]", first):
        return ["run", *arguments]
    nearest = _nearest(first.lower(), COMMANDS)
    raise UsageError(
        f"{first!r} is neither a command nor a file",
        hint=f"did you mean `hpbasic {nearest}`?" if nearest else "`hpbasic --help` lists them",
    )


def _with_values_attached(arguments: list[str]) -> list[str]:
    """Write `--reply -6,7` as `--reply=-6,7`, since argparse would take -6,7 for an option."""
    joined: list[str] = []
    for argument in arguments:
        option = joined[-1] if joined and "--" not in joined else ""
        value = r"-[^-]" if option in _OPTIONS_WITH_ANY_TEXT else r"-[0-9.]"
        if re.fullmatch("--[-a-z]+", option) and re.match(value, argument):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined


def _nearest(word: str, choices: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    return next(iter(get_close_matches(word, list(choices), n=1, cutoff=0.65)), None)


def _overview() -> ArgumentParser:
    """The parser that answers --help and --version."""
    commands = "\n\n".join(
        f"{purpose}:" + "".join(f"\n  {name:13}{summary}" for name, summary in group.items())
        for purpose, group in PURPOSES.items()
    )
    parser = _Parser(
        "hpbasic",
        usage="hpbasic [COMMAND] [OPTIONS]",
        description=f"HP 9830 BASIC, digit for digit.\n\n{commands}",
        epilog=EXAMPLES,
        formatter_class=_Formatter,
    )
    parser.add_argument("--version", action="version", version=f"hpbasic {__version__}")
    return parser
