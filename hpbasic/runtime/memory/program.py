"""A program: numbered lines, apart from any variables."""

from __future__ import annotations

from collections.abc import Iterable

from hpbasic.errors import BasicError
from hpbasic.runtime.memory.sizes import LARGEST_ARRAY_WORDS, WORDS, declared_words
from hpbasic.syntax.statements.variables import Com, Dim
from hpbasic.syntax.tree.line import Line


def fault_in(line: Line, number: int, detail: str, column: int | None = None) -> BasicError:
    """An error that knows its place."""
    error = BasicError(number, detail, line=line.number, column=column)
    error.text, error.origin = line.text, line.origin
    return error


class Program:
    """Lines by their numbers. Under `strict`, a DIM too large for the hardware is refused."""

    def __init__(self, lines: Iterable[Line] = (), *, strict: bool = False) -> None:
        """`lines` are taken unchecked, as from a cassette."""
        self.strict = strict
        self._by_number = {line.number: line for line in lines}
        self._in_order: tuple[Line, ...] | None = None

    @property
    def lines(self) -> tuple[Line, ...]:
        if self._in_order is None:
            self._in_order = tuple(line for _, line in sorted(self._by_number.items()))
        return self._in_order

    def get(self, number: int) -> Line | None:
        return self._by_number.get(number)

    def store(self, line: Line) -> None:
        """Add or replace a line, as typing it does."""
        if isinstance(line.statement, Com) and self._by_number:
            raise fault_in(line, 33, "the program already has lines")
        if self.strict and isinstance(line.statement, Dim | Com):
            _check_sizes(line, line.statement)
        self._by_number[line.number] = line
        self._in_order = None

    def delete(self, number: int) -> None:
        self._by_number.pop(number, None)
        self._in_order = None

    def replace_all(self, lines: Iterable[Line]) -> None:
        self._by_number = {line.number: line for line in lines}
        self._in_order = None


def _check_sizes(line: Line, statement: Dim | Com) -> None:
    sizes = [declared_words(declaration) for declaration in statement.declarations]
    for declaration, words in zip(statement.declarations, sizes, strict=True):
        if words > LARGEST_ARRAY_WORDS:
            detail = f"{declaration.name} needs {words} words; the most is {LARGEST_ARRAY_WORDS}"
            raise fault_in(line, 39, detail, declaration.column)
    if isinstance(statement, Com) and sum(sizes) > WORDS:
        raise fault_in(line, 2, f"COM needs {sum(sizes)} words; the machine has {WORDS}")
