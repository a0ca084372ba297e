/**
 * Replaces Python sources by Pyodide's bytecode: `node precompile.mjs PYODIDE STAGE`.
 *
 * All of STAGE/packages is compiled. Bytecode is larger than source, so of STAGE/library only the
 * modules that the page's service imports are.
 */

import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [folder, stage] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide.mjs")).href);
const python = await loadPyodide({ indexURL: folder, env: { PYTHONNODEBUGRANGES: "1" } });
python.mountNodeFS("/stage", stage);
python.runPython(`
import sys
sys.dont_write_bytecode = True
sys.path.append("/stage/packages")
import tarfile, mpmath
from hpbasic.web.service import calculator, editor, files, fit, in_browser, lab
imported = [getattr(module, "__file__", None) or "" for module in list(sys.modules.values())]

import py_compile
from pathlib import Path
library = [Path("/stage/library", name.partition(".zip/")[2]) for name in imported if ".zip/" in name]
for path in [*Path("/stage/packages").rglob("*.py"), *set(library)]:
    name = "/".join(path.parts[3:])
    unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
    level = 0 if "pyodide" in name else 2  # This drops docstrings, which Pyodide's own code reads.
    if path.suffix == ".py":
        py_compile.compile(str(path), f"{path}c", name, True, level, unchecked)
        path.unlink()
`);
