"""Show what a cassette or disc image holds: each file with its title, what the
function keys do, which files load which, and what to type to start.

--extract writes the files out instead: programs (.bas) and keys (.keys) as
text, and data as CSV. An image may be a .tape, .t98, .f98 or .disc file.

examples:
  hpbasic tape statistics.tape
  hpbasic tape statistics.tape --extract statistics
  hpbasic list statistics.tape --file 8
"""

from __future__ import annotations

import re
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from hpbasic.cli.streams import FAULT, harmless, paper, tell
from hpbasic.devices.files import read_bytes, write_atomically
from hpbasic.devices.formats import MAX_BYTES, disc_image
from hpbasic.errors import ProgramError, UsageError
from hpbasic.intake.programs.catalogue import Described, catalogue
from hpbasic.intake.programs.extracts import extract
from hpbasic.intake.programs.volumes import StoredFile, Volume, read_volume

_ROW = "{}  {:<15} {:>6} {:>6}  {}"
_RESERVED_ON_WINDOWS = r"(?i)CON|PRN|AUX|NUL|(COM|LPT)\d"


def configure(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("image", type=Path, metavar="IMAGE", help="a cassette or disc image")
    parser.add_argument(
        "--extract", type=Path, metavar="FOLDER", help="write the files there; none is overwritten"
    )


def execute(options: Namespace) -> int:
    """List or extract the image. The status is 1 if any of its files is damaged."""
    image = read_bytes(options.image, MAX_BYTES)
    volume = read_volume(image, str(options.image))
    if not volume.files:
        tell(f"{volume.name} is a blank {volume.medium}")
        return 0
    faults = _extract(volume, options.extract) if options.extract else _list(volume)
    for file, fault in faults:
        tell(f"hpbasic: file {file.label} of {volume.name} is damaged: {fault}")
    if volume.is_cut_off:
        last = volume.files[-1].label
        tell(f"hpbasic: {volume.name} is cut off after file {last}, which is whole")
    if volume.medium == "disc" and not disc_image.has_boot_code(image):
        tell(f"note: {volume.name} lacks HP's boot code, so GO9800 will not start from it")
    return FAULT if faults or volume.is_cut_off else 0


def _list(volume: Volume) -> list[tuple[StoredFile, str]]:
    described, feed = catalogue(volume), paper()
    for row in (*_table(volume, described), *_keys(described), *_links(described)):
        feed(harmless(row.rstrip()).replace("\n", " "))
    if starts := [each for each in described if each.start]:
        feed("")
        feed(
            f"To start, mount it with {'--disc' if volume.medium == 'disc' else '--tape'} and type"
        )
        for each in starts:
            keys = ", and then a key such as {f0}" * bool(each.keys)
            feed(harmless("  " + ", then ".join(each.start) + keys))
    return [(each.file, each.fault) for each in described if each.fault]


def _table(volume: Volume, described: list[Described]) -> Iterator[str]:
    on_disc = volume.medium == "disc"
    label = "{:<6}" if on_disc else "{:>4}"
    yield _ROW.format(label.format("file"), "type", "words", "room", "contents")
    for each in described:
        file = each.file
        contents = ": ".join(filter(None, (each.summary, each.title)))
        if file.kind_name == "unreadable":
            yield _ROW.format(label.format(f"{file.label}?"), file.kind_name, "", "", "damaged")
            continue
        if each.fault:
            contents = "damaged" if file.fault else f"damaged: {each.fault}"
        words = file.header.length if file.header else "" if file.kind == "data" else len(file.body)
        yield _ROW.format(label.format(file.label), file.kind_name, words, file.room, contents)


def _keys(described: list[Described]) -> Iterator[str]:
    for each in described:
        if each.keys:
            yield from (
                "",
                f"The keys in file {each.file.label}, with the first words or lines of each",
            )
            width = min(max(len(key.holds) for key in each.keys), 20)
            for key in each.keys:
                yield f"  f{key.number:<3} {key.holds:<{width}}  {key.says}"


def _links(described: list[Described]) -> Iterator[str]:
    linking = [each for each in described if each.links]
    if linking:
        yield from ("", "Which files load which")
    for each in linking:
        targets: dict[str, list[str]] = {}
        for keyword, target in each.links:
            targets.setdefault(keyword, []).append(target)
        loads = "; ".join(f"{keyword} {', '.join(labels)}" for keyword, labels in targets.items())
        yield f"  file {each.file.label}: {loads}"


def _extract(volume: Volume, folder: Path) -> list[tuple[StoredFile, str]]:
    faults, texts, seen = [], {}, Counter[str]()
    for file in volume.files:
        try:
            found = extract(file)
        except ProgramError as error:
            faults.append((file, str(error)))
            continue
        if found:
            stem = _safe_name(file.label) if volume.medium == "disc" else file.label.zfill(3)
            # A tape can have a number twice, and many systems take A and a for one name.
            repeats = seen[stem.upper()] = seen[stem.upper()] + 1
            again = f"{'~' if volume.medium == 'disc' else '-'}{repeats}" * (repeats > 1)
            texts[folder / f"{stem}{again}{found[0]}"] = found[1].encode()
        elif file.kind != "unused":
            tell(f"file {file.label} is left out: its type is {file.kind_name}")
    for path, text in texts.items():
        if path.exists() and not (path.is_file() and read_bytes(path, len(text)) == text):
            raise UsageError(f"{path} exists, and differs; nothing was written")
    if folder.exists() and not folder.is_dir():
        raise UsageError(f"cannot extract to {folder}: it is not a folder")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UsageError(f"cannot extract to {folder}: {error.strerror}") from None
    feed = paper()
    for path, text in texts.items():
        write_atomically(path, text)
        feed(str(path))
    return faults


def _safe_name(name: str) -> str:
    """A name on the disc may hold any character. The unsafe ones are written as in a URL."""
    safe = re.sub(r"[^A-Za-z0-9_+-]|^-", lambda found: f"%{ord(found[0]):02X}", name)
    return f"{safe}%" if re.fullmatch(_RESERVED_ON_WINDOWS, safe) else safe
