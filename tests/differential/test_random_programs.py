"""Random programs end in a result or a BASIC error, and in the firmware's if it is at hand."""

import pytest

import hpbasic
from tests.differential.boxed import BoxedArithmetic
from tests.differential.comparison import Counter, compare, in_hpbasic
from tests.differential.programs import generate
from tests.support import needs_reference


@needs_reference
@pytest.mark.parametrize("index", range(40))
def test_as_on_the_reference(index):
    verdict = compare(generate(1978, index))
    assert verdict is None or verdict.difference == ""


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_the_tuned_closures_agree_with_the_plain_ones(first):
    for case in (generate(9830, index) for index in range(first, first + 50)):
        assert in_hpbasic(case) == in_hpbasic(case, Counter(), BoxedArithmetic()), case.program


@pytest.mark.parametrize("arithmetic", ["binary:48", "decimal:20", "double"])
def test_every_arithmetic_runs_the_whole_language(arithmetic):
    ended = 0
    for case in (generate(48, index) for index in range(60)):
        result = hpbasic.run(case.program, case.input, arithmetic, strict=True, keep_going=True)
        assert result.error is None or isinstance(result.error, hpbasic.BasicError), case.program
        ended += result.error is None
    assert ended >= 20
