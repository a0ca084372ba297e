"""Programs whose printout, display and error were recorded from the firmware."""

import tomllib

import pytest

import hpbasic
from tests.support import CONFORMANCE, paper

CASES = {
    f"{path.stem}/{case['name']}": case
    for path in sorted((CONFORMANCE / "programs").glob("*.toml"))
    for case in tomllib.loads(path.read_text(encoding="utf-8"))["case"]
}


@pytest.mark.parametrize("name", CASES)
def test_as_on_the_firmware(name):
    case = CASES[name]
    result = hpbasic.run(
        case["program"], case.get("input", ""), strict=True, keep_going=case.get("continue", False)
    )
    assert (result.error.headline if result.error else "") == case.get("error", "")
    assert paper(result.printer) == paper(case.get("printer", ""))
    if "DISP" in case["program"] or "display" in case:
        assert paper(result.display) == paper(case.get("display", ""))
