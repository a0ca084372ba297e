"""The former place of numerics/decimal_contexts.py."""

from hpbasic.numerics.decimal_contexts import exactly, rounding_to

__all__ = ["exactly", "rounding_to"]
