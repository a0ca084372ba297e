"""SAVE never loses what a file held, and unsaved lines outlive a killed session."""

import random

import pytest

from hpbasic.errors import UsageError
from hpbasic.session import workspace
from hpbasic.session.store import MemoryStore
from tests.session.sitting import Sitting

PROSE = "Notes\n\nThis is the program that we used.\n\n10 PRINT 1\n20 END\n\nThat is all.\n"
NEEDS_A_NAME = "SAVE needs a file's name"


def test_a_bare_save_does_not_write_over_a_document():
    sitting = Sitting(**{"doc.txt": PROSE})
    assert NEEDS_A_NAME in sitting.type('LOAD "doc.txt"', "10 PRINT 2", "SAVE").errors
    assert sitting.text("doc.txt") == PROSE
    assert "held before" in sitting.type('SAVE "doc.txt"').notes and sitting.copies == [PROSE]
    assert "holds more than a program" in sitting.type("RECOVER 1").errors


@pytest.mark.parametrize("erase", ["SCRATCH", "SCRATCH A", "DEL", "scratch", 'LOAD "doc.txt"'])
def test_another_program_forgets_the_name(erase):
    sitting = Sitting(**{"doc.txt": PROSE}).type("10 REM FIRST", 'SAVE "a.bas"')
    assert NEEDS_A_NAME in sitting.type(erase, "10 REM SECOND", "SAVE").errors
    assert sitting.text("a.bas") == "10 REM FIRST\n"


@pytest.mark.parametrize("edit", ["SCRATCH V", "SCRATCH K", "REN 5", "DEL 20", 'MERGE "m.bas"'])
def test_an_edit_keeps_the_name_and_needs_no_copy(edit):
    sitting = Sitting(**{"m.bas": "30 END\n"}).type("10 A=1", "20 B=2", 'SAVE "a.bas"')
    assert not sitting.type(edit, "SAVE").errors and sitting.copies == []


def test_a_change_by_someone_else_is_kept():
    sitting = Sitting(**{"a.bas": "10 A=1\n"}).type('LOAD "a.bas"', "20 B=2")
    Sitting(sitting.store).type('LOAD "a.bas"', "30 C=3", "SAVE")
    assert "something else had changed a.bas" in sitting.type("SAVE").notes
    assert (sitting.text("a.bas"), sitting.copies) == ("10 A=1\n20 B=2\n", ["10 A=1\n30 C=3\n"])


def test_the_copy_is_whole_and_comes_first_or_the_file_stays(monkeypatch):
    large = "x" * 9_000_000
    sitting = Sitting(big=large, other="precious").type("10 END", 'SAVE "big"')
    assert sitting.copies == [large]
    with monkeypatch.context() as patch:
        patch.setattr(workspace, "LARGEST_COPY", 5)
        assert "too large to keep a copy" in sitting.type('SAVE "other"').errors

    def refuse(path):
        raise UsageError("the disk is full")

    monkeypatch.setattr(sitting.store, "claim", refuse)
    assert "the disk is full" in sitting.type('SAVE "other"').errors
    assert sitting.text("other") == "precious"


@pytest.mark.parametrize("content", ["", "Only prose here.\n", "1,2\n3,4\n", "10 PRINT (((\n"])
def test_a_file_with_no_program_leaves_the_present_one_alone(content):
    sitting = Sitting(**{"f.txt": content}).type("10 REM MINE", 'LOAD "f.txt"')
    assert sitting.errors and sitting.type("LIST").printed == ["", "10 REM MINE", ""]


def test_a_session_that_is_killed_in_a_run_has_left_a_copy():
    store = MemoryStore(clock=lambda: 0)
    Sitting(store).type("10 PRINT 1", "20 END", "RUN", "10 PRINT 2", "RUN")
    later = Sitting(store).type("RECOVER", "LIST")
    assert later.printed[1] == "10 PRINT 2" and "days ago" in later.notes
    assert len(later.copies) == 1


def test_a_session_that_saves_and_leaves_has_left_none():
    sitting = Sitting().type("10 END", "RUN", 'SAVE "a.bas"')
    sitting.session.leave()
    assert sitting.copies == []


def test_a_paste_over_unsaved_lines_keeps_one_copy():
    sitting = Sitting().type("10 A=1", "20 B=2")
    sitting.session.guard.begin_paste()
    sitting.type("5 REM", "5 REM AGAIN", "10 A=7", "20", "30 END")
    assert sitting.copies == ["10 A=1\n20 B=2\n"] and sitting.notes.count("RECOVER") == 1


@pytest.mark.parametrize("seed", range(60))
def test_every_text_that_was_in_a_file_is_still_somewhere(seed):
    """A model follows which text the program in memory is an edit of. Only that may be lost."""
    chance, sitting, names = random.Random(seed), Sitting(), ("a.bas", "b.bas", "c.txt")
    files, owed, edit_of = sitting.store.files, set(), None
    for turn in range(60):
        name, line = chance.choice(names), f"{chance.choice((10, 20, 30))} A={turn}"
        action = chance.choice(
            ["type", "type", "LOAD", "SAVE", "bare", "MERGE", "erase", "outside"]
        )
        before = {each: files.get(each) for each in names}
        if action == "outside":
            prose = chance.choice(("", "", f"Remarks on version {turn} of the program.\n\n"))
            owed.discard(before[name])  # It is the editor that has lost this.
            files[name] = f"{prose}{line}\n99 END\n".encode()
        elif action == "erase":
            sitting.type(chance.choice(("SCRATCH", "SCRATCH A", "DEL")))
            edit_of = None
        else:
            sitting.type({"type": line, "bare": "SAVE"}.get(action, f'{action} "{name}"'))
        if action == "LOAD" and not sitting.errors:
            edit_of = None if files[name].startswith(b"Remarks") else (name, files[name])
        if action in ("SAVE", "bare") and not sitting.errors:
            name = name if action == "SAVE" else edit_of[0]
            if edit_of == (name, before[name]):
                owed.discard(before[name])
            edit_of = name, files[name]
        owed |= {files[each] for each in names if each in files}
        assert owed <= set(files.values())
