"""Explain, Compare and Sweep, for the work on the page. Each answers the request of its name."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any, TypeAlias

from hpbasic.devices.media import Media
from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import ProgramError, UsageError
from hpbasic.intake.data.options import split_columns
from hpbasic.intake.programs.saved import read_script
from hpbasic.jobs import Job, RunOptions
from hpbasic.lab.interface import compare_job, explain_job, sweep_job
from hpbasic.lab.runs.experiment import Data, Typed, quiet_devices
from hpbasic.lab.sweep import BITS, MARKED
from hpbasic.numerics.registry import make_arithmetic
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.replay import Replay
from hpbasic.web.service.reports import report_as_dict
from hpbasic.web.service.work import (
    DATA,
    KEYS,
    Drives,
    Progress,
    Work,
    data_options,
    has_data,
    image_of,
    listing_of,
)

Replies: TypeAlias = list[str | Sequence[str]]  # Those typed in the calculator's last run.


def explain(work: Work, drives: Drives, replies: Replies, progress: Progress) -> dict[str, Any]:
    """Which printed digits are wrong on the chosen machine."""
    experiment = _experiment(work, drives, replies)
    watch = split_columns(work["watch"])  # This keeps A[1,2] in one piece.
    report = explain_job(*experiment, arithmetic=work["arithmetic"], watch=watch, progress=progress)
    return report_as_dict(report)


def compare(work: Work, drives: Drives, replies: Replies, progress: Progress) -> dict[str, Any]:
    """The chosen machine, those of the period, and today's."""
    experiment = _experiment(work, drives, replies)
    names = [work["arithmetic"], "period", "double"]
    return report_as_dict(compare_job(*experiment, arithmetics=names, progress=progress))


def sweep(
    work: Work, drives: Drives, replies: Replies, progress: Progress, bits: list[int] | None = None
) -> dict[str, Any]:
    """Correct digits against precision, with the chosen machine marked."""
    experiment = _experiment(work, drives, replies)
    names = [*MARKED, work["arithmetic"]]
    report = sweep_job(*experiment, arithmetics=names, bits=bits or BITS, progress=progress)
    return report_as_dict(report)


def _experiment(work: Work, drives: Drives, replies: Replies) -> tuple[Job, Data | Typed, str]:
    """The cassettes are copies, so what a run in the lab stores is not kept."""
    listing = listing_of(work["program"])
    if listing.faults:
        raise listing.faults[0]
    if not listing.program.lines:
        raise UsageError("there is no program yet", hint="type one in, or choose an example")
    media = Media.of({int(drive): image_of(cassette) for drive, cassette in drives.items()})
    options = RunOptions(data=data_options(work), keep_going=bool(work["keepGoing"]), media=media)
    job = Job(listing, options)
    if work["keys"]:  # The program may call a function that is defined on a key.
        machine = Machine(make_arithmetic(work["arithmetic"]), quiet_devices())
        listing.install(machine)
        machine.memory.replace(keys=read_script(work["keys"], KEYS).keys)
        job = Job.from_machine(machine, options)
    if has_data(work):
        return job, Data(partial(str, work["data"]), DATA, options), work["name"]
    return job, Typed(Replay(replies, then=_Nobody())), work["name"]


class _Nobody:
    """The lab cannot ask the person, since it has no entry line."""

    def reply(self, request: InputRequest) -> str:
        raise ProgramError(
            f"INPUT in line {request.line} wants {request.wanted[0]}, and the lab has no reply; "
            "put the replies in the box for data, or press RUN and type them once"
        )
