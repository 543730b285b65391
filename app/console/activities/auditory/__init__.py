"""The steps of selection by ear."""

from app.console.activities.auditory.calibrate import AuditoryCalibrateStep as Calibrate
from app.console.activities.auditory.use import AskStep as Use
from app.console.activities.auditory.watch import AuditoryWatchStep as Watch

__all__ = ["Calibrate", "Use", "Watch"]
