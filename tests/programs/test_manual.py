"""The commands of docs/regression.md, as a user types them."""

import io
import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import curve_fit

from hpbasic.cli.main import main
from tests.programs.helpers import EXAMPLES, coefficients, recorded, table
from tests.support import PROGRAMS, ROOT, paper

MANUAL = (ROOT / "docs" / "regression.md").read_text(encoding="utf-8")
COMMANDS = re.findall(r"^    hpbasic (run .*) < (\S+)$", MANUAL, re.MULTILINE)
TIME, HEIGHT = [1, 2, 3, 4, 5], [6.1, 3.5, 2.3, 1.2, 0.9]


@pytest.fixture
def typed(monkeypatch, tmp_path, capsys):
    """Runs a command in a folder that has the shipped programs, and gives what it printed."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(PROGRAMS, "programs")

    def call(arguments, data):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(Path(data).read_bytes())))
        assert main(shlex.split(arguments)) == 0
        return capsys.readouterr()

    return call


@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.glob("*.txt")))
def test_each_example_has_a_command_that_runs_without_a_warning(name, typed):
    (command,) = [command for command in COMMANDS if Path(command[1]).stem == name]
    printed = typed(*command)
    assert paper(printed.out) == paper(recorded(name))
    assert not printed.err


def test_a_users_csv_needs_no_editing(typed):
    rows = "".join(f"{y},north,{x}\n" for x, y in zip(TIME, HEIGHT, strict=True))
    Path("mine.csv").write_text("height,site,time\n" + rows)
    Path("decay.bas").write_text(re.search(r"`(9000 .*)` in `decay.bas`", MANUAL)[1] + "\n")
    parabola, decay = (typed(*command).out for command in COMMANDS if command[1] == "mine.csv")
    assert coefficients(parabola)[:, 0] == pytest.approx(np.polyfit(TIME, HEIGHT, 2)[::-1])
    expected, _ = curve_fit(lambda x, a, b: a * np.exp(-b * x), TIME, HEIGHT, [8, 1])
    assert table(decay, "VALUE")[:, 1] == pytest.approx(expected, rel=1e-5)
