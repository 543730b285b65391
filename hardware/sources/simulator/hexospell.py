"""SKELETON: its owner replaces this."""

from hardware.sources.simulator.motor import MotorCortex
from processing.markers import Marker


class HexWriter:
    def __init__(self, cortex: MotorCortex) -> None:
        self._cortex = cortex

    def see(self, marker: Marker) -> None:
        pass

    def intend(self, text: str) -> None:
        pass
