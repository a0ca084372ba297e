"""The checks of recognised rows against the grammar and the order of line numbers."""

import pytest

from hpbasic.intake.pages.basic import holds_listing
from hpbasic.intake.pages.doubts import Draft, Mark, finish

SOUND = ["1 A=1", "2 B=2", "3 C=3", "4 D=4", "5 E=5"]


def checked(*texts, unsure=None):
    """The rows after SOUND. `unsure` is (column, chance, rival), for the first of them."""
    drafts = []
    for top, text in enumerate([*SOUND, *texts]):
        marks = [Mark(column, name, 1, (), False) for column, name in enumerate(text)]
        drafts.append(Draft(1, top, text, 0, marks, True, b""))
    if unsure:
        column, chance, rival = unsure
        mark = drafts[len(SOUND)].marks[column]
        mark.chance, mark.rivals, mark.shape = chance, ((rival, 1 - chance),), 7
    return [(row.text, row.reason) for row in finish(drafts)[len(SOUND) :]]


def test_a_rival_that_would_also_be_accepted_is_named():
    assert checked("10 X=8", unsure=(5, 0.8, "3")) == [
        ("10 X=8", "column 6 was read as '8' but may be '3' (shape 7)")
    ]


def test_a_rival_that_would_be_refused_is_no_doubt():
    assert checked("10 X=8", unsure=(5, 0.8, "&")) == [("10 X=8", "")]


def test_a_rival_that_mends_a_refused_line_is_taken_and_reported():
    assert checked("10 X=&", unsure=(5, 0.8, "8")) == [
        ("10 X=8", "column 6 was read as '8' but may be '&' (shape 7)")
    ]


def test_a_refused_line_is_doubted_but_a_wrapped_one_is_not():
    assert checked("10 X=(1") == [("10 X=(1", "the machine refuses this line")]
    assert checked("10 X=(1+", "Y)") == [("10 X=(1+", ""), ("Y)", "")]


def test_refusals_mean_nothing_in_another_dialect():
    lines = [f"{number} X=1:Y=2" for number in range(10, 15)]
    assert checked(*lines) == [(line, "") for line in lines]


def test_a_statement_without_its_number_is_doubted_but_a_heading_is_not():
    (_, statement), (_, heading) = checked("IO PRINT X", "APPENDIX B")
    assert "does not start with a line number" in statement
    assert heading == ""


@pytest.mark.parametrize(
    ("numbers", "doubted"),
    [((10, 80, 30, 40), [80]), ((10, 20, 8, 40), [8]), ((10, 20, 30, 1, 2), [])],
)
def test_a_number_out_of_order_is_doubted_but_a_new_listing_is_not(numbers, doubted):
    rows = checked(*(f"{number} STOP" for number in numbers))
    assert [int(text.split()[0]) for text, reason in rows if reason] == doubted


def test_headings_are_not_a_listing_but_its_last_line_is():
    assert not holds_listing(["1 Input", "2 Data", "3 Print", "4 End"])
    assert holds_listing(["PROGRAM 1, CONTINUED", "990 END"])
