"""The options that several commands share."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hpbasic.cli.streams import report, tell
from hpbasic.devices.rack import Devices
from hpbasic.intake.programs.listings import Listing
from hpbasic.jobs import RunKeywords, RunOptions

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
    add("--key", type=function_key, metavar="N", help="of a file of keys, take the program on fN")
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


def add_devices(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--plot", type=Path, metavar="FILE", help="draw the plotter's sheet, as .svg or .png")
    add(
        "--tape",
        type=Path,
        metavar="IMAGE",
        help="mount a cassette, made if missing; what is stored is saved to it",
    )


def function_key(text: str) -> int:
    return int(text.strip("{}").lstrip("fF"))


@contextmanager
def attached(options: Namespace, devices: Devices) -> Iterator[Devices]:
    """Mount --tape, and afterwards write --plot, even if the run fails or is interrupted."""
    picture, sheet = options.plot, devices.plotter.sheet
    if picture:
        from hpbasic.devices.pictures import check_picture

        check_picture(picture)
    run_options(options).media.mount(devices, lambda message: tell(f"warning: {message}"))
    try:
        yield devices
    finally:
        if picture and not sheet and picture.exists():
            tell(f"warning: nothing was plotted, so {picture} is left as it was")
        elif picture:
            sheet.save(picture)
            if not sheet:
                tell(f"warning: nothing was plotted, so {picture} is blank")
        elif sheet and not getattr(options, "strict", False):
            tell("note: the plotter has drawn; add --plot sheet.svg to see the sheet")


def run_options(options: Namespace) -> RunOptions:
    """Those of a run's options that the command has."""
    given = vars(options) | {"replies": getattr(options, "reply", ())}
    given["last_replies"] = getattr(options, "last_reply", ())
    return RunOptions.of(
        **{name: given[name] for name in given.keys() & RunKeywords.__annotations__}
    )


def read_listing(options: Namespace) -> Listing:
    """Read SOURCE, without reporting anything."""
    return run_options(options).read(options.source)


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
