"""Random tables in many dialects are read exactly, or else refused.

For a longer search, run `python -m tests.intake.data.test_dialects COUNT`.
"""

import csv
import io
import random
import sys
from collections import Counter
from decimal import Decimal

import pytest

from hpbasic.errors import HpBasicError
from hpbasic.intake.data.table import read_table
from tests.intake.data.asking import answer

NOTES = ["ok", "ok; redo", "a, b", "see 3", "1;2", "x|y", '5" pipe', "25 C, 3 bar", "", "naïve"]
TITLES = ["Results", "Run 3 at 25 C", "NaCl, pure; dry", "# made on 2024-03-02", "Day,7"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


def random_column(chance, height):
    places, size = chance.choice([0, 0, 1, 2, 3, 3, 5]), chance.choice([1, 2, 3, 4, 7])
    least = chance.choice([0, 0, -1]) * 10 ** (size + places)
    return [
        Decimal(chance.randint(least, 10 ** (size + places))).scaleb(-places) for _ in range(height)
    ]


def spelled(value, point, grouping):
    text = f"{value:,f}" if grouping else f"{value:f}"
    return text.translate({ord("."): point, ord(","): grouping})


def joined(chance, rows, separator):
    if separator == "|":
        texts = ["|".join(["", *(cell.replace("|", "\\|") for cell in row), ""]) for row in rows]
        return [texts[0], "|---" * len(rows[0]) + "|", *texts[1:]]
    if separator == " " and chance.random() < 0.5:
        widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=False)]
        return ["".join(map(str.rjust, row, widths)) for row in rows]
    text = io.StringIO()
    quoting = chance.choice([csv.QUOTE_MINIMAL] * 3 + [csv.QUOTE_ALL])
    padding = [""] * chance.choice([0, 0, 2]) * (separator != " ")
    csv.writer(text, delimiter=separator, quoting=quoting).writerows(r + padding for r in rows)
    return text.getvalue().splitlines()


def random_table(chance):
    """The bytes of a file, the names of its columns of numbers, and its rows of values."""
    height, names = chance.randint(2, 7), ["x", "y", "z"][: chance.choice([1, 2, 2, 2, 3])]
    values = list(zip(*(random_column(chance, height) for _ in names), strict=True))
    separator, point = chance.choice(",,;;\t\t |"), chance.choice("..,")
    grouping = chance.choice(["", "", "", ",."[point == ","], "'", "\u00a0"])
    rows = [names, *([spelled(value, point, grouping) for value in row] for row in values)]
    if is_impossible_to_know(rows[1:], separator, point, grouping):
        return random_table(chance)
    first = chance.choice(["", "", "labels", "totals", "index", "row names"])
    if first == "totals":
        totals = [sum(column) for column in zip(*values, strict=True)]
        rows.append([spelled(total, point, grouping) for total in totals])
    labels = {
        "labels": ["name", *(chance.choice(["NaCl", "B2", ""]) for _ in values)],
        "totals": ["name", *(f"s{n}" for n in range(height)), chance.choice(["Total", "SUM:"])],
        "index": ["", *map(str, range(height))],
        "row names": [None, *(f"r{n}" for n in range(height))],
    }.get(first)
    if labels:
        rows = [[label, *row] for label, row in zip(labels, rows, strict=True)]
    if chance.random() < 0.3:
        rows = [[*row, chance.choice(NOTES) if n else "note"] for n, row in enumerate(rows)]
    if first == "row names":
        rows[0] = ["", *rows[0][1:]] if separator in " |" else rows[0][1:]
    lines = joined(chance, rows, separator)
    if chance.random() < 0.3:
        lines[:0] = [chance.choice(TITLES), *[""] * chance.randint(0, 1)]
    text = chance.choice(["\n", "\r\n", "\r"]).join([*lines, *[""] * chance.randint(0, 2)])
    return text.encode(chance.choice(ENCODINGS)), names, values


def is_impossible_to_know(rows, separator, point, grouping):
    """Whether the very same cells are also an ordinary table of other numbers.

    That is so if every mark has three digits after it, and is not the customary decimal mark.
    """
    customary = "," if separator == ";" else "."
    marked = [cell for row in rows for cell in row if "." in cell or "," in cell]
    return (
        grouping == customary
        and all(cell.count(grouping) == 1 and point not in cell for cell in marked)
        and bool(marked)
    )


def by_name(data, names, values):
    [count], _ = answer(data, "N", replies="{rows}", columns=names)
    inputs = f" {','.join(names).upper()}" * int(count)
    return answer(data, f"N{inputs}", replies="{rows}", columns=names)[0][1:]


def by_order(data, names, values):
    return answer(data, f" {','.join(names).upper()}" * len(values))[0]


def as_a_whole(data, names, values):
    table = read_table(data)
    found = [column.name for column in table.columns]
    if not set(names) <= set(found):
        raise HpBasicError(f"the columns are {found}")
    cells = [table.number(row, found.index(name)) for row in table.rows for name in names]
    return [cell if cell is None else float(cell) for cell in cells]


def outcomes(seed):
    data, names, values = random_table(random.Random(seed))
    for read in (by_name, by_order, as_a_whole):
        try:
            found = read(data, names, values)
        except HpBasicError as error:
            yield read.__name__, "refused", data, error
        else:
            right = found == [float(value) for row in values for value in row]
            yield read.__name__, "read" if right else "misread", data, found


@pytest.mark.untraced
def test_random_tables_are_read_exactly_or_refused():
    results = [outcome for seed in range(400) for outcome in outcomes(seed)]
    assert [outcome for outcome in results if outcome[1] == "misread"] == []
    counts = Counter(outcome[:2] for outcome in results)
    assert min(counts["by_name", "read"], counts["as_a_whole", "read"]) > 340  # Most are plain.


if __name__ == "__main__":
    tally = Counter()
    for seed in range(int(sys.argv[1])):
        for way, verdict, data, found in outcomes(seed):
            tally[way, verdict] += 1
            if verdict == "misread":
                print(seed, way, data, found)
    print(*sorted(tally.items()), sep="\n")
