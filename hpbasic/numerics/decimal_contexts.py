"""Private `decimal` contexts, so that nothing depends on the ambient one."""

from __future__ import annotations

from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, ROUND_HALF_EVEN, Context, InvalidOperation


def rounding_to(digits: int, rounding: str = ROUND_HALF_EVEN) -> Context:
    """A context with no practical limit of range."""
    return Context(digits, rounding, MIN_EMIN, MAX_EMAX, 1, 0, [], [InvalidOperation])


def exactly() -> Context:
    """A context for sums, products and remainders, which it never rounds."""
    return rounding_to(MAX_PREC)
