"""HP's disc images, found through $HP9830_TAPES. The firmware needs the boot code on them."""

import os
from pathlib import Path

import pytest

from tests.support import REFERENCE

FOLDER = Path(os.environ.get("HP9830_TAPES") or "absent")
EMPTY = FOLDER / "empty.disc"
PACKS = FOLDER / "HP_APPLICATION_PACKS.disc"

needs_hp_discs = pytest.mark.skipif(
    not (REFERENCE and EMPTY.exists()), reason="$HP9830 or $HP9830_TAPES is not set"
)
