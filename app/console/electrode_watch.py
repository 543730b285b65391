"""Notices an electrode that goes bad while nobody is looking at the head map. No Qt."""

import numpy as np

from app.console.live import LiveSignal
from hardware.quality import JUDGED_S, Quality, assess

LASTING_S = 10.0
"""A cough or a swallow has left the judged signal by then."""
_PERIOD_S = 1.0
_CHANNELS_A_TURN = 16
"""A large cap is judged a part at a time, so that the console never stalls."""


class ElectrodeWatch:
    """`failing` names the electrodes that have been bad at every look for `LASTING_S`."""

    def __init__(self) -> None:
        self.failing: dict[str, Quality] = {}
        self._signal: LiveSignal | None = None
        self._bad_since_s: dict[str, float] = {}
        self._looked_s = -np.inf
        self._first = 0

    def update(self, signal: LiveSignal | None) -> None:
        """It keeps the signal's own time, so a stalled signal changes no verdict."""
        if signal is not self._signal:
            self._signal, self.failing, self._bad_since_s = signal, {}, {}
            self._looked_s, self._first = -np.inf, 0
        if not signal or signal.raw.times_s.size < (size := round(JUDGED_S * signal.info.rate_hz)):
            return
        now_s = signal.raw.appended / signal.info.rate_hz
        if now_s - self._looked_s < _PERIOD_S:
            return
        turn = slice(self._first, self._first + _CHANNELS_A_TURN)
        self._looked_s, self._first = now_s, turn.stop if turn.stop < len(signal.channels) else 0
        verdicts = assess(signal.raw.samples_uv[turn, -size:], signal.info.rate_hz)
        for name, quality in zip(signal.channels[turn], verdicts, strict=True):
            if quality is Quality.GOOD:
                self._bad_since_s.pop(name, None)
                self.failing.pop(name, None)
            elif now_s - self._bad_since_s.setdefault(name, now_s) >= LASTING_S:
                self.failing[name] = quality
