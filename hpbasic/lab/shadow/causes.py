"""Why a line lost digits, in words that follow "line 230"."""

from __future__ import annotations

from math import floor

from hpbasic.errors import ERRORS, BasicError
from hpbasic.intake.text.wording import counted
from hpbasic.lab.digits import correct_digits, magnitude, ratio, written
from hpbasic.lab.shadow.exact import ExactArithmetic
from hpbasic.lab.shadow.ledger import Cause
from hpbasic.numerics.rounded.decimal_contexts import exactly, rounding_to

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
_JUMPS = {
    "floor": "takes INT of a number that rounding has moved across a whole number",
    "to_integer": "stores an integer that rounding has moved across a half",
    "sign": "takes SGN of a number whose sign is wrong through rounding",
    "relate": "keeps the result of a comparison that rounding has decided",
    "logic": "keeps a truth value that rounding has decided",
    "to_split": "stores in split precision, which keeps 6 digits",
}


def reason(cause: Cause, digits: int) -> str:
    """`digits` are those of the arithmetic."""
    operation = cause.operation.removeprefix("mat_")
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
    if operation in ("add", "subtract") and (cancelled := _of_cancellation(cause, digits)):
        return cancelled + _in_element(cause)
    if operation == "divide" and _would_fit(cause, digits):
        return "meets the 9830's division fault, which drops the last digit of an exact quotient"
    return f"cuts {_RESULTS[operation]} to {counted(digits, 'digit')}"


def example(cause: Cause, digits: int) -> str:
    """The operation with its numbers, where that says more than the reason."""
    operands = [written(figure.value, digits + 3) for figure in cause.operands]
    operation, result = cause.operation.removeprefix("mat_"), written(cause.result.value, digits)
    signs = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/", "power": "^"}
    if operation in signs and operands:
        left, right = (f"({text})" if text[0] == "-" else text for text in operands)
        return f"{left} {signs[operation]} {right} gives {result}"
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
    name, result = FUNCTION_NAMES[cause.operation], cause.result
    arguments = [figure.value for figure in cause.operands]
    try:
        function = getattr(ExactArithmetic(digits), cause.operation)
        ideal = function(*arguments, *filter(None, [cause.unit]))
    except BasicError:  # beyond the range of the shadows
        ideal = None
    own, kept = (correct_digits(result.value, exact, digits) for exact in (ideal, result.exact))
    if cause.operation in ("log", "lgt") and abs(float(arguments[0]) - 1) < 0.1:
        name += " near 1"
    if not result.exact:
        return f"takes {name} where that should be exactly 0, so only rounding error is left"
    if own < kept + 0.5:
        return f"takes {name}, which is itself right to only {own:.1f} digits here"
    return f"takes {name} where that magnifies the error of its argument"
