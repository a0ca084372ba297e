"""The ROMs Advanced Programming I and II. DFC and FC are DEF and FN by another name."""

from __future__ import annotations

from collections.abc import Callable
from typing import cast

from hpbasic.errors import BasicError
from hpbasic.numerics.contract import Matrix, Value
from hpbasic.runtime.compile.code import failing
from hpbasic.runtime.compile.compiler import Behaviours, Compiler, Compute
from hpbasic.runtime.compile.expressions import place, value, whole_number
from hpbasic.runtime.compile.subscripts import describe
from hpbasic.runtime.io.work import counting
from hpbasic.runtime.io.writers import LARGEST_WORD
from hpbasic.runtime.mainframe.control import unavailable
from hpbasic.runtime.mainframe.functions import checked
from hpbasic.runtime.mainframe.strings import Substring, string_target
from hpbasic.runtime.memory.variables import Array, Slot
from hpbasic.runtime.memory.words import (
    characters_to_words,
    number_to_words,
    signed,
    words_to_characters,
    words_to_number,
)
from hpbasic.runtime.roms.matrix import array_named, elements
from hpbasic.runtime.run_state import Trap
from hpbasic.syntax.statements.advanced import (
    Beep,
    Cflag,
    Dup,
    FillMask,
    Highcase,
    Lowcase,
    Maw,
    Relocate,
    ScrollLeft,
    ScrollRight,
    Search,
    Serror,
    Sflag,
    Sort,
    Transfer,
)
from hpbasic.syntax.tree.expressions import Builtin, Element, StringVariable

FLAGS = range(16)


def beep(c: Compiler, statement: Beep) -> None:
    c.emit(c.devices.display.beep)


def scroll(c: Compiler, statement: ScrollLeft | ScrollRight) -> None:
    milliseconds, carriage = value(c, statement.milliseconds), c.carriage
    leftwards = isinstance(statement, ScrollLeft)

    def step() -> None:
        pause = c.arithmetic.truncate(milliseconds())
        if leftwards or carriage.scrolled:
            carriage.scroll(1 if leftwards else -1)
            c.control.wait(pause)

    c.emit(step)


def letter_case(c: Compiler, statement: Lowcase | Highcase) -> None:
    c.emit(lambda: c.settings.exchange_cases(isinstance(statement, Lowcase)))


def dup(c: Compiler, statement: Dup) -> None:
    c.emit(unavailable("DUP", "a second cassette drive"))


def maw(c: Compiler, statement: Maw) -> None:
    """It has no effect that BASIC can see."""
    c.keep(value(c, statement.value))


def relocate(c: Compiler, statement: Relocate) -> None:
    c.emit(unavailable("RELOCATE", "the machine's own processor"))


def oct_(c: Compiler, node: Builtin) -> Compute:
    def from_octal(x: Value) -> Value:
        digits = c.arithmetic.truncate(x)
        if abs(digits) >= 200000 or {"8", "9"} & set(str(digits)):
            raise BasicError(4, hint="OCT takes the digits 0 to 7, up to 177777")
        return c.arithmetic.from_int(signed(int(str(digits), 8), 16))

    return checked(c, node, from_octal)


def _flag(number: int) -> int:
    if number not in FLAGS:
        raise BasicError(4, f"there is no flag {number}", hint="flags run from 0 to 15")
    return number


def flag(c: Compiler, node: Builtin) -> Compute:
    arithmetic, flags = c.arithmetic, c.settings.flags
    return checked(
        c, node, lambda x: arithmetic.from_int(int(_flag(arithmetic.nearest(x)) in flags))
    )


def set_flag(c: Compiler, statement: Sflag | Cflag) -> None:
    number, is_set = whole_number(c, statement.flag), isinstance(statement, Sflag)
    c.emit(lambda: c.settings.set_flag(_flag(number()), is_set))


def serror(c: Compiler, statement: Serror) -> None:
    locate, line = place(c, statement.variable), statement.target.number
    c.emit(lambda: c.state.set_trap(Trap(locate(), c.unit.program, line)))


