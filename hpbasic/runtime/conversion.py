"""The same machine in another arithmetic."""

from __future__ import annotations

from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Arithmetic, Value
from hpbasic.runtime.machine import Machine
from hpbasic.runtime.memory.variables import Variables


def converted(old: Machine, arithmetic: Arithmetic) -> Machine:
    """Programs, settings and variables carry over, but a halted run does not.

    Each number is rounded to the decimal digits that both arithmetics hold. One that is out of
    the new range becomes undefined.
    """
    rounding = Context(arithmetic.digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, traps=[])

    def carried(value: Value) -> Value:
        if value is None:
            return None
        try:
            return arithmetic.parse(f"{rounding.plus(old.arithmetic.to_decimal(value)):E}")
        except BasicError:
            return None

    new = Machine(arithmetic, old.devices, strict=old.strict)
    new.main, new.program, new.keys = old.main, old.program, old.keys
    new.layout.select(old.layout.mode, old.layout.decimals)
    new.angle_unit, new.flags, new.breakpoints = old.angle_unit, old.flags, old.breakpoints
    new.cases_exchanged, new.holds_secured = old.cases_exchanged, old.holds_secured
    new.carriage.copy, new.common.words = old.carriage.copy, old.common.words
    new.result = arithmetic.zero if (result := carried(old.result)) is None else result
    new.variables = variables = Variables(arithmetic, old.variables.declared)
    for name, cell in old.variables.scalars.items():
        variables.scalar(name).value = carried(cell.value)
    for name, array in old.variables.arrays.items():
        variables.arrays[name].values[:] = map(carried, array.values)
        variables.arrays[name].rows, variables.arrays[name].columns = array.shape
    for name, string in old.variables.strings.items():
        variables.strings[name].text = string.text
    return new
