"""sampler.tape was written by hpbasic from sampler.txt. Every release must go on reading it."""

from pathlib import Path

import pytest

import hpbasic
from tests.devices.formats.mutations import SAMPLER
from tests.support import paper

# As the firmware prints it.
REPORT = [
    "SAMPLER 4     0.5",
    "  1.00000000000E+00  2.10000E+00      1",
    "  2.50000000000E+00  3.90000E+00     -2",
    " -4.00000000000E-20  6.20000E+00  32767",
    "  3.14159265359E+00 -7.50000E+30      0",
]


def test_it_is_what_we_write_today(tmp_path):
    calculator = hpbasic.Calculator(tape=tmp_path / "new.tape")
    assert calculator.enter(SAMPLER.with_suffix(".txt").read_text()).error is None
    assert (tmp_path / "new.tape").read_bytes() == SAMPLER.read_bytes()


def test_its_files_are_listed(command):
    outcome = command("tape", SAMPLER)
    assert (outcome.status, outcome.err) == (0, "")
    assert [" ".join(row.split()) for row in paper(outcome.out)] == [
        "file type words room contents",
        "0 program 58 90 lines 10 to 70, COM of 19 words: COM N,T$[8],W[2]",
        "1 program 61 90 lines 10 to 70: THE REPORT",
        "2 data 16 90 4 numbers, full precision",
        "3 data 8 90 4 numbers, split precision",
        "4 data 4 90 4 numbers, integer precision",
        "5 data 19 90 COM",
        "6 keys 53 90 f0 f1 f10",
        "7 secured program 17 90 lines 10 to 30: OPEN",
        "8 unused 0 90",
        "",
        "The keys in file 6, with the first words or lines of each",
        "f0 LOAD 0,10,10 THE REPORT",
        "f1 program INPUT R \\ SCALE -1,1,-1,1 \\ PLOT 0,R \\ PRINT FNA(R) \\ END",
        "f10 function FNA(R)",
        "",
        "Which files load which",
        "file 0: LINK 1",
        "file 6: LOAD 0",
        "",
        "To start, mount it with --tape and type",
        "LOAD KEY 6, and then a key such as {f0}",
        "LOAD 7, then RUN",
    ]


@pytest.mark.parametrize("arithmetic", ["hp9830", "double", "binary:80", "decimal:30"])
def test_its_program_loads_data_and_links(arithmetic):
    assert paper(hpbasic.run(SAMPLER, file=0, arithmetic=arithmetic).printer) == REPORT


def test_its_keys_work(tmp_path):
    (tmp_path / "copy.tape").write_bytes(SAMPLER.read_bytes())
    calculator = hpbasic.Calculator(tape=tmp_path / "copy.tape")
    reply = calculator.enter("LOAD KEY 6\n{f1}\n{f0}")
    assert paper(reply.printer) == REPORT


def test_a_file_of_keys_runs_its_first_program_or_the_chosen_one(command):
    assert command("run", SAMPLER, "--file", 6, stdin="0.5").out.strip() == "0.785398163"
    assert command("list", SAMPLER, "--file", 6, "--key", "f10").out == "10 DEF FNA(R)=PI*R^2\n"


def test_secured_lines_run_but_do_not_list(command):
    assert paper(command("run", SAMPLER, "--file", 7).out) == ["OPEN", "SECURED"]
    assert paper(command("list", SAMPLER, "--file", 7).out)[1] == "20 *"


def test_changes_are_typed_over_a_file():
    result = hpbasic.run(SAMPLER, file=7, merge=["10\n25 PRINT 25"])
    assert paper(result.printer) == ["SECURED", " 25"]
    assert hpbasic.run(SAMPLER, file=7, merge=["25 X=(1"]).error.line == 25


def test_a_source_is_never_written_but_a_mounted_tape_is(tmp_path):
    source, mounted = tmp_path / "source.tape", tmp_path / "mounted.tape"
    source.write_bytes(SAMPLER.read_bytes())
    mounted.write_bytes(SAMPLER.read_bytes())
    changes = ["65 X(1)=9\n66 STORE DATA 2,X\n67 X(1)=0\n68 LOAD DATA 2,X"]
    for tape in (None, mounted):
        assert hpbasic.run(source, file=0, merge=changes, tape=tape)["X[]"][0] == 9
        assert source.read_bytes() == SAMPLER.read_bytes()
    assert hpbasic.run(mounted, file=0)["X[]"][0] == 9


def test_extracts(command):
    outcome = command("tape", SAMPLER, "--extract", "out/put")
    texts = {path.name: path.read_text() for path in sorted(Path("out/put").iterdir())}
    assert outcome.status == 0
    assert paper(outcome.out) == [str(Path("out/put", name)) for name in texts]
    assert texts["002.csv"] == "1\n2.5\n-4E-20\n3.14159265359\n"
    assert texts["003.csv"] == "2.1\n3.9\n6.2\n-7.5E+30\n"
    assert texts["004.csv"] == "1\n-2\n32767\n0\n"
    assert texts["005.csv"].splitlines()[:2] == [
        "position,word,full,split,integer,characters",
        "1,0x0000,4,,0,",
    ]
    assert '6,0x5341,,,21313,"SA"' in texts["005.csv"]
    assert paper(hpbasic.run(texts["000.bas"], tape=copy_of_sampler()).printer) == REPORT
    assert paper(hpbasic.run(texts["007.bas"]).printer) == ["OPEN", "SECURED"]
    reply = hpbasic.Calculator().enter(texts["006.keys"] + "{f1}\n0.5")
    assert paper(reply.printer) == [" 0.785398163"]


def copy_of_sampler():
    Path("copy.tape").write_bytes(SAMPLER.read_bytes())
    return "copy.tape"


def test_extracting_overwrites_nothing(command):
    assert command("tape", SAMPLER, "--extract", "out").status == 0
    assert command("tape", SAMPLER, "--extract", "out").status == 0
    Path("out/007.bas").write_text("mine")
    Path("out/000.bas").unlink()
    outcome = command("tape", SAMPLER, "--extract", "out")
    assert outcome.status == 2 and "007.bas exists, and differs" in outcome.err
    assert Path("out/007.bas").read_text() == "mine" and not Path("out/000.bas").exists()
    assert "it is not a folder" in command("tape", SAMPLER, "--extract", "out/007.bas").err


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ([], "choose a file with --file N"),
        ([], "programs: 0, 1, 7; keys: 6"),
        (["--file", 9], "has no file 9"),
        (["--file", 2], "its type is data"),
        (["--file", 8], "its type is unused"),
        (["--file", 0, "--key", 1], "--key is for a file of keys"),
        (["--file", 6, "--key", 0], "no program on key f0; these have one: f1, f10"),
    ],
)
def test_a_wrong_choice_is_explained(command, options, complaint):
    outcome = command("run", SAMPLER, *options)
    assert outcome.status == 2 and complaint in outcome.err
