"""What a calibration's scores mean for the operator."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from assets.translations import tr
from processing.markers import REST

GOOD_AUC = 0.8
USABLE_ACCURACY = 0.6
CANDIDATES_HZ = (7.0, 13.0, 8.0, 14.0, 6.0, 17.0, 12.0, 15.0, 19.0, 23.0)
"""In order of preference: clear of the alpha peak, and of 15–25 Hz, the worst for seizures."""


def advice(scores: Mapping[str, Any], frequencies_hz: Sequence[float]) -> list[str]:
    if not scores["better_than_chance"]:
        return [
            tr(
                "Check the electrodes at the back of the head, dim the room, and see that the "
                "person looks at the cued target. Then calibrate again."
            )
        ]
    sentences = []
    taken_hz = list(frequencies_hz)
    for name, frequency_hz in zip(scores["classes"], frequencies_hz, strict=False):
        if scores["auc_against_rest"][name] < GOOD_AUC:
            taken_hz.append(replacement_hz(taken_hz))
            sentences.append(
                tr(
                    "This person responds weakly to {old:g} Hz. "
                    "Replace it with {new:g} Hz, and calibrate again.",
                    old=frequency_hz,
                    new=taken_hz[-1],
                )
            )
    if not sentences and scores["auc_by_class"][REST] < GOOD_AUC:
        sentences.append(
            tr(
                "Rest is often taken for a target. Ask the person to keep their eyes open and "
                "well away from the flicker when resting."
            )
        )
    return sentences or [tr("Every target is told apart well. Keep these frequencies.")]


def replacement_hz(taken_hz: Sequence[float]) -> float:
    """The first candidate whose harmonics keep 1 Hz from all others, or else the clearest."""
    lines_hz = np.outer(taken_hz, (1, 2, 3)).ravel()
    return max(CANDIDATES_HZ, key=lambda hz: min(1, abs(lines_hz - [[hz], [2 * hz]]).min()))


def warnings(scores: Mapping[str, Any]) -> list[str]:
    sentences = []
    if not scores["better_than_chance"]:
        sentences.append(
            tr("This model is no better than chance: no response to the flicker was found.")
        )
    elif scores["accuracy"] < USABLE_ACCURACY:
        sentences.append(tr("The response is weak, so many commands will be missed or wrong."))
    if scores["skipped_trials"]:
        sentences.append(
            tr(
                "Trials left out as interrupted, repeated or too short: {count}.",
                count=scores["skipped_trials"],
            )
        )
    return sentences + [
        tr("{channel} was left out: {reason}.", channel=channel, reason=reason)
        for channel, reason in scores["left_out"].items()
    ]
