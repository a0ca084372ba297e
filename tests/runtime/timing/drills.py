"""The random programs that the costs are fitted to. Each repeats a few statements in a loop."""

import random
from string import ascii_uppercase

from tests.runtime.timing.reference import Case, numbered

FUNCTIONS = ["ABS", "ATN", "COS", "INT", "LGT", "LOG", "RND", "SGN", "SIN", "SQR", "TAN"]
SLOW_WORK = ["matrix", "sort", "display", "input", "label", "plot"]


class Drill:
    """X1 to X6 are positive operands that never change. Results go to Z, so nothing overflows."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick, self.whole = self.random.choice, self.random.randint
        self.declarations, self.setup, self.below = {}, [], []
        self.labels = 0
        self.replies = []

    def case(self):
        kinds = [name for name in vars(Drill) if name.startswith("drill_")]
        chosen = self.random.sample(kinds, self.pick([1, 1, 2, 3]))
        chosen += ["drill_assignment"] * self.pick([0, 0, 0, 1, 2])
        body = [getattr(self, name)() for name in chosen for _ in range(self.whole(1, 2))]
        operands = [f"X{k}={self.constant()}" for k in range(1, 7)]
        others = [
            f"{ascii_uppercase[k // 10]}{k % 10}=1" for k in range(self.pick([0, 0, 0, 9, 30]))
        ]
        assignments = self.random.sample([*operands, *others, "Z=0"], len(operands + others) + 1)
        padding = [self.pick(["REM", "REM A NOTE", "Z=1+2"])] * self.pick([0, 0, 0, 0, 10, 60])
        # The loop must outweigh the second that RUN takes, or its costs would drown in that.
        is_slow = any(word in name for name in chosen for word in SLOW_WORK)
        rounds, times = (1, self.pick([5, 15, 30])) if is_slow else (self.pick([5, 10]), 40)
        unit = self.pick(["RAD", "RAD", "DEG"])
        lines = [
            *(f"DIM {each}" for each in self.declarations.values()),
            *(unit, *assignments, *padding, *dict.fromkeys(self.setup)),
            *(f"FOR H=1 TO {rounds}", f"FOR I=1 TO {times}", *body, "NEXT I", "NEXT H"),
            *("END", *padding, *self.below),
        ]
        return Case(
            numbered("|".join(lines)), "".join(f"{each}\n" for each in self.replies * times)
        )

    def label(self):
        self.labels += 1
        return f"@l{self.labels}"

    def constant(self):
        digits = self.pick([1, 1, 2, 3, 6, 12, 12])
        return f"{self.random.uniform(1, 9.4) * 10 ** self.pick([-2, -1, 0, 0, 0, 1]):.{digits}G}"

    def array(self, name, *bounds, precision=None):
        """Declares an array and fills it, unless that has been done. Returns its bounds."""
        if name not in self.declarations:
            precision = self.pick(["", "", "", "S", "I"]) if precision is None else precision
            self.declarations[name] = f"{name}{precision}{list(bounds)}"
            value = self.pick(["RND0*9+1", "INT(RND0*9)+1", "INT(RND0*999)/100+1"])
            columns = bounds[1] if len(bounds) > 1 else 1
            place = f"{name}[J,K]" if len(bounds) > 1 else f"{name}[J]"
            loops = f"FOR J=1 TO {bounds[0]}|FOR K=1 TO {columns}"
            self.setup.append(f"{loops}|{place}={value}+9*(J=K)|NEXT K|NEXT J")
        return [int(each) for each in self.declarations[name].split("[")[1][:-1].split(",")]

    def element(self):
        name, bounds = self.pick([("U", [40]), ("V", [6, 6])])
        subscripts = [str(self.whole(1, 6)) for _ in self.array(name, *bounds)]
        if name == "U" and self.whole(0, 1):
            subscripts = ["I"]
        return f"{name}[{','.join(subscripts)}]"

    def operand(self):
        kind = self.random.random()
        if kind < 0.12:
            return self.element()
        return self.pick([self.constant(), "I", f"X{self.whole(1, 6)}", f"X{self.whole(1, 6)}"])

    def expression(self, depth):
        if depth == 0:
            return self.operand()
        left, right = self.expression(depth - 1), self.expression(self.whole(0, depth - 1))
        usual = [f"{left}+{right}", f"{left}-{right}", f"{left}*{right}", f"({left})*({right})"]
        rarer = [f"{left}/{self.operand()}", f"(-{self.operand()})", f"{left}*0", "PI"]
        return self.pick(usual + rarer[: self.pick([1, 1, 4])])

    def string(self, name):
        self.declarations[name] = f"{name}[80]"
        if not any(each.startswith(name) for each in self.setup):
            letters = self.random.choices("ABCDEFGH ", k=self.pick([8, 20, 50]))
            self.setup.append(f'{name}="{"".join(letters)}"')
        first = self.whole(1, 4)
        return name + self.pick(["", "", f"[{first}]", f"[{first},{first + self.whole(0, 4)}]"])

    def quotation(self):
        return f'"{"".join(self.random.choices("ABCDEFG ", k=self.pick([1, 3, 10, 25])))}"'

    def items(self, separators=";;,"):
        makers = [self.operand, self.operand, self.quotation, lambda: self.string("A$")]
        makers += [lambda: f"{self.operand()}/7E5", lambda: f"TAB{self.whole(1, 60)}"]
        parts = [self.pick(makers)() + self.pick(separators) for _ in range(self.whole(1, 3))]
        return "".join(parts)[: None if self.whole(0, 4) == 0 else -1]

    def drill_assignment(self):
        return f"{self.pick(['Z', 'Z', 'Z', 'Z=Y'])}={self.expression(self.pick([0, 1, 1, 2]))}"

    drill_second_assignment = drill_third_assignment = drill_assignment

    def drill_element(self):
        self.array("W", 40)
        return self.pick([f"W[I]={self.operand()}", f"Z={self.element()}"])

    def drill_short_variable(self):
        self.declarations.setdefault("N", self.pick(["NS", "NI"]))
        return f"N={self.operand()}|Z=N+N"

    def drill_function(self):
        return f"Z={self.pick(FUNCTIONS)}({self.operand()})"

    drill_second_function = drill_third_function = drill_function

    def drill_exponential(self):
        return f"Z=EXP({self.pick(['', '-'])}{self.operand()})"

    def drill_power(self):
        return f"Z={self.operand()}^{self.pick([2, 2, 3, 7, 10, '(-2)', 0.5, 1.37])}"

    def drill_logic(self):
        return f"Z=({self.operand()}{self.pick(['<', '=', ' AND ', ' OR '])}{self.operand()})"

    def drill_if(self):
        label, relation = self.label(), self.pick(["<", ">", "=", "#", "<="])
        return f"IF {self.operand()}{relation}{self.operand()} THEN {label}|Z=1|{label} REM"

    drill_second_if = drill_if

    def drill_goto(self):
        label = self.label()
        return f"GOTO {self.pick([label, f'1 OF {label},{label}'])}|{label} REM"

    def drill_gosub(self):
        label = self.label()
        self.below.append(f"{label} RETURN")
        return f"GOSUB {label}"

    def drill_loop(self):
        label, step = self.label(), self.pick(["", "", " STEP 2", " STEP 0.7"])
        body = "REM|" * self.pick([0, 0, 5, 30])
        return f"FOR L=1 TO {self.pick([0, 1, 2, 8])}{step}|GOTO {label}|{body}{label} NEXT L"

    def drill_call(self):
        name = f"FN{ascii_uppercase[self.labels]}"
        self.labels += 1
        body = self.pick(["T", f"T*{self.operand()}", "T+T+1"])
        self.below.append(f"DEF {name}(T)" + self.pick([f"={body}", f"|RETURN {body}"]))
        return f"Z={name}({self.operand()})"

    def drill_read(self):
        label, count = self.label(), self.whole(1, 5)
        self.below.append(f"{label} DATA {','.join(self.constant() for _ in range(count))}")
        return f"RESTORE {self.pick([label, ''])}|READ {','.join('Z' * self.whole(1, count))}"

    def drill_print(self):
        mode = self.pick(["STANDARD", "STANDARD", "FIXED 2", "FIXED 6", "FLOAT 4"])
        return self.pick([f"PRINT {self.items()}"] * 4 + ["PRINT", f"{mode}|PRINT {self.items()}"])

    drill_second_print = drill_print

    def drill_write(self):
        label, count = self.label(), self.whole(1, 4)
        fields = ["F6.0", "F10.3", "F16.8", "E12.3", "E19.11"]
        extras = ["", "", "5X,", "20X,", "/,", f"{self.quotation()},"]
        layout = self.pick(extras) + ",".join(self.pick(fields) for _ in range(count))
        self.below.append(f"{label} FORMAT {layout}")
        values = ",".join(self.operand() for _ in range(count))
        self.string("B$")
        start = self.pick(["WRITE (15", "WRITE (15", "OUTPUT (B$"])
        return f"{start},{label}){values}"

    def drill_display(self):
        return f"DISP {self.pick([self.operand(), self.quotation(), 'I;Z'])}"

    def drill_input(self):
        count = self.whole(1, 3)
        self.replies.append(", ".join(self.constant() for _ in range(count)))
        return f"INPUT {','.join('Z' * count)}"

    def drill_wait(self):
        return self.pick(
            [f"WAIT {self.pick([0, 10, 200])}", "BEEP", "REM", "SFLAG 1|Z=FLAG1|CFLAG 1"]
        )

    def drill_copy_string(self):
        self.declarations["C$"] = "C$[80]"
        target = self.pick(["C$", "C$", "C$[1]", "C$[1,9]"])
        return f"{target}={self.pick([self.string('A$'), self.quotation()])}"

    def drill_compare_strings(self):
        label, left = self.label(), self.string("A$")
        return f"IF {left}={self.pick([left, self.quotation()])} THEN {label}|{label} REM"

    def drill_string_function(self):
        whole = self.string("A$")
        self.declarations["D$"] = "D$[20]"
        self.setup.append(f'D$="{self.constant()}"')
        sought = self.pick(['"H"', '"Z"', '"AB"', "A$[5,6]"])
        return "Z=" + self.pick([f"LEN({whole})", f"POS({whole},{sought})", "VAL(D$)"])

    def drill_transfer(self):
        self.string("A$")
        self.array("T", 30, precision="I")
        self.declarations["C$"] = "C$[80]"
        return self.pick(["TRANSFER A$ TO T[1]", f"TRANSFER T[1] TO C$[1,{self.whole(1, 50)}]"])

    def drill_bits(self):
        return f"Z={self.pick(['BIAND', 'INOR', 'ROT'])}(I,{self.whole(1, 15)})"

    def square_matrices(self):
        size = self.array("P", *[self.pick([2, 3, 5, 8])] * 2, precision="")[0]
        self.array("Q", size, size, precision="")
        self.declarations["R"] = f"R[{size},{size}]"
        return size

    def drill_matrix(self):
        self.square_matrices()
        return "MAT R=" + self.pick(["P", "P+Q", "P-Q", "(X1)*P", "TRN(P)", "ZER", "CON", "IDN"])

    drill_second_matrix = drill_matrix

    def drill_matrix_algebra(self):
        self.square_matrices()
        return self.pick(["MAT R=P*Q", "MAT R=P*Q", "MAT R=INV(P)", "Z=DET(P)"])

    def drill_matrix_in_and_out(self):
        size, label = self.square_matrices(), self.label()
        rows = [f"DATA {','.join(str(self.whole(0, 999)) for _ in range(size))}"] * size
        self.below.append(f"{label} {'|'.join(rows)}")
        reshape = f"REDIM R[{size},{size}]"
        return self.pick(["MAT PRINT P", "MAT PRINT P;", f"RESTORE {label}|MAT READ R", reshape])

    def drill_sort(self):
        rows, columns = self.array("S", self.pick([5, 20, 50]), self.whole(2, 4), precision="")
        search = f"SEARCH S,C,1,S[{self.whole(1, rows)},1],Z"
        return self.pick([f"SORT S,C,1|SORT S,C,{columns}", "SORT S,C,1", search])

    def drill_plot(self):
        scale = "SCALE -200,200,-150,150"
        self.setup.append(scale)
        point = f"{self.operand()},{self.operand()}"
        tick = self.pick([25, 60, 150])
        return self.pick([
            f"PLOT {point}", f"PLOT {point},{self.pick([-2, -1, 1, 2])}", f"PLOT {point}|PEN",
            f"PLOT {point}|IPLOT 0.1,X1/9", f"PLOT {point}|CPLOT 0.3,-0.3", scale, "OFFSET 0,0",
            f"XAXIS 1,{tick}", f"YAXIS 1,{tick}", "XAXIS 2", "YAXIS 0,10,0,50",
        ])  # fmt: skip

    drill_second_plot = drill_plot

    def drill_label(self):
        self.setup.append("SCALE -200,200,-150,150")
        size = self.pick(["", "", ",1.5,1.7,0,0.7"])
        return f"PLOT -150,0,1|LABEL (*{size}){self.pick([self.quotation(), self.operand()])}"


# Work that the random drills seldom do, or never do alone.
RARE_STATEMENTS = [
    *("WAIT 0", "WAIT 40", "WAIT 150", "WAIT 700", "DEG", "RAD", "GRAD", "FIXED 3", "FLOAT 3"),
    *("STANDARD", "SFLAG 2", "CFLAG 2", "Z=FLAG2", "Z=OCT17", "RESTORE", "DIM A[5]", "DATA 1"),
    *("FORMAT F5.0", "DEF FNA(X)=X", "PEN", "Z=1", "Z=Y=1", "PRINT LIN2", "PRINT SPA9", "Z=SQR2"),
]


def rare_drills():
    cases = [f"FOR I=1 TO 300|{statement}|NEXT I|END" for statement in RARE_STATEMENTS]
    for count in 100, 150, 200:  # Each of these jumps is taken once, and so has to search.
        cases.append("|".join(f"@a{k} GOTO @a{k + 1}" for k in range(count)) + f"|@a{count} END")
    return [Case(numbered(text)) for text in cases]


def drills(count):
    """The rare ones count three times, so that they are not outvoted."""
    return [Drill(seed).case() for seed in range(count)] + 3 * rare_drills()
