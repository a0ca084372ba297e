"""The process: `hpbasic` and `python -m hpbasic` both start here."""

import gc
import sys


def start() -> int:
    """Run the command line as a process of its own, and return the exit status."""
    # Start-up makes many objects and no garbage. Searching for garbage then, and again at the
    # exit, would take a seventh of a short run.
    gc.set_threshold(50_000)
    try:
        from hpbasic.cli.process import run_as_process

        return run_as_process()
    except BaseException as error:
        # Ctrl-C during an import can come wrapped in a RuntimeError or an ImportError.
        cause: BaseException | None = error
        while cause and not isinstance(cause, KeyboardInterrupt):
            cause = cause.__cause__ or cause.__context__
        if cause is None or isinstance(error, SystemExit):
            raise
        return 130
    finally:
        gc.freeze()


if __name__ == "__main__":
    sys.exit(start())
