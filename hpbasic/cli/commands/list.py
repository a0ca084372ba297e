"""Print a program as the machine's LIST would.

examples:
  hpbasic list program1.bas
  hpbasic list statistics.tape --file 8
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from hpbasic.cli.options import add_source, load
from hpbasic.cli.streams import FAULT, paper, tell
from hpbasic.syntax.listing import listed_line, whole_line


def configure(parser: ArgumentParser) -> None:
    add_source(parser)


def execute(options: Namespace) -> int:
    listing, feed = load(options), paper(strict=options.strict)
    if listing.tape and listing.tape.keys and options.key is None:
        from hpbasic.intake.programs.extracts import key_script

        for row in key_script(listing.tape.keys, listed_line):
            feed(row)
        return FAULT if listing.faults else 0
    for line in listing.program.lines:
        text = listed_line(line)
        feed(text)
        if not (options.strict or line.secured) and len(text) == 80 < len(
            whole_line(line).rstrip()
        ):
            tell(
                f"warning: LIST cuts line {line.number} at 80 columns; `check --fix` prints it all"
            )
    return FAULT if listing.faults else 0
