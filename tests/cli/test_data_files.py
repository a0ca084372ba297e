"""Whole programs on data files, as spreadsheets and other programs save them."""

import csv
import io

import pytest

import hpbasic
from tests.support import PROGRAMS, SHARED, needs_shared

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


SUMS = "10 S=0\n20 INPUT X,Y\n30 IF X=0 THEN 60\n40 S=S+X*Y\n50 GOTO 20\n60 PRINT S\n70 END\n"


@pytest.mark.parametrize("terminals", [[], ["stdin"]])
def test_an_end_marker_follows_the_data(command, terminals):
    options = {"program": SUMS, "stdin": "1,2\n3,4\n", "terminals": terminals}
    assert command("run", "p.bas", "--last-reply", "0,0", **options)[:2] == (0, b" 14\n")


def test_the_hint_for_a_missing_end_marker(command):
    assert "--last-reply" in command("run", "p.bas", program=SUMS, stdin="1,2\n").err


def test_data_from_a_named_file(command, tmp_path):
    (tmp_path / "d.csv").write_text("1,2\n3,x\n")
    done = command("run", "p.bas", "--input", "d.csv", program=SUMS, terminals=["stdin"])
    assert "cannot read d.csv, row 2" in done.err
    assert command("run", "p.bas", "--input", "none.csv").status == 2


def test_export(command, tmp_path):
    program = "10 DIM B[2,2]\n20 MAT B=IDN\n30 MAT B=(1/3)*B\n40 S=5\n50 END\n"
    exports = ["--export", "Q=q.csv", "--export", "b=b.csv", "--export", "S=s=5.csv"]
    done = command("run", "p.bas", *exports, program=program)
    assert (done.status, "Q has no value" in done.err) == (2, True)
    assert (tmp_path / "b.csv").read_text() == "0.333333333333,0\n0,0.333333333333\n"
    assert (tmp_path / "s=5.csv").read_text() == "5\n"


def test_a_failed_run_exports_nothing(command, tmp_path):
    done = command("run", "p.bas", "--export", "S=s.csv", program=SUMS)
    assert (done.status, (tmp_path / "s.csv").exists()) == (1, False)
    assert "s.csv was not written" in done.err


@pytest.mark.parametrize(
    ("options", "problem"),
    [
        (["S"], "such as B=b.csv"),
        (["SUM=s.csv"], "not the name of a variable"),
        (["S=./p.bas"], "being read"),
        (["S=s.csv", "--export", "X=s.csv"], "twice"),
        (["S=a.tape", "--tape", "5=a.tape"], "being read"),
        (["S=none/s.csv"], "no folder"),
    ],
)
def test_a_wrong_export_is_refused_before_the_run(command, options, problem):
    done = command("run", "p.bas", "--export", *options, program=SUMS, stdin="0,0\n")
    assert (done.status, done.out) == (2, "")
    assert problem in done.err


@needs_shared
def test_program_2_takes_a_long_table_as_it_stands(command):
    table = (SHARED / "data" / "conductivity" / "nacl_grid_computed.csv").read_text()
    program = SHARED / "listings" / "program2.bas"
    by_hand = ["BRINE"]
    for number, row in enumerate(table.splitlines()[1:]):
        concentration, pair = row.split(",", 1)
        by_hand += [pair] if number % 16 else [concentration, pair]
    typed = command("run", program, "--strict", stdin="\n".join(by_hand))
    done = command("run", program, "--reply", "BRINE", "--group", "molarity_mol_L", stdin=table)
    assert (done.status, done.out) == (0, typed.out)
    assert "--group 1" in command("run", program, "--reply", "BRINE", stdin=table).err
