"""How the hardware's time is put into words."""

from __future__ import annotations

LEFT_OUT = "That leaves out the time of the printer, plotter, tape and disc, and of typing."

_UNITS = (("days", 86400, "h", 3600), ("h", 3600, "min", 60), ("min", 60, "s", 1))


def duration(seconds: float) -> str:
    """Such as `0.82 s`, `14.3 s` or `2 min 5 s`. An estimate deserves no more digits."""
    for large, large_size, small, small_size in _UNITS:
        whole, rest = divmod(round(seconds / small_size), large_size // small_size)
        if whole:
            unit = "day" if (whole, large) == (1, "days") else large
            return f"{whole} {unit} {rest} {small}" if rest else f"{whole} {unit}"
    return f"{seconds:.{2 if seconds < 10 else 1}f} s"


def hardware_time(seconds: float, *, finished: bool = True) -> tuple[str, str]:
    """The two sentences of `run --time`. A run is not `finished` if an error has ended it."""
    extent = "" if finished else " to get this far"
    return f"The HP 9830 would take about {duration(seconds)}{extent}.", LEFT_OUT
