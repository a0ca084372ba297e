import pytest

from tests.cli.conftest import command  # noqa: F401


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """An empty working folder, with the REPL's own files inside it."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / ".state"))
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("NO_COLOR", raising=False)
    return tmp_path


def _script(rows):
    return "".join(f"{row}\n" for row in rows)


@pytest.fixture
def piped(command):  # noqa: F811
    return lambda *rows, options=(): command("repl", *options, stdin=_script(rows))


@pytest.fixture
def typed(command, monkeypatch):  # noqa: F811
    """By a person, at a dumb terminal."""

    def call(*rows, options=()):
        monkeypatch.setenv("TERM", "dumb")
        terminals = ("stdin", "stdout", "stderr")
        return command("repl", *options, stdin=_script(rows), terminals=terminals)

    return call
