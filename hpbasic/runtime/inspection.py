"""The machine's variables as Python values."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from copy import deepcopy
from decimal import Decimal
from typing import Any

from hpbasic.numerics.contract import Arithmetic
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.memory.variables import Variables


class VariableView(ABC):
    """`["S1"]` is a float, `["A[]"]` a numpy array with NaN where undefined, `["T$"]` a str."""

    @abstractmethod
    def _held(self) -> tuple[Variables, Arithmetic]:
        """The variables, and the arithmetic that their numbers belong to."""

    def keys(self) -> list[str]:
        """The names of the variables that have values."""
        variables, _ = self._held()
        scalars = (n for n, cell in variables.scalars.items() if cell.meaning.value is not None)
        return sorted([*scalars, *(f"{name}[]" for name in variables.arrays), *variables.strings])

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and _key(name) in self.keys()

    def __getitem__(self, name: str) -> Any:
        """A float holds all twelve digits. For more, see `exact`."""
        found = self.exact(name)
        if isinstance(found, str):
            return found
        return found.astype(float) if _key(name).endswith("[]") else float(found)

    def exact(self, name: str) -> Any:
        """As `[name]`, but each number is a Decimal that is exactly the value held."""
        if name not in self:
            raise KeyError(f"{name} has no value; these have: {', '.join(self) or 'none'}")
        key, (variables, arithmetic) = _key(name), self._held()
        if key.endswith("$"):
            return variables.strings[key].text
        if not key.endswith("[]"):
            return arithmetic.to_exact(variables.scalars[key].meaning.value)
        import numpy

        numbers = [[float("nan") if x is None else x for x in row] for row in self.rows(key)]
        array = variables.arrays[key[0]]
        return numpy.array(numbers, dtype=object).reshape(array.shape[: array.rank])

    def rows(self, name: str) -> list[list[Decimal | None]]:
        """The exact elements of an array, without numpy. A vector has rows of one."""
        variables, arithmetic = self._held()
        matrix = variables.arrays[_key(name).removesuffix("[]")].matrix()
        return [[None if x is None else arithmetic.to_exact(x) for x in row] for row in matrix]


class LiveVariables(VariableView):
    """The variables of a machine, as they are whenever they are looked at."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine

    def _held(self) -> tuple[Variables, Arithmetic]:
        return self._machine.variables, self._machine.arithmetic


class FrozenVariables(VariableView):
    """The variables of a machine, as they were when this was made. It pickles."""

    def __init__(self, machine: Machine) -> None:
        # Numbers never change, so copying each array's list is enough, and much quicker.
        arrays = machine.variables.arrays.values()
        lists = {id(array.values): list(array.values) for array in arrays}
        self._snapshot = deepcopy((machine.variables, machine.arithmetic), lists)

    def _held(self) -> tuple[Variables, Arithmetic]:
        return self._snapshot


def _key(name: str) -> str:
    return name.upper().replace(" ", "").replace("()", "[]")
