"""Titles, keys and links, as `hpbasic tape` shows them."""

import pytest

import hpbasic
from hpbasic.devices.media import Image
from hpbasic.intake.programs.catalogue import catalogue
from hpbasic.intake.programs.volumes import read_volume


def described(*files):
    """Each file is what is typed to make it, with a | between entries."""
    images = []
    calculator = hpbasic.Calculator(tape=Image("t", b"", images.append))
    calculator.enter(f"MARK {len(files)},200")
    for number, typed in enumerate(files):
        store = "STORE KEY" if typed.startswith("FETCH") else "STORE"
        entries = ["SCRATCH A", *typed.split("|"), f"{store} {number}"]
        assert calculator.enter("\n".join(entries)).error is None
    return catalogue(read_volume(images[-1], "t"))


@pytest.mark.parametrize(
    ("program", "title"),
    [
        ('10 REM *****|20 REMARK ** LOANS **|30 PRINT "NO"', "LOANS"),
        ('10 DISP "N";|20 PRINT TAB9"MEAN OF"N"VALUES"', "MEAN OF _ VALUES"),
        ('10 FORMAT "SUM",F5.0|20 WRITE (15,10)X', "SUM"),
        ('10 DISP "RADIUS";|20 INPUT R', "RADIUS"),
        ("10 DEF FNA(X)=X", "DEF FNA(X)=X"),
    ],
)
def test_titles(program, title):
    assert described(program)[0].title == title


def test_a_key_is_followed_through_jumps_checks_and_links():
    start, keys, *_ = described(
        "10 LOAD KEY 1|20 LOAD 2,10,10",
        "FETCH {f0}|*CONT10*|FETCH {f1}|*CONT20*|FETCH {f2}|*CONT15*",
        '10 GOTO 30|15 END|20 LINK 3,100,110|30 IF N THEN 60|40 DISP "NO DATA"|50 STOP'
        '|60 PRINT "MEANS"|70 DISP "WHICH";|80 INPUT A|90 PRINT "LATER"',
        '10 PRINT "SKIPPED"|20 PRINT "PLOT"|30 LINK N|40 LOAD #5,1',
    )
    assert [key.says for key in keys.keys] == ["MEANS / WHICH", "PLOT", "goes on at line 15"]
    assert (start.start, keys.start) == (("LOAD 0", "RUN"), ())
    assert start.links == (("LOAD KEY", "1"), ("LOAD", "2"))
    assert _[1].links == (("LINK", "(N)"), ("LOAD", "(1 on drive 5)"))


def test_keys_with_arrays_are_started_by_run():
    (keys, _) = described("FETCH {f0}|10 PRINT A[1]|END|FETCH {f3}|10 DIM A[2]|END")
    assert keys.start == ("LOAD KEY 0", "RUN {f3}")
