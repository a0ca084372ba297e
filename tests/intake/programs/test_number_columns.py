from hpbasic.intake.programs.listings import read_listing

STATEMENTS = ["REM A SUM", "S=0", "FOR I=1 TO 4", "S=S+I", "NEXT I", "PRINT S"] * 3
LINES = [f"{10 * place} {text}" for place, text in enumerate(STATEMENTS, 1)]
NUMBERS = [line.split()[0] for line in LINES]


def read(*rows):
    listing = read_listing("\n".join(row for group in rows for row in group), "f")
    return [line.text.strip() for line in listing.program.lines], listing


def test_each_page_has_its_own_column():
    pages = NUMBERS[:7], [""], STATEMENTS[:7], ["", "Page 2"], NUMBERS[7:], STATEMENTS[7:]
    lines, listing = read(*pages)
    assert (lines, listing.faults) == (LINES, [])
    assert "took the number 10" in listing.notes[0].message


def test_misread_numbers_and_statements_are_paired_too():
    statements = [text.replace("NEXT", "NFXT") for text in STATEMENTS]
    assert read(["1O", "-20", *NUMBERS[2:]], statements)[0] == LINES


def test_a_lost_column_is_made_good_only_in_a_scan_where_the_count_fits():
    first = ["REM A SUM", "S=O", "F0R I=1 TO 4"]
    last = [text.replace("PRINT", "PR1NT") for text in STATEMENTS[3:]]
    assert read(first, NUMBERS[3:], last)[0] == LINES
    assert [fault.number for fault in read(first[1:], NUMBERS[3:], last)[1].faults] == [4, 4]


def test_columns_of_different_lengths_are_not_paired():
    lines, listing = read(LINES[:2], [""], NUMBERS[2:-1], [""], STATEMENTS[2:])
    assert lines == LINES[:2]
    assert "most of f is unreadable" in str(listing.faults) or listing.notes
