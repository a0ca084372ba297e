"""What a row of a listing is likely to say: a hidden Markov model of BASIC.

The model is loose on purpose. It knows line numbers, keywords, the alternation of operands and
operators, and the letter pairs of English, and it gives every other text a small chance. So it
settles what the image leaves open, such as O against 0, and yields to what the image shows clearly.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from functools import cache
from itertools import pairwise
from pathlib import Path
from string import ascii_uppercase, digits
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from hpbasic.intake.pages.alphabet import ALPHABET, BLANK, codes
from hpbasic.intake.pages.ink import Floats
from hpbasic.syntax.statements.catalog import FUNCTIONS, keywords, statements_by_keyword

_USUAL = "PRINT IF FOR NEXT DISP INPUT MAT DIM END RETURN WRITE DATA LET READ"
_JUMPS = ("GOTO", "GOSUB", "GO TO", "THEN")
_BETWEEN = {"THEN": 6, "TO": 5, "STEP": 1, "AND": 2, "OR": 2, "OF": 0.5, "ELSE": 0.2, "GOTO": 0.2}
_OTHER_DIALECTS = "ON POKE CLS CALL RANDOMIZE LPRINT OPEN CLOSE GET"
_OTHER_FUNCTIONS = "CHR$ MID$ LEFT$ RIGHT$ STR$ ASC PEEK USING"
_ESCAPE = 2e-4  # the chance of text that the model does not foresee

Choices = dict[str, float]


class _Model(NamedTuple):
    start: Floats
    end: Floats
    forward: Any  # sparse matrices of the chances to go from state to state
    backward: Any
    emission: Floats  # for each state, the chance of each character


def expectations(rows: list[Floats], lower_case: float) -> list[Floats]:
    """For each cell, the chance of each character going by the rest of its row alone.

    A row holds the likelihood of each character in each cell. `lower_case` is the share of the
    letters of keywords and names that are expected in lower case.
    """
    model = _model()
    emission = model.emission.copy()
    upper, lower = codes(ascii_uppercase), codes(ascii_uppercase.lower())
    either = ~emission[:, lower].any(axis=1, keepdims=True) & (emission[:, -1:] == 0)
    moved = emission[:, upper] * either * np.float32(lower_case)
    emission[:, upper] -= moved
    emission[:, lower] += moved
    found: dict[int, Floats] = {}
    order = sorted(range(len(rows)), key=lambda index: len(rows[index]))
    for first in range(0, len(rows), 32):
        batch = order[first : first + 32]
        seen = np.zeros((len(rows[batch[-1]]), len(ALPHABET), len(batch)), np.float32)
        seen[:, BLANK] = 1
        for place, index in enumerate(batch):
            seen[: len(rows[index]), :, place] = rows[index]
        expected = _forward_backward(model, emission, seen)
        found |= {i: expected[: len(rows[i]), :, place] for place, i in enumerate(batch)}
    return [found[index] for index in range(len(rows))]


def _forward_backward(model: _Model, emission: Floats, seen: Floats) -> Floats:
    fits = emission @ seen + np.float32(1e-20)
    before = np.empty_like(fits)
    state = model.start[:, None]
    for column, fit in enumerate(fits):
        before[column] = state
        state = state * fit
        state = model.forward @ (state / state.sum(axis=0) + np.float32(1e-15))
    state = model.end[:, None]
    for column in reversed(range(len(fits))):
        before[column] *= state
        state = state * fits[column]
        state = model.backward @ (state / state.sum(axis=0) + np.float32(1e-15))
    expected: Floats = emission.T @ before
    expected /= expected.sum(axis=1, keepdims=True)
    return expected


class _Builder:
    """A graph of states, which each print a character, and of junctions, which print nothing."""

    def __init__(self) -> None:
        self.prints: dict[str, Choices] = {}
        self.leads: dict[str, Choices] = {}

    def junction(self, name: str, leads: Choices) -> str:
        self.leads[name] = leads
        return name

    def state(self, name: str, prints: str | Choices, leads: Choices) -> str:
        self.prints[name] = dict.fromkeys(prints, 1.0) if isinstance(prints, str) else prints
        return self.junction(name, leads)

    def words(self, name: str, words: Choices, leads: Choices) -> str:
        """A junction from which each word is spelt out. Words share states as far as they agree."""
        tree: dict[str, Counter[str]] = defaultdict(Counter)
        after = self.junction(f"after {name}", leads)
        for word, weight in words.items():
            path = [name, *(f"{name}:{word[: end + 1]}" for end in range(len(word))), after]
            for here, there in pairwise(path):
                tree[here].update({there: weight})
        for here, onward in tree.items():
            self.junction(here, dict(onward))
            if here != name:
                self.prints[here] = {here[-1]: 1}
        return name

    def build(self) -> _Model:
        names = [*self.prints, *(name for name in self.leads if name not in self.prints)]
        index, count = {name: place for place, name in enumerate(names)}, len(self.prints)
        steps = np.zeros((len(names), len(names)))
        emission = np.zeros((count, len(ALPHABET)), np.float32)
        for name, leads in self.leads.items():
            steps[index[name], [index[each] for each in leads]] = list(leads.values())
        for name, prints in self.prints.items():
            emission[index[name], codes("".join(prints))] = list(prints.values())
        steps /= steps.sum(axis=1, keepdims=True)
        through = np.linalg.solve(
            np.eye(len(names) - count) - steps[count:, count:], steps[count:, :count]
        )
        direct = steps[:count, :count] + steps[:count, count:] @ through
        direct[direct < 1e-9] = 0
        direct[:, index["anything"]] += _ESCAPE * (np.arange(count) != index["end"])
        direct[:, index["end"]] += _ESCAPE
        matrix = sparse.csr_array(direct.astype(np.float32))
        start = through[index["start"] - count].astype(np.float32)
        end = direct[:, index["end"]].astype(np.float32)
        return _Model(
            start, end, matrix.T.tocsr(), matrix, emission / emission.sum(axis=1)[:, None]
        )


@cache
def _model() -> _Model:
    graph = _Builder()
    _add_rows(graph)
    _add_statements(graph)
    _add_expressions(graph)
    _add_text(graph, "remark", {"end": 0.03, "remark quote": 0.002})
    graph.state("remark quote", '"', {"remark": 1})
    _add_text(graph, "string", {"closing quote": 0.07, "end": 0.001})
    return graph.build()


def _add_rows(graph: _Builder) -> None:
    unnumbered = {"statement": 0.01, "operand": 0.005, "string": 0.003, "remark": 0.03}
    graph.junction("start", {"margin": 5, "line number": 1, **unnumbered})
    graph.state("margin", " ", {"margin": 5, "line number": 1, "end": 0.01, **unnumbered})
    graph.state(
        "line number", dict.fromkeys(digits, 1) | {"0": 0.1}, {"line digit": 1, "gap": 0.03}
    )
    graph.state("line digit", _DIGITS, {"line digit": 1.3, "gap": 1, "statement": 0.01})
    graph.state("gap", " ", {"statement": 1, "wide gap": 0.15})
    graph.state("wide gap", " ", {"statement": 1, "wide gap": 2, "end": 0.02, "remark": 0.02})
    graph.state("end", " ", {"end": 1})
    onward = {"anything": 3, "operand": 1, "operator": 1, "statement": 0.3, "string": 0.1}
    graph.state("anything", ALPHABET, onward)


_DIGITS: Choices = dict.fromkeys(digits, 1) | {"0": 4, "1": 2, "2": 1.5}
_NAMES: Choices = dict.fromkeys(ascii_uppercase, 1) | {"O": 0.1, "I": 1.5}


def _add_statements(graph: _Builder) -> None:
    known = [*statements_by_keyword(), *_OTHER_DIALECTS.split()]
    words = {word: 0.1 for word in known if word[:1].isalpha() and word not in ("REM", *_JUMPS)}
    words |= dict.fromkeys(_USUAL.split(), 2)
    graph.junction("statement", {"keyword": 5, "rem": 1.5, "jump": 1, "variable": 3, "format": 0.2})
    graph.words("keyword", words, {"space": 8, "end": 1, "operand": 0.3, "colon": 0.1})
    graph.state("space", " ", {"operand": 10, "end": 1, "keyword": 0.2, "colon": 0.1, "space": 0.2})
    graph.words("rem", {"REM": 1}, {"remark space": 10, "remark": 1, "end": 1})
    graph.words("jump", dict.fromkeys(_JUMPS, 1), {"jump space": 10, "target": 1})
    graph.state("jump space", " ", {"target": 10, "statement": 1})
    graph.state("target", _DIGITS, {"target": 2.3, "end": 1, "operator": 0.1})
    graph.state("colon", {":": 1, "\\": 0.05}, {"statement": 1, "gap": 0.3, "end": 0.1})
    graph.words("format", {"FORMAT ": 1}, {"field": 1})
    graph.junction("field", {"field letter": 2, "field digit": 1, "field sign": 0.4, "quote": 1})
    graph.state("field letter", "FEXB", {"field digit": 3, "field sign": 1, "end": 0.2})
    after = {"field digit": 0.4, "field sign": 1, "field letter": 0.3, "end": 0.2}
    graph.state("field digit", digits, after)
    graph.state(
        "field sign", {",": 3, ".": 2, "/": 0.5}, {"field": 1, "field sign": 0.1, "end": 0.03}
    )


def _add_expressions(graph: _Builder) -> None:
    others = keywords() - {*statements_by_keyword(), *_BETWEEN, "FN"}
    names = dict.fromkeys(sorted(filter(str.isalpha, others)) + _OTHER_FUNCTIONS.split(), 0.3)
    names |= dict.fromkeys(FUNCTIONS, 1)
    graph.words(
        "function", names, {"round": 10, "square": 1, "operand": 1, "space": 0.5, "operator": 1}
    )
    graph.words("user function", {"FN": 1}, {"variable": 1})
    graph.state("round", "(", {"operand)": 1})
    graph.state("square", "[", {"operand]": 1})
    graph.state("quote", '"', {"string": 1, "closing quote": 0.03})
    ends = {"end": 3, "separator": 5, "operator": 1, "operand": 0.4, "field sign": 0.3}
    graph.state("closing quote", '"', ends)
    after = {"between": 1, "jump": 1, "arithmetic": 0.1, "relation": 0.1, "operand": 0.02}
    graph.state("pause", " ", {**after, "colon": 0.02, "pause": 0.03})
    graph.words("between", _BETWEEN, {"space": 1, "operand": 0.05})
    graph.state("relation", "<>", {"operand": 1, "or equal": 0.4, "space": 0.05})
    graph.state("or equal", {"=": 2, ">": 1}, {"operand": 1, "space": 0.3})
    for bracket in ("", ")", "]"):
        _add_terms(graph, bracket)


def _add_terms(graph: _Builder, bracket: str) -> None:
    """Operands and operators. Each state has a copy that remembers which `bracket` is due."""
    operand, operator, sign = f"operand{bracket}", f"operator{bracket}", f"sign{bracket}"
    variable, letter, index = f"variable{bracket}", f"letter{bracket}", f"index{bracket}"
    digit, point, decimal = f"digit{bracket}", f"point{bracket}", f"decimal{bracket}"
    dollar, exponent, closing = f"dollar{bracket}", f"exponent{bracket}", f"closing{bracket}"
    separator, arithmetic = f"separator{bracket}", f"arithmetic{bracket}"
    operands = {variable: 10, digit: 6, "function": 1, "quote": 1.2, "round": 0.7, "square": 0.01}
    graph.junction(operand, {**operands, sign: 0.3, point: 0.05, "user function": 0.1})
    graph.state(sign, {"-": 1, "+": 0.1, "*": 0.05, "#": 0.05}, {operand: 1, separator: 0.05})
    after = {operator: 6, "round": 1, "square": 1, dollar: 0.3}
    graph.state(variable, _NAMES, {index: 2, letter: 0.06, **after})
    graph.state(letter, _NAMES, {letter: 3, index: 0.3, **after})
    graph.state(index, dict.fromkeys(digits, 1) | {"1": 2}, {**after, "round": 0.1, "square": 0.02})
    graph.state(dollar, {"$": 1, "%": 0.05}, {operator: 3, "round": 0.5, "square": 0.5})
    graph.state(digit, _DIGITS, {digit: 4, point: 0.6, operator: 7, exponent: 0.05})
    graph.state(point, ".", {decimal: 1, operator: 0.01})
    graph.state(decimal, _DIGITS, {decimal: 1, operator: 1, exponent: 0.05})
    graph.state(exponent, "E", {sign: 2, digit: 1})
    signs = {"=": 0.1 if bracket else 5, "+": 2, "-": 2, "*": 2, "/": 1, "^": 0.5, "#": 0.2}
    graph.state(arithmetic, signs, {operand: 1, "space": 0.03})
    after = {operand: 1, "space": 0.02, "end": 0.04, "colon": 0.005}
    graph.state(separator, {",": 2, ";": 0.01 if bracket else 1}, after)
    graph.state(closing, bracket or {")": 3, "]": 1}, {"operator": 1, "operand": 0.04})
    if bracket:
        after = {arithmetic: 3, separator: 3, closing: 6, "relation": 0.1, "pause": 0.1}
    else:
        after = {arithmetic: 5, separator: 2, closing: 0.7, "relation": 0.5, "pause": 1.3}
        after |= {"end": 2.5, "colon": 0.2}
    graph.junction(operator, after)


def _add_text(graph: _Builder, name: str, ends: Choices) -> None:
    """English in either case, with numbers and formulas among the words."""
    pairs = _letter_pairs()
    space, digit, mark, stop, rule = (
        f"{name} {x}" for x in ("space", "digit", "mark", "stop", "rule")
    )

    def letters(case: str, previous: str, share: float) -> Choices:
        return {f"{name} {case} {c}": share * pairs[previous][c] for c in ascii_uppercase}

    word = letters("upper", " ", 0.8) | letters("lower", " ", 0.05)
    graph.junction(name, {**word, digit: 0.06, mark: 0.05, rule: 0.02, space: 0.1, stop: 0.002})
    for letter in ascii_uppercase:
        last = pairs[letter][" "]
        after = {space: 0.75 * last, stop: 0.1 * last, mark: 0.1 * last, digit: 0.01, rule: 0.003}
        after[f"{name} apostrophe"] = 0.005
        after |= {end: 5 * last * chance for end, chance in ends.items()}
        upper = letters("upper", letter, 1) | letters("lower", letter, 0.02) | after
        graph.state(f"{name} upper {letter}", {letter: 1, "z": 1e-9}, upper)
        graph.state(f"{name} lower {letter}", letter.lower(), letters("lower", letter, 1) | after)
    gap = f"{name} gap"
    after = {f"{name} {case} {c}": 1.0 for case in ("upper", "lower") for c in "ST"}
    graph.state(f"{name} apostrophe", "'", {**after, name: 1})
    graph.state(space, " ", {name: 0.9, f"{name} spaces": 0.06, **ends})
    graph.state(f"{name} spaces", " ", {name: 0.3, f"{name} spaces": 0.7, gap: 0.01, **ends})
    graph.state(gap, " ", {gap: 0.97, name: 0.01, f"{name} border": 0.02})
    graph.state(f"{name} border", "*", {space: 0.02, **ends})
    after = {space: 0.3, mark: 0.15, stop: 0.1, name: 0.03}
    graph.state(digit, _DIGITS, {digit: 0.4, **after, **ends})
    closing = {end: 3 * chance for end, chance in ends.items()}
    stops = {",": 4, ".": 3, ":": 2, ";": 0.5, "?": 0.5, "!": 0.3}
    graph.state(stop, stops, {space: 0.7, name: 0.15, digit: 0.1, stop: 0.02, **closing})
    marks = (
        dict.fromkeys("#$%&<>^", 0.25)
        | dict.fromkeys("@\\_", 0.05)
        | dict.fromkeys("()[]'=+-*/", 1)
    )
    graph.state(mark, marks, {name: 0.4, space: 0.3, mark: 0.15, digit: 0.1, stop: 0.05, **closing})
    graph.state(
        rule,
        {"-": 3, "*": 2, "=": 1, ".": 0.2, "_": 0.1},
        {rule: 3, name: 0.5, space: 0.5, **closing},
    )


@cache
def _letter_pairs() -> dict[str, Choices]:
    """The chance of each letter after each other. A space stands for the start or end of a word."""
    text = Path(__file__).with_name("words.txt").read_text(encoding="ascii")
    counts = Counter(pairwise(f" {' '.join(text.upper().split())} "))
    symbols = " " + ascii_uppercase
    pairs = {}
    for first in symbols:
        total = sum(counts[first, second] for second in symbols)
        # Any letter may stand alone or in an abbreviation, so no pair is ruled out.
        pairs[first] = {
            second: 0.75 * counts[first, second] / total + (0.1 if second == " " else 0.15 / 26)
            for second in symbols
        }
    return pairs
