"""Measure the hardware's costs, or check them. Needs $HP9830 and $HP9830_ROMS.

    python -m tests.runtime.timing.measure fit     writes hpbasic/runtime/timing/costs.toml
    python -m tests.runtime.timing.measure check   compares the estimate on the held-out programs

The time of a run is the sum of each kind of work times its cost. The stopwatch counts the work in
each drill, the reference machine gives its time, and least squares gives the costs.
"""

import argparse
import json
from collections import defaultdict
from pathlib import Path

import numpy as np
from scipy.optimize import nnls

from tests.runtime.timing.drills import drills
from tests.runtime.timing.held_out import held_out
from tests.runtime.timing.reference import reference_seconds, timed
from tests.support import REFERENCE, ROOT

COSTS = ROOT / "hpbasic" / "runtime" / "timing" / "costs.toml"
RECORDED = Path(__file__).with_name("reference_seconds.json")
MOST_KINDS = 256
HEADING = """\
# The milliseconds that the 9830's processor spends on each kind of work. The time of a run is the
# sum of these, each times the number of times that it occurs. They are fitted together, so work
# that always comes together may have its cost under either name. Work that is not here is free.
#
# `python -m tests.runtime.timing.measure fit` writes this file.
"""


class UnitVectors(defaultdict):
    """Stands in for the costs. Each kind of work costs a unit vector, so the sum counts it."""

    def __missing__(self, kind):
        self[kind] = np.eye(1, MOST_KINDS, len(self))[0]
        return self[kind]

    def get(self, kind, default=None):
        return self[kind]


def fit(count):
    vectors, rows = UnitVectors(), []
    for case in drills(count):
        if seconds := reference_seconds(case):
            rows.append(timed(case, vectors).seconds / seconds)  # Relative errors are minimised.
    work = np.array(rows)[:, : len(vectors)]
    scales = np.maximum(np.linalg.norm(work, axis=0), 1e-12)
    costs = nnls(work / scales, np.ones(len(work)), maxiter=10**5)[0] / scales
    print(f"{len(work)} drills, {len(vectors)} kinds of work")
    report(work @ costs - 1)
    groups = {"statements": [], "functions": [], "other": []}
    for kind, cost in sorted(zip(vectors, costs, strict=True), key=lambda each: each[0].lower()):
        is_word = kind.isalpha() and kind[0].isupper() and kind != "RUN"
        group = "other" if not is_word else "functions" if kind.isupper() else "statements"
        if cost >= 0.0005:
            groups[group].append(f"{json.dumps(kind)} = {float(f'{cost:.3g}')}\n")
    tables = "".join(f"\n[{name}]\n{''.join(lines)}" for name, lines in groups.items())
    COSTS.write_text(HEADING + tables)


def check():
    cases = held_out()
    recorded = {name: reference_seconds(case) for name, case in cases.items()}
    assert min(each or 0 for each in recorded.values()) > 5, recorded
    RECORDED.write_text(json.dumps(recorded, indent=0) + "\n")
    errors = {name: timed(case).seconds / recorded[name] - 1 for name, case in cases.items()}
    for name in sorted(errors, key=errors.get):
        print(f"{errors[name]:+7.1%} {recorded[name]:8.1f} s  {name}")
    report(np.array(list(errors.values())))


def report(errors):
    sizes = abs(errors)
    print(
        f"{sum(sizes <= 0.15)} of {len(errors)} within 15% and {sum(sizes <= 0.05)} within 5%;"
        f" the median error is {np.median(sizes):.1%};"
        f" the spread is {errors.min():+.1%} to {errors.max():+.1%}"
    )


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("action", choices=["fit", "check"])
    parser.add_argument("--drills", type=int, default=800, help="how many programs to fit to")
    options = parser.parse_args()
    if not REFERENCE:
        parser.error("set $HP9830 to the reference machine")
    fit(options.drills) if options.action == "fit" else check()


if __name__ == "__main__":
    main()
