"""Reads the cells of an Excel workbook (.xlsx) with openpyxl."""

from __future__ import annotations

import io
import warnings
from typing import Any

from hpbasic.errors import UsageError

_MOST_CELLS = 2_000_000
_MOST_UNPACKED_BYTES = 100 * 2**20


def is_workbook(data: bytes) -> bool:
    """Whether a file that starts with these bytes is a ZIP archive, as a workbook is."""
    return data.startswith(b"PK\x03\x04")


def workbook_rows(data: bytes, name: str) -> list[list[Any]]:
    """The rows of the sheet that was showing when the workbook was saved.

    An empty cell is None, and a formula gives the value that was saved with it.
    """
    from zipfile import ZipFile

    try:
        from openpyxl import load_workbook
    except ImportError:
        raise UsageError(
            f"reading {name} as an Excel workbook needs openpyxl",
            hint='install it with: pip install ".[sheets]"; or save the sheet as CSV',
        ) from None
    try:
        if (
            sum(part.file_size for part in ZipFile(io.BytesIO(data)).filelist)
            > _MOST_UNPACKED_BYTES
        ):
            raise _too_large(name)
        with warnings.catch_warnings(action="ignore"):  # They concern styles, not values.
            values, formulas = (
                _rows(load_workbook(io.BytesIO(data), read_only=True, data_only=saved).active, name)
                for saved in (True, False)
            )
    except UsageError:
        raise
    except Exception as error:  # openpyxl passes on whatever its ZIP and XML readers raise.
        raise UsageError(
            f"{name} is not a text file, nor an Excel workbook that can be read",
            hint="save it as .xlsx, or as text or CSV",
        ) from error
    # A formula that was never calculated has no value. Its text keeps it from passing as a gap.
    return [
        [formula if value is None else value for value, formula in zip(*pair, strict=True)]
        for pair in zip(values, formulas, strict=True)
    ]


def _rows(sheet: Any, name: str) -> list[list[Any]]:
    sheet.reset_dimensions()  # Some programs record a wrong size, which would cut the table short.
    rows, cells = [], 0
    for row in sheet.iter_rows():
        rows.append([_value(cell) for cell in row])
        if (cells := cells + len(row) + 1) > _MOST_CELLS:
            raise _too_large(name)
    return rows


def _value(cell: Any) -> Any:
    if cell.value is None and cell.data_type == "str":  # A formula whose result is an empty text.
        return ""
    return cell.value


def _too_large(name: str) -> UsageError:
    return UsageError(
        f"{name} is too large: a workbook may have {_MOST_CELLS:,} cells, "
        f"and {_MOST_UNPACKED_BYTES // 2**20} MB when unpacked"
    )
