"""Speller recordings with a known answer: white noise, and a bump after each target flash."""

from dataclasses import replace
from functools import cache

import numpy as np

from processing.markers import CLASSIC_MATRIX, Marker, flash_text, in_time_order
from processing.p300.calibration import calibrate
from processing.recording import Recording, SignalInfo

CHANNELS = ("Fz", "Cz", "Pz", "Oz", "P3", "P4")
GAINS = np.array([0.2, 0.8, 1.0, 0.4, 0.7, 0.7])
PEAK_S = 0.3


def spelling(
    text,
    *,
    response_uv=7.0,
    repetitions=5,
    rate_hz=128.0,
    interval_s=0.175,
    matrix=CLASSIC_MATRIX,
    seed=0,
):
    generator = np.random.default_rng(seed)
    groups = [*matrix, *zip(*matrix, strict=True)]
    markers, targets_s, now_s = [], [], 1.0
    for cue in text:
        markers += [Marker(now_s, "select/start"), Marker(now_s, f"cue/{cue}")]
        now_s += 1.0
        for _ in range(repetitions):
            for index in generator.permutation(len(groups)):
                markers.append(Marker(now_s, flash_text(groups[index])))
                targets_s += [now_s] * (cue in groups[index])
                now_s += interval_s
        markers.append(Marker(now_s, "select/end"))
        now_s += 1.0
    times_s = np.arange(0, now_s + 1, 1 / rate_hz)
    response = sum(np.exp(-(((times_s - at_s - PEAK_S) / 0.06) ** 2)) for at_s in targets_s)
    noise = generator.normal(0, 6, (len(CHANNELS), len(times_s))) + generator.normal(
        0, 6, len(times_s)
    )
    samples_uv = noise + response_uv * np.outer(GAINS, response)
    return Recording(SignalInfo(CHANNELS, rate_hz), samples_uv, times_s, in_time_order(markers))


@cache
def trained_model():
    return calibrate([spelling("TRAIN5", seed=99)])


def with_markers(recording, markers):
    return replace(recording, markers=in_time_order(markers))


def without_samples(recording, from_s, to_s):
    kept = (recording.times_s < from_s) | (recording.times_s >= to_s)
    return replace(
        recording, samples_uv=recording.samples_uv[:, kept], times_s=recording.times_s[kept]
    )


def as_oddball(recording):
    markers, cue = [], None
    for marker in recording.markers:
        if marker.kind == "cue":
            cue = marker.value
        elif marker.kind == "flash":
            label = "target" if cue in marker.symbols else "other"
            markers.append(Marker(marker.time_s, f"stimulus/{label}"))
    return with_markers(recording, markers)


def write_fif(recording, path):
    import mne

    info = mne.create_info(list(recording.info.channels), recording.info.rate_hz, "eeg")
    raw = mne.io.RawArray(recording.samples_uv * 1e-6, info, verbose="error")
    markers = recording.markers
    raw.set_annotations(mne.Annotations([m.time_s for m in markers], 0, [m.text for m in markers]))
    raw.save(path, verbose="error")
    return path
