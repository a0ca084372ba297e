"""The characters that a page can be read as. Arrays of scores have one column for each."""

from __future__ import annotations

from collections.abc import Iterable

ALPHABET = "".join(chr(code) for code in range(32, 123) if chr(code) != "`")
BLANK = 0

# Many typewriters have one key for both characters of such a pair.
TWINS = ("O0", "l1", "I1")


def codes(characters: str) -> list[int]:
    """The places of these characters in the alphabet."""
    return [ALPHABET.index(character) for character in characters]


def spell(columns: Iterable[int], names: Iterable[int]) -> str:
    """The text that has these characters in these columns."""
    letters = dict(zip(columns, names, strict=True))
    width = max(letters, default=-1) + 1
    return "".join(ALPHABET[letters.get(column, BLANK)] for column in range(width))
