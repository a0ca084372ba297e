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
from hpbasic.syntax.tree.limits import LINE_WIDTH


def configure(parser: ArgumentParser) -> None:
    """Add the options of `list`."""
    add_source(parser)


def execute(options: Namespace) -> int:
    """Print the program or the function keys, and return the exit status."""
    listing, feed = load(options), paper(strict=options.strict)
    if listing.tape and listing.tape.keys and options.key is None:
        from hpbasic.intake.programs.extracts import key_script

        for row in key_script(listing.tape.keys, listed_line):
            feed(row)
        return FAULT if listing.faults else 0
    for line in listing.program.lines:
        text = listed_line(line)
        feed(text)
        is_cut = len(text) == LINE_WIDTH < len(whole_line(line).rstrip())
        if is_cut and not (options.strict or line.secured):
            tell(
                f"warning: LIST cuts line {line.number} at 80 columns; `check --fix` prints it all"
            )
    return FAULT if listing.faults else 0
