"""With the special cases for speed turned off, the firmware's recorded results still hold."""

from functools import partial

import pytest

from hpbasic import jobs
from hpbasic.runtime.machine import Machine
from tests.runtime import test_conformance


@pytest.mark.untraced
@pytest.mark.parametrize("group", sorted({name.split("/")[0] for name in test_conformance.CASES}))
def test_every_recorded_program_without_shortcuts(group, monkeypatch):
    monkeypatch.setattr(jobs, "Machine", partial(Machine, shortcuts=False))
    for name in test_conformance.CASES:
        if name.startswith(f"{group}/"):
            test_conformance.test_as_on_the_firmware(name)
