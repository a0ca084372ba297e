"""Keeping the replies that one run was given, so that another run can be given the same."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from hpbasic.devices.reply_source import InputRequest, Keyboard
from hpbasic.errors import ProgramError


class Replay:
    """A keyboard that gives `replies` again, and then asks `then`, if there is one.

    Afterwards `replies` also holds all that `then` answered, so it can be replayed in its turn.
    """

    def __init__(
        self, replies: Iterable[str | Sequence[str]] = (), then: Keyboard | None = None
    ) -> None:
        self.replies = list(replies)
        self.given = 0
        self.is_fresh = False  # The last reply came from `then`.
        self._then = then

    def reply(self, request: InputRequest) -> str | Sequence[str]:
        self.is_fresh = self.given == len(self.replies)
        if self.is_fresh:
            if self._then is None:
                detail = f"INPUT in line {request.line} wants more replies than were typed"
                raise ProgramError(detail)
            self.replies.append(self._then.reply(request))
        self.given += 1
        return self.replies[self.given - 1]
