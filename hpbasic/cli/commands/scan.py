"""Print the text of the listings in a PDF file or in a scanned image (PNG, JPEG or TIFF).

Each row that may be misread gets a warning. The proof sheet shows those rows beside
their pictures, and the numbered shape of each character. If a shape has the wrong
name, correct it once with --shape.

examples:
  hpbasic scan report.pdf --pages 3-5 --html proof.html
  hpbasic scan report.pdf --pages 3-5 --shape 17=Q > program.bas
"""

from __future__ import annotations

import json
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from hpbasic.cli.progress import Meter
from hpbasic.cli.streams import harmless, paper, tell
from hpbasic.devices.files import check_writable, read_bytes, write_atomically
from hpbasic.errors import UsageError
from hpbasic.intake.pages.formats import MAX_FILE_BYTES, MAX_PAGES
from hpbasic.intake.pages.reader import read_pages
from hpbasic.intake.pages.results import Scan
from hpbasic.intake.text.wording import counted


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("source", type=Path, metavar="FILE", help="a PDF, PNG, JPEG or TIFF file")
    add("--pages", type=_pages, metavar="LIST", help="read only these pages, such as 3-5 or 2,7-9")
    add("--json", action="store_true", help="print the rows as JSON, in place of the text")
    add("--html", type=Path, metavar="FILE", help="also write a proof sheet")
    add(
        "--shape",
        type=_correction,
        action="append",
        default=[],
        metavar="N=C",
        help="read shape N of the proof sheet as the character C, or as a blank with N=blank; "
        "may be repeated",
    )


def execute(options: Namespace) -> int:
    data = read_bytes(options.source, MAX_FILE_BYTES)
    if options.html:
        check_writable(options.html)
        if options.html.exists() and options.html.samefile(options.source):
            raise UsageError(f"cannot write {options.html}: it is the file being read")
    with Meter("pages") as meter:
        scan = read_pages(
            data,
            str(options.source),
            pages=options.pages,
            names=dict(options.shape),
            pictures=bool(options.html),
            progress=meter.show,
        )
    if options.html:
        from hpbasic.cli.proof_sheet import proof_sheet

        write_atomically(options.html, proof_sheet(scan, options.source.name).encode())
    feed = paper()
    if options.json:
        feed(json.dumps(_as_dict(scan), indent=1))
    else:
        for row in scan.rows:
            feed(harmless(row.text))
    _tell_doubts(scan, options)
    return 0


def _as_dict(scan: Scan) -> dict[str, object]:
    rows = [
        {"page": row.page, "text": row.text, "doubtful": row.doubtful}
        | ({"reason": row.reason} if row.doubtful else {})
        for row in scan.rows
    ]
    return {"rows": rows, "warnings": scan.notes}


def _tell_doubts(scan: Scan, options: Namespace) -> None:
    for note in scan.notes:
        tell(f"note: {note}")
    doubtful = [row for row in scan.rows if row.doubtful]
    for row in doubtful:
        tell(f"warning: page {row.page}: {row.reason}\n  {row.text.strip()}")
    if doubtful:
        where = f"see {options.html}" if options.html else "--html FILE writes a proof sheet"
        tell(f"{len(doubtful)} of {counted(len(scan.rows), 'row')} may be misread; {where}")


def _pages(text: str) -> list[int]:
    pages: list[int] = []
    for part in text.split(","):
        span = re.fullmatch(r" *([0-9]{1,9}) *(?:[-–] *([0-9]{1,9}) *)?", part)
        chosen = range(int(span[1]), int(span[2] or span[1]) + 1) if span else range(0)
        if not chosen or not chosen[0]:
            raise ArgumentTypeError(f"{part!r} is not a page or a range of pages, such as 3 or 3-5")
        if len(pages) + len(chosen) > MAX_PAGES:
            raise ArgumentTypeError(f"the limit is {MAX_PAGES} pages")
        pages += chosen
    return pages


def _correction(text: str) -> tuple[int, str]:
    correction = re.fullmatch(r"([0-9]{1,9})=([ -~↑]|(?i:blank))", text)
    if correction is None:
        raise ArgumentTypeError(f"{text!r} is not a shape's number and a character, such as 17=Q")
    return int(correction[1]), " " if correction[2][1:] else correction[2].replace("↑", "^")
