"""What the tasks of the activities share."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from app.notice import Notice
from app.protocols.protocol import TaskProtocol
from app.session.run import Task
from assets.translations import tr
from processing.decoding import Decoder
from processing.recording import SignalInfo


def replay_task(
    protocol: TaskProtocol, decoder: Callable[[SignalInfo], Decoder], about: Mapping[str, Any]
) -> Task:
    """Decodes a replayed signal from its first sample, and shows the subject nothing."""
    return Task("replay", protocol, None, decoder, about, since_s=-math.inf, for_subject=False)


def stopped_early(least_trials: int) -> Notice:
    remedy = tr("Start again, and let at least {count} trials finish.", count=least_trials)
    return Notice("info", f"{tr('Calibration stopped too early to train a decoder.')} {remedy}")
