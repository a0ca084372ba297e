"""Measure how well simulated pages are read.

    python -m tests.intake.pages.benchmark held-out --tesseract

The reader was tuned on the set "tuning". The set "held-out" has other fonts, programs and seeds,
and none of its fonts is among the templates. Do not tune on it.
"""

import argparse
import difflib
import os
import subprocess
import time
from collections import Counter, defaultdict
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np

from hpbasic.errors import UsageError
from hpbasic.intake.pages.reader import read_pages
from tests.intake.pages.simulator import FONTS, as_file, damage, print_pages
from tests.support import PROGRAMS

LEVELS = ("clean", "copied", "worn", "copied", "worn", "copied")
LINES = 56


class Collection(NamedTuple):
    fonts: str
    programs: str
    first_seed: int


SETS = {
    "tuning": Collection(
        "dots nine-pin fixed-6x10 clean-6x8 courier-prime liberation nimbus freemono-bold mononoki",
        "program1 program2 regression/plot regression/surface",
        0,
    ),
    "held-out": Collection(
        "fixed-6x12 clean-8x8 typist anonymous league ocr-b",
        "regression/givens regression/nonlinear regression/ols regression/weighted",
        1000,
    ),
}


class Case(NamedTuple):
    font: str
    level: str
    seed: int
    lines: list

    def file(self):
        pages = print_pages(self.lines, FONTS[self.font], damage(self.level, self.seed))
        return as_file(pages, "PNG", compress_level=1)


def cases(collection, each):
    """`each` listings in every font. A listing is one page from a random place in a program."""
    for place, font in enumerate(collection.fonts.split()):
        for turn in range(each):
            seed = collection.first_seed + 100 * place + turn
            random = np.random.default_rng(seed)
            program = PROGRAMS / f"{random.choice(collection.programs.split())}.bas"
            lines = [line.rstrip() for line in program.read_text().splitlines()]
            start = random.integers(len(lines) - LINES + 1)
            yield Case(font, LEVELS[turn % len(LEVELS)], seed, lines[start : start + LINES])


def score(lines, rows):
    """Count the lines that are right, and the faults of flagging. `rows` are (text, doubtful).

    Every character and every space inside a line counts. A line that is lost counts as wrong and
    not flagged, and so does an invented row that is not flagged.
    """
    counts = Counter(lines=len(lines))
    texts = [text.strip() for text, _ in rows]
    matcher = difflib.SequenceMatcher(None, lines, texts, autojunk=False)
    for verdict, start, end, first, last in matcher.get_opcodes():
        flagged = sum(doubtful for _, doubtful in rows[first:last])
        if verdict == "equal":
            counts.update(right=end - start, false_alarms=flagged)
        else:
            counts.update(silent=max(end - start, last - first) - flagged)
    return counts


def by_hpbasic(case, file):
    start = time.process_time()
    try:
        rows = [(row.text, row.doubtful) for row in read_pages(file, "page").rows]
    except UsageError:
        rows = [("", True)] * len(case.lines)
    return score(case.lines, rows) + Counter(seconds=time.process_time() - start)


def by_tesseract(case, file):
    """Tesseract does not keep runs of spaces, so here no space counts."""
    command = ["tesseract", "-", "-", "--psm", "6"]
    start = sum(os.times()[2:4])
    text = subprocess.run(command, input=file, capture_output=True, check=True).stdout.decode()
    seconds = sum(os.times()[2:4]) - start
    rows = [(row.replace(" ", ""), False) for row in text.splitlines() if row.strip()]
    right = score([line.replace(" ", "") for line in case.lines], rows)["right"]
    return Counter(peer_right=right, peer_seconds=seconds)


def summary(title, pages):
    """Times are medians of CPU time, because tesseract can spend a minute on one grainy page."""
    counts = sum(pages, Counter())

    def share(key):
        return f"{counts[key] / counts['lines']:7.2%}"

    def seconds(key):
        return f"{median(page[key] for page in pages):5.2f} s"

    text = (
        f"{title:24}{counts['lines']:6} lines {share('right')} right {share('silent')} wrong and "
        f"not flagged {share('false_alarms')} right but flagged {seconds('seconds')} a page"
    )
    if counts["peer_seconds"]:
        text += f"; tesseract {share('peer_right')} {seconds('peer_seconds')}"
    return text


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", choices=SETS)
    parser.add_argument("--each", type=int, default=7, help="listings in each font")
    parser.add_argument("--tesseract", action="store_true", help="measure tesseract too")
    parser.add_argument("--keep", type=Path, help="a folder to save the pages in")
    options = parser.parse_args()
    missing = {font.package for font in FONTS.values() if not font.installed}
    if missing:
        parser.error(f"install the fonts first: apt install {' '.join(sorted(missing))}")
    totals = defaultdict(list)
    for case in cases(SETS[options.set], options.each):
        file = case.file()
        if options.keep:
            (options.keep / f"{case.font}-{case.level}-{case.seed}.png").write_bytes(file)
        counts = by_hpbasic(case, file)
        if options.tesseract:
            counts += by_tesseract(case, file)
        print(summary(f"{case.font} {case.level}", [counts]), flush=True)
        for title in ("worn" if case.level == "worn" else FONTS[case.font].kind, "all"):
            totals[title].append(counts)
    print()
    for title in ("dots", "typed", "worn", "all"):
        if totals[title]:
            print(summary(title, totals[title]))


if __name__ == "__main__":
    main()
