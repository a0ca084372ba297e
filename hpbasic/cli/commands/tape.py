"""List the files on a cassette image, or write them out: programs (.bas) and
keys (.keys) as text, data as CSV.

examples:
  hpbasic tape statistics.tape
  hpbasic tape statistics.tape --extract statistics
  hpbasic list statistics.tape --file 8
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections import Counter
from pathlib import Path

from hpbasic.cli.streams import FAULT, paper, tell
from hpbasic.devices.cassette import Cassette
from hpbasic.devices.files import read_bytes, write_atomically
from hpbasic.devices.formats import tape_image
from hpbasic.devices.formats.tape_image import File, Header
from hpbasic.errors import ProgramError, UsageError
from hpbasic.intake.programs.extracts import extract
from hpbasic.runtime.memory import recordings

ROW = "{:>4}  {:<15} {:>6} {:>6}  {}"


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("image", type=Path, metavar="IMAGE", help="a cassette image (.tape)")
    parser.add_argument(
        "--extract", type=Path, metavar="FOLDER", help="write the files there; none is overwritten"
    )


def execute(options: Namespace) -> int:
    cassette = Cassette(read_bytes(options.image, tape_image.MAX_BYTES), str(options.image))
    files = cassette.numbered()
    if not files:
        tell(f"{options.image} is a blank cassette")
        return 0
    faults = _extract(files, options.extract) if options.extract else _list(files)
    for number, fault in faults:
        tell(f"hpbasic: file {number} of {options.image} is damaged: {fault}")
    if cut_off := tape_image.ends_early(cassette.files):
        tell(f"hpbasic: {options.image} is cut off after file {files[-1][0]}, which is whole")
    return FAULT if faults or cut_off else 0


def _list(files: list[tuple[int, File]]) -> list[tuple[int, str]]:
    feed = paper()
    feed(ROW.format("file", "type", "words", "room", "contents"))
    for number, file in files:
        if header := file.header:
            summary = "damaged" if file.fault else _summary(header, file)
            row = ROW.format(number, header.kind_name, header.length, header.capacity, summary)
        else:
            row = ROW.format(f"{number}?", "unreadable", "", "", "damaged")
        feed(row.rstrip())
    return [(number, file.fault) for number, file in files if file.fault]


def _summary(header: Header, file: File) -> str:
    if header.kind in tape_image.PROGRAM_KINDS:
        common = f", COM of {header.common} words" if header.common else ""
        return f"lines {header.first} to {header.last}{common}"
    if header.kind in tape_image.KEY_KINDS:
        try:
            keys = recordings.split_keys(file.body)
        except ProgramError as error:
            return str(error)
        return " ".join(f"f{key}" for key in sorted(keys) if keys[key])
    if header.kind == tape_image.DATA and (precision := recordings.PRECISIONS.get(header.first)):
        return f"{len(recordings.elements(file.body, precision))} numbers, {precision} precision"
    return "COM" if (header.kind, header.first) == (tape_image.DATA, recordings.COMMON) else ""


def _extract(files: list[tuple[int, File]], folder: Path) -> list[tuple[int, str]]:
    faults, texts, seen = [], {}, Counter[int]()
    for number, file in files:
        try:
            found = extract(file)
        except ProgramError as error:
            faults.append((number, str(error)))
            continue
        if found:
            seen[number] += 1  # a tape that was marked again can have a number twice
            again = f"-{seen[number]}" if seen[number] > 1 else ""
            texts[folder / f"{number:03}{again}{found[0]}"] = found[1].encode()
        elif file.header and file.header.kind != tape_image.UNUSED:
            tell(f"file {number} is left out: its type is {file.header.kind_name}")
    for path, text in texts.items():
        if path.exists() and not (path.is_file() and read_bytes(path, len(text)) == text):
            raise UsageError(f"{path} exists, and differs; nothing was written")
    if folder.exists() and not folder.is_dir():
        raise UsageError(f"cannot extract to {folder}: it is not a folder")
    folder.mkdir(parents=True, exist_ok=True)
    feed = paper()
    for path, text in texts.items():
        write_atomically(path, text)
        feed(str(path))
    return faults
