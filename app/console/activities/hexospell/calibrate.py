"""Calibrate on the two movements that steer the arrow, and on rest."""

from app.console.activities.imagery.calibrate import ImageryCalibrateStep
from app.console.live import LiveFeed
from app.notice import Notice
from app.session import hexospell
from app.session.visit import Visit
from assets.translations import tr
from processing.errors import DataError
from processing.hexospell.arrow import roles
from processing.model_file import Model


class HexCalibrateStep(ImageryCalibrateStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        advice = tr(
            "The subject imagines moving the right hand, which will turn the arrow, or the feet, "
            "which will choose, or rests. The cap needs C3 and Cz."
        )
        super().__init__(visit, feed, hexospell.CLASSES, hexospell.WINDOW_S, tr("Spell"), advice)

    def verdict(self, model: Model) -> tuple[Notice, str]:
        """A good model of imagery may still lack the classes that steer."""
        try:
            roles(model.settings["classes"])
        except DataError as error:
            return Notice("warning", str(error)), ""
        return super().verdict(model)
