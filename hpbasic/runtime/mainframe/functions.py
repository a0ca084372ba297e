"""The mainframe's built-in functions."""

from __future__ import annotations

from collections.abc import Callable

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Value
from hpbasic.runtime.compile.compiler import Compiler
from hpbasic.runtime.compile.expressions import Compute, build, builtin
from hpbasic.syntax.tree.expressions import Builtin, Expression


def argument(c: Compiler, node: Builtin) -> Compute:
    assert isinstance(node.arguments[0], Expression)
    return build(c, node.arguments[0])


def checked(c: Compiler, node: Builtin, function: Callable[[Value], Value]) -> Compute:
    """A function of one argument, whose errors say what that was."""
    compute, layout = argument(c, node), c.machine.layout

    def call() -> Value:
        x = compute()
        try:
            return function(x)
        except BasicError as error:
            error.detail = error.detail or f"{node.name} was given {layout.in_full(x)}"
            error.column = node.column
            raise

    return call


@builtin("ABS", "INT", "SGN", "SQR", "LOG", "LGT", "EXP")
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


@builtin("SIN", "COS", "TAN", "ATN")
def trigonometric(c: Compiler, node: Builtin) -> Compute:
    function = getattr(c.arithmetic, node.name.lower())
    compute, machine = argument(c, node), c.machine
    return lambda: function(compute(), machine.angle_unit)


@builtin("RND")
def rnd(c: Compiler, node: Builtin) -> Compute:
    compute, machine, generate = argument(c, node), c.machine, c.arithmetic.rnd

    def draw() -> Value:
        machine.seed = generate(compute(), machine.seed)
        return machine.seed

    return draw


@builtin("PI")
def pi(c: Compiler, node: Builtin) -> Compute:
    constant = c.arithmetic.pi
    return lambda: constant


@builtin("RES")
def res(c: Compiler, node: Builtin) -> Compute:
    machine = c.machine
    return lambda: machine.result
