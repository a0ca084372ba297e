"""Writes one of the machine's variables as CSV, for `--export` and EXPORT."""

from __future__ import annotations

import csv
import io
import re
from decimal import Decimal

from hpbasic.errors import UsageError
from hpbasic.intake.text.wording import quoted
from hpbasic.runtime.inspection import VariableView

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def variable_name(text: str) -> str:
    """The name as the machine spells it, such as `B`, `B[]`, `S1` or `T$`."""
    name = text.upper().replace(" ", "").replace("()", "[]")
    if not re.fullmatch(r"[A-Z]([0-9$]|\[\])?", name):
        raise UsageError(f"{quoted(text)} is not the name of a variable, such as B, S1 or T$")
    return name


def csv_text(variables: VariableView, name: str) -> str:
    """The variable with every digit and no header. An undefined element is an empty cell.

    A plain letter means the array of that name, if there is one. An array with one subscript
    becomes a column.
    """
    name = variable_name(name)
    if f"{name}[]" in variables:
        name += "[]"
    if name not in variables:
        raise UsageError(
            f"{name} has no value to export",
            hint=f"these have values: {', '.join(variables)}" if variables.keys() else "",
        )
    rows = variables.rows(name) if name.endswith("[]") else [[variables.exact(name)]]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def _cell(value: Decimal | str | None) -> str:
    if isinstance(value, str):
        # The apostrophe keeps a spreadsheet from running the text as a formula.
        return f"'{value}" if value.startswith(_FORMULA_STARTS) else value
    if value is None:
        return ""
    if not value:
        return "0"
    digits, mark, power = format(value, "f" if -7 < value.adjusted() < 16 else "E").partition("E")
    return (digits.rstrip("0").rstrip(".") if "." in digits else digits) + mark + power
