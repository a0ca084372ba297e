"""HELP, from the declarations of the statements, functions, commands and errors."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from difflib import get_close_matches
from textwrap import wrap
from typing import NamedTuple

from hpbasic.errors import ERRORS, RECOVERABLE, UsageError
from hpbasic.numerics.registry import CHOICES
from hpbasic.runtime.keyboard.commands import COMMANDS
from hpbasic.runtime.keyboard.keys import KEYS
from hpbasic.session.words.catalog import WORDS
from hpbasic.session.words.word import Word
from hpbasic.session.workspace import Workspace
from hpbasic.syntax.parsing.lexer import squeeze
from hpbasic.syntax.statements.catalog import (
    FUNCTIONS,
    STATEMENTS,
    functions,
    statements,
    statements_by_keyword,
)
from hpbasic.syntax.tree.node import Statement

WIDTH, FORM_WIDTH = 79, 26
_NEEDS_DISC = " (needs a disc)"

OVERVIEW = """\
2/3   A=5   SQR(A)    a line without a number is calculated at once
10 PRINT A            a numbered line is stored; 10 alone deletes it
RUN   LIST   REN      run, list and renumber the program
FETCH 10   AUTO       edit a line; have the numbers typed for you
DEL 10,30   SCRATCH   delete lines (DEL 10 is 10 to the end); erase all
STOP 30   STEP  CONT  set a breakpoint; execute one line; go on
VARS   TRACE          show the variables; print each line's number
LOAD "f"   SAVE "f"   read and write a program as text
RECOVER               bring back unsaved lines that were erased
REPLIES "f.csv"       answer INPUT from a file; EXPORT B "f.csv" writes one
CHECK                 look for faults without running the program
ARITHMETIC double     change the arithmetic; HELP PRECISION tells more
EXPLAIN               mark each wrong digit of the program's printout

Tab completes, Up and Ctrl-R search the history, Ctrl-C stops, Ctrl-D leaves.

HELP MAT, HELP SQR, HELP REN or HELP 69 explains a word or an error. For lists:
HELP COMMANDS, STATEMENTS, FUNCTIONS, OPERATORS, ERRORS or KEYS."""

KEY_GUIDE = """\
The function keys are {f0} to {f19}: type that, or press F1 to F10, with Shift
for the second ten. FETCH {f0} opens a key, which can then be given:

*text                 text that the key types
*text*                text that the key types and executes
10 PRINT A            numbered lines, until END is typed: a program that the
                      key runs or, if it starts with DEF, a function

RUN {f0} erases the variables first; LIST {f0} and SCRATCH {f0} list and erase.
KEYS shows which are defined. The machine's other keys are typed as words:
"""

PRECISION = """\
The HP 9830 keeps 12 decimal digits. It prints 10, and FLOAT 11 or VARS
shows all 12. To see how many are right, or what another precision would give:

EXPLAIN               marks each wrong digit, and names the line that lost it
EXPLAIN 1-COS(1E-5)   does the same for one expression
COMPARE               runs the program in several arithmetics, side by side
SWEEP                 finds how many bits the program needs
ARITHMETIC binary:48  changes the arithmetic for all that follows

The arithmetics include hp9830, double, binary:N for N bits, decimal:N for N
digits, and machines of the period, such as ibm360, vax and applesoft.
`hpbasic arithmetics` lists them all. In a program, DIM AS[9] and DIM AI[9]
keep an array in split precision (6 digits) or as integers."""

OPERATORS = """\
From the first to be applied to the last:

