"""The `hpbasic` command: chooses a subcommand, and turns every ending into an exit status.

A subcommand is a module here with `configure(parser)` and `execute(options) -> status`; its
docstring is its help. Only the chosen one is imported.
"""

from __future__ import annotations

import os
import sys
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Sequence
from functools import partial
from importlib import import_module

from hpbasic import __version__
from hpbasic.cli.streams import FAULT, INTERRUPTED, WRONG_CALL, report, tell
from hpbasic.errors import HpBasicError, UsageError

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
examples:
  hpbasic examples demo
  hpbasic run demo/program1.bas < demo/data.txt
  hpbasic explain demo/program1.bas < demo/data.txt
  echo 2/3 | hpbasic

`hpbasic COMMAND --help` lists a command's options."""

# A fixed width spares argparse an import that every run would pay for.
_Formatter = partial(RawDescriptionHelpFormatter, width=80)


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        status = _dispatch(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except HpBasicError as error:
        return report(error)
    except KeyboardInterrupt as place:
        tell(f"\nhpbasic: interrupted {place}".rstrip())
        return INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return 0
    except OSError as error:
        tell(f"hpbasic: {error.filename or 'input or output failed'}: {error.strerror}")
        if not error.filename:
            _discard_output()
        return WRONG_CALL
    except MemoryError:
        tell("hpbasic: this computer has run out of memory")
        return FAULT
    return status


def _dispatch(arguments: list[str]) -> int:
    first = arguments[0] if arguments else "--"
    if first.startswith("--") and first not in ("--help", "--version"):
        arguments.insert(0, "repl")
    if arguments[0] not in COMMANDS:
        if os.path.isfile(first):
            raise UsageError(f"{first} is not a command", hint=f"try: hpbasic run {first}")
        _overview().parse_args(arguments[:1])
        raise UsageError("name a command", hint="hpbasic --help lists them")
    name, *rest = arguments
    command = import_module(f"hpbasic.cli.commands.{name}")
    parser = ArgumentParser(
        f"hpbasic {name}",
        description=command.__doc__,
        formatter_class=_Formatter,
        allow_abbrev=False,
    )
    command.configure(parser)
    status: int = command.execute(parser.parse_args(rest))
    return status


def _overview() -> ArgumentParser:
    """Answers --help and --version, and refuses anything else."""
    commands = "\n\n".join(
        f"{purpose}:" + "".join(f"\n  {name:13}{summary}" for name, summary in group.items())
        for purpose, group in PURPOSES.items()
    )
    parser = ArgumentParser(
        "hpbasic",
        description=f"HP 9830 BASIC, digit for digit.\n\n{commands}",
        epilog=EXAMPLES,
        formatter_class=_Formatter,
    )
    parser.add_argument("--version", action="version", version=f"hpbasic {__version__}")
    parser.add_argument(
        "command", nargs="?", choices=COMMANDS, metavar="COMMAND", help="one of the above"
    )
    return parser


def _discard_output() -> None:
    """Python flushes standard output as it exits, and would complain once more."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
