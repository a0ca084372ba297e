"""Sessions that were recorded on the firmware, each from power-on with an empty disc."""

import pytest

from hpbasic.devices.media import Image
from tests.devices.cassette.test_transcripts import replay
from tests.support import CONFORMANCE

TRANSCRIPTS = sorted((CONFORMANCE / "disc").glob("*.txt"))


@pytest.mark.parametrize("path", TRANSCRIPTS, ids=lambda path: path.stem)
def test_transcript(path):
    replay(path, disc=Image("the disc"))
