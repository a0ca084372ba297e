import pytest

from hpbasic.intake.programs.listings import read_listing

ROWS = [f"{number} PRINT {number}" for number in range(10, 130, 10)]


def read(rows, **options):
    listing = read_listing("\n".join(rows), "f", **options)
    assert listing.faults == []
    return [line.text.strip() for line in listing.program.lines], listing.notes


@pytest.mark.parametrize("place", [0, 4, 11])
@pytest.mark.parametrize(
    "form",
    ["-{}0", "_ {}0", "‘{}0", "* .{}0", "; {}0", "{}@", "{}O", "{}0.", "{}0°", "{}?", "a {}0"],
)
def test_a_speck_or_a_misread_digit_in_any_row(form, place):
    rows = ROWS.copy()
    rows[place] = form.format(place + 1) + " " + rows[place].partition(" ")[2]
    lines, [note] = read(rows)
    assert (lines, note.kind, note.origin.row) == (ROWS, "repaired", place + 1)


@pytest.mark.parametrize("number", ["450", "500", "5", "20", "|50", "5960", "Sea", ""])
def test_the_order_of_a_scan_tells_a_number(number):
    rows = ROWS.copy()
    rows[0], rows[4] = "10 PR1NT 10", f"{number} PRINT 50"
    assert read(rows)[0] == ROWS


def test_an_uneven_number_is_a_misreading_only_in_a_poor_scan():
    rows = [row.replace("50 ", "59 ").replace("70 ", "65 ") for row in ROWS]
    assert read(rows, repair=True) == (rows, [])
    poor = [row.replace("PRINT", "PR1NT") for row in rows]
    assert read(poor)[0][4:7] == ["50 PRINT 50", "60 PRINT 60", "65 PRINT 70"]


def test_a_remark_of_another_basic_is_not_brought_to_life():
    assert read_listing("10 PRINT 1\n20' PRINT 2\n30 END", "f").faults[0].line == 20


def test_a_line_that_was_added_to_a_scan_keeps_its_number_with_a_warning():
    lines, [note] = read([*ROWS, "45 PRINT 45"], repair=True)
    assert lines[4] == "45 PRINT 45"
    assert note.message.startswith("line 45 stands after line 120")
