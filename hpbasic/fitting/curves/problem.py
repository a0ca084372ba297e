"""A formula with its data: takes the rows from a table, and refuses those that cannot be used."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from hpbasic.errors import ProgramError
from hpbasic.fitting.curves.names import Formula
from hpbasic.fitting.curves.options import Options
from hpbasic.fitting.formulas.calculus import derivative, linear_parameters
from hpbasic.fitting.formulas.evaluation import Decimals, Evaluator
from hpbasic.fitting.formulas.expressions import (
    ONE,
    ZERO,
    Expression,
    names_in_order,
    parts_of,
    substituted,
)
from hpbasic.intake.data.table import Record, Table

_DATE = re.compile(r"\d{1,4}[-/.]\w{1,9}[-/.]\d{1,4}|\d{4}-\d\d$|\d\d?:\d\d")
_REMOVE_THE_ROW = "remove that row, skip it with --missing, or change the formula"
_OPERATIONS = {
    "log0": "a fractional power",
    "log": "the logarithm",
    "sqrt": "the square root",
    "/": "a division",
    "^": "a power",
}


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
    near_zero: dict[str, Decimal] = field(default_factory=dict)  # what stands for 0 in a divisor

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

    def take_rows(self, numbers: Decimals, tiny: int) -> None:
        """Fill the columns. Raises `ProgramError`, naming the row, for a cell that is of no use.

        A 0 that the model divides by is replaced by a number `tiny` powers of ten below the others.
        """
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
            formula = self.formula
            self._check_parts([formula.response, formula.sigma or ONE, formula.model], numbers)
            self._take_observations(numbers)
            for name in self.columns:
                self._look_for_a_code(name)
            if linear_parameters(formula.model, formula.parameters) != formula.parameters:
                self._approach_zeros(tiny)
            slopes = [derivative(formula.model, name) for name in formula.parameters]
            self._check_parts(slopes, numbers)

    def check_limits(self, values: Mapping[str, Decimal], numbers: Decimals) -> None:
        """Where a divisor is 0, the fitted curve must have a limit."""
        for name, tiny in self.near_zero.items():
            with numbers.in_force():
                nearer = [value * value if value == tiny else value for value in self.columns[name]]
                near, limit = (
                    Evaluator([self.formula.model], self.columns | {name: column}, numbers)(values)[
                        0
                    ]
                    for column in (self.columns[name], nearer)
                )
                allowed = max(map(abs, self.observed)) / 10**6
                for row, (one, other) in enumerate(zip(near, limit, strict=True)):
                    if not abs(one - other) <= allowed:
                        detail = f"{self.place(row)}: {name} is 0, so a division has no value"
                        raise ProgramError(detail, hint=_REMOVE_THE_ROW)

    def _approach_zeros(self, tiny: int) -> None:
        """This gives a model such as a/(1+(k/x)^n) its limit at x = 0."""
        divisors = (part.operands[1] for part in parts_of([self.formula.model]) if part.kind == "/")
        for divisor in divisors:
            for name in divisor.names & self.columns.keys():
                column = self.columns[name]
                if 0 in column and _vanishes(substituted(divisor, {name: ZERO})):
                    size = min(max(map(abs, column)).adjusted(), 0)
                    self.near_zero[name] = Decimal(f"1E{size - tiny}")
                    self.columns[name] = [value or self.near_zero[name] for value in column]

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

    def _check_parts(self, roots: list[Expression], numbers: Decimals) -> None:
        """Every part of these expressions that needs no parameter must have a value."""
        parts = parts_of(roots)
        known = [part for part in parts if part.names <= self.columns.keys() and part.operands]
        values = dict(zip(known, Evaluator(known, self.columns, numbers)({}), strict=True))
        for part, column in values.items():
            row = next((at for at, value in enumerate(column) if not value.is_finite()), None)
            if row is not None:
                operation = _OPERATIONS.get(part.kind, part.kind)
                if not part.names:
                    raise ProgramError(f"{operation} of constants in the formula has no value")
                raise ProgramError(
                    f"{self.place(row)}: {self.cells(row, part)}, so {operation} has no value",
                    hint=_REMOVE_THE_ROW,
                )

    def _take_observations(self, numbers: Decimals) -> None:
        sigma = self.formula.sigma or ONE
        roots = [self.formula.response, sigma]
        self.observed, self.sigmas = Evaluator(roots, self.columns, numbers)({})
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


def _vanishes(part: Expression) -> bool:
    """Whether an expression is plainly 0, as 0^n and sqrt(0) are."""
    return part == ZERO or (part.kind in ("^", "sqrt") and _vanishes(part.operands[0]))
