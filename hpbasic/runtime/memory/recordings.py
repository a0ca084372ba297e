"""Programs, function keys and arrays as the files of a cassette hold them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from hpbasic.errors import ProgramError
from hpbasic.numerics.contract import Precision
from hpbasic.runtime.memory.common import SHAPE_WORDS
from hpbasic.runtime.memory.program import Program
from hpbasic.runtime.memory.sizes import VALUE_WORDS, declared_words
from hpbasic.runtime.memory.words import characters_to_words, words_to_characters
from hpbasic.syntax.statements.variables import Com, Declaration
from hpbasic.syntax.tape.decode import decode_lines
from hpbasic.syntax.tape.encode import encode_line
from hpbasic.syntax.tree.line import Line

# By the code in a data file's header.
PRECISIONS: dict[int, Precision] = {0: "full", 1: "split", 2: "integer"}
COMMON = 3

_KEY_CODES = [*range(10), *range(64, 74)]
_EXECUTE = "\x0b"


def program_to_words(lines: Iterable[Line]) -> list[int]:
    return [word for line in lines for word in encode_line(line)]


def words_to_program(words: Sequence[int]) -> list[Line]:
    lines = decode_lines(words)
    if not lines:
        raise ProgramError("the program has no lines")
    for before, line in pairwise(lines):
        if line.number <= before.number:
            raise ProgramError(f"line {line.number} follows line {before.number}")
    return lines


def keys_to_words(keys: Mapping[int, Program | str]) -> list[int]:
    words = []
    for key, definition in keys.items():
        if isinstance(definition, Program):
            contents = program_to_words(definition.lines)
        else:
            contents = [0, *characters_to_words(definition)]
        words += [_KEY_CODES[key], len(contents) + 1, *contents]
    return words


def split_keys(words: Sequence[int]) -> dict[int, Sequence[int]]:
    """The contents of each key. Those of a key that was only opened are empty."""
    keys, start = {}, 0
    while start < len(words):
        code, length = (*words[start : start + 2], 0)[:2]
        if code not in _KEY_CODES or not 1 <= length < len(words) - start:
            raise ProgramError(f"the keys are corrupt at word {start}")
        keys[_KEY_CODES.index(code)] = words[start + 2 : start + 1 + length]
        start += 1 + length
    return keys


def words_to_keys(words: Sequence[int], *, strict: bool = False) -> dict[int, Program | str]:
    keys: dict[int, Program | str] = {}
    for key, contents in split_keys(words).items():
        if not contents:
            keys[key] = Program(strict=strict)
        elif contents[0]:
            keys[key] = Program(words_to_program(contents), strict=strict)
        else:
            text = words_to_characters(list(contents[1:])).rstrip("\0")
            keys[key] = text[:-1] + "*" if text.endswith(_EXECUTE) else text
    return keys


def common_of(lines: Sequence[Line]) -> tuple[Declaration, ...]:
    first = lines[0].statement if lines else None
    return first.declarations if isinstance(first, Com) else ()


def common_size(declarations: Iterable[Declaration]) -> int:
    return sum(
        declared_words(each) + SHAPE_WORDS * (bool(each.bounds) and not each.name.endswith("$"))
        for each in declarations
    )


def elements(words: Sequence[int], precision: Precision) -> list[list[int]]:
    """The words of each whole number in a data file."""
    size = VALUE_WORDS[precision]
    return [list(words[start : start + size]) for start in range(0, len(words) - size + 1, size)]
