"""A session on files in memory, with its events gathered."""

from hpbasic.runtime.driver import drive
from hpbasic.session import events
from hpbasic.session.session import Session
from hpbasic.session.store import MemoryStore


class Sitting:
    def __init__(self, store=None, **files):
        self.store = store or MemoryStore({f"{n}": text.encode() for n, text in files.items()})
        self.heard = []
        self.session = Session(self.heard.append, store=self.store)

    def type(self, *rows):
        """Returns this sitting, which then holds the events of these rows alone."""
        self.heard.clear()
        for row in rows:
            self.session.enter(row)
            drive(self.session)
        return self

    def of(self, kind):
        return [event[0] for event in self.heard if isinstance(event, kind)]

    @property
    def printed(self):
        return [line.rstrip() for line in self.of(events.Printed)]

    @property
    def answers(self):
        return self.of(events.Answered)

    @property
    def notes(self):
        return "\n".join(self.of(events.Notice))

    @property
    def errors(self):
        return "\n".join(error.report() for error in self.of(events.Failed))

    def text(self, name):
        return self.store.files[name].decode()

    @property
    def copies(self):
        return [self.text(name) for name in self.store.files if name.startswith(".hpbasic/")]
