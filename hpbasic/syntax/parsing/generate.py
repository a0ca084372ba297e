"""Builds the parser's tables with PLY. `python -m hpbasic.syntax.parsing.generate` ships them anew.

The firmware descends recursively: it takes each optional part if it is there, and reports the first
part that must come and does not. So here a state that holds a complete rule reduces it on any token
that it cannot shift, and every other state has the error of the symbol that is due in it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from hpbasic.syntax.parsing import lexer
from hpbasic.syntax.parsing.grammar import DUE, Source, head_and_body, sources
from hpbasic.syntax.parsing.ply_adapter import GrammarError, lalr_states
from hpbasic.syntax.parsing.tables import FIRST_OF_LIST, NEXT_OF_LIST, Tables, grammar_key, path_of
from hpbasic.syntax.tree.expressions import PRECEDENCE
from hpbasic.syntax.tree.functions import CONTROLS
from hpbasic.syntax.tree.notation import Alternative, Rule, Symbol, alternatives

T = TypeVar("T")


class _Production(NamedTuple):
    head: str
    body: Alternative
    source: int
    given: Alternative  # The symbols whose values its action gets.


def _name(symbol: Symbol) -> str:
    """The name of a phrase or a kind of token, or the token that stands for a literal."""
    return symbol.literal.replace(" ", "").translate(lexer.FOLD) or symbol.name


def _productions(grammar: Sequence[Source]) -> Iterator[_Production]:
    lists = set()
    for index, source in enumerate(grammar):
        head, body = head_and_body(source)
        for choice, symbols in enumerate(alternatives(body)):
            named = list(symbols)
            for place, symbol in enumerate(symbols):
                if symbol.name == "CHECK":
                    named[place] = Symbol(f"check {index}.{choice}")
                    yield _Production(named[place].name, (), index, symbols[:place])
                elif symbol.name[0] == "{":
                    lists.add(symbol.name)
                    named[place] = symbol._replace(error=symbol.error or _due(_item(symbol.name)))
            yield _Production(head, tuple(named), index, symbols)
    for name in sorted(lists):
        yield _Production(name, (_item(name),), FIRST_OF_LIST, ())
        yield _Production(name, (Symbol(name), Symbol("','"), _item(name)), NEXT_OF_LIST, ())


def _item(list_name: str) -> Symbol:
    return alternatives(list_name[1:-1])[0][0]


def _due(symbol: Symbol) -> int:
    return symbol.error or DUE.get(_name(symbol), 0)


def _error(kernel: list[tuple[Alternative, int, bool]]) -> int:
    """What is due: a stated error, or else that of the rule which needs least to be complete."""
    candidates = [
        (repeats, not body[dot].error, len(body) - dot, order, _due(body[dot]))
        for order, (body, dot, repeats) in enumerate(kernel)
        if _due(body[dot])
    ]
    if not candidates:
        body, dot, _ = kernel[0]
        raise GrammarError(f"no error is stated for a missing {body[dot].name}")
    return min(candidates)[-1]


def _words(expected: set[str]) -> dict[str, list[str]]:
    words = {name for name in expected - lexer.KINDS if name[0].isalpha()}
    if "PI" in words:
        words.update(CONTROLS)  # known wherever a function is, if only to be refused
    return lexer.by_first_letter(words)


def _shared(entries: list[T], entry: T) -> int:
    """The index of an equal entry. It is added if there is none."""
    if entry not in entries:
        entries.append(entry)
    return entries.index(entry)


def build(disc: bool = False) -> Tables:
    """The tables for the machine with or without the mass memory ROM."""
    grammar = sources(disc)
    productions = list(_productions(grammar))
    named = [(each.head, [*map(_name, each.body)]) for each in productions]
    states = list(lalr_states(named, PRECEDENCE, "start"))
    tokens = sorted({token for state in states for token in state.actions})
    tables = Tables(grammar_key(disc), tokens, [], [], [], [], [], [], [])
    for head, body, source, given in productions:
        is_phrase = source < 0 or isinstance(grammar[source], Rule)
        fields = " ".join(symbol.field + symbol.binding for symbol in given)
        tables.productions.append((head, len(body), source, "" if is_phrase else fields))
    for number, (actions, gotos, kernel) in enumerate(states):
        shifts = {token: actions[token] for token in sorted(actions) if actions[token] > 0}
        tables.shifts.append(_shared(tables.rows, shifts))
        tables.gotos.append(_shared(tables.rows, dict(sorted(gotos.items()))))
        context = (lexer.state_for(set(actions)), _words(set(actions)))
        tables.context_of.append(_shared(tables.contexts, context))
        reductions = {action for action in actions.values() if action <= 0}
        if len(reductions) > 1:
            raise GrammarError(f"two rules are complete in state {number}")
        if reductions:
            tables.otherwise.append(reductions.pop())
        elif number:
            items = [(*productions[index][:2], dot) for index, dot in kernel]
            due = [(body, dot, dot == 1 and body[0].name == head) for head, body, dot in items]
            tables.otherwise.append(_error(due))
        else:
            tables.otherwise.append(DUE["statement"])
    return tables


if __name__ == "__main__":
    for with_disc in (False, True):
        path_of(with_disc).write_bytes(build(with_disc).as_json().encode())
