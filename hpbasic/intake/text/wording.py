"""Small pieces of messages."""

from __future__ import annotations


def counted(count: int, noun: str) -> str:
    """The count with its noun, as in `1 row` and `2 rows`."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def quoted(text: str, limit: int = 60) -> str:
    """A user's text, short and safe to show."""
    text = text.strip()
    return repr(text if len(text) <= limit else text[: limit - 3] + "...")
