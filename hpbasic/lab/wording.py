"""Sentences that more than one report uses."""

from __future__ import annotations

from hpbasic.lab.bounds.ball import Basis
from hpbasic.lab.report.blocks import Paragraph

_BASES = {
    "proved": "The exact values are proved: an error bound guarantees every digit shown.",
    "agreed": (
        "Some exact values are agreed, not proved: no error bound was tight enough, but runs at "
        "very different precisions agreed at every step."
    ),
}
GLOSSARY = Paragraph(
    "A number has d correct digits if its relative error is 10 to the power -d. A line makes an "
    "error when it rounds, and magnifies one when, for example, it subtracts two nearly equal "
    "numbers. A condition number of 10 to the power k can cost an inversion up to k digits; after "
    "scaling, it is the least that any choice of units gives.",
    "aside",
)


def basis_note(basis: Basis) -> list[Paragraph]:
    """How the exact values of a report are known; nothing if none is."""
    return [Paragraph(_BASES[basis], "aside")] if basis in _BASES else []


def shown_digits(digits: float | None) -> str:
    """Correct digits in a table."""
    return "?" if digits is None else f"{digits:.1f}"


def joined(words: list[str]) -> str:
    """As in "10, 20 and 30"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
