"""Sessions recorded on the firmware."""

import pytest

from tests.keyboard.transcripts import replay
from tests.support import CONFORMANCE

TRANSCRIPTS = sorted((CONFORMANCE / "keyboard").glob("*.txt"))


@pytest.mark.parametrize("path", TRANSCRIPTS, ids=lambda path: path.stem)
def test_transcript(path):
    replay(path.read_text())
