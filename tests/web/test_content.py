import re
from html import unescape

import pytest

import hpbasic
from hpbasic.numerics.registry import make_arithmetic
from hpbasic.web.content import lessons as lessons_module
from hpbasic.web.content.examples import examples
from hpbasic.web.content.lessons import lessons
from tests.support import ROOT

LESSONS = sorted(
    (ROOT / "docs" / "lessons").glob("[0-9]*.md"), key=lambda it: int(it.name.split("-")[0])
)


def run(work):
    replies = work["firstReplies"].splitlines()
    return hpbasic.run(work["program"], work["data"], work["arithmetic"], replies=replies)


@pytest.mark.untraced
@pytest.mark.parametrize("example", examples(), ids=lambda example: example["title"])
def test_an_example_runs(example):
    result = run(example["work"] | {"data": example["work"]["data"] or "2"})
    assert result.error is None
    assert result.printer or result.sheet


def test_every_lesson_is_there_with_a_button_for_each_command():
    for lesson, path in zip(lessons(), LESSONS, strict=True):
        text = path.read_text("utf-8")
        assert text.splitlines()[0].removeprefix("# ") in unescape(lesson["html"])
        # The page has no --time or --line, so a command with either stays text.
        commands = re.findall(r"(?m)^\$ hpbasic (\w+) programs/(?!.*--(?:time|line))", text)
        assert [each["tool"] for each in lesson["exercises"] if each["tool"] != "edit"] == commands
        assert lesson["exercises"]
        assert all(make_arithmetic(each["work"]["arithmetic"]) for each in lesson["exercises"])
        assert not re.search(r'href=|src="(?!data:)', lesson["html"])


def test_a_command_that_the_page_cannot_do_stays_text(tmp_path, monkeypatch):
    folder = tmp_path / "lessons"
    folder.mkdir()
    (folder / "README.md").write_text("| [1. One](1.md) | Why? | `run` |\n")
    commands = "$ hpbasic arithmetics\n<b>\n$ hpbasic run programs/program1.bas --plot a.svg\n"
    (folder / "1.md").write_text(f"# 1. One\n\n```console\n{commands}```\n")
    monkeypatch.setattr(lessons_module, "shipped", lambda name: tmp_path)
    [lesson] = lessons()
    assert lesson["exercises"] == []
    assert "$ hpbasic arithmetics\n&lt;b&gt;" in lesson["html"]
