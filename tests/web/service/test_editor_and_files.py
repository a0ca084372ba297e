import io
import sys
import tarfile
from base64 import b64encode
from types import SimpleNamespace

import pytest

from hpbasic.errors import UsageError
from hpbasic.web.service import in_browser
from tests.support import PROGRAMS


def opened(page, name, content, table=False, listing=None):
    content = b64encode(content).decode()
    answer = page.answer("open_file", name=name, content=content, listing=listing, table=table)
    return answer.get("value") or answer["error"]


def test_a_row_has_colours_and_help(page):
    first, second, third = page.ask("colour", rows=["10 print sqr(2)", "20 A=1", "30 MAT A=INV(B)"])
    assert first["spans"][:3] == [["line", 0, 2], ["keyword", 3, 8], ["function", 9, 12]]
    assert [topic["form"][:3] for topic in first["help"]] == ["PRI", "SQR"]
    assert "LET" in second["help"][0]["form"]
    assert "INV" in third["help"][0]["form"]


def test_faults_have_their_row_and_column(page):
    assert page.ask("check", program=" \n") == []
    notes = page.ask("check", program="10 GOTO 50\n\n20 A=(1\n30 END")
    assert [(note["row"], note["line"]) for note in notes if note["kind"] == "error"][-1] == (3, 20)


def test_a_file_is_told_by_its_content(page):
    assert opened(page, "a.txt", (PROGRAMS / "program1.bas").read_bytes())["kind"] == "program"
    assert opened(page, "a.txt", (PROGRAMS / "data.txt").read_bytes())["kind"] == "table"
    assert opened(page, "a.dat", b"10 1.5\n20 2.5\n30 3.5\n")["kind"] == "table"
    assert opened(page, "a.txt", b"t,n\n10,9.2E+02\n20,8.0E+02\n")["kind"] == "table"
    assert opened(page, "a.bas", b"10 CLS\n20 LOCATE 1,2\n30 END\n")["kind"] == "program"
    assert opened(page, "a.bas", b"10 END\n", table=True)["kind"] == "table"
    assert "a.txt" in opened(page, "a.txt", b"Nothing but words.\n")


def test_a_report_offers_a_choice(page):
    listings = ("".join(f"{n}0 PRINT {word}\n" for n in range(1, 6)) + "60 END\n" for word in "12")
    report = "The first program.\n{}\nThe second program.\n{}".format(*listings).encode()
    assert len(opened(page, "r.txt", report)["choices"]) == 2
    assert opened(page, "r.txt", report, listing=2)["text"].startswith("10 PRINT 2")


def test_a_repair_shows_the_line_before_and_after(page):
    found = page.ask("repair", name="a.bas", program="10 FOR I=1 TO 3\n2O NEXT I\n30 END")
    assert found["text"] == "10 FOR I=1 TO 3\n20 NEXT I\n30 END\n"
    assert "before: 2O NEXT I" in found["notes"][0]["message"]


def test_a_cassette_is_recognised_and_listed(page):
    page.drives = {"10": {"name": "a.tape", "image": ""}}
    assert page.ask("catalogue", **page.drives["10"]) == []
    for entry in ("MARK 2,100", "STORE 1"):
        page.enter(entry, program="10 REM MY TITLE\n20 END")
    cassette = page.drives["10"]
    found = page.ask("open_file", name="a", content=cassette["image"], listing=None, table=False)
    assert found["kind"] == "cassette"
    [file] = page.ask("catalogue", **cassette)
    assert (file["number"], file["entries"]) == ("1", ["LOAD 1"])
    assert "MY TITLE" in file["title"]


def test_a_site_says_which_files_it_cannot_read(page, monkeypatch):
    monkeypatch.setattr("hpbasic.web.service.files.sys", SimpleNamespace(platform="emscripten"))
    assert "on your own computer" in opened(page, "a.pdf", b"%PDF-1.4\n")
    assert "save it as a CSV file" in opened(page, "a.xlsx", b"PK\3\4")
    assert opened(page, "a.bas", b"10 END\n")["kind"] == "program"


def test_a_library_is_downloaded_when_it_is_first_imported(tmp_path, monkeypatch):
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode="w:xz") as archive:
        member = tarfile.TarInfo("late_library.py")
        member.size = 5
        archive.addfile(member, io.BytesIO(b"X = 7"))
    downloads = [SimpleNamespace(to_bytes=content.getvalue), None]
    monkeypatch.setattr(sys, "meta_path", list(sys.meta_path))
    monkeypatch.setattr(in_browser, "_PACKAGES", tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    in_browser.serve(print, ["late_library"], lambda name: downloads.pop())
    with pytest.raises(UsageError, match="could not be loaded"):
        __import__("late_library")
    assert __import__("late_library").X == 7
