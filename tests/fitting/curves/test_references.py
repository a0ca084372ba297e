"""NIST's datasets, the papers' figures, and the traps that other curve fitters fall into."""

import json
import statistics

import pytest
from pytest import approx

from hpbasic import fit
from hpbasic.cli.main import main
from tests.fitting import nist
from tests.support import SHARED, needs_shared

pytestmark = [needs_shared, pytest.mark.untraced]

TRAPS = SHARED / "cases" / "fit" / "traps"
WANTED = json.loads((TRAPS / "wanted.json").read_text()) if TRAPS.is_dir() else {}


@pytest.mark.parametrize("name", WANTED)
def test_each_trap_gives_its_right_result(name, capsys):
    wanted = WANTED[name]
    status = main(
        ["fit", wanted["formula"], str(TRAPS / f"{name}.csv"), "--json", *wanted["options"]]
    )
    found = json.loads(capsys.readouterr().out)
    assert status == wanted["exit"]
    if status:
        assert "row" in found["error"]["message"]
        return
    errors = wanted.get("errors") or wanted.get("errors_with_bound_held", {})
    assert found["rss"] == approx(wanted["rss"], rel=1e-7)
    for each in found["parameters"]:
        value, error = wanted["values"][each["name"]], errors.get(each["name"])
        assert each["value"] == approx(value, rel=1e-7, abs=0 if value else 1e-9)
        assert each["error"] == (
            error if error is None else approx(error, rel=1e-6, abs=0 if error else 1e-9)
        )
        assert each["correct_digits"] > 7
    if "r_squared" in wanted:
        assert found["r_squared"] == approx(wanted["r_squared"]["weighted_about_weighted_mean"])
    assert wanted["rss"] or found["runs"] is None


@pytest.mark.parametrize("name", nist.names("linear"))
def test_the_linear_sets(name):
    result, digits, claim_is_off_by = nist.measured(name, None)
    assert digits >= (8 if name == "Filip" else 4)
    assert claim_is_off_by < 1
    assert list(result.errors.values()) == approx(
        nist.dataset(name).errors, rel=1e-6, abs=1e-4 * (name in ("Wampler1", "Wampler2"))
    )


@pytest.mark.slow
def test_the_nonlinear_sets_from_both_starts():
    found = [
        nist.measured(name, start)[1:]
        for name in nist.names("nonlinear")
        for start in nist.dataset(name).starts
    ]
    digits, claims_are_off_by = zip(*found, strict=True)
    assert min(digits) >= 4
    assert statistics.median(digits) >= 7.5
    assert max(claims_are_off_by) < 1


@pytest.mark.parametrize("name", ["Bennett5", "MGH09"])
def test_hard_nonlinear_sets_from_the_far_start(name):
    result, digits, claim_is_off_by = nist.measured(name, nist.dataset(name).starts[0])
    assert (digits >= 6, claim_is_off_by < 1) == (True, True)
    assert list(result.errors.values()) == approx(nist.dataset(name).errors, rel=1e-4)


def test_juans_table():
    waves = "a4*sin(pi*t_months/6) + a5*sin(pi*t_months/3)"
    waves += " + a6*cos(pi*t_months/6) + a7*cos(pi*t_months/3)"
    data = SHARED / "data" / "co2" / "ljo_monthly.csv"
    result = fit(f"co2_ppm = poly(t_months, 2) + {waves}", data, sigma="0.002*co2_ppm")
    printed = [325.57, 0.0929712, 7.03427e-5, 2.01576, -0.588851, 3.88424, -1.9036]
    assert list(result.values.values()) == approx(printed, rel=5e-6)
    assert result.as_dict()["reduced_chi_square"] == approx(1.55051, rel=5e-6)
