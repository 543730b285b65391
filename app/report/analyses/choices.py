"""Finds the channel and latency that were asked for, and words what an analysis rests on."""

from collections.abc import Mapping, Sequence

import numpy as np

from assets.translations import tr
from processing.analysis.epochs import Epochs
from processing.analysis.events import OTHER, TARGET
from processing.errors import DataError

SLACK_S = 0.05
"""A click on a panel's very edge may fall this far outside the times that it shows."""


def chosen_row(channels: Sequence[str], wanted: str | None, otherwise: int) -> int:
    if wanted is None:
        return otherwise
    if wanted in channels:
        return channels.index(wanted)
    for row, name in enumerate(channels):
        if name.casefold() == wanted.strip().casefold():
            return row
    raise DataError(
        tr(
            "The channel {name} is absent, broken or marked bad. Choose one of {known}.",
            name=wanted,
            known=", ".join(channels),
        )
    )


def chosen_column(times_s: np.ndarray, wanted_s: float | None, otherwise: int) -> int:
    if wanted_s is None:
        return otherwise
    if not times_s[0] - SLACK_S <= wanted_s <= times_s[-1] + SLACK_S:
        raise DataError(
            tr(
                "The latency {latency:g} ms is outside the epoch. "
                "Choose one from {start:.0f} to {end:.0f} ms.",
                latency=1000 * wanted_s,
                start=1000 * times_s[0],
                end=1000 * times_s[-1],
            )
        )
    return int(np.abs(times_s - wanted_s).argmin())


def class_title(name: str) -> str:
    return {TARGET: tr("Target"), OTHER: tr("Other")}.get(name, name[:24])


def left_out_sentences(left_out: Mapping[str, str]) -> list[str]:
    return [
        tr("{channel} was left out: {reason}.", channel=channel, reason=reason)
        for channel, reason in left_out.items()
    ]


def basis(epochs: Epochs) -> list[str]:
    """How many epochs there are of each class, and what was left out."""
    labels = epochs.labels
    counts = (f"{class_title(name)} ({np.sum(labels == name)})" for name in epochs.classes)
    sentences = [tr("Epochs: {counts}.", counts=", ".join(counts))]
    if epochs.lost:
        sentences.append(
            tr("{count} event(s) without a whole epoch of EEG were left out.", count=epochs.lost)
        )
    if epochs.artefacts:
        sentences.append(
            tr("{count} epoch(s) with a large artefact were left out.", count=epochs.artefacts)
        )
    return sentences + left_out_sentences(epochs.left_out)
