"""Recognises a row of totals or means, which must not be taken for one more point."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterator
from itertools import takewhile
from math import fsum, prod, sqrt

from hpbasic.intake.data.cells import Doubt, is_numeric
from hpbasic.intake.data.dialect import Dialect

_TOTAL = (
    r"(sub|grand )?-?totals?|sums?|means?|averages?|avg|summe|gesamt|insgesamt|mittel(wert)?"
    r"|durchschnitt|somme|moyenne|suma|soma|somma|summa|promedio|totale|totaal|totalt|gemiddelde"
    r"|razem|celkem|összesen|toplam|итого|всего|сумма|среднее|合计|合計|总计|平均|합계|평균"
)
_STATISTIC = (
    r"min(imum)?|max(imum)?|median|count|n|all|overall|media|s\.?d|s\.?e\.?m?|std\.? ?(dev|err)?"
    r"|st\.? ?dev\w*|standard (deviation|error)|var(iance)?|range"
    r"|[σ∑ø⌀]"
)
_ANY_KEYWORD = re.compile(rf"\b({_TOTAL})\b|^({_STATISTIC})$")
_SUM_OR_MEAN = {"sum", "mean"}
_MOST_ROWS_KEPT = 500_000
_ADVICE = "delete that row; if it is data, "


class Summaries:
    """Watches the rows of one table go by, and compares a likely summary with those above it."""

    def __init__(self, dialect: Dialect) -> None:
        self.kept = ""  # "sums" or "means", if the last row equals those but may well be data.
        self._dialect = dialect
        self._rows: deque[list[str]] = deque(maxlen=_MOST_ROWS_KEPT)
        self._section: deque[list[str]] = deque(maxlen=_MOST_ROWS_KEPT)  # Since the last summary.
        self._follows_a_summary = False
        self._row_number = 0
        self._widest_gap = 1  # Between the numbers of two rows. An empty row or a rule widens it.

    @staticmethod
    def has_label(cells: list[str]) -> bool:
        """Whether the row starts with a word such as `Total` or `Median`."""
        return bool(re.fullmatch(f"{_TOTAL}|{_STATISTIC}", _label(cells)))

    def is_summary(self, row_number: int, cells: list[str], is_last: Callable[[], bool]) -> bool:
        """Whether the row sums up others. Raises `Doubt` if it only seems to."""
        label, gap = _label(cells), row_number - self._row_number
        self._row_number = row_number
        if _ANY_KEYWORD.search(label) and self._is_labelled_summary(label, cells, is_last):
            self._section.clear()
            self._follows_a_summary = True
            return True
        is_set_apart = gap > self._widest_gap
        if len(self._rows) > 1 and is_last() and self._is_final_summary(cells, is_set_apart):
            return True
        self._widest_gap = max(self._widest_gap, gap) if self._rows else 1
        self._follows_a_summary = False
        self._rows.append(cells)
        self._section.append(cells)
        return False

    def _is_labelled_summary(
        self, label: str, cells: list[str], is_last: Callable[[], bool]
    ) -> bool:
        if self._follows_a_summary and (Summaries.has_label(cells) or is_last()):
            return True
        if re.fullmatch(_TOTAL, label):
            for rows in (self._section, self._rows):
                if any(found & _SUM_OR_MEAN for found in self._statistics_matched(cells, rows)):
                    return True
            problem = "looks like a row of totals or means, but is not that of the rows above it"
            raise Doubt(problem, f"{_ADVICE}give it another label")
        if re.fullmatch(_STATISTIC, label):
            # Max may be a person, so a value that is merely the greatest proves too little.
            is_final = len(self._rows) > 1 and is_last()
            matched = self._common_match(cells, self._rows) if is_final else set()
            return bool(matched - {"least", "greatest"}) or (bool(matched) and len(self._rows) > 2)
        # `NaCl total` stands out from the labels above it, but one `total N` among many does not.
        if any(_mentions_a_total(_label(row)) for row in reversed(self._section)):
            return False
        matched = self._common_match(cells, self._section)
        return len(self._section) > 1 and bool(matched & _SUM_OR_MEAN)

    def _is_final_summary(self, cells: list[str], is_set_apart: bool) -> bool:
        """Whether a last row that does not start with a telling label sums up the table."""
        numbers = [cell for cell in cells if is_numeric(cell)]
        matched = self._common_match(cells, self._rows) & _SUM_OR_MEAN
        if not matched or any(row[-len(numbers) :] == numbers for row in self._rows):
            return False  # A value that was measured before is no summary.
        if any(_mentions_a_total(cell.casefold()) for cell in cells):
            return True
        if not cells[0] and all(row and row[0] for row in self._rows) and len(numbers) > 1:
            return True
        # Small whole numbers add up by chance, and a planned experiment may end at its centre.
        digits = sum(len(re.sub(r"\D", "", number).strip("0")) for number in numbers)
        if "sum" in matched and len(numbers) > 1:
            is_no_chance = digits > 3 or len(self._rows) > 3
            self.kept = "sums" if len(self._rows) > 2 or digits > 3 else ""
        elif "sum" in matched:  # In a series that doubles, each term is nearly the sum so far.
            is_no_chance = digits > 3 and "exact sum" in self._common_match(cells, self._rows)
        else:  # Repeated readings lie so close together that the last may well be their mean.
            is_striking = len(numbers) > 1 and self._possible_rows(cells) > 1000
            is_no_chance = is_striking and self._has_more_decimals(cells)
            self.kept = "means" if is_striking else ""
        has_company = len(self._rows) > 2 or not is_numeric(cells[0])
        if (is_no_chance and has_company) or (is_set_apart and len(numbers) > 1):
            problem = f"holds the {'sums' if 'sum' in matched else 'means'} of the rows above it"
            raise Doubt(problem, f"{_ADVICE}move it away from the end")
        return False

    def _common_match(self, cells: list[str], rows: deque[list[str]]) -> set[str]:
        found = self._statistics_matched(cells, rows)
        return set.intersection(*found) if found else set()

    def _statistics_matched(self, cells: list[str], rows: deque[list[str]]) -> list[set[str]]:
        """For each number in `cells`, the statistics of its column that it equals."""
        return [_statistics_equal_to(*pair) for pair in self._numbers_and_columns(cells, rows)]

    def _has_more_decimals(self, cells: list[str]) -> bool:
        """Whether some number is finer than all above it, as a calculated one would be."""
        for number, column in self._numbers_and_columns(cells, self._rows):
            decimals = len(number.partition(".")[2].rstrip("0"))
            if decimals and all(round(value, decimals - 1) == value for value in column):
                return True
        return False

    def _possible_rows(self, cells: list[str]) -> float:
        """How many rows with as many decimals as this one lie within the range of those above."""
        return prod(
            1 + (max(column) - min(column)) / max(2 * _half_a_unit(number), 1e-100)
            for number, column in self._numbers_and_columns(cells, self._rows)
        )

    def _numbers_and_columns(
        self, cells: list[str], rows: deque[list[str]]
    ) -> Iterator[tuple[str, list[float]]]:
        """Each number in `cells`, with the numbers that stand above it."""
        shift = 0
        if rows and self._dialect.separator == " ":  # There a label shifts the numbers after it.
            shift = len(_leading_texts(rows[-1])) - len(_leading_texts(cells))
        for place, cell in enumerate(cells):
            if rows and (number := self._number(cell, place)):
                above = place + shift
                column = (self._number(row[above], above) for row in rows if 0 <= above < len(row))
                yield number, [float(text) for text in column if text]

    def _number(self, cell: str, place: int) -> str | None:
        try:
            return self._dialect.number(cell, place)
        except Doubt:
            return None


def _leading_texts(cells: list[str]) -> list[str]:
    return list(takewhile(lambda cell: not is_numeric(cell), cells))


def _label(cells: list[str]) -> str:
    """The text that comes before the row's first number."""
    return " ".join(_leading_texts(cells)).strip(" *_:.=").casefold()


