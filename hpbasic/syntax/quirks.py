"""Where the number of an error depends not only on what is due, but on what has been read.

Each ROM has its own copy of the firmware's routines, and the copies do not quite agree.
"""

from __future__ import annotations

import re
from typing import Any

from hpbasic.syntax.expressions import Item, StringVariable
from hpbasic.syntax.functions import CONTROLS
from hpbasic.syntax.grammar import CALCULATED


def has_string(items: tuple[Item, ...]) -> bool:
    """If so, it is the String ROM that reads an output list."""
    return any(isinstance(item.value, StringVariable) for item in items)


def adjusted(number: int, stack: list[Any], squeezed: str) -> int:
    """`stack` has the symbols read so far, and `squeezed` the statement without its blanks."""
    if stack[-1].type == "closed":  # no separator follows an item of an output list
        calculated = stack[1].type == CALCULATED
        if has_string(stack[-1].value):
            return 5 if calculated else number
        if squeezed.startswith("WRITE") or (calculated and squeezed[0].isalpha()):
            return 6
    if number == 5 and squeezed.startswith(CONTROLS):
        return 6
    # Having tried the selector as a line number, the firmware overlooks a missing one after OF.
    if number == 4 and re.match(r"GO(TO|SUB)0*[1-9][0-9]{0,3}(?![0-9])", squeezed):
        return 14
    return number