def _span(part: Substring) -> int:
    """TRANSFER counts to a string's declared end, not to its length."""
    part.check_order()
    part.check_room()
    return part.last - part.first + 1 if part.last else part.room


def _integer_element(c: Compiler, node: Element) -> Callable[[], Slot]:
    array = c.variables.arrays.get(node.name)
    if array and array.precision != "integer":
        fault = BasicError(61, f"{node.name} is not an integer array", column=node.column)
        return c.in_turn(cast("Callable[[], Slot]", failing(fault)))
    return cast("Callable[[], Slot]", place(c, node))


def transfer(c: Compiler, statement: Transfer) -> None:
    source, target, arithmetic = statement.source, statement.target, c.arithmetic

    def word_in(element: Value) -> int:
        return number_to_words(arithmetic, element, "integer")[0]

    def to_array(part: Substring, given: str, start: Slot) -> None:
        array = start.array
        count = _span(part) if given else 0
        text, offsets = given.ljust(count), range(start.offset, array.size)
        for offset, word in zip(offsets, characters_to_words(text), strict=False):
            if 2 * (offset - start.offset) + 1 == count:
                word |= word_in(array.values[offset]) & 0xFF
            array.values[offset] = words_to_number(arithmetic, [word], "integer")

    def to_string(start: Slot, part: Substring) -> None:
        count = _span(part)
        words = [word_in(x) for x in start.array.values[start.offset : start.array.size]]
        part.assign(words_to_characters(words)[:count].ljust(count))

    if isinstance(source, StringVariable):
        assert isinstance(target, Element)
        string, element = string_target(c, source), _integer_element(c, target)
        store = counting(c.observer, "character packed", to_array, lambda _, p, text, s: len(text))
        c.emit(lambda: store(part := string(), part.read(), element()))
    else:
        assert isinstance(target, StringVariable)
        element, string = _integer_element(c, source), string_target(c, target)
        fetch = counting(c.observer, "character unpacked", to_string, lambda _, s, p: _span(p))
        c.emit(lambda: fetch(element(), string()))


def _records(matrix: Matrix, statement: Sort | Search) -> Matrix:
    """The rows when the keys are columns (C), and the columns when they are rows (R)."""
    if statement.direction == "C":
        return matrix
    return [list(column) for column in zip(*matrix, strict=True)]


def _key(array: Array, statement: Sort | Search, key: int) -> int:
    by_column = statement.direction == "C"
    if not 0 < key <= (array.columns if by_column else array.rows):
        detail = f"there is no {'column' if by_column else 'row'} {key}: {describe(array)}"
        raise BasicError(4 if abs(key) > LARGEST_WORD else 42, detail)
    return key - 1


def sort(c: Compiler, statement: Sort) -> None:
    find, nearest = array_named(c, statement.array), c.arithmetic.nearest
    computes = [whole_number(c, key) for key in statement.keys]

    def compare_words(x: Value, y: Value) -> int:
        """Integers more than 32767 apart come out in the wrong order."""
        return -signed(nearest(y) - nearest(x), 16)

    def step() -> None:
        array = find()
        compare = compare_words if array.precision == "integer" else c.arithmetic.compare
        keys = [_key(array, statement, compute()) for compute in computes]
        records = _records(array.matrix(), statement)
        c.control.spend(array.size * len(records).bit_length())

        def read(*values: Value) -> tuple[Value, ...]:
            if None in values:
                elements(array, statement.array)  # raises the error
            return values

        def greater(x: list[Value], y: list[Value]) -> bool:
            return next(filter(None, (compare(*read(x[key], y[key])) for key in keys)), 0) > 0

        def exchange(x: list[Value], y: list[Value]) -> None:
            for at in range(len(x)):
                y[at], x[at] = read(x[at], y[at])

        try:
            _shell_sort(
                records,
                counting(c.observer, "pair of records compared", greater, lambda *_: 1),
                counting(c.observer, "element exchanged", exchange, lambda _, x, y: len(x)),
            )
        finally:  # an element with no value leaves the array half sorted
            array.fill(_records(records, statement))

    c.emit(step)


