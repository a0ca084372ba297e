"""The numbers that stand for statements, marks and functions in a stored line.

A line is its number, a header (statement code, text flag, length) and tokens of a word each:

    bit 15: flag    bits 14-10: operator    bits 9-5: name    bits 4-0: kind

The first token's operator field holds the number of the ROM that owns the statement code.
"""

from __future__ import annotations

from hpbasic.syntax.tree.expressions import ASSIGN, PREFIXES, SUBSCRIPT_COMMA

FLAG = SECURED = 0x8000
TEXT_FLAG = 0x200
MAX_WORDS = 255

STRINGS, MATRIX, PLOTTER, CORE, CASSETTE, DISC = 2, 3, 4, 5, 6, 8
ADVANCED_1, EXTENDED_IO, ADVANCED_2 = 9, 11, 15

# Operator fields that are no mark.
NOTHING, QUOTED, KEYWORD = 0, 1, 31
# Kinds with the flag clear. 1 and 2 are arrays with that many subscripts.
SIMPLE, WHOLE_ARRAY, FIRST_DIGIT, STRING, FUNCTION = 0, 3, 16, 30, 31
PRECISIONS = {"": 0, "S": 4, "I": 8}  # added to the kind in DIM and COM
# Kinds with the flag set. FUNCTION is then a built-in one.
PLAIN, SCIENTIFIC, INTEGER, LINE_NUMBER = 1, 2, 3, 4
NEGATIVE = 16  # added to a number's count of digits


def _numbered(first: int, names: str) -> dict[int, str]:
    return dict(enumerate(names.split(","), first))


# An assignment without LET has the empty name.
STATEMENTS = {
    CORE: _numbered(
        1,
        ",DIM,COM,DEF,REM,GOTO,IF,FOR,NEXT,GOSUB,RETURN,END,STOP,WAIT,DATA,READ,PRINT,RESTORE,"
        "INPUT,DISP,FORMAT,LET,RAD,DEG,GRAD,WRITE,FIXED,FLOAT,STANDARD",
    ),
    STRINGS: _numbered(1, ",PRINT,WRITE,IF,DISP,DATA,INPUT,READ,LET"),
    MATRIX: _numbered(2, "MAT,REDIM,MAT PRINT,MAT READ"),
    PLOTTER: _numbered(2, "IPLOT,LABEL,PEN,OFFSET,PLOT,XAXIS,YAXIS,SCALE,CPLOT,LETTER"),
    CASSETTE: _numbered(2, "MERGE,LOAD,MARK,REWIND,TLIST,FIND,STORE,LINK"),
    ADVANCED_1: _numbered(2, "BEEP,SCROLLL,SCROLLR,TRANSFER,LOWCASE,HIGHCASE,DFC,DUP"),
    EXTENDED_IO: _numbered(2, "CMD,ENTER,OUTPUT"),
    ADVANCED_2: _numbered(2, "SORT,TRANSFER,SEARCH,MAW,RELOCATE,STRING,SFLAG,CFLAG,SERROR,BEEP"),
    DISC: _numbered(
        2, "FILES,PRINT,MAT PRINT #,MAT READ #,ASSIGN,READ,IF,SAVE,GET,CHAIN,D,OPEN,KILL,UNIT"
    ),
}

OPERATORS = {
    NOTHING: "",
    **dict(enumerate((",", ";", ")", "]", SUBSCRIPT_COMMA, ASSIGN), 2)),
    **dict(enumerate("+-*/^><#=", 9)),
    **dict(enumerate((PREFIXES["-"], PREFIXES["+"], "[", "(", " OR ", " AND ", " NOT "), 18)),
    25: " >= ",
    26: " <= ",
    29: " STEP ",
    30: " TO ",
}

# By the ROM of the statement that they stand in.
KEYWORDS = {
    CORE: {3: "F", 4: "E", 6: "B", 7: "X", 8: "/", 9: ".", 16: " THEN ", 17: " OF "},
    STRINGS: {**_numbered(2, "<=,>=,#,=,<,>"), 16: " THEN "},
    MATRIX: _numbered(1, "TRN,INV,ZER,CON,IDN"),
    CASSETTE: {16: " KEY ", 17: " DATA ", 20: " BIN "},
    DISC: {1: "#", 2: "END", 16: " THEN ", 17: " KEY "},
    EXTENDED_IO: _numbered(10, "FOR,TO,STEP"),
}

FUNCTIONS = {
    CORE: {
        **_numbered(2, "EXP,LOG,ABS,SQR,INT,SGN,SIN,COS,TAN,ATN,LGT,RND"),
        **_numbered(24, "RES,PI"),
        27: "TAB",
    },
    STRINGS: _numbered(24, "LEN,POS,VAL"),
    MATRIX: {29: "DET"},
    DISC: {2: "TYP"},
    ADVANCED_1: {2: "OCT", 24: "FC"},
    EXTENDED_IO: _numbered(22, "RBYTE,STAT,INOR,ROT,SPA,LIN,WBYTE,BIAND"),
    ADVANCED_2: {2: "FLAG"},
}
