"""Advice for refused lines: mostly the 9830's way to write a habit from another BASIC."""

from __future__ import annotations

import re
from difflib import get_close_matches
from functools import lru_cache

from hpbasic.syntax.parsing.lexer import FOLD
from hpbasic.syntax.statements.catalog import keywords

_ONE_OPERATION = "MAT does one operation to a line: keep each step in an array of its own"
_NAMES = "a variable's name is one letter and perhaps one digit, such as A or A1"

# Each is a pattern, for the statement without blanks and with its quotes emptied, and the advice.
# The first that fits is given.
_HABITS = (
    (r"^ON(.+?)(GOTO|GOSUB)([\d,]+)", r"write \2 \1 OF \3"),
    (r"^ON(ERROR|.*GO)", "there is no ON: write GOTO X OF 10,20, or SERROR E,100 to trap errors"),
    (r"[“”„‘’]", 'a text stands between plain quotes: "like this"'),
    (r"^(INPUT|READ)\"\"", 'INPUT takes no prompt: put DISP "text"; in the line before'),
    (r"^MATINPUT", "there is no MAT INPUT: use INPUT A[I,J] in FOR loops, or MAT READ"),
    (r"^MAT(DISP|WRITE)", "only MAT PRINT puts out a whole matrix"),
    (r"^IF.*ELSE|^ELSE|^ENDIF", "there is no ELSE or END IF: the next line runs if the test fails"),
    (
        r"^IF.*THEN[A-Z?]",
        "only a line number may follow THEN: reverse the test and jump past the statement",
    ),
    (r"^IF(?!.*THEN).*GOTO(\d+)", r"write THEN \1 in place of GOTO \1"),
    (r"^[!']", "a remark starts with REM"),
    (r"[:\\]", "a line holds one statement: give each a number of its own"),
    (r"\*\*", "write ^ for a power"),
    (r"!=|><", "write # or <> for not equal"),
    (r"=<", "write <="),
    (r"=>", "write >="),
    (r"==", "a single = compares"),
    (r"'.*'", 'a text stands between double quotes: "like this"'),
    (r"[!']", "a remark needs a REM line of its own"),
    (r"^\?", "write PRINT"),
    (r"[A-Z]\d?%", "there is no % suffix: DIM AI makes A an integer"),
    (r"^(PRINTUSING|IMAGE)", "write WRITE (15,100)X, with a FORMAT in line 100"),
    (
        r"^(MAT)?(PRINT|READ|INPUT)#|^(FILES|ASSIGN|OPEN|KILL|CHAIN|GET|SAVE|UNIT)",
        "the disc ROM is not emulated; the cassette has STORE DATA and LOAD DATA",
    ),
    (r"^RANDOM", "there is no RANDOMIZE: X=RND(-0.123) starts the sequence from a seed"),
    (r"^OPTIONBASE", "subscripts always start at 1"),
    (r"^(WHILE|WEND|DO$|LOOP|REPEAT|UNTIL)", "the only loop is FOR: build others from IF and GOTO"),
    (r"^FNEND", "a function has no marked end: leave it with RETURN and a value"),
    (
        r"^(RUN|LIST|DEL|REN|CONT|SCRATCH|AUTO|FETCH|TRACE|NORMAL)[\d,]*$",
        "a command is typed without a line number, and cannot be part of a program",
    ),
    (r"(LEFT|RIGHT|MID|SEG)\$", "write A$[first,last] for part of a string"),
    (r"(STR|CHR)\$", "write OUTPUT (A$,*)X; to turn a number into text; FORMAT B gives one byte"),
    (r"^(LET)?[A-Z]\$.*[$\")][+&]", "to join strings, write A$[LEN(A$)+1]=B$"),
    (
        r"^IF.*[$\"].*(AND|OR)|^IF.*(AND|OR|\()[A-Z]\$[=#<>]",
        "a comparison of strings stands alone between IF and THEN",
    ),
    (r"(LEN|VAL|POS)\(\"", "put the text in a string variable first"),
    (r"[A-Z]\d\$", "a string's name is one letter and $"),
    (r"^NEXT$", "name the loop's variable: NEXT I"),
    (r"^NEXT[A-Z]\d?,", "each loop needs a NEXT line of its own"),
    (
        r"^DEFFN[A-Z](?!\([A-Z]\d?\))",
        "a function is FN, one letter and exactly one parameter: DEF FNA(X)",
    ),
    (r"^(DIM|COM).*[(,]0+[,)]", "subscripts start at 1, and so do bounds"),
    (r"^(DIM|COM).*\([^)]*[A-Z]", "a bound is a number: declare the largest size, then use REDIM"),
    (r"^(DIM|COM).*\([^()]*,[^()]*,", "an array has one or two subscripts"),
    (r"^DATA(.*,)?[A-Z]", 'a text in DATA needs quotes: DATA "A"'),
    (r"^MAT[A-Z]=([\d.]+)\*([A-Z])$", r"put the factor in brackets: (\1)*\2"),
    (r"^MAT[A-Z]=.*([-+*].*[-+*]|[-+*](TRN|INV)|INV\([A-Z]\).)", _ONE_OPERATION),
    (r"\^([-+][\w.]+)", r"put a signed exponent in brackets: ^(\1)"),
    (r"TAND(?![\w(])|TAND$", "TAND reads as T AND: write TAN(D)"),
    (
        r"(ABS|ATN|COS|EXP|INT|LGT|LOG|RND|SGN|SIN|SQR|TAN)([-+][\w.]+)",
        r"put a signed argument in brackets: \1(\2)",
    ),
    (r"RND($|\(\)|[*/),;])", "RND needs an argument: write RND(0)"),
    (r"(?<![A-Z])LN\(", "the natural logarithm is LOG, and that to base 10 is LGT"),
    (r"(?<![A-Z])(ATAN|ARCTAN)", "the arc tangent is ATN"),
    (r"[\w)]MOD[\w(]", "there is no MOD: write A-B*INT(A/B)"),
)


def hint_for(text: str, column: int) -> str:
    """For a line that was refused at `column`; empty if nothing is known."""
    upper = text.translate(FOLD)
    statement = re.sub(r'"[^"]*"', '""', upper).lstrip("0123456789 \t")
    squeezed = "".join(statement.split())
    for pattern, advice in _HABITS:
        if match := re.search(pattern, squeezed):
            return match.expand(advice) if "\\" in advice else advice
    return _about_a_word(upper, column)


def _about_a_word(upper: str, column: int) -> str:
    """Blanks mean nothing to the machine, but they show what the writer took for one word."""
    words = (
        word
        for word in re.finditer(r"[A-Z][A-Z\d_]+", upper)
        if word.start() <= column <= word.end()
    )
    word = next(words, None)
    if word is None or word[0] in keywords() or re.fullmatch(r"[A-Z]\d", word[0]):
        implied = re.match(r"[\d)]\s*[A-Z(]", upper[: column + 1].rstrip()[-2:]) and word is None
        return "a product needs its *" if implied and "=" in upper[:column] else ""
    starts_the_line = not upper[: word.start()].strip("0123456789 \t")
    if starts_the_line and not re.match(r"\$?\s*(\(.*\))?\s*=", upper[word.end() :]):
        return _misspelt(word[0])
    return _NAMES


@lru_cache(maxsize=256)
def _misspelt(word: str) -> str:
    close = get_close_matches(word, sorted(keywords()), 1, 0.7)
    return f"did you mean {close[0]}?" if close else ""
