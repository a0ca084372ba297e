"""One declaration for each built-in function, and for each control of an output list."""

from __future__ import annotations

from typing import NamedTuple


class Function(NamedTuple):
    """The grammar of a built-in function, and its entry in HELP."""

    name: str
    arguments: str  # the rule for what follows the name
    form: str
    help: str


ONE_OPERAND = "operand"
CONTROL = "expression"  # such a function stands only as an item of an output list
_PAIR = "'(' expression ',' expression ')'"
_STRING = "'(' string!71 ')'"

FUNCTIONS = {
    function.name: function
    for function in (
        Function("ABS", ONE_OPERAND, "ABS x", "the size of x, without its sign"),
        Function("ATN", ONE_OPERAND, "ATN x", "the arc tangent, in the current angle unit"),
        Function("COS", ONE_OPERAND, "COS x", "the cosine of an angle in the current unit"),
        Function("EXP", ONE_OPERAND, "EXP x", "e to the power x"),
        Function("INT", ONE_OPERAND, "INT x", "the greatest whole number not above x"),
        Function("LGT", ONE_OPERAND, "LGT x", "the logarithm to base 10"),
        Function("LOG", ONE_OPERAND, "LOG x", "the natural logarithm"),
        Function("RND", ONE_OPERAND, "RND x", "the next random number; a negative x reseeds"),
        Function("SGN", ONE_OPERAND, "SGN x", "the sign of x: -1, 0 or 1"),
        Function("SIN", ONE_OPERAND, "SIN x", "the sine of an angle in the current unit"),
        Function("SQR", ONE_OPERAND, "SQR x", "the square root"),
        Function("TAN", ONE_OPERAND, "TAN x", "the tangent of an angle in the current unit"),
        Function("PI", "", "PI", "3.14159265360"),
        Function("RES", "", "RES", "the last number printed, displayed or calculated"),
        Function("TAB", CONTROL, "TAB n", "in an output list, moves on to column n"),
        Function("LEN", _STRING, "LEN(A$)", "the length of a string"),
        Function(
            "POS",
            "'(' string!71 ',' string_value ')'",
            "POS(A$,text)",
            "where the text first occurs in A$, or 0",
        ),
        Function("VAL", _STRING, "VAL(A$)", "the number at the start of a string"),
        Function("DET", "'(' array ')'", "DET(A)", "the determinant of a square matrix"),
        Function("BIAND", _PAIR, "BIAND(a,b)", "the bitwise and of two 16-bit words"),
        Function("INOR", _PAIR, "INOR(a,b)", "the bitwise or of two 16-bit words"),
        Function("ROT", _PAIR, "ROT(a,n)", "a 16-bit word rotated right by n places"),
        Function("RBYTE", ONE_OPERAND, "RBYTE s", "one byte read from the device s"),
        Function("STAT", ONE_OPERAND, "STAT s", "the four status bits of the device s"),
        Function("SPA", CONTROL, "SPA n", "in an output list, writes n blanks"),
        Function("LIN", CONTROL, "LIN n", "in an output list, feeds n lines"),
        Function("WBYTE", CONTROL, "WBYTE n", "in an output list, sends the byte n"),
        Function("OCT", ONE_OPERAND, "OCT x", "the digits of x read as an octal number"),
        Function("FLAG", ONE_OPERAND, "FLAG n", "1 if flag n is set, otherwise 0"),
    )
}
CONTROLS = tuple(name for name, function in FUNCTIONS.items() if function.arguments == CONTROL)
