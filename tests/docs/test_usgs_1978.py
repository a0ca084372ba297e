"""The guide to the 1978 report: every command is run, and every fit is repeated with numpy."""

import contextlib
import io
import re
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pytest

from hpbasic.cli.main import main
from tests.docs.test_console_examples import COMMAND, shows
from tests.support import PROGRAMS, ROOT, SHARED, needs_shared, paper

pytestmark = [needs_shared, pytest.mark.skipif(not shutil.which("bash"), reason="bash is absent")]

LISTINGS = SHARED / "listings"
GUIDE = (ROOT / "docs" / "usgs-1978.md").read_text(encoding="utf-8")
FILES = dict(re.findall(r"(?s)lines?\sas\s`(\w+\.bas)`.*?```basic\n(.*?)```", GUIDE))
BLOCKS = re.findall(r"(?ms)^```shell\n(.*?)^```", GUIDE)
COMMANDS = [pair for block in BLOCKS for pair in COMMAND.findall(block)]
FITS = [line for line, _ in COMMANDS if line.startswith("hpbasic run") and "uneven" not in line]


def shell(command, folder):
    """The exit status, and both streams in one. hpbasic runs in this process, which is quicker."""
    if not command.startswith("hpbasic"):
        done = subprocess.run(["bash", "-c", command], cwd=folder, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr
    words, sign, name = re.fullmatch(r"hpbasic (.*) ([<>]) (\S+)", command).groups()
    told = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
    with pytest.MonkeyPatch.context() as patch, contextlib.ExitStack() as files:
        patch.chdir(folder)
        file = files.enter_context(open(name, "r" if sign == "<" else "w"))
        patch.setattr(sys, "stderr", told)
        patch.setattr(sys, "stdout", told)
        patch.setattr(sys, "stdin" if sign == "<" else "stdout", file)
        status = main(shlex.split(words))
    return status, told.buffer.getvalue().decode().replace("\r\n", "\n")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The reader's folder, with the files that the guide has them save."""
    path = tmp_path_factory.mktemp("guide")
    shutil.copytree(PROGRAMS, path / "programs")
    shutil.copytree(LISTINGS / "adapted", path / "adapted")
    shutil.copy(LISTINGS / "report.txt", path)
    for name, text in FILES.items():
        (path / name).write_text(text)
    return path


@pytest.fixture(scope="module")
def results(folder):
    return {command: shell(command, folder) for command, _ in COMMANDS}


def test_every_command_prints_what_is_shown(results):
    assert len(FILES) == GUIDE.count("```basic")
    for command, shown in COMMANDS:
        status, printed = results[command]
        assert status == 0 and shows(shown, printed), f"$ {command}\n{printed}"


def numbers(path):
    """The rows of a data file as tuples, less the title or header."""
    return [tuple(map(float, row.split(","))) for row in path.read_text().splitlines()[1:]]


def least_squares(terms, values):
    """Each term is scaled to unit length first, so that numpy keeps its digits."""
    scale = np.linalg.norm(terms, axis=0)
    return (np.linalg.lstsq(terms / scale, values, rcond=None)[0].T / scale).T


def program_1(command, rows):
    x, y = np.array(rows).T
    terms = [x**0, x**0.5, x] if "root.bas" in command else [x**0, x**0.5, x * np.log(x), x, x**1.5]
    terms = np.column_stack(terms)
    coefficients = least_squares(terms, y)
    return coefficients, np.sum((y - terms @ coefficients) ** 2)


def program_2(command, rows):
    if len(rows[0]) == 1:  # each concentration stands above its 16 pairs
        rows = [(*rows[at - at % 17], *rows[at]) for at in range(len(rows)) if at % 17]
    grid = np.array(rows).reshape(5, -1, 3)
    c, t = grid[:, 0, 0], grid[0, :, 1]
    of_c = [c, c**1.5, c**2 * np.log(c), c**2, c**2.5][: 3 if "three.bas" in command else 5]
    by_c = least_squares(np.column_stack(of_c), grid[:, :, 2])
    return least_squares(np.column_stack([t**0, 1 / t, t, t**2, t**3]), by_c.T).T


@pytest.mark.usefixtures("results")
@pytest.mark.parametrize("command", FITS, ids=range(len(FITS)))
def test_the_coefficients_agree_with_numpy(command, folder):
    """With enough bits, to 7 digits. What the machine's own 12 digits keep is tested below."""
    words, data = re.sub(r" --export \S+", "", command).split(" < ")
    array = "A" if "--listing 1" in command else "B"
    options = f"--arithmetic binary:120 --export {array}=exact.csv"
    status, printed = shell(f"{words} {options} < {data}", folder)
    found, rows = np.loadtxt(folder / "exact.csv", delimiter=","), numbers(folder / data)
    if array == "B":
        expected = program_2(command, rows)
    else:
        expected, squares = program_1(command, rows)
        is_corrected = "count.bas" in command or "divisor.bas" in command
        deviation = np.sqrt(squares / (len(rows) - len(expected) + (not is_corrected)))
        assert f"S.D.={deviation:12.5f}" in printed
    assert status == 0
    np.testing.assert_allclose(found, expected, rtol=1e-7)


@pytest.mark.usefixtures("results")
def test_the_machines_coefficients_are_as_good_as_the_guide_says(folder):
    a, b = (np.loadtxt(folder / name, delimiter=",") for name in ("a.csv", "b.csv"))
    errors = [
        np.max(np.abs(found / exact - 1))
        for found, exact in [
            (a, program_1("", numbers(folder / "nacl.csv"))[0]),
            (b, program_2("", numbers(folder / "brine.csv"))),
        ]
    ]
    assert [int(-np.log10(error)) for error in errors] == [5, 4]


def test_the_notes_own_way_to_fewer_terms_fails(folder):
    dimensions = FILES["three.bas"].partition("260")[0]
    (folder / "noted.bas").write_text(dimensions)
    command = "hpbasic run report.txt --listing 2 --merge noted.bas < programs/data2.txt"
    status, printed = shell(command, folder)
    assert (status, "ERROR 69" in printed) == (1, True)


@pytest.mark.parametrize(("name", "listing"), [("eight-temperatures", 2), ("any-count", 1)])
def test_the_adapted_cases_print_what_the_firmware_prints(name, listing, folder):
    case = f"adapted/{name}"
    command = f"hpbasic run report.txt --listing {listing} --merge {case}.bas < {case}.in"
    status, printed = shell(command, folder)
    expected = paper((folder / f"{case}.out").read_text().replace("X^1.5", "X^1."))
    assert (status, paper(printed)[-len(expected) :]) == (0, expected)


def test_the_loop_of_the_notes_prints_one_point_and_says_why(folder):
    merge = "--merge adapted/any-count-as-noted.bas"
    _, printed = shell(f"hpbasic run report.txt --listing 1 {merge} < adapted/any-count.in", folder)
    assert "the limit of the FOR in line 360 uses I itself" in printed
    assert paper(printed)[-2].endswith("Y OBS - Y CALC")
