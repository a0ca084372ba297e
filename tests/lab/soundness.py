"""Checks the lab's true values on random programs, against an independent evaluation.

python -m tests.lab.soundness 10000
"""

import sys
from collections import Counter

import hpbasic
from hpbasic.jobs import Job, RunOptions
from hpbasic.lab.runs.experiment import Data, Experiment
from hpbasic.lab.runs.reference import run_reference
from tests.lab.random_programs import Evaluator, OutOfReach, basic, random_program

ARITHMETICS = ("hp9830", "hp9830", "double", "decimal:9", "binary:64", "cray1")
LONGEST_LINE = 80


def check(seeds):
    """Counts of each command's bases, and a description of each value that is wrong."""
    counts, faults, evaluator = Counter(), [], Evaluator()
    for seed in seeds:
        statements = random_program(seed)
        source = basic(statements)
        try:
            truths = evaluator.printed(statements)
        except OutOfReach:
            truths = None
        if truths is None or max(map(len, source.splitlines())) > LONGEST_LINE:
            counts["programs left out"] += 1
            continue
        counts["programs"] += 1
        for command, at, basis, value in claims(source, ARITHMETICS[seed % len(ARITHMETICS)]):
            counts[f"{command}: {basis}"] += 1
            truth = truths[at] if at < len(truths) else None
            if basis in ("proved", "agreed") and not is_right(evaluator.mp, value, basis, truth):
                shown = truth if truth is None else evaluator.mp.nstr(truth, 20)
                faults.append(f"seed {seed}, {command}: {value} is {basis}, not {shown}\n{source}")
    return counts, faults


def claims(source, arithmetic):
    report = hpbasic.explain(source, arithmetic=arithmetic, strict=True, keep_going=True)
    for at, number in enumerate(report.printed):
        basis = number.basis if number.on_true_path else "off the true path"
        yield "explain", at, "unknown" if number.basis == "unknown" else basis, number.exact
    options = RunOptions(strict=True, keep_going=True)
    experiment = Experiment(Job(options.read(source), options), Data(str, "", options), "")
    for at, number in enumerate(run_reference(experiment, 50, 0, 10**6).trial.numbers.values()):
        yield "compare", at, number.basis, number.value


def is_right(mp, value, basis, truth):
    """To all 50 digits. An agreed 0 may stand for anything far below the 9830's range."""
    if value is None or truth is None:
        return truth is value
    if not value and basis == "agreed":
        return abs(truth) < mp.mpf("1e-150")
    return abs(mp.mpf(str(value)) - truth) <= abs(truth) * mp.mpf("1e-49")


def main(count):
    counts, seed = Counter(), 0
    while counts["programs"] < count:
        found, faults = check(range(seed, seed := seed + min(count - counts["programs"], 250)))
        counts.update(found | Counter(wrong=len(faults)))
        print(*faults, sep="", end="", flush=True)
    for name, total in sorted(({"wrong": 0} | counts).items()):
        print(f"{total:7} {name}")
    return bool(counts["wrong"])


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1])))
