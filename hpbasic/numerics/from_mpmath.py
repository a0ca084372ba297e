"""Finding the arithmetic that calculates as a given mpmath context does."""

from __future__ import annotations

from typing import Protocol

from hpbasic.errors import UsageError

# mpmath's letters for its rounding modes. Its "u", away from zero, has no counterpart here.
_MODES = {"n": "even", "d": "chop", "c": "up", "f": "down"}


class MpmathContext(Protocol):
    """`mpmath.mp` or a clone of it, `mpmath.fp`, or a context from `context_for`."""

    @property
    def prec(self) -> int: ...


def name_for_context(context: MpmathContext) -> str:
    """The name of the context's arithmetic, at the precision that the context has now."""
    import mpmath

    if own := getattr(context, "arithmetic", None):
        return str(own.name)
    if isinstance(context, type(mpmath.fp)):
        return "double"
    if not isinstance(context, type(mpmath.mp)):
        raise UsageError(
            "an arithmetic is a name such as 'binary:48', or an mpmath context of real numbers"
            f" such as mpmath.mp; a {type(context).__name__} is neither"
        )
    if context.rounding not in _MODES:
        raise UsageError(
            f"no arithmetic has mpmath's rounding mode {context.rounding!r}:"
            f" set the context's rounding to one of {', '.join(map(repr, _MODES))}"
        )
    return f"binary:{context.prec}:{_MODES[context.rounding]}".removesuffix(":even")
