"""Sessions recorded on the firmware."""

import pytest

from tests.runtime.keyboard.firmware import SESSIONS, first_difference
from tests.runtime.keyboard.transcripts import entries, replay
from tests.support import CONFORMANCE

TRANSCRIPTS = sorted((CONFORMANCE / "keyboard").glob("*.txt"))


@pytest.mark.parametrize("path", TRANSCRIPTS, ids=lambda path: path.stem)
def test_transcript(path):
    replay(path.read_text())


@pytest.mark.parametrize("path", SESSIONS, ids=lambda path: path.stem)
def test_session_with_keys(path):
    found = entries(path.read_text())
    assert first_difference([entry[0] for entry in found], [entry[1:] for entry in found]) is None