def _mentions_a_total(label: str) -> bool:
    return bool(re.search(rf"\b({_TOTAL})\b", label))


def _statistics_equal_to(claimed: str, column: list[float]) -> set[str]:
    values = sorted(column)
    if not values or max(-values[0], values[-1], abs(float(claimed))) > 1e100:
        return set()
    count, total = len(values), fsum(values)
    squares = fsum((value - total / count) ** 2 for value in values)
    statistics = {
        "sum": total,
        "exact sum": total,
        "mean": total / count,
        "median": (values[count // 2] + values[(count - 1) // 2]) / 2,
        "least": values[0],
        "greatest": values[-1],
        "count": count,
        "deviation": sqrt(squares / max(count - 1, 1)),
    }
    # A spreadsheet adds the full values and shows them rounded, so decimals may not quite add up.
    rounding = _half_a_unit(claimed) + 1e-12 * max(-values[0], values[-1])
    slack = {"sum": rounding * (sqrt(count) + 1 if "." in claimed else 1)}
    return {
        name
        for name, value in statistics.items()
        if abs(value - float(claimed)) <= slack.get(name, rounding)
    }


def _half_a_unit(number: str) -> float:
    """Half a unit in the last place that is written."""
    digits, _, power = number.partition("E")
    return 0.5 * 0.1 ** len(digits.partition(".")[2]) * float(f"1E{power or 0}")
