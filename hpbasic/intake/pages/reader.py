"""Read the listings in a PDF file or an image. This is the package's entry point."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from importlib.util import find_spec

from hpbasic.errors import UsageError
from hpbasic.intake.pages.formats import MAX_FILE_BYTES, is_page_file
from hpbasic.intake.pages.results import Scan


def read_pages(
    data: bytes,
    name: str,
    *,
    pages: Collection[int] | None = None,
    names: Mapping[int, str] | None = None,
    pictures: bool = False,
    progress: Callable[[int, int], object] | None = None,
) -> Scan:
    """The rows of every page that holds a listing. UsageError says why there are none.

    `pages` chooses pages, counted from 1. `names` gives shapes, by their numbers, the names that a
    person chose. With `pictures`, rows and shapes come with their images. `progress` is called
    with the number of pages that are done and the number of them all.
    """
    if not is_page_file(data):
        raise UsageError(f"{name} is not a PDF, PNG, JPEG or TIFF file")
    if len(data) > MAX_FILE_BYTES:
        raise UsageError(f"{name} is too large: the limit is {MAX_FILE_BYTES // 2**20} MB")
    if not all(map(find_spec, ("PIL", "pypdfium2", "scipy"))):
        raise UsageError(
            f"{name} is a PDF file or an image, and reading it needs the scan extra",
            hint='in the folder of hpbasic\'s source, run: pip install ".[scan]"',
        )
    from hpbasic.intake.pages.document import read_document
    from hpbasic.intake.pages.files import open_document

    with open_document(data, name) as document:
        return read_document(document, name, pages, names or {}, pictures, progress)
