"""Times hpbasic and its peers side by side: python -m tests.benchmarks

Peers are found on PATH (bwbasic, pcbasic, yabasi) and through $HP9830. A time counts only if
the output is right.
"""

import argparse
import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from tests.benchmarks.timing import (
    Command,
    best_of,
    contains,
    instructions,
    same_numbers,
    same_paper,
)

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(__file__).with_name("programs")
LISTINGS = ROOT.parent / "shared" / "listings"
HPBASIC = [Path(sys.executable).with_name("hpbasic"), "run"]
RELEASE = "3d5d92a"  # The commit of release 0.1.0.
PEERS = {
    "bwbasic": [],
    "pcbasic": ["--interface=none", "--quit", "--output={output}"],
    "yabasi": [],
}
# How many times each program prints its .out file.
REPEATS = {"loop": 1, "functions": 1, "matrix": 1, "sieve": 1, "strings": 1, "printing": 200}

# An inverse and a product are 2 n**3 multiplications. The check is that A times INV(A) is I.
LARGE_MATRIX = """\
10 DIM A[{n},{n}],B[{n},{n}],C[{n},{n}]
20 FOR I=1 TO {n}
30 FOR J=1 TO {n}
40 A[I,J]=1/(1+ABS(I-J))+I/(7*J+3)
50 NEXT J
60 NEXT I
70 FOR K=1 TO {times}
80 MAT B=INV(A)
90 MAT C=A*B
100 NEXT K
110 PRINT ABS(C[{n},{n}]-1)+ABS(C[1,{n}])<1E-6
120 END
"""


def expected(name, repeats=1):
    return (PROGRAMS / f"{name}.out").read_text() * REPEATS[name] * repeats


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def heading(*cells):
    print()
    row(*cells)
    print("|" + "---|" * len(cells))


def exit_if_wrong(measurements):
    if wrong := [name for name, measurement in measurements.items() if measurement is None]:
        sys.exit(f"wrong output from: {', '.join(wrong)}")


def checked(commands, rounds):
    timings = best_of(commands, rounds)
    exit_if_wrong(timings)
    return timings


def against_peers(options, scratch):
    peers = [peer for peer in PEERS if shutil.which(peer) and peer not in options.without]
    reference = os.environ.get("HP9830")
    others = ["reference"] * bool(reference) + peers
    heading("program", "hpbasic", *others)
    for name in REPEATS:
        source, translation = PROGRAMS / f"{name}.bas", PROGRAMS / "microsoft" / f"{name}.bas"
        exact = same_paper(expected(name))
        commands = {"hpbasic": Command([*HPBASIC, source], exact)}
        if reference:
            commands["reference"] = Command([reference, "--budget", "1e11", source], exact)
        for peer in peers if translation.exists() else []:
            arguments = [peer, translation, *PEERS[peer]]
            commands[peer] = Command(arguments, same_numbers(expected(name)))
        timings = best_of(commands, options.rounds)
        ours = timings["hpbasic"] or sys.exit(f"hpbasic's output for {name}.bas is wrong")
        ratios = (
            f"{timing.seconds / ours.seconds:.1f}×" if timing else "cannot run it"
            for timing in map(timings.get, others)
        )
        row(f"`{name}.bas`", f"{ours.seconds:.2f} s", *ratios)


