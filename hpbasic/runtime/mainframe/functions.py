"""The mainframe's built-in functions."""

from __future__ import annotations

from collections.abc import Callable

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.runtime.compile.compiler import Behaviours, Compiler, Compute
from hpbasic.runtime.compile.expressions import build
from hpbasic.syntax.tree.expressions import Builtin, Expression


def _argument(c: Compiler, node: Builtin) -> Compute:
    assert isinstance(node.arguments[0], Expression)
    return build(c, node.arguments[0])


def checked(c: Compiler, node: Builtin, function: Callable[[Value], Value]) -> Compute:
    """A function of one argument, whose errors say what that was."""
    compute, layout = _argument(c, node), c.layout

    def call() -> Value:
        x = compute()
        try:
            return function(x)
        except BasicError as error:
            error.detail = error.detail or f"{node.name} was given {layout.in_full(x)}"
            error.column = node.column
            raise

    return call


def plain_function(c: Compiler, node: Builtin) -> Compute:
    arithmetic = c.arithmetic
    functions: dict[str, Callable[[Value], Value]] = {
        "ABS": arithmetic.absolute,
        "INT": arithmetic.floor,
        "SGN": arithmetic.sign,
        "SQR": arithmetic.sqr,
        "LOG": arithmetic.log,
        "LGT": arithmetic.lgt,
        "EXP": arithmetic.exp,
    }
    return checked(c, node, functions[node.name])


def trigonometric(c: Compiler, node: Builtin) -> Compute:
    function = getattr(c.arithmetic, node.name.lower())
    compute, settings = _argument(c, node), c.settings
    return lambda: function(compute(), settings.angle_unit)


def rnd(c: Compiler, node: Builtin) -> Compute:
    compute, draw = _argument(c, node), c.settings.next_random
    return lambda: draw(compute())


def pi(c: Compiler, node: Builtin) -> Compute:
    constant = c.arithmetic.pi
    return lambda: constant


def res(c: Compiler, node: Builtin) -> Compute:
    memory = c.memory
    return lambda: memory.result


BEHAVIOURS = Behaviours(
    statements={},
    functions={
        "ABS": plain_function,
        "INT": plain_function,
        "SGN": plain_function,
        "SQR": plain_function,
        "LOG": plain_function,
        "LGT": plain_function,
        "EXP": plain_function,
        "SIN": trigonometric,
        "COS": trigonometric,
        "TAN": trigonometric,
        "ATN": trigonometric,
        "RND": rnd,
        "PI": pi,
        "RES": res,
    },
)
