"""Each arithmetic as an mpmath context."""

from hpbasic.numerics.context.context import context_for

__all__ = ["context_for"]
