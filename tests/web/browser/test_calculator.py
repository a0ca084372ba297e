import re
import subprocess
import time

import pytest
from playwright.sync_api import expect

from tests.support import PROGRAMS, paper
from tests.web.hosts import HPBASIC, needs_tools

pytestmark = [pytest.mark.slow, pytest.mark.untraced, needs_tools]

LONG_STATEMENT = """\
10 DIM A[250,250],B[250,250]
20 FOR I=1 TO 250
30 FOR J=1 TO 250
40 A[I,J]=1/(1+ABS(I-J))
50 NEXT J
60 NEXT I
70 DISP "INVERTING"
80 WAIT 50
90 MAT B=INV(A)
100 GOTO 90
"""


def seconds_to_stop(visitor):
    """Timed inside the page, so that the test's own round trips do not count."""
    return visitor.page.evaluate(
        """() => new Promise((resolve) => {
            const state = document.getElementById("state");
            const start = performance.now();
            new MutationObserver(() => {
                if (state.textContent.startsWith("Stopped")) resolve(performance.now() - start);
            }).observe(state, {childList: true});
            document.getElementById("stop").click();
        }).then((milliseconds) => milliseconds / 1000)"""
    )


def test_program_1_prints_what_the_command_line_prints(visitor):
    command = [*HPBASIC, "run", PROGRAMS / "program1.bas"]
    data = (PROGRAMS / "data.txt").read_text()
    expected = subprocess.run(command, input=data, capture_output=True, text=True).stdout
    visitor.example("Program 1")
    visitor.run()
    expect(visitor.printer).to_contain_text("1.00000")
    visitor.wait_until("Ready")
    assert visitor.printout() == paper(expected)
    assert paper(visitor.download("Printout").decode()) == paper(expected)
    assert visitor.download("Program") == (PROGRAMS / "program1.bas").read_bytes()


def test_input_is_answered_by_hand(visitor):
    visitor.run('10 DISP "SIDES";\n20 INPUT A,B\n30 PRINT A*B\n40 END')
    expect(visitor.display).to_have_attribute("aria-label", "Display: SIDES?")
    expect(visitor.entry).to_be_focused()
    visitor.type("6,7")
    expect(visitor.printer).to_have_text("42")


def test_an_endless_loop_stops_within_half_a_second_and_goes_on(visitor):
    visitor.run('10 N=0\n20 N=N+1\n30 IF N#200 THEN 20\n40 DISP "GOING"\n50 GOTO 20')
    expect(visitor.display).to_have_attribute("aria-label", "Display: GOING")
    assert seconds_to_stop(visitor) < 0.5
    visitor.type("N>100")
    expect(visitor.display).to_have_attribute("aria-label", "Display: 1")
    visitor.press("Cont")
    visitor.wait_until("Running")


def test_a_long_statement_stops_within_half_a_second_and_keeps_the_program(visitor):
    # In the 9830's own arithmetic the inversion is so quick that it may end while Stop waits for
    # it, and then no restart is needed. With 30 digits it takes twenty times as long.
    visitor.program.fill(LONG_STATEMENT)
    visitor.page.get_by_role("slider", name="Precision").fill("30")  # This runs the program.
    expect(visitor.display).to_have_attribute("aria-label", "Display: INVERTING")
    # The page's timers fire in order, so the WAIT is over and the inversion has been asked for.
    visitor.page.evaluate("new Promise((resolve) => setTimeout(resolve, 100))")
    assert seconds_to_stop(visitor) < 0.5
    expect(visitor.messages).to_contain_text("The program is kept")
    visitor.press("List")
    expect(visitor.printer).to_contain_text("90 MAT B=INV(A)")


