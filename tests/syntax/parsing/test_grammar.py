import importlib
import pkgutil

import pytest

from hpbasic.syntax import statements
from hpbasic.syntax.parsing import generate, grammar, reader, tables
from hpbasic.syntax.parsing.parser import parse_line
from hpbasic.syntax.statements import catalog
from hpbasic.syntax.tree.node import Node
from hpbasic.syntax.tree.notation import Rule
from tests.support import ROOT
from tests.syntax.firmware import recorded


@pytest.mark.untraced
@pytest.mark.parametrize("disc", [False, True])
def test_the_shipped_tables_are_those_of_the_grammar(disc):
    """Building fails on any conflict."""
    shipped = tables.shipped(disc)
    assert shipped, "run: python -m hpbasic.syntax.parsing.generate"
    assert shipped.as_json() == generate.build(disc).as_json()


def test_no_declaration_is_left_out_of_its_vocabulary():
    listed = grammar.sources(disc=True)
    for module in pkgutil.iter_modules(statements.__path__, f"{statements.__name__}."):
        for value in vars(importlib.import_module(module.name)).values():
            is_class = isinstance(value, type) and issubclass(value, Node) and value.rule
            if is_class or isinstance(value, Rule):
                assert value in listed


def test_only_the_adapter_imports_ply():
    sources = (ROOT / "hpbasic" / "syntax").rglob("*.py")
    importers = [path.name for path in sources if b"from ply " in path.read_bytes()]
    assert importers == ["ply_adapter.py"]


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
    faulty = (*grammar.sources(), Rule(head, body, print))
    monkeypatch.setattr(generate, "sources", lambda disc: faulty)
    with pytest.raises(generate.GrammarError, match=complaint):
        generate.build()


def test_stale_or_damaged_tables_are_not_used(monkeypatch, tmp_path):
    good, path = tables.shipped(), tmp_path / "tables.json"
    monkeypatch.setattr(tables, "path_of", lambda disc: path)
    assert tables.shipped() is None
    path.write_text(good.as_json()[:100])
    assert tables.shipped() is None
    path.write_text(good._replace(key=0).as_json())
    assert tables.shipped() is None
    path.write_text(good.as_json())
    assert tables.shipped() == good


def test_without_tables_they_are_built_in_memory(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tables, "shipped", lambda disc: None)
    monkeypatch.setattr(reader, "_loaded", reader._loaded.__wrapped__)
    assert parse_line("10 GOTO 20").statement.targets[0].number == 20
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("kind", catalog.statements(disc=True), ids=lambda kind: kind.__name__)
def test_each_statement_is_declared_in_full(kind):
    assert kind.keyword in kind.form
    assert kind.help
    assert kind in catalog.statements_by_keyword(disc=True)[kind.keyword]
    assert {*kind.assigns, *kind.updates} <= set(kind.fields)


def test_the_recorded_lines_hold_every_statement():
    accepted = [text for text, answer in recorded("stored") if not answer.startswith("ERROR")]
    kinds = {type(parse_line(f"10 {text}").statement) for text in accepted}
    assert kinds == set(catalog.STATEMENTS)


def test_keywords_come_from_the_declarations():
    assert {"MAT READ", "DFC", "THEN", "INV", "SQR", "NOT", "LOAD DATA"} <= catalog.keywords()
    assert not {"C", "=", "("} & catalog.keywords()
