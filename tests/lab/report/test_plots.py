"""Charts of y against x, and the blocks that only other reports use."""

from math import inf, nan

import pytest

from hpbasic.lab.report.blocks import Figures, Picture
from hpbasic.lab.report.drawing import Dot, Label
from hpbasic.lab.report.page import set_as_page
from hpbasic.lab.report.plots import Curve, stacked, xy_chart


@pytest.mark.parametrize(
    "points",
    [
        [],
        [(0, 0)],
        [(5, 7), (5, 7)],
        [(1.7e12, 1e-9), (1.7e12 + 1, -1e-9)],
        [(1e-200, 1e308), (2e-200, -1e308), (inf, 1), (0, nan)],
    ],
)
def test_every_dot_lies_inside_the_chart(points):
    chart = xy_chart("T", [Curve("a", points, "both", [1.0] * len(points))], "x", "y")
    for each in stacked(chart, chart), chart.narrow:
        dots = [shape for shape in each.shapes if isinstance(shape, Dot)]
        assert all(0 < dot.x < each.width and 0 < dot.y < each.height for dot in dots)
        assert "nan" not in each.svg()


def test_a_dot_stands_level_with_the_label_of_its_value():
    shapes = xy_chart("T", [Curve("", [(1, 100), (2, 300), (3, 200)], "dots")]).shapes
    heights = {shape.text: shape.y for shape in shapes if isinstance(shape, Label)}
    dots = [shape.y for shape in shapes if isinstance(shape, Dot)]
    assert dots == pytest.approx([heights[text] for text in ("100", "300", "200")], abs=0.1)


def test_pictures_are_part_of_the_page():
    page = set_as_page("", "", [Figures([Picture(b"PNG", '"<', "a<b", True)], small=True)])
    assert 'alt="&quot;&lt;" src="data:image/png;base64,UE5H"' in page
    assert "a&lt;b" in page
