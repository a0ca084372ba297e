"""Whether rounding is to blame for the error that ended a run."""

from __future__ import annotations

from decimal import Decimal

from hpbasic.errors import RECOVERABLE, HpBasicError
from hpbasic.lab.bounds.ball import LOST
from hpbasic.lab.digits import Figure, side_by_side, written
from hpbasic.lab.runs.captions import words_for
from hpbasic.lab.shadow.blame import blame_for
from hpbasic.lab.shadow.causes import FUNCTION_NAMES, reason
from hpbasic.lab.shadow.scalars import Failure
from hpbasic.lab.shadow.values import Shadowed, figure
from hpbasic.lab.shadow.witness import Witness
from hpbasic.runtime.machine import Machine
from hpbasic.syntax.tree.expressions import Scalar

_NEGATIVE, _ZERO, _SINGULAR, _OFF_SCALE = (51, 52, 54), (53, 102, 103, 104), 68, 82


def verdict(error: HpBasicError, witness: Witness, machine: Machine) -> tuple[bool | None, str]:
    """Whether it is (None if that cannot be told), and a few sentences on why."""
    failure, fork = witness.failure, next(iter(witness.forks), None)
    if failure and failure.error == error.number and failure.exact is not None:
        return _of_failure(failure, witness, machine)
    if fork is not None:
        return None, (
            f"Rounding may be the cause: exact arithmetic leaves this path in line {fork}."
        )
    if failure and failure.error == error.number and failure.exact_error:
        return False, "Rounding is not the cause: exact arithmetic fails here too."
    if error.number in (*RECOVERABLE, _OFF_SCALE):  # these turn on a value, but have left no record
        return None, ""
    return False, "Rounding is not the cause: exact arithmetic takes the same path to this line."


def _of_failure(failure: Failure, witness: Witness, machine: Machine) -> tuple[bool, str]:
    """Of an operation that exact arithmetic gets through."""
    assert failure.exact
    if failure.error in _NEGATIVE + _ZERO:
        sentence = _wrong_side(failure, witness, machine)
    elif failure.error == _SINGULAR:
        sentence = (
            "The matrix has an inverse, and only looks singular to this arithmetic: "
            "a pivot has been rounded away, or is too small."
        )
    elif any(_is_far_off(figure(operand)) for operand in failure.operands):
        sentence = "Rounding is the cause: exact arithmetic stays in range here."
    else:
        is_named = failure.exact is not LOST and not failure.operation.startswith("mat_")
        result = f", {written(failure.exact.mid)}," if is_named else ""
        return False, (
            f"Range is the cause, not rounding: the exact result{result} or a step towards it "
            "is more than this arithmetic or this variable can hold."
        )
    line = blame_for(min(failure.operands, key=lambda x: x.digits), witness.ledger).lost_in
    if line in witness.ledger.falls:
        why = reason(witness.ledger.falls[line].cause, witness.arithmetic.format)
        sentence += f" Most digits were lost in line {line}, which {why}."
    return True, sentence


def _is_far_off(operand: Figure) -> bool:
    return len({_sign(x) and (_sign(x), x.adjusted()) for x in operand if x is not None}) > 1


def _wrong_side(failure: Failure, witness: Witness, machine: Machine) -> str:
    subject = f"The argument of {FUNCTION_NAMES.get(failure.operation)}"
    operands = [*map(figure, failure.operands)]
    operand = operands[0]
    if failure.operation == "divide":
        subject, operand = "The divisor", operands[1]
    elif failure.operation == "power" and not _changed_sign(operand):
        value, exact = side_by_side(operands[1], witness.arithmetic.digits)
        return f"The exponent is {value} only through rounding: exact arithmetic gives {exact}."
    nodes = () if witness.line.secured else witness.line.statement.walk()
    for name in (node.name for node in nodes if isinstance(node, Scalar)):
        held = machine.variables.scalar(name).meaning.value
        same_side = isinstance(held, Shadowed) and _sign(held.value) == _sign(operand.value)
        if same_side and _changed_sign(figure(held)):
            words = words_for(name, machine.program)
            subject, operand = f"{name}, printed as {words}," if words else name, figure(held)
            break
    value, exact = side_by_side(operand, witness.arithmetic.digits)
    if operand.value:
        return f"{subject} is negative only through rounding: it is {value} and should be {exact}."
    return f"{subject} is 0 only through rounding: it should be {exact}."


def _changed_sign(figure: Figure) -> bool:
    return figure.exact is not None and _sign(figure.value) != _sign(figure.exact)


def _sign(x: Decimal) -> int:
    return (x > 0) - (x < 0)
