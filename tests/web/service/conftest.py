import json

import pytest

from hpbasic.web.service.dispatch import Service

BLANK = dict.fromkeys(
    (
        "program",
        "data",
        "columns",
        "group",
        "firstReplies",
        "lastReplies",
        "watch",
        "keepGoing",
        "keys",
    ),
    "",
)


class Page:
    """Does what the page's scripts do: holds the work, asks, and follows the events."""

    def __init__(self):
        self.answers = []
        self.service = Service(lambda text: self.answers.append(json.loads(text)))
        self.work = {**BLANK, "name": "mine.bas", "arithmetic": "hp9830"}
        self.drives = {}
        self.events = []

    def answer(self, request, **arguments):
        self.answers.clear()
        self.service.handle(json.dumps({"do": request, **arguments}))
        return self.answers[-1]

    def ask(self, request, **arguments):
        answer = self.answer(request, **arguments)
        assert "error" not in answer, answer["error"]
        return answer["value"]

    def begin(self, text, pace=False, **changes):
        self.work |= changes
        self.events = []
        return self.follow(
            self.ask("enter", text=text, work=self.work, drives=self.drives, pace=pace)
        )

    def enter(self, text, **changes):
        turn = self.begin(text, **changes)
        while turn["state"] == "running":
            turn = self.follow(self.ask("advance", pace=False))
        return turn

    def follow(self, turn):
        for event in turn["events"]:
            self.events.append(event)
            if event["kind"] in ("program", "keys"):
                self.work[event["kind"]] = event["text"]
            elif event["kind"] == "arithmetic":
                self.work["arithmetic"] = event["name"]
            elif event["kind"] == "cassette":
                self.drives[event["drive"]] = event["cassette"]
                self.drives = {drive: it for drive, it in self.drives.items() if it}
        return turn

    def of_kind(self, kind):
        return [event for event in self.events if event["kind"] == kind]

    @property
    def printed(self):
        return [line.strip() for event in self.of_kind("printed") for line in event["lines"]]

    @property
    def said(self):
        return "\n".join(event["text"] for event in self.of_kind("message"))

    def experiment(self, tool, replies=(), **changes):
        work = self.work | changes
        return self.answer(tool, work=work, drives=self.drives, replies=replies)


@pytest.fixture
def page():
    return Page()


@pytest.fixture
def restarted():
    """The same page, after its interpreter has been ended."""

    def restart(old):
        new = Page()
        new.work, new.drives = old.work, old.drives
        return new

    return restart
