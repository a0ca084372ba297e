"""Assembles the regression library, programs/regression, from the routines that `fit` uses too.

After a change in library/ or routines/, run `python -m hpbasic.fitting.basic.publish FOLDER`.
"""

from __future__ import annotations

import sys
from pathlib import Path

from hpbasic.fitting.basic.assembler import assemble
from hpbasic.fitting.basic.settings import marquardt_settings, response_settings

NAMES = ("givens", "nonlinear", "ols", "plot", "surface", "weighted")


def library_program(name: str) -> str:
    """The listing of one program of the library."""
    settings = {
        **marquardt_settings(bounds=True, exact=name != "nonlinear"),
        **response_settings(differences=True),
        "huge": "1E35",
        "tiny": "1E-35",
        "terse": name == "nonlinear",
        "FNE": True,
        "largest_exponent": "100",
        "largest_power": "1E44",
    }
    # Steps of 5 keep the largest program below line 9000, where models begin.
    lines = assemble(f"library/{name}", settings, step=5 if name == "nonlinear" else 10)
    return "".join(f"{line}\n" for line in lines)


if __name__ == "__main__":
    for each in NAMES:
        Path(sys.argv[1], f"{each}.bas").write_bytes(library_program(each).encode())
