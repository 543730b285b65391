"""The spaceship's steps."""

from app.console.activities.game.calibrate import GameCalibrateStep as Calibrate
from app.console.activities.game.use import PlayStep as Use
from app.console.activities.game.watch import GameWatchStep as Watch
from app.session.game import model_in_use

__all__ = ["Calibrate", "Use", "Watch", "model_in_use"]
