"""Reads one statement by the tables. The state that refuses a token gives the error's number."""

from __future__ import annotations

from functools import cache, partial
from typing import Any, NoReturn

from hpbasic.errors import BasicError
from hpbasic.syntax.parsing import tables
from hpbasic.syntax.parsing.error_numbers import adjusted
from hpbasic.syntax.parsing.grammar import STORED, Source, sources
from hpbasic.syntax.parsing.lexer import Scanner
from hpbasic.syntax.parsing.ply_adapter import Action, Automaton, Parser, Production, Symbol
from hpbasic.syntax.tree.node import Node, Statement
from hpbasic.syntax.tree.notation import Lexeme, Rule

_Bindings = list[tuple[str, str]]  # For each symbol, the field that it fills and the way it does.


def read(scanner: Scanner, start: str, disc: bool = False) -> Statement:
    """The statement from the scanner's position on. `start` is STORED or CALCULATED."""
    automaton, found = _loaded(disc)
    contexts, context_of = found.contexts, found.context_of
    first = scanner.position
    if start == STORED and not scanner.squeezed[first : first + 1].isalpha():
        raise BasicError(5, column=scanner.columns[first])

    def next_token(state: int) -> Symbol:
        if not state:
            return Symbol(start, Lexeme("", scanner.columns[first]))
        return scanner.scan(*contexts[context_of[state]])

    def refuse(state: int, token: Symbol) -> NoReturn:
        # A string where a numeric variable would do is refused by the String ROM, with error 18.
        misplaced_string = token.type == "DOLLAR" and "NAME" in automaton.actions[state]
        number = 18 if misplaced_string else found.otherwise[state]
        raise BasicError(number, column=token.value.column)

    parser = Parser(automaton, next_token, refuse)
    try:
        statement: Statement = parser.run()
    except BasicError as error:
        number = adjusted(error.number, parser.symbols_read(), scanner.squeezed[first:])
        if number == error.number:
            raise
        raise BasicError(number, error.detail, column=error.column) from None
    return statement.at(scanner.columns[first])


@cache
def _loaded(disc: bool) -> tuple[Automaton, tables.Tables]:
    found = tables.shipped(disc)
    if found is None:
        from hpbasic.syntax.parsing.generate import build

        found = build(disc)
    any_token = dict.fromkeys([*found.tokens, "OTHER"])  # A dict is copied faster than a list.
    actions, defaulted = [found.rows[row] for row in found.shifts], {}
    for state, otherwise in enumerate(found.otherwise):
        if otherwise > 0:
            continue
        if actions[state]:
            actions[state] = dict.fromkeys(any_token, otherwise) | actions[state]
        else:
            defaulted[state] = otherwise
    grammar = sources(disc)
    productions = [
        Production(head, length, partial(_action, grammar, length, source, fields))
        for head, length, source, fields in found.productions
    ]
    gotos = [found.rows[row] for row in found.gotos]
    return Automaton([None, *productions], actions, gotos, defaulted), found


def _action(grammar: tuple[Source, ...], length: int, index: int, fields: str) -> Action:
    if index == tables.FIRST_OF_LIST:
        return lambda symbols, _: (symbols[0].value,)
    if index == tables.NEXT_OF_LIST:
        return lambda symbols, _: (*symbols[0].value, symbols[2].value)
    source: Any = grammar[index]
    if isinstance(source, Rule):
        build = source.build
        if length == 1:
            return lambda symbols, _: build(symbols[0].value)
        return lambda symbols, _: build(*[symbol.value for symbol in symbols])
    bindings = [(field[:-1], field[-1:]) for field in fields.split(" ")]
    if length:
        return _node_action(source, bindings)
    # An empty production stands for CHECK, and looks back at what its statement has read.
    return lambda _, stack: source.check(**_fields(stack[-len(bindings) :], bindings))


def _node_action(kind: type[Node], bindings: _Bindings) -> Action:
    absent = {
        name: () if annotation.startswith("tuple") else None
        for base in kind.__mro__[:-1]
        for name, annotation in base.__annotations__.items()
        if name in kind.fields and not hasattr(kind, name)
    }

    def action(symbols: list[Symbol], _: list[Symbol]) -> Node:
        return kind.build(**absent | _fields(symbols, bindings)).at(symbols[0].value.column)

    return action


def _fields(symbols: list[Symbol], bindings: _Bindings) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for symbol, (name, binding) in zip(symbols, bindings, strict=True):
        if binding:
            value = symbol.value.text if type(symbol.value) is Lexeme else symbol.value
            if binding == "+":
                value = (*fields.get(name, ()), value)
            fields[name] = binding == "?" or value
    return fields
