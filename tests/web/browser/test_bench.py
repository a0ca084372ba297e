import re

import pytest
from playwright.sync_api import expect

from tests.web.hosts import needs_tools

pytestmark = [pytest.mark.slow, pytest.mark.untraced, needs_tools]

# In twelve digits line 10 rounds 1000000.333333..., and line 20 then leaves 0.33333.
CANCELLING = "10 X=1000000+1/3\n20 Y=X-1000000\n30 PRINT Y\n40 END"
SCANNED = "10 FOR I=1 TO 3\n20 PRINT I\n3O NEXT I\n40 PRlNT 5\n50 END\n"
ATTACK = "<script>alert(1)</script><img src=x onerror=alert(1)>"


def test_the_editor_colours_helps_and_marks_faults(visitor):
    visitor.program.fill("10 PRNT 1\n20 PRINT SQR(2)")
    coloured = visitor.page.locator("#coloured")
    expect(coloured.locator(".function")).to_have_text("SQR")
    expect(coloured.locator(".error")).to_contain_text("10 PRNT 1")
    expect(visitor.page.get_by_role("list", name="Faults")).to_contain_text("did you mean PRINT")
    expect(visitor.page.locator("#line-help")).to_contain_text("square root")
    visitor.run()
    expect(visitor.display).to_have_attribute("aria-label", re.compile("ERROR 5"))
    assert visitor.printout() == []


def test_a_wrong_digit_leads_to_the_lines_to_blame(visitor):
    visitor.program.fill(CANCELLING)
    visitor.press("Explain")
    expect(visitor.report).to_contain_text("0.333333333")
    visitor.printer.get_by_role("button", name="true value 0.333333333").click()
    blamed = visitor.page.locator("#coloured .blamed code")
    expect(blamed).to_have_text(["10 X=1000000+1/3", "20 Y=X-1000000"])
    assert b"0.333333333" in visitor.download("Report")


def test_explain_takes_the_replies_that_were_typed(visitor):
    visitor.run("5 INPUT N\n" + CANCELLING.replace("1/3", "1/N"))
    visitor.wait_until("waits for N")
    visitor.type("7")
    expect(visitor.printer).to_have_text("0.14286")
    visitor.press("Explain")
    expect(visitor.page.locator("#chosen")).to_contain_text("0.142857143")


def test_the_menu_and_the_slider_run_the_program_again(visitor):
    visitor.program.fill("10 PRINT 2/3\n20 END")
    visitor.page.get_by_role("slider", name="Precision").fill("3")
    expect(visitor.printer).to_have_text("0.667")
    # The nearest number with 11 bits is 1365/2048.
    visitor.page.get_by_role("combobox", name="Machine").select_option("float16")
    expect(visitor.printer).to_contain_text("0.6665")


@pytest.mark.parametrize("tool", ["Compare", "Sweep"])
def test_compare_and_sweep_have_charts(visitor, tool):
    visitor.program.fill(CANCELLING)
    visitor.press(tool)
    expect(visitor.report.locator("figure svg:visible").first).to_be_visible()


def test_a_long_explain_is_cancelled(visitor):
    visitor.program.fill("10 X=1/3\n20 GOTO 10")
    visitor.press("Explain")
    visitor.type("2+3")  # The calculator stays alive meanwhile.
    expect(visitor.display).to_have_attribute("aria-label", "Display: 5")
    visitor.press("Cancel")
    expect(visitor.button("Cancel")).to_have_count(0)
    visitor.program.fill(CANCELLING)
    visitor.press("Explain")
    expect(visitor.report).to_contain_text("0.333333333")


def test_a_dropped_table_is_fitted(visitor):
    visitor.view("Fit")
    visitor.drop("line.csv", "x;y\n0;1,1\n1;2,9\n2;4,9\n3;7,1\n")
    expect(visitor.box("Table")).to_have_value(re.compile("7,1"))
    visitor.box("Formula").fill("y = a + b*x")
    visitor.press("Fit")
    # The residuals from 1 + 2x sum to nothing and do not correlate with x, so that is the answer.
    fitted = visitor.page.get_by_role("region", name="The fitted curve")
    for name, value in (("a", 1), ("b", 2)):
        cells = fitted.get_by_role("row", name=re.compile(f"^{name} ")).get_by_role("cell")
        assert float(cells.nth(1).text_content()) == value
    expect(fitted.locator("figure svg:visible").first).to_be_visible()
    assert not visitor.violations()
    visitor.press("Open in the editor")
    visitor.run()
    expect(visitor.printer).to_contain_text(re.compile(r"2\.0|1\.9999| 2\s"))


