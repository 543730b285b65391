"""Calibrate on the two movements that steer the arrow, and on rest."""

from app.console.activities.imagery.calibrate import ImageryCalibrateStep
from app.console.live import LiveFeed
from app.session import hexospell
from app.session.visit import Visit
from assets.translations import tr
from processing.errors import DataError


class HexCalibrateStep(ImageryCalibrateStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        advice = tr(
            "The subject imagines moving the right hand, which will turn the arrow, or the feet, "
            "which will choose, or rests. The cap needs C3 and Cz."
        )
        super().__init__(visit, feed, hexospell.CLASSES, hexospell.WINDOW_S, tr("Spell"), advice)

    @property
    def done(self) -> bool:
        return super().done and not self._objection()

    def length(self) -> str:
        return f"{self._objection()}\n{super().length()}".strip()

    def _objection(self) -> str:
        """A good model of imagery may still lack the classes that steer."""
        try:
            if super().done:
                hexospell.steering(self.visit)
        except DataError as error:
            return str(error)
        return ""
