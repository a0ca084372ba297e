"""Pen traces: `x y` for each move, and `down` and `up` for each change."""

from hpbasic.devices.display import RecordingDisplay
from hpbasic.devices.plotter import Plotter
from hpbasic.devices.printer import Printer
from hpbasic.devices.rack import Devices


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
