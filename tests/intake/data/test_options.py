import numpy
import pytest

from hpbasic.errors import UsageError
from hpbasic.intake.data.options import DataOptions, split_columns, split_words


def test_options_as_typed():
    text = """--reply "A B" --REPLY=-6,7 --columns 'x (a,b)',2 --last-reply 0,0 --group=c"""
    assert DataOptions.parse(text) == (("A B", "-6,7"), ("0,0",), ("x (a,b)", "2"), "c")
    assert DataOptions.parse(" ") == DataOptions()


@pytest.mark.parametrize(
    ("text", "problem"),
    [("--colums 1", "not an option"), ("--group", "needs a value"), ('--reply "A', "not closed")],
)
def test_a_slip_in_typed_options(text, problem):
    with pytest.raises(UsageError, match=problem):
        DataOptions.parse(text)


def test_words_keep_their_backslashes_and_apostrophes():
    words = split_words(r"""-i data\points.csv "C:\My data\" Ohm's ''""")
    assert words == ["-i", r"data\points.csv", "C:\\My data\\", "Ohm's", ""]


def test_a_comma_in_a_column_name():
    assert split_columns('"c, molar", T [K,mean],3') == ("c, molar", "T [K,mean]", "3")


def test_arguments_from_python():
    options = DataOptions.of("12", [(1, 234), 0], numpy.array([2, 1]), 3)
    assert options == (("12",), ("1, 234", "0"), ("2", "1"), "3")
    assert DataOptions.of(None, 0, "x, y") == ((), ("0",), ("x", "y"), None)


@pytest.mark.parametrize(
    "wrong",
    [
        {"replies": b"12"},
        {"replies": [None]},
        {"columns": [1.5]},
        {"columns": {1}},
        {"group": True},
    ],
)
def test_a_wrong_argument_is_named(wrong):
    with pytest.raises(UsageError, match=next(iter(wrong))):
        DataOptions.of(**wrong)
