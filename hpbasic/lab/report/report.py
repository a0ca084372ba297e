"""What all reports share: their forms as text, page, chart and JSON."""

from __future__ import annotations

import json
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from itertools import takewhile
from os import PathLike
from pathlib import Path
from typing import Any

from hpbasic.devices.files import write_atomically
from hpbasic.devices.pictures import check_picture_name
from hpbasic.errors import HpBasicError, UsageError
from hpbasic.lab.report.blocks import Block, Facts, Finding, Findings, Heading, Paragraph, TextBlock
from hpbasic.lab.report.drawing import Chart
from hpbasic.lab.report.page import set_as_article, set_as_page
from hpbasic.lab.report.text import Paint, set_as_text, unpainted


class Report(ABC):
    """`title` heads the page, and may be assigned. `error` is what ended the run, if anything.

    The page also shows the `sources`, such as ("Data", "decay.csv"), and the `warnings`.
    """

    _subtitle: str

    def __init__(self, title: str, error: HpBasicError | None) -> None:
        self.title = title
        self.error = error
        self.warnings: list[str] = []
        self.sources: list[tuple[str, str]] = []

    @abstractmethod
    def as_dict(self) -> dict[str, Any]:
        """What --json prints."""

    @abstractmethod
    def _text_blocks(self) -> Iterable[TextBlock]: ...
    @abstractmethod
    def _page_blocks(self) -> Iterable[Block]: ...
    @abstractmethod
    def _chart(self) -> Chart: ...

    def text(self, width: int = 80, paint: Paint = unpainted) -> str:
        """Sentences are wrapped to `width`. `paint(role, text)` may add colour."""
        return set_as_text(self._text_blocks(), width, paint)

    def html(self) -> str:
        """One page that needs no other file."""
        return set_as_page(self.title, self._subtitle, self._whole_page())

    def article(self) -> str:
        """The page as a piece of HTML to put in another page. Its style stays inside it."""
        return set_as_article(self.title, self._subtitle, self._whole_page())

    def json(self) -> str:
        """`as_dict` as text."""
        return json.dumps(self.as_dict(), indent=2, allow_nan=False) + "\n"

    def save(self, path: str | PathLike[str]) -> None:
        """The page (.html), the chart (.svg, .png), the figures (.json) or the text (.txt)."""
        write_atomically(Path(path), self.content(Path(path)))

    def content(self, target: Path) -> bytes:
        """What `save` would write to a file of that name."""
        suffix = target.suffix.lower()
        texts = {".html": self.html, ".htm": self.html, ".json": self.json, ".txt": self.text}
        if suffix in texts:
            content = texts[suffix]().encode()
        elif suffix in (".svg", ".png"):
            check_picture_name(target)
            content = self._chart().png() if suffix == ".png" else self._chart().svg().encode()
        else:
            endings = ".html, .svg, .png, .json or .txt"
            raise UsageError(f"cannot save a report as {target}: the name must end in {endings}")
        return content

    def _whole_page(self) -> Iterator[Block]:
        """The warnings follow the opening paragraphs, the verdict, so that nobody misses them."""
        blocks = list(self._page_blocks())
        opening = sum(1 for _ in takewhile(lambda block: isinstance(block, Paragraph), blocks))
        if self.sources:
            yield Facts(self.sources)
        yield from blocks[:opening]
        if self.warnings:
            yield Heading("Repairs and warnings")
            yield Findings([Finding(warning) for warning in self.warnings])
        yield from blocks[opening:]

    def __repr__(self) -> str:
        return self.text().rstrip("\n")

    def _repr_html_(self) -> str:
        return self.article()


def error_as_dict(error: HpBasicError | None) -> dict[str, Any] | None:
    """An error as the JSON shows it."""
    if error is None:
        return None
    return {"number": error.number, "line": error.line, "message": str(error)}
