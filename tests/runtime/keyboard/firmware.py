"""Random keyboard sessions, and what the reference machine makes of them.

python -m tests.runtime.keyboard.firmware 0 500    compare those seeds, and shrink each difference
python -m tests.runtime.keyboard.firmware record   fill in sessions/ afresh from their K| lines
"""

import random
import re
import subprocess
import sys
from pathlib import Path

from hpbasic import Calculator
from tests.runtime.keyboard.transcripts import entries, without_free_words
from tests.support import REFERENCE, paper

SESSIONS = sorted(Path(__file__).with_name("sessions").glob("*.txt"))
KEY_CODES = {"STEP": 0o15, "INIT": 0o32, "PRT ALL": 0o160, "CLEAR": 0o152}
COMMAND_KEYS = {"FETCH": 0o21, "LIST": 0o12, "RUN": 0o17, "SCRATCH": 0o166, "CONT": 0o14}
END_OF_LINE = 0o162

STATEMENTS = """A=1|B=A+1|A=A+1|PRINT A|PRINT "P";|PRINT 1;2|DISP "D";|DISP A|STOP|STOP|END|INPUT A|
INPUT A,B|GOSUB 80|RETURN|GOTO 90|IF A THEN 70|FOR I=1 TO 2|NEXT I|READ A|DATA 4,5,6|RESTORE|REM|
B=FNA2+1|PRINT 7;FNB3;8|DEF FNB(X)=X+A|B=1/0|C(1)=3|PRINT C(1)|INPUT S$|FIXED 1|
PRINT S$|WRITE (15,*)A"""
ORDERS = """RUN|RUN|RUN|RUN 30|CONT|CONT|CONT|CONT|CONT 40|STEP|STEP|STEP|STEP|INIT|LIST|LIST 20,40|
STOP 30|STOP 20,110|STOP 10|STOP|TRACE|TRACE 20,50|NORMAL|A|B|X|I|A=2|X=9|C(1)|RES|FNA1|FNB1|END|
GOTO 30|PRINT A;|DISP 5;|>1/0|RESTORE|FIXED 2|DEL 40,40|REN|REN 10,20|FETCH 30|SCRATCH V|XREF|>3|
>3|>4,5|SEC 20,20|40|45 REM|45 X=|LIST 9,1|S$|SCRATCH K|CLEAR|PRT ALL"""
KEY_ORDERS = """{f0}|{f0}|{f1}|{f1}|{f2}|{f3}|RUN {f0}|RUN {f1}|LIST {f0}|LIST {f2}|FETCH {f0}|
FETCH {f3}|SCRATCH {f1}|SCRATCH|CONT{f0}"""


def choices(text):
    return text.replace("\n", "").split("|")


def random_session(seed):
    chance = random.Random(seed)

    def program(length):
        lines = [f"{10 * n} {chance.choice(choices(STATEMENTS))}" for n in range(1, length)]
        return [*lines, f"{10 * length} END"]

    session = [
        "3 DIM C(3),S$(20)",
        "5 A=0",
        *program(7),
        "80 PRINT 80",
        "85 RETURN",
        "90 END",
        "100 DEF FNA(X)",
    ]
    session += [f"110 {chance.choice(['STOP', 'PRINT X', 'INPUT X', 'REM'])}", "120 RETURN X*2"]
    orders = choices(ORDERS)
    if chance.random() < 0.4:
        session += ["FETCH {f0}", *program(4), "FETCH {f1}", *program(3), "FETCH {f2}"]
        session.append(chance.choice(["*CONT 30*", "*PRINT A*", "*7*", "*RUN*"]))
        orders += 2 * choices(KEY_ORDERS)
    return session + chance.choices(orders, k=25)


def keystrokes(typed):
    """The lines of the reference's script for one entry."""
    if found := re.fullmatch(r"(\w*) ?\{f(\d)\}", typed):
        codes = [COMMAND_KEYS[found[1]]] if found[1] else []
        codes.append(int(found[2]))
    elif typed.startswith("*"):
        codes = [*typed.encode(), END_OF_LINE]
    elif typed in KEY_CODES:
        codes = [KEY_CODES[typed]]
    else:
        return [typed]
    return [f"@{code:03o}" for code in codes]


def recorded(session):
    """What each entry printed and displayed; None if the firmware never came to rest."""
    script = [keystrokes(typed) for typed in session]
    done = subprocess.run(
        [REFERENCE, "--budget", "5000000"],
        input="".join(f"{row}\n" for rows in script for row in rows) + f"@{KEY_CODES['CLEAR']:o}\n",
        capture_output=True,
        encoding="latin-1",
    )
    if done.returncode:
        return None
    results = iter(entries(done.stdout))
    return [[next(results) for _ in rows][-1][1:] for rows in script]


def first_difference(session, expected=None):
    calculator, last_shown, is_name_on_line = Calculator(), [], False
    for typed, (printer, display) in zip(
        session, expected or recorded(session) or (), strict=False
    ):
        stored = typed[0] in "*0123456789" and not calculator.waiting
        pressed = keystrokes(typed) != [typed]
        is_word = calculator.waiting and typed in KEY_CODES
        # The reference reads ">" as the EXECUTE key. hpbasic does so only at the start of an order.
        text = typed.lstrip(">") if calculator.waiting or is_name_on_line else typed
        reply = calculator.enter(f"{{{typed}}}" if is_word else text)
        is_name_on_line = pressed and re.search(r"FN[A-Z]\n?$", reply.display)
        shown = paper(reply.display)
        # The reference reports only errors for a stored line, and no repeat after a single key.
        if stored:
            shown = [row for row in shown if row.startswith("ERROR")]
        if (stored or pressed) and shown[:1] == last_shown and shown != display:
            shown = shown[1:]
        last_shown = display[-1:] or (last_shown if stored or pressed else [])
        # It also presses CLEAR after an error, which under PRT ALL prints one more "?".
        printer, printed = (
            [re.sub(r"^\?+", "?", row) for row in rows] for rows in (printer, paper(reply.printer))
        )
        ours = printed, without_free_words(typed, shown)
        if ours != (theirs := (printer, without_free_words(typed, display))):
            return f"{typed}: the firmware gives {theirs}, and hpbasic {ours}"
    return None


def shrunk(session):
    """The fewest entries that still show the same difference."""
    difference = first_difference(session)
    for position in reversed(range(len(session))):
        if first_difference(shorter := session[:position] + session[position + 1 :]) == difference:
            session = shorter
    return session


def record(path):
    session, rows = [typed for typed, _, _ in entries(path.read_text())], []
    for typed, (printer, display) in zip(session, recorded(session), strict=True):
        rows += [f"K|{typed}", *(f"P|{row}" for row in printer), *(f"D|{row}" for row in display)]
    path.write_text("".join(f"{row}\n" for row in rows))


def compare(seeds):
    compared = mismatches = 0
    for seed in seeds:
        if not (expected := recorded(session := random_session(seed))):
            continue
        compared += 1
        if first_difference(session, expected):
            mismatches += 1
            session = shrunk(session)
            print(seed, "~".join(session), "\n   ", first_difference(session), flush=True)
    print(f"{compared} sessions, {mismatches} mismatches")
    print(f"{len(seeds) - compared} more were left out: on the reference they were endless")


if __name__ == "__main__":
    if sys.argv[1:] == ["record"]:
        for path in SESSIONS:
            record(path)
    else:
        compare(range(*map(int, sys.argv[1:])))
