"""The speller's steps."""

from app.console.activities.speller.calibrate import SpellerCalibrateStep as Calibrate
from app.console.activities.speller.use import SpellStep as Use
from app.console.activities.speller.watch import SpellerWatchStep as Watch

__all__ = ["Calibrate", "Use", "Watch"]
