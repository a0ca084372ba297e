import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hpbasic.errors import BasicError, Origin
from hpbasic.syntax.listing import listed, listed_line, whole_line
from hpbasic.syntax.parsing.parser import parse_entry, parse_line
from hpbasic.syntax.renumber import references, renumbered
from hpbasic.syntax.statements.output import Calculation
from hpbasic.syntax.statements.variables import Let
from hpbasic.syntax.tree.expressions import Binary, Item, LineReference, Number, Prefix, Scalar
from hpbasic.syntax.tree.limits import MAX_DEPTH, MAX_LENGTH
from tests.syntax.random_lines import SPLINTERS, statements

seeded = settings(derandomize=True, deadline=None, max_examples=300)
ANY_TEXT = st.text(max_size=30) | st.lists(st.sampled_from(SPLINTERS), max_size=12).map("".join)
STARTS = st.sampled_from(
    ["", "10 ", "10 X=", "10 PRINT", "10 MAT", "10 FORMAT", "10 GOTO", "PRINT"]
)


def statement(text):
    return parse_line(f"10 {text}").statement


def refusal(text, parse=parse_line):
    with pytest.raises(BasicError) as caught:
        parse(text)
    return caught.value


def shape(node):
    match node:
        case Binary(operator, left, right):
            return f"({shape(left)} {operator} {shape(right)})"
        case Prefix(operator, operand):
            return f"({operator} {shape(operand)})"
    return listed(node)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2^3^2", "((2 ^ 3) ^ 2)"),
        ("-2^2", "(- (2 ^ 2))"),
        ("NOT 0*5", "((NOT 0) * 5)"),
        ("2*-3^2+1", "((2 * (- (3 ^ 2))) + 1)"),
        ("3>2<>1", "((3 > 2) # 1)"),
        ("1 OR 2 AND 3<4+5", "(1 OR (2 AND (3 < (4 + 5))))"),
        ("INT2.5^2", "(INT2.5 ^ 2)"),
        ("TORA", "(T OR A)"),
        ("8-4-2/2/2", "((8 - 4) - ((2 / 2) / 2))"),
    ],
)
def test_precedence(text, expected):
    assert shape(statement(f"X={text}").value) == expected


@pytest.mark.parametrize(
    ("text", "targets", "value"),
    [
        ("A=B=3", "A B", "3"),
        ("A=B+0=3", "A", "((B + 0) = 3)"),
        ("A=3=B", "A", "(3 = B)"),
        ("LET A[I]=I=C<D AND E", "A[I] I", "((C < D) AND E)"),
    ],
)
def test_every_leading_variable_and_equals_sign_is_a_target(text, targets, value):
    let = statement(text)
    assert (" ".join(map(listed, let.targets)), shape(let.value)) == (targets, value)


def test_a_bare_number_is_given_as_an_int():
    assert parse_line(" 0 12 ") == 12


@pytest.mark.parametrize("text", ["", "PRINT", "0 END", "10000 END"])
def test_a_bad_line_number_is_error_4_in_no_line(text):
    error = refusal(text)
    assert (error.number, error.line, error.column) == (4, None, 0)


def test_columns_index_the_text_as_typed():
    text = "10  let x = -a1 + SQR (b [ 2 ])"
    nodes = parse_line(text).statement.walk()
    assert [text[node.column] for node in nodes] == list("lx+-aS(b2")


@pytest.mark.parametrize(
    "marked",
    [
        "10 X = 1 +▸",
        "10 FOR I=1 ▸TU 2",
        '10 PRINT A;▸"B',
        "10 DIM A(1, ▸257)",
        "10 X=▸1E100",
        "10 MAT A=B*▸A",
    ],
)
def test_an_error_names_its_place(marked):
    text, origin = marked.replace("▸", ""), Origin("a.bas", 3)
    error = refusal(text, lambda text: parse_line(text, origin))
    assert (error.line, error.column, error.text, error.origin) == (
        10,
        marked.index("▸"),
        text,
        origin,
    )


def test_the_keyboard_assigns_and_calculates():
    assert parse_entry("a=5") == Let((Scalar("A"),), Number("5"))
    assert parse_entry("1;A") == Calculation((Item(Number("1"), ";"), Item(Scalar("A"), "")))
    assert listed(parse_entry("(A = 5), 2")) == "(A=5),2"


