"""Every error number with its meaning and hint, and the exception types."""

from __future__ import annotations

from typing import Any, NamedTuple


class Description(NamedTuple):
    """What an error number means, and what usually helps."""

    meaning: str
    hint: str = ""


RECOVERABLE = range(100, 108)
QUOTED_WIDTH = 100  # of a line in a report

ERRORS: dict[int, Description] = {
    1: Description("the program needs a ROM that is not plugged in"),
    2: Description("memory is full"),
    3: Description("this statement works only in a program", "give it a line number"),
    4: Description("a line number, bound or count is missing or out of range"),
    5: Description("the line starts with neither a statement's keyword nor an assignment"),
    6: Description("an operand is missing"),
    7: Description("text is left over after a complete statement"),
    8: Description("two items have no comma or semicolon between them"),
    9: Description("a text for a function key was typed while no key was open", "FETCH a key"),
    10: Description("the function key has no definition"),
    11: Description("an exponent is missing or out of range", "exponents run from -99 to 99"),
    12: Description("a number has a second decimal point"),
    13: Description("a sign has no digits after it"),
    14: Description("a comma is due"),
    15: Description("an opening bracket is due"),
    16: Description("a closing bracket is due"),
    17: Description("a string is declared with no length", "write DIM A$[80]"),
    18: Description("a string variable stands where a number must"),
    19: Description("a string is due"),
    20: Description("a quote is not closed"),
    21: Description("FN and a letter are due", "functions are named FNA to FNZ"),
    22: Description("a function's parameter must be a simple variable"),
    23: Description("a DATA item is not a number or a quoted text"),
    24: Description("THEN is due"),
    25: Description("the target is not a line number, and no OF follows it"),
    26: Description("a variable is due"),
    27: Description("FOR and NEXT need a simple variable"),
    28: Description("TO is due"),
    29: Description("only STEP may follow a loop's limit"),
    30: Description("an equals sign is due"),
    31: Description("the assignment is malformed, or a MAT result is its own operand"),
    32: Description("a FORMAT item is malformed", 'the items are Fw.d, Ew.d, B, X, / and "text"'),
    33: Description("COM must be typed first and stay the first line"),
    34: Description("a function key has a COM, but the main program has none"),
    35: Description("an array or string is declared twice"),
    36: Description("a variable's precision is declared twice"),
    37: Description("an array has one subscript in one place and two in another"),
    38: Description("an array's size is not known", "declare it with DIM"),
    39: Description("an array is too large for the machine"),
    40: Description("a variable or function is not defined"),
    41: Description("an array or string has not been laid out", "RUN or INIT lays them out"),
    42: Description("a subscript is out of bounds"),
    43: Description("a select code is not between 1 and 15", "the printer is 15"),
    44: Description("the line referred to does not exist"),
    45: Description("the line referred to is not a FORMAT"),
    46: Description("a function called by a formatted WRITE starts another"),
    47: Description("RETURN has nothing to return to"),
    48: Description("FOR and NEXT do not match"),
    49: Description("the DATA is used up", "RESTORE starts it again"),
    50: Description("the run went past the last line", "finish the program with END"),
    51: Description("logarithm of a negative number"),
    52: Description("square root of a negative number"),
    53: Description("zero to the power zero"),
    54: Description("a negative number to a fractional power"),
    55: Description("a cassette statement is malformed"),
    56: Description("a file number, count or size is out of range"),
    57: Description("a secured program cannot be stored"),
    58: Description("there is no cassette, or the file is not on it"),
    59: Description("a file on the cassette fails its checksum"),
    60: Description("the size does not fit the file, the array or COM"),
    61: Description("the data have another precision or type"),
    62: Description("the file holds something else"),
    63: Description("the merged lines would overlap lines in memory"),
    66: Description("the matrix is not square"),
    67: Description("the new shape does not fit the array"),
    68: Description("the matrix has no inverse"),
    69: Description(
        "the shapes of the matrices do not agree",
        "a result is never reshaped for you: use DIM or REDIM",
    ),
    70: Description("a string comparison is incomplete"),
    71: Description("a string function needs a string variable"),
    72: Description("a substring is out of range"),
    73: Description("the assignment would leave a gap in the string"),
    74: Description("the string is too long for its variable"),
    75: Description("the DATA item is of the wrong kind"),
    76: Description("VAL found no number"),
    77: Description("INPUT found no number after a string"),
    80: Description("the plotter has no scale", "execute SCALE first"),
    81: Description("the lettering is too large, or CPLOT moves too far"),
    82: Description("the axis lies outside the sheet, or its marks are too close"),
    86: Description("the conversion table is not an integer array"),
    90: Description("that unit of the disc drive is not ready", "the image is unit 0"),
    91: Description("a name or code is empty, or longer than six characters"),
    92: Description("the protection code is missing or wrong"),
    93: Description("a disc statement or a file's name is malformed"),
    94: Description("there is no such file, file number, record or unit"),
    95: Description("the disc or its directory is full"),
    96: Description("the size of a disc file is out of range"),
    97: Description("the disc already has a file with that name"),
    98: Description("the disc file or its next item is of the wrong kind"),
    99: Description("the end of the file or record is reached", "IF END #n THEN line catches it"),
    100: Description("a result is too large", "numbers go up to 9.99999999999E99"),
    101: Description("a result is too small", "numbers go down to 1E-99"),
    102: Description("logarithm of zero"),
    103: Description("division by zero"),
    104: Description("zero to a negative power"),
    105: Description("too large for an integer variable", "they hold -32767 to 32767"),
    106: Description("too large for a split variable", "they go up to 9.99999E63"),
    107: Description("too small for a split variable", "they go down to 1E-64"),
}


