"""A person at the keyboard, for any front end.

    events = []
    session = Session(events.append, store=MemoryStore())
    session.enter("PRINT 2/3")
    drive(session)              # events now holds Printed(" 0.666666667")

A session does no input or output of its own. It takes what is typed, works a little in each call of
`advance`, and tells its listener what has happened.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from hpbasic.devices.display import Display, as_displayed
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import Devices
from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import RECOVERABLE, HpBasicError
from hpbasic.intake.programs.cautions import cautions
from hpbasic.intake.programs.saved import saved_line
from hpbasic.numerics.registry import ArithmeticChoice, make_arithmetic
from hpbasic.runtime import events as inner
from hpbasic.runtime.driver import BUDGET, Driver, Halted, NeedsReply, Running, Status
from hpbasic.runtime.io.reply_parser import LONGEST_REPLY
from hpbasic.runtime.machine import Machine
from hpbasic.session import events
from hpbasic.session.guard import MAIN, shares_lines
from hpbasic.session.reply_supply import is_table
from hpbasic.session.store import DiskStore, FileStore
from hpbasic.session.words.vocabulary import changes_a_cassette, word_in
from hpbasic.session.workspace import Workspace
from hpbasic.syntax.statements.output import Disp
from hpbasic.syntax.tree.line import Line


class Session(Workspace, Display):
    """It is also the machine's display and printer, and turns their output into events."""

    def __init__(
        self,
        listener: events.Listener,
        *,
        store: FileStore | None = None,
        arithmetic: ArithmeticChoice = "hp9830",
        strict: bool = False,
        attended: bool = True,
        ask: Callable[[InputRequest], str | Sequence[str]] | None = None,
    ) -> None:
        devices = Devices(Printer(self._print), self, self._print_elsewhere)
        machine = Machine(make_arithmetic(arithmetic), devices, strict=strict, announce=self._hear)
        driver = Driver(machine, passed=lambda error: listener(events.Notice(error.report())))
        super().__init__(driver, store or DiskStore(), listener, attended=attended, ask=ask)
        self.keys = driver.keys
        self.shown = ""  # What the display holds.
        self.picture: Path | None = None  # A file that is kept up to date with the plotter's sheet.
        self._is_listing = False
        self._has_halted = self._is_stopping = False  # Since the last entry.
        self._is_working = False  # Something has been entered, and its end has not been told yet.
        self._strokes_told = (0, 0)  # How many there were, and how long the last one was.
        self._has_drawn = self._has_offered_sheet = False

    @property
    def prompt(self) -> str:
        """What to show before the next line that is typed."""
        if request := self.machine.request:
            return f"{request.prompt}? "
        key = self.keys.open_key
        return "hp> " if key is None else f"f{key}> "

    # ---- what a front end can do ----

    def enter(self, text: str) -> None:
        """Type one line, and then call `advance`. At INPUT, it may be the rows of a table."""
        keys = self.keys
        self._begin_work()
        is_reply = keys.wants_string and not changes_a_cassette(text)
        is_free = not is_reply and (keys.auto_step or not keys.typed)
        if is_free and (found := word_in(text, disc=self.machine.devices.disc is not None)):
            word, argument = found
            try:
                word.action(self, argument)
            except HpBasicError as error:
                self.tell(events.Failed(error))
        elif self.machine.request and is_table(text, self.machine.request):
            self.paste(text)
        else:
            self.show("")
            self.driver.enter(text)

    def paste(self, rows: str) -> None:
        """Answer the waiting INPUT, and those after it, with the rows of a table."""
        self._begin_work()
        self.replies.paste(rows)

    def reply(self, reply: str | Sequence[str]) -> None:
        """Answer the waiting INPUT as a `Keyboard` does, and then call `advance`."""
        if isinstance(reply, str):
            self.enter(reply)
        else:
            self._begin_work()
            self.driver.reply(reply)

    def stop(self) -> None:
        """The STOP key. A run halts before its next line. This is safe in a signal handler."""
        self._is_stopping = self._is_working = True
        self.driver.stop()

    def abandon(self, error: HpBasicError) -> None:
        """End the run with an error of the front end's own, such as a timeout."""
        self.driver.abandon(error)

    def break_off(self) -> None:
        """Recover from an exception that came in the middle of a step."""
        self.driver.break_off()

    def advance(self, budget: int = BUDGET) -> Status:
        """Work for at most `budget` steps, and say what is needed next, as a `Driver` does."""
        status = self.driver.advance(budget)
        self._tell_strokes()
        if not (self._is_working and isinstance(status, Halted | NeedsReply)):
            return status
        if self._is_stopping and isinstance(status, NeedsReply):
            self.keys.stop()
            status = Halted()
        if isinstance(status, NeedsReply) and self._supply_reply(status):
            return Running()
        self._end_work(status)
        return status

    def leave(self) -> None:
        """End the session, keeping a copy of any unsaved lines."""
        try:
            with suppress(OSError):  # The terminal may be gone.
                self.guard.leave()
        finally:
            with suppress(OSError):
                self.machine.devices.flush()

    # ---- the beginning and the end of an entry ----

    def _begin_work(self) -> None:
        self._is_working = True
        self._is_listing = self._has_halted = self._is_stopping = False

    def _supply_reply(self, status: NeedsReply) -> bool:
        """Returns whether the INPUT has been dealt with, so that no person need be asked."""
        if status.error and self.replies.reads_table:
            self.replies.drop()
            self.note("the rest of the data is not used, since one reply was refused")
        try:
            reply = self.replies.next(status.request)
        except HpBasicError as error:
            self.replies.drop()
            self.driver.abandon(error)
            return True
        if reply is not None:
            self.driver.reply(reply)
        return reply is not None

    def _end_work(self, status: Halted | NeedsReply) -> None:
        self._is_working = self._is_listing = False
        self._update_picture()
        if isinstance(status, NeedsReply):
            self.tell(events.ReplyNeeded(status.request))
        elif self.machine.state.in_run:
            self._tell_halt(status.error)
        elif status.error:
            self.replies.drop()
        else:
            self.replies.finish()

    def _tell_halt(self, error: HpBasicError | None) -> None:
        can_go_on = error is None or (error.number in RECOVERABLE and self.attended)
        is_news = self._has_halted or self._is_stopping
        if is_news and can_go_on and (line := self.machine.executor.next_line):
            shown = f"{line.number} *" if line.secured else saved_line(line)
            self.tell(events.Paused("stopped" if self._is_stopping else "halted", shown))

    # ---- what the machine announces ----

    def _hear(self, event: inner.Event) -> None:
        match event:
            case inner.LineStored(line, replaced):
                self._after_edit(replaced, line)
                self.tell(event)
            case inner.LineDeleted(number, None):
                self.confirm(f"there is no line {number} to delete; >{number} would calculate")
            case inner.LineDeleted(_, old):
                self._after_edit(old, None)
            case inner.RangeDeleted((first, *_, last) as lines):
                # DEL 20 takes more lines than most people expect.
                self.confirm(f"deleted {len(lines)} lines, from {first.number} to {last.number}")
            case inner.MemoryReplaced(before):
                self.guard.memory_replaced(event)
                self._forget_file_of(before.get(MAIN, ()), from_media=event.from_media)
            case inner.MemoryStored(keys):
                self.guard.mark_saved(main=not keys, keys=keys)
            case inner.CommandBegun():
                self._before_command(event)
            case inner.CopySwitched(is_on):
                self.note(f"PRT ALL is {'ON' if is_on else 'OFF'}")
            case inner.RunBegun():
                self.guard.run_begun()
                self.replies.begin_run()
                self.tell(event)
            case inner.RunHalted():
                self._has_halted = True
            case inner.ReplyTaken():
                self._note_reply(event)
            case inner.Failed(error) if self.driver.keep_going and error.number in RECOVERABLE:
                pass  # The driver presses CONT, and reports the error as a warning.
            case inner.Failed() | inner.LineFetched():
                self.tell(event)

    def _after_edit(self, old: Line | None, new: Line | None) -> None:
        """A number alone deletes a line, and AUTO or a paste types over one, all too easily."""
        if old is None or old.secured or (new and new.statement == old.statement):
            return
        if self.guard.is_pasting:
            self.guard.line_pasted_over(old)
        elif self.attended and (new is None or self.keys.was_numbered):
            self.note(f"{'replaced' if new else 'deleted'} {saved_line(old)}")
            self.guard.line_lost(old)

    def _forget_file_of(self, old: tuple[Line, ...] | str, *, from_media: bool) -> None:
        """Once the program is another one, a bare SAVE must not write over the old one's file."""
        now = self.machine.memory.main.lines
        if not now or (now is not old and (from_media or not shares_lines(old, now))):
            self.program_file = None

    def _before_command(self, command: inner.CommandBegun) -> None:
        self._is_listing = command.name == "LIST"
        memory = self.machine.memory
        if command.key is not None or command.name not in ("RUN", "LIST", "FETCH"):
            return
        if not any(program.lines for program in memory.programs):
            self.confirm('there is no program; type numbered lines, or LOAD "file"')
        elif command.name == "RUN" and not memory.strict and self.guard.unsaved:
            # LOAD has warned of what was in the file, and these lines have changed since.
            for caution in cautions(memory.program.lines, "memory"):
                self.note(str(caution))

    def _note_reply(self, event: inner.ReplyTaken) -> None:
        self.replies.note(event.reply)
        if event.for_string or not isinstance(event.reply, str):
            return
        if joined := re.match(r'[^"]*?([0-9.]+ +[0-9.]+)', event.reply[:LONGEST_REPLY]):
            number = joined[1].replace(" ", "")
            self.warn(
                f"blanks mean nothing, so {joined[1]} was read as {number}; "
                "put commas between numbers"
            )

    # ---- the plotter ----

    def _tell_strokes(self) -> None:
        strokes = self.machine.devices.plotter.sheet.strokes
        before, self._strokes_told = self._strokes_told, (len(strokes), sum(map(len, strokes[-1:])))
        if self._strokes_told != before:
            first = max(before[0] - 1, 0) if before[0] <= len(strokes) else 0
            self._has_drawn = bool(strokes)
            self.tell(events.PenMoved(first, [list(stroke) for stroke in strokes[first:]]))

    def _update_picture(self) -> None:
        has_drawn, self._has_drawn = self._has_drawn, False
        if has_drawn and self.attended and self.picture:
            try:
                sheet = self.machine.devices.plotter.sheet
                self.store.write(self.picture, sheet.content(self.picture))
            except HpBasicError as error:
                self.tell(events.Failed(error))
        elif has_drawn and not self._has_offered_sheet:
            self._has_offered_sheet = True
            self.confirm('the plotter has drawn; SHEET "sheet.svg" writes the picture')

    # ---- as the machine's printer and display ----

    def _print(self, line: str) -> None:
        self.tell(events.Printed(line, self._is_listing))

    def _print_elsewhere(self, code: int, line: str) -> None:
        self.note(f"select code {code}: {line}")

    def show(self, text: str) -> None:
        if (shown := as_displayed(text)) != self.shown:
            self.shown = shown
            self.tell(events.DisplayChanged(shown))

    def finish(self, text: str) -> None:
        site = self.machine.executor.site
        if not site.line or site.number is not None or type(site.line.statement) is Disp:
            self.tell(events.Displayed(text.rstrip(" ")))
        elif not self.machine.carriage.copy:  # PRT ALL has printed the result already.
            self.answer(text.rstrip(" "))

    def beep(self) -> None:
        self.tell(events.Beeped())
