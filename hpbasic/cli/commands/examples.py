"""Copy the shipped programs and their data to a folder.

example:
  hpbasic examples demo
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from hpbasic.cli.streams import tell
from hpbasic.devices.files import write_atomically
from hpbasic.intake.shipped import shipped


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="made if it is missing")


def execute(options: Namespace) -> int:
    programs, copied = shipped("programs"), 0
    for source in sorted(path for path in programs.rglob("*") if path.is_file()):
        target, content = options.folder / source.relative_to(programs), source.read_bytes()
        if target.exists() and target.read_bytes() != content:
            tell(f"warning: kept your {target}, which differs from the shipped file")
            continue
        target.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(target, content)
        copied += 1
    program, data = options.folder / "program1.bas", options.folder / "data.txt"
    tell(f"{copied} files are in {options.folder}. Try:\n  hpbasic run {program} < {data}")
    return 0
