"""Scrolling traces, with a mark at each flash."""

from dataclasses import replace
from typing import Any

import numpy as np

from app.console.channel_choice import ChannelChoice
from app.console.live import LiveFeed, LiveSignal, TraceView
from app.console.panels.trace_plot import TracePlot
from app.console.widgets import Panel, choice
from assets.translations import tr

_SCALES_UV = (10, 20, 50, 100, 200, 500, 1000, 2000)
_NARROWEST_PX = 64


def peaks(samples: np.ndarray, times_s: np.ndarray, bins: int) -> tuple[np.ndarray, np.ndarray]:
    """The lowest and highest value of each bin, so that drawing fewer points loses no spike."""
    width = times_s.size // bins
    if width < 3:
        return samples, times_s
    starts = np.arange(times_s.size % width, times_s.size, width)
    ends = [extreme.reduceat(samples, starts, axis=1) for extreme in (np.minimum, np.maximum)]
    return np.stack(ends, axis=-1).reshape(len(samples), -1), np.repeat(times_s[starts], 2)


class TracesPanel(Panel):
    """Its choices are the feed's `view`, so they carry over to the next step."""

    def __init__(self, feed: LiveFeed) -> None:
        self._feed = feed
        self._signal: LiveSignal | None = None
        self._view: TraceView | None = None
        self._rows: list[int] = []
        self.channels = ChannelChoice()
        self.scale = choice(tr("Scale"), [(f"{scale} µV", scale) for scale in _SCALES_UV])
        self.scale.setToolTip(tr("The voltage between one trace and the next"))
        bands = [(f"{low:g}–{high:g} Hz", (low, high)) for low, high in ((1, 40), (1, 20), (5, 45))]
        self.band = choice(tr("Filter"), [*bands, (tr("Unfiltered"), None)])
        notches = [(tr("{hz} Hz notch", hz=hz), hz) for hz in (50, 60)]
        self.notch = choice(tr("Mains filter"), [(tr("No notch"), None), *notches])
        self.plot = TracePlot()
        self.flash_marks, self.target_marks = self.plot.flash_marks, self.plot.target_marks
        self._boxes = {"scale_uv": self.scale, "band_hz": self.band, "mains_hz": self.notch}
        super().__init__(tr("Signal"), self.plot.widget, self.channels, *self._boxes.values())
        self._follow(None, feed.view)
        self.channels.chosen.connect(lambda names: self._choose(channels=names))
        for key, box in self._boxes.items():
            box.currentIndexChanged.connect(
                lambda _, key=key, box=box: self._choose(**{key: box.currentData()})
            )
        for box in (self.channels, *self._boxes.values()):
            box.setMinimumWidth(_NARROWEST_PX)

    def refresh(self) -> None:
        signal, view = self._feed.signal, self._feed.view
        if signal is not self._signal or view != self._view:
            self._follow(signal, view)
        if signal:
            signal.show_band(view.band_hz, view.mains_hz)
            self.plot.show(signal, self._rows, view.scale_uv, centred=view.band_hz is None)

    def _choose(self, **changes: Any) -> None:
        self._feed.view = replace(self._feed.view, **changes)

    def _follow(self, signal: LiveSignal | None, view: TraceView) -> None:
        self._signal, self._view = signal, view
        names = signal.channels if signal else ()
        shown = tuple(name for name in names if name in view.channels)
        self._rows = [row for row, name in enumerate(names) if not shown or name in shown]
        self.channels.offer(names, shown)
        for key, box in self._boxes.items():
            values = [box.itemData(index) for index in range(box.count())]
            box.setCurrentIndex(values.index(getattr(view, key)))
        self.plot.clear()
