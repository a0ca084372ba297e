"""Advice for refused lines: mostly the 9830's way to write a habit from another BASIC."""

from __future__ import annotations

import re
from difflib import get_close_matches
from functools import cache, lru_cache

from hpbasic.syntax.parsing.lexer import FOLD
from hpbasic.syntax.statements.catalog import FUNCTIONS, keywords

DISC_HINT = "this needs the disc: add --disc IMAGE, which makes the image if it is missing"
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
    (r"^MAT[A-Z]=.*?([A-Z])['’]", r"write TRN(\1) for the transpose, on a line of its own"),
    (r"(^IF|[=(])[!~]([A-Z]\d?(?![\w(])|[A-Z]\d?THEN)", "write NOT, or - for a minus sign"),
    (r"\d°($|[-+*/),;])", "leave the ° out, and put DEG in an earlier line to work in degrees"),
    (r"(?<![A-Z])[A-Z]\([^()]*\)\(", "two subscripts share one pair of brackets: A[I,J]"),
    (r"[A-Z]_[A-Z\d]", _NAMES),
    (r":=", "a plain = assigns"),
    (r"[:\\]", "a line holds one statement: give each a number of its own"),
    (r"\*\*", "write ^ for a power"),
    (r"(?<![A-Z])([\d.]+)D([-+]?\d+)(?![\w(])", r"an exponent is written with E: \1E\2"),
    (r"^(LET)?([A-Z]\d?)([-+*/])=", r"write it out: \2=\2\3..."),
    (r"^([A-Z]\d?)([-+])\2$", r"write \1=\1\g<2>1"),
    (r"^(LET)?[A-Z]\d?=[^(]*\d,\d{3}(?!\d)", "a number has no commas between its thousands"),
    (r"//", "there is no //: write INT(A/B) to divide, and REM for a remark"),
    (r"^(PRINT|DISP).*,,", "each comma needs an item before it: TAB moves to a column"),
    (r"&&|\|\|", "write AND and OR"),
    (r"[=(]\|([^|=]+)\|", r"write ABS(\1)"),
    (r"\.(EQ|NE|LT|LE|GT|GE)\.", "write =, #, <, <=, > or >= to compare"),
    (r"(?<![\w.])0(X[\dA-F]+|B[01]+)$|&H", "write the number in decimal"),
    (r"^FOR.*DO$", "a loop needs no DO: it runs down to its NEXT"),
    (r"^(PRINT|DISP).*[$\"][+&](\"|[A-Z]\$)", "put ; between the texts to print"),
    (r"!=|><|^IF.*[~/]=", "write # or <> for not equal"),
    (r"=<", "write <="),
    (r"=>", "write >="),
    (r"==", "a single = compares"),
    (r"'.*'", 'a text stands between double quotes: "like this"'),
    (r"[!']", "a remark needs a REM line of its own"),
    (r"^\?", "write PRINT"),
    (r"(?<![\w.])([\d.]+)%($|[-+*/),;])", r"there is no % for a percentage: write \1/100"),
    (r"^[^%]*[\w)]%[\w(][^%]*$", "there is no % for a remainder: write A-B*INT(A/B)"),
    (r"[A-Z]\d?%", "there is no % suffix: DIM AI makes A an integer"),
    (r"^(PRINTUSING|IMAGE)", "write WRITE (15,100)X, with a FORMAT in line 100"),
    (r"^(MAT)?INPUT#", "there is no INPUT #: READ # reads a file of the disc"),
    (
        r"^((MAT)?(PRINT|READ)|IFEND)#|^(FILES|ASSIGN|OPEN|KILL|CHAIN|GET|SAVE|UNIT)(?![A-Z]*=)"
        r"|^D(AVTP|BYTE|COPY|EXP|FDUMP|FLOAD|GET|REN)|^CAT$|TYP[\d(]",
        DISC_HINT,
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


# A speck or a misread character fits these habits too. Each counts as foreign only if the line,
# with its blanks, also fits the second pattern.
_NEVER = "(?!)"
_ONLY_WITH = {
    r"[“”„‘’]": r"‘[^‘’]+’",
    r"^[!']": r"^[!'] *[^ ]",
    r"[:\\]": r"\\|: *([A-Z]{3}|IF|[A-Z][^ ]*=)",
    r"'.*'": r"(?<!')'[^']+'(?!')",
    r"[!']": r"( !| ?') *[A-Z]{2,} [A-Z]{2}| [!'] *[A-Z]{3}|[\d)]!$",
    r"^(DIM|COM).*\([^)]*[A-Z]": _NEVER,
    r"^(DIM|COM).*\([^()]*,[^()]*,": r"\([^()]*,[^()]*,[^()]*\)",
    r"^DEFFN[A-Z](?!\([A-Z]\d?\))": r"^[^=]*,|FN *[A-Z] *([A-Z]|=|\(\))",
    r"^(LET)?[A-Z]\$.*[$\")][+&]": r"=.*[+&]",
    r"^DATA(.*,)?[A-Z]": r"(DATA|,) *[A-Z]{2}",
    r"^MAT[A-Z]=([\d.]+)\*([A-Z])$": _NEVER,
    r"^IF.*THEN[A-Z?]": r"THEN *([A-Z]{3}|\?|[A-Z][^ ]* *=)",
}
# As in C or Pascal. Only a list of things to print may end like this.
_SEMICOLON_AT_END = (
    r"^([A-Z][\d$]?(\(.*\))? *=|LET|IF|FOR |NEXT|GO|END|RET|INPUT|READ|DIM).*(?<! );$"
)


def hint_for(text: str, column: int) -> str:
    """Advice for a line that was refused at `column`; empty if nothing is known."""
    upper = text.translate(FOLD)
    statement = _statement(upper)
    squeezed = "".join(statement.split())
    for pattern, advice in _patterns():
        if match := pattern.search(squeezed):
            return match.expand(advice) if "\\" in advice else advice
    if column == len(upper.rstrip()) - 1 and re.search(_SEMICOLON_AT_END, statement):
        return "a statement needs no ; at its end"
    return _about_a_product(upper, column) or _about_a_word(upper, column)


def is_foreign(text: str) -> bool:
    """Whether a refused line is written as another language or another BASIC would have it."""
    statement = _statement(text.translate(FOLD))
    squeezed = "".join(statement.split())
    return bool(re.search(_SEMICOLON_AT_END, statement)) or any(
        pattern.search(squeezed) and re.search(_ONLY_WITH.get(pattern.pattern, ""), statement)
        for pattern, _ in _patterns()
    )


@cache
def _patterns() -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern), advice) for pattern, advice in _HABITS]


