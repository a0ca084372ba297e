"""What passes between the machine and a cassette."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from hpbasic.devices.cassette import Cassette
from hpbasic.devices.formats import tape_image
from hpbasic.devices.formats.tape_image import File, Header
from hpbasic.devices.image_files import never_save
from hpbasic.devices.rack import CASSETTE, PRINTER
from hpbasic.errors import BasicError, ProgramError
from hpbasic.runtime.compile.parts import Loader, Parts
from hpbasic.runtime.io.carriage import LINE_END
from hpbasic.runtime.io.writers import LARGEST_WORD
from hpbasic.runtime.memory import recordings
from hpbasic.runtime.memory.variables import Array, Slot
from hpbasic.runtime.memory.words import number_to_words, signed, words_to_number
from hpbasic.syntax.listing import whole_line
from hpbasic.syntax.renumber import references, renumbered
from hpbasic.syntax.tree.limits import LAST_LINE
from hpbasic.syntax.tree.line import Line

SMALLEST_FILE = 4
_PRECISION_CODES = {precision: code for code, precision in recordings.PRECISIONS.items()}


class Drive:
    """The drive at one select code. Only the built-in one ever holds a cassette."""

    def __init__(self, parts: Parts, loader: Loader, select_code: int = CASSETTE) -> None:
        if not 1 <= select_code <= PRINTER:
            raise BasicError(43, f"it is {select_code}", hint=f"the cassette is {CASSETTE}")
        self.parts = parts
        self.memory = parts.memory
        self.loader = loader
        self.select_code = select_code
        self.mounted = parts.devices.cassette if select_code == CASSETTE else None

    @property
    def cassette(self) -> Cassette:
        if self.select_code != CASSETTE:
            detail = f"drive #{self.select_code} is outside hardware, which hpbasic does not have"
            raise BasicError(58, detail, hint=f"the built-in drive is #{CASSETTE}")
        if self.mounted is None:
            raise BasicError(58, "none is mounted", hint="mount an image with --tape")
        return self.mounted

    # ---- moving and marking ----

    def rewind(self) -> None:
        if self.mounted:
            self.mounted.rewind()

    def find(self, number: int) -> None:
        _check_range("a file number", number, 0)
        self.cassette.find(number)

    def mark(self, count: int, size: int) -> None:
        _check_range("the count", count, 0)
        _check_range("the size", size, SMALLEST_FILE)
        self.cassette.mark(count, size)

    def list_headers(self) -> None:
        printer = self.parts.devices.printer
        for place, header in enumerate(self.cassette.headers()):
            if not place:
                self.parts.carriage.end_line(printer)
            fields = (header.number, header.kind, header.capacity, header.length, *header[4:])
            printer.write(" " + "".join(f"{field:<5}" for field in fields) + LINE_END)

    # ---- programs ----

    def store_program(self, number: int, first: int = 0, last: int = LAST_LINE) -> None:
        if first > last:
            raise BasicError(4, f"line {first} comes after line {last}")
        self._check_may_store(number)
        lines = [line for line in self.memory.program.lines if first <= line.number <= last]
        if not lines:
            raise BasicError(60, "there are no lines to store")
        self.cassette.overwrite(
            self._secured_if_due(tape_image.PROGRAM),
            recordings.program_to_words(lines),
            lines[0].number,
            lines[-1].number,
            recordings.common_size(recordings.common_of(lines)),
        )
        if len(lines) == len(self.memory.program.lines):
            self._note_stored(keys=False)

    def load_program(self, number: int, first: int | None, *, merging: bool, linking: bool) -> int:
        """Put the file's lines into the current program. Returns the number of the first."""
        header, file = self._read(number, "a program", *tape_image.PROGRAM_KINDS)
        memory, program = self.memory, self.memory.program
        if not linking:
            self.loader.erase_variables()
        try:
            lines = recordings.words_to_program(file.body)
        except ProgramError as error:
            raise self._corrupt(number, file, error) from None
        if first is not None:
            lines = _moved(lines, first - lines[0].number)
        start, end = lines[0].number, lines[-1].number
        kept = [line for line in program.lines if merging or line.number < (first or 0)]
        if clash := next((line for line in kept if start <= line.number <= end), None):
            raise BasicError(63, f"line {clash.number} lies between {start} and {end}")
        if recordings.common_of(lines):
            if kept and (stays := kept[0].number) < start:
                raise BasicError(33, f"file {number} starts with COM, and line {stays} stays")
            kept = []  # the firmware lays memory out afresh, even for MERGE
        memory.replace(lines=[*kept, *lines], from_media=True)
        memory.set_secured(memory.holds_secured or header.secured)
        self.loader.lines_changed()
        self._check_sound(number, file)
        memory.check_room(0, "the program")
        return start

    # ---- keys ----

    def store_keys(self, number: int) -> None:
        self._check_may_store(number)
        words = recordings.keys_to_words(self.memory.keys)
        if not words:
            raise BasicError(60, "no key is defined")
        self.cassette.overwrite(self._secured_if_due(tape_image.KEYS), words)
        self._note_stored(keys=True)

    def load_keys(self, number: int) -> None:
        memory, (header, file) = self.memory, self._read(number, "keys", *tape_image.KEY_KINDS)
        try:
            keys = recordings.words_to_keys(file.body, strict=memory.strict)
        except ProgramError as error:
            raise self._corrupt(number, file, error) from None
        memory.replace(keys=keys, from_media=True)
        memory.select()
        memory.set_secured(memory.holds_secured or header.secured)
        self.loader.lines_changed()
        self._check_sound(number, file)

    def load_binary(self, number: int) -> None:
        self._read(number, "machine code", tape_image.BINARY)
        raise ProgramError(f"LOAD BIN: file {number} is machine code, which hpbasic cannot run")

    # ---- data ----

    def store_array(self, number: int, find_array: Callable[[], Array]) -> None:
        self._read(number)
        array = find_array()
        arithmetic, precision = self.memory.arithmetic, array.precision
        numbers = (number_to_words(arithmetic, x, precision) for x in array.values[: array.size])
        words = [word for each in numbers for word in each]
        self.cassette.overwrite(tape_image.DATA, words, _PRECISION_CODES[precision])

    def load_array(self, number: int, find_array: Callable[[], Array]) -> None:
        header, file = self._read(number)
        array = find_array()
        _check_data(header, _PRECISION_CODES[array.precision])
        stored = recordings.elements(file.body, array.precision)
        if len(stored) > array.size:
            detail = f"file {number} has {len(stored)} numbers, and {array.name} has {array.size}"
            raise BasicError(60, detail)
        memory, observer = self.memory, self.parts.observer
        for offset, words in enumerate(stored):
            array.values[offset] = value = words_to_number(
                memory.arithmetic, words, array.precision
            )
            if observer and value is not None:
                observer.value_stored(value, Slot(array, offset))
        self._check_sound(number, file)

    def store_common(self, number: int) -> None:
        self._read(number)
        memory, size = self.memory, self._common_size()
        memory.common.save(memory.variables)
        words = (memory.common.words + [0] * size)[:size]
        self.cassette.overwrite(tape_image.DATA, words, recordings.COMMON)

    def load_common(self, number: int) -> None:
        header, file = self._read(number)
        _check_data(header, recordings.COMMON)
        if header.length > (size := self._common_size()):
            raise BasicError(60, f"file {number} has {header.length} words, and COM has {size}")
        self.memory.common.overwrite(file.body, self.memory.variables)
        self._check_sound(number, file)

    # ---- checks ----

    def _note_stored(self, *, keys: bool) -> None:
        if self.cassette.save is not never_save:
            self.memory.note_stored(keys=keys)

    def _common_size(self) -> int:
        memory = self.memory
        declared = recordings.common_of(memory.main.lines) or memory.variables.declared.common
        if not declared:
            raise BasicError(60, "the program has no COM", hint="or name an array")
        return recordings.common_size(declared)

    def _secured_if_due(self, kind: int) -> int:
        """One secured line anywhere in memory secures all that is stored."""
        lines = (line for program in self.memory.programs for line in program.lines)
        return kind + tape_image.SECURED * any(line.secured for line in lines)

    def _read(self, number: int, wanted: str = "", *kinds: int) -> tuple[Header, File]:
        _check_range("a file number", number, 0)
        header, file = self.cassette.read(number)
        if kinds and header.kind not in kinds:
            raise BasicError(62, f"file {number} is not {wanted}; its type is {header.kind_name}")
        return header, file

    def _check_may_store(self, number: int) -> None:
        self._read(number)
        if self.memory.holds_secured:
            raise BasicError(57, hint="SCRATCH A clears the machine")

    def _check_sound(self, number: int, file: File) -> None:
        if file.fault:
            raise self.cassette.damaged(number, file)

    def _corrupt(self, number: int, file: File, error: ProgramError) -> BasicError:
        return self.cassette.damaged(number, file._replace(fault=file.fault or error.detail))


