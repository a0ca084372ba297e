import pytest

from hpbasic.intake.text.typography import typed, unframed


@pytest.mark.parametrize(
    ("row", "as_typed"),
    [
        ("10 X=2×Y−1", "10 X=2*Y-1"),
        ("10 PRINT “A–B”;X↑2", '10 PRINT "A–B";X^2'),
        ('10 PRINT "A";"“B”";1−1', '10 PRINT "A";"“B”";1-1'),
        ('10 PRINT "A";"B”;1−1', '10 PRINT "A";"B";1-1'),
    ],
)
def test_signs_are_undone_outside_quotes(row, as_typed):
    assert typed(row) == as_typed


@pytest.mark.parametrize("row", ["> 10 END", "<pre><code>10 END</code></pre>", '"10 END",,'])
def test_a_frame_is_taken_off(row):
    assert unframed(row).strip() == "10 END"
