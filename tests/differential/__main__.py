"""Compare hpbasic with the firmware on random programs. Needs $HP9830 and $HP9830_ROMS."""

import argparse
import sys

from tests.differential.comparison import compare
from tests.differential.programs import generate
from tests.support import REFERENCE


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.differential", description=__doc__)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--count", type=int, required=True, help="of programs to compare")
    parser.add_argument("--first", type=int, default=0, help="index of the first program")
    options = parser.parse_args()
    if not REFERENCE:
        parser.error("set $HP9830 to the reference machine")
    compared = unanswered = mismatches = statements = 0
    errors = set()
    while compared < options.count:
        index = options.first + compared + unanswered
        case = generate(options.seed, index)
        verdict = compare(case)
        if verdict is None:
            unanswered += 1
            continue
        compared += 1
        statements += verdict.statements
        errors |= verdict.errors
        if verdict.difference:
            mismatches += 1
            print(f"program {index}{', continued' * case.keep_going}: {verdict.difference}")
            print(case.program + case.input, flush=True)
    print(f"{compared} programs, {statements} statements executed, {mismatches} mismatches")
    print(f"{len(errors)} error numbers reached:", *sorted(errors))
    print(f"{unanswered} more programs were left out: on the reference they were endless")
    return bool(mismatches)


if __name__ == "__main__":
    sys.exit(main())
