"""The imagery task's steps."""

from app.console.activities.imagery.calibrate import ImageryCalibrateStep as Calibrate
from app.console.activities.imagery.use import TrainingStep as Use
from app.console.activities.imagery.watch import ImageryWatchStep as Watch

__all__ = ["Calibrate", "Use", "Watch"]
