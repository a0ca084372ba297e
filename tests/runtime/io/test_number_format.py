"""The digits that a binary value is printed with."""

from decimal import ROUND_HALF_UP, Context, Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hpbasic
from hpbasic.numerics.registry import make_arithmetic
from hpbasic.runtime.io.number_format import NumberLayout


@pytest.mark.parametrize(
    ("name", "lines", "printed"),
    [
        ("binary:24", "PRINT 1234567", "1234567"),
        ("binary:24", "PRINT 0.3", "0.3"),
        ("binary:24", "PRINT 1/3", "0.33333334"),
        ("binary:24", "PRINT 2^24-1", "16777215"),
        ("float16", "PRINT 0.1", "0.1"),
        ("binary:24", "FIXED 10|PRINT 0.3", "0.3000000119"),
        ("binary:24", "FIXED 0|PRINT 2^30", "1073741824"),
        ("binary:24", "FLOAT 11|PRINT 0.1", "1.00000001490E-01"),
        ("double", "FIXED 2|PRINT 2.675", "2.68"),
        ("double", "FORMAT F25.20|WRITE (15,10)0.1+0.2", "0.30000000000000004441"),
        ("double", "FORMAT E30.20|WRITE (15,10)0.1", "1.00000000000000005551E-01"),
        ("double", "FORMAT F30.1|WRITE (15,10)1E23", "99999999999999991611392.0"),
        ("decimal:5", "FIXED 8|PRINT 1/3", "0.33333000"),
    ],
)
def test_printed_digits_are_true(name, lines, printed):
    statements = enumerate([*lines.split("|"), "END"], 1)
    program = "\n".join(f"{10 * number} {text}" for number, text in statements)
    assert hpbasic.run(program, arithmetic=name).printer.strip() == printed


@given(st.floats(1e-5, 1e9), st.integers(0, 30))
def test_a_field_rounds_the_shortest_decimal_or_else_the_value_held(number, places):
    shortest = Decimal(repr(number)).normalize()
    source = shortest if places <= -shortest.as_tuple().exponent else Decimal(number)
    expected = source.quantize(Decimal(f"1E-{places}"), ROUND_HALF_UP, Context(99))
    text = NumberLayout(make_arithmetic("double")).field(number, "F", 60, places)
    assert text.strip() == f"{expected:f}"
