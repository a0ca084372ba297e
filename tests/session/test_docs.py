"""The sessions and the Python examples in the docs are run, and must show what the page does."""

import doctest
import shutil

import pytest

from hpbasic.cli.terminal import terminal
from hpbasic.cli.terminal.editor import Typed
from hpbasic.session.words.help import commands
from tests.docs.test_console_examples import shows
from tests.session.pages import blocks_of, page
from tests.support import PROGRAMS


class Typist:
    """Stands in for the editor, and types the page's next line."""

    def __init__(self, rows):
        self.rows = rows

    def read(self, prompt, start, is_reply):
        row = self.rows.pop(0)
        assert row.startswith(prompt.rstrip())
        text = row[len(prompt) :]
        return Typed([start.text if text == start.text.rstrip() else text])


def replay(rows, capsys):
    front = terminal.TerminalFront()
    session, front._editor = front.open(), Typist(rows)
    while rows:
        typed = rows[0]
        front.take_turn()
        shown = ""
        while rows and not rows[0].startswith(session.prompt.rstrip()):
            shown += f"{rows.pop(0)}\n"
        printed = capsys.readouterr().out
        assert shows(shown, printed), f"{typed}\n{printed}"


@pytest.fixture(autouse=True)
def plain_terminal(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    monkeypatch.setattr(terminal, "REFRESH", 3600)


def test_the_tour_is_one_session(capsys):
    replay("".join(blocks_of("tour.md", "text")).splitlines(), capsys)


def test_the_sessions_of_the_manual(capsys):
    for block in blocks_of("repl.md", "text"):
        replay(block.splitlines(), capsys)


@pytest.mark.parametrize("name", ["architecture.md", "python.md", "tour.md"])
def test_python_examples(name, folder):
    shutil.copytree(PROGRAMS, folder / "programs")
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks_of(name, "pycon")), {}, name, "", 0
    )
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    failed, attempted = runner.run(examples)
    assert attempted and not failed


def test_the_manual_has_every_command_as_help_does():
    manual = page("repl.md").replace("\\|", "|")
    rows = [f"| `{topic.form}` | {topic.help} |" for topic in commands()]
    assert [row for row in rows if row not in manual] == []
