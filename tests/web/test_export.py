"""The export, with a stand-in for Pyodide. The browser tests use the real one."""

import gzip
import hashlib
import json
import re
import subprocess
import tarfile
import zipfile

import pytest

from hpbasic.cli.main import main
from hpbasic.errors import UsageError
from hpbasic.web.export import packages, pyodide
from tests.support import ROOT


@pytest.fixture
def runtime(tmp_path, monkeypatch):
    folder = tmp_path / "runtime"
    folder.mkdir()
    for name in pyodide.SHA256:
        (folder / name).write_text(json.dumps({"info": name}))
    with zipfile.ZipFile(folder / "python_stdlib.zip", "w") as library:
        library.writestr("os.py", "pass")
    digests = {
        path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in folder.iterdir()
    }
    monkeypatch.setattr(pyodide, "SHA256", digests)
    monkeypatch.setattr(packages, "ON_DEMAND", ("mdurl",))  # Any small library will do.
    monkeypatch.setattr("shutil.which", lambda name: None)
    return folder


def test_a_site_has_all_its_files_and_can_be_written_again(runtime, tmp_path, capsys):
    site = tmp_path / "new" / "site"
    for _ in range(2):
        assert main(["web", "--export", str(site), "--pyodide", str(runtime)]) == 0
    assert "Node is not installed" in capsys.readouterr().err
    names = {path.relative_to(site).as_posix() for path in site.rglob("*") if path.is_file()}
    worker = (site / "offline.js").read_text()
    kept = json.loads(worker[worker.index('(["') + 1 : worker.index("]);") + 1])
    assert {*kept, "offline.js"} == names
    assert 'DIGEST = ""' not in worker
    with tarfile.open(site / "python" / "hpbasic.bin") as archive:
        packed = archive.getnames()
    assert {"ply/yacc.py", "hpbasic/web/service/in_browser.py"} <= set(packed)
    assert not [name for name in packed if "/cli/" in name or "__pycache__" in name]
    engine = gzip.decompress((site / "python" / "engine.bin").read_bytes())
    assert engine == (runtime / "pyodide.asm.wasm").read_bytes()
    assert "Redistribution and use" in (site / "licences.txt").read_text("utf-8")


def test_hpbasic_imports_nothing_that_the_site_leaves_out():
    sources = [
        path for path in (ROOT / "hpbasic").rglob("*.py") if not {"cli", "local"} & {*path.parts}
    ]
    text = "\n".join(path.read_text("utf-8") for path in sources)
    imported = re.findall(r"^ *(?:from|import) (\w+)", text, re.MULTILINE)
    assert {*imported} & {*packages.UNUSED_LIBRARY} == set()


def test_a_file_of_the_users_own_is_not_written_over(runtime, tmp_path, capsys):
    own = tmp_path / "index.html"
    own.write_text("mine")
    for folder, cause in ((tmp_path, "would overwrite"), (own, "not a folder")):
        assert main(["web", "--export", str(folder), "--pyodide", str(runtime)]) == 2
        assert cause in capsys.readouterr().err
    assert own.read_text() == "mine"


def test_a_damaged_pyodide_is_refused_and_another_release_is_warned_of(runtime):
    warnings = []
    (runtime / "pyodide.mjs").write_text("changed")
    with pytest.raises(UsageError, match="checksum differs"):
        pyodide.check(runtime, warnings.append)
    (runtime / "package.json").write_text('{"version": "314.9.9"}')
    assert pyodide.check(runtime, warnings.append) == "314.9.9"
    assert "only 314.0.8 is tested" in warnings[0]
    with pytest.raises(UsageError, match="does not hold Pyodide"):
        pyodide.check(runtime / "absent", warnings.append)


def test_npm_is_asked_for_the_pinned_release(runtime, tmp_path, monkeypatch):
    def npm(command, cwd, **options):
        assert command[:3] == ["npm", "pack", f"pyodide@{pyodide.VERSION}"]
        with tarfile.open(cwd / f"pyodide-{pyodide.VERSION}.tgz", "w:gz") as archive:
            archive.add(runtime, "package")

    with pytest.raises(UsageError, match="npm is needed"):
        pyodide.fetch(tmp_path)
    monkeypatch.setattr("shutil.which", lambda name: name)
    monkeypatch.setattr(subprocess, "run", npm)
    assert pyodide.check(pyodide.fetch(tmp_path), pytest.fail) == pyodide.VERSION


def test_a_tool_that_fails_is_reported(runtime, tmp_path, monkeypatch):
    def fail(command, **options):
        raise subprocess.CalledProcessError(1, command, stderr=b"no network")

    warnings = []
    monkeypatch.setattr("shutil.which", lambda name: name)
    monkeypatch.setattr(subprocess, "run", fail)
    with pytest.raises(UsageError, match="no network"):
        pyodide.fetch(tmp_path)
    packages.precompile(runtime, tmp_path, warnings.append)
    assert "Node could not run Pyodide" in warnings[0]
