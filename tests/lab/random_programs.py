"""Random programs, many of them unstable, with an evaluator that shares no code with hpbasic.

An expression is a tuple: ("number", text), ("name", text), (operator, left, right) or
(function, argument). A statement is ("let", name, expression), ("print", expression),
("for", count, statements), ("if", condition, statements), ("deg",), ("def", expression) or
("mat", kind, rows).
"""

import operator
import random
from contextlib import suppress

import mpmath

OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul}
RELATIONS = {"=": (0,), "#": (-1, 1), "<": (-1,), ">": (1,), "<=": (-1, 0), ">=": (0, 1)}
FUNCTIONS = ("SQR", "LOG", "LGT", "EXP", "SIN", "COS", "TAN", "ATN", "ABS", "INT", "SGN")
X, Y, Z, N = (("name", name) for name in "XYZN")


def number(text):
    return "number", str(text)


def literal(chance):
    kind = chance.random()
    if kind < 0.35:
        return number(chance.randint(1, 12))
    if kind < 0.8:
        return number(f"{chance.uniform(0.01, 9):.{chance.randint(1, 5)}f}".rstrip("0") + "5")
    return number(f"{chance.randint(1, 9)}E{chance.randint(-70, 70)}")


def expression(chance, depth, leaves=(), functions=FUNCTIONS):
    if depth == 0 or chance.random() < 0.15:
        return chance.choice(leaves) if leaves and chance.random() < 0.6 else literal(chance)
    left, right = (expression(chance, depth - 1, leaves, functions) for _ in "12")
    kind = chance.random()
    if functions and kind < 0.25:
        name = chance.choice(functions)
        return name, ("ABS", left) if name in ("SQR", "LOG", "LGT") else left
    if functions and kind < 0.32:
        return "^", ("ABS", left), number(chance.choice(["2", "3", ".5", "1.5", ".3", "7"]))
    if functions and kind < 0.36:
        return chance.choice(list(RELATIONS)), left, right
    if kind < 0.5:  # one operand may absorb the other
        return "-", ("+", left, right), left
    return chance.choice("+-*/"), left, right


def identity(chance, x):
    """Two expressions that are equal in mathematics."""
    one, seven = number(1), number(7)
    return chance.choice(
        [
            (("*", ("SQR", x), ("SQR", x)), x),
            (("EXP", ("LOG", x)), x),
            (("*", ("/", x, seven), seven), x),
            (("+", ("^", ("SIN", x), number(2)), ("^", ("COS", x), number(2))), one),
            (("TAN", ("ATN", x)), x),
            (("^", ("^", x, ("/", one, number(3))), number(3)), x),
        ]
    )


def plain_expressions(chance):
    angles = [("deg",)] * (chance.random() < 0.2)
    return [*angles, ("let", "X", expression(chance, 2)), ("print", expression(chance, 3, [X]))]


def zeros_and_near_zeros(chance):
    left, right = identity(chance, X)
    if chance.random() < 0.5:
        tiny = number(f"1E-{chance.randint(10, 99)}")
        right = "+", right, tiny if chance.random() < 0.6 else ("*", tiny, ("name", "Y"))
    difference = "-", left, right
    shown = chance.choice(
        [
            difference,
            ("*", difference, number("1E90")),
            ("SGN", difference),
            ("INT", ("+", difference, number(3))),
            ("SQR", ("ABS", difference)),
            (chance.choice(list(RELATIONS)), left, right),
        ]
    )
    test = chance.choice(list(RELATIONS)), left, right
    return [
        ("let", "X", number(f"{chance.uniform(0.1, 9):.2f}")),
        ("let", "Y", number(f"1E-{chance.randint(1, 99)}")),
        ("let", "Z", number(0)),
        ("print", shown),
        ("if", test, [("let", "Z", ("/", X, number(3)))]),
        ("print", Z),
    ]