def _statement(upper: str) -> str:
    """What follows the line number, with each text emptied, even one that is not closed."""
    return re.sub(r'"[^"]*"?', '""', upper).lstrip("0123456789 \t").rstrip()


def _about_a_product(upper: str, column: int) -> str:
    """For two factors with no sign between them, as in 2A or (A+B)(A-B)."""
    left = re.search(
        r"(?<![A-Z\d.])(?:[\d.]+|\))(?= *$)|\)(?= *$)", upper[max(column - 20, 0) : column]
    )
    right = re.match(r"[A-Z][A-Z\d]*|\(", upper[column:])
    if not (left and right and upper[:column].strip("0123456789 \t")):
        return ""
    if right[0] not in FUNCTIONS and not re.fullmatch(r"[A-Z]\d?|\(", right[0]):
        return ""
    return f"a product needs its *: write {left[0]}*{right[0]}"


def _about_a_word(upper: str, column: int) -> str:
    """Blanks mean nothing to the machine, but they show what the writer took for one word."""
    words = (
        word
        for word in re.finditer(r"[A-Z][A-Z\d_]+", upper)
        if word.start() <= column <= word.end()
    )
    word = next(words, None)
    if word is None or word[0] in keywords() or re.fullmatch(r"[A-Z]\d", word[0]):
        return ""
    before, after = upper[: word.start()].lstrip("0123456789 \t").rstrip(), upper[word.end() :]
    is_assigned = re.match(r"\$?\s*(\(.*\))?\s*=", after) and before in ("", "LET", "FOR")
    if not before and not is_assigned:
        return _misspelt(word[0])
    if len(word[0]) < 3 or is_assigned or re.match("DIM|COM|INPUT|READ", before):
        return _NAMES
    if re.match(r"\$?\s*\(", after):
        return f"this machine has no function {word[0]}"
    follows_operand = re.search(r"(?<![A-Z])[A-Z]$|[\d)]$", before)
    if follows_operand and re.match(r" +[\w(.]", after):
        if close := get_close_matches(word[0], ("THEN", "STEP", "AND"), 1, 0.7):
            return f"did you mean {close[0]}?"
        return f"this machine has no operator {word[0]}"
    return _NAMES


@lru_cache(maxsize=256)
def _misspelt(word: str) -> str:
    close = get_close_matches(word, sorted(keywords()), 1, 0.7)
    return f"did you mean {close[0]}?" if close else ""
