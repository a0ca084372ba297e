"""hpbasic.run, and what the package exports."""

import subprocess
import sys
from decimal import Decimal
from importlib.resources import files

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hpbasic
from tests.support import PROGRAMS

PAIRS = "10 DIM A[2,2]\n20 INPUT A[1,1],A[1,2]\n30 INPUT A[2,1],A[2,2]\n40 END"


def test_variables_are_python_values():
    program = (
        '10 DIM V[3],M[2,3],T$[9]\n20 S1=2/3\n30 V[2]=5\n40 MAT M=CON[2,2]\n50 T$="HI"\n60 END'
    )
    result = hpbasic.run(program)
    assert list(result) == ["M[]", "S1", "T$", "V[]"] and result.error is None
    assert (result["s1"], result["T$"]) == (0.666666666666, "HI")
    assert result.exact("S1") == Decimal("0.666666666666")
    numpy.testing.assert_array_equal(result["V()"], [numpy.nan, 5, numpy.nan])
    assert result["M[]"].dtype == float and result["M[]"].tolist() == [[1, 1], [1, 1]]
    assert "X" not in result and 1 not in result
    with pytest.raises(KeyError, match="these have: M"):
        result["X"]


class Table:
    """As a data frame, it iterates over its columns' names."""

    def __iter__(self):
        return iter("xy")

    def to_numpy(self):
        return numpy.array([[1, 234], [-3, 4.5e-9]])


@pytest.mark.parametrize(
    "data",
    [
        "1, 234\n-3, 4.5E-9\n",
        ["1 234", "-3 4.5e-9"],
        [(1, 234), (-3, 4.5e-9)],
        [1, 234, -3, Decimal("4.5E-9")],
        zip([1, -3], [234, 4.5e-9], strict=True),
        Table().to_numpy(),
        Table(),
    ],
    ids=lambda data: type(data).__name__,
)
def test_kinds_of_input(data):
    assert hpbasic.run(PAIRS, data)["A[]"].tolist() == [[1, 234], [-3, 4.5e-9]]


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=4, max_size=4))
def test_doubles_arrive_unchanged(numbers):
    data = numpy.array(numbers).reshape(2, 2)
    assert hpbasic.run(PAIRS, data, "double")["A[]"].tolist() == data.tolist()


def test_rows_may_hold_text():
    program = "10 DIM A$[20],B$[9]\n20 INPUT A$\n30 INPUT B$,X\n40 END"
    result = hpbasic.run(program, ["A TITLE, SAY", ("NA, CL", 3)])
    assert dict(result) == {"A$": "A TITLE, SAY", "B$": "NA, CL", "X": 3}


@pytest.mark.parametrize("gap", [numpy.nan, None, numpy.inf])
def test_a_gap_in_the_data_is_an_error(gap):
    assert "row 2" in str(hpbasic.run(PAIRS, [[1, 2], [3, gap]]).error)


def test_paths_are_files():
    result = hpbasic.run(PROGRAMS / "program1.bas", PROGRAMS / "data.txt")
    assert result["X[]"].shape == (30, 5) and result.warnings == []
    assert repr(result) == f"<Result: {result.printer.count(chr(10))} lines printed, no error>"


def test_a_fault_is_the_results_error():
    result = hpbasic.run('10 DISP "GO"\n20 PRINT 1\n30 A=B\n40 END')
    assert (result.error.number, result.error.line) == (40, 30)
    assert result.printer.split() == ["1"] and result.display.startswith("GO\n")
    assert hpbasic.run("10 WHILE A<3\n20 END").error.line == 10
    assert "timeout" in str(hpbasic.run("10 GOTO 10", timeout=0.01).error)


def test_options():
    program = "10 INPUT N,X\n20 Y=X/0\n30 END"
    result = hpbasic.run(
        program,
        "a,b\n1,2\n3,4\n",
        replies=["{rows}"],
        columns=["b"],
        keep_going=True,
        merge=["25 Z=1"],
    )
    assert (result["N"], result["X"], result["Z"], result.error) == (2, 2, 1, None)
    assert any("ERROR 103" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("program.bas",), "pass Path"),
        ((None,), "text or a path"),
        ((PROGRAMS / "missing.bas",), "cannot read"),
        (("10 END", 3), "input must be"),
        (("10 END", numpy.array(3)), "input must be"),
        (("10 END", "", "octal"), "no arithmetic"),
    ],
)
def test_a_wrong_call_raises(arguments, message):
    with pytest.raises(hpbasic.UsageError, match=message):
        hpbasic.run(*arguments)


def test_a_run_that_plots_shows_as_a_picture():
    assert hpbasic.run("10 END")._repr_svg_() is None
    assert "<svg" in hpbasic.run("10 SCALE 0,1,0,1\n20 PLOT 0,0\n30 PLOT 1,1\n40 END")._repr_svg_()


def test_the_public_names():
    assert all(getattr(hpbasic, name) for name in dir(hpbasic))
    assert {"run", "Calculator", "hp9830", "explain", "compare", "sweep"} <= set(hpbasic.__all__)
    assert not hasattr(hpbasic, "missing") and files("hpbasic").joinpath("py.typed").is_file()


def test_importing_the_package_imports_none_of_it():
    script = "import sys, hpbasic; print([name for name in sys.modules if 'hpbasic.' in name])"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"
