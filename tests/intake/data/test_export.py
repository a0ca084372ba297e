from decimal import Decimal

import pytest

import hpbasic
from hpbasic.errors import UsageError
from hpbasic.intake.data.export import csv_text

PROGRAM = """\
10 DIM B[2,2],V[3],T$[20]
20 B[1,1]=2/3
30 B[1,2]=-1E-30
40 B[2,2]=1200
50 V[1]=V[3]=B=0
60 X=0.1
70 T$="=1+1, SAID HE"
80 END
"""


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("B", "0.666666666666,-1E-30\n,1200\n"),
        ("v()", '0\n""\n0\n'),
        ("x", "0.1\n"),
        ("T$", '"\'=1+1, SAID HE"\n'),
    ],
)
def test_every_digit_and_no_header(name, text):
    assert csv_text(hpbasic.run(PROGRAM), name) == text


def test_a_binary_number_is_written_exactly():
    assert Decimal(csv_text(hpbasic.run(PROGRAM, arithmetic="double"), "X")) == Decimal.from_float(
        0.1
    )


@pytest.mark.parametrize(("name", "problem"), [("Q", "Q has no value"), ("AB", "not the name")])
def test_a_variable_that_is_not_there(name, problem):
    with pytest.raises(UsageError, match=problem):
        csv_text(hpbasic.run(PROGRAM), name)