^                     power
NOT  -  +             before one operand
*  /                  product and quotient
+  -                  sum and difference
=  #  <  >  <=  >=    comparisons, which give 1 or 0; <> is #
AND                   1 if neither side is 0
OR                    1 unless both sides are 0"""


class Topic(NamedTuple):
    """One entry of the help."""

    name: str
    form: str
    help: str


def commands() -> list[Topic]:
    """The machine's commands and keys, and the session's own words."""
    return [
        *(Topic(name, command.form, command.help) for name, command in COMMANDS.items()),
        *_keys(),
        *(Topic(word.name, word.form, word.help) for word in (*WORDS, HELP)),
    ]


def _keys() -> list[Topic]:
    return [Topic(key.form, key.form, key.help) for key in KEYS.values()]


def _functions() -> list[Topic]:
    return [
        Topic(name, function.form, function.help + _NEEDS_DISC * (name not in FUNCTIONS))
        for name, function in functions(disc=True).items()
    ]


def _statement_help(kind: type[Statement]) -> str:
    only_stored = "" if kind.keyboard else " (only in a program)"
    return kind.help + only_stored + _NEEDS_DISC * (kind not in STATEMENTS)


def all_topics() -> list[Topic]:
    """Every command, statement and function."""
    kinds = (
        Topic(keyword, kind.form, _statement_help(kind))
        for keyword, kinds in statements_by_keyword(disc=True).items()
        for kind in kinds
    )
    return [*commands(), *kinds, *_functions()]


def _described(topics: Iterable[Topic]) -> Iterator[str]:
    for form, help in dict.fromkeys((topic.form, topic.help) for topic in topics):
        if len(form) >= FORM_WIDTH - 1:
            yield form
            form = ""
        indent = " " * FORM_WIDTH
        yield from wrap(
            help, WIDTH, initial_indent=form.ljust(FORM_WIDTH), subsequent_indent=indent
        )


def _statements() -> Iterator[str]:
    groups: dict[str, dict[str, None]] = {}
    for kind in statements(disc=True):
        groups.setdefault(kind.__module__.rpartition(".")[2], {})[kind.keyword] = None
    for group, keywords in groups.items():
        title = group.replace("_io", " I/O").ljust(14)
        yield from wrap(
            ", ".join(keywords), WIDTH, initial_indent=title, subsequent_indent=" " * 14
        )


def _error(number: int) -> Iterator[str]:
    if number not in ERRORS:
        raise UsageError(f"there is no error {number}", hint="HELP ERRORS lists them")
    meaning, hint = ERRORS[number]
    yield f"ERROR {number}: {meaning}"
    if hint:
        yield f"  hint: {hint}"
    if number in RECOVERABLE:
        yield "  the statement ends with a substitute value, and CONT goes on"


_LISTS: dict[str, Callable[[], Iterable[str]]] = {
    "": OVERVIEW.splitlines,
    "COMMANDS": lambda: _described(commands()),
    "STATEMENTS": _statements,
    "FUNCTIONS": lambda: _described(_functions()),
    "OPERATORS": OPERATORS.splitlines,
    "PRECISION": PRECISION.splitlines,
    "ERRORS": lambda: (f"{number:3}  {error.meaning}" for number, error in ERRORS.items()),
    "KEYS": lambda: [
        *KEY_GUIDE.split("\n"),
        *_described(_keys()),
    ],
}


def topic_names() -> list[str]:
    """All that can follow HELP."""
    return sorted({*filter(None, _LISTS), *(topic.name for topic in all_topics())})


def help_on(subject: str) -> list[str]:
    """The rows that HELP shows for a word, an error's number or the name of a list."""
    name, topics = squeeze(subject).strip('"'), all_topics()
    if name in ("ACCURACY", "ARITHMETICS", "BITS", "DIGITS", "LAB", "ROUNDING"):
        name = "PRECISION"
    if name in _LISTS:
        return list(_LISTS[name]())
    if number := re.fullmatch(r"(?:ERROR)?([0-9]{1,9})", name):
        return list(_error(int(number[1])))
    if name in ("AND", "OR", "NOT") or re.fullmatch(r"[-+*/^=#<>]{1,2}", name):
        return OPERATORS.splitlines()
    mention = re.compile(rf"\b{re.escape(subject.strip())}", re.IGNORECASE)
    for found in (
        [topic for topic in topics if name in (squeeze(topic.name), topic.name.split()[0])],
        [topic for topic in topics if name in re.findall("[A-Z]{2,}", topic.form)],
        [topic for topic in topics if topic.name in COMMANDS and name.startswith(topic.name)],
        [
            topic
            for topic in topics
            if len(name) > 1 and mention.search(f"{topic.form} {topic.help}")
        ],
        [topic for topic in topics if len(name) > 1 and name in topic.form],
    ):
        if found:
            more = wrap(f"The choices are {CHOICES}.", WIDTH) if name == "ARITHMETIC" else []
            return [*_described(found), *more]
    close = get_close_matches(name[:40], topic_names(), 3)
    hint = f"did you mean {' or '.join(close)}?" if close else "HELP alone lists what there is"
    raise UsageError(f"there is no help on {subject[:40]!r}", hint=hint)


def _help(space: Workspace, argument: str) -> None:
    for row in help_on(argument):
        space.answer(row)


HELP = Word(
    "HELP", "[word|number]", "explains a statement, a function, a command or an error", _help
)
