"""The items in a record of a disc's data file. The low byte of an item tells its kind."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from hpbasic.devices.disc import END_OF_FILE
from hpbasic.devices.formats.disc_image import RECORD_WORDS
from hpbasic.errors import ProgramError
from hpbasic.numerics.contract import Precision
from hpbasic.runtime.memory.words import characters_to_words, words_to_characters

END_OF_RECORD = 0x1E
_FULL, _INTEGER, _STRING = 0x0E, 0x0A, 0x1C

Kind: TypeAlias = Precision | Literal["string", "end of record", "end of file"]


class Item(NamedTuple):
    """An item as it stands in a record. A mark takes no words, since the pointer stays on it."""

    kind: Kind
    words: Sequence[int] = ()

    @property
    def text(self) -> str:
        """The characters of a string."""
        return words_to_characters(list(self.words[1:]))[: self.words[0] >> 8]

    @property
    def number(self) -> tuple[list[int], Precision]:
        """The words of a number as memory holds them, and their precision."""
        if self.kind == "full":
            return [self.words[0] & ~_FULL, *self.words[1:]], "full"
        if self.kind == "integer":
            return [self.words[1]], "integer"
        return list(self.words), "split"


def number_item(words: list[int], precision: Precision) -> list[int]:
    """A number's words in memory, as a record holds them."""
    if precision == "full":
        return [words[0] | _FULL, *words[1:]]
    return [_INTEGER, *words] if precision == "integer" else words


def string_item(text: str) -> list[int]:
    """A string as a record holds it."""
    return [len(text) << 8 | _STRING, *characters_to_words(text)]


def item_at(record: Sequence[int], place: int) -> Item:
    """The item that starts at a word of a record. Raises `ProgramError` if none can."""
    tag = record[place] & 0xFF if place < RECORD_WORDS else END_OF_RECORD
    if tag in (END_OF_RECORD, END_OF_FILE):
        return Item("end of record" if tag == END_OF_RECORD else "end of file")
    kind: Kind
    if tag & ~1 == _FULL:
        kind, size = "full", 4
    elif tag == _STRING:
        kind, size = "string", 1 + ((record[place] >> 8) + 1) // 2
    else:
        kind, size = "integer" if tag == _INTEGER else "split", 2
    if place + size > RECORD_WORDS or (kind == "split" and not f"{tag:02x}".isdigit()):
        raise ProgramError(f"word {place} of the record does not start a number or a string")
    return Item(kind, record[place : place + size])


def items(record: Sequence[int]) -> Iterator[Item]:
    """The numbers and strings up to the record's first mark."""
    place = 0
    while (item := item_at(record, place)).words:
        yield item
        place += len(item.words)