def test_a_program_that_prints_without_end_leaves_the_page_alive(visitor):
    visitor.run("10 N=0\n20 N=N+1\n30 PRINT N\n40 GOTO 20")
    expect(visitor.printer.locator("pre")).to_have_attribute("data-dropped", re.compile("earlier"))
    assert seconds_to_stop(visitor) < 0.5
    numbers = [int(line) for line in visitor.printout()]
    assert numbers == list(range(numbers[0], numbers[0] + 2000))


def test_step_list_and_a_function_key(visitor):
    visitor.run('10 PRINT "A"\n20 STOP\n30 PRINT "B"\n40 PRINT "C"\n50 END')
    visitor.wait_until("Stopped before line 30")
    visitor.press("Step")
    visitor.wait_until("Stopped before line 40")
    assert visitor.printout() == ["A", "B"]
    visitor.entry.fill("FETCH")
    visitor.press("f3")
    visitor.type("*PRINT 6*7*")
    expect(visitor.button("f3")).to_have_class(re.compile("defined"))
    visitor.press("f3")
    expect(visitor.printer).to_contain_text("42")


def test_a_line_typed_at_the_calculator_appears_in_the_editor(visitor):
    visitor.program.fill("10 print 1\n30 END\n")
    visitor.type("20 PRINT 2")
    expect(visitor.program).to_have_value("10 print 1\n20 PRINT 2\n30 END\n")


def test_the_switch_slows_the_run_to_the_hardware(visitor):
    pace = visitor.page.get_by_role("switch", name="Hardware pace")
    pace.check()
    try:
        visitor.run('10 FOR I=1 TO 3000\n20 X=SQR(I)\n30 NEXT I\n40 PRINT "DONE"\n50 END')
        visitor.wait_until("Running")
        time.sleep(1)  # The hardware takes about a minute, and hpbasic some hundredths of a second.
        assert visitor.printout() == []
    finally:
        pace.uncheck()
    expect(visitor.printer).to_have_text("DONE")


def test_the_plot_is_drawn_and_downloaded(visitor):
    visitor.run("10 SCALE 0,1,0,1\n20 PLOT 0,0\n30 PLOT 1,1\n40 PEN\n50 END")
    expect(visitor.page.get_by_role("img", name="The plotter's sheet")).to_be_visible()
    ink = """(x) => {
        const canvas = document.getElementById("drawing");
        const pen = canvas.getContext("2d");
        return pen.getImageData(canvas.width * x, canvas.height / 2, 1, 1).data[3];
    }"""
    visitor.wait_until("Ready")
    visitor.page.evaluate("new Promise(requestAnimationFrame)")
    assert (visitor.page.evaluate(ink, 0.5), visitor.page.evaluate(ink, 0.4)) == (255, 0)
    assert b"<polyline" in visitor.download("Plot")


def test_a_cassette_is_changed_while_input_waits(visitor):
    def blank_cassette():
        visitor.page.locator("#door").click()
        visitor.press("New blank cassette")
        visitor.press("Close")

    for number in (11, 22):
        blank_cassette()
        storing = "30 MARK 1,50\n40 STORE DATA 0,A\n50 PRINT 1\n60 END"
        visitor.run(f"10 DIM A[1]\n20 A[1]={number}\n{storing}")
        expect(visitor.printer).to_have_text("1")
        visitor.start_afresh()
    visitor.run("10 DIM A[1]\n20 LOAD DATA 0,A\n30 PRINT A[1]\n40 INPUT X\n50 IF X THEN 20\n60 END")
    expect(visitor.printer).to_have_text("22")
    visitor.page.locator("#door").click()
    visitor.press("Insert: blank.tape")
    assert not visitor.violations()
    visitor.press("Close")
    visitor.type("1")
    expect(visitor.printer).to_have_text("22 11")

    image = visitor.download("blank-2.tape")
    visitor.open("mine.tape", image)
    expect(visitor.page.get_by_role("dialog")).to_contain_text("File 0: data")
    visitor.press("Eject: mine.tape")
    visitor.press("Close")
    visitor.type("1")
    expect(visitor.messages).to_contain_text("ERROR")
