"""How long the 9830 would have taken over an experiment, and which lines took that time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from hpbasic.lab.report.blocks import Column, Heading, Paragraph, Table, TextBlock
from hpbasic.lab.runs.batch import MACHINE
from hpbasic.lab.runs.experiment import Experiment
from hpbasic.lab.runs.transcript import was_cut_short
from hpbasic.numerics.registry import make_arithmetic
from hpbasic.runtime.timing.stopwatch import Stopwatch
from hpbasic.runtime.timing.wording import duration, hardware_time

_MOST_LINES = 5
_LEAST_SHARE = 0.02
_LONGEST_TEXT = 56  # of a line, so that the table fits 80 columns


class HardwareTime(NamedTuple):
    """`lines` has the seconds of each line, slowest first. RUN's own time is in none of them."""

    seconds: float
    lines: dict[int, float]

    def as_dict(self) -> dict[str, Any]:
        """As the JSON shows it."""
        lines = [{"line": line, "seconds": round(each, 3)} for line, each in self.lines.items()]
        return {"seconds": round(self.seconds, 3), "lines": lines}

    def blocks(self, listing: Mapping[int, str]) -> Iterator[TextBlock]:
        """The section of a report. `listing` has the text of each line."""
        yield Heading("The 9830's time")
        yield Paragraph(" ".join(hardware_time(self.seconds)))
        rows = []
        for line, seconds in [*self.lines.items()][:_MOST_LINES]:
            text = listing.get(line, str(line))
            if seconds >= _LEAST_SHARE * self.seconds:
                short = text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 3]}..."
                rows.append((duration(seconds), f"{seconds / self.seconds:.0%}", short))
        if rows:
            columns = Column("time", "number"), Column("share", "number"), Column("line", "name")
            yield Table(columns, rows)
        if (start := self.seconds - sum(self.lines.values())) >= self.seconds / 10:
            note = f"RUN itself takes {duration(start)} before the first line begins."
            yield Paragraph(note, "aside")


def time_of(experiment: Experiment) -> HardwareTime | None:
    """From one more run, with a stopwatch; None if that times out."""
    station, stopwatch = experiment.station(), Stopwatch()
    machine = experiment.job.run(
        make_arithmetic(MACHINE),
        station.devices,
        station.keyboard,
        attended=station.attended,
        stopwatch=stopwatch,
    )
    if was_cut_short(machine.error):
        return None
    slowest_first = sorted(stopwatch.seconds_by_line.items(), key=lambda pair: -pair[1])
    return HardwareTime(stopwatch.seconds, dict(slowest_first))
