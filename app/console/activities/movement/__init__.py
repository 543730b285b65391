"""The movement task's steps."""

from app.console.activities.movement.calibrate import MovementCalibrateStep as Calibrate
from app.console.activities.movement.use import MovementStep as Use
from app.console.activities.movement.watch import MovementWatchStep as Watch

__all__ = ["Calibrate", "Use", "Watch"]
