"""How many lines of tesseract's text `check --fix` leaves wrong, on simulated typewritten pages.

    python -m tests.intake.ocr_benchmark FOLDER [--peer SOURCE_TREE]

FOLDER keeps tesseract's text between runs. The peer is another version of hpbasic to measure too.
"""

import argparse
import os
import re
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path

from hpbasic.intake.programs.sources import read_source
from hpbasic.syntax.listing import listed_line
from tests.intake.pages.simulator import FONTS, as_file, damage, print_pages
from tests.support import PROGRAMS, ROOT

TYPEFACES = ("nimbus", "courier-prime", "liberation", "freemono-bold", "typist")
LISTINGS = ("program1", "program2", "regression/surface", "lessons/narrow", "lessons/logarithm")
LEVELS = ("clean", "copied", "copied", "copied")
FIRST_SEED = 100


def samples(folder):
    """Each is the true lines, and the file of what tesseract read."""
    for seed in range(len(TYPEFACES) * len(LEVELS)):
        turn, place = divmod(seed, len(TYPEFACES))
        font, name = FONTS[TYPEFACES[place]], LISTINGS[(place + turn) % len(LISTINGS)]
        program = read_source(PROGRAMS / f"{name}.bas").program
        lines = [listed_line(line).rstrip() for line in program.lines]
        text = folder / f"{seed}.txt"
        if font.installed and not text.exists():
            image = folder / "pages.tif"
            image.write_bytes(
                as_file(print_pages(lines, font, damage(LEVELS[turn], FIRST_SEED + seed)), "TIFF")
            )
            command = ["tesseract", image, text.with_suffix(""), "--psm", "6"]
            subprocess.run(command, check=True, capture_output=True)
            text.with_suffix(".bas").write_text("\n".join(lines))
        if text.exists():
            yield text.with_suffix(".bas").read_text().splitlines(), text


def essence(line):
    """Blanks never count. Outside quotes, neither does the case or the kind of bracket."""
    parts = re.sub(r"\s", "", line).split('"')
    parts[::2] = [part.upper().replace("[", "(").replace("]", ")") for part in parts[::2]]
    return '"'.join(parts)


def wrong_lines(true_lines, text):
    """How many of the true lines are missing from the text, or differ in it."""
    found = set(map(essence, text.splitlines()))
    return sum(essence(line) not in found for line in true_lines)


def fixed(path, tree):
    """What `check --fix` prints, in the version whose source is in `tree`."""
    command = [sys.executable, "-m", "hpbasic", "check", path.resolve(), "--fix"]
    environment = {**os.environ, "PYTHONPATH": str(tree.resolve())}
    done = subprocess.run(command, cwd=tree, env=environment, capture_output=True)
    return done.stdout.decode()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--peer", type=Path)
    options = parser.parse_args()
    options.folder.mkdir(exist_ok=True)
    wrong = defaultdict(Counter)
    for lines, path in samples(options.folder):
        texts = {"tesseract": path.read_text("utf-8"), "check --fix": fixed(path, ROOT)}
        texts |= {"peer": fixed(path, options.peer)} if options.peer else {}
        code = [line for line in lines if not re.match("[0-9]+ REM", line)]
        for kind, some in (("all", lines), ("not remarks", code)):
            wrong[kind].update({name: wrong_lines(some, text) for name, text in texts.items()})
            wrong[kind]["lines"] += len(some)
        print(path.name, dict(wrong["all"]), flush=True)
    for kind, counts in wrong.items():
        total = counts.pop("lines")
        shares = ", ".join(f"{name} {count / total:.1%}" for name, count in counts.items())
        print(f"{kind}, {total} lines: {shares}")


if __name__ == "__main__":
    main()
