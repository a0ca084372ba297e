"""The child processes in which the page's requests are answered.

Python cannot stop a thread, so each interpreter is a process, as in a browser it is a worker.
Ending the process cancels whatever it is doing.
"""

from __future__ import annotations

import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress

# A tab uses two, and ends them when it is closed. The limit is for tabs that never say so.
MOST_INTERPRETERS = 24

# The child imports from where we do, and not from a folder of the user's that it starts in.
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "from hpbasic.web.service.in_process import main; main()"
)
_ENDED = b'{"lost": "Python has ended, and will be started again. The variables are lost."}\n'


class Interpreter:
    """One child process."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *sys.path], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self._turn = threading.Lock()

    def ask(self, request: bytes) -> Iterator[bytes]:
        """The lines that answer a request, as they arise."""
        requests, answers = self._process.stdin, self._process.stdout
        assert requests and answers
        with self._turn, suppress(OSError, ValueError):  # It may be ended at any moment.
            requests.write(b" ".join(request.splitlines()) + b"\n")
            requests.flush()
            while (line := answers.readline()).endswith(b"\n"):
                yield line
                if not line.startswith(b'{"progress"'):
                    return
        yield _ENDED

    def end(self) -> None:
        """Kill the process, and wait until it has gone."""
        self._process.kill()
        with suppress(OSError), self._process:
            pass  # Leaving this block closes the pipes and waits.


class Interpreters:
    """All the interpreters of one server, by the names that the page gives them."""

    def __init__(self) -> None:
        self._running: dict[str, Interpreter] = {}  # The one used last comes last.
        self._ended: set[str] = set()
        self._lock = threading.Lock()

    def find(self, name: str, *, start: bool) -> Interpreter | None:
        """None if it has been ended. The request to end one can overtake that to start it."""
        with self._lock:
            if name in self._running:
                self._running[name] = self._running.pop(name)
            elif start and name not in self._ended:
                if len(self._running) >= MOST_INTERPRETERS:
                    self._running.pop(next(iter(self._running))).end()
                self._running[name] = Interpreter()
            return self._running.get(name)

    def end(self, name: str) -> None:
        """End one interpreter."""
        with self._lock:
            self._ended.add(name)
            interpreter = self._running.pop(name, None)
        if interpreter:
            interpreter.end()

    def end_all(self) -> None:
        """End every interpreter."""
        for name in list(self._running):
            self.end(name)
