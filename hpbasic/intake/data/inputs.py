"""Turns data of any kind into the text that the table reader takes.

Rows from Python and from a workbook are written so that they can be read in only one way.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Set
from decimal import Context, Decimal
from itertools import chain
from numbers import Integral, Rational
from os import PathLike
from typing import Any, TypeAlias

from hpbasic.devices.files import read_bytes
from hpbasic.errors import UsageError
from hpbasic.intake.data.workbooks import is_workbook, workbook_rows
from hpbasic.intake.text.encoding import MAX_BYTES, decode, too_large

Input: TypeAlias = str | bytes | PathLike[str] | Iterable[Any]

_MISSING = "NA"
_DIGITS_OF_A_FRACTION = 1010  # More than the widest decimal arithmetic keeps.


def input_text(data: Input, name: str = "the input") -> str:
    """The text of `data`, which `name` stands for in messages.

    A str is the text itself. Bytes, a path or an open file may hold text or an Excel workbook.
    Anything else holds rows: a list, a dict of columns, a numpy array or a pandas data frame.
    """
    if isinstance(data, PathLike):
        return _file_text(read_bytes(data, MAX_BYTES), os.fspath(data))
    if hasattr(data, "read"):
        data = _content(data, name)
    if isinstance(data, str):
        return data
    if isinstance(data, bytes | bytearray | memoryview):
        return _file_text(bytes(data), name)
    return _joined(map(_row_text, _rows(data)), name)


def _content(file: Any, name: str) -> str | bytes:
    try:
        content: str | bytes = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise UsageError(f"cannot read {name}: {error}") from None
    if len(content) > MAX_BYTES:
        raise too_large(name)
    return content


def _file_text(data: bytes, name: str) -> str:
    if len(data) > MAX_BYTES or not is_workbook(data):
        return decode(data, name)
    rows = (["" if cell is None else cell for cell in row] for row in workbook_rows(data, name))
    return _joined(map(_row_text, rows), name)


def _joined(rows: Iterable[str], name: str) -> str:
    kept, size = [], 0
    for row in rows:
        kept.append(f"{row}\n")
        if (size := size + len(row) + 1) > MAX_BYTES:
            raise too_large(name)
    return "".join(kept)


def _rows(data: Any) -> Iterable[Any]:
    """The rows of a Python object, after a row of names if its columns have them."""
    if isinstance(data, Mapping):
        return _rows_of_columns(data)
    if hasattr(data, "columns") and hasattr(data, "items"):  # A pandas data frame.
        names = list(data.columns)
        rows = zip(*(_values(column) for _, column in data.items()), strict=True)
        return chain([names], rows) if any(isinstance(name, str) for name in names) else rows
    if hasattr(data, "to_numpy"):
        data = data.to_numpy()
    dimensions = getattr(data, "ndim", 1)
    if not isinstance(data, Iterable) or isinstance(data, Set) or dimensions == 0:
        raise UsageError(f"input must be text, a path or rows, not {type(data).__name__}")
    if dimensions > 2:
        raise UsageError(f"input must have one or two dimensions, but this array has {dimensions}")
    if fields := getattr(getattr(data, "dtype", None), "names", None):
        array: Any = data
        return _rows_of_columns({field: array[field] for field in fields})
    if hasattr(data, "flat") and dimensions == 2:  # A row of a numpy.matrix is a matrix again.
        return (row.flat for row in data)
    return _with_names_of_records(data)


def _values(column: Any) -> Iterable[Any]:
    """The cells of a column. Iterating over a pandas column itself would widen a float32."""
    is_floats = hasattr(column, "to_numpy") and column.dtype.kind == "f"
    values: Iterable[Any] = column.to_numpy() if is_floats else column
    return values


def _rows_of_columns(columns: Mapping[Any, Any]) -> Iterable[Any]:
    for name, column in columns.items():
        if isinstance(column, str | bytes | Mapping | Set) or not hasattr(column, "__len__"):
            raise UsageError(
                f"input must be text, a path or rows, or a dict of columns, "
                f"but {name!r} is of type {type(column).__name__}"
            )
    if len({len(column) for column in columns.values()}) > 1:
        lengths = ", ".join(f"{name!r} has {len(column)}" for name, column in columns.items())
        raise UsageError(f"the columns of the input differ in length: {lengths}")
    rows = zip(*map(_values, columns.values()), strict=True)
    return chain([list(columns)], rows) if any(isinstance(n, str) for n in columns) else rows


def _with_names_of_records(rows: Iterable[Any]) -> Iterator[Any]:
    """Rows that are dicts, as from csv.DictReader, get their keys as a header."""
    names: list[Any] = []
    for row in rows:
        if not isinstance(row, Mapping):
            yield row
            continue
        if not names:
            yield (names := list(row))
        if unknown := [key for key in row if key not in names]:
            raise UsageError(f"a row of the input has {unknown[0]!r}, which the first row has not")
        yield [row.get(name) for name in names]


def _row_text(row: Any) -> str:
    if isinstance(row, bytes):
        row = row.decode(errors="replace")
    if isinstance(row, str):
        return row.removesuffix("\n")
    if isinstance(row, Set):
        raise UsageError("a row of the input is a set, which has no order")
    # The blank after each comma keeps 1 and 234 from being taken for 1,234.
    return ", ".join(map(_cell_text, row if _holds_several(row) else [row]))


def _holds_several(value: Any) -> bool:
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def _cell_text(cell: Any) -> str:
    if isinstance(cell, bytes):
        cell = cell.decode(errors="replace")
    if isinstance(cell, str):
        return '"{}"'.format(" ".join(cell.splitlines()).replace('"', '""')) if cell else ""
    if _holds_several(cell):
        raise UsageError(f"a cell of the input holds a {type(cell).__name__}, and not one value")
    if cell is None or getattr(cell, "mask", False):
        return _MISSING
    if isinstance(cell, Rational) and not isinstance(cell, Integral):
        digits = Context(prec=_DIGITS_OF_A_FRACTION)
        cell = digits.divide(Decimal(int(cell.numerator)), Decimal(int(cell.denominator)))
    text = str(Decimal(cell) if type(cell) is int else cell)
    if re.fullmatch(r"-?[1-9][0-9]{0,2}\.[0-9]{3}", text):
        return f"{text}0"  # In some countries 1.234 is a whole number, but 1.2340 is not.
    return text if re.fullmatch(r"[-+.\w]+", text) else _cell_text(text)
