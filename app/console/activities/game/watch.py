"""Watch a recording, or a replayed stream, fly the ship."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from app.console.live import LiveFeed
from app.console.panels.flight import ScoresPanel, ShipPanel
from app.console.panels.spectrum import SpectrumPanel
from app.console.steps.watch import WatchStep
from app.console.widgets import column, row
from app.session import game
from app.session.visit import Visit
from assets.translations import tr
from processing.markers import Marker, frequency_name


def _frequencies_hz(markers: Sequence[Marker]) -> tuple[float, ...]:
    words = [own.value for own in markers if own.kind == "ssvep"]
    words += [word for own in markers if own.text.startswith("flicker/on") for word in own.symbols]
    return tuple(sorted({float(word) for word in words if word.replace(".", "", 1).isdecimal()}))


class GameWatchStep(WatchStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, speed=1)
        self._recorded_hz: tuple[float, ...] = ()
        above = row(ShipPanel(visit), SpectrumPanel(feed, self._frequencies_hz))
        panels = column(above, ScoresPanel(visit))
        panels.setStretch(0, 3)
        panels.setStretch(1, 2)
        self.assemble(
            tr(
                "The recording flies the ship, with the open model or without calibration. "
                "With no file open, the connected stream does. Nothing flickers."
            ),
            panels,
        )

    def consider(self, markers: Sequence[Marker]) -> str:
        self._recorded_hz = _frequencies_hz(markers)
        names = ", ".join(map(frequency_name, self._frequencies_hz()))
        return tr("Frequencies: {names} Hz", names=names)

    def prepare(self) -> Callable[[], None]:
        return partial(game.follow, self.visit, self._frequencies_hz(), np.random.default_rng())

    def _frequencies_hz(self) -> tuple[float, ...]:
        return self._recorded_hz or self.visit.settings.game.flicker.frequencies_hz
