"""Finds the programs and documents that come with hpbasic."""

from __future__ import annotations

from pathlib import Path


def shipped(folder: str) -> Path:
    """The folder `programs` or `docs`: inside an installed package, or beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    inside = package / folder
    return inside if inside.is_dir() else package.parent / folder
