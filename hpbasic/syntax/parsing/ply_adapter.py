"""The only module of BASIC's parser that imports PLY.

PLY expects a grammar in docstrings, and tables in generated Python files. Our grammar and tables
are data, so this module uses parts of PLY 3.11 that its manual does not describe.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple, NoReturn

from ply import lex, yacc

Action = Callable[[list["Symbol"], list["Symbol"]], Any]


class Symbol:
    """A token, or a phrase that has been read. PLY knows symbols by these attributes."""

    __slots__ = ("lexer", "type", "value")

    def __init__(self, kind: str, value: Any) -> None:
        self.type = kind
        self.value = value


@cache
def _lexer(rules: type) -> Any:
    return lex.lex(rules, optimize=True, lextab="", reflags=re.DOTALL, errorlog=lex.NullLogger())


def tokenizer(rules: type, text: str) -> Callable[[str, int], tuple[str, str]]:
    """A function from a lexer state and a position in `text` to the token's kind and text."""
    lexer = lex.Lexer.__new__(lex.Lexer)
    lexer.__dict__.update(_lexer(rules).__dict__)  # As `clone` does, but several times as fast.
    lexer.input(text)

    def match(state: str, position: int) -> tuple[str, str]:
        if state != lexer.lexstate:
            lexer.begin(state)
        lexer.lexpos = position
        token = lexer.token()
        return token.type, token.value

    return match


class Production:
    """A production whose action is made at its first use, since a program uses few of them.

    The action gets the symbols of the body and the stack below them, and returns the value.
    """

    def __init__(self, head: str, length: int, make_action: Callable[[], Action]) -> None:
        self.name = head
        self.len = length
        self._make_action = make_action
        self.callable: Callable[[Any], None] = self._bind_and_reduce

    def _bind_and_reduce(self, view: Any) -> None:
        action = self._make_action()

        def reduce(view: Any) -> None:
            result, *symbols = view.slice
            result.value = action(symbols, view.stack)

        self.callable = reduce
        reduce(view)


class Automaton(NamedTuple):
    """LR tables, by state. An action n shifts to state n, and -n reduces production n."""

    productions: list[Production | None]
    actions: list[dict[str, int]]
    gotos: list[dict[str, int]]
    defaulted: dict[int, int]  # The states that reduce without looking at the next token.


class Parser(yacc.LRParser):  # type: ignore[misc]
    """One run of PLY's parser.

    `next_token` gets the parser's state. `refuse` gets the state and the token that it cannot take.
    """

    def __init__(
        self,
        automaton: Automaton,
        next_token: Callable[[int], Symbol],
        refuse: Callable[[int, Symbol], NoReturn],
    ) -> None:
        self.productions, self.action, self.goto, self.defaulted_states = automaton
        self._next_token, self._refuse = next_token, refuse

    def run(self) -> Any:
        """The value of the start symbol."""
        return self.parse(lexer=self, tokenfunc=lambda: self._next_token(self.statestack[-1]))

    def symbols_read(self) -> list[Symbol]:
        """The stack, as it stood when the run ended."""
        return list(self.symstack[1:])

    def errorfunc(self, token: Symbol) -> NoReturn:
        self._refuse(self.state, token)


class State(NamedTuple):
    """A state of the LALR automaton. Each kernel item is a production's index and a position."""

    actions: dict[str, int]
    gotos: dict[str, int]
    kernel: list[tuple[int, int]]


class GrammarError(Exception):
    """The declarations do not make a grammar that is LALR(1) and has an error for each state."""


def lalr_states(
    productions: Sequence[tuple[str, list[str]]], precedence: Sequence[Sequence[str]], start: str
) -> Iterator[State]:
    """The automaton for productions given as a head and a body. Any conflict is an error."""
    heads = {head for head, _ in productions}
    names = sorted(heads.union(*(body for _, body in productions)))
    alias = {name: f"s{index}" for index, name in enumerate(names)}  # PLY allows only identifiers.
    ours = {"$end": "$end", **{theirs: name for name, theirs in alias.items()}}
    grammar = yacc.Grammar([alias[name] for name in names if name not in heads])
    for level, operators in enumerate(precedence, 1):
        for operator in operators:
            grammar.set_precedence(alias[operator], "left", level)
    for head, body in productions:
        grammar.add_production(alias[head], [alias[name] for name in body])
    grammar.set_start(alias[start])
    table = yacc.LRGeneratedTable(grammar, "LALR")
    faults = [f"shift or reduce on {ours[token]}" for _, token, _ in table.sr_conflicts]
    faults += [f"two ways to read {ours[chosen.name]}" for _, chosen, _ in table.rr_conflicts]
    faults += [f"{name} is never defined" for name in names if name.islower() and name not in heads]
    if faults:
        raise GrammarError("; ".join(faults))
    table.lr0_cidhash.clear()  # Otherwise PLY takes every state for one that it has given already.
    for state, items in enumerate(table.lr0_items()):
        yield State(
            {ours[token]: action for token, action in table.lr_action[state].items()},
            {ours[head]: target for head, target in table.lr_goto[state].items()},
            sorted((item.number - 1, item.lr_index) for item in items if item.lr_index),
        )
