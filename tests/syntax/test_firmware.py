"""Error numbers, listings and stored words against the firmware's: recorded, and asked afresh."""

import pytest

from tests.support import needs_reference
from tests.syntax import disc_lines, firmware


@pytest.mark.parametrize(
    ("name", "ours"),
    [
        ("stored", firmware.we_store),
        ("disc", disc_lines.we_store),
        ("executed", firmware.we_execute),
        ("words", lambda text: firmware.in_hex(firmware.our_words(text))),
    ],
)
def test_recorded_lines(name, ours):
    expected = dict(firmware.recorded(name))
    assert len(expected) > 100
    assert {text: ours(text) for text in expected} == expected


@needs_reference
@pytest.mark.parametrize(
    "differences",
    [firmware.stored_differences, firmware.executed_differences, firmware.tape_differences],
)
def test_random_lines(differences):
    assert differences(seed=1, count=1000) == []
