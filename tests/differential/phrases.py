"""Random expressions, strings and output lists, over the names that a program has set up."""

import re

EDGES = (
    "0", ".5", "1.5", "2.5", ".01", ".001", ".0999999995", "9.9999", "99.5", "999999.999", "255",
    "256", "32767", "32768", "40000", "9999999999.5", "1E10", "1E12", "1E-12", "1E50", "1E-50",
    "1E63", "1E64", "1E-65", "9.99999999999E99", "1E-99", "90", "180", "1234567890123",
)  # fmt: skip
RELATIONS = ("=", "#", "<>", "<", ">", "<=", ">=")
WORDS = ("", "A", "AB", "ABC", "B ", " 12", "-3.5", "1E2X", "7 8", "Hello", "X=", "A,B", "0.5;")
SAFE_FUNCTIONS = ("ABS", "ATN", "COS", "INT", "RND", "SGN", "SIN", "TAN")


class Phrases:
    """`risk` is how often a choice is one that may well be an error."""

    def __init__(self, random):
        self.random = random
        self.risk = random.choice((0.003, 0.01, 0.03, 0.08))
        self.scalars = []
        self.arrays = {}  # the working shape of each
        self.strings = {}  # the capacity of each
        self.functions = []
        self.option_roms = False
        self.item_counts = (0, 1, 1, 2, 2, 2, 3, 3, 4, 6)

    def chance(self, probability):
        return self.random.random() < probability

    def risky(self, weight=1):
        return self.chance(self.risk * weight)

    def one_of(self, *choices):
        return self.random.choice(choices)

    def between(self, low, high):
        return self.random.randint(low, high)

    def several(self, make, most):
        return ",".join(make() for _ in range(self.between(1, most)))

    def without(self, pattern, make):
        """For the firmware's faults that docs/differences.md lists as not copied."""
        while re.search(pattern, text := make()):
            pass
        return text

    def literal(self):
        if self.chance(0.55):
            return str(self.between(1, 12))
        if self.chance(0.1) or self.risky(5):
            return self.one_of(*EDGES)
        digits = str(self.random.randrange(1, 10 ** self.between(1, 12)))
        point = self.between(0, min(len(digits), 5))
        exponent = f"E{self.between(-12, 12)}" if self.chance(0.15) else ""
        return f"{digits[:point]}.{digits[point:]}{exponent}"

    def signed(self):
        return self.one_of("", "", "", "-", "-", "+") + self.literal()

    def whole(self, low, high):
        """An expression that nearly always rounds to a number in this range."""
        if self.risky():
            return self.one_of(str(low - 1), str(high + 1), self.expression(1), self.signed())
        number = self.between(low, high)
        if self.chance(0.85):
            return str(number)
        return self.one_of(
            f"{number}+.4", f"{number}-.4", f"{number + 1}-.6", f"{number}+0*{self.operand(1)}"
        )

    def scalar(self):
        return "U" if self.risky(0.3) else self.one_of(*self.scalars)

    def element(self, name=None):
        name = name or self.one_of(*self.arrays)
        shape = self.arrays[name]
        if self.risky(0.05):
            shape = (1,) * (3 - len(shape))
        return f"{name}({','.join(self.whole(1, size) for size in shape)})"

    def variable(self):
        return self.element() if self.arrays and self.chance(0.3) else self.scalar()

    def text(self):
        if self.chance(0.1):
            return f'"{"ABCDEFGHIJ"[self.between(0, 9) :] * self.between(1, 5)}"'
        return f'"{self.one_of(*WORDS)}"'

    def string_variable(self):
        name = "Z$" if self.risky(0.3) else self.one_of(*self.strings)
        kind = self.between(0, 9)
        if kind < 5:
            return name
        if kind == 5:
            return f"{name}(LEN({name})+1)"
        first = self.between(1, 2 + 4 * self.risky(3))
        if kind == 6:
            return f"{name}({self.whole(1, first)})"
        return f"{name}({self.whole(first, first)},{self.whole(max(first - 1, 1), first + 4)})"

    def string(self):
        return self.string_variable() if self.strings and self.chance(0.6) else self.text()

    def expression(self, depth=2):
        text = self.one_of(*[""] * 12, "-", "-", "+", "NOT ") + self.operand(depth)
        while depth and self.chance(0.4):
            if self.chance(0.08):
                text += "^" + (self.operand(0) if self.risky(5) else self.one_of("2", "3", "(-1)"))
            elif self.chance(0.8):
                text += self.one_of(*"++--**/") + "-" * self.chance(0.05) + self.operand(depth - 1)
            else:
                text += self.one_of(*RELATIONS, " AND ", " OR ") + self.operand(depth - 1)
        return text

    def operand(self, depth):
        if not depth or self.chance(0.55):
            if self.chance(0.04):
                return self.one_of("PI", "RES")
            return self.variable() if self.chance(0.55) else self.literal()
        makers = [self.group, self.builtin]
        makers += [self.call] * 3 * bool(self.functions)
        makers += [self.string_function] * bool(self.strings)
        makers += [self.determinant] * bool(self.arrays and self.chance(0.3))
        makers += [self.option_function] * self.option_roms
        return self.one_of(*makers)(depth - 1)

    def group(self, depth):
        return f"({self.expression(depth)})"

    def argument(self, depth):
        return self.group(depth) if self.chance(0.7) else self.operand(0)

    def builtin(self, depth):
        if self.chance(0.6):
            return self.one_of(*SAFE_FUNCTIONS) + self.argument(depth)
        name = self.one_of("SQR", "LOG", "LGT", "EXP")
        guard = "" if self.risky(5) else "ATN" if name == "EXP" else "ABS"
        return name + guard + self.argument(depth)

    def call(self, depth):
        return ("FNZ" if self.risky(0.2) else self.one_of(*self.functions)) + self.argument(depth)

    def string_function(self, depth):
        string = self.string_variable()
        if self.chance(0.04) or self.risky(5):
            return f"VAL({string})"
        return self.one_of(f"LEN({string})", f"POS({string},{self.string()})")

    def determinant(self, depth):
        square = [name for name, shape in self.arrays.items() if shape[0] == (*shape, 1)[1]]
        if self.risky():
            return f"DET({self.one_of(*self.arrays)})"
        return f"DET({self.one_of(*square)})" if square else self.literal()

    def option_function(self, depth):
        name = self.one_of("BIAND", "INOR", "ROT", "OCT", "FLAG")
        if name == "FLAG":
            return f"FLAG({self.whole(0, 3)})"
        if name == "OCT":
            octal = f"{self.between(-0o100000, 0o177777):o}"
            return f"OCT({self.expression(depth) if self.risky(5) else octal})"
        second = self.whole(-1, 20) if name == "ROT" else self.expression(depth)
        return f"{name}({self.expression(depth)},{second})"

    def control(self):
        name = self.one_of("TAB", "SPA", "LIN", "WBYTE") if self.option_roms else "TAB"
        low, high = {"TAB": (0, 75), "SPA": (0, 40), "LIN": (-2, 2), "WBYTE": (32, 126)}[name]
        # Thousands of line feeds would teach nothing more.
        amount = self.between(low, high) if name == "LIN" else self.whole(low, high)
        return f"{name}({amount}{self.one_of('', '', '', '+.6')})"

    def calm(self, make):
        """A variable whose subscripts neither call a function nor meet errors 100 to 107."""
        return self.without(r"\(.*(F[NC]|LOG|LGT|EXP|TAN|DET|[/^]|E-?\d\d)", make)

    def items(self):
        text = ""
        for _ in range(self.one_of(*self.item_counts)):
            item = self.one_of(self.expression, self.expression, lambda: self.calm(self.string))
            item = self.control() if self.chance(0.12) else item()
            joined = text and (text.endswith('"') or item.startswith('"')) and self.chance(0.3)
            text += (self.one_of(",", ";") if text and not joined else "") + item
        return text + (self.one_of(",", ";") if text and self.chance(0.25) else "")

    def field(self):
        count = str(self.between(1, 4)) * self.chance(0.25)
        decimals = self.one_of(0, 1, 2, 3, self.between(0, 14))
        width = self.between(1, 22) if self.chance(0.3) else decimals + self.between(5, 10)
        fixed, floating = f"F{width}.{decimals}", f"E{width}.{decimals}"
        byte = "B" if self.chance(0.3) else "X"
        return count + self.one_of(fixed, fixed, fixed, floating, "X", "/", self.text(), byte)
