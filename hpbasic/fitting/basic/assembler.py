"""Turns BASIC without line numbers into a listing.

The sources are in routines/ and library/. Besides statements, they have these kinds of line:

    again:               a label for the next statement, which others refer to as @again
    #use rotate          the routine of that name, or lines that the caller has written
    #if bounds           lines that are kept only if that setting is true, up to #else or #end
    #line 9000           the number of the next statement
    ' text               a note for the reader of the source

A statement may also keep a line number of its own, as the library's programs do.
`{name}` stands for the value of a setting. A label that starts with a point belongs to its file.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from textwrap import wrap
from typing import Any

WIDTH = 75  # what the machine takes in a line, less the line number


def assemble(source: str, settings: Mapping[str, Any], step: int = 10) -> list[str]:
    """The numbered lines of a source such as "library/givens".

    A setting that is a list holds written lines for `#use`. With the setting `terse`, a routine
    has its name in place of its remarks, which saves the machine's memory.
    """
    statements: list[tuple[int, str]] = []
    labels: dict[str, int] = {}  # the place of each among the statements
    number = step
    for line in _expanded(source, settings):
        if line.startswith("#line "):
            number = max(number, int(line.split()[1]))
        elif re.fullmatch(r"[a-z_./0-9]+:", line):
            labels[line[:-1]] = len(statements)
        else:
            if own := re.match(r"(\d+) ", line):
                if statements and int(own[1]) <= statements[-1][0]:
                    raise ValueError(f"{source}: the lines before {own[1]} need more room")
                number, line = int(own[1]), line[own.end() :]
            statements.append((number, line))
            number += step

    def resolved(text: str) -> str:
        if text.startswith(("REM", "DATA")):
            return text
        return re.sub(r"@([a-z_./0-9]+)", lambda found: str(statements[labels[found[1]]][0]), text)

    return [f"{number} {resolved(text)}" for number, text in statements]


def _expanded(source: str, settings: Mapping[str, Any]) -> Iterator[str]:
    text = Path(__file__).parent.joinpath(f"{source}.basic").read_text(encoding="ascii")
    conditions: list[bool] = []
    for line in text.splitlines():
        directive, _, name = line.partition(" ")
        if directive == "#if":
            conditions.append(bool(settings.get(name)))
        elif directive == "#else":
            conditions[-1] = not conditions[-1]
        elif directive == "#end":
            conditions.pop()
        elif not all(conditions) or directive in ("", "'"):
            continue
        elif directive == "#use":
            if isinstance(settings.get(name), list):
                yield from settings[name]
                continue
            yield from [f"REM ---- {name.upper()}"] * bool(settings.get("terse"))
            yield from _expanded(f"routines/{name}", settings)
        elif directive == "REM" and settings.get("terse"):
            continue
        else:
            yield re.sub(r"(^|@)\.", rf"\1{source}.", line).format_map(settings)


def remarks(text: str, indent: str = "") -> list[str]:
    """REM lines for any text, in the characters that the machine has."""
    plain = re.sub(r"[^ -_]", "?", " ".join(text.upper().split())).replace('"', "'")
    return wrap(plain, WIDTH, initial_indent=f"REM {indent}", subsequent_indent="REM     ")


def packed(keyword: str, items: Sequence[str], width: int = WIDTH) -> list[str]:
    """As few statements as hold all these items, such as DIM or DATA lines."""
    lines: list[str] = []
    for item in items:
        if lines and len(lines[-1]) + 1 + len(item) <= width:
            lines[-1] += f",{item}"
        else:
            lines.append(f"{keyword} {item}")
    return lines
