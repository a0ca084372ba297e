"""One script of keyboard entries, given to hpbasic and to the reference machine."""

import re
import subprocess
from typing import NamedTuple

from hpbasic import Calculator
from hpbasic.devices.cassette import Cassette
from tests.keyboard.firmware import COMMAND_KEYS, keystrokes
from tests.plotter.traces import tracing_devices
from tests.support import REFERENCE

SHIFT = 0o200


class Outcome(NamedTuple):
    printer: list[str]
    errors: list[str]
    pen: list[str]
    image: bytes


def errors_among(displayed):
    return [found[0] for row in displayed if (found := re.match(r"ERROR \d+( IN LINE \d+)?", row))]


def on_hpbasic(script, image=b""):
    printed, errors = [], []
    devices = tracing_devices(lambda line: printed.append(line.rstrip(" ")))
    devices.cassette = Cassette(image, "the tape")
    calculator = Calculator(devices=devices)
    for typed in script:
        calculator.enter(typed)
        errors += dict.fromkeys(errors_among(devices.display.take().splitlines()))
    devices.flush()
    return Outcome(printed, errors, devices.plotter.trace, devices.cassette.image)


def _keystrokes(typed):
    if found := re.fullmatch(r"(\w*) ?\{f1(\d)\}", typed):
        codes = [*([COMMAND_KEYS[found[1]]] if found[1] else []), SHIFT + int(found[2])]
        return [f"@{code:03o}" for code in codes]
    return keystrokes(typed)


def on_reference(script, image, folder, budget=2e9):
    """None if the firmware never comes to rest."""
    before, after = folder / "before.tape", folder / "after.tape"
    before.write_bytes(image)
    done = subprocess.run(
        [REFERENCE, "--plot", "--tape", before, "--save-tape", after, "--budget", str(budget)],
        input="".join(f"{row}\n" for typed in script for row in _keystrokes(typed)),
        capture_output=True,
        encoding="latin-1",
    )
    if done.returncode:
        return None

    def rows(text, mark):
        return [row[2:].rstrip(" ") for row in text.split("\n") if row.startswith(mark)]

    entries = done.stdout.split("\nK|")
    errors = [
        error for entry in entries for error in dict.fromkeys(errors_among(rows(entry, "D|")))
    ]
    return Outcome(rows(done.stdout, "P|"), errors, rows(done.stdout, "G|"), after.read_bytes())
