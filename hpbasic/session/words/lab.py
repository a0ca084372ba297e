"""The words that take the program in memory to the lab: EXPLAIN, COMPARE and SWEEP."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import HpBasicError, ProgramError
from hpbasic.jobs import Job, RunOptions
from hpbasic.runtime.replay import Replay
from hpbasic.session.events import Failed, Progressed, ReportMade
from hpbasic.session.reply_supply import ReplySupply, is_table
from hpbasic.session.words.word import Word, split_path
from hpbasic.session.workspace import Workspace

if TYPE_CHECKING:
    from hpbasic.lab.report.report import Report
    from hpbasic.session.typed_options import TypedOptions

# A report's file is named in quotes, or else is known by its ending.
_REPORT_FILE = re.compile(r"""(?i)["']|\S+\.(html?|svg|png|json|txt)(\s|$)""")


class _Person:
    """A keyboard that gives the last run's replies again, and then asks the person."""

    def __init__(self, space: Workspace) -> None:
        self._space = space
        self._pasted = ReplySupply(space.warn, strict=False)
        self._replay = Replay(space.replies.last, then=_Asker(space, self._pasted))

    def reply(self, request: InputRequest) -> str | Sequence[str]:
        if self._replay.replies and not self._replay.given:
            self._space.confirm("INPUT gets the replies of the last run again")
        return self._replay.reply(request)

    def passed(self, error: HpBasicError) -> None:
        """A faulty reply of the last run has been reported once already."""
        if self._pasted.reads_table:
            raise error  # Asking again would shift all the pasted rows that follow.
        if self._replay.is_fresh:
            self._space.tell(Failed(error))

    def finish(self, error: HpBasicError | None) -> None:
        """Warn of pasted rows that are left over, and keep the replies for the next run."""
        if not error:
            self._pasted.finish()
        self._space.replies.remember(self._replay.replies)


class _Asker:
    """A keyboard that asks the person, who may paste the rows for many replies at once."""

    def __init__(self, space: Workspace, pasted: ReplySupply) -> None:
        self._ask = space.ask
        self._pasted = pasted

    def reply(self, request: InputRequest) -> str | Sequence[str]:
        while (reply := self._pasted.next(request)) is None:
            if self._ask is None:
                detail = f"INPUT in line {request.line} wants {request.wanted[0]}"
                raise ProgramError(detail, hint="RUN the program first, or use REPLIES")
            typed = self._ask(request)
            if not isinstance(typed, str) or not is_table(typed, request):
                return typed
            self._pasted.paste(typed)
        return reply


def _explain(space: Workspace, argument: str) -> None:
    from hpbasic.lab.interface import explain_job, memory_job

    path, rest = _report_file(space, argument)
    is_expression = bool(rest) and not re.match(r"--[a-z]{2}", rest)
    parser = _parser("EXPLAIN", 'EXPLAIN 1-COS(X), or EXPLAIN "page.html" --watch S')
    parser.add_argument("--watch", action="append", default=[])
    watch = [] if is_expression else parser.parse_line(rest).watch
    job = memory_job(space.machine, rest if is_expression else None)
    make = partial(explain_job, arithmetic=space.machine.arithmetic.name, watch=watch)
    _report(space, make, job, path, "lines")


def _compare(space: Workspace, argument: str) -> None:
    from hpbasic.lab.interface import compare_job, memory_job

    path, rest = _report_file(space, argument)
    parser = _parser("COMPARE", 'COMPARE hp9830 double, or COMPARE "page.html" period')
    parser.add_argument("names", nargs="*")
    parser.add_argument("--arithmetic", action="append", default=[])
    given = parser.parse_line(rest.replace(",", " "))
    chosen = _given(arithmetics=given.names + given.arithmetic)
    _report(space, partial(compare_job, **chosen), memory_job(space.machine), path)


def _sweep(space: Workspace, argument: str) -> None:
    from hpbasic.lab.interface import memory_job, sweep_job
    from hpbasic.lab.sweep import widths

    path, rest = _report_file(space, argument)
    parser = _parser("SWEEP", 'SWEEP --bits 24:64, or SWEEP "page.html" --line 80 --digits 6')
    parser.add_argument("--bits", type=widths)
    parser.add_argument("--line", type=int, action="append")
    parser.add_argument("--digits", type=float)
    parser.add_argument("--arithmetic", action="append", dest="arithmetics")
    chosen = _given(**vars(parser.parse_line(rest)))
    _report(space, partial(sweep_job, **chosen), memory_job(space.machine), path)


def _report_file(space: Workspace, argument: str) -> tuple[Path | None, str]:
    return split_path(space, argument) if _REPORT_FILE.match(argument) else (None, argument)


def _parser(name: str, examples: str) -> TypedOptions:
    from hpbasic.session.typed_options import TypedOptions

    return TypedOptions(name, f"write, for example, {examples}")


def _given(**options: Any) -> dict[str, Any]:
    """The lab has defaults of its own for the options that were left out."""
    return {name: value for name, value in options.items() if value not in (None, [])}


def _report(
    space: Workspace, make: Callable[..., Report], job: Job, path: Path | None, unit: str = "runs"
) -> None:
    from hpbasic.lab.runs.experiment import Data, Typed

    make = partial(
        make, job, progress=lambda done, total: space.tell(Progressed(done, total, unit))
    )
    named = _given(title=space.program_file and space.program_file.path.name)
    if standing := space.replies.standing:
        options = RunOptions(strict=space.machine.memory.strict, data=standing.options)
        report = make(Data(standing.read, standing.name, options), **named)
        for warning in report.warnings:
            space.warn(warning)
    else:
        person = _Person(space)
        report = make(Typed(person), passed=person.passed, **named)
        person.finish(report.error)
    space.tell(ReportMade(report))
    if path:
        space.store.write(path, report.content(path))
        space.confirm(f"the report is in {path}")


WORDS = (
    Word(
        "EXPLAIN",
        '["file"] [expression|--watch X]',
        "runs the program again, or works out an expression, and marks each wrong digit",
        _explain,
    ),
    Word(
        "COMPARE",
        '["file"] [name,...]',
        "runs the program in several arithmetics, and shows the numbers that differ",
        _compare,
    ),
    Word(
        "SWEEP",
        '["file"] [options]',
        "finds how many bits the program needs; it takes --bits, --line and --digits",
        _sweep,
    ),
)
