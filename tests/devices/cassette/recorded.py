"""Sessions recorded on the firmware, many to a file.

python -m tests.devices.cassette.recorded FILE...    record each session afresh

A session starts with `# name`. If it wrote on its blank tape, `T|` is the CRC-32 of the image.
"""

import sys
import zlib
from pathlib import Path

from tests.devices.cassette.sessions import marked, on_reference


def sessions_in(path):
    """Each name with its rows."""
    parts = f"\n{path.read_text(encoding='utf-8')}".split("\n# ")[1:]
    return {name: rows for name, *rows in (part.strip("\n").split("\n") for part in parts)}


def script_of(rows):
    return marked("\n".join(rows), "K")


def as_recorded(outcome):
    return outcome.transcript + [f"T|{zlib.crc32(outcome.image):08x}"] * bool(outcome.image)


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]):
        parts = [
            "\n".join([f"# {name}", *as_recorded(on_reference(script_of(rows))), ""])
            for name, rows in sessions_in(path).items()
        ]
        path.write_text("\n".join(parts), encoding="utf-8")
