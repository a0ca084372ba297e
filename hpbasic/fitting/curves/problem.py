"""A formula with its data: takes the rows from a table, and refuses those that cannot be used."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from decimal import Decimal

from hpbasic.errors import ProgramError
from hpbasic.fitting.curves.names import Formula
from hpbasic.fitting.curves.options import Options
from hpbasic.fitting.formulas.evaluation import Decimals, Evaluator
from hpbasic.fitting.formulas.expressions import ONE, Expression, names_in_order, parts_of
from hpbasic.intake.data.table import Record, Table

_DATE = re.compile(r"\d{1,4}[-/.]\w{1,9}[-/.]\d{1,4}|\d{4}-\d\d$|\d\d?:\d\d")
_OPERATIONS = {"log": "the logarithm", "sqrt": "the square root", "/": "a division", "^": "a power"}


@dataclass
class Problem:
    """`columns` holds the rows that are used, and `observed` the left side in each of them."""

    formula: Formula
    options: Options
    table: Table
    records: list[Record] = field(default_factory=list)
    columns: dict[str, list[Decimal]] = field(default_factory=dict)
    observed: list[Decimal] = field(default_factory=list)
    sigmas: list[Decimal] = field(default_factory=list)  # all 1 without --sigma
    warnings: list[str] = field(default_factory=list)

    @property
    def rows(self) -> int:
        return len(self.records)

    @property
    def skipped(self) -> int:
        return len(self.table.rows) - self.rows

    @property
    def sigmas_are_absolute(self) -> bool:
        return self.formula.sigma is not None and not self.options.rescale

    def place(self, row: int) -> str:
        """Where one of the used rows, counted from 0, stands in the file."""
        record = self.records[row]
        among_the_data = self.table.rows.index(record) + 1
        also = f" (data row {among_the_data})" * (among_the_data != record.number)
        return self.table.place(record) + also

    def cells(self, row: int, part: Expression) -> str:
        """The values in one row of the columns that an expression uses."""
        used = (name for name in names_in_order(part) if name in self.columns)
        return " and ".join(f"{name} is {self.columns[name][row]}" for name in used)

    def take_rows(self, numbers: Decimals) -> None:
        """Fill the columns. Raises `ProgramError`, naming the row, for a cell that is of no use."""
        self.columns = {name: [] for name in self.formula.columns}
        for record in self.table.rows:
            cells = [self._number(record, name) for name in self.columns]
            values = [cell for cell in cells if cell is not None and cell != self.options.missing]
            if len(values) == len(cells):
                self.records.append(record)
                for column, value in zip(self.columns.values(), values, strict=True):
                    column.append(value)
        self._check_count()
        with numbers.in_force():
            self._evaluate(numbers)
            for name in self.columns:
                self._look_for_a_code(name)

    def _number(self, record: Record, name: str) -> Decimal | None:
        index = self.formula.columns[name]
        try:
            return self.table.number(record, index)
        except ProgramError:
            text = record.cells[index].text.strip()
            if not _DATE.match(text):
                raise
            raise ProgramError(
                f"{self.table.place(record)}: the column {name} holds {text}, a date or a time",
                hint="give it as a number, such as the days since the first row",
            ) from None

    def _check_count(self) -> None:
        needed = len(self.formula.parameters)
        if self.rows < needed:
            skipped = f", after {self.skipped} with a missing value" * bool(self.skipped)
            raise ProgramError(
                f"too few rows: {needed} parameters need at least {needed},"
                f" and {self.table.name} has {self.rows}{skipped}",
                hint="add rows, use a simpler formula, or hold a parameter with --fix",
            )

    def _evaluate(self, numbers: Decimals) -> None:
        """Check every part of the formula that needs no parameter."""
        formula = self.formula
        sigma = formula.sigma or ONE
        parts = parts_of([formula.response, sigma, formula.model])
        known = [part for part in parts if part.names <= self.columns.keys() and part.operands]
        known += [formula.response, sigma]
        values = dict(zip(known, Evaluator(known, self.columns, numbers)({}), strict=True))
        for part, column in values.items():
            row = next((at for at, value in enumerate(column) if not value.is_finite()), None)
            if row is not None:
                operation = _OPERATIONS.get(part.kind, part.kind)
                if not part.names:
                    raise ProgramError(f"{operation} of constants in the formula has no value")
                raise ProgramError(
                    f"{self.place(row)}: {self.cells(row, part)}, so {operation} has no value",
                    hint="remove that row, skip it with --missing, or change the formula",
                )
        self.observed, self.sigmas = values[formula.response], values[sigma]
        for row, value in enumerate(self.sigmas):
            if value <= 0:
                because = f", because {self.cells(row, sigma)}" * bool(
                    sigma.operands and sigma.names
                )
                raise ProgramError(
                    f"{self.place(row)}: sigma is {value.normalize():f}{because}",
                    hint="a sigma must be above 0; mend or remove the row, or change --sigma",
                )

    def _look_for_a_code(self, name: str) -> None:
        """Warn of a value far from all others, which may stand for a missing one."""
        distinct = sorted(set(self.columns[name]))
        if len(distinct) < 4:
            return
        for value, rest in ((distinct[0], distinct[1:]), (distinct[-1], distinct[-2::-1])):
            is_all_nines = re.fullmatch(r"-?9{2,}(\.9+)?", f"{value.normalize():f}")
            middle = rest[:-1] if len(rest) > 4 else rest  # The other end may hold a code too.
            gap, spread = abs(value - rest[0]), abs(middle[-1] - middle[0])
            is_alone_below_zero = value < 0 <= rest[0]
            if gap > 100 * spread or (is_all_nines and (gap > 2 * spread or is_alone_below_zero)):
                self.warnings.append(
                    f"{self.place(self.columns[name].index(value))}: {name} is {value}, far from"
                    f" its other values. If that stands for a missing value, add --missing={value}."
                )
