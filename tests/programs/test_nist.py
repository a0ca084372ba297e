"""Correct digits on NIST's Statistical Reference Datasets, and the docs' tables of them."""

import re
from functools import cache

import numpy as np
import pytest

from tests.programs.helpers import coefficients, correct_digits, fit, table
from tests.support import ROOT, SHARED, needs_shared

pytestmark = needs_shared

LINEAR = ["Norris", "Pontius", "NoInt1", "NoInt2", "Filip", "Longley"]
LINEAR += [f"Wampler{n}" for n in range(1, 6)]
NONLINEAR = {
    "Misra1a": "A[1]*(1-FNE(-A[2]*X[1]))",
    "Chwirut2": "FNE(-A[1]*X[1])/(A[2]+A[3]*X[1])",
    "DanWood": "A[1]*X[1]^A[2]",
    "Thurber": "(A[1]+Z*(A[2]+Z*(A[3]+Z*A[4])))/(1+Z*(A[5]+Z*(A[6]+Z*A[7])))",
    "MGH09": "A[1]*Z*(Z+A[2])/(Z*(Z+A[3])+A[4])",
}


def dataset(folder, name):
    """The header's figures for each parameter, and the rows with y moved last."""
    lines = (SHARED / "data" / folder / f"{name}.dat").read_text().splitlines()
    found = (re.match(r" *(?:B\d+|b\d+ =) +([-\d].*)", line) for line in lines[:60])
    figures = np.loadtxt([match[1] for match in found if match], ndmin=2)
    return figures, np.roll(np.loadtxt(lines[60:]), -1, axis=1)


@cache
def linear_digits(name, program, arithmetic):
    """None if the program calls the system singular. Twelve digits are printed, so 11 is all."""
    figures, rows = dataset("nist-linear", name)
    constant = int(not name.startswith("NoInt"))
    lines = [(len(rows), rows.shape[1] - 1, len(figures) - constant, constant)]
    lines += [(0, -999)] * (program == "givens")
    printed = fit(program, *lines, *rows, arithmetic=arithmetic)
    if "SINGULAR" in printed:
        return None
    return correct_digits(coefficients(printed)[:, 0], figures[:, 0], most=11)


@cache
def nonlinear_digits(name, start):
    """The correct digits of the parameters and of their standard deviations."""
    figures, rows = dataset("nist-nonlinear", name)
    model = f"9000 DEF FNF(K)\n9010 Z=X[1]\n9020 RETURN {NONLINEAR[name]}\n"
    lines = [(len(rows), 1, 1, len(figures)), *[(a, 0, 0, 0) for a in figures[:, start - 1]]]
    lines += [(0, 0), (1, 0), (200, 1e-6, 1, 1), (0, 0, 0)]
    found = table(fit("nonlinear", *lines, *rows, model=model), "VALUE")
    return correct_digits(found[:, 1], figures[:, 2]), correct_digits(found[:, 2], figures[:, 3])


def documented(page, name):
    """The cells of this set's row in a page's table."""
    row = re.search(
        rf"^\| {name} \|(.*)\|$", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.MULTILINE
    )
    return [cell.strip() for cell in row[1].split("|")]


@pytest.mark.parametrize(
    ("name", "digits"), [("Longley", 8), ("Pontius", 7), ("Wampler1", 5), ("Filip", 2)]
)
def test_givens_keeps_enough_digits(name, digits):
    assert linear_digits(name, "givens", "hp9830") >= digits


@pytest.mark.parametrize("name", NONLINEAR)
def test_nonlinear_gets_four_digits_from_the_second_start(name):
    assert min(nonlinear_digits(name, 2)) >= 4


@pytest.mark.parametrize("name", LINEAR)
def test_the_lessons_table_is_what_the_programs_get(name):
    found = [linear_digits(name, p, a) for a in ("hp9830", "double") for p in ("ols", "givens")]
    cells = ["singular" if digits is None else f"{digits:.1f}" for digits in found]
    assert documented("lessons/7-normal-equations-or-givens.md", name)[-4:] == cells


@pytest.mark.parametrize("name", NONLINEAR)
def test_the_manuals_table_is_what_nonlinear_gets(name):
    cells = [f"{nonlinear_digits(name, start)[0]:.1f}" for start in (1, 2)]
    assert documented("regression.md", name)[-2:] == cells
