"""The shape of the project."""

import subprocess
import sys
from pathlib import Path

from hpbasic.runtime.roms.catalog import BEHAVIOURS
from hpbasic.syntax.statements.catalog import FUNCTIONS, STATEMENTS
from tests.support import PROGRAMS, ROOT


def test_each_layer_imports_only_those_below_it():
    linter = Path(sys.executable).with_name("lint-imports")
    done = subprocess.run([linter, "--no-cache"], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_everything_that_is_declared_has_a_behaviour():
    assert set(STATEMENTS) <= set(BEHAVIOURS.statements)
    assert set(FUNCTIONS) - set(BEHAVIOURS.functions) <= {"TAB", "SPA", "LIN", "WBYTE"}


def test_run_imports_nothing_heavy():
    script = (
        "import sys; from hpbasic.cli.main import main; main(sys.argv[1:]);"
        "print(*sys.modules, file=sys.stderr)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "run", PROGRAMS / "program1.bas"],
        input=(PROGRAMS / "data.txt").read_text(),
        capture_output=True,
        text=True,
    )
    imported = set(done.stderr.split())
    assert "hpbasic.runtime.machine" in imported
    assert not imported & {"prompt_toolkit", "IPython", "numpy", "mpmath", "matplotlib"}
