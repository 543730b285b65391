"""What SSVEP calibration found: each target's spectrum, and the confusion matrix."""

from itertools import cycle

import numpy as np
import pyqtgraph as pg

from app.console.panels.flight import class_name
from app.console.theme import theme
from app.console.widgets import Panel, plot, row
from app.session.game import PARADIGM
from app.session.visit import Visit
from assets.translations import tr
from processing.model_file import Model


class ResponsesPanel(Panel):
    period_s = 0.3

    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self._drawn: Model | None = None
        self._spectra = plot(tr("Frequency (Hz)"), tr("Power (dB)"))
        self._spectra.addLegend(offset=(-5, 1), colCount=2, labelTextColor=theme().text)
        self._confusion = plot(tr("Decoded"), tr("Looked at"))
        self._confusion.invertY()
        body = row(self._spectra, self._confusion)
        body.setStretch(0, 3)
        body.setStretch(1, 2)
        super().__init__(tr("Response to each target"), body)

    @property
    def model(self) -> Model | None:
        """The current one, if it has responses to show."""
        stored = self._visit.models.get(PARADIGM)
        return stored.model if stored and "confusion" in stored.model.scores else None

    def refresh(self) -> None:
        if (model := self.model) and model is not self._drawn:
            self._drawn = model
            self._draw_spectra(model)
            self._draw_confusion(model)

    def _draw_spectra(self, model: Model) -> None:
        self._spectra.clear()
        colours = cycle((theme().accent, theme().target, theme().good, theme().quiet))
        for name, power_db in zip(model.scores["classes"], model.arrays["spectra_db"], strict=True):
            self._spectra.plot(
                model.arrays["spectrum_hz"],
                power_db,
                pen=pg.mkPen(next(colours)),
                name=class_name(name),
                antialias=True,
            )

    def _draw_confusion(self, model: Model) -> None:
        shares = np.array(model.scores["confusion"])
        self._confusion.clear()
        self._confusion.addItem(
            pg.ImageItem(shares, axisOrder="row-major", colorMap="cividis", levels=(0, 1))
        )
        for (y, x), share in np.ndenumerate(shares):
            text = pg.TextItem(f"{share:.0%}", "k" if share > 0.55 else "w", anchor=(0.5, 0.5))
            text.setPos(x + 0.5, y + 0.5)
            self._confusion.addItem(text)
        ticks = [(at + 0.5, class_name(name)) for at, name in enumerate(model.scores["classes"])]
        for side in ("left", "bottom"):
            self._confusion.getAxis(side).setTicks([ticks])
        self._confusion.setRange(xRange=(0, len(ticks)), yRange=(0, len(ticks)), padding=0)
