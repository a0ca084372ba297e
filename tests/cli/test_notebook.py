"""%%hpbasic, in IPython and under a real kernel."""

import signal

import nbclient
import nbformat
import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from hpbasic.cli import notebook
from tests.session.pages import blocks_of
from tests.support import ROOT

SUM = '10 DISP "TWO";\n20 INPUT A,B\n30 S=A+B\n40 PRINT S\n50 END\n'
DRAWING = "10 SCALE 0,1,0,1\n20 PLOT 0,0\n30 PLOT 1,1\n40 END\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR", "XDG_STATE_HOME"):
        monkeypatch.setenv(name, str(tmp_path / name))
    return tmp_path


@pytest.fixture(scope="module")
def ipython(tmp_path_factory):
    settings = Config({"HistoryManager": {"enabled": False}})
    folder = str(tmp_path_factory.mktemp("ipython"))
    shell = InteractiveShell.instance(config=settings, ipython_dir=folder)
    yield shell
    shell.restore_sys_module_state()
    InteractiveShell.clear_instance()


@pytest.fixture
def cell(ipython, capsys):
    ipython.run_line_magic("reload_ext", "hpbasic")

    def run(options, text):
        ipython.run_cell_magic("hpbasic", options, text)
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    ("options", "after"),
    [
        ("--input rows", ""),
        ("-i data.txt", ""),
        ("-i 1,2", ""),
        (r"-i '1\n2'", ""),
        ("--reply 1 --reply {rows} --echo -i two --columns 1", ""),
        ("", "1,2\n"),
        ("", "RUN\n1\n2\n"),
    ],
)
def test_replies(cell, ipython, folder, options, after):
    ipython.user_ns.update(rows=[(1, 2)], two=[5, 6])
    (folder / "data.txt").write_text("a b\n1 2\n")
    assert cell(options, SUM + after) == " 3\n" == ipython.user_ns["basic"].printer
    assert ipython.user_ns["basic"]["S"] == 3


def test_without_input_the_user_is_asked(cell, monkeypatch):
    monkeypatch.setattr("builtins.input", {"TWO? ": "4,5"}.get)
    assert cell("", SUM) == " 9\n"


def test_each_program_has_its_own_result_and_other_cells_go_on(cell, ipython, capsys):
    cell("-a decimal:3 -o short", "10 A=2/3\n20 END")
    cell("--result long", "10 A=2/3\n20 END")
    assert (ipython.user_ns["short"]["A"], ipython.user_ns["long"]["A"]) == (0.667, 0.666666666666)
    assert cell("-a decimal:2", "A\n\n1E1+1\nVARS\nQUIT\nA") == " 0.67\n 11\nA = 0.67\n"
    ipython.run_line_magic("hpbasic", "A+1")
    assert capsys.readouterr().out == " 1.7\n"


@pytest.mark.parametrize(
    ("options", "text", "message"),
    [
        ("", "10 PRINT X\n20 END", "ERROR 40 IN LINE 10"),
        ("", "10 WHILE A<3\n20 END", "ERROR 5 IN LINE 10"),
        ("", "10 A=1/0\n20 END", "ERROR 103"),
        ("", SUM, "the input has ended"),
        ("-i 1", SUM, "INPUT in line 20"),
        ("-i missing", SUM, "neither a Python variable nor a file"),
        ("-a octal", SUM, "no arithmetic"),
        ("-o 1", SUM, "needs a Python name"),
        ("--fast", SUM, "lists the options"),
        ("--timeout 0.01", "10 GOTO 10", "timeout"),
    ],
)
def test_an_error_stops_the_notebook_without_a_traceback(cell, options, text, message):
    with pytest.raises(notebook.CellError, match=message) as caught:
        cell(options, text)
    assert caught.value._render_traceback_() == [str(caught.value)]


def test_going_on_after_errors(cell, ipython):
    assert cell("--continue", "10 A=1/0\n20 PRINT 1\n30 END\n1/0") == " 1\n 9.99999E+99\n"
    cell("--no-raise", "10 A=1\n20 A=B\n30 END")
    assert (ipython.user_ns["basic"].error.line, ipython.user_ns["basic"]["A"]) == (20, 1)


def test_repairs_are_reported(cell, ipython):
    assert cell("", "1O PRlNT 1\n20 END") == " 1\n"
    assert "repaired" in ipython.user_ns["basic"].warnings[0]


def test_an_interrupted_cell_can_go_on(cell, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(notebook.CellError, match="CONT"):
        patch.setattr(
            notebook.NotebookFront, "printed", lambda *_: signal.raise_signal(signal.SIGINT)
        )
        cell("", "10 PRINT 1\n20 PRINT 2\n30 END")
    assert cell("", "CONT") == " 2\n"


def test_drawings_and_explanations_are_displayed(cell):
    assert cell("", DRAWING) == "<Sheet: 1 strokes>\n" and cell("", "1+1") == " 2\n"
    assert "0.666666667" in cell("-i 2", "10 INPUT A\n20 PRINT A/3\n30 END\nEXPLAIN")


def test_the_cells_of_the_manual(ipython):
    for block in blocks_of("python.md", "python"):
        ipython.run_cell(block).raise_error()
    assert ipython.user_ns["basic"].display.startswith(" 10.33333333\n")


def test_a_notebook_under_a_real_kernel(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    sources = [
        "%load_ext hpbasic\nimport numpy\ndata = numpy.array([[0.5, 2]])",
        f"%%hpbasic --arithmetic double --input data\n{SUM}",
        'basic["S"]',
        f"%%hpbasic\n{DRAWING}",
        f"%%hpbasic -i data\n{SUM}EXPLAIN",
        f"%%hpbasic\n{SUM}",
    ]
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, sources)])
    nbclient.NotebookClient(notebook, allow_errors=True, timeout=120).execute()
    _, printed, value, drawn, explained, failed = (cell.outputs for cell in notebook.cells)
    assert "".join(output.text for output in printed) == " 2.5\n"
    assert value[0].data["text/plain"] == "2.5"
    assert "<polyline" in drawn[0].data["image/svg+xml"]
    assert "text/html" in explained[-1].data
    assert failed[0].traceback[0].startswith("INPUT in line 20 wants A")


def test_an_earlier_result_does_not_change(cell, ipython):
    cell("-o first", "10 DIM B[1]\n20 A=B[1]=1\n30 SCALE 0,1,0,1\n40 END")
    cell("", "A=B[1]=2\nPLOT 1,1")
    first, second = ipython.user_ns["first"], ipython.user_ns["basic"]
    assert (first["A"], first["B[]"][0], bool(first.sheet)) == (1, 1, False)
    assert (second["A"], second["B[]"][0], bool(second.sheet)) == (2, 2, True)


def test_a_backslash_stays_in_a_path(cell):
    with pytest.raises(notebook.CellError, match=r"data\\points\.csv"):
        cell(r"--input data\points.csv", "10 END")
