"""The files of a cassette or a disc as text."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal

from hpbasic.devices.formats.disc_image import RECORD_WORDS
from hpbasic.errors import ProgramError
from hpbasic.intake.programs.volumes import StoredFile
from hpbasic.numerics.contract import Precision
from hpbasic.runtime.memory import disc_records, recordings
from hpbasic.runtime.memory.program import Program
from hpbasic.runtime.memory.sizes import VALUE_WORDS
from hpbasic.runtime.memory.words import words_to_characters, words_to_text
from hpbasic.syntax.listing import whole_line
from hpbasic.syntax.tree.line import Line


def key_script(keys: Mapping[int, Program | str], spell: Callable[[Line], str]) -> list[str]:
    """What one would type to define the keys."""
    rows = []
    for key, held in sorted(keys.items()):
        rows.append(f"FETCH {{f{key}}}")
        rows += [f"*{held}"] if isinstance(held, str) else [*map(spell, held.lines), "END"]
    return rows


def extract(file: StoredFile) -> tuple[str, str] | None:
    """The ending for a file's name, and its text. Machine code and unused files have none.

    Raises `ProgramError` if the file is damaged.
    """
    header = file.header
    if file.fault:
        raise ProgramError(file.fault)
    if file.kind in ("program", "keys"):
        held = file.contents()
        if isinstance(held, Program):
            ending, rows = ".bas", [whole_line(line) for line in held.lines]
        else:
            ending, rows = ".keys", key_script(held, whole_line)
    elif file.kind != "data":
        return None
    elif header is None:
        ending, rows = ".csv", [",".join(map(_cell, items)) for items in records_of(file)]
        while rows and not rows[-1]:
            rows.pop()
    elif header.first == recordings.COMMON:
        ending, rows = ".csv", _common_rows(list(file.body))
    elif precision := recordings.PRECISIONS.get(header.first):
        numbers = recordings.elements(file.body, precision)
        ending, rows = ".csv", [_number(words, precision) or '""' for words in numbers]
    else:
        raise ProgramError(f"its header names precision {header.first}, which does not exist")
    return ending, "".join(f"{row}\n" for row in rows)


def records_of(file: StoredFile) -> Iterator[list[disc_records.Item]]:
    """The items in each record of a disc's data file."""
    for number, start in enumerate(range(0, len(file.body), RECORD_WORDS), 1):
        try:
            yield list(disc_records.items(file.body[start : start + RECORD_WORDS]))
        except ProgramError as error:
            raise ProgramError(f"in record {number}, {error}") from None


def _cell(item: disc_records.Item) -> str:
    return _quoted(item.text) if item.kind == "string" else _number(*item.number) or '""'


def _quoted(text: str) -> str:
    """A spreadsheet takes a leading apostrophe to mean text, where it might see a formula."""
    guard = "'" * bool(text[1:] and text.lstrip()[:1] in ("=", "+", "-", "@"))
    return '"' + guard + text.replace('"', '""') + '"'


def _common_rows(words: list[int]) -> list[str]:
    """Only a COM statement tells what the words are, so each is given in every way it can mean."""
    rows = ["position,word,full,split,integer,characters"]
    for position, word in enumerate(words):
        readings = [
            _number(words[position : position + size], precision)
            if _may_be_number(words[position : position + size], size)
            else ""
            for precision, size in VALUE_WORDS.items()
        ]
        characters = words_to_characters([word]).rstrip("\0")
        shown = characters if characters.isascii() and characters.isprintable() else ""
        quoted = _quoted(shown) if shown else ""
        rows.append(",".join([str(position + 1), f"0x{word:04X}", *readings, quoted]))
    return rows


def _may_be_number(words: list[int], size: int) -> bool:
    if len(words) < size or size == 1:
        return len(words) == size
    digits = "".join(f"{word:04x}" for word in words)[2 if size == 2 else 4 :]
    normal = digits.isdigit() and (digits[0] != "0" or not any(words))
    return normal and (size == 2 or words[0] & 0xFE == 0)


def _number(words: list[int], precision: Precision) -> str:
    """Every digit, with no needless zeros; empty if undefined."""
    text = words_to_text(words, precision)
    if text is None or precision == "integer":
        return text or ""
    mantissa, exponent = text.split("E")
    number = Decimal(f"{mantissa.rstrip('0')}E{exponent}")
    return f"{number:f}" if -7 < int(exponent) < 12 else f"{number:E}"
