"""Breaking into a run from outside, for a timeout or for Ctrl-C.

A driver returns every few milliseconds, but not from the middle of one long statement, such as a
large INV, or from a wait for input. Only a signal gets in there.
"""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import NoReturn, Protocol

from hpbasic.errors import HpBasicError, ProgramError, UsageError
from hpbasic.runtime.machine import Machine

LONGEST_TIMEOUT = 1_000_000


class Interruptible(Protocol):
    """A driver, or a session, which wraps one."""

    @property
    def machine(self) -> Machine: ...
    def stop(self) -> None: ...
    def abandon(self, error: HpBasicError) -> None: ...
    def break_off(self) -> None: ...


class TimedOut(ProgramError):
    """The error of a run that its timeout has ended."""


class _Expired(BaseException):
    """Like KeyboardInterrupt, it must pass every handler on its way out."""


def check_timeout(seconds: float | None) -> None:
    """Refuse a timeout that is not a sensible number of seconds."""
    is_number = isinstance(seconds, int | float) and not isinstance(seconds, bool)
    if seconds is not None and not (is_number and 0 < seconds <= LONGEST_TIMEOUT):
        raise UsageError(f"the timeout must be above 0 and at most {LONGEST_TIMEOUT} seconds")


def within(
    seconds: float | None, driver: Interruptible, work: Callable[[Callable[[], None]], object]
) -> None:
    """Call `work`, but abandon the run after `seconds` with an error that names its line.

    `work` is given a function to call now and then, which serves where there are no signals.
    """
    check_timeout(seconds)
    end = float("inf") if seconds is None else time.monotonic() + seconds

    def check_clock() -> None:
        if time.monotonic() >= end:
            raise _Expired

    try:
        with _alarm(seconds) if seconds is not None and _can_signal() else nullcontext():
            work(check_clock)
    except _Expired:
        line = driver.machine.executor.line_reached
        place = f" in line {line.number}" if line else ""
        driver.abandon(TimedOut(f"timeout: stopped{place} after {seconds:g} s"))


def _can_signal() -> bool:
    """Python handles signals only in its main thread, and a browser has none."""
    import threading

    return sys.platform != "emscripten" and threading.current_thread() is threading.main_thread()


def _expire(*_: object) -> NoReturn:
    raise _Expired


if sys.platform == "win32":  # pragma: no cover

    @contextmanager
    def _alarm(seconds: float) -> Iterator[None]:
        """Windows has no alarm signal, so a thread sends the main thread another one."""
        import _thread
        import signal
        import threading

        timer = threading.Timer(seconds, _thread.interrupt_main, [signal.SIGABRT])
        handler = signal.signal(signal.SIGABRT, _expire)
        try:
            timer.start()
            yield
        finally:
            signal.signal(signal.SIGABRT, lambda *_: None)
            timer.cancel()
            if timer.is_alive():
                timer.join()
            signal.signal(signal.SIGABRT, handler)

else:

    @contextmanager
    def _alarm(seconds: float) -> Iterator[None]:
        import signal

        previous = signal.getitimer(signal.ITIMER_REAL)
        handler = signal.signal(signal.SIGALRM, _expire)
        try:
            signal.setitimer(signal.ITIMER_REAL, seconds)
            yield
        finally:
            try:
                signal.setitimer(signal.ITIMER_REAL, *previous)
            finally:  # The alarm may ring at the very moment when it is turned off.
                signal.signal(signal.SIGALRM, handler)


@contextmanager
def interrupt_as_stop(driver: Interruptible) -> Iterator[None]:
    """Make Ctrl-C the STOP key: KeyboardInterrupt waits until the run has halted between lines.

    A second Ctrl-C does not wait, and then the run cannot go on from where it was.
    """
    if not _can_signal():
        yield
        return
    import signal

    pressed = False

    def press(*_: object) -> None:
        nonlocal pressed
        if pressed:
            raise KeyboardInterrupt
        pressed = True
        driver.stop()

    handler = signal.signal(signal.SIGINT, press)
    try:
        yield
    except KeyboardInterrupt:
        driver.break_off()
        raise
    finally:
        signal.signal(signal.SIGINT, handler)
    if pressed:
        raise KeyboardInterrupt