def recurrence(chance):
    a, b, c = (number(f"{chance.uniform(0.1, 4):.2f}") for _ in "123")
    one, two, count = number(1), number(2), chance.choice([5, 20, 60, 150, 400])
    start = [("let", "X", ("/", one, number(chance.randint(3, 19)))), ("let", "Y", c)]
    shift = [("let", "X", Y), ("let", "Y", Z)]
    logistic = "*", ("*", number(chance.choice(["4", "3.9", "3.7", "3.2"])), X), ("-", one, X)
    kind = chance.randrange(10)
    if kind == 0:
        body = [("let", "X", logistic)]
    elif kind == 1:  # the tent map, whose slope never shrinks an error
        body = [("let", "X", ("-", one, ("*", number("1.9"), ("ABS", X))))]
    elif kind == 2:
        start[0], count = ("let", "X", ("-", one, ("/", one, ("EXP", one)))), min(count, 90)
        body = [("let", "X", ("-", one, ("*", N, X)))]
    elif kind == 3:  # Muller's, whose true limit is the middle one of three roots
        p, q, r = sorted(chance.sample(range(2, 40), 3))
        start = [
            ("let", "X", ("/", number(p + q), two)),
            ("let", "Y", ("/", number(p * p + q * q), number(p + q))),
        ]
        first = "-", number(p + q + r), ("/", number(p * q + q * r + p * r), Y)
        body = [("let", "Z", ("+", first, ("/", number(p * q * r), ("*", X, Y)))), *shift]
    elif kind == 4:
        body = [("let", "Z", ("-", ("*", a, Y), ("*", b, X))), *shift]
        count = min(count, 150)
    elif kind == 5:  # roots, and then squares
        roots = "for", count, [("let", "Y", ("SQR", Y))]
        return [*start, roots, ("for", count, [("let", "Y", ("*", Y, Y))]), ("print", Y)]
    elif kind == 6:  # a rotation, on which bounds grow though errors do not
        cosine, sine = number(".6"), number(".8")
        turned = "+", ("*", sine, X), ("*", cosine, Y)
        body = [("let", "Z", ("-", ("*", cosine, X), ("*", sine, Y))), ("let", "Y", turned)]
        body.append(("let", "X", Z))
    elif kind == 7:  # chaos that decides branches
        start.append(("let", "Z", number(0)))
        counting = "if", (">", X, number(".5")), [("let", "Z", ("+", Z, one))]
        return [*start, ("for", count, [("let", "X", logistic), counting]), ("print", Z)]
    elif kind == 8:
        product = "*", X, number(chance.choice(["2", "3", "10", "2.5"]))
        body = [("let", "X", ("-", product, ("INT", product)))]
    else:
        step = expression(chance, 2, [X, Y, N], ("SIN", "COS", "ATN", "ABS", "SQR"))
        start.append(("def", ("-", ("*", ("name", "U"), a), b)))
        body, count = [("let", "Z", ("FNA", step)), *shift], min(count, 20)
    return [*start, ("for", count, body), ("print", X), ("print", ("-", X, Y))]


def matrices(chance):
    size, shape = chance.randint(2, 5), chance.randrange(3)
    offset, scale = chance.randint(0, 30), chance.choice([3, 7, 10])

    def element(i, j):
        if shape == 0:  # like Hilbert's
            return "/", number(1), number(i + j + 1 + offset)
        if shape == 1:  # singular from 3 by 3 on, but not once it is rounded
            return "/", number(i * size + j + offset), number(scale)
        return expression(chance, 1, functions=())

    rows = [[element(i, j) for j in range(size)] for i in range(size)]
    return [("mat", chance.choice(["inverse", "determinant", "residual", "power"]), rows)]


def random_program(seed):
    chance = random.Random(seed)
    kinds = [plain_expressions] * 3 + [zeros_and_near_zeros] * 2 + [recurrence] * 4 + [matrices]
    return chance.choice(kinds)(chance)


# ---- as BASIC ----


def text_of(node):
    kind, *parts = node
    if kind in ("number", "name"):
        return parts[0]
    if len(parts) == 1:
        return f"{kind}({text_of(parts[0])})"
    return f"({text_of(parts[0])}{kind}{text_of(parts[1])})"


_MAT_ENDINGS = {
    "inverse": ["MAT B=INV(A)", "PRINT B[1,2]"],
    "determinant": ["PRINT DET(A)"],
    "residual": ["MAT B=INV(A)", "MAT C=A*B", "PRINT C[2,1]"],
    "power": ["MAT B=A*A", "MAT B=(1/3)*B", "MAT C=B-A", "PRINT C[2,1]"],
}


def basic_lines(statements, first=1):
    lines = []
    for kind, *parts in statements:
        if kind == "let":
            lines.append(f"{parts[0]}={text_of(parts[1])}")
        elif kind == "print":
            lines.append(f"PRINT {text_of(parts[0])}")
        elif kind == "deg":
            lines.append("DEG")
        elif kind == "def":
            lines.append(f"DEF FNA(U)={text_of(parts[0])}")
        elif kind == "mat":
            size = len(parts[1])
            lines.append("DIM " + ",".join(f"{name}[{size},{size}]" for name in "ABC"))
            for i, row in enumerate(parts[1], 1):
                lines += [f"A[{i},{j}]={text_of(x)}" for j, x in enumerate(row, 1)]
            lines += _MAT_ENDINGS[parts[0]]
        else:
            body = basic_lines(parts[1], first + len(lines) + 1)
            after = 10 * (first + len(lines) + 1 + len(body))
            if kind == "for":
                lines += [f"FOR N=1 TO {parts[0]}", *body, "NEXT N"]
            else:
                lines += [f"IF NOT {text_of(parts[0])} THEN {after}", *body]
    return lines


