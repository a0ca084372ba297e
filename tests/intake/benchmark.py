"""How often repair undoes scanning faults: python -m tests.intake.benchmark [SEED]"""

import random
import sys
from collections import Counter

from tests.intake.working import generated, printout, recorded, shipped

# What a scanner makes of each character. This table is the benchmark's own, not repair's.
CONFUSIONS = {
    "O": "0C",
    "0": "O",
    "1": "lI",
    "I": "1l",
    "S": "5",
    "5": "S",
    "B": "8E",
    "8": "B",
    "E": "B",
    "C": "O",
    "Z": "2",
    "2": "Z",
    "]": "J",
    "J": "]",
    ".": ",",
    ",": ".",
}
LOST = '$")]'
GENERATED = 200
ROUNDS = 2  # times that each program is damaged


def damage(text, chance):
    """The text with one fault at a random place outside quotes and remarks."""
    rows = text.split("\n")
    places = [
        (row, column)
        for row, line in enumerate(rows)
        for column, mark in enumerate(line.partition("REM")[0])
        if mark == '"' or (line.count('"', 0, column) % 2 == 0 and mark in {*CONFUSIONS, *LOST})
    ]
    row, column = chance.choice(places)
    line = rows[row]
    choices = [*CONFUSIONS.get(line[column], ""), *[""] * (line[column] in LOST)]
    rows[row] = line[:column] + chance.choice(choices) + line[column + 1 :]
    return "\n".join(rows)


def outcomes(samples, faults, seed, repair=True):
    """For each program that its faults stop: what repair made of it, and the damaged program."""
    chance = random.Random(seed)
    for sample in samples:
        damaged = sample
        for _ in range(faults):
            damaged = damaged._replace(text=damage(damaged.text, chance))
        if printout(damaged, strict=True) is None:
            repaired = printout(damaged, repair=repair)
            if repaired is None:
                yield "stopped", sample, damaged
            else:
                same = repaired == printout(sample, strict=True)
                yield "restored" if same else "different", sample, damaged


def working_programs(seed):
    samples = [*recorded(), *shipped(), *generated(GENERATED, seed)]
    return [sample for sample in samples if printout(sample, strict=True) is not None]


def main(seed=1):
    samples = working_programs(seed)
    changed = sum(printout(one, repair=True) != printout(one, strict=True) for one in samples)
    print(f"{len(samples)} programs; undamaged, {changed} print differently with --repair")
    print("| faults | fail under `--strict` | restored | stopped | different printout |")
    for faults, repair in ((1, True), (2, True), (3, True), (1, False)):
        found = outcomes(samples * ROUNDS, faults, seed, repair)
        counts = Counter(outcome for outcome, *_ in found)
        kinds = ("restored", "stopped", "different")
        shares = " | ".join(f"{counts[kind] / counts.total():.1%}" for kind in kinds)
        print(f"| {faults}{'' if repair else ', with no option'} | {counts.total()} | {shares} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
