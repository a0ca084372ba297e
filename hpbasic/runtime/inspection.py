"""The machine's variables as Python values."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from hpbasic.numerics.contract import Value
from hpbasic.runtime.machine import Machine


class VariableView:
    """`["S1"]` is a float, `["A[]"]` a numpy array with NaN where undefined, `["T$"]` a str."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine

    def keys(self) -> list[str]:
        """The names of the variables that have values."""
        variables = self._machine.variables
        scalars = (n for n, cell in variables.scalars.items() if cell.meaning.value is not None)
        return sorted([*scalars, *(f"{name}[]" for name in variables.arrays), *variables.strings])

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and _key(name) in self.keys()

    def __getitem__(self, name: str) -> Any:
        """A float holds all twelve digits; for more, see `exact`."""
        found = self.exact(name)
        if isinstance(found, str):
            return found
        return found.astype(float) if _key(name).endswith("[]") else float(found)

    def exact(self, name: str) -> Any:
        """As `[name]`, with each number a Decimal that is exactly the value held."""
        if name not in self:
            raise KeyError(f"{name} has no value; these have: {', '.join(self) or 'none'}")
        key, variables = _key(name), self._machine.variables
        if key.endswith("$"):
            return variables.strings[key].text
        if not key.endswith("[]"):
            return self._number(variables.scalars[key].meaning.value)
        import numpy

        array = variables.arrays[key[0]]
        numbers = [self._number(value) for value in array.values[: array.size]]
        return numpy.array(numbers, dtype=object).reshape(array.shape[: array.rank])

    def _number(self, value: Value) -> Any:
        return float("nan") if value is None else self._machine.arithmetic.to_exact(value)


def _key(name: str) -> str:
    return name.upper().replace(" ", "").replace("()", "[]")
