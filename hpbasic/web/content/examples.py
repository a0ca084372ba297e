"""The programs that the page offers, each described by the command that runs it."""

from __future__ import annotations

import shlex
from pathlib import PurePosixPath
from typing import Any

from hpbasic.intake.programs.review import fixed_text
from hpbasic.intake.programs.sources import read_source
from hpbasic.intake.shipped import shipped

_REGRESSION = "programs/regression"
_EXAMPLES = [
    (
        "Program 1",
        "Fits a curve to 30 points, by the method of a 1978 report.",
        "programs/program1.bas < programs/data.txt",
    ),
    (
        "Program 2",
        "Fits a surface to 80 points, and loses many more digits.",
        "programs/program2.bas < programs/data2.txt",
    ),
    (
        "A plotted fit",
        "Draws points and their curve on the plotter.",
        f"{_REGRESSION}/plot.bas --merge {_REGRESSION}/examples/plot-conductivity.bas"
        f" < {_REGRESSION}/examples/plot-conductivity.txt",
    ),
    (
        "Ten tenths",
        "Do they make 1? Try it on several machines.",
        "programs/lessons/fractions.bas",
    ),
    (
        "Hilbert's matrix",
        "An inversion that costs nearly all twelve digits.",
        "programs/lessons/hilbert.bas",
    ),
    (
        "A logarithm by hand",
        "Asks you for a number, and finds its logarithm as the machine does.",
        "programs/lessons/logarithm.bas",
    ),
]

# Simulated: 900 exp(-t/75) + 40, with the noise of counting.
FIT = {
    "table": "time (s),counts,sigma\n0,889,30\n15,804,28\n30,603,25\n45,532,23\n60,459,21\n"
    "80,344,19\n100,274,17\n125,200,14\n150,169,13\n180,115,11\n220,101,10\n260,67,8\n300,54,7\n",
    "formula": "counts = a*exp(-time/life) + b",
    "guesses": "a=800, life=100",
    "sigma": "sigma",
}


def examples() -> list[dict[str, Any]]:
    """The first is what a first visit shows."""
    return [
        {"title": title, "summary": summary, "work": work_of(shlex.split(command))}
        for title, summary, command in _EXAMPLES
    ]


def work_of(words: list[str]) -> dict[str, str]:
    """The page's work for the arguments of a command such as `hpbasic run`.

    Raises ValueError if the page cannot do the same.
    """
    source, *rest = words
    given: dict[str, list[str]] = {}
    for option, value in zip(rest[::2], rest[1::2], strict=True):
        given.setdefault(option, []).append(value)
    program, merges = _text(source), [_text(path) for path in given.pop("--merge", [])]
    if merges:
        program = "".join(f"{row}\n" for row in fixed_text(read_source(program, merge=merges)))
    # The page's Compare always has the machines of the period, beside the chosen one.
    chosen = [name for name in given.pop("--arithmetic", []) if name != "period"]
    work = {
        "name": PurePosixPath(source).name,
        "program": program,
        "data": "".join(map(_text, given.pop("<", []))),
        "firstReplies": "\n".join(given.pop("--reply", [])),
        "lastReplies": "\n".join(given.pop("--last-reply", [])),
        "watch": ",".join(given.pop("--watch", [])),
        "columns": "".join(given.pop("--columns", [])),
        "arithmetic": [*chosen, "hp9830"][0],
    }
    if given:
        raise ValueError(f"the page has nothing like {', '.join(given)}")
    return work


def _text(path: str) -> str:
    file = shipped("programs") / PurePosixPath(path).relative_to("programs")
    return file.read_text(encoding="utf-8")
