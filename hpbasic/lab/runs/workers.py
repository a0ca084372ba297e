"""Sharing runs among processes.

The standard pools share locked queues, and can wait for ever when the system kills a worker, as it
does when memory runs short. Here each worker has a pipe of its own, which closes when it dies.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from hpbasic.errors import HpBasicError

Result = TypeVar("Result")

# Forking spares each worker its imports, and a script the guard on its main part.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"


def shared_out(run: Callable[[str], Result], names: Sequence[str], count: int) -> Iterator[Result]:
    """`run` of each arithmetic's name, as they finish, in `count` processes at most."""
    context: Any = multiprocessing.get_context(START_METHOD)
    due: dict[Any, list[str]] = {}
    with ExitStack() as cleanup:
        for first in range(min(count, len(names))):
            results, sender = context.Pipe(duplex=False)
            cleanup.enter_context(results)
            due[results] = list(names[first::count])
            with sender:
                worker = context.Process(
                    target=_work, args=(run, due[results], sender), daemon=True
                )
                worker.start()
            cleanup.callback(worker.join)
            cleanup.callback(worker.kill)
        while busy := [results for results, left in due.items() if left]:
            for results in wait(busy):
                yield _received(results, due[results].pop(0))


def _work(run: Callable[[str], object], names: Sequence[str], sender: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, who ends the workers
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        for name in names:
            sender.send(run(name))
    except Exception as error:
        sender.send(error)


def _end_with_parent() -> None:
    """A parent that is killed has no chance to end its workers."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _received(results: Any, name: str) -> Any:
    try:
        result = results.recv()
    except (EOFError, OSError):
        raise HpBasicError(
            f"the process for the run in {name} was ended from outside",
            hint="the system does that when memory runs short",
        ) from None
    if isinstance(result, Exception):
        raise result
    return result
