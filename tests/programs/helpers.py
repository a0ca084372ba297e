"""Reading numbers back from a printout."""

import re

import numpy as np

NUMBER = r"-?\d+\.?\d*(?:E[-+]\d\d)?"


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
