"""Running the regression programs, and reading numbers back from their printouts."""

import re
from pathlib import Path

import numpy as np

import hpbasic
from tests.support import PROGRAMS, paper

REGRESSION = PROGRAMS / "regression"
EXAMPLES = REGRESSION / "examples"
NUMBER = r"-?\d+\.?\d*(?:E[-+]\d\d)?"


def replies(*lines):
    """A title, then each line of numbers as one reply."""
    return "TITLE\n" + "".join(",".join(f"{n:.12G}" for n in line) + "\n" for line in lines)


def fit(program, *lines, model=None, arithmetic="hp9830"):
    """What a regression program prints for these replies. The model is a listing or its path."""
    result = hpbasic.run(
        REGRESSION / f"{program}.bas",
        input=replies(*lines),
        merge=[model] if model else [],
        arithmetic=arithmetic,
        strict=True,
    )
    assert result.error is None, result.error.report()
    return result.printer


def recorded(name):
    """What the firmware printed for an example; test_manual.py holds hpbasic to it."""
    return "\n".join(paper((Path(__file__).parent / "printouts" / f"{name}.out").read_text()))


def example_rows(name, count):
    """The last rows of an example's input."""
    return np.loadtxt((EXAMPLES / f"{name}.txt").read_text().splitlines()[-count:], delimiter=",")


def after(printed, label):
    """The number that first follows this label."""
    return float(re.search(rf"(?<!\S){re.escape(label)} +({NUMBER})", printed)[1])


def table(printed, heading):
    """The rows of numbers under the first line that holds this heading."""
    rows = []
    for line in printed[printed.index(heading) :].splitlines()[1:]:
        if not re.match(rf" *{NUMBER}", line):
            break
        rows.append([float(number) for number in re.findall(NUMBER, line)])
    return np.array(rows)


def coefficients(printed):
    """A linear fit's table of coefficients, without their numbering."""
    return table(printed, "     COEFFICIENT")[:, 1:]


def correct_digits(found, certified, most=15):
    """The correct digits of the worst value."""
    error = np.max(np.abs(np.asarray(found) / certified - 1))
    return float(np.clip(-np.log10(max(error, 10.0**-most)), 0, most)) + 0.0
