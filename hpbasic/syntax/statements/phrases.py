"""The rules for what statements share: expressions, variables, strings and output lists."""

from __future__ import annotations

from typing import Any, NoReturn

from hpbasic.errors import BasicError
from hpbasic.syntax.tree import literals
from hpbasic.syntax.tree.expressions import (
    PRECEDENCE,
    ArrayName,
    Binary,
    Builtin,
    Call,
    Control,
    Element,
    Expression,
    Group,
    Item,
    LineReference,
    Prefix,
    Scalar,
    StringVariable,
    Text,
    Variable,
)
from hpbasic.syntax.tree.functions import CONTROLS, FUNCTIONS
from hpbasic.syntax.tree.node import Node
from hpbasic.syntax.tree.notation import Lexeme, Rule, rule

Subscripts = tuple[Expression, ...]
Items = tuple[Item, ...]


def same(value: Any, *_: Lexeme) -> Any:
    """The action of a rule whose value is that of its first symbol."""
    return value


def any_of(*names: str) -> str:
    """The notation for a choice among literals."""
    return "(" + " | ".join(f"'{name}'" for name in names) + ")"


def refusal(head: str, body: str, error: int) -> Rule:
    """A rule for text that the firmware recognises only to refuse it with a particular error."""

    def refuse(token: Lexeme, *_: Any) -> NoReturn:
        raise BasicError(error, column=token.column)

    return Rule(head, body, refuse)


def usual(operator: str) -> str:
    """The operator as it is listed."""
    return "#" if operator == "<>" else operator


def binary(left: Expression, operator: Lexeme, right: Expression) -> Binary:
    return Binary(usual(operator.text), left, right).at(operator.column)


def scalar(name: Lexeme) -> Scalar:
    return Scalar(name.text).at(name.column)


def element(name: Lexeme, subscripts: Subscripts) -> Element:
    return Element(name.text, subscripts).at(name.column)


def builtin(name: Lexeme, *rest: Node | Lexeme) -> Builtin:
    """The action of a rule for a built-in function."""
    arguments = tuple(part for part in rest if isinstance(part, Node))
    return Builtin(name.text, arguments).at(name.column)


def array(name: Lexeme, shape: Subscripts = ()) -> ArrayName:
    """The action of a rule for a whole array."""
    return ArrayName(name.text, shape).at(name.column)


def line_reference(number: Lexeme) -> LineReference:
    """The action of a rule for a line number."""
    return LineReference(int(number.text)).at(number.column)


def only(kind: type[Node], head: str, error: int) -> Rule:
    """A rule for one kind of variable. The firmware reads any variable before it objects."""

    def check(variable: Variable) -> Variable:
        if not isinstance(variable, kind):
            raise BasicError(error, column=variable.column)
        return variable

    return Rule(head, "variable", check)


_OPERATORS = any_of(*(operator for level in PRECEDENCE for operator in level))

_PLAIN_RULES = (
    Rule("expression", "operand | power", same),
    Rule("expression", f"expression {_OPERATORS} expression", binary),
    Rule("power", "(operand | power) '^' operand", binary),
    Rule("operand", "NUMBER", literals.number),
    Rule("operand", "ALPHA | NAME", scalar),
    Rule("operand", "ALPHA subscripts", element),
    *(
        Rule("operand", f"'{name}' {function.arguments}", builtin)
        for name, function in FUNCTIONS.items()
        if name not in CONTROLS
    ),
    Rule("variable", "ALPHA | NAME", scalar),
    Rule("variable", "ALPHA subscripts", element),
    only(Scalar, "scalar", 27),
    Rule("target", "variable | string", same),
    Rule("string_value", "text | string", same),
    Rule("array", "ALPHA", array),
    Rule("line", "LINE", line_reference),
    Rule("value", "expression | string", same),
    refusal("value", "'#'", 8),  # PRINT # belongs to the disc ROM
    refusal("statement", f"{any_of(*CONTROLS)} expression", 5),
    # An output list is open where any item may come next, and closed where only a text may.
    Rule("items", "open $!6 | closed $!8", same),
)


@rule("expression", "('+' | '-' | 'NOT') (operand | power)")
def prefix(operator: Lexeme, operand: Expression) -> Prefix:
    return Prefix(operator.text, operand).at(operator.column)


@rule("operand", "'(' expression ')'")
def group(opening: Lexeme, inner: Expression, _: Lexeme) -> Group:
    return Group(inner).at(opening.column)


@rule("operand", "(function_name | long_name) operand")
def call(name: Lexeme, argument: Expression) -> Call:
    return Call(name.text, argument).at(name.column)


@rule("function_name", "'FN' ALPHA!21")
def function_name(start: Lexeme, letter: Lexeme) -> Lexeme:
    return Lexeme("FN" + letter.text, start.column)


@rule("long_name", "'FC' text")
def long_name(start: Lexeme, name: Text) -> Lexeme:
    return Lexeme(f'FC"{name.value}"', start.column)


@rule("subscripts", "'(' expression [',' expression] ')'")
def subscripts(*parts: Any) -> Subscripts:
    return parts[1::2]


@rule("string", "DOLLAR [subscripts]")
def string(name: Lexeme, subscripts: Subscripts = ()) -> StringVariable:
    return StringVariable(name.text, subscripts).at(name.column)


@rule("text", "TEXT")
def text(quoted: Lexeme) -> Text:
    if quoted.text.count('"') < 2:
        raise BasicError(20, column=quoted.column)
    return Text(quoted.text[1:-1]).at(quoted.column)


@rule("value", f"{any_of(*CONTROLS)} expression")
def control(name: Lexeme, amount: Expression) -> Control:
    return Control(name.text, amount).at(name.column)


def next_item(*parts: Any) -> Items:
    *before, value = parts
    item = Item(value, "").at(value.column)
    return (*before[0], item) if before else (item,)


def separator(items: Items, mark: Lexeme) -> Items:
    last = items[-1]
    return (*items[:-1], Item(last.value, mark.text).at(last.column))


RULES = (
    *_PLAIN_RULES,
    prefix,
    group,
    call,
    function_name,
    long_name,
    subscripts,
    string,
    text,
    control,
    Rule("closed", "[open] value", next_item),
    Rule("quoted", "[open | closed] text", next_item),
    Rule("open", "(closed | quoted) (',' | ';')", separator),
    Rule("open", "quoted", same),
)
