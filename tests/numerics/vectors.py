"""Runs an arithmetic on operands written as the recorded vectors write them."""

import json
from decimal import Decimal
from itertools import groupby

from hpbasic.errors import BasicError

METHODS = {
    "add": "add", "sub": "subtract", "mul": "multiply", "div": "divide", "pow": "power",
    "neg": "negate", "abs": "absolute", "int": "floor", "split": "to_split",
    "integer": "to_integer", "sqr": "sqr", "log": "log", "lgt": "lgt", "exp": "exp",
    "mat_mul": "mat_multiply", "mat_scale": "mat_scale", "mat_inv": "mat_invert",
    "det": "determinant",
}  # fmt: skip


def each(function, value):
    return [each(function, item) for item in value] if isinstance(value, list) else function(value)


def written(number: Decimal):
    sign, digits, _ = number.as_tuple()
    text = "".join(map(str, digits)).rstrip("0").ljust(12, "0")
    return f"{'-' * sign}{text[0]}.{text[1:]}E{number.adjusted() if number else 0:+03}"


def merged(errors):
    return " ".join(str(error) for error, _ in groupby(errors))


def operation(arithmetic, name):
    """The function that a vector file of this name records."""

    def rnd(seed, calls):
        state = arithmetic.rnd(seed, arithmetic.first_seed)
        for _ in range(arithmetic.nearest(calls)):
            state = arithmetic.rnd(arithmetic.zero, state)
        return state

    def subscript(x):
        if not 1 <= arithmetic.nearest(x) <= 255:
            raise BasicError(42)
        return arithmetic.from_int(arithmetic.nearest(x))

    composed = {
        "rnd": rnd,
        "subscript": subscript,
        "literal": lambda x: x,
        "sgn": lambda x: arithmetic.from_int(arithmetic.signum(x)),
        "less": lambda x, y: arithmetic.from_int(arithmetic.compare(x, y) < 0),
        "equal": lambda x, y: arithmetic.from_int(arithmetic.compare(x, y) == 0),
    }
    if name in composed:
        return composed[name]
    if name in METHODS:
        return getattr(arithmetic, METHODS[name])
    function, unit = name.split("_")
    return lambda x: getattr(arithmetic, function)(x, unit.upper())


def outcome(arithmetic, name, operands, *more, parse=None):
    """The result and the error numbers."""
    errors = []
    arithmetic.on_fault = errors.append
    try:
        values = each(parse or arithmetic.parse, each(lambda text: text.replace(" ", ""), operands))
        result = operation(arithmetic, name)(*values, *more)
    except BasicError as error:
        return "", merged([*errors, error.number])
    return each(lambda x: written(arithmetic.to_decimal(x)), result), merged(errors)


def read(path):
    """Each vector of a file: the operands, further arguments, and the firmware's outcome."""
    lines = path.read_text().splitlines()
    if path.suffix == ".tsv":
        for line in lines[1:]:
            *operands, result, error = line.split("\t")
            yield operands, (), (result, error)
    else:
        for case in map(json.loads, lines):
            yield case["operands"], (case["precision"],), (case["result"], case["error"])