class Origin(NamedTuple):
    """Where a line came from: a file's name and its row there, counted from 1."""

    file: str
    row: int


class HpBasicError(Exception):
    """Anything that hpbasic refuses. `detail` gives the values at fault, in plain words.

    `line` is the BASIC line, `text` that line as it was typed and `column` an index into it.
    """

    number: int | None = None

    def __init__(
        self,
        detail: str = "",
        *,
        line: int | None = None,
        column: int | None = None,
        hint: str = "",
    ) -> None:
        super().__init__(detail)
        self.detail = detail
        self.line = line
        self.column = column
        self.hint = hint
        self.text = ""
        self.origin: Origin | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        """Copies skip `__init__`, so that a subclass may give it any arguments."""
        return _blank_error, (type(self), self.args), self.__dict__

    @property
    def headline(self) -> str:
        """The one line that the display shows."""
        return self.detail

    def __str__(self) -> str:
        return self.headline

    def report(self) -> str:
        """The headline, the meaning, the line with a caret under the fault, and a hint."""
        lines = [str(self).removeprefix(self.headline).removeprefix(": ")]
        if self.origin:
            column = "" if self.column is None else f":{self.column + 1}"
            lines.append(f"{self.origin.file}:{self.origin.row}{column}")
        if self.text:
            start = max((self.column or 0) - QUOTED_WIDTH + 20, 0) * (len(self.text) > QUOTED_WIDTH)
            lines.append("  " + self.text[start : start + QUOTED_WIDTH])
            if self.column is not None:
                lines.append(" " * (2 + self.column - start) + "^")
        if self.hint:
            lines.append(f"hint: {self.hint}")
        return "\n  ".join([self.headline, *filter(None, lines)])


def _blank_error(kind: type[HpBasicError], args: tuple[Any, ...]) -> HpBasicError:
    return kind.__new__(kind, *args)


class BasicError(HpBasicError):
    """An error that the machine has a number for."""

    number: int

    def __init__(
        self,
        number: int,
        detail: str = "",
        *,
        line: int | None = None,
        column: int | None = None,
        hint: str = "",
    ) -> None:
        description = ERRORS.get(number, Description("the line is refused"))
        super().__init__(detail, line=line, column=column, hint=hint or description.hint)
        self.args = (number, detail)
        self.number = number
        self.meaning = description.meaning

    @property
    def headline(self) -> str:
        """The machine's own words."""
        place = "" if self.line is None else f" IN LINE {self.line}"
        return f"ERROR {self.number}{place}"

    def __str__(self) -> str:
        return ": ".join(filter(None, (self.headline, self.meaning, self.detail)))


class ProgramError(HpBasicError):
    """A fault in a program or its data that the machine has no number for (exit status 1)."""


class UsageError(HpBasicError):
    """A wrong call, or a file that cannot be read or written (exit status 2)."""
