"""How many 16-bit words things take on the machine, and our own limits."""

from __future__ import annotations

from collections.abc import Iterable
from math import prod

from hpbasic.errors import ProgramError
from hpbasic.numerics.contract import Precision
from hpbasic.syntax.statements.variables import Declaration
from hpbasic.syntax.tree.line import Line

WORDS = 15067
DISC_ROM_WORDS = 300  # What the mass memory ROM takes of them.
LARGEST_ARRAY_WORDS = 32767
ARRAY_OVERHEAD = 4
SCALAR_OVERHEAD = 2
VALUE_WORDS: dict[Precision, int] = {"full": 4, "split": 2, "integer": 1}
PRECISIONS: dict[str, Precision] = {"": "full", "S": "split", "I": "integer"}

# The hardware holds at most 15,000 open GOSUBs and 560 open calls.
MOST_GOSUBS = 100_000
MOST_CALLS = 10_000


def string_words(capacity: int) -> int:
    return 1 + (capacity + 1) // 2


def declared_words(declaration: Declaration) -> int:
    """The words that hold a declared variable's values."""
    if declaration.name.endswith("$"):
        return string_words(declaration.bounds[0])
    return prod(declaration.bounds) * VALUE_WORDS[PRECISIONS[declaration.precision]]


def program_words(lines: Iterable[Line]) -> int:
    from hpbasic.syntax.tape.encode import encode_line

    def words_of(line: Line) -> int:
        try:
            return len(encode_line(line))
        except ProgramError:  # The hardware could not hold it, so it has no true size.
            return 2 + len(line.text) // 2

    return sum(map(words_of, lines))


def most_program_words(lines: Iterable[Line]) -> int:
    """A quick upper bound of `program_words`."""
    return sum(4 + 2 * (len(line.text) or 80) for line in lines)
