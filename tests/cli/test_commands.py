"""Help, `list` and `examples`."""

import pytest

import hpbasic
from hpbasic.cli.main import COMMANDS
from tests.support import PROGRAMS, ROOT


def test_version(command):
    assert command("--version") == (0, f"hpbasic {hpbasic.__version__}\n".encode(), "")


def test_help_names_every_command(command):
    assert all(f"\n  {name} " in command("--help").out for name in COMMANDS)


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_an_example_and_the_manual_has_every_option(command, name):
    done = command(name, "--help")
    assert done.status == 0
    assert "example" in done.out
    options = {line.split()[0] for line in done.out.splitlines() if line.startswith("  --")}
    manual = (ROOT / "docs" / "cli.md").read_text(encoding="utf-8")
    assert [option for option in options if f"`{option}" not in manual] == []


def test_list_is_the_firmwares(command):
    done = command("list", "p.bas", program="20 end\n10ifx<>1.50thEN20\n")
    assert done == (0, b"10 IF X#1.5 THEN 20\n20 END \n", "")


def test_list_warns_of_what_it_cuts(command):
    done = command("list", "p.bas", program="10 PRINT " + "A<=B;" * 13 + "\n")
    assert len(done.out) == 81
    assert "cuts line 10" in done.err


def test_examples_copies_everything_and_keeps_the_users_changes(command, tmp_path):
    assert command("examples", "demo").status == 0
    for shipped in (path for path in PROGRAMS.rglob("*") if path.is_file()):
        assert (
            tmp_path / "demo" / shipped.relative_to(PROGRAMS)
        ).read_bytes() == shipped.read_bytes()
    (tmp_path / "demo" / "data.txt").write_text("mine")
    assert "kept your" in command("examples", "demo").err
    assert (tmp_path / "demo" / "data.txt").read_text() == "mine"


def test_examples_into_a_file_is_refused(command):
    done = command("examples", "p.bas", program="")
    assert done.status == 2
    assert "p.bas" in done.err
