"""Times the exported page against bare Pyodide: python -m tests.benchmarks.page

Each time runs from the start of navigation, in a browser profile that has cached nothing. The page
is done when Program 1's printout is on the paper, and bare Pyodide when a worker has added 1+1.
It needs Chromium, and the packages that .ci/web installs.
"""

import argparse
import shutil
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.web import hosts

BARE_WORKER = """\
import { loadPyodide } from "./pyodide.mjs";
postMessage((await loadPyodide()).runPython("1+1"));
"""
BARE_PAGE = """\
<!DOCTYPE html><script>
window.done = new Promise((resolve) => {
  new Worker("worker.js", {type: "module"}).onmessage = () => resolve(performance.now());
});
</script>
"""
# RUN is pressed as soon as it is connected, which is long before Python has loaded.
FIRST_PRINTOUT = """() => new Promise((resolve) => {
  const run = document.getElementById("run"), paper = document.getElementById("paper");
  new MutationObserver(() => {
    if (paper.textContent.includes("1.27722775659E+02")) resolve(performance.now());
  }).observe(paper, {childList: true, subtree: true});
  const press = () => (run.onclick ? run.click() : setTimeout(press, 20));
  press();
})"""


def seconds(browser, address, finish):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(address)
        return page.evaluate(finish) / 1000


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=7)
    rounds = parser.parse_args().rounds
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        site, bare = hosts.export(Path(scratch, "site")), Path(scratch, "bare")
        shutil.copytree(hosts.PYODIDE, bare)
        (bare / "worker.js").write_text(BARE_WORKER)
        (bare / "index.html").write_text(BARE_PAGE)
        browser = playwright.chromium.launch(executable_path=hosts.CHROMIUM)
        with hosts.static_host(site) as (ours, _), hosts.static_host(bare) as (theirs, _):
            pairs = [
                (seconds(browser, ours, FIRST_PRINTOUT), seconds(browser, theirs, "window.done"))
                for _ in range(rounds)
            ]
        page, pyodide = map(statistics.median, zip(*pairs, strict=True))
        ratios = sorted(first / second for first, second in pairs)
        print(f"first printout {page:.2f} s, bare Pyodide {pyodide:.2f} s (medians of {rounds})")
        print(f"ratio {statistics.median(ratios):.2f}, from {ratios[0]:.2f} to {ratios[-1]:.2f}")
        print(f"whole site {hosts.compressed_size(site) / 1e6:.2f} MB compressed")


if __name__ == "__main__":
    main()
