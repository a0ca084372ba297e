"""One of two processes that store to one image, each time that they are given a remark.

python -m tests.devices.cassette.racer IMAGE FILE
"""

import sys
import warnings

import hpbasic

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    image, file = sys.argv[1:]
    calculator = hpbasic.Calculator()
    while True:
        calculator.change_tape(image)
        print("ready", flush=True)
        if not (remark := sys.stdin.readline().strip()):
            break
        print(calculator.enter(f"10 REM {remark}\nSTORE {file}").error or "stored", flush=True)
        sys.stdin.readline()  # Both have answered.
