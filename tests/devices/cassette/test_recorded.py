"""Sessions recorded on the firmware: the cassette, the plotter and the option ROMs."""

from pathlib import Path

import pytest

from tests.devices.cassette.recorded import as_recorded, script_of, sessions_in
from tests.devices.cassette.sessions import on_hpbasic

HERE = Path(__file__).parent
FILES = (HERE / "cassette.txt", HERE / "option_roms.txt", HERE.parent / "plotter" / "plotter.txt")
SESSIONS = {
    f"{path.stem}/{name}": rows for path in FILES for name, rows in sessions_in(path).items()
}


@pytest.mark.parametrize("name", SESSIONS)
def test_as_on_the_firmware(name):
    assert as_recorded(on_hpbasic(script_of(SESSIONS[name]))) == SESSIONS[name]
