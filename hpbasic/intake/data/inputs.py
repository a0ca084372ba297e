"""Data from Python, as text for the table reader."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from hpbasic.errors import UsageError
from hpbasic.intake.text.encoding import read_text

Input: TypeAlias = str | PathLike[str] | Iterable[Any]
