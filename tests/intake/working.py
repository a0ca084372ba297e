"""Programs that run without error: the recorded cases, the shipped ones, and generated ones."""

import random
import string
import tomllib
from typing import NamedTuple

from hpbasic.devices.display import Display
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import Devices
from hpbasic.errors import ProgramError
from hpbasic.intake.programs.listings import read_listing
from hpbasic.jobs import Job
from hpbasic.numerics.registry import make_arithmetic
from hpbasic.runtime.io.observer import Observer
from hpbasic.runtime.replay import Replay
from tests.support import CONFORMANCE, PROGRAMS

MOST_LINES = 60_000  # a fault can make a program loop for ever


class Sample(NamedTuple):
    name: str
    text: str
    replies: str = ""


class Watchdog(Observer):
    lines = 0

    def line_begun(self, line):
        self.lines += 1
        if self.lines > MOST_LINES:
            raise ProgramError("it runs for ever")


def printout(sample, **options):
    """What the program prints, or None if it is refused or fails."""
    listing = read_listing(sample.text, sample.name, **options)
    paper, keyboard = [], Replay(sample.replies.splitlines())
    devices = Devices(Printer(paper.append), Display())
    machine = Job(listing).run(make_arithmetic("hp9830"), devices, keyboard, observers=[Watchdog()])
    return None if machine.error else paper


def recorded():
    for path in sorted((CONFORMANCE / "programs").glob("*.toml")):
        for case in tomllib.loads(path.read_text())["case"]:
            if "error" not in case:
                yield Sample(f"{path.stem}.{case['name']}", case["program"], case.get("input", ""))


def shipped():
    for program, data in (("program1.bas", "data.txt"), ("program2.bas", "data2.txt")):
        yield Sample(program, (PROGRAMS / program).read_text(), (PROGRAMS / data).read_text())


# Parts of a program. Lower-case letters stand for names, ? for a small number and @n for the
# part's own nth line.
PARTS = (
    "s=0|FOR i=1 TO ?|s=s+i^2/?|NEXT i|PRINT 'SUM';s",
    "x=?.?|y=SQR(x+?)*LOG(x)|PRINT x,y",
    "DIM a[10]|FOR i=1 TO 10|a[i]=i*?.5-?|NEXT i|PRINT a[1];a[?];a[10]",
    "READ p,q|DATA ?.25,1?0|IF p>q THEN @5|PRINT p+q|PRINT ABS(p-q)",
    "DIM t$[20]|t$='RUN ? OF 10'|PRINT t$;LEN(t$)|PRINT t$[1,3]",
    "DEF FNf(x)=x*x+?|y=FNf(?.5)|WRITE (15,@4)y,COS(y)|FORMAT F10.3,2X,E12.4",
    "n=?0|k=0|n=INT(n/2)|k=k+1|IF n>0 THEN @3|PRINT 'STEPS';k",
    "DIM a[2,3],b[3,2],c[2,2]|MAT a=CON|a[1,2]=?|MAT b=TRN(a)|MAT c=a*b|MAT PRINT c;",
    "v=?|GOSUB @5|PRINT w|GOTO @7|w=v*1?0+SIN(v)|RETURN|PRINT 'DONE'",
    "FOR i=1 TO 3|FOR j=1 TO i|PRINT i*j+0.?;|NEXT j|PRINT|NEXT i",
    "r1=?00|r2=?5.8|FIXED 2|PRINT 'PARALLEL',r1*r2/(r1+r2)|STANDARD",
    "u=2|GOTO u OF @3,@4|PRINT 'FIRST'|PRINT 'SECOND';u*PI",
)


def generated(count, seed):
    chance = random.Random(seed)
    for index in range(count):
        names = iter(chance.sample(string.ascii_uppercase, 26))
        step, statements = chance.choice((5, 10, 10, 10)), []
        for part in chance.sample(PARTS, chance.randint(2, 5)):
            letters = {letter: next(names) for letter in sorted(set(part)) if letter.islower()}
            for nth in range(1, 8):
                part = part.replace(f"@{nth}", str((len(statements) + nth) * step))
            part = part.translate(str.maketrans(letters | {"'": '"'}))
            filled = (str(chance.randint(1, 9)) if mark == "?" else mark for mark in part)
            statements += "".join(filled).split("|")
        lines = enumerate([*statements, "END"], 1)
        yield Sample(f"generated.{index}", "".join(f"{n * step} {line}\n" for n, line in lines))