def _check_range(what: str, number: int, least: int) -> None:
    if not least <= number <= LARGEST_WORD:
        raise BasicError(56, f"{what} must lie between {least} and {LARGEST_WORD}")


def _check_data(header: Header, code: int) -> None:
    def described(code: int) -> str:
        return (
            "COM" if code == recordings.COMMON else f"{recordings.PRECISIONS.get(code)} precision"
        )

    if (header.kind, header.first) == (tape_image.UNUSED, code):
        return  # it passes for no numbers of full precision
    if header.kind != tape_image.DATA:
        raise BasicError(61, f"file {header.number} is not data; its type is {header.kind_name}")
    if header.first != code:
        detail = f"file {header.number} holds {described(header.first)}, not {described(code)}"
        raise BasicError(61, detail)


def _moved(lines: Sequence[Line], shift: int) -> list[Line]:
    """The lines with `shift` added to their numbers, and to all those that they refer to."""
    if not all(0 < line.number + shift <= LAST_LINE for line in lines):
        raise BasicError(4, f"the last line would be {lines[-1].number + shift}")
    moved = []
    for line in lines:
        numbers = (each.number for each in references(line.statement))
        targets = {number: max(signed(number + shift, 16), 0) for number in numbers}
        line = line._replace(
            number=line.number + shift, statement=renumbered(line.statement, targets)
        )
        moved.append(line._replace(text=whole_line(line)))
    return moved
