"""Reads a parameter file into its settings, one lot for each analysis, and its data."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from decimal import Decimal
from difflib import get_close_matches
from typing import NamedTuple

from hpbasic.errors import ProgramError

NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[ED][-+]?[0-9]{1,3})?"

# Each keyword with the most that its index may be. 0 means that it takes none.
_KEYWORDS = {
    **dict.fromkeys(("A0", "AMIN", "AMAX", "SIGA0"), 20),
    **dict.fromkeys(("Y", "YCOL", "SYCOL", "SYTYPE", "CY", "Q"), 9),
    **dict.fromkeys(("XCOL", "SXCOL", "SXTYPE", "CX", "X0", "DX", "NP"), 9),
    **dict.fromkeys(("RNUM", "GRNUM", "PARM1", "PARM2"), 9),
    **dict.fromkeys(("NCOL", "NREC", "M", "NY", "STARTXCOL", "FTYPE", "NO_DATA"), 0),
    **dict.fromkeys(("STARTREC", "NEVL", "STARTEVAL", "MODEL_FIRST", "GROUP"), 0),
    **dict.fromkeys(("EPS", "CAF", "NUMITMAX", "RAF", "RECEPS", "NUMRECIT"), 0),
    **dict.fromkeys(("INTEPS", "MAXDEPTH", "MODE", "SEED", "SET"), 0),
    **dict.fromkeys(("DISPLAY", "DEBUG", "CONDITION", "PRINT_INVERSE", "REL_ERROR"), 0),
}
_SYNONYMS = {
    "A": "A0",
    "F": "Y",
    "N": "NREC",
    "NUMXCOLS": "M",
    "RECEP": "RECEPS",
    "SIGY": "SYTYPE",
    "SIGX": "SXTYPE",
    "STTYPE": "SXTYPE",
    "STCOL": "SXCOL",
    "TCOL": "XCOL",
    "CT": "CX",
    "DT": "DX",
    "T0": "X0",
}
_DECLARATIONS = {"DEPENDENT": "Y", "INDEPENDENT": "X", "UNKNOWN": "A", "CONSTANT": "Q"}
_SUFFIXES = {"0": "A0", "MIN": "AMIN", "MAX": "AMAX", "SIG": "SIGA0"}
_NAME = r"[^\W\d]\w*"
_DECLARATION = re.compile(rf"({'|'.join(_DECLARATIONS)})S?\s+({_NAME}(?:[\s,]+{_NAME})*)\s*;")
_ASSIGNMENT = re.compile(rf"({_NAME})\s*(?:[(\[]\s*([0-9]{{1,3}})\s*[)\]])?\s*=\s*")
_QUOTED = re.compile(r"'([^']*)'|\"([^\"]*)\"")
_WORD = re.compile(r"[^\s,;]+")
_GAP = re.compile(r"[\s,]*")
_QUOTES = str.maketrans("‘’“”−", "''\"\"-")


class Setting(NamedTuple):
    text: str
    row: int


class Line(NamedTuple):
    """A row of a file, in capitals and without its comment."""

    number: int
    text: str


def lines_of(text: str) -> list[Line]:
    rows = re.split(r"\r\n|\r|\n", text.translate(_QUOTES).upper())
    return [Line(at, re.sub(r"(!|//).*|\x1a", "", row)) for at, row in enumerate(rows, 1)]


def as_number(text: str) -> Decimal | None:
    return Decimal(text.replace("D", "E")) if re.fullmatch(NUMBER, text) else None


@dataclass
class Settings:
    """The settings of one analysis, by keyword and index. A plain keyword has the index 1.

    `aliases` gives the user's names for Y, X, A and Q, in order.
    """

    file: str
    aliases: dict[str, list[str]]
    given: dict[tuple[str, int], Setting] = field(default_factory=dict)

    def has(self, keyword: str, index: int = 1) -> bool:
        return (keyword, index) in self.given

    def text(self, keyword: str, index: int = 1) -> str:
        return self.given[keyword, index].text if self.has(keyword, index) else ""

    def number(self, keyword: str, index: int = 1, default: int | str = 0) -> Decimal:
        if not self.has(keyword, index):
            return Decimal(default)
        value = as_number(self.text(keyword, index))
        if value is None:
            raise self.fault("must be a number", keyword, index)
        return value

    def positive(self, keyword: str, index: int = 1, default: int | str = 1) -> Decimal:
        if (value := self.number(keyword, index, default)) <= 0:
            raise self.fault("must be above 0", keyword, index)
        return value

    def whole(
        self, keyword: str, index: int = 1, default: int = 0, low: int = 0, high: int = 10**6
    ) -> int:
        value = self.number(keyword, index, default)
        if self.has(keyword, index) and not (low <= value <= high and value == int(value)):
            raise self.fault(f"must be a whole number from {low} to {high}", keyword, index)
        return int(value)

    def letter(self, keyword: str, letters: str, default: str = "") -> str:
        if (letter := self.text(keyword)[:1] or default) not in letters:
            raise self.fault(f"must be {' or '.join(letters)}", keyword)
        return letter

    def name(self, letter: str, index: int) -> str:
        """The alias of a variable such as A2, or else that name."""
        aliases = self.aliases[letter]
        return aliases[index - 1] if index <= len(aliases) else f"{letter}{index}"

    def fault(self, detail: str, keyword: str, index: int = 1, hint: str = "") -> ProgramError:
        """An error about a setting, which names its row if it was given."""
        row = f", row {self.given[keyword, index].row}" if self.has(keyword, index) else ""
        shown = f"{keyword}({index})" if _KEYWORDS[keyword] else keyword
        shown = f"the function {self.name('Y', index)}" if keyword == "Y" else shown
        return ProgramError(f"{self.file}{row}: {shown} {detail}", hint=hint)


class ParameterFile(NamedTuple):
    """Each analysis has the settings of the one before it, with its own changes."""

    analyses: list[Settings]
    data: list[Line]


def read_parameters(text: str, name: str, *, data_is_inline: bool) -> ParameterFile:
    """Raises `ProgramError`, naming the row, for anything that it does not understand."""
    return _Reader(text, name, data_is_inline).read()


class _Reader:
    def __init__(self, text: str, name: str, data_is_inline: bool) -> None:
        self._text = "\n".join(line.text for line in lines_of(text))
        self._name, self._data_is_inline = name, data_is_inline
        self._at, self._row = 0, 1
        self._settings = Settings(name, {letter: [] for letter in _DECLARATIONS.values()})
        self._changed: set[tuple[str, int]] = set()
        self._analyses: list[Settings] = []
        self._data: list[Line] = []

    def read(self) -> ParameterFile:
        after_semicolon = False
        while self._take(_GAP) and self._at < len(self._text):
            if self._text[self._at] == ";":
                self._at += 1
                self._end_analysis()
            elif found := self._take(_DECLARATION):
                self._declare(_DECLARATIONS[found[1]], re.findall(_NAME, found[2]))
            elif found := self._take(_ASSIGNMENT):
                self._assign(found[1], found[2])
            elif after_semicolon and not self._data:
                self._take_data()
            else:
                raise self._out_of_place()
            after_semicolon = self._text[self._at - 1] == ";"
        self._end_analysis(is_last=True)
        if not self._analyses:
            hint = "write one such as F='A1 + A2*X'"
            raise ProgramError(f"{self._name} gives no function to fit", hint=hint)
        return ParameterFile(self._analyses, self._data)

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._text, self._at):
            self._at = found.end()
            self._row += found[0].count("\n")
        return found

    def _fault(self, detail: str, hint: str = "") -> ProgramError:
        return ProgramError(f"{self._name}, row {self._row}: {detail}", hint=hint)

    def _out_of_place(self) -> ProgramError:
        word = self._text[self._at :].split()[0][:30]
        is_data = as_number(word) is not None and not self._data
        hint = "a semicolon must end the settings before the data" if is_data else ""
        return self._fault(f"{word} is not a setting such as NCOL=2", hint)

    def _end_analysis(self, *, is_last: bool = False) -> None:
        """Inline data follow the settings of the first analysis, however many lots those are."""
        settings = self._settings
        awaits_data = self._data_is_inline and not self._data and settings.text("MODE")[:1] != "P"
        has_function = any(keyword == "Y" for keyword, _ in settings.given)
        if self._changed and has_function and (is_last or not awaits_data):
            self._analyses.append(settings)
            self._settings = Settings(self._name, settings.aliases, dict(settings.given))
            self._changed = set()

    def _take_data(self) -> None:
        first = self._row
        start = self._text.rfind("\n", 0, self._at) + 1
        indent = self._text[start : self._at]  # In an Excel file, tabs here mark empty cells.
        found = self._take(re.compile(r"[^;]*"))
        assert found
        rows = (indent * indent.isspace() + found[0]).split("\n")
        self._data = [Line(number, row) for number, row in enumerate(rows, first)]

    def _declare(self, letter: str, names: list[str]) -> None:
        aliases = self._settings.aliases
        for name in names:
            if any(name in each for each in aliases.values()):
                raise self._fault(f"{name} is declared twice")
            aliases[letter].append(name)
        if len(aliases[letter]) > (most := 20 if letter == "A" else 9):
            raise self._fault(f"a list of aliases may have {most} names")

    def _assign(self, name: str, index: str | None) -> None:
        key, row = self._key(name, index), self._row
        if found := self._take(_QUOTED):
            text = found[1] or found[2] or ""
        elif self._text[self._at : self._at + 1] in ("'", '"'):
            raise self._fault(f"the quote after {name}= is never closed")
        elif key[0] == "Y" and (found := self._take(re.compile(r"([^;=]+)(;|$)"))):
            text = found[1]  # Its semicolon ends only the function.
        elif key[0] != "Y" and (found := self._take(_WORD)):
            text = found[0]
        else:
            hint = "put a function in quotes, or end it with a semicolon" * (key[0] == "Y")
            raise self._fault(f"{name} has no value that can be read", hint)
        if key in self._changed and key[0] == "Y":
            self._end_analysis(is_last=True)
        self._settings.given[key] = Setting(text.strip(), row)
        self._changed.add(key)

    def _key(self, name: str, index: str | None) -> tuple[str, int]:
        aliases = self._settings.aliases
        if index is None:
            for letter, keyword in (("Y", "Y"), ("A", "A0"), ("Q", "Q")):
                if name in aliases[letter]:
                    return keyword, aliases[letter].index(name) + 1
            for suffix, keyword in _SUFFIXES.items():
                if name.endswith(suffix) and name.removesuffix(suffix) in aliases["A"]:
                    return keyword, aliases["A"].index(name.removesuffix(suffix)) + 1
        # The brackets round an index may be left out, so A02 is A0(2).
        for spelling in sorted([*_KEYWORDS, *_SYNONYMS], key=len, reverse=True):
            keyword, digits = _SYNONYMS.get(spelling, spelling), name.removeprefix(spelling)
            if digits != name and re.fullmatch("" if index else "[0-9]{0,3}", digits):
                most = _KEYWORDS[keyword]
                if (index or digits) and not 1 <= int(index or digits) <= most:
                    allowed = f"an index from 1 to {most}" if most else "no index"
                    raise self._fault(f"{spelling} takes {allowed}")
                return keyword, int(index or digits or 1)
        known = [*_KEYWORDS, *_SYNONYMS, *(each for names in aliases.values() for each in names)]
        near = get_close_matches(name, known, 1)
        raise self._fault(f"{name} is not a keyword", f"did you mean {near[0]}?" if near else "")
