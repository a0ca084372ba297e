"""What a MAT statement has written by the time that it meets an element with no value.

The firmware works in the result itself, so this much stays there after ERROR 40.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import product

from hpbasic.numerics.contract import Arithmetic, Value
from hpbasic.runtime.memory.variables import Array, Slot


def begin_elementwise(operation: Callable[..., Value], target: Array, *sources: Array) -> None:
    for offset in range(target.size):
        operands = [source.values[offset] for source in sources]
        if None in operands:
            return
        Slot(target, offset).assign(operation(*operands))


def begin_copy(target: Array, source: Array, *, turned: bool = False) -> None:
    for offset, element in enumerate(source.values[: source.values.index(None)]):
        row, column = divmod(offset, source.columns)
        Slot(target, column * source.rows + row if turned else offset).assign(element)


def begin_product(arithmetic: Arithmetic, target: Array, left: Array, right: Array) -> None:
    target.values[: target.size] = [arithmetic.zero] * target.size
    for offset, k in product(range(target.size), range(left.columns)):
        i, j = divmod(offset, target.columns)
        x, y = left.values[i * left.columns + k], right.values[k * right.columns + j]
        if x is None or y is None:
            return
        total = Slot(target, offset)
        total.assign(arithmetic.add(total.value, arithmetic.multiply(x, y)))
