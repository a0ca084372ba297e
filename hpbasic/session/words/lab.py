"""The words that take the program in memory to the lab."""

from __future__ import annotations

from collections.abc import Sequence

from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import HpBasicError, ProgramError, UsageError
from hpbasic.runtime.replay import Replay
from hpbasic.session.events import Failed, ReportMade
from hpbasic.session.reply_supply import ReplySupply, is_table
from hpbasic.session.words.word import Word, only_path
from hpbasic.session.workspace import Workspace


class _Replies:
    """The keyboard of a run in the lab: REPLIES, or the last run's replies and then the person."""

    def __init__(self, space: Workspace) -> None:
        self._space = space
        self._supply = ReplySupply(space.warn, strict=space.machine.memory.strict)
        self._supply.use(space.replies.standing)
        self._supply.begin_run()
        again = [] if space.replies.standing else space.replies.last
        self.keyboard = Replay(again, then=self)
        if again:
            space.confirm("INPUT gets the replies of the last run again")

    def reply(self, request: InputRequest) -> str | Sequence[str]:
        while (reply := self._supply.next(request)) is None:
            if self._space.ask is None:
                detail = f"INPUT in line {request.line} wants {request.wanted[0]}"
                raise ProgramError(detail, hint="RUN the program first, or use REPLIES")
            typed = self._space.ask(request)
            if not isinstance(typed, str) or not is_table(typed, request):
                return typed
            self._supply.paste(typed)
        return reply

    def passed(self, error: HpBasicError) -> None:
        """A faulty reply of the last run has been reported once already."""
        if self._supply.reads_table:
            raise error
        if self.keyboard.is_fresh:
            self._space.tell(Failed(error))

    def finish(self, error: HpBasicError | None) -> None:
        """Keep the replies for the next run."""
        if not error:
            self._supply.finish()
        self._space.replies.remember(self.keyboard.replies)


def _explain(space: Workspace, argument: str) -> None:
    from hpbasic.lab.interface import explain_memory

    path = only_path(space, argument) if argument else None
    if not space.machine.program.lines:
        raise UsageError("there is no program to explain")
    replies = _Replies(space)
    report = explain_memory(space.machine, replies.keyboard, passed=replies.passed)
    replies.finish(report.error)
    space.tell(ReportMade(report))
    if path:
        space.store.write(path, report.content(path))


WORDS = (
    Word(
        "EXPLAIN",
        '["file"]',
        "runs the program again and marks each wrong digit; give a file's name to save the report",
        _explain,
    ),
)
