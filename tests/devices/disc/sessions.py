"""Random sessions with the disc, given to hpbasic and to the reference machine.

python -m tests.devices.disc.sessions 0 2000    shrink and print each difference
"""

import difflib
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from hpbasic import Calculator
from hpbasic.devices.disc import Disc
from hpbasic.devices.formats import disc_image
from hpbasic.devices.media import Image
from hpbasic.errors import ProgramError
from hpbasic.runtime.memory.disc_records import item_at
from tests.devices.cassette.sessions import entry_rows, keys_for, marked
from tests.devices.disc.hp_discs import EMPTY
from tests.support import REFERENCE, paper


class Outcome(NamedTuple):
    transcript: list[str]
    image: bytes

    def rows(self, mark):
        return [row[2:] for row in self.transcript if row[0] == mark]


def on_hpbasic(script, image=b""):
    images, transcript = [image], []
    calculator = Calculator(disc=Image("the disc", image, images.append))
    for typed in script:
        reply = calculator.enter(typed)
        shown = reply.display.splitlines()
        transcript += entry_rows(typed, paper(reply.printer), shown, [])
        if isinstance(reply.error, ProgramError):
            transcript.append(f"D|{reply.error}")
        del images[:-1]
    return Outcome(transcript, images[-1])


def on_reference(script, image, budget=2e9):
    """None if the firmware never comes to rest."""
    strokes = [keys_for(typed) for typed in script]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "disc")
        path.write_bytes(image)
        done = subprocess.run(
            [REFERENCE, "--disc", path, "--save-disc", path, "--budget", str(budget)],
            input="".join(f"{row}\n" for rows in strokes for row in rows),
            capture_output=True,
            encoding="latin-1",
        )
        image = path.read_bytes()
    if done.returncode:
        return None
    answers, transcript = iter(done.stdout.split("\nK|")), []
    for typed, rows in zip(script, strokes, strict=True):
        text = "\n".join([next(answers) for _ in rows])
        transcript += entry_rows(typed, *(marked(text, mark) for mark in "PDG"))
    return Outcome(transcript, image)


def contents(image):
    """All that an image means: its tables, and each file without the stale words in its records."""
    disc = Disc(image, "")
    rows = [f"F|{run}" for run in disc_image.free_runs(image) if run]
    for slot, entry in enumerate(disc_image.directory(image)):
        if entry is None:
            continue
        rows.append(f"E|{slot} {entry}")
        if entry.kind != disc_image.DATA:
            rows.append(f"B|{disc.body(entry)}")
            continue
        for record in range(entry.run.start, entry.run.end)[:10]:
            words, place = disc.read_record(record), 0
            while size := len((item := item_at(words, place)).words):
                if item.kind == "string" and len(item.text) % 2:  # Its last byte is stale too.
                    words = (*words[: place + size - 1], item.text[-1], *words[place + size :])
                place += size
            rows.append(f"R|{record} {hash(words[:place])} {place} {item.kind}")
    return rows


SET_UP = """10 DIM A$[255],B$[12],M[8,8],SS[3],II[5],HS,KI,U[2],VS[1],WI[1]
20 MAT M=CON
30 MAT READ S,I
40 DATA 1.5,-2E-9,123456,1,-2,300,32767,0
50 H=2.25
60 K=-7
70 X=Y=0
80 B$="ODD"
90 FOR J=1 TO 200
100 A$[J]="Z"
110 NEXT J
120 END
200 PRINT "AT END"
210 END
RUN
OPEN "A",2
OPEN "B",3
FILES A,B,A,*"""


