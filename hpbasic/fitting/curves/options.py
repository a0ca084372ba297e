"""Reads a fit's options, which may be text as on the command line or Python values."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal, InvalidOperation
from typing import Any, NamedTuple, TypeAlias

from hpbasic.errors import UsageError

Settings: TypeAlias = str | Mapping[str, Any] | None
INFINITY = Decimal("Infinity")


class Bounds(NamedTuple):
    low: Decimal = -INFINITY
    high: Decimal = INFINITY

    def clip(self, value: Decimal) -> Decimal:
        return min(max(value, self.low), self.high)


class Options(NamedTuple):
    """What the user has said about the parameters and the data."""

    start: dict[str, Decimal]
    bounds: dict[str, Bounds]
    fix: dict[str, Decimal]
    sigma: str | None
    rescale: bool
    missing: Decimal | None


def read_options(
    start: Settings, bounds: Settings, fix: Settings, sigma: Any, rescale: bool, missing: Any
) -> Options:
    """Raises `UsageError` for an option that is malformed or contradicts another."""
    if not isinstance(sigma, str | None):
        if hasattr(sigma, "__len__"):
            raise UsageError("sigma must be a number or an expression, such as a column's name")
        sigma = str(_number("--sigma", sigma))
    options = Options(
        {name: _number("--start", value) for name, value in _pairs("--start", start)},
        {name: _bounds(name, value) for name, value in _pairs("--bounds", bounds)},
        {name: _number("--fix", value) for name, value in _pairs("--fix", fix)},
        sigma or None,
        rescale,
        None if missing in (None, "") else _number("--missing", missing),
    )
    for option, values in (("--start", options.start), ("--fix", options.fix)):
        for name, value in values.items():
            if options.bounds.get(name, Bounds()).clip(value) != value:
                raise UsageError(f"{option} {name}={value} lies outside the bounds of {name}")
    return options


def _pairs(option: str, settings: Settings) -> Iterator[tuple[str, Any]]:
    if isinstance(settings, Mapping):
        yield from ((str(name), value) for name, value in settings.items())
        return
    if not isinstance(settings, str | None):
        raise UsageError(f"{option[2:]} must be a dict such as {{'a': 1}}, or text such as 'a=1'")
    seen = set()
    for item in re.findall(
        r"[^,;\s]+", re.sub(r"\s*([=:])\s*(?![^\s=:,;]+\s*=)", r"\1", settings or "")
    ):
        name, equals, value = item.partition("=")
        if not (name and equals):
            example = "a=0:5,b=1:" if option == "--bounds" else "a=1.5,b=2"
            raise UsageError(f"{option} cannot use {item!r}", hint=f"write {option} {example}")
        if name in seen:
            raise UsageError(f"{option} names {name} twice")
        seen.add(name)
        yield name, value


def _number(option: str, value: Any, *, may_be_infinite: bool = False) -> Decimal:
    try:
        found = Decimal(str(value).replace("−", "-"))
    except InvalidOperation:
        found = Decimal("NaN")
    if found.is_nan() or (found.is_infinite() and not may_be_infinite):
        raise UsageError(f"{option} needs a number, not {str(value)!r}")
    if found.is_finite() and found and abs(found.adjusted()) > 300:
        raise UsageError(f"{option} cannot use {value}, which is out of range")
    return found


def _bounds(name: str, value: Any) -> Bounds:
    ends = value.split(":") if isinstance(value, str) else value
    if not hasattr(ends, "__len__") or len(ends) != 2:
        hint = f"write {name}=0:5, or {name}=0: for one side"
        raise UsageError(f"--bounds needs a low and a high end for {name}", hint=hint)
    low, high = (
        open_end if end in (None, "") else _number("--bounds", end, may_be_infinite=True)
        for end, open_end in zip(ends, Bounds(), strict=True)
    )
    if low >= high:
        hint = f"to hold {name} at one value, use --fix"
        raise UsageError(f"the low bound of {name} must be below its high bound", hint=hint)
    return Bounds(low, high)
