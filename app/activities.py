"""What a subject can do. Adding a paradigm adds a line here."""

from collections.abc import Callable
from dataclasses import dataclass

from assets.translations import tr


@dataclass(frozen=True)
class Activity:
    """`name` is its demo's, and that of its package of steps in `app.console.activities`.

    `kind` is the kind of model that it uses, and `cap` what the simulated subject wears for it.
    """

    name: str
    kind: str
    cap: str
    title: Callable[[], str]
    verb: Callable[[], str]


ACTIVITIES = {
    "p300": Activity("speller", "p300", "", lambda: tr("Speller"), lambda: tr("Spell")),
    "ssvep": Activity("game", "ssvep", "", lambda: tr("Spaceship"), lambda: tr("Play")),
    "auditory": Activity("auditory", "auditory", "", lambda: tr("Sounds"), lambda: tr("Ask")),
    "imagery": Activity("imagery", "imagery", "motor", lambda: tr("Imagery"), lambda: tr("Train")),
    "hexospell": Activity(
        "hexospell", "imagery", "motor", lambda: tr("Hex-o-Spell"), lambda: tr("Spell")
    ),
    "cursor": Activity("cursor", "cursor", "motor", lambda: tr("Cursor"), lambda: tr("Play")),
    "movement": Activity("movement", "movement", "", lambda: tr("Movement"), lambda: tr("Move")),
    "fingers": Activity("fingers", "fingers", "ecog", lambda: tr("Fingers"), lambda: tr("Move")),
}
"""By the key that profiles remember."""
