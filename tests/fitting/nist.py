"""NIST's Statistical Reference Datasets, from ../shared/data.

`python -m tests.fitting.nist` fits them all and prints the figures of docs/fit.md.
"""

import math
import re
import statistics
import sys
import time
from typing import NamedTuple

from hpbasic.fitting.interface import fit
from tests.support import SHARED


class Dataset(NamedTuple):
    formula: str
    text: str
    values: list[float]
    errors: list[float]
    starts: list[dict[str, str]]


def names(kind):
    return sorted(path.stem for path in (SHARED / "data" / f"nist-{kind}").glob("*.dat"))


def dataset(name):
    (path,) = (SHARED / "data").glob(f"nist-*/{name}.dat")
    lines = path.read_text().splitlines()
    header, rows = "\n".join(lines[:60]), [line.split() for line in lines[60:] if line.strip()]
    xs = ["x"] if len(rows[0]) == 2 else [f"x{at}" for at in range(1, len(rows[0]))]
    text = "".join(",".join(row) + "\n" for row in [["y", *xs], *rows])
    figures = [line.split() for line in re.findall(r"(?m)^ *(?:B\d+|b\d+ =) +([-\d].*)", header)]
    values, errors = ([float(row[at]) for row in figures] for at in (-2, -1))
    if len(figures[0]) == 4:
        formula = re.search(r"(?ms)^ +((?:y|log\[y\]) += .*?)\+ +e *$", header)[1]
        starts = [{f"b{at}": row[start] for at, row in enumerate(figures, 1)} for start in (0, 1)]
        return Dataset(formula, text, values, errors, starts)
    if len(xs) > 1:
        formula = "y = b0" + "".join(f" + b{x[1:]}*{x}" for x in xs)
    else:
        formula = "y = b1*x" if name.startswith("NoInt") else f"y = poly(x, {len(values) - 1})"
    return Dataset(formula, text, values, errors, [{}])


def digits(found, certified, error=0.0, most=11):
    """NIST certifies 11 digits of the nonlinear sets."""
    miss = abs(found - certified) / max(abs(certified), error)
    return min(-math.log10(miss), most) if miss else most


def measured(name, start, **options):
    """The fit, the correct digits of its worst parameter, and the worst error of its claims."""
    data = dataset(name)
    result = fit(data.formula, data.text, start, **options)
    if result.error:
        return result, 0.0, 0.0
    rows = list(zip(result.parameters, data.values, data.errors, strict=True))
    worst = min(digits(each.value, value) for each, value, _ in rows)
    off = max(
        abs(min(each.correct_digits, 11) - digits(each.value, value, error))
        for each, value, error in rows
    )
    return result, worst, off


def main(chosen):
    scores = []
    for name in chosen or names("nonlinear") + names("linear"):
        starts = dataset(name).starts
        for number, start in enumerate([{}, *starts] if starts[0] else starts):
            began = time.process_time()
            result, worst, off = measured(name, start)
            scores += [worst] * bool(start)
            print(
                f"{name:10} start {number or '-'}: {worst:4.1f} digits, claim off by {off:.1f},",
                f"{result.as_dict().get('iterations')} iterations,",
                f"{time.process_time() - began:.1f} s",
                *filter(None, [result.error, *result.warnings]),
                flush=True,
            )
    if scores:
        solved = sum(score >= 4 for score in scores)
        print(f"{solved} of {len(scores)} solved; median {statistics.median(scores):.1f} digits")


if __name__ == "__main__":
    main(sys.argv[1:])
