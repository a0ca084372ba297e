"""What explain, compare and sweep share on the command line: setting up the first run.

That run shows its display, prompts and warnings as `run` does. The others are silent, and a meter
shows their progress.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from hpbasic.cli.options import add_running, attached, load, run_options
from hpbasic.cli.progress import Meter
from hpbasic.cli.reply_sources import StandardKeyboard, standard_input
from hpbasic.cli.reports import add_report, check_outputs, deliver, title_of
from hpbasic.cli.streams import FAULT, LineDisplay, report, stream_devices, tell
from hpbasic.devices.pictures import check_picture
from hpbasic.devices.rack import Devices
from hpbasic.devices.reply_source import InputRequest, Keyboard
from hpbasic.errors import HpBasicError
from hpbasic.jobs import Job
from hpbasic.lab.report.report import Report
from hpbasic.lab.runs.batch import Progress
from hpbasic.lab.runs.experiment import Data, Experiment, Station, Typed, Warnings

Make = Callable[[Experiment, Station, Progress], Report]


def add_series(parser: ArgumentParser) -> None:
    """Add the options that compare and sweep share."""
    add_report(parser)
    add = parser.add_argument
    add("--plot", type=Path, metavar="FILE", help="also draw the chart, as .svg or .png")
    add_running(parser, with_input=True)
    add(
        "--tape",
        action="append",
        default=[],
        metavar="[N=]IMAGE",
        help="give each run a copy of this cassette, or with 5=IMAGE in a drive on select code 5",
    )


def run_experiment(options: Namespace, make: Make, *, is_series: bool) -> int:
    """Make and show a report, and return the exit status.

    In a series, every run gets copies of the media, and --plot is the report's chart. Otherwise
    the first run has the real media and the plotter, as in `run`.
    """
    keyboard = StandardKeyboard(options)
    check_outputs(options)
    if options.plot and is_series:
        check_picture(options.plot)
    listing = load(options)
    if listing.faults:
        return FAULT
    job, warnings = Job(listing, run_options(options)), Warnings(listing)
    with Meter("runs" if is_series else "lines") as meter:

        def warn(message: str) -> None:
            meter.clear()
            warnings.add(message)
            tell(f"warning: {message}")

        def passed(error: HpBasicError) -> None:
            meter.clear()
            warnings.add(error)
            report(error)

        person = _Prompter(keyboard, meter)
        replies = _replies(options, keyboard, person, warn, is_series=is_series)
        experiment = Experiment(job, replies, title_of(options), options.source.name)
        devices = stream_devices()
        devices.display = _Display(meter)
        first = replies if isinstance(replies, Typed) else person
        station = Station(devices, first, keyboard.attended, passed)
        if is_series:
            experiment.with_media(devices)
            made = make(experiment, station, meter.show)
        else:
            with _real_devices(options, job, devices, warn):
                made = make(experiment, station, meter.show)
                meter.clear()
        if not made.error:
            keyboard.data.finish()
    made.warnings = list(warnings)
    if options.plot and is_series:
        made.save(options.plot)
    return deliver(made, options)


def _replies(
    options: Namespace,
    keyboard: StandardKeyboard,
    person: Keyboard,
    warn: Callable[[str], None],
    *,
    is_series: bool,
) -> Data | Typed:
    """A series reads all its data, since one run may want more than another."""
    if keyboard.attended:
        return Typed(person)
    origin = options.input.name if options.input else _name_of_standard_input()
    if is_series or options.input:
        data = Data(keyboard.whole_text, keyboard.name, run_options(options))
        data.origin, keyboard.data = origin, data.keyboard(warn)
        return data
    keyboard.data = run_options(options).replies_from(standard_input, keyboard.name, warn)
    return Typed(person, origin, attended=False)


def _name_of_standard_input() -> str:
    """The name of the file behind `<`, where the system tells it."""
    target = Path("/dev/stdin").resolve()
    is_named = target.is_file() and not target.is_relative_to("/dev")
    return target.name if is_named else "standard input"


@contextmanager
def _real_devices(
    options: Namespace, job: Job, devices: Devices, warn: Callable[[str], None]
) -> Iterator[None]:
    """As `attached`, but what mounting has to say also reaches the report."""
    with attached(Namespace(**vars(options) | {"tape": [], "disc": None}), devices):
        job.options.media.mount(devices, warn)
        yield


class _Display(LineDisplay):
    def __init__(self, meter: Meter) -> None:
        super().__init__()
        self._meter = meter

    def finish(self, text: str) -> None:
        self._meter.clear()
        super().finish(text)


class _Prompter:
    """Erases the meter before a prompt."""

    def __init__(self, keyboard: Keyboard, meter: Meter) -> None:
        self._keyboard, self._meter = keyboard, meter

    def reply(self, request: InputRequest) -> str | Sequence[str]:
        self._meter.clear()
        return self._keyboard.reply(request)
