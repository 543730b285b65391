"""Movement regression's steps."""

from app.console.activities.fingers.calibrate import FingersCalibrateStep as Calibrate
from app.console.activities.fingers.use import FingersStep as Use
from app.console.activities.fingers.watch import FingersWatchStep as Watch

__all__ = ["Calibrate", "Use", "Watch"]
