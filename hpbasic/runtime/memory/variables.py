"""Scalars, arrays and strings, which all programs in the machine share."""

from __future__ import annotations

from collections.abc import Callable
from math import prod
from typing import TypeAlias

from hpbasic.numerics.contract import Arithmetic, Matrix, Precision, Value
from hpbasic.runtime.memory.declarations import Declarations, Layout
from hpbasic.runtime.memory.sizes import ARRAY_OVERHEAD, SCALAR_OVERHEAD, VALUE_WORDS, string_words

Conversion: TypeAlias = Callable[[Value], Value] | None
# Takes a number into another arithmetic. It gives None for one that is undefined or does not fit.
Carry: TypeAlias = Callable[[Value], Value]


class Cell:
    """Holds one value, or None while undefined: a scalar, a constant or a partial result.

    `meaning` is what the name stands for now: the cell itself or, while it is the parameter of
    the innermost call, the argument.
    """

    __slots__ = ("convert", "meaning", "name", "value")

    def __init__(self, value: Value = None, name: str = "") -> None:
        self.value = value
        self.name = name
        self.convert: Conversion = None
        self.meaning: Place = self

    def assign(self, value: Value) -> None:
        self.value = value if self.convert is None else self.convert(value)


class Array:
    """Elements lie row by row in `values`, placed by the working shape."""

    __slots__ = ("columns", "convert", "layout", "name", "rows", "values")

    def __init__(self, name: str, layout: Layout, convert: Conversion) -> None:
        self.name = name
        self.layout = layout
        self.convert = convert
        self.values: list[Value] = [None] * prod(layout.bounds)
        self.rows, self.columns = (*layout.bounds, 1)[:2]

    @property
    def rank(self) -> int:
        return len(self.layout.bounds)

    @property
    def precision(self) -> Precision:
        return self.layout.precision

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns

    @property
    def size(self) -> int:
        return self.rows * self.columns

    def matrix(self) -> Matrix:
        width = self.columns
        return [self.values[start : start + width] for start in range(0, self.size, width)]

    def fill(self, matrix: Matrix) -> None:
        self.values[: self.size] = [value for row in matrix for value in row]

    def element_name(self, offset: int) -> str:
        row, column = divmod(offset, self.columns)
        return f"{self.name}[{row + 1}{f',{column + 1}' if self.rank == 2 else ''}]"


class Slot:
    """One element of an array, used like a Cell."""

    __slots__ = ("array", "offset")

    def __init__(self, array: Array, offset: int) -> None:
        self.array = array
        self.offset = offset

    @property
    def name(self) -> str:
        return self.array.element_name(self.offset)

    @property
    def value(self) -> Value:
        return self.array.values[self.offset]

    def assign(self, value: Value) -> None:
        convert = self.array.convert
        self.array.values[self.offset] = value if convert is None else convert(value)


class Copy:
    """An argument that is no variable, used like a Cell."""

    __slots__ = ("value",)
    name = ""

    def __init__(self, value: Value) -> None:
        self.value = value

    def assign(self, value: Value) -> None:
        self.value = value


Place: TypeAlias = Cell | Slot | Copy


def put(place: Place, value: Value) -> None:
    """Store a value that needs no conversion to the place's precision, or None for no value."""
    if isinstance(place, Slot):
        place.array.values[place.offset] = value
    else:
        place.value = value


class String:
    """A string variable. `declared_in` is the line of its DIM, if it has one."""

    __slots__ = ("capacity", "declared_in", "leftover", "name", "text")

    def __init__(self, name: str, layout: Layout) -> None:
        self.name = name
        self.capacity = layout.bounds[0]
        self.declared_in = layout.line
        self.text = ""
        self.leftover = ""  # The end of a longer, earlier text, which VAL can still read.


class Variables:
    """All scalars, arrays and strings. A scalar is made when its name is first asked for."""

    def __init__(self, arithmetic: Arithmetic, declared: Declarations | None = None) -> None:
        self.declared = declared = declared or Declarations()
        conversions: dict[Precision, Conversion] = {
            "full": None,
            "split": arithmetic.to_split,
            "integer": arithmetic.to_integer,
        }
        self.scalars: dict[str, Cell] = {}
        for name, precision in declared.precisions.items():
            self.scalar(name).convert = conversions[precision]
        self.arrays = {
            name: Array(name, layout, conversions[layout.precision])
            for name, layout in declared.arrays.items()
        }
        self.strings = {name: String(name, layout) for name, layout in declared.strings.items()}

    def scalar(self, name: str) -> Cell:
        if name not in self.scalars:
            self.scalars[name] = Cell(name=name)
        return self.scalars[name]

    def converted(self, arithmetic: Arithmetic, carry: Carry) -> Variables:
        """The same variables, with their numbers in another arithmetic."""
        new = Variables(arithmetic, self.declared)
        for name, cell in self.scalars.items():
            new.scalar(name).value = carry(cell.value)
        for name, array in self.arrays.items():
            new.arrays[name].values[:] = map(carry, array.values)
            new.arrays[name].rows, new.arrays[name].columns = array.shape
        new.strings = self.strings
        return new

    def words(self) -> int:
        """The memory that they would take on the machine."""
        arrays = (len(a.values) * VALUE_WORDS[a.precision] for a in self.arrays.values())
        strings = (string_words(string.capacity) - 1 for string in self.strings.values())
        scalars = (
            VALUE_WORDS[self.declared.precisions.get(name, "full")]
            for name, cell in self.scalars.items()
            if cell.value is not None
        )
        return sum(ARRAY_OVERHEAD + words for words in (*arrays, *strings)) + sum(
            SCALAR_OVERHEAD + words for words in scalars
        )