def test_what_follows_a_transpose_is_noted_but_not_compared():
    assert statement("MAT A=TRN(B) * C").dropped == "* C"
    assert statement("MAT A=TRN(B) * C") == statement("MAT A=TRN(B)")


def test_a_bare_load_means_file_0():
    assert statement("LOAD").file.text == "0"


def test_the_three_listed_forms():
    line = parse_line("20 X=1.2345678901234" + "+A1" * 30)
    assert whole_line(line) == line.text
    assert listed_line(line) == ("20 X=1.23456789012" + "+A1" * 30)[:80]
    assert listed_line(line._replace(secured=True)) == "20 *"


@pytest.mark.untraced
def test_a_listed_line_parses_to_the_same_tree():
    for text in statements(seed=7, count=3000, faults=(0, 0, 1)):
        try:
            line = parse_line(f"10 {text}")
        except BasicError:
            continue
        again = parse_line(whole_line(line)).statement
        assert again == line.statement, text
        assert hash(again) == hash(line.statement)
        assert all(node.column or node.omitted for node in again.walk()), text


@seeded
@given(STARTS, ANY_TEXT, st.sampled_from([parse_line, parse_entry]))
def test_any_text_parses_or_is_a_basic_error(start, rest, parse):
    try:
        assert parse(start + rest) is not None
    except BasicError as error:
        assert 0 <= error.column <= len(start + rest)


NESTINGS = [
    lambda n: "(" * n + "1" + ")" * n,
    lambda n: "A(" * n + "1" + ")" * n,
    lambda n: "ABS" * n + "1",
    lambda n: "1+" * n + "1",
]


@pytest.mark.parametrize("nest", NESTINGS)
def test_nesting_is_limited_well_within_the_recursion_limit(nest):
    line = parse_line(f"10 X={nest(MAX_DEPTH)}")
    assert parse_line(whole_line(line)).statement == line.statement
    assert repr(line.statement).startswith("Let(")
    assert sys.getrecursionlimit() > 6 * MAX_DEPTH
    error = refusal(f"10 X={nest(MAX_DEPTH + 1)}")
    assert (error.number, str(MAX_DEPTH) in error.detail) == (2, True)


@pytest.mark.parametrize(("parse", "start"), [(parse_line, "10 X="), (parse_entry, "")])
@pytest.mark.parametrize("nest", NESTINGS)
def test_a_huge_line_is_refused(parse, start, nest):
    error = refusal(start + nest(100_000), parse)
    assert (error.number, str(MAX_LENGTH) in error.detail) == (2, True)


@pytest.mark.parametrize(
    ("text", "reads", "sets"),
    [
        ("A[I]=B=C+A[1]", "I C A[1]", "A[I] B"),
        ("FOR I=A TO B", "A B", "I"),
        ("NEXT I", "I", "I"),
        ("READ A$[J],B", "J", "A$[J] B"),
        ("DEF FNA(X)=X+Y", "X Y", "X"),
        ("MAT A=ZER[N,2]", "N", "A[N,2]"),
        ("MAT A=A+B", "A B", "A"),
        ("REDIM A[N]", "N", ""),
        ("OUTPUT (S,*)X", "S X", ""),
        ("OUTPUT (A$,*)X", "X", "A$"),
        ("ENTER (S,*)B,(FOR I=1 TO N,A[I])", "S N I", "B I A[I]"),
        ("PRINT DET(A);LEN(B$)", "A B$", ""),
    ],
)
def test_what_a_statement_reads_and_sets(text, reads, sets):
    found = statement(text)
    assert [listed(node) for node in found.reads()] == reads.split()
    assert [listed(node) for node in found.sets()] == sets.split()


@pytest.mark.untraced
def test_renumbering_reaches_every_reference():
    mapping = {number: 10000 - number for number in range(1, 10000) if number != 20}
    changed = 0
    for text in statements(seed=8, count=1000, faults=(0,)):
        try:
            before = statement(text)
        except BasicError:
            continue
        after = renumbered(before, mapping)
        moved = [LineReference(mapping.get(one.number, 20)) for one in references(before)]
        assert references(after) == moved
        assert renumbered(after, {new: old for old, new in mapping.items()} | {20: 20}) == before
        changed += after != before
    assert changed > 50


def test_nodes_are_frozen():
    with pytest.raises(AttributeError, match="frozen"):
        Scalar("A").name = "B"
