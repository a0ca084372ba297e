"""The options that several commands share."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from hpbasic.cli.streams import report, tell
from hpbasic.intake.listings import Listing
from hpbasic.intake.sources import read_source

MOST_FAULTS_SHOWN = 100
ARITHMETIC_HELP = "hp9830 (the default), binary:N, decimal:N or double"


def add_source(parser: ArgumentParser, *, optional: bool = False) -> None:
    add = parser.add_argument
    add(
        "source",
        type=Path,
        nargs="?" if optional else None,
        metavar="SOURCE",
        help="a program, a document or a cassette image",
    )
    add("--listing", type=int, metavar="N", help="take the Nth listing of a document")
    add("--file", type=int, metavar="N", help="take file N of a cassette image")
    add(
        "--merge",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="type these lines in over the program; may be repeated",
    )
    add("--strict", action="store_true", help="exactly the machine: no repair, help or warnings")
    add("--repair", action="store_true", help="treat the listing as a damaged scan")


def add_running(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--reply",
        action="append",
        default=[],
        metavar="TEXT",
        help="a reply given before standard input; may be repeated; {rows} is the count of rows",
    )
    add(
        "--columns",
        type=lambda text: [column.strip() for column in text.split(",")],
        default=[],
        metavar="1,4",
        help="take only these columns of the data, by number or by name",
    )
    add("--echo", action="store_true", help="show prompts and the replies read from a file")
    add("--continue", dest="keep_going", action="store_true", help="go on after errors 100 to 107")
    add("--timeout", type=float, metavar="SECONDS", help="stop a program that runs longer")


def add_arithmetic(parser: ArgumentParser) -> None:
    parser.add_argument("--arithmetic", default="hp9830", metavar="NAME", help=ARITHMETIC_HELP)


def read_listing(options: Namespace) -> Listing:
    return read_source(
        options.source,
        listing=options.listing,
        file=options.file,
        merge=options.merge,
        strict=options.strict,
        repair=options.repair,
    )


def load(options: Namespace) -> Listing:
    """Read SOURCE, and report its repairs, warnings and refused lines."""
    listing = read_listing(options)
    for note in listing.notes:
        tell(str(note))
    for fault in listing.faults[:MOST_FAULTS_SHOWN]:
        report(fault)
    if len(listing.faults) > MOST_FAULTS_SHOWN:
        tell(f"hpbasic: {len(listing.faults)} lines are refused; `hpbasic check` lists them all")
    return listing
