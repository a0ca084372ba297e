"""Recognise a PDF file or an image by its content. Every command imports this, so it is light."""

from __future__ import annotations

MAX_FILE_BYTES = 500 * 2**20
MAX_PAGES = 1000
MAX_PIXELS = 80_000_000  # of one page; a sheet of 11 by 17 inches at 600 dpi has 67 million

_IMAGE_SIGNATURES = (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")


def is_pdf(data: bytes) -> bool:
    """PDF readers let the header stand anywhere in the first kilobyte, at the start of a row."""
    return data.startswith(b"%PDF-") or b"\n%PDF-" in data[:1024]


def is_page_file(data: bytes) -> bool:
    """Whether a file that starts with these bytes is a PDF, PNG, JPEG or TIFF file."""
    return data.startswith(_IMAGE_SIGNATURES) or is_pdf(data)
