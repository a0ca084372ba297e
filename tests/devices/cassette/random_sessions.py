"""Random sessions with the cassette, the plotter and the option ROMs, for the reference machine.

python -m tests.devices.cassette.random_sessions cassette 0 500    shrink and print each difference
python -m tests.devices.cassette.random_sessions plotter 0 500
python -m tests.devices.cassette.random_sessions options 0 500
"""

import difflib
import random
import sys

from tests.devices.cassette.sessions import on_hpbasic, on_reference

PROGRAMS = (
    "10 COM C,D(2)|20 DIM A(2),BI(3)|30 C=D(1)=A(1)=B(2)=7|40 D(2)=C+1|50 END|RUN",
    '100 PRINT "ONE";|110 GOTO 130|120 REM SKIPPED|130 PRINT 1.5E-3|140 END',
    "10 DIM A(3),BS(2)|20 MAT A=CON|30 B(1)=B(2)=PI|40 END",
    "FETCH {f3}|10 PRINT 3|20 END|END",
    "FETCH {f12}|*PRINT 12*",
    "FETCH {f1}|*LIST*",
)
ORDERS = """
STORE {n}|STORE {n}|STORE {n},20,110|LOAD {n}|LOAD {n},200|LOAD {n},5,6|LINK {n},100,100|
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


def options_session(chance):
    pick = chance.choice

    def small():
        return pick([1, 1, 2, 2, 3, 2.5])

    def number():
        return pick([0, 1, -1, 7, -12.5, 0.049, 255, 1234.567, 32767, -40000, 1e7])

    def string():
        start = chance.randint(1, 5)
        return pick(["A$", "A$", f"A$({start})", f"A$({start},{start + chance.randint(0, 6)})"])

    def statement():
        array, way = pick("BC"), pick("CR")
        item = pick([number(), '"AB"', f"SPA{small()}", f"TAB{small() * 3}"])
        return pick(
            [
                f"TRANSFER {string()} TO B({small()},{small()})",
                f"TRANSFER B({small()},{small()}) TO {string()}|PRINT LEN(A$)|A$=B$",
                f"SORT {array},{way},{small()}{pick(['', f',{small()}'])}",
                f"SEARCH {array},{way},{small()},{small()},V|PRINT V",
                f"A$=B$|STRING {number()},{string()},{small() - 1}|PRINT A$;LEN(A$)|A$=B$",
                f"A$=B$|OUTPUT ({string()},{pick(['*', 90])}){item};|PRINT LEN(A$)|A$=B$",
                f"OUTPUT (15,{pick(['*', 90])}){item}{pick(',;')}{number()}",
                f"PRINT {pick(['BIAND', 'INOR', 'ROT'])}({number()},{number()})",
                f"PRINT OCT({number()})",
                f"SFLAG {number()}|PRINT FLAG1;FLAG7",
                f"REDIM {array}({small()},{small()})",
                f'A$="{"XYZ"[: chance.randrange(4)]}"',
            ]
        )

    mask = pick(["$   ,   .  ", "          ", "** -  -  CR"])
    data = ",".join(str(small()) for _ in range(18))
    program = f"""10 DIM A$(30),B$(12),BI(3,3),C(3,3)|20 MAT READ B,C|30 DATA {data}|40 B$="{mask}"
50 A$=B$|60 END|90 FORMAT F8.2|RUN|{"|".join(statement() for _ in range(8))}|MAT PRINT B;C;"""
    return program.replace("\n", "|").split("|")


SESSIONS = {"cassette": cassette_session, "plotter": plotter_session, "options": options_session}


def difference(script):
    """Empty if there is none, and None if the firmware never comes to rest."""
    theirs = on_reference(script, budget=4e7)
    if theirs is None:
        return None
    if (ours := on_hpbasic(script)) == theirs:
        return ""
    rows = difflib.ndiff(theirs.transcript, ours.transcript)
    return " ".join(row for row in rows if row[0] != "?" and row[:4] != "  G|")


def shrunk(script):
    for position in reversed(range(2, len(script))):
        if difference(shorter := script[:position] + script[position + 1 :]):
            script = shorter
    return script


def compare(make_session, seeds):
    compared = mismatches = 0
    for seed in seeds:
        found = difference(script := make_session(random.Random(seed)))
        compared += found is not None
        if found:
            mismatches += 1
            print(seed, difference(shrunk(script)), flush=True)
    print(f"{compared} sessions, {mismatches} mismatches")
    print(f"{len(seeds) - compared} more were left out: on the reference they were endless")


if __name__ == "__main__":
    compare(SESSIONS[sys.argv[1]], range(*map(int, sys.argv[2:])))
