"""The reports as pages and pictures."""

import json
import os
import re
import shutil
import subprocess
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

import hpbasic
from hpbasic.errors import UsageError
from tests.lab.helpers import explained, program

HOSTILE = "<script>alert(1)</script>&amp;."
SOURCE = program(
    "REM </div><img src=x>",
    "DIM T$[80],A[1,1],B[1,1]",
    "INPUT T$",
    "A[1,1]=X=4^.5-2+1E-9",
    "MAT B=INV(A)",
    'PRINT T$;"<b>";X',
    "IF X>=1E-9 THEN 80",
)
BROWSER = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)


@pytest.fixture(scope="module", params=["explain", "compare", "sweep"])
def report(request):
    options = {"bits": [24, 80]} if request.param == "sweep" else {}
    made = getattr(hpbasic, request.param)(SOURCE, HOSTILE, **options)
    made.title = HOSTILE
    return made


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.attributes, self.open, self.text = set(), set(), [], ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attributes)
        if tag != "meta":
            self.open.append(tag)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, data):
        self.text += data


def test_a_page_has_the_listing_the_printout_and_a_chart(report):
    source = report.html()
    page = Page(source)
    assert {"svg", "mark", "pre", "table"} <= page.tags
    assert page.open == []
    assert re.search(r'style="--lost:0\.\d+"><b>−\d.*?40 A\[1,1\]', source)
    assert "prefers-color-scheme: dark" in source
    assert "@media print" in source


def test_a_page_fetches_nothing_and_users_text_stays_text(report):
    for source in (report.html(), report._repr_html_()):
        page = Page(source)
        assert not page.tags & {"script", "img", "link", "iframe"}
        assert not page.attributes & {"src", "href"}
        assert not re.search(r"https?:|url\(|@import", source)
        assert f"{HOSTILE}<b>" in page.text
        assert "REM </div><img src=x>" in page.text


def test_a_notebook_gets_no_style_that_reaches_outside_the_report(report):
    style = re.search(r"<style>(.*?)</style>", report._repr_html_(), re.DOTALL)[1]
    selectors = [
        part.strip() for head in re.findall(r"([^{}]+)\{", style) for part in head.split(",")
    ]
    assert all(selector.startswith((".hpbasic-lab", "@media")) for selector in selectors)


def test_saving(report, tmp_path):
    for suffix in ("html", "svg", "json", "txt"):
        report.save(tmp_path / f"r.{suffix}")
    assert (tmp_path / "r.html").read_text(encoding="utf-8") == report.html()
    assert (tmp_path / "r.txt").read_text(encoding="utf-8") == f"{report}\n"
    assert json.loads((tmp_path / "r.json").read_text()) == report.as_dict()
    chart = ElementTree.parse(tmp_path / "r.svg").getroot()
    width, height = float(chart.get("width")), float(chart.get("height"))
    dots = chart.findall("{http://www.w3.org/2000/svg}circle")
    assert len(dots) > 2
    assert all(
        0 < float(dot.get("cx")) < width and 0 < float(dot.get("cy")) < height for dot in dots
    )
    with pytest.raises(UsageError, match="must end in"):
        report.save(tmp_path / "r.pdf")


def test_a_png_is_drawn(tmp_path):
    image = pytest.importorskip("matplotlib.image")
    hpbasic.sweep(SOURCE, "T", bits=[24, 52]).save(tmp_path / "chart.png")
    pixels = image.imread(tmp_path / "chart.png")
    assert pixels.shape[:2] == (800, 1520)
    assert 0.005 < (pixels[..., 0] < 0.9).mean() < 0.2


def test_a_page_names_what_is_wrong_and_where_it_was_lost():
    page = Page(explained("X=1/3", "Y=X-.3333", "FLOAT 11", "PRINT Y;Y;1").html()).text
    assert "2 of 3 printed numbers have wrong digits" in page
    assert "has 8.0 correct digits. Its error is made in line 10 and magnified in line 20." in page


def test_the_names_in_a_chart_keep_clear_of_each_other():
    page = hpbasic.sweep(SOURCE, "T", ["hp9830", "decimal:12"], bits=[24]).html()
    heights = [*map(float, re.findall(r'y="([\d.]+)"[^>]*>(?:hp9830|decimal:12): ', page))]
    wide, narrow = heights[:2], heights[2:]
    assert min(abs(one - other) for one, other in (wide, narrow)) > 13


def test_control_characters_are_shown_and_not_obeyed():
    report = explained("WRITE (15,20)27,155,4^.5", "FORMAT 2B,F14.11")
    for output in (str(report), report.html()):
        assert "␛\ufffd 1.999" in output
    assert "\x1b" in report.printer


def test_an_error_is_noted_in_the_listing():
    assert "<small>ERROR 52 IN LINE 10" in explained("X=SQR(-1)").html()


@pytest.mark.skipif(not BROWSER, reason="no browser is installed")
def test_a_browser_shows_the_page_light_and_dark(tmp_path):
    image = pytest.importorskip("matplotlib.image")
    hpbasic.explain(SOURCE, HOSTILE).save(tmp_path / "page.html")
    off = "gpu", "quic", "sync", "background-networking", "component-update"
    flags = ["--headless", "--no-first-run", "--window-size=900,1500"]
    flags += [f"--disable-{feature}" for feature in off]
    flags += ["--no-sandbox"] * (os.geteuid() == 0)
    brightness = []
    for scheme in (1, 0):
        picture, profile = tmp_path / f"{scheme}.png", tmp_path / f"profile{scheme}"
        options = [f"--user-data-dir={profile}", f"--blink-settings=preferredColorScheme={scheme}"]
        actions = [f"--screenshot={picture}", "--dump-dom", (tmp_path / "page.html").as_uri()]
        shown = subprocess.run(
            [BROWSER, *flags, *options, *actions], capture_output=True, check=True, timeout=120
        )
        page = Page(shown.stdout.decode())
        assert "script" not in page.tags
        assert HOSTILE in page.text
        pixels = image.imread(picture)[..., :3]
        assert (pixels[..., 0] - pixels[..., 2] > 0.25).any()  # the red of the marks
        brightness.append(pixels.mean())
    assert brightness[0] > 0.8 > 0.3 > brightness[1]
