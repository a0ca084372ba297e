"""One script of keyboard entries, given to hpbasic and to the reference machine.

A transcript has `K|` for each entry, and then what it printed (`P|`), displayed (`D|`) and made
the pen do (`G|`).
"""

import re
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from hpbasic import Calculator
from hpbasic.devices.cassette import Cassette
from tests.devices.plotter.traces import tracing_devices
from tests.runtime.keyboard.firmware import COMMAND_KEYS, keystrokes
from tests.support import REFERENCE

SHIFT = 0o200


class Outcome(NamedTuple):
    transcript: list[str]
    image: bytes

    def rows(self, mark):
        return [row[2:] for row in self.transcript if row[0] == mark]

    def without(self, mark):
        return [row for row in self.transcript if row[0] != mark]


def entry_rows(typed, printer, display, pen):
    """Of the display only errors are kept: tests/runtime/keyboard compares the rest."""
    errors = re.findall(r"^ERROR \d+(?: IN LINE \d+)?", "\n".join(display), re.MULTILINE)
    parts = {"K": [typed], "P": printer, "D": dict.fromkeys(errors), "G": pen}
    return [f"{mark}|{row.rstrip(' ')}" for mark, rows in parts.items() for row in rows]


def marked(text, mark):
    return [row[2:] for row in text.split("\n") if row.startswith(f"{mark}|")]


def on_hpbasic(script, image=b"", arithmetic="hp9830"):
    printed, transcript = [], []
    devices = tracing_devices(printed.append)
    devices.cassette = Cassette(image, "the tape")
    calculator, pen = Calculator(arithmetic, devices=devices), devices.plotter.trace
    for typed in script:
        calculator.enter(typed)
        transcript += entry_rows(typed, printed, devices.display.take().splitlines(), pen)
        printed.clear()
        pen.clear()
    devices.flush()
    return Outcome(transcript + [f"P|{row.rstrip(' ')}" for row in printed], devices.cassette.image)


def keys_for(typed):
    if found := re.fullmatch(r"(\w*) ?\{f1(\d)\}", typed):
        codes = [*([COMMAND_KEYS[found[1]]] if found[1] else []), SHIFT + int(found[2])]
        return [f"@{code:03o}" for code in codes]
    return keystrokes(typed)


def on_reference(script, image=b"", budget=2e9):
    """None if the firmware never comes to rest."""
    strokes = [keys_for(typed) for typed in script]
    with tempfile.TemporaryDirectory() as folder:
        tape = Path(folder, "tape")
        tape.write_bytes(image)
        done = subprocess.run(
            [REFERENCE, "--plot", "--tape", tape, "--save-tape", tape, "--budget", str(budget)],
            input="".join(f"{row}\n" for rows in strokes for row in rows),
            capture_output=True,
            encoding="latin-1",
        )
        image = tape.read_bytes()
    if done.returncode:
        return None
    answers, transcript = iter(done.stdout.split("\nK|")), []
    for typed, rows in zip(script, strokes, strict=True):
        text = "\n".join([next(answers) for _ in rows])
        transcript += entry_rows(typed, *(marked(text, mark) for mark in "PDG"))
    return Outcome(transcript, image)
