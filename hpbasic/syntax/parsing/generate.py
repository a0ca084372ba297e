"""Builds the parser's tables with PLY. `python -m hpbasic.syntax.parsing.generate` ships them anew.

The firmware descends recursively: it takes each optional part if it is there, and reports the first
part that must come and does not. So here a state that holds a complete rule reduces it on any token
that it cannot shift, and every other state has the error of the symbol that is due in it.
"""

from __future__ import annotations

import marshal
from collections.abc import Iterator
from typing import Any

from ply import yacc

from hpbasic.syntax.parsing import lexer
from hpbasic.syntax.parsing.grammar import DUE, SOURCES, head_and_body
from hpbasic.syntax.parsing.phrases import PRECEDENCE
from hpbasic.syntax.parsing.tables import FIRST_OF_LIST, NEXT_OF_LIST, PATH, Tables, grammar_key
from hpbasic.syntax.tree.functions import CONTROLS
from hpbasic.syntax.tree.notation import Alternative, Symbol, alternatives

Production = tuple[
    str, Alternative, int, Alternative
]  # head, body, source, the symbols it is given


class GrammarError(Exception):
    """The declarations do not make a grammar that is LALR(1) and has an error for each state."""


def _name(symbol: Symbol) -> str:
    """Of a literal, the token that stands for it."""
    return symbol.literal.replace(" ", "").translate(lexer.FOLD) or symbol.name


def _productions() -> Iterator[Production]:
    lists = set()
    for index, source in enumerate(SOURCES):
        head, body = head_and_body(source)
        for choice, symbols in enumerate(alternatives(body)):
            named = list(symbols)
            for place, symbol in enumerate(symbols):
                if symbol.name == "CHECK":
                    named[place] = Symbol(f"check {index}.{choice}")
                    yield named[place].name, (), index, symbols[:place]
                elif symbol.name[0] == "{":
                    lists.add(symbol.name)
                    named[place] = symbol._replace(error=symbol.error or _due(_item(symbol.name)))
            yield head, tuple(named), index, symbols
    for name in sorted(lists):
        yield name, (_item(name),), FIRST_OF_LIST, ()
        yield name, (Symbol(name), Symbol("','"), _item(name)), NEXT_OF_LIST, ()


def _item(list_name: str) -> Symbol:
    return alternatives(list_name[1:-1])[0][0]


def _due(symbol: Symbol) -> int:
    return symbol.error or DUE.get(_name(symbol), 0)


def _analyse(productions: list[Production]) -> tuple[Any, dict[str, str]]:
    """PLY's LALR table, and our name for each symbol: PLY allows only identifiers."""
    heads = {head for head, *_ in productions}
    names = sorted(heads | {_name(symbol) for _, body, *_ in productions for symbol in body})
    alias = {name: f"s{index}" for index, name in enumerate(names)}
    grammar = yacc.Grammar([alias[name] for name in names if name not in heads])
    for level, operators in enumerate(PRECEDENCE, 1):
        for operator in operators:
            grammar.set_precedence(alias[operator], "left", level)
    for head, body, *_ in productions:
        grammar.add_production(alias[head], [alias[_name(symbol)] for symbol in body])
    grammar.set_start(alias["start"])
    table = yacc.LRGeneratedTable(grammar, "LALR")
    ours = {"$end": "$end", **{theirs: name for name, theirs in alias.items()}}
    conflicts = [f"shift or reduce on {ours[token]}" for _, token, _ in table.sr_conflicts]
    conflicts += [f"two ways to read {ours[chosen.name]}" for _, chosen, _ in table.rr_conflicts]
    conflicts += [
        f"{name} is never defined" for name in names if name.islower() and name not in heads
    ]
    if conflicts:
        raise GrammarError("; ".join(conflicts))
    return table, ours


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


def _words(expected: set[str]) -> dict[str, tuple[str, ...]]:
    words = {name for name in expected - lexer.KINDS if name.isalpha()}
    if "PI" in words:
        words.update(CONTROLS)  # known wherever a function is, if only to be refused
    return lexer.by_first_letter(words)


def _share(rows: list[dict[str, int]], row: dict[str, int]) -> None:
    """Equal rows are one object, which is stored and loaded once."""
    rows.append(rows[rows.index(row)] if row in rows else row)


def build() -> Tables:
    productions = list(_productions())
    table, ours = _analyse(productions)
    tables = Tables(grammar_key(), [], [], [], [], {}, {}, [], [])
    tables.tokens.extend(sorted({ours[token] for row in table.lr_action.values() for token in row}))
    for head, body, source, given in productions:
        bindings = tuple((symbol.field, symbol.binding) for symbol in given)
        tables.productions.append((head, len(body), source, bindings))
    table.lr0_cidhash.clear()  # or PLY takes every state for one that it has given already
    for state, items in enumerate(table.lr0_items()):
        row = {ours[token]: action for token, action in table.lr_action[state].items()}
        _share(tables.shifts, {token: row[token] for token in sorted(row) if row[token] > 0})
        gotos = {ours[head]: target for head, target in table.lr_goto[state].items()}
        _share(tables.gotos, dict(sorted(gotos.items())))
        reductions = {action for action in row.values() if action <= 0}
        if len(reductions) > 1:
            raise GrammarError(f"two rules are complete in state {state}")
        if reductions:
            tables.reductions[state] = reductions.pop()
        elif state:
            kernel = sorted((item.number, item.lr_index) for item in items if item.lr_index)
            rules = [(*productions[number - 1][:2], dot) for number, dot in kernel]
            tables.errors[state] = _error(
                [(body, dot, dot == 1 and body[0].name == head) for head, body, dot in rules]
            )
        context = (lexer.state_for(set(row)), _words(set(row)))
        if context not in tables.contexts:
            tables.contexts.append(context)
        tables.context_of.append(tables.contexts.index(context))
    return tables


if __name__ == "__main__":
    PATH.write_bytes(marshal.dumps(tuple(build()), 4))
