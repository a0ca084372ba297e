"""Random sessions with the cassette and the plotter, to compare with the reference machine.

python -m tests.cassette.random_sessions cassette 0 500    shrink and print each difference
python -m tests.cassette.random_sessions plotter 0 500
"""

import random
import sys
import tempfile
from pathlib import Path

from tests.cassette.sessions import on_hpbasic, on_reference

PROGRAMS = (
    "10 COM C,D(2),E$(3)|20 DIM A(2),BI(3)|30 C=A(1)=B(2)=7|40 D(2)=C+1|50 END",
    '100 PRINT "ONE";|110 GOTO 130|120 REM SKIPPED|130 PRINT 1.5E-3|140 END',
    "10 DIM A(3),BS(2)|20 MAT A=CON|30 B(1)=B(2)=PI|40 END",
    "FETCH {f3}|10 PRINT 3|20 END|END",
    "FETCH {f12}|*PRINT 12*",
    "FETCH {f1}|*LIST*",
)
ORDERS = """STORE {n}|STORE {n}|STORE {n},20,110|LOAD {n}|LOAD {n},200|LOAD {n},5,6|LINK {n},100,100|
LINK {n}|MERGE {n},300|MERGE {n}|STORE DATA {n}|LOAD DATA {n}|STORE DATA {n},A|LOAD DATA {n},A|
STORE DATA {n},B|LOAD DATA {n},B|STORE KEY {n}|LOAD KEY {n}|TLIST|REWIND|FIND {n}|RUN|RUN|LIST|
PRINT A(1)|PRINT D(2)|MARK 0,60|LIST {{f3}}"""


def cassette_session(chance):
    script = ["REWIND", f"MARK 4,{chance.choice([20, 60, 60])}"]
    for _ in range(5):
        script += ["SCRATCH", *chance.choice(PROGRAMS).split("|")]
        for order in chance.choices(ORDERS.replace("\n", "").split("|"), k=5):
            script.append(order.format(n=chance.randrange(3)))
    return [*script, "REWIND", "TLIST"]


def plotter_session(chance):
    def number():
        return chance.choice([0, 10, 5, -1, 11, 10.0005, *[round(chance.uniform(0, 10), 3)] * 8])

    def statement():
        pen = chance.choice(["", "", ",0", ",1", ",2", ",-1", ",-2", ",3.5"])
        axis = f"{chance.choice('XY')}AXIS {number()}"
        tic = chance.choice([1.7, 3, -2.5, 0, 12, 45])
        return chance.choice(
            [
                *[f"PLOT {number()},{number()}{pen}"] * 4,
                *[f"IPLOT {number() - 5:g},{number() - 5:g}{pen}"] * 2,
                f"OFFSET {number() - 5:g},{chance.choice([0, 1])}",
                chance.choice(["PEN", "SCALE 0,10,0,10", "SCALE 10,0,-1,12"]),
                chance.choice([axis, f"{axis},{tic}", f"{axis},{tic},{number()},{number()}"]),
                f"CPLOT {number() - 5:g},{number() - 5:g}",
                f'LABEL (*,{number()},1.7,{number()}{chance.choice(["", ",0.7"])})"  "',
            ]
        )

    return ["SCALE 0,10,0,10", *(statement() for _ in range(12))]


def difference(script, folder):
    theirs = on_reference(script, b"", folder, budget=4e7)
    ours = on_hpbasic(script)
    pairs = zip(ours._fields, ours, theirs or ours, strict=True)
    return [(field, mine, other) for field, mine, other in pairs if mine != other]


def shrunk(script, folder):
    for position in reversed(range(1, len(script))):
        if difference(shorter := script[:position] + script[position + 1 :], folder):
            script = shorter
    return script


if __name__ == "__main__":
    make = {"cassette": cassette_session, "plotter": plotter_session}[sys.argv[1]]
    with tempfile.TemporaryDirectory() as name:
        for seed in range(*map(int, sys.argv[2:])):
            if difference(script := make(random.Random(seed)), Path(name)):
                script = shrunk(script, Path(name))
                print(seed, "|".join(script), flush=True)
                for field, mine, other in difference(script, Path(name)):
                    shown = ("", "") if field == "image" else ("|".join(mine), "|".join(other))
                    print(f"  {field}\n    hpbasic:  {shown[0]}\n    firmware: {shown[1]}")
