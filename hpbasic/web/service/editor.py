"""What the editor asks as a person types: colours, help for a line, and faults."""

from __future__ import annotations

from typing import Any

from hpbasic.intake.entries import Note
from hpbasic.intake.text.typography import typed
from hpbasic.syntax.parsing.colouring import Span, tokens
from hpbasic.syntax.parsing.lexer import squeeze
from hpbasic.syntax.statements.catalog import FUNCTIONS, statements_by_keyword
from hpbasic.web.service.work import PROGRAM, listing_of

_MOST_TOPICS = 3


def colour(rows: list[str]) -> list[dict[str, Any]]:
    """The coloured spans of each row, and help for its statement and its functions."""
    return [_coloured(row) for row in rows]


def check(program: str) -> list[dict[str, Any]]:
    """What `hpbasic check` reports, for the text as it stands."""
    from hpbasic.intake.programs.review import review

    if not program.strip():
        return []
    return [note_as_dict(note) for note in review(listing_of(program), PROGRAM)]


def note_as_dict(note: Note) -> dict[str, Any]:
    """A repair's message is followed by the line before and after it."""
    change = f"\nbefore: {note.before}\nafter:  {note.after}" if note.after else ""
    return {
        "kind": note.kind,
        "row": note.origin.row,
        "line": note.line,
        "column": note.column,
        "message": note.message + change,
    }


def _coloured(row: str) -> dict[str, Any]:
    plain = typed(row)
    row = plain if len(plain) == len(row) else row  # The spans must fit what the editor shows.
    spans = tokens(row)
    return {"spans": spans, "help": _topics(row, spans)[:_MOST_TOPICS]}


def _topics(row: str, spans: list[Span]) -> list[dict[str, str]]:
    statements = statements_by_keyword()
    words = [(span.kind, squeeze(row[span.start : span.end])) for span in spans]
    first = next((word for kind, word in words if kind != "line"), "")
    keyword = "LET" if first not in statements and ("operator", "=") in words else first
    kinds = statements.get(keyword, ())
    # MAT has a dozen forms. Those that name a word of this row are the ones that it may be.
    others = {word for kind, word in words if kind in ("keyword", "function")} - {keyword}
    fitting = [kind for kind in kinds if any(word in kind.form for word in others)] or kinds
    functions = [
        FUNCTIONS[word] for kind, word in words if kind == "function" and word in FUNCTIONS
    ]
    topics = {each.form: each.help for each in (*fitting, *functions)}
    return [{"form": form, "help": help} for form, help in topics.items()]
