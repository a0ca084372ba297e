"""Why a line made or magnified an error, in words that follow "line 230"."""

from __future__ import annotations

from decimal import Decimal
from math import floor

from hpbasic.errors import ERRORS
from hpbasic.intake.text.wording import counted
from hpbasic.lab.digits import correct_digits, magnitude, ratio, side_by_side, written
from hpbasic.lab.shadow.ledger import Spread
from hpbasic.lab.shadow.values import Cause
from hpbasic.numerics.decimal_contexts import exactly, rounding_to
from hpbasic.numerics.formats import OPERATIONS, SUMS, Habit, NumberFormat
from hpbasic.numerics.habits import habits_behind

FUNCTION_NAMES = {
    **{name: name.upper() for name in ("sqr", "log", "lgt", "exp", "sin", "cos", "tan", "atn")},
    "power": "a power",
}
_RESULTS = {
    "add": "a sum",
    "subtract": "a difference",
    "multiply": "a product",
    "divide": "a quotient",
    "scale": "a product",
}
_OTHER_ROUNDINGS = {
    "literal": "has a number that does not fit in {}",
    "pi": "takes PI to {}",
    "mat_invert": "inverts a matrix, keeping {} at every step",
    "determinant": "takes a determinant, keeping {} at every step",
    "mat_multiply": "multiplies matrices, keeping {} of each product and sum",
}
_JUMPS = {
    "floor": "takes INT of a number that rounding has moved across a whole number",
    "to_integer": "stores an integer that rounding has moved across a half",
    "sign": "takes SGN of a number whose sign is wrong through rounding",
    "relate": "keeps the result of a comparison that rounding has decided",
    **dict.fromkeys(
        ("logical_and", "logical_or", "logical_not"),
        "keeps a truth value that rounding has decided",
    ),
    "absolute": "takes ABS of a number whose sign is wrong through rounding",
    "record": "reads back a number that a cassette or a disc has cut to 12 digits",
    "to_split": "stores in split precision, which keeps 6 digits",
}


def reason(cause: Cause, number_format: NumberFormat) -> str:
    """Why an operation lost digits, whether by its own rounding or by magnifying an error."""
    operation, digits = cause.operation.removeprefix("mat_"), number_format.digits
    if cause.fault:
        meaning = ERRORS[cause.fault].meaning
        return f"goes on with a substitute value after ERROR {cause.fault} ({meaning})"
    if cause.result.exact is None:
        if operation == "invert":
            return "inverts a singular matrix, which only rounding makes possible"
        return "computes what exact arithmetic leaves undefined"
    if operation in _JUMPS:
        return _JUMPS[operation]
    if operation in FUNCTION_NAMES:
        return _of_function(cause, digits)
    if operation == "invert":
        return f"inverts a matrix of condition {written(cause.measure, 3)}"
    if operation == "determinant":
        if cause.result.exact:
            return "takes a determinant, whose elimination rounds and cancels"
        return "takes the determinant of a singular matrix, so only rounding error is left"
    if cause.operation == "mat_multiply":
        return _of_product(cause, digits)
    is_own = cause.own_digits < correct_digits(*cause.result, digits) + 0.5
    if is_own and _lacks_guard_digit(cause, number_format):
        return rounding(cause, number_format)
    if operation in SUMS and (cancelled := _of_cancellation(cause, digits)):
        return cancelled + _in_element(cause)
    return rounding(cause, number_format)


def rounding(cause: Cause, number_format: NumberFormat) -> str:
    """How an operation made an error of its own."""
    operation, held = cause.operation.removeprefix("mat_"), _places(number_format)
    if cause.fault or operation in _JUMPS:
        return reason(cause, number_format)
    if operation in FUNCTION_NAMES:
        if cause.own_digits >= number_format.digits - 1:
            return f"takes {FUNCTION_NAMES[operation]} to {held}"
        return _of_inexact_function(cause)
    if cause.operation in _OTHER_ROUNDINGS:
        return _OTHER_ROUNDINGS[cause.operation].format(held)
    if _lacks_guard_digit(cause, number_format):
        are_exact = all(each.value == each.exact for each in cause.operands)
        operands = "two exact numbers" if are_exact else "two numbers"
        return (
            f"subtracts {operands} without a guard digit, so the smaller loses its last digit first"
        )
    if operation == "divide" and number_format.name == "hp9830" and _would_fit(cause, 12):
        return "meets the 9830's division fault, which drops the last digit of an exact quotient"
    verb = "cuts" if number_format.rounding == "chop" else "rounds"
    return f"{verb} {_RESULTS.get(operation, 'a result')} to {held}"


def spread_reason(spread: Spread) -> str:
    """For a sum whose terms cancel over many executions."""
    exponent = floor(spread.peak)
    peak = written(Decimal(f"{10 ** (spread.peak - exponent):.3f}E{exponent}"), 1)
    return f"adds up terms as large as {peak}, which cancel to {written(spread.total, 1)}"


