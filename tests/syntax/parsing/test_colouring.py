import itertools

import pytest
from hypothesis import given

from hpbasic.syntax.parsing.colouring import tokens
from tests.syntax.parsing.test_parser import ANY_TEXT, STARTS, seeded


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "10 fori=ator",
            "line:10|keyword:for|variable:i|operator:=|variable:a|keyword:to|variable:r",
        ),
        ("20 GO TO 1 0", "line:20|keyword:GO TO|line:1 0"),
        ('PRINT "a b', 'keyword:PRINT|text:"a b'),
        ("2/SQR3", "number:2|operator:/|function:SQR|number:3"),
        ("X=FNA1", "variable:X|operator:=|function:FN|function:A|number:1"),
        ("REM a b", "keyword:REM|remark:a b"),
        ("END @PI", "keyword:END|other:@|function:PI"),
    ],
)
def test_tokens(text, expected):
    assert "|".join(f"{kind}:{text[start:end]}" for kind, start, end in tokens(text)) == expected


@seeded
@given(STARTS, ANY_TEXT)
def test_the_tokens_of_any_text_cover_it_in_order(start, rest):
    text = start + rest
    spans = tokens(text)
    assert all(one.end <= other.start for one, other in itertools.pairwise(spans))
    assert "".join("".join(text[span.start : span.end] for span in spans).split()) == "".join(
        text.split()
    )
