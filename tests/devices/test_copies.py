"""Errors and devices can be copied and pickled, and a copy leaves its original alone."""

import copy
import pickle

import pytest

from hpbasic.devices.display import RecordingDisplay
from hpbasic.devices.media import Image, Media
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import Devices
from hpbasic.errors import BasicError, Origin, ProgramError, UsageError

pytestmark = pytest.mark.parametrize(
    "duplicate", [copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))], ids=["copy", "pickle"]
)


@pytest.mark.parametrize(
    "error", [BasicError(42, "A[11]", line=20, column=3), ProgramError("a", hint="b"), UsageError()]
)
def test_an_error_keeps_all_that_it_says(duplicate, error):
    error.text, error.origin = "20 A[11]=0", Origin("a.bas", 2)
    again = duplicate(error)
    assert (type(again), again.args, again.report()) == (type(error), error.args, error.report())


def test_copied_devices_are_independent_and_save_nothing(duplicate, tmp_path):
    printed = []
    devices = Devices(Printer(printed.append), RecordingDisplay())
    Media.of(tmp_path / "a.tape", tmp_path / "a.disc").mount(devices, [].append)
    devices.plotter.set_pen(True)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}

    twin = duplicate(devices)
    twin.outputs[15].write("TWIN\n")
    twin.plotter.move_to(5, 5)
    twin.cassette.mark(1, 10)
    twin.disc.create_data_file("A", 1)
    twin.flush()

    assert twin.printer.feed.__self__ == ["TWIN"] and printed == []
    assert twin.plotter.sheet.strokes == [[(0, 0), (5, 5)]]
    assert devices.plotter.sheet.strokes == [[(0, 0)]]
    assert (len(twin.cassette.files), len(twin.disc.entries)) == (2, 1)
    assert (devices.cassette.files, devices.disc.entries) == ([], [])
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_private_media_start_afresh_at_each_mount(duplicate, tmp_path):
    saved = []
    media = Media.of({5: Image("five", on_save=saved.append), 10: tmp_path / "none.tape"})
    private = duplicate(media.private_copy())
    for _ in range(2):
        devices = Devices(Printer(print), RecordingDisplay())
        private.mount(devices, print)
        assert [cassette.files for cassette in devices.cassettes.values()] == [[], []]
        devices.cassettes[5].mark(1, 10)
        devices.cassette.mark(1, 10)
    assert saved == list(tmp_path.iterdir()) == []