def habits_in(cause: Cause, number_format: NumberFormat) -> list[Habit]:
    """The machine's own habits that made this operation worse than rounding to nearest."""
    operation = cause.operation.removeprefix("mat_")
    if operation in OPERATIONS and cause.operands:
        x, y = (each.value for each in cause.operands)
        habits = habits_behind(number_format, operation, x, y, cause.result.value)
        is_far_off = cause.own_digits < -magnitude(number_format.epsilon)
        return [habit for habit in habits if is_far_off or habit.kind != "no guard digit"]
    if cause.operation in ("mat_multiply", "mat_invert", "mat_scale", "determinant"):
        # Their many steps leave no single example, but habits that touch every step are at work.
        return [habit for habit in number_format.habits if habit.kind in ("chopping", "wobble")]
    return []


def _lacks_guard_digit(cause: Cause, number_format: NumberFormat) -> bool:
    """Whether a sum is off by more than its last place, for want of a guard digit."""
    return any(habit.kind == "no guard digit" for habit in habits_in(cause, number_format))


def _places(number_format: NumberFormat) -> str:
    units = {2: "bit", 10: "digit", 16: "hexadecimal digit"}
    return counted(number_format.places, units[number_format.radix])


def example(cause: Cause, digits: int) -> str:
    """The operation with its numbers, where that says more than the reason."""
    operands = [written(figure.value, digits + 3) for figure in cause.operands]
    operation, result = (
        cause.operation.removeprefix("mat_"),
        written(cause.result.value, digits + 3),
    )
    signs = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/", "power": "^"}
    if operation in signs and operands:
        left, right = (f"({text})" if text[0] == "-" else text for text in operands)
        return f"{left} {signs[operation]} {right} gives {result}"
    if operation == "literal" and cause.result.exact is not None:
        held, exact = side_by_side(cause.result, digits + 3)
        return f"{exact} is held as {held}"
    name = {**FUNCTION_NAMES, "floor": "INT", "sign": "SGN"}.get(operation)
    return f"{name}({operands[0]}) gives {result}" if name and operands else ""


def _would_fit(cause: Cause, digits: int) -> bool:
    dividend, divisor = (figure.value for figure in cause.operands)
    quotient = rounding_to(digits).divide(dividend, divisor)
    is_exact = exactly().multiply(quotient, divisor) == dividend
    return is_exact and correct_digits(cause.result.value, quotient, digits) < digits


def _in_element(cause: Cause) -> str:
    return " (element [{},{}])".format(*cause.element) if cause.element else ""


def _of_cancellation(cause: Cause, digits: int) -> str:
    subtracts = cause.operation.endswith("subtract")
    verb = "subtracts two numbers" if subtracts else "adds two numbers of opposite sign"
    if not cause.result.exact:
        return f"{verb} that should cancel exactly, so only rounding error is left"
    largest = max((figure.exact or figure.value).copy_abs() for figure in cause.operands)
    shared = floor(magnitude(ratio(largest, cause.result.exact)))
    if shared < 1:
        return ""
    held = max(figure.value.copy_abs() for figure in cause.operands)
    is_hidden = cause.result.value and magnitude(ratio(held, cause.result.value)) < shared - 1
    agree = "should agree" if is_hidden else "agree"
    first = "first digit" if shared == 1 else f"first {shared} digits"
    beyond = f", and only {digits} are held" if shared > digits else ""
    return f"{verb} that {agree} in their {first}{beyond}"


def _of_product(cause: Cause, digits: int) -> str:
    assert cause.element
    element = "element [{},{}]".format(*cause.element)
    if not cause.result.exact:
        return f"multiplies matrices, and the terms of {element} should cancel to exactly 0"
    if cause.measure and (excess := ratio(cause.measure, cause.result.exact)) >= 3:
        times = written(excess, 2) if excess >= 1000 else f"{float(excess):.0f}"
        return f"multiplies matrices, and terms {times} times the size of {element} cancel in it"
    return f"multiplies matrices, cutting each product and sum to {counted(digits, 'digit')}"


def _of_function(cause: Cause, digits: int) -> str:
    """Either the function is itself inexact here, or it magnifies an error that it was given."""
    name = _function_name(cause)
    if not cause.result.exact:
        return f"takes {name} where that should be exactly 0, so only rounding error is left"
    if cause.own_digits < correct_digits(*cause.result, digits) + 0.5:
        return _of_inexact_function(cause)
    return f"takes {name} where that magnifies the error of its argument"


def _of_inexact_function(cause: Cause) -> str:
    name, own = _function_name(cause), cause.own_digits
    if own < 0.05:
        return f"takes {name}, which itself gets no digit right here"
    return f"takes {name}, which is itself right to only {own:.1f} digits here"


def _function_name(cause: Cause) -> str:
    is_near_1 = abs(float(cause.operands[0].value) - 1) < 0.1
    return FUNCTION_NAMES[cause.operation] + " near 1" * (
        is_near_1 and cause.operation in ("log", "lgt")
    )
