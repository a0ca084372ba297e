"""Stopping a run that takes too long."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from hpbasic.errors import ProgramError, UsageError
from hpbasic.runtime.machine import Machine

LONGEST_TIMEOUT = 1_000_000


class _Expired(BaseException):
    """Like KeyboardInterrupt, it must pass every handler on its way out."""


@contextmanager
def deadline(seconds: float | None, machine: Machine) -> Iterator[None]:
    """After `seconds`, the run is abandoned with an error that names its line."""
    if seconds is None:
        yield
        return
    if not 0 < seconds <= LONGEST_TIMEOUT:
        raise UsageError(f"the timeout must be above 0 and at most {LONGEST_TIMEOUT} seconds")
    import signal
    import threading

    can_signal = (
        hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    )
    try:
        with _alarm(seconds) if can_signal else _stop_key(seconds, machine):
            yield
    except _Expired:
        line = machine.line_reached
        place = f" in line {line.number}" if line else ""
        machine.abandon(ProgramError(f"timeout: stopped{place} after {seconds:g} s"))


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """A signal also gets into a long MAT statement, or a wait for input."""
    import signal

    def expire(*_: object) -> None:
        raise _Expired

    handler = signal.signal(signal.SIGALRM, expire)
    previous = signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *previous)
        signal.signal(signal.SIGALRM, handler)


@contextmanager
def _stop_key(seconds: float, machine: Machine) -> Iterator[None]:
    import threading

    done = threading.Event()

    def press_until_stopped() -> None:
        pause = seconds
        while not done.wait(pause):
            machine.request_stop()
            pause = 0.01

    threading.Thread(target=press_until_stopped, daemon=True).start()
    try:
        yield
    finally:
        done.set()
    if machine.stop_requested:
        raise _Expired
