"""`hpbasic fit` as a user types it."""

import io
import json
from pathlib import Path

import pytest
from pytest import approx

from hpbasic.cli.main import main
from tests.fitting import benchmark

LINE, TABLE = "y = a + b*x", "x,y\n1,3\n2,5\n3,7.3\n"
VALUES = approx([0.8, 2.15])


@pytest.fixture
def typed(monkeypatch, tmp_path, capsys):
    monkeypatch.chdir(tmp_path)
    Path("data.csv").write_text(TABLE)

    def call(*arguments, piped=""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(piped.encode())))
        return main(["fit", *arguments]), *capsys.readouterr()

    return call


def values(printed):
    figures = json.loads(printed)
    return [each["value"] for each in figures.get("sets", [figures])[0]["parameters"]]


def test_data_come_from_a_file_a_pipe_or_a_workbook(typed):
    workbook = pytest.importorskip("openpyxl").Workbook()
    for row in [["x (s)", "y"], [1, 3], [2, 5], [2.5, None], [3, 7.3]]:
        workbook.active.append(row)
    workbook.save("data.xlsx")
    for source in (["data.csv"], ["data.xlsx"], ["-"], []):
        status, printed, told = typed(LINE, *source, "--json", piped=TABLE)
        assert (status, values(printed), told) == (0, VALUES, "")


def test_every_output_is_written(typed):
    outputs = ["--out", "a.txt", "--html", "a.html", "--plot", "a.svg", "--program", "a.bas"]
    status, printed, _ = typed(LINE, "data.csv", *outputs, "--title", "Trial")
    assert (status, printed) == (0, Path("a.txt").read_text())
    assert "<title>Trial" in Path("a.html").read_text(encoding="utf-8")
    assert Path("a.svg").read_text(encoding="utf-8").count("<circle") >= 6
    assert "DATA 7.3,3" in Path("a.bas").read_text()


def test_a_parameter_file_and_its_data_need_no_endings(typed):
    Path("line.par").write_text("NCOL=2 F='A1 + A2*X'")
    Path("sample.dat").write_text("1 3 2 5 3 7.3")
    status, printed, _ = typed("line", "sample", "--json", "--out", "line.out", "--plot", "a.svg")
    assert (status, values(printed)) == (0, VALUES)
    assert "Analysis for Set 1" in Path("line.out").read_text()


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["y = poly(x, 3)", "data.csv", "--plot", "a.svg"], 1, "too few rows"),
        (["y = a*", "data.csv"], 2, "ends too soon"),
        ([LINE, "absent.csv"], 2, "absent.csv"),
        (["absent.par"], 2, "absent.par"),
        ([LINE, "data.csv", "--program", "data.csv"], 2, "one of the files being read"),
        ([LINE, "data.csv", "--plot", "a.gif"], 2, ".svg"),
    ],
)
def test_a_failure_has_its_status_and_writes_nothing(typed, arguments, status, message):
    found, printed, told = typed(*arguments)
    assert (found, printed, message in told) == (status, "", True)
    assert [path.read_text() for path in Path().iterdir()] == [TABLE]


@pytest.mark.slow
def test_the_benchmarks_processes_agree(tmp_path):
    assert len(benchmark.against_scipy(tmp_path, 1)) == 3
