"""Whole programs on data files, as spreadsheets and other programs save them."""

import csv
import io

import pytest

import hpbasic
from tests.support import PROGRAMS

PAIRS = "10 INPUT N\n20 FOR I=1 TO N\n30 INPUT X,Y\n40 PRINT X;Y\n50 NEXT I\n60 END\n"
SINGLES = PAIRS.replace("X,Y", "X").replace("X;Y", "X")
SAMPLES = [
    ("program1.bas", "data.txt"),
    ("program2.bas", "data2.txt"),
    ("regression/ols.bas", "regression/examples/ols-maindonald1.txt"),
    ("regression/givens.bas", "regression/examples/givens-maindonald2.txt"),
    ("regression/weighted.bas", "regression/examples/weighted-line.txt"),
]


@pytest.mark.parametrize(
    ("table", "columns", "printed"),
    [
        ("n,x,y\nNaCl,1,2\nKCl,3,4\nTotal,4,6\n", "x,y", "1 2 3 4"),
        (
            "Jahr;Anzahl\n2001;987\n2002;1.234\n2003;1.212.500\n",
            "",
            "2001 987 2002 1234 2003 1212500",
        ),
        ("x;y\n1.5;1,234\n2.5;1,212,000\n", "", "1.5 1234 2.5 1212000"),
        ("x,y,note\n1,2,ok; redo\n3,4,fine\n", "x,y", "1 2 3 4"),
        ('"x","y","g"\n"1",1.5,2,"A"\n"2",3,4,"B"\n', "x,y", "1.5 2 3 4"),
        ("|n|x|y|z|\n|-|-|-|-|\n|a|1|2|9|\n||3|4|5|\n", "x,y", "1 2 3 4"),
        ('n,x,y\nNaCl,1,2\n",3,4\n",5,6\n', "x,y", "1 2 3 4 5 6"),
    ],
    ids=["total", "German", "American", "note", "R", "Markdown", "ditto"],
)
def test_tables_that_are_easy_to_misread(command, table, columns, printed):
    options = ["--reply", "{rows}", *(["--columns", columns] if columns else [])]
    done = command("run", "p.bas", *options, program=PAIRS, stdin=table)
    assert (done.status, done.out.split()) == (0, printed.split())


@pytest.mark.parametrize(
    ("table", "column", "problem"),
    [
        ("x,y\n1,<0.5\n2,60\n", "y", "row 2: '<0.5' is not a number"),
        ("Wert\n1,5\n2,25\n", "1", "row 2: '1,5' is ambiguous"),
    ],
)
def test_tables_that_cannot_be_read_safely(command, table, column, problem):
    options = ["--reply", "{rows}", "--columns", column]
    done = command("run", "p.bas", *options, program=SINGLES, stdin=table)
    assert (done.status, done.out) == (1, "")
    assert problem in done.err


def sheet_of(text):
    """The cells of a sample as a spreadsheet holds them: a title, then rows of one width."""
    title, *rows = text.splitlines()
    cells = [[title], *(row.split(",") for row in rows)]
    return [row + [""] * (max(map(len, cells)) - len(row)) for row in cells]


def saved_as_text(rows, separator, point, quoting, encoding):
    text = io.StringIO()
    rows = [rows[0], *([cell.replace(".", point) for cell in row] for row in rows[1:])]
    csv.writer(text, delimiter=separator, quoting=quoting).writerows(rows)
    return text.getvalue().encode(encoding)


def saved_as_workbook(rows):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(rows[0][:1])
    for row in rows[1:]:
        book.active.append([float(cell) for cell in row if cell])
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.untraced
@pytest.mark.parametrize(("program", "sample"), SAMPLES)
def test_the_samples_as_spreadsheets_save_them(program, sample):
    text = (PROGRAMS / sample).read_text(encoding="utf-8")
    typed = hpbasic.run(PROGRAMS / program, text, strict=True)
    rows = sheet_of(text)
    for saved in (
        saved_as_text(rows, ",", ".", csv.QUOTE_MINIMAL, "utf-8-sig"),
        saved_as_text(rows, ";", ",", csv.QUOTE_MINIMAL, "cp1252"),
        saved_as_text(rows, "\t", ",", csv.QUOTE_MINIMAL, "utf-16"),
        saved_as_text(rows, ",", ",", csv.QUOTE_MINIMAL, "utf-8"),
        saved_as_text(rows, ";", ".", csv.QUOTE_ALL, "utf-8"),
        saved_as_workbook(rows),
    ):
        result = hpbasic.run(PROGRAMS / program, saved)
        assert (result.error, result.printer) == (None, typed.printer), saved[:200]
