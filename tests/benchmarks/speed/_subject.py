"""What the stimulus process runs in the timing benchmarks. It imports no more than the product."""

from dataclasses import dataclass

from hardware.clock import now_s
from processing.markers import Marker
from stimuli.display.messages import DisplaySettings
from stimuli.matrix.scene import MatrixScene


@dataclass(frozen=True)
class Paced(DisplaySettings):
    """A window of 640×560, on a virtual monitor that is said to run at `rate_hz`."""

    full_screen: bool = False
    rate_hz: float = 60.0


def run_paced_window(connection, settings):
    from app.session import rig
    from stimuli.display import window

    window.nominal_rate_hz = lambda screen: settings.rate_hz
    rig._run_window(connection, settings)


class Receipt:
    """A command for the flash at `onset_s`, which notes when it comes out of the pipe."""

    def __init__(self, onset_s):
        self.onset_s = onset_s

    def __setstate__(self, state):
        self.onset_s, self.arrived_s = state["onset_s"], now_s()


class EveryFrame:
    """The matrix, painted at every refresh as it is under vsync. It marks each `Receipt`."""

    def __init__(self, look):
        self._matrix, self._receipts = MatrixScene(look), []

    def begin(self, refresh_hz):
        self._matrix.begin(refresh_hz)

    def handle(self, command):
        if isinstance(command, Receipt):
            self._receipts.append(Marker(0.0, f"receipt/{command.onset_s} {command.arrived_s}"))
        else:
            self._matrix.handle(command)

    def advance(self, frame):
        receipts, self._receipts = self._receipts, []
        return [*self._matrix.advance(frame), *receipts]

    def paint(self, painter, width, height):
        self._matrix.paint(painter, width, height)

    def appearance(self):
        return object()


class Empty:
    """Clears the window at every refresh."""

    def begin(self, refresh_hz):
        pass

    def advance(self, frame):
        return ()

    def appearance(self):
        return object()

    def paint(self, painter, width, height):
        from PyQt6.QtCore import Qt

        painter.fillRect(0, 0, width, height, Qt.GlobalColor.black)
