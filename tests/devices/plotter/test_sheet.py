"""The sheet: what is on it, and its pictures."""

import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.image import imread

import hpbasic
from hpbasic.devices import pictures, plotter
from hpbasic.errors import UsageError
from tests.support import PROGRAMS, ROOT, paper

CORNER = "10 SCALE 0,9999,0,9999\n20 PLOT 0,0\n30 PLOT 9999,0\n40 PLOT 9999,5000,-1\n"
DOT = "50 PLOT 2000,8000\n60 END\n"
EXAMPLE = PROGRAMS / "regression" / "examples" / "plot-conductivity"


def polylines(svg):
    found = ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}polyline")
    return [line.get("points") for line in found]


def strokes_of(statements):
    calculator = hpbasic.Calculator()
    assert calculator.enter(statements).error is None
    return calculator.sheet.strokes


def test_the_svg_has_each_stroke_with_y_upwards(command):
    assert command("run", "p.bas", "--plot", "s.SVG", program=CORNER + DOT) == (0, b"", "")
    drawn = polylines(Path("s.SVG").read_text())
    assert drawn == ["250,10249 10249,10249 10249,5249", "2250,2249 2250,2249"]


def test_the_png_has_ink_where_the_pen_went(command):
    assert command("run", "p.bas", "--plot", "s.png", program=CORNER + DOT).status == 0
    inked = imread("s.png")[:, :, 0] < 0.7

    def has_ink(x, y):
        row, column = (round((units + 250) * 1440 / 10499) for units in (9999 - y, x))
        return inked[row - 2 : row + 3, column - 2 : column + 3].any()

    assert inked.shape == (1440, 1440)
    assert all(has_ink(*point) for point in [(0, 0), (5000, 0), (9999, 4000), (2000, 8000)])
    assert not any(has_ink(*point) for point in [(5000, 5000), (9999, 6000), (6000, 6500)])


def test_a_long_stroke_is_drawn_to_its_end(tmp_path):
    pictures.save([[(10 * n, 5000) for n in range(1000)]], 1, tmp_path / "s.png")
    inked = imread(tmp_path / "s.png")[:, :, 0] < 0.7
    assert inked[715:725, 40:1400].any(axis=0).all()


@pytest.mark.parametrize(
    ("shape", "box"), [(0.5, "10499 5500"), (2, "5500 10499"), (9, "10499 10499")]
)
def test_label_gives_the_sheet_its_shape(shape, box):
    sheet = hpbasic.run(f'10 LABEL (*,1,2,0,{shape})"A"\n20 END').sheet
    assert f'viewBox="0 0 {box}"' in sheet.svg()


def test_a_notebook_shows_the_sheet():
    result = hpbasic.run(CORNER + DOT)
    assert len(polylines(result.sheet._repr_svg_())) == 2
    assert repr(result.sheet) == "<Sheet: 2 strokes>"


def test_plotting_without_a_file_says_how_to_see_it(command):
    assert "--plot sheet.svg" in command("run", "p.bas", program=CORNER + DOT).err


@pytest.mark.parametrize(
    ("name", "complaint"), [("s.pdf", ".svg or .png"), ("no/s.svg", "no folder")]
)
def test_a_bad_picture_is_refused_before_the_run(command, name, complaint):
    outcome = command("run", "p.bas", "--plot", name, program="10 PRINT 1\n20 END")
    assert (outcome.status, outcome.out) == (2, "") and complaint in outcome.err


