"""A PDF file or an image as a SOURCE. Its rows are numbered as `hpbasic scan` prints them."""

from __future__ import annotations

from collections.abc import Callable

from hpbasic.errors import Origin
from hpbasic.intake.entries import Note
from hpbasic.intake.pages.reader import read_pages
from hpbasic.intake.programs.listings import Listing
from hpbasic.intake.text.wording import quoted


def read_scan(
    data: bytes,
    name: str,
    read_text: Callable[..., Listing],
    progress: Callable[[int, int], object] | None,
) -> Listing:
    """Read the pages, and hand their text to `read_text`. Each doubtful row gets a warning."""
    scan = read_pages(data, name, progress=progress)
    doubtful = {Origin(name, n): row for n, row in enumerate(scan.rows, 1) if row.doubtful}
    listing = read_text("\n".join(row.text for row in scan.rows), name, suspected=doubtful.keys())
    notes = [Note(Origin(name, 1), None, None, message, "note") for message in scan.notes]
    own = [entry.origin.row for entry in listing.entries if entry.origin.file == name]
    for origin, row in doubtful.items():
        # A row next to the listing may be one of its lines, too badly misread to be recognised.
        if min(own, default=0) - 1 <= origin.row <= max(own, default=0) + 1:
            message = f"{quoted(row.text, 100)} on page {row.page} is doubtful: {row.reason}"
            notes.append(Note(origin, None, None, message))
    if warned := [note for note in notes if note.kind == "warning"]:
        message = (
            f"`hpbasic scan {name} --html proof.html` shows each doubtful row beside its image"
        )
        notes.append(Note(warned[-1].origin, None, None, message, "note"))
    notes = sorted(notes + listing.notes, key=lambda note: note.origin)
    return listing._replace(notes=notes, is_whole_file=False)
