"""The BASIC that is written: its statements, its listing, and the library."""

import math
import subprocess
from random import Random

import pytest
from pytest import approx

import hpbasic
from hpbasic.fitting.basic import running
from hpbasic.fitting.basic.assembler import assemble
from hpbasic.fitting.basic.publish import NAMES, library_program
from hpbasic.fitting.basic.statements import Writer, function_settings
from hpbasic.fitting.formulas.calculus import FUNCTIONS
from hpbasic.fitting.formulas.parser import Parser
from tests.fitting.helpers import random_formula
from tests.support import PROGRAMS, REFERENCE, needs_reference, paper

PARSER = Parser()
PEAK = {"x": range(0, 90, 3)}
PEAK["y"] = [round(50 * math.exp(-((x - 41) ** 2) / 9) + 3 + math.sin(x) / 5, 2) for x in PEAK["x"]]
FITS = {
    "decay": ("counts = a*exp(-time/life) + b", PROGRAMS / "fit" / "decay.csv", {"sigma": "sigma"}),
    "tails": ("y = h*exp(-(x-mu)^2/w) + c", PEAK, {"start": "mu=40,w=5", "bounds": "c=3.1:9"}),
    "polynomial": ("co2 = poly(t, 3) + s*sin(pi*t/6)", PROGRAMS / "fit" / "co2.csv", {}),
}


def computed(text, **names):
    """The value that the written statements give, on the machine as it is."""
    expression = PARSER.expression(text)
    lines = Writer({name: name.upper() + "1" for name in names}, [expression], 12).assign(
        "Y", expression
    )
    settings = running.Computer("hp9830").range_settings | function_settings(lines)
    lines = ["F1=0", *(f"{name}1={value}" for name, value in names.items()), *lines, "END"]
    listing = [f"{at} {line}" for at, line in enumerate(lines, 1)]
    listing += [
        *assemble("routines/functions", settings, 100),
        *assemble("routines/epsilon", {}, 4000),
    ]
    result = hpbasic.run("\n".join(listing), strict=True)
    assert result.error is None
    return None if result["F1"] else result["Y"]


@pytest.mark.parametrize("seed", range(12))
def test_written_statements_compute_the_formula(seed):
    text = random_formula(Random(seed), 5)
    expected = eval(text, vars(math) | {"a": 0.75, "x": 1.25})
    assert computed(text, a=0.75, x=1.25) == approx(expected, rel=1e-8, abs=1e-8)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_has_its_value_or_reports_that_it_has_none(name):
    for x in (-3, -0.6, 1e-5, 0.9, 7):
        try:
            expected = approx(getattr(math, name.replace("abs", "fabs"))(x), rel=1e-8, abs=1e-11)
        except ValueError:
            expected = None
        assert computed(f"{name}(x)", x=x) == expected


def test_far_tails_and_powers_of_zero_do_not_halt_the_machine():
    assert computed("exp(-x) + 1/(1 + exp(x)) + a^0.3 + a^0.5", x=1400, a=0) == approx(0, abs=1e-70)


@pytest.mark.parametrize("name", NAMES)
def test_the_library_is_not_stale(name):
    """To renew it: python -m hpbasic.fitting.basic.publish programs/regression"""
    assert (PROGRAMS / "regression" / f"{name}.bas").read_text() == library_program(name)


@pytest.mark.parametrize("name", FITS)
def test_a_small_program_needs_nothing_but_the_machine(name):
    formula, data, options = FITS[name]
    result = hpbasic.fit(formula, data, **options)
    assert max(map(len, result.program.splitlines())) <= 80
    again = hpbasic.run(result.program, strict=True)
    assert (again.error, again.printer) == (None, result.printer)


@needs_reference
@pytest.mark.slow
@pytest.mark.parametrize("name", FITS)
def test_a_small_program_runs_unchanged_on_the_firmware(name, tmp_path):
    model, data, options = FITS[name]
    program = hpbasic.fit(model, data, **options).program
    (tmp_path / "fit.bas").write_text(program)
    done = subprocess.run(
        [REFERENCE, tmp_path / "fit.bas"], input="", capture_output=True, text=True, check=True
    )
    assert paper(done.stdout) == paper(hpbasic.run(program).printer)


@pytest.mark.parametrize(("last_line", "width"), [(2000, 1990), (300, 1990), (150, 20)])
def test_rows_are_packed_or_else_given_by_input_when_lines_run_short(monkeypatch, last_line, width):
    monkeypatch.setattr(running, "_LAST_LINE", last_line)
    monkeypatch.setattr(running, "_WIDEST_DATA", width)
    xs, seen = range(800), []
    data = {"x": xs, "y": [3 + 2 * x for x in xs]}
    result = hpbasic.fit("y = a + b*x", data, progress=lambda *both: seen.append(both))
    assert result.values == approx({"a": 3, "b": 2})
    assert result.program_holds_data == (width > 20)
    assert int(result.program.splitlines()[-1].split()[0]) <= last_line
    assert seen == [(200, 800), (400, 800), (600, 800), (800, 800)]
