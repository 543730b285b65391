"""The cursor task's steps."""

from app.console.activities.cursor.calibrate import CursorCalibrateStep as Calibrate
from app.console.activities.cursor.use import CursorStep as Use
from app.console.activities.cursor.watch import CursorWatchStep as Watch
from app.session.cursor import model_in_use

__all__ = ["Calibrate", "Use", "Watch", "model_in_use"]
