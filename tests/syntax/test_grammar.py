import marshal

import pytest

from hpbasic.syntax.parsing import generate, ply_adapter, tables
from hpbasic.syntax.parsing.parser import parse_line
from hpbasic.syntax.statements import catalog
from hpbasic.syntax.tree.notation import Rule
from tests.syntax.firmware import recorded


def test_the_shipped_tables_are_those_of_the_grammar():
    """Building fails on any conflict."""
    assert tables.shipped() == generate.build(), "run: python -m hpbasic.syntax.parsing.generate"


@pytest.mark.parametrize(
    ("head", "body", "complaint"),
    [
        ("statement", "'WAIT ' operand", "two ways to read"),
        ("expression", "expression 'OF' expression", "shift or reduce on"),
        ("statement", "'HALT' nothing", "nothing is never defined"),
        ("statement", "'HALT' 'NOW'", "no error is stated"),
    ],
)
@pytest.mark.untraced
def test_a_faulty_declaration_is_reported(monkeypatch, head, body, complaint):
    monkeypatch.setattr(generate, "SOURCES", (*generate.SOURCES, Rule(head, body, print)))
    with pytest.raises(generate.GrammarError, match=complaint):
        generate.build()


def test_stale_or_damaged_tables_are_not_used(tmp_path):
    path = tmp_path / "tables.bin"
    assert tables.shipped(path) is None
    path.write_bytes(tables.PATH.read_bytes()[:100])
    assert tables.shipped(path) is None
    path.write_bytes(marshal.dumps(tuple(tables.shipped()._replace(key=0))))
    assert tables.shipped(path) is None


def test_without_tables_they_are_built_in_memory(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tables, "shipped", lambda: None)
    monkeypatch.setattr(ply_adapter, "_loaded", ply_adapter._loaded.__wrapped__)
    assert parse_line("10 GOTO 20").statement.targets[0].number == 20
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("kind", catalog.STATEMENTS, ids=lambda kind: kind.__name__)
def test_each_statement_is_declared_in_full(kind):
    assert kind.keyword in kind.form
    assert kind.help
    assert kind in catalog.statements_by_keyword()[kind.keyword]
    assert {*kind.assigns, *kind.updates} <= set(kind.fields)


def test_the_recorded_lines_hold_every_statement():
    accepted = [text for text, answer in recorded("stored") if not answer.startswith("ERROR")]
    kinds = {type(parse_line(f"10 {text}").statement) for text in accepted}
    assert kinds == set(catalog.STATEMENTS)


def test_keywords_come_from_the_declarations():
    assert {"MAT READ", "DFC", "THEN", "INV", "SQR", "NOT", "LOAD DATA"} <= catalog.keywords()
    assert not {"C", "=", "("} & catalog.keywords()
