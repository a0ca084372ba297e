"""Times `hpbasic fit` as a whole process, against a script that calls scipy's curve_fit.

`python -m tests.fitting.benchmark` prints the figures of docs/fit.md. With `--large` it also fits
50,000 rows with 20 parameters. Times are CPU seconds, and the best of several rounds counts.
"""

import json
import math
import sys
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from tests.benchmarks.timing import Command, run_once

FORMULA, START = "y = a*exp(-x/b) + c", "a=8,b=2,c=1"
PEER = """
import json, sys
import numpy as np
from scipy.optimize import curve_fit
x, y = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1).T
values, _ = curve_fit(lambda x, a, b, c: a * np.exp(-x / b) + c, x, y, [8, 2, 1])
print(json.dumps({"parameters": [{"value": value} for value in values]}))
"""


def timed(*arguments):
    """The CPU time of a Python process, and the values that it printed."""
    printed = []
    timing = run_once(Command([sys.executable, *arguments], lambda text: [printed.append(text)]))
    values = [each["value"] for each in json.loads(printed[0])["parameters"]]
    return timing.processor_seconds, values


def fitted(*arguments):
    return timed("-m", "hpbasic", "fit", *arguments, "--json")


def decay(folder, rows):
    random, path = Random(rows), Path(folder, f"decay{rows}.csv")
    xs = (12 * at / rows for at in range(rows))
    lines = (f"{x:.6f},{10 * math.exp(-x / 3) + 2 + random.gauss(0, 0.1):.4f}\n" for x in xs)
    path.write_text("x,y\n" + "".join(lines))
    return path


def against_scipy(folder, rounds):
    """The best times of scipy, of hpbasic from the same start, and of hpbasic from none."""
    path, times = decay(folder, 100), []
    for _ in range(rounds):
        runs = [
            timed("-c", PEER, path),
            fitted(FORMULA, path, "--start", START),
            fitted(FORMULA, path),
        ]
        for _, values in runs:
            assert all(
                math.isclose(*pair, rel_tol=1e-6) for pair in zip(values, runs[0][1], strict=True)
            )
        times.append([seconds for seconds, _ in runs])
    return list(map(min, zip(*times, strict=True)))


def many_parameters(folder, rows):
    random, path = Random(0), Path(folder, "wide.csv")
    with path.open("w") as file:
        for _ in range(rows):
            xs = [round(random.gauss(0, 1), 4) for _ in range(19)]
            y = sum(at * x for at, x in enumerate(xs, 1)) + random.gauss(0, 1)
            print(*xs, f"{y:.4f}", sep=",", file=file)
    seconds, values = fitted("y = b0" + "".join(f" + b{at}*x{at}" for at in range(1, 20)), path)
    assert all(abs(value - at) < 6 / rows**0.5 for at, value in enumerate(values))
    return seconds


def main():
    with TemporaryDirectory() as folder:
        peer, started, searched = against_scipy(folder, 7)
        print(f"100 rows, scipy: {peer:.2f} s")
        print(f"100 rows, the same start: {started:.2f} s, {started / peer:.2f} of scipy's time")
        print(f"100 rows, no start: {searched:.2f} s, {searched / peer:.2f} of scipy's time")
        for rows in (12_500, 25_000, 50_000):
            seconds, _ = fitted(FORMULA, decay(folder, rows), "--start", START)
            print(f"{rows} rows: {seconds:.1f} s, {1e6 * seconds / rows:.0f} microseconds a row")
        if "--large" in sys.argv:
            print(f"50000 rows, 20 linear parameters: {many_parameters(folder, 50_000):.0f} s")


if __name__ == "__main__":
    main()