def test_a_lesson_loads_its_program(visitor):
    visitor.view("Lessons")
    visitor.page.get_by_role("button", name="Decimal and binary fractions").click()
    visitor.press("Try it: Run fractions.bas in double")
    expect(visitor.printer).to_contain_text("MISS 1 BY-1.11022E-16")
    assert not visitor.violations()
    visitor.page.get_by_role("button", name="All lessons").first.click()


def test_a_scanned_listing_is_repaired_and_a_table_becomes_data(visitor):
    visitor.open("scan.txt", SCANNED.encode())
    expect(visitor.program).to_have_value(SCANNED.replace("3O", "30").replace("PRl", "PRI"))
    expect(visitor.page.locator("#repairs")).to_contain_text("3O NEXT I")
    table = "température (°C);durée (été)\n1,5;2\n2,5;4\n"
    visitor.open("table.csv", table.encode("cp1252"))
    expect(visitor.data).to_have_value(table)


def test_a_report_offers_its_listings(visitor):
    listings = ("".join(f"{n}0 PRINT {word}\n" for n in range(1, 6)) + "60 END\n" for word in "12")
    visitor.drop("report.txt", "The first program.\n{}\nThe second program.\n{}".format(*listings))
    visitor.choose("Listing 2")
    expect(visitor.program).to_have_value(re.compile("^10 PRINT 2"))


def test_a_file_that_is_too_large_is_refused(visitor):
    visitor.program.fill("10 END")
    visitor.page.evaluate(
        """() => {
            const dataTransfer = new DataTransfer();
            const megabyte = new Blob([new Uint8Array(2 ** 20)]);
            dataTransfer.items.add(new File(Array(9).fill(megabyte), "big.bas"));
            dispatchEvent(new DragEvent("drop", {dataTransfer}));
        }"""
    )
    expect(visitor.page.get_by_role("alert")).to_contain_text("big.bas is too large")
    expect(visitor.program).to_have_value("10 END")


def test_markup_stays_text_wherever_it_is_put(visitor):
    def is_shown_in(part):
        expect(part).to_contain_text("<script>alert(1)", ignore_case=True)
        assert visitor.page.locator("body script, img[src=x]").count() == 0

    program = f'5 DIM A$[80]\n6 INPUT A$\n7 PRINT A$,"{ATTACK}"\n8 REM {ATTACK}\n{CANCELLING}'
    visitor.drop(f"{ATTACK}.bas", program)
    is_shown_in(visitor.page.locator("#work-name"))
    is_shown_in(visitor.page.locator("#coloured"))
    visitor.data.fill(ATTACK)
    visitor.run()
    is_shown_in(visitor.printer)
    visitor.press("Explain")
    is_shown_in(visitor.report)
    visitor.type(ATTACK)
    is_shown_in(visitor.messages)
    visitor.page.goto(visitor.share())
    expect(visitor.notices).to_contain_text("The shared program is open")
    visitor.press("Examples")
    is_shown_in(visitor.page.get_by_role("dialog"))
    visitor.press("Close")
    visitor.drop(f"{ATTACK}.txt", "no program")
    is_shown_in(visitor.page.get_by_role("alert"))
    visitor.dismiss_notices()
    visitor.view("Fit")
    visitor.box("Table").fill(f"x,y ({ATTACK})\n1,2\n2,4.1\n3,6\n")
    for formula in (f"y = {ATTACK}", "y = a*x"):
        visitor.box("Formula").fill(formula)
        visitor.press("Fit")
        expect(visitor.button("Cancel")).to_have_count(0)
        is_shown_in(visitor.page.locator("#fit-report"))
