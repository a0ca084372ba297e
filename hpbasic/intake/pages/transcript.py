"""The rows of a whole document as they were recognised, and the numbered shapes that they use."""

from __future__ import annotations

import io
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from PIL import Image

from hpbasic.errors import UsageError
from hpbasic.intake.pages.alphabet import ALPHABET, BLANK
from hpbasic.intake.pages.basic import holds_listing, is_basic
from hpbasic.intake.pages.doubts import SURE, Draft, Mark
from hpbasic.intake.pages.grid import REGULAR, WIDTH, Grid, Strip
from hpbasic.intake.pages.ink import Floats
from hpbasic.intake.pages.recognition import Reading, recognise
from hpbasic.intake.pages.results import Shape
from hpbasic.intake.pages.shapes import NO_SHAPE, Shapes, size_of

_SAME_SHAPE = 2.5  # the distance up to which two images are one shape, where 1 is the usual noise
_LEAST_RIVAL = 0.003


@dataclass(eq=False)
class _Entry:
    name: str
    image: Floats
    marks: list[Mark] = field(default_factory=list)


class Transcript:
    """Reads columns of print a few at a time, and remembers the shapes of them all."""

    def __init__(self, *, pictures: bool) -> None:
        self._pictures = pictures
        self._entries: dict[str, list[_Entry]] = defaultdict(list)

    def read(self, columns: list[tuple[int, Grid]]) -> list[Draft]:
        """The rows of those columns that hold a listing. Each column comes with its page number."""
        reading = recognise([strip for _, grid in columns for strip in grid.strips])
        drafts, first = [], 0
        entries: dict[int, _Entry] = {}
        for page, grid in columns:
            texts = {row: reading.text(row) for row in range(first, first + len(grid.strips))}
            strips = dict(zip(texts, grid.strips, strict=True))
            first += len(grid.strips)
            legible = [row for row in texts if reading.is_legible(row)]
            if not holds_listing([texts[row] for row in legible if texts[row]]):
                continue
            lines = [row for row in texts if is_basic(texts[row])]
            lengths = [len(texts[row]) for row in lines]
            if (
                np.average([strips[row].regularity for row in lines], weights=lengths)
                < REGULAR + 0.05
            ):
                continue  # a typeset listing, of which only scraps would be right
            margin = np.median([strips[row].left + reading.start(row) for row in lines])
            for row, text in texts.items():
                if text:
                    indent = max(round(strips[row].left + reading.start(row) - margin), 0)
                    marks = self._marks(reading, row, entries) if row in legible else []
                    picture = _row_picture(strips[row], reading, row) if self._pictures else b""
                    drafts.append(
                        Draft(page, strips[row].top, text, indent, marks, row in legible, picture)
                    )
        return drafts

    def shapes(self, names: Mapping[int, str]) -> list[Shape]:
        """Number the shapes, and give those in `names` the names that a person chose."""
        entries = [entry for named in self._entries.values() for entry in named]
        entries.sort(key=lambda entry: (entry.name, -len(entry.marks)))
        for number in names:
            if not 1 <= number <= len(entries):
                hint = "the proof sheet, from --html FILE, shows each shape's number"
                raise UsageError(f"there is no shape {number}: there are {len(entries)}", hint=hint)
        shapes = []
        for number, entry in enumerate(entries, 1):
            for mark in entry.marks:
                mark.shape = number
                if number in names:
                    mark.name, mark.chance, mark.rivals, mark.odd = names[number], 1, (), False
            doubtful = (
                sum(mark.chance < SURE or mark.odd for mark in entry.marks) > len(entry.marks) / 2
            )
            picture = _png(entry.image / max(entry.image.max(), 0.5), 2) if self._pictures else b""
            name = names.get(number, entry.name)
            shapes.append(Shape(number, name, len(entry.marks), doubtful, picture))
        return shapes

    def _marks(self, reading: Reading, row: int, entries: dict[int, _Entry]) -> list[Mark]:
        """`entries` remembers where each of the reading's own shapes was entered."""
        marks = []
        for cell in reading.cells_of(row).tolist():
            name, chances = int(reading.names[cell]), reading.chances[cell]
            chance, odd = float(chances[name]), bool(reading.odd[cell])
            if name == BLANK and chance >= SURE and not odd:
                continue
            others = () if chance >= SURE else np.argsort(-chances)[1:5].tolist()
            rivals = tuple(
                (ALPHABET[c], float(chances[c])) for c in others if chances[c] > _LEAST_RIVAL
            )
            mark = Mark(int(reading.columns[cell]), ALPHABET[name], chance, rivals, odd)
            marks.append(mark)
            shape, noise = int(reading.grouping.shape_of[cell]), reading.grouping.noise
            if shape == NO_SHAPE:
                # A cell that is beyond doubt needs no shape of its own, however it is damaged.
                reach = _SAME_SHAPE * noise * (3 if chance >= SURE and not odd else 1)
                self._enter(mark.name, reading.cells[cell], reach).marks.append(mark)
                continue
            if shape not in entries:
                image = reading.grouping.images[shape]
                entries[shape] = self._enter(mark.name, image, _SAME_SHAPE * noise)
            entries[shape].marks.append(mark)
        return marks

    def _enter(self, name: str, image: Floats, reach: float) -> _Entry:
        """The shape of this name that the image matches, or a new one."""
        known = sorted(self._entries[name], key=lambda entry: -len(entry.marks))[:20]
        if known:
            distances = Shapes(np.array([entry.image for entry in known])).distances(image[None])[0]
            if distances.min() < reach * size_of(image[None])[0]:
                return known[int(distances.argmin())]
        self._entries[name].append(_Entry(name, image.copy()))
        return self._entries[name][-1]


def _row_picture(strip: Strip, reading: Reading, row: int) -> bytes:
    cells = reading.cells_of(row)
    columns = reading.columns[cells[(reading.names[cells] != BLANK) | reading.odd[cells]]]
    return _png(strip.image[:, max(columns[0] - 1, 0) * WIDTH : (columns[-1] + 3) * WIDTH], 1)


def _png(ink: Floats, zoom: int) -> bytes:
    image = Image.fromarray(255 - np.rint(np.clip(ink, 0, 1) * 15).astype(np.uint8) * 17)
    file = io.BytesIO()
    image.resize((image.width * zoom, image.height * zoom), Image.Resampling.BICUBIC).save(
        file, "PNG"
    )
    return file.getvalue()
