"""`hpbasic scan`, and scanned pages as the SOURCE of another command."""

import base64
import io
import json
import re
from pathlib import Path

import pytest
from PIL import Image

from tests.intake.pages.samples import LINES, PROSE, pdf, shown
from tests.support import PROGRAMS, SHARED, needs_shared

SAMPLE = PROGRAMS / "scanned.png"


@pytest.fixture
def report(command):
    Path("report.pdf").write_bytes(pdf(shown(PROSE), shown(LINES[:5]), shown(LINES[5:])))
    return "report.pdf"


def test_the_text_goes_to_standard_output_and_notes_to_standard_error(command, report):
    outcome = command("scan", report)
    assert (outcome.status, outcome.out.splitlines()) == (0, LINES)
    assert outcome.err == "note: no listing was found on page 1\n"


def test_json_has_an_entry_for_each_row_of_the_chosen_pages(command, report):
    rows = json.loads(command("scan", report, "--json", "--pages", "3, 1-1").out)["rows"]
    assert rows == [{"page": 3, "text": line, "doubtful": False} for line in LINES[5:]]


def test_a_doubt_is_shown_on_the_proof_sheet_and_a_correction_settles_it(command):
    outcome = command("scan", SAMPLE, "--json", "--html", "proof.html")
    (doubtful,) = [row for row in json.loads(outcome.out)["rows"] if row["doubtful"]]
    assert doubtful["reason"] in outcome.err
    shape = re.search(r"shape ([0-9]+)", doubtful["reason"])[1]
    sheet = Path("proof.html").read_text(encoding="utf-8")
    (row, row_caption), (_, shape_caption) = re.findall(
        r'picture doubtful".*?base64,(.*?)".*?<code>(.*?)</code>', sheet
    )
    assert row_caption == doubtful["text"]
    assert Image.open(io.BytesIO(base64.b64decode(row))).width > 16 * len(row_caption)
    assert shape_caption.startswith(f"{shape}=")

    corrected = command("scan", SAMPLE, "--shape", f"{shape}=3")
    assert "40 DATA 1000.0012,1000.0031,1000.0024,1000.0007,1000.0046\n" in corrected.out
    assert corrected.err == ""


def test_the_proof_sheet_keeps_text_as_text(command):
    Path("a.pdf").write_bytes(pdf(shown(['10 PRINT "<script>"', "20 END"], before="3 Tr")))
    assert command("scan", "a.pdf", "--html", "proof.html").status == 0
    sheet = Path("proof.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;" in sheet
    assert "<script>" not in sheet


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--pages", "5-3"], "'5-3' is not a page or a range of pages"),
        (["--pages", "0"], "'0' is not a page"),
        (["--pages", "1-999999999"], "the limit is 1000 pages"),
        (["--shape", "Q=17"], "such as 17=Q"),
        (["--shape", "17=blank"], "there is no shape 17"),
        (["--html", "report.pdf"], "it is the file being read"),
    ],
)
def test_a_wrong_call_names_its_cause(command, report, options, message):
    outcome = command("scan", report, *options)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


@needs_shared
@pytest.mark.slow
def test_a_scanned_report_runs_as_its_program_does(command):
    data = (PROGRAMS / "data.txt").read_text()
    scanned = command("run", SHARED / "cases" / "scans" / "program1-report.pdf", stdin=data)
    assert scanned.status == 0
    assert scanned.out == command("run", PROGRAMS / "program1.bas", stdin=data).out
