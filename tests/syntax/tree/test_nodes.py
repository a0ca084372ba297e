"""Trees that are built in code."""

import copy
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hpbasic
from hpbasic.syntax.listing import listed
from hpbasic.syntax.parsing.parser import parse_line
from hpbasic.syntax.statements.variables import Let
from hpbasic.syntax.tree.expressions import Binary, Builtin, Call, Group, Number, Prefix, Scalar
from hpbasic.syntax.tree.limits import MAX_DEPTH
from hpbasic.syntax.tree.node import Node

A, B, C, D = map(Scalar, "ABCD")
OPERATORS = ["OR", "AND", "=", "#", "<", ">=", "+", "-", "*", "/", "^"]
TREES = st.recursive(
    st.sampled_from([A, D, Scalar("T"), Number("2"), Builtin("PI", ())]),
    lambda inner: (
        st.builds(Binary, st.sampled_from(OPERATORS), inner, inner)
        | st.builds(Prefix, st.sampled_from(["-", "NOT"]), inner)
        | st.builds(Builtin, st.sampled_from(["SQR", "TAN"]), st.tuples(inner))
        | st.builds(Call, st.just("FNA"), inner)
    ),
    max_leaves=8,
)


def without_groups(part):
    if isinstance(part, Group):
        return without_groups(part.inner)
    if isinstance(part, Node):
        return type(part)(*map(without_groups, part.values()))
    return tuple(map(without_groups, part)) if isinstance(part, tuple) else part


@pytest.mark.parametrize(
    ("tree", "text"),
    [
        (Binary("*", Binary("+", A, B), C), "(A+B)*C"),
        (Binary("+", A, Binary("*", B, C)), "A+B*C"),
        (Binary("-", A, Binary("-", B, C)), "A-(B-C)"),
        (Binary("^", Binary("^", A, B), C), "A^B^C"),
        (Binary("^", Number("-2"), Prefix("-", C)), "(-2)^(-C)"),
        (Builtin("TAN", (D,)), "TAN(D)"),
        (Let((A,), Binary("=", B, C)), "A=(B=C)"),
    ],
)
def test_a_tree_lists_with_the_brackets_that_it_needs(tree, text):
    assert listed(tree) == text


@given(TREES)
def test_any_tree_lists_as_text_that_means_the_same(tree):
    statement = Let((A,), tree)
    assert without_groups(parse_line(f"10 {listed(statement)}").statement) == statement


@pytest.mark.parametrize(
    ("make", "complaint"),
    [
        (lambda: Scalar("A", colour=3), "no field 'colour'"),
        (lambda: A.replace(nmae="B"), "no field 'nmae'"),
        (lambda: Scalar("A", "B"), "1 fields, but 2"),
        (lambda: Scalar("A", name="B"), "twice"),
        (lambda: Binary("+", A), "needs its field 'right'"),
    ],
)
def test_a_node_rejects_wrong_fields(make, complaint):
    with pytest.raises(TypeError, match=complaint):
        make()


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))])
def test_the_deepest_line_can_be_copied(duplicate):
    line = parse_line("10 X=" + "A(" * MAX_DEPTH + "1.50" + ")" * MAX_DEPTH)
    again = duplicate(line)
    assert again == line
    assert [vars(node) for node in again.statement.walk()][-1] == vars([*line.statement.walk()][-1])


@pytest.mark.untraced
@pytest.mark.parametrize(
    ("nest", "value"),
    [
        (lambda n: "(" * n + "1" + ")" * n, 1),
        (lambda n: "A(" * n + "1" + ")" * n, 1),
        (lambda n: "FNA" * n + "1", 1),
        (lambda n: "1+" * n + "1", MAX_DEPTH + 1),
    ],
)
def test_the_documented_depth_runs_and_one_more_is_refused(nest, value):
    program = "10 A(1)=1\n20 DEF FNA(X)=X\n30 PRINT {}\n40 END"
    deepest = program.format(nest(MAX_DEPTH))
    assert hpbasic.run(deepest).printer.split() == [str(value)]
    assert hpbasic.explain(deepest).printer.split() == [str(value)]
    with pytest.raises(hpbasic.BasicError, match=f"nest {MAX_DEPTH} deep"):
        parse_line(f"30 PRINT {nest(MAX_DEPTH + 1)}")
