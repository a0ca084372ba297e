"""The line editor, on prompt_toolkit."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import NamedTuple

from prompt_toolkit import PromptSession
from prompt_toolkit.auto_suggest import AutoSuggestFromHistory, ConditionalAutoSuggest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document
from prompt_toolkit.filters import Condition, is_done, is_searching
from prompt_toolkit.formatted_text import ANSI, StyleAndTextTuples, to_formatted_text
from prompt_toolkit.history import FileHistory
from prompt_toolkit.input.typeahead import clear_typeahead, get_typeahead, store_typeahead
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import ConditionalContainer, FormattedTextControl, HSplit, Layout, Window
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.renderer import CPR_Support
from prompt_toolkit.styles import Style

from hpbasic.cli.streams import harmless
from hpbasic.cli.terminal.bar import bar
from hpbasic.cli.terminal.colours import coloured, tinted, wants_colour
from hpbasic.cli.terminal.completion import BasicCompleter
from hpbasic.runtime.keyboard.keys import FUNCTION_KEYS
from hpbasic.session.session import Session
from hpbasic.session.store import state_folder

MOST_HISTORY = 10_000
_FEWEST_PILED_ROWS = 5  # Fewer go through the editor, and so into the history.
_STYLE = Style.from_dict({"bar": "reverse", "display": "noreverse bold ansibrightred bg:ansiblack"})


class Typed(NamedTuple):
    """What one call of the editor has read."""

    rows: list[str]  # There is more than one if they were pasted.
    shown: bool = True  # The editor has left it on the screen.
    rest: str = ""  # What a paste left unfinished.
    more_waiting: bool = False  # Further keys had arrived by the end of the line.
    is_ahead: bool = False  # The rows were waiting as keys, and never went through the editor.


class _History(FileHistory):
    """A history that cannot be kept is no reason to stop."""

    def __init__(self, is_reply: Callable[[], bool]) -> None:
        self._path = state_folder() / "history"
        self._is_reply = is_reply
        super().__init__(self._path)

    def load_history_strings(self) -> Iterator[str]:
        with suppress(OSError):
            yield from islice(super().load_history_strings(), MOST_HISTORY)

    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):
            if not self._is_reply():
                self._path.parent.mkdir(0o700, parents=True, exist_ok=True)
                super().store_string(string)


class Editor(Lexer):
    """Reads one line, with colours, completion, the history and the bar below it."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._is_reply = False
        self._prompt: PromptSession[str] = PromptSession(
            lexer=self,
            completer=BasicCompleter(session),
            complete_while_typing=False,
            history=_History(lambda: self._is_reply),
            auto_suggest=ConditionalAutoSuggest(
                AutoSuggestFromHistory(), Condition(self._suggests)
            ),
            enable_history_search=True,
            key_bindings=self._bindings(),
            reserve_space_for_menu=0,
            style=_STYLE,
            enable_suspend=True,
        )
        self._typed: Typed | None = None
        self._more_waiting = False
        # prompt_toolkit's own toolbar stays hidden until the terminal reports its cursor.
        app, text = self._prompt.app, FormattedTextControl(self._bar)
        window = Window(text, style="class:bar", dont_extend_height=True)
        rows = HSplit([app.layout.container, ConditionalContainer(window, ~is_done)])
        app.layout = Layout(rows, app.layout.current_window)
        app.renderer.cpr_not_supported_callback = None

    def read(self, prompt: str, start: Document, *, is_reply: bool) -> Typed:
        """Raises KeyboardInterrupt for Ctrl-C, and EOFError for Ctrl-D."""
        if start.text == self._session.keys.typed and (rows := self._waiting_rows(is_reply)):
            return Typed(rows, shown=False, more_waiting=self._more_waiting, is_ahead=True)
        self._is_reply, self._typed, app = is_reply, None, self._prompt.app
        self._prompt.reserve_space_for_menu, app.erase_when_done = 0, False
        try:
            text = self._prompt.prompt(ANSI(painted_prompt(prompt, is_reply)), default=start)
        finally:
            if app.renderer.cpr_support == CPR_Support.UNKNOWN:  # or each line would wait for it
                app.renderer.cpr_support = CPR_Support.NOT_SUPPORTED
        return self._typed or Typed([text], more_waiting=self._more_waiting)

    def take_waiting_keys(self) -> None:
        """Move keys from the terminal to the editor. A terminal that is full ignores Ctrl-C."""
        source = self._prompt.app.input
        while presses := source.read_keys():
            store_typeahead(source, presses)

    def discard_waiting_keys(self) -> None:
        """Ctrl-C also throws away what was typed ahead, as a terminal does."""
        self.take_waiting_keys()
        clear_typeahead(self._prompt.app.input)

    def _waiting_rows(self, is_reply: bool) -> list[str]:
        """Whole lines of plain text that have piled up, as a terminal that marks no paste sends.

        Drawing the editor for each of them would take a hundred times as long as storing it.
        """
        source = self._prompt.app.input
        if not (presses := get_typeahead(source)):
            return []
        store_typeahead(source, presses)
        self.take_waiting_keys()
        presses = [press for press in get_typeahead(source) if press.key != Keys.CPRResponse]
        text = "".join(press.data if len(press.data) == 1 else "\0" for press in presses)
        # A tab is text in a reply or a numbered line. Anywhere else it asks for a completion.
        tabbed = "" if is_reply else r" *[0-9]+[\t ]"
        plain = re.match(rf"(?:(?:{tabbed}[^\0-\b\n-\x1f\x7f]*|[^\0-\x1f\x7f]*)[\r\n])*+", text)
        assert plain
        rows = re.split("\r\n?|\n", plain[0])[:-1]
        taken = plain.end() if len(rows) >= _FEWEST_PILED_ROWS else 0
        store_typeahead(source, presses[taken:])
        self._more_waiting = taken < len(presses)
        return rows if taken else []

    @property
    def _text(self) -> str:
        return self._prompt.default_buffer.text

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        paint = _as_reply if self._is_reply else coloured
        return lambda row: to_formatted_text(ANSI(paint(document.lines[row])))

    def _suggests(self) -> bool:
        """Not after a number alone, which would look like a whole line, and yet delete it."""
        return wants_colour() and not (self._is_reply or self._text.strip().isdigit())

    def _bar(self) -> StyleAndTextTuples:
        return bar(self._session, self._prompt.output.get_size().columns)

    def _bindings(self) -> KeyBindings:
        keys, keyboard = KeyBindings(), self._session.keys
        editing = ~is_searching
        keys.add("enter", filter=editing)(self._enter)
        keys.add("tab", filter=editing)(self._complete)
        keys.add(Keys.BracketedPaste, filter=editing)(self._paste)
        for key in FUNCTION_KEYS:  # a terminal sends Shift-F1 as F13
            keys.add(f"f{key + 1 if key < 10 else key + 3}")(partial(self._press, key))
        keys.add("f12")(lambda event: self._submit(event, "STEP"))

        @keys.add("c-d", filter=Condition(lambda: keyboard.typed == self._text))
        def _leave(event: KeyPressEvent) -> None:
            event.app.exit(exception=EOFError)

        return keys

    def _enter(self, event: KeyPressEvent) -> None:
        waiting = event.key_processor.input_queue
        self._more_waiting = any(press.key != Keys.CPRResponse for press in waiting)
        event.current_buffer.validate_and_handle()

    def _complete(self, event: KeyPressEvent) -> None:
        """At once, so that keys typed straight after Tab land behind the completion."""
        buffer = event.current_buffer
        if self._is_reply and buffer.text[-1:].isdigit():
            buffer.insert_text("\t")  # It parts the cells of a row from a spreadsheet.
            return
        if buffer.complete_state:
            buffer.complete_next()
            return
        found = buffer.completer.get_completions(buffer.document, CompleteEvent(False, True))
        match list(islice(found, 2)):
            case [only]:
                buffer.apply_completion(only)
            case [_, _]:
                self._prompt.reserve_space_for_menu = 7
                buffer.start_completion(insert_common_part=True)

    def _paste(self, event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        first, *others = re.split("\r\n?|\n", event.data)
        if not others:
            buffer.insert_text(first if self._is_reply else first.replace("\t", " "))
            return
        before, after = buffer.document.text_before_cursor, buffer.document.text_after_cursor
        if before == self._session.keys.typed and first.lstrip()[:1].isdigit():
            before *= not self._session.keys.auto_step  # the listing has its own numbers
        *rows, rest = before + first, *others
        if self._is_reply and rest.strip():  # A spreadsheet may not end its last row.
            rows, rest = [*rows, rest], ""
        self._typed = Typed(rows, shown=False, rest=(rest + after).replace("\t", " "))
        event.app.erase_when_done = True
        event.app.exit(result="")

    def _press(self, key: int, event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if (text := self._session.keys.insertion(key, buffer.text)) is not None:
            buffer.insert_text(text)
        else:
            self._submit(event, f"f{key}")

    def _submit(self, event: KeyPressEvent, key: str) -> None:
        buffer = event.current_buffer
        buffer.document = Document(f"{buffer.text}{{{key}}}")
        self._enter(event)


def _as_reply(text: str) -> str:
    return harmless(text.replace("\t", " "))


def painted_prompt(prompt: str, is_reply: bool) -> str:
    """The prompt in its colour: that of the display for INPUT's, and green for the REPL's."""
    return tinted("display" if is_reply else "prompt", prompt)