def test_png_names_the_extra_that_it_needs(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(UsageError, match="needs matplotlib"):
        hpbasic.run(CORNER + DOT).sheet.save(tmp_path / "s.png")


def test_the_sheet_fills_up_and_can_be_changed(monkeypatch):
    monkeypatch.setattr(plotter, "MOST_POINTS", 50)
    result = hpbasic.run("10 SCALE 0,1,0,1\n20 PLOT RND1,RND1\n30 GOTO 20")
    assert "sheet is full" in str(result.error) and len(result.sheet.strokes[0]) == 50
    device = plotter.Plotter()
    for _ in range(60):
        device.new_sheet()
        device.set_pen(True)
    assert device.sheet.strokes == [[(0, 0)]]


def test_every_letter_is_its_own_and_stays_in_its_box():
    """With these settings the firmware's glyphs are 500 by 1000."""
    drawn = [strokes_of(f"10 FORMAT B\nLABEL (10,10,2,0){code}") for code in range(33, 128)]
    points = np.array([point for glyph in drawn for stroke in glyph for point in stroke])
    assert (points.min(axis=0) >= (0, -125)).all() and (points.max(axis=0) == (500, 1000)).all()
    assert len({str(glyph) for glyph in drawn[:63]}) == 63
    assert drawn[63:] == drawn[31:63]


def test_letters_turn_with_the_angle():
    (upright,) = strokes_of('LABEL (*,10,2,0)"L"')
    (turned,) = strokes_of('LABEL (*,10,2,PI/2)"L"')
    assert turned == [(-y, x) for x, y in upright]


def test_letter_draws_each_reply_until_stop():
    result = hpbasic.run("10 LETTER\n20 PRINT 1\n30 END", "AB, C\nD\nstop\n")
    assert result.sheet.strokes == strokes_of('LABEL (*)"AB, C"\nLABEL (*)"D"')
    assert paper(result.printer) == [" 1"]
    assert "LETTER" in str(hpbasic.run("10 LETTER\n20 END").error)


def test_the_picture_in_the_docs_is_that_of_the_example():
    result = hpbasic.run(
        PROGRAMS / "regression" / "plot.bas",
        EXAMPLE.with_suffix(".txt"),
        merge=[EXAMPLE.with_suffix(".bas")],
    )
    assert result.sheet.svg() == (ROOT / "docs" / "images" / "fit.svg").read_text()


def test_plot_bas_draws_the_points_the_line_and_the_residuals():
    """y = 1 + 2x fits these best, and leaves residuals of 1, -1, -1 and 1."""
    result = hpbasic.run(
        PROGRAMS / "regression" / "plot.bas", "T\nX\nY\n4,1,1\n0,2\n1,2\n2,4\n3,8\n"
    )
    strokes = [np.array(stroke) for stroke in result.sheet.strokes]
    (curve,) = [stroke for stroke in strokes if len(stroke) == 201]
    crosses = [
        stroke.mean(axis=0)
        for stroke in strokes
        if len(stroke) == 2 and np.allclose(stroke[1] - stroke[0], (93, 140), atol=1)
    ]
    points, residuals = np.array(crosses[:4]), np.array(crosses[4:])
    unit = (curve[-1, 1] - curve[0, 1]) / 6
    assert (points[:, 1] - curve[0, 1]) / unit + 1 == pytest.approx([2, 2, 4, 8], abs=0.01)
    heights = residuals[:, 1] - residuals[:, 1].mean()
    assert heights / heights[0] == pytest.approx([1, -1, -1, 1], abs=0.01) and heights[0] > 0
    assert points[:, 0] == pytest.approx(np.linspace(curve[0, 0], curve[-1, 0], 4), abs=1)


def test_a_users_matplotlib_settings_do_not_reach_the_picture(tmp_path):
    matplotlib = pytest.importorskip("matplotlib")
    sheet = hpbasic.run("10 SCALE 0,1,0,1\n20 PLOT 0,0\n30 PLOT 1,1\n40 END").sheet
    sheet.save(tmp_path / "plain.png")
    settings = {"text.usetex": True, "lines.antialiased": False, "path.sketch": (9, 9, 9)}
    with matplotlib.rc_context(settings | {"figure.constrained_layout.use": True}):
        sheet.save(tmp_path / "styled.png")
        assert matplotlib.rcParams["text.usetex"]
    assert (tmp_path / "styled.png").read_bytes() == (tmp_path / "plain.png").read_bytes()
