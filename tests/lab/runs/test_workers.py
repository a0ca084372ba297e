import multiprocessing
import os
import random
import subprocess
import sys
import time

import pytest

from hpbasic.errors import HpBasicError
from hpbasic.lab.runs.workers import shared_out


def misbehave(name):
    if name == "killed":
        os.kill(os.getpid(), 9)
    if name == "greedy":
        raise MemoryError
    if name == "endless":
        time.sleep(3600)
    return name


@pytest.mark.parametrize("seed", range(8))
def test_each_name_is_run_once(seed):
    chance = random.Random(seed)
    names = [f"binary:{bits}" for bits in chance.sample(range(24, 81), chance.randint(0, 9))]
    results = shared_out(str.upper, names, chance.randint(1, 4))
    assert sorted(results) == sorted(name.upper() for name in names)


@pytest.mark.parametrize(
    ("name", "error", "message"),
    [
        ("killed", HpBasicError, "run in killed was ended from outside"),
        ("greedy", MemoryError, None),
    ],
)
def test_a_worker_that_fails_ends_them_all(name, error, message):
    with pytest.raises(error, match=message):
        list(shared_out(misbehave, ["double", "endless", name], 2))
    assert not multiprocessing.active_children()


def test_no_worker_outlives_a_reader_who_leaves():
    results = shared_out(misbehave, ["double", "endless"], 2)
    assert next(results) == "double"
    results.close()
    assert not multiprocessing.active_children()


def test_no_worker_outlives_a_killed_parent():
    script = (
        "import os, time; from hpbasic.lab.runs.workers import shared_out\n"
        "for _ in shared_out(time.sleep, [0, 100, 100], 2): os.kill(os.getpid(), 9)"
    )
    # The workers hold the output open, so it ends only with the last of them.
    parent = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert abs(parent.returncode) == 9  # Windows gives it no sign.
    # On Windows, Python itself complains if a worker is still starting when its parent dies.
    assert parent.stderr == b"" or sys.platform == "win32"
