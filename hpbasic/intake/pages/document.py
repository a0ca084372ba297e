"""Go through a document's pages, take each from its text or from its image, and join the rows."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import groupby

from hpbasic.errors import UsageError
from hpbasic.intake.pages.basic import holds_listing, is_basic
from hpbasic.intake.pages.doubts import Draft, across_pages, finish
from hpbasic.intake.pages.files import Document
from hpbasic.intake.pages.formats import MAX_PAGES
from hpbasic.intake.pages.grid import Grid
from hpbasic.intake.pages.layout import find_columns
from hpbasic.intake.pages.results import Row, Scan
from hpbasic.intake.pages.transcript import Transcript
from hpbasic.intake.text.wording import counted

_BATCH = 150  # rows that are enough to learn a font from
_FEW = 25  # rows that are too few
_OCR_LAYER = "it is the text that an OCR program left in the file"


def read_document(
    document: Document,
    name: str,
    pages: Collection[int] | None,
    names: Mapping[int, str],
    pictures: bool,
    progress: Callable[[int, int], object] | None,
) -> Scan:
    """See `read_pages`."""
    chosen = _chosen(document, name, pages)
    transcript = Transcript(pictures=pictures)
    rows: list[Row] = []
    guessed: list[Row] = []
    drafts: list[Draft] = []
    batch: list[tuple[int, Grid]] = []
    for done, page in enumerate(chosen):
        if progress:
            progress(done, len(chosen))
        layer = document.layer(page)
        if holds_listing(layer.rows):
            if layer.typeset and layer.legible:
                rows += [Row(page, text) for text in layer.rows]
                continue
            guessed += [Row(page, text, _OCR_LAYER) for text in layer.rows]
        elif layer.typeset and layer.legible and not layer.pictured:
            continue
        for grid in find_columns(document.image(page)):
            if batch and not _joins(grid, batch):
                drafts += transcript.read(batch)
                batch = []
            batch.append((page, grid))
    if batch:
        drafts += transcript.read(batch)
    shapes = transcript.shapes(names)
    drafts, notes = _without_other_print(drafts)
    rows += finish(drafts)
    read = {row.page for row in rows}
    rows += [row for row in guessed if row.page not in read]
    if not rows:
        raise UsageError(
            f"no listing was found in {name}" + ("" if pages is None else f", {_pages(chosen)}"),
            hint="a listing has numbered lines of BASIC, printed at a fixed pitch as by a "
            "typewriter; scan it at 200 to 600 dpi",
        )
    if passed := sorted(set(chosen) - {row.page for row in rows}):
        notes.insert(0, f"no listing was found on {_pages(passed)}")
    return Scan(across_pages(sorted(rows, key=lambda row: row.page), passed), shapes, notes)


def _chosen(document: Document, name: str, pages: Collection[int] | None) -> list[int]:
    """The pages to read, once they are known to be within the limits."""
    wanted = range(1, document.count + 1) if pages is None else pages
    if len(wanted) > MAX_PAGES:
        raise UsageError(
            f"{name}: {len(wanted)} pages are too many: the limit is {MAX_PAGES}",
            hint=f"choose some, as in: hpbasic scan {name} --pages 1-20",
        )
    chosen = sorted(set(wanted))
    for page in chosen:
        if not 1 <= page <= document.count:
            raise UsageError(f"{name} has {counted(document.count, 'page')}, so no page {page}")
        document.check_size(page)
    return chosen


def _joins(grid: Grid, batch: list[tuple[int, Grid]]) -> bool:
    """Whether to read a column with those before it. More rows show a font better."""
    rows = sum(len(other.strips) for _, other in batch)
    room = 2 * _BATCH if len(grid.strips) < _FEW else _BATCH
    return rows < room and abs(grid.aspect / batch[-1][1].aspect - 1) < 0.06


def _without_other_print(drafts: list[Draft]) -> tuple[list[Draft], list[str]]:
    """Leave out what cannot be read above and below a page's listing, and say so."""
    kept, notes = [], []
    for page, group in groupby(drafts, key=lambda draft: draft.page):
        rows = list(group)
        lines = [index for index, row in enumerate(rows) if is_basic(row.text)]
        wanted = [row for i, row in enumerate(rows) if row.legible or lines[0] <= i <= lines[-1]]
        kept += wanted
        if len(wanted) < len(rows):
            others = counted(len(rows) - len(wanted), "row")
            notes.append(
                f"page {page}: left out {others} of other print above or below the listing"
            )
    return kept, notes


def _pages(numbers: Iterable[int]) -> str:
    """Such as "pages 1-3, 7"."""
    groups = groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])
    runs = [[number for _, number in run] for _, run in groups]
    text = ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return f"page {text}" if text.isdigit() else f"pages {text}"
