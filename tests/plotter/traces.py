"""Pen traces: `x y` for each move, and `down` and `up` for each change."""

from hpbasic.devices.display import RecordingDisplay
from hpbasic.devices.plotter import Plotter
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import Devices

LETTERING = "..."


class TracingPlotter(Plotter):
    def __init__(self):
        super().__init__()
        self.trace = []

    def set_pen(self, down):
        if down != self.is_down:
            self.trace.append("down" if down else "up")
        super().set_pen(down)

    def move_to(self, x, y):
        self.trace.append(f"{x} {y}")
        super().move_to(x, y)


def tracing_devices(feed=lambda line: None):
    devices = Devices(Printer(feed), RecordingDisplay())
    devices.plotter = TracingPlotter()
    return devices


def blot_out_lettering(monkeypatch):
    """Our glyphs are not HP's, whose rounding also shifts the pen until the next PLOT."""
    from hpbasic.runtime.plotting import Lettering

    def blotted(method):
        def call(self, *arguments):
            start = len(self.plotter.trace)
            method(self, *arguments)
            if self.plotter.trace[start:]:
                self.plotter.trace[start:] = [LETTERING]

        return call

    for name in ("write", "cplot"):
        monkeypatch.setattr(Lettering, name, blotted(getattr(Lettering, name)))


def same_but_for_lettering(ours, theirs):
    first, *others = "".join(f"|{step}|" for step in ours).split(f"|{LETTERING}|")
    rest = "".join(f"|{step}|" for step in theirs)
    if not others:
        return rest == first
    if not rest.startswith(first):
        return False
    rest = rest.removeprefix(first)
    for piece in filter(None, others[:-1]):
        _, found, rest = rest.partition(piece)
        if not found:
            return False
    return rest.endswith(others[-1])
