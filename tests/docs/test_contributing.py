"""The contributors' page is followed to the letter, on a copy of the package."""

import os
import shutil
import subprocess
import sys

from tests.session.pages import blocks_of
from tests.support import ROOT


def test_the_statement_can_be_added_as_described(tmp_path):
    caches = shutil.ignore_patterns("__pycache__")
    package = shutil.copytree(ROOT / "hpbasic", tmp_path / "hpbasic", ignore=caches)
    declaration, behaviour, _ = blocks_of("contributing.md", "python")

    def edit(name, table, addition, opening, entry):
        above, _, below = (package / name).read_text(encoding="utf-8").partition(f"\n{table} =")
        text = f"{above}\n{addition}\n{table} ={below.replace(opening, opening + entry, 1)}"
        (package / name).write_text(text, encoding="utf-8")

    def python(*arguments, typed=""):
        environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
        command = [sys.executable, "-m", *arguments]
        return subprocess.check_output(
            command, cwd=tmp_path, env=environment, input=typed, text=True
        )

    edit("syntax/statements/advanced.py", "VOCABULARY", declaration, "statements=(", "Swap,")
    imported = f"from hpbasic.syntax.statements.advanced import Swap\n{behaviour}"
    edit("runtime/roms/advanced.py", "BEHAVIOURS", imported, "statements={", "Swap: swap,")
    edit("syntax/tape/codes.py", "STATEMENTS", "", "DFC,DUP", ",SWAP")
    python("hpbasic.syntax.parsing.generate")
    said = python("hpbasic", typed="10 A=1\n20 B[2]=5\n30 swapa,b(2)\n40 END\nRUN\nA;B[2]\nLIST 30")
    assert said.split()[:5] == ["5", "1", "30", "SWAP", "A,B[2]"]


def test_the_format_is_quoted_from_its_file():
    source = (ROOT / "hpbasic/numerics/machines/vax.py").read_text(encoding="utf-8")
    assert blocks_of("contributing.md", "python")[-1] in source
