"""Numbers and strings as the machine's 16-bit words, for COM and for data files."""

from __future__ import annotations

from decimal import MAX_EMAX, MIN_EMIN, Context

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Arithmetic, Precision, Value
from hpbasic.runtime.memory.sizes import VALUE_WORDS

UNDEFINED = 0x8000


def signed(number: int, bits: int) -> int:
    """`number` read as two's complement."""
    return (number + (1 << bits - 1)) % (1 << bits) - (1 << bits - 1)


def number_to_words(arithmetic: Arithmetic, value: Value, precision: Precision) -> list[int]:
    if value is None:
        return [UNDEFINED] * VALUE_WORDS[precision]
    if precision == "integer":
        return [arithmetic.nearest(value) & 0xFFFF]
    # A wider or a binary arithmetic has digits that the words have no room for.
    rounding = Context(6 if precision == "split" else 12, Emin=MIN_EMIN, Emax=MAX_EMAX)
    number = rounding.plus(arithmetic.to_decimal(value))
    negative, exponent = int(number < 0), number.adjusted() if number else 0
    digits = "".join(map(str, number.as_tuple().digits)).ljust(12, "0")
    if abs(exponent) > 99:  # only a wider arithmetic gets here
        digits, exponent = ("9" * 12, 99) if exponent > 0 else ("0" * 12, 0)
    if precision == "split":
        return [(exponent & 0x7F) << 9 | negative << 8 | int(digits[:2], 16), int(digits[2:6], 16)]
    return [(exponent & 0xFF) << 8 | negative, *(int(digits[i : i + 4], 16) for i in (0, 4, 8))]


def words_to_text(words: list[int], precision: Precision) -> str | None:
    """The number as a literal, or None if it is undefined."""
    if words[0] == UNDEFINED and (precision != "split" or words[1] == UNDEFINED):
        return None
    if precision == "integer":
        return str(signed(words[0], 16))
    if precision == "split":
        exponent, negative = signed(words[0] >> 9, 7), words[0] >> 8 & 1
        digits = f"{words[0] & 0xFF:02x}{words[1]:04x}"
    else:
        exponent, negative = signed(words[0] >> 8, 8), words[0] & 1
        digits = "".join(f"{word:04x}" for word in words[1:])
    # Words that were never a number may hold nibbles above 9.
    digits = "".join(min(digit, "9") for digit in digits)
    return f"{'-' * negative}{digits[0]}.{digits[1:]}E{exponent}"


def words_to_number(arithmetic: Arithmetic, words: list[int], precision: Precision) -> Value:
    text = words_to_text(words, precision)
    try:
        return None if text is None else arithmetic.parse(text)
    except BasicError:  # an exponent that no number has
        return None


def characters_to_words(text: str) -> list[int]:
    data = text.encode("latin-1", "replace") + b"\0"
    return [data[i] << 8 | data[i + 1] for i in range(0, len(text), 2)]


def words_to_characters(words: list[int]) -> str:
    return "".join(chr(word >> 8) + chr(word & 0xFF) for word in words)
