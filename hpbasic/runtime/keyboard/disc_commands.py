"""CAT and PRO, the two commands of the mass memory ROM."""

from __future__ import annotations

from hpbasic.devices.formats.disc_image import DATA, TRACK_RECORDS, Entry, protection_of
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.roms.disc_drive import check_code, ready
from hpbasic.runtime.roms.disc_utilities import quoted_arguments

_HEADING = (
    "(4)                 ORIGIN",
    "                    ------       ABSOLUTE    CURRENT",
    "NAME     TYPE   TRACK   RECORD   LENGTH(R)   LENGTH(W)",
    "----     ----   -----   ------   ---------   ---------",
)


def print_catalogue(machine: Machine) -> None:
    """CAT."""
    rows = [*map(_row, ready(machine.devices).entries)]
    for row in ("", *_HEADING, "", *rows, "", ""):
        machine.carriage.print_line(machine.devices.printer, row)
    machine.carriage.shown = ""


def protect(machine: Machine, text: str, form: str) -> None:
    """PRO. The machine passes over whatever stands before the first quote."""
    disc = ready(machine.devices)
    name, code = quoted_arguments(text, '[^"]*N,K', form)
    entry = check_code(disc.find(name), None)
    disc.replace_entry(entry, entry._replace(protection=protection_of(code)))


def _row(entry: Entry) -> str:
    track, record = divmod(entry.run.start, TRACK_RECORDS)
    length = "" if entry.kind == DATA else f"{entry.length:<8}"
    letter = entry.kind_name[0].upper()
    return f"{entry.name:<10}{letter:<7}{track:<9}{record:<9}{entry.run.size:<12}{length}"
