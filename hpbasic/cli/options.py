"""Declares the options that several commands share, and puts them to work."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from hpbasic.cli.progress import Meter
from hpbasic.cli.streams import report, tell
from hpbasic.devices.media import Media
from hpbasic.devices.rack import Devices
from hpbasic.intake.data.options import split_columns
from hpbasic.intake.programs.listings import Listing
from hpbasic.jobs import RunKeywords, RunOptions

MOST_FAULTS_SHOWN = 100
ARITHMETIC_HELP = (
    "hp9830 (the default), double, binary:N, decimal:N, or another that `hpbasic arithmetics` lists"
)


def add_source(parser: ArgumentParser, *, optional: bool = False) -> None:
    """Add SOURCE, and the options that say how to read it."""
    parser.add_argument(
        "source",
        type=Path,
        nargs="?" if optional else None,
        metavar="SOURCE",
        help="a program, a document, a scanned PDF or image, a cassette or a disc",
    )
    add = parser.add_argument_group("reading SOURCE").add_argument
    add("--listing", type=int, metavar="N", help="take the Nth listing of a document")
    add(
        "--file",
        metavar="N|NAME",
        help="take file N of a cassette, or the file NAME of a disc",
    )
    add("--key", type=function_key, metavar="N", help="of a file of keys, take the program on fN")
    add(
        "--merge",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="type these lines in over the program; may be repeated",
    )
    add("--strict", action="store_true", help="be exactly the machine: no repair, help or warnings")
    add(
        "--repair",
        action="store_true",
        help="treat the listing as a scan, even if nothing shows it",
    )
    add(
        "--disc",
        type=Path,
        metavar="IMAGE",
        help="plug in the mass memory ROM, and mount this disc; a run makes it if it is missing",
    )


def add_running(parser: ArgumentParser, *, with_input: bool = False) -> None:
    """Add the options for replies to INPUT, and those that say when a run stops."""
    add = parser.add_argument_group("replies to INPUT").add_argument
    if with_input:
        add(
            "--input",
            type=Path,
            metavar="FILE",
            help="read the data from this text or .xlsx file, and not from standard input",
        )
    add(
        "--reply",
        action="append",
        default=[],
        metavar="TEXT",
        help="a reply that comes before the data; may be repeated; {rows} is the count of rows",
    )
    add(
        "--last-reply",
        action="append",
        default=[],
        metavar="TEXT",
        help="a reply that comes after the data, such as an end marker; may be repeated",
    )
    add(
        "--columns",
        type=split_columns,
        default=(),
        metavar="1,4",
        help="take only these columns of the data, by number or by name",
    )
    add(
        "--group",
        metavar="COLUMN",
        help="give this column's value once, before each run of rows that share it",
    )
    add("--echo", action="store_true", help="show prompts and the replies read from a file")
    add = parser.add_argument
    add("--continue", dest="keep_going", action="store_true", help="go on after errors 100 to 107")
    add("--timeout", type=float, metavar="SECONDS", help="stop a program that runs longer")


def add_arithmetic(parser: ArgumentParser) -> None:
    """Add --arithmetic, for a command that takes only one."""
    parser.add_argument("--arithmetic", default="hp9830", metavar="NAME", help=ARITHMETIC_HELP)


def add_devices(parser: ArgumentParser) -> None:
    """Add --plot and --tape, which `attached` puts to work."""
    add = parser.add_argument_group("devices").add_argument
    add("--plot", type=Path, metavar="FILE", help="draw the plotter's sheet, as .svg or .png")
    add(
        "--tape",
        action="append",
        default=[],
        metavar="[N=]IMAGE",
        help="put a cassette in the built-in drive, or with 5=IMAGE in a drive on select code 5; "
        "the image is made if it is missing, and what is stored is saved to it",
    )


def function_key(text: str) -> int:
    """The number of a function key, which may be written as 3, f3 or {f3}."""
    return int(text.strip("{}").lstrip("fF"))


@contextmanager
def attached(options: Namespace, devices: Devices) -> Iterator[Devices]:
    """Mount --tape and --disc, and afterwards write --plot, however the run ends."""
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
    given: dict[str, Any] = vars(options) | {"replies": getattr(options, "reply", ())}
    given["last_replies"] = getattr(options, "last_reply", ())
    tapes, disc = given.pop("tape", None) or [], given.pop("disc", None)
    keywords = {name: given[name] for name in given.keys() & RunKeywords.__annotations__}
    media = Media.from_options(tapes if isinstance(tapes, list) else [str(tapes)], disc)
    return RunOptions.of(**keywords)._replace(media=media)


def read_listing(options: Namespace) -> Listing:
    """Read SOURCE, without reporting anything."""
    with Meter("pages") as meter:
        return run_options(options).read(options.source, meter.show)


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
