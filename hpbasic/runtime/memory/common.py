"""COM: a block of raw words that outlives the variables, and that each COM names by position."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hpbasic.numerics.contract import Arithmetic, Precision, Value
from hpbasic.runtime.memory.sizes import PRECISIONS, VALUE_WORDS, string_words
from hpbasic.runtime.memory.variables import Array, Carry, Cell, Slot, String, Variables
from hpbasic.runtime.memory.words import (
    characters_to_words,
    number_to_words,
    words_to_characters,
    words_to_number,
)

SHAPE_WORDS = 2


class Common:
    """The block of words in which COM variables pass from one program to the next."""

    def __init__(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        self.words: list[int] = []
        # Words cannot hold a wider arithmetic's digits or all of Unicode, so what they stood
        # for is kept beside them, by position.
        self.originals: dict[tuple[int, tuple[int, ...]], Value] = {}

    def convert(self, arithmetic: Arithmetic, carry: Carry) -> None:
        """Give its numbers in another arithmetic from now on."""
        self.arithmetic = arithmetic
        kept = self.originals.items()
        self.originals = {key: x if isinstance(x, str) else carry(x) for key, x in kept}

    def save(self, variables: Variables) -> int:
        """Copy the COM variables into the block. Returns the words that they take."""
        end = 0
        for start, end, item, precision in _items(variables):
            if isinstance(item, Array):
                declared = (*item.layout.bounds, 1)[:2]
                words = [(rows - 1) << 8 | columns - 1 for rows, columns in (declared, item.shape)]
            elif isinstance(item, String):
                text = item.text.ljust(item.capacity, "\0")
                words = [(item.capacity - 1) << 8 | len(item.text), *characters_to_words(text)]
                self.originals[start, tuple(words)] = item.text
            else:
                words = number_to_words(self.arithmetic, item.value, precision)
                self.originals[start, tuple(words)] = item.value
            self.words[start:end] = words
        return end

    def restore(self, variables: Variables, *, strings: bool = False) -> None:
        """Give the COM variables what the block holds at their positions.

        RUN and LOAD leave strings empty, as the firmware lays out their lengths anew.
        """
        for start, end, item, precision in _items(variables):
            self.words.extend([0] * (end - len(self.words)))
            words = self.words[start:end]
            original = self.originals.pop((start, tuple(words)), None)
            if isinstance(item, String) and strings:
                text = words_to_characters(words[1:])[: min(words[0] & 0xFF, item.capacity)]
                item.text = original if isinstance(original, str) else text
            elif isinstance(item, Cell | Slot):
                if original is None or isinstance(original, str):
                    original = words_to_number(self.arithmetic, words, precision)
                if isinstance(item, Cell):
                    item.value = original
                else:
                    item.array.values[item.offset] = original

    def overwrite(self, words: Sequence[int], variables: Variables) -> None:
        """LOAD DATA: replace the start of the block, and with it values and working shapes."""
        self.save(variables)
        self.words[: len(words)] = words
        self.originals = {key: x for key, x in self.originals.items() if key[0] >= len(words)}
        self.restore(variables, strings=True)
        for _, end, item, _ in _items(variables):
            if isinstance(item, Array):
                rows, columns = (count + 1 for count in divmod(self.words[end - 1], 256))
                if rows * columns <= len(item.values):
                    item.rows, item.columns = rows, columns


def numbers_in(variables: Variables) -> Iterator[tuple[int, Cell | Slot]]:
    """Each variable or element of COM that has a value, with the position of its first word."""
    for start, _, item, _ in _items(variables):
        if isinstance(item, Cell | Slot) and item.value is not None:
            yield start, item


def _items(
    variables: Variables,
) -> Iterator[tuple[int, int, Array | String | Cell | Slot, Precision]]:
    """Each thing in COM with the span of its words; an Array stands for its shape."""
    end = 0
    for declaration in variables.declared.common:
        name = declaration.name
        precision = variables.declared.precisions.get(name, "full")
        parts: list[tuple[int, Array | String | Cell | Slot]]
        if name.endswith("$"):
            parts = [(string_words(variables.strings[name].capacity), variables.strings[name])]
        elif declaration.bounds:
            array, precision = variables.arrays[name], PRECISIONS[declaration.precision]
            slots = (Slot(array, offset) for offset in range(len(array.values)))
            parts = [(SHAPE_WORDS, array), *((VALUE_WORDS[precision], slot) for slot in slots)]
        else:
            parts = [(VALUE_WORDS[precision], variables.scalar(name))]
        for words, item in parts:
            end += words
            yield end - words, end, item, precision
