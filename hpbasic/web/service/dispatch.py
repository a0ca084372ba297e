"""Answer the page's requests, which are described in `page/scripts/protocol.js`.

A request is one JSON object, such as `{"do": "check", "program": "10 END"}`. Its answer is any
number of `{"progress": [done, total]}`, and then either `{"value": ...}` or `{"error": "..."}`.
"""

from __future__ import annotations

import json
import time
from collections.abc import Callable
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any

from hpbasic.errors import HpBasicError, UsageError

if TYPE_CHECKING:
    from hpbasic.web.service.calculator import Calculator

# The module whose function of the same name answers each request. It is imported at first use.
_QUICK = {"colour": "editor", "check": "editor", "catalogue": "files"}
_LONG = {
    "open_file": "files",
    "repair": "files",
    "explain": "lab",
    "compare": "lab",
    "sweep": "lab",
    "fit": "fit",
}
_CALCULATOR = ("enter", "advance", "stop", "clear", "sheet", "new_sheet")
_SECONDS_BETWEEN_PROGRESS = 0.05


class Service:
    """One interpreter's end of the line. `send` takes each answer as a line of JSON."""

    def __init__(self, send: Callable[[str], object]) -> None:
        self._send = send
        self._next_progress = 0.0

    def handle(self, request: str) -> None:
        """Answer one request. Whatever goes wrong, the page gets an answer."""
        try:
            arguments = json.loads(request)
            answer = json.dumps({"value": self._perform(arguments.pop("do"), arguments)})
        except HpBasicError as error:
            answer = json.dumps({"error": error.report()})
        except MemoryError:
            answer = json.dumps({"error": "there is not enough memory for this"})
        except Exception as error:
            answer = json.dumps({"error": f"hpbasic has failed, through its own fault: {error!r}"})
        self._send(answer)

    def _perform(self, name: str, arguments: dict[str, Any]) -> object:
        if name == "ping":
            return None
        if name in _CALCULATOR:
            return getattr(self._calculator, name)(**arguments)
        if name in _LONG:
            arguments["progress"] = self._progress
        elif name not in _QUICK:
            raise UsageError(f"there is no request {name!r}", hint="reload the page")
        module = import_module(f"{__package__}.{(_QUICK | _LONG)[name]}")
        return getattr(module, name)(**arguments)

    @cached_property
    def _calculator(self) -> Calculator:
        from hpbasic.web.service.calculator import Calculator

        return Calculator()

    def _progress(self, done: int, total: int) -> None:
        if (now := time.monotonic()) >= self._next_progress:
            self._next_progress = now + _SECONDS_BETWEEN_PROGRESS
            self._send(json.dumps({"progress": [done, total]}))