def random_session(seed):
    chance = random.Random(seed)
    pick = chance.choice

    def some(choices, separator=","):
        return separator.join(chance.choices(choices.split("|"), k=chance.randint(1, 3)))

    def name():
        return f'"{pick("AABBCPQ")}"'

    def data_statement():
        number = pick([1, 1, 1, 1, 2, 2, 2, 3, 3, 4])
        at = f"#{number}{pick(['', '', '', ',1', ',1', ',2', ',3'])}"
        items = some('1.5|-PI|1E70|40000|X|H|(K)|-K|S[2]|I[3]|"AB"|""|B$|A$|A$|A$[1,7]')
        return pick(
            [
                *[f"PRINT {at};{items}{pick(['', '', ',END'])}"] * 4,
                f"PRINT {at};END",
                f"PRINT #{number},{pick('123')}",
                *[f"READ {at};{some('X|X|Y|Y|H|K|I[2]|B$|A$')}|PRINT X;Y;H;K;I[2];B$;LEN(A$)"] * 3,
                *[f"READ #{number},{pick('11123')}"] * 2,
                *[f"MAT PRINT {at};{some('M|M|M|S|S|I|I|U|V|W')}"] * 2,
                f"MAT READ {at};{some('S|I|U|W|M[2,3]|M[8,8]')}|PRINT S[3];I[1];I[5];M[2,2]",
                f"PRINT TYP(-{number});TYP{number}",
            ]
        )

    def in_a_program():
        statement = data_statement()
        first, *after = statement.split("|")
        trap = pick(["REM", *[f"IF END #{pick('123')} THEN 200"] * 2])
        return "|".join([f"140 {trap}", f"150 {first}", "160 END", "CONT 140", *after])

    def file_statement():
        code = pick(["", "", "", ',"k"', ',"X"'])
        return pick(
            [
                f"OPEN {name()},{pick([1, 1, 2, 5, 0, 2400])}",
                f"KILL {name()}{code}|FILES {some('A|B|C|*')}",
                f"FILES {some('A|A|B|B|C|P|*')},A,B",
                f"ASSIGN {name()},{pick('1245')},X{code}|PRINT X",
                f'PRO {name()},"k"',
                f"DREN {name()} TO {name()}{code}",
                f"DCOPY {name()} TO {name()}|READ #1,1|READ #2,1|READ #3,1",
                f"SAVE {name()}{pick(['', ',200', ',20,40', ',300'])}",
                f"CHAIN {name()},{pick(['300', '300,300', '1000'])}|LIST 300|DEL 300",
                f"FETCH {{f1}}|10 PRINT 5|20 END|END|SAVE KEY {name()}|SCRATCH K",
                f"GET KEY {name()}|LIST {{f1}}",
                "CAT",
            ]
        )

    script = SET_UP.split("\n")
    for _ in range(14):
        script += pick([*[data_statement] * 4, in_a_program, file_statement])().split("|")
    ending = [f"GET {name()}|LIST", f"GET {name()},5,5", 'DAVTP|OPEN "N",3', f"DGET {name()}0|LIST"]
    return [*script, *pick(ending).split("|"), "CAT"]


def with_pointers_put_back(script, image):
    """After a PRINT # has failed, a pointer may stand inside an old item, and words that only the
    firmware's buffers hold would be read. A program must put it back first, and so does this."""
    calculator, safe = Calculator(disc=Image("the disc", image)), []
    for typed in script:
        safe.append(typed)
        reply = calculator.enter(typed)
        wrote = "PRINT #" in typed or ("CONT" in typed and "PRINT #" in safe[-3])
        if wrote and not typed[0].isdigit():
            is_stale = reply.error or "AT END" in reply.printer
            written = typed if "PRINT #" in typed else safe[-3]
            number = int(written.partition("#")[2][0])
            for other in range(1, 5):
                if other != number or is_stale:
                    safe.append(f"READ #{other},1")
                    calculator.enter(safe[-1])
    return safe


def difference(script):
    """Empty if there is none."""
    image = EMPTY.read_bytes()
    script = with_pointers_put_back(script, image)
    ours, theirs = on_hpbasic(script, image), on_reference(script, image, budget=2e8)
    if theirs is None:
        return "the firmware hangs"
    expected, found = ([*each.transcript, *contents(each.image)] for each in (theirs, ours))
    if expected == found:
        return ""
    start = len(SET_UP.split("\n"))
    rows = difflib.ndiff(expected[start:], found[start:])
    return " ".join(row for row in rows if row[0] != "?" and (row[0] != " " or row[2] in "KD"))


def shrunk(script):
    for position in reversed(range(len(SET_UP.split("\n")), len(script))):
        if difference(shorter := script[:position] + script[position + 1 :]):
            script = shorter
    return script


if __name__ == "__main__":
    for seed in range(*map(int, sys.argv[1:])):
        if difference(script := random_session(seed)):
            print(seed, difference(shrunk(script)), flush=True)
