"""language.md and errors.md say what HELP says, and their examples do what the firmware does.

If a declaration's form or help changes, or an error's meaning or hint, change the page to match.
"""

import re
import subprocess
from typing import NamedTuple

import pytest

import hpbasic
from hpbasic.errors import ERRORS
from hpbasic.syntax.statements.catalog import functions, statements
from tests.differential.comparison import in_hpbasic, on_reference
from tests.differential.programs import Case
from tests.support import REFERENCE, ROOT, needs_reference

STATEMENTS, FUNCTIONS = statements(disc=True), functions(disc=True)
LANGUAGE = (ROOT / "docs" / "language.md").read_text(encoding="utf-8")
ERROR_PAGE = (ROOT / "docs" / "errors.md").read_text(encoding="utf-8")
ENTRIES = dict(re.findall(r"(?ms)^### ([A-Z ]+)\n(.*?)(?=^##)", LANGUAGE))
ON_OTHER_PAGES = ("cassette", "disc", "plotter")
NEEDS_HARDWARE = "stops when it comes to the statement, which needs the hardware."


class Example(NamedTuple):
    case: Case
    device: str
    shown: list[str]


def rows(page, *headings):
    """The rows of each table that has these columns, as tuples of those columns."""
    for table in re.findall(r"(?m)(?:^\|.*\n)+", page):
        head, _, *body = (
            [cell.strip().replace("\\|", "|") for cell in re.split(r"(?<!\\)\|", line)[1:-1]]
            for line in table.splitlines()
        )
        if set(headings) <= set(head):
            yield from (tuple(row[head.index(name)] for name in headings) for row in body)


def numbered(example):
    return "".join(f"{10 * n} {text}\n" for n, text in enumerate(example.split(" \\ "), 1))


def replies(caption):
    return "".join(f"{reply}\n" for reply in re.findall("`(.*?)`", caption.partition("given")[2]))


def examples():
    block = r"(?s)```basic\n([^`]*)```\n\n(prints|displays)([^\n]*)\n\n```text\n(.*?)```"
    for keyword, entry in ENTRIES.items():
        for program, device, caption, shown in re.findall(block, entry):
            yield keyword, Example(Case(program, replies(caption)), device, shown.splitlines())
    for example, shown in rows(LANGUAGE, "example", "prints"):
        if text := example.strip("`"):
            program = numbered(f"{'PRINT ' * ('PRINT' not in text)}{text} \\ END")
            yield text, Example(Case(program), "table", shown.strip("`").split(" \\ "))


EXAMPLES = dict(examples())
TRIGGERS = {int(number): text for number, text in rows(ERROR_PAGE, "error", "example") if text}
machines = pytest.mark.parametrize(
    "run", [in_hpbasic, pytest.param(on_reference, marks=needs_reference)]
)


@machines
@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_prints_what_is_shown(name, run):
    case, device, shown = EXAMPLES[name]
    outcome = run(case)
    found = {
        "prints": "\n".join(outcome.printer).rstrip().splitlines(),
        "displays": outcome.display[-1:],
        "table": [line.strip() for line in outcome.printer],
    }
    assert (found[device], outcome.error) == (shown, "")


@pytest.mark.parametrize("keyword", sorted(ENTRIES.keys() - EXAMPLES.keys()))
def test_a_statement_with_no_printout_needs_the_hardware(keyword):
    assert NEEDS_HARDWARE in ENTRIES[keyword]
    error = hpbasic.run(re.search("```basic\n([^`]*)", ENTRIES[keyword])[1]).error
    assert str(error).startswith(f"{keyword} needs")


@pytest.mark.parametrize("kind", STATEMENTS, ids=lambda kind: kind.__name__)
def test_a_statement_is_described_as_it_is_declared(kind):
    elsewhere = kind.__module__.endswith(ON_OTHER_PAGES)
    entry = LANGUAGE if elsewhere else ENTRIES[kind.keyword]
    prose = " ".join(entry.split())
    lead = f"{kind.form.replace(' | ', ' ')} {kind.help[0].upper()}{kind.help[1:]}."
    assert prose.startswith(lead) or (f"`{kind.form}`", kind.help) in rows(entry, "form", "meaning")
    if not elsewhere:
        assert ("Only in a program." in prose) != kind.keyboard
        causes = re.search(r"Errors: (.+)", prose)[1]
        assert {int(number) for number in re.findall(r"(\d+),", causes)} <= ERRORS.keys()


def test_every_form_on_the_page_is_declared():
    declared = [*STATEMENTS, *FUNCTIONS.values()]
    assert {*rows(LANGUAGE, "form", "meaning")} <= {(f"`{one.form}`", one.help) for one in declared}
    assert ENTRIES.keys() <= {kind.keyword for kind in STATEMENTS}


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_a_function_is_described_as_it_is_declared(function):
    assert (f"`{function.form}`", function.help) in rows(LANGUAGE, "form", "meaning")


def test_the_errors_are_described_as_they_are_declared():
    table = rows(ERROR_PAGE, "error", "meaning", "hint")
    described = [(int(number), meaning, hint) for number, meaning, hint in table]
    assert sorted(described) == [(number, *ERRORS[number]) for number in sorted(ERRORS)]


def session(trigger):
    """What is typed to get an error."""
    text = re.match("`(.*?)`", trigger)[1]
    if trigger.endswith("with no line number"):
        return [text]
    return [*numbered(text).splitlines(), "RUN", *replies(trigger).splitlines()]


@pytest.mark.parametrize("number", TRIGGERS)
def test_an_example_gives_its_error(number):
    typed = session(TRIGGERS[number])
    if "RUN" in typed:
        program, _, given = "\n".join(typed).partition("\nRUN")
        result = hpbasic.run(program, given.lstrip(), strict=True)
    else:
        result = hpbasic.Calculator().enter(*typed)
    assert result.error.number == number


@needs_reference
@pytest.mark.parametrize("number", TRIGGERS)
def test_an_example_gives_its_error_on_the_firmware(number):
    typed = "\n".join(session(TRIGGERS[number])) + "\n"
    done = subprocess.run([REFERENCE], input=typed, capture_output=True, text=True, timeout=60)
    assert re.search(r"(?m)^D\|ERROR (\d+)", done.stdout)[1] == str(number)
