"""A report as the page takes it: HTML, and for Explain the marks to put on the paper."""

from __future__ import annotations

from typing import Any

from hpbasic.lab.explain import PrintedNumber
from hpbasic.lab.interface import Explanation
from hpbasic.lab.report.report import Report

_MOST_MARKS = 2000
_MOST_BLAMED = 3


def report_as_dict(report: Report) -> dict[str, Any]:
    """The fields are those of `Report` in `protocol.js`."""
    fields: dict[str, Any] = {"article": report.article(), "page": report.html()}
    if isinstance(report, Explanation):
        # `wrong` is None if it is not known, and such a number must not pass for a right one.
        doubtful = [it for it in report.printed if it.wrong is not False and it.row is not None]
        fields["paper"] = [row.rstrip(" ") for row in report.printer.split("\n")[:-1]]
        fields["marks"] = [_mark(number) for number in doubtful[:_MOST_MARKS]]
    return fields


def _mark(number: PrintedNumber) -> dict[str, Any]:
    text, column = number.text, number.column or 0
    start, end = number.wrong_columns or (column, column + len(text))
    blamed = {line: f"{share:.0%} of the error" for line, share in number.made_in[:_MOST_BLAMED]}
    if (magnifier := number.magnified_in) is not None:
        blamed[magnifier] = ", ".join(filter(None, (blamed.get(magnifier), "magnifies it")))
    return {
        "row": number.row,
        "column": column,
        "text": text,
        "wrong": (max(start - column, 0), end - column),
        "exact": _true_value(number),
        "digits": number.correct_digits,
        "blamed": [{"line": line, "remark": remark} for line, remark in blamed.items()],
        "sentence": _sentence(number),
    }


def _true_value(number: PrintedNumber) -> str | None:
    if number.basis == "unknown":
        return None
    return number.exact_text if number.on_true_path and number.exact is not None else "none"


def _sentence(number: PrintedNumber) -> str:
    """The page makes a button of each line number in brackets."""
    printed = f"Line [{number.line}] prints it"
    if number.basis == "unknown":
        return f"{printed}. Its true value could not be found, so it may or may not be right."
    if not number.on_true_path:
        return f"{printed}, but exact arithmetic takes another path and does not."
    if number.exact is None:
        return f"{printed}, but in exact arithmetic it is undefined."
    sentence = f"{printed} with {number.correct_digits:.1f} correct digits."
    if lines := [f"[{line}]" for line, _ in number.made_in[:_MOST_BLAMED]]:
        *others, last = lines
        where = f"lines {', '.join(others)} and {last}" if others else f"line {last}"
        magnified = f", and magnified in [{number.magnified_in}]" if number.magnified_in else ""
        sentence += f" The error is made in {where}{magnified}."
    return sentence
