"""The cursor task from recordings: screen, decode and score."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from assets.translations import tr
from processing.cursor.decoder import CursorDecoder, Height, Landing
from processing.cursor.flights import Flight, Launch, Score, flights_in
from processing.cursor.screening import screen
from processing.cursor.stored import FIXED, SCREENED, band_of
from processing.cursor.words import score_text, screening_text
from processing.decoding import run_decoder
from processing.errors import DataError
from processing.metrics import auc
from processing.model_file import Model
from processing.paradigms import Findings, Options
from processing.recording import Recording


def calibrate(recordings: Sequence[Recording], options: Options) -> Model:
    if options.method not in ("default", SCREENED, FIXED):
        raise DataError(
            tr("The cursor has no method {name}. Choose default or fixed.", name=options.method)
        )
    if options.window_s is not None:
        raise DataError(tr("The cursor's window cannot be changed. Leave out --window."))
    return screen(recordings, FIXED if options.method == FIXED else SCREENED)


def describe(model: Model) -> Findings:
    data = {**model.scores, "band_hz": list(band_of(model)), "electrode": model.channels[0]}
    lines = [screening_text(model), *model.warnings]
    if "auc" in model.scores:
        lines.append(
            tr("AUC {auc:.2f} over {trials} held-out trials (0.5 is chance).", **model.scores)
        )
    return Findings(data, "\n".join(lines))


def decode(recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
    """Times count from the first sample, with the recordings end to end."""
    balls: list[dict[str, Any]] = []
    before_s = 0.0
    for recording in recordings:
        outputs = list(run_decoder(CursorDecoder(model, recording.info), recording))
        heights: dict[Launch, list[float]] = {}
        for own in outputs:
            if isinstance(own, Height):
                heights.setdefault(own.launch, []).append(own.height)
        balls += [
            {
                "time": before_s + landing.launch.time_s - float(recording.times_s[0]),
                "result": landing.place,
                "targets": landing.launch.targets,
                "heights": heights.get(landing.launch, []),
            }
            for landing in outputs
            if isinstance(landing, Landing) and landing.place
        ]
        before_s += recording.duration_s
    if not balls:
        raise _nothing_landed(model)
    places = " ".join(str(own["result"]) for own in balls)
    text = tr("Where the balls landed (1 is the top): {places}", places=places)
    return Findings({"balls": balls}, text)


def evaluate(recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
    """`auc` is that of the last height, for upper against lower targets."""
    flights = [own for recording in recordings for own in _flown_again(recording, model)]
    if not flights:
        raise _nothing_landed(model)
    score, sided = Score.of(flights), [own for own in flights if own.goal]
    upward = np.array([own.goal > 0 for own in sided])
    heights = np.array([own.path[-1][1] for own in sided])
    separation = auc(upward, heights) if len(set(upward)) == 2 else None
    data = {"hit_rate": score.hit_rate, "accuracy": score.hit_rate, "auc": separation}
    return Findings(asdict(score) | data, score_text(score))


def _flown_again(recording: Recording, model: Model) -> list[Flight]:
    cued = {own.launch: Flight(own.launch, own.target) for own in flights_in(recording.markers)}
    return [
        replace(cued[own.launch].through(own.time_s, own.height), landed=own.place)
        for own in run_decoder(CursorDecoder(model, recording.info), recording)
        if isinstance(own, Landing) and own.place and own.launch in cued
    ]


def _nothing_landed(model: Model) -> DataError:
    return DataError(
        tr(
            "No whole flight of the ball could be read. Choose a recording of the cursor task "
            "in which {channel} works.",
            channel=model.channels[0],
        )
    )
