"""The process: `hpbasic` and `python -m hpbasic` both start here."""

import gc
import sys


def start() -> int:
    # Start-up makes many objects and no garbage. Looking for some, then and again at the exit,
    # would take a seventh of a short run.
    gc.set_threshold(50_000)
    from hpbasic.cli.main import main

    try:
        return main()
    finally:
        gc.freeze()


if __name__ == "__main__":
    sys.exit(start())
