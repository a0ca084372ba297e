import re

import pytest
from playwright.sync_api import expect

from tests.support import PROGRAMS
from tests.web import hosts
from tests.web.browser.visitor import Visitor

pytestmark = [pytest.mark.slow, pytest.mark.untraced, hosts.needs_tools]


def test_a_first_visit_a_reload_and_a_lost_server(browser, host, way):
    with host() as (address, take_away), browser.new_context() as context:
        visitor = Visitor(context, address)
        expect(visitor.program).to_have_value((PROGRAMS / "program1.bas").read_text())
        visitor.run()  # Python may not have loaded yet.
        expect(visitor.printer).to_contain_text("1.27722775659E+02")

        mine = "10 PRINT 2/3+0*SIN(1)\n20 END"
        visitor.program.fill(mine)
        if way == "static":
            expect(visitor.page.locator("footer")).to_contain_text("works offline")
            take_away()
        visitor.page.reload()
        expect(visitor.program).to_have_value(mine)
        visitor.page.get_by_role("slider", name="Precision").fill("3")
        expect(visitor.printer).to_have_text("0.667")
        if way == "static":  # A sine needs mpmath, which was not loaded while the host was there.
            visitor.page.get_by_role("combobox", name="Machine").select_option("float16")
            expect(visitor.printer).to_contain_text("0.6665")
        else:
            take_away()
            visitor.run()
            expect(visitor.page.get_by_role("alert")).to_contain_text("connection to hpbasic")
            assert visitor.download("Program").decode() == f"{mine}\n"
        visitor.check_for_trouble()


def test_the_page_shows_at_once_and_says_when_python_cannot_load(browser, site):
    with hosts.static_host(site) as (address, _), browser.new_context() as context:
        held = []
        context.route("**/engine.bin", lambda route: held.append(route))
        visitor = Visitor(context, address)
        expect(visitor.program).to_have_value(re.compile("^10 REM PROGRAM 1"))
        expect(visitor.display).to_have_attribute("aria-label", re.compile(r"PYTHON [1-9]\d%"))
        expect(visitor.page.get_by_role("progressbar", name="Loading Python")).to_be_visible()
        held[0].fulfill(status=404)
        expect(visitor.page.get_by_role("alert")).to_contain_text("engine.bin is missing")


def test_the_site_is_small_and_carries_its_licences(site):
    assert hosts.compressed_size(site) <= 8_000_000
    text = (site / "licences.txt").read_text("utf-8-sig")
    for words in ("Mozilla Public License", "Python Software Foundation", "Beazley", "Johansson"):
        assert words in text


def test_a_share_link_holds_the_work_and_leaves_a_way_back(visitor):
    shared = "10 INPUT X\n20 PRINT X/3\n30 END"
    visitor.program.fill(shared)
    visitor.data.fill("2")
    visitor.page.get_by_role("slider", name="Precision").fill("4")
    link = visitor.share()

    visitor.start_afresh()
    visitor.program.fill("10 REM MY OWN")
    visitor.page.goto(link)
    expect(visitor.program).to_have_value(shared)
    visitor.run()
    expect(visitor.printer).to_have_text("0.6667")
    visitor.press("Bring back my work")
    expect(visitor.program).to_have_value("10 REM MY OWN")

    changed = link[:-9] + ("A" if link[-9] != "A" else "B") + link[-8:]
    for damaged in (link[:-12], changed, link.partition("#")[0] + "#share=%%%"):
        visitor.dismiss_notices()
        visitor.page.goto(damaged)
        expect(visitor.page.get_by_role("alert")).to_contain_text("This link is damaged")
        expect(visitor.program).to_have_value("10 REM MY OWN")


def test_two_tabs_never_write_over_each_other(browser):
    with hosts.local_server() as (address, _), browser.new_context() as context:
        first = Visitor(context, address)
        first.program.fill("10 REM BOTH")
        first.page.reload()
        second = Visitor(context, address)
        expect(second.program).to_have_value("10 REM BOTH")
        for name, visitor in (("ONE", first), ("TWO", second)):
            visitor.program.fill(f"10 REM {name}")
            visitor.page.reload()
        first.page.reload()
        expect(first.program).to_have_value("10 REM ONE")
        expect(second.program).to_have_value("10 REM TWO")


def test_a_source_and_a_scanned_page_are_read_locally(browser, tmp_path):
    simulator = pytest.importorskip("tests.intake.pages.simulator")
    lines = (PROGRAMS / "lessons" / "variance.bas").read_text().splitlines()
    pages = simulator.print_pages(lines, simulator.FONTS["dots"], simulator.damage("clean", 1))
    source = tmp_path / "mine.bas"
    source.write_text("10 PRINT 5\n20 END\n")
    with hosts.local_server(source) as (address, _), browser.new_context() as context:
        visitor = Visitor(context, address)
        expect(visitor.program).to_have_value("10 PRINT 5\n20 END\n")
        visitor.open("page.pdf", simulator.as_file(pages, "PDF"))
        expect(visitor.program).to_have_value(re.compile(re.escape(lines[-3])))


def test_the_keyboard_alone_is_enough(visitor):
    keyboard = visitor.page.keyboard

    def tab_to(part):
        for _ in range(80):
            if part.evaluate("it => it === document.activeElement"):
                return
            keyboard.press("Tab")
        pytest.fail(f"Tab never reaches {part}")

    tab_to(visitor.program)
    keyboard.insert_text("10 INPUT N\n20 PRINT 1E6+1/N-1E6,1E7+1/N-1E7\n30 END")
    keyboard.press("Control+Enter")
    expect(visitor.entry).to_be_focused()
    keyboard.type("3\n")
    expect(visitor.printer).to_contain_text("0.33333")
    tab_to(visitor.button("Explain"))
    keyboard.press("Enter")
    tab_to(visitor.printer.get_by_role("button", pressed=True))
    keyboard.press("ArrowLeft")
    expect(visitor.page.locator("#chosen dd").first).to_have_text("0.33333")
    tab_to(visitor.page.get_by_role("tab", selected=True))
    keyboard.press("ArrowRight")
    expect(visitor.box("Formula")).to_be_visible()


def test_axe_finds_nothing_and_nothing_overflows(visitor):
    page = visitor.page
    visitor.example("Program 1")
    assert not visitor.violations()
    visitor.press("Explain")
    expect(page.locator("#chosen")).to_contain_text("0.07357")
    for width, scheme in ((390, "dark"), (390, "light"), (1440, "dark"), (1440, "light")):
        page.set_viewport_size({"width": width, "height": 900})
        page.emulate_media(color_scheme=scheme)
        assert not visitor.violations()
        assert page.evaluate("document.documentElement.scrollWidth") <= width
