"""The settings with which programs assemble the shared routines."""

from __future__ import annotations

from typing import Any

MOST_ITERATIONS = 300
LONG_JOB = 400  # From this many rows on, a program displays how far it has come.


def marquardt_settings(
    *, bounds: bool, solved: int = 0, exact: bool = True, digits: int = 12
) -> dict[str, Any]:
    """For routines/marquardt.basic.

    The first `solved` parameters enter linearly. `exact` says that the slopes are not differences,
    whose errors would hide that one column depends on the others.
    """
    return {
        "bounds": bounds,
        "within": "FNB" * bounds,
        "unheld": "(P[J,7]=0)*" * bounds,
        "projects": solved > 0,
        "free": "(J>P1)*" * (solved > 0),
        "first_damped": "P1+1" if solved else "1",
        "unseen_fall": "1E-8" if digits > 4 else "0.0001",
        "negligible_fall": "1E-6" if digits > 4 else "0.01",
        "dependent": f"FNU({100 if digits > 4 else 2})" if exact else "SQR(FNU(0.1))",
    }


def response_settings(*, differences: bool, fine: bool = False) -> dict[str, Any]:
    """For routines/responses.basic and integrate.basic. `fine` suits 30 digits or more."""
    return {
        "differences": differences,
        "difference": "1E-7" if fine else "1E-4",
        "least_difference": "1E-15" if fine else "1E-9",
        "settled": "1E-20" if fine else "1E-10",
        "recursions": 1000 if fine else 200,
        "integration_steps": 10000 if fine else 1000,
        "shortest_step": "1E-15" if fine else "1E-9",
    }
