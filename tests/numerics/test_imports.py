"""Large matrices when numpy is absent, or when its first import is interrupted."""

import subprocess
import sys

INVERT = """
import sys
from hpbasic.numerics.registry import make_arithmetic
def invert():
    twos = [[2 * (i == j) for i in range(37)] for j in range(37)]
    arithmetic = make_arithmetic("hp9830")
    inverse = arithmetic.mat_invert(twos, "full")
    print(arithmetic.to_exact(arithmetic.mat_multiply(inverse, inverse, "full")[36][36]) == 0.25)
"""


def printed_by(script):
    return subprocess.check_output([sys.executable, "-c", INVERT + script], text=True).split()


def test_the_scalar_kernels_stand_in_for_numpy():
    assert printed_by("sys.modules['numpy'] = None\ninvert()") == ["True"]


def test_ctrl_c_inside_the_import_leaves_numpy_whole():
    script = """
import signal
class Interrupter:
    def find_spec(self, name, *_):
        if name == "numpy._core.numeric" or name == "numpy.core.numeric":
            sys.meta_path.remove(self)
            signal.raise_signal(signal.SIGINT)
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Interrupter())
try:
    invert()
except KeyboardInterrupt:
    print("interrupted")
invert()
print(sys.modules["numpy"].ones(3).sum())
"""
    assert printed_by(script) == ["interrupted", "True", "3.0"]
