"""The list of all words but HELP, in the order in which HELP shows them."""

from __future__ import annotations

from hpbasic.session.words import data, files, inquiries, lab, media, recover
from hpbasic.session.words.word import Word
from hpbasic.session.workspace import Workspace


def _quit(space: Workspace, argument: str) -> None:
    space.has_quit = True


WORDS = (
    *files.WORDS,
    *recover.WORDS,
    *data.WORDS,
    *media.WORDS,
    *inquiries.WORDS,
    *lab.WORDS,
    Word("QUIT", "", "leaves, as Ctrl-D does", _quit),
)
