"""A short way to write listings: `|` parts the lines, and {scanned/meant} marks a fault."""

import re

from hpbasic.intake.programs.listings import read_listing


def numbered(statements):
    return "\n".join(f"{10 * n} {text}" for n, text in enumerate(statements.split("|"), 1))


def repaired(text, **options):
    listing = read_listing(text, "f", **options)
    assert listing.faults == []
    return "\n".join(line.text for line in listing.program.lines)


def side(scan, which):
    return numbered(re.sub(r"\{(.*?)/(.*?)\}", rf"\{which}", scan))
