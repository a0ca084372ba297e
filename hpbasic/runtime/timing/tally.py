"""A running total of the hardware's time, and the table of costs that it is made from."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping
from importlib.resources import files


def measured_costs() -> dict[str, float]:
    """The milliseconds that each kind of work takes, from costs.toml."""
    groups = tomllib.loads(files(__package__).joinpath("costs.toml").read_text("utf-8"))
    return {name: cost for group in groups.values() for name, cost in group.items()}


class Tally:
    """Adds up milliseconds. Work that the table does not name is free."""

    def __init__(self, costs: Mapping[str, float]) -> None:
        self.milliseconds = 0.0
        self._costs = costs

    def cost(self, work: str) -> float:
        return self._costs.get(work, 0.0)

    def charge(self, work: str, count: float = 1) -> None:
        self.milliseconds = self.milliseconds + self._costs.get(work, 0.0) * count
