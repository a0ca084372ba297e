"""The words for data: REPLIES brings it in, and EXPORT writes results out."""

from __future__ import annotations

import re

from hpbasic.errors import UsageError
from hpbasic.intake.data.inputs import input_text
from hpbasic.intake.data.options import DataOptions
from hpbasic.intake.text.wording import counted
from hpbasic.runtime.inspection import LiveVariables
from hpbasic.session.reply_supply import StandingData
from hpbasic.session.words.word import Word, only_path, split_path
from hpbasic.session.workspace import Workspace


def _replies(space: Workspace, argument: str) -> None:
    supply = space.replies
    if not argument:
        space.answer(_where_replies_come_from(space))
        return
    if argument.upper() == "OFF":
        supply.use()
    elif argument.upper() == "LAST":
        if not supply.last:
            raise UsageError("no run has been given replies yet", hint="RUN, and type them once")
        supply.use(repeats=True)
    else:
        path, rest = split_path(space, argument)
        data = StandingData(
            str(path),
            lambda: input_text(space.read_file(path).data, str(path)),
            DataOptions.parse(rest),
        )
        supply.keyboard_for(data)  # This and the next refuse now what RUN would refuse later.
        data.read()
        supply.use(data)
    space.confirm(_where_replies_come_from(space))


def _where_replies_come_from(space: Workspace) -> str:
    if standing := space.replies.standing:
        return f"each RUN takes its replies from {standing.name}"
    if space.replies.repeats:
        count = len(space.replies.last)
        return f"each RUN gets the last run's replies again ({counted(count, 'row')})"
    return "each RUN asks for its replies"


def _export(space: Workspace, argument: str) -> None:
    from hpbasic.intake.data.export import csv_text

    found = re.fullmatch(r"""([^\s"'=,]+)(?:[\s=,]+|(?=["']))(.+)""", argument, re.DOTALL)
    if found is None:
        raise UsageError("EXPORT needs a variable and a file", hint='write EXPORT B "b.csv"')
    path = only_path(space, found[2])
    space.write_file(path, csv_text(LiveVariables(space.machine), found[1]).encode())
    space.confirm(f"{found[1].upper()} is in {path}")


WORDS = (
    Word(
        "REPLIES",
        '"file" [options]|LAST|OFF',
        "answers INPUT in every RUN from a file, with the data options of `hpbasic run`; "
        "or as in the last run; or by asking again",
        _replies,
    ),
    Word(
        "EXPORT", 'name "file"', "writes an array or a variable as CSV, with every digit", _export
    ),
)
