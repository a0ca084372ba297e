"""The options that say how a table becomes replies to INPUT.

The command line, the REPL's REPLIES, the notebook, the page and Python all share them.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Set
from numbers import Number
from typing import Any, NamedTuple

from hpbasic.errors import UsageError
from hpbasic.intake.text.wording import quoted

_OPTIONS = ("--reply", "--last-reply", "--columns", "--group")
_WORD = r"""(?:"[^"]*"|(?<![^\s=])'[^']*'|[^\s"])+"""


class DataOptions(NamedTuple):
    """What to reply before and after the data, and which of its columns to use.

    A column is given by its name in the header, or by its number from 1.
    """

    replies: tuple[str, ...] = ()
    last_replies: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    group: str | None = None

    @classmethod
    def of(
        cls, replies: Any = (), last_replies: Any = (), columns: Any = (), group: Any = None
    ) -> DataOptions:
        """Check the arguments of a Python call. A lone text or number counts as a list of one."""
        if isinstance(columns, str):
            columns = split_columns(columns)
        return cls(
            tuple(_reply(reply, "replies") for reply in _listed(replies, "replies")),
            tuple(_reply(reply, "last_replies") for reply in _listed(last_replies, "last_replies")),
            tuple(_column(column, "columns") for column in _listed(columns, "columns")),
            None if group is None else _column(group, "group"),
        )

    @classmethod
    def parse(cls, text: str) -> DataOptions:
        """Read options as typed, such as `--reply "NACL AT 25 C" --columns 1,3`."""
        given: dict[str, list[str]] = {option: [] for option in _OPTIONS}
        words = iter(split_words(text))
        for word in words:
            option, equals, attached = word.partition("=")
            if option.lower() not in given:
                raise UsageError(
                    f"{quoted(word)} is not an option for data",
                    hint=f"the options are {', '.join(_OPTIONS)}; quote a text with blanks",
                )
            value = attached if equals else next(words, None)
            if value is None:
                raise UsageError(f"{option} needs a value after it")
            given[option.lower()].append(value)
        replies, last_replies, columns, groups = given.values()
        return cls.of(
            replies, last_replies, columns[-1] if columns else (), groups[-1] if groups else None
        )


def split_words(text: str) -> list[str]:
    r"""Split a command at its blanks. Quotes keep a word together, and `data\points.csv` stays."""
    if '"' in re.sub(_WORD, "", text):
        raise UsageError(f"a quote is not closed in {quoted(text)}")
    return [
        re.sub(r""""([^"]*)"|(?<![^=])'([^']*)'""", r"\1\2", word)
        for word in re.findall(_WORD, text)
    ]


def split_columns(text: str) -> tuple[str, ...]:
    """The columns in `x,y` or `1,4`. A comma in brackets or double quotes is part of a name."""
    if not text.strip():
        return ()
    names = re.findall(r'(?:^|,)((?:"[^"]*"|\([^()]*\)|\[[^][]*\]|[^,])*)', f" {text}")
    return tuple(name.strip().strip('"') for name in names)


def _listed(items: Any, argument: str) -> Iterable[Any]:
    if items is None:
        return ()
    if isinstance(items, str | Number):
        return [items]
    if isinstance(items, bytes | Mapping | Set) or not isinstance(items, Iterable):
        raise UsageError(f"{argument} must be a list, not {type(items).__name__}")
    return items


def _reply(reply: Any, argument: str) -> str:
    if isinstance(reply, str | Number):
        return str(reply)
    if isinstance(reply, tuple | list) and all(isinstance(value, Number) for value in reply):
        return ", ".join(map(str, reply))
    raise UsageError(f"each of {argument} must be a text or numbers, not {type(reply).__name__}")


def _column(column: Any, argument: str) -> str:
    if isinstance(column, bool) or not (isinstance(column, str) or hasattr(column, "__index__")):
        raise UsageError(
            f"{argument} takes a column's name or its number from 1, not {type(column).__name__}"
        )
    return str(column).strip()
