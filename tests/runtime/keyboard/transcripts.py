"""Transcripts: `K|` is typed, `P|` printed and `D|` displayed."""

import re

from hpbasic import Calculator
from tests.support import paper


def entries(transcript):
    """Each typed line with the lines that it printed and displayed."""
    found = []
    for row in transcript.splitlines():
        if row.startswith("K|"):
            found.append((row[2:], [], []))
        elif row[:2] in ("P|", "D|"):
            found[-1][1 if row[0] == "P" else 2].append(row[2:].rstrip(" "))
    return found


def without_free_words(typed, display):
    return [re.sub(r"^\d+$", "free", row) for row in display] if "LIST" in typed else display


def replay(transcript):
    calculator = Calculator()
    for typed, printer, display in entries(transcript):
        reply = calculator.enter(typed)
        assert paper(reply.printer) == printer, typed
        shown = paper(reply.display)
        assert without_free_words(typed, shown) == without_free_words(typed, display), typed
        numbers = re.findall(r"^ERROR (\d+)", "\n".join(display), re.MULTILINE)
        assert (reply.error and str(reply.error.number)) == (numbers[-1] if numbers else None)
