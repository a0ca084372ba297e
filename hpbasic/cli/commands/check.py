"""Report a program's faults without running it, as file:row:column: message.
The exit status is 1 if there is an error, or a repair that is not yet in the file.

examples:
  hpbasic check program1.bas
  hpbasic check scanned.pdf --listing 2
  hpbasic check report.txt --listing 2 --fix > program2.bas
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from hpbasic.cli.options import add_source, read_listing
from hpbasic.cli.streams import FAULT, harmless, paper, tell
from hpbasic.intake.programs.review import fixed_text, review


def configure(parser: ArgumentParser) -> None:
    """Add the options of `check`."""
    add_source(parser)
    parser.add_argument(
        "--fix",
        action="store_true",
        help="print the repaired listing; the report goes to standard error",
    )


def execute(options: Namespace) -> int:
    """Print one row for each finding, and return the exit status."""
    listing, feed = read_listing(options), paper()
    notes = review(listing, str(options.source))
    for note in notes:
        message = " ".join(row.strip() for row in note.rows())
        (tell if options.fix else feed)(harmless(message))
    for text in fixed_text(listing) if options.fix else ():
        feed(text)
    faulty = ("error",) if options.fix else ("error", "repaired")
    return FAULT if any(note.kind in faulty for note in notes) else 0
