"""Typing NAME.write on the firmware made NAME.tape, and NAME.read is a session with that tape."""

import pytest

from hpbasic import Calculator
from tests.runtime.keyboard.firmware import COMMAND_KEYS, END_OF_LINE
from tests.runtime.keyboard.transcripts import entries, without_free_words
from tests.support import CONFORMANCE, paper

FOLDER = CONFORMANCE / "cassette"
NAMES = sorted(path.stem for path in FOLDER.glob("*.tape"))
COMMANDS = {code: name for name, code in COMMAND_KEYS.items()}
FUNCTION_KEYS = [*range(10), *range(0o200, 0o212)]


def whole_entries(transcript):
    """Keys that were pressed one by one, joined into what one types for them."""
    pressed = ""
    for typed, printer, display in entries(transcript):
        code = int(typed[1:], 8) if typed.startswith("@") else None
        if code is None:
            yield typed, printer, display
        elif code in COMMANDS:
            pressed += COMMANDS[code]
        elif code == END_OF_LINE or code in FUNCTION_KEYS:
            key = "" if code == END_OF_LINE else f"{{f{FUNCTION_KEYS.index(code)}}}"
            yield pressed + key, printer, display
            pressed = ""
        else:
            pressed += chr(code)


def replay(transcript, tape=None, disc=None):
    calculator = Calculator(tape=tape, disc=disc)
    for typed, printer, display in whole_entries(transcript.read_text()):
        is_line = typed[0].isdigit() and not calculator.waiting
        reply = calculator.enter(typed)
        assert paper(reply.printer) == printer, typed
        # The reference machine reports no display for a line that is stored.
        shown = [] if is_line and not reply.error else paper(reply.display)
        assert without_free_words(typed, shown) == without_free_words(typed, display), typed


@pytest.mark.parametrize("name", NAMES)
def test_writing_makes_the_firmwares_image(name, tmp_path):
    replay(FOLDER / f"{name}.write", tmp_path / "new.tape")
    assert (tmp_path / "new.tape").read_bytes() == (FOLDER / f"{name}.tape").read_bytes()


@pytest.mark.parametrize("name", NAMES)
def test_reading_the_firmwares_image(name, tmp_path):
    (tmp_path / "copy.tape").write_bytes((FOLDER / f"{name}.tape").read_bytes())
    replay(FOLDER / f"{name}.read", tmp_path / "copy.tape")
