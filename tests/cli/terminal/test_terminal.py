"""The real REPL in a pseudo-terminal of 80 by 24, as a terminal emulator shows it."""

import os
import signal
import sys

import pexpect
import pyte
import pytest

from hpbasic.session.copies import copies
from hpbasic.session.store import DiskStore
from tests.support import ROOT

PATIENCE = 60  # seconds of silence; only a failing test waits for them

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX terminal")


class Terminal:
    def __init__(self, *arguments, answers=True, **environment):
        self.child = pexpect.spawn(
            sys.executable,
            ["-m", "hpbasic", *arguments],
            env={**os.environ, "PYTHONPATH": str(ROOT), **environment},
            dimensions=(24, 80),
        )
        self.child.delaybeforesend = None
        self.screen = pyte.Screen(80, 24)
        if answers:
            self.screen.write_process_input = self.child.send
        self.stream = pyte.ByteStream(self.screen)
        self.until(lambda: self.line == "hp>")

    @property
    def rows(self):
        return [row.rstrip() for row in self.screen.display]

    @property
    def line(self):
        """The cursor's row, up to the cursor: behind it may stand a suggestion."""
        return self.rows[self.screen.cursor.y][: self.screen.cursor.x].rstrip()

    @property
    def bar(self):
        below = self.rows[self.screen.cursor.y + 1 :]
        return next((row for row in below if row.startswith("[")), "")

    def until(self, condition):
        while not condition():
            try:
                self.stream.feed(self.child.read_nonblocking(65536, PATIENCE))
            except (pexpect.TIMEOUT, pexpect.EOF):
                pytest.fail("\n".join(self.rows))

    def enter(self, text, then="hp>"):
        """Type a line, and wait for the editor's next."""
        self.child.send(f"\f{text}")  # Ctrl-L, so that the screen holds just this entry
        self.until(lambda: self.screen.cursor.y == 0 and self.line.endswith(text) and self.bar)
        self.child.send("\r")
        self.until(lambda: self.screen.cursor.y > 0 and self.line == then and self.bar)
        return self.rows[1 : self.screen.cursor.y]


@pytest.fixture
def open_terminal():
    opened = []
    yield lambda *arguments, **named: opened.append(Terminal(*arguments, **named)) or opened[-1]
    for terminal in opened:
        terminal.child.close(force=True)


def test_typing_running_and_editing(open_terminal):
    terminal = open_terminal()
    assert terminal.enter("2/3") == [" 0.666666667"]
    terminal.until(
        lambda: terminal.rows[23] == f"[{' 0.666666667':32}] hp9830  STANDARD  RAD  ready"
    )
    for row in ('10 disp "side";', "20 input s", "30 print s*s", "40 end"):
        terminal.enter(row)
    assert terminal.screen.buffer[0][7].fg == "blue"
    terminal.enter("run", then="side?")
    assert terminal.enter("3") == [" 9"]

    terminal.enter("fetch 30", then="hp> 30 PRINT S*S")
    terminal.enter("*S")
    assert "ERROR 6" in terminal.enter("35 print 1+*2", then="hp> 35 print 1+")[0]
    terminal.enter("3")
    assert "deleted 10" in terminal.enter("10")[0]
    assert "line 35 exists" in terminal.enter("auto 35,5", then="hp> 35")[0]
    assert terminal.enter("print 7", then="hp> 40")[0] == "replaced 35 PRINT 1+3*2"
    terminal.enter("")
    assert terminal.enter("list") == [
        "",
        "20 INPUT S",
        "30 PRINT S*S*S",
        "35 PRINT 7",
        "40 END",
        "",
    ]


def test_breaking_an_endless_loop_and_going_on(open_terminal, folder):
    (folder / "p.bas").write_text('10 A=0\n20 IF A=0 THEN 20\n30 PRINT "OUT"\n40 END\n')
    terminal = open_terminal("repl", "p.bas")
    terminal.child.send("RUN\r")
    terminal.until(lambda: any("running line 20" in row for row in terminal.rows))
    terminal.child.sendintr()
    terminal.until(lambda: terminal.bar.endswith("halted at 20"))
    assert "stopped; CONT goes on with 20 IF A=0 THEN 20" in terminal.rows
    terminal.enter("A=1")
    assert terminal.enter("CONT") == ["OUT"]
    terminal.child.sendeof()
    terminal.child.expect(pexpect.EOF, timeout=PATIENCE)
    assert terminal.child.wait() == 0


def test_paste_save_load_and_history(open_terminal, folder):
    listing = "".join(f"{number} A={number}\n" for number in range(1, 201)) + "999 END\n"
    terminal = open_terminal()
    terminal.child.send(f"\x1b[200~{listing.replace(chr(10), chr(13))}\x1b[201~")
    terminal.until(lambda: "hp> 999 END" in terminal.rows and terminal.bar.endswith("unsaved"))
    assert terminal.enter('SAVE "p.bas"') == ["saved 201 lines to p.bas"]
    assert (folder / "p.bas").read_text() == listing

    terminal = open_terminal()
    terminal.child.send("\x1b[A")
    terminal.until(lambda: terminal.line == 'hp> SAVE "p.bas"')
    assert terminal.child.send("\x15") and terminal.enter('LOAD "p.bas"')
    terminal.enter("RUN")
    assert terminal.enter("A") == [" 200"]


def test_no_colour_no_cursor_reports_and_a_closed_window(open_terminal):
    terminal = open_terminal(answers=False, NO_COLOR="1")
    terminal.enter('10 PRINT "KEPT"')
    terminal.enter("X")
    cells = [cell for row in terminal.screen.buffer.values() for cell in row.values()]
    assert {(cell.fg, cell.bg) for cell in cells} == {("default", "default")}
    terminal.child.ptyproc.fileobj.close()
    os.waitid(os.P_PID, terminal.child.pid, os.WEXITED | os.WNOWAIT)
    assert [copy.path.read_text() for copy in copies(DiskStore())] == ['10 PRINT "KEPT"\n']


def test_ctrl_c_stops_a_run_that_much_has_been_pasted_into(open_terminal):
    terminal = open_terminal()
    terminal.enter("10 GOTO 10")
    terminal.child.send("RUN\r")
    terminal.until(lambda: "running line 10" in "".join(terminal.rows))
    terminal.child.send("1.25,3.5\r" * 2000 + "\x03")
    terminal.until(lambda: "stopped; CONT goes on with 10 GOTO 10" in terminal.rows)
    terminal.until(lambda: terminal.line == "hp>")
    assert terminal.enter("1+1") == [" 2"]


def test_sigquit_keeps_a_copy(open_terminal):
    terminal = open_terminal()
    terminal.enter("10 REM KEPT")
    terminal.child.kill(signal.SIGQUIT)
    terminal.child.expect(pexpect.EOF)
    assert [copy.path.read_text() for copy in copies(DiskStore())] == ["10 REM KEPT\n"]