def basic(statements):
    lines = [*basic_lines(statements), "END"]
    return "".join(f"{10 * n} {text}\n" for n, text in enumerate(lines, 1))


# ---- the true values ----


class Undefined(Exception):
    """Mathematics has no value here."""


class OutOfReach(Exception):
    """A number is too large or too small for this evaluator to vouch for."""


class Evaluator:
    """Works with thousands of digits, and takes what is below two thirds of them for 0."""

    def __init__(self, digits=2400):
        self.mp = mpmath.MPContext()
        self.mp.dps = digits
        self.nothing = self.mp.mpf(10) ** (-2 * digits // 3)
        self.largest = self.mp.mpf(10) ** (digits // 6)

    def printed(self, statements):
        """The true numbers that are printed. They end early if the program meets an error."""
        self.values, self.in_degrees, self.found = {}, False, []
        with suppress(Undefined):
            self.run(statements)
        return self.found

    def run(self, statements):
        for kind, *parts in statements:
            if kind == "let":
                self.values[parts[0]] = self.value(parts[1])
            elif kind == "print":
                self.found.append(self.value(parts[0]))
            elif kind == "deg":
                self.in_degrees = True
            elif kind == "def":
                self.function = parts[0]
            elif kind == "mat":
                self.found.append(self.of_matrix(*parts))
            elif kind == "if":
                self.run(parts[1] if self.value(parts[0]) else [])
            else:
                for count in range(1, parts[0] + 1):
                    self.values["N"] = self.mp.mpf(count)
                    self.run(parts[1])

    def tidy(self, x):
        if abs(x) < self.nothing:
            return self.mp.zero
        if not 1 / self.largest < abs(x) < self.largest:
            raise OutOfReach
        return x

    def value(self, node):
        kind, *parts = node
        if kind == "number":
            return self.mp.mpf(parts[0])
        if kind == "name":
            return self.values[parts[0]]
        operands = [self.value(part) for part in parts]
        apply = self.of_two if len(operands) == 2 else self.of_one
        return self.tidy(apply(kind, *operands))

    def substitute(self, like):
        """What --continue goes on with, in place of an infinity."""
        return self.mp.mpf("-9.99999999999E99" if like < 0 else "9.99999999999E99")

    def of_two(self, kind, x, y):
        if kind in RELATIONS:
            return self.mp.mpf(self.mp.sign(self.tidy(x - y)) in RELATIONS[kind])
        if kind == "/" and not y:
            return self.substitute(x)
        return x / y if kind == "/" else x**y if kind == "^" else OPERATORS[kind](x, y)

    def of_one(self, name, x):
        mp, turn = self.mp, self.mp.pi / 180 if self.in_degrees else 1
        if name == "FNA":
            self.values["U"] = x
            return self.value(self.function)
        if name in ("LOG", "LGT") and not x:
            return self.substitute(-1)
        if name == "EXP" and abs(x) > 900:
            raise OutOfReach
        if name == "TAN":
            run = self.tidy(mp.cos(x * turn))
            return mp.sin(x * turn) / run if run else self.substitute(x)
        if name in ("SIN", "COS"):
            return getattr(mp, name.lower())(x * turn)
        if name == "ATN":
            return mp.atan(x) / turn
        plain = {"SQR": mp.sqrt, "LOG": mp.ln, "LGT": mp.log10, "EXP": mp.exp, "SGN": mp.sign}
        return {**plain, "ABS": abs, "INT": lambda x: mp.floor(x + self.nothing)}[name](x)

    def of_matrix(self, kind, rows):
        a = self.mp.matrix([[self.value(x) for x in row] for row in rows])
        if kind == "power":
            return self.tidy((a * a / 3 - a)[1, 0])
        determinant = self.tidy(self.determinant(a.tolist()))
        if kind == "determinant":
            return determinant
        if not determinant:
            raise Undefined
        minor = [row[1:] for row in a.tolist()]
        del minor[1]
        return self.tidy(-self.determinant(minor) / determinant * (kind == "inverse"))

    def determinant(self, rows):
        """By cofactors, which never divides."""
        if len(rows) == 1:
            return rows[0][0]
        minors = ([row[:j] + row[j + 1 :] for row in rows[1:]] for j in range(len(rows)))
        return sum((-1) ** j * rows[0][j] * self.determinant(m) for j, m in enumerate(minors))
