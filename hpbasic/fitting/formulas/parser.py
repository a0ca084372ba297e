"""Reads a formula with PLY. Its precedence is that of mathematics, not that of the machine."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, NoReturn

from ply import lex, yacc

from hpbasic.errors import UsageError
from hpbasic.fitting.formulas.calculus import FUNCTIONS
from hpbasic.fitting.formulas.expressions import ONE, ZERO, Expression, build, named, number

LONGEST, DEEPEST, HIGHEST_DEGREE = 4000, 150, 40
_LARGEST_EXPONENT = 9999
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
# Word processors and papers write these for the operators. Each is one character, so columns stay.
_TYPOGRAPHY = str.maketrans("−–×·∗÷\n\r\t\xa0", "--***/    ")

# How many operands a function takes, and how to build it from them.
Function = tuple[int, Callable[..., Expression]]


def _plain(name: str) -> Function:
    return 1, lambda u: build(name, u)


def _polynomial(x: Expression, degree: Expression) -> Expression:
    if not degree.is_whole or not 0 <= degree.value <= HIGHEST_DEGREE:
        raise UsageError(f"the degree in poly must be a whole number from 0 to {HIGHEST_DEGREE}")
    total = ZERO
    for power in range(int(degree.value) + 1):
        total += named(f"b{power}") * x ** number(power)
    return total


USUAL_FUNCTIONS: dict[str, Function] = {
    **{name: _plain(name) for name in FUNCTIONS},
    **{f"arc{name[1:]}": _plain(name) for name in FUNCTIONS if name[1:] in FUNCTIONS},
    "ln": _plain("log"),
    "atn": _plain("atan"),
    "log10": (1, lambda u: build("log", u) / build("log", number(10))),
    "log2": (1, lambda u: build("log", u) / build("log", number(2))),
    "erfc": (1, lambda u: ONE - build("erf", u)),
    "pow": (2, Expression.__pow__),
    "poly": (2, _polynomial),
}


class Parser:
    """Parses any number of texts. A fault is a `UsageError` that points at its column."""

    tokens = ("NUMBER", "NAME", "OPEN", "CLOSE", "POWER")
    literals = "+-*/,"
    precedence = (("left", "+", "-"), ("left", "*", "/"), ("right", "SIGN"), ("right", "POWER"))

    t_ignore = " "
    t_NUMBER = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?"
    t_NAME = r'[^\W\d²³][^\W²³]*(\.[^\W\d]\w*)* | "[^"]+" | `[^`]+`'
    t_OPEN = r"[(\[{]"
    t_CLOSE = r"[)\]}]"
    t_POWER = r"\^|\*\*"

    def __init__(self, functions: Mapping[str, Function] = USUAL_FUNCTIONS) -> None:
        self._functions = functions
        self._text = ""
        self._lexer = lex.lex(module=self)
        self._parser = yacc.yacc(
            module=self, start="value", debug=False, write_tables=False, errorlog=yacc.NullLogger()
        )

    def expression(self, text: str, start: int = 0, end: int | None = None) -> Expression:
        """The expression in a part of the text."""
        if len(text) > LONGEST:
            raise UsageError(f"a formula may have {LONGEST} characters, and this has {len(text)}")
        self._text = text = text.translate(_TYPOGRAPHY)
        self._lexer.input(" " * start + text[start:end])
        found: Expression = self._parser.parse(lexer=self._lexer)
        return found

    def equation(self, text: str) -> tuple[Expression | None, Expression]:
        """The two sides. Without = or ~ there is only a right side."""
        middle = max(text.find("="), text.find("~"))
        left = self.expression(text, 0, middle) if middle >= 0 else None
        return left, self.expression(text, middle + 1)

    def _refuse(self, column: int, detail: str, hint: str = "") -> NoReturn:
        error = UsageError(f"cannot read the formula: {detail}", column=column, hint=hint)
        error.text = self._text
        raise error

    def _check_brackets(self, p: Any, opener: int, closer: int) -> None:
        if _CLOSERS[p[opener]] != p[closer]:
            self._refuse(p.lexpos(closer), f"{p[closer]} cannot close {p[opener]}")

    def t_error(self, token: Any) -> None:
        hint = "write a power with ^, as in x^2" if token.value[0] in "²³" else ""
        self._refuse(token.lexpos, f"{token.value[0]!r} has no meaning here", hint)

    def p_error(self, token: Any) -> None:
        if token is None:
            end = len(self._lexer.lexdata.rstrip())
            self._refuse(end, "it ends too soon", "a value or a closing bracket is missing")
        hints = dict.fromkeys(("NAME", "NUMBER", "OPEN"), "write every product with *, as in 2*x")
        hints[","] = "write decimals with a point"
        self._refuse(token.lexpos, f"{token.value} is out of place", hints.get(token.type, ""))

    # The rules are given to PLY with this decorator, because python -OO drops docstrings.
    @staticmethod
    def _rule(text: str) -> Callable[[Any], Any]:
        def attach(action: Any) -> Any:
            action.__doc__ = text
            return action

        return attach

    @_rule(
        "value : value '+' value\n| value '-' value\n| value '*' value\n| value '/' value\n"
        "| value POWER value"
    )
    def p_operator(self, p: Any) -> None:
        p[0] = build(p[2].replace("**", "^"), p[1], p[3])
        self._check_depth(p, 2)

    @_rule("value : '-' value %prec SIGN\n| '+' value %prec SIGN")
    def p_sign(self, p: Any) -> None:
        p[0] = -p[2] if p[1] == "-" else p[2]

    @_rule("value : OPEN value CLOSE")
    def p_brackets(self, p: Any) -> None:
        self._check_brackets(p, 1, 3)
        p[0] = p[2]

    @_rule("value : NUMBER")
    def p_number(self, p: Any) -> None:
        if abs(int(p[1].lower().partition("e")[2] or 0)) > _LARGEST_EXPONENT:
            self._refuse(p.lexpos(1), f"{p[1]} is out of range")
        p[0] = number(Decimal(p[1]))

    @_rule("value : NAME")
    def p_name(self, p: Any) -> None:
        p[0] = named(p[1].strip('"`'))

    @_rule("value : NAME OPEN values CLOSE")
    def p_call(self, p: Any) -> None:
        self._check_brackets(p, 2, 4)
        if p[1].lower() not in self._functions:
            known = ", ".join(sorted(self._functions))
            hint = f"for a product write {p[1]}*(...); the functions are {known}"
            self._refuse(p.lexpos(1), f"there is no function {p[1]}", hint)
        count, make = self._functions[p[1].lower()]
        if len(p[3]) != count:
            self._refuse(p.lexpos(1), f"{p[1]} takes {count} value{'s' * (count > 1)}")
        p[0] = make(*p[3])
        self._check_depth(p, 1)

    @_rule("values : value\n| values ',' value")
    def p_values(self, p: Any) -> None:
        p[0] = [p[1]] if len(p) == 2 else [*p[1], p[3]]

    def _check_depth(self, p: Any, place: int) -> None:
        if p[0].depth > DEEPEST:
            self._refuse(p.lexpos(place), f"it is more than {DEEPEST} operations deep")
