"""Programs whose pen traces were recorded from the firmware."""

import pytest

from tests.devices.cassette.sessions import marked, on_hpbasic
from tests.support import CONFORMANCE

PROGRAMS = sorted((CONFORMANCE / "plotter").glob("*.bas"))


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_the_pen_moves_as_on_the_firmware(path):
    outcome = on_hpbasic([*path.read_text().splitlines(), "RUN"])
    trace = path.with_suffix(".trace").read_text()
    assert outcome.rows("G") == marked(trace, "G")
    assert outcome.rows("D") == marked(trace, "D")
