"""Data from Python objects, open files and workbooks."""

import csv
import datetime
import io
import sys
import zipfile
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest

import hpbasic
from hpbasic.errors import ProgramError, UsageError
from hpbasic.intake.data import workbooks
from hpbasic.intake.data.inputs import input_text
from hpbasic.intake.data.table import read_table
from hpbasic.intake.text.encoding import MAX_BYTES
from tests.intake.data.asking import answer

PAIRS = [(1, 234), (1.234, -5)]
VALUES = [1, 234, 1.234, -5]


def pairs_from(data, **options):
    return answer(input_text(data), "X,Y X,Y", **options)[0]


def workbook(*rows):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in rows:
        book.active.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize(
    "make",
    [
        list,
        iter,
        numpy.array,
        numpy.matrix,
        numpy.ma.array,
        lambda rows: numpy.array(rows, dtype="float32"),
        lambda rows: [[Fraction(str(value)) for value in row] for row in rows],
        lambda rows: [[Decimal(str(value)) for value in row] for row in rows],
        lambda rows: [f"{x},{y}\n" for x, y in rows],
        lambda rows: [b"1,234", b"1.234,-5"],
        lambda rows: b"1,234\n1.234,-5",
        lambda rows: io.BytesIO("1,234\n1.234,-5".encode("utf-16")),
        lambda rows: io.StringIO("1,234\n1.234,-5"),
        lambda rows: numpy.array(VALUES),
        lambda rows: {0: [1, 1.234], 1: [234, -5]},
    ],
)
def test_rows_without_names(make):
    assert pairs_from(make(PAIRS)) == VALUES


@pytest.mark.parametrize(
    "make",
    [
        lambda: numpy.array([(234, b"a,b", 1), (-5, b"c", 1.234)], "i4,S3,f4").view(
            [("y", "i4"), ("n", "S3"), ("x", "f4")]
        ),
        lambda: {"y": (234, -5), "n": ["1,5", "2,5"], "x": numpy.array([1, 1.234])},
        lambda: [{"y": 234, "x": 1}, {"x": 1.234, "y": -5}],
        lambda: csv.DictReader(["y,x", "234,1", "-5,1.234"]),
        lambda: pytest.importorskip("pandas").DataFrame(
            {"y": [234, -5], "n": ['a "b"\nc', None], "x": numpy.float32([1, 1.234])}, index=[7, 9]
        ),
    ],
)
def test_columns_keep_their_names(make):
    assert pairs_from(make(), columns=["x", "y"]) == VALUES
    assert read_table(make()).columns[0].name == "y"


def test_pandas_without_names_and_with_long_integers():
    pandas = pytest.importorskip("pandas")
    assert pairs_from(pandas.DataFrame(PAIRS)) == pairs_from(pandas.Series(VALUES)) == VALUES
    table = read_table(pandas.DataFrame({"t": [2**60 + 1], "y": [0.5]}))
    assert table.rows[0].cells[0].value == 2**60 + 1


@pytest.mark.parametrize(
    "data",
    [
        numpy.ma.array([[1, 2], [3, 4]], mask=[[0, 0], [0, 1]]),
        numpy.ma.array([1, 2, 3, 4], mask=[0, 0, 0, 1]),
        [[1, 2], [3, None]],
        [[1, 2], [3, float("nan")]],
    ],
)
def test_a_missing_value_is_never_passed_over(data):
    with pytest.raises(ProgramError, match=r"row [24]: '(NA|nan)' is not a number"):
        pairs_from(data)
    assert read_table(data).rows[-1].cells[-1].missing


@pytest.mark.parametrize(
    ("data", "problem"),
    [
        (5, "not int"),
        (None, "not NoneType"),
        ({1, 2}, "not set"),
        ([{1, 2}], "is a set"),
        (numpy.float64(1), "not float64"),
        (numpy.zeros((2, 2, 2)), "this array has 3"),
        ([[1, [2, 3]]], "holds a list"),
        ({"x": 1}, "'x' is of type int"),
        ({"x": [1], "y": [1, 2]}, "'x' has 1, 'y' has 2"),
        ([{"x": 1}, {"z": 1}], "has 'z'"),
    ],
)
def test_a_wrong_call(data, problem):
    with pytest.raises(UsageError, match=problem):
        input_text(data)


def test_files_that_cannot_be_read():
    with io.BytesIO() as closed:
        pass
    with pytest.raises(UsageError, match="cannot read the input"):
        input_text(closed)
    for huge in (io.BytesIO(bytes(MAX_BYTES + 1)), iter(lambda: "1" * 9999, None)):
        with pytest.raises(UsageError, match="too large"):
            input_text(huge)


def test_run_takes_a_binary_file_and_a_lone_reply():
    program = "10 INPUT X\n20 INPUT Y,Z\n30 END"
    result = hpbasic.run(program, io.BytesIO(b"1,2"), replies="12")
    assert (result["X"], result["Y"], result["Z"]) == (12, 1, 2)


def test_a_workbook(tmp_path):
    day = datetime.date(2024, 3, 2)
    rows = [[None, "Run 3, dry"], [], [None, "day", "x", "y"], *([None, day, *p] for p in PAIRS)]
    (path := tmp_path / "run.xlsx").write_bytes(workbook(*rows))
    values = answer(path.read_bytes(), "T$ X,Y X,Y", columns="x,y")[0]
    assert values == ["Run 3, dry", *VALUES]
    table = read_table(path)
    assert [column.name for column in table.columns] == ["day", "x", "y"]
    assert table.place(table.rows[0]) == f"{path}, row 4"


def test_a_formula_that_was_never_calculated_is_no_gap():
    table = read_table(workbook(["x", "y"], [1, 2], [2, "=A3*2"]))
    assert table.rows[1].cells[1].problem == "'=A3*2' is not a number"


def test_an_archive_that_is_no_workbook():
    pytest.importorskip("openpyxl")
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        archive.writestr("a.txt", "1,2")
    with pytest.raises(UsageError, match="nor an Excel workbook"):
        input_text(saved.getvalue())


@pytest.mark.parametrize("limit", ["_MOST_CELLS", "_MOST_UNPACKED_BYTES"])
def test_a_workbook_past_a_limit(monkeypatch, limit):
    monkeypatch.setattr(workbooks, limit, 3)
    with pytest.raises(UsageError, match="too large"):
        input_text(workbook(*PAIRS))


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(UsageError) as caught:
        input_text(b"PK\x03\x04")
    assert 'pip install ".[sheets]"' in caught.value.hint
