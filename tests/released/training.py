"""A model of every kind and method, and for each kind a short recording to decode."""

from dataclasses import replace

import numpy as np

from app.session import auditory, cursor, feedback, fingers, game, imagery, movement, speller
from app.session.demo import run_until
from hardware.formats.reading import read_recording
from hardware.formats.xdf_writing import XdfEncoder
from hardware.sources.simulator.ecog import GLOVE, SimulatedEcog
from processing.errp.calibration import METHODS as ERROR_METHODS
from processing.exclusions import Exclusions
from processing.model_file import save_model
from processing.p300.methods import METHOD_NAMES
from processing.paradigms import Options, paradigm_of
from processing.ssvep.stored import METHODS as FLICKER_METHODS
from processing.toolbox.spec import PipelineSpec
from tests.app.session.virtual import connect, settle
from tests.released.contents import EXCERPT
from tests.released.visiting import SMALL, brief_settings, visiting

MOTOR = SMALL | {"channels": ("C3", "Cz", "C4"), "rate_hz": 80.0}
REAR = {"strength": 2.0, "channels": ("Oz", "POz"), "rate_hz": 160.0}
FEATURES = ("band-power", "autoregressive")
"""Pipelines with these give the scorers that no named method does."""


def _flex(visit, rng):
    fingers.calibrate(visit, rng, GLOVE)


KINDS = {
    # How it is calibrated, on whom, by which methods, and the seconds that are kept.
    "p300": (speller.calibrate, SMALL, (*METHOD_NAMES, *FEATURES), 4),
    "auditory": (auditory.calibrate, SMALL, ("default",), 6),
    "errp": (feedback.calibrate, SMALL | {"channels": ("FCz", "Cz")}, tuple(ERROR_METHODS), 8),
    "ssvep": (game.calibrate, REAR, tuple(FLICKER_METHODS), 3),
    "imagery": (imagery.calibrate, MOTOR, ("default", "csp"), 4),
    "movement": (movement.calibrate, SMALL, ("wavelet",), 4),
    "cursor": (cursor.calibrate, MOTOR, ("default", "fixed"), 9),
    "fingers": (_flex, None, ("ridge",), 1.2),
}
_FIRST_MARKERS = {"p300": "flash", "auditory": "flash", "errp": "feedback"}
_LEAD_S = 1.0


def make_models(folder, scratch):
    for kind, (calibrate, subject, methods, seconds) in KINDS.items():
        recording = _calibration(scratch / kind, calibrate, subject)
        (folder / kind).mkdir(parents=True)
        (folder / kind / EXCERPT).write_bytes(_xdf(_excerpt(recording, kind, seconds)))
        for name in methods:
            method = name
            if name in FEATURES:
                method = scratch / f"{name}.toml"
                method.write_text(PipelineSpec(name, features=name).to_toml(), encoding="utf-8")
            options = Options(str(method), targets=GLOVE[:1] if subject is None else ())
            model = paradigm_of([recording]).calibrate([recording], options)
            save_model(model, folder / kind / f"{name}.model")


def _calibration(folder, calibrate, subject):
    settings = (
        brief_settings()
        .changed("speller.calibration_letters", 5)
        .changed("auditory.spoken", False)
        .changed("auditory.calibration_rounds", 4)
        .changed("auditory.calibration_repetitions", 6)
        .changed("imagery.trials_per_class", 10)
        .changed("fingers.calibration_trials", 15)
    )
    with visiting(folder, settings) as visit:
        if subject:
            connect(visit, **subject)
        else:
            visit.connect(lambda: SimulatedEcog(2.0, 0, visit.rig.clock))
            settle(visit)
        calibrate(visit, np.random.default_rng(0))
        run_until(visit, lambda: not visit.busy, 3600)
        recording = read_recording(visit.recordings[0])
    if subject:
        return recording
    return Exclusions((*recording.info.eeg_channels[4:], *GLOVE[1:])).applied_to(recording)


def _xdf(recording):
    encoder = XdfEncoder(recording.info, recording.about)
    return encoder.opening() + encoder.block(list(recording.chunks(4096))) + encoder.ending()


def _excerpt(recording, kind, seconds):
    """From just before the task's first stimulus, with all the markers that led up to it."""
    wanted = _FIRST_MARKERS.get(kind, "imagery" if kind == "movement" else kind)
    start_s = next(own.time_s for own in recording.markers if own.kind == wanted) - _LEAD_S
    kept = (start_s <= recording.times_s) & (recording.times_s < start_s + seconds)
    return replace(
        recording,
        samples_uv=recording.samples_uv[:, kept],
        times_s=recording.times_s[kept],
        markers=tuple(own for own in recording.markers if own.time_s < start_s + seconds),
    )
