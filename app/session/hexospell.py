"""Hex-o-Spell, put together from its protocol and scene, imagery's decoder and the writing aids."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial

import numpy as np

from app.protocols.hexospell.following import HexFollower
from app.protocols.hexospell.spelling import HexSpelling
from app.protocols.writing import Writing, symbols_of
from app.session import imagery
from app.session.run import Task
from app.session.tasks import replay_task
from app.session.visit import Visit
from app.session.writing import Conversation, predictor_for, written_language
from processing.hexospell.arrangement import hexagon_layout
from processing.hexospell.arrow import Steering, roles
from processing.imagery.live import decoder_for
from stimuli.hexospell.scene import HexScene

CLASSES: Sequence[str] = ("right", "feet", "rest")
WINDOW_S = 1.0
"""Short, because the arrow turns on until the imagery has left the window."""


def calibrate(visit: Visit, rng: np.random.Generator) -> None:
    imagery.calibrate(visit, rng, CLASSES, window_s=WINDOW_S)


def steering(visit: Visit) -> Steering:
    """Refuses a model whose classes cannot steer."""
    settings = visit.settings.hexospell
    turn, confirm = roles(visit.model(imagery.PARADIGM).settings.get("classes", ()))
    return Steering(turn, confirm, settings.turn_deg_per_s, settings.confirm_s)


def copy(visit: Visit, goal: str) -> Conversation[HexSpelling]:
    return write(visit, Writing(goal=symbols_of(goal)))


def write(visit: Visit, so_far: Writing) -> Conversation[HexSpelling]:
    """Go on from what either speller wrote: towards its goal, or freely if it has none."""
    predictor = predictor_for(visit, hexagon_layout(written_language(visit)))
    protocol = HexSpelling(visit.settings.hexospell, steering(visit), predictor, so_far)
    conversation = Conversation(visit, protocol)
    about = {
        "paradigm": imagery.PARADIGM,
        "settings": asdict(visit.settings.hexospell),
        "language": predictor.language,
        "layout": "hexagons",
        "text": so_far.text,
    }
    decoder = partial(decoder_for, visit.model(imagery.PARADIGM))
    task = Task("hexospell", protocol, HexScene, decoder, about, keep=conversation.keep)
    visit.start(task, lambda run: conversation.end())
    return conversation


def follow(visit: Visit) -> None:
    """Steer over the hexagons of a replayed signal, from its first sample."""
    decoder = partial(decoder_for, visit.model(imagery.PARADIGM))
    visit.start(replay_task(HexFollower(steering(visit)), decoder, {"paradigm": imagery.PARADIGM}))
