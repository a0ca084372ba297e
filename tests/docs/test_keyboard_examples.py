"""The manual's examples that a reader types at the keyboard, and the commands that lead there."""

import os
import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest

from tests.cli.conftest import command  # noqa: F401
from tests.session.pages import blocks_of, page

TAPES = Path(os.environ.get("HP9830_TAPES") or "absent")
needs_tapes = pytest.mark.skipif(not TAPES.is_dir(), reason="$HP9830_TAPES is not set")


def follow(block, hpbasic, typed):
    """Carry out a block's commands with `typed` as their input, and give each one's outcome."""
    outcomes = []
    for line in block.splitlines():
        name, *arguments = shlex.split(line, comments=True)
        if name == "cp":
            shutil.copyfile(TAPES / arguments[0], arguments[1])
        else:
            outcomes.append(hpbasic(*arguments, stdin=typed))
    assert {outcome.status for outcome in outcomes} == {0}
    return outcomes


def test_each_way_to_start_the_repl_gives_a_calculator(command):  # noqa: F811
    block = blocks_of("tour.md", "sh")[0] + blocks_of("repl.md", "sh")[0]
    _, *sessions = follow(block, command, "6*7\n")
    assert {session.out.strip() for session in sessions} == {"42"}


def test_the_repls_examples_of_the_lab_give_reports(command):  # noqa: F811
    table = page("repl.md").partition("| Type | To |")[2].partition("\n\n")[0]
    entries = re.findall(r"`([A-Z]+ .*?)`", table)
    assert entries
    for entry in entries:
        outcome = command(stdin=f"10 S=1/3\n80 PRINT S-0.333333333\n90 END\n{entry}\n")
        assert outcome.status == 0 and "digits" in outcome.out, entry


@needs_tapes
def test_the_pac_says_how_to_start_it(command):  # noqa: F811
    contents, _ = follow(blocks_of("cassettes.md", "sh")[0], command, "")
    assert "LOAD 0, then RUN" in contents.out


@needs_tapes
@pytest.mark.untraced
def test_the_polynomial_regression_prints_the_figures_that_numpy_finds(command):  # noqa: F811
    section = page("cassettes.md").partition("### A polynomial regression")[2].partition("\n## ")[0]
    rows = re.findall(r"(?m)^\| (`.*?`) \| (.*) \|$", section)
    entries = [entry for typed, _ in rows for entry in re.findall("`(.*?)`", typed)]
    promised = re.findall(r"-?\d+\.\d{4}", " ".join(effect for _, effect in rows))
    (session,) = follow(blocks_of("cassettes.md", "sh")[1], command, "\n".join(entries) + "\n")
    assert [figure for figure in promised if figure not in session.out] == []

    x, y = np.array(entries[: entries.index("{f3}")][-18:], dtype=float).reshape(-1, 2).T
    line, parabola, cubic = (np.polynomial.Polynomial.fit(x, y, n).convert() for n in (1, 2, 3))
    explained = [1 - np.var(y - curve(x)) / np.var(y) for curve in (line, parabola, cubic)]
    true = [x.mean(), y.mean(), np.corrcoef(x, y)[0, 1], *explained, *parabola.coef, parabola(2.5)]
    assert promised == [f"{figure:.4f}" for figure in true]
