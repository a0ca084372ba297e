"""Seeded random statements over the whole grammar, valid and slightly broken.

The templates are written from the language's description, not from the parser's rules.
"""

import random
import re
import string

TEMPLATES = {
    "statement": """
        <v>=<e> | <v>=<v>=<e> | LET <v>=<e> | LET <v>=<v>=<e> | IF <e> THEN <l> | GOTO <l>
        GOSUB <l> | GOTO <e> OF <l>,<l> | GOSUB <e> OF <l> | RETURN | RETURN <e>
        FOR <s>=<e> TO <e> | NEXT <s> | FOR <s>=<e> TO <e> STEP <e> | DEF FN<a>(<s>)
        DEF FN<a>(<s>)=<e> | DIM <d>,<d> | COM <d>,<d> | READ <r>,<r> | INPUT <r> | INPUT <r>,<r>
        DATA <c>,<c>,<c> | RESTORE | RESTORE <l> | WAIT <e> | FIXED <i> | FLOAT <i> | STANDARD
        DEG | RAD | GRAD | END | STOP | REM <e> | REM<q> x | PRINT | PRINT <list> | DISP <list>
        WRITE (<e>,<f>)<list> | WRITE (<e>,<f>) | PRINT <list> | FORMAT <field>
        FORMAT <field>,<field>,<field> | <$>=<t> | LET <$>=<t> | IF <$><rel><t> THEN <l>
        MAT <a>=<a> | MAT <a>=<a>+<a> | MAT <a>=<a>-<a> | MAT <a>=<a>*<a> | MAT <a>=(<e>)*<a>
        MAT <a>=TRN(<a>) | MAT <a>=INV(<a>) | MAT <a>=ZER | MAT <a>=CON<sub> | MAT <a>=IDN<sub>
        MAT READ <a>,<a><sub> | MAT PRINT <a><sep><a> | MAT PRINT <a><sep>
        REDIM <a><sub>,<a><sub> | <load> <drive><e> | <load> <drive><e>,<l>,<l> | <load> #<e>
        <load> | <move> DATA <drive><e> | <move> DATA <drive><e>,<a> | <move> KEY <drive><e>
        <move> BIN <e> | FIND <drive><e> | MARK <drive><e>,<e> | REWIND | REWIND #<e> | TLIST
        TLIST #<e> | SCALE <e>,<e>,<e>,<e> | PLOT <e>,<e> | IPLOT <e>,<e>,<e> | OFFSET <e>,<e>
        CPLOT <e>,<e> | PEN | XAXIS <e> | YAXIS <e>,<e> | XAXIS <e>,<e>,<e>,<e> | LETTER
        LABEL (<f>)<list> | LABEL (<f>,<e>,<e>,<e>) | LABEL (<f>,<e>,<e>,<e>,<e>)<list>
        OUTPUT (<e>,<f>)<list> | OUTPUT (<$>,<f>,<a>)<list> | ENTER (<e>,<f>)<in>,<in>
        ENTER (<e>,<f>,<a>)<in> | CMD <t>,<t> | TRANSFER <$> TO <a><sub> | TRANSFER <a><sub> TO <$>
        BEEP | SCROLLL <e> | SCROLLR <e> | LOWCASE | HIGHCASE | DUP <e> | DUP <e>,<e>
        DFC <q>(<s>)=<e> | DFC <q>(<s>) | SORT <a>,<way>,<e>
        SORT <a>,<way>,<i>,<i>,<i>,<i>,<i>,<e> | SEARCH <a>,<way>,<e>,<e>,<v> | STRING <e>,<$>,<e>
        SFLAG <e> | CFLAG <e> | SERROR <v>,<l> | MAW <e> | RELOCATE <a>
    """,
    "disc": """
        FILES <a>,*,<a><digit> | FILES <a> | ASSIGN <name>,<e>,<v> | ASSIGN <name>,<e>,<v>,<t>
        PRINT #<at>;<out> | PRINT #<at>;<out>,<out> | PRINT #<at>;<out>,END | PRINT #<at>;END
        PRINT #<e>,<e> | READ #<e>,<e> | READ #<at>;<v> | READ #<at>;<a>$,<v> | UNIT <e>
        MAT PRINT #<at>;<a> | MAT PRINT #<at>;<a><sep><a> | MAT READ #<at>;<a>,<a><sub>
        IF END #<e> THEN <l> | <file> <name> | <file> <name>,<l> | <file> <name>,<l>,<l>
        SAVE KEY <name> | GET KEY <name> | OPEN <name>,<e> | KILL <name> | KILL <name>,<t>
        <v>=TYP<o> | IF TYP<o>=3 THEN <l> | DAVTP | DBYTE <s>,<a>$ | DEXP <s>,<a>$ | DGET <q>
        DCOPY <q> TO <q> | DREN <q> TO <q> | DFDUMP <q> | DFLOAD <q>
    """,
    "name": '<$> | "A" | "a b" | "PROG12"',
    "at": "<e> | <i> | <i>,<e>",
    "out": "<e> | <e> | <t>",
    "file": "SAVE | GET | CHAIN",
    "calculation": "<list> | <e> | <v>=<e> | <v>=<v>=<e> | <$>=<t> | <v><op><e> | <v><sep><list>",
    "e": "<o> | <o> | <o> | <o> | <sign><o> | <e><op><e> | <o>^<o>",
    "o": "<n> | <n> | <n> | <v> | <v> | <v> | (<e>) | <call>",
    "call": """
        <function><o> | <function><o> | <function>(<e>) | PI | RES | FN<a><o> | FC<q><o> | LEN(<$>)
        VAL(<$>) | POS(<$>,<t>) | DET(<a>) | ROT(<e>,<e>) | BIAND(<e>,<e>) | INOR(<e>,<e>)
    """,
    "function": "ABS|ATN|COS|EXP|INT|LGT|LOG|RND|SGN|SIN|SQR|TAN|OCT|FLAG|STAT|RBYTE",
    "sign": "+ | - | NOT",
    "op": "+ | - | * | / | <rel> | AND | OR",
    "rel": "= | # | < | > | <= | >= | <>",
    "v": "<s> | <s> | <a><sub>",
    "s": "<a> | <a> | <a><digit>",
    "a": "|".join("AAABBB" + string.ascii_uppercase),
    "sub": "(<e>) | [<e>,<e>]",
    "$": "<a>$ | <a>$ | <a>$<sub>",
    "t": "<$> | <q>",
    "q": '"" | "A" | "a b" | "[X]=1,"',
    "r": "<v> | <v> | <$>",
    "in": "<r> | <r> | (FOR <s>=<e> TO <e>,<in>) | (FOR <s>=<e> TO <e> STEP <e>,<in>,<in>)",
    "list": "<item> | <item><sep> | <item><sep><list> | <q><list> | <item><q>",
    "item": "<e> | <e> | <q> | <$> | TAB<e> | SPA<o> | LIN<o> | WBYTE<o>",
    "sep": ", | ;",
    "f": "* | <l>",
    "d": "<s> | <a>S | <a>I(<i>) | <a>(<i>) | <a>S(<i>,<i>) | <a>(<i>,<i>) | <a>$(<i>)",
    "c": "<n> | -<n> | +<n> | <q>",
    "field": "<kind> | <i><kind>",
    "kind": "F<i>.<i> | E<i>.<i> | B | X | / | <q>",
    "load": "LOAD | LINK | MERGE | STORE",
    "move": "LOAD | STORE",
    "drive": "| | #<e>,",
    "way": "C | R",
    "digit": "|".join(string.digits),
    "i": "1 | 2 | 3 | 5 | 10 | 11 | <digit> | <digit><digit>",
    "l": "10 | 20 | 9999 | 0100 | <i>",
    "n": "<i> | <i> | <i> | <mantissa> | <mantissa>E<power>",
    "mantissa": "<i> | <i>. | .<i> | <i>.<i> | 0.00<i>00 | <i>0000<i> | 123456<i>.78901<i> | .|0.0",
    "power": "<i> | -<i> | +<i> | 99 | -99 | 100 | -100 | 98",
}
CHOICES = {
    name: [choice.strip() for choice in re.split(r"[|\n]", text.strip())]
    for name, text in TEMPLATES.items()
}
SPLINTERS = [
    *'(),;=+-*/^<>#"$.:(),;="0129AEXCSI',
    *("A$", "B1", "(1)", '"A"', "TO", "THEN", "STEP", "OF", "AND", "NOT", "FN", "PI", "TAB", "LEN"),
    *("0", "256", "257", "10000", "40000", "DATA", "KEY", "FOR", "ZER", "TRN", ",1", ",A", "="),
]
# The keyboard acts on these at once, with or without a line number.
COMMANDS = "RUN|CONT|LIST|DEL|REN|AUTO|FETCH|SCRATCH|TRACE|NORMAL|SEC|XREF|PTA"
WIDTH = 77  # what the keyboard holds after "10 "


def expand(rng: random.Random, name: str) -> str:
    return re.sub(r"<([a-z$]+)>", lambda part: expand(rng, part[1]), rng.choice(CHOICES[name]))


def mutate(rng: random.Random, text: str) -> str:
    start = rng.randrange(len(text) + 1)
    end = rng.choice([start, start, start + 1, start + 1, start + 2, len(text)])
    return text[:start] + rng.choice(["", rng.choice(SPLINTERS)]) + text[end:]


def statements(seed: int, count: int, name: str = "statement", faults=(0, 1, 1, 2)) -> list[str]:
    rng = random.Random(seed)
    found = []
    while len(found) < count:
        text = expand(rng, name)
        for _ in range(rng.choice(faults)):
            text = mutate(rng, text)
        refused_start = rf"$|\*|{COMMANDS}" + (r"|\d" if name != "calculation" else "")
        if len(text) <= WIDTH and not re.match(refused_start, text.replace(" ", "")):
            found.append(text)
    return found