def _shell_sort(
    records: Matrix,
    greater: Callable[[list[Value], list[Value]], bool],
    exchange: Callable[[list[Value], list[Value]], None],
) -> None:
    """The firmware's, which decides the order of ties."""
    gap = len(records)
    while gap := gap // 2:
        for last in range(gap, len(records)):
            for at in range(last, gap - 1, -gap):
                if not greater(records[at - gap], records[at]):
                    break
                exchange(records[at - gap], records[at])


def search(c: Compiler, statement: Search) -> None:
    find, arithmetic = array_named(c, statement.array), c.arithmetic
    compute_key, compute = whole_number(c, statement.key), value(c, statement.value)
    locate, assign = place(c, statement.result), c.assigner()

    def position_of(sought: Value, array: Array, key: int) -> int:
        for position, record in enumerate(_records(array.matrix(), statement), 1):
            if record[key] is None:
                detail = f"the search meets an element of {array.name} with no value"
                raise BasicError(40, detail, column=statement.array.column)
            if not arithmetic.compare(record[key], sought):
                return position
        return 0

    search_for = counting(
        c.observer, "record searched", position_of, lambda at, _, array, key: at or array.rows
    )

    def step() -> None:
        array = find()
        key, sought = _key(array, statement, compute_key()), compute()
        c.control.spend(array.size)
        sought = array.convert(sought) if array.convert else sought
        assign(locate(), arithmetic.from_int(search_for(sought, array, key)))

    c.emit(step)


def fill_mask(c: Compiler, statement: FillMask) -> None:
    compute, locate = value(c, statement.value), string_target(c, statement.mask)
    compute_decimals, layout = whole_number(c, statement.decimals), c.layout

    def step() -> None:
        sign, held, exponent = c.arithmetic.to_digits(compute())
        part, decimals = locate(), compute_decimals()
        if not 0 <= decimals <= LARGEST_WORD:
            raise BasicError(4, f"there cannot be {decimals} decimals")
        mask, count = part.read(), max(exponent + 1 + decimals, 0)
        digits = held[:count].ljust(count, "0").rjust(decimals + 1, "0")
        if not count and layout.bounded:
            shift = (11 - exponent - decimals) % 16  # the processor's count has four bits
            left = held.ljust(12, "0")[: max(12 - shift, 0)]
            digits = left.rjust(decimals + 1, "0")[-decimals - 1 :]
        sign, part = sign.strip(), part.between(part.first, part.first + len(mask) - 1)
        if len(sign + digits) > mask.count(" "):
            # The mask keeps as many of the last digits as it has room for.
            kept = iter(sign + digits[len(sign + digits) - mask.count(" ") :])
            if mask:
                part.assign("".join(next(kept) if each == " " else each for each in mask))
            raise BasicError(72, f'the mask "{mask}" has too few blanks', column=part.column)
        part.assign(_filled(mask, sign, digits))

    c.emit(step)


def _filled(mask: str, sign: str, digits: str) -> str:
    """Digits take the blanks from the right; what precedes the first blank floats up to them."""
    characters = list(mask)
    blanks = [index for index, character in enumerate(mask) if character == " "]
    for index, digit in zip(blanks[-len(digits) :], digits, strict=True):
        characters[index] = digit
    number = "".join(characters[blanks[-len(digits)] :])
    return (mask[: blanks[0]] + sign + number).rjust(len(mask))


BEHAVIOURS = Behaviours(
    statements={
        Beep: beep,
        ScrollLeft: scroll,
        ScrollRight: scroll,
        Lowcase: letter_case,
        Highcase: letter_case,
        Dup: dup,
        Maw: maw,
        Relocate: relocate,
        Sflag: set_flag,
        Cflag: set_flag,
        Serror: serror,
        Transfer: transfer,
        Sort: sort,
        Search: search,
        FillMask: fill_mask,
    },
    functions={
        "OCT": oct_,
        "FLAG": flag,
    },
)
