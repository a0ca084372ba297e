"""Read the listings in a PDF file or an image."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping

from hpbasic.errors import UsageError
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
    """The rows of every page that holds a listing."""
    raise UsageError(f"{name} is a PDF file or an image, which cannot be read yet")
