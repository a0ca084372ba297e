"""Run the service as a child of `hpbasic web`, with a line of JSON for each message."""

from __future__ import annotations

import os
import signal
import sys
import threading
from queue import SimpleQueue

from hpbasic.web.service.dispatch import Service


def main() -> None:
    """Answer standard input on standard output, until standard input is closed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which ends us.
    # The messages get descriptors of their own, which nothing else reads, prints on or closes.
    incoming = os.fdopen(os.dup(sys.stdin.fileno()), encoding="utf-8")
    outgoing = os.fdopen(os.dup(sys.stdout.fileno()), "w", encoding="utf-8", newline="\n")
    sys.stdout = sys.stderr
    requests: SimpleQueue[str] = SimpleQueue()

    def listen() -> None:
        for line in incoming:
            requests.put(line)
        os._exit(0)  # The server has gone, and nobody waits for the job in hand.

    threading.Thread(target=listen, daemon=True).start()
    service = Service(lambda answer: print(answer, file=outgoing, flush=True))
    while True:
        service.handle(requests.get())
