"""The shape of the project."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

from hpbasic.runtime.roms.catalog import tables
from hpbasic.syntax.statements.catalog import functions, statements
from tests.support import PROGRAMS, ROOT, SHARED, needs_shared


@pytest.mark.skipif(sys.platform == "win32", reason="import-linter does not load under Wine")
def test_each_layer_imports_only_those_below_it():
    linter = Path(sys.executable).with_name("lint-imports")
    done = subprocess.run([linter, "--no-cache"], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_everything_that_is_declared_has_a_behaviour():
    assert set(statements(disc=True)) <= {kind for rom in tables() for kind in rom.statements}
    known = {name for rom in tables() for name in rom.functions}
    assert set(functions(disc=True)) - known <= {"TAB", "SPA", "LIN", "WBYTE"}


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
    features = ("lab", "fitting", "web", "session", "runtime.timing", "intake.pages.reader")
    assert not imported & {f"hpbasic.{name}" for name in features}


def test_each_piece_of_the_machines_state_is_changed_only_by_its_owner():
    pieces = {"memory", "settings", "state", "debugger", "executor"}
    writes = [
        f"{path.relative_to(ROOT)}:{node.lineno}"
        for path in (ROOT / "hpbasic").rglob("*.py")
        if path.parts[len(ROOT.parts) + 1] in ("runtime", "session", "cli", "api.py", "jobs.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute)
        and isinstance(node.ctx, ast.Store)
        and ast.unparse(node.value).rpartition(".")[2].lstrip("_") in pieces
    ]
    assert writes == []


@needs_shared
@pytest.mark.skipif(sys.platform == "win32", reason="the check expects POSIX paths")
def test_all_that_was_released_still_works():
    check = [sys.executable, SHARED / "released" / "check"]
    done = subprocess.run(check, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0 and "broken: none" in done.stdout, done.stdout + done.stderr
