"""Runs PLY's parser on the shipped tables. The state that refuses a token gives the error."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, NoReturn

from ply import yacc

from hpbasic.errors import BasicError
from hpbasic.syntax.parsing import tables
from hpbasic.syntax.parsing.error_numbers import adjusted
from hpbasic.syntax.parsing.grammar import SOURCES, STORED
from hpbasic.syntax.parsing.lexer import Scanner
from hpbasic.syntax.tree.node import Node, Statement
from hpbasic.syntax.tree.notation import Lexeme, Rule

Action = Callable[[Any], None]  # takes PLY's view of the symbols being reduced


def _phrase_action(build: Callable[..., Any], length: int) -> Action:
    def of_one(production: Any) -> None:
        result, only = production.slice
        result.value = build(only.value)

    def of_many(production: Any) -> None:
        result, *symbols = production.slice
        result.value = build(*[symbol.value for symbol in symbols])

    return of_one if length == 1 else of_many


def _fields(symbols: list[Any], bindings: tables.Bindings) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for symbol, (name, binding) in zip(symbols, bindings, strict=True):
        if binding:
            value = symbol.value.text if type(symbol.value) is Lexeme else symbol.value
            if binding == "+":
                value = (*fields.get(name, ()), value)
            fields[name] = binding == "?" or value
    return fields


def _node_action(kind: type[Node], bindings: tables.Bindings) -> Action:
    absent = {
        name: () if annotation.startswith("tuple") else None
        for base in kind.__mro__[:-1]
        for name, annotation in base.__annotations__.items()
        if name in kind.fields and not hasattr(kind, name)
    }

    def action(production: Any) -> None:
        result, *symbols = production.slice
        node = kind.build(**absent | _fields(symbols, bindings))
        result.value = node.at(symbols[0].value.column)

    return action


def _check_action(kind: Any, bindings: tables.Bindings) -> Action:
    return lambda production: kind.check(**_fields(production.stack[-len(bindings) :], bindings))


class _Production:
    """What PLY needs to know. A program uses few productions, so each is bound at its first use."""

    def __init__(self, name: str, length: int, source: int, bindings: tables.Bindings) -> None:
        self.name, self.len, self.source, self.bindings = name, length, source, bindings
        self.callable: Action = self._bind_and_reduce

    def _bind_and_reduce(self, production: Any) -> None:
        if self.source == tables.FIRST_OF_LIST:
            self.callable = _phrase_action(lambda item: (item,), self.len)
        elif self.source == tables.NEXT_OF_LIST:
            self.callable = _phrase_action(lambda items, _, item: (*items, item), self.len)
        elif isinstance(source := SOURCES[self.source], Rule):
            self.callable = _phrase_action(source.build, self.len)
        else:
            self.callable = (_node_action if self.len else _check_action)(source, self.bindings)
        self.callable(production)


class _Loaded(NamedTuple):
    productions: list[_Production | None]
    actions: list[dict[str, int]]
    gotos: list[dict[str, int]]
    defaulted: dict[int, int]  # states that reduce without a look at the next token
    contexts: list[tables.Context]
    errors: dict[int, int]


@cache
def _loaded() -> _Loaded:
    found = tables.shipped()
    if found is None:
        from hpbasic.syntax.parsing.generate import build

        found = build()
    any_token = dict.fromkeys([*found.tokens, "OTHER"])  # a dict copies faster than a list
    actions, defaulted = list(found.shifts), {}
    for state, reduction in found.reductions.items():
        if actions[state]:
            actions[state] = dict.fromkeys(any_token, reduction) | actions[state]
        else:
            defaulted[state] = reduction
    productions = [None, *(_Production(*production) for production in found.productions)]
    contexts = [found.contexts[index] for index in found.context_of]
    return _Loaded(productions, actions, found.gotos, defaulted, contexts, found.errors)


class Reader(yacc.LRParser):  # type: ignore[misc]
    """Reads one statement from where the scanner stands. Each line has a reader of its own."""

    def __init__(self, scanner: Scanner, start: str) -> None:
        (
            self.productions,
            self.action,
            self.goto,
            self.defaulted_states,
            self.contexts,
            self.errors,
        ) = _loaded()
        self.scanner = scanner
        self.start = start

    def read(self) -> Statement:
        scanner = self.scanner
        first = scanner.lexpos
        if self.start == STORED and not scanner.lexdata[first : first + 1].isalpha():
            raise BasicError(5, column=scanner.columns[first])
        try:
            statement: Statement = self.parseopt_notrack(lexer=scanner, tokenfunc=self.next_token)
        except BasicError as error:
            number = adjusted(error.number, self.symstack, scanner.lexdata[first:])
            if number == error.number:
                raise
            raise BasicError(number, error.detail, column=error.column) from None
        return statement.at(scanner.columns[first])

    def next_token(self) -> Any:
        state = self.statestack[-1]
        if not state:
            return self.scanner.make(self.start)
        return self.scanner.scan(*self.contexts[state])

    def errorfunc(self, token: Any) -> NoReturn:
        # Where a numeric variable would do, the String ROM speaks up for one of its own.
        misplaced_string = token.type == "DOLLAR" and "NAME" in self.action[self.state]
        number = 18 if misplaced_string else self.errors[self.state]
        raise BasicError(number, column=token.value.column)
