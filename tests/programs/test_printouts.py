"""Every shipped example prints what the firmware printed.

To record a printout, run the program, with its model after it, on the reference machine.
"""

import subprocess

import pytest

import hpbasic
from tests.programs.helpers import REGRESSION, recorded
from tests.support import PROGRAMS, REFERENCE, needs_reference, paper


def examples():
    """Each example's name, with its listings (the program first) and its input."""
    found = {
        "program1": ([PROGRAMS / "program1.bas"], PROGRAMS / "data.txt"),
        "program2": ([PROGRAMS / "program2.bas"], PROGRAMS / "data2.txt"),
    }
    for data in sorted(REGRESSION.glob("examples/*.txt")):
        listings = [REGRESSION / f"{data.stem.split('-')[0]}.bas", data.with_suffix(".bas")]
        found[data.stem] = ([path for path in listings if path.exists()], data)
    return found


EXAMPLES = examples()


@pytest.mark.parametrize("name", ["program1", "program2"])
def test_hpbasic_prints_the_recorded_printout(name):
    """test_manual.py does the same for the library's examples."""
    [program], data = EXAMPLES[name]
    result = hpbasic.run(program, input=data, strict=True)
    assert result.error is None
    assert paper(result.printer) == paper(recorded(name))


@needs_reference
@pytest.mark.parametrize("name", EXAMPLES)
def test_the_firmware_prints_the_recorded_printout(name, tmp_path):
    listings, data = EXAMPLES[name]
    typed = tmp_path / "typed.bas"
    typed.write_text("".join(path.read_text() for path in listings))
    done = subprocess.run(
        [REFERENCE, typed], input=data.read_text(), capture_output=True, text=True, check=True
    )
    assert paper(done.stdout) == paper(recorded(name))
