"""The records of an analysis: which are fitted, which are held back, and which are made up."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import product
from math import prod
from os import PathLike
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from hpbasic.errors import ProgramError
from hpbasic.fitting.formulas.expressions import EXACT
from hpbasic.fitting.regress.reader import Line, Settings, as_number, lines_of
from hpbasic.intake.data.table import read_table
from hpbasic.intake.text.encoding import read_text

MOST_POINTS = 100_000
READ = 5  # The kinds of sigma are 0 to 4 as in the manual, and this for one that has a column.


class Record(NamedTuple):
    """`row` is where the record starts in its file."""

    row: int
    cells: Sequence[str]


class Source(NamedTuple):
    """Data as lines of text, or already as the records of a spreadsheet."""

    name: str
    lines: Sequence[Line] = ()
    records: Sequence[Record] = ()
    warnings: Sequence[str] = ()


def data_source(data: Any) -> Source:
    """Text is read by the rules of REGRESS, and a spreadsheet or other table as `run` reads it."""
    if isinstance(data, str):
        return Source("the data", lines_of(data))
    if isinstance(data, PathLike) and Path(data).suffix.lower() not in (".csv", ".xlsx"):
        path = Path(data)
        return Source(path.name, lines_of(read_text(path)))
    table = read_table(data)
    records = [
        Record(
            row.number,
            [
                "" if each.missing else str(each.text if each.value is None else each.value)
                for each in row.cells
            ],
        )
        for row in table.rows
    ]
    return Source(table.name, records=records, warnings=table.warnings)


class Variable(NamedTuple):
    """An x or a y. `column` is counted from 1, and is 0 for a variable that has no data."""

    name: str
    column: int
    sigma_kind: int
    sigma_column: int
    factor: Decimal


class Point(NamedTuple):
    """The xs and then the ys, None where there is no data, and the sigmas that are read."""

    number: int
    values: list[Decimal | None]
    sigmas: list[Decimal]


class Records:
    """`fitted`, `held_back` and `grid` are the points of the fit, its evaluation and its table."""

    def __init__(self, settings: Settings, source: Source, xs: int, ys: int) -> None:
        self._settings, self._source, self._xs = settings, source, xs
        self.predicts = settings.letter("MODE", "P") == "P"
        self.no_data = settings.number("NO_DATA", default=-999)
        self.warnings = list(source.warnings)
        self.skipped = 0
        records = self._records()
        self.columns = max((len(record.cells) for record in records), default=0)
        first = settings.whole("STARTXCOL", default=1, low=1)
        self.xs = [self._variable("X", at, first + at - 1) for at in range(1, xs + 1)]
        self.ys = [
            self._variable("Y", at, self.columns if ys == 1 else xs + at) for at in range(1, ys + 1)
        ]
        self._check_columns()
        self.grid = self._grid()
        self.first = settings.whole("STARTREC", default=1, low=1)
        if self.predicts:
            self.fitted, self.held_back = self._planned(records), []
        else:
            self.fitted, self.held_back = map(self._points, self._divided(records))

    def _records(self) -> Sequence[Record]:
        settings, source = self._settings, self._source
        if settings.text("FTYPE")[:1] == "P":
            hint = "save the data as text, and set FTYPE='E' if tabs divide the columns"
            raise settings.fault("names a PRISM file, which is not supported", "FTYPE", hint=hint)
        lines = [line for line in source.lines if line.text.strip()]
        if not lines and not source.records and not (self.predicts and not settings.has("NCOL")):
            hint = "put them after a semicolon at the end of the settings, or name a second file"
            raise ProgramError(f"{source.name} has no data", hint=hint)
        if settings.letter("FTYPE", "E") == "E" or source.records or not lines:
            return source.records or self._excel_records(lines)
        if not settings.has("NCOL"):
            raise settings.fault("must be given: the count of numbers in a record", "NCOL")
        width = settings.whole("NCOL", low=1)
        words = [
            (line.number, word) for line in lines for word in re.findall(r"[^\s,;]+", line.text)
        ]
        for row, word in words:
            if as_number(word) is None:
                hint = "for a file with text in it, divide the columns by tabs and set FTYPE='E'"
                raise ProgramError(
                    f"{source.name}, row {row}: {word[:30]} is not a number", hint=hint
                )
        if len(words) % width:
            detail = (
                f"is {width}, but the {len(words)} numbers of the data do not fill whole records"
            )
            raise settings.fault(detail, "NCOL")
        starts = range(0, len(words), width)
        records = [
            Record(words[at][0], [word for _, word in words[at : at + width]]) for at in starts
        ]
        lengths = {len(re.findall(r"[^\s,;]+", line.text)) for line in lines}
        if (
            any(length % width and width % length for length in lengths if length)
            and len(lines) > 1
        ):
            self.warnings.append(
                f"NCOL is {width}, but some rows of data hold another count of numbers."
            )
        return records

    def _excel_records(self, lines: list[Line]) -> list[Record]:
        separator = "\t" if any("\t" in line.text for line in lines) else r"(?<=\S)\s{2,}(?=\S)"
        records = [
            Record(line.number, [cell.strip() for cell in re.split(separator, line.text)])
            for line in lines
        ]
        has_header = records and not any(as_number(cell) is not None for cell in records[0].cells)
        return records[1:] if has_header and not self._settings.has("STARTREC") else records

    def _variable(self, letter: str, index: int, usual_column: int) -> Variable:
        settings, is_x = self._settings, letter == "X"
        column = settings.whole(f"{letter}COL", index, usual_column, low=int(is_x))
        sigma_column = settings.whole(f"S{letter}COL", index, low=1)
        keyword = f"S{letter}TYPE"
        text = settings.text(keyword, index) or ("0" if is_x or sigma_column else "1")
        if len(text) != 1 or text not in "01234ZUCFS":
            raise settings.fault("must be 0 to 4, or Z, U, C, F or S", keyword, index)
        kind = "01234ZUCFS".index(text) % 5
        if sigma_column and kind:
            raise settings.fault(f"contradicts S{letter}COL, which reads the sigma", keyword, index)
        if not (kind or sigma_column or is_x):
            raise settings.fault("says to read the sigma, but SYCOL is not given", keyword, index)
        factor = settings.positive(f"C{letter}", index)
        name = settings.name(letter, index)
        return Variable(name, column, READ if sigma_column else kind, sigma_column, factor)

    def _check_columns(self) -> None:
        taken: dict[int, str] = {}
        for letter, variables in (("X", self.xs), ("Y", self.ys)):
            for index, variable in enumerate(variables, 1):
                is_read = not self.predicts or (letter == "X" and self._is_read(index))
                uses = {
                    f"{letter}COL": variable.column * is_read,
                    f"S{letter}COL": variable.sigma_column,
                }
                for keyword, column in uses.items():
                    if column > self.columns:
                        detail = f"is {column}, but a record has {self.columns} columns"
                        hint = "YCOL=0 marks a response that has no data" * (keyword == "YCOL")
                        raise self._settings.fault(detail, keyword, index, hint)
                    is_by_default = not self._settings.has(keyword, index)
                    if (
                        column
                        and column in taken
                        and (is_by_default or keyword[0] != taken[column][0])
                    ):
                        detail = f"is column {column}, which is also {taken[column]}"
                        raise self._settings.fault(
                            detail, keyword, index, "give each its own column"
                        )
                    taken[column] = f"{keyword}({index})"
        if not self.predicts and not any(variable.column for variable in self.ys):
            raise self._settings.fault("is 0, so there is nothing to fit", "YCOL")

    def _is_random(self, index: int) -> bool:
        return any(self._settings.whole(kind, index, high=1) for kind in ("RNUM", "GRNUM"))

    def _is_read(self, index: int) -> bool:
        return self.columns > 0 and not self._is_random(index)

    def _divided(self, records: Sequence[Record]) -> tuple[list[tuple[int, Record]], ...]:
        """The numbered records of the model, and those of the evaluation set."""
        settings = self._settings
        numbered = list(enumerate(records, 1))
        rest, held = numbered[self.first - 1 :], settings.whole("NEVL")
        count = settings.whole("NREC", default=len(rest) - held, low=1)
        if count < 1 or count + held > len(rest):
            culprit = next(each for each in ("NREC", "NEVL", "STARTREC") if settings.has(each))
            detail = f"asks for more than the {len(records)} records that there are"
            raise settings.fault(detail, culprit)
        model_first = settings.letter("MODEL_FIRST", "YN", "Y") == "Y"
        if group := settings.whole("GROUP", low=1):
            parts: tuple[list[tuple[int, Record]], ...] = ([], [])
            for at, each in enumerate(rest[: count + held]):
                side = (at // group + (not model_first)) % 2
                parts[1 - side if len(parts[side]) == (count, held)[side] else side].append(each)
            return parts
        start = settings.whole("STARTEVAL", default=self.first + count * model_first, low=1)
        if start + held - 1 > len(records):
            raise settings.fault(f"leaves fewer than NEVL={held} records", "STARTEVAL")
        others = [each for each in rest if not start <= each[0] < start + held]
        return others[:count], numbered[start - 1 : start - 1 + held]

    def _cell(self, record: Record, column: int) -> Decimal | None:
        text = record.cells[column - 1] if 0 < column <= len(record.cells) else ""
        value = as_number(text)
        if value is None and text not in ("", "NA", "NAN", "#N/A"):
            place = f"{self._source.name}, row {record.row}"
            raise ProgramError(f"{place}: column {column} holds {text[:30]}, which is not a number")
        return None if value == self.no_data else value

    def _points(self, numbered: list[tuple[int, Record]]) -> list[Point]:
        points = []
        for number, record in numbered:
            values = [self._cell(record, each.column) for each in self.xs + self.ys]
            sigmas = self._sigmas(record, values)
            if None in values[: self._xs] or not any(y is not None for y in values[self._xs :]):
                self.skipped += 1
            else:
                points.append(Point(number, values, sigmas))
        return points

    def _sigmas(self, record: Record, values: list[Decimal | None]) -> list[Decimal]:
        """Read the sigmas. A value whose sigma is missing, or gives no weight, becomes None."""
        sigmas, place = [], f"{self._source.name}, row {record.row}"
        xs_are_exact = not any(each.sigma_kind for each in self.xs)
        for at, each in enumerate(self.xs + self.ys):
            sigma, value = self._cell(record, each.sigma_column), values[at]
            if value is not None and each.sigma_kind == READ and sigma is None:
                values[at] = None
            elif value is not None and sigma is not None and sigma < 0:
                raise ProgramError(f"{place}: the sigma of {each.name} is negative")
            elif (
                at >= self._xs
                and xs_are_exact
                and value is not None
                and 0 in (sigma, value if each.sigma_kind in (3, 4) else 1)
            ):
                self.warnings.append(f"{place}: the sigma of {each.name} is 0, so it is left out.")
                values[at] = None
            sigmas.append(sigma or Decimal(0))
        return sigmas

    def _axis(self, index: int) -> list[Decimal]:
        settings = self._settings
        count = settings.whole("NP", index, low=1, high=MOST_POINTS)
        for keyword in ("NP", "X0", "DX")[: 2 + (count > 1)]:
            if not settings.has(keyword, index):
                hint = "a grid needs NP, X0 and DX for every independent variable"
                raise settings.fault("must be given", keyword, index, hint)
        first, step = settings.number("X0", index), settings.number("DX", index)
        return [EXACT.fma(step, at, first) for at in range(count)]

    def _combinations(self, indices: Sequence[int]) -> list[tuple[Decimal, ...]]:
        axes = [self._axis(index) for index in indices]
        if prod(map(len, axes)) > MOST_POINTS:
            raise self._settings.fault(f"makes a grid of more than {MOST_POINTS} points", "NP")
        return list(product(*axes))

    def _made_up(self, number: int, xs: Sequence[Decimal | None]) -> Point:
        return Point(number, [*xs, *[None] * len(self.ys)], [Decimal(0)] * (len(xs) + len(self.ys)))

    def _grid(self) -> list[Point]:
        indices = range(1, self._xs + 1)
        given = [any(self._settings.has(each, at) for each in ("NP", "X0", "DX")) for at in indices]
        if not (all(given) if self.predicts else any(given)):
            return []
        return [self._made_up(at, xs) for at, xs in enumerate(self._combinations(indices), 1)]

    def _planned(self, records: Sequence[Record]) -> list[Point]:
        """The points of a prediction analysis, whose ys the model will give."""
        settings, indices = self._settings, range(1, self._xs + 1)
        random = Random(settings.whole("SEED", default=13, high=2**32))
        steady = [index for index in indices if not self._is_random(index)]
        if records:
            chosen = [record for _, record in self._divided(records)[0]]
            rows = [[self._cell(each, self.xs[at - 1].column) for at in steady] for each in chosen]
        elif steady or settings.has("NREC"):
            rows = [list(each) for each in self._combinations(steady)]
            count = settings.whole("NREC", default=len(rows), low=1, high=MOST_POINTS)
            rows = [rows[at % len(rows)] for at in range(count)]
            chosen = [Record(0, ())] * count
        else:
            raise settings.fault("must be given: the count of points to draw", "NREC")
        points = []
        for number, (record, row) in enumerate(zip(chosen, rows, strict=True), 1):
            xs = [
                row[steady.index(at)] if at in steady else self._drawn(at, random) for at in indices
            ]
            values = [*xs, *[Decimal(1)] * len(self.ys)]
            sigmas = self._sigmas(record, values)
            if None in values:
                self.skipped += 1
            else:
                points.append(Point(number, values, sigmas))
        return points

    def _drawn(self, index: int, random: Random) -> Decimal:
        settings = self._settings
        for keyword in ("PARM1", "PARM2"):
            if not settings.has(keyword, index):
                raise settings.fault("must be given for a random X", keyword, index)
        deviate = random.gauss(0, 1) if settings.whole("GRNUM", index) else random.random()
        first, second = settings.number("PARM1", index), settings.number("PARM2", index)
        return EXACT.fma(second, Decimal(f"{deviate:.8f}"), first)
