"""Ctrl-C as the STOP key."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from hpbasic.runtime.machine import Machine


@contextmanager
def interrupt_as_stop(machine: Machine) -> Iterator[None]:
    """KeyboardInterrupt is held back until the run has halted between two lines.

    A second Ctrl-C does not wait, and then the run cannot go on from where it was.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed = False

    def press(*_: object) -> None:
        nonlocal pressed
        if pressed:
            raise KeyboardInterrupt
        pressed = True
        machine.request_stop()

    handler = signal.signal(signal.SIGINT, press)
    try:
        yield
    except KeyboardInterrupt:
        machine.lines_changed()
        machine.rest()
        raise
    finally:
        signal.signal(signal.SIGINT, handler)
    if pressed:
        raise KeyboardInterrupt
