"""Hex-o-Spell's steps."""

from app.console.activities.hexospell.calibrate import HexCalibrateStep as Calibrate
from app.console.activities.hexospell.use import HexSpellStep as Use
from app.console.activities.hexospell.watch import HexWatchStep as Watch

__all__ = ["Calibrate", "Use", "Watch"]
