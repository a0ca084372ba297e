"""Fresh answers of the reference machine."""

import random
from itertools import islice
from pathlib import Path

import pytest

from tests.devices.cassette.random_sessions import SESSIONS, difference
from tests.devices.cassette.sessions import on_hpbasic, on_reference
from tests.devices.cassette.test_sampler import REPORT
from tests.devices.formats.mutations import SAMPLER
from tests.support import PROGRAMS, needs_reference

pytestmark = needs_reference


def test_the_firmware_runs_the_sampler():
    script = ["LOAD KEY 6", "{f0}", "{f1}", "0.5", "LOAD 7", "RUN"]
    printed = on_reference(script, SAMPLER.read_bytes()).rows("P")
    assert printed == [*REPORT, " 0.785398163", "OPEN", "SECURED"]


@pytest.mark.parametrize(
    "path", sorted(PROGRAMS.glob("regression/*.bas")), ids=lambda path: path.stem
)
def test_the_firmware_lists_what_we_store(path: Path):
    ours = on_hpbasic(["MARK 1,9000", *path.read_text().splitlines(), "STORE 0", "LIST"])
    assert not ours.rows("D")
    assert on_reference(["LOAD 0", "LIST"], ours.image).rows("P") == ours.rows("P")


@pytest.mark.parametrize("kind", SESSIONS)
def test_random_sessions(kind):
    found = (difference(SESSIONS[kind](random.Random(seed))) for seed in range(10))
    answered = (each for each in found if each is not None)  # The firmware may wind for ever.
    assert list(islice(answered, 5)) == [""] * 5
