"""Open a PDF file or an image, and give each page's picture and any text that the file holds."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock
from typing import Any, Protocol

import numpy as np
import pypdfium2
from PIL import Image, ImageOps, UnidentifiedImageError

from hpbasic.errors import UsageError
from hpbasic.intake.pages.formats import MAX_PIXELS, is_pdf
from hpbasic.intake.pages.text_layer import TextLayer, read_layer

_PDFIUM = Lock()  # the library must not be entered from two threads at once
_POINTS_PER_INCH = 72
_LONGEST_RENDERING = 4200  # pixels
_IMAGE_FAULTS = (OSError, ValueError, EOFError, SyntaxError, TypeError, KeyError, IndexError)


class Document(Protocol):
    """Pages are counted from 1."""

    count: int

    def check_size(self, page: int) -> None:
        """Refuse a page that has too many pixels, without decoding it."""

    def layer(self, page: int) -> TextLayer:
        """The text that the file itself holds for this page."""

    def image(self, page: int) -> Image.Image:
        """The page in shades of grey."""


@contextmanager
def open_document(data: bytes, name: str) -> Iterator[Document]:
    """A damaged file raises UsageError, whenever the damage is met."""
    if not is_pdf(data):
        yield _Images(data, name)
        return
    try:
        with _PDFIUM, pypdfium2.PdfDocument(data) as pdf:
            yield _Pdf(pdf, name)
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower():
            raise UsageError(
                f"{name} is locked with a password", hint="save an open copy"
            ) from None
        raise UsageError(f"{name} is a damaged PDF file: {error}") from None


def _check_pixels(width: int, height: int, page: int, name: str) -> None:
    if width * height > MAX_PIXELS:
        raise _too_large(f"page {page} of {name}, with {width} by {height} pixels,")


def _too_large(what: str) -> UsageError:
    message = f"{what} is too large: the limit is {MAX_PIXELS // 10**6} million pixels"
    return UsageError(message, hint="scan at 300 dpi")


class _Images:
    def __init__(self, data: bytes, name: str) -> None:
        self._name = name
        with self._decoding():
            self._file: Any = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "TIFF"))
            self.count = getattr(self._file, "n_frames", 1) if self._file.format == "TIFF" else 1

    def check_size(self, page: int) -> None:
        with self._decoding():
            self._file.seek(page - 1)
        _check_pixels(self._file.width, self._file.height, page, self._name)

    def layer(self, page: int) -> TextLayer:
        return TextLayer([], typeset=False, pictured=True)

    def image(self, page: int) -> Image.Image:
        with self._decoding():
            self._file.seek(page - 1)
            image = ImageOps.exif_transpose(self._file)
            if image.mode[0] in "IF":  # more than 8 bits, which Pillow's conversion would clip
                deep = np.asarray(image, np.float32)
                return Image.fromarray((deep * (255 / max(deep.max(), 1e-6))).astype(np.uint8))
            if image.has_transparency_data:
                paper = Image.new("RGBA", image.size, "white")
                image = Image.alpha_composite(paper, image.convert("RGBA"))
            return image.convert("L")

    @contextmanager
    def _decoding(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):
                yield
        except Image.DecompressionBombError:
            raise _too_large(self._name) from None
        except UnidentifiedImageError:
            raise UsageError(f"{self._name} is a damaged image: its header is not valid") from None
        except _IMAGE_FAULTS as error:
            raise UsageError(f"{self._name} is a damaged image: {error}") from None


class _Pdf:
    def __init__(self, pdf: Any, name: str) -> None:
        self._pdf, self._name = pdf, name
        self.count = len(pdf)

    def check_size(self, page: int) -> None:
        with self._page(page) as sheet:
            for picture in _pictures(sheet):
                _check_pixels(*picture.get_px_size(), page, self._name)  # type: ignore[call-arg]

    def layer(self, page: int) -> TextLayer:
        with self._page(page) as sheet:
            return read_layer(sheet)

    def image(self, page: int) -> Image.Image:
        with self._page(page) as sheet:
            # A scan is rendered at its own resolution, and anything else at 300 dpi.
            side = max(*sheet.get_size(), 1)
            scanned = [max(picture.get_px_size()) for picture in _pictures(sheet)]
            wanted = max(scanned, default=0)
            if wanted < 200 * side / _POINTS_PER_INCH:
                wanted = 300 * side / _POINTS_PER_INCH
            bitmap = sheet.render(scale=min(wanted, _LONGEST_RENDERING) / side, grayscale=True)
            image: Image.Image = bitmap.to_pil().convert("L").copy()
            bitmap.close()
            return image

    @contextmanager
    def _page(self, page: int) -> Iterator[Any]:
        sheet = self._pdf[page - 1]
        try:
            yield sheet
        finally:
            sheet.close()


def _pictures(sheet: Any) -> Iterator[Any]:
    yield from sheet.get_objects(filter=[pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
