import io
import sys
from typing import NamedTuple

import pytest

from hpbasic.cli.main import main


class Stream(io.BytesIO):
    terminal = False

    def isatty(self):
        return self.terminal


class Outcome(NamedTuple):
    status: int
    raw: bytes
    err: str

    @property
    def out(self):
        return self.raw.decode()


@pytest.fixture
def command(monkeypatch, tmp_path):
    """Calls hpbasic in this process and in an empty folder; `program` is written to p.bas."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments, program=None, stdin="", terminals=()):
        if program is not None:
            (tmp_path / "p.bas").write_text(program, encoding="utf-8")
        streams = {"stdin": Stream(stdin.encode()), "stdout": Stream(), "stderr": Stream()}
        with monkeypatch.context() as patch:
            for name, stream in streams.items():
                stream.terminal = name in terminals
                text = io.TextIOWrapper(stream, "utf-8", newline="\n", write_through=True)
                patch.setattr(sys, name, text)
            try:
                status = main([str(argument) for argument in arguments])
            except SystemExit as leaving:
                status = leaving.code
            out, err = streams["stdout"].getvalue(), streams["stderr"].getvalue()
        return Outcome(status, out, err.decode())

    return call
