"""HELP, VARS, ARITHMETIC and EXPLAIN."""

import pytest

from hpbasic.errors import ERRORS
from hpbasic.session.words.help import help_on, topic_names
from hpbasic.syntax.statements.catalog import FUNCTIONS, STATEMENTS, keywords
from tests.support import paper

CANCELLING = ("10 INPUT A", "20 X=1/A", "30 PRINT (X+1E+09)-1E+09", "40 END")


def test_the_overview_fits_a_screen(piped):
    rows = paper(piped("HELP").out)
    assert 10 < len(rows) <= 21 and piped("?").out == piped("help").out


def test_every_topic_fits_eighty_columns():
    for name in ("", *topic_names(), *keywords(), "^", "<="):
        rows = help_on(name)
        assert rows and max(map(len, rows)) < 80, name


def test_help_has_every_declaration():
    for name, declared in (*((kind.keyword, kind) for kind in STATEMENTS), *FUNCTIONS.items()):
        text = " ".join(" ".join(help_on(name)).split())
        assert declared.form in text and declared.help in text
    for number, error in ERRORS.items():
        assert error.meaning in help_on(str(number))[0]


@pytest.mark.parametrize(
    ("subject", "expected"),
    [
        ("key", "function keys"),
        ("load key", "SAVE KEY"),
        ("mat", "MAT PRINT"),
        ("inv", "MAT A=INV(B)"),
        ("renumber", "REN [start"),
        ("logarithm", "LGT x"),
        ("69", "shapes of the matrices"),
        ("error 103", "CONT goes on"),
        ("arithmetic", "binary:N (5 to 4096 bits)"),
        ("for", "only in a program"),
    ],
)
def test_help_finds(piped, subject, expected):
    assert expected in " ".join(piped(f"help {subject}").out.split())


def test_help_refuses(piped):
    assert "did you mean PRINT" in piped("HELP PRNT").err
    assert "HELP alone" in piped("HELP (((").err
    assert "there is no error 200" in piped("HELP 200").err


def test_vars(piped):
    program = (
        "10 DIM A[2,2],B[40],T$[9]",
        '20 T$="HI"',
        "30 X=2/3",
        "40 MAT B=ZER",
        "50 A[1,2]=-5",
    )
    assert paper(piped(*program, "60 END", "RUN", "VARS", "VARS a, t$").out) == [
        "X = 0.666666666666",
        'T$ = "HI"',
        "A[2,2] = ?, -5, ?, ?",
        "B[40] =" + " 0," * 22 + " ...",
        'T$ = "HI"',
        "A[2,2] =",
        "   1:   ?  -5",
        "   2:   ?   ?",
    ]
    assert "no variable has a value" in piped("VARS").err


def test_vars_inside_a_function(piped):
    done = piped("10 DEF FNA(X)", "20 STOP", "30 RETURN X", "FNA3", "VARS", "X=4", "CONT")
    assert paper(done.out) == ["X = 3  (the function's parameter)", " 4", " 4"]


def test_arithmetic_keeps_program_format_and_variables(piped):
    program = ("10 FLOAT 11", "20 A=2/3", "30 STOP", "40 END", "RUN")
    done = piped(*program, "ARITHMETIC Decimal:4", "A", "ARITHMETIC", "RUN", "A/7")
    assert paper(done.out) == [" 6.66700000000E-01", "decimal:4", " 9.52400000000E-02"]
    assert "the halted run is over" in done.err
    assert "there is no arithmetic 'octal'" in piped("ARITHMETIC octal").err


def test_explain_uses_the_last_runs_replies(typed, folder):
    done = typed(*CANCELLING, "RUN", "7", "RUN", "FIXED 2", "CONT", "1E", "3", 'EXPLAIN "p.html"')
    assert "0.333333333" in done.out and "line 30" in done.out
    assert done.err.count("ERROR 11") == 1
    assert "<html" in (folder / "p.html").read_text(encoding="utf-8")


def test_explain_asks_if_there_was_no_run_and_leaves_the_variables(piped):
    done = piped(*CANCELLING, "A=9", "EXPLAIN", "1E", "3", "A")
    assert "0.333333333" in done.out and done.out.endswith("\n 9\n") and "ERROR 11" in done.err
    assert "no program" in piped("EXPLAIN").err
    assert "the input has ended" in piped(*CANCELLING, "EXPLAIN").out
