"""What a subject can do, and the console's steps for each."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from app.console.live import LiveFeed
from app.console.steps.game_calibrate import GameCalibrateStep
from app.console.steps.game_watch import GameWatchStep
from app.console.steps.movement import MovementStep
from app.console.steps.movement_calibrate import MovementCalibrateStep
from app.console.steps.movement_watch import MovementWatchStep
from app.console.steps.play import PlayStep
from app.console.steps.spell import SpellStep
from app.console.steps.speller_calibrate import SpellerCalibrateStep
from app.console.steps.speller_watch import SpellerWatchStep
from app.console.steps.step import Step
from app.session import game, movement, speller
from app.session.visit import Visit
from assets.translations import tr
from processing.model_file import Model


@dataclass(frozen=True)
class Activity:
    """`steps` has a `calibrate`, a `use` and a `watch`. `model` gives the model in use."""

    title: str
    verb: str
    steps: Mapping[str, Callable[[Visit, LiveFeed], Step]]
    model: Callable[[Visit], Model]


def activities() -> dict[str, Activity]:
    """By paradigm."""
    return {
        speller.PARADIGM: Activity(
            tr("Speller"),
            tr("Spell"),
            {"calibrate": SpellerCalibrateStep, "use": SpellStep, "watch": SpellerWatchStep},
            lambda visit: visit.model(speller.PARADIGM),
        ),
        game.PARADIGM: Activity(
            tr("Spaceship"),
            tr("Play"),
            {"calibrate": GameCalibrateStep, "use": PlayStep, "watch": GameWatchStep},
            game.model_in_use,
        ),
        movement.PARADIGM: Activity(
            tr("Movement"),
            tr("Move"),
            {"calibrate": MovementCalibrateStep, "use": MovementStep, "watch": MovementWatchStep},
            lambda visit: visit.model(movement.PARADIGM),
        ),
    }
