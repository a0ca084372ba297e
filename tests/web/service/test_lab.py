from fractions import Fraction

import pytest

CANCELLING = "10 X=1000000+1/3\n20 Y=X-1000000\n30 PRINT 1,Y\n40 END"
FIT = dict.fromkeys(("guesses", "sigma", "bounds"), "") | {"table": "x,y\n1,3\n2,5\n3,7.3\n"}


def test_a_mark_has_its_place_its_true_value_and_its_lines(page):
    report = page.experiment("explain", program=CANCELLING)["value"]
    [mark] = report["marks"]
    assert report["paper"][mark["row"]][mark["column"] :] == mark["text"] == "0.33333"
    assert abs(Fraction(mark["exact"]) - Fraction(1, 3)) < 1e-9
    assert [each["line"] for each in mark["blamed"]] == [10, 20]
    assert "made in line [10], and magnified in [20]" in mark["sentence"]


def test_a_number_off_the_true_path_is_not_called_right(page):
    program = "10 IF 1/3*3-1+1E-20>0 THEN 40\n20 PRINT 1E6+1/3-1E6\n30 END\n40 END"
    [mark] = page.experiment("explain", program=program, arithmetic="decimal:8")["value"]["marks"]
    assert "another path" in mark["sentence"]
    assert mark["exact"] == "none"


@pytest.mark.parametrize("given", [{"replies": ["3"]}, {"data": "3"}, {"firstReplies": "3"}])
def test_input_is_answered_from_the_last_run_or_the_boxes(page, given):
    report = page.experiment("explain", program="10 INPUT N\n20 PRINT 2*N\n30 END", **given)
    assert report["value"]["paper"] == [" 6"]


@pytest.mark.parametrize(
    ("program", "cause"),
    [("", "no program yet"), ("10 PRNT 1", "ERROR 5"), ("10 INPUT N\n20 END", "box for data")],
)
def test_what_cannot_be_explained_says_why(page, program, cause):
    assert cause in str(page.experiment("explain", program=program))


def test_explain_follows_the_watched_variables(page):
    program = "10 DIM A[2,2]\n20 A[1,2]=1/3\n30 Y=A[1,2]\n40 END"
    plain = page.experiment("explain", program=program)["value"]["article"]
    watched = page.experiment("explain", program=program, watch="Y, A[1,2]")["value"]["article"]
    assert watched.count("A[1,2]") > plain.count("A[1,2]")


def test_a_function_on_a_key_is_known_to_the_lab(page):
    keys = "FETCH {f0}\n10 DEF FNA(X)=X+1\nEND\n"
    report = page.experiment("explain", program="10 PRINT FNA(1)\n20 END", keys=keys)
    assert report["value"]["paper"] == [" 2"]


@pytest.mark.untraced
@pytest.mark.parametrize("tool", ["compare", "sweep"])
def test_the_chosen_machine_is_among_those_of_a_series(page, tool):
    report = page.experiment(tool, program=CANCELLING, arithmetic="decimal:9")["value"]
    assert "decimal:9" in report["article"]
    assert "progress" in page.answers[0]


def test_a_fit_gives_a_program_that_the_calculator_can_run(page):
    report = page.ask("fit", fields=FIT | {"formula": "y = a + b*x"}, arithmetic="hp9830")
    assert "2.15" in report["article"]  # The slope through three evenly spaced points is (7.3-3)/2.
    page.enter("RUN", **report["work"])
    assert page.printed
    assert not page.of_kind("message")
