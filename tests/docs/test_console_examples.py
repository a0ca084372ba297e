"""Every `console` block of the docs is run, and must print what the page shows."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import hpbasic
from tests.support import PROGRAMS, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```console\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def commands_of(page):
    blocks = BLOCK.findall(page.read_text(encoding="utf-8"))
    return [pair for block in blocks for pair in COMMAND.findall(block)]


def shows(shown, printed):
    """A line of three points stands for any lines."""
    pattern = "".join(
        r"(?:.*\n)*?" if line.strip() == "..." else re.escape(line.rstrip()) + r" *\n"
        for line in shown.strip("\n").splitlines()
    )
    return re.fullmatch(rf"\n*{pattern}\n*", printed)


def case_for(page):
    """The README is always tested. The other pages start many processes, which is slow."""
    marks = [] if page.parent == ROOT else [pytest.mark.slow]
    return pytest.param(page, id=str(page.relative_to(ROOT)), marks=marks)


@pytest.mark.skipif(not shutil.which("bash"), reason="bash is absent")
@pytest.mark.parametrize("page", [case_for(page) for page in PAGES if commands_of(page)])
def test_commands_print_what_is_shown(page, tmp_path):
    shutil.copytree(PROGRAMS, tmp_path / "programs")
    (tmp_path / "docs" / "images").mkdir(parents=True)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "HOME": str(tmp_path), "COLUMNS": "80"}
    for command, shown in commands_of(page):
        printed = subprocess.run(
            ["bash", "-c", command],
            cwd=tmp_path,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=120,
        ).stdout
        assert shows(shown, printed), f"$ {command}\n{printed}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_shows_the_printout_of_its_first_command():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    shown = re.search(r"^```text\n(.*?)^```", readme, re.MULTILINE | re.DOTALL)[1]
    assert shows(shown, hpbasic.run(PROGRAMS / "program1.bas", PROGRAMS / "data.txt").printer)


def test_the_index_names_every_page():
    index = (ROOT / "docs" / "README.md").read_text(encoding="utf-8")
    names = {page.name for page in (ROOT / "docs").glob("*.md")} - {"README.md"}
    assert {name for name in names if f"({name})" not in index} == set()
