"""An inconsistency in a listing: how much it weighs, and where a change might remove it."""

from __future__ import annotations

from typing import NamedTuple

from hpbasic.intake.repair.facts import Facts

# Weights are on the scale of the costs in `lookalikes`.
FATAL = 1000  # the machine would not start
CERTAIN = 40  # an error, if the line is reached
LIKELY = 16  # no error, but worth one change
HINT = 4  # worth no change, but enough to choose between two


class Spot(NamedTuple):
    """Some columns of a line."""

    facts: Facts
    start: int
    width: int = 1


class Fault(NamedTuple):
    """One inconsistency in a listing."""

    weight: int
    spot: Spot  # where it shows
    message: str
    others: tuple[Spot, ...] = ()  # where else its cause may lie
    wanted: str = ""  # a name that, read somewhere else, would remove it
    mutual: bool = False  # it shows at `others` just as much


def whole_line(facts: Facts) -> Spot:
    """All the columns of a line."""
    return Spot(facts, 0, len(facts.entry.text))
