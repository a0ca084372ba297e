"""What passes between the machine and a cassette."""

from __future__ import annotations

from collections.abc import Callable, Hashable

from hpbasic.devices.cassette import Cassette
from hpbasic.devices.formats import tape_image
from hpbasic.devices.formats.tape_image import File, Header
from hpbasic.devices.image_files import really_saves
from hpbasic.devices.rack import CASSETTE, PRINTER
from hpbasic.errors import BasicError, ProgramError
from hpbasic.runtime.compile.parts import Loader, Parts
from hpbasic.runtime.io.carriage import LINE_END
from hpbasic.runtime.io.writers import LARGEST_WORD
from hpbasic.runtime.memory import recordings
from hpbasic.runtime.memory.common import numbers_in
from hpbasic.runtime.memory.variables import Array, Slot, put
from hpbasic.runtime.memory.words import number_to_words, words_to_number
from hpbasic.runtime.roms import overlays
from hpbasic.syntax.tree.limits import LAST_LINE

SMALLEST_FILE = 4
_PRECISION_CODES = {precision: code for code, precision in recordings.PRECISIONS.items()}


class Drive:
    """The drive at one select code, with a method for each thing that a statement asks of it."""

    def __init__(self, parts: Parts, loader: Loader, select_code: int = CASSETTE) -> None:
        if not 1 <= select_code <= PRINTER:
            raise BasicError(43, f"it is {select_code}", hint=f"the cassette is {CASSETTE}")
        self.parts = parts
        self.memory = parts.memory
        self.loader = loader
        self.select_code = select_code
        self.mounted = parts.devices.cassettes.get(select_code)

    @property
    def cassette(self) -> Cassette:
        """The cassette that the drive holds. Without one, it is error 58."""
        if self.mounted is None and self.select_code == CASSETTE:
            hint = 'mount an image with --tape, or with TAPE "file" in the REPL'
            raise BasicError(58, "none is mounted", hint=hint)
        if self.mounted is None:
            code = self.select_code
            detail = f"drive #{code} is outside hardware, for which no image is mounted"
            hint = f'add --tape {code}=IMAGE, or type TAPE #{code},"file" in the REPL'
            raise BasicError(58, detail, hint=hint)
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
        lines = overlays.lines_between(self.memory.program, first, last)
        self._check_may_store(number)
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
        memory = self.memory
        if not linking:
            self.loader.erase_variables()
        try:
            lines = recordings.words_to_program(file.body)
        except ProgramError as error:
            raise self._corrupt(number, file, error) from None
        start = overlays.put_lines(memory, self.loader, lines, first, number, merging=merging)
        memory.set_secured(memory.holds_secured or header.secured)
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
        overlays.put_keys(memory, self.loader, keys)
        memory.set_secured(memory.holds_secured or header.secured)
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
        if observer := self.parts.observer:
            for offset, value in enumerate(array.values[: array.size]):
                if value is not None:
                    observer.value_written(self._spot(number, offset), value)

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
            value = array.values[offset] = words_to_number(
                memory.arithmetic, words, array.precision
            )
            if observer and value is not None:
                value = observer.value_read(self._spot(number, offset), value)
                array.values[offset] = value
                observer.value_stored(value, Slot(array, offset))
        self._check_sound(number, file)

    def store_common(self, number: int) -> None:
        self._read(number)
        memory, size = self.memory, self._common_size()
        memory.common.save(memory.variables)
        words = (memory.common.words + [0] * size)[:size]
        self.cassette.overwrite(tape_image.DATA, words, recordings.COMMON)
        if observer := self.parts.observer:
            for start, place in numbers_in(memory.variables):
                observer.value_written(self._spot(number, start), place.value)

    def load_common(self, number: int) -> None:
        header, file = self._read(number)
        _check_data(header, recordings.COMMON)
        if header.length > (size := self._common_size()):
            raise BasicError(60, f"file {number} has {header.length} words, and COM has {size}")
        self.memory.common.overwrite(file.body, self.memory.variables)
        if observer := self.parts.observer:
            for start, place in numbers_in(self.memory.variables):
                if start < header.length:
                    put(place, observer.value_read(self._spot(number, start), place.value))
        self._check_sound(number, file)

    def _spot(self, number: int, offset: int) -> Hashable:
        """Stands for a number's place on the cassette, for an observer."""
        return self.cassette.name, number, offset

    # ---- checks ----

    def _note_stored(self, *, keys: bool) -> None:
        if really_saves(self.cassette.save):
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
        return  # The firmware takes it for a file of no numbers, in full precision.
    if header.kind != tape_image.DATA:
        raise BasicError(61, f"file {header.number} is not data; its type is {header.kind_name}")
    if header.first != code:
        detail = f"file {header.number} holds {described(header.first)}, not {described(code)}"
        raise BasicError(61, detail)
