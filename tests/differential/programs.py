"""Seeded random programs over the whole grammar, most of them valid and some slightly broken."""

import re
from random import Random
from typing import NamedTuple

from tests.differential.phrases import RELATIONS, WORDS, Phrases

LONGEST_STATEMENT = 75  # a line holds 80 characters with its number
TOPICS = (
    "arrays", "matrices", "strings", "functions", "subroutines", "formats", "display", "data",
    "input", "precisions", "extended_io", "advanced", "trap",
)  # fmt: skip
ODD_REPLIES = (
    "", "X", "1,,2", "1;2;3", "1 2", "-", "1E100", "1.2.3", ",1", "4E", '"A",1', '1,"B"', "1,B",
    '"A"B', '"A","B","C"', '"A",X', "1e2", " ", "40000,40000", "1E70,2", '1, "C"', '"A", "B"',
)  # fmt: skip
SPOILS_MEMORY = r"OF (.*,)?0*,|[\d.]E.*THEN(?! ?0*[1-9]\d{0,3}(?!\d))"


class Case(NamedTuple):
    program: str
    input: str = ""
    keep_going: bool = False


def generate(seed, index):
    """Each program has a seed of its own, so that any one can be made again."""
    return Author(Random(f"{seed}/{index}")).case()


class Author(Phrases):
    """Until the lines are numbered, `{7}` refers to the line that follows the mark `7`."""

    def __init__(self, random):
        super().__init__(random)
        self.topics = random.sample(TOPICS, self.between(1, 4))
        self.option_roms = self.has("extended_io", "advanced")
        self.lines = []  # statements, and marks
        self.marks = 0
        self.formats = {}
        self.subroutines = []
        self.loop_variables = ["I", "J", "K"]
        self.integer_arrays = []
        self.replies = []

    def has(self, *topics):
        return any(topic in self.topics for topic in topics)

    def mark(self):
        self.marks += 1
        return self.marks

    def refer(self, mark):
        return "9990" if self.risky(0.3) else f"{{{mark}}}"

    def add(self, make):
        while len(text := make()) > LONGEST_STATEMENT:
            pass
        self.lines.append(text)

    def plain_whole(self, low, high):
        """For a place where the firmware cannot bear a function of another ROM."""
        return self.without(r"[$]|DET|F[NC]", lambda: self.whole(low, high))

    def case(self):
        self.declare()
        below = self.routines()
        self.block(self.between(4, 9), 2)
        self.lines.append(f"PRINT {';'.join([*self.scalars, *self.strings])}")
        if self.arrays and self.chance(0.5):
            self.lines.append(f"MAT PRINT {self.one_of(*self.arrays)};")
        self.lines += [self.one_of("END", "END", "STOP")] * (not self.risky(2)) + below
        for mark, fields in self.formats.items():
            self.lines += [mark, f"FORMAT {fields}"]
        replies = self.replies + [self.several(self.signed, 3) for _ in range(30)]
        typed = "".join(f"{reply}\n" for reply in replies) if self.has("input") else ""
        return Case(self.numbered(), typed, self.chance(0.6))

    def numbered(self):
        statements, numbers = [], {}
        for line in self.lines:
            if isinstance(line, int):
                numbers[line] = 10 * len(statements) + 10
            else:
                statements.append(line)
        texts = [re.sub(r"\{(\d+)}", lambda m: str(numbers[int(m[1])]), s) for s in statements]
        if self.chance(0.12):
            at = self.random.randrange(len(texts))
            texts[at] = self.without(SPOILS_MEMORY, lambda: self.damaged(texts[at]))
        return "".join(f"{10 * place} {text}\n" for place, text in enumerate(texts, 1))

    def damaged(self, text):
        """A line lost, or a slip of the finger."""
        if self.chance(0.3):
            return "REM"
        at = self.random.randrange(len(text))
        slip = self.one_of("", "", *'(),;="$.+-*E1A', text[at] * 2)
        return text[:at] + slip + text[at + self.chance(0.6) :]

    # ---- what the main part uses ----

    def declare(self):
        self.scalars = self.random.sample(["A", "B", "C", "X", "Y", "A1"], self.between(2, 3))
        declared = []
        if self.has("precisions"):
            declared += [name + self.one_of("S", "I") for name in self.scalars if len(name) == 1]
        if self.has("arrays", "matrices", "advanced"):
            declared += self.declare_arrays()
        if self.has("strings", "extended_io", "advanced") or self.chance(0.1):
            self.strings = {"A$": self.one_of(12, 20, 60, 255), "B$": self.one_of(9, 60, 80)}
            declared += [f"{name}({size})" for name, size in self.strings.items()]
        if declared:
            declared += [self.one_of(*declared)] * self.risky(0.5)
            self.lines.append(f"{'COM' if self.chance(0.1) else 'DIM'} {','.join(declared)}")
        self.lines += [f"{name}={self.signed()}" for name in self.scalars]
        self.lines += [
            f'{name}={self.text()[:9].rstrip(chr(34)) or chr(34)}"' for name in self.strings
        ]
        for name in self.arrays:
            self.fill(name)
        if self.has("data"):
            self.add(lambda: f"DATA {self.several(self.datum, 3)},{self.several(self.stored, 9)}")

    def declare_arrays(self):
        rows, columns = self.between(1, 4), self.between(1, 4)
        shapes = self.one_of(
            [(rows, rows)] * 3,
            [(rows, columns), (columns, rows), (rows, rows)],
            [(rows, rows), (rows,), (rows,)],
            [(rows + columns,), (rows, columns)],
        )
        self.arrays = dict(zip("MPV", shapes, strict=False))
        suffixes = ("", "S", "I") if self.has("precisions") else ("",)
        declared = {name: name + self.one_of(*suffixes) for name in self.arrays}
        if self.option_roms:
            declared["P"] = "PI"
        self.integer_arrays = [name for name, text in declared.items() if text[1:] == "I"]
        return [
            f"{declared[name]}({','.join(map(str, shape))})"
            for name, shape in self.arrays.items()
            if not self.risky(0.5)
        ]

    def fill(self, name):
        rows, columns = (*self.arrays[name], 1)[:2]
        if self.risky(2):
            return
        if self.has("data") or self.chance(0.4):
            self.lines.append(f"MAT {name}={self.one_of('CON', 'ZER')}")
            self.add(lambda: f"{self.element(name)}={self.signed()}")
        else:
            values = ",".join(str(self.between(-3, 9)) for _ in range(rows * columns))
            self.lines += [f"DATA {values}", f"MAT READ {name}"]

    def datum(self):
        return self.text() if self.chance(0.1 * bool(self.strings)) else self.stored()

    def stored(self):
        """The firmware takes a number with an exponent of 4 to 7 for a text, if it wants one."""
        while 1e4 <= abs(float(number := self.signed())) < 1e8 and self.strings:
            pass
        return number

    def routines(self):
        """The lines of functions and subroutines. Each may call those that were made before it."""
        main, self.lines = self.lines, []
        if self.has("trap"):
            self.trap(main)
        makers = [self.function] * self.between(1, 3) * self.has("functions")
        makers += [self.subroutine] * self.between(1, 2) * self.has("subroutines")
        for make in self.random.sample(makers, len(makers)):
            make()
        below, self.lines = self.lines, main
        return below

    def trap(self, main):
        self.risk = max(self.risk, 0.05)
        self.item_counts = (0, 1, 1)  # a line end after a fault makes the firmware lose the trap
        handler, again = self.mark(), self.mark()
        main += ["T=0", f"SERROR E,{{{handler}}}", again]
        # After errors 100 to 107 the firmware may leave any number in E.
        self.lines += [handler, "T=T+1", 'PRINT "TRAP";T', f"IF T<3 THEN {{{again}}}", "END"]

    def function(self):
        letter, parameter = "FGH"[len(self.functions)], self.one_of("Z", *self.scalars)
        named = self.has("advanced") and self.chance(0.5)
        name = f'FC"{letter} 1"' if named else f"FN{letter}"
        head = f"{'D' if named else 'DEF '}{name}({parameter})"
        self.scalars.append(parameter)
        if self.chance(0.4):
            self.add(lambda: f"{head}={self.expression()}")
        else:
            self.lines.append(head)
            if self.chance(0.25):
                self.recursion(name, parameter)
            self.block(self.between(0, 2), 1)
            self.add(lambda: f"RETURN {self.expression()}")
        self.scalars.pop()
        self.functions.append(name)

    def recursion(self, name, parameter):
        bottom = self.mark()
        self.lines.append(f"IF {parameter}<1 OR {parameter}>4 THEN {{{bottom}}}")
        parts = self.random.sample([f"{name}({parameter}-1)", self.variable()], 2)
        self.lines += [f"RETURN {self.one_of(*'+-*').join(parts)}", bottom]

    def subroutine(self):
        self.lines.append(start := self.mark())
        self.block(self.between(1, 2), 1)
        self.lines.append("RETURN")
        self.subroutines.append(start)

    # ---- statements ----

    def block(self, count, depth):
        makers = [self.assignment] * 3 + [self.print_] * 4 + [self.setting]
        by_topic = {
            "matrices": self.matrix,
            "strings": self.string_assignment,
            "subroutines": self.gosub,
            "formats": self.write,
            "display": self.disp,
            "data": self.read,
            "input": self.input,
            "extended_io": self.output,
            "advanced": self.advanced,
        }
        makers += [by_topic[topic] for topic in self.topics if topic in by_topic] * 4
        for _ in range(count):
            if depth and self.chance(0.2):
                self.one_of(self.loop, self.branch)(depth - 1)
            elif self.risky(0.3):
                self.lines.append(self.one_of("RETURN", "RETURN 1", "NEXT I", "STOP", "END"))
            else:
                self.add(self.one_of(*makers))

    def loop(self, depth):
        if not self.loop_variables:
            return
        name = self.loop_variables.pop(0)
        start, trips = self.between(-1, 3), self.between(-1, 2)
        step = self.one_of(1, 1, 1, 2, -1, 0.5, -0.25)
        limit = f"{start + trips * step:g}{self.one_of('', '', f'+0*{self.scalar()}')}"
        self.lines.append(f"FOR {name}={start} TO {limit}" + f" STEP {step}" * (step != 1))
        known, out = self.scalars, self.mark()
        self.block(self.between(0, 2), depth)
        self.lines.append(self.one_of(f"{self.scalar()}={name}", f"PRINT {name};"))
        if self.chance(0.15):
            self.lines.append(f"IF {name}={self.one_of(*known, start)} THEN {{{out}}}")
        self.lines += [f"NEXT {name}", out]
        self.loop_variables.insert(0 if self.risky(5) else len(self.loop_variables), name)

    def branch(self, depth):
        near, far = self.mark(), self.mark()
        relation = self.one_of(*RELATIONS)
        jumps = [
            lambda: f"IF {self.expression()} THEN {self.refer(far)}",
            lambda: f"IF {self.expression(1)}{relation}{self.operand(1)} THEN {self.refer(far)}",
            lambda: f"GOTO {self.whole(0, 3)} OF {self.refer(far)},{self.refer(near)}",
            lambda: f"GOTO {self.refer(near)}",
        ]
        if self.strings:
            jumps += [
                lambda: f"IF {self.string_variable()}{relation}{self.string()} THEN {{{far}}}"
            ]
        self.add(self.one_of(*jumps))
        self.block(1, depth)
        self.lines.append(near)
        self.block(self.between(0, 1), 0)
        self.lines.append(far)

    def gosub(self):
        if not self.subroutines:
            return self.assignment()
        targets = self.several(lambda: self.refer(self.one_of(*self.subroutines)), 2)
        return f"GOSUB {self.whole(0, 2)} OF {targets}" if "," in targets else f"GOSUB {targets}"

    def assignment(self):
        targets = "=".join(self.variable() for _ in range(self.one_of(1, 1, 1, 1, 2, 3)))
        # The firmware would take the comparison for one more assignment, and crash.
        value = self.without(r"^(BIAND|INOR|ROT)\([A-Z]\d?(\(.*\))?=", self.expression)
        return f"{'LET ' * self.chance(0.1)}{targets}={value}"

    def string_assignment(self):
        return f"{'LET ' * self.chance(0.1)}{self.string_variable()}={self.string()}"

    def setting(self):
        places = self.between(0, 11)
        return self.one_of(
            f"FIXED {places}", f"FLOAT {places}", "STANDARD", "DEG", "RAD", "GRAD", "REM A;B",
            f"WAIT {self.between(-1, 20)}",
        )  # fmt: skip

    def print_(self):
        return f"PRINT {self.items()}"

    def disp(self):
        return f"DISP {self.items()}"

    def format(self):
        if self.chance(0.25):
            return "*"
        if len(self.formats) < 2:
            while len(fields := self.several(self.field, 5)) > LONGEST_STATEMENT - 7:
                pass
            self.formats[self.mark()] = fields
        return "10" if self.risky(0.3) else self.refer(self.one_of(*self.formats))

    def device(self):
        """Never 12, at which the reference hangs."""
        if self.risky():
            return self.one_of("0", "16", "-1", "1E9")
        return self.one_of(*["15"] * 12, "14.5", "2", "9")

    def write(self):
        return f"WRITE ({self.device()},{self.format()}){self.items()}"

    def output(self):
        destination = self.string_variable() if self.chance(0.7) else self.device()
        table = f",{self.one_of(*self.arrays)}" if self.arrays and self.chance(0.1) else ""
        table *= "$" not in destination
        return f"OUTPUT ({destination},{self.format()}{table}){self.without('POS', self.items)}"

    def target(self):
        return self.string_variable() if self.strings and self.chance(0.3) else self.variable()

    def read(self):
        if self.chance(0.3):
            return self.one_of("RESTORE", f"RESTORE {10 * self.between(1, 8)}")
        return f"READ {self.several(self.target if self.risky(9) else self.variable, 3)}"

    def input(self):
        targets = [self.calm(self.target) for _ in range(self.between(1, 3))]
        values = [f'"{self.one_of(*WORDS)}"' if "$" in t[:2] else self.signed() for t in targets]
        if self.chance(0.25):
            self.replies.append(self.one_of(*ODD_REPLIES))
        self.replies += [",".join(values)] if self.chance(0.6) else values
        return f"INPUT {','.join(targets)}"

    def matrix(self):
        shapes = {name: (*shape, 1)[:2] for name, shape in self.arrays.items()}
        a, b, c = (self.one_of(*shapes) for _ in range(3))
        square, alike = shapes[a][0] == shapes[a][1], shapes[a] == shapes[b]
        product = a not in (b, c) and (*shapes[b], shapes[a][1]) == (shapes[a][0], *shapes[c])
        forms = {
            f"MAT {a}={b}": alike,
            f"MAT {a}={b}{self.one_of('+', '-')}{c}": alike and shapes[b] == shapes[c],
            f"MAT {a}=({self.expression(1)})*{b}": alike,
            f"MAT {a}={b}*{c}": product,
            f"MAT {a}=TRN({b})": a != b and shapes[a] == shapes[b][::-1],
            f"MAT {a}=INV({b})": alike and square,
            f"MAT {a}=IDN": square,
            f"MAT {a}={self.one_of('ZER', 'CON')}": self.chance(0.3),
            f"MAT READ {a}": self.has("data"),
            f"MAT PRINT {a}{self.one_of('', ';', ',', f';{b}', f',{b};')}": True,
        }
        if self.chance(0.12):
            shape = tuple(self.between(1, size) for size in self.arrays[a])
            sizes = ",".join(self.plain_whole(size, size) for size in shape)
            sizes = f"({sizes})"
            self.arrays[a] = shape
            filled = f"MAT {a}={self.one_of('ZER', 'CON', 'IDN' if square else 'CON')}{sizes}"
            return self.one_of(f"REDIM {a}{sizes}", filled, f"MAT READ {a}{sizes}")
        return self.one_of(*(form for form, fits in forms.items() if fits or self.risky(3)))

    def advanced(self):
        name, along = self.one_of(*self.arrays), self.one_of("C", "R")
        size = (*self.arrays[name], 1)[along == "C"]
        element = self.element(name if self.risky(3) else self.one_of(*self.integer_arrays))
        string = self.string_variable()
        if self.chance(0.2):
            mask = self.one_of("         ", "$  ,   . ", "     .   ", "   ", "X - - - X")
            self.lines.append(f'{string[:2]}="{mask}"')
            value = self.expression(1) if self.risky(9) else f"{self.between(-9999, 9999)}/7"
            mask = string if self.risky(9) else string[:2]
            return f"STRING {value},{mask},{self.plain_whole(0, 3)}"
        sought = self.one_of(self.element(name), self.expression(1))
        search = f"SEARCH {name},{along},{self.whole(1, size)},{sought},{self.scalar()}"
        # With two keys, the firmware reads past the end of an array of one record.
        most_keys = min((*self.arrays[name], 1)[along == "R"], 2)
        return self.one_of(
            f"SORT {name},{along},{self.several(lambda: self.plain_whole(1, size), most_keys)}",
            "BEEP" if re.search(r"[$]|F[NC]|DET|FLAG", search) else search,  # as in `without`
            f"TRANSFER {string} TO {element}",
            f"TRANSFER {element} TO {string}",
            f"{self.one_of('SFLAG', 'CFLAG')} {self.whole(0, 3)}",
            self.one_of("BEEP", "HIGHCASE", f"SCROLL{self.one_of('L', 'R')} {self.between(0, 20)}"),
        )