def against_release(options, scratch):
    """Processor time and instructions, with each version's start-up subtracted from programs."""
    archive = subprocess.check_output(["git", "archive", RELEASE, "hpbasic"], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(scratch / "release", filter="data")
    empty = written(scratch, "empty.bas", "10 END\n", "")
    works = {
        "start-up": empty,
        "start-up with data": Command(
            [*HPBASIC, ROOT / "programs" / "program1.bas"],
            contains("1.27722775659E+02"),
            ROOT / "programs" / "data.txt",
        ),
    }
    for name in REPEATS:
        source = PROGRAMS / f"{name}.bas"
        works[f"`{name}.bas`"] = Command([*HPBASIC, source], same_paper(expected(name)))
    versions = {"then": scratch / "release", "now": ROOT}
    commands = {
        f"{work} {version}": command._replace(package=package)
        for work, command in works.items()
        for version, package in versions.items()
    }
    timings = checked(commands, 2 * options.rounds)
    seconds = {name: timing.processor_seconds for name, timing in timings.items()}
    counts = {}
    if shutil.which("valgrind"):
        counts = {name: instructions(command) for name, command in commands.items()}
        exit_if_wrong(counts)

    def net(costs, work):
        return [
            costs[f"{work} {version}"] - costs[f"start-up {version}"] * work.endswith("`")
            for version in versions
        ]

    heading("work", "release 0.1.0", "now", "times as fast", "by instructions")
    for work in works:
        then, now = net(seconds, work)
        counted = "needs valgrind"
        if counts:
            count_then, count_now = net(counts, work)
            counted = f"{count_then / count_now:.2f}×"
        row(work, f"{then * 1000:.0f} ms", f"{now * 1000:.0f} ms", f"{then / now:.2f}×", counted)


def start_up(options, scratch):
    imports = [sys.executable, "-c", "import mpmath, ply.lex, ply.yacc"]
    commands = {
        "the imports": Command(imports, same_paper("")),
        "`programs/program1.bas`": Command(
            [*HPBASIC, ROOT / "programs" / "program1.bas"],
            contains("1.27722775659E+02"),
            ROOT / "programs" / "data.txt",
        ),
    }
    if LISTINGS.is_dir():
        printout, data = (LISTINGS / "program1.out").read_text(), LISTINGS / "program1.in"
        commands["the 1978 Program 1"] = Command(
            [*HPBASIC, LISTINGS / "program1.bas"], same_paper(printout), data
        )
        commands["the same from the scanned report"] = Command(
            [*HPBASIC, LISTINGS / "report.txt", "--listing", "1"],
            same_paper(printout.replace("X^1.5", "X^1.")),
            data,
        )
    timings = checked(commands, 4 * options.rounds)
    heading("work", "time", "against the imports", "memory")
    for name, (seconds, megabytes, _) in timings.items():
        ratio = seconds / timings["the imports"].seconds
        row(name, f"{seconds * 1000:.0f} ms", f"{ratio:.2f}×", f"{megabytes:.0f} MB")


def written(scratch, name, program, printout):
    (scratch / name).write_text(program)
    return Command([*HPBASIC, scratch / name], same_paper(printout))


def large_matrices(options, scratch):
    sizes = {30: 200, 256: 1}
    commands = {
        n: written(scratch, f"{n}.bas", LARGE_MATRIX.format(n=n, times=times), " 1\n")
        for n, times in sizes.items()
    }
    heading("INV and product", "for each multiplication", "memory")
    for n, (seconds, megabytes, _) in checked(commands, options.rounds).items():
        each = seconds / (2 * n**3 * sizes[n])
        row(f"{n} by {n}, {sizes[n]} of each", f"{each * 1e9:.0f} ns", f"{megabytes:.0f} MB")


def growth(options, scratch):
    loop, printing = ((PROGRAMS / f"{name}.bas").read_text() for name in ("loop", "printing"))

    def counting(count):
        total = 3 * count * (count + 1) // 4 - count
        program = loop.replace("K<30000", f"K<{count}").replace("K;S", f"S={total}")
        return written(scratch, f"loop{count}.bas", program, " 1\n")

    def paper(times):
        program = printing.replace("TO 200", f"TO {200 * times}")
        return written(scratch, f"paper{times}.bas", program, expected("printing", times))

    def lines(count):
        body = "".join(f"{n} A=A+{n}*2-{n}*2+1\n" for n in range(2, count - 1))
        program = f"1 A=0\n{body}{count - 1} PRINT A\n{count} END\n"
        return written(scratch, f"lines{count}.bas", program, f" {count - 3}\n")

    pairs = {
        "the loop count": (counting(30_000), counting(300_000)),
        "the output": (paper(1), paper(10)),
        "the lines (9,999 against 1,000)": (lines(1000), lines(9999)),
    }
    heading("ten times", "time", "memory")
    for name, (small, large) in pairs.items():
        once, tenfold = checked({"small": small, "large": large}, options.rounds).values()
        memory = f"{once.megabytes:.0f} MB, then {tenfold.megabytes:.0f} MB"
        row(name, f"{tenfold.seconds / once.seconds:.1f}×", memory)


def explaining(options, scratch):
    heading("`explain` on", "against `run`", "memory")
    for name in ("loop", "functions", "sieve"):
        source, printout = PROGRAMS / f"{name}.bas", expected(name)
        commands = {
            "run": Command([*HPBASIC, source], same_paper(printout)),
            "explain": Command([HPBASIC[0], "explain", source], contains(printout.strip())),
        }
        run, explain = checked(commands, options.rounds).values()
        row(f"`{name}.bas`", f"{explain.seconds / run.seconds:.1f}×", f"{explain.megabytes:.0f} MB")


SECTIONS = {
    "peers": against_peers,
    "release": against_release,
    "start": start_up,
    "matrices": large_matrices,
    "growth": growth,
    "explain": explaining,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=SECTIONS, nargs="+", default=list(SECTIONS))
    parser.add_argument("--without", choices=PEERS, nargs="+", default=[], help="skip slow peers")
    parser.add_argument("--rounds", type=int, default=5, help="the best of this many counts")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.only:
            SECTIONS[name](options, Path(scratch))


if __name__ == "__main__":
    main()
