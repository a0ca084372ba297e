"""What many tests share: the folders, and the optional material outside the project."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ROOT / "programs"
CONFORMANCE = ROOT / "tests" / "conformance"
SHARED = ROOT.parent / "shared"
REFERENCE = os.environ.get("HP9830")

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")
needs_reference = pytest.mark.skipif(not REFERENCE, reason="$HP9830 is not set")


def paper(text):
    """The lines of a printout; blanks at a line's end never count."""
    lines = text.split("\n")
    if not lines[-1]:
        lines.pop()
    return [line.rstrip(" ") for line in lines]
